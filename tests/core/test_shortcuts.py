"""The quick ways through names, builders and checkers refuse what the slow ways refuse."""

import json
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import networkx as nx
import pytest

from hardflow import INF, BadInput, Incremental, NetworkBuilder
from hardflow.core.jsontext import MAX_NESTING, load_all, loads
from hardflow.core.names import NAMES, as_name
from hardflow.core.numbers import MAX_DIGITS
from hardflow.core.structure import is_outerplanar


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("twin", [True, 1.0, Fraction(1), Decimal(1), 1 + 0j])
def test_equal_tuples_are_one_name_whichever_comes_first(twin, order):
    NAMES.clear()
    for part in (1, twin)[::order]:
        assert (as_name(("a", part)), as_name(("a", ("b", part)))) == ("a:1", "a:b\\:1")


@pytest.mark.parametrize("part", [[1], 1.5, None, b"1", float("inf"), float("nan"), 1 + 1j])
def test_a_remembered_name_does_not_admit_its_lookalikes(part):
    assert (as_name(("a", 1)), as_name(("a", ("b", 1)))) == ("a:1", "a:b\\:1")
    for name in (("a", part), ("a", ("b", part))):
        with pytest.raises(BadInput, match="expected a name"):
            as_name(name)


def test_a_large_network_does_not_stay_in_the_cache_of_names():
    net = NetworkBuilder()
    net.path(*(("node", i) for i in range(20_000)))
    assert len(net.build().nodes) == 20_000
    assert not NAMES


def test_shared_capacities_are_read_again_unless_they_cannot_change():
    net, changing, text = NetworkBuilder("s", "t"), [1, 1], ("1/2", "inf")
    for capacities in (changing, (1, 1), text, text, (Fraction(2), 2), ()):
        net.arc("s", "t", capacities=capacities)
    changing[1] = 5
    net.arc("s", "t", capacities=changing)
    half = (Fraction(1, 2), INF)
    read = [arc.capacities for arc in net.build().arcs]
    assert read == [(1, 1), (1, 1), half, half, (2, 2), (), (1, 5)]
    assert type(read[4][0]) is int
    with pytest.raises(BadInput, match=r"capacities\[0\]"):
        net.arc("s", "t", capacities=(True, 5))


def test_falling_capacities_are_found_after_a_run_of_valid_ones():
    net = NetworkBuilder("s", "t")
    for capacities in [(1, 2), (1, 2), (2, 1), (2, 1)]:
        net.arc("s", "t", capacities=capacities)
    with pytest.raises(BadInput, match=r"arc '2' .* decrease"):
        Incremental(net.build())


def test_outerplanar_means_planar_with_a_node_joined_to_all():
    rng = Random(0)
    graphs = [list(graph.edges) for graph in nx.graph_atlas_g()]
    graphs += [rng.choices(list(combinations(range(12), 2)), k=15) for _ in range(400)]
    seen = set()
    for edges in graphs:
        net = NetworkBuilder()
        for u, v in [*rng.sample(edges, len(edges)), (0, 0)]:
            net.arc(u, v)
        expected = nx.is_planar(nx.Graph([*edges, *(("apex", v) for e in edges for v in e)]))
        assert is_outerplanar(net.build()) == expected, edges
        seen.add(expected)
    assert seen == {True, False}


@pytest.mark.parametrize("lookalike", [True, 1.0, Decimal(1), [1], ("a", [1])])
def test_a_known_node_does_not_let_a_lookalike_pass_as_a_name(lookalike):
    net = NetworkBuilder()
    net.arc(1, 2)
    with pytest.raises(BadInput, match="expected a name"):
        net.arc(lookalike, 2)


def test_a_path_is_its_arcs_added_one_by_one():
    nodes, numbers = ["s", ("v", 1), 7, "t"], {"capacity": "3/2", "length": 4}
    at_once, one_by_one = NetworkBuilder("s", "t"), NetworkBuilder("s", "t")
    for net in (at_once, one_by_one):
        net.arc("s", "t")
    ids = [one_by_one.arc(tail, head, **numbers) for tail, head in pairwise(nodes)]
    assert at_once.path(*nodes, **numbers) == ids
    assert at_once.build() == one_by_one.build()


@pytest.mark.parametrize("decoy", ["", '"]",', '"]]}}",', '"\\"]",', '"",', '"\\\\",', '{"]":0},'])
@pytest.mark.parametrize("read", [loads, lambda text: next(load_all(text))[1]])
def test_brackets_in_strings_do_not_hide_deep_nesting(decoy, read):
    def nested(depth):
        return f"[{decoy}" * depth + "0" + "]" * depth

    assert read(nested(MAX_NESTING - 1)) == json.loads(nested(MAX_NESTING - 1))
    with pytest.raises(BadInput, match="nested too deeply"):
        read(nested(MAX_NESTING + 1))


def test_the_longest_integer_is_read_and_one_more_digit_is_not():
    assert loads(f"[{'7' * MAX_DIGITS}]") == [int("7" * MAX_DIGITS)]
    for sign, digits in (("", MAX_DIGITS + 1), ("-", MAX_DIGITS)):
        with pytest.raises(BadInput, match="at most 4000 digits"):
            loads(f"[{sign}{'7' * digits}]")
