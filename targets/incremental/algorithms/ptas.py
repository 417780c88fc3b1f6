"""The approximation scheme for the directed fractional ratio (Hartline and Sharp, Section 4.1).

Each arc has a length for each level. A phase routes, level by level, what the demand adds to the
level before, along shortest paths; a length grows with the flow that counts against it.

The solver differs from the printed procedure, whose scaled flow can exceed a capacity:

- It divides the flow by its largest ratio to a capacity, not by a logarithm.
- It scales the demands so that 1 to k phases would fit, as the analysis of Garg and Könemann needs.
- It stops once the lengths prove the guarantee, (1 − ε)³, and returns their bound as `upper`.
- Its lengths are long integers, rounded down, so nothing underflows.
"""

import heapq
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, chain, pairwise
from math import ceil
from operator import add, floordiv, truediv

from hardflow.core.errors import BadInput, LimitReached, quoted
from hardflow.core.flow import Flow
from hardflow.core.limits import Limits
from hardflow.core.network import Network
from hardflow.core.numbers import Number, common_denominator, divide
from hardflow.core.result import Result
from hardflow.engines.rationals import fast_rational
from hardflow.targets.incremental.algorithms.levels import (
    Table,
    congestion,
    finite_capacities,
    is_unbounded,
    largest_flow,
    nothing,
    require_scope,
)
from hardflow.targets.incremental.model import Incremental, Levels

_PRECISION = 2**48


class Routing:
    """The flows so far, which ignore the capacities, and the lengths y. Each starts at `start`/c.

    With `divide` as the `quotient` every length is exact; with `floordiv` it is an integer.
    """

    def __init__(
        self,
        network: Network,
        capacities: Table,
        epsilon: Number,
        start: Number,
        quotient: Callable[[Number, Number], Number] = divide,
    ) -> None:
        self.network, self.epsilon, self.quotient = network, epsilon, quotient
        self.capacities = capacities
        self.lengths = [[c and quotient(start, c) for c in level] for level in self.capacities]
        self.amounts: list[list[Number]] = [[0] * len(level) for level in self.capacities]
        self.volume = sum(
            c * y
            for level in zip(self.capacities, self.lengths, strict=True)
            for c, y in zip(*level, strict=True)
        )

    def flows(self) -> list[Flow]:
        return [Flow(self.network, tuple(amounts)) for amounts in self.amounts]

    def phase(self, demands: Sequence[Number], limits: Limits) -> Iterator[None]:
        """Route the demands once more, pausing after each step."""
        for level, wanted in _increments(demands):
            while wanted:
                limits.check()
                _, path = self._shortest(level)
                amount = min(wanted, *(self.capacities[level][arc] for arc in path))
                self._send(level, path, amount)
                wanted -= amount
                yield

    def bound(self, demands: Sequence[Number]) -> Number:
        """No larger multiple of the demands can be met, by linear programming duality."""
        cost = sum(wanted * self._shortest(level)[0] for level, wanted in _increments(demands))
        return divide(self.volume, cost)

    def _send(self, first: int, path: list[int], amount: Number) -> None:
        above, below = (self.epsilon * amount).as_integer_ratio()
        for level in range(first, len(self.capacities)):
            for arc in path:
                capacity, length = self.capacities[level][arc], self.lengths[level][arc]
                growth = self.quotient(length * above, capacity * below)
                self.amounts[level][arc] += amount
                self.lengths[level][arc] += growth
                self.volume += capacity * growth

    def _shortest(self, level: int) -> tuple[Number, list[int]]:
        """Dijkstra's algorithm; an arc costs the sum of its lengths from this level on."""
        network, capacities = self.network, self.capacities[level]
        costs = self.lengths[level]
        for later in self.lengths[level + 1 :]:
            costs = list(map(add, costs, later))
        entered_by: dict[str, int] = {}
        pending: list[tuple[Number, int, str]] = [(0, -1, network.source)]
        while network.sink not in entered_by:
            cost, last, node = heapq.heappop(pending)
            if node not in entered_by:
                entered_by[node] = last
                for arc in network.leaving[node]:
                    if capacities[arc] and (head := network.arcs[arc].head) not in entered_by:
                        heapq.heappush(pending, (cost + costs[arc], arc, head))
        path = []
        while node != network.source:
            path.append(entered_by[node])
            node = network.arcs[path[-1]].tail
        return cost, path


def _increments(demands: Sequence[Number]) -> list[tuple[int, Number]]:
    """Each level that asks for more than all before it, and how much more."""
    steps = enumerate(pairwise([0, *accumulate(demands, max)]))
    return [(level, after - before) for level, (before, after) in steps if after > before]


def route_as_printed(
    instance: Incremental, epsilon: Number, start: Number, demands: Sequence[Number], limits: Limits
) -> Levels:
    """The printed loop, exactly, and its flow before scaling. Some demand must be positive."""
    capacities = finite_capacities(instance)
    unit = common_denominator(chain(demands, *capacities))
    whole_demands, *whole = ([int(x * unit) for x in row] for row in (demands, *capacities))
    routing = Routing(instance.network, whole, epsilon, fast_rational(start), truediv)
    while True:
        for _ in routing.phase(whole_demands, limits):
            if routing.volume >= 1:
                return Levels(flow.scaled(divide(1, unit)) for flow in routing.flows())


def solve(
    instance: Incremental, limits: Limits, *, epsilon: Number = Fraction(1, 10)
) -> Result[Levels]:
    require_scope("ptas", instance)
    if not 0 < epsilon < 1:
        raise BadInput(f"epsilon: expected a number between 0 and 1, found {quoted(epsilon)}")
    if is_unbounded(instance):
        return Result.unbounded()
    capacities, demands = finite_capacities(instance), instance.level_demands
    upper = instance.score(largest_flow(instance, level, limits)[0].value for level in capacities)
    if not (upper and any(demands)):
        return replace(Result.feasible(upper, nothing(instance)), upper=upper)

    per_phase = [divide(demand * upper, instance.levels) for demand in demands]
    unit = common_denominator(chain(per_phase, *capacities))  # integers are much faster
    whole_demands, *whole = ([int(x * unit) for x in row] for row in (per_phase, *capacities))
    start = ceil(divide(_PRECISION * max(whole[-1]), epsilon))
    routing = Routing(instance.network, whole, epsilon, start, floordiv)
    phase_ratio = divide(upper, instance.levels)
    value: Number = 0
    levels, phases = nothing(instance), 0
    while value < (1 - epsilon) ** 3 * upper:
        try:
            for _ in range(1 + phases // 16):  # scaling the flow costs more than a phase
                phases += 1
                deque(routing.phase(whole_demands, limits), maxlen=0)
                upper = min(upper, phase_ratio * routing.bound(whole_demands))
        except LimitReached:
            return Result.stopped(value, upper, levels)
        flows = routing.flows()
        factor = divide(1, congestion(flows, capacities))
        levels = Levels(flow.scaled(factor) for flow in flows)
        value = instance.score(levels.values)
    return replace(Result.feasible(value, levels), upper=upper)
