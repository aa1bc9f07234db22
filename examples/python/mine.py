"""Makespan on one link with unit durations: the widest call first, into the fullest step that has room."""

import json
import sys
from fractions import Fraction

widths: list[Fraction] = [Fraction(call["bandwidth"]) for call in json.load(sys.stdin)["calls"]]
loads: list[Fraction] = [Fraction(0)] * len(widths)
starts: list[int] = [0] * len(widths)
for call in sorted(range(len(widths)), key=lambda i: -widths[i]):
    starts[call] = max((t for t, load in enumerate(loads) if load + widths[call] <= 1), key=lambda t: loads[t])
    loads[starts[call]] += widths[call]
print(json.dumps({"starts": starts}))
