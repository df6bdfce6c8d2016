"""Running an algorithm on a list of jobs, and the offline optimum of the list."""
from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, cast

from ._algorithms import Algorithm, with_algorithm
from ._arguments import NumberLike, Numbers, Path, Seconds, refuse
from ._call import OnProgress, run
from ._pictures import Picture
from ._records import Record, Result, indices, whole
from .surd import Number
from .values import Problem, listed


@dataclass(frozen=True)
class Packing(Result):
    """A packing of the least makespan."""

    makespan: Number
    machines: list[int]  #: by job
    _keys = {"makespan": "optimum", "machines": indices("packing")}

    def __str__(self) -> str:
        return f"The optimum is {self.makespan}, with the jobs on machines {listed(self.machines)}."


@dataclass(frozen=True)
class Prefix(Record):
    """The first `jobs` jobs of a list."""

    jobs: int
    makespan: Number
    optimum: Number
    ratio: Number


@dataclass(frozen=True)
class Schedule(Result):
    """Where an algorithm put the jobs."""

    problem: Problem
    jobs: list[Number]
    machines: list[int]  #: by job
    rules: list[str]  #: by job, with trace=True
    loads: list[Number]  #: by machine
    makespan: Number
    optimum: Number | None  #: None where it is out of reach
    ratio: Number | None  #: None without the optimum, or if the schedule is not complete
    complete: bool  #: if not, no rule applied to the job at index len(machines)
    worst_prefix: Prefix | None  #: in the online model
    optimum_lower: Number | None  #: what is proved of an optimum that is out of reach
    optimum_upper: Number | None
    _keys = {"problem": whole, "machines": indices("machines")}

    def __str__(self) -> str:
        text = f"On {self.problem}, the makespan is {self.makespan}."
        if not self.complete:
            return f"{text} No rule applies to the job at index {len(self.machines)}."
        if self.ratio is not None:
            text += f" Against the optimum {self.optimum}, that is a ratio of {self.ratio}."
        elif self.optimum_lower is not None:
            text += f" The optimum lies between {self.optimum_lower} and {self.optimum_upper}."
        worst = self.worst_prefix
        return text + (f" The worst prefix has {worst.jobs} jobs and the ratio {worst.ratio}." if worst else "")

    def svg(self) -> str:
        """A bar for each machine."""
        picture = Picture(str(self))
        picture.machines(self.problem.speeds, self.jobs, self.machines, self.makespan)
        return picture.svg()


@dataclass(frozen=True)
class Witness(Result):
    """A job list that shows something about an algorithm. The algorithm was run on it once more, outside the search."""

    online: Schedule
    offline: Packing
    _keys = {"offline": whole}

    @property
    def jobs(self) -> list[Number]:
        return self.online.jobs

    @property
    def ratio(self) -> Number | None:
        """None if a job found no rule."""
        return self.online.ratio

    def __str__(self) -> str:
        return f"The jobs are {listed(self.jobs)}.\n{self.online}"

    def svg(self) -> str:
        """The algorithm's schedule above the offline packing."""
        return self._drawn_below(str(self))

    def _drawn_below(self, text: str) -> str:
        picture, span = Picture(text), max(self.online.makespan, self.offline.makespan)
        for title, machines in ("The algorithm:", self.online.machines), ("Offline:", self.offline.machines):
            picture.write(title)
            picture.machines(self.online.problem.speeds, self.jobs, machines, span)
        return picture.svg()


def witness_in(form: dict[str, Any]) -> Any:
    """For a witness whose keys, if there is one, stand among those of its owner."""
    return form if "online" in form else None


def schedule(algorithm: Algorithm, jobs: Iterable[NumberLike] | Path, *, speed: NumberLike | None = None,
             speeds: Numbers | None = None, machines: int | None = None, model: str | None = None,
             ratio: NumberLike | None = None, opt: NumberLike | None = None, trace: bool = False,
             total: NumberLike | None = None, format: str | None = None, instance: str | int | None = None,
             column: str | int | None = None, decimal: str | None = None, threads: int | None = None,
             time_limit: Seconds = None, memory_limit: NumberLike | None = None,
             progress: OnProgress = None) -> Schedule:
    """Runs an algorithm on a list of sizes, or on the file that `jobs` names, exactly.

    The algorithm is a function (loads, size) -> index, "greedy", "safe-set", the path or text of a rule file, or an
    upper bound's certificate. `ratio` replaces a rule file's r. `opt` is the offline optimum, which is otherwise
    computed. `trace` names the rule that placed each job.

    `total`, `format`, `instance`, `column` and `decimal` are for a file, as docs/formats/job-lists.md describes them.
    """
    arguments, place = with_algorithm({**locals()})
    if place:
        refuse(arguments, "ratio", "replaces the r of a rule file, and a function has none")
    if isinstance(jobs, (str, os.PathLike)):
        return cast(Schedule, run("schedule_file", {**arguments, "jobs": None, "path": jobs}, "Schedule", place))
    refuse(arguments, "total format instance column decimal", "is for jobs that are read from a file")
    return cast(Schedule, run("schedule", arguments, "Schedule", place))


def optimum(jobs: Iterable[NumberLike], *, speed: NumberLike | None = None, speeds: Numbers | None = None,
            machines: int | None = None, time_limit: Seconds = None, memory_limit: NumberLike | None = None,
            progress: OnProgress = None) -> Packing:
    """The offline optimum of these sizes, exactly. It raises TooLarge where that is out of reach."""
    return cast(Packing, run("optimum", {**locals()}, "Packing"))
