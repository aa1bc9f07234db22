"""Certified solves of random knapsack programs from Python, beside scipy's `milp`. It needs the package installed."""

import math
import statistics
import time

import numpy as np
from harness import table
from scipy.optimize import Bounds, LinearConstraint, milp

import certiopt as co

SHAPES = [(10, 5, False, 200), (300, 150, False, 10), (15, 1, True, 100), (40, 5, True, 10)]
"""The variables, the rows, whether the variables are binary, and the number of programs."""


def seconds(variables: int, rows: int, is_binary: bool, seed: int) -> tuple[float, float]:
    """The times of certiopt and of scipy, from the same arrays. Each row has room for half of all items."""
    chance = np.random.default_rng(seed)
    sizes, costs = chance.integers(1, 100, (rows, variables)), -chance.integers(1, 100, variables)
    limits, bounds = LinearConstraint(sizes, ub=sizes.sum(axis=1) // 2), Bounds(0, 1)
    began = time.perf_counter()
    exact = co.solve("linear", co.Linear(costs, constraints=limits, bounds=bounds, integrality=int(is_binary))).value
    middle = time.perf_counter()
    found = milp(costs, constraints=limits, bounds=bounds, integrality=int(is_binary), options={"mip_rel_gap": 0})
    ended = time.perf_counter()
    if exact is None or not math.isclose(exact, found.fun, rel_tol=1e-6):
        raise SystemExit(f"the optima {exact} and {found.fun} differ")
    return middle - began, ended - middle


def row(variables: int, rows: int, is_binary: bool, count: int) -> list[object]:
    times = zip(*(seconds(variables, rows, is_binary, seed) for seed in range(count)), strict=True)
    means = [f"{1000 * statistics.geometric_mean(own):.1f}" for own in times]
    return [f"{variables} {'binary' if is_binary else 'continuous'}", rows, count, *means]


if __name__ == "__main__":
    table(["variables", "dense rows", "programs", "certiopt, ms", "`milp`, ms"], (row(*shape) for shape in SHAPES))
