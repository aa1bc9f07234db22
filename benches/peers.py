"""Runs certiopt beside other solvers, on generated instances or on every instance file of a folder.

Graphs are solved for fractional-chromatic, shares for tree-max and tree-ave, and calls for makespan.
certiopt's time is its whole process, proof and checking included; a peer's starts once it is loaded.
"""

import argparse
import json
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from harness import BINARY, Run, certiopt, measure, table

GENERATED = [
    "mycielski k=6",
    "queen n=9",
    "gnp n=80 p=1/5",
    "gnp n=125 p=1/2",
    "cells n=300",
    "star links=11 calls=30 duration=8",
    "chain links=11 calls=30 duration=8",
    "tree nodes=12 calls=30 duration=8",
    "tree nodes=12 calls=150",
    "chain links=11 calls=200 duration=8 min-bandwidth=1",
    "star links=1 calls=120 min-bandwidth=2/15 max-bandwidth=2/3 grain=150",
    "star links=1 calls=200 min-bandwidth=1/5 max-bandwidth=1/2 grain=1000",
    "zipf n=30",
    "uniform n=50 max=10000",
]
PROBLEMS = {"graph": ["fractional-chromatic"], "shares": ["tree-max", "tree-ave"], "calls": ["makespan"]}
# Seconds that a peer may take to load, beyond the time limit.
LOADING = 4


@dataclass
class Case:
    name: str
    problem: str
    solve: Run
    verify: Run
    result: dict[str, Any]
    # The seconds of each peer, or None where it did not finish.
    peers: dict[str, float | None] = field(default_factory=dict)

    def is_solved(self) -> bool:
        return bool(self.result["status"] == "solved")

    def row(self) -> list[object]:
        lower, upper = (f"{float(Fraction(self.result[side])):.6g}" for side in ("lower", "upper"))
        peers = ", ".join(f"{name} {'open' if s is None else f'{s:.3f}'}" for name, s in self.peers.items())
        own = (lower, self.solve.seconds) if self.is_solved() else (f"{lower} to {upper}", "open")
        return [self.name, self.problem, *own, self.verify.seconds, round(self.solve.megabytes), peers]


def peers_for(instance: dict[str, Any]) -> list[str]:
    if instance["kind"] == "shares":
        return ["HiGHS ILP"]
    if instance["kind"] == "graph":
        return ["HiGHS columns", "Sage"][: 0 if "edges" not in instance else 1 if "weights" in instance else 2]
    pairs = {frozenset((link["from"], link["to"])) for link in instance["links"]}
    is_unit = all(call["duration"] == 1 and "release" not in call for call in instance["calls"])
    if len(instance["links"]) == 1 and is_unit:
        return ["CP-SAT", "HiGHS arc flow"]
    return ["CP-SAT" if len(pairs) == len(frozenset().union(*pairs)) - 1 else "HiGHS ILP"]


def run_peer(peer: str, case: Case, instance: Path, seconds: int) -> float | None:
    model = instance.with_suffix(".lp")
    if peer == "HiGHS ILP" and measure([BINARY, "export", case.problem, instance, "--to", "lp", "-o", model]).code:
        return None
    script = Path(__file__).with_name("peer_models.py")
    run = measure(["timeout", "-s", "KILL", seconds + LOADING, sys.executable, script, peer, instance, seconds, model])
    answer: dict[str, Any] = json.loads(run.output.splitlines()[-1]) if run.code == 0 else {"value": None}
    if answer["value"] is None or answer["seconds"] > seconds:
        return None
    if not Fraction(case.result["lower"]) - 1e-4 <= answer["value"] <= Fraction(case.result["upper"]) + 1e-4:
        print(f"{peer} says {answer['value']} on {case.name}, outside the certified bounds", file=sys.stderr)
        return None
    return float(answer["seconds"])


def sources(folder: Path | None, scratch: Path) -> Iterator[tuple[str, list[object]]]:
    """Each instance's name, and the words that name it on a command line."""
    for family in GENERATED if folder is None else []:
        certiopt("generate", *family.split(), "-o", scratch / "generated.json")
        yield family, [scratch / "generated.json"]
    for path in sorted(folder.iterdir()) if folder else []:
        network = path.with_name(path.name.split(".")[0] + ".net")
        if path.is_file() and path.suffix != ".net":
            yield path.name, [path, "--network", network] if path.suffix == ".trf" else [path]


def cases(arguments: argparse.Namespace, scratch: Path) -> Iterator[Case]:
    converted, saved = scratch / "instance.json", scratch / "result.json"
    for name, source in sources(arguments.folder, scratch):
        if measure([BINARY, "convert", *source, "-o", converted]).code:
            continue
        instance = json.loads(converted.read_text())
        for problem in PROBLEMS[instance["kind"]]:
            options = ["--json", "-o", saved, "--time-limit", arguments.seconds]
            solve = certiopt("solve", problem, *source, *options, codes=(0, 3))
            case = Case(name, problem, solve, certiopt("verify", *source, saved), json.loads(solve.output))
            for peer in [] if arguments.alone else peers_for(instance):
                case.peers[peer] = run_peer(peer, case, converted, arguments.seconds)
            yield case


def summarise(done: list[Case]) -> None:
    solved = [case for case in done if case.is_solved()]
    print(f"certiopt certifies {len(solved)} of {len(done)}, within {max(c.solve.megabytes for c in done):.0f} MB.")
    if solved:
        solving = statistics.geometric_mean(case.solve.seconds for case in solved)
        verifying = statistics.geometric_mean(case.verify.seconds for case in solved)
        print(f"Geometric means over those: solving {solving:.3f} s, verifying {verifying:.3f} s.")
    for peer in sorted({peer for case in done for peer in case.peers}):
        tried = [case for case in done if peer in case.peers]
        finished = [(case, seconds) for case in tried if (seconds := case.peers[peer]) is not None]
        lost = [f"{c.name} ({c.problem})" for c, seconds in finished if not c.is_solved() or seconds < c.solve.seconds]
        print(f"{peer} finishes {len(finished)} of {len(tried)}, and is faster on: {', '.join(lost) or 'none'}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seconds", type=int, default=10, help="the time limit of every run")
    parser.add_argument("--alone", action="store_true", help="run no peers")
    arguments = parser.parse_args()
    done: list[Case] = []

    def rows(scratch: Path) -> Iterator[list[object]]:
        for case in cases(arguments, scratch):
            done.append(case)
            yield case.row()

    with tempfile.TemporaryDirectory() as scratch:
        table(["instance", "problem", "optimum", "solve s", "verify s", "MB", "peers s"], rows(Path(scratch)))
    if not done:
        raise SystemExit(f"{arguments.folder} holds no instance")
    summarise(done)


if __name__ == "__main__":
    main()
