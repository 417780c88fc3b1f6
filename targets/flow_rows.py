"""What the linear models of flow problems share: conservation, and capacities that can be used."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from math import floor
from typing import Any, TypeVar

from hardflow.core.linear import Expression, LinearModel, Row
from hardflow.core.network import Network
from hardflow.core.numbers import INF, Capacity, Number

N = TypeVar("N")


def whole(capacity: Capacity) -> Capacity:
    """What an integral flow can use of a capacity."""
    return capacity if type(capacity) is int or capacity is INF else floor(capacity)


def at_most(amount: Number, capacity: Capacity) -> Number:
    return amount if capacity is INF or amount <= capacity else capacity


def total_capacity(capacities: Iterable[Capacity]) -> Capacity:
    total: Number = 0
    for capacity in capacities:
        if capacity is INF:
            return INF
        total += capacity
    return total


def net_outflows(carried: Iterable[tuple[N, N, int]]) -> dict[N, dict[int, Number]]:
    """The terms of each node's net outflow, given the tail, head and variable of each arc."""
    outflows: dict[N, dict[int, Number]] = defaultdict(dict)
    for tail, head, variable in carried:
        out, into = outflows[tail], outflows[head]
        if coefficient := out.pop(variable, 0) + 1:
            out[variable] = coefficient
        if coefficient := into.pop(variable, 0) - 1:
            into[variable] = coefficient
    return outflows


def require_conservation(
    model: LinearModel, network: Network, carried: Iterable[tuple[str, str, int]]
) -> Expression:
    """Add a row for each inner node, and return the flow's value."""
    outflows, terminals = net_outflows(carried), network.require_terminals()
    for node, terms in outflows.items():
        if terms and node not in terminals:
            model.rows.append(Row(terms, 0, 0))
    return Expression(outflows[network.source])


def usable_capacities(network: Network, capacities: Sequence[Capacity]) -> list[Capacity]:
    """Lower each capacity to what its tail can receive and its head can pass on."""
    usable, terminals = list(capacities), network.require_terminals()
    entering, leaving, room = network.entering, network.leaving, usable.__getitem__
    add_up: Callable[[Iterable[Any]], Capacity] = total_capacity if INF in usable else sum
    pending = dict.fromkeys(network.nodes)
    while pending:
        node, _ = pending.popitem()
        if node in terminals:
            continue
        into, out = entering[node], leaving[node]
        received, sent = add_up(map(room, into)), add_up(map(room, out))
        through, wider = (received, out) if received < sent else (sent, into)
        if through is INF:
            continue
        for i in wider:
            if through < usable[i]:
                if 2 * through <= usable[i]:  # passing on small gains could take very long
                    arc = network.arcs[i]
                    pending[arc.head if arc.tail == node else arc.tail] = None
                usable[i] = through
    return usable
