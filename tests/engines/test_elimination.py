from random import Random

import pytest
from flint import fmpz_mat

from hardflow.core.limits import Limits
from hardflow.engines.linear.elimination import solve_equations


@pytest.mark.parametrize("bits", [1, 3, 100])
def test_equations_are_solved_unless_they_are_dependent(bits):
    outcomes = set()
    for rng in map(Random, range(400)):
        size = rng.randint(1, 9)
        rows = [
            {
                j: rng.choice((-1, 1)) * (1 + rng.getrandbits(bits))
                for j in rng.sample(range(size), k)
            }
            for k in (min(size, rng.choice((1, 2, 2, 3, 5))) for _ in range(size))
        ]
        rights = [rng.getrandbits(bits) - 1 for _ in rows]
        solved = solve_equations(list(zip(rows, rights, strict=True)), Limits())
        matrix = fmpz_mat([[row.get(j, 0) for j in range(size)] for row in rows])
        assert (solved is None) == (matrix.det() == 0)
        outcomes.add(solved is None)
        if solved:
            values, unit = solved
            sums = [sum(a * values[j] for j, a in row.items()) for row in rows]
            assert unit > 0 and sums == [right * unit for right in rights]
    assert outcomes == {True, False}
