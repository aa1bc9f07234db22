import Certiopt.Conclude
import Certiopt.Problems
/-!
# The checker and its theorem

To believe what the program accepts, read the statement of `verify_sound`, the specification in `Certiopt/Spec.lean`,
the readers in `Certiopt/Read/`, and `Main.lean`. Lean has checked everything else.
-/
namespace Certiopt

structure File where
  /-- Only for messages. -/
  name : String
  text : String

/-- The files can be read, the result names a problem of the specification, and all that it states is true. -/
def IsTrue (instanceFile resultFile : File) (result : Result) : Prop :=
  ∃ inst names problem,
    Read.instance instanceFile.text = .ok (inst, names) ∧
    Read.result resultFile.text = .ok result ∧
    inst.problem result.problem = some problem ∧
    result.claim.Holds problem

private def outcome {α : Type} (read : Checked α) : Checked { x : α // read = .ok x } :=
  match read with
  | .ok x => pure ⟨x, rfl⟩
  | .error failure => throw failure

private def confirm (instanceFile resultFile : File) : Checked { result // IsTrue instanceFile resultFile result } := do
  let ⟨(inst, names), readInstance⟩ ← within instanceFile.name (outcome (Read.instance instanceFile.text))
  let ⟨result, readResult⟩ ← within resultFile.name (outcome (Read.result resultFile.text))
  let ⟨problem, named, rules⟩ ← within instanceFile.name (pose names inst result.problem)
  let ⟨holds⟩ ← within resultFile.name (conclude rules result)
  return ⟨result, inst, names, problem, readInstance, readResult, named, holds⟩

/-- The function that `main` calls. -/
def verify (instanceFile resultFile : File) : Checked Result := (confirm instanceFile resultFile).map (·.val)

/-- **If the program accepts a result, then the result is true.** -/
theorem verify_sound {instanceFile resultFile : File} {result : Result}
    (accepted : verify instanceFile resultFile = .ok result) : IsTrue instanceFile resultFile result := by
  unfold verify at accepted
  cases h : confirm instanceFile resultFile <;> simp only [h, Except.map] at accepted <;> cases accepted
  exact Subtype.property _

end Certiopt
