"""AEMFP as a linear or mixed-integer model, wherever the deviations are made of straight lines.

At whole levels every deviation is, so an integral flow can have curved ones too.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from math import floor
from typing import TypeAlias

from hardflow.core.errors import Unsupported, quoted
from hardflow.core.flow import Flow
from hardflow.core.linear import Expression, Formulation, LinearModel, total
from hardflow.core.numbers import INF, Capacity, Number
from hardflow.targets.aemfp.deviation import Deviation
from hardflow.targets.aemfp.model import AEMFP
from hardflow.targets.aemfp.polynomial import Polynomial, line_through
from hardflow.targets.aemfp.ranges import Ranges
from hardflow.targets.flow_rows import at_most

MOST_LEVELS = 4096

Stretch: TypeAlias = tuple[Number, Capacity, Polynomial]
"""From one level to another, what the set's arcs may carry follows this line."""


def formulate(instance: AEMFP) -> Formulation[Flow]:
    """The variables begin with the arcs, in order."""
    return formulate_within(Ranges.of(instance))


def formulate_within(ranges: Ranges) -> Formulation[Flow]:
    network = ranges.instance.network
    model = ranges.model([(0, group.top) for group in ranges.groups])
    for k, group in enumerate(ranges.groups):
        stretches = _stretches_of(ranges, k)
        if _is_concave(stretches):
            for *_, line in stretches:
                ranges.require_below(model, k, line)
        else:
            level = Expression({len(network.arcs) + k: 1})
            allowed = _filled_in_turn(model, ranges, k, level)
            for i in group.arcs:
                model.require(Expression({i: 1}) <= allowed)
    return Formulation(model, lambda values: Flow(network, tuple(values[: len(network.arcs)])))


def ceilings(model: LinearModel, ranges: Ranges, k: int, level: Expression) -> list[Expression]:
    """What the arcs of set k must stay below. This may add to the model."""
    if _is_concave(stretches := _stretches_of(ranges, k)):
        return [level * _slope(line) + line(0) for *_, line in stretches]
    return [_filled_in_turn(model, ranges, k, level)]


def _slope(line: Polynomial) -> Number:
    return line.coefficients[1] if line.degree > 0 else 0


def _is_concave(stretches: Sequence[Stretch]) -> bool:
    return all(_slope(a) > _slope(b) for (*_, a), (*_, b) in pairwise(stretches))


def _stretches_of(ranges: Ranges, k: int) -> tuple[Stretch, ...]:
    arcs, deviation, top = ranges.groups[k]
    largest = max([ranges.capacities[i] for i in arcs])
    return _stretches(deviation, top, largest, ranges.instance.integral)


@lru_cache(maxsize=1024)
def _stretches(
    deviation: Deviation, top: Capacity, largest: Capacity, integral: bool
) -> tuple[Stretch, ...]:
    pieces = deviation.pieces(0, top)
    if all(piece.polynomial.degree < 2 for piece in pieces) and not (integral and top == 1):
        starts = [0, *deviation.kinks(0, top)]
        lines = [piece.polynomial for piece in pieces]
        return tuple(zip(starts, [*starts[1:], top], lines, strict=True))
    if not integral:
        raise Unsupported(f"a fractional flow with {quoted(str(deviation))} has no linear model")
    if top is INF or top > MOST_LEVELS:
        raise Unsupported(
            f"a linear model of {quoted(str(deviation))} lists the set's smallest flows, "
            f"and here there are more than {MOST_LEVELS}"
        )
    allowed = [floor(at_most(deviation(level), largest)) for level in range(int(top) + 1)]
    stretches, start = [], 0
    for slope, run in groupby(after - before for before, after in pairwise(allowed)):
        end = start + len(list(run))
        stretches.append((start, end, line_through(start, allowed[start], slope)))
        start = end
    return tuple(stretches)


def _filled_in_turn(model: LinearModel, ranges: Ranges, k: int, level: Expression) -> Expression:
    """Split the level over the stretches, each full before the next begins. Returns the bound."""
    stretches = _stretches_of(ranges, k)
    parts: list[Expression] = []
    lengths: list[Number] = []
    for j, (start, end, _) in enumerate(stretches):
        if end is INF:
            raise Unsupported(
                f"{quoted(str(ranges.groups[k].deviation))} is not concave, "
                "so a linear model needs a finite capacity in its set"
            )
        length = end - start
        integer = ranges.instance.integral and start.denominator == end.denominator == 1
        part = model.variable(("part", k, j), 0, length, integer=integer)
        if j:
            begun = part if integer and length == 1 else model.binary(("begun", k, j))
            if begun is not part:
                model.require(part <= length * begun)
            model.require(parts[-1] >= lengths[-1] * begun)
        parts.append(part)
        lengths.append(length)
    model.require(total(parts) == level)
    slopes = [_slope(line) for *_, line in stretches]
    return stretches[0][2](0) + total(p * slope for p, slope in zip(parts, slopes, strict=True))
