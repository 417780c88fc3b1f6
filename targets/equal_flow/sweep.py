"""Every equal flow of a small acyclic network, which are quicker to list than to search.

Once the source has chosen what each node gets, the rest is forced. So the nodes are taken in order,
and a flow so far is one integer. It has two fields for each node: the room that is left there, and
what the source can still supply to it. Sending a unit is one subtraction, and a field that runs
out loses the guard bit above it.
"""

from typing import Any

from hardflow.core.flow import Flow
from hardflow.core.network import Network
from hardflow.core.numbers import INF
from hardflow.core.structure import in_order

_MOST_ARCS = 200
_MOST_STEPS = 1_000  # at one node


def best_flow(network: Network) -> Flow | None:
    """None if the network has a cycle, an infinite arc from the source, or too many flows."""
    arcs: Any = network.arcs  # only finite capacities meet arithmetic, which mypy cannot see
    (source, sink), leaving = network.require_terminals(), network.leaving
    if len(arcs) > _MOST_ARCS or leaving[sink] or len(order := in_order(network)) < len(leaving):
        return None
    supply = dict.fromkeys(order, 0)
    for i in leaving[source]:
        if arcs[i].capacity is INF:
            return None
        supply[arcs[i].head] += arcs[i].capacity // 1
    total = sum(supply.values())
    width = (total + len(arcs)).bit_length() + 1  # no subtraction then borrows past a guard
    guard, shift = 1 << (width - 1), 2 * width * len(order)
    mask, both = guard - 1, guard << width | guard

    # The sink's field is the highest, so the least integer is the greatest flow.
    entering = {sink: 1 << shift, source: 0}
    start, guards = total - supply[sink] << shift, guard << shift
    nodes, fed = [], set()
    for node in reversed(order):
        if node != source and node != sink:
            shift, share, onward = shift - 2 * width, total, 0
            for i in leaving[node]:
                arc = arcs[i]
                if arc.capacity < share:
                    share = arc.capacity // 1
                onward += entering[arc.head]
                fed.add(arc.head)
            ways = len(leaving[node])
            room = min(total, share * ways)
            if ways == 1:  # what enters it goes straight on
                entering[node], onward = (1 << shift) + onward, 0
            else:
                entering[node] = 1 << shift
            start |= (supply[node] << width | room) << shift
            guards |= both << shift
            if room:
                nodes.append((node, shift, room, ways, onward))
    if source in fed:
        return None

    flows = [start | guards]
    for node, shift, room, ways, onward in reversed(nodes):
        supplied = entering[node] + (1 << shift + width)
        if ways > 1 and node in fed:  # the source makes up whole shares, and they move on
            splits = (divmod((flow >> shift & mask) - room, ways) for flow in flows)
            moves = [lacking * supplied - owed * onward for owed, lacking in splits]
            flows = [f for f in map(int.__sub__, flows, moves) if f & guards == guards]
        if most := min(supply[node], room) // ways:
            if len(flows) * most > _MOST_STEPS:
                return None
            step, more = ways * supplied + onward, flows
            for _ in range(most):
                flows += (more := [f for flow in more if (f := flow - step) & guards == guards])

    best, amounts = min(flows), [0] * len(arcs)
    owed = {sink: supply[sink]}
    for node, shift, room, ways, _ in nodes:
        if sent := room - (best >> shift & mask):
            owed[node] = supply[node] - (best >> shift + width & mask)
            for i in leaving[node]:
                amounts[i] = sent // ways
    for i in leaving[source]:
        if due := owed.get(arcs[i].head):
            amounts[i] = min(due, arcs[i].capacity // 1)
            owed[arcs[i].head] -= amounts[i]
    return Flow(network, tuple(amounts))
