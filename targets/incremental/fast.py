"""Incremental flow, starting from the bound that each level's own maximum flow gives.

A ratio says what each level must add, since surplus paths can wait for a later level. So an
integral ratio is a few yes/no questions. Anything else is left to its linear model.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from math import ceil, floor

from hardflow.core.errors import LimitReached
from hardflow.core.limits import Limits
from hardflow.core.numbers import INF, Capacity, Number, divide
from hardflow.core.result import Result
from hardflow.engines.linear.narrow_programs import is_settled
from hardflow.targets.flow_rows import total_capacity
from hardflow.targets.incremental.formulation import formulate_within
from hardflow.targets.incremental.increments import Increment, accumulated, is_whole
from hardflow.targets.incremental.model import Incremental, Levels
from hardflow.targets.incremental.routing import FEW_PATHS, Router


def solve(instance: Incremental, limits: Limits) -> Result[Levels]:
    if not instance.levels:
        return Result.optimal(instance.score([]), Levels([]))
    router = Router(instance, limits)
    most = _level_maxima(instance, router)
    if instance.objective == "sum":
        upper = total_capacity(most)
    else:
        pairs = zip(most, instance.level_demands, strict=True)
        upper = min((INF if m is INF else divide(m, d) for m, d in pairs if d), default=1)
    if upper is INF:
        return Result.unbounded()
    search = _Search(router, upper)
    with suppress(LimitReached):
        if instance.objective == "sum":
            values = [m for m in most if m is not INF]
            search.try_values(values, thoroughly=instance.integral and values[-1] <= FEW_PATHS)
        elif not instance.integral:
            search.try_values(search.needs(upper), thoroughly=False)
        elif not (search.is_over or search.try_values(search.needs(upper), thoroughly=False)):
            if upper * max(instance.level_demands) <= FEW_PATHS:
                search.ascend()
            else:
                search.relax()
                search.descend()
        if not search.is_over:
            search.solve_model()
    return Result.stopped(search.lower, search.upper, search.best or search.levels([]))


def _level_maxima(instance: Incremental, router: Router) -> Sequence[Capacity]:
    known = instance.objective == "ratio" and instance.demands is None
    if known and (not instance.integral or is_whole(instance)):
        return instance.level_demands
    return router.maxima()


class _Search:
    def __init__(self, router: Router, upper: Number) -> None:
        self.router, self.instance, self.upper = router, router.instance, upper
        self.lower = self.instance.score([0] * self.instance.levels)
        self.best: Levels | None = None
        self.relaxed: Levels | None = None
        self.guessed: list[list[Number]] = []
        """The gains on which the quick methods have had their turn."""

    @property
    def demands(self) -> list[Number]:
        return [demand for demand in self.instance.level_demands if demand]

    @property
    def is_over(self) -> bool:
        return is_settled(self.lower, self.upper, self.instance.threshold, self.router.limits)

    def levels(self, increments: Sequence[Increment]) -> Levels:
        return accumulated(self.instance, increments or [{}] * self.instance.levels)

    def try_values(self, values: Sequence[Number], *, thoroughly: bool) -> bool:
        """Whether the levels were given these values. A no proves nothing unless `thoroughly`."""
        gains = [after - before for before, after in pairwise([0, *values])]
        increments = None
        if gains not in self.guessed:
            self.guessed.append(gains)
            is_pair = self.instance.integral and gains == [1, 1]
            increments = self.router.apart() if is_pair else None
            increments = increments or self.router.greedily(gains, self.relaxed)
        if thoroughly and not increments:
            increments = self.router.exactly(gains)
        if increments is not None:
            self.best, self.lower = self.levels(increments), self.instance.score(values)
        return increments is not None

    def needs(self, ratio: Number) -> list[Number]:
        """The least values of the levels that give this ratio."""
        shares = [ratio * demand for demand in self.instance.level_demands]
        return list(accumulate(map(ceil, shares) if self.instance.integral else shares, max))

    def ask(self, ratio: Number) -> bool:
        """Whether whole flows reach this ratio. Either answer moves a bound."""
        if not (is_reached := self.try_values(self.needs(ratio), thoroughly=True)):
            self.upper = max(divide(ceil(ratio * d) - 1, d) for d in self.demands)
        return is_reached

    def ascend(self) -> None:
        """Ask for the next better ratio each time. That meets only one no, the dearer answer."""
        wanted = self.instance.threshold if self.router.limits.threshold_only else None
        while not self.is_over:
            better = min(divide(floor(self.lower * d) + 1, d) for d in self.demands)
            self.ask(max(better, wanted or 0))

    def descend(self) -> None:
        """Ask at the upper bound, and then ever further below it."""
        drop: Number = 0
        while not self.is_over:
            if not self.ask(max(self.upper - drop, divide(self.lower + self.upper, 2))):
                drop = 2 * drop + divide(1, 4 * max(self.demands))

    def relax(self) -> None:
        """Lower the bound to the fractional optimum, and then to a ratio that whole values give."""
        from hardflow.engines.linear.lp import solve_lp

        stated = formulate_within(self.instance, self.router.useful())
        result = solve_lp(stated.model, self.router.limits, interior=True)
        if result.solution and (bound := result.value) is not None:
            self.relaxed, self.guessed = stated.decode(result.solution.values), []
            self.upper = min(self.upper, max(divide(floor(bound * d), d) for d in self.demands))

    def solve_model(self) -> None:
        from hardflow.engines.linear.milp import solve_formulation

        stated = formulate_within(self.instance, self.router.useful())
        result = solve_formulation(stated, self.router.limits, interior=True)
        if result.lower is not None and result.lower > self.lower:
            self.best, self.lower = result.solution, result.lower
        if result.upper is not None:
            self.upper = min(self.upper, result.upper)
