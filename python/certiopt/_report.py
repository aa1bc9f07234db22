"""HTML pages with SVG figures, and the pictures that Jupyter shows inline."""

import base64
import html
import json
import math
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._errors import InputError
from ._exact import Number, whole
from ._files import save
from ._instance import Native, Path, as_path, listed
from ._packing import Packing
from ._solution import document
from ._sources import as_native, text_of, wrap
from ._table import Table, table_of
from ._watch import Listener, Watch, limits

PICTURE_SIZE = 2000
"""A larger instance is not drawn unasked."""
FRAME_PIXELS = 640


@dataclass(frozen=True, repr=False)
class Report:
    """A self-contained page, as `certiopt report` writes it."""

    html: str
    figures: dict[str, str]
    """Each figure as SVG text, by its name."""
    latex: str | None
    """The LaTeX of the table `summary`, if there is one."""
    faults: list[str]
    """What was found invalid or was rejected."""
    tables: dict[str, Table] = field(default_factory=dict)
    """The tables of a batch or an audit, by name: `summary`, `instances`, `groups`, `excess`, `pairs` and
    `parameters`. One that would have no rows is left out."""

    def save(self, path: Path) -> None:
        """Writes the page."""
        save(path, self.html)

    def save_figures(self, folder: Path, *, pdf: bool = False) -> None:
        """Writes each figure into the folder as an SVG file, and with `pdf` as a PDF file too."""
        folder = _made(folder)
        for name, svg in self.figures.items():
            save(os.path.join(folder, f"{name}.svg"), svg)
            if pdf:
                _native.save_pdf(os.path.join(folder, f"{name}.pdf"), svg)

    def save_tables(self, folder: Path) -> None:
        """Writes each table into the folder as HTML, CSV, Markdown and LaTeX."""
        if not self.tables:
            raise InputError("only the report of a batch or an audit has tables")
        folder = _made(folder)
        for name, table in self.tables.items():
            for suffix, text in {
                "html": table.html,
                "csv": table.csv,
                "md": table.markdown,
                "tex": table.latex,
            }.items():
                save(os.path.join(folder, f"{name}.{suffix}"), text)

    def __repr__(self) -> str:
        return f"<Report with the figures {list(self.figures)}>"

    def _repr_html_(self) -> str:
        # The frame keeps the page's style and script apart from the notebook's.
        style = f"width: 100%; height: {FRAME_PIXELS}px; border: 0; resize: vertical"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


def _page(html: str, figures: list[tuple[str, str]], tables: list[tuple[str, str]], faults: list[str]) -> Report:
    named = {name: table_of(json.loads(own)) for name, own in tables}
    return Report(html, dict(figures), named["summary"].latex if "summary" in named else None, faults, named)


def _made(folder: Path) -> str:
    try:
        os.makedirs(as_path(folder), exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder: {error.strerror}") from None
    return as_path(folder)


def report(
    instance: Any,
    *solutions: Any,
    named: Mapping[str, Any] | None = None,
    problem: str | None = None,
    rows: Iterable[int] = (),
    group: str | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: Listener = None,
) -> Report:
    """Draws solutions beside the optimum, or the folder of a batch or an audit.

    Args:
        instance: An instance, or such a folder.
        solutions: Solutions and results. Without a result among them, the optimum is sought.
        named: More of them, each under the title that the page gives it.
        problem: By default that of a result, or the one that the solutions' form suggests.
        rows: Rows of the folder to draw besides the worst, counted from 1.
        group: Groups the instances in the folder's tables: `"family"`, or a regular expression for their names.
        time_limit: Seconds for checking the proofs and seeking an optimum. By default proofs are checked to their end,
            and an optimum is sought for 10 seconds.
    """
    watch = Watch(
        "report", progress, None, limits(sys.maxsize if time_limit == math.inf else time_limit, threads, "4G")
    )
    numbers = [min(whole(row, "a row"), 1 << 62) for row in listed(rows, "rows")]
    if isinstance(instance, str | os.PathLike) and os.path.isdir(instance):
        if solutions or named or problem:
            raise InputError("a folder takes neither solutions nor a problem")
        grouping = None if group is None else text_of(group, "group")
        with watch as native_watch:
            return _page(*_native.report_folder(as_path(instance), numbers, grouping, native_watch))
    if numbers or group is not None:
        raise InputError("rows and group need the folder of a batch or an audit")
    native = as_native(instance, problem and text_of(problem, "problem"))
    is_packing = not problem and isinstance(wrap(native), Packing)
    titles = ["solution"] if len(solutions) == 1 else [f"solution {k}" for k in range(1, len(solutions) + 1)]
    titled = [*zip(titles, solutions, strict=True), *(named or {}).items()]
    sources = [(text_of(title, "a title"), document(given, native)) for title, given in titled]
    name = os.path.basename(instance) if isinstance(instance, str | os.PathLike) else "the instance"
    with watch as native_watch:
        return _page(
            *_native.report(text_of(name, "its name"), native.handle, problem, is_packing, sources, native_watch)
        )


def report_series(path: Path) -> Report:
    """Plots a CSV file of measurements, whose first columns are figure, series, x and y."""
    return _page(*_native.report_series(as_path(path)))


def picture(text: str, instance: Native | None, draw: Callable[[], Report] | None) -> str:
    """A statement with its figures, for Jupyter. They are images, so that they show in untrusted notebooks too."""
    parts = [f"<pre>{html.escape(text)}</pre>"]
    if draw is not None and (instance is None or instance.handle.size <= PICTURE_SIZE):
        try:
            figures = draw().figures
        except InputError:
            figures = {}
        for name, svg in figures.items():
            source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
            parts.append(f'<div><img alt="{html.escape(name)}" style="max-width: 100%" src="{source}"></div>')
    return "\n".join(parts)
