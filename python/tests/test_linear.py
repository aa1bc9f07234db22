"""Linear programs from scipy's arguments and from PuLP, and the worked variations in models/."""

import math
import pickle
import runpy
from fractions import Fraction
from pathlib import Path

import highspy
import numpy as np
import pulp
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import certiopt as co

VARIATIONS = Path(__file__).parents[2] / "models" / "variations"
A = [[-1, 1], [3, 2], [2, 3]]


def mixed():
    """Its optimum is 32/3, at x = 3 and y = 2/3."""
    problem = pulp.LpProblem("mixed", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0, 3.5, "Integer"), problem.add_variable("y", -1)
    problem += 3 * x + y + 1
    problem += 2 * x + 3 * y <= 8, "room"
    problem += x - y >= 0.1
    return problem, x, y


def test_every_form_of_scipys_arguments_is_one_program():
    plain = co.Linear([0, -1], constraints=(A, -math.inf, [1, 12, 12]), integrality=1)
    for constraints in [
        LinearConstraint(A, ub=[1, 12, 12]),
        LinearConstraint(sparse.coo_array(np.array(A)), -np.inf, np.array([1, 12, 12])),
        [LinearConstraint(A[:1], ub=1), (np.array(A[1:], dtype=np.float32), -np.inf, 12)],
        [(row, -math.inf, side) for row, side in zip(A, [1, 12, 12], strict=True)],
    ]:
        given = co.Linear(
            np.array([0.0, -1.0]), constraints=constraints, bounds=Bounds(0), integrality=np.ones(2, bool)
        )
        assert given == plain == pickle.loads(pickle.dumps(given))
    result = co.solve("linear", plain)
    assert (result.value, result.answer, result.unbounded, result.solution.x[1]) == (-2, True, False, 2)
    assert (
        co.check("linear", plain, milp([0, -1], constraints=(A, -np.inf, [1, 12, 12]), integrality=1)).difference == 0
    )
    assert co.solve("linear", co.Linear([1], constraints=([0.1], "1/3", 9))).value == Fraction(10, 3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"bounds": [(0, 1)] * 3}, "not a pair for each variable"),
        ({"bounds": (0, None)}, "math.inf for no limit"),
        ({"integrality": [0, 2, 0]}, "semi-continuous"),
        ({"constraints": ([[1, 2]], 0, 1)}, "2 entries for 3 variables"),
        ({"constraints": ([[1, 2, math.nan]], 0, 1)}, "finite number"),
        ({"constraints": [[1, 2, 3]]}, "LinearConstraint"),
        ({"names": ["a", "a", "b"]}, "used twice"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(co.InputError, match=cause):
        co.Linear([1, 2, 3], **arguments)


@pytest.mark.parametrize("precision", [float, np.float32])
def test_a_float_coefficient_is_read_as_it_prints(precision):
    row = np.array([0.1, 1e-7, 1e22, -3.0], dtype=precision)
    terms = co.Linear([1] * 4, constraints=(row, 0, 1)).constraints[0].terms
    assert [a for _, a in terms] == [Fraction(1, 10), Fraction(1, 10**7), 10**22, -3]
    with pytest.raises(co.InputError, match="a coefficient of c0 must be a finite number"):
        co.Linear([1], constraints=(np.array([np.nan], dtype=precision), 0, 1))


def test_a_changed_program_is_solved_as_it_is_now():
    program = co.Linear([1, 1], maximize=True)
    assert (co.solve("linear", program).unbounded, co.solve("linear", program).value) == (True, None)
    program.constraints.append(co.Constraint("room", {"x0": 2, "x1": 3}, upper=7))
    assert co.solve("linear", program).value == Fraction(7, 2)
    program.variables[0] = program.variables[0]._replace(lower=4)
    assert co.solve("linear", program).answer is False


def test_a_pulp_problem_is_its_own_files():
    problem, x, y = mixed()
    result = co.solve("linear", problem)
    assert (result.value, result.solution["values"]) == (Fraction(32, 3), {"x": 3, "y": Fraction(2, 3)})
    # PuLP leaves the constant out of its files.
    problem.writeLP("m.lp"), problem.writeMPS("m.mps")
    assert co.solve("linear", "m.lp").value == co.solve("linear", "m.mps").value == result.value - 1
    assert co.check("linear", problem, {x: 2, y: 1}).ratio == Fraction(4, 3)
    assert co.verify(problem, result).value == result.value
    [path] = co.export_proof(problem, result, "vipr", "m")
    assert "RTP range -29/3 -29/3" in Path(path).read_text()
    with pytest.raises(co.InputError, match="solve it first"):
        co.check("linear", problem, problem)
    x.varValue, y.varValue = 3.0, 0.66666667
    verdict = co.check("linear", problem, problem)
    assert (verdict.valid, verdict.completion) == (False, (True, Fraction(32, 3), False))
    assert "the row room" in verdict.violation and "off by 1e-8" in verdict.violation
    problem.sos1[0] = {x: 1, y: 2}
    with pytest.raises(co.InputError, match="SOS"):
        co.Linear(problem)


@pytest.mark.parametrize("style", [0, 1, 4])
def test_the_files_of_highs_are_read(style):
    mixed()[0].writeLP("m.lp")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel("m.lp"), highs.run()
    highs.writeModel("h.lp"), highs.writeModel("h.mps"), highs.writeSolution("h.sol", style)
    for model in ("h.lp", "h.mps"):
        assert co.solve("linear", model).value == Fraction(29, 3)
        verdict = co.check("linear", model, "h.sol")
        assert (verdict.valid, verdict.completion.value) == (False, Fraction(29, 3))


def test_a_heuristic_gets_the_model_in_audits_and_batches():
    def floors(program):
        return {own.name: 1 for own in program.variables if own.integer}

    loss = co.Linear([1], bounds=(-5, 5), integrality=1)
    found = co.audit("linear", floors, instances=[mixed()[0]], claim=2)
    assert (found.claim, found.worst.ratio, found.worst.difference) == ("violated", Fraction(8, 3), Fraction(20, 3))
    rows = co.batch("linear", {"gain": mixed()[0], "loss": loss}, {"floors": floors}, out="out")
    assert {row.instance: (row.ratio, row.difference_lower) for row in rows} == {
        "gain": (Fraction(8, 3), Fraction(20, 3)),
        "loss": (None, 6),
    }
    assert co.verify("out") and "difference" in rows.report().html


@pytest.mark.parametrize(
    ("name", "optimum", "value"),
    [
        ("conflicts", 4, 4),
        ("cardinality", 3, 5),
        ("strip", 6, 8),
        ("knapsack", 220, 171),
        ("list_colouring", 2, 3),
        ("deadlines", 4, 2),
    ],
)
def test_a_variation_is_solved_and_graded(name, optimum, value):
    ran = runpy.run_path(str(VARIATIONS / f"{name}.py"))
    assert (co.verify(ran["model"], ran["result"]).value, ran["verdict"].value) == (optimum, value)


def test_highs_is_wrong_where_its_tolerance_hides_an_overload():
    ran = runpy.run_path(str(VARIATIONS / "tolerance.py"))
    assert (round(ran["floats"].fun), ran["result"].value, ran["verdict"].completion.exists) == (-33, -30, False)
