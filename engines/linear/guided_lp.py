"""Linear programs that HiGHS solves, and whose answers are then made exact and checked."""

from collections.abc import Collection, Iterator
from fractions import Fraction

from hardflow.core.limits import Limits
from hardflow.engines.linear.basis import ExactProgram
from hardflow.engines.linear.highs import COMFORTABLE, Guide
from hardflow.engines.linear.safe_bounds import Ratios, finely, simply
from hardflow.engines.linear.scaled_program import ScaledProgram
from hardflow.engines.linear.simplex import Vertex

_MOST_ZOOMS = 8


class GuidedProgram(ExactProgram):
    """Every method speaks of the basis at which the guide stands."""

    def __init__(self, program: ScaledProgram, limits: Limits, whole: Collection[int] = ()) -> None:
        super().__init__(program, limits)
        self.guide = Guide(program, self.matrix, limits, whole)

    def vertex(self) -> Vertex | None:
        """The exact optimum, if this basis has it."""
        return (point := self.point()) and self.proven(point, self.gains())

    def point(self) -> Ratios | None:
        """Feasible values: the guide's rounded, or those of its basis or of a refined one."""
        program, guide = self.program, self.guide
        is_plain = guide.stretch == 1 and program.scale < COMFORTABLE
        point = simply(guide.values() * program.scale) if is_plain else None
        if point and self.matrix.admits(point):
            return point
        for _ in range(_MOST_ZOOMS):
            if (point := self.point_at(guide.places())) is None or self.matrix.admits(point):
                return point
            if guide.zoom(self.matrix.with_sums(point)) != "optimal":
                break
        return None

    def gains(self, *, roughly: bool = False) -> Iterator[Ratios]:
        """The goal as a sum of columns, by ever slower and surer ways to the basis's weights."""
        guide, duals = self.guide, self.guide.duals()
        if roughly:
            yield self.matrix.gains(guide.weights(finely(duals)))
        if rounded := simply(duals):
            yield self.matrix.gains(guide.weights(rounded))
        if solved := self.gains_at(guide.places()):
            yield solved

    def is_infeasible(self) -> bool:
        """Whether the guide's reason for saying so holds exactly."""
        ray = self.guide.ray()
        for rounding in (finely, simply):
            if rounded := rounding(ray):
                zero = self.matrix.gains(self.guide.weights(rounded), of_goal=False)
                if (self.matrix.most(zero) or Fraction()) < 0:
                    return True
        return False
