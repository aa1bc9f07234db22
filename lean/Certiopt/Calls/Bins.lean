import Certiopt.Calls.Distance
import Certiopt.Packing.Rules
/-!
# The rules `branching` and `stock`: calls over one link are a packing

Mark every d-th time step, for the shortest duration d. Each member runs at a mark, and those at one mark form a bin.
So a bound on the bins, from the rules of bin packing, is a bound on the marks.
-/
namespace Certiopt.Calls.Network
variable {N : Calls} (net : Network N)

private theorem packs_of_marks {members : List Nat} {mark size : Nat → Nat} {marks capacity : Nat}
    (inside : ∀ i ∈ members, mark i < marks)
    (fits : ∀ j, total members (fun i => if mark i = j then size i else 0) ≤ capacity) :
    Packing.Packs (fun i => (size i : Rat)) capacity members marks := by
  refine ⟨(List.range marks).map fun j => members.filter (mark · = j), ?_,
    List.forall_mem_map.mpr fun j _ => ?_, by simp⟩
  · refine .trans ?_ (.of_eq (List.filter_eq_self (p := (mark · < marks)).mpr (by simpa)))
    clear inside
    induction marks with
    | zero => simp
    | succ k ih =>
      rw [List.range_succ, List.map_append, List.flatten_append]
      refine (ih.append_right _).trans (.trans (.of_eq ?_) (List.filter_append_perm (mark · < k) _))
      simp only [List.filter_filter, List.map_singleton, List.flatten_singleton]
      congr 1 <;> exact List.filter_congr fun i _ => by rw [Bool.eq_iff_iff]; simp; omega
  · rw [← natCast_total, Rat.natCast_le_natCast, total_filter]
    simpa using fits j

/-- Each member is an item, and the link is a bin. -/
private def bins (members : List Nat) (link : Nat) : Packing :=
  { capacity := net.capacity link, types := (members.map fun i => (net.bandwidth i : Rat)).map (·, 1) }

private theorem fits_marks {stop members link gap first} (plan : net.Plan stop) (positive : 0 < gap)
    (listed : members.Nodup ∧ ∀ i ∈ members, i < N.size) (over : ∀ i ∈ members, link ∈ plan.route i)
    (times : ∀ i ∈ members, first ≤ (N.call i).release ∧ gap ≤ (N.call i).duration) :
    (net.bins members link).Fits ((stop - first) / gap) := by
  rw [Packing.Fits, bins, Packing.expand_singles]
  refine Packing.packs_map.mpr
    (packs_of_marks (mark := fun i => (plan.start i - first) / gap) (fun i hi => ?_) fun j => ?_)
  · have := times i hi
    have := plan.released i (listed.2 i hi)
    have := plan.ends i (listed.2 i hi)
    rw [Nat.lt_iff_add_one_le, ← Nat.add_div_right _ positive]
    exact Nat.div_le_div_right (by omega)
  · refine Nat.le_trans (total_le_total fun i hi => ?_) (plan.fits_members listed link (first + j * gap + gap - 1))
    have := times i hi
    have := plan.released i (listed.2 i hi)
    split
    next same =>
      have := (Nat.div_eq_iff positive).mp same
      rw [if_pos ⟨⟨by omega, by omega⟩, over i hi⟩]
      exact Nat.le_refl _
    · exact Nat.zero_le _

/-- Checks a step of bin packing on the members, which must be forced over the link. -/
private def binBound (members : List Nat) (link : Nat) (rule : String) (step : Json) : Checked (Fact N.makespan) := do
  let ⟨listed⟩ ← requirePositions members N.size "call"
  let ⟨over⟩ ← requireAll (p := fun i => ∀ links, net.IsRoute i links → link ∈ links) members fun i => do
    let some forced ← net.forced i | reject s!"call {i} has no forced route"
    let ⟨h⟩ ← require (link ∈ forced.1) s!"call {i} is not forced over the link {link}"
    return ⟨fun links route => forced.2 links route link h⟩
  let gap := max 1 ((members.map fun i => (N.call i).duration).min?.getD 0)
  let rules ← (net.bins members link).rules (.numbered members.length)
  let .bound count proof ← rules.step rule step | reject "it gives no bound"
  return net.wholeBound (firstRelease N members + count.ceil.toNat * gap) fun stop plan => by
    obtain ⟨all, same, fits, length⟩ := net.fits_marks (gap := gap) plan (by omega) listed
      (fun i hi => over i hi _ (plan.routed i (listed.2 i hi))) fun i hi =>
        ⟨firstRelease_le hi, Nat.max_le.mpr ⟨net.duration_pos i (listed.2 i hi),
          List.min?_getD_le_of_mem (List.mem_map_of_mem hi)⟩⟩
    have enough : count.ceil ≤ (all.length : Int) :=
      Rat.ceil_le_iff.mpr (proof _ ⟨all, same, by simpa only [sum_eq_sumOf] using fits, rfl⟩)
    have := Nat.mul_le_of_le_div _ _ _ (length ▸ Int.toNat_le.mpr enough)
    have := plan.firstRelease_le listed.2
    omega

def branching (step : Json) : Checked (Fact N.makespan) := do
  let members ← Read.field step "members" (Read.list Read.nat)
  let some link ← Read.field? step "link" Read.nat | reject "a tree for calls needs a link"
  discard (requirePositions [link] net.capacities.size "link")
  if members.isEmpty then reject "it has no members"
  -- Of two fields with one name, the first is read.
  let renumbered := [("members", Json.arr ((Array.range members.length).map fun (k : Nat) => .int k)), ("link", .int 0)]
  net.binBound members link "branching" (.obj (renumbered ++ (← Read.entries step)))

def stock (step : Json) : Checked (Fact N.makespan) :=
  if N.isPacking then net.binBound (List.range N.size) 0 "stock" step else reject "its rule needs a packing"

end Certiopt.Calls.Network
