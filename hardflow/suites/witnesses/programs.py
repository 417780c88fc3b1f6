"""The optima of linear models that witnesses are made of. Every model here has one."""

from collections.abc import Sequence

from hardflow.core.errors import LimitReached
from hardflow.core.limits import Limits
from hardflow.core.linear import Expression, LinearModel, Row, total
from hardflow.core.numbers import Number
from hardflow.core.result import Result
from hardflow.engines.linear import branch_and_bound, cpsat, glop, simplex
from hardflow.engines.linear.basis import ExactProgram
from hardflow.engines.linear.lp import adopt
from hardflow.engines.linear.narrow_programs import CONFLICTS_AT_THE_BOUND, Descent, on_a_budget
from hardflow.engines.linear.tableau import Tableau
from hardflow.engines.linear.whole_program import Ranged
from hardflow.engines.sat import order_encoding

_SMALL, _TINY = 600, 300  # entries
_SHORT_SEARCH = 10_000


def _entries(model: LinearModel) -> int:
    return sum(len(row.terms) for row in model.rows)


def solve_lp(model: LinearModel, limits: Limits) -> Result[simplex.Vertex]:
    tableau = Tableau(model, limits)
    if _entries(model) > _SMALL and (places := glop.propose(tableau)):
        point = (exact := ExactProgram(tableau, limits)).point_at(places)
        gains = [exact.gains_at(places)]
        if point and exact.matrix.admits(point) and (best := exact.proven(point, gains)):
            return Result.optimal(model.objective.at(best.values), best)
        adopt(tableau, places)
    return simplex.finish(tableau)


def vertex(model: LinearModel, limits: Limits) -> simplex.Vertex:
    if (found := solve_lp(model, limits).solution) is None:
        raise LimitReached
    return found


def solution(model: LinearModel, limits: Limits) -> Sequence[Number] | None:
    """None if an integer program has none."""
    if not any(variable.integer for variable in model.variables):
        return vertex(model, limits).values
    result: Result[Sequence[Number]] = Result.stopped()
    if _entries(model) <= _TINY and all(variable.integer for variable in model.variables):
        result = branch_and_bound.solve_model(model, limits, effort=_SHORT_SEARCH)
    if result.limit_reached and (program := cpsat.integer_program(model)):
        result = cpsat.solve(program, limits, linearization=1)
    elif result.limit_reached:
        result = branch_and_bound.solve_model(model, limits)
    if result.limit_reached:
        raise LimitReached
    return result.solution


def descend(
    model: LinearModel, limits: Limits, upper: Number | None = None, cut: Expression | None = None
) -> Sequence[Number]:
    """As `narrow_programs.maximize`, where `cut` restates the objective."""
    forms = [model.objective] if cut is None else [cut, model.objective]
    search = Descent(model, forms, limits, None)
    search.lower_the_bound(upper)
    if program := Ranged.of(model):
        search.search_directly(program, None)
        if far_off := search.ask_from_the_top(program):
            with on_a_budget(limits):
                _ask_at_the_linear_bound(search, far_off)
    if not search.is_over:
        search.offer(solution(model, limits))
    return search.best


def _ask_at_the_linear_bound(search: Descent, program: Ranged) -> None:
    """To attain the linear optimum, whatever has a price must be at its bound."""
    model, limits = search.model, search.limits
    relaxed = vertex(model, limits)
    search.lower_the_bound(bound := model.objective.at(relaxed.values))
    if search.is_over or search.upper != bound:
        return
    priced = [(row, y) for row, y in zip(model.rows, relaxed.duals, strict=True) if y]
    gains = model.objective - total(Expression(row.terms) * y for row, y in priced)
    tight = [*(row.terms for row, _ in priced), *({j: 1} for j in gains.terms)]
    face = [Row(terms, at := Expression(terms).at(relaxed.values), at) for terms in tight]
    if narrowed := program.requiring(face):
        search.offer(order_encoding.solution(narrowed, CONFLICTS_AT_THE_BOUND, limits))
    search.lower_the_bound(bound - 1)
