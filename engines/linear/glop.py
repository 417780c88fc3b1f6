"""GLOP's guess at an optimal basis. It works in floats, so nothing it says is believed.

The solvers ask HiGHS. This is for the witnesses of generated suites, which must not change.
"""

from collections.abc import Iterable

from hardflow.engines.interruptible_run import watched
from hardflow.engines.linear.tableau import Tableau

_COMFORTABLE_BITS = 30


def propose(tableau: Tableau) -> dict[int, int] | None:
    """Where each column outside the basis rests, or None if GLOP finds no optimum."""
    from ortools.linear_solver.pywraplp import Solver

    solver = Solver("", Solver.GLOP_LINEAR_PROGRAMMING)
    solver.SetSolverSpecificParametersAsString("use_dual_simplex: true")
    endless = solver.infinity()
    # Dividing a row, all bounds or the objective by a constant changes no basis.
    # The tableau's common denominators are taken out again: GLOP's tolerances are absolute.
    divisors = [1] * tableau.width + [max(map(abs, t.values()), default=1) for t in tableau.sums]
    ranges = list(zip(tableau.low, tableau.high, divisors, strict=True))
    scale = tableau.scale
    unit = scale * _divisor(end // (d * scale) for *ends, d in ranges for end in ends if end)
    floats = [
        (
            -endless if low is None else low / (d * unit),
            endless if high is None else high / (d * unit),
        )
        for low, high, d in ranges
    ]
    columns = [solver.NumVar(low, high, "") for low, high in floats[: tableau.width]]
    for i, terms in enumerate(tableau.sums, tableau.width):
        columns.append(row := solver.RowConstraint(*floats[i], ""))
        for j, a in terms.items():
            row.SetCoefficient(columns[j], a / divisors[i])
    objective, unit = solver.Objective(), _divisor(tableau.costs.values())
    for j, cost in tableau.costs.items():
        objective.SetCoefficient(columns[j], cost / unit)
    objective.SetMaximization()

    tableau.limits.check()
    if (seconds := tableau.limits.remaining) is not None:
        solver.SetTimeLimit(int(min(seconds, 1e9) * 1000) + 50)
    status = watched(solver.Solve, solver.InterruptSolve, tableau.limits)
    tableau.limits.check()
    if status != Solver.OPTIMAL:
        return None
    places = {}
    for j, column in enumerate(columns):
        if (state := column.basis_status()) != Solver.BASIC:
            high = tableau.high[j]
            at_high = state == Solver.AT_UPPER_BOUND and high is not None
            places[j] = high or 0 if at_high else tableau.resting_place(j)
    return places


def _divisor(numbers: Iterable[int]) -> int:
    return 1 << max(0, max(map(abs, numbers), default=0).bit_length() - _COMFORTABLE_BITS)
