"""Lets pip build the module (PEP 517). It needs CMake and the standard library, and nothing from a package index."""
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

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ("CMakeLists.txt README.md pyproject.toml bench checker cmake docs examples include python scripts src "
           "tests").split()


def _version() -> str:
    return str(re.findall(r"project\(stretchproof VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))[0])


def _metadata() -> bytes:
    return (f"Metadata-Version: 2.1\nName: stretchproof\nVersion: {_version()}\n"
            "Summary: Proves bounds for online scheduling, with certificates\nRequires-Python: >=3.9\n"
            "Description-Content-Type: text/markdown\n\n").encode() + (ROOT / "docs/python.md").read_bytes()


def _compile(build: Path) -> Path:
    """Returns the extension module, built in this folder."""
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    try:
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), f"-DSTRETCHPROOF_PYTHON={sys.executable}",
                        "-DSTRETCHPROOF_MPI=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_doctest=ON",
                        "-DCMAKE_MODULE_LINKER_FLAGS_RELEASE=-s"], check=True)
        subprocess.run(["cmake", "--build", str(build), "--parallel", jobs, "--target", "stretchproof-python"],
                       check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        listing = 'source scripts/packages.sh && echo "${build_packages[*]} ${python_packages[*]}"'
        packages = subprocess.run(["bash", "-c", listing], cwd=ROOT, capture_output=True, text=True).stdout.strip()
        sys.exit(f"The build failed: {error}\nIf a tool or a header is missing, on Debian run:\n"
                 f"  sudo apt-get install {packages} python3-dev")
    return build / "python/stretchproof/_native.so"


def pack_wheel(extension: Path, folder: Path) -> str:
    """Writes the wheel for this interpreter into the folder, and returns its name."""
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
    info = f"stretchproof-{_version()}.dist-info"
    files = {f"stretchproof/{file.name}": file.read_bytes() for file in sorted((ROOT / "python/stretchproof").iterdir())
             if file.suffix in (".py", ".pyi", ".typed")}
    files[f"stretchproof/_native{sysconfig.get_config_var('EXT_SUFFIX')}"] = extension.read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: stretchproof_backend\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = ""
    for path, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{path},sha256={digest},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    name = f"stretchproof-{_version()}-{tag}.whl"
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    info = Path(metadata_directory, f"stretchproof-{_version()}.dist-info")
    info.mkdir()
    (info / "METADATA").write_bytes(_metadata())
    return info.name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory(prefix="stretchproof-") as build:
        return pack_wheel(_compile(Path(build)), Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    top = f"stretchproof-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{top}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{top}/{source}",
                        filter=lambda entry: None if entry.name.endswith("__pycache__") else entry)
        info = tarfile.TarInfo(f"{top}/PKG-INFO")
        info.size = len(_metadata())
        archive.addfile(info, io.BytesIO(_metadata()))
    return f"{top}.tar.gz"
