"""The pictures of results for which the library has no plot. Floats only place the shapes; every label is exact."""
from __future__ import annotations

import html
import textwrap
from collections.abc import Sequence
from fractions import Fraction

from .surd import Number

_WIDTH, _MARGIN, _LINE, _COLUMNS = 720, 16, 18, 88
_MOST_LINES, _MOST_MACHINES, _MOST_JOBS = 40, 16, 500
_COLOURS = ("#9ecae1", "#fdd0a2", "#c7e9c0", "#dadaeb", "#fcbba1", "#fff2ae")


def _short(value: object, width: int) -> str:
    text = str(value)
    return text if len(text) <= width else text[:width - 1] + "…"


class Picture:
    """Rows of text and shapes, from the top down."""

    def __init__(self, text: str) -> None:
        self._shapes: list[str] = []
        self._top = _MARGIN
        self.write(text)

    def _label(self, x: float, y: float, text: str, anchor: str = "start") -> None:
        shown = "".join(letter if letter.isprintable() else "\ufffd" for letter in text)
        self._shapes.append(f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{html.escape(shown)}</text>')

    def _box(self, x: float, width: float, colour: str) -> None:
        self._shapes.append(f'<rect x="{x:.1f}" y="{self._top}" width="{width:.1f}" height="20" fill="{colour}" '
                            'stroke="#444" stroke-width="0.5"/>')

    def write(self, text: str) -> None:
        lines = [part for line in text.split("\n") for part in textwrap.wrap(line[:_COLUMNS * _MOST_LINES], _COLUMNS)]
        for line in lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES):
            self._label(_MARGIN, self._top + 13, line)
            self._top += _LINE
        self._top += 8

    def machines(self, speeds: Sequence[Number], jobs: Sequence[Number], placed: Sequence[int], span: Number) -> None:
        """A bar for each machine, as long as its finishing time, up to the time `span`."""
        rows: dict[int, list[tuple[int, Number]]] = {machine: [] for machine in range(len(speeds))}
        for index, (size, machine) in enumerate(zip(jobs, placed)):
            rows[machine].append((index, size))
        for machine, speed in enumerate(speeds[:_MOST_MACHINES]):
            load: Number = sum((size for _, size in rows[machine]), Fraction(0))
            self._label(_MARGIN, self._top + 14, str(machine))
            x = 44.0
            for index, size in rows[machine] if len(placed) <= _MOST_JOBS else [(0, load)]:
                width = 540 * float(size / speed / span) if span else 0
                self._box(x, width, _COLOURS[index % len(_COLOURS)])
                if width > 8 * len(str(size)):
                    self._label(x + width / 2, self._top + 14, str(size), "middle")
                x += width
            self._label(x + 6, self._top + 14, _short(load / speed, 15))
            self._top += 24
        self.write(f"and {len(speeds) - _MOST_MACHINES} more machines" if len(speeds) > _MOST_MACHINES else "")

    def brackets(self, rows: Sequence[tuple[str, Number, Number]]) -> None:
        """Named intervals on one axis."""
        ends = [float(end) for _, *pair in rows for end in pair]
        least, scale = min(ends), 320 / (max(ends) - min(ends) or 1)
        for index, (name, lower, upper) in enumerate(rows):
            x, width = 240 + (float(lower) - least) * scale, max((float(upper) - float(lower)) * scale, 2)
            self._label(_MARGIN, self._top + 14, name)
            self._box(x, width, _COLOURS[index % len(_COLOURS)])
            self._label(x - 6, self._top + 14, _short(lower, 17), "end")
            self._label(x + width + 6, self._top + 14, _short(upper, 17))
            self._top += 28

    def svg(self) -> str:
        height = self._top + 8
        return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
                f'viewBox="0 0 {_WIDTH} {height}" font-family="monospace" font-size="13">'
                f'<rect width="{_WIDTH}" height="{height}" fill="white"/>' + "\n".join(self._shapes) + "</svg>\n")


def card(text: str) -> str:
    return Picture(text).svg()
