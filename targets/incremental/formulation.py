"""Incremental flow as a linear or mixed-integer model in the increments."""

from collections.abc import Sequence
from math import ceil, lcm

from hardflow.core.linear import Expression, Formulation, LinearModel, Row, Variable, total
from hardflow.core.names import as_name
from hardflow.core.numbers import INF, Capacity, Number, divide
from hardflow.targets.flow_rows import require_conservation
from hardflow.targets.incremental.increments import accumulated, step_capacities, step_ends
from hardflow.targets.incremental.model import Incremental, Levels

_LARGE = 2**16


def formulate(instance: Incremental) -> Formulation[Levels]:
    return formulate_within(instance, step_capacities(instance), exported=True)


def formulate_within(
    instance: Incremental, given: Sequence[Sequence[Capacity]], *, exported: bool = False
) -> Formulation[Levels]:
    """With these capacities for each level's steps.

    Only an `exported` model has names, which take longer than all the rest, and a fixed form.
    """
    network, model = instance.network, LinearModel()
    ends, arcs = step_ends(instance), len(network.arcs)
    most, integral = _most_needed(instance), instance.integral
    capacities = [[c if c <= most else most for c in level] for level in given]
    positions: list[dict[int, int]] = []  # for each level, the variable of each usable step
    values = [Expression()]
    for level, room in enumerate(capacities):
        usable = [step for step, capacity in enumerate(room) if capacity]
        positions.append({step: j for j, step in enumerate(usable, len(model.variables))})
        for step in usable:
            role, high = "added" if step < arcs else "added-back", room[step]
            name = as_name((role, level + 1, network.arcs[step % arcs].id)) if exported else ""
            model.variables.append(Variable(name, 0, None if high is INF else high, integral))
        carried = ((*ends[step], j) for step, j in positions[-1].items())
        values.append(values[-1] + require_conservation(model, network, carried))

    shares = [list(map(max, c[:arcs], c[arcs:])) if c[arcs:] else c for c in capacities]
    for arc, shared in enumerate(zip(*shares, strict=True)):
        steps = range(arc, len(ends), arcs)
        terms: dict[int, Number] = {}
        for level, capacity in enumerate(shared):
            if capacity:
                for step in steps:
                    if step in positions[level]:
                        terms[positions[level][step]] = 1
                if len(terms) > 1 and capacity is not INF and capacity not in shared[level + 1 :]:
                    model.rows.append(Row(dict(terms), None, capacity))
        both_ways = len(steps) == 2 and all(step in positions[-1] for step in steps)
        one_unit = integral and shared[-1] == 1  # which goes one way in any case
        if instance.direction == "unidirectional" and both_ways and not one_unit:
            ahead, back = (Expression({p[s]: 1 for p in positions if s in p}) for s in steps)
            # An instance without a bound stays unbounded if its edges may go both ways.
            if (limit := shared[-1]) is not INF:
                forwards = model.binary(("forwards", network.arcs[arc].id))
                model.require(ahead <= limit * forwards)
                model.require(back <= limit * (1 - forwards))

    if instance.objective == "sum":
        model.maximize(total(values))
    else:
        model.maximize(_ratio(model, instance, values[1:], as_amount=not exported))

    def decode(solution: Sequence[Number]) -> Levels:
        return accumulated(instance, ({s: solution[j] for s, j in p.items()} for p in positions))

    return Formulation(model, decode)


def _ratio(
    model: LinearModel, instance: Incremental, values: Sequence[Expression], *, as_amount: bool
) -> Expression:
    """`as_amount`, its variable is as large as the flows, so that floats can follow both."""
    demanded = [(v, d) for v, d in zip(values, instance.level_demands, strict=True) if d]
    if not demanded:
        return Expression(constant=1)
    # An integral flow's ratio is a multiple of 1/unit, so the model can be all integer.
    unit: Number = lcm(*(demand.numerator for _, demand in demanded)) if instance.integral else 1
    is_whole, largest = instance.integral, max(demand for _, demand in demanded)
    if as_amount and max(unit, largest) > _LARGE:
        unit, is_whole = largest, False
    high = unit if instance.demands is None else None
    ratio = model.variable("ratio", 0, high, integer=is_whole) / unit
    for value, demand in demanded:
        model.require(value / demand * unit >= ratio * unit)
    return ratio


def _most_needed(instance: Incremental) -> Capacity:
    """A value that no level of some optimum exceeds, and so no arc. Infinite if unbounded."""

    def most_at(level: int) -> Number:
        finite = (arc.capacities[level] for arc in instance.network.arcs)
        return sum(capacity for capacity in finite if capacity is not INF)

    if not instance.levels:
        return 0
    if instance.objective == "sum":
        return INF if instance.is_unlimited(-1) else ceil(most_at(-1))
    if instance.demands is None:
        return ceil(instance.level_demands[-1])
    if (first := next((i for i, d in enumerate(instance.demands) if d), None)) is None:
        return 0
    if instance.is_unlimited(first):
        return INF
    return ceil(divide(most_at(first), instance.demands[first]) * max(instance.demands))
