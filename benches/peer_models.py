"""Runs one other solver: `peer_models.py PEER PROBLEM INSTANCE.json SECONDS MODEL.lp`.

Prints the optimum as JSON, or null if the peer did not finish, with the seconds spent after loading the peer.
Each peer runs in a process of its own, because OR-Tools and highspy bring different copies of HiGHS.
"""

import importlib
import json
import sys
import time
from collections.abc import Callable

import peer_graphs
import peer_linear
import peer_schedules
from peer_solvers import Instance, highs, optimum


def exported(_: Instance, seconds: float) -> float | None:
    """The integer program that `certiopt export` writes, on HiGHS."""
    solver = highs(seconds)
    solver.readModel(sys.argv[5])
    return optimum(solver)


def cp_sat(instance: Instance, seconds: float) -> float | None:
    if sys.argv[2] == "perfect":
        return peer_schedules.residues(instance, seconds)
    if instance["kind"] == "jobs":
        return peer_schedules.assignment(instance, seconds)
    if instance["kind"] == "graph":
        return peer_graphs.edge_rows(sys.argv[2], instance, seconds)
    return peer_schedules.cumulative(sys.argv[2], instance, seconds)


# Each peer's module, which is loaded before the clock starts, and its model.
PEERS: dict[str, tuple[str, Callable[[Instance, float], float | None]]] = {
    "HiGHS columns": ("highspy", peer_graphs.column_generation),
    "Sage": ("sage.all__sagemath_graphs", peer_graphs.sage),
    "Cliquer": ("sage.all__sagemath_graphs", peer_graphs.cliquer),
    "MCQD": ("sage.all__sagemath_graphs", peer_graphs.mcqd),
    "POP-S on CaDiCaL": ("pysat.solvers", peer_graphs.partial_order),
    "CP-SAT": ("ortools.sat.python.cp_model", cp_sat),
    "igraph": ("igraph", peer_graphs.clique_number),
    "CP-SAT arc flow": ("ortools.sat.python.cp_model", peer_schedules.arc_flow_on_cp_sat),
    "HiGHS arc flow": ("highspy", peer_schedules.arc_flow),
    "HiGHS ILP": ("highspy", exported),
    "HiGHS": ("highspy", peer_linear.in_floats),
    "exact SCIP": ("subprocess", peer_linear.scip),
    "rational SoPlex": ("subprocess", peer_linear.soplex),
}

if __name__ == "__main__":
    module, peer = PEERS[sys.argv[1]]
    importlib.import_module(module)
    with open(sys.argv[3]) as file:
        given = json.load(file)
    began = time.perf_counter()
    print(json.dumps({"value": peer(given, float(sys.argv[4])), "seconds": time.perf_counter() - began}))
