"""Solvers of linear programs: HiGHS in floats, and SCIP and SoPlex in their exact modes, where they are on the path.

Each reads the model's file. A program without an optimum has the value infinity.
"""

import math
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from typing import Any

from peer_solvers import Instance, highs

RATIONAL = ["--readmode=1", "--solvemode=2", "--int:syncmode=1", "--int:checkmode=2", "-f0", "-o0"]


def peers(instance: Instance) -> list[str]:
    has_integers = any(variable["integer"] for variable in instance["variables"])
    program, name = ("scip", "exact SCIP") if has_integers else ("soplex", "rational SoPlex")
    return ["HiGHS", name] if shutil.which(program) else ["HiGHS"]


def in_floats(_: Any, seconds: float) -> float | None:
    solver = highs(seconds)
    solver.readModel(sys.argv[5])
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus()).lower()
    if status == "optimal":
        return float(solver.getInfo().objective_function_value)
    return math.inf if "infeasible" in status or "unbounded" in status else None


def _value(words: list[str], label: str) -> float | None:
    log = subprocess.run(words, capture_output=True, text=True, check=False).stdout
    status = re.search(r"problem is solved \[(\w+)", log)
    if status is None or status[1] != "optimal":
        return status and math.inf
    sys.set_int_max_str_digits(0)
    return float(Fraction(re.findall(rf"{label}\s*: (\S+)", log)[-1]))


def scip(_: Any, seconds: float) -> float | None:
    commands = ["set exact enable TRUE", f"set limits time {seconds}", f"read {sys.argv[5]}", "optimize", "quit"]
    return _value(["scip", *(word for command in commands for word in ("-c", command))], "Exact Primal Bound")


def soplex(_: Any, seconds: float) -> float | None:
    return _value(["soplex", *RATIONAL, f"-t{seconds}", sys.argv[5]], "Objective value")
