"""The worst job sequence against one algorithm, within a finite family of sizes."""
from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from ._algorithms import Algorithm, with_algorithm
from ._arguments import NumberLike, Numbers, Seconds, number_text
from ._call import OnProgress, run
from ._records import Result, whole
from .schedules import Witness, witness_in
from .surd import Number
from .values import Problem, listed


@dataclass(frozen=True)
class Attack(Result):
    """The answer of attack(). It bounds the algorithm's ratio from below only; certify() proves upper bounds."""

    algorithm: str  #: its name
    problem: Problem
    ratio: Number | None  #: that of `worst`
    claimed_ratio: Number | None
    worst: Witness | None  #: among the sequences whose jobs were all placed
    unplaced: Witness | None  #: a shortest sequence with a job to which no rule applies
    states: int
    stopped: str  #: if not empty, why the sequences are only the worst so far
    _keys = {"problem": whole, "worst": witness_in}

    @property
    def jobs(self) -> list[Number]:
        """The worst sequence."""
        return self.worst.jobs if self.worst else []

    def __str__(self) -> str:
        lines = [f"{self.algorithm} on {self.problem} ({self.states} states)."]
        if self.ratio is not None:
            lines.append(f"The worst ratio found is {self.ratio}, for the jobs {listed(self.jobs)}.")
            if self.claimed_ratio is not None and self.ratio > self.claimed_ratio:
                lines.append(f"That is above the claimed {self.claimed_ratio}.")
        if self.unplaced:
            lines.append(f"No rule applies to the job at index {len(self.unplaced.online.machines)} of "
                         f"{listed(self.unplaced.jobs)}.")
        if self.stopped:
            lines.append(f"The search is not complete, because {self.stopped}.")
        return "\n".join(lines)

    def svg(self) -> str:
        """The worst sequence, as the algorithm placed it and as it fits offline."""
        shown = self.worst or self.unplaced
        return shown._drawn_below(str(self)) if shown else super().svg()


def attack(algorithm: Algorithm, *, speed: NumberLike | None = None, speeds: Numbers | None = None,
           machines: int | None = None, model: str | None = None, grid: int | None = None,
           eps: NumberLike | None = None, sizes: int | None = None, jobs: int | None = None,
           jobs_per_size: int | None = None, ratio: NumberLike | None = None, threads: int | None = None,
           time_limit: Seconds = None, memory_limit: NumberLike | None = None, progress: OnProgress = None) -> Attack:
    """Tries every job sequence of a family against an algorithm, which is given as for schedule().

    A function's answer must depend on its arguments alone. The sizes are the multiples of 1/grid, or else 8 (`sizes`)
    powers of 1 + eps, with up to 6 (`jobs`) jobs in a sequence and up to `jobs_per_size` of one size. `ratio` is the
    one that the algorithm claims, and replaces a rule file's r.
    """
    arguments, place = with_algorithm({**locals()})
    arguments["jobs"] = None if jobs is None else number_text("jobs", jobs)  # elsewhere it is a list
    return cast(Attack, run("attack", arguments, "Attack", place))
