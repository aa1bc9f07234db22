import Certiopt.Base.Scale
import Certiopt.Packing.Bins
import Certiopt.Packing.Pricing
/-!
# From items of rational sizes to kinds, and the knapsack check on them

Each type becomes a kind, whose size is a whole number on the common denominator of all sizes and the capacity.
-/
namespace Certiopt.Packing
open Branching
variable {α : Type} {size : α → Rat} {capacity : Rat} {types : List (α × Nat)} {sets : Nat}

def kindsOf (size : α → Rat) (capacity : Rat) (types : List (α × Nat)) (sets : Nat) : Kinds :=
  let scale := commonDenominator (capacity :: types.map (size ·.1))
  { kinds := (types.map fun type => ⟨(scaled scale (size type.1)).toNat, type.2, []⟩).toArray
    capacity := (scaled scale capacity).toNat
    sets }

private theorem conflicts_kindsOf (k : Nat) : (kindsOf size capacity types sets).conflicts k = [] := by
  simp [kindsOf, Kinds.conflicts]

private theorem demand_kindsOf (k : Nat) :
    (kindsOf size capacity types sets).demand k = (types[k]?.map (·.2)).getD 0 := by
  by_cases h : k < types.length <;> simp [kindsOf, Kinds.demand, Kinds.count, h]

/-- A bin of items that are labelled with their types is a set of kinds. -/
private theorem isSet_kindsOf {bin : List (α × Nat)} (labels : ∀ item ∈ bin, types[item.2]?.map (·.1) = some item.1)
    (nonneg : ∀ item ∈ bin, 0 ≤ size item.1) (fits : sumOf bin (size ·.1) ≤ capacity) :
    (kindsOf size capacity types sets).IsSet (bin.map (·.2)) := by
  refine isSet_of_fits conflicts_kindsOf ?_
  let scale := commonDenominator (capacity :: types.map (size ·.1))
  have sizes : ∀ item ∈ bin, ((kindsOf size capacity types sets).size item.2 : Rat) = size item.1 * scale := by
    intro item mem
    obtain ⟨type, found, same⟩ := Option.map_eq_some_iff.mp (labels item mem)
    obtain ⟨inside, entry⟩ := List.getElem?_eq_some_iff.mp found
    have exact : (scaled scale (size item.1) : Rat) = size item.1 * scale := scaled_eq <| den_dvd_commonDenominator <|
      List.mem_cons_of_mem _ (List.mem_map.mpr ⟨type, List.mem_of_getElem? found, congrArg size same⟩)
    have whole : 0 ≤ scaled scale (size item.1) :=
      Rat.intCast_nonneg.mp (exact ▸ Rat.mul_nonneg (nonneg item mem) Rat.natCast_nonneg)
    rw [← exact, ← Int.toNat_of_nonneg whole, Rat.intCast_natCast]
    simp [kindsOf, Kinds.size, Kinds.count, inside, entry, same, scale]
  have : (total (bin.map (·.2)) (kindsOf size capacity types sets).size : Int) ≤ scaled scale capacity := by
    rw [← Rat.intCast_le_intCast, Rat.intCast_natCast, scaled_eq (den_dvd_commonDenominator List.mem_cons_self),
      natCast_total, sumOf_map, sumOf_congr sizes, sumOf_mul_right]
    exact Rat.mul_le_mul_of_nonneg_right fits Rat.natCast_nonneg
  show _ ≤ (scaled scale capacity).toNat
  omega

theorem Packs.splittable {n : Nat} (h : Packs size capacity (expand types) n) (nonneg : ∀ x ∈ expand types, 0 ≤ size x)
    (few : n ≤ sets) : (kindsOf size capacity types sets).Splittable := by
  obtain ⟨items, images, counts, labels⟩ := exists_labelled types
  rw [← images] at h nonneg
  obtain ⟨bins, same, fits, rfl⟩ := packs_map.mp h
  refine ⟨bins.map (·.map (·.2)), by simpa, List.forall_mem_map.mpr fun bin mem => ?_, fun k => ?_, ?_⟩
  · have own : ∀ item ∈ bin, item ∈ items := fun item own => same.subset (List.mem_flatten.mpr ⟨bin, mem, own⟩)
    exact isSet_kindsOf (fun item h => labels item (own item h))
      (fun item h => nonneg _ (List.mem_map_of_mem (own item h))) (fits bin mem)
  · rw [← List.map_flatten, (same.map _).count_eq, counts, demand_kindsOf]
  · simp [conflicts_kindsOf]

structure Priced where
  size : Rat
  price : Nat
deriving DecidableEq

/-- The prices of the items in any one bin sum to at most the limit. -/
def NoneAbove (capacity : Rat) (items : List Priced) (limit : Nat) : Prop :=
  ∀ bin, Among bin items → sumOf bin (·.size) ≤ capacity → (bin.map (·.price)).sum ≤ limit

private def requireNoneAboveAsListed (capacity : Rat) (types : List (Priced × Nat)) (limit : Nat)
    (nonneg : ∀ x ∈ expand types, 0 ≤ x.size) : Confirmed (NoneAbove capacity (expand types) limit) := do
  let K := kindsOf (·.size) capacity types 0
  let leaf : Leaf := { prices := (types.map (·.1.price)).toArray, cuts := [], limit }
  let ⟨cheap⟩ ← requireNoneOverpriced K leaf K.capacity
  return ⟨fun bin ⟨rest, all⟩ fits => by
    obtain ⟨items, images, counts, labels⟩ := exists_labelled types
    rw [← images] at all nonneg
    obtain ⟨sorted, same, split⟩ := exists_perm_map all.symm
    replace same := same.symm
    obtain ⟨bin, rest, rfl, rfl, rfl⟩ := List.map_eq_append_iff.mp split
    have own : ∀ item ∈ bin, item ∈ items := fun item own => same.subset (by simp [own])
    have valid : K.IsSet (bin.map (·.2)) := isSet_kindsOf (fun item h => labels item (own item h))
      (fun item h => nonneg _ (List.mem_map_of_mem (own item h))) (by simpa using fits)
    have prices : (bin.map (·.1)).map (·.price) = (bin.map (·.2)).map leaf.price := by
      simp only [List.map_map, List.map_inj_left]
      intro item mem
      obtain ⟨type, found, same⟩ := Option.map_eq_some_iff.mp (labels item (own item mem))
      simp [Leaf.price, leaf, found, same]
    rw [prices, ← total_eq_sum]
    refine cheap _ valid (fun k => ?_) (Nat.le_add_left ..)
    rw [demand_kindsOf, ← counts, ← (same.map _).count_eq]
    simp⟩

/-- Drops the items without a price, and merges the types that are alike, before the search. -/
def requireNoneAbove (capacity : Rat) (types : List (Priced × Nat)) (limit : Nat) :
    Confirmed (NoneAbove capacity (expand types) limit) := do
  let ⟨sizes⟩ ← requireAll types fun type => require (0 ≤ type.1.size) "a size is negative"
  have nonneg : ∀ x ∈ expand types, 0 ≤ x.size := by grind [mem_expand]
  let isPriced (x : Priced) : Bool := x.price ≠ 0
  let merged := tally (fun x y => if x.size = y.size then x.price ≤ y.price else x.size < y.size)
    (types.filter (isPriced ·.1))
  have same : (expand merged).Perm ((expand types).filter isPriced) := filter_expand ▸ expand_tally
  let ⟨cheap⟩ ← requireNoneAboveAsListed capacity merged limit fun x mem =>
    nonneg x (List.mem_filter.mp (same.subset mem)).1
  return ⟨fun bin ⟨rest, all⟩ fits => by
    have prices (bin : List Priced) : ((bin.filter isPriced).map (·.price)).sum = (bin.map (·.price)).sum := by
      induction bin with
      | nil => rfl
      | cons x bin ih => by_cases h : x.price = 0 <;> simpa [isPriced, h] using ih
    refine prices bin ▸ cheap _ ⟨rest.filter isPriced, List.filter_append .. ▸ (all.filter _).trans same.symm⟩ ?_
    refine Rat.le_trans (sumOf_filter ▸ sumOf_le_sumOf fun x mem => ?_) fits
    have := nonneg x (all.subset (by simp [mem]))
    split <;> simp [this]⟩

end Certiopt.Packing
