"""The overhead and the memory of `batch` on many small instances. The largest count may be given as an argument."""

import json
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from harness import certiopt, table

PLAN = """problem = "makespan"
families = [{{ family = "star links=3 calls=6", seeds = {count} }}]
algorithms = ["greedy", "dbls"]
"""


def row(count: int) -> Sequence[object]:
    """Runs on one core. The time per job counts everything: the process, the solve, the grade and the files."""
    with tempfile.TemporaryDirectory() as folder:
        plan, out = Path(folder, "plan.toml"), Path(folder, "out")
        plan.write_text(PLAN.format(count=count))
        first, resumed = (certiopt("batch", plan, "--out", out, "--jobs", 1, "--json") for _ in range(2))
        jobs = sum(tally["valid"] for tally in json.loads(first.output)["algorithms"])
        if jobs != 2 * count:
            raise SystemExit(f"only {jobs} of {2 * count} rows are valid")
        verified = certiopt("verify", out)
    return count, jobs, first.seconds, 1000 * first.seconds / jobs, first.megabytes, resumed.seconds, verified.seconds


def main() -> None:
    largest = int(sys.argv[1]) if len(sys.argv) > 1 else 10_000
    header = ["instances", "jobs", "seconds", "ms per job", "peak MB", "seconds to resume", "seconds to verify"]
    table(header, map(row, [max(largest // 10, 1), largest]))


if __name__ == "__main__":
    main()
