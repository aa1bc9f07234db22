import Certiopt.Conclude
import Certiopt.Problems
import Certiopt.Statement
/-!
# The checker and its theorem

To believe what the program accepts, read the statement of `verify_sound`, `Main.lean`, and `Certiopt/Statement.lean`
with all that it imports: the specification, the readers and `Base/Checked.lean`. Lean has checked everything else.
-/
namespace Certiopt

private def outcome {α : Type} (read : Checked α) : Checked { x : α // read = .ok x } :=
  match read with
  | .ok x => pure ⟨x, rfl⟩
  | .error failure => throw failure

private def confirm (instanceFile resultFile : File) :
    Checked { accepted : Accepted // accepted.IsTrueOf instanceFile resultFile } := do
  let ⟨(inst, names), readInstance⟩ ← within instanceFile.name (outcome (Read.instance instanceFile.text))
  let ⟨result, readResult⟩ ← within resultFile.name (outcome (Read.result resultFile.text))
  let ⟨problem, named, rules⟩ ← within instanceFile.name (pose names inst result.problem)
  let ⟨holds⟩ ← within resultFile.name (conclude rules result)
  return ⟨{ inst, result }, names, problem, readInstance, readResult, named, holds⟩

/-- The function that `main` calls. -/
def verify (instanceFile resultFile : File) : Checked Accepted := (confirm instanceFile resultFile).map (·.val)

/-- **If the program accepts a result, then the result is true.** -/
theorem verify_sound {instanceFile resultFile : File} {accepted : Accepted}
    (ok : verify instanceFile resultFile = .ok accepted) : accepted.IsTrueOf instanceFile resultFile := by
  unfold verify at ok
  cases h : confirm instanceFile resultFile with
  | error => simp [h, Except.map] at ok
  | ok confirmed => rw [h] at ok; cases ok; exact confirmed.property

end Certiopt
