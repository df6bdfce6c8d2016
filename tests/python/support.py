"""What the tests of the Python module share. ctest runs them; `scripts/test -R python` runs only these."""
import os
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
STORED = ROOT / "tests/stored"
#: An open problem, which takes far longer than any test waits.
ENDLESS = dict(machines=4, ratio="163/120", grid=120, threads=2)


def emptiest(loads, size):
    return loads.index(min(loads))


def picture_text(shown):
    """The words in what a notebook would show, which must be well-formed SVG."""
    root = ElementTree.fromstring(shown._repr_svg_())
    assert root.tag == "{http://www.w3.org/2000/svg}svg"
    return " ".join(" ".join(root.itertext()).split())


class InFolder(unittest.TestCase):
    """Each test runs in an empty folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
