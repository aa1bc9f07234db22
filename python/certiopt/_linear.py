"""Linear and mixed-integer programs."""

import json
import math
import numbers
import reprlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ._errors import InputError
from ._exact import Exact, Number, exact, number_text
from ._instance import Instance, Native, is_a, listed
from ._names import Names
from ._reading import document, is_counted, parse


class Variable(NamedTuple):
    """A variable of a `Linear` program. A bound that is None is no limit."""

    name: str
    cost: Exact = 0
    lower: Exact | None = 0
    upper: Exact | None = None
    integer: bool = False


class Constraint(NamedTuple):
    """A row of a `Linear` program: `lower <= sum of the terms <= upper`."""

    name: str
    terms: tuple[tuple[str, Exact], ...]
    """The name of each of its variables, with the coefficient."""
    lower: Exact | None = None
    upper: Exact | None = None


class Linear(Instance):
    """A linear or mixed-integer program, from the arguments of `scipy.optimize.milp` or from a PuLP problem.

    >>> Linear([3, 2], constraints=([[2, 1]], 0, "7/2"), integrality=[1, 0], maximize=True)
    <Linear: maximise over 2 variables (1 integer) and 1 row>

    A float is read from its shortest decimal form. In plain lists, a number may also be a `Fraction` or a text.

    Args:
        c: The cost of each variable; or a PuLP problem, which takes no other argument.
        constraints: A `LinearConstraint`, a tuple `(A, lower, upper)`, or a list of those. `A` may be sparse.
        bounds: A `Bounds`, or a tuple `(lower, upper)`. By default every variable is at least 0.
        integrality: 1 for an integer variable and 0 for a continuous one; one for all, or one for each.
        maximize: Whether the objective is maximised.
        constant: The constant in the objective.
        names: The names of the variables, by default `x0`, `x1` and so on.
    """

    variables: list[Variable]
    constraints: list[Constraint]
    maximize: bool
    constant: Exact

    _fields = ("variables", "constraints", "maximize", "constant")

    def __init__(
        self,
        c: Any,
        *,
        constraints: Any = None,
        bounds: Any = None,
        integrality: Any = None,
        maximize: bool = False,
        constant: Number = 0,
        names: Iterable[str] | None = None,
    ) -> None:
        if not is_a(c, "pulp", "LpProblem"):
            variables = _variables(listed(c, "c"), bounds, integrality, names)
            self._built = _build(variables, _rows(constraints, [own.name for own in variables]), maximize, constant)
        elif any(own is not None for own in (constraints, bounds, integrality, names)) or maximize or constant:
            raise InputError("a PuLP problem states everything itself, and takes no other argument")
        else:
            self._built = _from_pulp(c)

    def _build(self) -> Native:
        # A list or a dict of terms could be changed in place, where no comparison would notice.
        self.constraints[:] = [own._replace(terms=_pairs(own.terms)) for own in self.constraints]
        return _build(self.variables, self.constraints, self.maximize, self.constant)

    @staticmethod
    def _unpack(native: Native) -> dict[str, Any]:
        def limits(own: Mapping[str, Any]) -> list[Exact | None]:
            return [own[side] and exact(own[side], side) for side in ("lower", "upper")]

        def variable(own: Mapping[str, Any]) -> Variable:
            lower, upper = limits(own)
            return Variable(own["name"], exact(own["cost"], "cost"), lower, upper, own["integer"])

        def row(own: Mapping[str, Any]) -> Constraint:
            terms = tuple((name, exact(a, "a coefficient")) for name, a in own["terms"].items())
            return Constraint(own["name"], terms, *limits(own))

        fields = native.document
        return {
            "variables": list(map(variable, fields["variables"])),
            "constraints": list(map(row, fields["constraints"])),
            "maximize": fields["sense"] == "max",
            "constant": exact(fields["constant"], "the constant"),
        }

    def __repr__(self) -> str:
        count, rows = len(self.variables), len(self.constraints)
        integers = sum(bool(own.integer) for own in self.variables)
        return (
            f"<Linear: {'maximise' if self.maximize else 'minimise'} over {count} variable{'s' * (count != 1)} "
            f"({integers} integer) and {rows} row{'s' * (rows != 1)}>"
        )


def _pairs(terms: Any) -> tuple[tuple[str, Any], ...]:
    return tuple((name, a) for name, a in (terms.items() if isinstance(terms, Mapping) else terms))


def _is_json_number(value: object) -> bool:
    """Whether `json` writes the digits that `number_text` does, which it does far faster."""
    return math.isfinite(value) if type(value) is float else type(value) is int and value.bit_length() < 64


def _limit(value: object, sign: int, what: str) -> str | None:
    is_infinite = isinstance(value, numbers.Real) and value == sign * math.inf
    return None if value is None or is_infinite else number_text(value, what)


def _build(variables: Iterable[Variable], rows: Iterable[Constraint], maximize: bool, constant: Number) -> Native:
    def limits(own: Variable | Constraint) -> dict[str, object]:
        lower, upper = f"the lower limit of {own.name}", f"the upper limit of {own.name}"
        return {"name": str(own.name), "lower": _limit(own.lower, -1, lower), "upper": _limit(own.upper, 1, upper)}

    def variable(own: Variable) -> object:
        return limits(own) | {"cost": number_text(own.cost, f"the cost of {own.name}"), "integer": bool(own.integer)}

    def row(own: Constraint) -> object:
        what = f"a coefficient of {own.name}"
        terms = {str(name): a if _is_json_number(a) else number_text(a, what) for name, a in own.terms}
        if len(terms) != len(own.terms):
            raise InputError(f"the row {own.name} has a variable twice")
        return limits(own) | {"terms": terms}

    fields = {
        "kind": "linear",
        "sense": "max" if maximize else "min",
        "constant": number_text(constant, "the constant"),
        "variables": list(map(variable, variables)),
        "constraints": list(map(row, rows)),
    }
    return parse(document(fields), Names())


def _is_single(value: Any) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable) or getattr(value, "ndim", None) == 0


def _each(given: Any, count: int, what: str) -> list[Any]:
    """An entry for each of so many, from one for all or from a list."""
    entries = [given[()] if is_a(given, "numpy", "ndarray") else given] if _is_single(given) else listed(given, what)
    if any(entry is None or not _is_single(entry) for entry in entries):
        raise InputError(f"{what} must be numbers, with math.inf for no limit, not {reprlib.repr(given)}")
    if len(entries) not in (1, count):
        raise InputError(f"{what} has {len(entries)} entries, and not 1 or {count}")
    return entries * count if len(entries) == 1 else entries


def _variables(costs: list[Any], bounds: Any, integrality: Any, names: Iterable[str] | None) -> list[Variable]:
    count = len(costs)
    sides = (
        [bounds.lb, bounds.ub]
        if hasattr(bounds, "lb")
        else listed((0, math.inf) if bounds is None else bounds, "bounds")
    )
    if len(sides) != 2:
        raise InputError("bounds must be all lower bounds and then all upper bounds, and not a pair for each variable")
    lower, upper = (
        _each(own, count, f"the {side} bounds") for own, side in zip(sides, ("lower", "upper"), strict=True)
    )
    kinds = _each(0 if integrality is None else integrality, count, "integrality")
    if any(kind not in (0, 1) for kind in kinds):
        raise InputError("integrality must be 0 or 1: semi-continuous and semi-integer variables are not supported")
    titles = [f"x{k}" for k in range(count)] if names is None else listed(names, "names")
    if len(titles) != count:
        raise InputError(f"there are {len(titles)} names for {count} variables")
    return list(map(Variable, map(str, titles), costs, lower, upper, kinds))


def _matrix(given: Any, names: list[str]) -> Iterator[tuple[tuple[str, Any], ...]]:
    """The terms of each row."""
    if hasattr(given, "tocsr"):
        matrix = given.reshape(-1, given.shape[-1]).tocsr(copy=True)
        matrix.sum_duplicates()
        ends = zip(matrix.indptr[:-1], matrix.indptr[1:], strict=True)
        rows = [(matrix.shape[1], matrix.indices[a:b].tolist(), listed(matrix.data[a:b], "A")) for a, b in ends]
    else:
        is_table = is_a(given, "pandas", "DataFrame") or is_a(given, "numpy", "matrix")
        entries = listed(given.__array__() if is_table else given, "A")
        dense = [listed(own, "a row of A") for own in ([entries] if entries and _is_single(entries[0]) else entries)]
        rows = [(len(own), range(len(own)), own) for own in dense]
    for width, columns, values in rows:
        if width != len(names):
            raise InputError(f"a row of A has {width} entries for {len(names)} variables")
        yield tuple(
            (names[k], int(a) if isinstance(a, bool) else a) for k, a in zip(columns, values, strict=True) if a != 0
        )


def _rows(given: Any, names: list[str]) -> list[Constraint]:
    def is_block(own: Any) -> bool:
        return hasattr(own, "lb") or (isinstance(own, tuple | list) and len(own) == 3 and not _is_single(own[0]))

    blocks = [] if given is None else [given] if hasattr(given, "lb") else listed(given, "constraints")
    if not all(map(is_block, blocks)):
        blocks = [blocks]
    rows: list[Constraint] = []
    for block in blocks:
        if not is_block(block):
            raise InputError("constraints must be a LinearConstraint, a tuple (A, lower, upper), or a list of those")
        matrix, lower, upper = (block.A, block.lb, block.ub) if hasattr(block, "lb") else block
        terms = list(_matrix(matrix, names))
        titles = [f"c{len(rows) + k}" for k in range(len(terms))]
        sides = _each(lower, len(terms), "the lower sides"), _each(upper, len(terms), "the upper sides")
        rows += map(Constraint, titles, terms, *sides)
    return rows


def _from_pulp(problem: Any) -> Native:
    if problem.sos1 or problem.sos2:
        raise InputError(
            "SOS constraints are not supported: only linear rows over continuous and integer variables are"
        )
    objective = problem.objective
    costs = {} if objective is None else {variable.name: cost for variable, cost in objective.items()}
    variables = [
        Variable(own.name, costs.get(own.name, 0), own.lowBound, own.upBound, own.cat == "Integer")
        for own in problem.variables()
    ]

    def row(number: int, own: Any) -> Constraint:
        name = own.name or f"_C{number}"
        terms, side = tuple((variable.name, a) for variable, a in own.items()), -own.constant
        return Constraint(name, terms, side if own.sense >= 0 else None, side if own.sense <= 0 else None)

    # It is a dict in older versions of PuLP.
    rows = problem.constraints() if callable(problem.constraints) else problem.constraints.values()
    constant = 0 if objective is None else objective.constant
    return _build(variables, [row(*own) for own in enumerate(rows, 1)], problem.sense < 0, constant)


def values_json(solution: Any) -> str:
    """The values of a program's variables as the text of a file."""
    if is_a(solution, "pulp", "LpProblem"):
        # PuLP adds a variable to an objective that has none, and gives no value to one that it did not pass on.
        solution = {
            own: own.varValue for own in solution.variables() if own.varValue is not None and own.name != "__dummy"
        }
        if not solution:
            raise InputError("the variables of the PuLP problem have no values; solve it first")
    elif is_a(solution, "scipy.optimize", "OptimizeResult"):
        solution = solution.x
    elif is_a(solution, "pandas", "Series") and not is_counted(solution):
        solution = dict(zip(solution.index, listed(solution, "the solution"), strict=True))
    if isinstance(solution, Mapping) and list(map(str, solution)) == ["values"] and not _is_single(solution["values"]):
        return values_json(solution["values"])

    def value(own: object) -> str:
        is_truth = isinstance(own, bool) or is_a(own, "numpy", "bool_")
        return json.dumps(str(int(bool(own))) if is_truth else number_text(own, "a value"))

    if not isinstance(solution, Mapping):
        return f"[{', '.join(map(value, listed(solution, 'the solution')))}]"
    names = (own.name if is_a(own, "pulp", "LpVariable") else str(own) for own in solution)
    entries = (f"{json.dumps(name)}: {value(own)}" for name, own in zip(names, solution.values(), strict=True))
    return f'{{"values": {{{", ".join(entries)}}}}}'
