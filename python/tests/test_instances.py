import collections
import copy
import json
import pickle
import random
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import certiopt as co


@pytest.mark.parametrize(
    "sizes",
    [
        [0.1, 0.7, 1.0],
        ("1/10", Decimal("0.7"), Fraction(1)),
        np.array([0.1, 0.7, 1]),
        np.array([0.1, 0.7, 1], dtype=np.float32),
        pd.Series([0.1, 0.7, 1], dtype="float32"),
        pd.DataFrame({"name": list("abc"), "Size": [0.1, 0.7, 1]}),
    ],
)
def test_a_float_is_its_shortest_decimal_and_a_whole_number_an_int(sizes):
    packing = co.Packing(sizes)
    assert packing.sizes == [Fraction(1, 10), Fraction(7, 10), 1]
    assert list(map(type, packing.sizes)) == [Fraction, Fraction, int]


def test_numbers_may_be_longer_than_python_prints():
    tiny = Fraction(1, 10**5000)
    result = co.solve("bin-packing", [1 - tiny, 2 * tiny])
    assert result.value == 2
    assert pickle.loads(pickle.dumps(result)).instance.sizes == [1 - tiny, 2 * tiny]


class Token:
    pass


@pytest.mark.parametrize(
    "names",
    [
        [0, 1, 2],
        [3, 1, 2],
        ["1", 1, "01"],
        [(0, 1), (1, 0), "(0, 1)"],
        [frozenset("ab"), 0.5, b"x"],
        [Token(), Token(), Token()],
        ["colors", "sets", "format"],
        ['a"\n', "", "\ud800é"],
        list(np.arange(3)),
    ],
)
def test_any_hashable_names_come_back(names):
    graph = nx.Graph()
    graph.add_nodes_from([*names, "alone"])
    graph.add_edges_from([names[:2], names[1:]])
    result = co.solve("chromatic", graph)
    colors = result.solution.coloring()
    assert list(colors) == list(graph)
    assert colors[names[0]] == colors[names[2]] != colors[names[1]]
    assert co.check("chromatic", graph, colors).ratio == 1
    assert co.check("chromatic", graph, result.solution).ratio == 1
    assert not co.check("chromatic", graph, colors | {names[1]: colors[names[0]]}).valid
    assert co.verify(graph, result).value == 2
    assert nx.utils.edges_equal(result.instance.to_networkx().edges, graph.edges)


def test_a_graph_comes_in_many_forms():
    path = co.Graph([(0, 1), (1, 2)])
    assert (path.vertices, path.edges, path.weights) == ([0, 1, 2], [(0, 1), (1, 2)], [1, 1, 1])
    assert path == co.Graph(nx.MultiDiGraph([(0, 1), (1, 0), (1, 2)]))
    assert path == co.Graph({0: [1], 1: {2}})
    assert path == co.Graph(np.array([[0, 1], [1, 2]]))
    assert path == co.Graph(nx.to_pandas_edgelist(nx.path_graph(3)))
    assert path == co.Graph.from_adjacency(nx.to_numpy_array(nx.path_graph(3)))
    assert path == co.Graph.from_adjacency(nx.to_pandas_adjacency(nx.path_graph(3)) > 0)
    assert co.Graph(intervals=[(0, 2), (1, 3), (2, 4)]).edges == [(1, 2), (2, 3)]
    assert (path[1], path.degree(0), list(path), 3 in path) == ([0, 2], 1, [0, 1, 2], False)


def test_weights_of_nodes_count_unless_they_are_ignored():
    graph = nx.path_graph("ab")
    nx.set_node_attributes(graph, {"a": 2, "b": 0.5}, "weight")
    assert co.Graph(graph, ignore=["weight"]).weights == [1, 1]
    assert co.Graph(co.Graph(graph).to_networkx()) == co.Graph(graph)
    for weights in (None, "weight", {"b": "1/2", "a": 2}, pd.Series({"b": 0.5, "a": 2}), [2, 0.5]):
        assert co.Graph(graph, weights=weights).weights == [2, Fraction(1, 2)]


def test_shares_and_calls():
    shares = co.Shares({"news": 5, ("m", 1): 3})
    assert (shares.clients, shares.shares) == (["news", ("m", 1)], [Fraction(5, 8), Fraction(3, 8)])
    assert co.Shares(pd.DataFrame({"client": ["a", "b"], "period": [2, 4]})) == co.Shares(periods={"a": 2, "b": 4})
    frame = pd.DataFrame({"from": [0, 2], "to": [2, 1], "bandwidth": [0.5, None], "release": [0, 4]})
    with pytest.raises(co.InputError, match='row 1: the row has nothing under "bandwidth"'):
        co.Calls(nx.path_graph(3), frame)
    calls = co.Calls(nx.path_graph(3), frame.fillna(1))
    assert calls.calls == [co.Call(0, 2, Fraction(1, 2)), co.Call(2, 1, release=4)]
    assert calls.links_on(calls.route(calls.calls[0])) == [0, 1]
    assert co.solve("makespan", calls).value == 5
    calls.links.append(co.Link(2, 0))
    assert calls.route(calls.calls[0]) == pickle.loads(pickle.dumps(calls)).route(calls.calls[0]) == (0, 2)
    with pytest.raises(co.InputError, match="no path leads from 0 to 7"):
        calls.route(co.Call(0, 7))


def test_a_changed_instance_is_never_solved_as_it_was():
    packing, graph = co.Packing([6, 4], 10), co.generate("cycle n=5")
    before = co.solve("bin-packing", packing)
    packing.sizes.append(0.5)
    graph.edges.pop()
    assert (co.solve("bin-packing", packing).value, co.solve("chromatic", graph).value) == (2, 2)
    assert before.instance.sizes == [6, 4]
    with pytest.raises(co.Rejected):
        co.verify(packing, before)
    packing.calls.pop()
    with pytest.raises(co.InputError, match="only the sizes and the capacity"):
        co.solve("makespan", packing)


@pytest.mark.parametrize(
    "instance",
    [
        co.Packing([1, "1/2"], 2),
        co.Graph(nx.grid_2d_graph(2, 2)),
        co.Graph(intervals=[(8, 2), (1, 5)], circle=10),
        co.Shares(probabilities=["1/4", "3/4"]),
        co.generate("star links=3 calls=4"),
    ],
)
def test_instances_survive_pickling_and_files(instance):
    assert pickle.loads(pickle.dumps(instance)) == copy.deepcopy(instance) == instance
    instance.save("instance.json")
    assert co.read("instance.json").to_json() == instance.to_json()
    assert type(instance).__name__ in repr(instance)


def test_files_are_read_with_options_and_warnings(command):
    Path("graph.txt").write_text("p edge 3 2\ne 1 2\ne 3 3\n")
    with pytest.warns(UserWarning, match="graph.txt.*self-loop") as caught:
        assert co.read(Path("graph.txt"), format="dimacs").vertices == [1, 2, 3]
    assert caught[0].filename == __file__
    printed = command("certiopt", "generate", "star", "calls=5", "--seed", "3")
    assert json.loads(printed) == json.loads(co.generate("star", calls=5, seed=3).to_json())


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: co.Packing([1, float("nan")]), r"sizes\[1\] must be a finite number"),
        (lambda: co.Packing([True]), r"sizes\[0\] must be a finite number"),
        (lambda: co.Packing(["half"]), r"sizes\[0\]: .*half"),
        (lambda: co.Packing([3], 2), "item 1 has the size 3"),
        (lambda: co.Packing([1, -1]), "item 2 needs a positive size"),
        (lambda: co.Packing(7), "sizes must be a list"),
        (lambda: co.Packing(pd.DataFrame({"size": [1, None]})), "row 1: the row has nothing under .size.$"),
        (lambda: co.Graph(np.eye(3)), "from_adjacency"),
        (lambda: co.Graph([([], 1)]), "hashable"),
        (lambda: co.Graph([(1, 3)], vertices=2), '"3" is not a vertex'),
        (lambda: co.Graph(vertices="ab"), "vertices must be a list"),
        (lambda: co.Graph(vertices=10**30), "limit|at most"),
        (lambda: co.Graph([(1, 2)], weights={1: 1}), "no entry for 2"),
        (lambda: co.Shares([1], periods=[1]), "exactly one"),
        (lambda: co.Calls([("a", "b")], [{"from": "a", "to": "b", "width": 1}]), r".width. is not used"),
        (lambda: co.read("missing.col"), "missing.col"),
        (lambda: co.read(3), "not a path"),
        (lambda: co.read("x", formt="dimacs"), 'did you mean "format"'),
        (lambda: co.generate("cycle", m=5), "unknown cycle parameter"),
        (lambda: co.generate("cycle", seed=-1), "seed must be a whole number"),
        (lambda: co.solve("chromatik", nx.path_graph(2)), 'did you mean "chromatic"'),
        (lambda: co.solve("chromatic", co.Shares([1])), "graph"),
        (lambda: co.solve("chromatic", object()), "is not an instance"),
        (lambda: co.solve("chromatic", {"kind": "graph", (1,): 2}), "not JSON"),
        (lambda: co.solve("chromatic", nx.path_graph(2), time_limit=-1), "time_limit: .*negative"),
        (lambda: co.solve("chromatic", nx.path_graph(2), threads=0), "threads must be"),
        (lambda: co.run("dsatur", nx.path_graph(2), online="batch"), "takes none of the options"),
        (lambda: co.run("dsatur", nx.path_graph(2), colour=1), "unknown option"),
        (lambda: co.Packing([1]).save("no/folder.json"), "cannot be written"),
    ],
)
def test_bad_input_raises_an_input_error(attempt, message):
    with pytest.raises(co.InputError, match=message) as caught:
        attempt()
    assert isinstance(caught.value, ValueError)


def test_a_data_frame_is_read_as_its_csv_file_is():
    stock = pd.DataFrame({"size": [3, 7], "demand": [3, 2], "capacity": [10, 10]})
    assert co.Packing(stock) == co.Packing([3, 3, 3, 7, 7], 10)
    assert co.Shares(pd.DataFrame({"page": ["a", "b"], "share": [3, 1]})).clients == ["a", "b"]
    with pytest.raises(co.InputError, match="differs from capacity=12"):
        co.Packing(stock, 12)
    with pytest.raises(co.InputError, match='"orders" is not used'):
        co.Packing(pd.DataFrame({"size": [3], "orders": [2]}), 10)
    with pytest.raises(co.InputError, match='"hours" is not used'):
        co.Calls([("a", "b")], pd.DataFrame({"from": ["a"], "to": ["b"], "hours": [2]}))
    with pytest.raises(co.InputError, match='"wcet" is not used'):
        co.Shares(pd.DataFrame({"period": [4], "wcet": [2]}))


TABLES = [
    ("bin-packing", ["item", "size", "demand"], lambda frame: co.Packing(frame, 10), {"capacity": 10}),
    ("tree-max", ["client", "weight"], co.Shares, {}),
    ("chromatic", ["source", "target"], co.Graph, {}),
    ("chromatic", ["student", "exam"], co.Graph, {}),
]


@pytest.mark.parametrize(("problem", "titles", "build", "options"), TABLES)
def test_a_random_table_has_one_outcome_as_a_file_and_as_a_frame(problem, titles, build, options):
    def outcome(read, *arguments, **keywords):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return read(*arguments, **keywords).to_json()
        except co.InputError:
            return None

    chance, refusals = random.Random(25), []
    for _ in range(150):
        count = chance.randint(1, 6)
        cells = {
            "names": lambda count=count: chance.sample(["oak", "elm", "fir", "ash", "yew", "box"], count),
            "numbers": lambda count=count: [chance.randint(1, 9) for _ in range(count)],
        }
        columns = {title: cells["numbers" if title in ("size", "demand", "weight") else "names"]() for title in titles}
        for title in chance.sample(["note", "cost", "enabled", "Fragile", "x"], chance.randint(0, 2)):
            columns[title] = chance.choice(list(cells.values()))()
        frame = pd.DataFrame(columns)[chance.sample(list(columns), len(columns))]
        frame.to_csv("table.csv", index=False)
        from_file = outcome(co.read, "table.csv", problem=problem, **options)
        assert outcome(build, frame) == from_file, frame
        refusals.append(from_file is None)
    assert 10 < sum(refusals) < 140


def test_queries_in_a_loop_see_every_change_without_looking_for_one(monkeypatch):
    graph, looks = co.generate("cycle", n=50), []
    look = co.Graph._native
    monkeypatch.setattr(co.Graph, "_native", lambda own: looks.append(own) or look(own))
    for _ in range(2):
        assert all(len(graph.neighbors(v)) == graph.degree(v) == 2 for v in graph.vertices) and len(looks) == 1
        looks.clear()
        graph.edges = graph.edges[:]
    graph.edges[0] = (1, 7)
    assert 7 in graph.neighbors(1)
    mine = graph.edges = [(1, 2)]
    assert graph.neighbors(1) == [2]
    mine[0] = (1, 3)
    assert graph.neighbors(1) == [3]

    calls = co.Calls([("a", "b"), ("b", "c")], [])
    assert calls.links_on("bc") == [1]
    calls.links.reverse()
    assert calls.links_on("bc") == [0]


def test_views_and_tallies_are_what_they_stand_for():
    for graph in (nx.complete_graph(3), nx.MultiGraph(nx.complete_graph(3)), nx.DiGraph(nx.complete_graph(3))):
        assert co.solve("chromatic", graph.edges).value == 3
        assert co.Graph(graph.edges, vertices=graph.nodes) == co.Graph(graph)
    sizes = [6, 6, 4, 4, 4]
    for tally in (collections.Counter(sizes), pd.Series(sizes).value_counts().rename("count")):
        assert co.solve("bin-packing", co.Packing(tally, 10)).value == 3
    with pytest.raises(co.InputError, match="fields of a file"):
        co.Graph({"edges": [(1, 2), (2, 3)]})


def test_pairs_of_integers_give_the_graph_of_their_file():
    chance = random.Random(26)
    for _ in range(50):
        pairs = [tuple(chance.sample(range(chance.randrange(2), 9), 2)) for _ in range(chance.randint(1, 12))]
        assert co.Graph(pairs).to_json() == co.Graph([list(pair) for pair in pairs]).to_json()
        assert co.Graph(nx.Graph(pairs)).vertices == list(nx.Graph(pairs))
