"""An exact linear model: the public layer in which a problem can state itself.

>>> model = LinearModel()
>>> x, y = model.integer("x", high=3), model.binary("y")
>>> model.require(x + 2 * y <= 4)
>>> model.maximize(x + y)
>>> model.objective.at([2, 1])
3
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeAlias, TypeVar

import msgspec

from hardflow.core.errors import BadInput, quoted
from hardflow.core.names import Name, as_name
from hardflow.core.numbers import INF, Capacity, Number, as_number, divide, tidy

S = TypeVar("S")
Term: TypeAlias = "Expression | Number"


class Expression:
    """A constant plus multiples of variables. It never changes, so it is safe to share."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: Mapping[int, Number] | None = None, constant: Number = 0) -> None:
        self.terms: Mapping[int, Number] = terms or {}  # position of the variable: coefficient
        self.constant = constant

    def at(self, values: Sequence[Number]) -> Number:
        """The value, given one for each variable of the model."""
        return tidy(sum([c * values[i] for i, c in self.terms.items()], self.constant))

    def __add__(self, other: Term) -> "Expression":
        if isinstance(other, Expression) and not other.terms and 0 not in self.terms.values():
            return Expression(self.terms, self.constant + other.constant)
        return total((self, other))

    __radd__ = __add__

    def __mul__(self, factor: Number) -> "Expression":
        if isinstance(factor, Expression):
            raise BadInput("the product of two variables is not linear")
        factor = as_number(factor)
        terms = {i: c * factor for i, c in self.terms.items()} if factor else {}
        return Expression(terms, self.constant * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> "Expression":
        return self * divide(1, as_number(divisor))

    def __neg__(self) -> "Expression":
        return self * -1

    def __sub__(self, other: Term) -> "Expression":
        if not isinstance(other, Expression):
            return total((self, -other))
        if not other.terms:
            return Expression(self.terms, self.constant - other.constant)
        terms = dict(self.terms)
        for i, coefficient in other.terms.items():
            if rest := terms.get(i, 0) - coefficient:
                terms[i] = rest
            else:
                terms.pop(i, None)
        return Expression(terms, self.constant - other.constant)

    def __rsub__(self, other: Term) -> "Expression":
        return total((other, -self))

    def __le__(self, other: Term) -> "Row":
        difference = self - other
        return Row(difference.terms, None, -difference.constant)

    def __ge__(self, other: Term) -> "Row":
        difference = self - other
        return Row(difference.terms, -difference.constant, None)

    def __eq__(self, other: Term) -> "Row":  # type: ignore[override]
        difference = self - other
        return Row(difference.terms, -difference.constant, -difference.constant)


def total(parts: Iterable[Term]) -> Expression:
    """The sum of expressions and numbers, in linear time."""
    terms: dict[int, Number] = {}
    constant: Number = 0
    try:
        each = iter(parts)
    except TypeError:
        raise BadInput(f"total: expected numbers or expressions, found {quoted(parts)}") from None
    for part in each:
        if isinstance(part, Expression):
            constant += part.constant
            for i, coefficient in part.terms.items():
                terms[i] = terms.get(i, 0) + coefficient
        else:
            constant += as_number(part)
    if 0 in terms.values():
        terms = {i: c for i, c in terms.items() if c}
    return Expression(terms, constant)


class Row(msgspec.Struct, frozen=True):
    """low ≤ the sum of the terms ≤ high. None is no bound."""

    terms: Mapping[int, Number]
    low: Number | None
    high: Number | None

    def __bool__(self) -> bool:
        # Python would read `0 <= x <= 1` as its last comparison alone.
        raise BadInput("a constraint has no truth value; require one comparison at a time")


class Variable(msgspec.Struct, frozen=True):
    name: str
    low: Number | None
    high: Number | None
    integer: bool


@dataclass(eq=False)
class LinearModel:
    """Variables, rows and an objective. Without an objective it asks only for feasibility."""

    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    objective: Expression = field(default_factory=Expression)
    sense: Literal["max", "min"] = "max"

    def variable(
        self,
        name: Name,
        low: Number | None = 0,
        high: Capacity | None = None,
        *,
        integer: bool = False,
    ) -> Expression:
        """Add a variable, continuous unless `integer`."""
        low = None if low is None else as_number(low)
        high = None if high is None or high is INF else as_number(high)
        self.variables.append(Variable(as_name(name), low, high, integer))
        return Expression({len(self.variables) - 1: 1})

    def integer(
        self, name: Name, low: Number | None = 0, high: Capacity | None = None
    ) -> Expression:
        return self.variable(name, low, high, integer=True)

    def binary(self, name: Name) -> Expression:
        return self.integer(name, 0, 1)

    def require(self, row: Row | bool) -> None:
        """Add a constraint. A plain truth value, as from comparing an empty sum, is one too."""
        if isinstance(row, Row):
            self.rows.append(row)
        elif row is False:
            self.rows.append(Row({}, 1, None))
        elif row is not True:
            raise BadInput(f"expected a comparison with <=, >= or ==, found {quoted(row)}")

    def maximize(self, objective: Term) -> None:
        self.objective, self.sense = total([objective]), "max"

    def minimize(self, objective: Term) -> None:
        self.objective, self.sense = total([objective]), "min"

    def admits(self, values: Sequence[Number]) -> bool:
        """Whether the values meet every bound, row and integrality condition, exactly."""
        return all(
            _between(v.low, x, v.high) and (not v.integer or x.denominator == 1)
            for v, x in zip(self.variables, values, strict=True)
        ) and all(_between(r.low, Expression(r.terms).at(values), r.high) for r in self.rows)


def _between(low: Number | None, value: Number, high: Number | None) -> bool:
    return (low is None or low <= value) and (high is None or value <= high)


@dataclass(frozen=True)
class Formulation(Generic[S]):
    """A model with the instance's optimum, in its own units, and the way back to a solution."""

    model: LinearModel
    decode: Callable[[Sequence[Number]], S]
