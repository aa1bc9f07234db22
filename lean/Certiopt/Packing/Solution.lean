import Certiopt.Packing.Bins
/-! # The solutions of a packing: a bin for each item, or patterns that are each used many times -/
namespace Certiopt.Packing

def itemCount (B : Packing) : Nat := B.types.foldl (· + ·.2) 0

/-- Adds each size to the load of its bin. -/
private def fill {n : Nat} (loads : Vector Rat n) : (sizes : List Rat) → (bins : List Nat) → Option (Vector Rat n)
  | [], [] => some loads
  | size :: sizes, b :: bins => if h : b < n then fill (loads.set b (loads[b] + size)) sizes bins else none
  | _, _ => none

private theorem fill_spec {n : Nat} {start loads : Vector Rat n} {sizes : List Rat} {labels : List Nat}
    (h : fill start sizes labels = some loads) (bins : List (List Rat)) (sums : bins.map List.sum = start.toList) :
    ∃ filled : List (List Rat), filled.flatten.Perm (sizes ++ bins.flatten) ∧ filled.map List.sum = loads.toList := by
  fun_induction fill start sizes labels generalizing bins with
  | case1 => exact ⟨bins, .rfl, by grind⟩
  | case2 start size sizes b labels inside ih =>
    have length : bins.length = n := by simpa using congrArg List.length sums
    have listed : b < bins.length := length ▸ inside
    have own : bins[b].sum = start[b] := by simpa [listed, inside] using congrArg (·[b]?) sums
    obtain ⟨filled, same, totals⟩ := ih h (bins.set b (size :: bins[b]))
      (by simp [List.map_set, Vector.toList_set, sums, own, Rat.add_comm])
    refine ⟨filled, same.trans (.trans (.append_left sizes ?_) List.perm_middle), totals⟩
    rw [List.set_eq_take_append_cons_drop, if_pos listed]
    conv => rhs; rw [← List.take_append_drop b bins, List.drop_eq_getElem_cons listed]
    simp only [List.flatten_append, List.flatten_cons, List.cons_append]
    exact List.perm_middle
  | case3 | case4 => simp at h

/-- The bins are only labels. This numbers them without gaps, and counts them. -/
private def renumber (labels : Array Nat) : List Nat × Nat := Id.run do
  let mut numbers : Std.HashMap Nat Nat := {}
  for label in labels do
    numbers := numbers.insertIfNew label numbers.size
  return ((labels.map (numbers.getD · 0)).toList, numbers.size)

/-- As calls, the items all take the one link from `a` to `b`. -/
private def readPath (json : Json) : Checked Unit := do
  if (← Read.nullable (Read.list Read.name) json).any (· ≠ ["a", "b"]) then reject "it is not the link of a packing"

private def ofStarts (B : Packing) (json : Json) : Checked (Attained B.binPacking) := do
  Read.only json ["starts", "paths"]
  let labels ← Read.field json "starts" <| Read.array fun label =>
    if label matches .null then reject "the item is in no bin" else Read.nat label
  if labels.size ≠ B.itemCount then reject s!"there are {labels.size} bins given for {B.itemCount} items"
  if (← Read.field? json "paths" (Read.array readPath)).any (·.size ≠ labels.size) then
    reject "there is not one path for each item"
  let (numbers, n) := renumber labels
  match filled : fill (.replicate n 0) (expand B.types) numbers with
  | none => reject "an item is in no bin"
  | some loads =>
    let ⟨fits⟩ ← requireAll loads.toList fun load => require (load ≤ B.capacity) "a bin holds more than the capacity"
    return ⟨n, by
      obtain ⟨bins, same, sums⟩ := fill_spec filled (.replicate n []) (by simp)
      exact ⟨bins, show bins.flatten.Perm (expand B.types) by simpa using same, by simpa [← sums] using fits,
        by simpa using congrArg List.length sums.symm⟩⟩

private def readPattern (json : Json) : Checked (List Rat × Nat) := do
  Read.only json ["count", "sizes"]
  let (sizes, count) := (← Read.field json "sizes" (Read.list Read.rat), ← Read.field json "count" Read.nat)
  if count = 0 ∨ sizes.isEmpty then reject "the pattern packs no item"
  return (sizes, count)

private theorem flatten_expand (patterns : List (List Rat × Nat)) :
    (expand patterns).flatten.Perm (expand (patterns.flatMap fun pattern => pattern.1.map (·, pattern.2))) := by
  induction patterns with
  | nil => exact .rfl
  | cons pattern patterns ih =>
    simp only [expand_cons, List.flatten_append, List.flatMap_cons, expand_append]
    refine .append (List.perm_iff_count.mpr fun size => ?_) ih
    simp only [List.count_flatten, List.map_replicate, List.sum_replicate_nat]
    induction pattern.1 with
    | nil => simp
    | cons x sizes ih => by_cases h : x = size <;> simp [← ih, List.count_replicate, h, Nat.mul_add, Nat.add_comm]

/-- The different sizes that have a positive demand, from the largest. -/
def grouped (types : List (Rat × Nat)) : List (Rat × Nat) := tally (· ≤ ·) types

theorem expand_grouped {types : List (Rat × Nat)} : (expand (grouped types)).Perm (expand types) := expand_tally

private def ofPatterns (B : Packing) (json : Json) : Checked (Attained B.binPacking) := do
  Read.only json ["patterns"]
  let patterns ← Read.field json "patterns" (Read.list readPattern)
  let ⟨fits⟩ ← requireAll patterns fun pattern =>
    require (pattern.1.sum ≤ B.capacity) "a pattern holds more than the capacity"
  let ⟨same⟩ ← require (grouped (patterns.flatMap fun pattern => pattern.1.map (·, pattern.2)) = grouped B.types)
    "the patterns do not hold each size as often as it is demanded"
  let bins : Nat := (patterns.map (·.2)).sum
  return ⟨bins, expand patterns,
    (flatten_expand patterns).trans (expand_grouped.symm.trans (by rw [same]; exact expand_grouped)),
    by grind [mem_expand], by simp [expand, bins]⟩

def solution (B : Packing) (json : Json) : Checked (Attained B.binPacking) :=
  if Read.has json "patterns" then ofPatterns B json else ofStarts B json

end Certiopt.Packing
