import Std.Data.HashMap
import Certiopt.Search.Heaviest
import Certiopt.Sets.Cover
import Certiopt.Sets.Elimination
/-!
# The rule `independent`

A bound on the heaviest independent set, from reductions and from parts of what they leave. Each lowers some weights
and takes an amount, such that no independent set weighs more than the amount plus the heaviest one under the new
weights. A part is a small graph of its own, which is settled by search or by bucket elimination.
-/
namespace Certiopt.Sets
variable {G : Graph} {start : Array Nat} {set : List Nat}

/-- The weights that are left of `start`, and the amount that has been taken. -/
private structure Residual (G : Graph) (start : Array Nat) where
  weights : Array Nat
  taken : Nat
  bounds : ∀ most, Within G.IsIndependent weights most → Within G.IsIndependent start (taken + most)

private theorem independent_filter (h : G.IsIndependent set) (p : Nat → Bool) : G.IsIndependent (set.filter p) :=
  have sub {v} (member : v ∈ set.filter p) := (List.mem_filter.mp member).1
  ⟨⟨h.1.1.sublist List.filter_sublist, fun v hv => h.1.2 v (sub hv)⟩, fun u hu v hv => h.2 u (sub hu) v (sub hv)⟩

/-- Changes the weights of the members, and takes an amount. Each independent set must have a match that, under the new
weights, is lighter by no more than that. -/
@[inline] private def Residual.lower (residual : Residual G start) (members : List Nat) (change : Nat → Nat)
    (amount : Nat) (distinct : members.Nodup) (zero : change 0 = 0)
    (matched : ∀ set, G.IsIndependent set → ∃ other, G.IsIndependent other ∧ total set (residual.weights.getD · 0) ≤
      total other (fun v => if v ∈ members then change (residual.weights.getD v 0) else residual.weights.getD v 0) +
        amount) : Residual G start where
  weights := update change members residual.weights
  taken := residual.taken + amount
  bounds most within := by
    rw [Nat.add_assoc, Nat.add_comm amount]
    refine residual.bounds _ fun set independent => ?_
    obtain ⟨other, independent, close⟩ := matched set independent
    refine Nat.le_trans close (Nat.add_le_add_right ?_ _)
    refine Nat.le_trans (total_le_total fun v _ => ?_) (within _ independent)
    rw [getD_update distinct]
    grind

/-! ## Reductions -/

/-- Vertices without weight can be left out of a set, and then `better` can take the place of `worse`. -/
private theorem exchange {f : Nat → Nat} {worse better : Nat} (inside : better < G.size)
    (adjacent : G.Adjacent worse better) (heavier : f worse ≤ f better)
    (covers : ∀ v, G.Adjacent better v → v = worse ∨ f v = 0 ∨ G.Adjacent worse v) (independent : G.IsIndependent set) :
    ∃ other, G.IsIndependent other ∧ total set f ≤ total other (fun v => if v ∈ [worse] then 0 else f v) := by
  by_cases member : worse ∈ set
  · have kept := independent_filter independent fun v => v ≠ worse ∧ f v ≠ 0
    have apart := independent.2 worse member
    have free : ∀ v ∈ set.filter fun v => v ≠ worse ∧ f v ≠ 0, v ≠ better ∧ ¬ G.Adjacent better v := by grind
    refine ⟨better :: set.filter fun v => v ≠ worse ∧ f v ≠ 0, ?_, ?_⟩
    · generalize set.filter _ = rest at kept free
      refine ⟨⟨List.nodup_cons.mpr ⟨fun h => (free _ h).1 rfl, kept.1.1⟩,
        List.forall_mem_cons.mpr ⟨inside, kept.1.2⟩⟩, ?_⟩
      simp only [List.forall_mem_cons]
      exact ⟨⟨fun h => h.1 rfl, fun v hv => (free v hv).2⟩, fun u hu => ⟨fun h => (free u hu).2 h.symm, kept.2 u hu⟩⟩
    · have single := total_single (u := worse) (c := f better) independent.1.1
      rw [if_pos member] at single
      rw [total_cons, if_neg (by simpa using adjacent.1.symm), ← single, total_filter, ← total_add]
      exact total_le_total (by grind)
  · exact ⟨set, independent, total_le_total (by grind)⟩

private def Residual.reduce (A : Adjacency G) (residual : Residual G start) (json : Json) :
    Checked (Residual G start) := do
  match ← Read.tagged json with
  | ("clique", body) =>
    let (members, amount) ← Read.pair (Read.list Read.nat) Read.nat body
    let ⟨clique⟩ ← A.requireClique members
    return residual.lower members (· - amount) amount clique.1.1 (Nat.zero_sub _) fun set independent =>
      ⟨set, independent, (meetOnce_clique independent clique).total_le independent.1.1 (by grind)⟩
  | ("dominated", body) =>
    let (worse, better) ← Read.pair Read.nat Read.nat body
    let ⟨adjacent, heavier, covers⟩ ← require
      (A.adjacent worse better ∧ residual.weights.getD worse 0 ≤ residual.weights.getD better 0 ∧
        (A.neighbours.getD better #[]).all fun v => v = worse ∨ residual.weights.getD v 0 = 0 ∨ A.adjacent worse v)
      s!"the vertex at {better} cannot take the place of that at {worse}"
    return residual.lower [worse] (fun _ => 0) 0 (by simp) rfl fun _ =>
      have adjacent := A.adjacent_iff.mp adjacent
      exchange (f := (residual.weights.getD · 0)) (A.right_lt adjacent) adjacent heavier fun v h => by
        simpa using Array.all_eq_true'.mp covers v (A.mem_iff.mpr h)
  | (other, _) => unreadable s!"the reduction {other.quote} is unknown"

/-! ## Parts -/

private def requireWithin (neighbours : Array (Array Nat)) (weights : Array Nat) (limit : Nat) (eliminate : Bool) :
    Confirmed (Within (IsApart neighbours) weights limit) := do
  match if eliminate then heaviestByElimination neighbours weights else none with
  | some ⟨most, within⟩ =>
    let ⟨small⟩ ← require (most ≤ limit) s!"an independent set has {most} units, above the limit of {limit}"
    return ⟨fun set apart => Nat.le_trans (within set apart) small⟩
  | none =>
    let ⟨within⟩ ← Search.requireNoHeavierSet neighbours weights limit
    return ⟨fun set apart => within set apart.1 apart.2⟩

/-- The neighbours among the members, where each member goes by its place in the list. -/
private def induced (A : Adjacency G) (members : Array Nat) (place : Nat → Nat) : Array (Array Nat) :=
  members.map fun u => (A.neighbours.getD u #[]).filterMap fun v =>
    let k := place v
    if members[k]? = some v then some k else none

private theorem total_le_of_induced {A : Adjacency G} {members : Array Nat} {place f : Nat → Nat} {limit : Nat}
    (within : Within (IsApart (induced A members place)) (members.map f) limit) (independent : G.IsIndependent set)
    (placed : ∀ v ∈ set, members[place v]? = some v) : total set f ≤ limit := by
  refine Nat.le_trans ?_ (within (set.map place) ⟨?_, ?_⟩)
  · rw [total_map]
    exact total_le_total fun v member => by simp [placed v member]
  · exact List.pairwise_map.mpr (independent.1.1.imp_of_mem fun {u v} hu hv _ => by
      have := placed u hu; have := placed v hv; grind)
  · simp only [List.forall_mem_map]
    intro u hu v hv _ member
    rw [induced, Array.getD_eq_getD_getElem?, Array.getElem?_map, placed u hu] at member
    obtain ⟨x, neighbour, found⟩ := Array.mem_filterMap.mp member
    obtain rfl : x = v := by have := placed v hv; grind
    exact independent.2 u hu x hv (A.mem_iff.mp neighbour)

/-- Any independent set falls into one among the members and one among the others. -/
private def Residual.settle (A : Adjacency G) (residual : Residual G start) (json : Json) :
    Checked (Residual G start) := do
  Read.only json ["members", "limit", "eliminate"]
  let members ← Read.field json "members" (Read.array Read.nat)
  let limit ← Read.field json "limit" Read.nat
  let eliminate ← Read.field json "eliminate" Read.bool
  let ⟨isSet⟩ ← G.requireSet members.toList
  let places := Std.HashMap.ofList members.toList.zipIdx
  let place v := places.getD v members.size
  let ⟨placed⟩ ← requireAll members.toList fun v => require (members[place v]? = some v) "a vertex is listed twice"
  let ⟨within⟩ ← requireWithin (induced A members place) (members.map (residual.weights.getD · 0)) limit eliminate
  return residual.lower members.toList (fun _ => 0) limit isSet.1 rfl fun set independent => ⟨set, independent, by
    have inside := total_le_of_induced within (independent_filter independent (· ∈ members.toList)) (by grind)
    refine Nat.le_trans ?_ (Nat.add_le_add_left inside _)
    rw [total_filter, ← total_add]
    exact total_le_total (by grind)⟩

/-- The rule `independent`. -/
def checkIndependent (A : Adjacency G) (W : Weights G) (step : Json) : Checked (Bound G G.IsIndependent) := do
  Read.only step ["reductions", "parts"]
  let mut residual : Residual G W.units := ⟨W.units, 0, by simp⟩
  for (json, k) in (← Read.field step "reductions" (Read.array pure)).zipIdx do
    residual ← within s!"reduction {k + 1}" (residual.reduce A json)
  for (json, k) in (← Read.field step "parts" (Read.array pure)).zipIdx do
    residual ← within s!"part {k + 1}" (residual.settle A json)
  return W.bound (·.1) _ (residual.bounds _ (within_allUnits (·.1) residual.weights))

end Certiopt.Sets
