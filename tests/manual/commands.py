"""Runs the commands that the README and the tutorial show, and checks the manual's links.

usage: commands.py PROGRAM

In a `console` block, a line that starts with `$ ` is a command and the lines after it are its output, where `...`
stands for anything. A command must exit with 0, or with N if it ends in `# exit N`.
"""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(sys.argv.pop(1)).resolve()


def shown_commands(page):
    for block in re.findall(r"^```console\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S):
        for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
            yield step.split("\n", 1)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


class Manual(unittest.TestCase):
    def run_page(self, page):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for part in ("examples", "checker", "tests", "results"):
                (folder / part).symlink_to(ROOT / part)
            (folder / "scripts").mkdir()
            (folder / "scripts/run").symlink_to(PROGRAM)
            steps = list(shown_commands(page))
            self.assertTrue(steps)
            for command, output in steps:
                with self.subTest(command):
                    done = subprocess.run(command, shell=True, cwd=folder, capture_output=True, text=True)
                    status = re.search(r"# exit (\d+)$", command)
                    self.assertEqual(done.returncode, int(status[1]) if status else 0, done.stderr)
                    pattern = re.escape(output).replace(re.escape("...\n"), ".*")
                    self.assertRegex(done.stdout, re.compile(rf"\A{pattern}\Z", re.S))

    def test_readme(self):
        self.run_page("README.md")

    def test_tutorial(self):
        self.run_page("docs/tutorial.md")

    def test_links(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("results/*.md")]:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_every_command_has_help_with_an_example(self):
        overview = subprocess.run([PROGRAM, "--help"], capture_output=True, text=True, check=True).stdout
        commands = re.findall(r"^  ([a-z]+)  ", overview, re.M)
        self.assertIn("bound", commands)
        for command in commands:
            with self.subTest(command):
                text = subprocess.run([PROGRAM, command, "--help"], capture_output=True, text=True, check=True).stdout
                self.assertIn(f"Example:\n  stretchproof {command} ", text)
                self.assertIn(f"`{command}`", (ROOT / "docs/commands/README.md").read_text())


unittest.main()
