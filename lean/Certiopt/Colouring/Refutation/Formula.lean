import Certiopt.Colouring.Refutation.Clauses
import Certiopt.Colouring.Refutation.Ordered
/-!
# The formula for a colouring

These are the clauses of `docs/formulas.md`, in its order. They say that each member has enough colours, that colours
are numbered by their first use, and that members in conflict share none. With all weights 1, the decision diagram that
counts colours is a full grid, so it is written out and not searched for.
-/
namespace Certiopt.Colouring

inductive Variable
  /-- Member `j` has the colour `i`. -/
  | has (j i : Nat)
  /-- None of the first `j` members has the colour `i`. -/
  | unused (j i : Nat)
  /-- Member `j` has at least `d` colours from `k` on. -/
  | enough (j d k : Nat)
deriving DecidableEq, Hashable

structure Formula where
  members : Nat
  wanted : Nat → Nat
  /-- The first `j` members choose among the colours below `span j`. -/
  span : Nat → Nat
  conflicts : List (Nat × Nat)

namespace Formula
variable (F : Formula)

private def has (j i : Nat) : Literal Variable :=
  if i < F.span (j + 1) then .named (.has j i) true else .constant false

private def used : Nat → Nat → Literal Variable
  | 0, _ => .constant false
  | j + 1, i => if i < F.span j then .named (.unused (j + 1) i) false else F.has j i

private def enough (j d k : Nat) : Literal Variable :=
  if d = 0 then .constant true else if F.span (j + 1) < k + d then .constant false else .named (.enough j d k) true

/-- The nodes `enough j (d + 1) k` of the diagram, as pairs of `d` and `k`, children first. -/
private def nodes (j : Nat) : List (Nat × Nat) :=
  if F.wanted j = 1 then [] else (List.range (F.wanted j)).flatMap fun d =>
    (List.range (F.span (j + 1) + 1 - F.wanted j)).map fun room => (d, F.span (j + 1) - (d + 1) - room)

def variables : List Variable := (List.range F.members).flatMap fun j =>
  (List.range (F.span (j + 1))).map (.has j) ++ (F.nodes j).map (fun (d, k) => .enough j (d + 1) k) ++
    (List.range (F.span j)).map (.unused (j + 1))

private def counting (j : Nat) : List (List (Literal Variable)) :=
  if F.wanted j = 1 then [(List.range (F.span (j + 1))).map (F.has j)] else
    (F.nodes j).flatMap (fun (d, k) =>
      let absent := (F.enough j (d + 1) k).not
      [[absent, F.enough j d (k + 1)], [absent, F.has j k, F.enough j (d + 1) (k + 1)]]) ++
    [[F.enough j (F.wanted j) 0]]

private def ordering (j i : Nat) : List (List (Literal Variable)) :=
  let (before, own, after) := (F.used j i, F.has j i, F.used (j + 1) i)
  (if i < F.span j then [[before, own, after.not], [after, before.not], [after, own.not]] else []) ++
    if 0 < i then [[own.not, F.used (j + 1) (i - 1)]] else []

def clauses : List (List (Literal Variable)) :=
  (List.range F.members).flatMap (fun j => F.counting j ++ (List.range (F.span (j + 1))).flatMap (F.ordering j)) ++
  F.conflicts.flatMap fun (j, k) => (List.range (F.span (j + 1))).map fun i => [(F.has j i).not, (F.has k i).not]

/-- At least the number of clauses, found without building them. -/
def mostClauses : Nat :=
  F.members.fold (fun j _ sum => sum + 1 + (F.span (j + 1) + 1) * (4 + 2 * F.wanted j)) 0 +
    F.conflicts.foldl (fun sum (j, _) => sum + F.span (j + 1)) 0

/-! ## A colouring satisfies the clauses -/

private def meaning (C : Ordered) : Variable → Prop
  | .has j i => i ∈ C.colours j
  | .unused j i => C.used j ≤ i
  | .enough j d k => d ≤ (C.colours j).countP (k ≤ ·)

private theorem countP_from {colours : List Nat} (distinct : colours.Nodup) (k : Nat) :
    colours.countP (k ≤ ·) = colours.countP (k + 1 ≤ ·) + if k ∈ colours then 1 else 0 := by
  induction colours <;> grind

private theorem countP_from_le {colours : List Nat} {span : Nat} (distinct : colours.Nodup)
    (below : ∀ i ∈ colours, i < span) (k : Nat) : colours.countP (k ≤ ·) ≤ span - k := by
  simpa [List.countP_eq_length_filter] using
    List.Nodup.length_le_of_subset (l₂ := List.range' k (span - k)) (distinct.filter (k ≤ ·)) (by grind)

variable {F} {C : Ordered} {j : Nat}

private theorem below_span (fits : ∀ j, C.used j ≤ F.span j) : ∀ i ∈ C.colours j, i < F.span (j + 1) :=
  fun i mine => Nat.lt_of_lt_of_le ((C.used_succ j i).mpr (.inr mine)) (fits _)

private theorem holds_has (fits : ∀ j, C.used j ≤ F.span j) {i : Nat} :
    (F.has j i).Holds (meaning C) ↔ i ∈ C.colours j := by
  have := below_span (j := j) fits i
  grind [has, Literal.Holds, meaning]

private theorem holds_used (fits : ∀ j, C.used j ≤ F.span j) {i : Nat} :
    (F.used j i).Holds (meaning C) ↔ i < C.used j := by
  cases j with
  | zero => simp [used, Literal.Holds, C.used_zero]
  | succ j =>
    rw [used]
    split
    · simp [Literal.Holds, meaning]
    · rw [holds_has fits, C.used_succ, or_iff_right (by have := fits j; omega)]

private theorem holds_enough (fits : ∀ j, C.used j ≤ F.span j) {d k : Nat} :
    (F.enough j d k).Holds (meaning C) ↔ d ≤ (C.colours j).countP (k ≤ ·) := by
  have := countP_from_le (C.distinct j) (below_span fits) k
  unfold enough
  split
  · simp [Literal.Holds, *]
  · split <;> simp only [Literal.Holds, meaning, iff_true, Bool.false_eq_true, false_iff]
    omega

private theorem satisfies_counting (fits : ∀ j, C.used j ≤ F.span j) (served : F.wanted j ≤ (C.colours j).length) :
    Satisfies (meaning C) (F.counting j) := by
  unfold counting Satisfies
  split
  · obtain ⟨i, mine⟩ := List.exists_mem_of_length_pos (l := C.colours j) (by omega)
    exact List.forall_mem_singleton.mpr
      ⟨_, List.mem_map_of_mem (List.mem_range.mpr (below_span fits i mine)), (holds_has fits).mpr mine⟩
  · refine List.forall_mem_append.mpr ⟨List.forall_mem_flatMap.mpr fun (d, k) _ => ?_, by simpa [holds_enough fits]⟩
    have := countP_from (C.distinct j) k
    by_cases mine : k ∈ C.colours j <;> simp [holds_enough fits, holds_has fits, this, mine] <;> omega

private theorem satisfies_ordering (fits : ∀ j, C.used j ≤ F.span j) {i : Nat} :
    Satisfies (meaning C) (F.ordering j i) := by
  have step := C.used_succ j i
  refine List.forall_mem_append.mpr ⟨?_, ?_⟩ <;> split <;> simp [holds_used fits, holds_has fits] <;> grind only

theorem satisfiable (fits : ∀ j, C.used j ≤ F.span j) (served : ∀ j, F.wanted j ≤ (C.colours j).length)
    (proper : ∀ pair ∈ F.conflicts, ∀ i ∈ C.colours pair.1, i ∉ C.colours pair.2) :
    ∃ truth, Satisfies truth F.clauses := by
  refine ⟨meaning C, ?_⟩
  simp only [Satisfies, clauses, List.forall_mem_append, List.forall_mem_flatMap, List.forall_mem_map]
  refine ⟨fun j _ => ⟨satisfies_counting fits (served j), fun _ _ => satisfies_ordering fits⟩,
    fun pair listed i _ => ?_⟩
  simpa [holds_has fits, Decidable.imp_iff_not_or] using proper pair listed i

end Formula
end Certiopt.Colouring
