"""How `water-fill` and one `--slot` query grow from 1,000 intervals to 10,000."""

import json
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import certiopt, table

SIZES = (1_000, 10_000)
SLOT = 10**40 + 7


def families(size: int) -> dict[str, str]:
    """The arguments of `generate` for each shape. Only the last has weights; the others get their fair frequencies."""
    line = f"intervals n={size} span=1000000"
    return {
        "long intervals": f"{line} length=1/2",
        "short intervals": f"{line} length=20/{size}",
        "exponential period": f"exponential-period k={size // 4}",
        "random weights": f"{line} length=1/10 weights=random period=4999",
    }


def period_digits(answer: str) -> int:
    """The length of the period in an answer to `--slot`, which is too long for Python to read as a number."""
    found = re.search(r'"period": (\d+)', answer)
    if found is None:
        raise SystemExit("the answer has no period")
    return len(found[1])


def rows(instance: Path) -> Iterator[list[object]]:
    """A row for each shape and size."""
    for shape in families(SIZES[0]):
        for size in SIZES:
            certiopt("generate", *families(size)[shape].split(), "--seed", 1, "-o", instance)
            fill = certiopt("run", "water-fill", instance)
            plain, steered = (certiopt("run", name, instance, "--slot", SLOT) for name in ("sweep", "sweep-low-drift"))
            count = len(json.loads(fill.output)["frequencies"])
            peak = round(max(run.megabytes for run in (fill, plain, steered)))
            yield [shape, count, period_digits(plain.output), fill.seconds, plain.seconds, steered.seconds, peak]


def main() -> None:
    """Prints the table."""
    header = ["shape", "intervals", "digits of the period", "water-fill s", "sweep s", "sweep-low-drift s", "peak MB"]
    with tempfile.TemporaryDirectory() as folder:
        table(header, rows(Path(folder) / "instance.json"))


if __name__ == "__main__":
    main()
