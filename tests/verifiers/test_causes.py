"""What a refutation says beside its first failure."""

import signal

import pytest

import hardflow as hf
from hardflow.core.limits import interrupted, interruptible
from tests.verifiers.subjects import SMALL, YES, rule


def test_each_cause_is_reported_once_with_its_own_smallest_instance():
    def two_faults(p):
        if len(p.sizes) == 3:
            raise ValueError(p.total)
        return YES if p.total % 2 else p

    verdict = hf.verify(rule(two_faults), **SMALL)
    found = [(failure.obligation, failure.source.sizes) for failure in verdict.failures]
    assert found == [("answer", (1,)), ("construction", (1, 1, 1))]
    assert verdict.counterexample == verdict.failures[0] and verdict.holds_if is None
    assert hf.verify(rule(two_faults), **SMALL, jobs=2).to_document() == verdict.to_document()
    first = hf.verify(rule(two_faults), **SMALL, first_failure=True).to_document()
    assert first["checked"] == verdict.checked.to_document() and "failures" not in first


def test_ctrl_c_or_trouble_after_the_first_failure_leaves_the_refutation():
    def interrupting(p):
        if len(p.sizes) == 3 and not interrupted():
            signal.raise_signal(signal.SIGINT)
        return YES

    with interruptible():
        verdict = hf.verify(rule(interrupting), **SMALL)
    assert (verdict.verdict, verdict.unfinished) == ("refuted", "interrupted")
    forgetful = rule(lambda p: hf.MIS((), (), threshold=None if p.sizes[2:] else 0), target=hf.MIS)
    verdict = hf.verify(forgetful, **SMALL)
    assert verdict.verdict == "refuted" and "no threshold" in verdict.unfinished


def test_it_says_when_only_degenerate_instances_fail():
    never = hf.ThreeSAT(1, ((1,), (-1,)))
    verdict = hf.verify(
        rule(lambda f: f if f.clauses else never, hf.ThreeSAT, hf.ThreeSAT), max_size=1, random=3
    )
    assert [failure.degenerate for failure in verdict.failures] == [True]
    assert verdict.only_degenerate and verdict.holds_if == ("non-empty",)


def test_a_fault_that_needs_a_loose_threshold_is_not_hidden_by_the_empty_graph():
    def picky(g):
        """As a gadget with a selector for each vertex of the cover, which needs an edge."""
        used = sum(map(bool, g.neighbours.values()))
        return g if 0 < used >= len(g.nodes) - g.threshold else g.with_threshold(99)

    empty, real = hf.verify(rule(picky, hf.MIS, hf.MIS), **SMALL).failures
    assert empty.degenerate and not empty.source.nodes
    assert (len(real.source.nodes), len(real.source.edges), real.source.threshold) == (3, 1, 0)


def test_two_faults_need_two_assumptions_and_are_both_shown():
    def wrong(p):
        return YES if p.total % 2 or 2 * max(p.sizes) > p.total else p

    verdict = hf.verify(rule(wrong), **SMALL)
    assert verdict.holds_if == ("even-total", "no-item-over-half")
    kinds = {
        (f.source.total % 2, 2 * max(f.source.sizes) > f.source.total) for f in verdict.failures
    }
    assert {(0, True), (1, False)} <= kinds


def test_an_assumption_that_misses_one_rare_failure_by_luck_is_not_offered():
    rare = rule(lambda p: YES if p.sizes == (1, 1, 7) else p)
    assert hf.verify(rare, assume=["distinct-sizes"], **SMALL).verdict == "confirmed"
    assert hf.verify(rare, **SMALL).holds_if is None


@pytest.mark.corpus
@pytest.mark.sweep
def test_the_reported_reductions(corpus, cli):
    def verify(spec, *more):
        return cli("verify", corpus / "inputs" / spec, "--json", "--jobs", 1, *more)

    slipped = verify("dominating.py:right")
    assert slipped.code == 2 and "model of my-slipped-dominating-set shuts out" in slipped.err
    assert verify("dominating.py:textbook").json["holds_if"] == ["no-isolated-vertices"]
    assert any(f["source"]["edges"] for f in verify("selectors_gadget.py").json["failures"])
    assert (
        "from 2 to 3" in verify("near_misses.py:starved", "--repair").json["repairs"][0]["change"]
    )
    unordered = verify("near_misses.py:unordered")
    assert unordered.code == 0 and "hash seed" in unordered.err
