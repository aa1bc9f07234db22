"""Other solvers for colourings, cliques and independent sets."""

import itertools
import math
import random
import time
from fractions import Fraction

from peer_solvers import Instance, cp_sat_optimum, highs, optimum

# Greedy cliques that are tried for the one that POP-S colours beforehand.
CLIQUE_TRIES = 300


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


def cliquer(graph: Instance, _: float) -> float | None:
    """Östergård's branch and bound, through Sage."""
    from sage.graphs.graph import Graph

    return float(Graph(dict(enumerate(map(list, neighbourhoods(graph))))).clique_number(algorithm="Cliquer"))


def mcqd(graph: Instance, _: float) -> float | None:
    """Konc and Janežič's branch and bound with colouring bounds, through Sage."""
    from sage.graphs.graph import Graph

    return float(Graph(dict(enumerate(map(list, neighbourhoods(graph))))).clique_number(algorithm="mcqd"))


def clique_number(graph: Instance, _: float) -> float | None:
    """igraph's own function."""
    import igraph

    around = neighbourhoods(graph)
    edges = [(u, v) for u, own in enumerate(around) for v in own if u < v]
    return float(igraph.Graph(len(around), edges).clique_number())


def edge_rows(problem: str, graph: Instance, seconds: float) -> float | None:
    """An independent set on CP-SAT, with a clause for each edge. A vertex cover is what it leaves."""
    from ortools.sat.python import cp_model

    model, around = cp_model.CpModel(), neighbourhoods(graph)
    weights = [float(Fraction(weight)) for weight in graph.get("weights", [1] * len(around))]
    taken = [model.new_bool_var("") for _ in around]
    for u, v in ((u, v) for u, own in enumerate(around) for v in own if u < v):
        model.add_at_most_one(taken[u], taken[v])
    model.maximize(cp_model.LinearExpr.weighted_sum(taken, weights))
    heaviest = cp_sat_optimum(model, seconds)
    return sum(weights) - heaviest if heaviest is not None and problem == "vertex-cover" else heaviest


def greedy_clique(around: list[set[int]], chance: random.Random) -> list[int]:
    clique: list[int] = []
    common = set(range(len(around)))
    while common:
        clique.append(max(common, key=lambda v: len(around[v]) * chance.random()))
        common &= around[clique[-1]]
    return clique


def partial_order(graph: Instance, _: float) -> float | None:
    """The encoding of POP-S on CaDiCaL: a variable bounds the colour of a vertex. A clique is coloured first."""
    from pysat.solvers import Cadical195

    around, chance = neighbourhoods(graph), random.Random(0)
    clique = max((greedy_clique(around, chance) for _ in range(CLIQUE_TRIES)), key=len)
    for colours in itertools.count(len(clique)):
        # Entry k of a vertex says that its colour is at least k.
        at_least = [range(v * (colours + 1) + 1, (v + 1) * (colours + 1) + 1) for v in range(len(around))]
        with Cadical195() as solver:
            for v, own in enumerate(at_least):
                solver.append_formula([[own[0]], [-own[colours]], *([own[k], -own[k + 1]] for k in range(colours))])
                for other in (at_least[u] for u in around[v] if u < v):
                    solver.append_formula([-own[k], own[k + 1], -other[k], other[k + 1]] for k in range(colours))
            for k, v in enumerate(clique):
                solver.append_formula([[at_least[v][k]], [-at_least[v][k + 1]]])
            if solver.solve():
                return float(colours)
    return None
