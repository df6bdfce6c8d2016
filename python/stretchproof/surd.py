"""Exact arithmetic with one square root, for the results and the loads that a Fraction cannot hold."""
from __future__ import annotations

import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Callable, Union

from .errors import InputError


@dataclass(frozen=True, repr=False)
class Surd:
    """The irrational number a + b·sqrt(d). number("sqrt(3)") makes one.

    It compares exactly with any real number. It has + - * / with int, Fraction and a Surd of the same d, and where the
    root cancels, the result is a Fraction.
    """

    a: Fraction
    b: Fraction  # not 0
    d: int  # above 1, and without a square factor

    def __str__(self) -> str:
        below = math.lcm(self.a.denominator, self.b.denominator)
        a, b = self.a * below, self.b * below
        text = f"{a or ''}{'-' if b < 0 else '+' if a else ''}{'' if abs(b) == 1 else f'{abs(b)}*'}sqrt({self.d})"
        return text if below == 1 else f"({text})/{below}" if a else f"{text}/{below}"

    def __repr__(self) -> str:
        return f"number('{self}')"

    def __float__(self) -> float:
        root = self.b * Fraction(math.isqrt(self.d << 256), 1 << 128)
        if (self.a < 0) == (self.b < 0):
            return float(self.a + root)
        return float(self._norm() / (self.a - root))  # the same value, without cancellation

    def __neg__(self) -> Surd:
        return Surd(-self.a, -self.b, self.d)

    def __abs__(self) -> Surd:
        return -self if self < 0 else self

    def __add__(self, other: Operand) -> Number:
        if isinstance(other, str):
            return NotImplemented  # a Formula takes over
        a, b = self._parts_of(other)
        return self._with_parts(self.a + a, self.b + b)

    def __mul__(self, other: Operand) -> Number:
        if isinstance(other, str):
            return NotImplemented
        a, b = self._parts_of(other)
        return self._with_parts(self.a * a + self.b * b * self.d, self.a * b + self.b * a)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Operand) -> Number:
        return self + -other

    def __rsub__(self, other: Operand) -> Number:
        return -self + other

    def __truediv__(self, other: Operand) -> Number:
        if isinstance(other, str):
            return NotImplemented
        a, b = self._parts_of(other)
        return self * (1 / Surd(a, b, self.d) if b else 1 / a)

    def __rtruediv__(self, other: Operand) -> Number:
        return Surd(self.a / self._norm(), -self.b / self._norm(), self.d) * other

    def __lt__(self, other: Operand | float) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: Operand | float) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: Operand | float) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Operand | float) -> bool:
        return self._compare(other, operator.ge)

    def _compare(self, other: Operand | float, holds: Callable[[Any, Any], bool]) -> bool:
        if isinstance(other, float):
            return self._compare(Fraction(other), holds) if math.isfinite(other) else holds(0, other)
        if isinstance(other, Surd) and other.d != self.d:
            # x·|x| rises with x, so it keeps the order. It leaves the other side without a root.
            left = Surd(self.a - other.a, self.b, self.d)
            return holds(left * abs(left), other.b * abs(other.b) * other.d)
        a, b = self._parts_of(other)
        return holds((self.a - a) * abs(self.a - a), (b - self.b) * abs(b - self.b) * self.d)

    def _norm(self) -> Fraction:
        return self.a * self.a - self.b * self.b * self.d

    def _parts_of(self, other: Operand) -> tuple[Fraction, Fraction]:
        if isinstance(other, (int, Fraction)):
            return Fraction(other), Fraction(0)
        if not isinstance(other, Surd):
            raise TypeError(f"{self} is exact, and goes with an int, a Fraction or a Surd, not {type(other).__name__}")
        if other.d != self.d:
            raise InputError(f"sqrt({self.d}) and sqrt({other.d}) cannot be combined exactly")
        return other.a, other.b

    def _with_parts(self, a: Fraction, b: Fraction) -> Number:
        return Surd(a, b, self.d) if b else a


Number = Union[Fraction, Surd]
Operand = Union[int, Fraction, Surd]
