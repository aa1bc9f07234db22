"""Jobs for identical machines."""

from collections.abc import Iterable, Mapping
from typing import Any

from ._exact import Exact, number_text, show, whole
from ._graph import by_name
from ._instance import Instance, Native, brief, is_a, listed
from ._names import Name, Names
from ._reading import Columns, Ignored, document, is_counted, parse, table

_MOST_MACHINES = 1 << 62
"""What is passed on for any larger number, which Rust then refuses."""


class Jobs(Instance):
    """Jobs for identical machines: the input of `identical-machines`.

    >>> Jobs([5, 5, 3.5], machines=2)
    Jobs([5, 5, 7/2], machines=2)

    A whole duration is kept as an `int`, and any other as a `Fraction`.

    Args:
        durations: A list, an array, a dict or a series by name, or a data frame, which is read as a table in a file is.
        machines: Their number.
        jobs: A name for each job; by default 1 to n.
        ignore: The columns that do not matter.
        columns: The title of the column that holds a field, as in `{"duration": "Minutes"}`.
    """

    durations: list[Exact]
    machines: int
    jobs: list[Name]

    _fields = ("durations", "machines", "jobs")

    def __init__(
        self,
        durations: Any,
        machines: int,
        *,
        jobs: Iterable[Name] | None = None,
        ignore: Ignored = None,
        columns: Columns = None,
    ) -> None:
        if is_a(durations, "pandas", "DataFrame"):
            names, count = Names(), min(whole(machines, "machines"), _MOST_MACHINES)
            text = table(durations, names, job=jobs)
            self._built = parse(text, names, "identical-machines", machines=count, ignore=ignore, columns=columns)
        else:
            self._built = _build(durations, machines, jobs)

    def _is_numbered(self) -> bool:
        return self.jobs == list(range(1, len(self.jobs) + 1))

    def _build(self) -> Native:
        return _build(self.durations, self.machines, None if self._is_numbered() else self.jobs)

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        return {"durations": native.handle.weights(), "machines": native.handle.machines(), "jobs": native.members()}

    def __repr__(self) -> str:
        names = "" if self._is_numbered() else f", jobs={brief(list(map(repr, self.jobs)))}"
        return f"Jobs({brief(list(map(show, self.durations)), 24)}, machines={self.machines}{names})"


def _build(durations: Any, machines: int, jobs: Iterable[Name] | None) -> Native:
    is_keyed = isinstance(durations, Mapping) or (is_a(durations, "pandas", "Series") and not is_counted(durations))
    order = list(durations.keys()) if jobs is None and is_keyed else None if jobs is None else listed(jobs, "jobs")
    names = Names(order or ())
    entries = listed(durations, "durations") if order is None else by_name(durations, order, "durations")
    fields = {
        "kind": "jobs",
        "machines": whole(machines, "machines"),
        "durations": [number_text(entry, f"durations[{k}]") for k, entry in enumerate(entries)],
        "jobs": None if order is None else list(map(names.text, order)),
    }
    return parse(document(fields), names)
