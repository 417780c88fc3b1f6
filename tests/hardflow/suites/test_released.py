"""The files in `released/` were written by the first release."""

import csv
import json
import shlex
from dataclasses import replace
from fractions import Fraction
from hashlib import sha256
from pathlib import Path
from random import Random

import pytest

import hardflow
from hardflow.core.errors import InternalError, LimitReached
from hardflow.core.limits import Limits
from hardflow.core.version import VERSION
from hardflow.suites.witnesses import witness_of

RELEASED = Path(__file__).with_name("released")
with open(RELEASED / "witnesses.csv", encoding="utf-8") as file:
    WITNESSES = list(csv.DictReader(file))


def drawn(problem, family, size, seed):
    draw = hardflow.load_problem(problem).benchmark_families()[family].draw
    return draw(Random(f"{size}/{seed}"), int(size), True).instance


@pytest.mark.parametrize("manifest", sorted(RELEASED.glob("*.json")), ids=lambda path: path.stem)
def test_its_command_gives_the_same_bytes(cli, manifest):
    released = json.loads(text := manifest.read_text())
    _, *arguments, folder = shlex.split(released["command"])
    assert cli(*arguments, folder).code == 0
    expected = text.replace(f'"version": "{released["version"]}"', f'"version": "{VERSION}"')
    assert Path(folder, "manifest.json").read_text() == expected
    for entry in released["instances"]:
        assert sha256(Path(folder, entry["file"]).read_bytes()).hexdigest() == entry["sha256"]


@pytest.mark.parametrize("row", WITNESSES, ids=lambda row: "-".join(list(row.values())[:4]))
def test_a_witness_is_the_solution_that_the_release_found(row):
    """The rows are chosen so that the rarely needed methods give some of the witnesses."""
    instance = drawn(row["problem"], row["family"], row["size"], row["seed"])
    solved = hardflow.solve(instance)
    assert solved.value == Fraction(row["optimum"])
    witness = json.dumps(instance.solution_to_json(witness_of(instance, solved, Limits())))
    assert sha256(witness.encode()).hexdigest().startswith(row["digest"])


@pytest.mark.parametrize("problem", sorted({row["problem"] for row in WITNESSES}))
def test_no_witness_is_made_up(problem):
    instance = drawn(problem, "random", 9, 1)
    solved = hardflow.solve(instance)
    better = solved.value + (1 if instance.sense == "max" else -1)
    with pytest.raises(InternalError, match="no witness attains"):
        witness_of(instance, replace(solved, value=better), Limits())
    with pytest.raises(LimitReached):
        witness_of(instance, replace(solved, value=better), Limits(0))
