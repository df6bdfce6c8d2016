"""Proves bounds for online scheduling, with certificates.

    >>> import stretchproof as sp
    >>> sp.bound(speed="8/5", exact=True).lower
    Fraction(538, 395)
    >>> sp.attack(lambda loads, size: loads.index(min(loads)), machines=3, grid=6).ratio
    Fraction(5, 3)

There is one function for each command of the program, and its keywords are the command's options. Most share these:

speed, speeds, machines
    Give one: two machines of speeds 1 and `speed`, a list of speeds, or a number of equal machines. Machines are
    indexed from 0, slowest first. Where a range of speeds is allowed, it is a pair, or a string "A..B" or "A..inf".
model
    "known-opt", "known-sum" or "online".
threads, time_limit, memory_limit
    The time is in seconds, and the memory in bytes or as "4G". At a limit, a call returns what it has, with the reason
    in `stopped`, or else raises Stopped.
progress
    A function that gets a Progress now and then, such as print. What it raises ends the call, as Ctrl-C does.

Numbers go in as int, Fraction, Decimal, or a string such as "1.6" or "sqrt(3)". A float is refused, except as a time.
They come back as Fraction, or as Surd if they are irrational.
"""
from ._call import Progress, run as _run
from .attacks import Attack, attack
from .benchmark import Benchmark, BenchRow, Measurement, bench
from .brackets import Bracket, Published, PublishedBound, bound, published
from .certificates import Certificate, Claim, MapPair, Node, Verification, verify
from .certification import Certification, Part, certify
from .class_maps import ClassMap, maps
from .errors import Error, InputError, InternalError, Notice, Stopped, TooLarge
from .experiments import Experiment, RuleUse, StepCount, Trial, TrialsAtSpeed, experiment
from .exports import export
from .proofs import Polished, Proof, lower, polish, upper
from .ranges import Piece, RangeResult, Segment, Sweep, SweptSpeed, sweep
from .schedules import Packing, Prefix, Schedule, Witness, optimum, schedule
from .surd import Number, Surd
from .values import Formula, Interval, Problem, Root, number

__version__: str = _run("version", {})

__all__ = [
    "attack", "bench", "bound", "certify", "experiment", "export", "lower", "maps", "number", "optimum", "polish",
    "published", "schedule", "sweep", "upper", "verify",
    "Attack", "Benchmark", "BenchRow", "Bracket", "Certificate", "Certification", "Claim", "ClassMap", "Experiment",
    "Formula", "Interval", "MapPair", "Measurement", "Node", "Number", "Packing", "Part", "Piece", "Polished", "Prefix",
    "Problem", "Progress", "Proof", "Published", "PublishedBound", "RangeResult", "Root", "RuleUse", "Schedule",
    "Segment", "StepCount", "Surd", "Sweep", "SweptSpeed", "Trial", "TrialsAtSpeed", "Verification", "Witness",
    "Error", "InputError", "InternalError", "Notice", "Stopped", "TooLarge",
]
