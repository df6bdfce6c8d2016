"""An algorithm for two machines on random instances."""
from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import cast

from ._algorithms import written
from ._arguments import NumberLike, Path, Range, Seconds
from ._call import OnProgress, run
from ._records import Record, Result
from .surd import Number


@dataclass(frozen=True)
class Trial(Record):
    """One random instance."""

    jobs: list[int]
    optimum: Number
    ratio: Number | None  #: None if no rule applied to a job


@dataclass(frozen=True)
class TrialsAtSpeed(Record):
    """The instances of one speed."""

    speed: Fraction
    claimed_ratio: Number | None
    trials: list[Trial]


@dataclass(frozen=True)
class RuleUse(Record):
    """In how many instances a rule placed a job, and how many jobs it placed."""

    label: str
    instances: int
    jobs: int
    _keys = {"label": "rule"}


@dataclass(frozen=True)
class StepCount(Record):
    """In how many instances a step of the safe-set algorithm ran: here, and in the 30,200 of its paper."""

    step: str
    count: int
    paper: int


@dataclass(frozen=True)
class Experiment(Result):
    """The answer of experiment(). It proves no upper bound."""

    algorithm: str  #: its name
    instances: int
    worst_ratio: Number
    above_claim: int  #: how many instances
    unplaced: int  #: in how many a job found no rule
    speeds: list[TrialsAtSpeed] = field(repr=False)
    rules: list[RuleUse] = field(repr=False)
    steps: list[StepCount] = field(repr=False)  #: only for "safe-set"
    csv: str = field(repr=False)  #: a row for each instance
    plot: str = field(repr=False)

    def __str__(self) -> str:
        return (f"{self.algorithm} on {self.instances} random instances: the worst ratio is {self.worst_ratio}. "
                f"{self.above_claim} are above the claim, and in {self.unplaced} a job found no rule.")

    def svg(self) -> str:
        """Each instance's ratio over its speed, under the claimed ratio."""
        return self.plot


def experiment(algorithm: Path = "safe-set", *, speed: NumberLike | Range | None = None, points: int = 151,
               instances: int = 200, min_jobs: int = 5, max_jobs: int = 25, largest: int | None = None, seed: int = 1,
               ratio: NumberLike | None = None, out: Path | None = None, threads: int | None = None,
               time_limit: Seconds = None, memory_limit: NumberLike | None = None,
               progress: OnProgress = None) -> Experiment:
    """Runs "safe-set", "greedy" or a rule file on `instances` random lists at each of `points` speeds.

    The defaults are those of the safe-set algorithm's paper. Sizes are uniform in 1..largest, by default up to 50 times
    the number of jobs. `ratio` replaces the rule file's r. The folder `out` gets the table and the plot.
    """
    return cast(Experiment, run("experiment", {**locals(), "algorithm": written(algorithm)}, "Experiment"))
