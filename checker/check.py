#!/usr/bin/env python3
"""Check a stretchproof certificate: check.py FILE. Exit status 0 valid, 1 invalid, 2 bad input.

This file follows docs/formats/ and shares nothing with the program that writes certificates. All arithmetic is exact.
It has three parts: numbers and polynomials, reading, and one check for each format.
"""
from __future__ import annotations

import codecs
import gzip
import io
import itertools
import json
import lzma
import operator
import re
import sys
import threading
import time
import zlib
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial, reduce, total_ordering
from math import ceil, floor, gcd, isqrt, lcm
from typing import Any, NamedTuple, Union

Json = Any
Value = Any  # an int, a Fraction, a Surd or a Function
Tree = Any  # a parsed expression: a Fraction, a name, or a tuple (operation, operand, ...)
Vector = tuple[Any, ...]  # one entry for each machine
Poly = tuple[int, ...]  # the coefficients from the constant term up; the last is not 0
ZERO, ONE = Fraction(0), Fraction(1)
WIPE = "\r" + " " * 60 + "\r"  # clears the line of progress


class Invalid(Exception):
    """A condition fails, or a part is missing or malformed."""


class BadInput(Exception):
    """The file is not a certificate, or is past a limit."""


def need(condition: object, failure: str, error: type[Exception] = Invalid) -> None:
    if not condition:
        raise error(failure)


def at(place: str, check: Callable[..., Any], *arguments: Any) -> Any:
    """Run a check, and name the place if it fails."""
    try:
        return check(*arguments)
    except Invalid as failure:
        raise Invalid(f"{place}: {failure}") from None


def progress(what: str, items: Iterable[Any], total: int = 0) -> Iterator[Any]:
    """The items. A terminal is told once a second how many have passed."""
    due, watched = time.monotonic_ns() + 10 ** 9, sys.stderr.isatty()
    for n, item in enumerate(items):
        if watched and time.monotonic_ns() > due:
            due = time.monotonic_ns() + 10 ** 9
            print(f"{WIPE}{what}: {n:,}" + f" of {total:,}" * (total > 0), end="", file=sys.stderr, flush=True)
        yield item


class Memo(dict[Any, Any]):
    """memo[x] is function(x). Quicker than functools under PyPy, and it starts afresh when it holds `most` results."""

    def __init__(self, function: Callable[[Any], Any], most: int = 1 << 20) -> None:
        self.function, self.most = function, most

    def __missing__(self, key: Any) -> Any:
        if len(self) >= self.most:
            self.clear()
        self[key] = result = self.function(key)
        return result


def pairwise(items: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    row = list(items)
    return zip(row, row[1:])


# -------------------------------------------------------------------------------------------- Numbers and polynomials

def sign(x: Value) -> int:
    return int(x > 0) - int(x < 0)


class Arithmetic:
    """The operations that follow from x + y, x * y and y / x."""

    def __radd__(self: Value, other: Value) -> Value:
        return self + other

    def __rmul__(self: Value, other: Value) -> Value:
        return self * other

    def __neg__(self: Value) -> Value:
        return self * -1

    def __sub__(self: Value, other: Value) -> Value:
        return self + -other

    def __rsub__(self: Value, other: Value) -> Value:
        return -self + other

    def __truediv__(self: Value, other: Value) -> Value:
        return self * (ONE / other)


@total_ordering
class Surd(Arithmetic):
    """The irrational number a + b * sqrt(d). A rational result is always a Fraction."""

    def __init__(self, a: Fraction, b: Fraction, d: Fraction) -> None:
        self.a, self.b, self.d = a, b, d

    def new(self, a: Fraction, b: Fraction) -> Value:
        return Surd(a, b, self.d) if b else a

    def parts(self, other: Value) -> tuple[Fraction, Fraction]:
        """The a and b of another number, for this d."""
        if not isinstance(other, Surd):
            return other, ZERO
        factor = ONE if other.d == self.d else square_root(other.d / self.d)
        need(isinstance(factor, Fraction), "two different square roots meet")
        return other.a, other.b * factor

    def __add__(self, other: Value) -> Value:
        a, b = self.parts(other)
        return self.new(self.a + a, self.b + b)

    def __mul__(self, other: Value) -> Value:
        a, b = self.parts(other)
        return self.new(self.a * a + self.b * b * self.d, self.a * b + self.b * a)

    def __rtruediv__(self, other: Value) -> Value:
        return self.new(self.a, -self.b) * (other / (self.a ** 2 - self.b ** 2 * self.d))

    def __lt__(self, other: Value) -> bool:
        if isinstance(other, Surd) and other.d != self.d:
            x = self - other.a  # t * |t| increases with t, and takes the other root away
            return bool(x * x * sign(x) < other.b * abs(other.b) * other.d)
        a, b = self.parts(other)
        a, b = a - self.a, b - self.b
        return (a if a * a > b * b * self.d else b) > 0

    def __eq__(self, other: Value) -> bool:
        return (isinstance(other, Surd) and self.a == other.a
                and self.b * abs(self.b) * self.d == other.b * abs(other.b) * other.d)

    def __hash__(self) -> int:
        return hash(self.a)

    def __floor__(self) -> int:
        n = floor(self.a) + sign(self.b) * isqrt(floor(self.b ** 2 * self.d)) + 1  # too large by at most 2
        while self < n:
            n -= 1
        return n

    def __ceil__(self) -> int:
        return floor(self) + 1


def square_root(x: Value) -> Value:
    need(isinstance(x, Fraction) and x >= 0, "sqrt needs a rational that is not negative")
    root = Fraction(isqrt(x.numerator), isqrt(x.denominator))
    return root if root * root == x else Surd(ZERO, ONE, x)


def dot(row: Vector, point: Vector) -> Value:
    return sum(map(operator.mul, row, point))


def plus(p: Poly, q: Poly, factor: int = 1) -> Poly:
    """p + factor * q."""
    total = [a + factor * b for a, b in itertools.zip_longest(p, q, fillvalue=0)]
    while total and not total[-1]:
        total.pop()
    return tuple(total)


def times(p: Poly, q: Poly) -> Poly:
    product = [0] * (len(p) + len(q) - 1 if p and q else 0)
    for i, a in enumerate(p):
        for j, b in enumerate(q, i):
            product[j] += a * b
    return tuple(product)


def divide(p: Poly, q: Poly) -> tuple[Poly, Poly]:
    """The quotient, which must have whole coefficients, and the remainder."""
    quotient: Poly = ()
    for shift in range(len(p) - len(q), -1, -1):
        quotient = (p[-1] // q[-1] if len(p) == shift + len(q) else 0, *quotient)
        p = plus(p, (0,) * shift + q, -quotient[0])
    return quotient, p


def primitive(p: Poly) -> Poly:
    content = gcd(*p)
    return tuple(a // content for a in p)


def derivative(p: Poly) -> Poly:
    return tuple(i * a for i, a in enumerate(p))[1:]


@cache
def chain(p: Poly, q: Poly) -> tuple[Poly, ...]:
    """The signed remainder sequence, up to positive factors. It ends with a greatest common divisor."""
    if not q:
        return (p,)
    return (p, *chain(q, primitive(divide(plus((), p, -abs(q[-1]) ** len(p)), q)[1])))


@dataclass(frozen=True)
class Function(Arithmetic):
    """A rational function of s in lowest terms. A constant result is always a Fraction."""
    top: Poly
    bottom: Poly

    def __add__(self, other: Value) -> Value:
        top, bottom = polynomials(other)
        return reduced(plus(times(self.top, bottom), times(top, self.bottom)), times(self.bottom, bottom))

    def __mul__(self, other: Value) -> Value:
        top, bottom = polynomials(other)
        return reduced(times(self.top, top), times(self.bottom, bottom))

    def __rtruediv__(self, other: Value) -> Value:
        return reduced(self.bottom, self.top) * other


def polynomials(x: Value) -> tuple[Poly, Poly]:
    return (x.top, x.bottom) if isinstance(x, Function) else ((x.numerator,) if x else (), (x.denominator,))


@cache
def reduced(top: Poly, bottom: Poly) -> Value:
    if len(top) > 1 and len(bottom) > 1:
        common = primitive(chain(bottom, top)[-1])  # by Gauss's lemma, the quotients have whole coefficients
        top, bottom = divide(top, common)[0], divide(bottom, common)[0]
    if not top or len(top) == len(bottom) == 1:
        return Fraction(sum(top), bottom[-1])
    content = gcd(*top, *bottom) * sign(bottom[-1])
    return Function(tuple(a // content for a in top), tuple(a // content for a in bottom))


S: Value = Function((0, 1), (1,))


@dataclass(frozen=True, eq=False)
class Root:
    """An algebraic number: the only root of p strictly between low and high."""
    p: Poly
    low: Fraction
    high: Fraction


Point = Union[Fraction, Root, None]  # None is +infinity


def with_root(x: Fraction) -> Poly:
    return -x.numerator, x.denominator


def as_root(x: Value) -> Root:
    step = Fraction(1, 2 ** 64)  # any step is right; a small one lets `signs` take its shortcut
    if not isinstance(x, Surd):
        return Root(with_root(x), x - step, x + step)
    below = isqrt(floor(x.b ** 2 * x.d / step ** 2))  # the other root lies on the other side of a
    p = x.a ** 2 - x.b ** 2 * x.d, -2 * x.a, ONE
    return Root(tuple(int(c * p[0].denominator * p[1].denominator) for c in p),
                *sorted(x.a + sign(x.b) * n * step for n in (below, below + 1)))


@cache
def sign_at(p: Poly, x: Point, side: int = 0) -> int:
    """The sign of p at x; with side -1 or 1, just below or just above x."""
    if not p or x is None:
        return sign(p[-1]) if p else 0
    if isinstance(x, Root):
        here = sturm(x.p, x.low, x.high, p)
    else:
        here = sign(sum(a * x.numerator ** i * x.denominator ** (len(p) - i) for i, a in enumerate(p)))
    return here or side and side * sign_at(derivative(p), x, side)


def sturm(p: Poly, low: Point, high: Point, q: Poly = (1,)) -> int:
    """The sum of the signs of q at the distinct roots of p strictly between low and high (Sturm and Tarski)."""
    def changes(x: Point, side: int) -> int:
        return sum(a != b for a, b in pairwise(sign_at(f, x, side) for f in chain(p, times(derivative(p), q))))
    return changes(low, 1) - changes(high, -1)


def crossings(p: Poly, low: Point, high: Point) -> int:
    """The number of roots of odd multiplicity strictly between low and high."""
    return sturm(p, low, high) - crossings(chain(p, derivative(p))[-1], low, high) if len(p) > 1 else 0


@cache
def compare(x: Root, y: Root | None) -> int:
    """The sign of x - y."""
    if y is None or sign_at(with_root(y.low), x) <= 0:
        return -1
    if sign_at(with_root(y.high), x) >= 0:
        return 1
    return 0 if sign_at(y.p, x) == 0 else 1 if sturm(y.p, y.low, x) else -1


def closed_form(x: Root) -> Value:
    """x as a Fraction or a Surd, or None. Rounding only finds candidates; each is then compared exactly."""
    bound = 1 + max(abs(Fraction(a, x.p[-1])) for a in x.p)  # on every root
    unit = primitive(x.p)[-1] ** 2  # a denominator for a monic factor of degree 2

    def roots(low: Fraction, high: Fraction) -> list[Fraction]:
        middle = (low + high) / 2
        if not sturm(x.p, low, high):
            return []
        if (high - low) * 8 * unit * bound < 1:
            return [middle]
        return roots(low, middle) + [middle] * (sign_at(x.p, middle) == 0) + roots(middle, high)

    a = roots(x.low, x.high)[0]
    for b in roots(-bound, bound):
        mean, product = Fraction(round((a + b) * unit), 2 * unit), Fraction(round(a * b * unit), unit)
        offset = square_root(abs(mean * mean - product))
        for candidate in mean - offset, mean + offset:
            if compare(x, as_root(candidate)) == 0:
                return candidate
    return None


class Interval(NamedTuple):
    low: Root
    high: Root | None
    low_open: bool = False
    high_open: bool = False

    def checked(self) -> Interval:
        need(compare(self.low, self.high) < (0 if self.low_open or self.high_open else 1), "an interval is empty")
        return self


@cache
def descartes(interval: Interval, degree: int) -> list[Vector]:
    """Put s = u(t) / v(t), which covers the interval as t runs from 0 to infinity. This matrix takes the coefficients
    of p to those of v^degree * p(s). If all of those have one sign, then p has it on the whole interval."""
    low, high = interval.low.low, interval.high and interval.high.high
    u, v = (low.numerator, high.numerator if high else 1), (low.denominator, high.denominator if high else 0)
    one: Poly = (1,)
    return list(zip(*(reduce(times, [u] * i + [v] * (degree - i), one) for i in range(degree + 1))))


@cache
def signs_of(p: Poly, interval: Interval) -> frozenset[int]:
    """The signs that p takes on the interval."""
    found = {sign(dot(row, p)) for row in descartes(interval, len(p) - 1)} if p else {0}
    if len(found) > 1:
        low, high, low_open, high_open = interval
        found = {sign_at(p, end) for end, is_open in ((low, low_open), (high, high_open)) if not is_open}
        if compare(low, high) < 0:
            found.add(sign_at(p, low, 1))
            if sturm(p, low, high):
                found |= {-1, 0, 1} if crossings(p, low, high) else {0}
    return frozenset(found)


def signs(x: Value, interval: Interval | None) -> frozenset[int]:
    """The signs that x takes on the interval, where it must have no pole."""
    return signs_of(times(x.top, x.bottom), interval) if isinstance(x, Function) else frozenset({sign(x)})


# ------------------------------------------------------------------------------------------------------------ Reading

def typed(value: Json, what: str, *kinds: type | None) -> Json:
    need((None if value is None else type(value)) in kinds, f"{what} is missing or malformed")
    return value


def get(holder: Json, key: str, *kinds: type | None) -> Json:
    return typed(holder.get(key, ...) if type(holder) is dict else ..., f"'{key}'", *kinds)


def whole(value: Json, what: str, least: int, most: int = 2 ** 31 - 1) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Invalid(f"{what} is out of range")
    return int(value)


def limited(value: Json, what: str, least: int, limit: int) -> int:
    if type(value) is int and value > limit:
        raise BadInput(f"{what} is past the limit of {limit}")
    return whole(value, what, least, limit)


def sized(value: Json, what: str, length: int) -> list[Json]:
    need(type(value) is list and len(value) == length, f"{what} must be a list of {length}")
    return list(value)


def listed(holder: Json, key: str, limit: int) -> list[Json]:
    limited(len(get(holder, key, list)), f"the length of '{key}'", 0, limit)
    return list(holder[key])


TOO_LARGE = 2 ** 10_000
NAME = re.compile(r"[A-Za-z_][A-Za-z_0-9]*")
DECIMAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


@cache
def parse(text: str) -> Tree:
    limited(len(text), "the length of an expression", 0, 20_000)
    tokens = ["", *(match[0] for match in re.finditer(rf"{DECIMAL.pattern}|{NAME.pattern}|[^ \t]", text)), ""]
    position, depth, malformed = 1, 0, "an expression cannot be read"

    def take(*choices: str) -> str:
        nonlocal position
        if tokens[position] not in choices:
            return ""
        position += 1
        return tokens[position - 1]

    def total() -> Tree:
        nonlocal depth
        depth = limited(depth + 1, "the nesting of an expression", 1, 64)
        tree = product()
        while operation := take("+", "-"):
            tree = operation, tree, product()
        depth -= 1
        return tree

    def product() -> Tree:
        tree, last = factor(), ""
        while (operation := take("*", "/")) or tokens[position] == "(" or NAME.match(tokens[position]):
            two_names = NAME.match(tokens[position - 1]) and NAME.match(tokens[position])
            need(operation or (last != "/" and not two_names), malformed)
            tree, last = (operation or "*", tree, factor()), operation
        return tree

    def factor() -> Tree:
        operation, tree = take("+", "-"), atom()
        if take("^"):
            minus, power = take("-"), decimal(take(tokens[position]))
            need(power.denominator == 1, malformed)
            tree = "^", ("/", ONE, tree) if minus and power else tree, Fraction(limited(int(power), "a power", 0, 1000))
        return (operation, ZERO, tree) if operation else tree

    def decimal(token: str) -> Fraction:
        need(DECIMAL.fullmatch(token), malformed)
        digits, _, exponent = token.lower().partition("e")
        limited(abs(int(exponent or 0)), "an exponent", 0, 1000)
        limited(len(digits.replace(".", "")), "the number of digits", 1, 2000)
        return Fraction(int(token) if token.isdigit() else token)

    def atom() -> Tree:
        token = take(tokens[position])
        if DECIMAL.fullmatch(token):
            return decimal(token)
        need(token == "(" or NAME.match(token), malformed)
        if token != "(" and not (token in ("sqrt", "min", "max") and take("(")):
            return token
        operands = [total()]
        while token in ("min", "max") and take(","):
            operands.append(total())
        need(take(")"), malformed)
        return operands[0] if token == "(" else (token, *operands)

    result = total()
    need(position == len(tokens) - 1, malformed)
    return result


def evaluate(tree: Tree, names: dict[str, Value], piece: Interval | None = None) -> Value:
    """The value of an expression. If s is a Function, then `piece` is where divisors, min and max are judged."""
    symbolic = names.get("s") is S
    if isinstance(tree, Fraction):
        return modest(tree, symbolic)
    if isinstance(tree, str):
        need(tree in names, f"the name {tree} is unknown")
        return names[tree]
    operation, (x, *others) = tree[0], [evaluate(operand, names, piece) for operand in tree[1:]]
    need(piece or not symbolic or operation not in ("min", "max"), f"a formula has {operation}")
    if operation == "sqrt":
        x = square_root(x)
        limited(x.d.numerator * x.d.denominator if isinstance(x, Surd) else 0, "a radicand", 0, 10 ** 12)
        need(not symbolic or isinstance(x, Fraction), "an irrational constant on a range of speeds")
    for y in others:
        if operation in ("min", "max"):
            found = signs(y - x, piece) if symbolic else {int(y > x) - int(y < x)}
            need(not {-1, 1} <= found, f"{operation} changes its choice within a piece")
            x = y if (1 if operation == "max" else -1) in found else x
        elif operation == "^":
            x, base = ONE, x
            for _ in range(int(y)):
                x = modest(x * base, symbolic)
        else:
            need(operation != "/" or (0 not in signs(y, piece) if piece else y != 0), "a divisor is zero")
            x = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}[operation](x, y)
    return modest(x, symbolic)


def modest(x: Value, symbolic: bool) -> Value:
    """Keep the limits on a value that an expression computes."""
    if symbolic:
        top, bottom = polynomials(x)
        limited(max(len(top), len(bottom)) - 1, "the degree of a value", 0, 24)
        limited(max(map(int.bit_length, top + bottom)), "the number of bits of a coefficient", 0, 1024)
    else:
        for a in (x.a, x.b) if isinstance(x, Surd) else (x,):
            need(max(abs(a.numerator), a.denominator) < TOO_LARGE, "a value has more than 10,000 bits", BadInput)
    return x


def number(value: Json, what: str) -> Value:
    return at(what, lambda: evaluate(parse(str(typed(value, "the number", str, int, Decimal))), {}))


def rational(value: Json, what: str) -> Fraction:
    x = number(value, what)
    need(isinstance(x, Fraction), f"{what} must be rational")
    return Fraction(x)


def formula(text: Json, most_degree: int = 8) -> Value:
    x = evaluate(parse(typed(text, "a formula", str)), {"s": S})
    limited(max(map(len, polynomials(x))) - 1, "the degree of a formula", 0, most_degree)
    return x


def algebraic(value: Json) -> Root:
    if type(value) is not dict:
        return as_root(number(value, "a speed"))
    p, bottom = polynomials(formula(get(value, "root_of", str), 24))
    low, high = (rational(end, "'between'") for end in sized(value.get("between"), "'between'", 2))
    need(p and len(bottom) == 1 and low < high and sturm(p, low, high) == 1, "'root_of' does not name one root")
    return Root(p, low, high)


def read_interval(file: Json) -> Interval:
    to = get(file, "to", str, int, Decimal, dict, None)
    return Interval(algebraic(file.get("from")), None if to is None else algebraic(to)).checked()


def without_pole(text: Json, interval: Interval) -> Value:
    x = formula(text)
    need(0 not in signs_of(polynomials(x)[1], interval), "a formula has a pole")
    return x


VECTOR_LIST = Memo(lambda m: re.compile(" *|{0}(?:,{0})*".format(" *" + " +".join(["[0-9]{1,9}"] * m) + " *")))


def vectors(text: Json, m: int) -> list[Vector]:
    need(type(text) is str and VECTOR_LIST[m].fullmatch(text), "a vector list is malformed")
    return [tuple([int(a) for a in row.split()]) for row in text.split(",")] if text.strip() else []


class Run(NamedTuple):
    """Neighbouring entries of a long list, which `read_json` has left as text to save memory."""
    text: str
    length: int


def entries(items: list[Json], what: str) -> Iterator[Json]:
    """The entries of a list that may hold Runs. The list is used up, so that the text is freed on the way."""
    def parsed() -> Iterator[Json]:
        for n, item in enumerate(items):
            items[n] = None
            yield from json.loads(f"[{item.text[:-2]}]") if type(item) is Run else [item]
    return progress(what, parsed(), sum(item.length if type(item) is Run else 1 for item in items))


class Model(NamedTuple):
    """All that the checks know about a model (docs/formats/common.md)."""
    fixed_unit: bool  # the jobs add up to at most the total speed, and a finished list has an optimum of at least 1
    packs_within_one: bool  # an adversary's jobs must have a packing of makespan 1

    @property
    def optimum_is_one(self) -> bool:
        return self.fixed_unit and self.packs_within_one

    def capacities(self, speeds: Sequence[Value]) -> list[Value]:
        return [s if self.packs_within_one else s * sum(speeds) / speeds[-1] for s in speeds]


MODELS = {"known-opt": Model(True, True), "online": Model(False, True), "known-sum": Model(True, False)}


def read_model(file: Json) -> Model:
    need(file.get("model") in list(MODELS), "the model is unknown")
    return MODELS[file["model"]]


def written(x: Value) -> str:
    """A number or a function of s, in one way of writing."""
    def terms(*pairs: tuple[Value, str]) -> str:
        parts = [f"{a}" if not name else name if a == 1 else f"{a}*{name}" for a, name in pairs if a]
        return "+".join(parts).replace("+-", "-")

    if isinstance(x, Surd):
        return terms((x.a, ""), (x.b, f"sqrt({x.d})"))
    if not isinstance(x, Function):
        return str(x)
    top, bottom = (terms(*reversed([(a, f"s^{i}" if i > 1 else "s" * i) for i, a in enumerate(p)]))
                   for p in (x.top, x.bottom))
    return top if bottom == "1" else f"({top})/({bottom})"


def show(value: Json, speeds: Sequence[Json] = ()) -> str:
    """The value of a part of the file. A claim never repeats the file's text, which could be made to mislead."""
    names = {f"s{i + 1}": parse(str(speed)) for i, speed in enumerate(speeds)}

    def resolved(tree: Tree) -> Tree:
        return (tree[0], *map(resolved, tree[1:])) if isinstance(tree, tuple) else names.get(tree, tree)

    def spelled(tree: Tree) -> str:
        try:
            return written(evaluate(tree, {"s": S} if "'s'" in repr(tree) else {}))
        except (Invalid, BadInput):  # it has min, max, a square root beside s, or a high degree: no single formula
            operation, *operands = tree
            if operation in ("min", "max", "sqrt"):
                return f"{operation}({', '.join(map(spelled, operands))})"
            left, right = map(spelled, operands)
            return f"({left})^{right}" if operation == "^" else f"({left}){operation}({right})"

    if type(value) is dict:
        return f"the root of {show(value['root_of'])} between {' and '.join(map(show, value['between']))}"
    return "infinity" if value is None else spelled(resolved(parse(str(value))))


def setting(file: Json) -> str:
    return f"on speeds {', '.join(map(show, file['speeds']))} in the model {file['model']}"


def algorithm_claim(file: Json) -> str:
    return f"{setting(file)}, an algorithm keeps within the ratio {show(file['ratio'])} for all real job sizes"


class Machines:
    def __init__(self, speeds: Sequence[Value]) -> None:
        limited(len(speeds), "the number of machines", 0, 16)
        need(speeds and speeds[0] > 0 and all(a <= b for a, b in pairwise(speeds)), "speeds must ascend from above 0")
        self.speeds, self.m = speeds, len(speeds)
        self.first = [speeds.index(s) for s in speeds]  # the first machine with the same speed

    def sort(self, vector: Iterable[Any]) -> Vector:
        row = list(vector)
        for i in range(self.m):
            self.lift(row, i)
        return tuple(row)

    def add(self, vector: Vector, i: int, amount: Value) -> Vector:
        """Add an amount that is not negative to entry i of a sorted vector, and sort."""
        row = list(vector)
        row[i] += amount
        self.lift(row, i)
        return tuple(row)

    def lift(self, row: list[Any], i: int) -> None:
        while i > self.first[i] and row[i] > row[i - 1]:
            row[i], row[i - 1], i = row[i - 1], row[i], i - 1

    def makespan(self, loads: Vector) -> Value:
        return max(load / speed for load, speed in zip(loads, self.speeds))


class Packer:
    """Holds a vector of whole numbers from 0 to `most` as one integer: a field for each entry, the first on top.
    The top bit of each field, its guard, is not needed for the entry."""

    def __init__(self, machines: Machines, most: int) -> None:
        self.m, self.first, self.width = machines.m, machines.first, most.bit_length() + 1
        self.mask, self.shifts = (1 << self.width) - 1, [self.width * (self.m - 1 - i) for i in range(self.m)]

    def pack(self, vector: Vector) -> int:
        v = 0
        for a in vector:
            v = (v << self.width) + a
        return v

    def unpack(self, v: int) -> Vector:
        return tuple([v >> shift & self.mask for shift in self.shifts])

    def grow(self, packings: Iterable[int], job: int, capacity: list[int]) -> set[int]:
        """The sorted vectors that result from adding the job to one entry of a sorted vector, within the capacity."""
        found, shifts, mask = set(), self.shifts, self.mask
        for v in packings:
            previous = -1
            for i, shift in enumerate(shifts):
                a, first = v >> shift & mask, self.first[i]
                if a + job <= capacity[i] and (a != previous or i == first):  # a twin gives the same vector
                    w = v + (job << shift)
                    while i > first and (gap := a + job - (v >> shifts[i - 1] & mask)) > 0:
                        w, i = w + (gap << shifts[i - 1]) - (gap << shifts[i]), i - 1  # exchanges the two entries
                    found.add(w)
                previous = a
        return found

    def line(self, v: int, i: int) -> int:
        """The vector without entry i, and above it a tag for the speed of machine i. Putting any entry back, and
        sorting, gives the vectors of this line. They all have the same line, wherever the sorting takes that entry."""
        shift = self.shifts[i]
        return (self.first[i] << self.shifts[0]) + (v >> shift + self.width << shift) + (v & (1 << shift) - 1)


def read_machines(file: Json, key: str = "speeds") -> Machines:
    return Machines([number(speed, f"'{key}'") for speed in get(file, key, list)])


def within(vector: Vector, bounds: Sequence[Value]) -> bool:
    return all(map(operator.le, vector, bounds))


# -------------------------------------------------------------------------------------------- docs/formats/adversary.md

class Adversary:
    """The nodes are kept in columns, since there may be many millions."""

    def __init__(self, file: Json) -> None:
        self.model, machines = read_model(file), read_machines(file)
        self.ratio, slowest, m = number(file.get("ratio"), "'ratio'"), machines.speeds[0], machines.m
        self.machines = Machines([speed / slowest for speed in machines.speeds])
        self.capacities = self.model.capacities(self.machines.speeds)
        self.grid: int = file["hint_grid"] if type(file.get("hint_grid")) is int and file["hint_grid"] > 0 else 0
        self.packer = Packer(machines, floor(self.grid * self.capacities[-1]))
        self.sizes: list[Value] = []  # of the different jobs
        self.jobs, self.nexts = array("i"), array("i")  # an index into `sizes`; m entries for each node, -1 for null
        self.misshapen: set[int] = set()  # the nodes whose 'next' has another length
        self.hints: list[Any] = []
        known: dict[Json, int] = {}
        hints = Memo(self.read_hint, 1 << 18)
        for n, node in enumerate(entries(get(file, "nodes", list), "reading nodes")):
            try:
                successors = [-1 if i is None else whole(i, "'next'", 0) for i in get(node, "next", list)]
                job, hint = node.get("job"), node.get("hint")
                if type(job) is not str or job not in known:
                    self.sizes.append(number(job, "the job") / slowest)
                    known[job] = len(self.sizes) - 1
            except Invalid as failure:
                raise Invalid(f"node {n}: {failure}") from None
            if len(successors) != m:
                self.misshapen.add(n)
            self.jobs.append(known[job])
            self.nexts.fromlist(successors if len(successors) == m else [-1] * m)
            self.hints.append(hints[hint] if self.grid and type(hint) is str else None)
        need(self.jobs, "there is no node")
        for x, y in pairwise(x for x in [self.ratio, *self.machines.speeds, *self.sizes] if isinstance(x, Surd)):
            x.parts(y)  # fails for two different square roots

    def read_hint(self, text: str) -> list[int]:
        """A hint only ever removes packings, so it does no harm if a malformed one is read as something else."""
        try:
            return [self.packer.pack(tuple([int(a) for a in row.split()])) for row in text.split(",")]
        except ValueError:
            return []

    def check(self) -> None:
        if self.grid and all(x * self.grid == floor(x * self.grid) for x in self.sizes):
            # The sizes are whole in the units of the hints, so packings are packed, and capacities rounded down.
            capacity = [floor(x * self.grid) for x in self.capacities]
            try:
                return self.play(self.grid, self.hints, 0, lambda vs, job: self.packer.grow(vs, job, capacity))
            except Invalid:
                self.hints.clear()
        scale = lcm(*(x.denominator for x in [*self.sizes, *self.capacities] if isinstance(x, Fraction)))
        room, m, add = [scaled(x, scale) for x in self.capacities], self.machines.m, self.machines.add
        self.play(scale, [None] * len(self.jobs), (0,) * m,
                  lambda vs, job: {add(v, i, job) for v in vs for i in range(m) if v[i] + job <= room[i]})

    def play(self, scale: int, packings: list[Any], empty: Any, grow: Callable[[Any, Value], set[Any]]) -> None:
        """Sizes are multiplied by `scale`. packings[n] starts as the hint, or as None, which leaves out nothing."""
        model, machines, m, count = self.model, self.machines, self.machines.m, len(self.jobs)
        sizes = [scaled(x, scale) for x in self.sizes]
        # Whole loads may be compared with bounds that are rounded.
        up, down = (ceil, floor) if all(type(x) is int for x in sizes) else (lambda x: x,) * 2
        total = down(sum(machines.speeds) * scale)
        makespan = Memo(lambda v: machines.makespan(self.packer.unpack(v) if type(v) is int else v))
        late = Memo(lambda optimum: [up(self.ratio * max(optimum, scale * model.fixed_unit) * s)
                                     for s in machines.speeds])  # the loads that reach the ratio
        reached: list[Any] = [None] * count  # the loads
        reached[0], packings[0] = (0,) * m, [empty]

        def visit(n: int, loads: Vector, job: Value) -> None:
            need(job > 0, "the job is not positive")
            need(n not in self.misshapen, "'next' must have one entry for each machine")
            need(sum(loads) + job <= total, "the jobs add up to more than the total speed")
            after = grow(packings[n], job)
            need(after, "the jobs cannot be packed")
            goals, previous = None, 0
            for i in range(m):
                successor = self.nexts[n * m + i]
                if i > machines.first[i] and successor == previous and loads[i] == loads[i - 1]:
                    continue  # the same case as the machine before
                previous = successor
                if successor < 0:
                    goals = goals or late[0 if model.optimum_is_one else min(makespan[v] for v in after)]
                    if loads[i] + job < goals[i] and all(map(operator.lt, loads, goals)):
                        raise Invalid(f"the machine at index {i} does not reach the ratio")
                    continue
                need(n < successor < count, "'next' is out of range")
                placed, kept = machines.add(loads, i, job), packings[successor]
                if reached[successor] is None:
                    reached[successor] = placed
                elif reached[successor] != placed:
                    raise Invalid(f"node {successor} is reached with different loads")
                if kept is None:
                    packings[successor] = after
                elif not after.issuperset(kept):
                    packings[successor] = after.intersection(kept)

        for n in progress("nodes", range(count), count):
            try:
                if reached[n] is not None:
                    visit(n, reached[n], sizes[self.jobs[n]])
            except Invalid as failure:
                raise Invalid(f"node {n}: {failure}") from None
            reached[n] = packings[n] = None


def scaled(x: Value, scale: int) -> Value:
    return x * scale if isinstance(x, Surd) else int(x * scale)


def check_adversary(file: Json) -> str:
    Adversary(file).check()
    return f"{setting(file)}, no deterministic algorithm has a ratio below {show(file['ratio'])}"


# -------------------------------------------------------------------------------------------------- docs/formats/map.md

Sides = list[tuple[int, int]]  # of some rooms: each entry, with the line through it; in descending order


def volume(levels: Vector) -> int:
    return int(sum(levels)) - len(levels) + levels.count(0)


class Map:
    """Levels and rooms are packed. A set of buckets, or of levels on a line, is an integer with a bit for each."""

    def __init__(self, file: Json) -> None:
        model, self.machines = read_model(file), read_machines(file)
        self.ratio, grid = number(file.get("ratio"), "'ratio'"), limited(file.get("grid"), "'grid'", 1, 20_000)
        speeds, m = self.machines.speeds, self.machines.m
        need(speeds[0] == 1 and self.ratio >= 1, "the slowest speed must be 1, and the ratio at least 1")
        need(grid * sum(speeds) <= 1 << 22, "the grid is too fine", BadInput)
        self.least: int = ceil(grid * sum(speeds))
        self.rescales, held = not model.fixed_unit, [grid * x for x in model.capacities(speeds)]
        self.largest = 2 * self.least + m if self.rescales else self.least - 1
        self.capacity = tuple(self.largest + m + 1 if self.rescales else ceil(x) - 1 for x in held)
        self.limits = [self.largest + 2 if self.rescales else min(floor(self.ratio * x), self.largest + 1)
                       for x in held]
        self.on_time = [0 if self.rescales else min(floor(self.ratio * grid * s), self.largest + 2) for s in speeds]
        self.packer = Packer(self.machines, max(*self.limits, *self.capacity))
        self.guards = self.packer.pack((1 << self.packer.width - 1,) * (m - 1))
        self.late: list[list[Any]] = [[None] * (limit + 1) for limit in self.limits]  # filled as needed
        self.deadlines = [Memo(partial(self.deadline, i)) for i in range(m)]
        self.unsafe: dict[int, int] = {}  # for a line, its levels within the limits that are not safe
        self.read_pairs(get(file, "pairs", list))

    def read_pairs(self, pairs: list[Json]) -> None:
        """Pairs with the same rooms form a group. The groups that have a pair at some levels are the choice there."""
        self.rooms: list[list[Vector]] = []  # for each group
        self.members: list[list[tuple[int, int]]] = []  # for each group, the index and the levels of its pairs
        self.choice_at: dict[int, tuple[int, ...]] = {}
        groups: dict[str, int] = {}
        for n, pair in enumerate(entries(pairs, "reading pairs")):
            try:
                need(type(pair) is list and len(pair) == 2 and type(pair[1]) is str, "it must be two vector lists")
                levels = self.read_vectors(pair[0], self.limits, "a level is above its limit")
                need(len(levels) == 1, "it must have one vector of levels")
                if pair[1] not in groups:
                    groups[pair[1]] = len(groups)
                    self.rooms.append(self.read_vectors(pair[1], self.capacity, "a room is above the capacity"))
                    self.members.append([])
            except Invalid as failure:
                raise Invalid(f"pair {n}: {failure}") from None
            v, group = self.packer.pack(levels[0]), groups[pair[1]]
            self.members[group].append((n, v))
            self.choice_at[v] = self.choice_at.get(v, ()) + (group,)
        need(groups and self.members[0][0] == (0, 0) and not self.rooms[0], "pair 0 must have levels 0 and no rooms")
        self.sides = [self.sides_of(rooms) for rooms in self.rooms]
        numbers: dict[tuple[int, ...], int] = {(): 0}
        self.targets: dict[int, dict[int, int]] = defaultdict(dict)  # for a line and a level on it, its choice's number
        for v, choice in progress("indexing levels", self.choice_at.items(), len(self.choice_at)):
            k = numbers.setdefault(choice, len(numbers))
            for i, shift in enumerate(self.packer.shifts):
                self.targets[self.packer.line(v, i)][v >> shift & self.packer.mask] = k
        self.choices = list(numbers)

    def read_vectors(self, text: Json, bounds: Sequence[int], too_large: str) -> list[Vector]:
        found = vectors(text, self.machines.m)
        for vector in found:
            for i in range(len(vector)):
                need(vector[i] <= bounds[i], too_large)
                need(i == self.machines.first[i] or vector[i] <= vector[i - 1], "a vector is not in order")
        return found

    def sides_of(self, rooms: list[Vector]) -> Sides:
        return sorted({(a, self.packer.line(self.packer.pack(room), i)) for room in rooms for i, a in enumerate(room)},
                      reverse=True)

    def threshold(self, own: Sides, other: Sides) -> int:
        """The least bucket with which a pair with the rooms `own` rules out all the rooms `other`.

        Take a side of another room: its entry a, and its line. With w in the place of a, that room sorts to at most an
        own room exactly if its entries can be matched with no smaller ones of the same speed: if some own side has an
        entry of at least w, and a line of that speed that is nowhere smaller. If b is the largest entry of such a
        side, or else -1, the condition for entry a holds exactly for the buckets from a - b on.
        """
        y, guards = 0, self.guards
        watched = guards - (1 << self.packer.shifts[0])  # the guards and the tag
        for a, line in other:
            if a < y:
                break
            b = -1
            for entry, own_line in own:
                if (own_line + guards - line) & watched == guards:  # a guard is lost where the own entry is smaller
                    b = entry
                    break
            y = max(y, a - b)
        return y

    def deadline(self, i: int, landing: int) -> tuple[int, Sides]:
        """The volume and the room of which one must be reached, or ruled out, for this landing to be in time."""
        speeds = self.machines.speeds
        t = landing / (self.ratio * speeds[i])
        return ceil(t * sum(speeds)), self.sides_of(
            [tuple(min(ceil(t * s) - 1, capacity) for s, capacity in zip(speeds, self.capacity))])

    def find_late(self, i: int, c: int) -> None:
        """The buckets for which machine i, on level c, is not surely in time: between the small and the very large."""
        gain = self.ratio * self.machines.speeds[i] / self.machines.speeds[-1] - 1
        small, large = max(0, self.on_time[i] - c), self.capacity[-1] + 1
        self.late[i][c] = (1 << (min(large, ceil((c + 1) / gain)) if gain > 0 else large)) - 1 >> small << small

    def harmful_buckets(self, v: int, rest: int) -> int:
        """The buckets that may come at the levels v, of volume V - rest, and have no machine that is surely in time
        with no landing on levels in `unsafe`. If the levels are surely safe, none.

        This serves a known optimum too, where "surely in time" says that the landings are within the limit. One above
        it is harmless only past the volume V, and if the landing below that is within it, the levels are surely safe.
        """
        packer = self.packer
        buckets: int = (2 << min(rest, self.capacity[-1])) - 1
        for i in range(packer.m - 1, -1, -1):
            c = v >> packer.shifts[i] & packer.mask
            if max(c, 1) + rest <= self.on_time[i]:
                return 0
            if self.late[i][c] is None:
                self.find_late(i, c)
            unsafe = self.unsafe.get(packer.line(v, i), 0) >> c  # bucket y lands on bit y + 1, and on bit y if c > 0
            buckets &= self.late[i][c] | unsafe >> 1 | (unsafe if c else 0) if unsafe else self.late[i][c]
            if not buckets:
                break
        return buckets

    def find_unsafe(self, v: int, i: int, rest: int) -> None:
        """Decide all levels that agree with v on the machines before i; those have the volume V - rest.

        The order is descending and lexicographic, so every landing is decided before the levels it comes from.
        """
        packer, last = self.packer, self.packer.m - 1
        top = min(self.limits[i], rest + 1 if i == last else rest + 1 - self.on_time[last])  # beyond, surely safe
        if i > packer.first[i]:
            top = min(top, v >> packer.shifts[i - 1] & packer.mask)
        if i < last:
            for c in progress("safe levels", range(top, -1, -1), top + 1) if i == 0 else range(top, -1, -1):
                self.find_unsafe(v + (c << packer.shifts[i]), i + 1, rest - max(c - 1, 0))
        elif rest >= self.on_time[last]:
            for c in range(top, -1, -1):
                if self.harmful_buckets(v + c, rest - max(c - 1, 0)):
                    for k, shift in enumerate(packer.shifts):
                        line = packer.line(v + c, k)
                        self.unsafe[line] = self.unsafe.get(line, 0) | 1 << (v + c >> shift & packer.mask)

    def reach(self, own: Sides, known: dict[int, int], v: int, vol: int, i: int, y: int, stop: int) -> int:
        """The first bucket from y on that machine i does not take, or `stop`. `known` has the thresholds of choices.

        A landing belongs to two buckets, and what holds with the smaller holds with the larger: it is tried once.
        """
        c, line = v >> self.packer.shifts[i] & self.packer.mask, self.packer.line(v, i)
        targets, others = self.targets.get(line, NO_TARGETS), vol - max(c - 1, 0)
        for landing in range(c + y + (c == 0), c + stop + 1):
            y, after = max(y, landing - c - 1), others + landing - 1
            if after > self.largest and not self.rescales:
                break
            if landing > self.limits[i]:
                return y
            choice = targets.get(landing, 0)
            least = known.get(choice, -1)
            if least < 0:
                least = known[choice] = min([self.threshold(own, self.sides[group]) for group in self.choices[choice]])
            if y < least and landing != c and (self.rescales or self.unsafe.get(line, 0) >> landing & 1):
                return y
            if landing > self.on_time[i]:  # never with a known optimum; with a known total, `enough` is above V
                enough, room = self.deadlines[i][landing]
                if after < enough and y < self.threshold(own, room):
                    return y
        return stop

    def close(self, group: int, known: dict[int, int], v: int, may_come: int) -> None:
        """`may_come` leaves out the buckets with which the pair rules out the capacities."""
        levels, m = self.packer.unpack(v), self.packer.m
        vol = volume(levels)
        if self.rescales:
            runs = [(max(0, self.least - vol), self.largest - vol + 1)]
            need(any(all(any(within(tuple(2 * a + 1 for a in room), own) for own in self.rooms[group])
                         for room in self.rooms[target])
                     for target in self.choice_at.get(self.packer.pack(tuple((c + 1) // 2 for c in levels)), ())),
                 "no pair follows when the unit doubles")
        else:  # a bucket that is not harmful has a machine on which every landing is harmless and in time
            runs = runs_of(self.harmful_buckets(v, self.largest - vol) & may_come if vol <= self.largest else 0)
        i = m - 1
        for y, stop in runs:
            refusals = 0  # of the bucket y. The machines take turns, and each takes as many buckets as it can
            while y < stop:
                further = self.reach(self.sides[group], known, v, vol, i, y, stop)
                y, refusals = further, 1 if further > y else refusals + 1
                if y < stop:
                    i = (i - 1) % m
                    if refusals == m:
                        raise Invalid(f"bucket {y} has no machine")

    def check(self) -> None:
        if not self.rescales:
            self.find_unsafe(0, 0, self.largest)
        full, current = self.sides_of([self.capacity]), -1
        pairs = ((group, n, v) for group, members in enumerate(self.members) for n, v in members)
        for group, n, v in progress("pairs", pairs, sum(map(len, self.members))):
            if group != current:
                current, known = group, {0: self.largest + 1}  # no bucket passes to the empty choice
                may_come = (1 << self.threshold(self.sides[group], full)) - 1
            try:
                self.close(group, known, v, may_come)
            except Invalid as failure:
                raise Invalid(f"pair {n}: {failure}") from None


NO_TARGETS: dict[int, int] = {}


def runs_of(bits: int) -> list[tuple[int, int]]:
    """The start and the stop of each run of ones."""
    digits, runs, stop = bin(bits)[:1:-1] + "0", [], 0
    while (start := digits.find("1", stop)) >= 0:
        stop = digits.find("0", start)
        runs.append((start, stop))
    return runs


def check_map(file: Json) -> str:
    Map(file).check()
    return algorithm_claim(file)


# ------------------------------------------------------------------------------------------------ docs/formats/cases.md

class Row(NamedTuple):
    """left . variables < right, or <=. The variables are those of a guard, or the unknowns of a case."""
    left: tuple[Value, ...]
    right: Value
    strict: bool

    def negation(self) -> Row:
        return Row(tuple(-c for c in self.left), -self.right, not self.strict)


class Rule(NamedTuple):
    guards: list[Any]  # as written; on a piece, as Rows
    machine: int | None
    next: int | None


def has_variable(tree: Tree, variables: list[str]) -> bool:
    """Whether one of the variables occurs. The expression must be linear in them as written."""
    if not isinstance(tree, tuple):
        return tree in variables
    found = [has_variable(operand, variables) for operand in tree[1:]]
    allowed = {"+": True, "-": True, "*": not all(found), "/": not found[-1]}
    need(allowed.get(tree[0], not any(found)), "a guard is not linear")
    return any(found)


def halves(cut: Json, interval: Interval) -> list[Interval]:
    speed, above = algebraic(cut.get("cut")), cut.get("with") == "above"
    need(above or cut.get("with") == "below", "'with' is missing or malformed")
    # If neither part is empty, the speed lies in the interval or at an end of it, and so both parts lie within it.
    return [interval._replace(high=speed, high_open=above).checked(),
            interval._replace(low=speed, low_open=not above).checked()]


class Rules:
    """The rules of a certificate, their values on the current piece, and the steps of its proof."""

    def __init__(self, file: Json) -> None:
        self.file, self.taken, self.m = file, 0, len(listed(file, "speeds", 16))
        self.steps: list[Json] = []
        need(self.m, "there is no machine")
        self.newer = whole(file.get("rules_version"), "'rules_version'", 1, 2) == 2
        self.variables = [*(f"L{i + 1}" for i in range(self.m)), "x"] + ["largest"] * self.newer
        modes = listed(file, "modes", 2000)
        self.written = [[self.read_rule(rule, len(modes)) for rule in get(mode, "rules", list)] for mode in modes]
        need(modes, "there is no mode")
        limited(sum(map(len, self.written)), "the number of rules", 0, 2000)
        for named in file, *modes:
            get(named, "name", str)
        waiting = set(range(len(modes)))
        while waiting:
            done = {m for m in waiting if all(rule.machine or rule.next not in waiting for rule in self.written[m])}
            need(done, "passes form a circle")
            waiting -= done

    def read_rule(self, rule: Json, modes: int) -> Rule:
        machine, after = get(rule, "machine", int, None), get(rule, "next", int, None)
        need(machine in (*range(1, self.m + 1), None) and (machine if after is None else 0 <= after < modes),
             "a rule is malformed")
        return Rule([self.read_row(guard, str) for guard in listed(rule, "if", 32)], machine, after)

    @staticmethod
    def read_row(row: Json, kind: type) -> tuple[Json, str, bool]:
        left, relation, right = sized(row, "an inequality", 3)
        need(relation in ("<", "<=") and type(left) is kind and type(right) is str, "an inequality is malformed")
        return left, right, relation == "<"

    def take(self) -> Json:
        need(self.taken < len(self.steps), "the proof ends too soon")
        self.taken += 1
        return self.steps[self.taken - 1]

    def evaluate_on(self, interval: Interval) -> None:
        self.s = (compare(interval.low, interval.high) == 0 and closed_form(interval.low)) or S
        names, surds = {"s": self.s}, [self.s] * isinstance(self.s, Surd)

        def value(text: Json, variables: dict[str, Value] = {}) -> Value:
            x = evaluate(parse(typed(text, "a term", str)), names | variables, interval)
            if isinstance(x, Surd):
                surds.append(x)
                surds[0].parts(x)  # fails unless there is one d
            return x

        def row(left: str, right: str, strict: bool) -> Row:
            has_variable(("-", parse(left), parse(right)), self.variables)
            points = ({name: ONE * (name == one) for name in self.variables} for one in (None, *self.variables))
            at_zero, *at_ones = (value(left, point) - value(right, point) for point in points)
            return Row(tuple(x - at_zero for x in at_ones), -at_zero, strict)

        self.speeds = [value(speed) for speed in self.file["speeds"]]
        names |= {f"s{i + 1}": speed for i, speed in enumerate(self.speeds) if self.newer}
        self.ratio = value(self.file.get("ratio"))
        if get(self.file, "r", str, None) is not None:
            names["r"] = value(self.file["r"])
        for constant in listed(self.file, "constants", 500):
            name = get(constant, "name", str)
            need(name not in (*names, *self.variables, "r", "e", "E") and not re.match("[eE][0-9]", name),
                 f"a constant cannot have the name {name}")
            names[name] = value(constant.get("value"))
        self.modes = [[rule._replace(guards=[row(*guard) for guard in rule.guards]) for rule in rules]
                      for rules in self.written]


Sum = dict[str, Value]  # a coefficient for each unknown that occurs; the key "1" is the constant term
Fact = tuple[Sum, bool]  # the sum is below 0 if the flag is set, and at most 0 otherwise


def weighted(*parts: tuple[Value, Sum]) -> Sum:
    total: Sum = defaultdict(Fraction)
    for weight, terms in parts:
        for name, coefficient in terms.items():
            total[name] += weight * coefficient
    return {name: coefficient for name, coefficient in total.items() if coefficient != 0}


def at_most(left: Sum, right: Sum, strict: bool = False) -> Fact:
    return weighted((ONE, left), (-ONE, right)), strict


def opposite(fact: Fact) -> Fact:
    return weighted((-ONE, fact[0])), not fact[1]


def substituted(fact: Fact, values: dict[str, Sum]) -> Fact:
    return weighted(*((c, values.get(name, {name: ONE})) for name, c in fact[0].items())), fact[1]


def sum_of(*names: str) -> Sum:
    return dict.fromkeys(names, ONE)


class Route(NamedTuple):
    mode: int
    guards: list[Fact]
    missed: list[list[Fact]]
    machine: int | None = None  # from 0
    next: int | None = None


class Induction(Rules):
    """Version 2."""

    def piece(self, piece: Json, interval: Interval) -> None:
        self.evaluate_on(interval)
        self.interval, self.steps, self.taken = interval, get(piece, "proof", list), 0
        model, speeds, strict = read_model(self.file), self.speeds, get(self.file, "strict", bool)
        need(speeds[0] == 1 and speeds[-1] == self.s, "the slowest speed must be 1, and the fastest s")
        self.sorted = get(self.file, "sorted", bool)
        for slow, fast in pairwise(speeds):
            need(slow == fast or signs(fast - slow, interval) <= ({1} if self.sorted else {0, 1}), "speeds must ascend")
        need(signs(self.ratio, interval) == {1}, "the ratio must be positive")
        self.loads, self.spaces = ([f"{letter}{i + 1}" for i in range(self.m)] for letter in "LF")
        self.remembers = self.newer and any(has_variable(parse(side), ["largest"]) for rules in self.written
                                            for rule in rules for guard in rule.guards for side in guard[:2])
        optimum = "1" if model.optimum_is_one else "T"
        known = [*self.loads, *self.spaces] + ["largest"] * self.remembers + ["T"] * (optimum == "T")
        self.lemmas = [self.read_lemma(lemma, known) for lemma in get(piece, "lemmas", list)]

        state = [at_most(sum_of(load), {optimum: self.ratio * v}, strict) for load, v in zip(self.loads, speeds)]
        state += [at_most(sum_of(space), {optimum: v}) for space, v in zip(self.spaces, speeds)]
        state += [at_most(sum_of(*self.loads, *self.spaces), {optimum: sum(speeds)}),
                  at_most(sum_of("largest"), {optimum: self.s})]
        state += [at_most(sum_of(self.loads[i]), sum_of(self.loads[i - 1])) for i in range(self.m) if self.follows(i)]
        job = [at_most({}, sum_of("x"), True), at_most(sum_of("x"), {optimum: self.s}),
               at_most(sum_of(*self.loads, "x"), {optimum: sum(speeds)})]
        if not model.fixed_unit:
            state.append(at_most({}, sum_of("T"), True))
        if not model.packs_within_one:
            state.append(at_most(sum_of("1"), sum_of("T")))
            job.append(at_most(sum_of(*self.loads, "x"), {"1": sum(speeds)}))

        routes = [route for mode in range(len(self.modes)) for route in self.routes(Route(mode, [], []), mode)]
        for route in routes:
            late = [] if route.machine is None else [opposite(at_most(
                sum_of(self.loads[route.machine], "x"), {optimum: self.ratio * speeds[route.machine]}, strict))]
            self.prove(route, state + job + route.guards + late, [])
        for mode, facts in self.lemmas:
            if mode == 0:
                self.multipliers([*state, at_most(sum_of(*self.loads, "largest"), {}), *facts], self.take())
            for route in routes:
                for choices, after in self.moves(route) if route.next == mode else ():
                    entered = [substituted(fact, after) for fact in facts]
                    waiting = [fact for fact in entered if fact[0].keys() & self.spaces]
                    at_once = [fact for fact in entered if fact not in waiting]
                    self.prove(route, state + job + route.guards + choices + at_once, waiting)
        need(self.taken == len(self.steps), "steps are left over")

    def value(self, text: Json) -> Value:
        return evaluate(parse(typed(text, "a value", str)), {"s": self.s}, self.interval)

    def read_lemma(self, lemma: Json, known: list[str]) -> tuple[int, list[Fact]]:
        rows = [self.read_row(row, dict) for row in get(lemma, "rows", list)]
        need(all(name in known for left, _, _ in rows for name in left), "a lemma names an unknown that is not there")
        return whole(lemma.get("mode"), "a lemma's mode", 0, len(self.modes) - 1), [
            at_most({name: self.value(c) for name, c in left.items()}, {"1": self.value(right)}, strict)
            for left, right, strict in rows]

    def follows(self, i: int) -> bool:
        """Whether machine i is kept in order with the one before it."""
        return bool(self.sorted and i > 0 and self.speeds[i] == self.speeds[i - 1])

    def routes(self, route: Route, mode: int) -> Iterator[Route]:
        for rows, machine, after in self.modes[mode]:
            guards = [at_most(dict(zip(self.variables, row.left)), {"1": row.right}, row.strict) for row in rows]
            taken = route._replace(guards=route.guards + guards)
            if machine is not None:
                yield taken._replace(machine=machine - 1, next=mode if after is None else after)
            elif after is not None:
                yield from self.routes(taken, after)
            if not guards:
                return
            route = route._replace(missed=[*route.missed, guards])
        yield route

    def moves(self, route: Route) -> Iterator[tuple[list[Fact], dict[str, Sum]]]:
        """The conditions of each move, and the loads and the largest job after it."""
        assert route.machine is not None
        others = [sum_of(load) for load in self.loads]
        grown = others.pop(route.machine) | sum_of("x")
        for place in range(route.machine, -1, -1):
            order = [at_most(others[place], grown, True)] if place < route.machine else []
            order += [at_most(grown, others[place - 1])] if self.follows(place) else []
            after = dict(zip(self.loads, [*others[:place], grown, *others[place:]]))
            no_larger = at_most(sum_of("x"), sum_of("largest"))
            yield order + [no_larger] * self.remembers, after
            if self.remembers:
                yield order + [opposite(no_larger)], after | {"largest": sum_of("x")}
            if not self.follows(place):
                return

    def prove(self, route: Route, facts: list[Fact], waiting: list[Fact] | None) -> None:
        """`waiting` are the rows that depend on where the job is packed, or None once it is."""
        step = self.take()
        if step == "pack" and waiting is not None:
            for space in self.spaces:
                packed = [substituted(fact, {space: {space: ONE, "x": -ONE}}) for fact in waiting]
                self.prove(route, [*facts, at_most(sum_of("x"), sum_of(space)), *packed], None)
        elif type(step) is dict:
            denied = self.denied(route, step)
            for n, fact in enumerate(denied):
                self.prove(route, [*facts, *denied[:n], opposite(fact)], waiting)
        else:
            self.multipliers(facts, step)

    def denied(self, route: Route, step: Json) -> list[Fact]:
        if "missed" in step:
            return route.missed[whole(step["missed"], "'missed'", 0, len(route.missed) - 1)]
        mode, facts = self.lemmas[whole(step.get("lemma"), "'lemma'", 0, len(self.lemmas) - 1)]
        need(mode == route.mode, "the lemma is about another mode")
        order = [whole(i, "'spaces'", 1, self.m) - 1 for i in
                 sized(step.get("spaces", [*range(1, self.m + 1)]), "'spaces'", self.m)]
        need(len(set(order)) == self.m and [self.speeds[i] for i in order] == self.speeds, "'spaces' changes a speed")
        return [substituted(fact, {space: sum_of(self.spaces[i]) for space, i in zip(self.spaces, order)})
                for fact in facts]

    def multipliers(self, facts: list[Fact], step: Json) -> None:
        terms = [(self.value(text), facts[whole(index, "a row", 0, len(facts) - 1)]) for index, text in
                 (sized(term, "a multiplier", 2) for term in typed(step, "a step", list))]
        need(all(-1 not in signs(weight, self.interval) for weight, _ in terms), "a weight is negative")
        result = weighted(*((weight, fact[0]) for weight, fact in terms))
        need(all(-1 not in signs(c, self.interval) for c in result.values()), "the multipliers leave a negative term")
        of_strict_rows = sum((weight for weight, fact in terms if fact[1]), ZERO)
        need(any(signs(x, self.interval) == {1} for x in (result.get("1", ZERO), of_strict_rows)),
             "the multipliers give no contradiction")


def check_cases(file: Json) -> str:
    low_open, high_open = (typed(file.get(key, False), f"'{key}'", bool) for key in ("from_open", "to_open"))
    endless = file["version"] == 2 and file.get("to", "") is None
    interval = Interval(algebraic(file.get("from")), None if endless else algebraic(file.get("to")),
                        low_open, high_open or endless).checked()
    need(compare(interval.low, as_root(ONE)) >= 0, "'from' is below 1")
    speeds = f"{'[('[low_open]}{show(file['from'])}, {show(file['to'])}{'])'[interval.high_open]}"
    if file["version"] == 1:
        need(read_model(file).optimum_is_one, "the model must be known-opt")
        file = file | {"speeds": ["1", "s"], "r": file.get("ratio"), "rules_version": 1, "strict": False}
        Cases(file).check(interval)
    else:
        induction, pieces = Induction(file), get(file, "pieces", list)
        need([type(piece) is dict and "cut" in piece for piece in pieces] == [True] * (len(pieces) - 1) + [False],
             "every piece but the last must end with a cut")
        for n, piece in enumerate(pieces):
            part, interval = halves(piece, interval) if n + 1 < len(pieces) else (interval, interval)
            try:
                induction.piece(piece, part)
            except Invalid as failure:
                raise Invalid(f"piece {n}, after {induction.taken} steps: {failure}") from None
    return (f"{setting(file)}, the rules keep {'below' if file['strict'] else 'within'} the ratio "
            f"{show(file['ratio'], file['speeds'])} for every s in {speeds}")


# --------------------------------------------------------------------------------------------- docs/formats/cases-v1.md

class Case(NamedTuple):
    interval: Interval
    on: tuple[int, ...] = ()  # the machine of each unknown, or 0
    packed: tuple[int | None, ...] = ()  # where each job is packed, or 0; None for sand
    rows: tuple[Row, ...] = ()

    def unknown(self, on: int, packed: int | None) -> Case:
        return self._replace(on=(*self.on, on), packed=(*self.packed, packed))

    def row(self, left: Iterable[Value], right: Value, strict: bool) -> Case:
        return self._replace(rows=(*self.rows, Row(tuple(left), right, strict)))

    def guard(self, guard: Row) -> Case:
        c1, c2, cx = guard.left
        return self.row(((cx, c1, c2)[k] for k in self.on), guard.right, guard.strict)


class Cases(Rules):
    def check(self, interval: Interval) -> None:
        self.steps = get(self.file, "proof", list)
        try:
            self.pieces(interval)
        except Invalid as failure:
            raise Invalid(f"after {self.taken} steps: {failure}") from None
        need(self.taken == len(self.steps), "steps are left over")

    def cut(self, interval: Interval) -> list[Interval]:
        """If the next step is a cut, take it and return the two parts."""
        is_cut = any(type(step) is dict and "cut" in step for step in self.steps[self.taken:self.taken + 1])
        return halves(self.take(), interval) if is_cut else []

    def pieces(self, interval: Interval) -> None:
        if parts := self.cut(interval):
            for part in parts:
                self.pieces(part)
            return
        self.evaluate_on(interval)
        need(all(isinstance(c, Fraction) for rules in self.modes for rule in rules for guard in rule.guards
                 for c in guard.left), "a coefficient is not a rational constant")
        self.prove(Case(interval), partial(self.enter, 0))

    def prove(self, case: Case, split: Callable[[Case], None] | None) -> None:
        """Check one case. `split` checks its sub-cases, and is None for a Failure."""
        if parts := self.cut(case.interval):
            for part in parts:
                self.prove(case._replace(interval=part), split)
        elif (step := self.take()) == "split" and split:
            split(case)
        elif type(step) is dict:
            j = whole(step.get("pack"), "'pack'", 0, len(case.packed) - 1)
            need(case.packed[j] == 0, "only a job that is not packed yet can be packed")
            for k, speed in (1, ONE), (2, self.s):
                packed = (*case.packed[:j], k, *case.packed[j + 1:])
                self.prove(case._replace(packed=packed).row((int(p == k) for p in packed), speed, False), split)
        else:
            need(type(step) is list, "this step does not apply")
            left, right, strict = [ZERO] * len(case.on), ZERO, False
            for index, text in (sized(term, "a multiplier", 2) for term in step):
                row = case.rows[whole(index, "a row", 0, len(case.rows) - 1)]
                weight = rational(text, "a weight")
                need(weight > 0, "a weight is not positive")
                left = [a + weight * c for a, c in itertools.zip_longest(left, row.left, fillvalue=0)]
                right, strict = right + weight * row.right, strict or row.strict
            need(all(a >= 0 for a in left), "the multipliers leave a negative coefficient")
            need(signs(right, case.interval) <= ({-1, 0} if strict else {-1}), "the multipliers give no contradiction")

    def enter(self, m: int, case: Case) -> None:
        rules = self.modes[m]
        loops = [(i, rule.machine) for i, rule in enumerate(rules) if rule.machine and rule.next is None]
        if not loops:
            return self.arrive(m, case)

        def invariants(i: int, k: int) -> list[Row]:
            guards = [rule.guards[0].negation() for rule in rules[:i] if len(rule.guards) == 1] + rules[i].guards
            return [guard for guard in guards if guard.left[2] >= guard.left[k - 1]]

        for loop in loops:
            filled = case
            for k in sorted({k for _, k in loops}):
                filled = filled.unknown(k, None)
            for guard in invariants(*loop):
                filled = filled.guard(guard)
            self.arrive(m, filled)
        for guard in invariants(*loops[0]):
            self.arrive(m, case.guard(guard.negation()))

    def arrive(self, m: int, case: Case) -> None:
        case = case.unknown(0, 0).guard(Row((0, 0, -1), ZERO, True)).guard(Row((0, 0, 1), self.s, False))
        self.go_on(m, 0, 0, False, case.guard(Row((1, 1, 1), 1 + self.s, False)))

    def go_on(self, m: int, i: int, g: int, passed: bool, case: Case) -> None:
        if i == len(self.modes[m]):
            return self.prove(case, None)
        guards, k, after = self.modes[m][i]

        def test(case: Case) -> None:
            self.go_on(m, i, g + 1, passed, case.guard(guards[g]))
            self.go_on(m, i + 1, 0, passed, case.guard(guards[g].negation()))

        def placed(case: Case) -> None:
            in_time = Row((int(k == 1), int(k == 2), 0), self.ratio * (self.s if k == 2 else 1), False)
            self.prove(case.guard(in_time.negation()), None)
            if after is not None or passed:
                self.prove(case.guard(in_time), partial(self.enter, m if after is None else after))

        if g < len(guards):
            self.prove(case, test)
        elif k is not None:
            self.prove(case._replace(on=(*case.on[:-1], k)), placed)
        else:
            assert after is not None
            self.go_on(after, 0, 0, True, case)


# ---------------------------------------------------------------------------------------------- docs/formats/formula.md

def check_formula(file: Json) -> str:
    model, texts, nodes = read_model(file), listed(file, "speeds", 16), listed(file, "nodes", 100_000)
    fixed = Machines([rational(text, "a speed") for text in texts[:-1]]).speeds
    need(fixed[0] == 1 and texts[-1] == "s", "the speeds must start with 1 and end with s")
    speeds, m, interval = [*fixed, S], len(texts), read_interval(file)
    need(compare(interval.low, as_root(fixed[-1])) >= 0, "'from' is below a fixed speed")
    ratio, knows_sand = without_pole(file.get("ratio"), interval), file["version"] >= 2
    values: dict[str, Value] = {}

    def read_sizes(node: Json) -> None:
        typed(node, "the node", dict)
        for text in (sized(node["sand"], "'sand'", 2) if knows_sand and "sand" in node else
                     [node.get("job"), node.get("job_at_full" if knows_sand else "job", node.get("job"))]):
            if typed(text, "a size", str) not in values:
                values[text] = without_pole(text, interval)
                need(-1 not in signs(values[text], interval), "a size is negative")

    for n, node in enumerate(nodes):
        at(f"node {n}", read_sizes, node)

    # Denominators are cleared once, by factors that are positive on the interval, so all below is polynomials:
    # sizes are multiplied by `unit`, and times by unit * pace[0]. A load on machine k takes the time load * pace[k].
    def denominator(xs: Iterable[Value]) -> Poly:
        common: Poly = (1,)
        for x in xs:
            common = times(common, polynomials(reduced(common, polynomials(x)[1]))[1])
            limited(len(common) - 1, "the degree of the common denominator", 0, 8)
        return plus((), common, min(signs_of(common, interval)))  # it has no root there, and so one sign

    def cleared(x: Value, common: Poly) -> Poly:
        top, bottom = polynomials(x)
        return times(top, divide(common, bottom)[0])

    def no_more(p: Poly, q: Poly) -> bool:
        return 1 not in signs_of(plus(p, q, -1), interval)

    unit, under = denominator(values.values()), denominator([ratio])
    size = {text: cleared(x, unit) for text, x in values.items()}
    pace = [cleared(1 / v, denominator(1 / v for v in speeds)) for v in speeds]
    one, over, (total, parts) = times(unit, pace[0]), cleared(ratio, under), polynomials(sum(speeds))
    reached: dict[int, tuple[list[Poly], list[Poly], bool]] = {}  # the loads, the jobs, and whether sand was sent

    def follow(n: int, successor: Json, loads: list[Poly], jobs: list[Poly], after_sand: bool) -> None:
        need(whole(successor, "'next'", n + 1, len(nodes) - 1) not in reached, f"node {successor} is reached twice")
        reached[successor] = loads, jobs, after_sand

    def visit(n: int, share: int) -> None:
        need(n in reached, "no earlier node leads here")
        node, (loads, jobs, after_sand) = nodes[n], reached.pop(n)
        successors = sized(get(node, "next", list), "'next'", m)
        packing = [whole(k, "'packing'", 1, m) for k in typed(node.get("packing", []), "'packing'", list)]
        if knows_sand and "sand" in node:
            need(m == 2 and model.optimum_is_one, "sand needs two machines and the model known-opt")
            need(not after_sand, "the path has sand twice")
            a, b = (size[text] for text in node["sand"])
            follow(n, successors[0], [plus(loads[0], a), plus(loads[1], b, share)], jobs, True)
            follow(n, successors[1], [plus(loads[0], a, share), plus(loads[1], b)], jobs, True)
            return
        varies = knows_sand and "job_at_full" in node
        need(after_sand or not varies, "'job_at_full' needs sand before it")
        job = size[node["job_at_full" if varies and share else "job"]]
        jobs = [*jobs, job]
        times_needed = []  # P_k / v_k
        last = successors == [None] * m
        if last if model.optimum_is_one else None in successors:
            sized(packing, "'packing'", len(jobs))
            times_needed = [times(reduce(plus, (x for x, on in zip(jobs, packing) if on == k + 1), ()), pace[k])
                            for k in range(m)]
        if last and model.optimum_is_one:
            need(all(no_more(t, one) for t in times_needed), "the packing does not fit")
        if last and model.fixed_unit:
            need(no_more(times(reduce(plus, loads, job), parts), times(total, unit)), "the jobs exceed the total speed")
        optima = [one] if model.optimum_is_one else [one, *times_needed] if model.fixed_unit else times_needed
        for i, successor in enumerate(successors):
            load, first = plus(loads[i], job), successors.index(successor)
            if successor is None:
                need(model.fixed_unit or signs_of(load, interval) == {1}, f"the load at index {i} is not positive")
                need(all(no_more(times(over, t), times(under, times(load, pace[i]))) for t in optima),
                     f"the machine at index {i} does not reach the ratio")
            elif whole(successor, "'next'", n + 1, len(nodes) - 1) and first < i:
                need(speeds[first] == speeds[i] and loads[first] == loads[i], "unlike machines share a successor")
            else:
                follow(n, successor, [*loads[:i], load, *loads[i + 1:]], jobs, after_sand)

    need(nodes, "there is no node")
    for share in (0, 1) if knows_sand else (0,):
        reached[0] = [()] * m, [], False
        for n in range(len(nodes)):
            at(f"node {n} with the share {share}" if knows_sand else f"node {n}", visit, n, share)
    return (f"{setting(file)}, no deterministic algorithm has a ratio below {show(file['ratio'])}, "
            f"for every s from {show(file['from'])} to {show(file['to'])}")


# ---------------------------------------------------------------------------------------------- docs/formats/lessons.md

class Link(NamedTuple):
    machine: int  # from 0
    lesson: int
    swapped: bool
    sources: list[int]


class Lesson(NamedTuple):
    marks: int
    rows: list[Vector]  # each says row . (t, u1, u2, z1, ..., zn) <= 0; those of u >= 0 are among them
    chain: list[Link]


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (top := bits.bit_length() - 1)
        bits ^= 1 << top


def cut_cone(rays: list[Vector], rows: list[Vector]) -> list[Vector]:
    """The extreme rays of what the rows leave of the cone that a basis spans (the double description method).

    Walls and rays are numbered as they come; wall i < d holds all of the basis but ray i. Sets of them are bit masks.
    """
    d = len(rays)
    alive, count = dict(enumerate(rays)), d
    rays_on = [(1 << d) - 1 - (1 << i) for i in range(d)]
    walls_of = dict(enumerate(rays_on))
    for row in rows:
        height = {i: dot(row, ray) for i, ray in alive.items()}
        below, on, above = (sum(1 << i for i, h in height.items() if (h > 0) - (h < 0) == side) for side in (-1, 0, 1))
        if not above:
            continue
        new = []
        for i in members(above):
            sharing = [below] + [0] * (d - 2)  # at k, the rays below that share at least k walls with ray i
            for wall in members(walls_of[i]):
                sharing[1:] = [more | fewer & rays_on[wall] for fewer, more in pairwise(sharing)]
            for j in members(sharing[-1]):
                walls, face = walls_of[i] & walls_of[j], below | on | above
                for wall in members(walls):
                    face &= rays_on[wall]
                if face == 1 << i | 1 << j:  # no third ray lies on their common walls, so they span an edge
                    new.append(([height[i] * b - height[j] * a for a, b in zip(alive[i], alive[j])], walls))
        for i in members(above):
            del alive[i], walls_of[i]
        for ray, walls in new:
            divisor = gcd(*ray)
            alive[count], walls_of[count] = tuple(a // divisor for a in ray), walls
            for wall in members(walls):
                rays_on[wall] |= 1 << count
            on, count = on | 1 << count, count + 1
        for i in members(on):
            walls_of[i] |= 1 << len(rays_on)
        rays_on.append(on)
    return list(alive.values())


def corners(lesson: Lesson) -> list[Vector]:
    """The extreme rays of the tidy situations in a lesson."""
    n, d = lesson.marks, lesson.marks + 3
    ascending = [tuple(int(k == i or 3 <= i < k) for k in range(d)) for i in range(d)]
    tidy = [(1, -1, -1, *((k == i) + (k == n - i) for k in range(1, n + 1))) for i in range(n // 2 + 1)]
    return cut_cone(ascending, tidy + lesson.rows)


class Lanes:
    """Treats all rays at once. The values v0, v1, ... of a linear form at the rays are held as the one integer
    v0 + v1 * 2^width + ..., so forms are added and scaled as integers are. No value may be above `most` in magnitude.
    """

    def __init__(self, count: int, most: int) -> None:
        self.bytes = most.bit_length() // 8 + 1
        self.tops = self.pack([1 << 8 * self.bytes - 1] * count)  # added to a form, a top bit stays if its v >= 0

    def pack(self, values: Iterable[int]) -> int:
        """The form with these values, none of them negative."""
        return int.from_bytes(b"".join(v.to_bytes(self.bytes, "little") for v in values), "little")

    def nowhere_positive(self, a: int) -> bool:
        return (self.tops - a) & self.tops == self.tops

    def larger(self, a: int, b: int) -> int:
        """At each ray, the larger value."""
        excess = a - b + self.tops
        kept = excess & self.tops
        return b + (excess & kept - (kept >> 8 * self.bytes - 1))


def check_lesson(lesson: Lesson, lessons: list[Lesson]) -> None:
    n, rays = lesson.marks, corners(lesson)
    weight = max(sum(map(abs, row)) for link in lesson.chain for row in lessons[link.lesson].rows)
    lanes = Lanes(len(rays), 2 * weight ** 2 * max(map(max, rays), default=0))
    t, u1, u2, *z = (lanes.pack(ray[k] for ray in rays) for k in range(n + 3))
    z.insert(0, 0)

    def rows_of(link: Link) -> dict[int, int]:
        """The rows v + k * x <= 0 of a link, as {k: v}. Of those with the same k, the largest v at each ray counts."""
        p, order = link.sources, -1 if link.swapped else 1
        q = [n - source for source in reversed(p)]
        fixed = [(0, t), *[(-(link.machine == 0), u1), (-(link.machine == 1), u2)][::order]]
        operands = [[term] for term in fixed] + [[(0, z[i])] + [(-1, z[j])] * (j > i) for i, j in zip(p[1:], q[1:])]
        found = {-1: z[q[0]]} if q[0] else {}
        for row in lessons[link.lesson].rows:
            sums = [(0, 0)]
            for a, choices in zip(row, operands):
                if a:
                    terms = [(a * k, a * v) for k, v in choices]
                    sums = [(k + more_k, v + more_v) for k, v in sums for more_k, more_v in terms]
            for k, v in sums:
                found[k] = lanes.larger(found[k], v) if k in found else v
        return found

    def in_order(lower: dict[int, int], upper: dict[int, int]) -> bool:
        """Whether each lower bound among the first rows is at most each upper bound among the second."""
        return all(lanes.nowhere_positive(m * v - k * w)
                   for k, v in lower.items() if k < 0 for m, w in upper.items() if m > 0)

    before = {-1: z[n]}
    for i, link in enumerate(lesson.chain):
        rows = rows_of(link)
        need(lanes.nowhere_positive(rows.get(0, 0)), f"a condition of link {i} fails")
        need(in_order(before, rows), f"some jobs are too large for link {i}, and no earlier link takes them")
        before = rows
    need(in_order(before, {1: 0}), "some jobs are too small for the last link")


def read_lessons(file: Json) -> list[Lesson]:
    def read_marks(lesson: Json) -> int:
        return limited(get(lesson, "marks", int), "'marks'", 1, 8)

    def read_row(row: Json, n: int) -> Vector:
        *left, c = (typed(a, "a number of a row", int) for a in sized(row, "a row", n + 3))
        limited(max(abs(a) for a in row), "a number of a row", 0, 10 ** 9 - 1)
        need(min(left[2:]) >= 0, "a mark has a negative coefficient")
        return -c, *left

    def read_link(link: Json, n: int) -> Link:
        after = whole(get(link, "lesson", int), "'lesson'", 0, len(marks) - 1)
        p = [whole(i, "'sources'", 0, n) for i in sized(link.get("sources"), "'sources'", marks[after] + 1)]
        need(p[0] == 0 and p == sorted(p), "'sources' must ascend from 0")
        return Link(whole(link.get("machine"), "'machine'", 1, 2) - 1, after, get(link, "swapped", bool), p)

    def read_lesson(lesson: Json, n: int) -> Lesson:
        rows, links = listed(lesson, "rows", 256), listed(lesson, "chain", 256)
        need(links, "the chain is empty")
        return Lesson(n, [(0, -1, 0) + (0,) * n, (0, 0, -1) + (0,) * n, *(read_row(row, n) for row in rows)],
                      [read_link(link, n) for link in links])

    lessons = listed(file, "lessons", 100_000)
    marks = [at(f"lesson {i}", read_marks, lesson) for i, lesson in enumerate(lessons)]
    return [at(f"lesson {i}", read_lesson, lesson, marks[i]) for i, lesson in enumerate(lessons)]


def check_start(claim: Json, start: Json, fast: Json, lessons: list[Lesson]) -> str:
    """Check one start, and return what it claims on a range of speeds."""
    if fast == "s":
        s, interval = S, read_interval(claim)
        need(compare(interval.low, as_root(ONE)) >= 0, "'from' is below 1")
        r = without_pole(claim.get("ratio"), interval)
    else:
        s, r, interval = number(fast, "a speed"), number(claim.get("ratio"), "'ratio'"), None
        need(s >= 1, "the second speed is below 1")
    first = lessons[whole(start.get("lesson"), "the start's 'lesson'", 0, len(lessons) - 1)]
    need(first.marks == 2, "the start's lesson must have 2 marks")
    need(signs(r - 1, interval) == {1}, "the ratio must be above 1")
    situation = ((r - 1) * (1 + s), *(r, r * s)[::-1 if get(start, "swapped", bool) else 1], ONE, s)  # times D
    need(all(1 not in signs(dot(row, situation), interval) for row in first.rows), "the start is not in its lesson")
    if not interval:
        return ""
    end = f"to {show(claim['to'])}" if interval.high else "upward"
    return f"within {written(r)} for all real job sizes, for every s from {show(claim['from'])} {end}"


def check_lessons(file: Json) -> str:
    need(read_model(file).optimum_is_one, "the model must be known-opt")
    slow, fast = sized(file.get("speeds"), "'speeds'", 2)
    need(number(slow, "a speed") == 1, "the first speed must be 1")
    lessons, claim = read_lessons(file), "on speeds 1 and s with known optimum, an algorithm keeps the ratio"
    if file["version"] == 1:
        kept = check_start(file, get(file, "start", dict), fast, lessons)
        claim = f"{claim} {kept}" if kept else algorithm_claim(file)
    else:
        starts = listed(file, "starts", 100_000)
        need(fast == "s" and starts, "a book must have the second speed s, and a start")
        lines = [at(f"start {i}", check_start, start, start, fast, lessons) for i, start in enumerate(starts)]
        count = f"all {len(starts)} starts hold" if len(starts) > 1 else "1 start holds"
        claim = "\n".join([f"{count}: {claim}", *lines])
    for i, lesson in enumerate(progress("lessons", lessons, len(lessons))):
        at(f"lesson {i}", check_lesson, lesson, lessons)
    return claim


# -------------------------------------------------------------------------------------------- docs/formats/class-map.md

def check_class_map(file: Json) -> str:
    true, machines = read_machines(file).speeds, read_machines(file, "class_speeds")
    t, k, eps = machines.speeds, machines.m, rational(file.get("eps"), "'eps'")
    window, most = (limited(file.get(key), f"'{key}'", n, 2 ** 20) for n, key in enumerate(("window", "jobs_per_size")))
    need(not read_model(file).fixed_unit and true[0] == 1, "the model must be online, and the slowest speed 1")
    need(k <= len(true) and all(isinstance(x, Fraction) for x in t), "'class_speeds' is malformed")
    need(0 < eps <= 1, "'eps' is out of range")
    need(eps >= Fraction(1, 100) and eps.denominator <= 1000, "'eps' is past its limit", BadInput)
    need(window < 20 and (most + 1) ** (window + 1) <= 2 ** 20
         and (k == 1 or ((most + 1) * (most + 2) // 2) ** (window + 1) <= 2 ** 25), "too many classes", BadInput)
    decisions: dict[tuple[Vector, int], int] = {}
    for entry in get(file, "decisions", list):
        placed = tuple(tuple(whole(count, "'placed'", 0, most) for count in sized(tally, "a tally", window + 1))
                       for tally in sized(get(entry, "placed", list), "'placed'", k))
        key = placed, whole(entry.get("age"), "'age'", 0, window)
        need(key not in decisions, f"two decisions for the table and age {key}")
        decisions[key] = whole(entry.get("machine"), "'machine'", 0, k - 1)

    def release(table: Vector, age: int) -> Vector:
        need((table, age) in decisions, f"no decision for age {age} at {table}")
        return machines.sort(tuple(count + (i == decisions[table, age] and a == age) for a, count in enumerate(tally))
                             for i, tally in enumerate(table))

    # Sizes are multiplied by `scale`, which makes them whole.
    scale = (1 + eps).numerator ** window
    sizes = [int(scale / (1 + eps) ** age) for age in range(window + 1)]

    @cache
    def optimum(counts: Vector) -> Value:
        packings = {(0,) * k}
        for size, count in zip(sizes, counts):
            for _ in range(count):
                packings = {machines.add(packing, i, size) for packing in packings for i in range(k)}
        return min(map(machines.makespan, packings))

    waiting = [release(((0,) * (window + 1),) * k, 0)]
    reached, tail, value, value_with_tail = set(waiting), most * sizes[-1] / eps, ZERO, ZERO
    while waiting:
        table = waiting.pop()
        counts = tuple(map(sum, zip(*table)))
        new = {release(table, age) for age, count in enumerate(counts) if count < most}
        new |= {release(tuple((0,) * d + tally[:-d] for tally in table), 0) for d in range(1, window + 1)}
        waiting += new - reached
        reached |= new
        loads = tuple(sum(map(operator.mul, tally, sizes)) for tally in table)
        value = max(value, machines.makespan(loads) / optimum(counts))
        value_with_tail = max(value_with_tail, machines.makespan(tuple(x + tail for x in loads)) / optimum(counts))
    s = true[-k:]
    loss = max(map(operator.truediv, t, s)) * max(*map(operator.truediv, s, t), (s[-1] + sum(true[:-k])) / t[-1])
    for name, least in ("value", value), ("ratio", loss * value), ("ratio_any_spread", loss * value_with_tail):
        need(number(file.get(name), f"'{name}'") >= least, f"'{name}' is too small")
    return (f"{setting(file)}, for sizes that are powers of {1 + eps} with at most {most} jobs of each size, the map "
            f"keeps within {show(file['ratio_any_spread'])}; if all lie within a factor {(1 + eps) ** window}, "
            f"within {show(file['ratio'])}")


# ------------------------------------------------------------------------------------------ docs/formats/boehm-simon.md

Labels = dict[str, str]
DOT_TOKEN = re.compile(r'/\*.*?\*/|(?://|#)[^\n]*|("(?:\\.|[^"\\])*"|-[->]|-?[A-Za-z0-9_.]+|\S)', re.DOTALL | re.ASCII)
DOT_LIMITS = {"BINS": 16, "R": 320_000, "S": 20_000}


class Graph(NamedTuple):
    settings: dict[str, int]
    vertices: dict[str, Labels]  # in the order in which they are first named
    edges: dict[str, list[tuple[str, Labels]]]  # by the vertex where they start
    adversaries: list[str]  # in the order in which they get that player


def read_dot(text: str) -> Graph:
    """A mistake of syntax is bad input, since only a proof that was understood can be invalid."""
    tokens: list[str] = ["", *(token for token in reversed(DOT_TOKEN.findall(text)) if token)]
    graph = Graph({}, defaultdict(dict), defaultdict(list), [])

    def take(*choices: str) -> bool:
        return tokens[-1] in choices and bool(tokens.pop())

    def word() -> str:
        need(re.fullmatch(r'".*"|-?[A-Za-z0-9_.]+', tokens[-1], re.DOTALL), "the graph lacks a name or value", BadInput)
        return tokens.pop().removeprefix('"').removesuffix('"')

    def labelled(labels: Labels, *keys: str, **synonyms: str) -> Labels:
        while take("["):
            while not take("]"):
                key = word()
                need(take("="), "a label has no value", BadInput)
                key, value = synonyms.get(key, key), word()
                if key == "label":
                    labels[key] = value
                elif value and key in keys:
                    need(labels.setdefault(key, value) == value, f"the label {key} has two values", BadInput)
                take(",", ";")
        return labels

    take("strict")
    need(take("digraph", "graph"), "the file is neither a JSON object nor a DOT graph", BadInput)
    if tokens[-1] != "{":
        word()
    need(take("{"), "the graph has no body", BadInput)
    while not take("}"):
        if take(";"):
            continue
        name = word()
        if take("="):
            value = word()
            if name in DOT_LIMITS:
                need(name not in graph.settings, f"{name} is set twice", BadInput)
                need(re.fullmatch("0*[1-9][0-9]*", value), f"{name} must be a positive whole number", BadInput)
                graph.settings[name] = limited(int(value), name, 1, DOT_LIMITS[name])
        elif name in ("graph", "node", "edge"):
            labelled({})
        else:
            labels = graph.vertices[name]
            if take("->", "--"):
                graph.edges[name].append((word(), labelled({}, "next", "bin", next_item="next")))
            elif labelled(labels, "player", "loads", "next_item", "optimal", "heur").get("player") == "adv":
                graph.adversaries.append(name)
    need(tokens == [""], "text follows the graph", BadInput)
    return graph


def dot_numbers(text: str) -> list[int]:
    need(re.fullmatch("[0-9, ]*", text), "a label is not a list of whole numbers")
    return [whole(int(digits), "a number in a label", 0, 10 ** 9) for digits in re.findall("[0-9]+", text)]


def dot_number(text: str, what: str, most: int = 10 ** 9) -> int:
    return whole(sized(dot_numbers(text), what, 1)[0], what, 1, most)


@cache
def placements(loads: Vector, item: int, most: int | None = None) -> frozenset[Vector]:
    """The loads, descending, after the item has gone to a bin where it stays within `most`."""
    return frozenset(tuple(sorted((*loads[:i], load + item, *loads[i + 1:]), reverse=True))
                     for i, load in enumerate(loads) if most is None or load + item <= most)


@cache
def fits(items: Vector, loads: Vector, size: int) -> bool:
    """Whether the items, in ascending order, can be added to the loads within the size."""
    return not items or sum(items) + sum(loads) <= len(loads) * size and any(
        fits(items[:-1], after, size) for after in sorted(placements(loads, items[-1], size), reverse=True))


def bins_claim(m: int, ratio: Fraction) -> str:
    return f"on {m} equal machines with known optimum, no deterministic algorithm has a ratio below {ratio}"


def check_boehm_simon(graph: Graph) -> str:
    settings, vertices, edges, roots = graph
    need(len(settings) == 3 and roots, "the graph must set BINS, R and S, and have an adversary's vertex", BadInput)
    m, goal, size = (settings[key] for key in DOT_LIMITS)
    bins = Machines([1] * m)

    def need_packing(labels: Labels, items: Vector) -> None:
        if "optimal" not in labels:
            return need(fits(tuple(sorted(items)), (0,) * m, size), "the items do not fit offline")
        packing = [dot_numbers(part) for part in re.findall(r"\{([^{}]*)\}", labels["optimal"])]
        need(labels["optimal"].count("{") == len(packing) <= m and all(sum(part) <= size for part in packing)
             and not Counter(items) - Counter(x for part in packing for x in part), "'optimal' is no packing")

    def adversary(name: str, loads: Vector, items: Vector, _: int) -> None:
        if edges[name]:
            (target, labels), = sized(edges[name], "its edges", 1)
            return go(target, "alg", loads, items, dot_number(labels.get("next", ""), "the item", size))
        survivors = {loads}
        for item in dot_numbers(vertices[name].get("heur", "")):
            if survivors:
                items = (*items, whole(item, "an item of 'heur'", 1, size))
                survivors = {after for before in survivors for after in placements(before, item, goal - 1)}
        need(not survivors, "it has no edge, and no 'heur' that wins")
        need_packing(vertices[name], items)

    def algorithm(name: str, loads: Vector, items: Vector, item: int) -> None:
        labels, items = vertices[name], tuple(sorted((*items, item)))
        need(dot_numbers(labels.get("next_item", str(item))) == [item], "'next_item' differs from the play")
        moves = [(target, bins.add(loads, dot_number(edge.get("bin", ""), "'bin'", m) - 1, item))
                 for target, edge in edges[name]]
        survivors = placements(loads, item, goal - 1)
        need(survivors <= {after for _, after in moves}, "a bin has no edge")
        for target, after in moves:
            if after in survivors:
                go(target, "adv", after, items, 0)
        if not survivors:
            need_packing(labels, items)

    def go(name: str, player: str, *state: Any) -> None:
        labels = vertices.get(name, {})
        need(labels.get("player") == player, f"vertex {name!a} must have the player {player}")
        need("loads" not in labels or tuple(dot_numbers(labels["loads"])) == state[0],
             f"vertex {name!a} has wrong loads")
        if name not in states:
            waiting.append(name)
        need(states.setdefault(name, state) == state, f"vertex {name!a} is reached with different loads or items")

    states: dict[str, Any] = {}  # the loads, the earlier items, and the new item or 0
    waiting: list[str] = []
    go(roots[0], "adv", (0,) * m, (), 0)
    while waiting:
        name = waiting.pop()
        at(f"vertex {name!a}", adversary if vertices[name]["player"] == "adv" else algorithm, name, *states[name])
    return bins_claim(m, Fraction(goal, size))


# ------------------------------------------------------------------------------------------- docs/formats/load-trees.md

class Vertex(NamedTuple):
    loads: Vector = ()
    item: int = 0
    value: int = 0
    remembered: bool = False


def read_vertex(label: str) -> Vertex:
    vertex = Vertex()
    for line in label.split("\\n"):
        for key, before, after in (("loads", "bins: [", "]"), ("item", "Next weight:", ""),
                                   ("item", "cut: Wmin +", ">= UB"), ("value", "val:", "")):
            if line.startswith(before):
                inside = line.removeprefix(before).removesuffix(after)
                need(line.endswith(after) and dot_numbers(inside), "its label cannot be read")
                found: Any = tuple(sorted(dot_numbers(inside))[::-1]) if key == "loads" else dot_number(inside, key)
                vertex = vertex._replace(**{key: found})
        if line.endswith("Memoized value") or line == "ADV-WINNING PACKING":
            vertex = vertex._replace(remembered=True)
    return vertex


def open_end_solver(m: int, goal: int, size: int) -> Callable[[Vector, Vector], bool]:
    """A function that says whether the adversary wins from these loads and ascending items."""
    @cache
    def packings(items: Vector) -> frozenset[Vector]:
        return frozenset([(0,) * m] if not items else
                         (after for before in packings(items[1:]) for after in placements(before, items[0], size)))

    def hopeless(loads: Vector) -> bool:
        return bool(loads[-1] + m * size - sum(loads) < goal)  # the emptiest bin can take all the rest

    @cache
    def wins(loads: Vector, items: Vector) -> bool:
        for item in range(size - min(packing[-1] for packing in packings(items)), 0, -1):
            survivors, more = placements(loads, item, goal - 1), tuple(sorted((*items, item)))
            if not any(map(hopeless, survivors)) and all(wins(after, more) for after in sorted(survivors)):
                return True
        return False

    return lambda loads, items: loads[0] >= goal or wins(loads, items)


def check_load_tree(graph: Graph) -> str:
    root = next(iter(graph.vertices), "")
    need("Next weight:" in graph.vertices[root].get("label", ""), "the graph is no proof of a known kind", BadInput)
    gabay = "bins:" not in graph.vertices[root]["label"]
    vertices: dict[str, Vertex] = defaultdict(Vertex)
    vertices |= {name: at(f"vertex {name!a}", read_vertex, labels.get("label", ""))
                 for name, labels in graph.vertices.items()}
    first, stated = graph.edges[root][:1], vertices[root].value
    m = len(vertices[root].loads or (vertices[first[0][0]].loads if first else ()))
    need(m and vertices[root].item and not any(vertices[root].loads), "the root must send an item to empty bins")
    limited(m, "the number of bins", 1, 16)
    ends: list[int] = []  # the largest load at the end of each play
    open_ends: list[tuple[Vector, Vector]] = []
    item_sets: set[Vector] = set()

    def detail(name: str) -> int:
        return 0 if not vertices[name].item else 2 if graph.edges[name] else 1

    def play(name: str, loads: Vector, items: Vector) -> None:
        item, children = vertices[name].item, [target for target, _ in graph.edges[name]]
        if not item:
            item_sets.add(items)
            return open_ends.append((loads, items)) if vertices[name].remembered or stated else ends.append(loads[0])
        if gabay and children:
            item = sum(vertices[children[0]].loads) - sum(loads)
        more = tuple(sorted((*items, limited(item, "an item", 1, 20_000))))
        limited(len(more), "the number of items in a play", 1, 1000)
        listed = {vertices[child].loads for child in children}
        need(listed <= placements(loads, item), "an edge leads to loads that no placement gives")
        ends.extend(after[0] for after in placements(loads, item) - listed)
        for child in children:
            positions[vertices[child].loads, more].add(child)
        if not children:
            item_sets.add(more)

    positions: dict[tuple[Vector, Vector], set[str]] = {((0,) * m, ()): {root}}
    highest = 0
    while positions:
        now, positions = positions, defaultdict(set)
        for (loads, items), names in now.items():
            highest, most = max(highest, loads[0]), max(map(detail, names))
            for name in sorted(name for name in names if detail(name) == most):
                at(f"vertex {name!a}", play, name, loads, items)
    need(ends or stated, "no play comes to an end")
    need(all(end >= (stated or (0 if gabay else highest + 1)) for end in ends), "a play ends short of the target")
    goal, size = stated or min(ends), max(items[-1] for items in item_sets)
    for items in item_sets:
        while not fits(items, (0,) * m, size):
            size += 1
    need(goal > size, "a play ends at a load that is no more than the optimum")
    wins = open_end_solver(m, goal, size)
    need(all(wins(*position) for position in open_ends), "a vertex has no item, and none wins there")
    return bins_claim(m, Fraction(goal, size))


# --------------------------------------------------------------------------------------------------------------- Files

FORMATS: dict[str, Callable[[Json], str]] = {
    "stretchproof-adversary": check_adversary, "stretchproof-map": check_map, "stretchproof-cases": check_cases,
    "stretchproof-formula": check_formula, "stretchproof-class-map": check_class_map,
    "stretchproof-lessons": check_lessons}
NEWEST = {"stretchproof-cases": 2, "stretchproof-formula": 2, "stretchproof-lessons": 2}  # the others have version 1
LONG_LISTS = {"stretchproof-adversary": "nodes", "stretchproof-map": "pairs"}  # these are read with `entries`
PART = 1 << 16  # bytes that are unpacked at once
# Two or more lines, each with a node or a pair and then a comma. Such lines are JSON, and within all limits.
STRING, INDEX = '"[ ,/0-9]*"', "(?:null|0|[1-9][0-9]{0,8})"
NODE = rf'\{{"job": ?{STRING}, ?"next": ?\[{INDEX}(?:, ?{INDEX})*\](?:, ?"hint": ?{STRING})?\}}'
RUN = re.compile(rf"(?: *(?:{NODE}|\[{STRING}, ?{STRING}\]),\n){{2,}}")
USAGE = """Usage: check.py FILE

Checks a stretchproof certificate or a DOT proof, which may be packed with gzip or xz. The file - is standard input.
Exit status: 0 valid, 1 invalid, 2 bad input."""


def as_object(items: list[tuple[str, Json]]) -> dict[str, Json]:
    need(all(type(value) is not Run for _, value in items), "a key is missing", BadInput)
    need(len(dict(items)) == len(items), "a key occurs twice in one object", BadInput)
    return dict(items)


def json_number(kind: Callable[[str], Any], text: str) -> Any:
    need(Decimal(text).adjusted() < 308, "a JSON number is not below 1e308", BadInput)
    return kind(text)


def settle(value: Json, long_list: Json, depth: int = 1) -> None:
    """Check the strings and the nesting, and parse the Runs that stand anywhere but in the long list."""
    if type(value) is str:
        value.encode()  # fails for half of a surrogate pair, and for bytes that were not UTF-8
    elif type(value) in (list, dict):
        limited(depth, "the nesting of the JSON", 1, 64)
        if type(value) is list and value is not long_list and Run in map(type, value):
            value[:] = entries(value[:], "reading")
        for part in [*value, *value.values()] if type(value) is dict else value:
            settle(part, long_list, depth + 1)


def read_json(parts: Iterable[str]) -> Json:
    """Parse the text, but leave the runs of plain lines in it for later.

    The parser sees "NaN," in the place of a run. No string goes on past the end of a line, so that is a value and a
    comma, like the run. It is refused unless it stands in a list, where the run would be JSON too. A NaN of the file's
    own finds no run left, or leaves none for a later one.
    """
    runs, rest = [], []
    for part in parts:
        start, stop = part.find("\n") + 1, part.rfind("\n") + 1
        if RUN.fullmatch(part, start, stop):
            runs.append(Run(part[start:stop], part.count("\n") - 1))
            part = part[:start] + "NaN," + "\n" * runs[-1].length + part[stop:]
        rest.append(part)
    runs.reverse()

    def next_run(_: str) -> Run:
        need(runs, "NaN and Infinity are not JSON", BadInput)
        return runs.pop()

    file = json.loads("".join(rest), object_pairs_hook=as_object, parse_constant=next_run,
                      parse_int=partial(json_number, int), parse_float=partial(json_number, Decimal))
    settle(file, file.get(LONG_LISTS.get(str(file.get("format")))))
    return file


def unpacked(source: io.BufferedReader) -> Iterator[bytes]:
    """The bytes of a file, in parts. Only padding, which is zeros in fours, may stand between or after xz streams."""
    head = source.read(6)
    if not head.startswith((b"\x1f\x8b", b"\xfd7zXZ\0")):
        yield head
        yield from iter(partial(source.read, PART), b"")
        return
    data = head + source.read()
    limited(len(data), "the size of the file", 0, 1 << 32)
    if data[0] == 0x1f:
        yield from iter(partial(gzip.open(io.BytesIO(data)).read, PART), b"")
        return
    packed = io.BytesIO(data)
    while packed.tell() < len(data):
        stream = lzma.LZMADecompressor(lzma.FORMAT_XZ)
        while not stream.eof:
            more = packed.read(PART) if stream.needs_input else b""
            need(more or not stream.needs_input, "the xz data is cut short", BadInput)
            yield stream.decompress(more, PART)
        end = packed.tell() - len(stream.unused_data)
        after = re.compile(b"[^\0]|\\Z").search(data, end)
        need(after and (packed.seek(after.start()) - end) % 4 == 0, "the xz data is damaged", BadInput)


def text_parts(source: io.BufferedReader) -> Iterator[str]:
    """The text of a file, in parts, with plain line ends."""
    parts = unpacked(source)
    head = b""
    while len(head) < 4 and (part := next(parts, None)) is not None:
        head += part
    encoding = ("utf-16" if head[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-16-be" if head[:1] == b"\0"
                else "utf-16-le" if head[1:2] == b"\0" else "utf-8-sig")
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("surrogateescape"), True)
    yield decoder.decode(head)
    size = len(head)
    for block in progress("reading blocks of 64 KiB", parts):
        size = limited(size + len(block), "the size of the unpacked file", 0, 1 << 32)
        yield decoder.decode(block)
    yield decoder.decode(b"", True)


def check(source: io.BufferedReader) -> str:
    """What the certificate proves."""
    parts, start = text_parts(source), [""]
    while not start[-1].strip() and (part := next(parts, None)) is not None:
        start.append(part)
    if not start[-1].lstrip().startswith("{"):
        graph = read_dot("".join([*start, *parts]))
        return check_boehm_simon(graph) if graph.settings else check_load_tree(graph)
    file = read_json(itertools.chain(start, parts))
    name = str(file.get("format"))
    need(name != "stretchproof-outline", "an outline needs a search to unfold; run "
         "`stretchproof export X.outline --format json --out X.json`, and check that file", BadInput)
    need(name in FORMATS, "the format is unknown", BadInput)
    need(type(file.get("version")) is int and 1 <= file["version"] <= NEWEST.get(name, 1),
         "the version is unknown", BadInput)
    return FORMATS[name](file)


def verdict(path: str) -> tuple[int, str]:
    """The exit status and the message for a file, or for standard input if the path is "-"."""
    try:
        with open(0 if path == "-" else path, "rb") as source:
            return 0, f"Valid: {check(source)}."
    except Invalid as failure:
        return 1, f"Invalid: {failure}."
    except (BadInput, OSError, ValueError, ArithmeticError, RecursionError, MemoryError,
            EOFError, zlib.error, lzma.LZMAError) as error:
        return 2, f"Bad input: {str(error) or 'out of memory'}."


def main() -> int:
    if sys.argv[1:] in (["-h"], ["--help"]):
        print(USAGE)
        return 0
    results = [(2, USAGE.splitlines()[0])]
    if len(sys.argv) == 2:
        sys.setrecursionlimit(100_000)  # proofs nest deeply, so the check runs in a thread with a large stack
        threading.stack_size(256 << 20)
        worker = threading.Thread(target=lambda: results.append(verdict(sys.argv[1])), daemon=True)
        worker.start()
        try:
            worker.join()
        except KeyboardInterrupt:
            return 130
    status, message = results[-1]
    print(WIPE * sys.stderr.isatty(), end="", file=sys.stderr, flush=True)
    # Only a claim may have several lines, since the other messages can quote the file.
    print(re.sub("[^ -~]" if status else "[^ -~\n]", "?", message), file=sys.stderr if status == 2 else sys.stdout)
    return status


if __name__ == "__main__":
    sys.exit(main())
