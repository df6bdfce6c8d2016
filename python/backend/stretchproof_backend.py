"""Lets pip build the module (PEP 517 and 660). It needs CMake and the standard library, and no package index."""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Optional

ROOT = Path(__file__).resolve().parents[2]
#: The tests stay out of the sdist, since they read the large certificates in results/.
SOURCES = "CMakeLists.txt README.md pyproject.toml bench checker cmake docs examples include python scripts src".split()
_BUILT = re.compile(r"/(__pycache__|examples/library/build[^/]*)$")
Settings = Optional[dict[str, str]]


def _version() -> str:
    return str(re.findall(r"project\(stretchproof VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))[0])


def _metadata() -> bytes:
    return (f"Metadata-Version: 2.2\nName: stretchproof\nVersion: {_version()}\n"
            "Summary: Proves bounds for online scheduling, with certificates\nRequires-Python: >=3.9\n"
            "Description-Content-Type: text/markdown\n\n").encode() + (ROOT / "docs/python.md").read_bytes()


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"


def _dist_info() -> dict[str, bytes]:
    """The files that describe the wheel, by their paths in it."""
    info = f"stretchproof-{_version()}.dist-info"
    wheel = f"Wheel-Version: 1.0\nGenerator: stretchproof_backend\nRoot-Is-Purelib: false\nTag: {_tag()}\n"
    return {f"{info}/METADATA": _metadata(), f"{info}/WHEEL": wheel.encode()}


def _build_folder(settings: Settings, default: str) -> Path:
    return ROOT / (settings or {}).get("build-dir", default)


def _compile(build: Path) -> Path:
    """Returns the extension module, built in this folder. One that is already configured keeps its options."""
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    options = [] if (build / "CMakeCache.txt").exists() else [
        "-DSTRETCHPROOF_MPI=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON", "-DCMAKE_MODULE_LINKER_FLAGS_RELEASE=-s"]
    try:
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), f"-DSTRETCHPROOF_PYTHON={sys.executable}",
                        *options], check=True)
        subprocess.run(["cmake", "--build", str(build), "--parallel", jobs, "--target", "stretchproof-python"],
                       check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        listing = 'source scripts/packages.sh && echo "${build_packages[*]} ${python_packages[*]}"'
        packages = subprocess.run(["bash", "-c", listing], cwd=ROOT, capture_output=True, text=True).stdout.strip()
        sys.exit(f"The build failed: {error}\nIf a tool or a header is missing, on Debian run:\n"
                 f"  sudo apt-get install {packages} python3-dev")
    return build / "python/stretchproof/_native.so"


def _write_wheel(contents: dict[str, bytes], folder: Path) -> str:
    files = {**contents, **_dist_info()}
    listing = f"stretchproof-{_version()}.dist-info/RECORD"
    record = ""
    for path, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{path},sha256={digest},{len(data)}\n"
    files[listing] = f"{record}{listing},,\n".encode()
    name = f"stretchproof-{_version()}-{_tag()}.whl"
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def pack_wheel(extension: Path, folder: Path) -> str:
    """Writes the wheel for this interpreter into the folder, and returns its name."""
    files = {f"stretchproof/{file.name}": file.read_bytes() for file in sorted((ROOT / "python/stretchproof").iterdir())
             if file.suffix in (".py", ".pyi", ".typed")}
    files[f"stretchproof/_native{sysconfig.get_config_var('EXT_SUFFIX')}"] = extension.read_bytes()
    return _write_wheel(files, folder)


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Settings = None) -> str:
    for path, data in _dist_info().items():
        file = Path(metadata_directory, path)
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(data)
    return file.parent.name


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory(prefix="stretchproof-") as scratch:
        return pack_wheel(_compile(_build_folder(config_settings, scratch)), Path(wheel_directory))


def build_editable(wheel_directory: str, config_settings: Settings = None,
                   metadata_directory: str | None = None) -> str:
    """The wheel only points to the package in the build folder, whose Python files are links to the checkout's."""
    package = _compile(_build_folder(config_settings, "build-editable")).parent
    return _write_wheel({"stretchproof.pth": os.fsencode(package.parent) + b"\n"}, Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    top = f"stretchproof-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{top}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{top}/{source}",
                        filter=lambda entry: None if _BUILT.search(entry.name) else entry)
        info = tarfile.TarInfo(f"{top}/PKG-INFO")
        info.size = len(_metadata())
        archive.addfile(info, io.BytesIO(_metadata()))
    return f"{top}.tar.gz"
