"""Users' heuristics: functions, and commands in other languages."""

import glob
import hashlib
import os
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from . import _native
from ._errors import InputError, Overrun
from ._instance import Instance, Native, as_path, is_a, listed
from ._names import Names
from ._solution import encode
from ._solve import Result
from ._sources import as_native, read_each, text_of

T = TypeVar("T")

TRACEBACK_CHARACTERS = 8000
"""How much of a traceback's end a row keeps."""


@dataclass(frozen=True)
class Command:
    """A shell command that reads an instance as JSON on standard input and prints a solution.

    With `persistent` it is started once, and answers each line of input with one line of JSON.
    """

    line: str
    persistent: bool = False


Heuristic: TypeAlias = Callable[[Any], Any] | Command | str
"""A function from an instance to a solution, a command, or the name of a built-in algorithm."""


def name_of(function: object) -> str:
    name = getattr(function, "__name__", None) or getattr(getattr(function, "func", None), "__name__", None)
    return text_of(str(name or type(function).__name__), "a name")


class Namebook:
    """The user's names for the given instances, which Rust hands back without them."""

    def __init__(self, instances: Iterable[Native] = ()) -> None:
        self.names = {self._key(own.handle): own.names for own in instances if not own.names.is_plain()}

    @staticmethod
    def _key(handle: _native.Instance) -> str:
        return hashlib.sha256(handle.to_json().encode()).hexdigest()

    def native(self, handle: _native.Instance) -> Native:
        return Native(handle, (self.names.get(self._key(handle)) if self.names else None) or Names())


def solution_text(solution: Any, instance: Native) -> str:
    """What a function has returned, as a command would print it."""
    return encode(solution.solution if isinstance(solution, Result) else solution, instance)


def answer_of(call: Callable[[], T]) -> tuple[bool, T | str]:
    """Whether a call of a user's function gives a solution, and then that, or else why not."""
    try:
        return True, call()
    except (KeyboardInterrupt, Overrun):
        raise
    except BaseException as error:
        return False, describe(error)


def describe(error: BaseException) -> str:
    """The traceback of what a heuristic raised, from the heuristic's own first frame on."""
    frames = error.__traceback__
    while frames and frames.tb_frame.f_globals.get("__package__") == __package__:
        frames = frames.tb_next
    if frames is None and isinstance(error, InputError):
        return f"it returned no solution: {error}"
    text = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
    return text_of(text if len(text) <= TRACEBACK_CHARACTERS else f"...{text[-TRACEBACK_CHARACTERS:]}", "it")


Named: TypeAlias = tuple[str, Native | str, str | None]
"""The name that an instance's rows have, the instance or why its file cannot be read, and that file if it has one."""


def named_instances(problem: str, given: Any, options: Mapping[str, Any]) -> list[Named]:
    """The instances that a user gives as a list, a dict, patterns, or just one."""

    def load(name: str, path: str) -> list[Named]:
        try:
            parts = read_each(path, **{"problem": problem, **options})
        except InputError as error:
            parts = [("", str(error))]
        return [(name + suffix, own, None if suffix else path) for suffix, own in parts]

    if (
        isinstance(given, str | os.PathLike | Instance)
        or is_a(given, "networkx", "Graph")
        or is_a(given, "pulp", "LpProblem")
    ):
        given = [given]
    entries = given.items() if isinstance(given, Mapping) else ((None, own) for own in listed(given, "instances"))
    found: list[Named] = []
    for number, (key, entry) in enumerate(entries, 1):
        name = f"instance {number}" if key is None else str(key)
        if isinstance(entry, str | os.PathLike):
            paths = _matches(as_path(entry))
            found += [own for path in paths for own in load(path if key is None or len(paths) > 1 else name, path)]
            continue
        try:
            found.append((name, as_native(entry, problem), None))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    paths = [name for name, _, _ in found if os.path.isabs(name)]
    relative = dict(zip(paths, _native.names_of(paths), strict=True))
    return [(text_of(relative.get(name, name), "a name"), own, file) for name, own, file in found]


def _matches(pattern: str) -> list[str]:
    paths = [pattern] if os.path.exists(pattern) else sorted(glob.glob(pattern, recursive=True))
    files = [path for path in paths if not os.path.isdir(path)]
    if not files:
        raise InputError(f"no file matches {pattern!r}")
    return files
