"""Certificates: loading, checking, reading the claim, and walking through the proof."""
from __future__ import annotations

import json
import os
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, cast

from . import _pictures
from ._arguments import NumberLike, Path, Seconds
from ._call import OnProgress, run
from ._records import Beside, Record, Result, indices
from .errors import InputError, Stopped
from .values import Formula, Interval, Ratio

_SECONDS_FOR_A_PICTURE = 10


@dataclass(frozen=True)
class Claim(Record):
    """What a certificate says of itself. Only verify() tells whether that is true."""

    format: str  #: such as "stretchproof-adversary"
    bound: str  #: "lower", "upper", or "family" for a ratio that holds only on a family of instances
    model: str
    speeds: list[Ratio]
    range: Interval  #: of the fastest speed s
    ratio: Ratio
    grid: int | None  #: of a map


@dataclass(frozen=True)
class Node(Record):
    """A position of an adversary, which sends `job`.

    `replies` has for each machine the index of the node at which the play goes on, or None if the job reaches the ratio
    there. Machines are ordered slowest first and, except in a formula certificate, equal ones fullest first.
    """

    job: Ratio | None  #: None if the node sends sand
    replies: list[int | None]
    #: The last three are for formula certificates; docs/formats/formula.md defines them.
    packing: list[int] = field(default_factory=list)
    sand: list[Formula] = field(default_factory=list)
    job_at_full: Formula | None = None
    _keys = {"packing": indices("packing")}

    @classmethod
    def _read(cls, form: Any, beside: Beside) -> Any:
        node = super()._read(form, beside)
        return replace(node, job=Formula(form["formula"])) if form.get("formula") else node


@dataclass(frozen=True)
class MapPair(Record):
    """With these levels, a map keeps its ratio if the jobs so far fit none of these rooms. The unit is 1/grid."""

    levels: list[int]
    rooms: list[list[int]]


@dataclass(frozen=True)
class Verification(Result):
    """What the checker found. It is true exactly if the certificate is valid."""

    valid: bool
    format: str
    bound: str  #: as in Claim
    ratio: Ratio | None  #: if valid
    message: str  #: what is proved, or where the proof fails
    _keys = {"valid": lambda form: form["verdict"] == "valid", "ratio": "ratio_value",
             "message": lambda form: form.get("claim") or form["reason"]}

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return f"{'Valid' if self.valid else 'Not valid'}: {self.message}"


class Certificate:
    """The proof of a bound, in any format that verify() reads. Having one does not mean that it is valid."""

    def __init__(self, data: bytes | str, path: str | None = None) -> None:
        """From the contents of a file, which are not looked at yet."""
        if not isinstance(data, (bytes, str)):
            raise TypeError(f"a Certificate is made from bytes or a string, not {type(data).__name__}; "
                            "Certificate.load() reads a file")
        self._data = data.encode() if isinstance(data, str) else data
        #: The file from which it was read, or in which its call saved it.
        self.path = path

    @staticmethod
    def load(path: Path) -> Certificate:
        """Reads a file, which may be packed with gzip or xz. This does not check the proof."""
        return cast(Certificate, run("load", {"path": path}, "Certificate"))

    @property
    def data(self) -> bytes:
        """The contents of its file."""
        return self._data

    def save(self, path: Path) -> None:
        """Writes the file whole or not at all."""
        run("save", {"certificate": self.data, "path": path})

    def claim(self) -> Claim:
        """The side, the machines, the model and the ratio, as the file states them."""
        return cast(Claim, run("claim", {"certificate": self.data}, "Claim"))

    def nodes(self) -> list[Node]:
        """The strategy of an adversary or of a formula certificate. Node 0 is the empty schedule."""
        return cast("list[Node]", run("nodes", {"certificate": self.data}, "list[Node]"))

    def pairs(self) -> list[MapPair]:
        """The pairs of a map. Pair 0 is the empty schedule."""
        return cast("list[MapPair]", run("pairs", {"certificate": self.data}, "list[MapPair]"))

    def structure(self) -> dict[str, Any]:
        """For every kind: the file's own keys (docs/formats/), or for DOT its vertices and edges."""
        return cast("dict[str, Any]", json.loads(run("structure", {"certificate": self.data}), parse_float=Decimal))

    def svg(self, *, time_limit: Seconds = None) -> str:
        """Checks the proof, and draws it. A kind that has no drawing shows its claim above the start of the file."""
        return cast(str, run("svg", {"certificate": self.data, "time_limit": time_limit}))

    def _repr_svg_(self) -> str:
        try:
            return self.svg(time_limit=_SECONDS_FOR_A_PICTURE)
        except Stopped as error:
            return _pictures.card(f"This certificate was not checked, because {error}. svg() has no such limit.")
        except InputError as error:
            return _pictures.card(f"This certificate cannot be shown: {error}")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Certificate) and self.data == other.data

    def __hash__(self) -> int:
        return hash(self.data)

    def __repr__(self) -> str:
        return f"<Certificate {self.path!r}>" if self.path else f"<Certificate of {len(self.data)} bytes>"

    def __reduce__(self) -> tuple[type[Certificate], tuple[bytes, str | None]]:
        return Certificate, (self.data, self.path)


def certificate_arguments(given: Certificate | Path) -> dict[str, object]:
    """The keyword by which the extension module gets a certificate or its file."""
    if not isinstance(given, (Certificate, str, os.PathLike)):
        raise TypeError(f"certificate must be a Certificate or a path, not {type(given).__name__}")
    return {"certificate": given.data} if isinstance(given, Certificate) else {"certificate": None, "path": given}


def verify(certificate: Certificate | Path, *, threads: int | None = None, time_limit: Seconds = None,
           memory_limit: NumberLike | None = None, progress: OnProgress = None) -> Verification:
    """Checks a certificate or its file, without searching.

    A wrong proof gives a result that is not `valid`. What is no certificate at all raises InputError.
    """
    return cast(Verification, run("verify", {**locals(), **certificate_arguments(certificate)}, "Verification"))
