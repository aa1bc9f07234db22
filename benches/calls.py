"""Schedules and checks 10,000 to 1,000,000 random calls on trees of 1,000 nodes, with time and peak memory."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import certiopt, table

FAMILIES = [
    "tree nodes=1000 duration=10",
    "tree nodes=1000 degree=3 duration=1000000000000 grain=1000000",
    "star links=999 duration=10 arrivals=500",
]
SIZES = [10_000, 100_000, 1_000_000]
REPEATS = 3


def rows(folder: Path) -> Iterator[list[object]]:
    """One row for each family and size. `check` has no time to search, so its lower bound is a cheap one."""
    instance, solution = folder / "calls.json", folder / "solution.json"
    for family in FAMILIES:
        for calls in SIZES:
            certiopt("generate", *family.split(), f"calls={calls}", "-o", instance)
            runs = [certiopt("run", "greedy", instance, "-o", solution) for _ in range(REPEATS)]
            run = min(runs, key=lambda own: own.seconds)
            check = certiopt("check", "makespan", instance, solution, "--time-limit", 0, "--json", codes=(0, 3))
            verdict = json.loads(check.output)
            costs = [run.seconds, round(run.megabytes), check.seconds, round(check.megabytes)]
            yield [f"`{family}`", calls, *costs, verdict["value"], verdict["optimum"]["lower"]]


def main() -> None:
    """Prints the table."""
    with tempfile.TemporaryDirectory() as folder:
        header = ["family", "calls", "run s", "run MB", "check s", "check MB", "makespan", "lower bound"]
        table(header, rows(Path(folder)))


if __name__ == "__main__":
    main()
