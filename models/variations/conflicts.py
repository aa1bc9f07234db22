"""Bin packing in which some pairs of items may not share a bin."""

import pulp

import certiopt as co

SIZES, CAPACITY = [6, 5, 5, 4, 4, 3, 2, 1], 10
CONFLICTS = [(0, 3), (0, 4), (1, 2), (5, 6), (3, 7)]
ITEMS = BINS = range(len(SIZES))

model = pulp.LpProblem("conflicts", pulp.LpMinimize)
used = [model.add_variable(f"used_{b}", cat="Binary") for b in BINS]
# Bins are numbered by their first item, so that no packing is searched twice.
put = {(i, b): model.add_variable(f"put_{i}_{b}", cat="Binary") for i in ITEMS for b in BINS if b <= i}
model += pulp.lpSum(used)
for i in ITEMS:
    model += pulp.lpSum(put[i, b] for b in BINS if b <= i) == 1, f"item_{i}"
for b in BINS:
    model += pulp.lpSum(SIZES[i] * put[i, b] for i in ITEMS if b <= i) <= CAPACITY * used[b], f"room_{b}"
    for i, j in CONFLICTS:
        if b <= i:
            model += put[i, b] + put[j, b] <= used[b], f"conflict_{i}_{j}_in_{b}"


def first_fit() -> dict[str, int]:
    bins: list[list[int]] = []
    for i in ITEMS:
        roomy = (own for own in bins if sum(SIZES[j] for j in own) + SIZES[i] <= CAPACITY)
        chosen = next((own for own in roomy if all((j, i) not in CONFLICTS for j in own)), None)
        if chosen is None:
            bins.append([i])
        else:
            chosen.append(i)
    return {name: 1 for own in bins for name in [f"used_{own[0]}", *(f"put_{i}_{own[0]}" for i in own)]}


result = co.solve("linear", model)
verdict = co.check("linear", model, first_fit(), optimum=result)
print(result, verdict, sep="\n")
