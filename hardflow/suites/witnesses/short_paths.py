"""The network in which the witnesses of the length-bounded problems are sought."""

from itertools import count
from typing import Any

from hardflow.core.limits import Limits
from hardflow.suites.witnesses.maxflow import max_flow
from hardflow.targets.length_bounded import LengthBounded
from hardflow.targets.short_paths import Link, ShortPaths


class UnlistedPaths(ShortPaths):
    """Links in the order of `useful_steps`. The arcs must be directed, with whole lengths."""

    listed = None
    max_flow = staticmethod(max_flow)

    def __init__(self, instance: LengthBounded[Any], limits: Limits) -> None:
        super().__init__(instance, limits)
        arcs, index = instance.network.arcs, dict(zip(instance.network.nodes, count()))
        links = [
            Link(index[tail], index[head], arcs[i].capacity, int(arcs[i].length), (i,))
            for i, tail, head in instance.useful_steps
        ]
        self._connect(links, len(index))
