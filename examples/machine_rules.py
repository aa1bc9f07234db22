"""Rules for identical machines as plain functions, which `audit` can trace."""

from fractions import Fraction

import certiopt as co


def least_loaded(jobs: co.Jobs) -> list[int]:
    """List scheduling. On a list that has the longest jobs first, it is LPT."""
    loads: list[int | Fraction] = [0] * jobs.machines
    machines = []
    for duration in jobs.durations:
        machines.append(loads.index(min(loads)))
        loads[machines[-1]] += duration
    return machines


def multifit(jobs: co.Jobs) -> list[int]:
    """First fit at the least capacity at which it succeeds, for a list that has the longest jobs first.

    In place of a bisection, the capacity rises to the next value at which some job would go elsewhere.
    """
    capacity = max(jobs.durations[0], sum(jobs.durations) / Fraction(jobs.machines))
    while True:
        loads: list[int | Fraction] = [0] * jobs.machines
        machines, refused = [], []
        for duration in jobs.durations:
            machine = next((k for k, load in enumerate(loads) if load + duration <= capacity), None)
            refused += [load + duration for load in loads[:machine]]
            if machine is None:
                break
            loads[machine] += duration
            machines.append(machine)
        else:
            return machines
        capacity = min(refused)
