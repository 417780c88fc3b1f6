"""Fractional AEMFP with many convex curves, searched by narrowing the levels' ranges.

For each level, linear programs tell how low and how high it can be in a flow that beats the best
one known. Narrower ranges have closer chords, which narrow the ranges again. A box is split only
when that stalls. Floats steer, but every bound is exact, and `curved.py` ends the search.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from math import ceil
from typing import NamedTuple

import numpy as np

from hardflow.core.errors import LimitReached
from hardflow.core.limits import Limits
from hardflow.core.numbers import INF, Number, divide, tidy
from hardflow.engines.linear.chords import ChordProgram, Curve
from hardflow.engines.linear.safe_bounds import Floats
from hardflow.targets.aemfp.ranges import Ranges
from hardflow.targets.aemfp.relaxation import Box, is_exact, lines_above, whole_box

_GRID = 2**24  # levels are multiples of its inverse
_HIGH = 2**20  # capacities and coefficients, beyond which floats are too coarse
_NOISE = 1e-13  # as a share of the largest capacity
_LEAST_PRICE = 0.02  # so that a set without a price gets its turn in the end
_MOST_STEPS, _MOST_STUCK = 12, 50


class _Node(NamedTuple):
    bound: Number
    low: Floats
    high: Floats
    amounts: Floats
    prices: Floats


def curved_sets(ranges: Ranges) -> dict[int, Number]:
    """The sets whose deviations are convex curves, each with its highest level.

    There are none unless this search suits the instance.
    """
    polynomials = {p for group in ranges.groups for p in group.deviation.polynomials}
    sizes = [max(abs(c.numerator), c.denominator) for p in polynomials for c in p.coefficients]
    if ranges.instance.integral or max([*ranges.capacities, *sizes]) > _HIGH:
        return {}
    curved = {}
    for k, (_, deviation, top) in enumerate(ranges.groups):
        assert top is not INF
        if not is_exact(deviation, 0, top):
            if not deviation.is_convex(0, divide(_above(top), _GRID)):
                return {}
            curved[k] = top
    return curved


def _above(level: Number) -> int:
    return ceil(level * _GRID)


class Narrowing:
    """`improve` is given levels near those of a good flow, and returns the best value known."""

    def __init__(
        self, ranges: Ranges, limits: Limits, improve: Callable[[Sequence[Number]], Number]
    ) -> None:
        self.ranges, self.improve, self.curved = ranges, improve, curved_sets(ranges)
        model, curves = ranges.model(whole_box(ranges)), []
        for k, (arcs, deviation, top) in enumerate(ranges.groups):
            if k in self.curved:
                curves.append(Curve(len(ranges.capacities) + k, arcs, deviation))
            else:
                for line in lines_above(deviation, 0, top):
                    ranges.require_below(model, k, line)
        self.outer, self.inner = (ChordProgram(model, curves, limits) for _ in range(2))
        self.tops = np.array([_above(top) / _GRID for top in self.curved.values()])
        self.noise = _NOISE * max(c for c in ranges.capacities if c is not INF)
        self.lower: Number = 0
        self._tried = 0.0
        self._open: list[tuple[Number, int, _Node]] = []
        self._stuck: list[tuple[Number, Floats, Floats]] = []
        self._serial = count()

    def boxes(
        self, lower: Number, upper: Number, is_enough: Callable[[Number], bool]
    ) -> Iterator[tuple[Number, Box]]:
        """Boxes that hold every flow better than the best known, each with a bound.

        The search ends when the highest bound `is_enough`, or at a limit.
        """
        self.lower, self._tried = lower, float(lower)
        self._keep(self._bounded(upper, np.zeros_like(self.tops), self.tops))
        with suppress(LimitReached):
            while self._open and len(self._stuck) < _MOST_STUCK:
                self._climb((node := self._open[0][-1]).amounts)
                if node.bound - self.lower < 50 * self.noise or is_enough(node.bound):
                    break
                parts = self._parts(node)  # at a limit the node must still be there
                heappop(self._open)
                for part in parts:
                    self._keep(part)
        for bound, low, high in self._stuck + [node[:3] for *_, node in self._open]:
            box = list(whole_box(self.ranges))
            for k, *ends in zip(self.curved, low.tolist(), high.tolist(), strict=True):
                start, end = (tidy(min(Fraction(x), self.curved[k])) for x in ends)
                box[k] = start, end
            yield bound, tuple(box)

    def _keep(self, node: _Node | None) -> None:
        if node:
            heappush(self._open, (-node.bound, next(self._serial), node))

    def _bounded(self, upper: Number, low: Floats, high: Floats) -> _Node | None:
        """None if the box holds no better flow, or if floats cannot tell more of it."""
        self.outer.confine(low, high)
        bound = self.outer.most(self.outer.value, 1, (self.lower, upper))
        if bound is None or (upper := min(upper, bound)) <= self.lower:
            return None
        if not self.outer.is_solved or upper > self.outer.goal + 10**5 * self.noise:
            self._stuck.append((upper, low, high))
            return None
        return _Node(upper, low, high, self.outer.values(), self.outer.prices())

    def _parts(self, node: _Node) -> list[_Node | None]:
        """The node with narrower ranges, and split unless that closes a quarter of its gap."""
        narrower = self._narrowed(node)
        if not narrower or 4 * (node.bound - narrower.bound) > node.bound - self.lower:
            return [narrower]
        bound, low, high, amounts, prices = narrower
        levels = self._levels(amounts).clip(low, high)
        largest = np.array([amounts[list(curve.below)].max() for curve in self.outer.curves])
        excess = (largest - self.outer.heights_at(levels)) * (high - low > 4 / _GRID)
        if excess[k := np.argmax(excess * (prices + _LEAST_PRICE))] < self.noise:
            self._stuck.append((bound, low, high))
            return []
        end, start = high.copy(), low.copy()
        end[k] = start[k] = np.rint((low[k] + high[k] + 2 * levels[k]) / 4 * _GRID) / _GRID
        return [self._bounded(bound, low, end), self._bounded(bound, start, high)]

    def _narrowed(self, node: _Node) -> _Node | None:
        low, high, outer = node.low.copy(), node.high.copy(), self.outer
        wanted = np.array([high - low > 16 / _GRID] * 2)
        for k in np.argsort(-node.prices, stable=True).tolist():
            for side, (sign, ends) in enumerate(((-1, low), (1, high))):
                if not wanted[side, k]:
                    continue
                outer.confine(low, high)
                if (most := outer.most(outer.levels[k], sign, (self.lower, node.bound))) is None:
                    return None
                ends[k] = sign * min(sign * ends[k], _above(most) / _GRID)
                if low[k] > high[k]:
                    return None
                if outer.is_solved:  # an end that this solution is near cannot move far
                    levels, near = outer.values()[outer.levels], (high - low) / 20
                    wanted &= [levels > low + near, levels < high - near]
        return self._bounded(node.bound, low, high)

    def _levels(self, amounts: Floats) -> Floats:
        least = np.array([amounts[list(curve.below)].min() for curve in self.outer.curves])
        return least.clip(0, self.tops)

    def _climb(self, amounts: Floats) -> None:
        """Tangents admit only true flows. So move them to the best such flow, again and again."""
        levels, value = self._levels(amounts), -1.0
        if not any(self._touches(levels * share) for share in (1, 0.5, 0.1, 0)):
            return
        for _ in range(_MOST_STEPS):
            gain, value = self.inner.goal - value, self.inner.goal
            levels = self._levels(self.inner.values())
            if gain < self.noise or value + 4 * gain < self._tried or not self._touches(levels):
                break
        if value > self._tried + 10 * self.noise:
            near = dict(zip(self.curved, np.rint(levels * _GRID).tolist(), strict=True))
            exact = [divide(int(near.get(k, 0)), _GRID) for k in range(len(self.ranges.groups))]
            self._tried, self.lower = value, self.improve(exact)

    def _touches(self, levels: Floats) -> bool:
        """Solve with short chords at these levels, which are as good as tangents."""
        start = np.floor(levels * _GRID) / _GRID
        self.inner.draw(start, start + 1 / _GRID)
        return self.inner.solve() == "optimal"
