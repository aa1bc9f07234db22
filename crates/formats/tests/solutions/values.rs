//! The values of a linear program, as solvers write them.

use super::expect;

/// Its objective shows each value: `100 x + 10 y + z`.
const PROGRAM: &str = r#"{"kind": "linear", "constraints": [{"name": "x", "terms": {"x": 1}, "upper": 9}],
    "variables": [{"name": "x", "cost": 100}, {"name": "y(1,2)", "cost": 10}, {"name": "z", "cost": 1, "integer": true}]}"#;

#[test]
fn every_solver_gives_the_same_values() {
    let table = "Columns\n    Index Status        Lower        Upper       Primal         Dual  Type      Name\n        \
        0                   0          inf          1.5               Continuous  x\n        \
        1                   0          inf            2               Continuous  y(1,2)\nRows\n        0  -inf 9 7 x\n";
    expect(
        "linear",
        PROGRAM,
        "170",
        &[
            r#"{"values": {"x": "3/2", "y(1,2)": 2}}"#,
            "{'x': np.float64(1.5), 'y(1,2)': 2.0, 'z': False}",
            "[1.5, 2, 0]",
            "1.5\n2\n-0.0\n",
            "x = 1.5\ny(1,2) = 2",
            "name,value\nx,1.5\n\"y(1,2)\",2",
            "# Solution for model m\n# Objective value = 1.7e+02\nx 1.5\ny(1,2) 2\nz 0",
            r#"{"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "x", "X": 1.5}, {"VarName": "y(1,2)", "X": "2"}]}"#,
            "solution status: optimal solution found\nobjective value:   170\nx    3/2 \t(obj:100)\ny(1,2)   2 \t(obj:10)",
            "Optimal - objective value 170.0\n      0 x     1.5     0\n**    1 y(1,2)   2     0",
            "Optimal - objective value 170.0\n      0 x     7     0\n      0 x     1.5     0\n      1 y(1,2)   2     0",
            "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 170\n# Columns 3\nx 1.5\ny(1,2) 2\nz 0\n# Rows 1\nx 7\n",
            "# Primal solution values\nFeasible\nObjective 170\n# Columns -2 sparse\nx 1.5 0\ny(1,2) 2 1\n",
            table,
        ],
    );
    expect("linear", PROGRAM, "0", &["{}", "objective value: 0"]);
}

#[test]
fn nothing_is_lost_unseen() {
    expect("linear", PROGRAM, "invalid: \"w\" is not a variable", &["w 1", r#"{"values": {"w": 1}}"#, "{'w': 0}"]);
    expect("linear", PROGRAM, "invalid: 2 values for 3 variables", &["[1, 2]"]);
    expect("linear", PROGRAM, "invalid: z must be whole, but is 1.000000001: off by 1e-9", &["z 1.000000001"]);
    expect("linear", PROGRAM, "invalid: the variable x must be at least 0, but is -1e-12", &["x -1e-12"]);
    expect("linear", PROGRAM, "refused: given twice", &["x 1\nx 2", r#"{"values": {"x": 1, "x": 1}}"#]);
    expect("linear", PROGRAM, "refused: not a number", &["x one", "{'x': None}"]);
    expect("linear", PROGRAM, "refused: no solution", &["no solution available", "# Primal solution values\nNone\n"]);
    expect("linear", PROGRAM, "refused: as many as are listed", &["# Primal solution values\n# Columns 3\nx 1\n"]);
    expect("linear", PROGRAM, "refused: no values", &["# nothing"]);
}
