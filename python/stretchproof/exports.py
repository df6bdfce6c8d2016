"""A proof as a picture, as a page to play it on, or in another checker's format."""
from __future__ import annotations

from typing import cast

from ._algorithms import Written, written
from ._arguments import NumberLike, Path, Seconds
from ._call import OnProgress, run
from .certificates import Certificate, certificate_arguments
from .errors import InputError
from .ranges import RangeResult, Sweep


def export(source: Certificate | Path | RangeResult | Sweep | None = None, *, format: str | None = None,
           out: Path | None = None, algorithm: Written | None = None, speed: NumberLike | None = None,
           ratio: NumberLike | None = None, threads: int | None = None, time_limit: Seconds = None,
           memory_limit: NumberLike | None = None, progress: OnProgress = None) -> str:
    """Checks a certificate, and returns it in another format. With `out`, it writes that file too.

    `format` is "svg", "dot", "tikz", "boehm-simon", "coq", "text", "html", "json" or "outline"; by default it is what
    the ending of `out` implies, or else "svg". A range or a sweep, or its folder, has only "html". In place of a
    source, `algorithm` draws the safe sets of a rule file at `speed`, with `ratio` as its r.
    """
    arguments: dict[str, object] = {**locals(), "source": None}
    if (source is None) == (algorithm is None):
        raise InputError("give either a certificate or algorithm=")
    if source is None:
        arguments.update(algorithm=written(algorithm))
    elif isinstance(source, (RangeResult, Sweep)):
        arguments.update(path=source.folder, format=format or "html")
    else:
        arguments.update(certificate_arguments(source))
    return cast(str, run("export", arguments))
