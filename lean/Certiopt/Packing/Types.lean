import Certiopt.Base.Reorder
/-!
# Items as types with demands

A type is an item with its number of copies. Demands may be far too large to list the copies, so only the proofs do.
-/
namespace Certiopt.Packing
variable {α β : Type} {types these those : List (α × Nat)}

def expand (types : List (α × Nat)) : List α := types.flatMap fun type => List.replicate type.2 type.1

@[simp] theorem expand_nil : expand ([] : List (α × Nat)) = [] := rfl

@[simp] theorem expand_cons {type : α × Nat} : expand (type :: types) = .replicate type.2 type.1 ++ expand types := rfl

@[simp] theorem expand_append : expand (these ++ those) = expand these ++ expand those := List.flatMap_append

theorem expand_perm (h : these.Perm those) : (expand these).Perm (expand those) := h.flatMap_right _

theorem map_expand {f : α → β} : (expand types).map f = expand (types.map fun type => (f type.1, type.2)) := by
  induction types <;> simp [*]

theorem filter_expand {p : α → Bool} : (expand types).filter p = expand (types.filter (p ·.1)) := by
  induction types with
  | nil => rfl
  | cons type types ih => by_cases h : p type.1 <;> simp [h, ih]

@[simp] theorem expand_singles {items : List α} : expand (items.map (·, 1)) = items := by induction items <;> simp [*]

theorem mem_expand {x : α} : x ∈ expand types ↔ ∃ type ∈ types, type.2 ≠ 0 ∧ x = type.1 := by simp [expand]

/-- Adds a type to the first one if their items are equal, and otherwise before it. -/
@[inline] private def merge [DecidableEq α] (merged : List (α × Nat)) (type : α × Nat) : List (α × Nat) :=
  if type.2 = 0 then merged else
    match merged with
    | (x, demand) :: rest => if x = type.1 then (x, type.2 + demand) :: rest else type :: merged
    | [] => [type]

/-- One type for each different item that has a positive demand, from the largest. -/
@[inline] def tally [DecidableEq α] (le : α → α → Bool) (types : List (α × Nat)) : List (α × Nat) :=
  (types.mergeSort (le ·.1 ·.1)).foldl merge []

theorem expand_tally [DecidableEq α] {le : α → α → Bool} : (expand (tally le types)).Perm (expand types) := by
  have step (merged : List (α × Nat)) (type : α × Nat) : expand (merge merged type) = expand (type :: merged) := by
    fun_cases merge merged type <;> simp [*, ← List.replicate_append_replicate]
  have all (types merged : List (α × Nat)) : expand (types.foldl merge merged) = expand (types.reverse ++ merged) := by
    induction types generalizing merged <;> simp [*]
  rw [tally, all, List.append_nil]
  exact expand_perm ((List.reverse_perm _).trans (List.mergeSort_perm ..))

/-- Each item can be labelled with the position of its type. -/
theorem exists_labelled (types : List (α × Nat)) : ∃ items : List (α × Nat), items.map (·.1) = expand types ∧
    (∀ k, (items.map (·.2)).count k = (types[k]?.map (·.2)).getD 0) ∧
    ∀ item ∈ items, types[item.2]?.map (·.1) = some item.1 := by
  rw [← types.reverse_reverse]
  induction types.reverse with
  | nil => exact ⟨[], by simp⟩
  | cons type types ih =>
    obtain ⟨items, same, counts, labels⟩ := ih
    rw [List.reverse_cons]
    generalize types.reverse = types at *
    refine ⟨items ++ .replicate type.2 (type.1, types.length), by simp [same], fun k => ?_, fun item mem => ?_⟩
    · simp only [List.map_append, List.count_append, counts, List.map_replicate, List.count_replicate]
      grind
    · have := labels item
      grind

end Certiopt.Packing
