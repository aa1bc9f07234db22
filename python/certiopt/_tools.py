"""The smaller commands: `list`, `export`, `export-proof` and `reshape`."""

import json
import os
from typing import Any, Literal, overload

from . import _native
from ._instance import Path, as_path, warn
from ._solution import Solution, decode, document
from ._sources import as_native, text_of


def _listing(section: str) -> list[dict[str, Any]]:
    entries: list[dict[str, Any]] = json.loads(_native.listing())[section]
    return entries


def problems() -> list[dict[str, Any]]:
    """Each problem's `name`, the `kind` of its instances, and its `summary`."""
    return _listing("problems")


def algorithms() -> list[dict[str, Any]]:
    """Each built-in algorithm's `name`, `problem`, `summary`, `aliases` and published `guarantees`."""
    return _listing("algorithms")


def families() -> list[dict[str, Any]]:
    """Each family's `name`, `summary` and `parameters`."""
    return _listing("families")


def export(problem: str, instance: Any, to: Literal["lp", "mps", "smt2"], *, timing: str | None = None) -> str:
    """The problem as an exact model for another solver. `timing` says how calls are placed in time."""
    native = as_native(instance, text_of(problem, "problem"))
    model, warning = _native.export(problem, native.handle, text_of(to, "to"), timing and text_of(timing, "timing"))
    warn(filter(None, [warning]))
    return model + "\n"


def export_proof(instance: Any, result: Any, to: Literal["vipr", "veripb"], prefix: Path) -> list[str]:
    """Writes the proof of a `Result` or a result file for another checker, and returns the paths of the files.

    Each is `prefix` with a suffix: `.vipr`, or `.opb` and `.pbp` for VeriPB's model and proof. The result is verified
    first.
    """
    native = as_native(instance)
    paths = _native.export_proof(native.handle, document(result, native), text_of(to, "to"), as_path(prefix))
    return list(map(os.fsdecode, paths))


@overload
def reshape(shares: Any, solution: Any, to: Literal["tree", "periods", "cycle"]) -> Solution: ...
@overload
def reshape(shares: Any, solution: Any, to: Literal["drawing"]) -> str: ...
def reshape(shares: Any, solution: Any, to: str) -> Solution | str:
    """Turns a schedule of one channel into a tree, periods with offsets, a cycle, or a drawing in text."""
    native = as_native(shares, "tree-max")
    text = _native.reshape(native.handle, document(solution, native), text_of(to, "to"))
    return text if to == "drawing" else decode(text, native)
