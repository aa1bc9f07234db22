import Std.Data.HashSet
import Certiopt.Calls.Routing
import Certiopt.Calls.Timetable.Duals
/-!
# The rule `timetable`

This is branch and bound over *options*, each a path and a start for one member. If the members pay more than the duals
allow even at their cheapest open options, the case has no schedule. By the same count, an option whose reduced cost
exceeds the slack is in none, which is reduced-cost fixing.
-/
namespace Certiopt.Calls.Timetable

/-- The most options of all members together. -/
def mostOptions : Nat := 2000000

/-- An option, with its number in the step, the number of its path, and how long it waits after the release. -/
structure Slot where
  number : Nat
  path : Nat
  waited : Nat

/-- The open options of each member. -/
abbrev Case := Array (List Slot)

variable (W : Numbered)

def Slot.IsTaken (slot : Slot) (start : Nat → Nat) (pick : Nat → Path) (m : Nat) : Prop :=
  slot.path = (pick m).number ∧ slot.waited = start m - (W.window m).release

def Case.Has (case : Case) (start : Nat → Nat) (pick : Nat → Path) : Prop :=
  W.Schedule start pick ∧ ∀ m < W.count, ∃ slot ∈ case.getD m [], slot.IsTaken W start pick m

def Case.Refuted (case : Case) : Prop := ∀ start pick, ¬ case.Has W start pick

/-- The number of each member's first option, and then the number of all. -/
def firstOptions : Array Nat :=
  (List.range W.count).foldl (init := #[0]) fun firsts m =>
    firsts.push (firsts.back?.getD 0 + (W.paths m).length * (W.window m).starts)

def Case.root (firsts : Array Nat) : Case :=
  (Array.range W.count).map fun m =>
    let starts := (W.window m).starts
    (W.paths m).zipIdx.flatMap fun (path, k) =>
      (List.range starts).map fun waited => ⟨firsts.getD m 0 + k * starts + waited, path.number, waited⟩

theorem Case.root_has {firsts start pick} (valid : W.Schedule start pick) : (root W firsts).Has W start pick := by
  refine ⟨valid, fun m inside => ?_⟩
  obtain ⟨k, own⟩ := List.getElem?_of_mem (valid.own m inside)
  have := valid.within m inside
  simp only [root, Array.getD_eq_getD_getElem?, Array.getElem?_map, Array.getElem?_range, inside, if_true,
    Option.map_some, Option.getD_some]
  exact ⟨_, List.mem_flatMap.mpr ⟨(pick m, k), List.mem_zipIdx_iff_getElem?.mpr own,
    List.mem_map_of_mem (a := start m - (W.window m).release)
      (List.mem_range.mpr (by unfold Window.starts; omega))⟩, rfl, rfl⟩

def Case.keep (case : Case) (m : Nat) (kept : Slot → Bool) : Case := case.modify m (List.filter kept)

variable {W}

theorem Case.Refuted.split {case : Case} {m kept} (first : (case.keep m kept).Refuted W)
    (second : (case.keep m (!kept ·)).Refuted W) : case.Refuted W := by
  intro start pick ⟨valid, has⟩
  have keeps (kept : Slot → Bool)
      (h : m < W.count → ∃ slot ∈ (case.getD m []).filter kept, slot.IsTaken W start pick m) :
      (case.keep m kept).Has W start pick := by
    refine ⟨valid, fun k inside => ?_⟩
    have := has k inside
    simp only [keep, Array.getD_eq_getD_getElem?, Array.getElem?_modify] at this h ⊢
    split
    next same =>
      subst same
      cases own : case[m]? <;> simpa [own] using h inside
    · exact this
  by_cases inside : m < W.count
  · obtain ⟨slot, listed, taken⟩ := has m inside
    by_cases h : kept slot
    · exact first _ _ (keeps _ fun _ => ⟨slot, List.mem_filter.mpr ⟨listed, h⟩, taken⟩)
    · exact second _ _ (keeps _ fun _ => ⟨slot, List.mem_filter.mpr ⟨listed, by simpa using h⟩, taken⟩)
  · exact first _ _ (keeps _ (absurd · inside))

def cheapest (costs : Costs) (slots : List Slot) : Nat :=
  (slots.map fun slot => costs.at slot.path slot.waited).min?.getD 0

/-- No member pays more than its cheapest option and the slack. -/
theorem Charges.within_slack (charges : Charges W) {case : Case} {start pick} (has : case.Has W start pick) :
    let least m := cheapest charges.costs (case.getD m [])
    total (List.range W.count) least ≤ charges.budget ∧ ∀ m < W.count,
      charges.costs.at (pick m).number (start m - (W.window m).release) ≤
        least m + (charges.budget - total (List.range W.count) least) := by
  intro least
  let paid m := charges.costs.at (pick m).number (start m - (W.window m).release)
  have above m (listed : m ∈ List.range W.count) : paid m = least m + (paid m - least m) := by
    obtain ⟨slot, own, path, waited⟩ := has.2 m (List.mem_range.mp listed)
    exact (Nat.add_sub_cancel' (List.min?_getD_le_of_mem (List.mem_map.mpr ⟨slot, own, by rw [path, waited]⟩))).symm
  have bound : total _ paid ≤ _ := charges.bound start pick has.1
  rw [total_congr above, total_add] at bound
  refine ⟨by omega, fun m inside => ?_⟩
  have := le_total (f := fun m => paid m - least m) (List.mem_range.mpr inside)
  show paid m ≤ _
  omega

/-- The duals leave no slack, or some member has no open option. -/
def Charges.ends (charges : Charges W) (case : Case) : Bool :=
  (List.range W.count).any (fun m => (case.getD m []).isEmpty) ||
    charges.budget < total (List.range W.count) fun m => cheapest charges.costs (case.getD m [])

theorem Charges.refuted {charges : Charges W} {case} (h : charges.ends case) : case.Refuted W := by
  intro start pick has
  simp only [ends, Bool.or_eq_true, List.any_eq_true, List.mem_range, List.isEmpty_iff, decide_eq_true_eq] at h
  rcases h with ⟨m, inside, empty⟩ | short
  · simpa [empty] using has.2 m inside
  · exact Nat.not_le_of_lt short (charges.within_slack has).1

/-- Closes the options whose reduced cost exceeds the slack. -/
def Charges.fix (charges : Charges W) (case : Case) : Case :=
  let slack := charges.budget - total (List.range W.count) fun m => cheapest charges.costs (case.getD m [])
  case.map fun slots =>
    let most := cheapest charges.costs slots + slack
    slots.filter fun slot => charges.costs.at slot.path slot.waited ≤ most

theorem Charges.refuted_of_fix {charges : Charges W} {case} (h : (charges.fix case).Refuted W) : case.Refuted W := by
  refine fun start pick has => h start pick ⟨has.1, fun m inside => ?_⟩
  obtain ⟨slot, listed, taken⟩ := has.2 m inside
  have cheap := (charges.within_slack has).2 m inside
  have same (f : List Slot → List Slot) (empty : f [] = []) : (case.map f).getD m [] = f (case.getD m []) := by
    cases own : case[m]? <;> simp [own, empty]
  rw [fix, same _ rfl]
  exact ⟨slot, List.mem_filter.mpr ⟨listed, decide_eq_true (taken.1 ▸ taken.2 ▸ cheap)⟩, taken⟩

private def readDuals (inequalities : Array (Inequality W)) (json : Json) : Checked (Charges W) := do
  Read.only json ["unit", "rows"]
  discard (Read.field json "unit" Read.nat)
  let rows ← Read.field json "rows" (Read.array (Read.triple Read.nat Read.nat Read.nat))
  rows.foldlM (init := .zero W) fun charges (k, time, price) => do
    let some inequality := inequalities[k]? | reject "it prices an inequality that it lacks"
    return charges.add inequality time price

/-- Checks the subtree at the head of the nodes, and gives those after it. -/
private def refute (inequalities : Array (Inequality W)) (firsts : Array Nat) :
    (fuel : Nat) → (case : Case) → (nodes : List Json) → Checked { _rest : List Json // case.Refuted W }
  | 0, _, _ | _, _, [] => reject "a node lacks a child"
  | fuel + 1, case, node :: nodes => do
    match ← Read.tagged node with
    | ("split", json) =>
      let listed ← Read.list Read.nat json
      discard (requirePositions listed (firsts.back?.getD 0) "option")
      let m := firsts.findIdx (listed.headD 0 < ·) - 1
      unless listed.all fun option => firsts.getD m 0 ≤ option ∧ option < firsts.getD (m + 1) 0 do
        reject "a split lists options of several members"
      let set := Std.HashSet.ofList listed
      let ⟨nodes, first⟩ ← refute inequalities firsts fuel (case.keep m (set.contains ·.number)) nodes
      let ⟨nodes, second⟩ ← refute inequalities firsts fuel (case.keep m (!set.contains ·.number)) nodes
      return ⟨nodes, first.split second⟩
    | ("fix", json) =>
      let charges ← readDuals inequalities json
      if ended : charges.ends case then
        return ⟨(← refute inequalities firsts fuel #[] nodes).1, Charges.refuted ended⟩
      let ⟨nodes, h⟩ ← refute inequalities firsts fuel (charges.fix case) nodes
      return ⟨nodes, Charges.refuted_of_fix h⟩
    | ("leaf", json) =>
      let ⟨ended⟩ ← require ((← readDuals inequalities json).ends case) "a leaf does not rule out its case"
      return ⟨nodes, Charges.refuted ended⟩
    | (other, _) => unreadable s!"the node {other.quote} is unknown"

private def readInequality (agreement : W.Agreement) (json : Json) : Checked (Inequality W) := do
  Read.only json ["prices", "limit"]
  let entries ← Read.field json "prices" (Read.list (Read.pair Read.nat Read.nat))
  let limit ← Read.field json "limit" Read.nat
  let ⟨listed⟩ ← requirePositions (entries.map (·.1)) W.owners.size "path"
  let prices := dense W.owners.size entries
  let ⟨valid⟩ ← agreement.requireLimit (prices.getD ·.number 0) limit
  return { prices, support := entries.map (·.1), limit, distinct := listed.1, valid }

def step {N : Calls} (net : Network N) (json : Json) : Checked (Fact N.makespan) := do
  Read.only json ["bound", "members", "inequalities", "nodes"]
  let bound ← Read.field json "bound" Read.rat
  let M ← net.members (← Read.field json "members" (Read.array Read.nat))
  let windows := M.windows (net.choices M.calls) (Network.deadline bound)
  let owners := windows.lists.flatMap fun paths => paths.toArray.map (·.member)
  let ⟨numbered⟩ ← requireAll (List.range windows.count) fun m =>
    require (∀ p ∈ windows.paths m, owners.getD p.number 0 = m) "its paths are misnumbered"
  let W : Numbered := ⟨windows, owners, fun m p own => numbered m (List.mem_range.mpr (windows.own m p own).2.1) p own⟩
  let firsts := firstOptions W
  if mostOptions < firsts.back?.getD 0 then decline s!"a timetable with more than {mostOptions} options"
  let inequalities ← Read.field json "inequalities" (Read.array (readInequality (W := W) W.agreement))
  let nodes ← Read.field json "nodes" (Read.list pure)
  let ⟨[], refuted⟩ ← refute inequalities firsts nodes.length (.root W firsts) nodes
    | reject "nodes follow the end of its tree"
  return M.bound bound fun start pick valid => refuted start pick (Case.root_has W valid)

end Certiopt.Calls.Timetable
