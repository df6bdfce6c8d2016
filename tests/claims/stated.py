"""Every bound that the README or the results state has a row in results/claims.csv, and the rows hold.

usage: stated.py PROGRAM
"""
import csv
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.argv.pop(1)).resolve()
ROWS = list(csv.DictReader((ROOT / "results/claims.csv").read_text().splitlines()))
NUMBER = r"(?<![\w./+(])(\d+/\d+|1\.\d{3,})(?![\w/]|\.\d)"
MODEL_OF_SECTION = {"Known optimum (bin stretching)": "known-opt", "Known total size": "known-sum",
                    "The online model": "online"}
NO_CLAIMS = ("Found, but not kept", "Searches that proved nothing")


def sections(text):
    return [part.split("\n", 1) for part in re.split(r"^#+ ", text, flags=re.M)[1:]]


def without_published(text):
    """Leaves out speeds, commands, and the lines that print published values."""
    text = re.sub(r"`[^`\n]*`|^\$ .*|^Published .*|--speed \S+|speed=\S+|(?:speeds 1 and|s =) [\d/.]+", "", text,
                  flags=re.M)
    return re.sub(r"between [\d.]+ and [\d.]+ *(?=\.\n)|arXiv [\d.]+", "", text)


def unbacked(text, ratios):
    """The fractions and long decimals between 1 and 2 that are none of these ratios, nor a rounding of one."""
    def is_backed(number):
        step = Fraction(1, 10 ** (len(number) - 2)) if "." in number else 0
        return any(ratio == Fraction(number) or abs(ratio - Fraction(number)) < step for ratio in ratios)
    return [number for number in re.findall(NUMBER, without_published(text))
            if 1 < Fraction(number) < 2 and not is_backed(number)]


def table_bounds(text):
    """(model, speeds, side, ratio) for each cell under "our lower" or "our upper"."""
    for title, body in sections(text):
        for table in re.findall(r"(?:^\|.*\n)+", body, re.M):
            head, _, *lines = ([cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines())
            for cells in (dict(zip(head, line)) for line in lines):
                for side in ("lower", "upper"):
                    if found := re.search(r"\d+/\d+", cells.get(f"our {side}", "")):
                        machines = re.findall(r"[\d/]+", cells["machines"])
                        speeds = machines if "speeds" in cells["machines"] else ["1"] * int(cells["machines"])
                        yield MODEL_OF_SECTION[title], " ".join(speeds), side, found[0]


def check(folder, *options):
    return subprocess.run([sys.executable, ROOT / "results/check", "--program", PROGRAM, "--folder", folder, *options],
                          capture_output=True, text=True)


class Claims(unittest.TestCase):
    def test_the_tables_state_exactly_the_rows(self):
        stated = sorted(table_bounds((ROOT / "results/bounds.md").read_text()))
        self.assertEqual(stated, sorted((row["model"], row["speeds"], row["side"], row["ratio"]) for row in ROWS))

    def test_every_ratio_in_the_text_has_a_row_or_is_published(self):
        ours = [Fraction(row["ratio"]) for row in ROWS]
        published = [Fraction(x) for x in re.findall(r"\d+/\d+", (ROOT / "docs/published.md").read_text())]
        self.assertEqual(unbacked("It lies between 171/125 and 97/71, or 1.368 and 1.3661.", ours), ["97/71", "1.3661"])
        for page in ("README.md", "results/README.md", "results/bounds.md"):
            for title, body in sections((ROOT / page).read_text()):
                if title not in NO_CLAIMS:
                    self.assertEqual(unbacked(body, ours + published), [], f"{page}, {title}")

    def test_the_rows_name_all_certificates_and_these_are_small(self):
        self.assertEqual({ROOT / "results" / row["certificate"] for row in ROWS},
                         set((ROOT / "results/certificates").iterdir()))
        self.assertLessEqual(sum(path.stat().st_size for path in (ROOT / "results").rglob("*")), 45e6)

    def test_the_quick_rows_hold(self):
        done = check(ROOT / "results", "--within", "1.5")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_a_row_must_say_what_its_file_proves(self):
        good = next(row for row in ROWS if (row["model"], row["speeds"], row["side"]) == ("online", "1 1", "lower"))
        for change in ({}, {"ratio": "8/5"}, {"side": "upper"}, {"speeds": "1 1 1"}, {"model": "known-opt"},
                       {"certificate": "missing.json"}):
            with self.subTest(change), tempfile.TemporaryDirectory() as name:
                shutil.copy(ROOT / "results" / good["certificate"], Path(name) / "proof.json")
                with open(Path(name) / "claims.csv", "w", newline="") as file:
                    table = csv.DictWriter(file, list(good))
                    table.writeheader()
                    table.writerow(good | {"certificate": "proof.json"} | change)
                self.assertEqual(check(name, "--within", "9", "--stand-alone").returncode, 1 if change else 0)


unittest.main()
