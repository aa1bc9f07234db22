"""Repeats the experiments of Bar-Noy, Dreizin and Patt-Shamir, "Efficient algorithms for periodic scheduling".

Writes the data of Tables 1 and 2, Figures 9 to 14 and the first row of Fig. 15 as CSV, draws the figures with
`certiopt report --series`, and prints a summary. docs/periodic-experiments.md explains the settings.
"""

import argparse
import csv
import json
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import mean
from typing import Any

from harness import ROOT, certiopt, table

HEURISTICS = ("bin", "rr-bin", "bin-mixed", "rr-bin-mixed", "pseudo-opt")
OPTIMUM = "best tree (certified)"
MEASURES = ("max", "ave")
THETAS = tuple(f"{tenths / 10}" for tenths in range(0, 21, 2))
# The shares and the cycles of the paper's Examples 1 and 2.
EXAMPLES = {
    "table-1": (["1/2", "1/3", "1/6"], {"RR": "123", "C": "1213"}),
    "table-2": (["1/3", "1/3", "1/4", "1/12"], {"C1": "1234", "C2": "123124", "C3": "121314", "C4": "12131214"}),
}

Row = Sequence[object]
# The values of each series on one instance.
Values = dict[str, Fraction]


@dataclass(frozen=True)
class Point:
    """The exact values of one series at one x, one for each instance."""

    figure: str
    series: str
    x: str
    values: Sequence[Fraction]


@dataclass(frozen=True)
class Plan:
    """The sizes of a run."""

    small: Sequence[int] = (3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20)
    large: Sequence[int] = (30, 40, 50, 75, 100, 150, 200, 300, 400, 500)
    repeats: int = 10
    # The best tree is sought up to this many clients, for this many seconds each.
    reach: int = 50
    seconds: float = 15
    skewed: int = 100


QUICK = Plan(small=(4, 8), large=(30, 60), repeats=2, reach=8, skewed=20)


class Lab:
    """Runs the binary on one instance at a time."""

    def __init__(self, scratch: Path, plan: Plan) -> None:
        self.plan = plan
        self.instance, self.solution, self.result = (scratch / f"{name}.json" for name in ("in", "own", "best"))

    def generate(self, family: str, seed: int = 0) -> None:
        certiopt("generate", *family.split(), "--seed", seed, "-o", self.instance)

    def check(self, problem: str) -> dict[str, Any]:
        """The verdict on the current solution, without a search for the optimum."""
        words = ("check", problem, self.instance, self.solution, "--json", "--time-limit", 0, "--threads", 1)
        verdict: dict[str, Any] = json.loads(certiopt(*words, codes=(0, 3)).output)
        return verdict

    def value(self, algorithm: str, problem: str) -> Fraction:
        certiopt("run", algorithm, self.instance, "-o", self.solution)
        return Fraction(self.check(problem)["value"])

    def optimum(self, problem: str) -> Fraction | None:
        """The optimum, if it is found in time and `verify` accepts its proof."""
        words = ("solve", problem, self.instance, "-o", self.result, "--time-limit", self.plan.seconds, "--threads", 1)
        if certiopt(*words, codes=(0, 3)).code != 0:
            return None
        certiopt("verify", self.instance, self.result)
        return Fraction(json.loads(self.result.read_text())["value"])

    def trees(self, measure: str, clients: int) -> Values:
        problem = f"tree-{measure}"
        values = {name: self.value(f"{name}-{measure}", problem) for name in HEURISTICS}
        best = self.optimum(problem) if clients <= self.plan.reach else None
        return values if best is None else values | {OPTIMUM: best}


def example(lab: Lab, weights: Sequence[str], cycles: dict[str, str]) -> Iterator[Row]:
    """A row per schedule, and one for the certified optimum of each measure."""
    lab.instance.write_text(json.dumps({"kind": "shares", "weights": weights}))
    for name, cycle in cycles.items():
        lab.solution.write_text(json.dumps({"cycle": list(cycle)}))
        measures = lab.check("perfect-max")["measures"]
        periods = json.loads(certiopt("reshape", lab.instance, lab.solution, "--to", "periods").output)["periods"]
        ratios = [Fraction(weight) * period for weight, period in zip(weights, periods, strict=True)]
        yield name, " ".join(map(str, periods)), " ".join(map(str, ratios)), measures["max"], measures["ave"]
    yield "optimum (certified)", "", "", *(lab.optimum(f"perfect-{measure}") or "open" for measure in MEASURES)


def no_tree(lab: Lab) -> Iterator[Row]:
    lab.generate("three-primes")
    yield "pseudo-opt", *(lab.value(f"pseudo-opt-{measure}", f"tree-{measure}") for measure in MEASURES)
    yield OPTIMUM, *(lab.optimum(f"tree-{measure}") or "open" for measure in MEASURES)
    yield "best perfect schedule (certified)", *(lab.optimum(f"perfect-{measure}") or "open" for measure in MEASURES)


def points(figure: str, x: object, runs: Sequence[Values]) -> Iterator[Point]:
    """A series gets a point only if every instance has a value, so that all means are over the same instances."""
    for series in runs[0]:
        if all(series in run for run in runs):
            yield Point(figure, series, str(x), [run[series] for run in runs])


def by_clients(lab: Lab, number: int, measure: str, sizes: Sequence[int]) -> Iterator[Point]:
    for title, family, repeats in (("Zipf", "zipf theta=0.8", 1), ("uniform", "uniform", lab.plan.repeats)):
        for clients in sizes:
            runs = []
            for seed in range(repeats):
                lab.generate(f"{family} n={clients}", seed)
                runs.append(lab.trees(measure, clients))
            yield from points(f"Fig. {number}, {title}", clients, runs)


def by_theta(lab: Lab, measure: str) -> Iterator[Point]:
    clients = lab.plan.skewed
    for theta in THETAS:
        lab.generate(f"zipf n={clients} theta={theta}")
        yield from points(f"Fig. 13, {clients} clients", theta, [lab.trees(measure, clients)])


def broadcast(lab: Lab) -> Iterator[Point]:
    for pages in (*lab.plan.small, *lab.plan.large):
        lab.generate(f"zipf n={pages} theta=0.8 as=probabilities")
        greedy = lab.value("broadcast-greedy", "broadcast")
        waits = {name: lab.value(f"{name}-ave", "broadcast") for name in HEURISTICS}
        if pages <= lab.plan.reach and lab.optimum("tree-ave") is not None:
            lab.solution.write_text(lab.result.read_text())
            waits[OPTIMUM] = Fraction(lab.check("broadcast")["value"])
        yield from points("Fig. 14", pages, [{name: wait / greedy for name, wait in waits.items()}])


def save(path: Path, header: Row, rows: Iterable[Row]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])


def plot(out: Path, name: str, axes: tuple[str, str], data: Iterable[Point]) -> Iterator[Row]:
    """Writes and draws one file of series, and yields the mean over x of each series in each figure."""
    print(name, file=sys.stderr)
    rows: list[Row] = []
    means: dict[str, dict[str, list[Fraction]]] = defaultdict(lambda: defaultdict(list))
    for point in data:
        y = mean(point.values)
        rows.append((point.figure, point.series, point.x, f"{float(y):.6f}", " ".join(map(str, point.values))))
        means[point.figure][point.series].append(y)
    path = out / f"{name}.csv"
    save(path, ("figure", "algorithm", *axes, "exact values"), rows)
    certiopt("report", "--series", path, "-o", path.with_suffix(".html"), "--figures", out / "figures" / name)
    for figure, series in means.items():
        whole = len(series[HEURISTICS[0]])
        columns = (series[own] for own in (*HEURISTICS, OPTIMUM))
        yield figure, axes[1], *(f"{float(mean(ys)):.4f}" if len(ys) == whole else "" for ys in columns)


def figures(lab: Lab, out: Path) -> Iterator[Row]:
    plan = lab.plan
    for number, measure, sizes in zip(range(9, 13), MEASURES * 2, [plan.small] * 2 + [plan.large] * 2, strict=True):
        yield from plot(out, f"figure-{number}", ("clients", measure.upper()), by_clients(lab, number, measure, sizes))
    for measure in MEASURES:
        yield from plot(out, f"figure-13-{measure}", ("theta", measure.upper()), by_theta(lab, measure))
    yield from plot(out, "figure-14", ("pages", "waiting time over that of greedy"), broadcast(lab))


def publish(out: Path, name: str, header: Sequence[str], rows: Iterable[Row]) -> None:
    listed = list(rows)
    save(out / f"{name}.csv", header, listed)
    print(f"{name}\n")
    table(header, listed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "target" / "paper", help="the output folder")
    parser.add_argument("--quick", action="store_true", help="a few small sizes only")
    arguments = parser.parse_args()
    out: Path = arguments.out
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(Path(scratch), QUICK if arguments.quick else Plan())
        for name, (weights, cycles) in EXAMPLES.items():
            publish(out, name, ("schedule", "periods", "ratios", "MAX", "AVE"), example(lab, weights, cycles))
        publish(out, "figure-15", ("23 clients", "MAX", "AVE"), no_tree(lab))
        publish(out, "summary", ("figure", "mean of", *HEURISTICS, OPTIMUM), figures(lab, out))


if __name__ == "__main__":
    main()
