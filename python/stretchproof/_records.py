"""Builds the result classes from the library's JSON forms, which src/commands/result_json.cpp writes.

A field takes the key of its own name, and its annotation says how to read that.
"""
from __future__ import annotations

import dataclasses
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, Callable, ClassVar, Union

from . import _pictures
from .surd import Number, Surd

_NUMBER = re.compile(r"\(?(?:(?P<a>-?\d+)(?=[-+/]|$))?(?:(?P<sign>[-+]?)(?:(?P<b>\d+)\*)?sqrt\((?P<d>\d+)\))?\)?"
                     r"(?:/(?P<below>[1-9]\d*))?")


@lru_cache(maxsize=4096)  # a user's function gets the same few loads again and again
def read_number(text: str) -> Number | None:
    """A number as the library writes it. None for any other text."""
    found = _NUMBER.fullmatch(text)
    if not found:
        return None
    a, b, below = (int(Decimal(digits)) for digits in  # int() alone refuses a long text
                   (found["a"] or 0, (found["sign"] or "") + (found["b"] or "1"), found["below"] or 1))
    return Surd(Fraction(a, below), Fraction(b, below), int(found["d"])) if found["d"] else Fraction(a, below)


@dataclasses.dataclass
class Beside:
    """What comes beside the JSON."""

    certificate: Callable[[int | None, str | None], Any]  #: from its index in the message, and its path
    folder: object


Reader = Callable[[Any, Beside], Any]
#: By annotation. Any other that is not a list is plain JSON.
READERS: dict[str, Reader] = {
    "Number": lambda text, _: read_number(text),
    "Fraction": lambda text, _: read_number(text),
    "Certificate": lambda form, beside: beside.certificate(form["certificate_index"], form["certificate"]),
    "int": lambda value, _: value or 0,
    "bool": lambda value, _: bool(value),
    "str": lambda text, _: text or "",
}


@lru_cache(maxsize=None)
def reader(annotation: str) -> Reader:
    """A missing key is read as null: None where that is allowed, and otherwise 0, False, "" or []."""
    if annotation.endswith(" | None"):
        present = reader(annotation.removesuffix(" | None"))
        return lambda value, beside: None if value is None else present(value, beside)
    if annotation.startswith("list["):
        element = reader(annotation[len("list["):-1])
        return lambda values, beside: [element(value, beside) for value in values or []]
    return READERS.get(annotation, lambda value, _: value)


Key = Union[str, Callable[[dict[str, Any]], Any]]


def whole(form: dict[str, Any]) -> Any:
    """For a field whose keys stand among those of its owner."""
    return form


def indices(key: str) -> Key:
    """JSON numbers the machines from 1."""
    return lambda form: [machine - 1 for machine in form.get(key, [])]


class Record:
    """A dataclass that is read from a JSON object."""

    #: For the fields that differ from their key: that key, or a function of the object.
    _keys: ClassVar[dict[str, Key]] = {}

    def __init_subclass__(cls) -> None:
        READERS.setdefault(cls.__name__, cls._read)

    @classmethod
    def _read(cls, form: Any, beside: Beside) -> Any:
        def value(name: str, annotation: str) -> Any:
            if name.endswith("certificate"):
                return beside.certificate(form.get(name + "_index"), form.get(name))
            key = cls._keys.get(name, name)
            return reader(annotation)(key(form) if callable(key) else form.get(key), beside)

        return cls(**{name: beside.folder if name == "folder" else value(name, annotation)
                      for name, annotation in cls.__annotations__.items()})


class Result(Record):
    """What a call returns. print() words it, and a notebook draws it."""

    def svg(self) -> str:
        """The picture that a notebook shows."""
        return _pictures.card(str(self))

    def _repr_svg_(self) -> str:
        return self.svg()
