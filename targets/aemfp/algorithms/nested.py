"""Megiddo's search for several sets with linear deviations, one search inside another (Theorem 6).

Values are linear expressions, in which variable i belongs to set i. It stands either for that
set's unknown best λ, or for an infinitesimal step away from a test value. Each level finds the
signs of its own variable, and leaves the rest to the level around it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from hardflow.core.limits import Limits
from hardflow.core.linear import Expression
from hardflow.core.numbers import INF, Number
from hardflow.engines.flows.maxflow import InfiniteFlow
from hardflow.targets.aemfp.algorithms.edmonds_karp import Outcome, Sign, edmonds_karp, sign_of
from hardflow.targets.aemfp.algorithms.guesses import symbolic_arcs
from hardflow.targets.aemfp.algorithms.subdividing import with_disjoint_sets
from hardflow.targets.aemfp.model import AEMFP

Guesses = tuple[Expression, ...]
_ZERO = Expression()


def best_guesses(aemfp: AEMFP, limits: Limits) -> list[Number]:
    """The best λ for each set. Raises `InfiniteFlow`."""
    search = _Search(with_disjoint_sets(aemfp), limits)
    guesses, _ = search.completed((), lambda value: sign_of(value.constant))
    return [guess.at(()) for guess in guesses]


def _constant(number: Number) -> Expression:
    return Expression(None, number)


def _split(value: Expression, level: int) -> tuple[Expression, Number]:
    """The value without this level's variable, and that variable's coefficient."""
    if level not in value.terms:
        return value, 0
    rest = {i: c for i, c in value.terms.items() if i != level}
    return Expression(rest, value.constant), value.terms[level]


def _improves(outcome: Outcome[Expression], level: int) -> bool:
    """Whether this level's variable lowers the shortfall or, without one, raises the flow."""
    goal = -outcome.shortfall if outcome.value is None else outcome.value
    return goal.terms.get(level, 0) > 0


class _Found(Exception):
    """Ends the symbolic run of one level: this λ is best."""

    def __init__(self, level: int, guess: Expression) -> None:
        self.level, self.guess = level, guess


@dataclass
class _Unknown:
    """A level's best λ. Every sign given so far holds throughout the open interval that is left."""

    level: int
    outer: Sign[Expression]
    side: Callable[[Expression], int]
    low: Expression
    high: Expression | None

    def sign(self, value: Expression) -> int:
        rest, slope = _split(value, self.level)
        return sign_of(slope) * self._compared_with(rest / -slope) if slope else self.outer(rest)

    def _compared_with(self, test: Expression) -> int:
        if self.outer(test - self.low) <= 0:
            return 1
        if self.high is not None and self.outer(test - self.high) >= 0:
            return -1
        if not (side := self.side(test)):
            raise _Found(self.level, test)
        self.low, self.high = (test, self.high) if side > 0 else (self.low, test)
        return side


@dataclass(frozen=True)
class _Search:
    aemfp: AEMFP
    limits: Limits

    def completed(
        self, guesses: Guesses, sign: Sign[Expression]
    ) -> tuple[Guesses, Outcome[Expression]]:
        """The guesses for the first sets followed by the best ones for the rest, and their flow."""
        while len(guesses) < len(self.aemfp.homologous):
            guesses = (*guesses, self._best_next(guesses, sign))
        ranges = []
        for group, guess in zip(self.aemfp.homologous, guesses, strict=True):
            assert group.deviation.affine
            slope, intercept = group.deviation.affine
            ranges.append((guess, slope * guess + intercept))
        arcs = symbolic_arcs(self.aemfp, ranges, _ZERO, _constant, sign)
        terminals = self.aemfp.network.require_terminals()
        return guesses, edmonds_karp(arcs, terminals, _ZERO, sign, self.limits)

    def _best_next(self, guesses: Guesses, outer: Sign[Expression]) -> Expression:
        level = len(guesses)
        top = self.aemfp.smallest_capacity(self.aemfp.homologous[level])
        if top == 0:
            return _ZERO
        side = partial(self._side_of_best, guesses, outer)
        unknown = _Unknown(level, outer, side, _ZERO, None if top is INF else _constant(top))
        try:
            _, outcome = self.completed((*guesses, Expression({level: 1})), unknown.sign)
        except _Found as found:
            if found.level != level:
                raise
            return found.guess
        if not _improves(outcome, level):
            return unknown.low
        if unknown.high is None:
            raise InfiniteFlow("the flow grows with λ for ever")
        return unknown.high

    def _side_of_best(self, guesses: Guesses, outer: Sign[Expression], test: Expression) -> int:
        level = len(guesses)

        def nearby(value: Expression) -> int:
            if not value.terms:
                return sign_of(value.constant)
            rest, slope = _split(value, level)
            return outer(rest) or sign_of(slope)

        for direction in (1, -1):
            _, outcome = self.completed((*guesses, test + Expression({level: direction})), nearby)
            if _improves(outcome, level):
                return direction
        return 0
