#!/usr/bin/env python3
"""checker/check.py and `stretchproof verify` must give the same answers, on good certificates and on altered ones."""
import argparse
import gzip
import json
import lzma
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.dont_write_bytecode = True
sys.path.insert(0, str(ROOT / "checker"))
import check  # noqa: E402
from limits import LIMITS  # noqa: E402
from shipped import sample_failures  # noqa: E402

KINDS = ["adversary known-opt", "adversary online", "map known-opt", "map online", "cases known-opt",
         "cases-2 known-opt", "cases-2 online", "cases-2 known-sum", "formula-2 known-opt",
         "formula known-opt", "formula online", "class-map online", "dot", "load tree",
         "adversary known-sum", "map known-sum", "formula known-sum", "lessons known-opt", "lessons-2 known-opt"]

# Each command writes the file or folder named first.
COMMANDS = """
a1.json lower --speed 8/5 --ratio 4/3 --grid 15
a2.json lower --speeds 1,1,2 --ratio 4/3 --grid 6 --small
a3.json lower --speed 2 --model online --ratio 3/2 --grid 4 --small
a4.json lower --speed 5/4 --ratio 5/4 --grid 8 --small
a6.json lower --speeds 1,1,sqrt(2) --ratio 27/20 --grid 25
b1 bound --speed sqrt(3) --grid 12
b2 bound --speed sqrt(2) --model online --grid 4
m1.json upper --speed 8/5 --ratio 7/5 --grid 20
m2.json upper --speeds 1,1,2 --ratio 3/2 --grid 7
m4.json upper --speeds 1,2,2 --model known-sum --ratio 3/2 --grid 8
m3.json upper --speed 2 --model online --ratio 7/4 --grid 4
c1.json certify --algorithm {examples}/one-threshold.rules --speed sqrt(2)
c2.json certify --algorithm {examples}/one-threshold.rules --speed 5/4..3
c3.json certify --algorithm safe-set --speed 12/7
c4.json certify --algorithm {examples}/first-fit-3.rules --ratio 1.45 --best
c5.json certify --algorithm {examples}/greedy-related.rules --speed 1..inf
c6.json certify --algorithm {examples}/known-sum.rules --speed 1
c7.json certify --algorithm greedy --model online --speeds 1,1,sqrt(2) --best
c8.json certify --algorithm greedy --model known-sum --speeds 1,3,3 --best
c9.json certify --algorithm greedy --speeds 1,1,s --speed 2..inf --claim (s+2)/s
k1.json maps --speed 3/2 --eps 1/2 --window 2 --jobs-per-size 1
k2.json maps --speeds 1,1,sqrt(5) --eps 1 --window 1 --jobs-per-size 2
f1.json polish a4.json --formula
f2.json polish a3.json --formula
f3.json polish a2.json --formula
a5.json lower --machines 3 --ratio 4/3 --grid 6 --small
d1.dot export a5.json --format boehm-simon
s1 bound --machines 3 --model known-sum --grid 10
s2 bound --speed sqrt(2) --model known-sum --grid 9
s3 bound --speeds 1,1,2 --model known-sum --grid 4
s4.json lower --speed 3/2 --model known-sum --ratio 4/3 --grid 6 --small
f4.json polish s4.json --formula
"""

JUNK: list[Any] = [None, True, -1, 0, 1, 2, 1.5, "", "0", "1", "-1", "s", "x", "1/0", "1/2s", "sqrt(-1)", "sqrt(7)",
                   "1+1", "sqrt(1)", "split", "online", "known-opt", "known-sum", [], {}, [[]], [None]]
SPEEDS: list[Any] = ["1", "5/4", "3/2", "sqrt(3)", "2", "(1+sqrt(17))/4", "100",
                     {"root_of": "s^3-s-1", "between": ["1", "2"]},
                     {"root_of": "(s^2-2)(s-3)", "between": ["1", "3"]},
                     {"root_of": "(2s-3)^2", "between": ["1", "2"]},
                     {"root_of": "(2s-3)(3s-4)", "between": ["1", "2"]}]
REWRITES = ["({})+1/1000", "({})-1/1000", "({})*1.02", "({})*98e-2", "({})+sqrt(2)/100", "2({})/2", "-({})", "({})^-1",
            "max({},1)", "min({},3/2)", "({})*(s-1)/(s-1)", "({})+(s-3/2)^2/50", "({})-(s-3/2)^2/50", "({})+x"]
# Ways to write a number that keep its value, or come close to an edge of the grammar or to a limit.
SPELLINGS = ["0+ \t\t   {}", "0+\n{}", "0+\r{}", "{}\u00a0", "({})^1.0", "({})^1.5", "({})^1e0", "({})^+1", "({})^-0",
             "+{}", "--{}", "({})*1.", "({})*.1e1", "({})*1.0.0", "({})*1e", "({})*0001", "({})*sqrt(4)/2",
             "({})*sqrt(8)/sqrt(2)/2", "({})+0*sqrt", "({})+0 min(1)", "({})+0*sqrt(1,2)", "({})+0*1e1001",
             "({})+0*2^1001", "({})+0*(10^1000)^4", "({})+0*sqrt(1000000000001)", "({})+0*" + "1" * 2001,
             "(" * 63 + "{}" + ")" * 63, "(" * 64 + "{}" + ")" * 64, "{}" + " " * 20_000, "({})*\u0661", "({})*1_0/10"]
HUGE = [20_001, 2 ** 31, 2 ** 32, 2 ** 64]
# What is put into the bytes of a file, anywhere.
SCRAPS = [b" ", b"\t", b"\r", b"\n", b"\f", b"\0", b"\x1b", b"\xff", b"\xc2\xa0", b"\\", b"\\n", b"\\ud800", b'"', b"-",
          b"0", b".", b"e", b",", b";", b"#", b"//", b"/*", b"{", b"}", b"[", b"]", b"--", b"=", b"node", b"strict"]


def run(*command: str | Path, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=120)


def kind_of(text: str) -> str:
    if not text.startswith("{"):
        return "load tree" if "Next weight" in text else "dot"
    file = json.loads(text)
    version = f"-{file['version']}" if file["version"] > 1 else ""
    return f"{file['format'].removeprefix('stretchproof-')}{version} {file.get('model')}"


def sample_files(program: Path, folder: Path, largest: int) -> list[Path]:
    """Every stored file, whatever it is, then what the commands write, and some small results."""
    for line in COMMANDS.strip().splitlines():
        name, *words = (word.format(examples=ROOT / "examples") for word in line.split())
        result = run(program, *words, "--out", name, "--threads", "1", folder=folder)
        assert result.returncode == 0, f"{line}: {result.stdout}{result.stderr}"
    results = [path for path in sorted((ROOT / "results").rglob("*.json")) if path.stat().st_size <= largest]
    results = results[::len(results) // 20 + 1]
    paths = [*sorted((ROOT / "tests/stored").rglob("*")), *sorted(folder.rglob("*")), *results]
    return [path for path in paths if path.is_file() and path.suffix != ".outline"]  # only `verify` unfolds those


def alter_text(text: str, rng: random.Random) -> str:
    """Change one whole number a little, or drop one of the parts between commas."""
    numbers, parts = list(re.finditer("[0-9]+", text)), text.split(",")
    if not numbers or (len(parts) > 1 and rng.random() < 0.2):
        del parts[rng.randrange(len(parts))]
        return ",".join(parts)
    match = rng.choice(numbers)
    return f"{text[:match.start()]}{abs(int(match[0]) + rng.choice([-2, -1, -1, 1, 1, 2]))}{text[match.end():]}"


def alter_part(file: Any, rng: random.Random) -> None:
    """Walk to a random part, and change, drop, repeat, move or replace it."""
    keys = [key for key in file if key not in ("format", "version") or rng.random() < 0.1]
    large = [key for key in keys if key in ("nodes", "pairs", "proof", "decisions", "pieces", "lessons", "starts")]
    holder, key = file, rng.choice(keys + large * (16 if "pieces" in file else 4))
    while isinstance(holder[key], (list, dict)) and holder[key] and rng.random() < (0.97 if holder is file else 0.8):
        holder = holder[key]
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    value, dice = holder[key], rng.random()
    if dice < 0.1:
        del holder[key]
    elif dice < 0.2:
        holder[key] = json.loads(json.dumps(rng.choice(JUNK)))
    elif isinstance(holder, list) and (dice < 0.3 or isinstance(value, (list, dict))):
        other = rng.randrange(len(holder))
        if rng.random() < 0.5:
            holder[key], holder[other] = holder[other], value
        else:
            holder.insert(other, value)
    elif key in ("from", "to", "cut") and dice < 0.7:
        holder[key] = json.loads(json.dumps(rng.choice(SPEEDS)))
    elif isinstance(value, bool):
        holder[key] = not value
    elif isinstance(value, int):
        holder[key] = rng.choice([value - 1, value + 1, value + 2, None, value + rng.choice(HUGE), float(value)])
    elif value is None:
        holder[key] = rng.randrange(8)
    elif isinstance(value, str):
        opposite = {"<": "<=", "<=": "<", "below": "above", "above": "below"}
        rewrite = key == "ratio" or (rng.random() < 0.5 and "pairs" not in file)
        holder[key] = opposite.get(value) or (rng.choice(REWRITES + SPELLINGS).format(value) if rewrite else
                                              alter_text(value, rng))


def alter_lessons(file: Any, rng: random.Random) -> None:
    """Change a row, a piece, a chain, the start or the speeds that are claimed."""
    lesson, dice = rng.choice(file["lessons"]), rng.random()
    n, rows, chain = lesson["marks"], lesson["rows"], lesson["chain"]
    piece, claim = rng.choice(chain), rng.choice(file["starts"]) if "starts" in file else file
    if dice < 0.3 and rows:  # by much or by little; the largest factor can pass the limit
        row, factor = rng.choice(rows), rng.choice([1, 1, 1000, 10 ** 7, 10 ** 9])
        row[:] = [a * factor for a in row]
        row[rng.randrange(n + 3)] += rng.choice([-1, 1])
    elif dice < 0.4 and rows:
        rows.remove(rng.choice(rows))
    elif dice < 0.5:
        rows.append([rng.randint(-2, 2), rng.randint(-2, 2), *(rng.randint(0, 1) for _ in range(n)), rng.randint(0, 5)])
    elif dice < 0.6:
        chain.insert(rng.randrange(len(chain)), piece if rng.random() < 0.5 else chain.pop())
    elif dice < 0.7:
        piece["lesson"] = rng.randrange(len(file["lessons"]))
        piece["sources"] = [0, *sorted(rng.randint(0, n) for _ in range(file["lessons"][piece["lesson"]]["marks"]))]
    elif dice < 0.75:
        piece["machine"] = 3 - piece["machine"]
    elif dice < 0.85:
        rng.choice([piece, claim.get("start", claim)])["swapped"] ^= True
    elif "from" in claim:
        claim[rng.choice(["from", "to"])] = rng.choice([*SPEEDS, claim["from"], claim["to"], None])
    else:
        file["speeds"][1] = rng.choice(SPEEDS)


def alter_claim(file: Any, rng: random.Random) -> None:
    """Change the file so that it stays well formed, and only the mathematics can reject it."""
    dice = rng.random()
    if dice < 0.3:
        step = Fraction(rng.randint(-20, 20), rng.choice([100, 1000, 10 ** 12]))
        claim = rng.choice(file["starts"]) if "starts" in file else file
        key = rng.choice([key for key in ("ratio", "value", "ratio_any_spread", "from", "to") if key in claim])
        claim[key] = f"({claim[key]})+({step})"
    elif dice < 0.4:
        file["model"] = rng.choice([model for model in check.MODELS if model != file["model"]])
    elif "pairs" in file:
        pair = rng.choice([pair for pair in file["pairs"] if pair[1]] or file["pairs"])
        if dice < 0.6:
            file["pairs"].remove(rng.choice(file["pairs"]))
        else:
            pair[1] = alter_text(pair[1], rng)
    elif "lessons" in file:
        alter_lessons(file, rng)
    elif "decisions" in file:
        rng.choice(file["decisions"])["machine"] = rng.randrange(len(file["class_speeds"]))
    elif "nodes" in file:
        node = rng.choice(file["nodes"])
        if "sand" in node:
            i = rng.randrange(2)
            node["sand"][i] = f"({node['sand'][i]})*{rng.choice(['0', '0.999', '1.001'])}"
        elif "job_at_full" in node and dice < 0.7:
            node["job_at_full"] = f"({node['job_at_full']})*{rng.choice(['0.999', '1.001'])}"
        elif "packing" in node:
            node["packing"][rng.randrange(len(node["packing"]))] = rng.randint(1, len(file["speeds"]))
        else:
            node["job"] = f"({node['job']})*{rng.choice(['0.9', '0.999', '1.001', '1.1'])}"
    elif dice < 0.5:
        file["from"] = file["to"] = rng.choice(SPEEDS)
    elif "pieces" in file and dice < 0.6:
        key = rng.choice(["strict", "sorted"])
        file[key] = not file[key]
    elif "pieces" in file:
        piece = rng.choice(file["pieces"])
        rows = [row for lemma in piece["lemmas"] for row in lemma["rows"]]
        if rows and dice < 0.8:
            row = rng.choice(rows)
            row[1:] = rng.choice(["<", "<="]), f"({row[2]})+({rng.choice(['0', '1e-9', '-1e-9'])})"
        else:  # prove one case again for each machine of the packing
            n = rng.choice([n for n, step in enumerate(piece["proof"]) if isinstance(step, list)])
            piece["proof"][n:n + 1] = ["pack"] + [piece["proof"][n]] * len(file["speeds"])
    else:
        # Prove one case twice, after a cut or a packing.
        proof = file["proof"]
        n = rng.choice([n for n, step in enumerate(proof) if isinstance(step, list)])
        cut = {"cut": rng.choice(SPEEDS), "with": rng.choice(["below", "above"])}
        proof[n:n] = [{"pack": rng.randrange(4)} if dice < 0.7 else cut, proof[n]]


def alter_dot(text: str, rng: random.Random) -> str:
    if rng.random() < 0.4:  # without these labels, the checkers work out loads and packings themselves
        text = re.sub(r'loads="[^"]*",|next_item=[0-9]+,|,optimal="[^"]*"', "", text)
    lines = text.splitlines()
    if rng.random() < 0.25:  # an adversary's edge gives way to a list of items
        n = rng.choice([n for n, line in enumerate(lines) if "[next=" in line])
        items = re.findall("next=([0-9]+)", lines[n])[:1] * rng.randint(1, 3) + [str(rng.randint(1, 6))]
        lines[n] = f'{lines[n].split()[0]} [heur="{",".join(items)}"];'
    else:
        n = rng.randrange(len(lines))
        lines[n] = rng.choice(["", lines[n] * 2, f"/* {n} */ {lines[n]} // {n}"] + [alter_text(lines[n], rng)] * 5)
    return "\n".join(lines)


def alter_tree(text: str, rng: random.Random) -> str:
    lines = text.splitlines()
    n = rng.randrange(len(lines))
    ends = ["Memoized value", "ADV-WINNING PACKING", "cut: Wmin + 2 >= UB", "val: 4"]
    lines[n] = rng.choice(["", lines[n] * 2, re.sub("Next weight: [0-9]+", rng.choice(ends), lines[n]),
                           lines[n].replace("Next", f"val: {rng.randint(3, 5)}\\nNext"),
                           *[alter_text(lines[n], rng)] * 5])
    return "\n".join(lines)


def alter_bytes(data: bytes, rng: random.Random) -> bytes:
    if rng.random() < 0.2:
        data = rng.choice([gzip.compress(data, mtime=0), lzma.compress(data, preset=0)])
        return data[:rng.choice([len(data), rng.randrange(len(data))])]
    n = rng.randrange(rng.choice([min(200, len(data)), len(data)]))
    return data[:n] + rng.choice([b"", *SCRAPS]) + data[n + rng.randrange(2):]


def in_lines(file: Any) -> str:
    """JSON with a line for each node or pair, which check.py reads in a way of its own."""
    return json.dumps(file).replace("}, {", "},\n{").replace("], [", "],\n[")


def alter(kind: str, text: str, rng: random.Random) -> bytes:
    dice = rng.random()
    if dice < 0.04:
        text = rng.choice(["", "\ufeff"]) + text.replace("\n", rng.choice(["\n", "\r\n", "\r"]))
        return text.encode(rng.choice(["utf-8", "utf-16-le", "utf-16-be"]))
    if dice < 0.06:
        return text[:rng.randrange(len(text))].encode()
    if dice > 0.85:
        return alter_bytes(text.encode(), rng)
    if not text.startswith("{"):
        return (alter_dot if kind == "dot" else alter_tree)(text, rng).encode()
    file = json.loads(text)
    if dice < 0.07:
        return text.replace("{", '{"model": "online", ', 1).encode()
    (alter_claim if dice < 0.5 else alter_part)(file, rng)
    return in_lines(file).encode()


def known_cases() -> list[tuple[int, str]]:
    """Files at the edges of the formats, each with its exit status."""
    def changed(name: str, *changes: str) -> str:
        text = (ROOT / "tests/stored" / name).read_text()
        for old, new in zip(changes[::2], changes[1::2]):
            assert old in text, old
            text = text.replace(old, new)
        return text

    def scaled(job: str, ratio: str) -> str:
        return json.dumps({"format": "stretchproof-adversary", "version": 1, "model": "online", "ratio": ratio,
                           "speeds": ["sqrt(2)", "sqrt(8)"], "nodes": [{"job": job, "next": [None, None]}]})

    def all_on_slow(ratio: str, to: str | None = None) -> str:
        return json.dumps({"format": "stretchproof-cases", "version": 2, "model": "known-opt", "speeds": ["1", "s"],
                           "from": "1", "to": to, "ratio": ratio, "strict": False, "name": "a", "rules_version": 2,
                           "sorted": False, "r": None, "constants": [],
                           "modes": [{"name": "a", "rules": [{"if": [], "machine": 1, "next": None}]}],
                           "pieces": [{"lemmas": [], "proof": [[[8, "1"], [9, "1"]]]}]})

    def beside_map(text: str) -> str:
        return changed("map-v1.json", '"grid"', f'"other": {text}, "grid"')

    def with_hints(hint: Any, grid: Any = 14) -> str:
        file = json.loads(changed("adversary-hints-v1.json"))
        file["nodes"][5]["hint"] = hint
        return in_lines(file | {"hint_grid": grid})

    lines = "\n" + '["1", "2"],\n' * 100
    hint = '6 [heur="3",optimal="%s"]'
    return [(0, changed("map-v1.json", "7/5", "0+\\t\\t      7/5")), (1, changed("map-v1.json", "7/5", "0+\\r7/5")),
            (1, changed("map-v1.json", "7/5", "7/5\\n")), (0, changed("map-v1.json", "7/5", "7/5+2^1.0-2")),
            (2, changed("map-v1.json", '"grid": 10', f'"grid": {2 ** 32 + 10}')),
            (0, changed("lessons-range-v1.json", '"(8s+5)/(5s+5)"', '"(8s+5)/(5s+5)+0s^8"')),
            (2, changed("lessons-range-v1.json", '"(8s+5)/(5s+5)"', '"2+s^9"')),
            (0, changed("cases-v1.json", '"max(', '"0+\\t\\t      max(')),
            (0, all_on_slow("s1+s2")), (0, all_on_slow("max(s1,2s2)^2")), (0, all_on_slow("1+s2^30", "1")),
            (0, beside_map(f"[{lines}0]")), (2, beside_map(f"[{lines}]")), (2, beside_map(f"[{lines}NaN]")),
            (2, beside_map(f"[NaN,{lines}0]")), (2, beside_map(f'"{lines}"')), (2, beside_map(f'{lines}"more": 0')),
            *((2, beside_map(f'{" " * n}{lines[:277]}"more": 0')) for n in range(0, 300, 10)),
            (0, beside_map("[" * 62 + lines + "0" + "]" * 62)), (2, beside_map("[" * 63 + lines + "0" + "]" * 63)),
            (0, with_hints("")), (0, with_hints("1 x")), (0, with_hints(None)), (0, with_hints("99999 0 0 0", 7)),
            (0, scaled("1", "1")), (0, scaled("sqrt(2)", "1")), (0, scaled("sqrt(2)", "sqrt(3)-1")),
            (1, scaled("sqrt(3)", "1")), (2, changed("boehm-simon.dot", "strict digraph", "strictdigraph")),
            (0, changed("boehm-simon.dot", "6 -> 7 [next=3]", hint % "{3},{1,1}")),
            (1, changed("boehm-simon.dot", "6 -> 7 [next=3]", hint % "{3},{1}"))]


def packed_cases() -> list[tuple[int, bytes]]:
    """Packed files in two streams, and with something after the last one, each with its exit status."""
    data, cases = (ROOT / "tests/stored/map-v1.json").read_bytes(), []
    for pack, other, odd_padding in (gzip.compress, lzma.compress, 0), (lzma.compress, gzip.compress, 2):
        whole, first, second = pack(data), pack(data[:1]), pack(data[1:])
        cases += [(0, first + second), (0, first + bytes(4) + second), (0, whole + pack(b"")), (0, whole + bytes(4)),
                  (0, whole + bytes(512)), (odd_padding, whole + bytes(5)), (odd_padding, first + bytes(2) + second),
                  (2, whole + b"some text after the end"), (2, whole + b"\n"), (2, whole + bytes(4) + b"text"),
                  (2, whole + first[:8]), (2, whole + other(b" ")), (2, whole[:-1]), (2, pack(whole))]
    return cases


def book_failures(path: Path) -> list[str]:
    """Merge two files of lessons into a book, and spoil each part of it in turn."""
    stored = json.loads((ROOT / "tests/stored/lessons-range-v1.json").read_text())
    n = len(stored["lessons"])
    all_on_fast = {"marks": 2, "rows": [[0, 1, 0, 0, 1]],
                   "chain": [{"machine": 1, "lesson": n, "swapped": False, "sources": [0, 1, 2]}]}
    first = {key: stored[key] for key in ("from", "to", "ratio")} | stored["start"]
    last = {"from": "2", "to": None, "ratio": "(s+1)/s", "lesson": n, "swapped": True}
    book = {"format": stored["format"], "version": 2, "model": "known-opt", "speeds": ["1", "s"],
            "starts": [last, first, last], "lessons": [*stored["lessons"], all_on_fast]}
    line = r"\nwithin \(s\+1\)/\(s\) for all real job sizes, for every s from 2 upward"
    failures = []
    for status, pattern, change in [
            (0, rf"^Valid: all 3 starts hold.*{line}\nwithin \(8\*s\+5\)/\(5\*s\+5\) .*{line}\.$", {}),
            (0, rf"^Valid: 1 start holds.*{line}\.$", {"starts": [last]}),
            (1, "start 1: the start is not in", {"starts": [first, last | {"ratio": "(s+0.99)/s"}]}),
            (1, "start 1: the start is not in", {"starts": [first, last | {"swapped": False}]}),
            (1, "start 0: 'from' is below 1", {"starts": [last | {"from": "0.9"}]}),
            (1, "start 0: the start's 'lesson'", {"starts": [last | {"lesson": n + 1}]}),
            (1, "start 1", {"starts": [last, 7]}), (1, "a start", {"starts": []}),
            (1, "'starts'", stored | {"version": 2, "starts": None}), (1, "speed s", {"speeds": ["1", "2"]}),
            (1, f"lesson {n + 1}", {"lessons": [*book["lessons"], all_on_fast | {"rows": []}]}),
            (1, "'start'", {"version": 1}), (2, "version", {"version": 3}),
            (1, "start 0", {"starts": [0] * 100_000}), (2, "limit", {"starts": [0] * 100_001}),
            (2, "stretchproof export X.outline --format json --out X.json", {"format": "stretchproof-outline"})]:
        path.write_text(json.dumps(book | change))
        answer = check.verdict(str(path))
        if answer[0] != status or not re.search(pattern, answer[1]):
            failures.append(f"a book gave {answer}, not {status} and {pattern}")
    return failures


def value_of(text: str, names: dict[str, Decimal]) -> Decimal:
    """The value of an expression, by Python's own parser, so that nothing of check.py takes part."""
    tokens = re.findall(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\w+|\S", text)
    functions = {"sqrt": Decimal.sqrt, "min": lambda *xs: min(xs), "max": lambda *xs: max(xs), "D": Decimal}
    source = ""
    for before, token in zip(["(", *tokens], tokens):
        assert token in {*names, *functions, *"+-*/^(),"} or token[0] in "0123456789.", text
        if before not in {*functions, *"+-*/^(,"} and token not in "+-*/^),":
            source += "*"
        source += f"D('{token}')" if token[0] in "0123456789." else token.replace("^", "**")
    return eval(source, functions | names)


def same_claim(ours: str, theirs: dict[str, str], data: bytes) -> bool:
    """Whether the two ratios have the same value at several speeds, and neither claim repeats blanks from the file."""
    if "\n" in ours:  # a book has a line for each start, and the key has the ratio of the first
        lines, claims = ours.split("\n")[1:], theirs["claim"].split("\n  ")
        ratios = [claim.split(",")[0] for claim in claims[1:]] or [theirs["ratio"]]
        return len(lines) == len(ratios) and ratios[0] == theirs["ratio"] and all(
            same_claim(f"ratio {line}", {"claim": "".join(claims), "ratio": ratio}, data)
            for line, ratio in zip(lines, ratios))
    ratio = re.search(r"(?:ratio(?: below| within)?|; if all .*, within) (.*?)(?:,? for |\.$)", ours)
    if not ratio or re.search("[^ -~]|  ", ours + theirs["claim"] + theirs["ratio"]):
        return False
    speeds = json.loads(data)["speeds"] if re.search(r"s\d", theirs["ratio"]) else []
    with localcontext(prec=100):
        for s in "1.0137", "1.6421", "2.9173", "41.03":
            names = {"s": Decimal(s)}
            names |= {f"s{i + 1}": value_of(speed, names) for i, speed in enumerate(speeds)}
            try:
                if abs(value_of(ratio[1], names) - value_of(theirs["ratio"], names)) > Decimal("1e-60"):
                    return False
            except (AssertionError, SyntaxError, TypeError):
                return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the stretchproof program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100, help="alterations of each kind of certificate")
    parser.add_argument("--largest", type=int, default=6000, help="bytes in the largest file of results/ to alter")
    parser.add_argument("--keep", type=Path, help="a folder for the files on which the checkers disagree")
    options = parser.parse_args()
    program, failures = options.program.resolve(), []
    sys.setrecursionlimit(5000)
    check.PART = 300  # so that small files come in many parts, as large ones do

    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "certificate"

        def answer(label: str, data: bytes) -> int:
            path.write_bytes(data)
            status, message = check.verdict(str(path))
            theirs = run(program, "verify", path, "--threads", "1", "--json")
            if status != theirs.returncode or not (status or same_claim(message, json.loads(theirs.stdout), data)):
                failures.append(f"{label}\n  check.py {status}: {message}\n"
                                f"  verify {theirs.returncode}: {(theirs.stdout + theirs.stderr).strip()}")
                if options.keep:
                    (options.keep / label.replace(" ", "-")).write_bytes(data)
            return status

        good = defaultdict(list)
        for sample in sample_files(program, Path(name), options.largest):
            status = answer(sample.name, sample.read_bytes())
            if status == 0:
                good[kind_of(sample.read_text())].append(sample.read_text())
            elif status == 1:
                failures.append(f"{sample} is invalid")
        failures += [f"no certificate of the kind {kind}" for kind in KINDS if kind not in good]
        known = [(status, text.encode()) for status, text in known_cases()]
        for n, (status, data) in enumerate(known + packed_cases()):
            if answer(f"known case {n}", data) != status:
                failures.append(f"known case {n} does not give the status {status}")
        for limit in LIMITS:
            if answer(f"at the limit on {limit.name}", limit.make(limit.most).encode()) != limit.status:
                failures.append(f"at the limit on {limit.name}, the status is not {limit.status}")
            path.write_text(limit.make(limit.most + 1))
            ours, theirs = check.verdict(str(path))[0], run(program, "verify", path, "--threads", "1").returncode
            if ours != limit.ours_past or theirs != 2:
                failures.append(f"past the limit on {limit.name}, check.py gives {ours} and verify {theirs}")
        for kind in good:
            rng = random.Random(f"{options.seed} {kind}")
            # Small files are taken more often, since they are quicker.
            texts = rng.choices(good[kind], [1 / (2000 + len(text)) for text in good[kind]], k=options.count)
            answers = Counter(answer(f"{kind} {options.seed} {n}", alter(kind, text, rng))
                              for n, text in enumerate(texts))
            print(f"{kind}: {len(good[kind])} good; altered, with status 0, 1, 2:", *(answers[n] for n in range(3)))
            if answers[1] < options.count / 4 or not answers[0]:
                failures.append(f"{kind}: the alterations are too one-sided")

        failures += book_failures(path) + sample_failures(options.seed)

        # The checker as a program, with each exit status and no traceback; also under PyPy, if that is installed.
        stored = (ROOT / "tests/stored/map-v1.json").read_text()
        for status, text in (0, stored), (1, stored.replace("7/5", "6/5")), (2, "{"), (2, '{"a":' * 200_000):
            path.write_text(text)
            for python in filter(None, [sys.executable, shutil.which("pypy3")]):
                result = run(python, ROOT / "checker/check.py", path)
                if result.returncode != status or "Traceback" in result.stderr:
                    failures.append(f"{python} check.py gave {result.returncode}, not {status}: {result.stderr}")
        if shutil.which("pypy3"):
            result = run("pypy3", ROOT / "tests/checker/shipped.py", ROOT / "tests/stored")
            if result.returncode:
                failures.append(f"PyPy fails on the stored files: {result.stdout}{result.stderr}")
        result = run(sys.executable, ROOT / "checker/check.py", "--help")
        if result.returncode or not result.stdout.startswith("Usage: "):
            failures.append(f"check.py --help gave {result.returncode}: {result.stdout}{result.stderr}")

    print("\n".join(failures) or "The checkers agree.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
