import Certiopt.Linear.Scaled
/-!
# The goal of a case

A goal `g·x ≥ h` is kept as what is known of a solution that breaks it. If `g` has only integer variables, `g·x` is a
multiple of the greatest common divisor of its coefficients, so it is at most the last such multiple below `h`. That is
Chvátal-Gomory rounding.
-/
namespace Certiopt.Linear
variable {n : Nat} {L : Program} {x : Nat → Rat}

structure Goal (n : Nat) where
  terms : List (Term n)
  limit : Rat
  /-- Whether a sum that equals the limit still breaks the goal. -/
  isRounded : Bool

def Goal.Broken (goal : Goal n) (x : Nat → Rat) : Prop :=
  dot goal.terms x ≤ goal.limit ∧ (goal.isRounded = false → dot goal.terms x < goal.limit)

def allInteger (L : Program) (terms : List (Term L.size)) : Bool := terms.all fun t => (L.var t.var).integer

theorem dot_multiple {terms : List (Term L.size)} {grain : Nat} (solution : L.IsSolution x)
    (integer : allInteger L terms) (divides : ∀ t ∈ terms, grain ∣ t.size) : ∃ k : Int, dot terms x = k * grain := by
  induction terms with
  | nil => exact ⟨0, by simp⟩
  | cons t rest ih =>
    simp only [allInteger, List.all_cons, Bool.and_eq_true, List.forall_mem_cons] at integer divides
    obtain ⟨k, others⟩ := ih integer.2 divides.2
    obtain ⟨own, whole⟩ := (solution.1 _ t.var.isLt).2 integer.1
    obtain ⟨factor, size⟩ := divides.1
    refine ⟨k + factor * if t.negative then -own else own, ?_⟩
    cases sign : t.negative <;> simp [others, Term.value, whole, size, signed, sign, Rat.intCast_natCast] <;> grind

/-- The greatest common divisor of `grain` and the coefficients. -/
private def grainOf (terms : List (Term n)) (grain : Nat := 0) : Nat :=
  match terms with
  | [] => grain
  | t :: rest => grainOf rest (if t.size % grain = 0 then grain else grain.gcd t.size)

private theorem grainOf_dvd (terms : List (Term n)) (grain : Nat) :
    grainOf terms grain ∣ grain ∧ ∀ t ∈ terms, grainOf terms grain ∣ t.size := by
  induction terms generalizing grain with
  | nil => simp [grainOf]
  | cons t rest ih =>
    have same : (if t.size % grain = 0 then grain else grain.gcd t.size) = grain.gcd t.size := by
      split
      next divides => exact (Nat.gcd_eq_left (Nat.dvd_of_mod_eq_zero divides)).symm
      next => rfl
    obtain ⟨own, others⟩ := ih (grain.gcd t.size)
    simp only [grainOf, same, List.forall_mem_cons]
    exact ⟨(Nat.dvd_gcd_iff.mp own).1, (Nat.dvd_gcd_iff.mp own).2, others⟩

/-- The goal that the terms sum to at least `least`. -/
def Goal.atLeast (L : Program) (terms : List (Term L.size)) (least : Rat) : Goal L.size :=
  let grain := grainOf terms
  if 0 < grain ∧ allInteger L terms then ⟨terms, ((least / grain).ceil - 1 : Int) * grain, true⟩
  else ⟨terms, least, false⟩

theorem Goal.le_of_not_broken {terms : List (Term L.size)} {least : Rat} (solution : L.IsSolution x)
    (kept : ¬ (atLeast L terms least).Broken x) : least ≤ dot terms x := by
  refine Rat.not_lt.mp fun below => kept ?_
  simp only [atLeast]
  split
  next h =>
    obtain ⟨k, multiple⟩ := dot_multiple solution h.2 (grainOf_dvd terms 0).2
    have positive : (0 : Rat) < (grainOf terms : Nat) := Rat.natCast_pos.mpr h.1
    have := Rat.lt_ceil_iff.mpr ((Rat.lt_div_iff positive).mpr (multiple ▸ below))
    refine ⟨?_, nofun⟩
    simp only [multiple, mul_le_mul_iff positive, Rat.intCast_le_intCast]
    omega
  next => exact ⟨Rat.le_of_lt below, fun _ => below⟩

end Certiopt.Linear
