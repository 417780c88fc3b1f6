"""A linear program in which some variables must also stay below convex curves in others.

On a range, a convex curve lies below its chord, so the chords make a relaxation. HiGHS solves it
in floats. The bound is exact all the same, as in `safe_bounds.py`: under any weights on the linear
rows, each curve leaves a convex term, and that is largest at one end of its range.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from hardflow.core.limits import Limits
from hardflow.core.linear import Expression, LinearModel, Row, Variable
from hardflow.core.numbers import Number
from hardflow.engines.linear.highs import Guide
from hardflow.engines.linear.safe_bounds import Floats, Matrix, Ratios, integers
from hardflow.engines.linear.scaled_program import ScaledProgram

_UNIT, _WEIGHTS = 2**64, 2**50  # denominators
_OPTIONS = {
    "presolve": "off",
    "simplex_strategy": 0,  # primal after a change of goal, and dual after one of ranges
    "simplex_scale_strategy": 0,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}


class Curve(NamedTuple):
    """The variables `below` are at most `function` of the variable `level`. None is negative."""

    level: int
    below: Sequence[int]
    function: Callable[[Number], Number]


class ChordProgram(Guide):
    """The model is one to maximise, with no constant. Every variable needs both its bounds."""

    def __init__(self, model: LinearModel, curves: Sequence[Curve], limits: Limits) -> None:
        first = len(model.variables)  # then come a height for each curve, and the objective
        self.curves, self.value = curves, first + len(curves)
        self.levels, self.heights = (
            np.array([c.level for c in curves]),
            np.arange(first, self.value),
        )
        rows = [*model.rows, Row({**model.objective.terms, self.value: -1}, 0, 0)]
        for height, curve in enumerate(curves, first):
            rows += [Row({j: 1, height: -1}, None, 0) for j in curve.below]
        # The lines have no bounds here, so the exact side gives them no weight.
        self.lines = np.arange(len(rows), len(rows) + len(curves))
        rows += [Row({j: 1, c.level: -1}, None, None) for j, c in enumerate(curves, first)]
        variables = model.variables + [Variable("", 0, None, False)] * (len(curves) + 1)
        program = ScaledProgram(LinearModel(variables, rows, Expression({self.value: 1})))
        super().__init__(program, Matrix(program), limits)
        for option in _OPTIONS.items():
            self.solver.setOptionValue(*option)
        self._aim, self._slopes = self.value, np.ones(len(curves))
        self.is_solved = False
        self._at = lru_cache(maxsize=16 * len(curves))(self._point)

    def _point(self, k: int, level: float) -> tuple[int, int]:
        """A level and the curve's height there, rounded up, in units."""
        exact = Fraction(level)
        return int(exact * _UNIT), ceil(self.curves[k].function(exact) * _UNIT)

    def _ends_of(self, low: Floats, high: Floats) -> list[tuple[tuple[int, int], tuple[int, int]]]:
        pairs = enumerate(zip(low.tolist(), high.tolist(), strict=True))
        return [(self._at(k, a), self._at(k, b)) for k, (a, b) in pairs]

    def heights_at(self, levels: Floats) -> Floats:
        return np.array([self._point(*at)[1] / _UNIT for at in enumerate(levels.tolist())])

    def draw(self, low: Floats, high: Floats) -> None:
        """Let the lines be the chords between these levels, which are multiples of 2^-64."""
        self._chords = ends = self._ends_of(low, high)
        slopes = np.array([(y - x) / (b - a or 1) for (a, x), (b, y) in ends])
        for k in np.flatnonzero(slopes != self._slopes).tolist():
            self.solver.changeCoeff(self.lines[k], self.levels[k], -slopes[k])
        self._slopes, starts = slopes, np.array([x / _UNIT for (_, x), _ in ends])
        endless = np.full(len(ends), -np.inf)
        self.solver.changeRowsBounds(len(ends), self.lines, endless, starts - slopes * low)

    def confine(self, low: Floats, high: Floats) -> None:
        """Keep the levels in these ranges, and draw the chords there."""
        self.draw(low, high)
        self.solver.changeColsBounds(len(low), self.levels, low, high)

    def most(self, j: int, sign: int, values: tuple[Number, Number]) -> Fraction | None:
        """A bound on `sign` times variable j, after `confine`, where the objective has one of
        these values. None if it has none. Afterwards `is_solved` tells if HiGHS has an optimum."""
        self.solver.changeColCost(self._aim, 0)
        self.solver.changeColCost(j, -sign)
        self.solver.changeColBounds(self.value, float(values[0]), np.inf)
        self._aim, outcome = j, self.solve()
        self.is_solved = outcome == "optimal"
        if outcome == "infeasible" and self._bound(self.ray(), j, 0, values) < 0:
            return None
        return self._bound(self.duals() * self.is_solved, j, sign, values)

    def _bound(self, duals: Floats, j: int, sign: int, values: tuple[Number, Number]) -> Fraction:
        matrix, goal = self.matrix, np.zeros(self.program.width, np.int64)
        weights = matrix.usable(integers(map(int, (duals * _WEIGHTS).tolist())))
        goal[j] = sign * _WEIGHTS
        rates = matrix.combined(Ratios(weights, _WEIGHTS), goal).numerators

        on_levels, on_heights = rates[self.levels].tolist(), rates[self.heights].clip(0).tolist()
        rate = int(rates[self.value])
        curved = rate * (ceil(values[1] * _UNIT) if rate > 0 else floor(values[0] * _UNIT))
        for p, q, ((a, x), (b, y)) in zip(on_levels, on_heights, self._chords, strict=True):
            curved += max(p * a + q * x, p * b + q * y)
        rates[self.levels] = rates[self.heights] = rates[self.value] = 0
        straight = matrix.most(Ratios(rates, _WEIGHTS))
        assert straight is not None
        return straight / self.program.scale + Fraction(curved, _UNIT * _WEIGHTS)

    def prices(self) -> Floats:
        """How fast the last optimum would fall if each line were lowered."""
        return self.duals()[self.lines]
