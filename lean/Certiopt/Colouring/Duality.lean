import Certiopt.Base.Sum
/-!
# Weak duality for colourings

Put prices on the vertices. If no independent set costs more than a limit, then sets with a total amount `t` cover at
most `t` times the limit in price. A colouring is a fractional colouring whose amounts are 1, so each such bound holds
for colourings too, rounded up.
-/
namespace Certiopt.Colouring
variable {G : Graph}

/-- `prices` has pairs of a vertex and a price, and may list a vertex several times. -/
theorem weak_duality {prices : List (Nat × Rat)} {limit : Rat} (positive : 0 < limit)
    (proper : ∀ p ∈ prices, p.1 < G.size ∧ 0 ≤ p.2)
    (feasible : ∀ set, G.IsIndependent set → (sumOf prices fun p => if p.1 ∈ set then p.2 else 0) ≤ limit) :
    G.fractionalChromatic.NoneBetter ((sumOf prices fun p => p.2 * G.weight p.1) / limit) := by
  rintro _ ⟨sets, valid, covers, rfl⟩
  refine Rat.not_lt.mp fun less => Rat.not_lt.mpr ?_ ((Rat.lt_div_iff positive).mp less)
  calc (sumOf prices fun p => p.2 * G.weight p.1)
    _ ≤ sumOf prices fun p => p.2 * sumOf sets fun s => if p.1 ∈ s.1 then s.2 else 0 :=
      sumOf_le_sumOf fun p hp => Rat.mul_le_mul_of_nonneg_left (covers _ (proper p hp).1) (proper p hp).2
    _ = sumOf sets fun s => s.2 * sumOf prices fun p => if p.1 ∈ s.1 then p.2 else 0 := by
      simp only [← sumOf_mul_left]
      rw [sumOf_comm]
      exact sumOf_congr fun _ _ => sumOf_congr fun _ _ => by grind
    _ ≤ sumOf sets fun s => s.2 * limit :=
      sumOf_le_sumOf fun s hs => Rat.mul_le_mul_of_nonneg_left (feasible _ (valid s hs).1) (valid s hs).2
    _ = _ := sumOf_mul_right

theorem noneBetter_largest_weight : G.fractionalChromatic.NoneBetter (maxOf (List.range G.size) G.weight) := by
  rintro _ ⟨sets, valid, covers, rfl⟩
  refine maxOf_le_iff.mpr ⟨sumOf_nonneg fun s hs => (valid s hs).2, fun v hv => ?_⟩
  exact Rat.le_trans (covers v (List.mem_range.mp hv)) (sumOf_le_sumOf fun s hs => by have := valid s hs; grind)

theorem noneBetter_ceil {bound : Rat} (h : G.fractionalChromatic.NoneBetter bound) :
    G.chromatic.NoneBetter bound.ceil := by
  rintro _ ⟨classes, valid, covers, rfl⟩
  have : bound ≤ (classes.length : Int) := h _ ⟨classes.map (·, 1), by grind,
    fun v hv => by simpa [natCast_countP] using covers v hv, by simp [sumOf_const, Rat.intCast_natCast]⟩
  exact Rat.intCast_le_intCast.mpr (Rat.ceil_le_iff.mpr this)

/-- The number of colours that a vertex asks for. -/
def demand (G : Graph) (v : Nat) : Nat := (G.weight v).ceil.toNat

theorem demand_le {v count : Nat} (h : G.weight v ≤ count) : demand G v ≤ count :=
  Int.toNat_le.mpr (Rat.ceil_le_iff.mpr h)

end Certiopt.Colouring
