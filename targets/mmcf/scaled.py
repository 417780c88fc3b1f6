"""An MMCF instance in whole numbers, with every amount counted from its arc's lower bound."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from hardflow.core.flow import Flow
from hardflow.core.numbers import INF, Number, divide, tidy
from hardflow.engines.flows.mincost import make_whole
from hardflow.targets.mmcf.model import MMCF
from hardflow.targets.mmcf.piece import Link, Piece


class Scaled:
    """Amounts are multiplied by `scale`, and lengths by `unit`. No range may be empty."""

    def __init__(self, instance: MMCF) -> None:
        self.network, arcs = instance.network, instance.network.arcs
        index = dict(zip(instance.intervals, count()))
        tails, heads = [index[arc.tail] for arc in arcs], [index[arc.head] for arc in arcs]
        gives: list[Any] = [high for _, high in instance.intervals.values()]
        takes: list[Any] = [-low for low, _ in instance.intervals.values()]
        rooms: list[Any] = [None if a.capacity is INF else a.capacity - a.lower for a in arcs]
        lengths: list[Any] = [arc.length for arc in arcs]
        self.forced = [(i, arc.lower) for i, arc in enumerate(arcs) if arc.lower]
        self.fixed_cost = sum([lower * lengths[i] for i, lower in self.forced])
        for i, lower in self.forced:
            for node, sent in ((tails[i], lower), (heads[i], -lower)):
                gives[node] -= sent
                takes[node] += sent
        self.scale, self.unit = make_whole(gives, takes, rooms), make_whole(lengths)

        intervals = [(-taken, given) for taken, given in zip(takes, gives, strict=True)]
        # A flow consists of paths, which carry the supplies, and cycles. Only negative cycles are
        # needed, and each of those holds an arc of finite capacity.
        joined = len(self.network.nodes)
        most = min([sum([n for n in side[:joined] if n > 0]) for side in (gives, takes)])
        if min(lengths, default=0) < 0:
            most += sum(filter(None, rooms))
        # Nor can an arc carry more than its tail can send, or its head can receive.
        tops = [most if room is None or room > most else room for room in rooms]
        for tail, head, top in zip(tails, heads, tops, strict=True):
            gives[head] += top
            takes[tail] += top
        links = []
        for tail, head, room, length, top in zip(tails, heads, rooms, lengths, tops, strict=True):
            if gives[tail] < top or takes[head] < top:
                top = max(0, min(gives[tail], takes[head]))
            links.append(Link(tail, head, room if top == room else None, length, top))
        self.piece = Piece(intervals, links)
        """It has a link for every arc, be it a loop or without room."""

    def value(self, cost: int) -> Number:
        """What a flow of this cost in the piece costs in the instance."""
        return tidy(self.fixed_cost + divide(cost, self.scale * self.unit))

    def cost(self, value: Number) -> Number:
        return (value - self.fixed_cost) * self.scale * self.unit

    def amounts(self, flow: Flow) -> list[int]:
        return [int((amount - arc.lower) * self.scale) for arc, amount in flow.items()]

    def flow(self, amounts: Iterable[int]) -> Flow:
        own: list[Number] = [*amounts]
        if self.scale > 1:
            own = [amount and divide(amount, self.scale) for amount in own]
        for i, lower in self.forced:
            own[i] = tidy(own[i] + lower)
        return Flow(self.network, tuple(own))
