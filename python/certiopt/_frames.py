"""Tells the user's own code from that of Python, of installed libraries and of this package."""

import os
import sys
import sysconfig
from collections.abc import Iterator
from functools import cache
from types import FrameType

_STANDARD = tuple(
    os.path.join(form(home), "")
    for home in (sysconfig.get_path("stdlib"), os.path.dirname(__file__))
    for form in (os.path.abspath, os.path.realpath)
)


def is_standard(path: str) -> bool:
    """Whether a file belongs to Python itself or to this package."""
    if path.startswith("<frozen ") or path.startswith(_STANDARD[2:]):
        return True
    return path.startswith(_STANDARD) and f"-packages{os.sep}" not in path


@cache
def is_installed(path: str) -> bool:
    """Whether a file is standard, or belongs to an installed library."""
    return is_standard(path) or f"-packages{os.sep}" in path


def callers(frame: FrameType | None = None) -> Iterator[FrameType]:
    """The running frames outside this package, from the innermost on, up to the package's call of the user's code."""
    frame = frame or sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    while frame and frame.f_globals.get("__package__") != __package__:
        yield frame
        frame = frame.f_back


def is_importing(frame: FrameType) -> bool:
    return frame.f_code.co_filename.startswith("<frozen importlib")


def line_of(frame: FrameType) -> str:
    return f"{frame.f_code.co_filename}, line {frame.f_lineno}"
