import Certiopt.Search.Bits
/-!
# Bit sets of one word and more

One machine word is a bit set, and so is anything that consists of two halves that are bit sets. Sets of up to eight
words are flat records, whose halves the compiler optimises away. Wider ones are trees of such records.
-/
namespace Certiopt.Search
open Bits

/-- Each six-bit pattern occurs once in this de Bruijn sequence, so the top of a shifted copy tells the shift. -/
@[inline] private def window (bit : UInt64) : Nat := ((bit * 0x03f79d71b4cb0a89) >>> 58).toUInt8.toNat

private def shiftOfWindow : ByteArray := ⟨#[
  0, 1, 48, 2, 57, 49, 28, 3, 61, 58, 50, 42, 38, 29, 17, 4, 62, 55, 59, 36, 53, 51, 43, 22, 45, 39, 33, 30, 24, 18, 12,
  5, 63, 47, 56, 27, 60, 41, 37, 16, 54, 35, 52, 21, 44, 32, 23, 11, 46, 26, 40, 15, 34, 20, 31, 10, 25, 14, 19, 9, 13,
  8, 7, 6]⟩

@[inline] private def position (bit : UInt64) : Nat :=
  (if h : window bit < shiftOfWindow.size then shiftOfWindow[window bit] else 0).toNat

private theorem position_twoPow : ∀ i < 64, position ⟨.twoPow 64 i⟩ = i := by decide +kernel

private theorem lowest_bit {x : BitVec 64} (h : x ≠ 0#64) : ∃ i < 64, x.getLsbD i ∧ x &&& -x = .twoPow 64 i := by
  have set := BitVec.getLsbD_true_ctz_of_ne_zero h
  have below (j : Nat) := BitVec.getLsbD_false_of_lt_ctz (x := x) (i := j)
  generalize x.ctz.toNat = i at *
  have := BitVec.lt_of_getLsbD set
  refine ⟨i, this, set, BitVec.eq_of_getLsbD_eq fun j hj => ?_⟩
  rw [BitVec.getLsbD_and, BitVec.getLsbD_neg, BitVec.getLsbD_twoPow]
  rcases Nat.lt_trichotomy j i with less | rfl | more
  · simp [below j less]; omega
  · simpa [set, hj, -BitVec.getLsbD_eq_getElem] using below
  · have : ∃ k < j, x.getLsbD k = true := ⟨i, more, set⟩
    simp [this, hj, Nat.ne_of_lt more]

@[inline] private def countOnes (x : UInt64) : UInt64 :=
  let pairs : UInt64 := x - (x >>> 1 &&& 0x5555555555555555)
  let nibbles : UInt64 := (pairs &&& 0x3333333333333333) + ((pairs >>> (2 : UInt64)) &&& 0x3333333333333333)
  (((nibbles + (nibbles >>> 4)) &&& 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >>> 56

@[always_inline] instance : Bits UInt64 where
  words := 1
  Has s v := s.toBitVec.getLsbD v
  empty := 0
  single skipped v := (v / 64 == skipped).toUInt64 <<< v.toUInt64
  inter s t := s &&& t
  union s t := s ||| t
  diff s t := s &&& ~~~t
  merged s := s
  first s := position (s &&& -s)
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
  merged_eq_zero {s} := by
    refine ⟨by rintro rfl; simp, fun h => UInt64.eq_of_toBitVec_eq (BitVec.eq_of_getLsbD_eq fun i _ => ?_)⟩
    simpa using h i
  has_first {s} h := by
    obtain ⟨i, small, set, lowest⟩ := lowest_bit (x := s.toBitVec) fun zero => h (UInt64.eq_of_toBitVec_eq zero)
    rwa [show s &&& -s = ⟨.twoPow 64 i⟩ from UInt64.eq_of_toBitVec_eq lowest, position_twoPow i small]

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
  merged s := merged (low s) ||| merged (high s)
  first s := if merged (low s) = 0 then 64 * words H + first (high s) else first (low s)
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
  merged_eq_zero {s} := by
    simp only [UInt64.or_eq_zero_iff, merged_eq_zero]
    refine ⟨by grind, fun h => ⟨fun v has => h v ?_, fun v has => h (64 * words H + v) ?_⟩⟩
    · rwa [if_pos (lt_of_has has)]
    · rwa [if_neg (by omega), Nat.add_sub_cancel_left]
  has_first {s} h := by
    by_cases none : merged (low s) = 0
    · rw [if_pos none, if_neg (by omega), Nat.add_sub_cancel_left]
      exact has_first (by simpa [none] using h)
    · rw [if_neg none, if_pos (lt_of_has (has_first none))]
      exact has_first none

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

/-- A type of sets of `512 * 2 ^ doublings` bits. -/
def wide : (doublings : Nat) → (S : Type) × Bits S
  | 0 => ⟨Bits512, inferInstance⟩
  | doublings + 1 =>
    let ⟨H, half⟩ := wide doublings
    ⟨H × H, @ofHalves _ H { low := Prod.fst, high := Prod.snd, join := Prod.mk } half⟩

end Certiopt.Search
