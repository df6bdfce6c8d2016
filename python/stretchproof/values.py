"""What results are made of, besides Fraction and Surd: formulas, ranges of speeds, and problems."""
from __future__ import annotations

import numbers
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Union, cast

from ._arguments import NumberLike, number_text
from ._call import run
from ._records import READERS, Record, read_number
from .surd import Number, Operand, Surd


def number(value: NumberLike) -> Number:
    """The exact value of an expression such as "1.6" or "(5+sqrt(241))/12"."""
    return cast(Number, run("number", {"value": value}, "Number"))


class Formula(str):
    """An expression in the fastest speed s, such as "(12s+10)/(9s+7)". It is a string that can be evaluated.

    It has + - * / with a Formula, an int, a Fraction or a Surd, and ** with an int. A quotient of polynomials comes out
    in lowest terms. With a plain string, + joins the texts, and == always compares them.
    """

    def __new__(cls, text: str) -> Formula:
        return super().__new__(cls, text)

    def __repr__(self) -> str:
        return f"Formula({str(self)!r})"

    def at(self, speed: NumberLike) -> Number:
        """The exact value at this speed."""
        return cast(Number, run("formula", {"formula_text": self, "speed": speed}, "Number"))

    def simplified(self) -> Formula:
        """In lowest terms, so that equal quotients of polynomials have equal texts. Any other stays as it is."""
        return cast(Formula, run("simplified", {"formula_text": self}, "Formula"))

    def coefficients(self) -> tuple[list[int], list[int]]:
        """Of the numerator and the denominator in lowest terms, the constant term first.

        It raises InputError unless the formula is a quotient of polynomials with rational coefficients.
        """
        above, below = run("coefficients", {"formula_text": self}, "list[list[Fraction]]")
        return list(map(int, above)), list(map(int, below))

    def latex(self) -> str:
        """For math mode."""
        return cast(str, run("latex", {"formula_text": self}))

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __add__(self, other: str | Operand) -> Any:
        return f"{self}{other}" if _is_text(other) else _combined(self, "+", other)

    def __radd__(self, other: str | Operand) -> Any:
        return f"{other}{self}" if _is_text(other) else _combined(other, "+", self)

    def __sub__(self, other: Formula | Operand) -> Formula:
        return _combined(self, "-", other)

    def __rsub__(self, other: Operand) -> Formula:
        return _combined(other, "-", self)

    def __mul__(self, other: Formula | Operand) -> Formula:  # type: ignore[override]
        return _combined(self, "*", other)

    def __rmul__(self, other: Operand) -> Formula:  # type: ignore[override]
        return _combined(other, "*", self)

    def __truediv__(self, other: Formula | Operand) -> Formula:
        return _combined(self, "/", other)

    def __rtruediv__(self, other: Operand) -> Formula:
        return _combined(other, "/", self)

    def __pow__(self, exponent: int) -> Formula:
        return Formula(f"({self})^{operator.index(exponent)}").simplified()

    def __neg__(self) -> Formula:
        return Formula(f"-({self})").simplified()


def _is_text(value: object) -> bool:
    return isinstance(value, str) and not isinstance(value, Formula)


def _combined(left: object, sign: str, right: object) -> Formula:
    def term(value: object) -> str:
        if not isinstance(value, (Formula, numbers.Rational, Surd)):
            raise TypeError(f"a Formula goes with a Formula, an int, a Fraction or a Surd, not {type(value).__name__}")
        text = Formula(number_text("a term", value)).simplified()  # each must be an expression by itself
        if sign == "/" and value is right and text == "0":
            raise ZeroDivisionError("division of a Formula by zero")
        return text if sign == "+" or text.isdigit() or text == "s" else f"({text})"

    return Formula(f"{term(left)}{sign}{term(right)}").simplified()


#: A number where a ratio has one value, and otherwise a formula in s.
Ratio = Union[Number, Formula]

READERS.update({
    "Formula": lambda text, _: Formula(text),
    "Ratio": lambda text, _: Formula(text) if (value := read_number(text)) is None else value,
    "Number | Root": lambda end, beside: read_number(end) if isinstance(end, str) else Root._read(end, beside),
})


@dataclass(frozen=True)
class Root(Record):
    """A speed that is no Surd: the one root of `polynomial` between `low` and `high`."""

    polynomial: Formula
    low: Fraction
    high: Fraction
    decimal: str  #: rounded to 18 places
    _keys = {"polynomial": "root_of", "low": lambda form: form["between"][0], "high": lambda form: form["between"][1]}

    def __float__(self) -> float:
        return float(self.decimal)

    def __str__(self) -> str:
        return f"the root of {self.polynomial} between {self.low} and {self.high}"


@dataclass(frozen=True)
class Interval(Record):
    """A range of the fastest speed s. Without an `end`, it holds every larger speed."""

    start: Number | Root
    end: Number | Root | None
    start_open: bool = False
    end_open: bool = False
    _keys = {"start": "from", "end": "to", "start_open": "from_open", "end_open": "to_open"}

    def __str__(self) -> str:
        if self.start == self.end:
            return str(self.start)
        end = "inf)" if self.end is None else f"{self.end}{')' if self.end_open else ']'}"
        return f"{'(' if self.start_open else '['}{self.start}, {end}"


@dataclass(frozen=True)
class Problem(Record):
    """The machines, slowest first and scaled so that the slowest has speed 1, and what the algorithm knows."""

    speeds: list[Number]
    model: str  #: "known-opt", "known-sum" or "online"
    text: str
    _keys = {"text": "setting"}

    def __str__(self) -> str:
        return self.text


def listed(values: Sequence[object], most: int = 40) -> str:
    """The start of a list, for a sentence."""
    return ", ".join([*map(str, values[:most]), *["…"] * (len(values) > most)]) or "none"
