"""Packing in two dimensions: rectangles go into a strip of the least height, without being turned."""

from itertools import combinations, permutations

import pulp

import certiopt as co

WIDTH, RECTANGLES = 6, [(2, 5), (4, 3), (3, 2), (1, 2), (6, 1)]
ALL, TALLEST = range(len(RECTANGLES)), sum(height for _, height in RECTANGLES)

model = pulp.LpProblem("strip", pulp.LpMinimize)
top = model.add_variable("top", 0, TALLEST)
x = [model.add_variable(f"x_{i}", 0, WIDTH - RECTANGLES[i][0]) for i in ALL]
y = [model.add_variable(f"y_{i}", 0, TALLEST) for i in ALL]
left = {(i, j): model.add_variable(f"left_{i}_{j}", cat="Binary") for i, j in permutations(ALL, 2)}
below = {(i, j): model.add_variable(f"below_{i}_{j}", cat="Binary") for i, j in permutations(ALL, 2)}
model += top
for i in ALL:
    model += y[i] + RECTANGLES[i][1] <= top, f"top_{i}"
for i, j in permutations(ALL, 2):
    model += x[i] + RECTANGLES[i][0] <= x[j] + WIDTH * (1 - left[i, j]), f"{i}_left_of_{j}"
    model += y[i] + RECTANGLES[i][1] <= y[j] + TALLEST * (1 - below[i, j]), f"{i}_below_{j}"
for i, j in combinations(ALL, 2):
    model += left[i, j] + left[j, i] + below[i, j] + below[j, i] >= 1, f"apart_{i}_{j}"


def shelves() -> dict[str, int]:
    """Next fit on shelves. The rectangles come by falling height."""
    values: dict[str, int] = {}
    floor, ceiling, filled = 0, 0, WIDTH
    for j, (width, height) in enumerate(RECTANGLES):
        if filled + width > WIDTH:
            floor, ceiling, filled = ceiling, ceiling + height, 0
        values |= {f"x_{j}": filled, f"y_{j}": floor, "top": ceiling}
        values |= {f"{'left' if values[f'y_{i}'] == floor else 'below'}_{i}_{j}": 1 for i in range(j)}
        filled += width
    return values


result = co.solve("linear", model)
verdict = co.check("linear", model, shelves(), optimum=result)
print(result, verdict, sep="\n")
