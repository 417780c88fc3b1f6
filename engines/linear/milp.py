"""Linear models with any mix of integer and continuous variables, and numbers of any size."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, TypeAlias, TypeVar

from hardflow.core.errors import InternalError, LimitReached
from hardflow.core.limits import Limits
from hardflow.core.linear import Formulation, LinearModel
from hardflow.core.numbers import Number
from hardflow.core.result import Result
from hardflow.engines.linear import branch_and_bound, cpsat, lattice, lp
from hardflow.engines.stopped_results import together

S = TypeVar("S")
_Found: TypeAlias = Result[Sequence[Number]]

# Below this many entries, a short search in Python usually ends before a library would have begun.
_TINY = 300
_SHORT_SEARCH = 10_000
_LOGICAL = 3  # Where most ranges are no wider, learning clauses tends to beat linear bounds.
_WIDE = 2**20
_GLANCE, _PATIENCE = 8000, 2_000_000  # as `GuidedSearch.work` is counted
_HIGHS_NODES = 200


def solve_model(
    model: LinearModel,
    limits: Limits | None = None,
    *,
    leading: Collection[int] = (),
    interior: bool = False,
) -> _Found:
    """The exact optimum, with a value for each variable.

    `leading` may name a few variables that, once they are whole, tend to make the rest whole.
    `interior` is as for `lp.solve_lp`, where no variable is integer.
    """
    limits = limits or Limits()
    if not any(variable.integer for variable in model.variables):
        return decoded(lp.solve_lp(model, limits, interior=interior), lambda vertex: vertex.values)
    known: _Found = Result.stopped()
    with suppress(LimitReached):
        for found in _attempts(model, limits, leading):
            known = together(known, found, model.sense)
            if not known.limit_reached or limits.expired:
                break
    if known.solution is not None and not model.admits(known.solution):
        raise InternalError("a search gave values that the model does not admit")
    return known


def _attempts(model: LinearModel, limits: Limits, leading: Collection[int]) -> Iterator[_Found]:
    """What each method finds. All but the last give up after a fixed effort."""
    if sum(len(row.terms) for row in model.rows) <= _TINY:
        yield branch_and_bound.solve_model(model, limits, effort=_SHORT_SEARCH)
    for_cpsat = cache(lambda: cpsat.integer_program(model))
    if not leading and (program := for_cpsat()) and program.usual_range <= _LOGICAL:
        yield cpsat.solve(program, limits)
        return

    from hardflow.engines.linear.guided_search import GuidedSearch

    is_wide = any(_reach(v.low, v.high) > _WIDE for v in model.variables if v.integer)
    stated = _restated(model, limits, leading, is_wide=is_wide)
    is_reduced = len(stated.model.variables) < len(model.variables)
    leading = () if is_reduced else leading
    search = GuidedSearch.of(stated.model, limits, leading) if stated.model.variables else None

    def in_python(effort: int | None) -> _Found:
        return decoded(
            branch_and_bound.solve_model(stated.model, limits, effort=effort), stated.decode
        )

    if search is None:
        program = for_cpsat()
        yield cpsat.solve(program, limits) if program else in_python(None)
        return
    yield (found := decoded(search.run(effort := _GLANCE), stated.decode))
    while not (program := for_cpsat()) or (
        effort < _PATIENCE and (leading or is_reduced or _is_close(found))
    ):
        if is_wide:  # where splitting can creep a unit at a time, this search cuts across
            yield in_python(20 * effort)
        if effort == _GLANCE and not is_reduced:
            search = search.with_cuts()
        if effort == 16 * _GLANCE and not is_reduced:
            search.ask_highs(_HIGHS_NODES)
        yield (found := decoded(search.run(effort := 2 * effort), stated.decode))
        if search.work < effort:  # it cannot go on
            yield in_python(None)
            return
    yield cpsat.solve(program, limits, hint=found.solution)


def _reach(low: Number | None, high: Number | None) -> Number:
    return 2 * _WIDE if low is None or high is None else max(-low, high)


def _is_close(found: _Found) -> bool:
    """Whether the bounds are within a twentieth, which suggests that the relaxation is tight."""
    lower, upper = found.lower, found.upper
    return lower is not None and upper is not None and 20 * (upper - lower) <= max(upper, -lower)


def _restated(
    model: LinearModel, limits: Limits, leading: Collection[int], *, is_wide: bool
) -> Formulation[Sequence[Number]]:
    """The model in the variables that suit the search best."""
    divides = lattice.has_divisions(model, leading)
    if (divides or is_wide) and (relaxed := lp.solve_lp(model, limits).solution):
        if divides and (reduced := lattice.in_reduced_basis(model, relaxed, limits)):
            return reduced
        if is_wide:
            return lattice.centred(model, relaxed)
    return Formulation(model, list)


def solve_formulation(
    formulation: Formulation[S], limits: Limits | None = None, **hints: Any
) -> Result[S]:
    """As `solve_model`, with the solution decoded."""
    return decoded(solve_model(formulation.model, limits, **hints), formulation.decode)


def decoded(result: Result[Any], decode: Callable[[Any], S]) -> Result[S]:
    """The same result, with its solution (if any) in another form."""
    return result if result.solution is None else replace(result, solution=decode(result.solution))
