"""Theorem 1: the gadget's optimum is the independence number, and any solution can be rounded."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import Any

from hardflow import INF, MIS, MMCF, Counts, Flow, Shipment, at_least, load_reduction
from hardflow.algorithms.networks import with_capacities
from hardflow.algorithms.printed import Ways, make_assigning, make_bound_tight
from hardflow.claims import (
    Claim,
    Number,
    Variant,
    best,
    correct,
    equal,
    expect,
    for_all,
    given,
    optimum,
    refute,
    seeded_by,
    solved,
    worth,
)
from hardflow.papers.mmcf import cases
from hardflow.papers.mmcf.cases import GRIDS, NETWORKS, no_cheaper, pinned, with_penalty_arcs

GADGET = load_reduction("mis-to-mmcf")
GRAPHS = cases.GRAPHS.where(MIS.properties["no-isolated-vertices"], "without isolated vertices")
SMALL = GRAPHS.where(lambda mis: len(mis.nodes) <= 8, "up to 8 vertices")
WITH_EDGES = GRAPHS.where(lambda mis: bool(mis.edges), f"each with {len(GRIDS)} random solutions")


@lru_cache(maxsize=500)  # several claims ask
def solutions(mis: MIS) -> tuple[MMCF, list[Shipment]]:
    """The gadget, and solutions that are mostly fractional and not optimal, the simplest first.

    Each edge mostly goes to its end of higher rank, so that some vertices are nearly full.
    """
    rng, gadget, found = seeded_by(mis), GADGET(mis), []
    for grid in GRIDS:
        ways = Ways(mis, Flow.of(gadget.network))
        rank = {v: rng.random() for v in mis.nodes}
        for edge in rng.sample(mis.edges, len(mis.edges)):
            first = max(rng.randint(0, grid) for _ in range(3))
            second = max(rng.randint(0, grid - first) for _ in range(2))
            for end, units in zip(sorted(edge, key=rank.__getitem__), (second, first), strict=True):
                if amount := units if grid == 1 else units and Fraction(units, grid):
                    ways.add(end, "short", ("edge", *edge), short := min(amount, ways.room(end)))
                    ways.add(end, "long", ("edge", *edge), amount - short)
        found.append(ways.shipment())
    return gadget, found


def becomes_assigning(mis: MIS, procedure: Callable[..., Shipment] = make_assigning) -> None:
    gadget, starts = solutions(mis)
    for start in starts:
        early, late = (procedure(mis, start, shorten_last=last) for last in (False, True))
        for made in [early] if early.flow.amounts == late.flow.amounts else [early, late]:
            no_cheaper(gadget, start, made)
            ways = Ways(mis, made.flow)
            shared = [e for e in mis.edges if all(ways.share(end, ("edge", *e)) for end in e)]
            expect("edges that both ends serve", shared, [], on=gadget, solution=made)


def becomes_bound_tight(
    mis: MIS, procedure: Callable[..., Shipment] = make_bound_tight, **how: Any
) -> None:
    gadget, starts = solutions(mis)
    for start in starts:
        no_cheaper(gadget, start, made := procedure(mis, start, **how))
        for v, others in mis.neighbours.items():
            if (supply := made.supply[f"vertex:{v}"]) not in (0, len(others)):
                refute(
                    f"the supply of {v}", f"0 or {len(others)}", supply, on=gadget, solution=made
                )


def yields_an_independent_set(mis: MIS, more: Number = 0) -> None:
    gadget, starts = solutions(mis)
    for start in starts:
        size = worth(mis, GADGET.map_backward(mis, gadget, start))
        expect("the size", size, at_least(start.cost + more), on=gadget, solution=start)


def subsets(mis: MIS) -> Iterator[tuple[str, ...]]:
    for size in range(len(mis.nodes) + 1):
        yield from combinations(mis.nodes, size)


def independent(mis: MIS, chosen: tuple[str, ...]) -> bool:
    return not any(u in chosen and v in chosen for u, v in mis.edges)


def bound_tight(mis: MIS) -> Iterator[tuple[tuple[str, ...], MMCF, Number]]:
    """Each set of full vertices that has a solution, the gadget held to it, and the cost.

    If two vertices cannot both be full, whatever the others do, no set with both is tried.
    """
    gadget = GADGET(mis)

    def held(full: tuple[str, ...], among: Iterable[str]) -> MMCF:
        return pinned(gadget, {f"vertex:{v}": len(mis.neighbours[v]) * (v in full) for v in among})

    clashes = [{u, v} for u, v in mis.edges if best(held((u, v), (u, v))) is None]
    for full in (each for each in subsets(mis) if not any(c.issubset(each) for c in clashes)):
        if (cost := solved(fixed := held(full, mis.nodes)).value) is not None:
            yield full, fixed, cost


def full_vertices_are_independent(mis: MIS, by_degree: bool = False) -> None:
    for full, held, cost in bound_tight(mis):
        expect(f"{', '.join(full)} are independent", independent(mis, full), True, on=held)
        printed = sum(len(mis.neighbours[v]) if by_degree else 1 for v in full)
        expect("the cost", cost, printed, on=held)


def printed_solution_fits(mis: MIS, any_set: bool = False) -> None:
    gadget, parts = GADGET(mis), {}
    for x in mis.nodes:
        ways = Ways(mis, Flow.of(gadget.network))
        for sink in (sinks := ways.sinks[x]):
            ways.add(x, "short", sink, Fraction(len(sinks) - 1, len(sinks)))
            ways.add(x, "long", sink, Fraction(1, len(sinks)))
        parts[x] = ways.shipment().flow
    flows: dict[tuple[str, ...], Flow] = {(): Flow.of(gadget.network)}
    for chosen in (subset for subset in subsets(mis) if any_set or independent(mis, subset)):
        if chosen:
            flows[chosen] = flows[chosen[:-1]] + parts[chosen[-1]]
        made = Shipment(flows[chosen])
        expect("the cost", worth(gadget, made), len(chosen), on=gadget, solution=made)


def sizes_are_the_costs(mis: MIS, more: int = 0) -> Counts:
    largest = int(optimum(mis)) + more
    costs = sorted({cost for _, _, cost in bound_tight(mis)})
    expect("the costs", costs, list(range(largest + 1)))
    return Counts(yes=largest + 1, no=len(mis.nodes) - largest)


def used_only_when_needed(instance: MMCF, length: Number | None = None) -> Counts:
    costly = with_penalty_arcs(instance, length)
    given(chosen := best(costly))
    used = any(chosen.flow.amounts[len(instance.network.arcs) :])
    supply = {node: chosen.supply.get(node, 0) for node in instance.supply}
    if used and best(pinned(instance, supply)) is not None:
        found = "one is used, though the same supplies can be routed without"
        refute("use", "no costly arc", found, on=costly, solution=chosen)
    return Counts(yes=int(used), no=int(not used))


def optimum_is_unchanged(mis: MIS) -> None:
    given(chosen := best(costly := with_penalty_arcs(GADGET(mis))))
    ends = [end for a, _ in chosen.flow.used() if a.capacity is INF for end in (a.tail, a.head)]
    expect("the optimum", chosen.cost, optimum(mis), on=costly, solution=chosen, highlight=ends)


def _widened(gadget: MMCF) -> MMCF:
    room = (INF if arc.head.endswith(":short") else arc.capacity for arc in gadget.network.arcs)
    return replace(gadget, network=with_capacities(gadget.network, room))


ROUNDED = for_all(WITH_EDGES, becomes_bound_tight, random=20, max_size=8)
BILEVEL = correct(GADGET, over=GRAPHS, only=["answer", "optimum"], random=90, max_size=9)
LARGE = "A costly arc is longer by 1 than all the other arcs together."

CLAIMS = (
    Claim(
        "lemma-1",
        "The shifts turn any solution into one that costs no less, in which no edge is served by "
        "both of its ends.",
        ROUNDED.but(test=becomes_assigning),
        place="Lemma 1 and Algorithm 1",
        reading="x is the end nearer its upper bound. Algorithm 1 is run after each shift, and "
        "also, as the proof allows, only once at the end.",
        wrong=Variant("No shift is needed.", procedure=lambda _, start, **how: start),
    ),
    Claim(
        "lemma-2",
        "Any solution can be turned into a bound-tight one that costs no less.",
        ROUNDED,
        reading="By the steps that the proof describes in words: each sink of a nearly full "
        "vertex is filled up along the long path.",
        wrong=Variant("The shifts of Lemma 1 are enough.", procedure=make_assigning),
    ),
    Claim(
        "lemma-2-formula",
        "Adding 1 − b to the long path of each sink with demand b gives a bound-tight solution.",
        ROUNDED.but(top_up=lambda b: 1 - b),
        place="Proof of Lemma 2",
        reading="Demands are negative, as the paper defines them.",
        severity="slip",
        repair=Variant("Add 1 + b, which is 1 − |b|.", ROUNDED),
        consequence="A slip of sign: Lemma 2 and Theorem 1 stand.",
    ),
    Claim(
        "theorem-1",
        "Any solution of cost c yields an independent set of at least c vertices.",
        ROUNDED.but(test=yields_an_independent_set),
        reading="By Lemmas 1 to 3, with 1 + b in Lemma 2. With Corollary 1, this is what carries "
        "APX-hardness over.",
        wrong=Variant("It yields at least c + 1/2.", more=Fraction(1, 2)),
    ),
    Claim(
        "size",
        "The network for a graph (W, E) has 3|W| + |E| nodes and 2|W| + 4|E| arcs.",
        equal(
            GRAPHS,
            lambda mis: (len((gadget := GADGET(mis)).nodes), len(gadget.network.arcs)),
            lambda g: (3 * len(g.nodes) + len(g.edges), 2 * len(g.nodes) + 4 * len(g.edges)),
        ),
        place="Construction for Theorem 1",
        wrong=Variant(
            "It has 2|W| + 2|E| arcs.",
            right=lambda g: (3 * len(g.nodes) + len(g.edges), 2 * len(g.nodes) + 2 * len(g.edges)),
        ),
    ),
    Claim(
        "lemma-3",
        "In a bound-tight solution the full vertices are independent, and the cost is their "
        "number.",
        for_all(SMALL, full_vertices_are_independent, random=5, max_size=7),
        reading="Every set of vertices is tried as the full ones.",
        wrong=Variant("The cost is the sum of their degrees.", by_degree=True),
    ),
    Claim(
        "lemma-4",
        "For any independent set, the printed flow is a solution that costs the size of the set.",
        for_all(SMALL, printed_solution_fits, random=10, max_size=8),
        wrong=Variant("The same for any set of vertices.", any_set=True),
    ),
    Claim(
        "lemma-5",
        "A bound-tight solution costs k exactly when some independent set has k vertices.",
        for_all(SMALL, sizes_are_the_costs, split=True, random=5, max_size=7),
        reading="Each graph counts once for each k.",
        wrong=Variant("The same with k − 1 vertices.", more=1),
    ),
    Claim(
        "corollary-1",
        "The optimum equals the size of a largest independent set.",
        BILEVEL,
        reading="Under the bilevel model (1) to (8), where the leader may choose only supplies "
        "that can be routed.",
        wrong=Variant("The same without the capacity Δv − 1 on the short paths.", then=_widened),
    ),
    Claim(
        "theorem-2",
        "Independent set with bounded degree is APX-complete.",
        reason="It is cited from other papers, without a construction.",
    ),
    Claim(
        "penalty-arcs",
        "A costly arc from a source to a sink is used only for supplies that cannot be routed "
        "without it.",
        for_all(NETWORKS, used_only_when_needed, split=True, random=100),
        place="Introduction",
        reading=f"{LARGE} A yes is a network whose optimum uses one.",
        wrong=Variant("The same if the added arcs have length 0.", length=0),
    ),
    Claim(
        "corollary-1-penalty-arcs",
        "With the costly arcs added, the optimum is still the size of a largest independent set.",
        for_all(
            GRAPHS.where(lambda g: len(g.nodes) <= 5, "up to 5 vertices"),
            optimum_is_unchanged,
            random=0,
            max_size=5,
        ),
        place="Corollary 1, with the Introduction's assumption",
        reading="The introduction assumes an uncapacitated path from each source to each sink, "
        f"and adds costly arcs where there is none. The gadget has no such path. {LARGE}",
        severity="reading",
        repair=Variant(
            "Leave the costly arcs out of this network, so that supplies must be routable.",
            BILEVEL.but(random=30, max_size=8),
        ),
        consequence="Theorem 1 stands under the paper's own bilevel model; only the "
        "uncapacitated case, for Lemma 6, needs the assumption.",
    ),
)
