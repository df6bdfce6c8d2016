"""Turns keyword arguments into the texts that the extension module reads. A keyword has one type in every function."""
from __future__ import annotations

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Callable, Optional, Union

from .errors import InputError
from .surd import Surd

NumberLike = Union[int, Fraction, str, Decimal, Surd]
Numbers = Union[Iterable[NumberLike], str]
Range = tuple[NumberLike, Optional[NumberLike]]
Ranges = Union[NumberLike, Range, list[Union[NumberLike, Range]]]
Seconds = Union[float, Fraction, None]
Path = Union[str, "os.PathLike[str]"]


def _wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def _number(name: str, value: object) -> str:
    if isinstance(value, (str, Decimal, Surd)):
        return str(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise _wrong_type(name, "an int, a Fraction or a string", value)
    if not isinstance(value, numbers.Rational):
        raise TypeError(f"{name}: {value} is a float, which may be rounded, and a proof needs the exact number; "
                        'give an int, a Fraction, or a string such as "1.6" or "4/3"')
    # Unlike an int, a Decimal prints at any length.
    above, below = Decimal(int(value.numerator)), Decimal(int(value.denominator))
    return str(above) if below == 1 else f"{above}/{below}"


def _numbers(name: str, value: object) -> list[str]:
    if isinstance(value, str):
        return value.split(",")
    if isinstance(value, (bytes, Mapping)) or not isinstance(value, Iterable):
        raise _wrong_type(name, "a list of numbers", value)
    return [_number(name, element) for element in value]


def _range(name: str, value: object) -> str:
    if not isinstance(value, tuple):
        return _number(name, value)
    if len(value) != 2:
        raise InputError(f"{name}: a range is a pair (start, end), but this tuple has {len(value)} elements")
    return f"{_number(name, value[0])}..{'inf' if value[1] in (None, math.inf) else _number(name, value[1])}"


def ranges_text(name: str, value: object) -> str:
    """A list of speeds and ranges, or just one."""
    return ",".join(_range(name, element) for element in (value if isinstance(value, list) else [value]))


def _seconds(name: str, value: object) -> str:
    if isinstance(value, float):  # no verdict depends on a time
        return "1e9" if value == math.inf else str(value)
    return _number(name, value)


def _word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise _wrong_type(name, "a string", value)
    return value


def path_text(name: str, value: object) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise _wrong_type(name, "a path", value)
    path = os.fsdecode(value)
    if not path or "\0" in path:
        raise InputError(f"{name}: {path!r} cannot name a file")
    return path


_KEYWORDS: list[tuple[Callable[[str, object], Union[str, list[str]]], str]] = [
    (_numbers, "speeds opening jobs"),
    (_range, "speed"),
    (ranges_text, "close_up"),
    (_seconds, "time_limit time_per_speed checkpoint_every run_limit"),
    (_word, "model method format decimal only algorithm function formula_text speed_terms"),
    (path_text, "path out out_parts checkpoint program against suite"),
]
_CONVERTERS = {name: convert for convert, names in _KEYWORDS for name in names.split()}
_SWITCHES = set("exact polish small lower best trace formula formulas full progress".split())


def encode(arguments: Mapping[str, object]) -> dict[str, list[bytes]]:
    """Leaves out what is None, and a switch that is off. A keyword that is not listed above is one number."""
    encoded: dict[str, list[bytes]] = {}
    for name, value in arguments.items():
        if name in _SWITCHES:
            if value:
                encoded[name] = [b""]
        elif name in ("algorithm", "certificate") and isinstance(value, bytes):
            encoded[name] = [value]
        elif value is not None:
            texts = _CONVERTERS.get(name, _number)(name, value)
            words = texts if isinstance(texts, list) else [texts]
            encoded[name] = [word.encode(errors="surrogateescape") for word in words]
    return encoded


def refuse(arguments: Mapping[str, object], names: str, reason: str) -> None:
    """Raises if one of these keywords was given, so that none is silently ignored."""
    for name in names.split():
        if arguments[name] is not None:
            raise InputError(f"{name}= {reason}")
