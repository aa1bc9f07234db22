import pickle
import sys
import threading
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from packers import first_fit, one_each

import certiopt as co


def test_a_hunt_finds_a_counterexample_that_the_command_line_replays(command):
    found = co.audit("bin-packing", first_fit, claim="4/3", family="packing items=8", hunt=True, out="proof")
    assert (found.claim, found.scope, found.evidence) == ("violated", "sample", "certified")
    worst = pickle.loads(pickle.dumps(found)).worst
    assert co.check("bin-packing", worst.instance, first_fit(worst.instance)).ratio == worst.ratio > Fraction(4, 3)
    assert len(worst.solution.bins()) == worst.value == worst.ratio * worst.optimum.value
    assert "accepted" in command("certiopt", "verify", "proof")
    assert "<img" in found._repr_html_()


def test_a_function_is_graded_as_the_built_in_algorithm_is():
    ours, theirs = (
        co.audit("bin-packing", heuristic, family="packing items=8", count=40, seed=5, out=folder)
        for folder, heuristic in {"ours": first_fit, "theirs": "first-fit"}.items()
    )
    assert [row.ratio for row in ours.rows()] == [row.ratio for row in theirs.rows()]
    assert (ours.instances, ours.claim, theirs.claim) == (40, None, "holds")


def test_a_whole_class_is_covered():
    found = co.audit("chromatic", lambda graph: nx.greedy_color(graph, lambda g, _: g), all="graph vertices=4")
    assert (found.scope, found.worst.ratio) == ("all", Fraction(3, 2))


def test_a_function_sees_the_users_names_on_the_callers_thread_and_may_spoil_its_copy():
    seen, grid = [], co.Graph(nx.grid_2d_graph(2, 2))

    def color(graph):
        seen.append((threading.get_ident(), graph.vertices[:]))
        colors = nx.greedy_color(graph.to_networkx())
        graph.edges.clear()
        return colors

    found = co.audit("chromatic", color, {"grid": grid}, claim=1)
    assert seen == [(threading.get_ident(), grid.vertices)]
    assert (found.claim, found.worst.name, found.worst.instance, len(grid.edges)) == ("holds", "grid", grid, 4)


def test_whole_sizes_arrive_as_ints():
    seen = []
    co.audit("bin-packing", lambda packing: seen.extend(packing.sizes) or one_each(packing), [co.Packing([6, 0.5], 9)])
    assert list(map(type, seen)) == [int, Fraction]


def spin(packing):
    while True:
        try:
            sum(range(1000))
        except Exception:
            pass


@pytest.mark.parametrize(
    ("heuristic", "status", "words"),
    [
        (lambda packing: packing.sizes[99], "error", ["Traceback", "test_audit.py", "IndexError"]),
        (lambda packing: sys.exit(3), "error", ["SystemExit: 3"]),
        (lambda packing: None, "error", ["None is no solution"]),
        (lambda packing: "solution.json", "error", ["is no solution"]),
        (lambda packing: [0, 0], "invalid", ["items 1, 2"]),
        (spin, "timeout", ["did not end"]),
    ],
)
def test_a_failure_becomes_a_row(heuristic, status, words):
    found = co.audit("bin-packing", heuristic, [[0.6, 0.7]], job_limit=0.3 if heuristic is spin else None)
    assert (found.claim, found.worst.status) == ("violated" if status == "invalid" else "failed", status)
    assert all(word in found.worst.error for word in words), found.worst.error
    assert "_heuristic.py" not in found.worst.error


def test_a_crash_hides_no_violation_and_verify_holds_the_folder_to_its_verdict():
    def function(packing):
        return 1 / 0 if len(packing) == 1 else one_each(packing)

    found = co.audit("bin-packing", function, [[1], [0.5, 0.5]], claim=1, out="both")
    assert (found.claim, found.worst.ratio) == ("violated", 2) and "also failed on 1" in found.basis
    assert not co.audit("bin-packing", function, [[1]], claim=1, out="crash")
    assert "accepted" in co.verify("crash")
    summary = Path("crash/audit.json")
    summary.write_text(summary.read_text().replace('"failed"', '"violated"'))
    with pytest.raises(co.Rejected, match="does not show the verdict"):
        co.verify("crash")


@pytest.mark.parametrize("grain", [7, 100])
def test_a_hunt_and_its_shrinking_stay_on_the_familys_grid(grain):
    seen = set()

    def function(packing):
        seen.update(size for size in packing.sizes if type(size) in (int, Fraction))
        return first_fit(packing)

    found = co.audit("bin-packing", function, claim=1, family=f"packing items=7 grain={grain}", hunt=True)
    assert found.claim == "violated" and all((size * grain).denominator == 1 for size in seen)


def test_a_hunt_keeps_the_worst_beside_the_smallest():
    found = co.audit("bin-packing", one_each, claim=1, family="packing items=6 max-size=1/10", hunt=True, out="out")
    assert (found.worst.ratio, found.smallest.ratio, len(found.smallest.instance)) == (6, 2, 2)
    assert "2 rows" in co.verify("out") and co.read("out/smallest/instance.json") == found.smallest.instance


def test_the_audits_own_limit_leaves_it_open():
    found = co.audit("bin-packing", spin, family="packing items=3", claim=2, time_limit=0.1)
    assert (found.claim, found.worst, bool(found)) == ("open", None, False)


def test_an_unfinished_audit_is_saved_beside_a_finished_one():
    co.audit("bin-packing", first_fit, all="packing items=3", out="proof")
    with pytest.warns(UserWarning, match="keeps its finished audit"):
        found = co.audit("bin-packing", lambda packing: 1 / 0, all="packing items=3", out="proof")
    assert (found.folder, found.rows()[0].status) == ("proof/unfinished", "error")
    with pytest.raises(co.InputError, match="cannot be followed"):
        co.audit("bin-packing", lambda packing: float(packing.sizes[0]) and [0], all="packing items=1", out="proof")
    assert "packing items=3" in co.verify("proof", heuristic=first_fit)


def test_ctrl_c_within_the_function_ends_the_audit_with_what_it_has(monkeypatch):
    monkeypatch.setattr("certiopt._watch.INSISTING_SECONDS", 0)
    calls = []

    def pressed(packing):
        calls.append(packing)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return one_each(packing)

    found = co.audit("bin-packing", pressed, [[1]] * 5, claim=2)
    assert (found.instances, found.claim) == (2, "open")


def test_a_function_may_call_the_library():
    found = co.audit("bin-packing", lambda packing: co.solve("bin-packing", packing), family="packing items=6", count=5)
    assert found.worst.ratio == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "give one of"),
        ({"instances": []}, "no instances"),
        ({"instances": "*.json"}, "no file matches"),
        ({"all": "graph vertices=3", "hunt": True}, "need a family"),
        ({"family": "cycle"}, "packing"),
        ({"family": "packing", "claim": "1/2"}, "at least 1"),
        ({"family": "packing", "guarantee": "Theorem"}, "built-in"),
    ],
)
def test_a_bad_request_is_refused(arguments, message):
    with pytest.raises(co.InputError, match=message):
        co.audit("bin-packing", first_fit, **arguments)
