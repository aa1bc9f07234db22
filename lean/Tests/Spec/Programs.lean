import Tests.Spec.Optimum
/-! # The specification of linear and mixed-integer programs -/
namespace Certiopt.Tests

/-- Maximise 1 + 3x, for x from `lower` on and with 2x up to `upper`. -/
def program (integer : Bool) (lower upper : Option Rat) : Problem :=
  Program.linear ⟨true, 1, 1, fun _ => ⟨3, ⟨lower, none⟩, integer⟩, [⟨[(0, 2)], ⟨none, upper⟩⟩]⟩

theorem program_attains {integer lower upper v} : (program integer lower upper).Attains v ↔ ∃ x : Rat,
    (∀ b, lower = some b → b ≤ x) ∧ (integer → ∃ k : Int, x = k) ∧ (∀ b, upper = some b → 2 * x ≤ b) ∧
    v = 1 + 3 * x := by
  simp [program, Program.linear, Program.IsSolution, Range.Contains, Rat.add_zero, and_assoc]
  exact ⟨fun ⟨x, h⟩ => ⟨x 0, h⟩, fun ⟨x, h⟩ => ⟨fun _ => x, h⟩⟩

example : (program false none (some 3)).Optimum (11 / 2) :=
  greatest (program_attains.mpr ⟨3 / 2, by grind⟩) fun _ h => by have := program_attains.mp h; simp at this; grind

theorem whole {k : Int} : (k : Rat) ≤ 1 ∨ 2 ≤ (k : Rat) := by norm_cast; omega

/-- Integrality counts: not 11/2. -/
example : (program true none (some 3)).Optimum 4 :=
  greatest (program_attains.mpr ⟨1, nofun, fun _ => ⟨1, rfl⟩, by grind⟩) fun _ h => by
    obtain ⟨_, -, integer, row, _⟩ := program_attains.mp h
    obtain ⟨k, rfl⟩ := integer rfl; have := @whole k; have := row 3 rfl; grind

/-- Only x = 3/2 is left, which is feasible unless x is an integer. -/
example : (program false (some (3 / 2)) (some 3)).Answers true :=
  ⟨fun _ => ⟨11 / 2, program_attains.mpr ⟨3 / 2, by grind⟩⟩, fun _ => rfl⟩

theorem infeasible : ¬ (program true (some (3 / 2)) (some 3)).Feasible := fun ⟨_, h⟩ => by
  obtain ⟨_, lower, integer, row, _⟩ := program_attains.mp h
  obtain ⟨k, rfl⟩ := integer rfl; have := @whole k; have := row 3 rfl; have := lower _ rfl; grind

example : (program true (some (3 / 2)) (some 3)).Answers false := ⟨nofun, fun h => (infeasible h).elim⟩

example : ¬ (program true (some (3 / 2)) (some 3)).Unbounded := fun h => h 0 fun v k => (infeasible ⟨v, k⟩).elim

example : (program false none none).Unbounded := fun bound h => by
  have : bound + 1 ≤ bound := h _ (program_attains.mpr ⟨bound / 3, by grind⟩)
  grind

end Certiopt.Tests
