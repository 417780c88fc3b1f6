"""The network G_λ: guess each set's smallest flow λ, and its arcs carry from λ to Δ(λ)."""

from collections.abc import Callable, Sequence

from hardflow.core.limits import Limits
from hardflow.core.numbers import INF, Number
from hardflow.engines.flows.maxflow import MaxFlow, max_flow_between_bounds
from hardflow.targets.aemfp.algorithms.edmonds_karp import Bounded, Sign, V, smaller
from hardflow.targets.aemfp.model import AEMFP


def max_flow_at(
    aemfp: AEMFP, guesses: Sequence[Number], limits: Limits | None = None
) -> MaxFlow | None:
    """A maximum flow in G_λ, given one λ for each set. None if it has no feasible flow."""
    network = aemfp.network
    lower: list[Number] = [0] * len(network.arcs)
    upper = [arc.capacity for arc in network.arcs]
    for group, guess in zip(aemfp.homologous, guesses, strict=True):
        allowed = group.deviation(guess)
        for i in aemfp.positions(group):
            lower[i], upper[i] = max(lower[i], guess), min(upper[i], allowed)
    arcs = [(arc.tail, arc.head, lower[i], upper[i]) for i, arc in enumerate(network.arcs)]
    return max_flow_between_bounds(arcs, network.source, network.sink, limits)


def symbolic_arcs(
    aemfp: AEMFP,
    ranges: Sequence[tuple[V, V]],
    zero: V,
    constant: Callable[[Number], V],
    sign: Sign[V],
) -> list[Bounded[V]]:
    """The arcs of G_λ, given λ and Δ(λ) for each set. The sets must be disjoint."""
    range_of = {
        arc: ends
        for group, ends in zip(aemfp.homologous, ranges, strict=True)
        for arc in group.arcs
    }
    arcs: list[Bounded[V]] = []
    for arc in aemfp.network.arcs:
        lower, upper = zero, None if arc.capacity is INF else constant(arc.capacity)
        if arc.id in range_of:
            lower, allowed = range_of[arc.id]
            upper = smaller(upper, allowed, sign)
        arcs.append((arc.tail, arc.head, lower, upper))
    return arcs
