"""Files at each documented limit of each format, and one past it."""
import json
from collections.abc import Callable
from typing import Any, NamedTuple


class Limit(NamedTuple):
    name: str
    most: int
    make: Callable[[int], str]
    status: int = 0  # at the limit; 1 where a valid file would take long to check
    ours_past: int = 2  # of check.py past the limit; 0 for a limit on the work of `verify`


def file(kind: str, version: int = 1, **parts: Any) -> str:
    return json.dumps({"format": f"stretchproof-{kind}", "version": version, "model": "known-opt"} | parts)


def adversary(m: int = 2, **parts: Any) -> str:
    return file("adversary", **{"speeds": ["1"] * m, "ratio": "1", "nodes": [{"job": "1", "next": [None] * m}]} | parts)


def number(zero: str) -> str:
    return adversary(ratio=f"1+0*{zero}")


def one_pair(m: int = 1, grid: int = 1) -> str:
    return file("map", speeds=["1"] * m, ratio="17", grid=grid, pairs=[[" ".join("0" * m), ""]])


def formula(m: int = 2, job: str = "s", **parts: Any) -> str:
    return file("formula", **{"speeds": ["1"] * (m - 1) + ["s"], "ratio": "1", "from": "1", "to": "2",
                              "nodes": [{"job": job, "next": [None] * m, "packing": [m]}]} | parts)


def after_jobs(*jobs: str) -> str:
    """A formula with more nodes, which nothing leads to."""
    return formula(nodes=[{"job": job, "next": []} for job in jobs])


def root_of(degree: int) -> dict[str, Any]:
    return {"root_of": f"s^{degree}-2", "between": ["1", "2"]}


def lessons(marks: int = 2, rows: int = 1, links: int = 1, factor: int = 1, **parts: Any) -> str:
    """Every job goes to the fast machine. The second lesson has the given size."""
    def lesson(index: int, n: int, rows: int, links: int) -> dict[str, Any]:
        link = {"machine": 1, "lesson": index, "swapped": False, "sources": [*range(n + 1)]}
        return {"marks": n, "rows": [[0, factor, *[0] * n, factor]] * rows, "chain": [link] * links}
    return file("lessons", **{"speeds": ["1", "s"], "ratio": "(s+1)/s", "from": "1", "to": None,
                              "start": {"lesson": 0, "swapped": True},
                              "lessons": [lesson(0, 2, 1, 1), lesson(1, marks, rows, links)]} | parts)


def rule(guards: int = 0) -> dict[str, Any]:
    return {"if": [["x", "<=", "s"]] * guards, "machine": 1, "next": 0}


def cases(version: int, m: int = 2, rules: int = 1, guards: int = 0, modes: int = 1, constants: int = 0,
          value: str = "1") -> str:
    """Every job goes to the slow machine; the later rules are never reached. Further modes have no proof."""
    parts = {"from": "1", "to": "2", "ratio": f"{m - 1}+s", "name": "a",
             "constants": [{"name": f"c{i}", "value": value} for i in range(constants)],
             "modes": [{"name": "a", "rules": [rule() | {"next": None}] + [rule(guards)] * (rules - 1)},
                       *({"name": f"m{i}", "rules": []} for i in range(modes - 1))]}
    if version == 1:
        return file("cases", **parts, proof=["split", "split", [[2, "1"], [3, "1"]]])
    return file("cases", 2, **parts, speeds=["1"] * (m - 1) + ["s"], strict=False, rules_version=2, sorted=False,
                r=None, pieces=[{"lemmas": [], "proof": [[[2 * m + 4, "1"], [2 * m + 5, "1"]]]}])


def nested_cases(depth: int) -> str:
    """A first rule that never applies is denied again and again."""
    proof = json.loads(cases(2))
    proof["modes"][0]["rules"].insert(0, rule() | {"if": [["x", "<", "0"]]})
    proof["pieces"][0]["proof"][:0] = [[[8, "1"], [10, "1"]]] + [{"missed": 0}] * depth
    return json.dumps(proof)


def class_map(m: int = 1, k: int = 1, eps: str = "1", window: int = 0, jobs: int = 1, decided: bool = True) -> str:
    return file("class-map", model="online", speeds=["1"] * m, class_speeds=["1"] * k, eps=eps, window=window,
                jobs_per_size=jobs, value="1", ratio="1e9", ratio_any_spread="1e9",
                decisions=[{"placed": [[0]], "age": 0, "machine": 0}] * decided)


def dot(bins: int = 1, goal: int = 1, size: int = 1) -> str:
    return f"digraph {{ BINS={bins}; R={goal}; S={size}; 0 [player=adv]; 1 [player=alg]; 0 -> 1 [next={size}] }}"


def tree(bins: int = 2, item: int = 1, items: int = 1) -> str:
    """The same item again and again, always to the first bin."""
    vertices = (f'{n} [label="bins: {[n * item] + [0] * (bins - 1)}\\nNext weight: {item}"];' for n in range(items))
    return f"digraph {{ {' '.join(vertices)} {' '.join(f'{n} -> {n + 1};' for n in range(items - 1))} }}"


LIMITS = [
    Limit("digits in a written number", 2000, lambda n: number("9" * n)),
    Limit("digits around a point", 2000, lambda n: number("9." + "9" * (n - 1))),
    Limit("exponent after e", 1000, lambda n: number(f"1e{n}")),
    Limit("negative exponent after e", 1000, lambda n: number(f"1e-{n}")),
    Limit("exponent after ^", 1000, lambda n: number(f"2^{n}")),
    Limit("negative exponent after ^", 1000, lambda n: number(f"2^-{n}")),
    Limit("bits of a value", 10_000, lambda n: number(f"((2^1000)^9*2^{n - 9001})")),
    Limit("bits of a denominator", 10_000, lambda n: number(f"(1/(2^1000)^9/2^{n - 9001})")),
    Limit("characters in an expression", 20_000, lambda n: adversary(ratio="1".ljust(n))),
    Limit("levels of an expression", 64, lambda n: adversary(ratio="(" * (n - 1) + "1" + ")" * (n - 1))),
    Limit("nesting of JSON", 64, lambda n: adversary(other=json.loads("[" * (n - 1) + "]" * (n - 1)))),
    Limit("a JSON number", 10 ** 308 - 1, lambda n: adversary(other=n)),
    Limit("a radicand", 10 ** 12, lambda n: number(f"sqrt({n})")),
    Limit("a radicand that is no square", 10 ** 12 // 2, lambda n: number(f"sqrt({2 * n - 1})")),
    Limit("a radicand that is a fraction", 10 ** 12 // 7, lambda n: number(f"sqrt({n}/7)")),
    Limit("machines of an adversary", 16, adversary),
    Limit("machines of a map", 16, one_pair),
    Limit("grid of a map", 20_000, lambda n: one_pair(grid=n)),
    Limit("machines of a formula", 16, formula),
    Limit("nodes of a formula", 100_000, lambda n: formula(nodes=[None] * n), 1),
    Limit("degree of a numerator", 8, lambda n: formula(ratio=f"s^{n}/1000")),
    Limit("degree of a denominator", 8, lambda n: formula(ratio=f"1/s^{n}")),
    Limit("degree of the common denominator", 8, lambda n: after_jobs("1/s^4", f"1/(s+1)^{n - 4}"), 1),
    Limit("degree of root_of", 24, lambda n: formula(to=root_of(n))),
    Limit("degree of a value in a formula", 24, lambda n: formula(job=f"s+s^{n}-s^{n}")),
    Limit("bits of a coefficient", 1024, lambda n: formula(ratio=f"1/(s+2^1000*2^{n - 1001})")),
    Limit("bits of a constant formula", 1024, lambda n: formula(ratio=f"1/(2^1000*2^{n - 1001})")),
    Limit("lessons", 100_000, lambda n: lessons(lessons=[None] * n), 1),
    Limit("marks of a lesson", 8, lambda n: lessons(marks=n)),
    Limit("rows of a lesson", 256, lambda n: lessons(rows=n)),
    Limit("links of a chain", 256, lambda n: lessons(links=n)),
    Limit("a number in a row", 10 ** 9 - 1, lambda n: lessons(factor=n)),
    Limit("a negative number in a row", 10 ** 9 - 1, lambda n: lessons(factor=-n), 1),
    Limit("degree of the ratio of lessons", 8, lambda n: lessons(ratio=f"1+s^{n}")),
    Limit("degree of root_of in lessons", 24, lambda n: lessons(to=root_of(n))),
    Limit("nesting of cases", 2000, nested_cases, ours_past=0),
    Limit("machines of cases", 16, lambda n: cases(2, m=n)),
    *(limit for v in (1, 2) for limit in [
        Limit(f"rules of cases {v}", 2000, lambda n, v=v: cases(v, rules=n)),
        Limit(f"modes of cases {v}", 2000, lambda n, v=v: cases(v, modes=n), v - 1),
        Limit(f"constants of cases {v}", 500, lambda n, v=v: cases(v, constants=n)),
        Limit(f"guards of cases {v}", 32, lambda n, v=v: cases(v, rules=2, guards=n)),
        Limit(f"degree in cases {v}", 24, lambda n, v=v: cases(v, constants=1, value=f"s^{n}")),
        Limit(f"bits of a constant in cases {v}", 1024,
              lambda n, v=v: cases(v, constants=1, value=f"2^1000*2^{n - 1001}")),
        Limit(f"bits in cases {v}", 1024, lambda n, v=v: cases(v, constants=1, value=f"s+2^1000*2^{n - 1001}"))]),
    Limit("machines of a class map", 16, class_map),
    Limit("least eps", 100, lambda n: class_map(eps=f"1/{n}")),
    Limit("denominator of eps", 1000, lambda n: class_map(eps=f"{n - 1}/{n}")),
    Limit("window", 19, lambda n: class_map(window=n, decided=False), 1),
    Limit("jobs of a size", 2 ** 20 - 1, lambda n: class_map(jobs=n, decided=False), 1),
    Limit("window for two machines", 14, lambda n: class_map(2, 2, window=n, decided=False), 1),
    Limit("jobs of a size for two machines", 8190, lambda n: class_map(2, 2, jobs=n, decided=False), 1),
    Limit("BINS", 16, dot),
    Limit("S", 20_000, lambda n: dot(size=n)),
    Limit("R", 320_000, lambda n: dot(goal=n), 1),
    Limit("bins of a load tree", 16, tree, 1),
    Limit("an item of a load tree", 20_000, lambda n: tree(item=n), 1),
    Limit("items in a play of a load tree", 1000, lambda n: tree(items=n), 1),
]
