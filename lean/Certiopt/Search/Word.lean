/-!
# The bits of a machine word

Lean has no instruction for the lowest bit of a word, or for the number of its bits. The first is found with a de Bruijn
sequence, and the second by sideways addition.
-/
namespace Certiopt.Search

/-- Each six-bit pattern occurs once in this de Bruijn sequence, so the top of a shifted copy tells the shift. -/
@[inline] private def window (bit : UInt64) : Nat := ((bit * 0x03f79d71b4cb0a89) >>> 58).toUInt8.toNat

private def shiftOfWindow : ByteArray := ⟨#[
  0, 1, 48, 2, 57, 49, 28, 3, 61, 58, 50, 42, 38, 29, 17, 4, 62, 55, 59, 36, 53, 51, 43, 22, 45, 39, 33, 30, 24, 18, 12,
  5, 63, 47, 56, 27, 60, 41, 37, 16, 54, 35, 52, 21, 44, 32, 23, 11, 46, 26, 40, 15, 34, 20, 31, 10, 25, 14, 19, 9, 13,
  8, 7, 6]⟩

private theorem window_lt (bit : UInt64) : window bit < shiftOfWindow.size := by
  have := (bit * 0x03f79d71b4cb0a89).toNat_lt
  show _ < 64
  rw [window, UInt64.toNat_toUInt8, UInt64.toNat_shiftRight, Nat.shiftRight_eq_div_pow]
  generalize (bit * 0x03f79d71b4cb0a89).toNat = x at *
  simp; omega

@[inline] private def position (bit : UInt64) : Nat := (shiftOfWindow[window bit]'(window_lt bit)).toNat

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

@[inline] def trailingZeros (x : UInt64) : Nat := position (x &&& -x)

theorem getLsbD_trailingZeros {x : UInt64} (h : x ≠ 0) : x.toBitVec.getLsbD (trailingZeros x) := by
  obtain ⟨i, small, set, lowest⟩ := lowest_bit (x := x.toBitVec) fun zero => h (UInt64.eq_of_toBitVec_eq zero)
  rwa [trailingZeros, show x &&& -x = ⟨.twoPow 64 i⟩ from UInt64.eq_of_toBitVec_eq lowest, position_twoPow i small]

@[inline] def countOnes (x : UInt64) : UInt64 :=
  let pairs : UInt64 := x - (x >>> 1 &&& 0x5555555555555555)
  let nibbles : UInt64 := (pairs &&& 0x3333333333333333) + ((pairs >>> (2 : UInt64)) &&& 0x3333333333333333)
  (((nibbles + (nibbles >>> 4)) &&& 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >>> 56

end Certiopt.Search
