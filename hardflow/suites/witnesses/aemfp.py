"""Almost equal flow's witness, for deviations that are straight lines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hardflow.core.flow import Flow
from hardflow.core.limits import Limits
from hardflow.core.linear import Expression, LinearModel, Row, Variable
from hardflow.core.numbers import INF, Number
from hardflow.engines.flows.maxflow import MaxFlow
from hardflow.engines.linear.whole_program import WIDEST
from hardflow.suites.witnesses.maxflow import max_flow
from hardflow.suites.witnesses.programs import descend, vertex
from hardflow.targets.aemfp.formulation import formulate_within
from hardflow.targets.aemfp.levels import ArcBounds, bounds_at, crossing, flow_across, flow_at
from hardflow.targets.aemfp.model import AEMFP
from hardflow.targets.aemfp.progress import Progress
from hardflow.targets.aemfp.ranges import Ranges
from hardflow.targets.aemfp.relaxation import relaxation, whole_box
from hardflow.targets.flow_rows import at_most

_FEW = 24  # sets


def solutions(instance: AEMFP, limits: Limits) -> Iterator[Flow]:
    """A flow from an early method counts only if a bound shows it to be optimal."""
    network, ranges, known = instance.network, Ranges.of(instance), Progress(instance, limits)
    if instance.integral and ranges.groups and all(g.top <= WIDEST for g in ranges.groups):
        _by_cuts(ranges, known)
    elif ranges.groups:
        known.offer(_flow_at(ranges, [0] * len(ranges.groups), limits))
    if known.is_over:
        yield Flow(network, tuple(known.amounts))

    arcs = [(a.tail, a.head, c) for a, c in zip(network.arcs, ranges.capacities, strict=True)]
    plain = max_flow(arcs, network.source, network.sink, limits)
    if ranges.is_almost_equal(plain.amounts):
        yield Flow(network, plain.amounts)
    known.bound(plain.value)
    if known.is_over:
        yield Flow(network, tuple(known.amounts))

    cut = flow_across(ranges, plain.source_side)
    if instance.integral:
        stated = formulate_within(ranges)
        yield stated.decode(descend(stated.model, limits, known.upper, cut))
        return
    yield Flow.of(network)
    amounts = vertex(replace(relaxation(ranges, whole_box(ranges)), objective=cut), limits).values
    levels = [at_most(min(amounts[i] for i in group.arcs), group.top) for group in ranges.groups]
    yield Flow(network, _flow_at(ranges, levels, limits).amounts)


def _flow_at(ranges: Ranges, levels: Sequence[Number], limits: Limits) -> MaxFlow:
    network, (lows, highs) = ranges.instance.network, bounds_at(ranges, levels)
    arcs = [(arc.tail, arc.head, high) for arc, high in zip(network.arcs, highs, strict=True)]
    return max_flow(arcs, network.source, network.sink, limits, lows)


def _by_cuts(ranges: Ranges, known: Progress) -> None:
    """Try the levels that widen the cut at the sink most, and then the lowest flow's own cut."""
    network, bounds, limits = ranges.instance.network, ArcBounds(ranges), known.limits
    model = _possible_levels(bounds)

    def widen(ahead: list[int], back: list[int]) -> None:
        constant, terms = bounds.room(ahead, back)
        if constant is not INF and not known.is_over:
            levels = descend(replace(model, objective=Expression(terms)), limits)
            known.bound(Expression(terms, constant).at(levels))
            if any(levels) and flow_at(ranges, levels, limits):  # if there is a flow at all
                known.offer(_flow_at(ranges, levels, limits))

    if len(ranges.groups) <= _FEW:
        widen(network.entering[network.sink], network.leaving[network.sink])
    known.offer(lowest := _flow_at(ranges, [0] * len(ranges.groups), limits))
    widen(*crossing(ranges, lowest.source_side))


def _possible_levels(bounds: ArcBounds) -> LinearModel:
    network, tops = bounds.network, bounds.tops
    model = LinearModel([Variable("", 0, top, True) for top in tops])
    for node in network.nodes[2:]:
        sides = network.entering[node], network.leaving[node]
        for forced, free in (sides, sides[::-1]):
            constant, terms = bounds.room(free, forced)
            most = sum([-factor * tops[k] for k, factor in terms.items() if factor < 0])
            is_owned = not bounds.owner.keys().isdisjoint(forced)
            if is_owned and terms and constant is not INF and most >= constant:
                model.rows.append(Row({k: -f for k, f in terms.items()}, None, constant))
    return model
