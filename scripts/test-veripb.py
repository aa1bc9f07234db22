#!/usr/bin/env python3
"""Holds `certiopt export-proof --to veripb` to VeriPB itself.

    scripts/test-veripb.py CERTIOPT VERIPB

Small seeded instances are solved and exported, and VeriPB must print the result's bounds without a warning. Which
rule a solve ends with is the solver's choice, so some proofs are also written here, and every rule must occur. At the
end VeriPB must refuse forged exports.
"""

import json
import math
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Case = tuple[Json, Json]

SEEDS = 6
SECONDS = 300
RULES = {
    "chromatic": ["evident", "covering", "branching", "mycielski", "refutation"],
    "max-clique": ["evident", "cliques", "cover"],
    "independent-set": ["cliques"],
    "vertex-cover": ["evident", "cliques"],
    "bin-packing": ["evident", "flow", "packing", "stock"],
}


class Bench:
    """Both programs, and a folder for their files."""

    def __init__(self, certiopt: str, veripb: str, folder: Path) -> None:
        self.certiopt, self.veripb = certiopt, veripb
        self.instance, self.result, self.prefix = folder / "instance.json", folder / "result.json", folder / "export"
        self.model, self.proof = self.prefix.with_suffix(".opb"), self.prefix.with_suffix(".pbp")

    def run(self, *words: str | Path) -> None:
        done = subprocess.run([self.certiopt, *words], capture_output=True, text=True, timeout=SECONDS, check=False)
        if done.returncode != 0:
            sys.exit(f"{words[0]} exits {done.returncode} on {self.instance.read_text()}\n{done.stderr}")

    def solve(self, problem: str, instance: Json) -> Json:
        self.instance.write_text(json.dumps(instance))
        self.result.unlink(missing_ok=True)
        self.run("solve", problem, self.instance, "--threads", "1", "-o", self.result)
        result: Json = json.loads(self.result.read_text())
        return result

    def export(self, instance: Json, result: Json) -> None:
        self.instance.write_text(json.dumps(instance))
        self.result.write_text(json.dumps(result))
        self.run("export-proof", self.instance, self.result, "--to", "veripb", "-o", self.prefix)

    def complaint(self, bounds: str) -> str | None:
        """What VeriPB says, unless it verifies these bounds. It exits 0 after an unchecked step, with a warning."""
        words: list[str | Path] = [self.veripb, self.model, self.proof]
        done = subprocess.run(words, capture_output=True, text=True, timeout=SECONDS, check=False)
        said = done.stdout + done.stderr
        is_verified = done.returncode == 0 and f"s VERIFIED BOUNDS {bounds}" in said.splitlines()
        return None if is_verified and "warning" not in said.lower() else said


def bounds_of(instance: Json, result: Json) -> str:
    """The bounds as VeriPB states them: in whole numbers, and negated for a maximum."""
    scale = math.lcm(*(Fraction(weight).denominator for weight in instance.get("weights", [])))
    lower, upper = result["lower"], result["upper"]
    if result["problem"] in ("max-clique", "qstab", "independent-set"):
        scale, lower, upper = -scale, upper, lower
    return f"{Fraction(lower) * scale} <= obj <= {'INF' if upper is None else Fraction(upper) * scale}"


def graph(count: int, edges: list[tuple[int, int]], weights: list[Any] | None = None) -> Json:
    named = [[u + 1, v + 1] for u, v in edges]
    return {"kind": "graph", "vertices": count, "edges": named, "weights": weights or [1] * count}


def random_edges(rng: random.Random, count: int, density: float) -> list[tuple[int, int]]:
    return [pair for pair in combinations(range(count), 2) if rng.random() < density]


def cycle(count: int) -> list[tuple[int, int]]:
    return [(v, (v + 1) % count) for v in range(count)]


def proved(result: Json, *steps: Json) -> Json:
    return result | {"proof": {"version": 3, "steps": list(steps)}}


def zykov(demands: list[int], conflicts: list[set[int]], colours: int) -> list[Json]:
    """A tree whose leaves are cliques that demand more colours than there are."""
    kinds = [kind for kind, demand in enumerate(demands) if demand]
    for size in range(1, len(kinds) + 1):
        for clique in combinations(kinds, size):
            is_heavy = sum(demands[kind] for kind in clique) > colours
            if is_heavy and all(b in conflicts[a] for a, b in combinations(clique, 2)):
                return [{"leaf": {"prices": [[kind, 1] for kind in clique], "limit": 1}}]
    a, b = next((a, b) for a, b in combinations(kinds, 2) if b not in conflicts[a])
    left = [demand - (kind in (a, b)) for kind, demand in enumerate(demands)]
    both = conflicts[a] | conflicts[b] | {a, b}
    joined = [own | {len(demands)} if kind in both else own for kind, own in enumerate(conflicts)]
    parted = [own | {a, b} if kind in (a, b) else own for kind, own in enumerate(conflicts)]
    return [{"pair": [a, b]}, *zykov([*left, 1], [*joined, both], colours), *zykov(demands, parted, colours)]


def trees(bench: Bench) -> Iterator[Case]:
    """Odd cycles need more colours than their cliques, also with weights."""
    for weights in [1] * 7, [2] * 5, [3, 2, 3, 2, 3], [2, 2, 2, 2, 1]:
        count, edges = len(weights), cycle(len(weights))
        instance = graph(count, edges, weights)
        result = bench.solve("chromatic", instance)
        bound = int(result["value"])
        nodes = zykov(weights, [{(v - 1) % count, (v + 1) % count} for v in range(count)], bound - 1)
        tree = {"bound": bound, "members": list(range(count)), "nodes": nodes}
        yield instance, proved(result, {"branching": tree})
    # Kinds that conflict may be joined too, and so may a kind with itself. Here they lie beside a triangle.
    instance = graph(5, [*cycle(3), (3, 4)], [1, 1, 1, 2, 1])
    triangle = {"leaf": {"prices": [[0, 1], [1, 1], [2, 1]], "limit": 1}}
    nodes = [{"pair": [3, 3]}, triangle, {"pair": [3, 4]}, triangle, triangle]
    tree = {"bound": 3, "members": list(range(5)), "nodes": nodes}
    yield instance, proved(bench.solve("chromatic", instance), {"branching": tree})


def towers(bench: Bench) -> Iterator[Case]:
    """Mycielski's construction, with cones of one level and of none."""
    for count, plan in (2, [1, 1]), (3, [1, 0, 1]):
        clique, edges, cones = list(range(count)), list(combinations(range(count), 2)), []
        for levels in plan:
            apex = count * (levels + 1)
            edges += [pair for u, v in edges * levels for pair in ((u, count + v), (v, count + u))]
            edges += [(v, apex) for v in range(apex - count, apex)]
            cones.append({"levels": [list(range(count, apex))] * levels, "apex": apex})
            count = apex + 1
        instance = graph(count, edges)
        yield instance, proved(bench.solve("chromatic", instance), {"mycielski": {"clique": clique, "cones": cones}})


def colourings(bench: Bench) -> Iterator[Case]:
    squares = [divmod(square, 6) for square in range(36)]
    pairs = combinations(enumerate(squares), 2)
    queens = [(u, v) for (u, (a, b)), (v, (c, d)) in pairs if a == c or b == d or abs(a - c) == abs(b - d)]
    instances = [graph(3, [], [2, 0, 3]), graph(2, [(0, 1)], [0, 0]), graph(36, queens)]
    for rng in map(random.Random, range(SEEDS)):
        instances.append(graph(30, random_edges(rng, 30, 0.5)))
        instances.append(graph(60, random_edges(rng, 60, 0.13)))
        instances.append(graph(12, random_edges(rng, 12, 0.5), [rng.randint(0, 4) for _ in range(12)]))
    yield from ((instance, bench.solve("chromatic", instance)) for instance in instances)

    instance = graph(5, cycle(5))
    dual = {"prices": [[v, str(10**30 + v)] for v in range(5)], "limit": str(2 * 10**30 + 7)}
    result = proved(bench.solve("chromatic", instance), {"covering": dual})
    yield instance, result | {"solution": {"colors": [7, 0, 7, 0, 3]}}
    yield instance, result | {"solution": {"cycle": [[1, 3], [2, 4], [5, 2]]}}


def sets(bench: Bench) -> Iterator[Case]:
    for rng in map(random.Random, range(SEEDS)):
        weights = [f"{rng.randint(0, 9)}/{rng.randint(1, 4)}" for _ in range(24)]
        instance = graph(24, random_edges(rng, 24, rng.uniform(0.2, 0.8)), rng.choice([weights, None]))
        total = sum(map(Fraction, instance["weights"]))
        for problem in "max-clique", "qstab", "independent-set", "vertex-cover":
            result = bench.solve(problem, instance)
            heaviest = total - Fraction(result["value"]) if problem == "vertex-cover" else result["value"]
            yield instance, result
            yield instance, proved(result, {"cliques": {"bound": str(heaviest)}})
    for problem, edges in ("max-clique", cycle(3)), ("vertex-cover", []):
        yield graph(3, edges), proved(bench.solve(problem, graph(3, edges)))
    instance = graph(5, cycle(5), ["1/2"] * 5)
    cover = {"sets": [[[v, (v + 2) % 5], "1"] for v in range(5)], "parts": "4"}
    yield instance, proved(bench.solve("max-clique", instance), {"cover": cover})


def packings(bench: Bench) -> Iterator[Case]:
    for rng in map(random.Random, range(SEEDS)):
        items = {"kind": "packing", "capacity": 100, "sizes": [rng.randint(22, 70) for _ in range(30)]}
        sizes = [f"{rng.randint(15, 60)}/7" for _ in range(6)]
        stock = {"kind": "packing", "capacity": 14, "sizes": sizes, "demands": [rng.randint(0, 9) for _ in sizes]}
        yield from ((instance, bench.solve("bin-packing", instance)) for instance in (items, stock))

    instance = {"kind": "packing", "capacity": 1, "sizes": ["1e-30", "0.6", "0.4", "0.7"]}
    result = bench.solve("bin-packing", instance)
    yield instance, proved(result)
    yield instance, proved(result, {"flow": {"lengths": [[0, 1]], "members": [1, 2, 3]}})
    # A large item counts as two of the others, and a bin holds three of those.
    instance = {"kind": "packing", "capacity": 100, "sizes": [26, 53, 28, 26], "demands": [3, 2, 4, 2]}
    result = bench.solve("bin-packing", instance)
    prices = [[item, 2 if item in (3, 4) else 1] for item in range(11)]
    yield instance, proved(result, {"packing": {"links": [0], "prices": prices, "limit": 3}})
    patterns = [(2, [53, 28]), (1, [28, 28, 26]), (2, [26, 26])]
    solution = {"patterns": [{"count": count, "sizes": held} for count, held in patterns]}
    yield instance, proved(result, {"stock": {"prices": [[0, 2], [1, 1], [2, 1]], "limit": 3}}) | {"solution": solution}


def with_open_ends(instance: Json, result: Json) -> Iterator[Json]:
    """A solved result, and open ones with the same proof."""
    yield result
    is_maximum = result["problem"] in ("max-clique", "qstab", "independent-set")
    reached, bound = ("lower", "upper") if is_maximum else ("upper", "lower")
    opened = result | {"status": "open", "value": None, "answer": None}
    if Fraction(result[bound]) >= 1:
        yield opened | {bound: str(Fraction(result[bound]) + (1 if is_maximum else -1))}
    if instance.get("vertices", 0) <= 24:
        yield opened | {reached: None, "solution": None}


def forgeries(bench: Bench) -> Iterator[tuple[str, str]]:
    """Leaves one forged export after another in the folder, and yields what it is and the bounds that it claims."""

    def change(path: Path, pattern: str, replacement: str) -> None:
        text, count = re.subn(pattern, replacement, path.read_text(), flags=re.MULTILINE)
        if count == 0:
            sys.exit(f"{path.name} has no {pattern} to forge")
        path.write_text(text)

    pentagon, thirds = graph(5, cycle(5)), {"kind": "packing", "capacity": 100, "sizes": [34] * 5}
    colouring = bench.solve("chromatic", pentagon)
    bench.export(pentagon, colouring)
    change(bench.model, r"^-1 (x1_\d) -1 (x2_\d) >= -1", r"-1 \1 -1 \2 >= -2")
    yield "a model without one edge", "3 <= obj <= 3"
    bench.export(thirds, bench.solve("bin-packing", thirds))
    change(bench.model, r" 100 y_", " 102 y_")
    yield "a model with larger bins", "3 <= obj <= 3"
    bench.export(pentagon, bench.solve("max-clique", pentagon))
    change(bench.model, r"^-1 x1 -1 x3 >= -1", "-1 x1 -1 x3 >= -2")
    yield "a model with a larger clique", "-2 <= obj <= -2"
    bench.export(pentagon, colouring | {"status": "open", "value": None, "upper": None, "solution": None})
    change(bench.proof, "BOUNDS 3", "BOUNDS 4")
    yield "a higher lower bound", "4 <= obj <= INF"
    change(bench.proof, "^output", "a >= 1 ;\noutput")
    yield "an unchecked step", "4 <= obj <= INF"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    families: list[Callable[[Bench], Iterator[Case]]] = [colourings, trees, towers, sets, packings]
    seen: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        bench, exports = Bench(sys.argv[1], sys.argv[2], Path(folder)), 0
        for instance, solved in (case for family in families for case in family(bench)):
            rules = [rule for step in solved["proof"]["steps"] for rule in step] or ["evident"]
            seen.update((solved["problem"], rule) for rule in rules)
            for result in with_open_ends(instance, solved):
                bench.export(instance, result)
                exports += 1
                if (said := bench.complaint(bounds_of(instance, result))) is not None:
                    sys.exit(f"{json.dumps(instance)}\n{json.dumps(result)}\nVeriPB does not verify this:\n{said}")
        for forgery, bounds in forgeries(bench):
            if bench.complaint(bounds) is None:
                sys.exit(f"VeriPB verifies {forgery}")
    if missing := [(problem, rule) for problem, rules in RULES.items() for rule in rules if not seen[problem, rule]]:
        sys.exit(f"no result has these rules: {missing}")
    print(f"VeriPB verifies {exports} exports, and refuses the forged ones")


if __name__ == "__main__":
    main()
