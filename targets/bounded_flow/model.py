"""Maximum length-bounded flow (Altmanová, Kolman and Voborník, "On Polynomial-Time Combinatorial
Algorithms for Maximum L-Bounded Flow")."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from hardflow.core.errors import Rejected, quoted
from hardflow.core.fields import Document, as_flag, as_object, as_tuple
from hardflow.core.flow import Flow, check_range
from hardflow.core.names import Name, as_name
from hardflow.core.network import Network
from hardflow.core.numbers import Number, as_number, tidy, to_json
from hardflow.targets.length_bounded import LengthBounded


@dataclass(frozen=True)
class PathFlow:
    """An amount sent along arcs, given by id in order from the source."""

    arcs: tuple[str, ...]
    amount: Number

    @staticmethod
    def through(network: Network, nodes: Iterable[Name], amount: Number = 1) -> "PathFlow":
        """The path that visits these nodes."""
        return PathFlow(tuple([network.arcs[i].id for i in network.along(nodes)]), amount)


Paths: TypeAlias = Sequence[PathFlow]


@dataclass(frozen=True)
class BoundedFlow(LengthBounded[Paths]):
    """The largest flow on paths no longer than the bound."""

    integral: bool = False

    name = "bounded-flow"
    sense = "max"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._normalise("integral", as_flag)

    def check(self, solution: Paths) -> Number:
        arcs, position = self.network.arcs, self.network.position
        loads: list[Number] = [0] * len(arcs)
        value: Number = 0
        for i, path in enumerate(solution):
            try:
                self._check_path(path)
            except Rejected as error:
                raise Rejected(f"path {i}: {error}") from None
            value += (amount := path.amount)
            for name in path.arcs:
                loads[position[name]] += amount
        for arc, load in zip(arcs, loads, strict=True):
            if load and load > arc.capacity:
                check_range(arc, load, 0, arc.capacity)
        return tidy(value)

    def _check_path(self, path: PathFlow) -> None:
        if not isinstance(path, PathFlow):
            raise Rejected(f"expected a PathFlow, found {quoted(path)}")
        if not isinstance(path.amount, Number) or path.amount < 0:
            raise Rejected(f"its amount {quoted(path.amount)} is negative or not exact")
        if self.integral and path.amount.denominator != 1:
            raise Rejected(f"its amount {path.amount} is not an integer")
        node, arcs, position = self.network.source, self.network.arcs, self.network.position
        visited = {node}
        length: Number = 0
        for name in path.arcs:
            if name not in position:
                raise Rejected(f"there is no arc with id {quoted(name)}")
            arc = arcs[position[name]]
            if node == arc.tail:
                node = arc.head
            elif node == arc.head and not self.directed:
                node = arc.tail
            else:
                raise Rejected(f"{arc} does not leave {quoted(node)}")
            if node in visited:
                raise Rejected(f"it visits {quoted(node)} twice")
            visited.add(node)
            length += arc.length
        if node != self.network.sink:
            raise Rejected(f"it ends at {quoted(node)}, not at the sink")
        if length > self.bound:
            raise Rejected(f"its length {length} is more than the bound {self.bound}")

    def loads(self, solution: Paths) -> Flow:
        """What all the paths together put on each arc, in either direction."""
        loads: list[Number] = [0] * len(self.network.arcs)
        for path in solution:
            for i in map(self.network.find, path.arcs):
                loads[i] = tidy(loads[i] + path.amount) if loads[i] else tidy(path.amount)
        return Flow(self.network, tuple(loads))

    def solution_to_json(self, solution: Paths) -> Document:
        return {"paths": [{"arcs": list(p.arcs), "amount": to_json(p.amount)} for p in solution]}

    def solution_from_json(self, solution: Any) -> Paths:
        def read(given: object) -> PathFlow:
            path = as_object(given, ["arcs", "amount"])
            return PathFlow(as_tuple("arcs", path["arcs"], as_name), as_number(path["amount"]))

        return as_tuple("paths", as_object(solution, ["paths"])["paths"], read)
