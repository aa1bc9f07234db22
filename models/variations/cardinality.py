"""Bin packing with a limit on the number of items in a bin."""

import pulp

import certiopt as co

SIZES, CAPACITY, MOST = [1, 1, 1, 1, 2, 2, 6, 7, 7], 10, 3
ITEMS = BINS = range(len(SIZES))

model = pulp.LpProblem("cardinality", pulp.LpMinimize)
used = [model.add_variable(f"used_{b}", cat="Binary") for b in BINS]
# Bins are numbered by their first item, so that no packing is searched twice.
put = {(i, b): model.add_variable(f"put_{i}_{b}", cat="Binary") for i in ITEMS for b in BINS if b <= i}
model += pulp.lpSum(used)
for i in ITEMS:
    model += pulp.lpSum(put[i, b] for b in BINS if b <= i) == 1, f"item_{i}"
for b in BINS:
    model += pulp.lpSum(SIZES[i] * put[i, b] for i in ITEMS if b <= i) <= CAPACITY * used[b], f"room_{b}"
    model += pulp.lpSum(put[i, b] for i in ITEMS if b <= i) <= MOST * used[b], f"count_{b}"


def next_fit() -> dict[str, int]:
    values: dict[str, int] = {}
    first = 0
    for i in ITEMS:
        if i - first == MOST or sum(SIZES[first : i + 1]) > CAPACITY:
            first = i
        values |= {f"used_{first}": 1, f"put_{i}_{first}": 1}
    return values


result = co.solve("linear", model)
verdict = co.check("linear", model, next_fit(), optimum=result)
print(result, verdict, sep="\n")
