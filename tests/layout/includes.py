#!/usr/bin/env python3
"""A folder of src/ includes only those above it in the table of docs/architecture.md."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ORDER = re.findall(r"^\| `src/([a-z_/]+)/` \|", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)


def place(path):
    return next(k for k, folder in enumerate(ORDER) if path.startswith(folder + "/"))


class Layout(unittest.TestCase):
    def test_includes_point_upward(self):
        sources = sorted((ROOT / "src").rglob("*.[ch]pp"))
        self.assertGreater(len(sources), 100)
        for source in sources:
            name = source.relative_to(ROOT / "src").as_posix()
            for header in re.findall(r'#include "(?!stretchproof/)(\w+/[^"]+)"', source.read_text()):
                self.assertLessEqual(place(header), place(name), f"{name} includes {header}")

    def test_files_that_comments_and_docs_name_exist(self):
        pages = [*(ROOT / "docs").rglob("*.md"), *(ROOT / "src").rglob("*.[ch]pp"), *(ROOT / "include").rglob("*.hpp")]
        for page in pages:
            for name in re.findall(r"(?<![\w/.-])(?:src|cmake|docs|tests)/[\w/-]+\.\w+", page.read_text()):
                self.assertTrue((ROOT / name).exists(), f"{page} names {name}")


if __name__ == "__main__":
    unittest.main(argv=["layout"])
