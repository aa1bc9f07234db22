import Certiopt.Calls.Orders.Search
import Certiopt.Calls.Routing
/-! # The rule `orders`: its energies are checked, and the search runs with or against time -/
namespace Certiopt.Calls.Orders

/-- Reads the energies, the last one first. Those that differ only in their time share one check. -/
private def energies (W : Windows) (clock : Nat → Nat) (list : Array Json) : Checked (Array (Energy W)) := do
  let agreement := W.agreement
  let mut valid : Std.HashMap (Array Nat) (Energy W) := {}
  let mut all := #[]
  for json in list do
    Read.only json ["prices", "time"]
    let prices ← Read.field json "prices" (Read.array Read.nat)
    let time := clock (← Read.field json "time" Read.nat)
    if let some known := valid[prices]? then
      all := all.push { known with time }
      continue
    unless prices.size = W.count ∧ prices.all (· ≤ whole) do
      reject s!"an energy needs a price of at most {whole} for each member"
    let ⟨h⟩ ← agreement.requireLimit (prices.getD ·.member 0) whole
    all := all.push ⟨prices, time, h⟩
    valid := valid.insert prices ⟨prices, time, h⟩
  return all.reverse

def step {N : Calls} (net : Network N) (json : Json) : Checked (Fact N.makespan) := do
  Read.only json ["bound", "members", "backward", "energies"]
  let bound ← Read.field json "bound" Read.rat
  let M ← net.members (← Read.field json "members" (Read.array Read.nat))
  let backward ← Read.field json "backward" Read.bool
  let list ← Read.field json "energies" (Read.array pure)
  if M.calls.isEmpty then reject "it has no members"
  let stop := Network.deadline bound
  let W := M.windows (net.choices M.calls) stop
  if backward then
    let ⟨h⟩ ← requireImpossible (← energies (W.reverse stop) (stop - ·) list)
    return M.bound bound (W.impossible_of_reverse (fun _ inside => Nat.le_of_eq (M.window_eq inside).2.2) h)
  else
    let ⟨h⟩ ← requireImpossible (← energies W (min stop) list)
    return M.bound bound h

end Certiopt.Calls.Orders
