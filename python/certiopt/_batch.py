"""Grades many heuristics on many instances, in processes of their own, into a folder that can be resumed."""

import os
import reprlib
import sys
from collections.abc import Iterable, Mapping, Sequence
from threading import Event
from typing import Any, Literal

from . import _native
from ._command import python_call
from ._errors import InputError
from ._exact import Number, number_text, whole
from ._heuristic import Command, Heuristic, Namebook, name_of, named_instances
from ._instance import Native, Path, as_path, claim_text, listed
from ._reading import ignored
from ._rows import Rows, estimated, rows_in
from ._sources import seed_of, text_of
from ._sweep import Known, Sweep, Value, published
from ._watch import Listener, Watch


def _titled(heuristics: Any) -> dict[str, Heuristic]:
    if isinstance(heuristics, Mapping):
        return {text_of(title, "the name of a heuristic"): own for title, own in heuristics.items()}
    is_single = isinstance(heuristics, str | Command) or callable(heuristics)
    titled: dict[str, Heuristic] = {}
    for own in [heuristics] if is_single else listed(heuristics, "heuristics"):
        title = own if isinstance(own, str) else own.line if isinstance(own, Command) else name_of(own)
        if title in titled:
            raise InputError(f"two heuristics are called {title!r}; give a dict that names them")
        titled[title] = own
    return titled


def _stored_titles(titles: list[str]) -> dict[str, str]:
    """What the folder calls each heuristic: the same, unless that shows an absolute path."""
    stored: dict[str, str] = {}
    for title in titles:
        short = _native.without_paths(title)
        is_taken = short != title and (short in titles or short in stored.values())
        stored[title] = f"{short} ({len(stored) + 1})" if is_taken else short
    return stored


def _paths(given: Iterable[Path] | Path, what: str) -> list[str]:
    return list(map(as_path, [given] if isinstance(given, str | os.PathLike) else listed(given, what)))


def _options(
    jobs: int | None, retry: bool, changes: str | None, dry_run: bool, slurm: bool | Sequence[str]
) -> dict[str, object]:
    count = None if jobs is None else whole(jobs, "jobs")
    if count is not None and not 0 < count < 1 << 16:
        raise InputError(f"jobs must be from 1 to 65535, not {count}")
    sbatch = [] if isinstance(slurm, bool) else [text_of(own, "an option") for own in listed(slurm, "slurm")]
    return {
        "jobs": count,
        "retry": bool(retry),
        "changes": None if changes is None else text_of(changes, "changes"),
        "dry_run": bool(dry_run),
        "program": python_call("_command", "main"),
        "slurm": None if slurm is False else sbatch,
    }


def batch(
    problem: str,
    instances: Any,
    heuristics: Mapping[str, Heuristic] | Iterable[Heuristic] | Heuristic = (),
    *,
    out: Path,
    families: Mapping[str, int | range] | None = None,
    solutions: Mapping[str, Path] | None = None,
    seeds: int | Iterable[int] | None = None,
    parameters: Mapping[str, Iterable[Value]] | None = None,
    known: Known | None = None,
    optima: Path | None = None,
    watched: Iterable[Path] | Path = (),
    unwatched: Iterable[Path] | Path = (),
    claim: Number | Mapping[str, Number] | None = None,
    time_limit: Number = 60,
    memory_limit: Number = "4G",
    output_limit: Number = "64M",
    optimum_time_limit: Number | None = None,
    optimum_memory_limit: Number = "4G",
    jobs: int | None = None,
    retry: bool = False,
    changes: Literal["rerun", "keep"] | None = None,
    dry_run: bool = False,
    slurm: bool | Sequence[str] = False,
    read_options: Mapping[str, Any] | None = None,
    progress: Listener = None,
    stop: Event | None = None,
) -> Rows:
    """Grades each heuristic on each instance, and returns a row for each pair. The same call again resumes.

    A function runs in other processes, so one that hangs or crashes costs only its own row. It is run again once it
    has changed, or anything that it names or has loaded. A command is run again once the present folder has changed.

    Args:
        instances: A list of instances, paths and patterns, or a dict that names them.
        heuristics: A dict from names to functions, `Command`s and names of built-in algorithms, or a list of those.
            Without any, each instance gets one row, with the bounds on its optimum and the best solution.
        out: The folder, as `certiopt batch` writes it.
        families: More instances: each family with a number of seeds, or a `range` of them.
        solutions: Names for runs that were made elsewhere, each with a pattern such as `"runs/{instance}.{seed}.sol"`.
        seeds: A count, or the seeds. A function with the keyword `seed`, or a command with `{seed}`, runs for each.
        parameters: Lists of values by name, which functions and commands take in the same way.
        known: Published bounds: a CSV file, or a dict from an instance's name to its optimum or to `(lower, upper)`.
        optima: A folder through which batches share their optima. What comes from there is verified first.
        watched: Files and folders elsewhere that commands read without naming them.
        unwatched: Patterns of files whose changes never matter.
        claim: A claim for all heuristics, or a dict of claims by name.
        time_limit: Seconds for one run of a heuristic.
        memory_limit: Memory for each of its processes.
        output_limit: The longest solution, as JSON.
        optimum_time_limit: Seconds for one optimum, on one core; by default `time_limit`.
        optimum_memory_limit: Memory for one optimum.
        jobs: Jobs at a time; by default one per core.
        retry: Run again the jobs that ended in a timeout or an error.
        changes: What to do if the present folder has changed, which may matter to a command. By default it is run again
            if that takes under a minute, and else `InputError` names the file.
        dry_run: Run and write nothing. The result has no rows, and its `summary` counts the jobs and their most time.
        slurm: True, or a list of options for `sbatch`, to submit the jobs as Slurm job arrays.
        read_options: The keywords of `read`, for the files among `instances`. `ignore` holds for solutions too.
    """
    from ._serve import pack

    _native.kind_of(text_of(problem, "problem"))
    if not isinstance(solutions, Mapping | None):
        raise InputError("solutions must be a dict from each name to a pattern of files")
    titled, sweep = _titled(heuristics), Sweep(seeds, parameters)
    patterns = {text_of(title, "the name of a run"): as_path(own) for title, own in (solutions or {}).items()}
    titles = [*titled, *patterns]
    stored = _stored_titles(titles)
    claims = dict(claim) if isinstance(claim, Mapping) else dict.fromkeys(titles, claim)
    for title in claims.keys() - titles:
        raise InputError(f"there is a claim for {title!r}, which is none of the heuristics {titles}")
    given = named_instances(problem, [] if instances is None else instances, read_options or {})
    book = Namebook(own for _, own, _ in given if isinstance(own, Native))

    def claiming(title: str) -> dict[str, object]:
        return {"name": stored[title], "claim": claim_text(claims.get(title))}

    def entrant(title: str, heuristic: Heuristic) -> tuple[dict[str, object], dict[str, object] | None]:
        own = claiming(title)
        if isinstance(heuristic, str):
            return own | {"name": text_of(heuristic, "an algorithm")}, None
        if isinstance(heuristic, Command):
            line = text_of(heuristic.line, "a command")
            return own | {"command": line, "persistent": bool(heuristic.persistent)}, None
        if not callable(heuristic):
            raise InputError(f"{title} is {reprlib.repr(heuristic)}: no function, Command or algorithm's name")
        return own, {**pack(title, heuristic, book), **sweep.taken_by(heuristic)}

    def seeded(family: str, seeds: int | range) -> tuple[str, int, int]:
        if isinstance(seeds, range) and seeds.step != 1:
            raise InputError(f"the seeds of {family!r} must be consecutive")
        first, count = (seeds.start, max(seeds.stop - seeds.start, 0)) if isinstance(seeds, range) else (0, seeds)
        return text_of(family, "a family"), seed_of(first), seed_of(count)

    if not isinstance(families, Mapping | None):
        raise InputError("families must be a dict from each family to its number of seeds")
    caps = {
        "time_limit": time_limit,
        "memory_limit": memory_limit,
        "output_limit": output_limit,
        "optimum_time_limit": optimum_time_limit,
        "optimum_memory_limit": optimum_memory_limit,
    }
    request = {
        "problem": problem,
        "ignore": ignored((read_options or {}).get("ignore")),
        "heuristics": [entrant(title, heuristic) for title, heuristic in titled.items()],
        "solutions": [(claiming(title), pattern) for title, pattern in patterns.items()],
        "families": [seeded(family, seeds) for family, seeds in (families or {}).items()],
        "limits": {key: number_text(value, key) for key, value in caps.items() if value is not None},
        "instances": [(name, own if isinstance(own, str) else own.handle, file) for name, own, file in given],
        "known": None if known is None else published(known),
        "optima": None if optima is None else as_path(optima),
        "script": getattr(sys.modules.get("__main__"), "__file__", None),
        "watched": _paths(watched, "watched"),
        "unwatched": _paths(unwatched, "unwatched"),
        **sweep.request(),
    }
    options, folder = _options(jobs, retry, changes, dry_run, slurm), as_path(out)
    with Watch("batch", progress, stop) as watch:
        summary = _native.Plan.of(request).run(options, folder, watch)
    names = {own: title for title, own in stored.items()}
    names |= {own: title for title, own in titled.items() if isinstance(own, str)}
    return estimated(folder, summary) if dry_run else rows_in(folder, names, summary)


def batch_plan(
    plan: Path,
    *,
    out: Path,
    optima: Path | None = None,
    jobs: int | None = None,
    retry: bool = False,
    changes: Literal["rerun", "keep"] | None = None,
    dry_run: bool = False,
    slurm: bool | Sequence[str] = False,
    progress: Listener = None,
    stop: Event | None = None,
) -> Rows:
    """Runs or resumes a plan in TOML, as `certiopt batch` does. The keywords are those of `batch`."""
    options, folder = _options(jobs, retry, changes, dry_run, slurm), as_path(out)
    with Watch("batch", progress, stop) as watch:
        read = _native.Plan.read(as_path(plan), None if optima is None else as_path(optima))
        summary = read.run(options, folder, watch)
    return estimated(folder, summary) if dry_run else rows_in(folder, {}, summary)
