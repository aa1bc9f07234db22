"""The rows of a batch or an audit, read from its folder."""

import contextlib
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, TypeAlias, overload

from . import _native
from ._check import Claim, Evidence, Guarantee, guarantees_of
from ._exact import Extended, dumps, loads, optional_extended, optional_fraction
from ._instance import Path, as_path
from ._report import Report, picture, report

Status: TypeAlias = Literal["valid", "invalid", "timeout", "error"]

_OPTIMUM = "optimum"
"""The name under which the solver itself has rows."""
PICTURE_SECONDS = 1
"""The limit of each solve for a picture that nobody asked for."""


@dataclass(frozen=True)
class Row:
    """What one algorithm did on one instance."""

    instance: str
    algorithm: str
    status: Status
    value: Extended | None
    lower: Fraction | None
    """The optimum is at least this."""
    upper: Fraction | None
    ratio_lower: Extended | None
    ratio_upper: Extended | None
    seconds: float
    size: int
    problem: str
    evidence: Evidence
    claimed: str | None
    claim: Claim
    error: str | None
    """Why the row is not valid; the traceback, if a function raised."""
    seed: int | None
    record: bool
    """Whether the solution beats the best published one."""
    cpu_seconds: float | None
    peak_bytes: int | None
    host: str | None
    difference_lower: Extended | None
    """For a linear program: the value is worse than the optimum by at least this."""
    difference_upper: Extended | None
    answer: bool | None
    """In a row of the optimum itself: the answer of the result, if it has one."""
    parameters: dict[str, str] = field(repr=False)
    """The text of each value that the algorithm was given."""
    guarantees: tuple[Guarantee, ...] = field(repr=False)
    files: dict[str, str] = field(repr=False)
    """The paths of the stored `instance`, `solution` and `optimum`."""

    @property
    def ratio(self) -> Extended | None:
        """None while the optimum is open."""
        return self.ratio_lower if self.ratio_lower == self.ratio_upper else None

    @property
    def solution(self) -> dict[str, Any] | None:
        """In a row of the optimum itself: the best solution, with the fields of its file."""
        if self.algorithm != _OPTIMUM or "solution" in self.files or "optimum" not in self.files:
            return None
        with open(self.files["optimum"], encoding="utf-8") as file:
            solution: dict[str, Any] | None = loads(file.read()).get("solution")
        return solution


def _plain(numbers: list[Extended | None]) -> Any:
    """A column of integers if all these numbers are whole and fit one, and else of their exact texts."""
    import pandas

    if all(
        own is None or (isinstance(own, Fraction) and own.denominator == 1 and abs(own) < 1 << 63) for own in numbers
    ):
        return pandas.array([None if own is None else int(own) for own in numbers], dtype="Int64")
    return [None if own is None else str(own) for own in numbers]


@dataclass(frozen=True, repr=False)
class Rows(Sequence[Row]):
    """The rows in a folder: by instance, and then by algorithm."""

    folder: str
    missing: int
    """The jobs that have no row yet, as after Ctrl-C. The same call again does them."""
    _rows: list[Row]
    summary: dict[str, Any] | None = None
    """What `certiopt batch --json` prints of the call that returned these rows, with `records` and `contradictions`."""
    _text: str | None = None
    _is_dry: bool = False

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        return self._rows[index]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def to_pandas(self) -> Any:
        """A data frame with `Fraction`s in its exact columns.

        `ratio` is exact, and empty while the optimum is open. `ratio_decimal` is `ratio_lower` as a float, for plots.
        Each parameter is a column, of numbers if all its values are decimal numbers.

        A batch without heuristics gives a frame that `to_json` and `to_parquet` take. `value`, `lower` and `upper` are
        integers, or texts such as `"5/2"` if the column has a fraction. `solution` is JSON text.
        """
        import pandas

        if self._rows and all(row.algorithm == _OPTIMUM and "solution" not in row.files for row in self):
            kept = ("instance", "size", "problem", "status", "evidence", "answer", "seconds", "error")
            columns = {title: [getattr(row, title) for row in self] for title in kept}
            columns |= {title: _plain([getattr(row, title) for row in self]) for title in ("value", "lower", "upper")}
            solutions = (row.solution for row in self)
            return pandas.DataFrame(columns | {"solution": [None if own is None else dumps(own) for own in solutions]})
        titles = [own.name for own in fields(Row) if own.repr] + ["ratio"]
        frame = pandas.DataFrame({title: [getattr(row, title) for row in self] for title in titles})
        # Beside a missing one, a seed would become a float and lose digits.
        frame["seed"] = pandas.array([row.seed for row in self], dtype="UInt64")
        frame["ratio_decimal"] = frame["ratio_lower"].astype(float)
        for name in sorted({name for row in self for name in row.parameters}):
            frame[name] = [row.parameters.get(name) for row in self]
            with contextlib.suppress(ValueError):
                frame[name] = pandas.to_numeric(frame[name])
        return frame

    def report(self, *, rows: Sequence[int] = (), group: str | None = None) -> Report:
        """The page that compares the algorithms. It draws their worst instances, and these `rows`, counted from 1.

        `group` is `"family"` or a regular expression, and groups the instances in its tables.
        """
        return report(self.folder, rows=rows, group=group)

    def __str__(self) -> str:
        return self._text or repr(self)

    def __repr__(self) -> str:
        if self._is_dry:
            return self._text or ""
        statuses = [row.status for row in self]
        counts = [f"{statuses.count(status)} {status}" for status in dict.fromkeys(statuses)]
        counts += [f"{self.missing} missing"] * (self.missing > 0)
        counts += [f"a new record on {own['instance']}" for own in (self.summary or {}).get("records", ())]
        return f"<Rows in {self.folder!r}: {', '.join(counts) or 'none'}>"

    def _repr_html_(self) -> str | None:
        if self._is_dry:
            return None
        return picture(str(self), None, lambda: report(self.folder, time_limit=PICTURE_SECONDS))


def read_rows(folder: Path) -> Rows:
    """The rows in the folder of a batch or an audit, whoever wrote it. `verify(folder)` checks them."""
    return rows_in(as_path(folder), {}, None)


def estimated(folder: str, estimate: list[str]) -> Rows:
    """What a dry run returns. Its `estimate` comes as JSON and for a person."""
    counts = json.loads(estimate[0])
    return Rows(folder, counts["missing"], [], counts, estimate[1], _is_dry=True)


def rows_in(folder: str, titles: Mapping[str, str], summary: list[str] | None) -> Rows:
    """`titles` are the user's names for the folder's. The `summary` comes as JSON and for a person."""

    def row(line: str) -> Row:
        own = loads(line)
        numbers: dict[str, Any] = {key: optional_extended(own[key]) for key in ("value", "ratio_lower", "ratio_upper")}
        numbers |= {key: optional_fraction(own[key]) for key in ("lower", "upper")}
        numbers |= {key: optional_extended(own.get(key)) for key in ("difference_lower", "difference_upper")}
        kept = ("instance", "status", "seconds", "size", "problem", "evidence", "claimed", "claim", "error")
        measured = ("seed", "parameters", "record", "cpu_seconds", "peak_bytes", "host")
        return Row(
            **{key: own[key] for key in kept + measured},
            **numbers,
            algorithm=titles.get(own["algorithm"], own["algorithm"]),
            answer=own.get("answer"),
            guarantees=guarantees_of(own),
            files={what: os.path.join(folder, name) for what, name in own["files"].items() if name},
        )

    lines, missing = _native.rows(folder)
    told, text = (json.loads(summary[0]), summary[1]) if summary else (None, None)
    return Rows(folder, missing, list(map(row, lines)), told, text)
