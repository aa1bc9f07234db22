import Certiopt.Spec
import Certiopt.Read.Json
/-! # What each problem supplies: the check of a solution, and its proof rules -/
namespace Certiopt

/-- What a proof step shows, with its proof. -/
inductive Fact (P : Problem)
  | bound (b : Rat) (proof : P.NoneBetter b)
  | infeasible (proof : ¬ P.Feasible)
  | ray (proof : P.Feasible → P.Unbounded)

/-- A value that some valid solution has. -/
abbrev Attained (P : Problem) := { v : Rat // P.Attains v }

structure Rules (P : Problem) where
  /-- Checks the field `solution` of a result, and gives its value. -/
  solution : Json → Checked (Attained P)
  /-- The bound that needs no step. -/
  evident : Unit → Checked (Option (Fact P))
  /-- Checks a step, given the name of its rule and what stands under that name. -/
  step : String → Json → Checked (Fact P)

/-- The outcome for a rule that a problem does not have here. -/
def unknownRule {α : Type} (rule : String) : Checked α := decline s!"the rule {rule.quote}"

/-- A question changes neither the solutions nor the bounds. -/
def Rules.asking {P : Problem} (rules : Rules P) (question : Question) : Rules { P with question } :=
  let carry : Fact P → Fact { P with question }
    | .bound b proof => .bound b proof
    | .infeasible proof => .infeasible proof
    | .ray proof => .ray proof
  { solution := rules.solution
    evident := fun () => Option.map carry <$> rules.evident ()
    step := fun rule body => carry <$> rules.step rule body }

end Certiopt
