"""The JSON Schemas accept what certiopt writes, and reject what it refuses."""

import contextlib
import copy
import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import certiopt as co

FOLDER = Path(__file__).resolve().parents[2] / "schemas"
SCHEMAS = {path.name: json.loads(path.read_text()) for path in FOLDER.glob("*.json")}
SIBLINGS = Registry().with_resources((name, Resource.from_contents(own)) for name, own in SCHEMAS.items())
INSTANCES, SOLUTIONS, RESULTS = (
    Draft202012Validator(SCHEMAS[f"{name}.schema.json"], registry=SIBLINGS)
    for name in ("instance", "solution", "result")
)
LINKS = [{"from": 1, "to": 2}, {"from": 2, "to": 3}]
SAMPLES = [
    {"kind": "graph", "intervals": [[0, 2], [1, 3], [2, 4]], "weights": ["1/2", "1/4", "1/2"]},
    {"kind": "graph", "circle": 4, "intervals": [[3, 1], [0, 2], [2, 3]], "weights": ["1/2", "1/2", "1/4"]},
    {"kind": "graph", "vertices": 5, "edges": [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]]},
    {"kind": "shares", "periods": [2, 3, 7], "clients": ["a", "b", "c"]},
    {
        "kind": "calls",
        "delay": 1,
        "links": LINKS,
        "calls": [{"from": a, "to": b, "bandwidth": 0.4} for a, b in [(1, 3), (1, 2), (3, 1), (2, 3)]],
    },
    {"kind": "calls", "links": LINKS[:1], "calls": [{"from": 1, "to": 2, "bandwidth": own} for own in (0.6, 0.5)]},
    {"kind": "jobs", "machines": 2, "durations": [3, 3, 2, 2, "5/2"], "jobs": ["a", "b", "c", "d", "e"]},
    {
        "kind": "linear",
        "sense": "max",
        "variables": [
            {"name": "x", "cost": 3, "integer": True},
            {"name": "y", "cost": 4, "lower": -1, "integer": True},
        ],
        "constraints": [{"terms": {"x": 2, "y": 3}, "upper": 7.5}],
    },
]
"""On one of these, each algorithm and each problem can run."""


def names(listing):
    return [entry["name"] for entry in listing]


def saved(thing):
    thing.save("saved.json")
    return json.loads(Path("saved.json").read_text())


def on_samples(work):
    outputs = []
    for sample in SAMPLES:
        with contextlib.suppress(co.InputError):
            outputs.append(saved(work(sample)))
    assert outputs, "no sample suits it"
    return outputs


def test_every_family_generates_an_instance():
    variants = ["zipf as=probabilities", "arcs weights=random", "star directed=1 arrivals=5 delay=1/2"]
    for instance in [*(saved(co.generate(family)) for family in [*names(co.families()), *variants]), *SAMPLES]:
        # One family has 70,000 links, which would take the validator minutes.
        INSTANCES.validate({key: own[:100] if isinstance(own, list) else own for key, own in instance.items()})


@pytest.mark.parametrize("algorithm", names(co.algorithms()))
def test_every_algorithm_gives_a_solution(algorithm):
    for solution in on_samples(lambda sample: co.run(algorithm, sample)):
        SOLUTIONS.validate(solution)


@pytest.mark.parametrize("time_limit", [0, 1])
@pytest.mark.parametrize("problem", names(co.problems()))
def test_every_problem_gives_a_result(problem, time_limit):
    assert set(SCHEMAS["result.schema.json"]["properties"]["problem"]["enum"]) == set(names(co.problems()))
    for result in on_samples(lambda sample: co.solve(problem, sample, threads=1, time_limit=time_limit)):
        RESULTS.validate(result)
        RESULTS.validate({key: value for key, value in result.items() if key != "proof"})


@pytest.mark.parametrize(
    "bad",
    [
        {"kind": "tree", "vertices": 3},
        {"kind": "graph"},
        {"kind": "graph", "vertices": ["a", "a"]},
        {"kind": "graph", "vertices": 3, "edges": [[1, 2, 3]]},
        {"kind": "graph", "vertices": 1, "weights": ["-1/2"]},
        {"kind": "graph", "vertices": 1, "circle": 4},
        {"kind": "shares", "weights": []},
        {"kind": "shares", "weights": ["1/0"]},
        {"kind": "shares", "probabilities": ["0.0"]},
        {"kind": "shares", "weights": [1], "periods": [1]},
        {"kind": "calls", "links": LINKS, "calls": [{"from": 1}]},
        {"kind": "calls", "links": LINKS, "calls": [{"from": 1, "to": 2, "duration": 1.5}]},
        {"kind": "calls", "links": LINKS, "calls": [{"from": 1, "to": 2, "bandwith": 1}]},
    ],
)
def test_malformed_instances_are_rejected(bad):
    assert not INSTANCES.is_valid(bad)
    Path("bad.json").write_text(json.dumps(bad))
    with pytest.raises(co.InputError):
        co.read("bad.json")


def test_solutions_have_the_documented_forms():
    good = [
        {"colors": {"a": 0, "b": [1, 2]}, "value": 3},
        {"starts": [0], "makespan": 1},
        {"bins": [[1, 2], [3]]},
        {"bins": [0, 0, 1]},
        {"sizes": [["1/2", 0.5]]},
    ]
    bad = [
        {},
        {"value": 1},
        {"bins": [[1], 2]},
        {"starts": [-1]},
        {"starts": [0], "tree": [1]},
        {"periods": [2]},
        {"periods": [0], "offsets": [0]},
        {"tree": [1, []]},
        {"sets": [{"vertices": [1]}]},
    ]
    assert [own for own in good + bad if SOLUTIONS.is_valid(own)] == good


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (["format"], "certiopt-result/2"),
        (["status"], "open"),
        (["evidence"], "float"),
        (["value"], "two"),
        (["solution", "sets", 0, "weight"], True),
        (["proof", "version"], 4),
        (["proof", "steps", 0], {"trust": {}}),
        (["proof", "steps", 0, "covering", "prices", 0], [0]),
    ],
)
def test_malformed_results_are_rejected(place, value):
    cycle = co.generate("cycle n=5")
    good = saved(co.solve("fractional-chromatic", cycle, threads=1))
    bad = holder = copy.deepcopy(good)
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    assert RESULTS.is_valid(good) and not RESULTS.is_valid(bad)
    Path("bad.json").write_text(json.dumps(bad))
    with pytest.raises((co.InputError, co.Rejected)):
        co.verify(cycle, "bad.json")
