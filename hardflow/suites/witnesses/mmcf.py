"""The witness of maximum minimum cost flow, for a connected network that may stay idle."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice, permutations

from hardflow.core.limits import Limits
from hardflow.core.network import Arc, Network
from hardflow.core.numbers import INF
from hardflow.engines.flows.mincost import min_cost_flow
from hardflow.engines.flows.network_simplex import SpanningTree
from hardflow.engines.sat.cdcl import Cnf
from hardflow.suites.witnesses.programs import solution
from hardflow.targets.mmcf.bases import bases
from hardflow.targets.mmcf.clauses import search_clauses, supply_counts
from hardflow.targets.mmcf.model import MMCF, Shipment, find_prices
from hardflow.targets.mmcf.piece import Link, Piece, Search, solution_of
from hardflow.targets.mmcf.scaled import Scaled
from hardflow.targets.mmcf.sweep import sweep_bases

_FEW_ARCS, _MANY_ARCS = 100, 2000


class _StarTree(SpanningTree):
    def _hang_idle_nodes(self, surplus: list[int]) -> None:
        """Every node starts at the root."""


class _Piece(Piece):
    min_cost_flow = staticmethod(partial(min_cost_flow, start=_StarTree))


def solutions(instance: MMCF, limits: Limits) -> Iterator[Shipment]:
    scaled, arcs = Scaled(instance), instance.network.arcs
    piece = _Piece(scaled.piece.intervals, scaled.piece.links)
    if len(arcs) < _FEW_ARCS:
        start, dearest = Shipment(scaled.flow([0] * len(arcs))), [a.ceiling for a in piece.links]
    else:
        # As `with_feeds`, but the nodes come in the order of `supply`, which decides ties.
        index = {node: i for i, node in enumerate(instance.intervals)}
        lows = {index[node]: int(low) for node, (low, _) in instance.supply.items()}
        ways = [(a.tail, a.head, 0, a.ceiling, -a.length) for a in piece.links]
        ways += [(-1, v, 0, piece.intervals[v][1] - low, 0) for v, low in lows.items()]
        found = piece.min_cost_flow(ways, {**lows, -1: -sum(lows.values())}, limits)
        dearest = list(map(int, solution_of(found).amounts[: len(arcs)]))
        own = [(arc.tail, arc.head, 0, arc.capacity, arc.length) for arc in arcs]
        reply = solution_of(piece.min_cost_flow(own, Shipment(scaled.flow(dearest)).supply, limits))
        start = Shipment(scaled.flow(map(int, reply.amounts)), reply.prices)
    yield start
    search = Search(piece, scaled.amounts(start.flow), piece.cost(dearest))
    reached = search.lower
    for _ in _steps(search, limits):
        if search.lower > reached:
            reached, flow = search.lower, scaled.flow(search.amounts)
            yield Shipment(flow, find_prices(flow))


def _steps(search: Search, limits: Limits) -> Iterator[None]:
    """Pauses wherever the search may have found a dearer flow."""
    piece, links = search.piece, search.piece.links
    free, binding = len(piece.free_nodes), sum(link.capacity is not None for link in links)
    if free <= 3:
        for order in permutations(piece.free_nodes):
            search.offer(piece.in_turn(order, limits))
            yield
    if free > 6 and 2 * binding >= len(links) and piece.units <= 3 * len(links):
        cnf = Cnf(piece.units)
        for literals, bound in supply_counts(piece):
            cnf.at_most_plainly(literals, bound)
        search_clauses(search, limits, cnf)
        yield
    elif len(links) <= _MANY_ARCS:
        allowance = (5000 if binding else 1000) * 200 // (len(links) + 100)
        for basis in islice(bases(_around_hub(piece), search.amounts, limits), allowance):
            if basis.upper_bound() > search.lower:
                basis.offer_to(search)
                yield
        if not binding:
            sweep_bases(search, limits)
            yield
    arcs = [
        Arc(str(i), str(a.tail), str(a.head), a.capacity or INF, a.length)
        for i, a in enumerate(links)
    ]
    stated = MMCF(Network(tuple(arcs)), dict(enumerate(piece.intervals))).formulate()
    stated.model.require(stated.model.objective >= search.lower + 1)
    if (values := solution(stated.model, limits)) is not None:
        search.offer(stated.decode(values).flow.amounts)
        yield


def _around_hub(piece: Piece) -> Piece:
    """The busiest node first, then the others in breadth-first order. No node splits the rest."""
    [(hub, _)] = Counter([end for a in piece.links for end in (a.tail, a.head)]).most_common(1)
    around: list[list[int]] = [[] for _ in piece.intervals]
    for link in piece.links:
        around[link.tail].append(link.head)
        around[link.head].append(link.tail)
    place = {hub: 0, int(hub == 0): 1}
    for node in (queue := [int(hub == 0)]):
        for other in around[node]:
            if other not in place:
                place[other] = len(place)
                queue.append(other)
    intervals = [piece.intervals[node] for node in queue]
    (low, high), (least, most) = piece.intervals[hub], map(sum, zip(*intervals, strict=True))
    links = [
        Link(place[a.tail], place[a.head], a.capacity, a.length, a.ceiling) for a in piece.links
    ]
    return _Piece([(max(low, -most), min(high, -least)), *intervals], links)
