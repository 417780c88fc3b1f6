"""A dear flow on a piece, by local search. It takes as long whatever the size of the numbers.

An order of the open nodes gives a vertex of the supplies: each in turn sends all that it can. The
cost is convex, so it does not fall if the nodes are put in the order of that vertex's own prices.
"""

from itertools import count
from random import Random

from hardflow.core.limits import Limits
from hardflow.targets.mmcf.piece import Search, solution_of

_MOVES = 3  # nodes that change places between two climbs


def climb(search: Search, limits: Limits, *, effort: int) -> None:
    """Offer the flows of `effort` orders. Each climb begins near the best order so far."""
    piece, rng = search.piece, Random(0)
    dear = sum([abs(link.length) for link in piece.links]) + 1
    arcs = [(a.tail, a.head, 0, a.ceiling, a.length) for a in piece.links]
    best = order = rng.sample(piece.free_nodes, len(piece.free_nodes))
    reached = record = None
    for _ in range(effort):
        ranks = dict(zip(order, count(0, dear)))
        amounts = solution_of(piece.with_feeds(1, ranks, limits)).amounts[: len(arcs)]
        search.offer(amounts)
        if search.settled:
            return
        cost = piece.cost(map(int, amounts))
        if record is None or cost >= record:
            best, record = order, cost
        if reached is None or cost > reached:
            supplies = dict(enumerate(piece.supplies(amounts)))
            prices = solution_of(piece.min_cost_flow(arcs, supplies, limits)).prices
            order, reached = sorted(order, key=prices.__getitem__), cost
        else:
            order, reached = list(best), None
            for _ in range(_MOVES):
                order.insert(rng.randrange(len(order)), order.pop(rng.randrange(len(order))))
