"""Times the tree heuristics, and the check of their trees, on Zipf and uniform shares.

The goals: bin and rr-bin-mixed take at most 15 times as long on 1,000,000 clients as on 100,000, checking a tree takes
no longer than building it, and pseudo-opt takes under a minute on 500 clients. Times include reading and writing.
"""

import tempfile
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path

from harness import certiopt, table

FAMILIES = ("zipf", "uniform")
MEASURES = ("max", "ave")
REPEATS = 3


def fastest(*words: object, codes: Sequence[int] = (0,)) -> float:
    """The least wall time of a few runs."""
    return min(certiopt(*words, codes=codes).seconds for _ in range(REPEATS))


def generate(folder: Path, family: str, clients: int) -> Path:
    """Writes an instance and returns its path."""
    path = folder / f"{family}-{clients}.json"
    certiopt("generate", family, f"n={clients}", "-o", path)
    return path


def scaling(folder: Path) -> Iterator[Sequence[object]]:
    """A row for each O(n log n) algorithm and family."""
    tree = folder / "tree.json"
    for family in FAMILIES:
        small, large = (generate(folder, family, clients) for clients in (100_000, 1_000_000))
        for method, measure in product(("bin", "rr-bin-mixed"), MEASURES):
            algorithm = f"{method}-{measure}"
            short = fastest("run", algorithm, small, "-o", tree)
            long = fastest("run", algorithm, large, "-o", tree)
            check = fastest("check", f"tree-{measure}", large, tree, "--time-limit", 0, codes=(0, 3))
            yield algorithm, family, short, long, long / short, check, check / long


def look_ahead(folder: Path) -> Iterator[Sequence[object]]:
    """A row for each measure and family."""
    for family, measure in product(FAMILIES, MEASURES):
        algorithm = f"pseudo-opt-{measure}"
        yield algorithm, family, fastest("run", algorithm, generate(folder, family, 500))


def main() -> None:
    """Prints both tables."""
    with tempfile.TemporaryDirectory() as name:
        header = ("algorithm", "family", "100,000 (s)", "1,000,000 (s)", "growth", "check (s)", "check / build")
        table(header, scaling(Path(name)))
        table(("algorithm", "family", "500 clients (s)"), look_ahead(Path(name)))


if __name__ == "__main__":
    main()
