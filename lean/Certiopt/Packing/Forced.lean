import Certiopt.Branching.Decisions
import Certiopt.Packing.Pricing
/-!
# Full bins that can be set aside before the tree starts

This follows Martello and Toth's dominance. If two items fill a bin exactly, the second can trade places with whatever
else is in the bin of the first. If three do, the same trade works for the third once the first shares its bin with the
second, or the other way round. It must share it with one of them if no other items fill it well enough, which is a
question of subset sums.
-/
namespace Certiopt.Packing
open Branching
variable {K : Kinds} {a b c : Nat} {others : List (List Nat)}

/-- Nothing conflicts, and every item takes up room. -/
private def Plain (K : Kinds) : Prop := ∀ k ∈ List.range K.count, K.conflicts k = [] ∧ 0 < K.size k
deriving Decidable

private theorem Plain.free (plain : Plain K) (k : Nat) : K.conflicts k = [] :=
  if h : k < K.count then (plain k (by simpa)).1 else dif_neg h

/-- An item that fills the room beside `kept` takes the place of the `rest` of that bin. -/
private theorem exchange {kept rest : List Nat} (plain : Plain K) (h : K.IsSplit ((kept ++ rest) :: others))
    (full : total kept K.size + K.size c = K.capacity) (present : kept.count c < K.demand c) :
    ∃ others, K.IsSplit ((kept ++ [c]) :: others) := by
  have fits := (h.valid _ List.mem_cons_self).fits
  rw [total_append] at fits
  have : c ∈ rest ∨ c ∈ others.flatten := by
    have := h.exact c
    simp only [← List.count_pos_iff (a := c), List.flatten_cons, List.count_append] at this ⊢
    omega
  rcases this with mem | mem
  · obtain ⟨before, after, rfl⟩ := List.append_of_mem mem
    have positive (k : Nat) (mem : k ∈ before ++ after) : 0 < K.size k :=
      (plain k (List.mem_range.mpr (h.lt_count (by grind)))).2
    match before, after with
    | [], [] => exact ⟨others, h⟩
    | k :: _, _ | [], k :: _ =>
      have := positive k (by simp)
      simp only [total_append, total_cons] at fits
      omega
  · obtain ⟨bin, mem, own⟩ := List.mem_flatten.mp mem
    obtain ⟨earlier, later, rfl⟩ := List.append_of_mem mem
    obtain ⟨before, after, rfl⟩ := List.append_of_mem own
    have valid := h.valid
    simp only [List.forall_mem_cons, List.forall_mem_append] at valid
    have room := valid.2.2.1.fits
    refine ⟨earlier ++ (before ++ rest ++ after) :: later, by simpa using h.few, ?_, fun k => ?_, h.inRange⟩
    · simp only [List.forall_mem_cons, List.forall_mem_append]
      refine ⟨isSet_of_fits plain.free ?_, valid.2.1, isSet_of_fits plain.free ?_, valid.2.2.2⟩ <;>
        (simp only [total_append, total_cons, total_nil] at room ⊢; omega)
    · rw [← h.exact k]
      simp only [List.flatten_cons, List.flatten_append, List.count_append, List.count_cons, List.count_nil]
      omega

/-- Takes the items of a bin away, with one of the sets allowed. -/
private def without (K : Kinds) (bin : List Nat) : Kinds := { bin.foldl Kinds.take K with sets := K.sets - 1 }

private theorem without_spec (K : Kinds) (bin : List Nat) :
    (without K bin).size = K.size ∧ (without K bin).conflicts = K.conflicts ∧ (without K bin).capacity = K.capacity ∧
      ∀ k, (without K bin).demand k = K.demand k - bin.count k := by
  show (bin.foldl Kinds.take K).size = _ ∧ (bin.foldl Kinds.take K).conflicts = _ ∧
    (bin.foldl Kinds.take K).capacity = _ ∧ ∀ k, (bin.foldl Kinds.take K).demand k = _
  induction bin generalizing K with
  | nil => simp
  | cons a bin ih => simp [ih, Kinds.demand_take, List.count_cons, Nat.sub_sub, Nat.add_comm]

private theorem splittable_without {bin : List Nat} (plain : Plain K) (h : K.IsSplit (bin :: others)) :
    (without K bin).Splittable := by
  obtain ⟨size, conflicts, capacity, demand⟩ := without_spec K bin
  refine ⟨others, Nat.le_sub_one_of_lt h.few, fun set mem => isSet_of_fits (conflicts ▸ plain.free) ?_, fun k => ?_, ?_⟩
  · exact size ▸ capacity ▸ (h.valid set (by simp [mem])).fits
  · simp [demand, ← h.exact k]
  · simp [conflicts, plain.free]

private theorem exists_first (h : K.Splittable) (present : 0 < K.demand a) :
    ∃ rest others, K.IsSplit ((a :: rest) :: others) := by
  obtain ⟨sets, h⟩ := h
  obtain ⟨bin, mem, own⟩ := List.mem_flatten.mp (List.count_pos_iff.mp (h.exact a ▸ present))
  exact ⟨_, h.front mem (List.perm_cons_erase own)⟩

/-- A set of sums is the bits of a number. This adds every choice of the items to those of `start`, up to `room`. -/
private def subsetSums (K : Kinds) (room : Nat) (items : List Nat) (start : Nat) : Nat :=
  let mask := 1 <<< (room + 1) - 1
  items.foldl (fun sums k => sums ||| (sums <<< K.size k &&& mask)) start

private theorem testBit_subsetSums {room start base : Nat} {items taken : List Nat} (reached : start.testBit base)
    (available : ∀ k, taken.count k ≤ items.count k) (fits : base + total taken K.size ≤ room) :
    (subsetSums K room items start).testBit (base + total taken K.size) := by
  induction items generalizing start base taken with
  | nil =>
    obtain rfl : taken = [] :=
      List.eq_nil_iff_forall_not_mem.mpr fun k => by simpa [List.count_eq_zero] using available k
    exact reached
  | cons a items ih =>
    by_cases mem : a ∈ taken
    · rw [total_perm (List.perm_cons_erase mem), total_cons, ← Nat.add_assoc] at fits ⊢
      refine ih ?_ (fun k => by have := available k; grind) fits
      simp [Nat.one_shiftLeft, reached]
      omega
    · exact ih (by simp [reached]) (fun k => by have := available k; grind [List.count_eq_zero]) fits

/-- The most room, in the common unit of the sizes, whose subset sums are listed. -/
private def mostRoom : Nat := 2 ^ 24

/-- Every bin of a split that holds an item of `a` also holds one of `b` or `c`. -/
private def requireCompanion (K : Kinds) (a b c : Nat) :
    Confirmed (∀ rest, K.IsCandidate (a :: rest) → b ∈ rest ∨ c ∈ rest) := do
  let room := K.capacity - K.size a
  if mostRoom < room then decline s!"a forced bin with room for more than {mostRoom} units"
  let left := K.take a
  let items := (List.range K.count).flatMap fun k =>
    if k = b ∨ k = c then [] else List.replicate (fitting left room k) k
  let waste := K.waste
  let ⟨unfilled⟩ ← require (waste < 0 ∨ subsetSums K room items 1 >>> (room - waste.toNat) = 0)
    "it is not the only way for its first item"
  return ⟨fun rest h => Decidable.byContradiction fun neither => by
    have fits := h.fits
    have full := h.full
    rw [total_cons] at fits full
    have available (k : Nat) : rest.count k ≤ items.count k := by
      by_cases mem : k ∈ rest
      · have own := h.available k
        have := List.count_pos_iff.mpr mem
        have : rest.count k ≤ fitting left room k :=
          count_le_fitting (by rw [Kinds.demand_take]; grind) (by simp only [left, Kinds.size_take]; omega)
        obtain ⟨before, after, split⟩ := List.append_of_mem (List.mem_range.mpr (K.lt_count (k := k) (by grind)))
        simp [items, split, show ¬ (k = b ∨ k = c) by grind]
        omega
      · simp [List.count_eq_zero.mpr mem]
    have reached := testBit_subsetSums (K := K) (room := room) (start := 1) (base := 0) rfl available (by omega)
    have clear := congrArg (·.testBit (total rest K.size - (room - waste.toNat))) (unfilled.resolve_left (by omega))
    simp only [Nat.testBit_shiftRight, Nat.zero_testBit] at clear
    rw [Nat.add_sub_cancel' (by omega)] at clear
    simp [clear] at reached⟩

/-- If there is a split, then there is one with this bin. -/
private def requireForced (K : Kinds) (plain : Plain K) (bin : List Nat) :
    Confirmed (K.Splittable → ∃ others, K.IsSplit (bin :: others)) := do
  let ⟨present⟩ ← require (∀ k ∈ bin, bin.count k ≤ K.demand k) "its kinds lack items"
  let ⟨full⟩ ← require (total bin K.size = K.capacity) "it is not exactly full"
  match listed : bin with
  | [a, b] => return ⟨fun h => by
    subst listed
    obtain ⟨rest, others, h⟩ := exists_first h (a := a) (by have := present a; grind)
    exact exchange (kept := [a]) plain h full (by have := present b; grind)⟩
  | [a, b, c] =>
    let ⟨companion⟩ ← requireCompanion K a b c
    return ⟨fun h => by
      subst listed
      obtain ⟨rest, others, h⟩ := exists_first h (a := a) (by have := present a; grind)
      rcases companion rest (h.isCandidate List.mem_cons_self) with mem | mem <;>
        obtain ⟨others, h⟩ := h.front List.mem_cons_self ((List.perm_cons_erase mem).cons a)
      · exact exchange (kept := [a, b]) plain h (by grind) (by have := present c; grind)
      · obtain ⟨others, h⟩ := exchange (kept := [a, c]) (c := b) plain h (by grind) (by have := present b; grind)
        exact h.front List.mem_cons_self ((List.Perm.swap b c []).cons a)⟩
  | _ => reject "it should have two or three items"

private def removeBin (K : Kinds) (bin : List Nat) : Checked { L : Kinds // K.Splittable → L.Splittable } := do
  let ⟨plain⟩ ← require (Plain K) "an item has no size"
  if K.sets = 0 then reject "there are more of them than the bound allows"
  let ⟨forced⟩ ← requireForced K plain bin
  return ⟨without K bin, fun h => (forced h).elim fun _ => splittable_without plain⟩

/-- Checks the forced bins in order, and gives what they leave. -/
def removeForced (K : Kinds) (bins : List (List Nat)) : Checked { L : Kinds // K.Splittable → L.Splittable } :=
  bins.foldlM (init := ⟨K, id⟩) fun ⟨L, before⟩ bin => do
    let ⟨left, h⟩ ← within s!"the forced bin of kinds {bin}" (removeBin L bin)
    return ⟨left, h ∘ before⟩

end Certiopt.Packing
