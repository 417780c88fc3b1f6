"""A smaller linear model, in which an arc of a set carries the set's level and an excess.

That no arc is below its level is then a bound on a variable, and so is a deviation x + c. This
spares nearly half the rows, though it hides each arc's range from a search that propagates ranges.
"""

from collections.abc import Sequence

from hardflow.core.flow import Flow
from hardflow.core.linear import Expression, Formulation, LinearModel, Row, Variable
from hardflow.core.numbers import INF, Capacity, Number, tidy
from hardflow.targets.aemfp.formulation import ceilings
from hardflow.targets.aemfp.ranges import Ranges
from hardflow.targets.flow_rows import require_conservation


def in_excesses(ranges: Ranges) -> tuple[Formulation[Flow], range]:
    """The model, and the variables that state its levels. It exists where `formulate`'s does."""
    network, integral = ranges.instance.network, ranges.instance.integral

    def up_to(high: Capacity) -> Variable:
        return Variable("", 0, None if high is INF else high, integral)

    model = LinearModel([up_to(group.top) for group in ranges.groups])
    levels = [Expression({k: 1}) for k in range(len(ranges.groups))]
    lines = [ceilings(model, ranges, k, level) for k, level in enumerate(levels)]
    leading = range(len(model.variables))
    parts: list[list[int]] = [[] for _ in network.arcs]  # the variables whose sum each arc carries
    for k, (group, level) in enumerate(zip(ranges.groups, levels, strict=True)):
        rooms = [ceiling - level for ceiling in lines[k]]
        reach = INF if group.top is INF else group.deviation(group.top)
        for i in group.arcs:
            if parts[i]:  # it is counted from another set's level
                excess = Expression(dict.fromkeys(parts[i], 1)) - level
                model.rows += [excess >= 0, *[excess <= room for room in rooms]]
                continue
            j, high = len(model.variables), ranges.capacities[i]
            parts[i] = [k, j]
            if high is not INF and high < reach:
                model.rows.append(Row({k: 1, j: 1}, None, high))
            for room in rooms:
                if room.terms:
                    model.rows.append(Row({**room.terms, j: -1}, -room.constant, None))
                else:
                    high = min(high, room.constant)
            model.variables.append(up_to(high))
    for own, capacity in zip(parts, ranges.capacities, strict=True):
        if capacity and not own:
            own.append(len(model.variables))
            model.variables.append(up_to(capacity))
    pairs = zip(network.arcs, parts, strict=True)
    carried = [(arc.tail, arc.head, j) for arc, own in pairs for j in own]
    model.objective = require_conservation(model, network, carried)

    def decode(values: Sequence[Number]) -> Flow:
        return Flow(network, tuple([tidy(sum(map(values.__getitem__, own))) for own in parts]))

    return Formulation(model, decode), leading
