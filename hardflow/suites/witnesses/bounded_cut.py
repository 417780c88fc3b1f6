"""Length-bounded cut's witness."""

from collections.abc import Iterator

from hardflow.core.limits import Limits
from hardflow.suites.witnesses.programs import solution
from hardflow.suites.witnesses.short_paths import UnlistedPaths
from hardflow.targets.bounded_cut.fast import Search
from hardflow.targets.bounded_cut.model import BoundedCut, Cut


def solutions(instance: BoundedCut, limits: Limits) -> Iterator[Cut]:
    search = Search(instance, UnlistedPaths(instance, limits))
    yield search.best
    search.by_clauses()
    yield search.best
    stated = instance.formulate()
    yield stated.decode(solution(stated.model, limits) or ())
