"""Megiddo's search for the best λ of one set with a concave deviation (Lemma 5, Theorem 10).

Edmonds–Karp runs on polynomials in the unknown best λ. To find a polynomial's sign, each of its
roots is tested: does the flow improve to the right of it, or to the left?
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce

from hardflow.core.limits import Limits
from hardflow.core.numbers import INF, Capacity, Number, divide
from hardflow.engines.flows.maxflow import InfiniteFlow
from hardflow.targets.aemfp.algorithms.edmonds_karp import (
    Bounded,
    Outcome,
    Sign,
    edmonds_karp,
    sign_of,
    smaller,
)
from hardflow.targets.aemfp.algorithms.guesses import symbolic_arcs
from hardflow.targets.aemfp.expression import Formula
from hardflow.targets.aemfp.model import AEMFP
from hardflow.targets.aemfp.polynomial import Polynomial, Root, X, roots

TOLERANCE = Fraction(1, 10**9)
ZERO = Polynomial.of()

Side = Callable[[Number], int]
"""Given a test value: 1 if the best λ is larger, -1 if it is smaller, 0 if this one is best."""


@dataclass(frozen=True)
class Guess:
    """A λ whose maximum flow is within `loss` of the optimum."""

    value: Number
    loss: Number = 0


class Found(Exception):
    """Ends the symbolic run: a best λ lies from `low` to `high`."""

    def __init__(self, low: Number, high: Number) -> None:
        self.low, self.high = low, high


def best_guess(
    aemfp: AEMFP,
    limits: Limits,
    *,
    side: Side | None = None,
    watch: Callable[[Polynomial], object] = lambda _: None,
) -> Guess:
    """The best λ, or one just below it if it is irrational. Raises `InfiniteFlow`.

    `side` replaces the comparison, and `watch` sees each value whose sign is asked for.
    """
    (group,) = aemfp.homologous
    initial_slope = _applied(group.deviation.formula, X, _sign_near_zero).derivative()(0)
    steepest = len(group.arcs) * max(1, initial_slope)
    unknown = _Unknown(
        side or partial(side_of_best, aemfp, limits),
        aemfp.smallest_capacity(group),
        divide(TOLERANCE, steepest),
    )

    def sign(value: Polynomial) -> int:
        watch(value)
        return unknown.sign(value)

    if unknown.high == 0:
        return Guess(0)
    try:
        outcome = flow_in(aemfp, X, sign, limits)
        if outcome.value is None or sign(outcome.value.derivative()) <= 0:
            return Guess(unknown.low)
    except Found as found:
        return Guess(found.low, steepest * (found.high - found.low))
    if unknown.high is INF:
        raise InfiniteFlow("the flow grows with λ for ever")
    return Guess(unknown.high)


def side_of_best(aemfp: AEMFP, limits: Limits, test: Number) -> int:
    """Algorithm 2, corrected: look an infinitesimal step to each side of the test value.

    The values of λ that admit a flow form an interval from 0, so any other is too large.
    """
    for direction in (1, -1):
        value = flow_in(aemfp, Polynomial.of(test, direction), _sign_near_zero, limits).value
        improves = direction < 0 if value is None else _sign_near_zero(value.derivative()) > 0
        if improves:
            return direction
    return 0


def arcs_in(aemfp: AEMFP, guess: Polynomial, sign: Sign[Polynomial]) -> list[Bounded[Polynomial]]:
    """The arcs of G_λ, where λ is the polynomial `guess`."""
    (group,) = aemfp.homologous
    allowed = _applied(group.deviation.formula, guess, sign)
    return symbolic_arcs(aemfp, [(guess, allowed)], ZERO, Polynomial.of, sign)


def flow_in(
    aemfp: AEMFP, guess: Polynomial, sign: Sign[Polynomial], limits: Limits
) -> Outcome[Polynomial]:
    terminals = aemfp.network.require_terminals()
    return edmonds_karp(arcs_in(aemfp, guess, sign), terminals, ZERO, sign, limits)


def _applied(formula: Formula, argument: Polynomial, sign: Sign[Polynomial]) -> Polynomial:
    if isinstance(formula, Polynomial):
        return formula.compose(argument)
    order = sign if formula.kind == "min" else lambda value: -sign(value)
    parts = (_applied(part, argument, sign) for part in formula.parts)
    return reduce(lambda a, b: smaller(a, b, order), parts)


def _sign_near_zero(value: Polynomial) -> int:
    """The sign just to the right of 0."""
    for coefficient in value.coefficients:
        if coefficient:
            return sign_of(coefficient)
    return 0


@dataclass
class _Unknown:
    """The best λ. Every sign given so far holds throughout the open interval that is left."""

    side: Side
    high: Capacity
    precision: Number
    low: Number = 0

    def sign(self, value: Polynomial) -> int:
        if value.degree < 1:
            return _sign_near_zero(value)
        for root in roots(value, self.low, self.high):
            self._exclude(root)
        return sign_of(value(self.low + 1 if self.high is INF else divide(self.low + self.high, 2)))

    def _exclude(self, root: Root) -> None:
        """Narrow the interval until the root is outside it."""
        while self._is_above(root.low) and not self._is_above(root.high):
            if root.high - root.low <= self.precision:
                assert self.high is not INF
                raise Found(self.low, self.high)
            root = root.halved()

    def _is_above(self, test: Number) -> bool:
        if self.low < test < self.high:
            if not (side := self.side(test)):
                raise Found(test, test)
            self.low, self.high = (test, self.high) if side > 0 else (self.low, test)
        return test <= self.low
