import json
import pickle
from fractions import Fraction

import pandas as pd
import pytest

import certiopt as co


def test_sizes_are_those_of_the_items_and_demands_those_of_the_types(tmp_path):
    frame = pd.DataFrame({"item": ["post", "rung"], "length": [6, 4], "qty": [2, 1], "capacity": 10})
    frame.to_csv(tmp_path / "order.csv", index=False)
    built = co.Packing([6, 4], 10, demands=[2, 1], items=["post", "rung"])
    for packing in (built, co.Packing(frame), co.read(tmp_path / "order.csv"), pickle.loads(pickle.dumps(built))):
        assert (packing.items, packing.type_sizes, packing.demands) == (("post", "rung"), (6, 4), (2, 1))
        assert (packing.sizes, len(packing), packing) == ([6, 6, 4], 3, co.Packing([6, 6, 4], 10))
        assert [call.bandwidth for call in packing.calls] == [6, 6, 4]
        assert co.check("bin-packing", packing, [["post"], ["rung", "post"]]).value == 2
        assert co.run("ffd", packing).bin_sizes() == [[6, 4], [6]]


def test_a_change_of_the_sizes_drops_the_types():
    packing = co.Packing([6, 4], 10, demands=[2, 1], items=[("post", 1), "rung"])
    packing.capacity = 12
    assert (packing.items, co.solve("bin-packing", packing).value) == ((("post", 1), "rung"), 2)
    packing.sizes.append(9)
    assert json.loads(packing.to_json()) == {"kind": "packing", "capacity": 12, "sizes": [6, 6, 4, 9]}
    packing.sizes.pop()
    assert (packing.items, packing.demands) == ((1, 2, 3), (1, 1, 1))


def by_patterns(packing):
    pairs = zip(packing.type_sizes, packing.demands, strict=True)
    return {"patterns": [{"count": demand, "sizes": [size]} for size, demand in pairs]}


def test_large_demands_are_never_listed():
    packing = co.Packing(["2/3", "1/3"], demands=[10**12, 10**12])
    assert repr(packing) == f"Packing([2/3, 1/3], capacity=1, demands=[{10**12}, {10**12}])"
    result = co.solve("bin-packing", packing)
    assert result.solution == {"patterns": [{"count": 10**12, "sizes": [Fraction(2, 3), Fraction(1, 3)]}]}
    assert co.check("bin-packing", packing, result.solution).ratio == 1
    assert co.audit("bin-packing", by_patterns, instances=[packing]).worst.ratio == 2
    with pytest.raises(co.InputError, match="the limit is 1000000"):
        _ = packing.sizes


def test_a_function_that_returns_patterns_is_traced():
    assert co.audit("bin-packing", by_patterns, all="packing items=3").worst.ratio == 3


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"demands": [1]}, "1 demands for 2 sizes"),
        ({"demands": [1, -1]}, "whole number"),
        ({"demands": [1, 10**19]}, "too many items"),
        ({"demands": [1, 10**30]}, "below 2"),
        ({"items": ["a"]}, "1 items for 2 sizes"),
        ({"items": ["a", "a"]}, "used twice"),
    ],
)
def test_bad_types_are_refused(keywords, cause):
    with pytest.raises(co.InputError, match=cause):
        co.Packing([1, 1], **keywords)


def test_a_series_is_read_by_its_names():
    packing = co.Packing([8, 4, 9, 3], 12, items=["lamp", "fan", "oven", "clock"])
    assert not co.check("bin-packing", packing, pd.Series({"lamp": 0, "oven": 0, "fan": 1, "clock": 1})).valid
    assert co.check("bin-packing", packing, pd.Series({"lamp": 0, "oven": 1, "fan": 0, "clock": 1})).valid


def test_calls_keep_their_names():
    frame = pd.DataFrame({"name": ["long", "short"], "from": "a", "to": "b", "duration": [3, 1]})
    calls = co.Calls([("a", "b")], frame)
    assert [call.name for call in calls.calls] == ["long", "short"]
    assert co.check("makespan", calls, {"short": 0, "long": 1}).value == 4
    assert [call.name for call in co.Calls([("a", "b")], frame.assign(name="same")).calls] == ["same", "same #2"]
