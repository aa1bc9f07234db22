"""Proofs over whole classes for Python functions, and hunts that refute 3/2. Run by `make bench-classes`.

Each proof runs in a process of its own, so that its peak memory can be told.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import certiopt as co

sys.path.append(str(Path(__file__).parents[1] / "examples"))
import machine_rules
import packing_rules

KNOWN = [
    ("next_fit", "packing items=7"),
    ("worst_fit", "packing items=7"),
    ("best_fit", "packing items=7"),
    ("first_fit_decreasing", "packing items=6"),
    ("first_fit", "packing items=8"),
    ("least_loaded", "jobs machines=3 jobs=5"),
    ("least_loaded", "jobs machines=2 jobs=7 order=decreasing"),
    ("least_loaded", "jobs machines=3 jobs=7 order=decreasing"),
    ("least_loaded", "jobs machines=4 jobs=9 order=decreasing"),
    ("multifit", "jobs machines=2 jobs=6 order=decreasing"),
]
SEEDS = 10
HUNT_SECONDS = 30


def prove(name: str, members: str, seconds: float) -> str:
    """A row of the table. `name` is a function of the examples, or else a built-in algorithm."""
    problem = {"packing": "bin-packing", "jobs": "identical-machines"}.get(members.split()[0], "makespan")
    rule = getattr(machine_rules if problem == "identical-machines" else packing_rules, name, name)
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        found = co.audit(problem, rule, all=members, out=folder, time_limit=seconds)
        proved = time.perf_counter()
        co.verify(folder)
        verified = time.perf_counter()
        written = sum(path.stat().st_size for path in Path(folder).glob("tree.txt"))
    ratio = f"{'' if found.scope == 'all' else 'open, at least '}{found.worst and found.worst.ratio}"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    times = f"{proved - began:.1f} | {verified - proved:.2f}"
    return f"| {name} | `{members}` | {ratio} | {found.cells:,} | {times} | {written / 1e6:.1f} | {peak:.0f} |"


def hunt(name: str) -> str:
    refuted, times = 0, []
    for seed in range(SEEDS):
        began = time.perf_counter()
        options = {"family": "packing items=8", "hunt": True, "seed": seed, "time_limit": HUNT_SECONDS}
        found = co.audit("bin-packing", getattr(packing_rules, name), claim="3/2", **options)  # type: ignore[arg-type]
        refuted += found.claim == "violated"
        times.append(time.perf_counter() - began)
    return (
        f"{name}: 3/2 refuted on {refuted} of {SEEDS} seeds, in {min(times):.1f} to {max(times):.1f} s with shrinking"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="'NAME CLASS'", help="in place of the known ratios and the hunts")
    parser.add_argument("--seconds", type=float, default=600, help="for one proof")
    arguments = parser.parse_args()
    print("| rule | class | worst ratio | cells | proving, s | verifying, s | tree, MB | peak, MB |")
    print("|---" * 8 + "|")
    for name, members in [case.split(maxsplit=1) for case in arguments.cases] or KNOWN:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            print(pool.submit(prove, name, members, arguments.seconds).result(), flush=True)
    for name in () if arguments.cases else ("first_fit", "best_fit"):
        print(hunt(name), flush=True)


if __name__ == "__main__":
    main()
