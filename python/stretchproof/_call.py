"""Runs one call of the library.

The library works on threads of its own, without the interpreter's lock. The calling thread waits for its messages and
answers them. So Ctrl-C, a user's algorithm and a progress function all run as plain Python on the calling thread, and
whatever they raise cancels the work on its way out.
"""
from __future__ import annotations

import json
import time
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Callable, Optional

from . import _native
from ._arguments import encode
from ._records import Beside, read_number, reader
from ._wording import with_keywords
from .errors import InputError, InternalError, Notice, Stopped, TooLarge

if TYPE_CHECKING:
    from ._folder import Folder

_ERRORS = {error.__name__: error for error in (InputError, TooLarge, Stopped, InternalError, MemoryError)}


@dataclass(frozen=True)
class Progress:
    """What a `progress` function gets: at the start, when there is news, and otherwise once a second."""

    seconds: float
    #: The latest Bracket or RangeResult of bound(), SweptSpeed of sweep(), or Benchmark of bench(); otherwise None.
    latest: Any = None

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s: {'working' if self.latest is None else self.latest._brief()}"


OnProgress = Optional[Callable[[Progress], object]]
#: From the loads and then the job's size, to the index of a machine or -1.
Placer = Callable[[list[Any]], int]


class _Reporter:
    def __init__(self, progress: Any) -> None:
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be a function, such as print, not {type(progress).__name__}")
        self._progress = progress
        self._start = self._due = time.monotonic()
        self._latest = None

    def report(self, news: Any = None) -> None:
        if self._progress is not None and (news is not None or time.monotonic() >= self._due):
            self._latest = self._latest if news is None else news
            self._progress(Progress(time.monotonic() - self._start, self._latest))
            self._due = time.monotonic() + 1


def run(command: str, arguments: Mapping[str, object], result: str = "Any", place: Placer | None = None,
        news: str | None = None, folder: Folder | None = None) -> Any:
    """Calls `command` of python/native/commands.cpp.

    `result` is the annotation of what it returns, and `news` that of its progress, if that differs. `folder` holds the
    certificates that do not come with the message.
    """
    from .certificates import Certificate  # that module calls this one

    def read(annotation: str, text: bytes, files: list[bytes]) -> Any:
        def certificate(index: int | None, path: str | None) -> Certificate | None:
            if index is not None:
                return Certificate(files[index], path or None)
            return folder.certificate(path) if folder and path else None

        return reader(annotation)(json.loads(text), Beside(certificate, folder))

    reporter = _Reporter(arguments.get("progress"))
    call = _native.Call(command, encode({**arguments, "progress": arguments.get("progress") is not None}))
    try:
        while True:
            reporter.report()
            message = call.next()
            if message is None:
                continue
            kind, text, files = message
            if kind == "place" and place:
                call.answer(place(list(map(read_number, text.decode().split()))))
                continue
            if kind in _ERRORS:
                raise _ERRORS[kind](with_keywords(text.decode(errors="replace")))
            if kind == "result":
                return read(result, text, files)
            if kind == "notice":
                warnings.warn(Notice(with_keywords(text.decode(errors="replace").strip())), stacklevel=3)
            if kind == "progress":
                reporter.report(read(news or result, text, files))
            call.answer(-1)
    finally:
        call.close()
