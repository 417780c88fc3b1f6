"""The maximum flow that witnesses are made of: Dinitz's method, which takes the last edge first."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Any

from hardflow.core.limits import Limits
from hardflow.core.numbers import Number, tidy
from hardflow.engines.flows.maxflow import MaxFlow


def max_flow(
    arcs: Sequence[tuple[Hashable, Hashable, Any]],
    source: Hashable,
    sink: Hashable,
    limits: Limits,
    lowers: Sequence[Number] = (),
) -> MaxFlow:
    """Arcs are (tail, head, capacity), all finite. The lower bounds must admit a flow."""
    residual, lowers = _Residual(limits), lowers or [0] * len(arcs)
    nodes = [source, sink, *[arc[0] for arc in arcs], *[arc[1] for arc in arcs]]
    surplus: dict[Hashable, Number] = dict.fromkeys(nodes, 0)
    for (tail, head, capacity), lower in zip(arcs, lowers, strict=True):
        residual.add(tail, head, capacity - lower)
        surplus[tail] -= lower
        surplus[head] += lower
    # While the lower bounds are being met, flow may pass freely between the terminals.
    own, endless, feed, drain = 2 * len(arcs), 1 + 4 * sum(arc[2] for arc in arcs), (0,), (1,)
    residual.add(sink, source, endless, endless)
    for node, amount in surplus.items():
        if amount > 0:
            residual.add(feed, node, amount)
        elif amount < 0:
            residual.add(node, drain, -amount)
    residual.saturate(feed, drain)
    residual.room[own:] = [0] * (len(residual.room) - own)

    side = residual.saturate(source, sink)
    amounts = [tidy(sent + low) for sent, low in zip(residual.room[1:own:2], lowers, strict=True)]
    signs = [(tail == source) - (head == source) for tail, head, _ in arcs]
    value = sum([sign * amount for sign, amount in zip(signs, amounts, strict=True)])
    return MaxFlow(tidy(value), tuple(amounts), frozenset(side))


class _Residual:
    """Edges come in pairs: `edge ^ 1` is the reverse of `edge`."""

    def __init__(self, limits: Limits) -> None:
        self.leaving: dict[Hashable, list[int]] = defaultdict(list)
        self.head: list[Hashable] = []
        self.room: list[Number] = []
        self.limits = limits

    def add(self, tail: Hashable, head: Hashable, room: Number, back: Number = 0) -> None:
        self.leaving[tail].append(len(self.head))
        self.leaving[head].append(len(self.head) + 1)
        self.head += (head, tail)
        self.room += (room, back)

    def saturate(self, source: Hashable, sink: Hashable) -> list[Hashable]:
        """Send all that fits. Returns the nodes still in reach."""
        while True:
            level = {source: 0}
            for node in (queue := [source]):
                for edge in self.leaving[node]:
                    if self.room[edge] and self.head[edge] not in level:
                        level[self.head[edge]] = level[node] + 1
                        queue.append(self.head[edge])
            if sink not in level:
                return queue
            ways = {
                node: [e for e in self.leaving[node] if level.get(self.head[e]) == level[node] - 1]
                for node in queue
            }
            while path := self._way_back(sink, source, ways):
                amount = min([self.room[edge ^ 1] for edge in path])
                for edge in path:
                    self.room[edge ^ 1] -= amount
                    self.room[edge] += amount

    def _way_back(self, sink: Hashable, source: Hashable, ways: dict[Any, list[int]]) -> list[int]:
        """Edges from the sink whose reverses have room. Dead ends are struck from `ways`."""
        self.limits.check()
        path: list[int] = []
        while (node := self.head[path[-1]] if path else sink) != source:
            if not (edges := ways[node]):
                if not path:
                    break
                ways[self.head[path.pop() ^ 1]].pop()
            elif self.room[edges[-1] ^ 1]:
                path.append(edges[-1])
            else:
                edges.pop()
        return path
