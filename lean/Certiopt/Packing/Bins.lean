import Certiopt.Base.Sum
import Certiopt.Packing.Types
import Certiopt.Rules
/-!
# Packings of labelled items, and weak duality

The specification packs sizes. The rules speak of items by their positions, prices or kinds, so here an item is
anything that has a size.
-/
namespace Certiopt.Packing
variable {α β : Type} {size price : α → Rat} {capacity limit : Rat} {items others : List α} {n : Nat}

/-- The items fit `n` bins. -/
def Packs (size : α → Rat) (capacity : Rat) (items : List α) (n : Nat) : Prop :=
  ∃ bins : List (List α), bins.flatten.Perm items ∧ (∀ bin ∈ bins, sumOf bin size ≤ capacity) ∧ bins.length = n

theorem Packs.perm (h : Packs size capacity items n) (same : items.Perm others) : Packs size capacity others n :=
  h.imp fun _ h => ⟨h.1.trans same, h.2⟩

private theorem exists_parts {f : β → α} {whole : List β} {bins : List (List α)} (h : whole.map f = bins.flatten) :
    ∃ parts : List (List β), parts.flatten = whole ∧ parts.map (·.map f) = bins := by
  induction bins generalizing whole with
  | nil => exact ⟨[], by simpa [eq_comm] using h⟩
  | cons bin bins ih =>
    obtain ⟨first, rest, rfl, rfl, images⟩ := List.map_eq_append_iff.mp h
    obtain ⟨parts, rfl, rfl⟩ := ih images
    exact ⟨first :: parts, rfl, rfl⟩

theorem packs_map {f : β → α} {items : List β} :
    Packs size capacity (items.map f) n ↔ Packs (fun x => size (f x)) capacity items n := by
  constructor
  · rintro ⟨bins, all, fits, rfl⟩
    obtain ⟨sorted, same, images⟩ := exists_perm_map all.symm
    replace same := same.symm
    obtain ⟨labelled, rfl, rfl⟩ := exists_parts images
    exact ⟨labelled, same, by simpa using fits, by simp⟩
  · rintro ⟨bins, same, fits, rfl⟩
    exact ⟨bins.map (·.map f), List.map_flatten ▸ same.map f, by simpa using fits, by simp⟩

theorem Packs.filter (h : Packs size capacity items n) (nonneg : ∀ x ∈ items, 0 ≤ size x) (keep : α → Bool) :
    Packs size capacity (items.filter keep) n := by
  obtain ⟨bins, same, fits, rfl⟩ := h
  refine ⟨bins.map (·.filter keep), List.filter_flatten ▸ same.filter keep,
    List.forall_mem_map.mpr fun bin mem => ?_, by simp⟩
  refine Rat.le_trans (sumOf_filter ▸ sumOf_le_sumOf fun x own => ?_) (fits bin mem)
  have := nonneg x (same.subset (List.mem_flatten.mpr ⟨bin, mem, own⟩))
  grind

/-- Some of the items, with no more copies of any than there are. -/
def Among (bin items : List α) : Prop := ∃ rest, (bin ++ rest).Perm items

/-- If no bin is priced above the limit, then all items are priced at no more than the limit for each bin. -/
theorem Packs.total_le (h : Packs size capacity items n)
    (feasible : ∀ bin, Among bin items → sumOf bin size ≤ capacity → sumOf bin price ≤ limit) :
    sumOf items price ≤ n * limit := by
  obtain ⟨bins, same, fits, rfl⟩ := h
  rw [← sumOf_perm same, sumOf_flatten, ← sumOf_const]
  refine sumOf_le_sumOf fun bin mem => feasible bin ?_ (fits bin mem)
  obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
  exact ⟨(before ++ after).flatten, (List.perm_middle.flatten).symm.trans same⟩

theorem Packs.volume_le (h : Packs size capacity items n) : sumOf items size ≤ n * capacity :=
  h.total_le fun _ _ => id

/-- The sum of a number for each item. -/
@[inline] def sumOfTypes (types : List (α × Nat)) (f : α → Rat) : Rat :=
  types.foldl (fun sum (x, demand) => sum + if demand = 1 then f x else demand * f x) 0

theorem sumOfTypes_eq {types : List (α × Nat)} {f : α → Rat} : sumOfTypes types f = sumOf (expand types) f := by
  suffices ∀ start : Rat, types.foldl (fun sum (x, demand) => sum + if demand = 1 then f x else demand * f x) start =
      start + sumOf (expand types) f by rw [sumOfTypes, this]; grind
  induction types with
  | nil => simp; grind
  | cons type types ih =>
    intro start
    simp only [List.foldl_cons, ih, expand_cons, sumOf_append, sumOf_replicate]
    split <;> simp [*, Rat.add_assoc]

/-- The instance can be packed into `n` bins. -/
abbrev Fits (B : Packing) (n : Nat) : Prop := Packs id B.capacity (expand B.types) n

def atLeast (B : Packing) (bins : Int) (h : ∀ n, B.Fits n → bins ≤ n) : Fact B.binPacking :=
  .bound bins fun _ ⟨all, same, fits, value⟩ =>
    value ▸ Rat.intCast_le_intCast.mpr (h _ ⟨all, same, by simpa only [sum_eq_sumOf] using fits, rfl⟩)

/-- The bound where the items need `needed`, and a bin offers `offered`. -/
def ratioBound (B : Packing) (needed offered : Rat) (positive : 0 < offered)
    (h : ∀ n, B.Fits n → needed ≤ n * offered) : Fact B.binPacking :=
  B.atLeast (needed / offered).ceil fun n packs => Rat.ceil_le_iff.mpr <| Rat.not_lt.mp fun above =>
    Rat.not_lt.mpr (h n packs) ((Rat.lt_div_iff positive).mp above)

end Certiopt.Packing
