import Certiopt.Periodic.Density
import Certiopt.Periodic.Merges.Cases
import Certiopt.Periodic.Solution
import Certiopt.Periodic.Splits.Replay
/-! # The rules of `tree-max` and `tree-ave` -/
namespace Certiopt.Periodic

private def rules (m : Measure) (S : Shares) (names : Names) : Checked (Rules (m.problem S)) := do
  let C ← Clients.of S
  return {
    solution := solution C m names
    evident := fun () => pure (some (.bound 1 (C.noneBetter_one m)))
    step := fun rule body =>
      match rule, m with
      | "density", .max => density C body
      | "density", .ave => reject "the rule is not for this problem"
      | "merges", m => Merges.check C m body
      | "splits", m => Splits.check C m body
      | _, _ => unknownRule rule }

def maxRules (S : Shares) (names : Names) : Checked (Rules S.treeMax) := rules .max S names

def aveRules (S : Shares) (names : Names) : Checked (Rules S.treeAve) := rules .ave S names

end Certiopt.Periodic
