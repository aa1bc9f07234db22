import Certiopt.Base.Checked
/-! # Exhaustive searches for heavy independent sets and cliques -/
namespace Certiopt.Search

private def light (fits : Nat → Nat → Bool) (w : Nat → Nat) : Nat → List Nat → Nat → Bool
  | 0, _, _ => false
  | _, [], _ => true
  | fuel + 1, v :: rest, limit =>
    w v ≤ limit && light fits w fuel (rest.filter (fits v)) (limit - w v) && light fits w fuel rest limit

private theorem light_sound {fits w fuel rest limit} (h : light fits w fuel rest limit = true) (set : List Nat)
    (distinct : set.Nodup) (fit : ∀ u ∈ set, ∀ v ∈ set, u ≠ v → fits u v = true)
    (sub : ∀ u ∈ set, u ∈ rest ∨ w u = 0) : (set.map w).sum ≤ limit := by
  fun_induction light fits w fuel rest limit generalizing set with
  | case1 => simp at h
  | case2 => clear distinct fit; induction set <;> grind
  | case3 fuel v rest limit a b =>
    simp only [Bool.and_eq_true, decide_eq_true_eq] at h
    by_cases hv : v ∈ set
    · obtain ⟨l, r, rfl⟩ := List.append_of_mem hv
      have := a h.1.2 (l ++ r) (by grind) (by grind) (by grind)
      simp at this ⊢; omega
    · exact b h.2 set distinct fit (by grind)

def requireNoHeavierSet (neighbours : Array (Array Nat)) (weight : Array Nat) (limit : Nat) :
    Confirmed (∀ set : List Nat, set.Nodup → (∀ u ∈ set, ∀ v ∈ set, u ≠ v → v ∉ neighbours.getD u #[]) →
      (set.map (weight.getD · 0)).sum ≤ limit) := do
  let ⟨h⟩ ← require (light (fun u v => !(neighbours.getD u #[]).contains v) (weight.getD · 0) (weight.size + 1)
    (List.range weight.size) limit = true) "an independent set is heavier than the limit"
  return ⟨fun set distinct fit => light_sound h set distinct (by simpa using fit) (by grind)⟩

def requireNoHeavierClique (neighbours : Array (Array Nat)) (weight : Array Nat) (limit : Nat) :
    Confirmed (∀ set : List Nat, set.Nodup → (∀ u ∈ set, ∀ v ∈ set, u ≠ v → v ∈ neighbours.getD u #[]) →
      (set.map (weight.getD · 0)).sum ≤ limit) := do
  let ⟨h⟩ ← require (light (fun u v => (neighbours.getD u #[]).contains v) (weight.getD · 0) (weight.size + 1)
    (List.range weight.size) limit = true) "a clique is heavier than the limit"
  return ⟨fun set distinct fit => light_sound h set distinct (by simpa using fit) (by grind)⟩

end Certiopt.Search
