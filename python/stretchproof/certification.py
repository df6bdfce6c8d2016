"""Does an algorithm keep a ratio for all real job sizes, and what is its own ratio?"""
from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from ._algorithms import Written, written
from ._arguments import NumberLike, Numbers, Path, Range, Seconds, list_text
from ._call import OnProgress, run
from ._records import Record, Result, whole
from .certificates import Certificate
from .schedules import Witness, witness_in
from .values import Interval, Ratio, listed


@dataclass(frozen=True)
class Part(Record):
    """An interval of speeds with one answer."""

    speeds: Interval
    verdict: str  #: as in Certification
    lower: Ratio | None  #: bounds on the algorithm's own ratio, where no claim was decided
    upper: Ratio | None
    attained: bool | None  #: whether a list reaches that ratio; None if that is not known
    certificate: Certificate | None  #: of the claim or of `upper`; it has passed the checker
    example: Witness | None  #: a counterexample, or a list within 1/1000 of `lower`
    _keys = {"speeds": whole, "lower": "lower_value", "upper": "upper_value", "example": witness_in}

    def _line(self, has_claim: bool, alone: bool) -> str:
        if self.verdict == "refuted":
            answer = f"it fails on the jobs {listed(self.example.jobs)}" if self.example else "it fails"
        elif self.verdict == "certified":
            answer = "it holds" if has_claim else f"the ratio is exactly {self.upper}"
        else:
            answer = f"undecided, with the lower bound {self.lower or 'none'} and the upper {self.upper or 'none'}"
        if self.speeds.start != self.speeds.end:
            return f"For s in {self.speeds}: {answer}."
        return f"{answer[0].upper()}{answer[1:]}." if alone else f"For s = {self.speeds}: {answer}."


@dataclass(frozen=True)
class Certification(Result):
    """The answer of certify(). It is true exactly if the verdict is "certified"."""

    algorithm: str  #: its name
    setting: str  #: the machines and the model, in words
    #: "certified", "refuted" or "unknown". With best=True: the bounds meet, a job finds no rule, or neither.
    verdict: str
    claim: Ratio | None  #: None with best=True
    parts: list[Part]  #: they tile the speeds, in ascending order
    thresholds_moved: bool  #: by ratio=
    stopped: str  #: why some parts are unknown
    earlier_parts: str | None = None  #: the folder to which other parts in `out_parts` were moved
    _keys = {"claim": "ratio_value", "parts": "ranges"}

    @property
    def certified(self) -> bool:
        return self.verdict == "certified"

    @property
    def certificate(self) -> Certificate | None:
        """The proof, if one certificate answers the question. Otherwise look in `parts`."""
        return self.parts[0].certificate if len(self.parts) == 1 and (self.certified or self.claim is None) else None

    @property
    def lower(self) -> Ratio | None:
        """That of the only part; None if there are several."""
        return self.parts[0].lower if len(self.parts) == 1 else None

    @property
    def upper(self) -> Ratio | None:
        """That of the only part; None if there are several."""
        return self.parts[0].upper if len(self.parts) == 1 else None

    @property
    def example(self) -> Witness | None:
        """That of the first part with this verdict: a counterexample if the claim is refuted."""
        return next(part.example for part in self.parts if part.verdict == self.verdict)

    def __bool__(self) -> bool:
        return self.certified

    def __str__(self) -> str:
        if self.claim is not None:
            start = {"certified": "Certified:", "refuted": "Refuted: it is false that",
                     "unknown": "Unknown: it is not decided whether"}[self.verdict]
            lines = [f"{start} {self.algorithm} keeps within the ratio {self.claim} for all real job sizes, "
                     f"on {self.setting}."]
        elif self.verdict == "refuted":
            lines = [f"Refuted: {self.algorithm} does not place every job, on {self.setting}."]
        else:
            lines = [f"The ratio of {self.algorithm} for all real job sizes, on {self.setting}:"]
        if self.thresholds_moved:
            lines.append("This is the algorithm with r replaced by ratio=, which moved its thresholds.")
        if self.claim is None or not self.certified:
            lines += [part._line(self.claim is not None, len(self.parts) == 1) for part in self.parts]
        return "\n".join(lines + [f"It ended early, because {self.stopped}."] * bool(self.stopped))

    def svg(self) -> str:
        """The verdict, above its example if it has one."""
        shown = self.example
        return shown._drawn_below(f"{self}\nAn example, on {shown.online.problem}:") if shown else super().svg()


def certify(algorithm: Written, *, speed: NumberLike | Range | None = None, speeds: Numbers | None = None,
            machines: int | None = None, model: str | None = None, claim: NumberLike | None = None, best: bool = False,
            ratio: NumberLike | None = None, out_parts: Path | None = None, threads: int | None = None,
            time_limit: Seconds = 60, memory_limit: NumberLike | None = None,
            progress: OnProgress = None) -> Certification:
    """Proves or refutes that an algorithm keeps its ratio, or `claim`, for all real job sizes.

    The algorithm is "greedy", "safe-set", the path or text of a rule file, or an upper bound's certificate. `best`
    finds its own ratio instead. `ratio` replaces the rule file's r, and so moves its thresholds. `speed` may be a
    range, and `speeds` beside it may be formulas, as in "1,1,s". Each part's certificate is saved in `out_parts`.
    """
    arguments: dict[str, object] = {**locals(), "algorithm": written(algorithm)}
    if speed is not None and speeds is not None:
        arguments["speeds"] = list_text("speeds", speeds)
    return cast(Certification, run("certify", arguments, "Certification"))
