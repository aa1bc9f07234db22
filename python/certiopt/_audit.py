"""Tests a claim about a heuristic: on given instances, on a family, by a hunt, or over a whole class."""

import reprlib
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from . import _native
from ._audited import Audited
from ._check import Evidence, Guarantee, guarantees_of
from ._errors import InputError
from ._exact import Extended, Number, extended, fraction, loads, optional_extended, optional_text, show, whole
from ._heuristic import Command, Heuristic, Namebook, name_of, named_instances
from ._instance import Native, Path, as_path, claim_text
from ._reading import ignored
from ._report import Report, picture, report
from ._rows import Rows, Status, read_rows
from ._solution import Solution, decode
from ._solve import Result, result_of
from ._sources import seed_of, text_of, wrap
from ._watch import Listener, Watch, limits, seconds

_EXACTLY = ", of the function with exact arithmetic"


@dataclass(frozen=True, repr=False)
class Worst:
    """The instance on which the heuristic did worst: one where it failed or broke the claim, or its highest ratio."""

    name: str
    instance: Any
    status: Status
    error: str | None
    """Why it is not valid; the traceback, if the function raised."""
    value: Extended | None
    ratio: Extended | None
    """The ratio is at least this, and exactly this if `ratio_upper` is the same."""
    ratio_upper: Extended | None
    solution: Solution | None
    optimum: Result | None
    """The whole result, with an optimal solution. The number, which `Verdict.optimum` is, is `optimum.value`."""
    exact_floats: bool = False
    """Whether this is what the function does with exact arithmetic in place of its floats."""
    difference: Extended | None = None
    """For a linear program: the value is worse than the optimum by at least this."""

    def report(self) -> Report:
        """The page that draws the heuristic's solution beside the optimum."""
        named = {"the heuristic": self.solution, "the optimum": self.optimum}
        return report(self.instance, named={title: own for title, own in named.items() if own is not None})

    def __repr__(self) -> str:
        what = self.status if self.ratio is None else f"ratio {show(self.ratio)}"
        return f"<Worst: {what} on {self.instance!r}{_EXACTLY * self.exact_floats}>"


@dataclass(frozen=True, repr=False)
class Findings:
    """What an audit found. `"holds"` with the scope `"sample"` means only that no violation was met."""

    claim: Literal["holds", "violated", "failed", "open"] | None
    """`"violated"` if the solution of `worst` is invalid or breaks the claim, and `"failed"` if the heuristic crashed
    or hung there. `"open"` also if the audit was cut short. None if nothing was claimed."""
    scope: Literal["sample", "all"]
    evidence: Evidence
    instances: int
    """How many were graded one by one. A proof by tracing grades only a few examples, and `cells` tells its size."""
    unsettled: int
    """How many of them have an optimum that stayed open."""
    refused: int
    """How many the built-in algorithm does not apply to."""
    planted: int
    """How many more a hunt held to a solution that it had planted in them."""
    cells: int
    """Into how many cells the heuristic's comparisons cut a class with real sizes."""
    worst: Worst | None
    smallest: Worst | None
    """The smallest violation that a hunt has met. Its ratio may be lower than that of `worst`."""
    supremum: Fraction | None
    """The least bound on the ratios of a traced class. `worst` has it, unless a class of jobs only comes near it."""
    by_optimum: dict[Fraction, Extended]
    """For each optimum that was met, the worst value that was seen with it."""
    exact_floats: bool
    """Whether all this is about the function with exact arithmetic in place of its floats."""
    guarantees: tuple[Guarantee, ...]
    basis: str
    """What the verdict rests on, in a sentence."""
    folder: str | None
    """Where it is saved: in `out`, or below that if it is unfinished and `out` holds a finished audit."""
    _text: str
    _json: str

    def __bool__(self) -> bool:
        """Whether the heuristic never failed, and the claim, if there is one, holds within the scope."""
        return self.claim in (None, "holds")

    def rows(self) -> Rows:
        """The rows in the folder `out`: all of a sample, or the worst of a hunt or a class."""
        if self.folder is None:
            raise InputError("only an audit with out= keeps its rows")
        return read_rows(self.folder)

    def report(self) -> Report:
        """The page of the folder `out`. For a whole class it states what was proved, and draws the worst instance."""
        if self.folder is None:
            raise InputError("only an audit with out= has a page; worst.report() draws the worst instance")
        return report(self.folder)

    def to_json(self) -> str:
        """What `certiopt audit --json` prints."""
        return self._json

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        claim = "no claim" if self.claim is None else f"claim {self.claim}"
        effort = f"{self.cells} cells" if self.cells else f"{self.instances + self.planted} instances"
        worst = repr(self.worst).replace(_EXACTLY, "")
        return f"<Findings: {claim}{_EXACTLY * self.exact_floats}, scope {self.scope}, {effort}, {worst}>"

    def _repr_html_(self) -> str:
        if self.worst is None or self.worst.optimum is None:
            return picture(self._text, None, None)
        return picture(self._text, self.worst.optimum._instance, self.worst.report)


def _subject(heuristic: Heuristic) -> dict[str, object]:
    if isinstance(heuristic, str):
        return {"name": text_of(heuristic, "the algorithm")}
    if isinstance(heuristic, Command):
        line = text_of(heuristic.line, "the command")
        return {"name": "command", "command": line, "persistent": bool(heuristic.persistent)}
    if not callable(heuristic):
        raise InputError(f"a heuristic is a function, a Command or an algorithm's name, not {reprlib.repr(heuristic)}")
    return {"name": name_of(heuristic)}


def _worst(
    fields: dict[str, Any], exact_floats: bool, instance: Native, solution: str | None, optimum: _native.Outcome | None
) -> Worst:
    return Worst(
        name=fields["name"],
        instance=wrap(instance),
        status=fields["status"],
        error=fields["error"],
        value=optional_extended(fields["value"]),
        ratio=optional_extended(fields["ratio"]),
        ratio_upper=optional_extended(fields["ratio_upper"]),
        solution=None if solution is None else decode(solution, instance),
        optimum=optimum and result_of(optimum, instance),
        exact_floats=exact_floats,
        difference=optional_extended(fields.get("difference")),
    )


def audit(
    problem: str,
    heuristic: Heuristic,
    instances: Any = None,
    *,
    claim: Number | None = None,
    family: str | None = None,
    count: int | None = None,
    hunt: bool = False,
    min_opt: Number | None = None,
    all: str | None = None,
    exact_floats: bool = False,
    seed: int = 0,
    guarantee: str | None = None,
    out: Path | None = None,
    time_limit: Number | None = None,
    job_limit: Number | None = None,
    threads: int | None = None,
    memory_limit: Number | None = "4G",
    read_options: Mapping[str, Any] | None = None,
    progress: Listener = None,
    stop: threading.Event | None = None,
) -> Findings:
    """Tests whether a heuristic stays within a ratio. Give one of `instances`, `family` and `all`.

    >>> audit("bin-packing", "next-fit", claim="3/2", family="packing items=8", hunt=True).claim
    'violated'

    Args:
        heuristic: A function from an instance to a solution, the name of a built-in algorithm, or a `Command`. A
            function is called in this process, on this thread, with an instance of its own.
        instances: A list of instances, paths and patterns, or a dict that names them. A file with several instances
            stands for all of them.
        claim: A ratio, or `"A OPT + B"`. By default the published guarantees of a built-in algorithm.
        family: A family such as `"packing items=8"`, of which `count` instances (100) are drawn from `seed` on.
        hunt: Search the family for a violation, and shrink it; for 30 seconds by default.
        min_opt: Keep the hunt to instances whose optimum is at least this.
        all: A whole class, such as `"packing items=8"` or `"graph vertices=5"`. Where its sizes are real, the function
            is traced: it may add sizes, scale them by constants and compare them, and must have no other input.
        exact_floats: Trace a function that computes with floats, as if that arithmetic were exact. The proof is then
            not about the function as it runs, and says so.
        guarantee: Test only the guarantees whose source holds this text.
        out: A folder for the rows, the worst instance and the certificate of a class, which `verify` replays.
        time_limit: Seconds for the whole audit.
        job_limit: Seconds for one run of the heuristic, and for one solve; by default 10.
        read_options: The keywords of `read`, for the files among `instances`. `ignore` holds for solutions too.

    The other arguments are those of `solve`.
    """
    _native.kind_of(text_of(problem, "problem"))
    if sum(source is not None for source in (instances, family, all)) != 1:
        raise InputError("give one of instances, family and all")
    if (hunt or count is not None) and family is None or hunt and count is not None:
        raise InputError("hunt and count each need a family, and exclude each other")
    given: list[tuple[str, Native]] = []
    for name, own, _ in [] if instances is None else named_instances(problem, instances, read_options or {}):
        if isinstance(own, str):
            raise InputError(own)
        given.append((name, own))
    texts = {"family": family, "all": all, "guarantee": guarantee}
    request = {
        "problem": problem,
        "ignore": ignored((read_options or {}).get("ignore")),
        "heuristic": _subject(heuristic) | {"claim": claim_text(claim)},
        "instances": [(name, own.handle) for name, own in given],
        **{key: None if text is None else text_of(text, key) for key, text in texts.items()},
        "count": None if count is None else min(whole(count, "count"), 1 << 62),
        "hunt": bool(hunt),
        "min_opt": optional_text(min_opt, "min_opt"),
        "exact_floats": bool(exact_floats),
        "seed": seed_of(seed),
        "job_limit": seconds(job_limit, "job_limit"),
        "out": None if out is None else as_path(out),
    }
    book = Namebook(own for _, own in given)
    function = Audited(heuristic, book).adapter() if callable(heuristic) else None
    with Watch("audit", progress, stop, limits(time_limit, threads, memory_limit)) as watch:
        answer, text, witnesses = _native.audit(request, function, watch)
    fields = loads(answer)
    worst, smallest = (
        own and _worst(fields[key], fields["exact_floats"], book.native(own[0]), own[1], own[2])
        for key, own in zip(("worst", "smallest"), witnesses, strict=True)
    )
    return Findings(
        **{key: fields[key] for key in ("claim", "scope", "evidence", "basis", "exact_floats")},
        **{key: fields[key] for key in ("instances", "unsettled", "refused", "planted", "cells")},
        worst=worst,
        smallest=smallest,
        supremum=fields["certificate"] and fraction(fields["certificate"]["ratio"]),
        by_optimum={fraction(own): extended(value) for own, value in fields["by_optimum"]},
        guarantees=guarantees_of(fields),
        folder=fields.get("folder"),
        _text=text,
        _json=answer,
    )
