import Certiopt.Base.Total
/-!
# What the searches prove

A set is independent if no two of its members conflict. Cliques are the case where the non-edges are the conflicts.
-/
namespace Certiopt.Search

def Independent (conflict : Nat → Nat → Prop) (set : List Nat) : Prop :=
  set.Nodup ∧ ∀ u ∈ set, ∀ v ∈ set, ¬ conflict u v

/-- No independent set of allowed vertices weighs more than `limit`. -/
def Bounded (conflict : Nat → Nat → Prop) (weight : Nat → Nat) (allowed : Nat → Prop) (limit : Nat) : Prop :=
  ∀ set, Independent conflict set → (∀ v ∈ set, allowed v) → total set weight ≤ limit

variable {conflict other : Nat → Nat → Prop} {weight f : Nat → Nat} {allowed p q : Nat → Prop} {set : List Nat}
  {limit a b v : Nat}

theorem Independent.sublist {part : List Nat} (h : Independent conflict set) (sub : part.Sublist set) :
    Independent conflict part :=
  ⟨h.1.sublist sub, fun u hu v hv => h.2 u (sub.subset hu) v (sub.subset hv)⟩

namespace Bounded

theorem mono (h : Bounded conflict weight p a) (sub : ∀ v, allowed v → p v) (le : a ≤ limit) :
    Bounded conflict weight allowed limit :=
  fun set free inside => Nat.le_trans (h set free fun v hv => sub v (inside v hv)) le

theorem weightless (h : ∀ v, allowed v → weight v = 0) : Bounded conflict weight allowed limit :=
  fun _ _ inside => total_eq_zero (fun v hv => h v (inside v hv)) ▸ Nat.zero_le _

theorem add (one : Bounded conflict weight p a) (two : Bounded conflict weight q b)
    (sub : ∀ v, allowed v → p v ∨ q v) : Bounded conflict weight allowed (a + b) := by
  classical
  intro set free inside
  rw [total_partition (p ·)]
  exact Nat.add_le_add (one _ (free.sublist List.filter_sublist) (by simp))
    (two _ (free.sublist List.filter_sublist) (by grind))

theorem ofList (list : List Nat) : Bounded conflict weight (· ∈ list) (total list weight) :=
  fun _ free inside => total_le_of_subset free.1 inside

/-- A set with `v` weighs at most `v` and the best that can go with it. -/
theorem holding (h : Bounded conflict weight p a) (free : Independent conflict set) (mem : v ∈ set)
    (sub : ∀ u ∈ set, u ≠ v → ¬ conflict v u → p u) : total set weight ≤ weight v + a := by
  rw [total_erase mem]
  refine Nat.add_le_add_left (h _ (free.sublist List.erase_sublist) fun u hu => ?_) _
  have ⟨ne, hu⟩ := free.1.mem_erase_iff.mp hu
  exact sub u hu ne (free.2 v mem u hu)

/-- The heaviest set is without `v`, or with it. -/
theorem branch (v : Nat) (without : Bounded conflict weight q limit) (beside : Bounded conflict weight p a)
    (le : weight v + a ≤ limit) (sub : ∀ u, allowed u → u ≠ v → q u ∧ (¬ conflict v u → p u)) :
    Bounded conflict weight allowed limit := by
  intro set free inside
  by_cases mem : v ∈ set
  · exact Nat.le_trans (beside.holding free mem (by grind)) le
  · exact without set free (by grind)

/-- A bound holds for a graph if it holds for a copy in which `v` is called `place v`. -/
theorem rename (place : Nat → Nat) (h : Bounded other f p limit)
    (vertices : ∀ v, allowed v → p (place v) ∧ weight v ≤ f (place v))
    (pairs : ∀ u v, allowed u → allowed v →
      (place u = place v → u = v) ∧ (other (place u) (place v) → conflict u v)) :
    Bounded conflict weight allowed limit := by
  intro set free inside
  have pairs u hu v hv := pairs u v (inside u hu) (inside v hv)
  have distinct : (set.map place).Nodup :=
    List.pairwise_map.mpr (free.1.imp_of_mem fun hu hv ne same => ne ((pairs _ hu _ hv).1 same))
  have := h (set.map place) ⟨distinct, by have := free.2; grind⟩ (by grind)
  rw [total_map] at this
  exact Nat.le_trans (total_le_total fun v hv => (vertices v (inside v hv)).2) this

/-- A bound on weights that were rounded up to multiples of `unit`. -/
theorem ofRounded {unit : Nat} (h : Bounded conflict f allowed (limit / unit))
    (rounded : ∀ v, weight v ≤ f v * unit) : Bounded conflict weight allowed limit := by
  intro set free inside
  have scale : total set weight ≤ total set f * unit := total_mul ▸ total_le_total fun v _ => rounded v
  exact Nat.le_trans scale (Nat.mul_le_of_le_div _ _ _ (h set free inside))

end Bounded
end Certiopt.Search
