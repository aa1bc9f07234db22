"""Whole classes with real sizes, for functions that are traced."""

import bisect
import copy
import functools
import heapq
import itertools
import math
import numbers
import pickle
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import packing_rules as rules
import pytest
from packers import one_each

import certiopt as co


def prove(function, items=4, **options):
    return co.audit("bin-packing", function, all=f"packing items={items}", **options)


@pytest.mark.parametrize(
    ("function", "items", "ratio"),
    [
        (rules.next_fit, 7, "7/4"),
        (rules.worst_fit, 7, "5/3"),
        (rules.best_fit, 6, "3/2"),
        (rules.first_fit_decreasing, 5, "1"),
        (rules.first_fit_decreasing, "6 order=decreasing", "3/2"),
        (rules.first_fit, 8, "5/3"),
    ],
)
def test_the_known_worst_ratios(function, items, ratio, command):
    found = prove(function, items, out="proof")
    assert (found.scope, found.evidence, found.worst.ratio) == ("all", "certified", Fraction(ratio))
    assert co.check("bin-packing", found.worst.instance, function(found.worst.instance)).ratio == Fraction(ratio)
    assert f"at most {ratio}" in co.verify("proof")
    assert "rests on the tracing" in command("certiopt-verify", "proof")


def with_heap(packing):
    heap, bins = [], []
    for size in packing.sizes:
        fits = heap and heap[0][0] + size <= 1
        load, place = heapq.heappop(heap) if fits else (0, len(heap))
        heapq.heappush(heap, (load + size, place))
        bins.append(place)
    return bins


def with_bisect(packing):
    rooms, bins = [], []
    for size in packing.sizes:
        at = bisect.bisect_left(rooms, (size, -1))
        room, place = rooms.pop(at) if at < len(rooms) else (Fraction(1), len(rooms))
        bisect.insort(rooms, (room - size, place))
        bins.append(place)
    return bins


def by_sizes(packing):
    rest, bins = copy.deepcopy(packing.sizes), []
    while rest:
        size = sorted(rest)[-1]
        rest.remove(size)
        place = next((own for own in bins if sum(own) + size <= packing.capacity), None)
        bins.append([size]) if place is None else place.append(size)
    return bins


def by_item_numbers(packing):
    bins = rules.first_fit(packing)
    return {"bins": [[item for item, own in enumerate(bins, 1) if own == place] for place in set(bins)]}


def with_numpy(packing):
    sizes, bins = np.array(packing.sizes), np.zeros(len(packing), dtype=int)
    order = np.argsort(-sizes, kind="stable")
    for place, item in enumerate(order):
        bins[item] = bins[order[place - 1]] if place % 2 and sizes[order[place - 1 : place + 1]].sum() <= 1 else place
    return bins


def with_rounding(packing):
    """Pairs that are decided by every other operation."""
    sizes, bins = packing.sizes, list(range(len(packing)))
    for k in range(1, len(sizes), 2):
        a, b = sizes[k - 1 : k + 1]
        marks = [
            int(3 * (a - b)),
            math.ceil(2 * a),
            round(4 * b),
            round(a, 0) == 1,
            (3 * a) // 2,
            b % Fraction(1, 2) == 0,
        ]
        marks += [
            abs(a - b) / Fraction(2) < 0.25,
            bool(a - b),
            min(a, b, math.inf) != a,
            isinstance(a, numbers.Rational),
        ]
        if sum(marks) % 2 and math.floor(-(a + b)) >= -1:
            bins[k] = k - 1
    return bins


class Tree:
    """An independent reader of the decision tree of a packing class, as docs/class-certificates.md specifies it."""

    def __init__(self, folder):
        self.lines = (line.split() for line in Path(folder, "tree.txt").read_text().splitlines())
        self.floors = []
        self.root = self.case(0, 0, 0)

    def case(self, items, height, last_item):
        """A case with so many items and inequalities, of which the last item brought number `last_item`."""
        word, *rest = next(self.lines)

        def child(items=items, added=0, last_item=last_item):
            self.floors = [floor for floor in self.floors if floor[0] <= height]
            return self.case(items, height + added, last_item)

        if word == "more":
            return word, child() if items else None, child(items + 1, 1, height + 1)
        if word in ("if", "unless"):
            sides = {answer: child(added=1) for answer in (word == "if", word != "if")}
            return "if", [tuple(map(int, term.split(":"))) for term in rest], sides
        if word == "output":
            bins, optimum = list(map(int, rest[:-2])), int(rest[-1])
            if optimum > max((floor[1] for floor in self.floors), default=1):
                self.floors.append((max(last_item, self.refutation(optimum - 1, 0, height)), optimum))
            for _ in (place for place in set(bins) if bins.count(place) > 1):
                assert next(self.lines)[0] == "empty"
            return word, bins, optimum
        return word, None, None

    def refutation(self, length, used, height):
        """Skips the cases of a shorter schedule, and tells how many of the cell's inequalities they need."""
        word, *rest = next(self.lines)
        if word == "empty":
            return max((k + 1 for k in (int(own.split(":")[0]) for own in rest) if k < height), default=0)
        return max([self.refutation(length, max(used, step + 1), height) for step in range(min(length, used + 1))])

    def leaf(self, sizes):
        (word, first, second), items = self.root, 0
        while word in ("more", "if"):
            if word == "more":
                (word, first, second), items = (first if items == len(sizes) else second), items + 1
            else:
                word, first, second = second[sum(factor * [1, *sizes][i] for i, factor in first) > 0]
        assert word == "output"
        return first, second


def grouped(sizes, bins):
    return sorted(sorted(size for size, own in zip(sizes, bins, strict=True) if own == place) for place in set(bins))


@pytest.mark.parametrize(
    "function", [rules.best_fit, with_heap, with_bisect, by_sizes, by_item_numbers, with_numpy, with_rounding]
)
def test_the_tree_is_the_function_on_random_points_and_on_boundaries(function):
    assert prove(function, out="proof").scope == "all"
    tree, draw = Tree("proof"), random.Random(1)
    # Twelfths meet every tie of these functions, and fine fractions meet none.
    for grain, _ in itertools.product((4, 12, 10**6), range(150)):
        sizes = [Fraction(draw.randint(1, grain), grain) for _ in range(draw.randint(1, 4))]
        bins, optimum = tree.leaf(sizes)
        plain = function(co.Packing(sizes))
        if function is by_item_numbers:
            plain = [[sizes[item - 1] for item in own] for own in plain["bins"]]
        expected = sorted(map(sorted, plain)) if isinstance(plain[0], list) else grouped(sizes, list(plain))
        assert grouped(sizes, bins) == expected, sizes
        assert optimum <= co.solve("bin-packing", sizes).value


def greedy(calls):
    steps, starts = [], []
    for call in calls.calls:
        links = calls.links_on(calls.route(call))
        steps.append([0] * len(calls.links))
        start = next(t for t, loads in enumerate(steps) if all(loads[k] + call.bandwidth <= 1 for k in links))
        for k in links:
            steps[start][k] += call.bandwidth
        starts.append(start)
    return {"starts": starts}


@pytest.mark.parametrize("kind", ["star links=2 calls=4", "chain links=2 calls=4", "star links=3 calls=3"])
def test_calls_get_the_ratio_of_the_built_in_rule(kind):
    mine, built_in = (co.audit("makespan", own, all=kind) for own in (greedy, "greedy"))
    assert (mine.scope, mine.worst.ratio) == ("all", built_in.worst.ratio)


def test_a_claim_is_settled():
    assert prove(rules.first_fit, 5, claim="floor(17/10 OPT)").claim == "holds"
    found = prove(rules.next_fit, 5, claim="OPT + 1")
    assert (found.claim, found.worst.value - found.worst.optimum.value) == ("violated", 2)


def test_a_fault_on_one_size_or_on_a_tie_is_found():
    def raises(packing):
        if packing.sizes[-1] == Fraction(123, 457):
            raise ValueError(f"no bin for {packing.sizes[-1]}")
        return rules.first_fit(packing)

    def overloads(packing):
        is_tie = len(packing) == 3 and packing.sizes[0] == packing.sizes[2] < packing.capacity
        return [0, 1, 0] if is_tie else rules.first_fit(packing)

    raised, overloaded = prove(raises), prove(overloads)
    assert (raised.claim, raised.scope, raised.worst.status) == ("failed", "sample", "error")
    assert raised.worst.instance.sizes[-1] == Fraction(123, 457) and "no bin for 123/457" in raised.worst.error
    assert (overloaded.claim, overloaded.worst.status) == ("violated", "invalid")
    assert overloaded.worst.instance.sizes[0] == overloaded.worst.instance.sizes[2] > Fraction(1, 2)


def swallowing(size):
    try:
        return float(size)
    except BaseException:
        return 0


@pytest.mark.parametrize(
    ("use", "reason"),
    [
        (float, "into a float"),
        (math.sqrt, "into a float"),
        (swallowing, "into a float"),
        (lambda size: {size}, "hashes"),
        (functools.cache(abs), "hashes"),
        (print, "prints"),
        (lambda size: f"{size}", "prints"),
        (lambda size: size * size, "multiplies two sizes"),
        (lambda size: 1 / size, "divides by a size"),
        (lambda size: size**2, "power"),
        (lambda size: size.denominator, "denominator"),
        (pickle.dumps, "pickles"),
        (lambda size: co.Packing([size]), "numerator"),
    ],
)
def test_what_cannot_be_followed_is_refused_with_its_line(use, reason):
    def function(packing):
        use(packing.sizes[0])
        return rules.first_fit(packing)

    with pytest.raises(co.InputError, match=rf"test_classes.py, line \d+: it .*{reason}.*hunt=True"):
        prove(function, out="proof")
    assert not Path("proof/certificate.json").exists()


def test_the_instance_gives_no_size_away():
    for use in (repr, co.Packing.to_json, lambda packing: co.run("ffd", packing), lambda own: str(own.calls)):
        with pytest.raises(co.InputError, match="cannot be followed"):
            prove(lambda packing, use=use: use(packing) and rules.first_fit(packing))


def test_a_function_with_a_memory_is_refused():
    draw, calls = random.Random(1), itertools.count()
    both = (rules.first_fit, rules.next_fit)
    for function in (lambda own: draw.choice(both)(own), lambda own: draw.sample(range(len(own)), len(own))):
        with pytest.raises(co.InputError, match="same"):
            prove(function)
    with pytest.raises(co.InputError, match="same"):
        prove(lambda own: (rules.first_fit if next(calls) < 40 else one_each)(own), 5)


def test_a_size_that_is_kept_becomes_its_number():
    seen = []
    prove(lambda packing: seen.append(packing) or rules.first_fit(packing), 3)
    assert all(co.check("bin-packing", own, rules.first_fit(own)) for own in seen)
    assert all(0 < float(size) <= own.capacity and hash(size) == hash(size + 0) for own in seen for size in own.sizes)


def test_floats_are_compared_as_python_does():
    def tolerant(packing):
        return [0, 0] if len(packing) == 2 and sum(packing.sizes) <= 1 + 1e-9 else one_each(packing)

    assert prove(tolerant, 2).worst.status == "invalid"


def test_a_time_limit_leaves_a_sample():
    found = prove(rules.first_fit, 20, time_limit=1, claim=2, out="proof")
    assert (found.scope, found.claim) == ("sample", "open") and found.worst.ratio >= 1
    assert "decision tree" not in co.verify("proof")


@pytest.mark.parametrize("function", [rules.first_fit, rules.best_fit])
@pytest.mark.parametrize("seed", range(3))
def test_a_hunt_refutes_three_halves(function, seed):
    found = co.audit(
        "bin-packing", function, claim="3/2", family="packing items=8", hunt=True, seed=seed, time_limit=300
    )
    assert (found.claim, found.worst.ratio) == ("violated", Fraction(5, 3))


def test_a_hunt_steps_onto_a_tie_and_keeps_to_the_order():
    def function(packing):
        sizes = packing.sizes
        assert sizes == sorted(sizes, reverse=True)
        if len(sizes) > 2 and 7 * sizes[0] == 11 * sizes[1] + sizes[2]:
            raise LookupError
        return rules.first_fit(packing)

    family = "packing items=6 order=decreasing grain=1000000000"
    assert "LookupError" in co.audit("bin-packing", function, family=family, hunt=True, time_limit=300).worst.error
