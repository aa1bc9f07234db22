"""Where instances come from: files, families, and the objects that users already have."""

import os
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._calls import Calls
from ._errors import InputError
from ._exact import dumps, number_text, whole
from ._files import note_read
from ._graph import Graph, is_sparse
from ._instance import Instance, Native, Path, as_path, is_a, is_dict, warn
from ._jobs import Jobs
from ._linear import Linear
from ._names import Names
from ._packing import Packing
from ._reading import Columns, Ignored, Text, choices, ignored, parse
from ._shares import Shares

AnyInstance = Graph | Shares | Calls | Packing | Jobs | Linear

_CLASSES: dict[str, type[AnyInstance]] = {
    "graph": Graph,
    "shares": Shares,
    "calls": Calls,
    "packing": Packing,
    "jobs": Jobs,
    "linear": Linear,
}


def wrap(native: Native) -> AnyInstance:
    """The instance of the class that suits a native form."""
    return _CLASSES[native.handle.kind]._of(native)


def word(value: object, what: str) -> str:
    """The value of an option, as the command line would be given it."""
    if isinstance(value, os.PathLike):
        return as_path(value)
    if isinstance(value, list | tuple):
        return ",".join(word(entry, what) for entry in value)
    return number_text(value, what)


def keywords(options: Mapping[str, object]) -> list[tuple[str, str | None]]:
    """The options that are set, by their names on the command line. A switch has no value."""
    given = {key.replace("_", "-"): own for key, own in options.items() if own is not None and own is not False}
    return [(name, None if own is True else word(own, name)) for name, own in given.items()]


def text_of(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{what} must be a string, not {reprlib.repr(value)}")
    return value.encode(errors="backslashreplace").decode()


def seed_of(value: object) -> int:
    seed = whole(value, "seed")
    if seed >> 64:
        raise InputError("seed must be below 2**64")
    return seed


def read(
    path: Path, *, problem: str | None = None, ignore: Ignored = None, columns: Columns = None, **options: object
) -> AnyInstance:
    """Reads a `Graph`, `Shares`, `Calls`, `Packing`, `Jobs` or `Linear` from a file in any known format.

    A name that is written as an integer becomes an `int`.

    Args:
        problem: Read the file as this problem does. By default any kind of instance will do.
        ignore: The columns and attributes that do not matter.
        columns: The title of the column or attribute that holds a field, as in `{"size": "Length"}`.
        options: The other instance options, such as `format`, `network`, `pick`, `capacity`, `machines` and `links`.
    """
    handle, notes = _native.Instance.read(as_path(path), problem, _read_options(path, ignore, columns, options))
    warn(f"{as_path(path)}: {note}" for note in notes)
    return wrap(Native(handle, Names()))


def read_each(
    path: str, *, problem: str | None = None, ignore: Ignored = None, columns: Columns = None, **options: object
) -> list[tuple[str, Native | str]]:
    """Each instance of a file, or why it cannot be read. Where there are several, each follows `/` and its label."""
    parts: list[tuple[str, Native | str]] = []
    for label, handle, notes in _native.Instance.read_each(
        path, problem, _read_options(path, ignore, columns, options)
    ):
        suffix = "" if label is None else f"/{label}"
        warn(f"{path}{suffix}: {note}" for note in notes if handle is not None)
        parts.append((suffix, notes[0] if handle is None else Native(handle, Names())))
    return parts


def _read_options(
    path: Path, ignore: Ignored, columns: Columns, options: Mapping[str, object]
) -> list[tuple[str, str | None]]:
    """The options as Rust takes them. The files that they name count as read."""
    for file in (path, options.get("network")):
        if isinstance(file, str | os.PathLike):
            note_read(file)
    given = [("ignore", title) for title in ignored(ignore)] + [("column", "=".join(own)) for own in choices(columns)]
    return [*keywords(options), *given]


def generate(family: str, *, seed: int = 0, **parameters: object) -> AnyInstance:
    """An instance of a family. The same words and seed give the same instance as `certiopt generate`.

    >>> generate("cycle", n=5) == generate("cycle n=5")
    True
    """
    words = [text_of(family, "family")]
    words += [f"{key.replace('_', '-')}={word(value, key)}" for key, value in parameters.items()]
    return wrap(Native(_native.Instance.generate(" ".join(words), seed_of(seed)), Names()))


def as_native(given: object, problem: str | None = None) -> Native:
    """The native form of whatever a user passes as an instance. The problem tells what bare data is."""
    if isinstance(given, Instance):
        return given._native()
    if isinstance(given, str | os.PathLike):
        return as_native(read(given, problem=problem))
    if is_a(given, "networkx", "Graph") or is_sparse(given):
        return Graph(given)._native()
    if is_a(given, "pulp", "LpProblem"):
        return Linear(given)._native()
    if is_dict(given) and ("kind" in given or (problem and _is_document(given))):
        return parse(Text(dumps(given), "json"), Names(), problem)
    kind = problem and _native.kind_of(problem)
    if kind and kind not in ("calls", "jobs", "linear") and isinstance(given, Iterable):
        build: Any = _CLASSES[kind]
        return as_native(build(given))
    raise InputError(
        f"{reprlib.repr(given)} is not an instance: give a Graph, Shares, Calls, Packing, Jobs or Linear, a networkx "
        "graph, a PuLP problem or a path"
    )


def _is_document(given: Mapping[Any, Any]) -> bool:
    """Whether it has the lists of an instance file, and so is no dict by name."""
    fields = "vertices edges intervals weights periods probabilities sizes calls durations variables"
    return any(isinstance(given.get(field), list) for field in fields.split()) and "nodes" not in given
