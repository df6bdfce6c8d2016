"""The example, the manual's sessions, the docstrings, and the wheel."""
import doctest
import os
import runpy
import subprocess
import sys
import zipfile
from pathlib import Path

import stretchproof as sp
from support import ROOT, InFolder


class Package(InFolder):
    def test_the_example_runs_from_an_unpacked_wheel(self):
        backend = runpy.run_path(str(ROOT / "python/backend/stretchproof_backend.py"))
        name = backend["pack_wheel"](Path(sp._native.__file__), Path())
        self.assertTrue(name.startswith(f"stretchproof-{sp.__version__}-cp3"))
        with zipfile.ZipFile(name) as wheel:
            wheel.extractall("site")
            record = wheel.read(f"stretchproof-{sp.__version__}.dist-info/RECORD").decode()
            self.assertEqual([line.split(",")[0] for line in record.splitlines()], wheel.namelist())
            self.assertLessEqual({"stretchproof/py.typed", "stretchproof/_native.pyi"}, set(wheel.namelist()))
        done = subprocess.run([sys.executable, ROOT / "examples/python/idea_to_theorem.py"], capture_output=True,
                              text=True, env={**os.environ, "PYTHONPATH": "site"})
        self.assertRegex(done.stdout, "(?s)found is 5/3.*found is 3/2.*Certified: best-fit .* 3/2 .*Valid", done.stderr)
        self.assertEqual(sp.verify("best-fit.json").ratio, sp.number("3/2"))

    def test_the_manual_is_true(self):
        text = (ROOT / "docs/python.md").read_text("utf-8").replace("```", "\n")
        session = doctest.DocTestParser().get_doctest(text, {}, "python.md", "docs/python.md", 0)
        failed, attempted = doctest.DocTestRunner().run(session)
        self.assertTrue(attempted and not failed)

    def test_every_public_name_has_a_docstring(self):
        for name in set(sp.__all__) - {"Number"}:
            self.assertFalse((getattr(sp, name).__doc__ or name + "(").startswith(name + "("), name)
