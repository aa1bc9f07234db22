import Certiopt.Base.Checked
/-! # Fractions as whole numbers, on their least common denominator -/
namespace Certiopt

def commonDenominator (numbers : List Rat) : Nat := numbers.foldl (fun d x => Nat.lcm d x.den) 1

/-- `x` times `scale`, which is exact if the denominator of `x` divides `scale`. -/
def scaled (scale : Nat) (x : Rat) : Int := x.num * (scale / x.den : Nat)

private theorem foldl_lcm (numbers : List Rat) {start : Nat} (positive : 0 < start) :
    let d := numbers.foldl (fun d x => Nat.lcm d x.den) start
    0 < d ∧ start ∣ d ∧ ∀ x ∈ numbers, x.den ∣ d := by
  induction numbers generalizing start with
  | nil => simpa
  | cons x rest ih =>
    obtain ⟨h, own, others⟩ := ih (Nat.lcm_pos positive x.den_pos)
    exact ⟨h, Nat.dvd_trans (Nat.dvd_lcm_left ..) own,
      List.forall_mem_cons.mpr ⟨Nat.dvd_trans (Nat.dvd_lcm_right ..) own, others⟩⟩

theorem commonDenominator_pos (numbers : List Rat) : 0 < commonDenominator numbers :=
  (foldl_lcm numbers Nat.one_pos).1

theorem den_dvd_commonDenominator {numbers : List Rat} {x : Rat} (h : x ∈ numbers) :
    x.den ∣ commonDenominator numbers :=
  (foldl_lcm numbers Nat.one_pos).2.2 x h

theorem mul_den (x : Rat) : x * x.den = x.num := by
  have nonzero : (x.den : Rat) ≠ 0 := by simp [x.den_nz]
  have := Rat.mkRat_self x
  rw [Rat.mkRat_eq_div] at this
  grind

theorem scaled_eq {scale : Nat} {x : Rat} (h : x.den ∣ scale) : (scaled scale x : Rat) = x * scale := by
  obtain ⟨k, rfl⟩ := h
  rw [scaled, Nat.mul_div_cancel_left _ x.den_pos, Rat.intCast_mul, Rat.intCast_natCast, Rat.natCast_mul, ← mul_den]
  grind

end Certiopt
