import Certiopt.Search.Bits
/-!
# Bit sets of one word and more

One machine word is a bit set, and so is anything that consists of two halves that are bit sets. Sets of up to eight
words are flat records, whose halves the compiler optimises away. Wider ones are vectors of such records.
-/
namespace Certiopt.Search
open Bits

@[always_inline] instance : Bits UInt64 where
  words := 1
  Has s v := s.toBitVec.getLsbD v
  empty := 0
  single skipped v := (v / 64 == skipped).toUInt64 <<< v.toUInt64
  inter s t := s &&& t
  union s t := s ||| t
  diff s t := s &&& ~~~t
  word s _ := s
  merged s := s
  leading s := s
  offset _ := 0
  surplus s := s &&& (s - 1)
  count := countOnes
  digest := mixHash
  lt_of_has := BitVec.lt_of_getLsbD
  has_empty := by simp
  has_single {skipped v u} := by
    by_cases h : v / 64 = skipped <;> simp [h, Bool.toUInt64] <;> omega
  has_inter := by simp
  has_union := by simp
  has_diff {s t v} := by have := BitVec.lt_of_getLsbD (x := s.toBitVec) (i := v); simp; grind
  has_word small _ := by simp [Nat.lt_one_iff.mp small]
  merged_eq_zero {s} := by
    refine ⟨by rintro rfl; simp, fun h => UInt64.eq_of_toBitVec_eq (BitVec.eq_of_getLsbD_eq fun i _ => ?_)⟩
    simpa using h i
  leading_spec h := ⟨h, by simp⟩

/-- `S` consists of two `H`. -/
class Halves (S : Type) (H : outParam Type) where
  low : S → H
  high : S → H
  join : H → H → S
  low_join {a b} : low (join a b) = a := by intros; rfl
  high_join {a b} : high (join a b) = b := by intros; rfl

open Halves in
@[always_inline] instance ofHalves {S H : Type} [Halves S H] [Bits H] : Bits S where
  words := 2 * words H
  Has s v := if v < 64 * words H then Has (low s) v else Has (high s) (v - 64 * words H)
  empty := join empty empty
  single skipped v := join (single skipped v) (single (skipped + words H) v)
  inter s t := join (inter (low s) (low t)) (inter (high s) (high t))
  union s t := join (union (low s) (low t)) (union (high s) (high t))
  diff s t := join (diff (low s) (low t)) (diff (high s) (high t))
  word s k := if k < words H then word (low s) k else word (high s) (k - words H)
  merged s := merged (low s) ||| merged (high s)
  leading s := if merged (low s) = 0 then leading (high s) else leading (low s)
  offset s := if merged (low s) = 0 then 64 * words H + offset (high s) else offset (low s)
  surplus s :=
    surplus (low s) ||| surplus (high s) ||| (merged (low s) != 0).toUInt64 &&& (merged (high s) != 0).toUInt64
  count s := count (low s) + count (high s)
  digest seed s := digest (digest seed (low s)) (high s)
  lt_of_has {s v} := by have := lt_of_has (s := high s) (v := v - 64 * words H); grind
  has_empty := by simp [low_join, high_join]
  has_single := by intros; simp only [low_join, high_join, has_single]; split <;> omega
  has_inter := by intros; split <;> simp [low_join, high_join]
  has_union := by intros; split <;> simp [low_join, high_join]
  has_diff := by intros; split <;> simp [low_join, high_join]
  has_word {s k i} _ small := by
    split
    · rw [if_pos (by omega), has_word ‹_› small]
    · rw [if_neg (by omega), has_word (by omega) small,
        show 64 * k + i - 64 * words H = 64 * (k - words H) + i by omega]
  merged_eq_zero {s} := by
    simp only [UInt64.or_eq_zero_iff, merged_eq_zero]
    refine ⟨by grind, fun h => ⟨fun v has => h v ?_, fun v has => h (64 * words H + v) ?_⟩⟩
    · rwa [if_pos (lt_of_has has)]
    · rwa [if_neg (by omega), Nat.add_sub_cancel_left]
  leading_spec {s} h := by
    by_cases none : merged (low s) = 0 <;> simp only [none, if_true, if_false]
    · have ⟨nonzero, has⟩ := leading_spec (s := high s) (by simpa [none] using h)
      exact ⟨nonzero, fun i set => by rw [if_neg (by omega), Nat.add_assoc, Nat.add_sub_cancel_left]; exact has i set⟩
    · have ⟨nonzero, has⟩ := leading_spec none
      exact ⟨nonzero, fun i set => by rw [if_pos (lt_of_has (has i set))]; exact has i set⟩

structure Bits128 where
  (a b : UInt64)

structure Bits256 where
  (a b c d : UInt64)

structure Bits512 where
  (a b c d e f g h : UInt64)

@[always_inline] instance : Halves Bits128 UInt64 where
  low s := s.a
  high s := s.b
  join s t := ⟨s, t⟩

@[always_inline] instance : Halves Bits256 Bits128 where
  low s := ⟨s.a, s.b⟩
  high s := ⟨s.c, s.d⟩
  join s t := ⟨s.a, s.b, t.a, t.b⟩

@[always_inline] instance : Halves Bits512 Bits256 where
  low s := ⟨s.a, s.b, s.c, s.d⟩
  high s := ⟨s.e, s.f, s.g, s.h⟩
  join s t := ⟨s.a, s.b, s.c, s.d, t.a, t.b, t.c, t.d⟩

section Blocks
variable {n : Nat}

private def firstBlock (s : @& Vector Bits512 n) (k : Nat := 0) : Nat :=
  if h : k < n then (if isEmpty s[k] then firstBlock s (k + 1) else k) else n

private theorem firstBlock_spec (s : Vector Bits512 n) (start : Nat) :
    (∀ k (h : k < n), start ≤ k → k < firstBlock s start → isEmpty s[k]) ∧
      ∀ h : firstBlock s start < n, ¬ isEmpty s[firstBlock s start] := by
  fun_induction firstBlock s start <;> grind

private def countBlocks (s : @& Vector Bits512 n) : UInt64 := (s.toArray.foldl (· + size ·) 0).toUInt64

private theorem has_block {k v : Nat} {s : Vector Bits512 n} (small : k < n) (inside : v < 512) :
    (∃ h : (512 * k + v) / 512 < n, Has s[(512 * k + v) / 512] ((512 * k + v) % 512)) ↔ Has s[k] v := by
  simp only [show (512 * k + v) / 512 = k by omega, show (512 * k + v) % 512 = v by omega, small, exists_true_left]

@[always_inline] instance : Bits (Vector Bits512 n) where
  words := 8 * n
  Has s v := ∃ h : v / 512 < n, Has s[v / 512] (v % 512)
  empty := .replicate n empty
  single skipped v :=
    let k := (v / 64 - skipped) / 8
    (Vector.replicate n empty).setIfInBounds k (single (skipped + 8 * k) v)
  inter := .zipWith inter
  union := .zipWith union
  diff := .zipWith diff
  word s k := if h : k / 8 < n then word s[k / 8] (k % 8) else 0
  merged s := (decide (firstBlock s < n)).toUInt64
  leading s := if h : firstBlock s < n then leading s[firstBlock s] else 0
  offset s := if h : firstBlock s < n then 512 * firstBlock s + offset s[firstBlock s] else 0
  surplus s := countBlocks s >>> 1
  count := countBlocks
  digest seed s := s.toArray.foldl digest seed
  lt_of_has := by rintro _ _ ⟨_, _⟩; omega
  has_empty := by simp
  has_single {skipped v u} := by
    have : words Bits512 = 8 := rfl
    simp only [Vector.getElem_setIfInBounds, Vector.getElem_replicate]
    split <;> simp only [has_single, has_empty, exists_prop, and_false, false_iff] <;> omega
  has_inter := by simp only [Vector.getElem_zipWith, has_inter]; grind
  has_union := by simp only [Vector.getElem_zipWith, has_union]; grind
  has_diff := by simp only [Vector.getElem_zipWith, has_diff]; grind
  has_word {s k i} inside small := by
    rw [dif_pos (by omega), has_word (k := k % 8) (show _ < 8 by omega) small,
      show 64 * k + i = 512 * (k / 8) + (64 * (k % 8) + i) by omega, has_block (by omega) (by omega)]
  merged_eq_zero {s} := by
    have ⟨before, own⟩ := firstBlock_spec s 0
    by_cases found : firstBlock s < n
    · have has := first_mem (own found)
      exact ⟨by simp [found, Bool.toUInt64],
        fun h => (h _ ((has_block found (lt_of_has has)).mpr has)).elim⟩
    · exact ⟨fun _ v ⟨small, has⟩ => isEmpty_iff.mp (before _ small (by omega) (by omega)) _ has,
        by simp [found, Bool.toUInt64]⟩
  leading_spec {s} h := by
    have found : firstBlock s < n := Decidable.by_contra fun none => h (by simp [none, Bool.toUInt64])
    have ⟨nonzero, has⟩ := leading_spec (s := s[firstBlock s]) (by simpa [isEmpty] using (firstBlock_spec s 0).2 found)
    rw [dif_pos found, dif_pos found]
    exact ⟨nonzero, fun i set => Nat.add_assoc .. ▸ (has_block found (lt_of_has (has i set))).mpr (has i set)⟩

end Blocks
end Certiopt.Search
