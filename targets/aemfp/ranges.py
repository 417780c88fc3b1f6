"""How far each arc's flow and each set's level need to range. No solver is called.

A flow is almost equal on a set exactly if, for some level λ, each of the set's arcs carries between
λ and deviation(λ). The smallest flow is such a level, and so is any lower one that allows enough.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from typing import TYPE_CHECKING, NamedTuple

from hardflow.core.cached import cached_property
from hardflow.core.linear import LinearModel, Row, Variable
from hardflow.core.numbers import INF, Capacity, Number
from hardflow.targets.aemfp.deviation import Deviation
from hardflow.targets.aemfp.model import AEMFP
from hardflow.targets.aemfp.polynomial import Polynomial, roots, simplest
from hardflow.targets.flow_rows import at_most, require_conservation, usable_capacities, whole

if TYPE_CHECKING:
    from hardflow.engines.flows.maxflow import FlowGraph

_MARGIN = Fraction(1, 10**11)


class Group(NamedTuple):
    """A homologous set that constrains the flow. Its level need not exceed `top`."""

    arcs: Sequence[int]
    deviation: Deviation
    top: Capacity


@dataclass(frozen=True)
class Ranges:
    instance: AEMFP
    capacities: Sequence[Capacity]
    groups: Sequence[Group]

    @staticmethod
    def of(instance: AEMFP) -> "Ranges":
        capacities, integral = [arc.capacity for arc in instance.network.arcs], instance.integral
        if integral and not {int}.issuperset(map(type, capacities)):
            capacities = list(map(whole, capacities))
        pairs = zip(instance.members, instance.homologous, strict=True)
        sets = [(arcs, group.deviation) for arcs, group in pairs if arcs]
        if sets:
            capacities = usable_capacities(instance.network, capacities)
        for arcs, deviation in sets:
            if (smallest := min([capacities[i] for i in arcs])) is not INF:
                allowed = floor(deviation(smallest)) if integral else deviation(smallest)
                for i in arcs:
                    if allowed < capacities[i]:
                        capacities[i] = allowed
        groups = []
        for arcs, deviation in sets:
            own = sorted([capacities[i] for i in arcs])
            if len(own) > 1 and (top := _top(deviation, own[0], own[-1], integral)) is not None:
                groups.append(Group(arcs, deviation, top))
        return Ranges(instance, capacities, groups)

    @cached_property
    def graph(self) -> "FlowGraph":
        """For those who do call a solver."""
        from hardflow.engines.flows.maxflow import FlowGraph

        return FlowGraph.of(self.instance.network)

    def allowed(self, group: Group, level: Number) -> Number:
        """The most that an arc of the set may carry at this level."""
        return floor(group.deviation(level)) if self.instance.integral else group.deviation(level)

    def is_almost_equal(self, amounts: Sequence[Number]) -> bool:
        carried = ((group, [amounts[i] for i in group.arcs]) for group in self.groups)
        return all(max(own) <= group.deviation(min(own)) for group, own in carried)

    def level_allowing(self, group: Group, amount: Number) -> Number:
        """About the lowest level at which an arc of the set may carry this, or else a high one."""
        highest = at_most(amount, group.top)
        return at_most(highest, _top(group.deviation, highest, amount, self.instance.integral) or 0)

    def model(self, levels: Sequence[tuple[Number, Capacity]]) -> LinearModel:
        """The largest flow with no arc below its sets' levels, and the levels in these ranges.

        The variables are the arcs in order, then the levels. The deviations are yet to be added.
        """
        network, integral = self.instance.network, self.instance.integral
        model = LinearModel()
        for arc, capacity in zip(network.arcs, self.capacities, strict=True):
            high = None if capacity is INF else capacity
            model.variables.append(Variable(f"flow:{arc.id}", 0, high, integral))
        ends = [(arc.tail, arc.head, i) for i, arc in enumerate(network.arcs)]
        model.objective = require_conservation(model, network, ends)
        for k, (group, (low, top)) in enumerate(zip(self.groups, levels, strict=True)):
            model.variable(f"level:{k}", low, top, integer=integral)
            model.rows += [Row({i: 1, len(network.arcs) + k: -1}, 0, None) for i in group.arcs]
        return model

    def require_below(self, model: LinearModel, k: int, line: Polynomial) -> None:
        """Keep the arcs of set k at or below a line in its level, which must not fall."""
        position = len(self.capacities) + k
        intercept, slope, *_ = (*line.coefficients, 0, 0)
        least = line(model.variables[position].low or 0)
        for i in self.groups[k].arcs:
            if self.capacities[i] > least:
                terms = {i: 1, position: -slope} if slope else {i: 1}
                model.rows.append(Row(terms, None, intercept))


@lru_cache(maxsize=4096)
def _top(
    deviation: Deviation, smallest: Capacity, largest: Capacity, integral: bool
) -> Capacity | None:
    """The smallest capacity, or a lower level at which the largest one is allowed already.

    None if level 0 allows it, so that the set holds nothing back.
    """
    if deviation(0) >= largest:
        return None
    if smallest is INF or largest is INF:
        return smallest
    levels = [smallest]
    for polynomial in deviation.polynomials:
        for root in roots(polynomial - Polynomial.of(largest), 0, smallest):
            near = root.narrowed(_MARGIN)
            if integral:
                levels += [ceil(near.low), ceil(near.high)]
            else:
                levels.append(simplest(near.high, 2 * near.high - near.low))
    return min([smallest, *(x for x in levels if x <= smallest and deviation(x) >= largest)])
