import Certiopt.Base.Checked
import Certiopt.Search.Cliques
/-!
# Exhaustive searches for heavy independent sets and cliques

The vertices are the positions of `weight`. What a search confirms is true of any lists of neighbours, but it may reject
a true limit unless they are symmetric.
-/
namespace Certiopt.Search

/-- The vertices of positive weight. -/
private def support (weight : Array Nat) : Array Nat := (Array.range weight.size).filter (weight.getD · 0 != 0)

private theorem of_support {conflict : Nat → Nat → Prop} {weight : Array Nat} {limit : Nat}
    (h : Bounded conflict (weight.getD · 0) (· ∈ support weight) limit) {set : List Nat}
    (free : Independent conflict set) : total set (weight.getD · 0) ≤ limit :=
  h.add (allowed := fun _ => True) (b := 0) (.weightless fun _ h => h) (by grind [support]) set free (by simp)

/-- A search keeps a matrix with a bit for each pair of its vertices. -/
private def mostSearched : Nat := 30000

/-- Confirms that no independent set weighs more than `limit`. -/
def requireNoHeavierSet (neighbours : Array (Array Nat)) (weight : Array Nat) (limit : Nat) :
    Confirmed (∀ set : List Nat, set.Nodup → (∀ u ∈ set, ∀ v ∈ set, u ≠ v → v ∉ neighbours.getD u #[]) →
      total set (weight.getD · 0) ≤ limit) :=
  let members := support weight
  let conflicts := neighbours.mapIdx fun u list =>
    if weight.getD u 0 = 0 then #[] else list.filter fun v => u != v && weight.getD v 0 != 0
  if mostSearched < members.size then decline s!"a search among more than {mostSearched} vertices"
  else if h : Query.check { conflicts, weight, members, limit } then
    have sub (u v : Nat) : v ∈ conflicts.getD u #[] → v ∈ neighbours.getD u #[] := by
      by_cases small : u < neighbours.size <;> simp +contextual [conflicts, small]
    .ok ⟨fun _ distinct free => of_support (Query.check_sound h)
      ⟨distinct, fun u hu v hv joined => free u hu v hv joined.1 (sub u v joined.2)⟩⟩
  else reject "an independent set is heavier than the limit"

/-- Confirms that no clique weighs more than `limit`. The graph may be large if it is sparse. -/
def requireNoHeavierClique (neighbours : Array (Array Nat)) (weight : Array Nat) (limit : Nat) :
    Confirmed (∀ set : List Nat, set.Nodup → (∀ u ∈ set, ∀ v ∈ set, u ≠ v → v ∈ neighbours.getD u #[]) →
      total set (weight.getD · 0) ≤ limit) :=
  if h : checkCliques neighbours weight (support weight) limit then
    .ok ⟨fun _ distinct joined => of_support (checkCliques_sound h) ⟨distinct, by grind⟩⟩
  else reject "a clique is heavier than the limit"

end Certiopt.Search
