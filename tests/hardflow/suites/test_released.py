"""The manifests in `released/` were written by the first release."""

import json
import shlex
from hashlib import sha256
from pathlib import Path

import pytest

import hardflow

MANIFESTS = sorted(Path(__file__).with_name("released").glob("*.json"))


@pytest.mark.parametrize("manifest", MANIFESTS, ids=lambda path: path.stem)
def test_its_command_gives_the_same_files_and_answers(cli, manifest):
    released = json.loads(manifest.read_text())
    _, *arguments, folder = shlex.split(released["command"])
    assert cli(*arguments, folder).code == 0
    made = json.loads(Path(folder, "manifest.json").read_text())
    for old, new in zip(released["instances"], made["instances"], strict=True):
        file = Path(folder, old["file"])
        assert sha256(file.read_bytes()).hexdigest() == old["sha256"]
        # An instance has many optimal solutions, and which is found depends on the solver.
        witnesses, instance = (old.pop("witness"), new.pop("witness")), hardflow.read(file)
        assert old == new
        for witness in witnesses if old["answer"] else ():
            assert str(instance.check(instance.solution_from_json(witness))) == str(old["optimum"])
