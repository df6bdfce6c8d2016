"""The benchmark, which times whole runs of the program."""
from __future__ import annotations

import os
import shutil
from dataclasses import dataclass
from typing import cast

from ._arguments import Path, Seconds, path_text
from ._call import OnProgress, run
from ._records import Record, Result
from .errors import InputError


@dataclass(frozen=True)
class Measurement(Record):
    """Of several repeats, the one of median time, with the worst verdict of any."""

    verdict: str
    seconds: float
    positions: int
    peak_bytes: int


@dataclass(frozen=True)
class BenchRow(Record):
    """One instance of the suite."""

    name: str
    correct: bool  #: whether every verdict is the expected one
    runs: list[Measurement]  #: one for each of Benchmark.threads
    verify: Measurement | None
    other: Measurement | None  #: of the program `against`
    certificate_bytes: int


@dataclass(frozen=True)
class Benchmark(Result):
    """The answer of bench()."""

    threads: list[int]
    rows: list[BenchRow]
    stopped: str  #: if not empty, why the last instances have no row
    _keys = {"rows": "instances"}

    def __str__(self) -> str:
        lines = [f"{row.name}: " + ", ".join(f"{run.seconds:.2f} s" for run in row.runs) for row in self.rows]
        return "\n".join([*lines, f"{self._brief()}."] + [f"Incomplete, because {self.stopped}."] * bool(self.stopped))

    def _brief(self) -> str:
        return f"{sum(row.correct for row in self.rows)} of {len(self.rows)} verdicts are as expected"


def bench(program: Path = "stretchproof", *, full: bool = False, only: str | None = None, suite: Path | None = None,
          against: Path | None = None, repeat: int = 1, run_limit: Seconds = 600, threads: int | None = None,
          time_limit: Seconds = None, progress: OnProgress = None) -> Benchmark:
    """Times the command-line program, which is no part of this module, on the quick or the `full` suite.

    `only` chooses among all instances by parts of their names, separated by commas. docs/commands/bench.md has the
    other options.
    """
    arguments = {**locals(), "full": None, "set": "full" if full else None}
    found = shutil.which(path_text("program", program))
    if found is None:
        raise InputError(f"the program {os.fspath(program)!r} was not found; give its path")
    return cast(Benchmark, run("bench", {**arguments, "program": os.path.abspath(found)}, "Benchmark"))
