#!/usr/bin/env python3
"""Compares certiopt-lean with certiopt-verify, on true results and on mutated ones.

    scripts/test-lean.py FOLDER     the folder of the three programs

The two may differ in one way. Lean proves what a result states, and passes over what it does not need, such as a hint
or a second form of the solution. So where it accepts a mutant that Rust rejects, a new solve must confirm the bounds.
"""

import copy
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = Path(sys.argv[1]).resolve()
ACCEPTED, REJECTED, UNREADABLE, DECLINED = range(4)
SEEDS = 4
MUTANTS = 12
GRAPHS = ["gnp n=14", "gnp n=9 weights=random", "arcs n=12", "intervals n=8", "mycielski k=4"]
FAMILIES = {
    "fractional-chromatic": GRAPHS,
    "stab": GRAPHS,
    "chromatic": ["gnp n=14", "gnp n=40", "arcs n=12", "mycielski k=5", "kneser n=7 k=2"],
    "max-clique": [*GRAPHS, "gnp n=70 p=0.7"],
    "qstab": GRAPHS,
    "independent-set": [*GRAPHS, "gnp n=90 p=0.06"],
    "vertex-cover": GRAPHS,
    "tree-max": ["uniform n=9", "uniform n=40"],
    "tree-ave": ["uniform n=9", "uniform n=40"],
    "bin-packing": ["packing items=20", "packing items=30 capacity=100 min-size=20 max-size=60"],
    "identical-machines": ["jobs machines=3 jobs=8", "jobs machines=6 jobs=15"],
    "makespan": ["star calls=10", "chain calls=9 duration=4 arrivals=3", "ring calls=7 duration=3", "mesh calls=8"],
}
EXPORTED = {"chromatic": "gnp n=7", "bin-packing": "packing items=6", "fractional-chromatic": "cycle n=7"}
"""The models of these are solved as `linear`."""


def run(program: str, *words: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([PROGRAMS / program, *map(str, words)], capture_output=True, text=True, timeout=120)


def certiopt(*words: object) -> str:
    done = run("certiopt", *words)
    assert done.returncode in (0, 3), f"certiopt {words}: {done.stderr}"
    return done.stdout


def load(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"), parse_float=str)


def solved(problem: str, instance: Path, *options: object) -> tuple[Path, Path]:
    result = instance.with_suffix(".result")
    certiopt("solve", problem, instance, "-o", result, "--checker", "lean", "--threads", 1, "--time-limit", 2, *options)
    return instance, result


def fresh_results(folder: Path) -> Iterator[tuple[Path, Path]]:
    for seed in range(SEEDS):
        for problem, families in FAMILIES.items():
            for family in families:
                instance = folder / f"{problem} {family.replace('.', '')} {seed}.json"
                certiopt("generate", *family.split(), "--seed", seed, "-o", instance)
                yield solved(problem, instance)
        for problem, family in EXPORTED.items():
            instance, model = folder / f"linear {problem} {seed}.json", folder / "model.lp"
            certiopt("generate", *family.split(), "--seed", seed, "-o", instance)
            certiopt("export", problem, instance, "--to", "lp", "-o", model)
            instance.write_text(certiopt("convert", model), encoding="utf-8")
            yield solved("linear", instance)


def started_results(folder: Path) -> Iterator[tuple[Path, Path]]:
    """A solve keeps an optimal start in the form in which it was given."""
    start = folder / "start.json"
    start.write_text('{"colors": [0, 1, 0, 1, 0, 1]}', encoding="utf-8")
    for problem in ("chromatic", "fractional-chromatic", "stab"):
        instance = folder / f"started {problem}.json"
        certiopt("generate", "cycle", "n=6", "-o", instance)
        yield solved(problem, instance, "--from", start)


def stored_results() -> Iterator[tuple[Path, Path]]:
    for folder in (ROOT / "instances", ROOT / "lean" / "Tests" / "results"):
        for result in sorted(folder.glob("*.result.json")):
            yield folder / f"{result.name.split('.')[0]}.json", result


def places(value: Any) -> Iterator[tuple[Any, Any]]:
    """Each list or object within a value, with each of its keys."""
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


def changed(value: Any, chance: random.Random) -> Any:
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return chance.choice([value + 1, value - 1, 2 * value, value // 2])
    if isinstance(value, list) and value:
        k = chance.randrange(len(value))
        return value[:k] + chance.choice([[], [value[k]] * 2]) + value[k + 1 :]
    try:
        return str(Fraction(value) * Fraction(chance.choice([4, 1, 0]), 2) + chance.choice([-1, 0, 1]))
    except (TypeError, ValueError):
        return value


def mutant(instance: Any, result: Any, chance: random.Random) -> tuple[Any, Any]:
    """A change in the instance, the solution or the proof, or a stronger bound for the same proof."""
    instance, result = copy.deepcopy((instance, result))
    if found := list(places(chance.choice([instance, result.get("solution"), result["proof"]["steps"]]))):
        holder, key = chance.choice(found)
        holder[key] = changed(holder[key], chance)
    else:
        side = chance.choice(["lower", "upper"])
        result |= {side: changed(result.get(side), chance), "value": None, "status": "open"}
    return instance, result


def confirm(instance: Path, result: Any) -> None:
    """Requires that a solve from scratch agrees with the result."""
    done = run("certiopt", "solve", result["problem"], instance, "--json", "--time-limit", 5)
    assert done.returncode in (0, 3), f"Lean read an instance that certiopt refuses: {done.stderr}"
    truth = json.loads(done.stdout)
    for lower, upper in [(result.get("lower"), truth.get("upper")), (truth.get("lower"), result.get("upper"))]:
        assert lower is None or upper is None or Fraction(lower) <= Fraction(upper), f"Lean accepted {result}"
    assert {result.get("answer"), truth.get("answer")} != {True, False}, f"Lean accepted {result}"


def compare_mutants(instance: Path, result: Path, folder: Path, tally: Counter[str]) -> None:
    chance, originals = random.Random(result.name), (load(instance), load(result))
    paths = folder / "mutant.json", folder / "mutant.result"
    for _ in range(MUTANTS):
        mutated = mutant(*originals, chance)
        if mutated == originals:
            continue
        for path, content in zip(paths, mutated, strict=True):
            path.write_text(json.dumps(content), encoding="utf-8")
        rust, lean = run("certiopt-verify", *paths), run("certiopt-lean", *paths)
        context = f"{result.name}: Rust says {rust.stderr!r} and Lean {lean.stderr!r} of {json.dumps(mutated)[:3000]}"
        assert lean.returncode in range(4) and "PANIC" not in lean.stderr, context
        if rust.returncode == ACCEPTED:
            assert lean.returncode != REJECTED, context
            tally["true mutants"] += 1
        elif lean.returncode == ACCEPTED:
            confirm(paths[0], mutated[1])
            tally["true mutants that only Lean accepts"] += 1
        else:
            tally["mutants that neither accepts"] += 1


def check_plain_formats(folder: Path) -> None:
    """DIMACS and BPPLIB as people save them, and files that must not be read in part."""
    cycle = "c five\np edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n"
    weighted = cycle + "".join(f"n {v} {v}/2\n" for v in range(1, 6))
    calls = '{"kind": "calls", "links": [{"from": "a", "to": "b"}], "calls": [{"from": "a", "to": "b"}]}'
    texts = [
        ("fractional-chromatic", cycle, [cycle.removesuffix("e 5 1\n"), cycle + "x 1 3\n", cycle + "n 1 2\n"]),
        ("chromatic", "p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", ["p edge 3 4\ne 1 2\ne 2 1\n"]),
        ("max-clique", weighted, [weighted + "n 1 9\n", weighted.replace("e 1 2", "e 0 2")]),
        ("bin-packing", "4\n10\n6\n7\n5.5\n4\n", ["4\n10\n6\n7\n5.5\n", "4\n10\n6\n7\n5.5\n4 1\n"]),
        ("makespan", calls, [calls.replace('"to": "b"}]}', '"to": "a"}]}')]),
        ("bin-packing", "2\n10\n6 3\n5 1000\n", ["2\n10\n1 6\n2 5\n"]),
        (
            "chromatic",
            '{"kind": "graph", "vertices": ["a:", "b\\""], "edges": [["a:", "b\\""]]}',
            [
                '{"kind": "graph", "vertices": 2, "edges": [], "edges": [[1, 2]]}',
                '{"kind": "graph", "vertices": 1e999999999}',
            ],
        ),
    ]
    for number, (problem, text, faulty) in enumerate(texts):
        instance = folder / f"plain-{number}.txt"
        instance.write_text(text, encoding="utf-8")
        _, result = solved(problem, instance)
        saved = [text, "\ufeff" + text.replace("\n", " \r\n") + "\r\n", text.replace(" ", "\t").rstrip()]
        saved.append(text.replace("\n", "\r"))
        for variant, code in [*((own, ACCEPTED) for own in saved), *((own, UNREADABLE) for own in faulty)]:
            instance.write_bytes(variant.encode())
            done = run("certiopt-lean", instance, result)
            assert done.returncode == code, f"{variant!r}: {done}"
            assert code == ACCEPTED or instance.name in done.stderr, done


def check_sources() -> None:
    """Nothing in the checker changes how Lean reads or checks the files that import it."""
    meta = re.compile(
        r"\b(macro|macro_rules|syntax|elab|(?<!local )notation|run_cmd|priority|set_option|_unsafe_rec)\b|#eval"
    )
    for path in (ROOT / "lean" / "Certiopt").rglob("*.lean"):
        code = re.sub(r"/-.*?-/|--[^\n]*", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
        assert path.name == "Checked.lean" or not meta.search(code), f"{path}: {meta.search(code)}"


def listed_rules() -> set[str]:
    """The rules that the manual says certiopt-lean knows."""
    rows = [line.split("|") for line in (ROOT / "docs" / "trust.md").read_text(encoding="utf-8").splitlines()]
    return {
        rule for row in rows if len(row) > 4 and row[3].strip().startswith("yes") for rule in row[2].split("`")[1::2]
    }


def main() -> None:
    tally: Counter[str] = Counter()
    rules: set[str] = set()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        check_sources()
        check_plain_formats(folder)
        cases = [(case, False) for case in (*fresh_results(folder), *started_results(folder))]
        cases += [(case, True) for case in stored_results()]
        for (instance, result), may_decline in cases:
            content, done = load(result), run("certiopt-lean", instance, result)
            used = [rule for step in content["proof"]["steps"] for rule in step]
            if may_decline and done.returncode == DECLINED:
                assert any(own in done.stderr for own in [content["problem"], *used]), f"{result.name}: {done.stderr}"
                tally["declined"] += 1
                continue
            assert done.returncode == ACCEPTED, f"{result.name}: {done.stderr}"
            tally["accepted"] += 1
            rules.update(used)
            compare_mutants(instance, result, folder, tally)
    print(dict(tally))
    assert rules == listed_rules(), f"the manual and the accepted results differ in {rules ^ listed_rules()}"


if __name__ == "__main__":
    main()
