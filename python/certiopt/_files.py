"""Keeps what this package writes from replacing a file that it has read an instance from."""

import contextlib
import os

from . import _native
from ._errors import InputError
from ._instance import Path, as_path

_read: set[tuple[int, ...]] = set()


def _identity(path: str) -> tuple[int, ...]:
    found = os.stat(path)
    return found.st_dev, found.st_ino, found.st_size, found.st_mtime_ns


def note_read(path: Path) -> None:
    with contextlib.suppress(OSError):
        _read.add(_identity(as_path(path)))


def spare(path: Path) -> str:
    """The path, unless it leads to such a file."""
    file = as_path(path)
    if os.path.isfile(file) and _identity(file) in _read:
        raise InputError(f"{file} is the instance, and would be overwritten")
    return file


def save(path: Path, text: str) -> None:
    _native.save(spare(path), text)
