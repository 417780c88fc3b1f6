"""Incremental flow's witness, for a directed network and the sum of the levels' values."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hardflow.core.limits import Limits
from hardflow.core.linear import LinearModel
from hardflow.core.numbers import INF, Number
from hardflow.engines.linear.narrow_programs import CONFLICTS, TINY, first_solution, on_a_budget
from hardflow.engines.linear.whole_program import WIDEST, Ranged
from hardflow.engines.sat import order_encoding
from hardflow.suites.witnesses.maxflow import max_flow
from hardflow.suites.witnesses.programs import solution
from hardflow.targets.incremental.increments import Increment, accumulated
from hardflow.targets.incremental.model import Incremental, Levels
from hardflow.targets.incremental.routing import FEW_PATHS, Router
from hardflow.targets.incremental.single_paths import SINK, SOURCE


def solutions(instance: Incremental, limits: Limits) -> Iterator[Levels]:
    router = _Router(instance, limits)
    values = [0, *(most for most in router.maxima() if most is not INF)]
    gains = [after - before for before, after in pairwise(values)]
    is_small = instance.integral and values[-1] <= WIDEST
    if found := router.greedily(gains, None) or (is_small and router.exactly(gains)):
        yield accumulated(instance, found)
    stated = instance.formulate()
    yield stated.decode(solution(stated.model, limits) or ())


class _Router(Router):
    def _send(self, gain: Number, room: Sequence[Number]) -> Increment | None:
        if not gain:
            return {}
        if path := self.paths.shortest({step for step, c in enumerate(room) if c == gain}):
            return dict.fromkeys(path, gain)
        steps = [*zip(self.paths.tails, self.paths.heads, room, strict=True), (-1, SOURCE, gain)]
        *amounts, sent = max_flow(steps, -1, SINK, self.limits).amounts
        return {step: x for step, x in enumerate(amounts) if x} if sent == gain else None

    def _satisfy(self, model: LinearModel, paths: Number) -> Sequence[Number] | None:
        if (program := Ranged.of(model)) and len(program.low) <= TINY:
            with on_a_budget(self.limits):
                return first_solution(program)
        if program:
            with on_a_budget(self.limits):
                narrowed, budget = program.requiring(()), None if paths <= FEW_PATHS else CONFLICTS
                return order_encoding.solution(narrowed, budget, self.limits) if narrowed else None
        return solution(model, self.limits)
