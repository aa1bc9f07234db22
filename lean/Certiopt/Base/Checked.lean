/-!
# Checks that carry their proofs

A check is a function into `Checked`. Where it succeeds, its type holds the proof of what it has confirmed. So no check
needs a theorem beside it, and one that is wrong does not compile.
-/
namespace Certiopt

inductive Failure
  /-- The result is false, or its proof does not show it. -/
  | rejected (why : String)
  /-- A file is not in the form that was expected. -/
  | unreadable (why : String)
  /-- This checker does not know a problem or a rule, which `what` names. -/
  | declined (what : String)

abbrev Checked := Except Failure

/-- A check that confirms a proposition. Take the proof with `let ⟨h⟩ ← …`. This is notation, since `do` does not see
through a definition. -/
notation:max "Confirmed " p:max => Checked (PLift p)

def reject {α : Type} (why : String) : Checked α := .error (.rejected why)

def unreadable {α : Type} (why : String) : Checked α := .error (.unreadable why)

def decline {α : Type} (what : String) : Checked α := .error (.declined what)

/-- Decides `p`, and rejects if it is false. The message is built only then. -/
@[macro_inline] def require (p : Prop) [Decidable p] (why : String) : Confirmed p :=
  if h : p then .ok ⟨h⟩ else reject why

/-- Runs a check on each member of a list, in constant stack. -/
@[specialize] def requireAll {α : Type} {p : α → Prop} (list : List α) (check : (x : α) → Confirmed (p x)) :
    Confirmed (∀ x ∈ list, p x) :=
  go list fun h => h
where
  @[specialize] go (rest : List α) (others : (∀ x ∈ rest, p x) → ∀ x ∈ list, p x) : Confirmed (∀ x ∈ list, p x) :=
    match rest, others with
    | [], others => .ok ⟨others (by simp)⟩
    | x :: rest, others =>
      match check x with
      | .ok ⟨h⟩ => go rest fun hs => others (List.forall_mem_cons.mpr ⟨h, hs⟩)
      | .error failure => .error failure

/-- Puts a place before the message of a failure. -/
@[macro_inline] def within {α : Type} (place : String) (check : Checked α) : Checked α :=
  match check with
  | .error (.rejected why) => reject s!"{place}: {why}"
  | .error (.unreadable why) => unreadable s!"{place}: {why}"
  | other => other

end Certiopt
