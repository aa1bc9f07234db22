"""Exact optima with proofs, and grading of packing, colouring and scheduling heuristics against them.

>>> import certiopt as co
>>> packing = co.Packing([6, 7, 3, 4], capacity=10)
>>> co.solve("bin-packing", packing).value
Fraction(2, 1)
>>> co.check("bin-packing", packing, [[6, 3], [7], [4]]).ratio
Fraction(3, 2)

Get an instance with `Graph`, `Shares`, `Calls`, `Packing`, `Jobs`, `Linear`, `read` or `generate`. `solve` finds its
optimum, and `verify` replays the proof. `check` grades one solution, `audit` finds a heuristic's worst case, and
`batch` compares many.
"""

from ._audit import Findings, Worst, audit
from ._batch import batch, batch_plan
from ._calls import Call, Calls, Link
from ._check import Completion, Guarantee, Verdict, check
from ._errors import Error, InputError, InternalError, Rejected, Unproved
from ._graph import Graph
from ._heuristic import Command
from ._instance import Instance
from ._jobs import Jobs
from ._linear import Constraint, Linear, Variable
from ._native import __version__
from ._packing import Packing
from ._priority import from_priority
from ._report import Report, report, report_series
from ._rows import Row, Rows, read_rows
from ._shares import Shares
from ._solution import Solution
from ._solve import Result, run, solve
from ._sources import generate, read
from ._table import Table
from ._tools import algorithms, export, export_proof, families, problems, reshape
from ._verify import verify
from ._watch import Progress

__all__ = [
    "Call",
    "Calls",
    "Command",
    "Completion",
    "Constraint",
    "Error",
    "Findings",
    "Graph",
    "Guarantee",
    "InputError",
    "Instance",
    "InternalError",
    "Jobs",
    "Linear",
    "Link",
    "Packing",
    "Progress",
    "Rejected",
    "Report",
    "Result",
    "Row",
    "Rows",
    "Shares",
    "Solution",
    "Table",
    "Unproved",
    "Variable",
    "Verdict",
    "Worst",
    "__version__",
    "algorithms",
    "audit",
    "batch",
    "batch_plan",
    "check",
    "export",
    "export_proof",
    "families",
    "from_priority",
    "generate",
    "problems",
    "read",
    "read_rows",
    "report",
    "report_series",
    "reshape",
    "run",
    "solve",
    "verify",
]

# Tracebacks and pickles then name the exceptions as users catch them.
for _exception in (Error, InputError, InternalError, Rejected, Unproved):
    _exception.__module__ = __name__
