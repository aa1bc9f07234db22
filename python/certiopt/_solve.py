"""Exact optima with their proofs, and the check of such a proof."""

import os
import sys
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from threading import Event
from typing import Any, Literal

from . import _native
from ._exact import Number, show
from ._files import spare
from ._instance import Native, Path
from ._report import Report, picture, report
from ._solution import Solution, decode, document
from ._sources import as_native, keywords, text_of, wrap
from ._watch import Listener, Watch, limits

PICTURE_SECONDS = 5
"""A result that took longer is not drawn unasked, since drawing replays its proof."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a solve states. The checker has accepted all of it, unless `evidence` is `"solver"`."""

    problem: str
    status: Literal["solved", "open"]
    evidence: Literal["certified", "solver"]
    answer: bool | None
    """The yes or no, for a problem that has one. For a linear program: whether it is feasible."""
    value: Fraction | None
    """The optimum; None while it is open."""
    lower: Fraction | None
    upper: Fraction | None
    seconds: float
    unbounded: bool
    """Whether a linear program has solutions that are better than any number."""
    _outcome: _native.Outcome = field(repr=False)
    _instance: Native = field(repr=False)

    @property
    def instance(self) -> Any:
        """The instance as it was when it was solved."""
        return wrap(self._instance)

    @cached_property
    def solution(self) -> Solution | None:
        """The best solution found, in the user's names."""
        text = self._outcome.solution_json()
        return None if text is None else decode(text, self._instance)

    def to_json(self) -> str:
        """The result with its proof."""
        return self._outcome.to_json()

    def save(self, path: Path) -> None:
        """Writes the file that `certiopt-verify` accepts for this instance. Better bounds in that file stay."""
        with Watch("save", False) as watch:
            _native.save_result(spare(path), self._outcome, watch)

    def report(self) -> Report:
        """The page that draws the solution."""
        return report(self.instance, self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.to_json(), self._instance)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return self.to_json() == other.to_json() and self.instance == other.instance

    def __str__(self) -> str:
        return str(self._outcome)

    def __repr__(self) -> str:
        shown = ["answer", "value"] if self.status == "solved" else ["answer", "lower", "upper"]
        known = ((name, getattr(self, name)) for name in shown)
        numbers = "".join(f", {name}={v if name == 'answer' else show(v)}" for name, v in known if v is not None)
        numbers += ", unbounded" * self.unbounded
        return f"<Result of {self.problem}: {self.status}{numbers}, {self.evidence}>"

    def _repr_html_(self) -> str:
        return picture(str(self), self._instance, self.report if self.seconds < PICTURE_SECONDS else None)


def result_of(outcome: _native.Outcome, instance: Native) -> Result:
    return Result(*outcome.statement(), outcome, instance)


def _restore(text: str, instance: Native) -> Result:
    return result_of(_native.Outcome.from_json(text, instance.handle), instance)


def solve(
    problem: str,
    instance: Any,
    *,
    time_limit: Number | None = None,
    threads: int | None = None,
    memory_limit: Number | None = "4G",
    backend: Literal["auto", "ilp", "z3"] = "auto",
    checker: Literal["rust", "lean"] = "rust",
    start: Any = None,
    out: Path | None = None,
    progress: Listener = None,
    stop: Event | None = None,
) -> Result:
    """Finds the exact optimum with a proof, or certified bounds if a limit or Ctrl-C comes first.

    >>> solve("bin-packing", [0.6, 0.4, 0.7, 0.3])
    <Result of bin-packing: solved, value=2, certified>

    Args:
        problem: One of `problems()`.
        instance: An instance, a path, a networkx graph or a PuLP problem; or a bare list of edges, weights, or sizes
            for bins of 1.
        time_limit: Seconds; 0 gives the cheap bounds.
        threads: Cores to use, by default all. With 1, a solved result is the same on every run.
        memory_limit: How much the process may grow, such as `"500M"`. A bare number is in GB.
        backend: `"z3"` settles the bound without a proof.
        checker: `"lean"` keeps the proof to the rules that `certiopt-lean` knows.
        start: A `Result` or a result file, which is checked and whose bounds both stay; or a valid solution.
        out: A file that holds the best result so far, whole even if the process is killed, and at last the final one.
            Better bounds that it holds already stay, and are returned.
        progress: A function that is given a `Progress` several times a second, or whether to show a line.
        stop: Setting this event stops the solve as Ctrl-C does, which reaches only the main thread.
    """
    native = as_native(instance, text_of(problem, "problem"))
    known = None if start is None else document(start, native)
    file = None if out is None else spare(out)
    watch = Watch(problem, progress, stop, limits(time_limit, threads, memory_limit))
    methods = text_of(backend, "backend"), text_of(checker, "checker")
    with watch as native_watch:
        outcome = _native.solve(problem, native.handle, methods, known, file, native_watch)
        result = result_of(outcome, native)
        watch.is_complete = result.status == "solved"
    return result


def run(algorithm: str, instance: Any, **options: object) -> Solution:
    """Runs a built-in algorithm, one of `algorithms()`.

    The keywords are those of `certiopt run`: `online` for calls, `over` and `slot` for graphs, `cycle` for shares.
    """
    is_file = isinstance(instance, str | os.PathLike)
    # Of the two problems of `first-fit`, a file shows which it is for, and a bare list holds sizes.
    native = as_native(
        instance, _native.problem_of(text_of(algorithm, "algorithm")) or (None if is_file else "bin-packing")
    )
    solution, note = _native.run(algorithm, native.handle, keywords(options))
    if note is not None:
        print(note, file=sys.stderr)
    return decode(solution, native)
