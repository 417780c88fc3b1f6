"""Equal flow's witness."""

from collections.abc import Iterator

from hardflow.core.flow import Flow
from hardflow.core.limits import Limits
from hardflow.suites.witnesses.maxflow import max_flow
from hardflow.suites.witnesses.programs import descend
from hardflow.targets.equal_flow.formulation import Shares
from hardflow.targets.equal_flow.model import EqualFlow

_FEW = 24  # shares


def solutions(instance: EqualFlow, limits: Limits) -> Iterator[Flow]:
    network, shares = instance.network, Shares.of(instance.network)
    upper, side = None, frozenset(network.nodes) - {network.sink}
    if len(shares.variable) > _FEW:
        arcs = [(a.tail, a.head, c) for a, c in zip(network.arcs, shares.capacities, strict=True)]
        plain = max_flow(arcs, network.source, network.sink, limits)
        upper, side = plain.value, plain.source_side
    stated = shares.formulation
    yield stated.decode(descend(stated.model, limits, upper, shares.across(side)))
