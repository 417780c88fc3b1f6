from fractions import Fraction
from itertools import product
from random import Random

from hardflow.core.linear import Expression, LinearModel, Row, Variable
from hardflow.engines.linear.packings import best_packing


def drawn(rng):
    """Mostly a packing program, and now and then one that only looks like it."""
    scale, odd = rng.choice([1, 1, 2**100]), rng.random() < 0.3
    highs = [rng.randint(0, 4) for _ in range(rng.randint(0, 4))]
    model = LinearModel([Variable("", -(odd and rng.random() < 0.1), h, True) for h in highs])

    def terms(*numbers):
        return {j: rng.choice(numbers) for j in range(len(highs)) if rng.random() < 0.7}

    for _ in range(rng.randint(0, 4)):
        usual = terms(
            0, 1, scale, 2 * scale, 3 * scale + 1, 40 * scale, *[-1, Fraction(1, 2)] * odd
        )
        low = rng.choice([None, None, 0, -1, *[1] * odd])
        model.rows.append(Row(usual, low, rng.randint(-odd, 8) * scale))
    model.objective = Expression(terms(-2, 1, 2, 3, scale, *[Fraction(1, 3)] * odd))
    return model


def test_the_best_listed_packing_is_the_best_of_all_values():
    rng, positive = Random(0), 0
    for model in (drawn(rng) for _ in range(2000)):
        if (best := best_packing(model)) is not None:
            every = product(*[range(v.low, v.high + 1) for v in model.variables])
            most = max(map(model.objective.at, filter(model.admits, every)))
            assert model.admits(best) and model.objective.at(best) == most, model
            positive += most > 0
    assert positive > 500


def test_it_gives_up_on_many_solutions():
    model = LinearModel([Variable("", 0, 10**30, True)], [], Expression({0: 1}))
    assert best_packing(model) is None
