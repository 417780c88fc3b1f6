"""Which optimal solution a suite of a flow problem records as its witness.

A generated suite keeps its bytes in every release, and that includes its manifest. An instance has
many optimal solutions, and which one the fast solver finds changes as the solver improves. So the
witness is the first optimal one from a fixed sequence of methods: those of the first release.

They need to handle only the families in `targets/*/generators.py`, and they decide no answer.
They borrow from the solvers whatever still chooses alike, and tests hold them to released suites.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from hardflow.core.errors import Rejected
from hardflow.core.limits import Limits
from hardflow.core.problem import Problem
from hardflow.core.result import Result
from hardflow.engines.dispatch import contradiction


def witness_of(instance: Problem[Any], solved: Result[Any], limits: Limits) -> Any:
    """The solution to record. Raises `LimitReached`."""
    package, _, problem = type(instance).__module__.removesuffix(".model").rpartition(".")
    if package != "hardflow.targets" or not find_spec(module := f"{__name__}.{problem}"):
        return solved.solution
    try:
        for solution in import_module(module).solutions(instance, limits):
            if instance.check(solution) == solved.value:
                return solution
    except Rejected as error:
        raise contradiction(instance, f"a witness fails its check: {error}") from error
    limits.check()
    raise contradiction(instance, f"no witness attains the optimum {solved.value}")
