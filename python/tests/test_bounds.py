"""Identical machines, priority functions, and batches without a heuristic."""

import json
import math
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import certiopt as co

PROBLEM = "identical-machines"


def least_loaded(jobs):
    loads, machines = [0] * jobs.machines, []
    for duration in jobs.durations:
        best, least = 0, math.inf
        for machine, load in enumerate(loads):
            if load < least:
                best, least = machine, load
        loads[best] += duration
        machines.append(best)
    return machines


def test_jobs_keep_their_names_and_can_be_changed():
    jobs = co.Jobs({"a": 5, "b": 4, "c": 3.5}, machines=2)
    assert jobs == co.Jobs(pd.DataFrame({"job": list("abc"), "duration": [5, 4, 3.5]}), 2)
    assert co.check(PROBLEM, jobs, {"a": 0, "b": 0, "c": 1}).ratio == Fraction(6, 5)
    assert co.solve(PROBLEM, jobs).solution.by_name("machines").keys() == {"a", "b", "c"}
    jobs.machines = 3
    assert co.solve(PROBLEM, jobs).value == 5 and "machines" in co.report(jobs).figures


def test_a_function_is_proved_and_held_to_its_certificate():
    found = co.audit(PROBLEM, least_loaded, all="jobs machines=2 jobs=4", claim="7/5", out="proof")
    assert (found.claim, found.scope, found.supremum, found.worst.ratio) == ("violated", "all", *[Fraction(3, 2)] * 2)
    assert co.verify("proof", heuristic=least_loaded)
    with pytest.raises(co.Rejected):
        co.verify("proof", heuristic=lambda jobs: [0] * len(jobs))


def test_a_supremum_need_not_be_attained():
    def apart_only_if_equal(jobs):
        return [0, int(jobs.durations[0] == jobs.durations[-1])][: len(jobs)]

    claim = Fraction(199999, 100000)
    found = co.audit(PROBLEM, apart_only_if_equal, all="jobs machines=2 jobs=2", claim=claim, out="proof")
    assert (found.claim, found.supremum) == ("violated", 2) and claim < found.worst.ratio < 2
    assert co.verify("proof")


@pytest.mark.parametrize(
    "is_long", [lambda own: own > 10**9, lambda own: own // 10**9 > 0, lambda own: own - math.inf > 0]
)
def test_a_function_that_knows_the_scale_gets_no_certificate(is_long):
    def lazy(jobs):
        return [0] * len(jobs) if is_long(jobs.durations[0]) else least_loaded(jobs)

    with pytest.raises(co.InputError, match="at every scale"):
        co.audit(PROBLEM, lazy, all="jobs machines=2 jobs=3")


def test_a_machine_too_many_is_a_violation():
    found = co.audit(PROBLEM, lambda jobs: list(range(len(jobs))), all="jobs machines=2 jobs=3")
    assert (found.claim, found.worst.status) == ("violated", "invalid")


def test_a_priority_function_runs_on_integers_fractions_and_traces():
    best_fit = co.from_priority(lambda item, rooms: item - rooms)
    for family in ("packing items=30 capacity=150", "packing items=30"):
        packing = co.generate(family)
        assert best_fit(packing) == co.run("best-fit", packing)["starts"]
        assert co.from_priority(lambda item, rooms: -np.log(rooms))(packing) == best_fit(packing)
    assert co.audit("bin-packing", best_fit, all="packing items=4").worst.ratio == Fraction(3, 2)
    rows = co.batch("bin-packing", [co.Packing([4, 4, 6, 6], 10)], best_fit, out="out")
    assert rows[0].ratio == Fraction(3, 2) and "50.0000" in rows.report().tables["excess"].csv


def test_a_hunt_reports_the_worst_value_at_each_optimum():
    found = co.audit(
        "bin-packing", "first-fit", family="packing items=30", hunt=True, min_opt=4, time_limit=2, out="out"
    )
    assert min(found.by_optimum) >= 4 and found.by_optimum[found.worst.optimum.value] == found.worst.value
    assert "by-optimum" in found.report().figures


def test_labels_make_a_plain_frame():
    frame = co.batch("fractional-chromatic", [nx.cycle_graph(4), nx.cycle_graph(5)], out="fractions").to_pandas()
    assert [row["lower"] for row in json.loads(frame.to_json(orient="records"))] == ["2", "5/2"]
    Path("two.g6").write_text("Dhc\nBw\n")
    rows = co.batch("independent-set", "two.g6", out="sets")
    rows.to_pandas().to_parquet("labels.parquet")
    assert pd.read_parquet("labels.parquet")["upper"].tolist() == [2, 1]
    assert [(row.instance, len(row.solution["vertices"])) for row in rows] == [("two.g6/1", 2), ("two.g6/2", 1)]
    answers = co.batch("perfect", [co.Shares(periods=[2, 3]), co.Shares(periods=[2, 4])], out="answers")
    assert [row.answer for row in answers] == [False, True] and co.verify("answers")
