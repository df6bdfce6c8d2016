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


def number_text(name: str, value: object) -> str:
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


def _numbers(name: str, value: object) -> str | list[str]:
    if isinstance(value, str):
        return value
    if isinstance(value, (bytes, Mapping)) or not isinstance(value, Iterable):
        raise _wrong_type(name, "a list of numbers", value)
    return [number_text(name, element) for element in value]


def _range(name: str, value: object) -> str:
    if not isinstance(value, tuple):
        return number_text(name, value)
    if len(value) != 2:
        raise InputError(f"{name}: a range is a pair (start, end), but this tuple has {len(value)} elements")
    start, end = value
    return f"{number_text(name, start)}..{'inf' if end in (None, math.inf) else number_text(name, end)}"


def list_text(name: str, value: object) -> str:
    """With commas, for a list whose elements may be formulas."""
    texts = _numbers(name, value)
    return texts if isinstance(texts, str) else ",".join(texts)


def ranges_text(name: str, value: object) -> str:
    """A list of speeds and ranges, or just one."""
    return ",".join(_range(name, element) for element in (value if isinstance(value, list) else [value]))


def _seconds(name: str, value: object) -> str:
    if isinstance(value, float):  # no verdict depends on a time
        return "1e9" if value == math.inf else str(value)
    return number_text(name, value)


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
    (_word, "model method format decimal only algorithm function formula_text set"),
    (path_text, "path out out_parts checkpoint program against suite"),
]
_CONVERTERS = {name: convert for convert, names in _KEYWORDS for name in names.split()}
_SWITCHES = set("exact no_polish small lower best trace formula formulas progress".split())


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def encode(arguments: Mapping[str, object]) -> dict[str, bytes | list[bytes]]:
    """The program's options for these keywords, without what is None or switched off.

    A keyword that is not listed above is one number.
    """
    encoded: dict[str, bytes | list[bytes]] = {}
    for name, value in arguments.items():
        option = "--" + name.replace("_", "-")
        if name in _SWITCHES:
            if value:
                encoded[option] = b""
        elif name in ("algorithm", "certificate") and isinstance(value, bytes):
            encoded[option] = value
        elif value is not None:
            texts = _CONVERTERS.get(name, number_text)(name, value)
            encoded[option] = _bytes(texts) if isinstance(texts, str) else list(map(_bytes, texts))
    return encoded


def refuse(arguments: Mapping[str, object], names: str, reason: str) -> None:
    """Raises if one of these keywords was given, so that none is silently ignored."""
    for name in names.split():
        if arguments[name] is not None:
            raise InputError(f"{name}= {reason}")
