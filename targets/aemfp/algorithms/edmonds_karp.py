"""Algorithm 1: Edmonds–Karp on values that it can only add, subtract and ask the sign of.

So the bounds may be functions of an unknown λ, if something can tell their signs.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, Protocol, Self, TypeAlias, TypeVar

from hardflow.core.limits import Limits
from hardflow.core.numbers import Number
from hardflow.engines.flows.maxflow import InfiniteFlow


class Symbolic(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...


V = TypeVar("V", bound=Symbolic)
Sign: TypeAlias = Callable[[V], int]
Bounded: TypeAlias = tuple[Hashable, Hashable, V, V | None]
"""An arc's tail, head, lower bound and upper bound. None is infinity."""

_FEED, _DRAIN = object(), object()


def sign_of(number: Number) -> int:
    numerator = number.numerator  # which compares much faster than a fraction
    return (numerator > 0) - (numerator < 0)


def smaller(a: V | None, b: V, sign: Sign[V]) -> V:
    return b if a is None or sign(b - a) < 0 else a


@dataclass(frozen=True)
class Outcome(Generic[V]):
    shortfall: V
    """How much of the lower bounds cannot be routed. It is convex in λ."""
    value: V | None
    """The maximum flow, which is concave in λ. None if there is a shortfall."""


def edmonds_karp(
    arcs: Iterable[Bounded[V]],
    terminals: tuple[Hashable, Hashable],
    zero: V,
    sign: Sign[V],
    limits: Limits,
) -> Outcome[V]:
    """First meet the lower bounds, then send all that fits. Raises `InfiniteFlow`."""
    source, sink = terminals
    residual = _Residual(zero, sign, limits)
    surplus: dict[Hashable, V] = {}
    for tail, head, lower, upper in arcs:
        surplus.setdefault(tail, zero)
        surplus.setdefault(head, zero)
        if lower is not zero:
            surplus[tail] -= lower
            surplus[head] += lower
        residual.add(tail, head, upper if upper is None or lower is zero else upper - lower)

    # While the lower bounds are routed, flow may pass freely between the terminals.
    back, forth = residual.add(sink, source, None), residual.add(source, sink, None)
    wanted = zero
    for node, amount in surplus.items():
        if (side := sign(amount)) > 0:
            residual.add(_FEED, node, amount)
            wanted += amount
        elif side < 0:
            residual.add(node, _DRAIN, zero - amount)
    shortfall = wanted - residual.saturate(_FEED, _DRAIN)
    if sign(shortfall) > 0:
        return Outcome(shortfall, None)

    start = residual.remove(back) - residual.remove(forth)
    return Outcome(zero, start + residual.saturate(source, sink))


class _Residual(Generic[V]):
    """Edges come in pairs: `edge ^ 1` is the reverse of `edge`."""

    def __init__(self, zero: V, sign: Sign[V], limits: Limits) -> None:
        self.zero, self.sign, self.limits = zero, sign, limits
        self.leaving: dict[Hashable, list[int]] = {}
        self.head: list[Hashable] = []
        self.room: list[V | None] = []
        self.open: list[bool] = []  # kept beside `room`, because a sign may be costly to find

    def add(self, tail: Hashable, head: Hashable, room: V | None) -> int:
        edge = len(self.head)
        self.leaving.setdefault(tail, []).append(edge)
        self.leaving.setdefault(head, []).append(edge ^ 1)
        self.head += (head, tail)
        self.room += (room, self.zero)
        self.open += (room is None or self.sign(room) > 0, False)
        return edge

    def remove(self, edge: int) -> V:
        """Take an edge out, and return what it carried."""
        self.open[edge] = self.open[edge ^ 1] = False
        carried = self.room[edge ^ 1]
        assert carried is not None
        return carried

    def saturate(self, source: Hashable, sink: Hashable) -> V:
        sent = self.zero
        while path := self._shortest_path(source, sink):
            self.limits.check()
            amount: V | None = None
            for edge in path:
                if (room := self.room[edge]) is not None:
                    amount = smaller(amount, room, self.sign)
            if amount is None:
                raise InfiniteFlow("the maximum flow is infinite")
            for edge in path:
                self._send(edge, amount)
            sent += amount
        return sent

    def _send(self, edge: int, amount: V) -> None:
        if (room := self.room[edge]) is not None:
            self.room[edge] = rest = self.zero if room is amount else room - amount
            self.open[edge] = self.sign(rest) > 0
        if (room := self.room[edge ^ 1]) is not None:
            self.room[edge ^ 1] = amount if room is self.zero else room + amount
        self.open[edge ^ 1] = True

    def _shortest_path(self, source: Hashable, sink: Hashable) -> list[int]:
        arrival, queue = {source: -1}, [source]
        for node in queue:
            if sink in arrival:
                break
            for edge in self.leaving.get(node, ()):
                if self.open[edge] and self.head[edge] not in arrival:
                    arrival[self.head[edge]] = edge
                    queue.append(self.head[edge])
        path, node = [], sink
        while arrival.get(node, -1) >= 0:
            path.append(arrival[node])
            node = self.head[arrival[node] ^ 1]
        return path
