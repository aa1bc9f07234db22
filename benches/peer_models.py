"""The models that other solvers get: `peer_models.py PEER INSTANCE.json SECONDS [MODEL.lp]`.

Prints the optimum as JSON, or null if the peer did not finish, with the seconds spent after loading the peer.
Each peer runs in a process of its own, because OR-Tools and highspy bring different copies of HiGHS.
"""

import importlib
import json
import math
import random
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import Any

Instance = dict[str, Any]
THREADS = 2


def highs(seconds: float) -> Any:
    import highspy

    solver = highspy.Highs()
    for option, value in {"output_flag": False, "time_limit": seconds, "mip_rel_gap": 0.0, "threads": THREADS}.items():
        solver.setOptionValue(option, value)
    return solver


def optimum(solver: Any) -> float | None:
    solver.run()
    is_optimal = solver.modelStatusToString(solver.getModelStatus()) == "Optimal"
    return float(solver.getInfo().objective_function_value) if is_optimal else None


def neighbourhoods(graph: Instance) -> list[set[int]]:
    names = graph["vertices"]
    place = {name: k for k, name in enumerate(range(1, names + 1) if isinstance(names, int) else names)}
    around: list[set[int]] = [set() for _ in place]
    for u, v in graph["edges"]:
        around[place[u]].add(place[v])
        around[place[v]].add(place[u])
    return around


def column_generation(graph: Instance, seconds: float) -> float | None:
    """Independent sets as columns on HiGHS: randomised greedy pricing, then a clique-row integer program."""
    deadline, around, chance = time.monotonic() + seconds, neighbourhoods(graph), random.Random(0)
    count = len(around)

    def greedy(order: list[int]) -> tuple[int, ...]:
        chosen: list[int] = []
        barred: set[int] = set()
        for v in order:
            if v not in barred:
                chosen.append(v)
                barred |= around[v] | {v}
        return tuple(sorted(chosen))

    master, pricer = highs(seconds), highs(seconds)
    for v, weight in enumerate(graph.get("weights", [1] * count)):
        master.addRow(float(Fraction(weight)), math.inf, 0, [], [])
        pricer.addVar(0, 1)
        pricer.setInteger(v)
    uncovered = {(u, v) for u in range(count) for v in around[u] if u < v}
    while uncovered:
        clique = list(uncovered.pop())
        common = around[clique[0]] & around[clique[1]]
        while common:
            clique.append(common.pop())
            common &= around[clique[-1]]
        uncovered -= {(u, v) for u in clique for v in clique}
        pricer.addRow(-math.inf, 1, len(clique), clique, [1.0] * len(clique))
    columns = {greedy([v, *chance.sample(range(count), count)]) for v in range(count)}
    while time.monotonic() < deadline:
        for column in columns:
            master.addCol(1, 0, math.inf, len(column), column, [1.0] * len(column))
        value, prices = optimum(master), list(master.getSolution().row_dual)
        starts = (greedy(sorted(range(count), key=lambda v: -prices[v] * chance.uniform(0.5, 1))) for _ in range(100))  # noqa: B023
        columns = {column for column in starts if sum(prices[v] for v in column) > 1 + 1e-7}
        if not columns:
            pricer.changeColsCost(count, list(range(count)), [-price for price in prices])
            heaviest = optimum(pricer)
            if heaviest is None or -heaviest <= 1 + 1e-6:
                return None if heaviest is None else value
            taken = pricer.getSolution().col_value
            columns = {greedy(sorted(range(count), key=lambda v: -taken[v]))}  # noqa: B023
    return None


def sage(graph: Instance, _: float) -> float | None:
    """Sage's own exact function, which lists the maximal independent sets."""
    from sage.graphs.graph import Graph

    return float(Graph(dict(enumerate(map(list, neighbourhoods(graph))))).fractional_chromatic_number())


def link_users(calls: Instance) -> list[tuple[int, list[tuple[int, int]]]]:
    """On a tree: each link's capacity and its (call, bandwidth) pairs, as integers."""
    exits = defaultdict(list)
    for k, link in enumerate(calls["links"]):
        exits[link["from"]].append((link["to"], k))
        if not calls.get("directed"):
            exits[link["to"]].append((link["from"], k))
    amounts = [Fraction(call["bandwidth"]) for call in calls["calls"]]
    capacities = [Fraction(link["capacity"]) for link in calls["links"]]
    unit = math.lcm(*(x.denominator for x in amounts + capacities))
    users: list[list[tuple[int, int]]] = [[] for _ in capacities]
    for i, call in enumerate(calls["calls"]):
        routes: dict[object, list[int]] = {call["from"]: []}
        pending = [call["from"]]
        while call["to"] not in routes:
            node = pending.pop()
            for after, k in exits[node]:
                if after not in routes:
                    routes[after] = [*routes[node], k]
                    pending.append(after)
        for k in routes[call["to"]]:
            users[k].append((i, int(amounts[i] * unit)))
    return [(int(capacity * unit), own) for capacity, own in zip(capacities, users, strict=True)]


def cp_sat(calls: Instance, seconds: float) -> float | None:
    """Intervals under a cumulative constraint per link, with the load bound and no-overlap for the wide calls."""
    from ortools.sat.python import cp_model

    model, links = cp_model.CpModel(), link_users(calls)
    durations = [call["duration"] for call in calls["calls"]]
    releases = [call.get("release", 0) for call in calls["calls"]]
    horizon = sum(durations) + max(releases)
    load = max(-(-sum(size * durations[i] for i, size in own) // capacity) for capacity, own in links)
    end = model.new_int_var(load, horizon, "end")
    starts = [model.new_int_var(release, horizon, "") for release in releases]
    spans = [model.new_fixed_size_interval_var(start, d, "") for start, d in zip(starts, durations, strict=True)]
    for start, duration in zip(starts, durations, strict=True):
        model.add(start + duration <= end)
    for capacity, own in links:
        model.add_cumulative([spans[i] for i, _ in own], [size for _, size in own], capacity)
        model.add_no_overlap([spans[i] for i, size in own if 2 * size > capacity])
    model.minimize(end)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, THREADS
    return float(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def arc_flow(calls: Instance, seconds: float) -> float | None:
    """Bin packing as a flow along partial loads, with the items in falling order, on HiGHS."""
    [(capacity, own)] = link_users(calls)
    solver, rows, loads = highs(seconds), {}, {0}
    for load in range(1, capacity + 1):
        rows[load] = solver.getNumRow()
        solver.addRow(0, math.inf, 0, [], [])
    for size, count in sorted(Counter(size for _, size in own).items(), reverse=True):
        demand = solver.getNumRow()
        solver.addRow(count, math.inf, 0, [], [])
        tails = {load + k * size for load in loads for k in range(count) if load + (k + 1) * size <= capacity}
        for tail in sorted(tails):
            entries = {demand: 1.0, rows[tail + size]: 1.0} | ({rows[tail]: -1.0} if tail else {})
            solver.addCol(0 if tail else 1, 0, math.inf, len(entries), list(entries), list(entries.values()))
            solver.setInteger(solver.getNumCol() - 1)
        loads |= {tail + size for tail in tails}
    return optimum(solver)


def exported(_: Instance, seconds: float) -> float | None:
    """The integer program that `certiopt export` writes, on HiGHS."""
    solver = highs(seconds)
    solver.readModel(sys.argv[4])
    return optimum(solver)


PEERS: dict[str, tuple[str, Callable[[Instance, float], float | None]]] = {
    "HiGHS columns": ("highspy", column_generation),
    "Sage": ("sage.all__sagemath_graphs", sage),
    "CP-SAT": ("ortools.sat.python.cp_model", cp_sat),
    "HiGHS arc flow": ("highspy", arc_flow),
    "HiGHS ILP": ("highspy", exported),
}

if __name__ == "__main__":
    module, peer = PEERS[sys.argv[1]]
    importlib.import_module(module)
    with open(sys.argv[2]) as file:
        given = json.load(file)
    began = time.perf_counter()
    print(json.dumps({"value": peer(given, float(sys.argv[3])), "seconds": time.perf_counter() - began}))
