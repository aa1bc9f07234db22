"""A model on which HiGHS reports a wrong optimum.

The first three items do not fit a knapsack of 1, but they miss by less than the solver's tolerance.
"""

from scipy.optimize import Bounds, LinearConstraint, milp

import certiopt as co

costs = [-10, -11, -12, -7, -6]
room = LinearConstraint([[0.3500001, 0.25, 0.4, 0.3, 0.45]], ub=1)
arguments = {"constraints": room, "bounds": Bounds(0, 1), "integrality": 1}

floats = milp(costs, **arguments, options={"mip_rel_gap": 0})
model = co.Linear(costs, **arguments)
result = co.solve("linear", model)
verdict = co.check("linear", model, floats.x)
print(f"HiGHS: {floats.fun}", result, verdict, sep="\n")
