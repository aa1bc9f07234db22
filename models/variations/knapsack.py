"""The knapsack problem, in the arguments of `scipy.optimize.milp`."""

from fractions import Fraction

import certiopt as co

PROFITS, WEIGHTS, CAPACITY = [60, 100, 120, 11], [10, 20, 30, 3], 50

model = co.Linear(PROFITS, constraints=([WEIGHTS], 0, CAPACITY), bounds=(0, 1), integrality=1, maximize=True)


def greedy(program: co.Linear) -> dict[str, int]:
    """Takes what fits, by falling profit for each unit of weight. It reads any such model, so it can be audited."""
    [row] = program.constraints
    weights, room, values = dict(row.terms), Fraction(row.upper or 0), {}
    for item in sorted(program.variables, key=lambda item: Fraction(-item.cost, weights[item.name])):
        if weights[item.name] <= room:
            values[item.name], room = 1, room - weights[item.name]
    return values


result = co.solve("linear", model)
verdict = co.check("linear", model, greedy(model), optimum=result)
print(result, verdict, sep="\n")
