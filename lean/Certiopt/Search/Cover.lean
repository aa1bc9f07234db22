import Certiopt.Search.Bits
import Certiopt.Search.Bounded
/-!
# The weighted clique cover bound

An independent set has at most one vertex in each clique. So if cliques with amounts that sum to at most a budget cover
the weights of some vertices, any heavier set holds one of the others.
-/
namespace Certiopt.Search
open Bits
variable {S : Type} [Bits S]

/-- The conflicts of a graph that is given by the rows of its adjacency matrix. -/
def Joins (rows : Array S) (u v : Nat) : Prop := ∃ h : u < rows.size, Has rows[u] v

/-- Covers greedily, and returns what is left. The present clique has `amount`, and `common` could still join it. -/
@[specialize] private def cover (rows : @& Array S) :
    (fuel : Nat) → (left common : S) → (amount budget : Nat) → (uncovered : Array Nat) → S
  | 0, left, _, _, _, _ => left
  | fuel + 1, left, common, amount, budget, uncovered =>
    if isEmpty common then
      if isEmpty left || budget == 0 then left else
      let amount := min (uncovered.getD (first left) 0) budget
      cover rows fuel left left amount (budget - amount) uncovered
    else
      let v := first common
      if h : v < rows.size ∧ v < uncovered.size then
        let rest := uncovered[v] - amount
        if rest = 0 then cover rows fuel (erase left v) (inter common rows[v]) amount budget uncovered
        else cover rows fuel left (inter common rows[v]) amount budget (uncovered.set v rest)
      else left

open Classical in
/-- The weights, with 0 outside `s`. -/
noncomputable def masked (s : S) (weight : Nat → Nat) (v : Nat) : Nat := if Has s v then weight v else 0

def Meets (set : List Nat) (s : S) : Prop := ∃ v ∈ set, Has s v

theorem Independent.outside_row {rows : Array S} {set : List Nat} (free : Independent (Joins rows) set) {v : Nat}
    (h : v < rows.size) (hv : v ∈ set) (u : Nat) (hu : u ∈ set) : ¬ Has rows[v] u :=
  fun has => free.2 v hv u hu ⟨h, has⟩

theorem total_masked_outside {set : List Nat} {s : S} {weight : Nat → Nat} (h : ∀ v ∈ set, ¬ Has s v) :
    total set (masked s weight) = 0 :=
  total_eq_zero fun v hv => by simp [masked, h v hv]

theorem total_masked_erase {set : List Nat} (distinct : set.Nodup) (s : S) (weight : Nat → Nat) {v amount : Nat}
    (h : weight v ≤ amount) :
    total set (masked s weight) ≤ total set (masked (erase s v) weight) + if v ∈ set then amount else 0 :=
  total_le_add distinct (by grind [masked]) (by unfold masked; split <;> omega)

open Classical in
private theorem cover_sound {rows : Array S} {set : List Nat} (free : Independent (Joins rows) set)
    {fuel amount budget : Nat} {left common : S} {uncovered : Array Nat}
    (outside : ∀ v ∈ set, ¬ Has (cover rows fuel left common amount budget uncovered) v) :
    total set (masked left (uncovered.getD · 0)) ≤ budget + if Meets set common then amount else 0 := by
  have step {common : S} {v : Nat} (mem : Has common v) (h : v < rows.size) (amount : Nat) :
      (if v ∈ set then amount else 0) + (if Meets set (inter common rows[v]) then amount else 0) ≤
        if Meets set common then amount else 0 := by
    have := free.outside_row h
    have : Meets set (inter common rows[v]) → v ∉ set ∧ Meets set common := by grind [Meets]
    have : v ∈ set → Meets set common := fun hv => ⟨v, hv, mem⟩
    grind
  fun_induction cover rows fuel left common amount budget uncovered with
  | case1 | case2 | case6 => rw [total_masked_outside outside]; omega
  | case3 _ _ _ _ _ _ _ _ amount ih => have := ih outside; split at this <;> omega
  | case4 _ left common amount _ uncovered some v h rest covered ih =>
    have := total_masked_erase free.1 left (uncovered.getD · 0) (v := v) (amount := amount) (by simp [h.2]; omega)
    have := step (v := v) (first_mem some) h.1 amount
    have := ih outside
    omega
  | case5 _ left common amount _ uncovered some v h rest covered ih =>
    have := total_le_add (f := masked left (uncovered.getD · 0)) (g := masked left ((uncovered.set v rest).getD · 0))
      (v := v) (a := amount) free.1 (fun u ne => by simp [masked, ne.symm])
      (by unfold masked; split <;> simp [h.2]; omega)
    have := step (v := v) (first_mem some) h.1 amount
    have := ih outside
    omega

/-- Some vertices without which `s` has no independent set heavier than `budget`. -/
@[inline] def beyondCover (rows : Array S) (weight : Array Nat) (s : S) (budget : Nat) : S :=
  cover rows ample s empty 0 budget weight

theorem beyondCover_sound (rows : Array S) (weight : Array Nat) (s : S) (budget : Nat) :
    Bounded (Joins rows) (weight.getD · 0) (Has (diff s (beyondCover rows weight s budget))) budget := by
  intro set free inside
  have := cover_sound free fun v hv => (has_diff.mp (inside v hv)).2
  rw [ite_self] at this
  exact Nat.le_trans (total_le_total fun v hv => by simp [masked, (has_diff.mp (inside v hv)).1]) this

end Certiopt.Search
