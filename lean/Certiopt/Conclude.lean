import Certiopt.Rules
import Certiopt.Read.Files
/-!
# From a solution and a proof to the claim of a result

The solution gives the bound on one side. The best of the evident bound and the bounds of the steps gives the other.
What needs no step is checked first, so that a false result seldom costs a search.
-/
namespace Certiopt
variable {P : Problem}

/-- The value `a` is at least as good as `b`. -/
abbrev Problem.AsGood (P : Problem) (a b : Rat) : Prop := if P.maximise then b ≤ a else a ≤ b

/-- What the steps of a proof have shown. -/
structure Knowledge (P : Problem) where
  bound : Option { b : Rat // P.NoneBetter b } := none
  infeasible : Option (PLift (¬ P.Feasible)) := none
  ray : Option (PLift (P.Feasible → P.Unbounded)) := none
  /-- The first rule that was skipped, since this checker does not know it. -/
  skipped : Option String := none

def Knowledge.learn (known : Knowledge P) : Fact P → Knowledge P
  | .bound b proof => if known.bound.all (P.AsGood ·.val b) then { known with bound := some ⟨b, proof⟩ } else known
  | .infeasible proof => { known with infeasible := some ⟨proof⟩ }
  | .ray proof => { known with ray := some ⟨proof⟩ }

/-- Checks every step whose rule is known. -/
def Rules.replay (rules : Rules P) (steps : List Json) : Checked (Knowledge P) := do
  let mut known : Knowledge P := (← rules.evident ()).elim {} (Knowledge.learn {})
  for step in steps do
    let (rule, body) ← Read.tagged step
    match within s!"the step {rule.quote}" (rules.step rule body) with
    | .ok fact => known := known.learn fact
    | .error (.declined what) => known := { known with skipped := known.skipped <|> what }
    | .error failure => throw failure
  return known

/-- The outcome where the known rules fall short. A rule that was skipped might have closed the gap. -/
def Knowledge.gap {α : Type} (known : Knowledge P) (why : String) : Checked α := known.skipped.elim (reject why) decline

def Knowledge.requireBound (known : Knowledge P) (claimed : Rat) : Confirmed (P.NoneBetter claimed) := do
  let some ⟨b, proof⟩ := known.bound | known.gap s!"nothing proves the bound {claimed}"
  if h : P.AsGood claimed b then return ⟨fun v attained => by have := proof v attained; grind⟩
  else known.gap s!"the bound {claimed} is stated, but only {b} is proved"

private def Claim.reached (claim : Claim) (P : Problem) := if P.maximise then claim.lower else claim.upper

private def Claim.proved (claim : Claim) (P : Problem) := if P.maximise then claim.upper else claim.lower

private def requireIfStated {α : Type} {p : α → Prop} (stated : Option α) (check : (x : α) → Confirmed (p x)) :
    Confirmed (∀ x, stated = some x → p x) :=
  match stated with
  | none => pure ⟨by simp⟩
  | some x => do let ⟨h⟩ ← check x; return ⟨by simpa⟩

private def requireFeasible (best : Option (Attained P)) : Confirmed P.Feasible :=
  best.elim (reject "there is no solution") fun ⟨v, attained⟩ => pure ⟨v, attained⟩

private def requireAnswer (known : Knowledge P) (best : Option (Attained P)) (claim : Claim) (answer : Bool)
    (reached : ∀ b, claim.reached P = some b → P.Attains b) (proved : ∀ b, claim.proved P = some b → P.NoneBetter b) :
    Confirmed (P.Answers answer) :=
  match question : P.question, answer with
  | .none, _ => reject "this problem has no answer"
  | .feasible, true => do
    let ⟨feasible⟩ ← requireFeasible best
    return ⟨by simpa [Problem.Answers, question]⟩
  | .feasible, false => do
    let some ⟨infeasible⟩ := known.infeasible | known.gap "nothing proves that there is no solution"
    return ⟨by simpa [Problem.Answers, question]⟩
  | .atMostOne, true => do
    let ⟨h⟩ ← require (∃ b ∈ claim.upper, b ≤ 1) "the answer is yes, but the upper bound is not at most 1"
    return ⟨by
      obtain ⟨b, stated, small⟩ := h
      have reached := reached b
      have proved := proved b
      simp only [Problem.Answers, question, Problem.NoneBetter, Claim.reached, Claim.proved] at reached proved ⊢
      cases sense : P.maximise <;> simp [sense, Option.mem_def.mp stated] at reached proved ⊢ <;> grind⟩
  | .atMostOne, false => do
    let ⟨h⟩ ← require (∃ b ∈ claim.lower, 1 < b) "the answer is no, but the lower bound is not above 1"
    return ⟨by
      obtain ⟨b, stated, large⟩ := h
      have reached := reached b
      have proved := proved b
      simp only [Problem.Answers, question, Problem.NoneBetter, Claim.reached, Claim.proved] at reached proved ⊢
      cases sense : P.maximise <;> simp [sense, Option.mem_def.mp stated] at reached proved ⊢ <;> grind⟩

private def requireUnbounded (known : Knowledge P) (best : Option (Attained P)) : Confirmed P.Unbounded := do
  let ⟨feasible⟩ ← requireFeasible best
  let some ⟨ray⟩ := known.ray | known.gap "nothing proves that the program is unbounded"
  return ⟨ray feasible⟩

/-- A result calls itself solved exactly when it states an optimum, or that there is none. -/
private def requireStatus (P : Problem) (result : Result) : Checked Unit := do
  let claim := result.claim
  let isSettled := claim.value.isSome || claim.unbounded || (P.question matches .feasible && claim.answer == false)
  if claim matches ⟨none, none, none, none, false⟩ then unreadable "it states no bound and no answer to verify"
  let expected := if isSettled then "solved" else "open"
  if (← Read.field result.json "status" Read.text) ≠ expected then reject s!"its status should be {expected.quote}"
  match ← Read.field result.json "evidence" Read.text with
  | "certified" => pure ()
  | "solver" => decline "the evidence \"solver\""
  | other => unreadable s!"the evidence {other.quote} is unknown"

/-- The latest version of the proof format. Each has the rules of the one before. -/
private def proofVersion : Nat := 3

private def stepsOf (proof : Json) : Checked (List Json) := do
  let version ← Read.field proof "version" Read.nat
  unless 1 ≤ version ∧ version ≤ proofVersion do decline s!"the proof version {version}"
  Read.only proof ["version", "steps"]
  Read.field proof "steps" (Read.list pure)

def conclude (rules : Rules P) (result : Result) : Confirmed (result.claim.Holds P) := do
  let claim := result.claim
  requireStatus P result
  let ⟨ends⟩ ← require (∀ v ∈ claim.value, claim.lower = some v ∧ claim.upper = some v)
    "a solved result has one value for both bounds"
  let best ← Read.field? result.json "solution" rules.solution
  let ⟨same⟩ ← require (best.map (·.val) = claim.reached P ∨ claim.unbounded ∧ claim.reached P = none) <|
    let stated := (claim.reached P).elim "none" toString
    s!"{best.elim "there is no solution" (s!"the solution has the value {·.val}")}, but the result states {stated}"
  have reached : ∀ b, claim.reached P = some b → P.Attains b := by
    intro b stated
    obtain ⟨⟨v, attained⟩, _, rfl⟩ := Option.map_eq_some_iff.mp ((same.resolve_right (by simp [stated])).trans stated)
    exact attained
  let known ← rules.replay ((← Read.field? result.json "proof" stepsOf).getD [])
  let ⟨proved⟩ ← requireIfStated (claim.proved P) known.requireBound
  let ⟨answer⟩ ← requireIfStated claim.answer (requireAnswer known best claim · reached proved)
  let ⟨unbounded⟩ ← show Confirmed (claim.unbounded → P.Unbounded) from
    if h : claim.unbounded then (fun ⟨proof⟩ => ⟨fun _ => proof⟩) <$> requireUnbounded known best
    else pure ⟨(absurd · h)⟩
  return ⟨by
    simp only [Claim.reached, Claim.proved] at reached proved
    exact { lower := by grind, upper := by grind, value := by grind [Problem.Optimum], answer, unbounded }⟩

end Certiopt
