"""Calls with deadlines on a chain of links: as many as possible are to end in time."""

from typing import NamedTuple

import pulp

import certiopt as co


class Call(NamedTuple):
    links: range
    bandwidth: int
    duration: int
    deadline: int

    def uses(self, start: int) -> list[tuple[int, int]]:
        return [(link, time) for link in self.links for time in range(start, start + self.duration)]


CAPACITY = 10
CALLS = [
    Call(range(3), 6, 3, 3),
    Call(range(1), 7, 2, 4),
    Call(range(1, 3), 5, 2, 4),
    Call(range(2, 3), 5, 3, 4),
    Call(range(2), 4, 2, 5),
]
STARTS = [(i, t) for i, call in enumerate(CALLS) for t in range(call.deadline - call.duration + 1)]

model = pulp.LpProblem("deadlines", pulp.LpMaximize)
starts = {(i, t): model.add_variable(f"call_{i}_at_{t}", cat="Binary") for i, t in STARTS}
model += pulp.lpSum(starts.values())
for i in range(len(CALLS)):
    model += pulp.lpSum(starts[j, t] for j, t in STARTS if j == i) <= 1, f"once_{i}"
for link, time in sorted({use for i, t in STARTS for use in CALLS[i].uses(t)}):
    load = pulp.lpSum(CALLS[i].bandwidth * starts[i, t] for i, t in STARTS if (link, time) in CALLS[i].uses(t))
    model += load <= CAPACITY, f"link_{link}_at_{time}"


def earliest_deadline_first() -> dict[str, int]:
    """Starts each call as soon as it fits. The calls come by rising deadline."""
    chosen: dict[int, int] = {}
    for i, t in STARTS:
        loads = (
            sum(CALLS[j].bandwidth for j, s in chosen.items() if use in CALLS[j].uses(s)) for use in CALLS[i].uses(t)
        )
        if i not in chosen and max(loads) + CALLS[i].bandwidth <= CAPACITY:
            chosen[i] = t
    return {f"call_{i}_at_{t}": 1 for i, t in chosen.items()}


result = co.solve("linear", model)
verdict = co.check("linear", model, earliest_deadline_first(), optimum=result)
print(result, verdict, sep="\n")
