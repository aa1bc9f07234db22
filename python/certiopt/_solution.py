"""Solutions: from the forms that users have to JSON in the instance's names, and back.

Only names and numbers are translated here. What a list or a dict means is decided by the reader that files go through.
"""

import json
import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import Any

from ._errors import InputError
from ._exact import Exact, dumps, exact, fraction, loads, number_text
from ._files import save
from ._instance import Native, Path, as_path, is_a, listed
from ._linear import values_json
from ._names import Name, Names
from ._reading import columns_of, is_counted

_NAMING = frozenset({"sets", "cycle", "clique", "vertices", "tree", "paths"})
"""The fields that hold names. The others hold numbers, one entry for each member."""
_NO_NAMES = Names()


class Solution(dict[str, Any]):
    """The fields of a solution file, with the user's names and with `Fraction`s.

    Which fields there are depends on the problem: `sets`, `colors`, `clique`, `vertices`, `cycle`, `frequencies`,
    `periods`, `offsets`, `tree`, `starts`, `paths`, `bins`, `patterns`, `machines` or `values`. Lists follow the order
    of the instance.
    """

    _instance: Native

    def by_name(self, field: str) -> dict[Name, Any]:
        """A field such as `frequencies` or `periods`, as a dict by vertex or client. Calls and items count from 1."""
        if field not in self or field in _NAMING - {"paths"} or field in ("bins", "patterns", "values"):
            raise InputError(f"this solution has no list {field!r} with an entry for each member; it has {list(self)}")
        return dict(zip(self._instance.members(), self[field], strict=True))

    @property
    def x(self) -> list[Fraction]:
        """The value of each variable of a linear program, in their order."""
        if "values" not in self:
            raise InputError("this solution is not one of a linear program")
        return [self["values"].get(name, Fraction(0)) for name in self._instance.members()]

    def coloring(self) -> dict[Name, Any]:
        """The colour of each vertex, from 0. A vertex with several colours, or with none, has a list."""
        if "colors" in self:
            return self.by_name("colors")
        if "sets" not in self or any(Fraction(own["weight"]).denominator != 1 for own in self["sets"]):
            raise InputError("this solution is no colouring")
        colors: dict[Name, list[int]] = {vertex: [] for vertex in self._instance.members()}
        for color, vertices in enumerate(own["vertices"] for own in self["sets"] for _ in range(int(own["weight"]))):
            for vertex in vertices:
                colors[vertex].append(color)
        return {vertex: own[0] if len(own) == 1 else own for vertex, own in colors.items()}

    def bins(self) -> list[list[int]]:
        """The items in each bin, as positions in `Packing.sizes`, which count from 0.

        The field `solution["bins"]` is what a solution file holds, and there the items are numbered from 1.
        """
        if "bins" in self:
            return [[item - 1 for item in own] for own in self["bins"]]
        if "patterns" in self:
            raise InputError("this solution has patterns, and no bin for each item; read solution['patterns']")
        if self._instance.handle.kind != "packing":
            raise InputError("this solution is no packing")
        bins: dict[int, list[int]] = {start: [] for start in sorted(set(self["starts"]) - {None})}
        for item, start in enumerate(self["starts"]):
            bins.get(start, []).append(item)
        return list(bins.values())

    def bin_sizes(self) -> list[list[Exact]]:
        """The sizes in each bin."""
        bins, sizes = self.bins(), self._instance.handle.weights()
        return [[sizes[item] for item in own] for own in bins]

    def to_json(self) -> str:
        return encode(self, self._instance)

    def save(self, path: Path) -> None:
        """Writes the file that `certiopt check` reads."""
        save(path, self.to_json())


def decode(text: str, instance: Native) -> Solution:
    """The solution that Rust wrote as `text`."""

    def named(value: Any) -> Any:
        if isinstance(value, list):
            return [named(entry) for entry in value]
        if isinstance(value, dict):
            return {"vertices": named(value["vertices"]), "weight": fraction(value["weight"])}
        return None if value is None else instance.names.name(value)

    solution = Solution(loads(text))
    for field in solution.keys() & (_NAMING | {"vertices"}):
        solution[field] = named(solution[field])
    if "frequencies" in solution:
        solution["frequencies"] = list(map(fraction, solution["frequencies"]))
    if "values" in solution:
        solution["values"] = {name: fraction(solution["values"].get(name, 0)) for name in instance.members()}
    for pattern in solution.get("patterns", ()):
        pattern["sizes"] = [exact(size, "a size") for size in pattern["sizes"]]
    solution._instance = instance
    return solution


def encode(solution: Any, instance: Native) -> str:
    """A user's solution as the text of a file."""
    if instance.handle.kind == "linear":
        return values_json(solution)
    if type(solution) is list and all(type(entry) is int and entry.bit_length() < 64 for entry in solution):
        return str(solution)
    if instance.handle.kind in ("packing", "jobs") and _is_one_bin(solution, instance.handle.size):
        solution = {"bins": solution}
    if is_a(solution, "pandas", "DataFrame") or is_a(solution, "pandas", "Series"):
        _require_plain_index(solution, instance)
    if is_a(solution, "pandas", "DataFrame"):
        frame = solution if is_counted(solution) else solution.rename_axis(solution.index.name or "name").reset_index()
        columns = [cells for _, cells in columns_of(frame)]
        solution = [dict(zip(map(str, frame), cells, strict=True)) for cells in zip(*columns, strict=True)]
    if is_a(solution, "pandas", "Series"):
        is_keyed = not is_counted(solution) or set(solution.index) == set(instance.members())
        entries = listed(solution, "the solution")
        solution = dict(zip(solution.index, entries, strict=True)) if is_keyed else entries
    if isinstance(solution, str | bytes) or not isinstance(solution, Iterable):
        raise InputError(f"{reprlib.repr(solution)} is no solution: give a list, an array or a dict")
    try:
        return _container(solution, instance.names)
    except RecursionError:
        raise InputError("the solution is nested too deeply, or holds itself") from None


def _is_one_bin(solution: Any, count: int) -> bool:
    """Whether it is a list of one list that holds every item. In a file, that could be one row of bin numbers."""
    is_nested = type(solution) is list and len(solution) == 1 and type(solution[0]) is list
    is_whole = is_nested and len(solution[0]) == count and all(type(item) is int for item in solution[0])
    return is_whole and sorted(solution[0]) in (list(range(count)), list(range(1, count + 1)))


def _has_names(instance: Native) -> bool:
    return (
        "items" in instance.document
        or "jobs" in instance.document
        or any("name" in call for call in instance.document.get("calls", ()))
    )


def _require_plain_index(table: Any, instance: Native) -> None:
    """Items and calls have numbers. So the index of a sorted or filtered table may give their order, or an old one."""
    is_in_order = is_counted(table) or list(table.index) == list(range(1, len(table) + 1))
    is_named = all(isinstance(label, str) for label in table.index) and _has_names(instance)
    if (
        instance.handle.kind in ("packing", "calls", "jobs")
        and not (is_in_order or is_named)
        and table.index.name is None
    ):
        raise InputError(
            "the index of the solution is not 0, 1, 2, ...; use reset_index(drop=True) if its rows are in the order "
            "of the instance, or rename_axis('item') if the index numbers the items or calls"
        )


def _container(value: Any, names: Names) -> str:
    if is_a(value, "pandas", "Series") and not is_counted(value):
        value = dict(zip(value.index, listed(value, "the solution"), strict=True))
    if not isinstance(value, Mapping):
        return f"[{', '.join([_entry(entry, names) for entry in listed(value, 'the solution')])}]"

    def field(key: Any, own: Any) -> str:
        # In a grid, the colours (0, 1) of a vertex look like the name of another.
        are_numbers = names.has(key) and isinstance(own, tuple) and all(isinstance(x, numbers.Number) for x in own)
        return f"{json.dumps(names.text(key))}: {_entry(own, _NO_NAMES if are_numbers else names)}"

    return f"{{{', '.join(field(key, own) for key, own in value.items())}}}"


def _entry(value: Any, names: Names) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
        return str(int(value))
    if isinstance(value, numbers.Integral):
        return number_text(value, "an entry")
    if names.has(value) or isinstance(value, str):
        return json.dumps(names.text(value))
    if isinstance(value, numbers.Number | Decimal):
        text = number_text(value, "an entry of the solution")
        return json.dumps(text) if "/" in text else text
    if isinstance(value, Iterable):
        return _container(value, names)
    if isinstance(value, Enum):
        return json.dumps(value.name)
    raise InputError(f"the solution holds {reprlib.repr(value)}, which is no number and no name of the instance")


def document(given: Any, instance: Native) -> tuple[str, bool]:
    """A solution or a result as Rust takes it: a text, and whether that is a path. A string is JSON or a path."""
    if isinstance(given, str) and given.lstrip().startswith(("{", "[")):
        return given, False
    if isinstance(given, str | os.PathLike):
        return as_path(given), True
    if isinstance(given, Mapping) and str(given.get("format")).startswith("certiopt-result/"):
        return dumps(given), False
    if not isinstance(given, Solution) and hasattr(given, "_outcome"):
        return given.to_json(), False
    return encode(given, instance), False
