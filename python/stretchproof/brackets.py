"""The optimal ratio from both sides: bound(), and what the literature has."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any, cast, overload

from ._arguments import NumberLike, Numbers, Path, Range, Ranges, Seconds
from ._call import OnProgress, run
from ._pictures import Picture
from ._records import Record, Result, whole
from .certificates import Certificate
from .ranges import RangeResult, run_in_folder
from .surd import Number
from .values import Formula, Problem


@dataclass(frozen=True)
class PublishedBound(Record):
    """A bound from the literature."""

    ratio: Number
    formula: Formula | None  #: in s, for two machines
    source: str


@dataclass(frozen=True)
class Published(Result):
    """The best bounds in the table of docs/published.md, which later papers may have improved."""

    lower: PublishedBound | None
    upper: PublishedBound | None
    text: str

    def __str__(self) -> str:
        return self.text or "The table has no published bound for this problem."


@dataclass(frozen=True)
class Bracket(Result):
    """lower <= the optimal ratio <= upper. A side is None only if a limit came before any proof."""

    problem: Problem
    lower: Number | None
    upper: Number | None
    lower_certificate: Certificate | None  #: both have passed the checker
    upper_certificate: Certificate | None  #: an algorithm, which schedule() and attack() take
    lower_grid: int | None
    upper_grid: int | None
    published: Published
    message: str  #: the two claims as sentences
    stopped: str  #: if not empty, why the bracket is not as narrow as was asked
    _keys = {"problem": whole, "lower_grid": lambda form: form.get("lower_grid") or None,
             "upper_grid": lambda form: form.get("upper_grid") or None}

    @property
    def exact(self) -> bool:
        """Whether the two sides meet, and so are the optimal ratio."""
        return self.lower is not None and self.lower == self.upper

    def __str__(self) -> str:
        lines = [self.message, self.exact and f"So the optimal ratio is {self.lower}.", self.published.text,
                 self.stopped and f"The bracket is not as narrow as was asked, because {self.stopped}."]
        return "\n".join(str(line) for line in lines if line)

    def _brief(self) -> str:
        return f"{self.lower or '?'} <= optimal ratio <= {self.upper or '?'}"

    def svg(self) -> str:
        """The claims, and the bracket beside the published one."""
        picture, known = Picture(str(self)), self.published
        if self.lower is not None and self.upper is not None:
            earlier = [("published", known.lower.ratio, known.upper.ratio)] if known.lower and known.upper else []
            picture.brackets([("proved", self.lower, self.upper), *earlier])
        return picture.svg()


@overload
def bound(*, speed: Range, **options: Any) -> RangeResult:
    ...


@overload
def bound(*, speed: NumberLike | None = None, speeds: Numbers | None = None, machines: int | None = None,
          model: str = "known-opt", exact: bool = False, eps: NumberLike | None = None, grid: int | None = None,
          polish: bool = True, out: Path | None = None, threads: int | None = None, time_limit: Seconds = 60,
          memory_limit: NumberLike | None = None, progress: OnProgress = None, seed: int | None = None) -> Bracket:
    ...


def bound(*, speed: NumberLike | Range | None = None, speeds: Numbers | None = None,  # type: ignore[misc]
          machines: int | None = None, model: str = "known-opt", exact: bool = False, eps: NumberLike | None = None,
          grid: int | None = None, polish: bool = True, close_up: Ranges | None = None, out: Path | None = None,
          threads: int | None = None, time_limit: Seconds = 60, memory_limit: NumberLike | None = None,
          progress: OnProgress = None, seed: int | None = None) -> Bracket | RangeResult:
    """Brackets the optimal competitive ratio, with a checked certificate for each side.

    It narrows until upper <= (1 + eps)·lower, by default for eps = 1/1000, or finds the best bracket on one `grid`.
    Without `polish` the adversary's jobs stay on the grid. The folder `out` keeps the certificates, and a later call
    goes on from it.

    `exact` finds the optimal ratio itself, for two machines with known optimum. `speed` may then be a range, as a pair
    or as "A..B", which gives a RangeResult; each range in `close_up` gets a panel in its plot. On one thread,
    the exact search with one `seed` repeats itself.
    """
    arguments = {**locals(), "polish": None, "no_polish": not polish}
    if isinstance(speed, tuple) or isinstance(speed, str) and ".." in speed:
        return cast(RangeResult, run_in_folder("exact_range", arguments, "RangeResult"))
    return cast(Bracket, run("bound", arguments, "Bracket"))


def published(*, speed: NumberLike | None = None, speeds: Numbers | None = None, machines: int | None = None,
              model: str = "known-opt") -> Published:
    """The bounds from the literature, with their sources. No search uses them."""
    return cast(Published, run("published", {**locals()}, "Published"))
