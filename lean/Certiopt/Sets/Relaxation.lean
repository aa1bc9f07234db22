import Certiopt.Sets.Cover
/-!
# The rule `relaxation`

A branch tree for the heaviest independent set, with duals of the clique relaxation at its nodes. A *case* is the
vertices that a set above the limit may still hold. Every such set lies within one of the cases that wait, so when
none waits, there is no such set.

A vertex's *profit* is its weight less the duals of its cliques. A set weighs at most the sum of the duals plus the
profits of its vertices, which rules out the vertices whose profit is too far below 0. This is reduced cost fixing.
-/
namespace Certiopt.Sets
variable {G : Graph} {weights : Array Nat} {limit : Nat} {set case : List Nat}

/-- Duals are in so many parts of a unit. -/
private def dualParts : Nat := 2 ^ 20

/-- The most cases that wait, times the vertices. -/
private def mostWaiting : Nat := 2 ^ 26

private abbrev Clique (G : Graph) := { members : List Nat // G.IsClique members }

private def IsHeavy (G : Graph) (weights : Array Nat) (limit : Nat) (set : List Nat) : Prop :=
  G.IsIndependent set ∧ limit < total set (weights.getD · 0)

/-- The vertices of the case that can be in a set above the limit. Subtraction stops at 0, so it gives the positive
and the negative part of a profit. -/
private def survivors (weights : Array Nat) (limit : Nat) (duals : Service G.IsIndependent) (case : List Nat) :
    List Nat :=
  let most := duals.total + total case (fun v => weights.getD v 0 * dualParts - duals.served.getD v 0)
  let needed := (limit + 1) * dualParts
  case.filter fun v => needed + (duals.served.getD v 0 - weights.getD v 0 * dualParts) ≤ most

private theorem subset_survivors (duals : Service G.IsIndependent) (heavy : IsHeavy G weights limit set)
    (sub : set ⊆ case) : set ⊆ survivors weights limit duals case := by
  intro v member
  let gain v := weights.getD v 0 * dualParts - duals.served.getD v 0
  let loss v := duals.served.getD v 0 - weights.getD v 0 * dualParts
  have balance : total set (fun v => weights.getD v 0 * dualParts + loss v) ≤
      total set (fun v => duals.served.getD v 0 + gain v) := total_le_total fun v _ => by simp only [gain, loss]; omega
  rw [total_add, total_add, total_mul] at balance
  have served := duals.within set heavy.1
  have gains := total_le_of_subset (f := gain) heavy.1.1.1 fun _ h => sub h
  have own := le_total (f := loss) member
  have above := Nat.mul_le_mul_right dualParts (Nat.add_one_le_of_lt heavy.2)
  refine List.mem_filter.mpr ⟨sub member, decide_eq_true ?_⟩
  show _ + loss v ≤ _ + total case gain
  omega

private def readDuals (cliques : Array (Clique G)) (json : Json) : Checked (Service G.IsIndependent) := do
  let duals ← Read.array (Read.pair Read.nat Read.nat) json
  let mut isSeen := Array.replicate cliques.size false
  let mut service := Service.none G.size
  for (k, amount) in duals do
    let some ⟨members, clique⟩ := cliques[k]? | reject s!"there is no clique {k}"
    if isSeen.getD k false then reject s!"the clique {k} is listed twice"
    isSeen := isSeen.setIfInBounds k true
    service := service.add members amount clique.1.1 fun _ independent =>
      ⟨independent.1.1, meetOnce_clique independent clique⟩
  return service

/-- Cases that hold, between them, every heavy set with this property. -/
private abbrev Cases (G : Graph) (weights : Array Nat) (limit : Nat) (p : List Nat → Prop) :=
  { cases : List (List Nat) // ∀ set, IsHeavy G weights limit set → p set → ∃ case ∈ cases, set ⊆ case }

private def children (A : Adjacency G) (weights : Array Nat) (limit : Nat) (cliques : Array (Clique G))
    (case : List Nat) (node : Json) : Checked (Cases G weights limit (· ⊆ case)) := do
  match ← Read.tagged node with
  | ("split", body) =>
    let members ← Read.list Read.nat body
    discard (G.requireSet members)
    return ⟨[case.filter fun v => members.any (!A.adjacent · v), case.filter (!members.contains ·)], by
      intro set heavy sub
      by_cases meet : ∃ u ∈ set, u ∈ members
      · obtain ⟨u, hu, member⟩ := meet
        refine ⟨_, List.mem_cons_self, fun v hv => List.mem_filter.mpr ⟨sub hv, List.any_eq_true.mpr ⟨u, member, ?_⟩⟩⟩
        simpa [-Adjacency.adjacent_iff] using mt A.adjacent_iff.mp (heavy.1.2 u hu v hv)
      · exact ⟨_, .tail _ List.mem_cons_self, fun v hv => List.mem_filter.mpr ⟨sub hv, by grind⟩⟩⟩
  | ("fix", body) =>
    let duals ← readDuals cliques body
    return ⟨[survivors weights limit duals case], fun _ heavy sub =>
      ⟨_, List.mem_cons_self, subset_survivors duals heavy sub⟩⟩
  | ("leaf", body) =>
    let duals ← readDuals cliques body
    let ⟨closed⟩ ← require (survivors weights limit duals case = []) "its dual values leave a heavier set"
    return ⟨[], fun set heavy sub => by
      obtain rfl := List.subset_nil.mp (closed ▸ subset_survivors duals heavy sub)
      exact absurd heavy.2 (Nat.not_lt_zero _)⟩
  | (other, _) => unreadable s!"the node {other.quote} is unknown"

/-- The rule `relaxation`. -/
def checkRelaxation (A : Adjacency G) (W : Weights G) (step : Json) : Checked (Bound G G.IsIndependent) := do
  Read.only step ["limit", "cliques", "nodes"]
  let limit ← Read.field step "limit" Read.nat
  let cliques : Array (Clique G) ← Read.field step "cliques" <| Read.array fun json => do
    let members ← Read.list Read.nat json
    return ⟨members, (← A.requireClique members).down⟩
  let nodes ← Read.field step "nodes" (Read.array pure)
  let root : Cases G W.units limit fun _ => True :=
    ⟨[List.range G.size], fun _ heavy _ => ⟨_, List.mem_cons_self, fun v h => List.mem_range.mpr (heavy.1.1.2 v h)⟩⟩
  let ⟨left, holds⟩ ← nodes.zipIdx.foldlM (init := root) fun waiting (node, number) => do
    let ⟨case :: others, holds⟩ := waiting | reject "its tree has a node too many"
    if others.length * G.size > mostWaiting then decline "a relaxation with so deep a tree"
    let ⟨cases, divides⟩ ← within s!"node {number}" (children A W.units limit cliques case node)
    return ⟨cases ++ others, fun set heavy _ => by have := holds set heavy; have := divides set heavy; grind⟩
  let ⟨closed⟩ ← require (left = []) "its tree leaves a case open"
  return W.bound (·.1) limit fun set independent => Nat.le_of_not_lt fun above => by
    simpa [closed] using holds set ⟨independent, above⟩ trivial

end Certiopt.Sets
