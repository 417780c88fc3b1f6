"""The length-bounded cut as a hitting set, by MaxSAT on the short paths found so far.

If that makes slow progress, or is likely to, the integer program takes over.
"""

from collections.abc import Collection
from contextlib import suppress
from itertools import islice

from hardflow.core.errors import LimitReached
from hardflow.core.limits import Limits
from hardflow.core.numbers import INF, Number, common_denominator, divide, tidy
from hardflow.core.result import Result
from hardflow.engines.sat.cdcl import Cnf
from hardflow.engines.sat.maxsat import Minimiser, TooHard
from hardflow.targets.bounded_cut.model import BoundedCut, Cut
from hardflow.targets.short_paths import Path, ShortPaths

_FEW_LINKS, _FIRST_PATHS, _PATHS_PER_ROUND = 300, 2000, 20
_SMALL, _FEW_COSTS, _SHORT = 150, 3, 100


def solve(instance: BoundedCut, limits: Limits) -> Result[Cut]:
    paths = ShortPaths(instance, limits)
    if paths.has_endless_path():
        return Result.infeasible()
    search = Search(instance, paths)
    with suppress(LimitReached):
        for method in (search.by_clauses, search.by_model)[search.suits_relaxation :]:
            if not search.settled:
                method()
    finish = Result.enclosed if search.settled else Result.stopped
    return finish(search.lower, search.upper, search.best)


class Search:
    """The best cut found, and a lower bound. It starts from the ordinary flow and cut."""

    def __init__(self, instance: BoundedCut, paths: ShortPaths) -> None:
        self.instance, self.paths, self.limits = instance, paths, paths.limits
        capacities = [link.capacity for link in paths.links]
        self.costs = {i: c for i, c in enumerate(capacities) if c is not INF}
        flow, cut, _ = paths.ordinary_flow(capacities)
        self.lower: Number = tidy(sum(amount for path, amount in flow if paths.is_short(path)))
        self.upper, self.best = self._cost(cut), self._arcs(cut)

    @property
    def settled(self) -> bool:
        threshold = self.instance.threshold if self.limits.threshold_only else None
        decided = threshold is not None and not self.lower <= threshold < self.upper
        return decided or self.lower == self.upper

    @property
    def suits_relaxation(self) -> bool:
        """Many different costs slow MaxSAT down, and short lengths make the model a tight one."""
        varied = len(self.costs) > _SMALL and len(set(self.costs.values())) > _FEW_COSTS
        return varied and self.paths.bound <= _SHORT

    def _cost(self, links: Collection[int]) -> Number:
        return tidy(sum(self.costs[i] for i in links))

    def _arcs(self, links: Collection[int]) -> Cut:
        """The cheapest arc of each link, and the arcs that are free to cut."""
        arcs = self.instance.network.arcs
        chosen = {min(self.paths.links[i].arcs, key=lambda a: arcs[a].capacity) for i in links}
        if free := {i for i, arc in enumerate(arcs) if not arc.capacity}:
            chosen |= {i for i, _, _ in self.instance.useful_steps if i in free}
        return tuple(arcs[i].id for i in sorted(chosen))

    def by_clauses(self) -> None:
        """Variable i + 1 says that link i is cut."""
        scale = common_denominator(self.costs.values())
        penalties = {i + 1: int(cost * scale) for i, cost in self.costs.items()}
        few = len(self.paths.links) <= _FEW_LINKS
        missed = list(islice(self.paths.every(), _FIRST_PATHS)) if few else []
        with Minimiser(Cnf(len(self.paths.links)), penalties) as minimiser, suppress(TooHard):
            try:
                while not self.settled:
                    for path in missed:
                        minimiser.add(i + 1 for i in path if i in self.costs)
                    true = minimiser.best_model(self.limits)
                    assert true is not None  # cutting every finite link is a model
                    missed = self._complete({i for i in self.costs if i + 1 in true})
                    self.lower = max(self.lower, divide(minimiser.bound, scale))
            finally:
                self.lower = max(self.lower, divide(minimiser.bound, scale))

    def _complete(self, cut: set[int]) -> list[Path]:
        """Add links greedily until they form a cut. Returns short paths met on the way."""
        missed: dict[Path, None] = {}
        gone = [int(i in cut) for i in range(len(self.paths.links))]
        while found := list(islice(self.paths.lightest(gone, 1), _PATHS_PER_ROUND)):
            for _, path in found:
                missed[path] = None
                if cut.isdisjoint(path):
                    cheapest = min((i for i in path if i in self.costs), key=self.costs.__getitem__)
                    cut.add(cheapest)
                    gone[cheapest] = 1
        if self._cost(cut) < self.upper:
            self.upper, self.best = self._cost(cut), self._arcs(cut)
        return list(missed)

    def by_model(self) -> None:
        from hardflow.engines.linear.milp import solve_formulation
        from hardflow.targets.bounded_cut.formulation import formulate

        stated = formulate(self.instance)
        result = solve_formulation(stated, self.limits, leading=stated.model.objective.terms.keys())
        if result.solution is not None and result.upper is not None and result.upper < self.upper:
            self.upper, self.best = result.upper, result.solution
        if result.lower is not None:
            self.lower = max(self.lower, result.lower)
