"""The example, the manual's sessions, the docstrings, the wheels and the sdist."""
import doctest
import importlib.util
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from unittest import mock

import stretchproof as sp
from support import ROOT, InFolder

spec = importlib.util.spec_from_file_location("backend", ROOT / "python/backend/stretchproof_backend.py")
backend = importlib.util.module_from_spec(spec)
spec.loader.exec_module(backend)


class Package(InFolder):
    def test_the_example_runs_from_an_unpacked_wheel(self):
        name = backend.pack_wheel(Path(sp._native.__file__), Path())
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

    def test_an_editable_wheel_has_the_prepared_metadata_and_imports_from_the_checkout(self):
        prepared = Path(backend.prepare_metadata_for_build_editable("."))
        with mock.patch.object(backend, "_compile", return_value=Path(sp._native.__file__)) as build:
            name = backend.build_editable(".", {"build-dir": "elsewhere"})
        build.assert_called_once_with(ROOT / "elsewhere")
        with zipfile.ZipFile(name) as wheel:
            wheel.extractall("site")
        for file in "METADATA", "WHEEL":
            self.assertEqual((prepared / file).read_bytes(), ("site" / prepared / file).read_bytes())
        script = "import site; site.addsitedir('site'); import stretchproof; print(stretchproof.__file__, end='')"
        found = subprocess.run([sys.executable, "-IS", "-c", script], stdout=subprocess.PIPE, text=True, check=True)
        self.assertEqual(Path(found.stdout).resolve(), ROOT / "python/stretchproof/__init__.py")

    def test_the_sdist_configures_and_has_no_test_that_would_lack_its_data(self):
        name = backend.build_sdist(".")
        subprocess.run(["tar", "xf", name], check=True)
        top = Path(name.removesuffix(".tar.gz"))
        self.assertTrue((top / "PKG-INFO").read_bytes().startswith(b"Metadata-Version: 2.2\n"))
        subprocess.run(["cmake", "-S", top, "-B", "build", "-DSTRETCHPROOF_MPI=OFF"], capture_output=True,
                       check=True)
        listed = subprocess.run(["ctest", "-N"], cwd="build", capture_output=True, text=True, check=True)
        self.assertIn("Total Tests: 0", listed.stdout)

    def test_the_manual_is_true(self):
        text = (ROOT / "docs/python.md").read_text("utf-8").replace("```", "\n")
        session = doctest.DocTestParser().get_doctest(text, {}, "python.md", "docs/python.md", 0)
        failed, attempted = doctest.DocTestRunner().run(session)
        self.assertTrue(attempted and not failed)

    def test_every_public_name_has_a_docstring(self):
        for name in set(sp.__all__) - {"Number"}:
            self.assertFalse((getattr(sp, name).__doc__ or name + "(").startswith(name + "("), name)
