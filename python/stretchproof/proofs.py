"""One bound at a time: lower() and upper() search one grid, and polish() improves an adversary."""
from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from ._arguments import NumberLike, Numbers, Path, Seconds
from ._call import OnProgress, run
from ._records import Result, whole
from .certificates import Certificate, certificate_arguments
from .surd import Number
from .values import Problem, listed


@dataclass(frozen=True)
class Proof(Result):
    """The answer of lower() or upper(). It is true exactly if the bound is proved."""

    #: "proved"; "not-proved", which speaks of this grid only; or "unknown" if a limit came first.
    verdict: str
    side: str  #: "lower" or "upper"
    problem: Problem
    ratio: Number  #: the one that was asked for
    grid: int
    opening: list[Number]
    certificate: Certificate | None  #: if proved; it has passed the checker
    theorem: str  #: if proved, the claim as a sentence
    stopped: str  #: why the verdict is "unknown"
    positions: int
    search_seconds: float
    check_seconds: float
    resumed: bool  #: from the checkpoint
    saved: bool  #: to the checkpoint
    _keys = {"problem": whole}

    @property
    def proved(self) -> bool:
        return self.verdict == "proved"

    def __bool__(self) -> bool:
        return self.proved

    def __str__(self) -> str:
        if self.proved:
            return f"Proved: {self.theorem}"
        if self.verdict == "unknown":
            return f"Unknown: the search ended without an answer, because {self.stopped}."
        sought, other = ("strategy that forces", "upper") if self.side == "lower" else ("map that keeps", "lower")
        under = f" under the opening {listed(self.opening)}" if self.opening else ""
        return (f"Not proved{under}: grid {self.grid} has no {'such ' if under else ''}{sought} {self.ratio} on "
                f"{self.problem}. This is no {other} bound; another {'opening or ' if under else ''}grid may prove it.")

    def svg(self) -> str:
        """The picture of the certificate, or else the verdict."""
        return self.certificate._repr_svg_() if self.certificate else super().svg()


def lower(*, ratio: NumberLike, grid: int, speed: NumberLike | None = None, speeds: Numbers | None = None,
          machines: int | None = None, model: str = "known-opt", opening: Numbers | None = None, small: bool = False,
          checkpoint: Path | None = None, checkpoint_every: Seconds = None, threads: int | None = None,
          time_limit: Seconds = None, memory_limit: NumberLike | None = None, progress: OnProgress = None) -> Proof:
    """Tries to prove that no algorithm beats `ratio`, by an adversary whose jobs are multiples of 1/grid.

    The adversary starts with the sizes in `opening`. With `small` it looks for a small tree, which is slower. The
    search is saved in `checkpoint` every 60 seconds or `checkpoint_every`, and resumes from there.
    """
    return cast(Proof, run("prove", {**locals(), "lower": True}, "Proof"))


def upper(*, ratio: NumberLike, grid: int, speed: NumberLike | None = None, speeds: Numbers | None = None,
          machines: int | None = None, model: str = "known-opt", checkpoint: Path | None = None,
          checkpoint_every: Seconds = None, threads: int | None = None, time_limit: Seconds = None,
          memory_limit: NumberLike | None = None, progress: OnProgress = None) -> Proof:
    """Tries to prove that an algorithm keeps within `ratio` for all real job sizes, by a map on this grid.

    The certificate is that algorithm, so schedule() and attack() take it. Checkpoints work as in lower().
    """
    return cast(Proof, run("prove", {**locals()}, "Proof"))


@dataclass(frozen=True)
class Polished(Result):
    """The answer of polish()."""

    certificate: Certificate  #: it has passed the checker; its claim() has the formula and its range
    speed: Number  #: the fastest of the given strategy
    ratio: Number  #: at that speed
    given_ratio: Number
    nodes: int
    given_nodes: int
    trees: int  #: how many were polished
    message: str  #: what it proves
    stopped: str  #: if not empty, why this is only the best so far

    def __str__(self) -> str:
        return self.message + (f"\nPolishing ended early, because {self.stopped}." if self.stopped else "")

    def svg(self) -> str:
        """The picture of the certificate."""
        return self.certificate._repr_svg_()


def polish(certificate: Certificate | Path, *, formula: bool = False, variations: int | None = None,
           threads: int | None = None, time_limit: Seconds = None, memory_limit: NumberLike | None = None,
           progress: OnProgress = None) -> Polished:
    """Gives an adversary's jobs their best exact sizes, or with `formula` makes them functions of the speed s.

    It also tries 8 other small trees, or as many as `variations` says.
    """
    return cast(Polished, run("polish", {**locals(), **certificate_arguments(certificate)}, "Polished"))
