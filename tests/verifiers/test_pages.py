"""Reductions between pages, and what must not be blamed on the reduction."""

import shlex
import sys
from pathlib import Path

import pytest

import hardflow as hf
from tests.verifiers.subjects import YES, Weighted, rule


class Pick(hf.Problem, name="pick"):
    """The least of the sizes; infeasible if there are none."""

    sizes: hf.Numbers = hf.field(low=0)

    def define(self, m):
        if 13 in self.sizes:
            sys.exit("unlucky")
        chosen = m.sublist(self.sizes)
        m.require(m.count(chosen) == 1, "one")
        m.minimize(m.sum(size * chosen[i] for i, size in enumerate(self.sizes)))
        return chosen


def test_an_infeasible_source_is_a_no():
    same = rule(lambda p: p, Pick, Pick)
    verdict = hf.verify(same, instances=[Pick(()), Pick((2,))], hash_seeds=False)
    assert (verdict.verdict, verdict.checked.yes, verdict.checked.no) == ("confirmed", 1, 2)
    found = hf.verify(rule(lambda p: YES, Pick), instances=Pick(())).counterexample
    assert found.expected == "no (infeasible)"


def test_a_fault_in_define_is_not_the_maps():
    unlucky = rule(lambda p: Pick((13,), threshold=13), target=Pick, maps_only="it is large")
    unlucky.forward(lambda p, half: [0])
    with pytest.raises(hf.BadInput, match="definition of pick: SystemExit"):
        hf.verify(unlucky, instances=YES)


def test_a_construction_cannot_spoil_a_pages_graph():
    def erase(weighted):
        for others in weighted.graph.neighbours.values():
            others.clear()
        return weighted.with_threshold(weighted.threshold)

    given = Weighted(hf.Graph(["a", "b"], [("a", "b")]), [1, 1], threshold=1)
    hf.verify(rule(erase, Weighted, Weighted), instances=given, hash_seeds=False)
    assert given.graph.neighbours["a"] == ["b"]


def test_a_program_between_problems_of_ones_own(cli):
    Path("own.py").write_text(
        "from hardflow import *\n"
        "class Even(Problem, name='even'):\n"
        "    sizes: Numbers\n"
        "    def define(self, m):\n"
        "        m.require(sum(self.sizes) % 2 == 0, 'even')\n"
        "        return m.sublist(self.sizes)\n"
    )
    echo = shlex.join([sys.executable, "-S", "-u", "-c", "while 1: print(input())"])
    ends = ("--from", "own.py:Even", "--to", "own.py:Even", "--max-size", 2, "--random", 2)
    run = cli("verify", "--command", echo, *ends, "--jobs", 1)
    assert (run.code, run.err) == (0, "")
