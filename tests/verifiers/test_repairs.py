"""The changes that would mend a refuted reduction."""

from pathlib import Path

import pytest

import hardflow as hf
from tests.verifiers.subjects import SMALL, Weighted, rule, write_cover


@pytest.mark.parametrize(
    ("fault", "change"),
    [
        ({"feed": "2"}, "raise the capacity of the arcs s → set from 2 to 3"),
        ({"extra": "2"}, "lower the threshold by 2"),
        ({"extra": "len(x3c.sets)"}, "lower the threshold by the source's count of sets"),
    ],
)
def test_a_repair_is_found_and_worded(cli, fault, change):
    run = cli(*write_cover(**fault), "--repair", "--json", "--html", "page.html")
    assert run.code == 1
    assert [(r["change"], r["verdict"]) for r in run.json["repairs"]] == [(change, "confirmed")]
    assert change.replace("'", "&#39;") in Path("page.html").read_text()


def test_a_page_is_repaired_through_its_schema():
    def with_hub(g):
        """The hub must not count, or it must cost nothing to take."""
        edges = [(("v", u), ("v", v)) for u, v in g.edges]
        graph = hf.Graph([*(("v", v) for v in g.nodes), "hub"], edges)
        return Weighted(graph, [1] * len(g.nodes) + [2], threshold=g.threshold)

    def with_spokes(g):
        spokes = [(("v", v), "hub") for v in g.nodes]
        graph = hf.Graph(with_hub(g).graph.nodes, [*with_hub(g).graph.edges, *spokes])
        return Weighted(graph, [1] * len(graph.nodes), threshold=g.threshold + 1)

    def changes(construction):
        verdict = hf.verify(rule(construction, hf.MIS, Weighted), repair=True, **SMALL)
        return {repair.change for repair in verdict.repairs}

    assert changes(with_hub) >= {
        "raise the threshold by 2",
        "lower the weights of the last of the nodes from 2 to 0",
    }
    assert "leave out the edges {hub, v}" in changes(with_spokes)


def test_an_edit_does_not_repair_a_wrong_map():
    reduction = rule(lambda g: g, hf.MIS, hf.MIS)
    reduction.backward(lambda g, chosen: [])
    assert hf.verify(reduction, repair=True, **SMALL).repairs == ()
