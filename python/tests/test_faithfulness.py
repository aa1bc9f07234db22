"""A certificate is true of the function as it runs, or there is none."""

import json
import os
import random
import re
import secrets
import time
from fractions import Fraction
from pathlib import Path

import numpy as np
import packing_rules as rules
import pytest
from packers import first_fit, one_each

import certiopt as co


def prove(function, items=4, **options):
    return co.audit("bin-packing", function, all=f"packing items={items}", **options)


def fit(sizes, capacity, zero=0):
    loads, bins = [zero] * len(sizes), []
    for size in sizes:
        bins.append(next(k for k, load in enumerate(loads) if load + size <= capacity))
        loads[bins[-1]] += size
    return bins


ROUNDING = {
    "divides a size by an int": lambda own: fit([size / own.capacity for size in own.sizes], 1),
    "computes with a size and a float": lambda own: fit(own.sizes, own.capacity, 0.0),
}


@pytest.mark.parametrize("reason", ROUNDING)
def test_rounding_is_refused_by_its_line_with_a_list_on_which_it_bites(reason):
    pattern = (
        rf"test_faithfulness.py, line \d+: it {reason}.* On the sizes (.*) with the capacity (\d+)\b.*exact_floats"
    )
    with pytest.raises(co.InputError, match=pattern) as refusal:
        prove(ROUNDING[reason])
    sizes, capacity = re.search(pattern, str(refusal.value)).groups()
    packing = co.Packing(sizes.split(", "), capacity)
    assert ROUNDING[reason](packing) != first_fit(packing)


@pytest.mark.parametrize("function", ROUNDING.values())
def test_exact_floats_are_owned_up_to_everywhere(function, command):
    found = prove(function, exact_floats=True, claim="3/2", out="proof")
    assert (found.claim, found.scope, found.worst.ratio, found.exact_floats) == ("holds", "all", Fraction(3, 2), True)
    files = [Path("proof", name).read_text() for name in ("certificate.json", "audit.json", "results.csv")]
    shown = [repr(found), str(found), repr(found.worst), found.basis, found.report().html, co.verify("proof")]
    for text in [*files, *shown, command("certiopt-verify", "proof")]:
        assert "exact arithmetic" in text, text
    assert "function with exact arithmetic has the tree's output" in co.verify("proof", heuristic=function)


def test_exact_floats_are_only_for_tracing():
    for source in ({"family": "packing"}, {"all": "packing items=2 grain=3"}):
        with pytest.raises(co.InputError, match="exact_floats is for a whole class with real sizes"):
            co.audit("bin-packing", first_fit, exact_floats=True, **source)


def by_identity(packing):
    order = sorted(packing.sizes, reverse=True)
    where = dict(zip(map(id, order), fit(order, packing.capacity), strict=True))
    return [where[id(size)] for size in packing.sizes]


def test_a_fault_on_two_ones_is_a_finding():
    found = prove(by_identity)
    assert (found.claim, found.scope, found.worst.instance.sizes) == ("violated", "sample", [1, 1])


def in_an_array(packing):
    rooms, bins = np.array([packing.capacity] * len(packing)), []
    for size in packing.sizes:
        bins.append(min((k for k, room in enumerate(rooms) if size <= room), key=rooms.__getitem__))
        rooms[bins[-1]] -= size
    return bins


def unless(is_special):
    return lambda packing: one_each(packing) if is_special(packing) else first_fit(packing)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (unless(lambda own: all(size <= own.capacity // 2 for size in own.sizes)), "every scale"),
        (unless(lambda own: own.capacity == 150), "with the capacity 150"),
        (unless(lambda own: all(size < Fraction(1, 2) for size in own.sizes)), "every scale"),
        (unless(lambda own: all(isinstance(size, int) for size in own.sizes)), "every scale"),
        (unless(lambda own: type(own.sizes[0]) is int and len(own) > 2), "type or the identity|every scale"),
        (unless(lambda own: len(own) > 1 and own.sizes[0] is own.sizes[1]), "one object|every scale"),
        (lambda own: one_each(own) if own.sizes[0] is own.sizes[-1] else fit(own.sizes, 1), "one object"),
        (lambda own: fit(own.sizes, int(own.capacity)), "every scale"),
        (in_an_array, "an array of integers"),
    ],
)
def test_a_function_that_differs_from_its_tree_gets_no_certificate(function, words):
    with pytest.raises(co.InputError, match=words):
        prove(function, out="proof")
    assert not Path("proof/certificate.json").exists()


def test_a_capacity_of_links_counts_too():
    def function(calls):
        is_small = all(call.bandwidth <= calls.links[0].capacity // 2 for call in calls.calls)
        return {"starts": [0 if is_small else k for k in range(len(calls))]}

    with pytest.raises(co.InputError, match="every scale"):
        co.audit("makespan", function, all="star links=2 calls=3")


STANDARD, NUMPY = random.Random(1), np.random.default_rng(1)


@pytest.mark.parametrize(
    "draw",
    [
        lambda: random.random(),
        lambda: STANDARD.random(),
        lambda: random.Random().random(),
        lambda: random.SystemRandom().random(),
        lambda: random.Random(time.time_ns()).random(),
        lambda: secrets.randbelow(100),
        lambda: os.urandom(1)[0],
        lambda: np.random.rand(),
        lambda: NUMPY.random(),
        lambda: np.random.default_rng().random(),
        lambda: time.perf_counter(),
    ],
)
def test_chance_is_refused_by_its_line_however_rare_its_effect(draw):
    with pytest.raises(
        co.InputError, match=rf"py, line {draw.__code__.co_firstlineno}: it (draws random|reads the clock)"
    ):
        prove(unless(lambda own: len(own) == 3 and draw() < 0))


@pytest.mark.parametrize(
    "function",
    [
        lambda own: fit(own.sizes, 1),
        lambda own: fit([size / Fraction(own.capacity) for size in own.sizes], 1),
        unless(lambda own: own.sizes[0] > own.capacity / 2 > own.capacity),
        unless(lambda own: random.Random(5).random() < 0),
        unless(lambda own: random.seed(5) or random.random() < 0),
        unless(lambda own: np.random.seed(5) or np.random.rand() + np.random.default_rng(5).random() < 0),
    ],
)
def test_what_is_a_function_of_its_instance_is_proved(function):
    found = prove(function, out="proof")
    assert (found.scope, found.worst.ratio, found.exact_floats) == ("all", Fraction(3, 2), False)
    statement = json.loads(Path("proof/certificate.json").read_text())
    assert (statement["capacity"], statement["sizes"]) == ("1", "exact fractions") and "capacity 1" in found.basis


@pytest.mark.parametrize(("digits", "items"), [(9, 1), (3, 4)])
def test_an_audit_that_cannot_end_says_so(digits, items):
    with pytest.raises(co.InputError, match=r"rounds sizes so finely .* some 10\^\d+ cells"):
        prove(lambda own: fit([round(size, digits) for size in own.sizes], 1), items, time_limit=100)


def test_a_referee_holds_a_function_to_a_certificate():
    def on_a_sliver(packing):
        is_in = len(packing) == 2 and Fraction(1001, 10**6) < packing.sizes[0] < Fraction(1002, 10**6)
        return one_each(packing) if is_in else fit(packing.sizes, 1)

    prove(first_fit, out="proof")
    for same in (first_fit, rules.first_fit):
        assert "has the tree's output on all of its" in co.verify("proof", heuristic=same)
    for other in (rules.best_fit, on_a_sliver, lambda own: 1 / 0, *ROUNDING.values()):
        with pytest.raises(co.Rejected, match="not of this function"):
            co.verify("proof", heuristic=other)
    with pytest.raises(co.Unproved, match="time limit"):
        co.verify("proof", time_limit=0)
    prove("first-fit", out="built-in")
    with pytest.raises(co.InputError, match="built-in algorithm"):
        co.verify("built-in", heuristic=first_fit)
