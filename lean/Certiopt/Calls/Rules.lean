import Certiopt.Calls.Bins
import Certiopt.Calls.Covering
import Certiopt.Calls.Flow
import Certiopt.Calls.Orders.Step
import Certiopt.Calls.Solution
import Certiopt.Calls.Timetable.Step
/-! # The rules of `makespan` for calls in a network -/
namespace Certiopt.Calls

/-- `names` are those of the nodes. -/
def rules (N : Calls) (names : Names) : Checked (Rules N.makespan) := do
  let net ← Network.build N
  return {
    solution := solution net names
    evident := fun () => pure net.evident
    step := fun
      | "flow", body => net.flow body
      | "packing", body => net.packing body
      | "routing", body => net.routing body
      | "branching", body => net.branching body
      | "stock", body => net.stock body
      | "orders", body => Orders.step net body
      | "timetable", body => Timetable.step net body
      | rule, _ => unknownRule rule }

end Certiopt.Calls
