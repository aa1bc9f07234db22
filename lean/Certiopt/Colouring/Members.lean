import Certiopt.Read.Json
import Certiopt.Graph.Adjacency
/-!
# The members of a step

A step may look at only some vertices, since leaving out the others makes a colouring easier. It refers to them by their
places in its list `members`.
-/
namespace Certiopt.Colouring
variable {G : Graph}

structure Members (G : Graph) where
  count : Nat
  vertex : Nat → Nat
  /-- The places of the neighbours of the member at a place. -/
  neighbours : Nat → List Nat
  inside : ∀ j < count, vertex j < G.size
  adjacent : ∀ j, ∀ k ∈ neighbours j, G.Adjacent (vertex j) (vertex k)

def Members.read (A : Adjacency G) (json : Json) : Checked (Members G) := do
  let listed ← Read.array Read.nat json
  let ⟨isSet⟩ ← G.requireSet listed.toList
  let vertex j := listed.getD j G.size
  let places := listed.zipIdx.foldl (fun places (v, j) => places.setIfInBounds v j) (Array.replicate G.size 0)
  return {
    count := listed.size, vertex
    neighbours := fun j => (A.neighbours.getD (vertex j) #[]).toList.filterMap fun v =>
      Option.guard (vertex · = v) (places.getD v 0)
    inside := fun j h => isSet.2 _ (by simp [vertex, h])
    adjacent := fun j k member => by
      obtain ⟨v, neighbour, found⟩ := List.mem_filterMap.mp member
      obtain ⟨rfl, same⟩ := Option.guard_eq_some_iff.mp found
      rw [of_decide_eq_true same]
      exact A.mem_iff.mp (Array.mem_toList_iff.mp neighbour) }

end Certiopt.Colouring
