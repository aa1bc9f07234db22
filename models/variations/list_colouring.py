"""List colouring: each vertex takes a colour from its own list, and as few colours as possible are used."""

import pulp

import certiopt as co

LISTS = {"a": [1, 2], "b": [3, 4], "c": [5, 2, 1], "d": [1, 4], "e": [3, 2]}
EDGES = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")]

model = pulp.LpProblem("lists", pulp.LpMinimize)
used = {c: model.add_variable(f"used_{c}", cat="Binary") for c in set().union(*LISTS.values())}
has = {(v, c): model.add_variable(f"{v}_has_{c}", cat="Binary") for v, colours in LISTS.items() for c in colours}
model += pulp.lpSum(used.values())
for v, colours in LISTS.items():
    model += pulp.lpSum(has[v, c] for c in colours) == 1, f"vertex_{v}"
for (v, c), variable in has.items():
    model += variable <= used[c], f"{v}_uses_{c}"
for u, v in EDGES:
    for c in set(LISTS[u]) & set(LISTS[v]):
        model += has[u, c] + has[v, c] <= used[c], f"edge_{u}_{v}_in_{c}"


def first_fit() -> dict[str, int]:
    chosen: dict[str, int] = {}
    for v, colours in LISTS.items():
        taken = {c for u, c in chosen.items() if (u, v) in EDGES or (v, u) in EDGES}
        chosen[v] = next(c for c in colours if c not in taken)
    return {name: 1 for v, c in chosen.items() for name in (f"{v}_has_{c}", f"used_{c}")}


result = co.solve("linear", model)
verdict = co.check("linear", model, first_fit(), optimum=result)
print(result, verdict, sep="\n")
