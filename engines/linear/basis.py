"""The exact values and prices of a basis, which is given by where each other column rests."""

from collections.abc import Iterable, Mapping

from hardflow.core.limits import Limits
from hardflow.core.numbers import Number, divide
from hardflow.engines.linear.elimination import solve_equations
from hardflow.engines.linear.safe_bounds import Matrix, Ratios, integers
from hardflow.engines.linear.scaled_program import ScaledProgram
from hardflow.engines.linear.simplex import Vertex


class ExactProgram:
    """Every method speaks of the matrix's bounds. A singular basis gives None."""

    def __init__(self, program: ScaledProgram, limits: Limits) -> None:
        self.program, self.limits, self.matrix = program, limits, Matrix(program)

    def point_at(self, places: Mapping[int, int]) -> Ratios | None:
        program, equations = self.program, []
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

    def gains_at(self, places: Mapping[int, int]) -> Ratios | None:
        """The goal as a sum of the columns outside the basis."""
        program = self.program
        crossing: dict[int, dict[int, int]] = {
            j: {} for j in range(program.width) if j not in places
        }
        for i, terms in enumerate(program.sums, program.width):
            if i in places:
                for j in terms.keys() & crossing.keys():
                    crossing[j][i] = terms[j]
        equations = [(column, program.costs.get(j, 0)) for j, column in crossing.items()]
        if (solved := solve_equations(equations, self.limits)) is None:
            return None
        weights = [solved[0].get(i, 0) for i in range(program.width, len(program.low))]
        return self.matrix.gains(Ratios(integers(weights), solved[1]))

    def proven(self, point: Ratios, offered: Iterable[Ratios | None]) -> Vertex | None:
        """This feasible point, if one of these gains shows it to be optimal."""
        program, reached = self.program, self.matrix.goal(point)
        for gains in offered:
            if gains and self.matrix.most(gains) == reached:
                unit = program.sign * program.goal_factor * gains.denominator
                rows = zip(gains.numerators[program.width :].tolist(), program.factors, strict=True)
                return Vertex(self.values(point), [y and divide(y * f, unit) for y, f in rows])
        return None

    def values(self, point: Ratios) -> list[Number]:
        unit = point.denominator * self.program.scale
        numerators = point.numerators.tolist()
        distinct = {numerator: divide(numerator, unit) for numerator in set(numerators)}
        return list(map(distinct.__getitem__, numerators))
