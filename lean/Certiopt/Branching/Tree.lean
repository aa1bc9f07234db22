import Certiopt.Branching.Decisions
import Certiopt.Branching.Leaf
/-!
# The branch tree of the rule `branching`

The nodes come in preorder. Each takes the open case that is next. A pair leaves the joined and the parted case in its
place, and a leaf rules it out. So when no case is left, the root has no split.
-/
namespace Certiopt.Branching

/-- Checks one node, and gives the cases that it leaves. -/
private def children (pricing : Pricing) (K : Kinds) (node : Json) :
    Checked { cases : List Kinds // K.Splittable → ∃ L ∈ cases, L.Splittable } := do
  match ← Read.tagged node with
  | ("pair", body) =>
    let (a, b) ← Read.pair Read.nat Read.nat body
    let ⟨present⟩ ← require (0 < K.demand a ∧ 0 < (K.take a).demand b) s!"the kinds {a} and {b} lack items to join"
    return ⟨[K.join a b, K.part a b], fun h => by
      simpa using h.join_or_part (Kinds.lt_count present.1) (Kinds.count_take (K := K) ▸ Kinds.lt_count present.2)⟩
  | ("leaf", body) =>
    let ⟨closed⟩ ← (← Leaf.read K.count body).close pricing K
    return ⟨[], (absurd · closed)⟩
  | (other, _) => unreadable s!"the node {other.quote} is unknown"

private def walk (pricing : Pricing) {root : Prop} (number : Nat) :
    (nodes : List Json) → (cases : List Kinds) → (root → ∃ K ∈ cases, K.Splittable) → Confirmed (¬ root)
  | [], [], covered => pure ⟨by simpa using covered⟩
  | [], _ :: _, _ => reject "its tree lacks a child"
  | _ :: _, [], _ => reject "nodes follow the end of its tree"
  | node :: nodes, K :: waiting, covered =>
    match within s!"node {number}" (children pricing K node) with
    | .ok ⟨cases, h⟩ => walk pricing (number + 1) nodes (cases ++ waiting) (by grind)
    | .error failure => .error failure

/-- Checks the field `nodes` of a step. -/
def refute (pricing : Pricing) (K : Kinds) (nodes : Json) : Confirmed (¬ K.Splittable) := do
  walk pricing 0 (← Read.list pure nodes) [K] (by simp)

end Certiopt.Branching
