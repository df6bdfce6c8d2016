"""Builds Python objects from the JSON of the extension module, whose other half is python/native/reply.cpp."""
from __future__ import annotations

import json
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, Callable

from . import _pictures
from .surd import Surd


def _fraction(text: str) -> Fraction:
    above, _, below = text.partition("/")
    return Fraction(int(Decimal(above)), int(Decimal(below or 1)))  # int() alone refuses a long text


_BUILDERS: dict[str, Callable[..., Any]] = {"Fraction": _fraction, "Surd": Surd}


class Record:
    """A class that the extension module can ask for by its name."""

    def __init_subclass__(cls) -> None:
        _BUILDERS.setdefault(cls.__name__, cls)


class Result(Record):
    """What a call returns. print() words it, and a notebook draws it."""

    def svg(self) -> str:
        """The picture that a notebook shows."""
        return _pictures.card(str(self))

    def _repr_svg_(self) -> str:
        return self.svg()


def decode(text: bytes, builders: dict[str, Callable[..., Any]]) -> Any:
    """`builders` serve the types that depend on the call, and go before the classes of the same name."""
    def build(fields: dict[str, Any]) -> Any:
        kind = fields.pop("type")
        return (builders.get(kind) or _BUILDERS[kind])(**fields)

    return json.loads(text.decode(errors="surrogateescape"), object_hook=build)


@lru_cache(maxsize=4096)
def decode_number(line: bytes) -> Any:
    """A load or a size for a user's function: a fraction as it is written, or else JSON."""
    return decode(line, {}) if line.startswith(b"{") else _fraction(line.decode())
