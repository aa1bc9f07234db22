import functools
import os
import signal
import threading
import time
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from packers import first_fit, one_each

import certiopt as co

PACKINGS = [co.Packing([5] * count, 10) for count in range(1, 7)]


def test_functions_algorithms_and_commands_meet_in_one_table(command):
    Path("broken.json").write_text("{")
    heuristics = {
        "mine": first_fit,
        "lazy": lambda packing: one_each(packing),
        "best": "ffd",
        "sh": co.Command("false"),
    }
    rows = co.batch("bin-packing", [PACKINGS[3], "broken.json"], heuristics, out="out", claim={"lazy": "3/2"})
    frame = rows.to_pandas()
    assert list(frame.algorithm) == list(heuristics) * 2
    assert list(frame.status) == ["valid"] * 3 + ["error"] * 5
    assert list(frame.ratio[:3]) == [1, 2, 1] and type(frame.ratio[0]) is Fraction
    assert (frame.ratio_decimal.max(), rows[1].claim, rows[4].instance) == (2.0, "violated", "broken.json")
    assert "accepted: 8 rows" in command("certiopt", "verify", "out")
    assert rows.report().latex and "<img" in rows._repr_html_()
    assert not list(Path("out/store").glob("*.orders.json"))


def test_a_hang_or_a_crash_costs_only_its_own_row():
    def fragile(packing):
        print("chatter")
        match len(packing):
            case 2:
                time.sleep(600)
            case 3:
                os.kill(os.getpid(), signal.SIGSEGV)
            case 4:
                raise ValueError("four")
            case 5:
                return None
        return one_each(packing)

    rows = co.batch("bin-packing", PACKINGS, fragile, out="out", time_limit=2, jobs=1)
    assert [row.status for row in rows] == ["valid", "timeout", "error", "error", "error", "valid"]
    assert "SIGSEGV" in rows[2].error
    assert "Traceback" in rows[3].error and "ValueError: four" in rows[3].error


def test_names_reach_the_workers():
    grid = nx.grid_2d_graph(2, 3)
    [row] = co.batch("chromatic", {"grid": grid}, lambda graph: {(x, y): (x + y) % 2 for x, y in graph}, out="out")
    assert (row.instance, row.status, row.ratio) == ("grid", "valid", 1)


PROGRAM = """
import functools, random
from random import shuffle
import certiopt as co
import helper

SPREAD, WORDS = 1, {"a", "b", "c", "d"}

class Packer:
    def place(self, k):
        return k * SPREAD + helper.shift()

@functools.cache
def place(k):
    return Packer().place(k) if k < 2 else place(k - 1) + 1

def make(step):
    def mine(packing, start=0):
        with open("calls", "a") as log:
            log.write("x")
        shuffle(list(WORDS))
        return [start + step * place(k) for k in range(len(packing))]
    return mine

print(*(row.status for row in co.batch("bin-packing", [[1, 1]], {"mine": make(1)}, out="out")))
"""


def test_resuming_notices_every_change_of_a_function_and_nothing_else(script):
    def runs(program, shift=0):
        Path("helper.py").write_text(f"def shift():\n    return {shift}\n")
        Path("calls").write_text("")
        assert script(program) == "valid\n"
        return len(Path("calls").read_text())

    assert runs(PROGRAM) == 1
    assert runs("# a comment\nUNUSED = 1\n" + PROGRAM) == 0
    for old, new in [("= 1, {", "= 2, {"), ("k * S", "2 * k * S"), ("start=0", "start=1"), ("make(1)", "make(2)")]:
        assert runs(PROGRAM.replace(old, new)) == 1, new
    assert runs(PROGRAM, shift=10) == 1
    assert runs(PROGRAM) == 0


def test_a_module_runs_as_it_is_in_memory(monkeypatch, tmp_path):
    Path("edited.py").write_text("def mine(packing):\n    return [0, 0]\n")
    monkeypatch.syspath_prepend(tmp_path)
    import edited

    Path("edited.py").write_text("def mine(packing):\n    return [0, 1]  # not loaded yet\n")
    assert co.batch("bin-packing", [PACKINGS[1]], edited.mine, out="out")[0].value == 1


def test_a_stopped_batch_resumes():
    stop = threading.Event()

    def held(packing):
        while len(packing) == 3 and not Path("go").exists():
            time.sleep(0.01)
        return one_each(packing)

    def listen(progress):
        if progress.done == 2:
            stop.set()

    assert co.batch("bin-packing", PACKINGS, held, out="out", jobs=1, stop=stop, progress=listen).missing == 4
    with pytest.raises(co.Unproved, match="4 missing"):
        co.verify("out")
    Path("go").touch()
    assert [row.value for row in co.batch("bin-packing", PACKINGS, held, out="out")] == [1, 2, 3, 4, 5, 6]


def test_families_give_instances():
    rows = co.batch("bin-packing", None, ["ffd"], families={"packing items=5": range(3, 5)}, out="out")
    assert [row.instance for row in rows] == ["packing items=5 --seed 3", "packing items=5 --seed 4"]
    assert list(co.read_rows("out")) == list(rows)


def test_what_cannot_be_run_is_refused_before_any_job():
    lock = threading.Lock()
    with pytest.raises(co.InputError, match="mine cannot be sent.*lock"):
        co.batch("bin-packing", PACKINGS, {"mine": lambda packing: lock}, out="out")
    with pytest.raises(co.InputError, match="two heuristics are called '<lambda>'"):
        co.batch("bin-packing", PACKINGS, [lambda p: 1, lambda p: 2], out="out")
    with pytest.raises(co.InputError, match="a job needs more than 0"):
        co.batch("bin-packing", PACKINGS, "ffd", out="out", time_limit=0)
    assert not Path("out").exists()


def test_a_solve_keeps_its_best_result_and_goes_on_from_it(hard):
    stop = threading.Event()

    def listen(progress):
        if Path("best.json").exists() and co.verify(hard, "best.json").upper:
            stop.set()

    first = co.solve("chromatic", hard, threads=1, out="best.json", progress=listen, stop=stop)
    assert co.verify(hard, "best.json") == first
    for start in (first, "best.json"):
        again = co.solve("chromatic", hard, time_limit=0, start=start, out="best.json")
        assert first.lower <= again.lower and again.upper <= first.upper
    with pytest.raises(co.InputError, match="the start is not valid: the statement does not follow"):
        co.solve("chromatic", hard, start=first.to_json().replace(f'"lower": "{first.lower}"', '"lower": "23"'))


def test_a_function_is_given_the_seeds_and_parameters_that_it_takes():
    def mine(packing, seed, mode, spread=None):
        with open("calls", "a") as log:
            print(repr((seed, mode, spread)), file=log)
        return [spread * k for k in range(len(packing))]

    def run(seeds, mode):
        Path("calls").write_text("")
        heuristics = {"mine": mine, "fixed": functools.partial(mine, seed=9, mode="own"), "plain": one_each}
        parameters = {"spread": np.arange(2), "mode": mode}
        rows = co.batch("bin-packing", [PACKINGS[1]], heuristics, seeds=seeds, parameters=parameters, out="out")
        return rows, sorted(Path("calls").read_text().splitlines())

    rows, calls = run(1, [0.1])
    assert calls == ["(0, 0.1, 0)", "(0, 0.1, 1)", "(9, 'own', 0)", "(9, 'own', 1)"]
    assert (rows[1].seed, rows[1].parameters, rows[4].seed) == (0, {"mode": "0.1", "spread": "1"}, None)
    frame = rows.to_pandas()
    assert list(frame.groupby("spread").value.max()) == [1, 2] and frame["mode"][0] == 0.1
    assert all(row.cpu_seconds >= 0 and row.peak_bytes > 0 for row in rows)

    rows, calls = run([0, 2**64 - 1], [0.1])
    assert calls == [f"({2**64 - 1}, 0.1, {spread})" for spread in (0, 1)]
    assert int(rows.to_pandas().seed[1]) == 2**64 - 1
    values = ["a 'b'", Fraction(1, 3), True, None]
    assert run(1, values)[1] == sorted(repr((0, mode, spread)) for mode in values for spread in (0, 1))


def test_a_command_gets_the_original_file_and_stored_solutions_are_graded():
    Path("path.col").write_text("c 0 1 0\np edge 3 2\ne 1 2\ne 2 3\n")
    Path("path.1.sol").write_text("[0, 1, 2]")
    reader = co.Command("sed -n 's/^c //p' {instance}")
    rows = co.batch("chromatic", "*.col", [reader], solutions={"old": "{instance}.{seed}.sol"}, seeds=2, out="out")
    assert [(row.status, row.value) for row in rows] == [("valid", 2), ("error", None), ("valid", 3)]
    assert "no file path.0.sol" in rows[1].error


def test_published_bounds_are_cited_beaten_or_refuted():
    graphs = {name: co.generate("mycielski", k=k) for name, k in [("open", 6), ("beaten", 5), ("wrong", 4)]}
    known = {"open": 6, "beaten": (None, 9), "wrong": (7, None)}
    with pytest.warns(UserWarning, match="wrong: the cited lower bound 7 is above"):
        rows = co.batch("chromatic", graphs, "dsatur", known=known, optimum_time_limit=0, out="out")
    assert [(row.evidence, row.record) for row in rows] == [("cited", False), ("certified", True), ("certified", False)]
    assert rows[0].ratio == 1 and rows.summary["records"][0]["value"] == "5" and "record on beaten" in repr(rows)
    with pytest.raises(co.Unproved, match="1 resting on cited bounds"):
        co.verify("out")


def test_a_dry_run_counts_and_shared_optima_are_not_solved_again():
    graph = co.generate("mycielski", k=4)
    dry = co.batch("chromatic", graph, ["dsatur", "first-fit"], time_limit=10, dry_run=True, out="first")
    assert (len(dry), dry.missing, dry.summary["most_seconds"]) == (0, 2, 30)
    assert "at most 30 s" in repr(dry) and not Path("first").exists()
    co.batch("chromatic", graph, "dsatur", optima="optima", out="first")
    assert co.batch("chromatic", graph, "dsatur", optima="optima", optimum_time_limit=0, out="second")[0].lower == 4
    graph.save("graph.json")
    Path("p.toml").write_text(
        "problem='chromatic'\ninstances=['graph.json']\nalgorithms=['dsatur']\noptimum_time_limit=0"
    )
    assert co.batch_plan("p.toml", out="alone")[0].lower < 4
    assert co.batch_plan("p.toml", out="third", dry_run=True).missing == 1
    assert co.batch_plan("p.toml", out="third", optima="optima")[0].lower == 4


def test_a_damaged_file_is_made_again():
    [row] = co.batch("bin-packing", [PACKINGS[2]], first_fit, out="out")
    os.truncate(row.files["solution"], 3)
    with pytest.warns(UserWarning, match="was damaged"):
        co.batch("bin-packing", [PACKINGS[2]], first_fit, out="out")
    assert "accepted" in co.verify("out")


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"seeds": 0}, "at least one seed"),
        ({"seeds": 10**12}, "at most 100000 seeds"),
        ({"seeds": [1, 1]}, "given twice"),
        ({"parameters": {"rule": [len]}}, "no number, string, bool or None"),
        ({"parameters": {"rule": "abc"}}, "the parameter 'rule' must be"),
        ({"parameters": {"status": [1]}}, "name of a column"),
        ({"known": {"instance 1": (3, 2)}}, "lower bound is above"),
        ({"known": {"instance 1": (1, 2, 3)}}, "no lower and upper bound"),
        ({"solutions": {"ffd": "*.sol"}}, "names two algorithms"),
    ],
)
def test_a_bad_sweep_is_refused(keywords, cause):
    with pytest.raises(co.InputError, match=cause):
        co.batch("bin-packing", PACKINGS, "ffd", out="out", **keywords)
    assert not Path("out").exists()
