"""The folder in which a sweep or a range keeps its certificates, which are read only when they are used."""
from __future__ import annotations

import os
import shutil
import tempfile
import weakref

from ._arguments import Path, path_text
from .certificates import Certificate


def _remove(path: str, owner: int) -> None:
    if os.getpid() == owner:  # a forked child leaves it to its parent
        shutil.rmtree(path, ignore_errors=True)


class Folder:
    """The caller's folder, or a temporary one that lasts for as long as a result or a certificate refers to it."""

    def __init__(self, out: Path | None) -> None:
        self.temporary = out is None
        self._path = tempfile.mkdtemp(prefix="stretchproof-") if out is None else os.path.abspath(path_text("out", out))
        if self.temporary:
            weakref.finalize(self, _remove, self._path, os.getpid())

    def __fspath__(self) -> str:
        return self._path

    def __deepcopy__(self, memo: object) -> Folder:
        return self

    def certificate(self, path: str) -> Certificate:
        return _SavedCertificate(self, path)


class _SavedCertificate(Certificate):
    def __init__(self, folder: Folder, file: str) -> None:
        super().__init__(b"", None if folder.temporary else file)
        self._folder, self._file = folder, file

    @property
    def data(self) -> bytes:
        self._data = self._data or Certificate.load(self._file).data
        return self._data
