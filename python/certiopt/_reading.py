"""Python's objects as the texts of files, which Rust then reads. Nothing here decides what a column means."""

import json
import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._errors import InputError
from ._exact import Exact
from ._instance import Native, is_a, listed, warn
from ._names import Name, Names, plain, spell

Ignored: TypeAlias = Iterable[str] | None
Columns: TypeAlias = Mapping[str, str] | None

_PLACE = re.compile(r"^(?:(links): |data: )?line (\d+), column \d+: ")


class Text(NamedTuple):
    """The content of a file. A table has its first row on line 2."""

    content: str
    format: str | None
    rows: Sequence[Any] = ()
    """The labels of a table's rows."""


def ignored(ignore: Ignored) -> list[str]:
    return [] if ignore is None else [ignore] if isinstance(ignore, str) else list(map(str, listed(ignore, "ignore")))


def choices(columns: Columns) -> list[tuple[str, str]]:
    if not isinstance(columns, Mapping | None):
        raise InputError('columns must be a dict such as {"size": "Length"}')
    return [(str(field).lower(), str(title)) for field, title in (columns or {}).items()]


def parse(
    text: Text,
    names: Names,
    problem: str | None = None,
    *,
    network: Text | None = None,
    links: str | None = None,
    capacity: Exact | None = None,
    machines: int | None = None,
    ignore: Ignored = None,
    columns: Columns = None,
) -> Native:
    """Reads and validates an instance."""
    options = {
        "problem": problem,
        "format": text.format,
        "network_format": network and network.format,
        "links": links,
        "capacity": capacity,
        "machines": machines,
        "ignore": ignored(ignore),
        "columns": choices(columns),
    }

    def row(place: re.Match[str]) -> str:
        rows, k = (network or text).rows if place[1] else text.rows, int(place[2]) - 2
        return f"{'links: ' * bool(place[1])}{f'row {rows[k]!r}: ' if 0 <= k < len(rows) else ''}"

    try:
        handle, notes = _native.Instance.parse(text.content, network and network.content, options)
    except InputError as error:
        # The lines after the first quote a text that the user has never seen.
        raise InputError(_PLACE.sub(row, str(error).partition("\n")[0])) from None
    warn(notes)
    return Native(handle, names)


def document(fields: Mapping[str, object]) -> Text:
    """certiopt's own JSON. Fields that are None are left out."""
    return Text(json.dumps({key: own for key, own in fields.items() if own is not None}), "json")


def cell(value: Any) -> Any:
    """A cell or an attribute as JSON holds it. A missing value is None."""
    if type(value) is int and value.bit_length() < 64:
        return value
    if value is None or (isinstance(value, numbers.Real) and value != value):
        return None
    if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
        return str(value)
    if isinstance(value, Mapping):
        return {str(key): cell(own) for key, own in value.items()}
    if isinstance(value, list | set) or is_a(value, "numpy", "ndarray"):
        return [cell(own) for own in value]
    return str(value) if isinstance(value, float) and math.isinf(value) else spell(value)


def is_counted(table: Any) -> bool:
    """Whether a series or a data frame has the index 0, 1, 2, ... that pandas gives to a plain list."""
    return list(table.index) == list(range(len(table)))


def cells_of(series: Any) -> list[Any]:
    """An empty cell is None."""
    return [None if empty else own for own, empty in zip(listed(series, "a column"), series.isna(), strict=True)]


def columns_of(frame: Any) -> list[tuple[str, list[Any]]]:
    return [(str(title), cells_of(series)) for title, series in frame.items()]


def table(frame: Any, names: Names, **more: Any) -> Text:
    """A data frame as `to_csv` has it, with `more` columns. `names` learns the cells that texts do not give back."""
    titles = [] if is_counted(frame) and frame.index.name is None else frame.index.names
    columns = [(str(title or ""), cells_of(frame.index.get_level_values(k))) for k, title in enumerate(titles)]
    columns += columns_of(frame)
    columns += [(title, listed(own, title)) for title, own in more.items() if own is not None]
    for title, own in (column for column in columns if len(column[1]) != len(frame)):
        raise InputError(f"there are {len(own)} entries under {title!r} for {len(frame)} rows")
    if not len(frame):
        return Text(json.dumps({title: [] for title, _ in columns}), "csv")
    names.learn(own for _, cells in columns for own in cells)
    written = [[f"{json.dumps(title)}: {json.dumps(cell(own))}" for own in cells] for title, cells in columns]
    rows = (f"{{{', '.join(row)}}}" for row in zip(*written, strict=True))
    return Text("[\n" + ",\n".join(rows) + "]", "csv", frame.index.tolist())


def matrix(rows: list[list[Any]], labels: list[str]) -> Text:
    """A square matrix as CSV, with labels on both sides."""
    quoted = ['"' + label.replace('"', '""') + '"' for label in labels]
    lines = (
        [label, *(str(cell(entry) if entry == entry else "NaN") for entry in row)]
        for label, row in zip(quoted, rows, strict=True)
    )
    return Text("\n".join(map(",".join, [['""', *quoted], *lines])), "matrix")


def node_link(
    nodes: Iterable[tuple[Name, Mapping[Any, Any]]], edges: Iterable[Any], names: Names, **flags: bool
) -> Text:
    """A graph with attributes. An edge is its two ends, and perhaps its attributes."""
    text = names.text

    def edge(u: Name, v: Name, data: Mapping[Any, Any] | None = None) -> object:
        return cell(data) | {"source": text(u), "target": text(v)} if data else (text(u), text(v))

    written = [cell(data) | {"id": text(node)} if data else text(node) for node, data in nodes]
    return Text(json.dumps({**flags, "nodes": written, "edges": [edge(*own) for own in edges]}), "nodelink")


def name_of(name: Name, names: Names) -> object:
    """An end of an edge as JSON holds it."""
    return None if name is None or (isinstance(name, float) and math.isnan(name)) else plain(names.text(name))
