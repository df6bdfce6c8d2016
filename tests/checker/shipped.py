#!/usr/bin/env python3
"""checker/check.py must accept the certificates under results/: a seeded sample of them, or all of some folders."""
from __future__ import annotations

import argparse
import gzip
import json
import lzma
import random
import re
import sys
import tempfile
from collections import defaultdict
from math import factorial, floor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.dont_write_bytecode = True
sys.path.insert(0, str(ROOT / "checker"))
import check  # noqa: E402

# Work is counted in about microseconds of CPython. It only decides what is in the sample.
WORK = 12_000_000
WORK_OF_A_BYTE = {"adversary": 0.3, "map": 1.5, "formula": 5, "cases": 12, "lessons": 30}
WORK_OF_A_LEVEL_VECTOR = 5


def read(path: Path, most: int = -1) -> bytes:
    with {".xz": lzma.open, ".gz": gzip.open}.get(path.suffix, open)(path, "rb") as source:
        return source.read(most)


def kind_of(path: Path) -> str | None:
    """The format of a certificate; None for outlines, tables, pictures and the like."""
    if ".dot" in path.suffixes:
        return "dot"
    found = re.match(rb'\s*\{\s*"format":\s*"(stretchproof-[a-z-]+)"', read(path, 200))
    assert found or ".json" not in path.suffixes, f"{path} does not start with its format"
    return found[1].decode().removeprefix("stretchproof-") if found and found[1].decode() in check.FORMATS else None


def certificates(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.rglob("*")) if path.is_file() and kind_of(path)]


def excerpt(book: dict[str, Any], start: dict[str, Any]) -> bytes:
    """The book of one start, with the lessons that it leads to."""
    order, index = [start["lesson"]], {start["lesson"]: 0}
    for n in order:
        for link in book["lessons"][n]["chain"]:
            if index.setdefault(link["lesson"], len(order)) == len(order):
                order.append(link["lesson"])
    lessons = [lesson | {"chain": [link | {"lesson": index[link["lesson"]]} for link in lesson["chain"]]}
               for lesson in (book["lessons"][n] for n in order)]
    return json.dumps(book | {"starts": [start | {"lesson": 0}], "lessons": lessons}, separators=(",", ":")).encode()


def work_of_levels(head: bytes) -> float:
    """For a map, by the number of sorted level vectors that are not surely safe."""
    file = json.loads(head.partition(b'"pairs"')[0] + b'"pairs": []}')
    m, ratio = len(file["speeds"]), check.number(file["ratio"], "the ratio")
    box = (floor(ratio * file["grid"]) + m / 2) ** m / factorial(m)
    return WORK_OF_A_LEVEL_VECTOR * box * {"online": 0, "known-opt": 0.6, "known-sum": 1}[file["model"]]


def sample(folder: Path, rng: random.Random, work: float) -> list[tuple[str, bytes]]:
    """Each folder gets an equal share of the work, and goes through its files in random order, taking those that
    still fit. The starts of a book are taken in the same way."""
    folders, taken = defaultdict(list), []
    for path in certificates(folder):
        folders[path.parent].append(path)
    for paths in folders.values():
        left = work / len(folders)
        for path in rng.sample(paths, len(paths)):
            kind, head = kind_of(path), read(path, 1000)
            rate, levels = WORK_OF_A_BYTE.get(kind, 10), work_of_levels(head) if kind == "map" else 0
            if kind == "lessons" and re.search(rb'"version":\s*2', head):
                book = json.loads(read(path))
                numbers = rng.sample(range(len(book["starts"])), min(30, len(book["starts"])))
                parts = [(f"{path}, start {n}", excerpt(book, book["starts"][n])) for n in numbers]
            else:  # one byte more than could fit shows that a file is too large
                parts = [(str(path), read(path, max(0, int((left - levels) / rate)) + 1))]
            for name, data in parts:
                if levels + rate * len(data) <= left:
                    left -= levels + rate * len(data)
                    taken.append((name, data))
    return taken


def sample_failures(seed: int, folder: Path = ROOT / "results", work: float = WORK) -> list[str]:
    taken = sample(folder, random.Random(seed), work)
    print(f"shipped: {len(taken)} certificates of {sum(len(data) for _, data in taken)} bytes")
    failures = [] if taken else ["the sample of shipped certificates is empty"]
    with tempfile.TemporaryDirectory() as temporary:
        path = Path(temporary) / "certificate"
        for name, data in taken:
            path.write_bytes(data)
            status, message = check.verdict(str(path))
            if status:
                failures.append(f"{name}: {message}")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="check every certificate in these, instead of a sample")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    sys.setrecursionlimit(5000)
    paths = [path for folder in options.folders for path in certificates(folder)]
    failures = [] if paths else ["there is no certificate"] if options.folders else sample_failures(options.seed)
    for path in paths:
        status, message = check.verdict(str(path))
        if status:
            failures.append(f"{path}: {message}")
    print("\n".join(failures) or f"check.py accepts all {len(paths) or 'of the sample'}.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
