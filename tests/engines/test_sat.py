import time
from itertools import combinations, product
from random import Random

import pytest

from hardflow.core.errors import LimitReached
from hardflow.core.limits import Limits
from hardflow.engines.sat import cdcl
from hardflow.engines.sat.cdcl import Cnf, Session, satisfy


def pigeons(holes):
    cnf = Cnf()
    sits = [cnf.variables(holes) for _ in range(holes + 1)]
    for pigeon in sits:
        cnf.add(pigeon)
    for one, other in combinations(sits, 2):
        for a, b in zip(one, other, strict=True):
            cnf.add([-a, -b])
    return cnf


def holds(clauses, true):
    return all(any((abs(x) in true) == (x > 0) for x in clause) for clause in clauses)


@pytest.fixture(autouse=True, params=["MiniCard first", "CaDiCaL alone"])
def route(request, monkeypatch):
    if request.param == "CaDiCaL alone":
        monkeypatch.setattr(cdcl, "_EASY_CLAUSES", -1)


def test_a_session_goes_on_where_a_short_search_does_not_tell():
    cnf = pigeons(7)
    switch = cnf.variable()
    cnf.clauses[0] = [*cnf.clauses[0], switch]
    with Session(cnf) as session:
        assert holds(cnf.clauses, session.solve([switch]))
        assert session.solve([-switch]) is None
        assert not session._is_easy
        assert session.core() == [-switch]
        assert holds(cnf.clauses, session.solve())


def test_satisfy_agrees_with_brute_force():
    rng = Random(4)
    everything = [{v for v in (1, 2, 3, 4) if bits >> v & 1} for bits in range(0, 32, 2)]
    for _ in range(200):
        clauses = [
            [rng.choice([-1, 1]) * rng.randint(1, 4) for _ in range(rng.randint(1, 3))]
            for _ in range(rng.randint(0, 12))
        ]
        true = satisfy(clauses)
        if true is None:
            assert not any(holds(clauses, other) for other in everything)
        else:
            assert holds(clauses, true)
    assert satisfy([[]]) is None


@pytest.mark.parametrize("size", [0, 1, 2, 5, 14, 24])
def test_cardinality_constraints_count(size):
    rng = Random(size)
    for bound, kind in product(range(-1, size + 2), ["at_most", "at_least", "exactly"]):
        cnf = Cnf(20)
        literals = [rng.choice([-1, 1]) * rng.randint(1, 20) for _ in range(size)]
        getattr(cnf, kind)(literals, bound)
        with Session(cnf) as session:
            for _ in range(10):
                given = [rng.choice([-v, v]) for v in range(1, 21)]
                count = sum(literal in given for literal in literals)
                meets = {"at_most": count <= bound, "at_least": count >= bound}
                assert (session.solve(given) is not None) == meets.get(kind, count == bound)


def test_a_session_sees_later_clauses_and_names_a_core():
    with Session([[1, 2]]) as session:
        assert session.solve([-1]) == {2}
        session.add([-2, 3])
        assert session.solve([-1, 4, -3]) is None
        assert set(session.core()) == {-1, -3}


def test_a_time_limit_stops_a_hard_formula():
    start = time.process_time()
    with pytest.raises(LimitReached):
        satisfy(pigeons(13), Limits(0.1))
    assert time.process_time() - start < 2


@pytest.mark.parametrize("easy", [True, False])
def test_counts_and_their_cores_agree_with_enumeration(easy, monkeypatch):
    if not easy:
        monkeypatch.setattr(cdcl, "_EASY_CLAUSES", 12)
    for rng in map(Random, range(150)):
        cnf = cdcl.Cnf(size := rng.randint(3, 10))
        models = list(map(set, product(*((v, -v) for v in range(1, size + 1)))))

        def literals(rng=rng, size=size):
            chosen = rng.sample(range(1, size + 1), rng.randint(1, size))
            return [rng.choice((v, -v)) for v in chosen]

        with cdcl.Session(cnf) as session:
            for _ in range(6):
                counted, assumed = literals(), literals()
                session.at_most(counted, most := rng.randint(len(counted) // 2 - 1, len(counted)))
                models = [model for model in models if len(model.intersection(counted)) <= most]
                if (true := session.solve(assumed)) is None:
                    core = set(session.core())
                    assert core <= set(assumed)
                    assert not any(core <= model for model in models)
                else:
                    found = {v if v in true else -v for v in range(1, size + 1)}
                    assert found in models
                    assert found.issuperset(assumed)
