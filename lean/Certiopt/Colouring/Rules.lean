import Certiopt.Colouring.Branching
import Certiopt.Colouring.Covering
import Certiopt.Colouring.Mycielski.Rule
import Certiopt.Colouring.Refutation.Rule
import Certiopt.Colouring.Solution
/-! # The rules for `fractional-chromatic`, `stab` and `chromatic` -/
namespace Certiopt.Colouring

private def fractional {G : Graph} (A : Adjacency G) (solution : Json → Checked (Attained G.fractionalChromatic)) :
    Rules G.fractionalChromatic where
  solution
  evident _ := pure (some (.bound _ noneBetter_largest_weight))
  step
    | "covering", body => return .bound _ (← covering A body).property
    | "mycielski", body => fractionalMycielski A body
    | rule, _ => unknownRule rule

def fractionalRules (G : Graph) (names : Names) : Checked (Rules G.fractionalChromatic) := do
  let A ← Adjacency.build G
  return fractional A (fractionalSolution A names)

def stabRules (G : Graph) (names : Names) : Checked (Rules G.stab) := do
  let A ← Adjacency.build G
  return (fractional A (stabSolution A names)).asking .atMostOne

def chromaticRules (G : Graph) (names : Names) : Checked (Rules G.chromatic) := do
  unless G.size.all fun v _ => (G.weight v).den = 1 do unreadable "chromatic needs whole weights"
  let A ← Adjacency.build G
  return {
    solution := chromaticSolution A names
    evident := fun _ => pure (some (.bound _ (noneBetter_ceil noneBetter_largest_weight)))
    step := fun
      | "covering", body => return .bound _ (noneBetter_ceil (← covering A body).property)
      | "mycielski", body => chromaticMycielski A body
      | "refutation", body => refutation A body
      | "branching", body => branching A body
      | rule, _ => unknownRule rule }

end Certiopt.Colouring
