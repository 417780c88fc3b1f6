"""Small problems and reductions that the tests of `verify` share."""

from pathlib import Path

import hardflow as hf

SMALL = {"max_size": 3, "random": 0, "hash_seeds": False}
YES, NO = hf.Partition((1, 1)), hf.Partition((1, 2))


def rule(construction, source=hf.Partition, target=hf.Partition, **declarations):
    return hf.reduction(source, target, name="rule", **declarations)(construction)


STARVED = """
from hardflow import *

@reduction(X3C, EqualFlow)
def cover(x3c):
    net = NetworkBuilder("s", "t")
    for i, triple in enumerate(x3c.sets):
        net.arc("s", ("set", i), FEED)
        for e in triple:
            net.arc(("set", i), ("element", e), 1)
    for e in ELEMENTS:
        net.arc(("element", e), "t", 1)
    return EqualFlow(net.build(), threshold=len(x3c.elements) + EXTRA)
"""


def write_cover(feed="3", elements="x3c.elements", extra="0"):
    text = STARVED.replace("FEED", feed).replace("ELEMENTS", elements).replace("EXTRA", extra)
    Path("cover.py").write_text(text)
    return "verify", "cover.py", "--max-size", 3, "--random", 5, "--jobs", 1


class Weighted(hf.Problem, name="weighted-independent-set"):
    graph: hf.Graph
    weights: hf.Numbers = hf.field(beside="nodes")

    def define(self, m):
        chosen = m.subset(self.graph.nodes)
        for u, v in self.graph.edges:
            m.require(~chosen[u] | ~chosen[v], "apart", u, v)
        m.maximize(
            m.sum(w * chosen[v] for v, w in zip(self.graph.nodes, self.weights, strict=True))
        )
        return chosen
