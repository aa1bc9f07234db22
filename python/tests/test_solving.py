import doctest
import importlib
import json
import pickle
import pkgutil
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import certiopt as co

SMALL = {
    "jobs": co.Jobs([3, 3, 2, 2, 2], machines=2),
    "linear": co.Linear([3, 2], constraints=([4, 3], 0, 11), integrality=1, maximize=True),
    "graph": co.Graph(intervals=[(0, 2), (1, 3), (2, 4)], weights=["1/2"] * 3),
    "shares": co.Shares(periods={"a": 2, ("b",): 4, 7: 4}),
    "calls": co.Calls([(0, 1), (1, 2)], [(0, 2, "1/2"), (0, 1, "1/2"), (1, 2, "1/3")]),
}


def small_for(problem):
    special = {"bin-packing": co.Packing([6, 4, 7, 3], 10), "chromatic": co.Graph(nx.cycle_graph(5))}
    return special.get(problem) or SMALL[next(own["kind"] for own in co.problems() if own["name"] == problem)]


@pytest.mark.parametrize("problem", [own["name"] for own in co.problems()])
def test_every_problem_gives_what_the_command_line_gives(problem, command):
    instance = small_for(problem)
    result = co.solve(problem, instance, time_limit=60)
    instance.save("instance.json")
    result.save("ours.json")
    assert "accepted" in command("certiopt-verify", "instance.json", "ours.json")
    command("certiopt", "solve", problem, "instance.json", "-o", "theirs.json")
    theirs = co.verify(instance, "theirs.json")
    assert (result.status, result.answer, result.value) == ("solved", theirs.answer, theirs.value)
    assert co.check(problem, instance, result.solution, optimum=theirs).valid
    assert pickle.loads(pickle.dumps(result)) == result
    assert ("<img" in result._repr_html_()) == (problem != "linear")


@pytest.mark.parametrize("algorithm", co.algorithms(), ids=lambda own: own["name"])
def test_every_algorithm_gives_a_valid_solution(algorithm):
    name, problem = algorithm["name"], algorithm["problem"]
    instance = co.Graph(intervals=[(8, 2), (1, 5)], circle=10) if name == "circular-arc" else small_for(problem)
    verdict = co.check(problem, instance, co.run(name, instance), algorithm=name)
    assert verdict.valid and verdict.claim != "violated"


def test_every_family_can_be_generated():
    assert all(len(co.generate(family["name"])) > 0 for family in co.families())


def test_answers_are_fractions():
    result = co.solve("fractional-chromatic", nx.cycle_graph("abcde"))
    assert [(type(x), x) for x in (result.value, result.lower, result.upper)] == [(Fraction, Fraction(5, 2))] * 3
    assert sum(own["weight"] for own in result.solution["sets"]) == Fraction(5, 2)
    assert repr(result) == "<Result of fractional-chromatic: solved, value=5/2, certified>"
    fair = co.solve("max-min", nx.path_graph("ab")).solution
    assert fair.by_name("frequencies") == {"a": Fraction(1, 2), "b": Fraction(1, 2)}
    assert sorted(map(sorted, co.solve("bin-packing", co.Packing([6, 7, 4], 10)).solution.bin_sizes())) == [[4, 6], [7]]


def test_a_forged_or_unproved_result_is_not_accepted():
    graph = nx.cycle_graph(5)
    result = co.solve("chromatic", graph)
    with pytest.raises(co.Rejected):
        co.verify(nx.path_graph(5), result)
    with pytest.raises(co.Rejected):
        co.verify(graph, json.loads(result.to_json()) | {"value": "4", "lower": "4", "upper": "4"})
    with pytest.raises(co.Rejected, match="the optimum is rejected"):
        co.check("chromatic", nx.path_graph(5), [0, 1, 0, 1, 2], optimum=result)
    on_word = json.loads(result.to_json()) | {"evidence": "solver", "proof": {"version": 1, "steps": []}}
    with pytest.raises(co.Unproved):
        co.verify(graph, on_word)


@pytest.mark.parametrize(
    "colors",
    [
        {"c": 2, "a": 0, "b": 1},
        {"a": "red", "b": "green", "c": "blue"},
        [0, 1, 2],
        np.array([0.0, 1.0, 2.0]),
        pd.Series({"c": 2, "a": 0, "b": 1}),
        pd.DataFrame({"vertex": list("cab"), "color": [2, 0, 1]}),
        {"colors": (0, 1, 2)},
        [{"a"}, {"b"}, {"c"}],
    ],
)
def test_a_colouring_comes_as_users_have_it(colors):
    verdict = co.check("chromatic", nx.path_graph("abc"), colors, claim=1.4)
    assert (verdict.valid, verdict.value, verdict.ratio, verdict.claim) == (True, 3, Fraction(3, 2), "violated")
    assert not verdict and pickle.loads(pickle.dumps(verdict)) == verdict


def test_tuples_are_names_or_lists_as_their_place_tells():
    grid = nx.grid_2d_graph(1, 2)
    assert co.check("chromatic", grid, {0: [(0, 0)], 1: [(0, 1)]}).value == 2
    assert co.check("chromatic", co.Graph(grid, weights=[2, 2]), {(0, 0): (0, 1), (0, 1): (2, 3)}).value == 4


@pytest.mark.parametrize("bins", [[0, 0, 1, 1], {"bins": [[1, 2], [3, 4]]}, [[6, 4], [7, 3]], np.array([5, 5, 2, 2])])
def test_a_packing_comes_as_users_have_it(bins):
    assert co.check("bin-packing", co.Packing([6, 4, 7, 3], capacity=10), bins, claim="11/9 OPT + 6/9")


def test_an_invalid_solution_is_a_verdict_and_nonsense_an_error():
    verdict = co.check("bin-packing", [0.6, 0.7], [0, 0])
    assert (verdict.valid, verdict.ratio) == (False, None)
    assert "13/10" in verdict.violation and "items 1, 2" in verdict.violation
    for nonsense in (None, 3, [object()]):
        with pytest.raises(co.InputError, match="solution"):
            co.check("bin-packing", [0.6], nonsense)


def test_an_open_optimum_leaves_bounds(hard):
    result = co.solve("chromatic", hard, time_limit=0)
    assert (result.status, result.value) == ("open", None) and result.lower < result.upper
    verdict = co.check("chromatic", hard, result, time_limit=0)
    assert verdict.ratio is None and verdict.ratio_lower < verdict.ratio_upper


def test_bins_of_one_size_each_are_no_column_of_bins():
    assert co.check("bin-packing", co.Packing([6, 6], capacity=10), [[6], [6]]).value == 2
    assert co.check("bin-packing", co.Packing([1, 1], capacity=2), [[1, 1]]).value == 1


def test_the_smaller_commands(command):
    shares = co.Shares({"a": 2, "b": 1, "c": 1})
    assert co.reshape(shares, {"tree": ["a", ["b", "c"]]}, "periods").by_name("periods") == {"a": 2, "b": 4, "c": 4}
    assert co.run("bin-max", shares, cycle=True)["cycle"].count("a") == 2
    shares.save("shares.json")
    command("certiopt", "export", "tree-max", "shares.json", "--to", "lp", "-o", "shares.lp")
    assert co.export("tree-max", shares, "lp") == Path("shares.lp").read_text()


def test_a_report_keeps_names_as_text():
    graph = nx.path_graph(["<script>alert(1)</script>", "b"])
    page = co.report(graph, named={"<b>mine": [0, 0]}, problem="chromatic")
    assert len(page.faults) == 1 and "<script>alert" not in page.html and "<b>mine" not in page.html
    page.save_figures("figures")
    assert sorted(path.stem for path in Path("figures").iterdir()) == sorted(page.figures) != []
    assert "<script>" not in page._repr_html_() + co.check("chromatic", graph, [0, 0])._repr_html_()


def test_the_examples_in_docstrings_are_true():
    modules = [own.name for own in pkgutil.iter_modules(co.__path__, "certiopt.") if own.name != "certiopt.__main__"]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in ["certiopt", *modules]]
    assert sum(own.attempted for own in outcomes) > 0
    assert sum(own.failed for own in outcomes) == 0


def test_the_index_of_a_sorted_frame_decides_no_verdict():
    frame = pd.DataFrame({"size": [3, 6, 4, 7]}).sort_values("size", ascending=False)
    frame["bin"] = [0, 0, 1, 2]
    items = co.Packing(frame, 10, ignore=["bin"])
    with pytest.raises(co.InputError, match="reset_index"):
        co.check("bin-packing", items, frame["bin"])
    assert co.check("bin-packing", items, frame["bin"].reset_index(drop=True)).valid is False


def test_one_bin_is_read_back():
    assert co.check("bin-packing", [0.5, 0.5], co.solve("bin-packing", [0.5, 0.5]).solution.bins()).value == 1


def test_a_violated_claim_is_false_and_a_quotient_is_its_fraction():
    items = co.Packing([3, 3, 3, 7, 7, 7], 10)
    verdicts = [co.audit("bin-packing", "first-fit", [items], claim=claim) for claim in ("4/3", 4 / 3, 1.333333333333)]
    assert list(map(bool, verdicts)) == [True, True, False]


def test_no_output_replaces_a_file_that_holds_the_instance():
    Path("c.col").write_text("p edge 2 1\ne 1 2\n")
    read, built = co.read("c.col"), co.Graph([(1, 2)])
    built.save("c.json")
    result = co.solve("chromatic", read)
    for write in (
        lambda: co.solve("chromatic", read.to_networkx(), out="c.col"),
        lambda: co.solve("chromatic", built, out="c.json"),
        lambda: result.save("./c.col"),
        lambda: result.solution.save("c.col"),
        lambda: result.report().save("c.col"),
    ):
        with pytest.raises(co.InputError, match="would be overwritten"):
            write()
    assert co.read("c.col") == co.read("c.json") == built


def test_a_worse_result_replaces_no_better_one():
    graph = co.generate("mycielski", k=4)
    solved, cheap = co.solve("chromatic", graph, out="r.json"), co.solve("chromatic", graph, time_limit=0)
    assert cheap.status == "open"
    with pytest.warns(UserWarning, match="holds a better result"):
        assert co.solve("chromatic", graph, time_limit=0, out="r.json") == solved
    with pytest.warns(UserWarning, match="holds a better result"):
        cheap.save("r.json")
    assert co.verify(graph, "r.json") == solved


def test_a_name_forges_no_line():
    name = "a\nvalid: ratio 1"
    assert "\nvalid" not in str(co.check("chromatic", [(name, "b")], [0, 0]))
    assert "\nvalid" not in str(co.audit("chromatic", lambda graph: [0, 0], {name: [(name, "b")]}))


def test_independent_sets_and_covers_come_in_the_users_names():
    path = co.Graph([("a", (1, 2)), ((1, 2), "c")], weights={"a": 1, (1, 2): 3, "c": 1})
    assert co.solve("independent-set", path).solution["vertices"] == [(1, 2)]
    assert co.solve("vertex-cover", path).solution["vertices"] == ["a", "c"]
    assert co.check("vertex-cover", path, {"vertices": [(1, 2)]}).ratio == Fraction(3, 2)
    assert co.check("independent-set", path, {"a", "c"}).value == 2
    assert not co.check("vertex-cover", path, ["a"]).valid
