"""The construction of Megow and Wiese: the best algorithm map on classes of configurations."""
from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import cast

from ._arguments import NumberLike, Numbers, Seconds
from ._call import OnProgress, run
from ._records import Result
from .certificates import Certificate
from .surd import Number


@dataclass(frozen=True)
class ClassMap(Result):
    """The answer of maps(), in the terms of docs/method/maps.md.

    The ratios hold for a family of instances only, and are no bounds on the optimal ratio.
    """

    certificate: Certificate  #: the map; it has passed the checker
    value: Number  #: the worst makespan over optimum of the relevant jobs, at `class_speeds`
    ratio: Number  #: for the instances of `family` whose jobs all stay relevant
    ratio_any_spread: Number  #: for all of them
    family: str
    message: str  #: both ratios, each with the instances that it covers
    class_speeds: list[Fraction]  #: rounded down, and without the very slow machines
    speed_loss: Number  #: the factor that this rounding costs
    window: int
    jobs_per_size: int
    paper_window: int
    paper_jobs_per_size: int
    classes: int
    configurations: int
    reached_classes: int
    evaluated_maps: int
    maps: str  #: how many there are, as "180" or "about 2.5e28"
    paper_classes: str
    _keys = {"message": "claim"}

    def __str__(self) -> str:
        return self.message


def maps(*, speed: NumberLike | None = None, speeds: Numbers | None = None, machines: int | None = None,
         model: str = "online", eps: NumberLike = 1, window: int | None = None, jobs_per_size: int | None = None,
         method: str = "pruned", threads: int | None = None, time_limit: Seconds = None,
         memory_limit: NumberLike | None = None, progress: OnProgress = None) -> ClassMap:
    """Finds the best online algorithm for instances whose sizes are powers of 1 + eps.

    A job is relevant within `window` powers of the largest, and there are at most `jobs_per_size` of a size; both are
    the paper's by default. `method` is "pruned", "every" or "game".
    """
    return cast(ClassMap, run("maps", {**locals()}, "ClassMap"))
