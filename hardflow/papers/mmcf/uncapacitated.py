"""Lemmas 6 to 8: bound-close supplies, and the reduction from PARTITION."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

from hardflow import MMCF, Flow, NetworkBuilder, Partition, Shipment, at_most, load_reduction
from hardflow.algorithms.printed import even_supply, inside, make_complementary, shifts
from hardflow.claims import (
    Claim,
    Number,
    Variant,
    best,
    correct,
    equal,
    example,
    expect,
    for_all,
    given,
    limits,
    optimum,
    seeded_by,
    solved,
    worth,
)
from hardflow.papers.mmcf.cases import GRIDS, UNCAPACITATED, no_cheaper, pinned, with_penalty_arcs

GADGET = load_reduction("partition-to-ummcf")


def best_bound_close(instance: MMCF, loose: int = 1) -> Number | None:
    """The largest cost over all bound-close supplies, each solved by itself."""
    found: dict[tuple[Number, ...], None] = {}
    intervals = list(instance.supply.values())
    for ends in product(*intervals):
        for i, (low, high) in enumerate(intervals):
            if low <= (rest := ends[i] - sum(ends)) <= high and (loose or rest == ends[i]):
                found[(*ends[:i], rest, *ends[i + 1 :])] = None
    supplies = (dict(zip(instance.supply, amounts, strict=True)) for amounts in found)
    costs = (solved(pinned(instance, supply)).value for supply in supplies)
    return max((cost for cost in costs if cost is not None), default=None)


def some_optimum_is_bound_close(network: MMCF, loose: int = 1) -> None:
    given(solved(instance := with_penalty_arcs(network)).value is not None and instance.supply)
    found = best_bound_close(instance, loose)
    expect("the best bound-close cost", found, optimum(instance), on=instance)


def shifts_lose_nothing(network: MMCF, most: int | None = None) -> None:
    supply = even_supply(instance := with_penalty_arcs(network)) or {}
    given(supply and len(inside(instance, supply)) > 1)
    given(current := best(pinned(instance, supply)))
    for count, shifted in enumerate(shifts(instance, current, limits()), 1):
        no_cheaper(instance, current, current := shifted)
        expect("the number of shifts", count, at_most(most or len(instance.nodes) - 1))


def figure_4(capacity: int) -> list[MMCF]:
    net = NetworkBuilder()
    net.arc("u", "w", capacity=capacity, length=1)
    return [MMCF(net.build(), {"u": (0, 2), "w": (-2, 0)})]


def no_optimum_is_bound_close(instance: MMCF) -> None:
    expect("an optimum is bound-close", best_bound_close(instance) == optimum(instance), False)
    expect("what u sends", best(instance).supply["u"], 1)


def solutions(partition: Partition, gadget: MMCF) -> Iterator[Shipment]:
    """Each item sends to the hub or takes from it, and keeps some of the rest on its free arc."""
    rng = seeded_by(partition)
    for grid in GRIDS:
        wish = [size * rng.randint(-grid, grid) for size in partition.sizes]  # in 1/grid
        sent, taken = sum(w for w in wish if w > 0), -sum(w for w in wish if w < 0)
        amounts: dict[Any, Number] = {}
        for i, size in enumerate(partition.sizes):
            source, sink = ("item", i, "source"), ("item", i, "sink")
            by_hub = abs(wish[i]) * min(sent, taken)
            over = grid * (sent if wish[i] > 0 else taken) or 1
            amounts[(source, "hub") if wish[i] > 0 else ("hub", sink)] = Fraction(by_hub, over)
            kept = (size * over - by_hub) * rng.randint(0, grid)
            amounts[source, sink] = Fraction(kept, over * grid)
        yield Shipment(Flow.of(gadget.network, amounts))


def becomes_complementary(
    partition: Partition,
    optimal: bool = False,
    procedure: Callable[[Partition, Shipment], Shipment] = make_complementary,
    ends: tuple[str, ...] = ("source", "sink"),
) -> None:
    gadget, items = GADGET(partition), range(len(partition.sizes))
    for start in [best(gadget)] if optimal else solutions(partition, gadget):
        made = procedure(partition, start)
        expect("the cost", worth(gadget, made), start.cost, on=gadget, solution=made)
        both = [i for i in items if all(made.supply[f"item:{i}:{end}"] for end in ends)]
        expect("the items that do so", both, [], on=gadget, solution=made)


def _without_free_arcs(gadget: MMCF) -> MMCF:
    return replace(
        gadget, network=gadget.network.with_arcs(a for a in gadget.network.arcs if a.length)
    )


CLAIMS = (
    Claim(
        "lemma-6",
        "Without capacities, some optimum has all supplies but one at an end of their intervals.",
        for_all(UNCAPACITATED, some_optimum_is_bound_close, random=100),
        reading="Costly arcs give each source a path to each sink, as the introduction assumes. "
        "Every such supply is tried.",
        wrong=Variant("Some optimum has all of them there.", loose=0),
    ),
    Claim(
        "lemma-6-shifts",
        "Of the two shifts between nodes inside their intervals, one costs no less, and at most "
        "|V| − 1 shifts are needed.",
        for_all(UNCAPACITATED, shifts_lose_nothing),
        place="Proof of Lemma 6",
        reading="From the supply that lies equally far along every interval, which is seldom "
        "optimal.",
        wrong=Variant("One shift is enough.", most=1),
    ),
    Claim(
        "figure-4",
        "With capacities Lemma 6 fails: in the example, u sends 1 to w in the only optimum.",
        for_all(figure_4(capacity=1), no_optimum_is_bound_close),
        reading="The figure could not be read: one arc of capacity 1 and length 1, with intervals "
        "[0, 2] and [−2, 0]. No costly arc is added; with one, the optimum is bound-close.",
        reconstructed=True,
        wrong=Variant("The same with capacity 2.", over=figure_4(capacity=2)),
    ),
    Claim(
        "size-uncapacitated",
        "The network for the items Z has 2|Z| + 1 nodes and 3|Z| arcs.",
        equal(
            Partition,
            lambda items: (len((gadget := GADGET(items)).nodes), len(gadget.network.arcs)),
            lambda items: (2 * len(items.sizes) + 1, 3 * len(items.sizes)),
            max_size=7,
        ),
        place="Construction for Theorem 3",
        wrong=Variant("It has 2|Z| nodes.", right=lambda p: (2 * len(p.sizes), 3 * len(p.sizes))),
    ),
    Claim(
        "lemma-7",
        "Taking the flow off the free arcs keeps the cost, and leaves no item that both sends and "
        "takes.",
        for_all(Partition, becomes_complementary, random=50, max_size=5),
        reading="The formula's case for a node u0, which the network does not have, is left out. "
        f"Each instance is tried with {len(GRIDS)} random solutions.",
        wrong=Variant("No solution has such an item.", procedure=lambda _, start: start),
    ),
    Claim(
        "corollary-2",
        "In some optimum, no item both sends and takes.",
        for_all(Partition, becomes_complementary, optimal=True, random=20, max_size=6),
        wrong=Variant("In that optimum, no item takes.", ends=("sink",)),
    ),
    Claim(
        "lemma-8",
        "The optimum equals the total size exactly when there is a partition.",
        correct(GADGET, only=["answer", "optimum", "forward"], random=200, max_size=7),
        place="Lemma 8 and Theorem 3",
        reading="In the proof's flow, an item stands for its size.",
        wrong=Variant("The same without the free arcs.", then=_without_free_arcs),
    ),
    Claim(
        "figure-5",
        "The sizes 1, 1, 3, 4, 5, 6, 6, 8 give the optimum 34.",
        example(Partition((1, 1, 3, 4, 5, 6, 6, 8)), 34, of=lambda items: optimum(GADGET(items))),
        reading="The caption gives the sizes. They split evenly, so Lemma 8 gives their total.",
        wrong=Variant("They give 32.", value=32),
    ),
)
