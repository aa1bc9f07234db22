"""Runs certiopt beside other solvers, on generated instances or on every instance file of a folder.

In a folder, graphs are solved for fractional-chromatic, shares for tree-max and tree-ave, packings for bin-packing,
calls for makespan, jobs for identical-machines and programs as linear, unless --problem names others.
certiopt's time is its whole process, proof and checking included; a peer's starts once it is loaded.
"""

import argparse
import json
import math
import statistics
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

import peer_linear
from harness import BINARY, Run, certiopt, measure, table

CALLS = "calls=60 duration=8 arrivals=20"
GENERATED = {
    "bin-packing": [
        "star links=1 calls=120 min-bandwidth=2/15 max-bandwidth=2/3 grain=150",
        "star links=1 calls=200 min-bandwidth=1/5 max-bandwidth=1/2 grain=1000",
        "packing items=100000 min-size=1/10 max-size=2/3 grain=150",
    ],
    "identical-machines": [
        "jobs machines=8 jobs=30 min=100 max=800",
        "jobs machines=40 jobs=100 min=50 max=500",
        "jobs machines=25 jobs=1000 max=10000",
    ],
    "chromatic": ["mycielski k=5", "queen n=8", "gnp n=60 p=1/2", "cells n=20000 radius=1/200"],
    "max-clique": ["gnp n=150 p=9/10", "gnp n=500 p=1/2", "gnp n=20000 p=1/1000"],
    "independent-set": ["gnp n=100 p=1/10", "gnp n=20000 p=1/8000", "cells n=2000 radius=1/70"],
    "fractional-chromatic": ["mycielski k=6", "queen n=9", "gnp n=125 p=1/2", "cells n=300"],
    "makespan": [
        "star links=11 calls=30 duration=8",
        "tree nodes=12 calls=150",
        "chain links=11 calls=200 duration=8 min-bandwidth=1",
    ],
    "response": [f"star links=9 {CALLS}", f"tree nodes=10 {CALLS}"],
    "admit-calls": [f"star links=9 {CALLS} delay=1", f"tree nodes=10 {CALLS} delay=1"],
    "admit-data": [f"star links=9 {CALLS} delay=1", f"tree nodes=10 {CALLS} delay=1"],
    "tree-max": ["zipf n=30", "uniform n=50 max=10000"],
    "tree-ave": ["zipf n=30", "uniform n=50 max=10000"],
}
# The problems and families whose exported models are solved as `linear`.
MODELS = [
    ("fractional-chromatic", "gnp n=60 p=1/2"),
    ("independent-set", "gnp n=70 p=1/6"),
    ("chromatic", "gnp n=24 p=1/2"),
    ("tree-ave", "zipf n=16"),
    ("admit-data", "star calls=24 duration=4 delay=1"),
]
# Periods for `perfect`, each with the number of its clients.
PERIODS = [
    {6: 1, 10: 2, 12: 2, 20: 2, 30: 4, 60: 6},
    {12: 2, 18: 2, 24: 3, 36: 4, 60: 6, 90: 8, 120: 9, 180: 12, 360: 20},
]
PROBLEMS = {"graph": ["fractional-chromatic"], "shares": ["tree-max", "tree-ave"], "calls": ["makespan"]}
PROBLEMS |= {"packing": ["bin-packing"], "jobs": ["identical-machines"], "linear": ["linear"]}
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

    def bounds(self) -> tuple[Fraction | float, Fraction | float]:
        """The answer to `perfect` counts as 1 for yes and 0 for no, and a program without an optimum as infinity."""
        if self.problem == "perfect":
            return Fraction(self.result.get("answer") is True), Fraction(self.result.get("answer") is not False)
        lower, upper = (self.result[side] and Fraction(self.result[side]) for side in ("lower", "upper"))
        least = math.inf if self.is_solved() else -math.inf
        return least if lower is None else lower, math.inf if upper is None else upper

    def row(self) -> list[object]:
        lower, upper = (f"{float(bound):.6g}" for bound in self.bounds())
        peers = ", ".join(f"{name} {'open' if s is None else f'{s:.3f}'}" for name, s in self.peers.items())
        own = (lower, self.solve.seconds) if self.is_solved() else (f"{lower} to {upper}", "open")
        return [self.name, self.problem, *own, self.verify.seconds, round(self.solve.megabytes), peers]


def peers_for(problem: str, instance: dict[str, Any]) -> list[str]:
    """The peers whose model fits the instance."""
    if instance["kind"] == "linear":
        return peer_linear.peers(instance)
    if instance["kind"] == "jobs":
        return ["CP-SAT"]
    if instance["kind"] == "shares":
        return ["CP-SAT" if problem == "perfect" else "HiGHS ILP"]
    if instance["kind"] == "graph":
        if "edges" not in instance:
            return []
        if problem == "fractional-chromatic":
            return ["HiGHS columns"] if "weights" in instance else ["HiGHS columns", "Sage"]
        if problem in ("independent-set", "vertex-cover"):
            return ["CP-SAT"]
        unweighted = {"chromatic": ["POP-S on CaDiCaL"], "max-clique": ["Cliquer", "MCQD", "igraph"]}
        return [] if "weights" in instance else unweighted.get(problem, [])
    if instance["kind"] == "packing":
        return ["CP-SAT arc flow", "HiGHS arc flow"]
    is_unit = all(call["duration"] == 1 and "release" not in call for call in instance["calls"])
    if problem in ("bin-packing", "makespan") and len(instance["links"]) == 1 and is_unit:
        return ["CP-SAT", "HiGHS arc flow"]
    # With at most one cycle, a call has at most two paths.
    pairs = {frozenset((link["from"], link["to"])) for link in instance["links"]}
    has_few_paths = len(pairs) <= len(frozenset().union(*pairs))
    return ["CP-SAT" if has_few_paths and not any("path" in call for call in instance["calls"]) else "HiGHS ILP"]


def run_peer(peer: str, case: Case, instance: Path, original: object, seconds: int) -> float | None:
    model = original if case.problem == "linear" else instance.with_suffix(".lp")
    if peer == "HiGHS ILP" and measure([BINARY, "export", case.problem, instance, "--to", "lp", "-o", model]).code:
        return None
    script = Path(__file__).with_name("peer_models.py")
    words = [script, peer, case.problem, instance, seconds, model]
    run = measure(["timeout", "-s", "KILL", seconds + LOADING, sys.executable, *words], seconds)
    if run.code == 1:
        raise SystemExit(f"{peer} failed on {case.name}: {run.errors}")
    answer: dict[str, Any] = json.loads(run.output.splitlines()[-1]) if run.code == 0 else {"value": None}
    if answer["value"] is None or answer["seconds"] > seconds:
        return None
    lower, upper = case.bounds()
    # Only a linear program's value may be large enough for floats to lose its decimals.
    share = 1e-7 if case.problem == "linear" else 0
    slack = max(1e-4, share * abs(answer["value"])) if math.isfinite(answer["value"]) else 0
    if not lower - slack <= answer["value"] <= upper + slack:
        print(f"{peer} says {answer['value']} on {case.name}, outside the certified bounds", file=sys.stderr)
        return None
    return float(answer["seconds"])


# An instance's name, its problem if it has only one, and the words that name it on a command line.
Source = tuple[str, str | None, list[object]]


def generated(scratch: Path) -> Iterator[Source]:
    path = scratch / "generated.json"
    for problem, families in GENERATED.items():
        for family in families:
            certiopt("generate", *family.split(), "-o", path)
            yield family, problem, [path]
    for problem, family in MODELS:
        certiopt("generate", *family.split(), "-o", path)
        certiopt("export", problem, path, "--to", "mps", "-o", path.with_suffix(".mps"))
        yield f"the model of {problem} on {family}", "linear", [path.with_suffix(".mps")]
    for counts in PERIODS:
        periods = list(Counter(counts).elements())
        path.write_text(json.dumps({"kind": "shares", "periods": periods}))
        yield f"{len(periods)} periods from {min(periods)} to {max(periods)}", "perfect", [path]


def stored(folder: Path) -> Iterator[Source]:
    for path in sorted(folder.iterdir()):
        network = path.with_name(path.name.split(".")[0] + ".net")
        if path.is_file() and path.suffix != ".net":
            yield path.name, None, [path, "--network", network] if path.suffix == ".trf" else [path]


def cases(arguments: argparse.Namespace, scratch: Path) -> Iterator[Case]:
    converted, saved = scratch / "instance.json", scratch / "result.json"
    for name, own, source in stored(arguments.folder) if arguments.folder else generated(scratch):
        if own and arguments.problem and own not in arguments.problem:
            continue
        if measure([BINARY, "convert", *source, "-o", converted]).code:
            continue
        instance = json.loads(converted.read_text())
        for problem in [own] if own else arguments.problem or PROBLEMS[instance["kind"]]:
            saved.unlink(missing_ok=True)
            options = ["--json", "-o", saved, "--time-limit", arguments.seconds]
            solve = certiopt("solve", problem, *source, *options, codes=(0, 3), time_limit=arguments.seconds)
            case = Case(name, problem, solve, certiopt("verify", *source, saved), json.loads(solve.output))
            for peer in [] if arguments.alone else peers_for(problem, instance):
                case.peers[peer] = run_peer(peer, case, converted, source[0], arguments.seconds)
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
        if ratios := [case.solve.seconds / seconds for case, seconds in finished if case.is_solved()]:
            share = statistics.geometric_mean(ratios)
            print(f"On the {len(ratios)} that both finish, certiopt takes {share:.2f} of its time.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seconds", type=int, default=10, help="the time limit of every run")
    parser.add_argument("--problem", action="append", help="solve this problem only; may be repeated")
    parser.add_argument("--alone", action="store_true", help="run no peers")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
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
