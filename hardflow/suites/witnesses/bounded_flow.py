"""Length-bounded flow's witness."""

from collections.abc import Iterator
from itertools import islice

from hardflow.core.limits import Limits
from hardflow.core.numbers import Number
from hardflow.suites.witnesses.programs import solution, solve_lp
from hardflow.suites.witnesses.short_paths import UnlistedPaths
from hardflow.targets.bounded_flow.columns import Relaxation
from hardflow.targets.bounded_flow.fast import named, rounded
from hardflow.targets.bounded_flow.masters import Inverse, Program, packing_model
from hardflow.targets.bounded_flow.model import BoundedFlow, Paths
from hardflow.targets.short_paths import Path

_MOST_PATHS = 20_000


def solutions(instance: BoundedFlow, limits: Limits) -> Iterator[Paths]:
    paths = UnlistedPaths(instance, limits)
    capacities = [link.capacity for link in paths.links]
    relaxation = _Relaxation(paths, capacities)
    relaxation.tighten()
    if not instance.integral:
        yield named(instance, paths, relaxation.amounts)
        return
    yield named(instance, paths, whole := rounded(relaxation, capacities))
    affordable = paths.every(relaxation.prices, relaxation.upper - whole.total())
    if len(columns := list(islice(affordable, _MOST_PATHS))) < _MOST_PATHS:
        model, _ = packing_model(columns, relaxation.finite, integral=True)
        yield named(instance, paths, dict(zip(columns, solution(model, limits) or (), strict=True)))
    else:
        stated = instance.formulate()
        yield stated.decode(solution(stated.model, limits) or ())


class _Inverse(Inverse):
    def amounts(self) -> dict[Path, Number]:
        self.basic = dict(sorted(self.basic.items()))
        return super().amounts()


class _Program(Program):
    solve_lp = staticmethod(solve_lp)


class _Relaxation(Relaxation):
    inverse, program = _Inverse, _Program
