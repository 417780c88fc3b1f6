"""An incremental flow as what each level adds to the one before.

Each increment is a flow of its own. Taking its cycles and its paths from sink to source away frees
capacity and lowers no value, so some optimum has increments made of paths from source to sink.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from typing import TypeAlias

from hardflow.core.flow import Flow
from hardflow.core.numbers import Capacity, Number, tidy
from hardflow.targets.flow_rows import whole
from hardflow.targets.incremental.model import Incremental, Levels

Increment: TypeAlias = dict[int, Number]
"""What a level adds, by position in `step_ends`. Steps with nothing may be left out."""


def step_ends(instance: Incremental) -> list[tuple[str, str]]:
    """The ways to cross an arc: each one forwards, then each one backwards if undirected."""
    ends = [(arc.tail, arc.head) for arc in instance.network.arcs]
    return ends if instance.direction == "directed" else ends + [(v, u) for u, v in ends]


def step_capacities(instance: Incremental) -> list[list[Capacity]]:
    """For each level, what a path from source to sink can use of each step."""
    (source, sink), arcs = instance.network.require_terminals(), instance.network.arcs
    useless = [i for i, a in enumerate(arcs) if not sink != a.tail != a.head != source]
    if instance.direction != "directed":
        back = enumerate(arcs, len(arcs))
        useless += [i for i, a in back if not sink != a.head != a.tail != source]
    is_rounded = instance.integral and not is_whole(instance)
    levels = [list(map(whole, c)) if is_rounded else c.copy() for c in instance._capacities]
    for capacities in levels:
        for step in useless:
            capacities[step] = 0
    return levels


def is_whole(instance: Incremental) -> bool:
    return Fraction not in map(type, chain.from_iterable(instance._distinct_capacities))


def accumulated(instance: Incremental, increments: Iterable[Increment]) -> Levels:
    network, arcs = instance.network, len(instance.network.arcs)
    amounts: list[Number] = [0] * (2 * arcs)
    forward, backward = [], []
    for increment in increments:
        for step, amount in increment.items():
            amounts[step] = tidy(amounts[step] + amount) if amounts[step] else amount
        forward.append(Flow(network, tuple(amounts[:arcs])))
        if instance.direction != "directed":
            backward.append(Flow(network, tuple(amounts[arcs:])))
    return Levels(forward, backward)
