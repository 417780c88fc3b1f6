"""Linear programs that HiGHS solves, and whose answers are then made exact and checked."""

from collections.abc import Collection, Iterator
from fractions import Fraction

from hardflow.core.limits import Limits
from hardflow.core.numbers import Number, divide
from hardflow.engines.linear.elimination import solve_equations
from hardflow.engines.linear.highs import COMFORTABLE, Guide
from hardflow.engines.linear.safe_bounds import Matrix, Ratios, finely, integers, simply
from hardflow.engines.linear.scaled_program import ScaledProgram
from hardflow.engines.linear.simplex import Vertex

_MOST_ZOOMS = 8


class GuidedProgram:
    """Every method speaks of the basis at which the guide stands, and of the matrix's bounds."""

    def __init__(self, program: ScaledProgram, limits: Limits, whole: Collection[int] = ()) -> None:
        self.program, self.limits = program, limits
        self.matrix = Matrix(program)
        self.guide = Guide(program, self.matrix, limits, whole)

    def vertex(self) -> Vertex | None:
        """The exact optimum, if this basis has it."""
        program, matrix = self.program, self.matrix
        if (point := self.point()) is None:
            return None
        reached = matrix.goal(point)
        if (gains := next((g for g in self.gains() if matrix.most(g) == reached), None)) is None:
            return None
        unit = program.sign * program.goal_factor * gains.denominator
        rates = zip(gains.numerators[program.width :].tolist(), program.factors, strict=True)
        return Vertex(self.values(point), [rate and divide(rate * f, unit) for rate, f in rates])

    def values(self, point: Ratios) -> list[Number]:
        unit = point.denominator * self.program.scale
        numerators = point.numerators.tolist()
        distinct = {numerator: divide(numerator, unit) for numerator in set(numerators)}
        return list(map(distinct.__getitem__, numerators))

    def point(self) -> Ratios | None:
        """Feasible values: the guide's rounded, or those of its basis or of a refined one."""
        program, guide = self.program, self.guide
        is_plain = guide.stretch == 1 and program.scale < COMFORTABLE
        point = simply(guide.values() * program.scale) if is_plain else None
        if point and self.matrix.admits(point):
            return point
        for _ in range(_MOST_ZOOMS):
            if (point := self._solved_point()) is None or self.matrix.admits(point):
                return point
            if guide.zoom(self.matrix.with_sums(point)) != "optimal":
                break
        return None

    def _solved_point(self) -> Ratios | None:
        program, places, equations = self.program, self.guide.places(), []
        for i, terms in enumerate(program.sums, program.width):
            if i in places:
                fixed = sum([a * places[j] for j, a in terms.items() if j in places])
                free = {j: a for j, a in terms.items() if j not in places}
                equations.append((free, places[i] - fixed))
        if (solved := solve_equations(equations, self.limits)) is None:
            return None
        found, unit = solved
        values = [found.get(j) or places.get(j, 0) * unit for j in range(program.width)]
        return Ratios(integers(values), unit)

    def gains(self, *, roughly: bool = False) -> Iterator[Ratios]:
        """The goal as a sum of columns, by ever slower and surer ways to the basis's weights."""
        program, guide, duals = self.program, self.guide, self.guide.duals()
        if roughly:
            yield self.matrix.gains(guide.weights(finely(duals)))
        if rounded := simply(duals):
            yield self.matrix.gains(guide.weights(rounded))
        places = guide.places()
        crossing: dict[int, dict[int, int]] = {
            j: {} for j in range(program.width) if j not in places
        }
        for i, terms in enumerate(program.sums, program.width):
            if i in places:
                for j in terms.keys() & crossing.keys():
                    crossing[j][i] = terms[j]
        equations = [(column, program.costs.get(j, 0)) for j, column in crossing.items()]
        if (solved := solve_equations(equations, self.limits)) is not None:
            weights = [solved[0].get(i, 0) for i in range(program.width, len(program.low))]
            yield self.matrix.gains(Ratios(integers(weights), solved[1]))

    def is_infeasible(self) -> bool:
        """Whether the guide's reason for saying so holds exactly."""
        ray = self.guide.ray()
        for rounding in (finely, simply):
            if rounded := rounding(ray):
                zero = self.matrix.gains(self.guide.weights(rounded), of_goal=False)
                if (self.matrix.most(zero) or Fraction()) < 0:
                    return True
        return False
