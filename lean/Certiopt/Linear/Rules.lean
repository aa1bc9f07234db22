import Certiopt.Linear.Derivation
import Certiopt.Linear.Ray
import Certiopt.Linear.Solution
/-! # The rules for linear and mixed-integer programs -/
namespace Certiopt.Linear

/-- `names` are those of the variables. -/
def rules (L : Program) (names : Names) : Checked (Rules L.linear) := do
  let S ← Scaled.of L
  return {
    solution := checkSolution S names
    evident := fun () => pure none
    step := fun
      | "derivation", json => checkDerivation S json
      | "ray", json => checkRay S json
      | other, _ => unknownRule other }

end Certiopt.Linear
