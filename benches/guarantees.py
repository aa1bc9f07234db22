"""Audits every guarantee that `certiopt list` shows, and prints the table of docs/papers.md.

Each guarantee gets a hunt with its own condition as the goal. Known bad instances and whole classes are added where
there are any. The argument is the seconds for each hunt. The exit code is 1 if a guarantee was never tested, or if
the violated ones are not those with a counterexample in instances/counterexamples.
"""

import json
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from harness import ROOT, certiopt, table

EJ, F, FAIR, TREES = "Erlebach-Jansen ", "Feldmann ", "Fair service ", "Periodic trees "
STAR, TIMED_STAR = "star links=4 calls=10", "star links=3 calls=8 duration=6"
CUBIC, HALVES = "tree nodes=7 degree=3 calls=8 duration=4", "chain links=4 calls=8 duration=4 max-bandwidth=1/2 grain=6"
LINE, SHARES = "intervals n=8 span=16 weights=random", "uniform n=7 max=100"

# The family from which each guarantee is hunted, by the start of its source. The first match counts.
HUNTS = {
    EJ + "Theorem 10": "tree nodes=7 calls=8 duration=4",
    EJ + "Theorem 9": "tree nodes=7 calls=10",
    EJ + "Theorem 7": TIMED_STAR,
    EJ + "Section 2": TIMED_STAR + " min-bandwidth=1",
    EJ: STAR,
    F + "Theorem 3.5 (i)": "ring nodes=4 calls=6 duration=3 grain=6 max-bandwidth=2/3",
    F + "Corollary 3.6 (i)": CUBIC + " grain=6 max-bandwidth=2/3",
    F + "Theorem 3.5": "ring nodes=4 calls=6 duration=3 grain=6",
    F + "Corollary 3.6": CUBIC + " grain=6",
    F + "Theorem 5.1": "chain links=6 calls=10 duration=4 min-bandwidth=1",
    F + "Theorem 5.2": HALVES,
    F + "Theorem 6.1": "chain links=4 calls=10 max-bandwidth=1/2 grain=6 arrivals=3",
    F + "Theorem 6.3": HALVES + " arrivals=6",
    F + "Theorem 7": HALVES + " arrivals=8",
    F + "Corollary 7.5": CUBIC + " arrivals=8",
    FAIR + "Algorithm 2": "gnp n=7 weights=random",
    FAIR + "Section 6": "arcs n=7 span=12 length=2/3 weights=random",
    FAIR: LINE,
    TREES: SHARES,
    "Greedy colouring": "gnp n=9",
    "Johnson": "packing items=12",
    "Dósa": "packing items=12",
    "Simchi-Levi": "packing items=12",
}
IN_BATCHES = {F + "Theorem 6.1", F + "Theorem 7.4", F + "Corollary 7.5"}
REFUTED = {F + "Theorem 7.3": "feldmann-theorem-7.3.json", F + "Corollary 7.5": "feldmann-corollary-7.5.json"}

# The papers' own bad instances.
TRAPS = [
    ("greedy", "star-lemma-3"),
    ("greedy", "star-lemma-5 tail=1"),
    ("greedy", "star-lemma-8 l=9"),
    ("greedy", "chain-trap"),
    ("greedy", "tree-trap depth=5"),
]
CLASSES = [
    ("makespan", "greedy", "star links=1 calls=8"),
    ("makespan", "greedy", "star links=3 calls=6"),
    ("makespan", "greedy", "chain links=3 calls=6"),
    ("makespan", "dbls", "star links=3 calls=6"),
    ("makespan", "dbls", "chain links=3 calls=6"),
    ("tree-max", "bin-max", "shares clients=6 max=6"),
    ("tree-ave", "bin-ave", "shares clients=6 max=6"),
    ("tree-max", "pseudo-opt-max", "shares clients=6 max=6"),
    ("tree-ave", "pseudo-opt-ave", "shares clients=6 max=6"),
    ("max-min", "water-fill", "intervals vertices=3"),
    ("rigid", "rigid", "intervals vertices=3 grain=3"),
    ("chromatic", "first-fit", "graph vertices=5"),
    ("chromatic", "dsatur", "graph vertices=5"),
]


@dataclass
class Record:
    """One guarantee over all audits."""

    statement: str
    problem: str
    algorithms: list[str] = field(default_factory=list)
    findings: list[dict[str, Any]] = field(default_factory=list)


def audit(problem: str, algorithm: str, *words: object) -> Any:
    with tempfile.TemporaryDirectory() as out:
        run = certiopt("audit", problem, "--algorithm", algorithm, *words, "--out", out, "--json", codes=(0, 1, 3))
    found = json.loads(run.output)
    if found["worst"]["status"] != "valid":
        raise SystemExit(f"{algorithm} failed: {found['worst']}")
    return found


def listed() -> dict[str, Record]:
    records: dict[str, Record] = {}
    for algorithm in json.loads(certiopt("list", "--json").output)["algorithms"]:
        for own in algorithm["guarantees"]:
            record = records.setdefault(own["source"], Record(own["statement"], own["problems"][0]))
            record.algorithms.append(algorithm["name"] + (":batch" if own["source"] in IN_BATCHES else ""))
    return dict(sorted(records.items()))


def samples(records: dict[str, Record], seconds: float) -> Iterator[Any]:
    for source, record in records.items():
        family = next(family for start, family in HUNTS.items() if source.startswith(start))
        for algorithm in record.algorithms:
            limit = ["--time-limit", max(seconds / len(record.algorithms), 0.5)]
            yield audit(record.problem, algorithm, "--guarantee", source, "--family", family, "--hunt", *limit)
        if source in REFUTED:
            yield audit(record.problem, record.algorithms[0], ROOT / "instances" / "counterexamples" / REFUTED[source])
    for algorithm, family in TRAPS:
        yield audit("makespan", algorithm, "--family", family, "--count", 1, "--job-limit", 2 * seconds)


def row(source: str, record: Record) -> Sequence[object]:
    worst = max(record.findings, key=lambda own: (own["claim"] == "violated", own["strain"]))
    verdicts = {own["claim"] for own in record.findings}
    verdict = "**violated**" if "violated" in verdicts else "open" if "open" in verdicts else "no violation"
    count = sum(own["instances"] for own in record.findings)
    return source, record.statement, worst["measured"], worst["allowed"], f"sample of {count:,}", verdict


def class_row(problem: str, algorithm: str, members: str) -> Sequence[object]:
    found = audit(problem, algorithm, "--all", members, "--time-limit", 300)
    basis = f"{found['cells']:,} cells" if found.get("cells") else f"{found['instances']:,} instances"
    cells = found["worst"]["ratio"], f"{found['scope']}, by {basis}", found["claim"] or "none for all bandwidths"
    return f"`{problem}`", f"`{algorithm}`", f"`{members}`", *cells


def main() -> None:
    records = listed()
    for found in samples(records, float(sys.argv[1]) if len(sys.argv) > 1 else 10):
        for finding in found["guarantees"]:
            records[finding["source"]].findings.append(finding)
    if untested := [source for source, record in records.items() if not record.findings]:
        raise SystemExit(f"never tested: {untested}")
    table(
        ["source", "claim", "worst found", "allowed there", "scope", "verdict"], (row(*own) for own in records.items())
    )
    table(["problem", "algorithm", "class", "worst ratio", "scope", "guarantees"], (class_row(*own) for own in CLASSES))
    violated = {source for source, own in records.items() if any(one["claim"] == "violated" for one in own.findings)}
    if violated != set(REFUTED):
        raise SystemExit(f"violated without a kept counterexample, or the reverse: {violated ^ set(REFUTED)}")


if __name__ == "__main__":
    main()
