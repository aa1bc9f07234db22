import Certiopt.Calls.Distance
/-!
# The rule `flow`

This is the dual of multicommodity flow. Under any lengths of the links, a running call takes up its bandwidth times at
least its shortest path, and the network offers capacity times length, summed over the links.
-/
namespace Certiopt.Calls.Network
variable {N : Calls} (net : Network N)

private def offered (lengths : Array Nat) : Nat :=
  total (List.range net.capacities.size) fun l => lengths.getD l 0 * net.capacity l

private theorem taken_le_offered {stop members lengths} (plan : net.Plan stop) (time : Nat)
    (listed : members.Nodup ∧ ∀ i ∈ members, i < N.size) :
    total members (fun i => if plan.Runs i time then net.bandwidth i * lengthOf lengths (plan.route i) else 0) ≤
      net.offered lengths := by
  refine Nat.le_trans ?_ (total_le_total fun l _ => Nat.mul_le_mul_left _ (plan.fits_members listed l time))
  simp only [← total_mul_left]
  rw [total_comm]
  refine total_le_total fun i hi => ?_
  have route := plan.routed i (listed.2 i hi)
  split
  next runs =>
    refine Nat.le_trans ?_ (total_le_of_subset route.distinct (by simpa using route.inside))
    rw [lengthOf, ← total_mul_left]
    exact total_le_total fun l used => by rw [if_pos ⟨runs, used⟩]; exact Nat.le_of_eq (Nat.mul_comm ..)
  · exact Nat.zero_le _

/-- The least width at which the same links count as for this bandwidth. -/
private def widthClass (capacities : List Nat) (bandwidth : Nat) : Nat :=
  capacities.foldl (fun width capacity => if capacity < bandwidth then max width (capacity + 1) else width) 0

/-- The distance of each member. Those with the same source and the same usable links share a potential. -/
private def distances (lengths : Array Nat) (members : List Nat) :
    Checked (Std.DHashMap Nat (net.Distance lengths)) := do
  let capacities := (Std.HashMap.unitOfList net.capacities.toList).keys
  let mut groups : Std.HashMap (Nat × Nat) (List Nat) := {}
  for i in members do
    groups := groups.alter ((N.call i).source, widthClass capacities (net.bandwidth i)) fun own => i :: own.getD []
  groups.foldM (init := {}) fun found (source, width) group => do
    let potential ← net.potential lengths width source
    return group.foldl (fun found i => found.insert i (potential.distance i)) found

def flow (step : Json) : Checked (Fact N.makespan) := do
  Read.only step ["lengths", "members"]
  let entries ← Read.field step "lengths" (Read.list (Read.pair Read.nat Read.nat))
  let members ← Read.field step "members" (Read.list Read.nat)
  discard (requirePositions (entries.map (·.1)) net.capacities.size "link")
  let ⟨listed⟩ ← requirePositions members N.size "call"
  unless entries.any (0 < ·.2) do reject "no link has a positive length"
  let lengths := dense net.capacities.size entries
  let found ← net.distances lengths members
  let distance (i : Nat) : net.Distance lengths i := found.getD i ⟨0, fun _ _ => Nat.zero_le _⟩
  net.spanBound members (fun i => net.bandwidth i * distance i) (net.offered lengths) listed.2 fun _ plan time => by
    refine Nat.le_trans (total_le_total fun i hi => ?_) (net.taken_le_offered plan time listed)
    split
    · exact Nat.mul_le_mul_left _ ((distance i).2 _ (plan.routed i (listed.2 i hi)))
    · exact Nat.le_refl _

end Certiopt.Calls.Network
