"""Results for two machines on many speeds: the exact curve of bound(), and sweep()."""
from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any, cast

from ._arguments import NumberLike, Path, Ranges, Seconds, ranges_text
from ._call import OnProgress, run
from ._folder import Folder
from ._records import Record, Result, whole
from .certificates import Certificate
from .surd import Number
from .values import Formula, Interval


@dataclass(frozen=True)
class Piece(Record):
    """An interval of speeds on which each side has one certificate."""

    speeds: Interval
    lower: Formula
    upper: Formula
    exact: bool  #: whether they agree, and so are the optimal ratio
    lower_certificate: Certificate = field(repr=False)
    upper_certificate: Certificate = field(repr=False)
    _keys = {"speeds": whole}


@dataclass(frozen=True)
class RangeResult(Result):
    """The optimal ratio on a range of speeds. In a Progress, `stopped`, `table` and `plot` are still empty."""

    pieces: list[Piece]  #: in ascending order, and without holes
    summary: str
    reused: int  #: how many certificates an earlier run had left
    notes: list[str]  #: on files that could not be used
    stopped: str  #: why not all pieces are exact
    table: str = field(repr=False)
    plot: str = field(repr=False)
    folder: os.PathLike[str] = field(repr=False, compare=False)

    @property
    def exact(self) -> bool:
        return all(piece.exact for piece in self.pieces)

    def __str__(self) -> str:
        return f"{self.table}{self.summary}." + (f"\nUnfinished, because {self.stopped}." if self.stopped else "")

    def _brief(self) -> str:
        return self.summary

    def svg(self) -> str:
        """The curve, beside the published bounds."""
        return self.plot or super().svg()


@dataclass(frozen=True)
class SweptSpeed(Record):
    """What is proved at one speed of a sweep."""

    speed: Number
    lower: Number | None
    upper: Number | None
    lower_certificate: Certificate | None = field(repr=False)
    upper_certificate: Certificate | None = field(repr=False)
    stopped: str  #: why the work on it ended early

    def _brief(self) -> str:
        return f"s = {self.speed}: {self.lower or 'unknown'} to {self.upper or 'unknown'}"


@dataclass(frozen=True)
class Segment(Record):
    """The best lower bound of a sweep on an interval, as a formula."""

    speeds: Interval
    ratio: Formula
    certificate: Certificate = field(repr=False)
    _keys = {"speeds": whole}


@dataclass(frozen=True)
class Sweep(Result):
    """The answer of sweep()."""

    speeds: list[SweptSpeed]  #: ascending; one that no run has reached is missing
    finished: int  #: how many have the bracket that was asked for
    reused: int  #: how many of those had it before
    segments: list[Segment]  #: with formulas=True
    kept: list[str]  #: the new names of other files that were in a certificate's place
    stopped: str  #: why not all is finished
    plot: str = field(repr=False)
    folder: os.PathLike[str] = field(repr=False, compare=False)
    _keys = {"speeds": "results"}

    def __str__(self) -> str:
        lines = [speed._brief() for speed in self.speeds]
        return "\n".join(lines + [f"Unfinished: {self.stopped}."] * bool(self.stopped))

    def svg(self) -> str:
        """The brackets, beside the published bounds."""
        return self.plot


def run_in_folder(command: str, arguments: dict[str, Any], result: str, news: str | None = None) -> Any:
    """Runs a call that keeps its results in the folder `out`."""
    folder = Folder(arguments["out"])
    return run(command, {**arguments, "out": folder}, result, news=news, folder=folder)


def sweep(speed: Ranges, *, step: NumberLike | None = None, model: str = "known-opt", eps: NumberLike | None = None,
          grid: int | None = None, time_per_speed: Seconds = None, formulas: bool = False,
          close_up: Ranges | None = None, out: Path | None = None, threads: int | None = None,
          time_limit: Seconds = None, memory_limit: NumberLike | None = None, progress: OnProgress = None) -> Sweep:
    """Brackets the optimal ratio on speeds 1 and s for many s, as bound() does for one.

    `speed` is a range, a list of speeds and ranges, or a string such as "1..2, 1.44..1.7:0.005". A range goes in steps
    of 1/20 or `step`, and each speed gets 60 seconds or `time_per_speed`. `formulas` also covers the range with lower
    bounds that are formulas in s. Each range in `close_up` gets a panel in the plot. The folder `out` keeps the tables
    and certificates, and a later call goes on from it.
    """
    arguments = {**locals(), "speed": ranges_text("speed", speed)}
    return cast(Sweep, run_in_folder("sweep", arguments, "Sweep", "SweptSpeed"))
