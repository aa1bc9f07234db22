"""Certified solves and graded runs a second from Python, on tiny instances. It needs the package installed."""

import shlex
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from typing import cast

from harness import table

import certiopt as co

FAMILY = "packing items=8"
REPEATS = 5
COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 2000

# The same first fit as a command. It answers each line of its input, so it serves with and without `persistent`.
COMMAND = """
import json, sys
from fractions import Fraction
for line in sys.stdin:
    loads, bins = [], []
    for size in map(Fraction, json.loads(line)["sizes"]):
        bins.append(next((k for k, load in enumerate(loads) if load + size <= 1), len(loads)))
        loads += [0] * (bins[-1] == len(loads))
        loads[bins[-1]] += size
    print(json.dumps(bins), flush=True)
"""


def first_fit(packing: co.Packing) -> list[int]:
    rooms, bins = [packing.capacity] * len(packing.sizes), []
    for size in packing.sizes:
        place = next(k for k, room in enumerate(rooms) if size <= room)
        rooms[place] -= size
        bins.append(place)
    return bins


def require(condition: bool, failure: str) -> None:
    if not condition:
        raise SystemExit(failure)


def solves(lists: Sequence[Sequence[object]]) -> int:
    """Each solve begins with a plain list, and ends with a result that the checker has accepted."""
    for sizes in lists:
        result = co.solve("bin-packing", co.Packing(sizes))
        require((result.status, result.evidence) == ("solved", "certified"), f"{sizes} was not certified")
    return len(lists)


def cliques(graphs: Sequence[list[tuple[int, int]]]) -> int:
    for edges in graphs:
        require(co.solve("max-clique", edges).status == "solved", f"{edges} was not solved")
    return len(graphs)


def audit(heuristic: Callable[[co.Packing], list[int]] | co.Command | str, claim: str | None, count: int) -> int:
    found = co.audit("bin-packing", heuristic, family=FAMILY, count=count, claim=claim, progress=False)
    require(found.claim != "violated" and found.unsettled == 0, str(found))
    return found.instances


def batch() -> int:
    with tempfile.TemporaryDirectory() as out:
        rows = co.batch("bin-packing", None, first_fit, families={FAMILY: COUNT // 4}, out=out, jobs=1, progress=False)
    require(all(row.status == "valid" for row in rows), repr(rows))
    return len(rows)


def labels(graphs: Sequence[list[tuple[int, int]]], scratch: str) -> int:
    """From the edges to the data frame, in a new folder that outlasts the timing."""
    frame = co.batch("independent-set", graphs, out=tempfile.mkdtemp(dir=scratch), progress=False).to_pandas()
    require(bool((frame["lower"] == frame["upper"]).all()), "some optima stayed open")
    return len(frame)


def rates(work: Callable[[], int]) -> Iterator[int]:
    for _ in range(REPEATS):
        began = time.perf_counter()
        yield round(work() / (time.perf_counter() - began))


def main(scratch: str) -> None:
    lists = [cast(co.Packing, co.generate(FAMILY, seed=seed)).sizes for seed in range(COUNT)]
    graphs = [cast(co.Graph, co.generate("gnp n=20", seed=seed)).edges[:] for seed in range(COUNT)]
    line = shlex.join([sys.executable, "-c", COMMAND])
    cases: dict[str, Callable[[], int]] = {
        "`solve`": lambda: solves(lists),
        "`solve` of a clique among 20 vertices": lambda: cliques(graphs),
        "`audit` of a Python first fit": lambda: audit(first_fit, None, COUNT),
        "the same with the claim 2": lambda: audit(first_fit, "2", COUNT),
        "`audit` of the built-in `first-fit`": lambda: audit("first-fit", "2", COUNT),
        "`audit` of a persistent Python command": lambda: audit(co.Command(line, persistent=True), "2", COUNT),
        "`audit` of a plain Python command": lambda: audit(co.Command(line), "2", max(COUNT // 100, 1)),
        "`batch` of a Python first fit, one job at a time": batch,
        "`batch` without heuristics, of independent sets among 20 vertices": lambda: labels(graphs, scratch),
    }
    measured = ((name, list(rates(work))) for name, work in cases.items())
    header = ["work", f"instances a second, median of {REPEATS}", "least", "most"]
    table(header, ((name, statistics.median(own), min(own), max(own)) for name, own in measured))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
