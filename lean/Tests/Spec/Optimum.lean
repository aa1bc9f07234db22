import Certiopt.Spec
import Certiopt.Base.Sum
/-!
# Small optima, straight from the specification

The checker is not used. An optimum is unique, so each example also excludes the value that a slip in a definition
would give. Its comment names that value.
-/
namespace Certiopt.Tests

theorem unique {P : Problem} {v w : Rat} (h : P.Optimum v) (other : w ≠ v := by decide +kernel) : ¬ P.Optimum w :=
  fun k => by have := h.2 w k.1; have := k.2 v h.1; grind

theorem least {P : Problem} {v : Rat} (attained : P.Attains v) (bound : ∀ w, P.Attains w → v ≤ w)
    (sense : P.maximise = false := by rfl) : P.Optimum v := ⟨attained, by simpa [Problem.NoneBetter, sense]⟩

theorem greatest {P : Problem} {v : Rat} (attained : P.Attains v) (bound : ∀ w, P.Attains w → w ≤ v)
    (sense : P.maximise = true := by rfl) : P.Optimum v := ⟨attained, by simpa [Problem.NoneBetter, sense]⟩

end Certiopt.Tests
