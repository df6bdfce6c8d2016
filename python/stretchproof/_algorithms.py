"""What a caller may give as an algorithm, and how it reaches the extension module."""
from __future__ import annotations

import operator
import os
from typing import Any, Callable, Optional, Union

from ._arguments import Path, path_text
from ._call import Placer
from .certificates import Certificate
from .errors import InputError

#: "greedy", "safe-set", the path or the text of a rule file, or a certificate that holds an algorithm.
Written = Union[Path, Certificate]
#: From the loads by machine, slowest first, and a job's size: the index of its machine, or None if no rule applies.
Function = Callable[[list[Any], Any], Optional[int]]
Algorithm = Union[Written, Function]


def written(algorithm: object) -> str | bytes:
    if isinstance(algorithm, Certificate):
        return algorithm.data + b"\n"  # a line break tells a text from a path
    if isinstance(algorithm, os.PathLike):
        return os.path.join(".", path_text("algorithm", algorithm))  # a file may be called "greedy"
    if isinstance(algorithm, str):
        return algorithm if "\n" in algorithm else path_text("algorithm", algorithm)
    if callable(algorithm):
        raise TypeError("only schedule() and attack() take a function; write the algorithm as a rule file")
    raise TypeError(f"algorithm must be a name, a path, rules or a Certificate, not {type(algorithm).__name__}")


def _placer(function: Function, name: str) -> Placer:
    def place(numbers: list[Any]) -> int:
        count = len(numbers) - 1
        answer = function(numbers[:count], numbers[count])
        if answer is None:
            return -1
        try:
            machine = operator.index(answer)
        except TypeError:
            raise TypeError(f"{name} must return a machine's index or None, not {type(answer).__name__}") from None
        if not 0 <= machine < count:
            raise InputError(f"{name} returned {machine}, but the machines are 0 to {count - 1}")
        return machine

    return place


def with_algorithm(arguments: dict[str, Any]) -> tuple[dict[str, Any], Placer | None]:
    """The first two arguments of run() for a call that takes a function too."""
    algorithm = arguments["algorithm"]
    if not callable(algorithm):
        return {**arguments, "algorithm": written(algorithm)}, None
    name = str(getattr(algorithm, "__name__", "the function"))
    # The function runs on one thread in any case. With one in the library too, its calls come in a fixed order.
    threads = 1 if arguments["threads"] is None else arguments["threads"]
    return {**arguments, "algorithm": None, "function": name, "threads": threads}, _placer(algorithm, name)
