"""Polynomials in one variable with rational coefficients, and their real roots, exactly.

>>> [root.exact for root in roots((X - Polynomial.of(3)) * (X * X - Polynomial.of(2)), 0, INF)]
[None, 3]
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise, zip_longest
from math import ceil, floor, gcd

import msgspec

from hardflow.core.numbers import INF, Capacity, Number, common_denominator, divide, tidy


class Polynomial(msgspec.Struct, frozen=True, gc=False):
    """Coefficients from the constant upwards, the last of them not 0. Make one with `of`."""

    coefficients: tuple[Number, ...]

    @staticmethod
    def of(*coefficients: Number) -> "Polynomial":
        for c in coefficients:
            if type(c) is not int:
                break
        else:
            if not coefficients or coefficients[-1]:
                return Polynomial(coefficients)
        kept = [c if type(c) is int else tidy(c) for c in coefficients]
        while kept and not kept[-1]:
            kept.pop()
        return Polynomial(tuple(kept))

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return len(self.coefficients) - 1

    def __call__(self, x: Number) -> Number:
        value: Number = 0
        if type(x) is int:
            for coefficient in self.coefficients[::-1]:
                value = value * x + coefficient
            return value if type(value) is int else tidy(value)
        numerator, denominator, scale = x.numerator, x.denominator, 1
        for coefficient in reversed(self.coefficients):  # dividing only once is much faster
            scale *= denominator
            value = value * numerator + coefficient * scale
        return tidy(value) if scale == 1 else divide(value, scale)

    def __add__(self, other: "Polynomial") -> "Polynomial":
        if not (self.coefficients and other.coefficients):
            return self if self.coefficients else other
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0)
        return Polynomial.of(*[a + b if a and b else a or b for a, b in pairs])

    def __neg__(self) -> "Polynomial":
        return Polynomial(tuple(-c for c in self.coefficients))

    def __sub__(self, other: "Polynomial") -> "Polynomial":
        if not other.coefficients:
            return self
        if self is other:
            return Polynomial(())
        pairs = zip_longest(self.coefficients, other.coefficients, fillvalue=0)
        return Polynomial.of(*[a - b if b else a for a, b in pairs])

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        product: list[Number] = [0] * (len(self.coefficients) + len(other.coefficients) - 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(other.coefficients):
                product[i + j] += a * b
        return Polynomial.of(*product)

    def __divmod__(self, divisor: "Polynomial") -> "tuple[Polynomial, Polynomial]":
        rest = list(self.coefficients)
        quotient: list[Number] = [0] * max(0, self.degree - divisor.degree + 1)
        for i in reversed(range(len(quotient))):
            quotient[i] = divide(rest[i + divisor.degree], divisor.coefficients[-1])
            for j, c in enumerate(divisor.coefficients):
                rest[i + j] -= quotient[i] * c
        return Polynomial.of(*quotient), Polynomial.of(*rest)

    def derivative(self) -> "Polynomial":
        return Polynomial.of(*[i * c for i, c in enumerate(self.coefficients) if i])

    def tangent(self, x: Number) -> "Polynomial":
        return line_through(x, self(x), self.derivative()(x))

    def compose(self, inner: "Polynomial") -> "Polynomial":
        """The polynomial x ↦ self(inner(x))."""
        result = Polynomial(self.coefficients[-1:])
        for coefficient in self.coefficients[-2::-1]:
            result = result * inner + Polynomial.of(coefficient)
        return result

    def primitive(self) -> "Polynomial":
        """The positive multiple whose coefficients are coprime integers."""
        scale = common_denominator(self.coefficients)
        whole = [int(c * scale) for c in self.coefficients]
        factor = gcd(*whole)
        return Polynomial(tuple(c // factor for c in whole))

    def __str__(self) -> str:
        text = ""
        for power, c in reversed(list(enumerate(self.coefficients))):
            if c:
                factors = [str(abs(c))] if abs(c) != 1 or not power else []
                factors += ["x" if power == 1 else f"x^{power}"] if power else []
                text += (" - " if c < 0 else " + ") + "*".join(factors)
        return ("-" if text.startswith(" -") else "") + text[3:] or "0"


X = Polynomial.of(0, 1)


def line_through(x: Number, y: Number, slope: Number) -> Polynomial:
    return Polynomial.of(y - slope * x, slope)


def _gcd(a: Polynomial, b: Polynomial) -> Polynomial:
    while b.coefficients:
        a, b = b, divmod(a, b)[1].primitive()
    return a


@dataclass(frozen=True)
class Root:
    """A real number: the only root of `polynomial` from `low` to `high`, where it changes sign.

    In those that `roots` and `Root.at` give, `low == high` exactly if the number is rational.
    """

    polynomial: Polynomial
    low: Number
    high: Number

    @staticmethod
    def at(value: Number) -> "Root":
        return Root(Polynomial.of(-value, 1), value, value)

    @property
    def exact(self) -> Number | None:
        """The number, if it is rational."""
        return self.low if self.low == self.high else None

    def halved(self) -> "Root":
        middle = divide(self.low + self.high, 2)
        if not (value := self.polynomial(middle)):
            return Root.at(middle)
        if (value > 0) == (self.polynomial(self.high) > 0):
            return Root(self.polynomial, self.low, middle)
        return Root(self.polynomial, middle, self.high)

    def narrowed(self, width: Number) -> "Root":
        """The same number, with bounds at most `width` apart."""
        root = self
        while root.high - root.low > width:
            root = root.halved()
        return root

    def sign_of(self, polynomial: Polynomial) -> int:
        """The sign of a polynomial at this number."""
        others = roots(polynomial, self.low, self.high) if self.exact is None else []
        root = self
        for other in others:
            if compare(root, other) == 0:
                return 0
            root, _ = _apart(root, other)
        value = polynomial(root.low)
        return (value > 0) - (value < 0)


def _apart(a: Root, b: Root) -> tuple[Root, Root]:
    """Two different numbers, narrowed until their bounds do not touch."""
    while max(a.low, b.low) <= min(a.high, b.high):
        a, b = a.halved(), b.halved()
    return a, b


def compare(a: Root, b: Root) -> int:
    """The sign of a − b."""
    low, high = max(a.low, b.low), min(a.high, b.high)
    if low <= high:
        shared = _gcd(a.polynomial, b.polynomial)
        if shared(low) * shared(high) <= 0:
            return 0
        a, b = _apart(a, b)
    return 1 if a.low > b.low else -1


def between(a: Root, b: Root | None) -> Number:
    """A rational strictly between a and the larger number b. None stands for infinity."""
    if b is None:
        return floor(a.high) + 1
    a, b = _apart(a, b)
    return floor(a.high) + 1 if floor(a.high) + 1 < b.low else divide(a.high + b.low, 2)


def simplest(low: Number, high: Number) -> Number:
    """The number from `low` to `high` with the smallest denominator."""
    p, q, earlier_p, earlier_q = 1, 0, 0, 1  # the continued fraction that both ends begin with
    while ceil(low) > high:
        term = floor(low)
        p, q, earlier_p, earlier_q = term * p + earlier_p, term * q + earlier_q, p, q
        low, high = divide(1, high - term), divide(1, low - term)
    return divide(ceil(low) * p + earlier_p, ceil(low) * q + earlier_q)


def roots(polynomial: Polynomial, low: Number, high: Capacity) -> list[Root]:
    """The distinct roots from `low` to `high` inclusive, in order. A constant has none."""
    if polynomial.degree < 1 or high < low:
        return []
    simple = polynomial
    if simple.degree > 1:
        simple = divmod(polynomial, _gcd(polynomial, polynomial.derivative()))[0].primitive()
    if simple.degree == 1:
        only = divide(-simple.coefficients[0], simple.coefficients[1])
        return [Root.at(only)] if low <= only <= high else []
    sturm = [simple, simple.derivative()]
    while sturm[-1].degree > 0:
        sturm.append(-divmod(sturm[-2], sturm[-1])[1].primitive())
    sizes = [abs(c.numerator) for c in simple.coefficients]
    cauchy = 2 + max(sizes) // sizes[-1]
    top = max(low, cauchy) if high is INF else high
    found = [] if simple(low) else [Root.at(low)]
    pending = [(low, _sign_changes(sturm, low), top, _sign_changes(sturm, top))]
    while pending:
        left, at_left, right, at_right = pending.pop()
        if at_left - at_right == 1:
            found.append(_identified(simple, left, right))
        elif at_left > at_right:
            middle = divide(left + right, 2)
            at_middle = _sign_changes(sturm, middle)
            pending += [(middle, at_middle, right, at_right), (left, at_left, middle, at_middle)]
    return found


def _sign_changes(sturm: Sequence[Polynomial], x: Number) -> int:
    signs = [value > 0 for member in sturm if (value := member(x))]
    return sum(a != b for a, b in pairwise(signs))


def _identified(simple: Polynomial, low: Number, high: Number) -> Root:
    """The one root above `low` and up to `high`. If rational, it is a multiple of 1/leading."""
    if not simple(high):
        return Root.at(high)
    leading = abs(simple.coefficients[-1].numerator)
    root = Root(simple, low, high).narrowed(divide(1, leading))
    while root.exact is None and not simple(root.low):
        root = root.halved()
    candidate = divide(floor(root.high * leading), leading)
    return Root.at(candidate) if candidate >= root.low and not simple(candidate) else root


def cells(
    polynomials: Iterable[Polynomial], low: Number, high: Capacity
) -> list[tuple[Root, Number, Root | None]]:
    """Cut an interval at every root: the start, an inner point and the end of each part.

    No polynomial changes sign within a part. The end None is infinity; a point has no parts.
    """
    cuts = [root for p in dict.fromkeys(polynomials) for root in roots(p, low, high)]
    cuts += [Root.at(low)] if high is INF else [Root.at(low), Root.at(high)]
    cuts.sort(key=cmp_to_key(compare))
    parts: list[tuple[Root, Root | None]] = [(a, b) for a, b in pairwise(cuts) if compare(a, b)]
    if high is INF:
        parts.append((cuts[-1], None))
    return [(start, between(start, end), end) for start, end in parts]
