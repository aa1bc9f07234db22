"""Other solvers for calls, packings and periods."""

import itertools
import math
from collections import Counter, defaultdict
from fractions import Fraction

from peer_solvers import Instance, cp_sat_optimum, cp_sat_solver, highs, optimum


def whole_loads(calls: Instance) -> tuple[list[int], list[int]]:
    """The capacities and the bandwidths, in one unit that makes them whole."""
    capacities = [Fraction(link["capacity"]) for link in calls["links"]]
    amounts = [Fraction(call["bandwidth"]) for call in calls["calls"]]
    unit = math.lcm(*(x.denominator for x in amounts + capacities))
    return [int(x * unit) for x in capacities], [int(x * unit) for x in amounts]


def simple_paths(calls: Instance) -> list[list[list[int]]]:
    """For each call, the links of each of its paths."""
    exits = defaultdict(list)
    for k, link in enumerate(calls["links"]):
        exits[link["from"]].append((link["to"], k))
        if not calls.get("directed"):
            exits[link["to"]].append((link["from"], k))

    def onward(nodes: list[object], target: object) -> list[list[int]]:
        steps = ((after, k) for after, k in exits[nodes[-1]] if after not in nodes)
        paths = ([k, *rest] for after, k in steps for rest in onward([*nodes, after], target))
        return [[]] if nodes[-1] == target else list(paths)

    return [onward([call["from"]], call["to"]) for call in calls["calls"]]


def cumulative(problem: str, calls: Instance, seconds: float) -> float | None:
    """An interval for each call and path, a cumulative constraint for each link, and no overlap of its wide calls."""
    from ortools.sat.python import cp_model

    model, paths, (capacities, sizes) = cp_model.CpModel(), simple_paths(calls), whole_loads(calls)
    durations = [call["duration"] for call in calls["calls"]]
    releases = [call.get("release", 0) for call in calls["calls"]]
    horizon, is_admission = sum(durations) + max(releases), problem.startswith("admit")
    users, forced, starts, admitted = defaultdict(list), Counter[int](), [], []
    for own, size, duration, release in zip(paths, sizes, durations, releases, strict=True):
        latest = release + math.floor(Fraction(calls.get("delay", 0)) * duration) if is_admission else horizon
        starts.append(model.new_int_var(release, latest, ""))
        taken = [model.new_bool_var("") for _ in own]
        admitted.append(sum(taken))
        (model.add_at_most_one if is_admission else model.add_exactly_one)(taken)
        for links, is_taken in zip(own, taken, strict=True):
            span = model.new_optional_fixed_size_interval_var(starts[-1], duration, is_taken, "")
            for k in links:
                users[k].append((span, size))
                forced[k] += size * duration * (len(own) == 1)
    for k, spans in users.items():
        model.add_cumulative([span for span, _ in spans], [size for _, size in spans], capacities[k])
        model.add_no_overlap([span for span, size in spans if 2 * size > capacities[k]])
    if is_admission:
        data = [
            size * duration * min(map(len, own)) for size, duration, own in zip(sizes, durations, paths, strict=True)
        ]
        profits = data if problem == "admit-data" else [1] * len(data)
        model.maximize(sum(profit * is_admitted for profit, is_admitted in zip(profits, admitted, strict=True)))
        gained = cp_sat_optimum(model, seconds)
        return None if gained is None else gained / sum(profits)
    load = 0 if problem == "response" else max(-(-forced[k] // capacities[k]) for k in users)
    worst = model.new_int_var(load, horizon, "")
    for start, duration, release in zip(starts, durations, releases, strict=True):
        model.add((start - release if problem == "response" else start + duration) <= worst)
    model.minimize(worst)
    return cp_sat_optimum(model, seconds)


def residues(shares: Instance, seconds: float) -> float | None:
    """Offsets that differ modulo the greatest common divisor of each two periods. 1 is yes, and 0 is no."""
    from ortools.sat.python import cp_model

    model, periods, known = cp_model.CpModel(), shares["periods"], {}
    offsets = [model.new_int_var(0, period - 1, "") for period in periods]
    for i, j in itertools.combinations(range(len(periods)), 2):
        divisor = math.gcd(periods[i], periods[j])
        for k in (i, j):
            if (k, divisor) not in known:
                known[k, divisor] = model.new_int_var(0, divisor - 1, "")
                model.add_modulo_equality(known[k, divisor], offsets[k], divisor)
        model.add(known[i, divisor] != known[j, divisor])
        if periods[i] == periods[j]:
            model.add(offsets[i] < offsets[j])
    solver = cp_sat_solver(seconds)
    return {"OPTIMAL": 1.0, "INFEASIBLE": 0.0}.get(solver.status_name(solver.solve(model)))


def arcs(instance: Instance) -> tuple[int, dict[int, int], list[tuple[int, int]]]:
    """The capacity, the demand of each size, and each partial load with a size that may follow it in falling order."""
    if instance["kind"] == "packing":
        items = [{"bandwidth": size} for size in instance["sizes"]]
        [capacity], sizes = whole_loads({"links": [instance], "calls": items})
    else:
        [capacity], sizes = whole_loads(instance)
    demands, loads, found = Counter[int](), {0}, []
    for size, demand in zip(sizes, instance.get("demands", itertools.repeat(1)), strict=False):
        demands[size] += demand
    for size, count in sorted(demands.items(), reverse=True):
        tails = {load + k * size for load in loads for k in range(min(count, (capacity - load) // size))}
        found += [(tail, size) for tail in sorted(tails)]
        loads |= {tail + size for tail in tails}
    return capacity, demands, found


def arc_flow(instance: Instance, seconds: float) -> float | None:
    """Bin packing as a flow along partial loads, on HiGHS."""
    solver, (capacity, demands, found) = highs(seconds), arcs(instance)
    rows = {size: capacity + k for k, size in enumerate(demands)}
    for least in [0] * capacity + list(demands.values()):
        solver.addRow(least, math.inf, 0, [], [])
    for tail, size in found:
        entries = {rows[size]: 1.0, tail + size - 1: 1.0} | ({tail - 1: -1.0} if tail else {})
        solver.addCol(0 if tail else 1, 0, math.inf, len(entries), list(entries), list(entries.values()))
        solver.setInteger(solver.getNumCol() - 1)
    return optimum(solver)


def arc_flow_on_cp_sat(instance: Instance, seconds: float) -> float | None:
    from ortools.sat.python import cp_model

    model, (_, demands, found) = cp_model.CpModel(), arcs(instance)
    balance, served = defaultdict(list), defaultdict(list)
    for tail, size in found:
        flow = model.new_int_var(0, demands[size], "")
        balance[tail].append(-flow)
        balance[tail + size].append(flow)
        served[size].append(flow)
    model.minimize(-sum(balance.pop(0)))
    for flows in balance.values():
        model.add(sum(flows) >= 0)
    for size, demand in demands.items():
        model.add(sum(served[size]) >= demand)
    return cp_sat_optimum(model, seconds)


def assignment(instance: Instance, seconds: float) -> float | None:
    """Identical machines on CP-SAT, for whole durations. The k-th longest job takes one of the first k machines."""
    from ortools.sat.python import cp_model

    model, durations, count = cp_model.CpModel(), sorted(instance["durations"], reverse=True), instance["machines"]
    makespan = model.new_int_var(max(durations[0], -(-sum(durations) // count)), sum(durations), "makespan")
    on = [[model.new_bool_var("") for _ in range(min(job + 1, count))] for job in range(len(durations))]
    for options in on:
        model.add_exactly_one(options)
    for machine in range(count):
        model.add(sum(durations[job] * on[job][machine] for job in range(machine, len(durations))) <= makespan)
    model.minimize(makespan)
    return cp_sat_optimum(model, seconds)
