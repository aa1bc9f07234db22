import Std.Data.HashMap
import Std.Tactic.BVDecide.LRAT.Checker
import Certiopt.Colouring.Refutation.Lrat
/-!
# Refuting clauses over named variables

A formula is written with variables that have names, so that each has a meaning of its own. They get their numbers only
here, just before the verified LRAT checker of Lean's library runs. A wrong order of variables or clauses can make a
refutation fail, but cannot make a false one pass. That checker keeps every unit clause assigned, so it also passes a
line whose hints leave one out.
-/
namespace Certiopt.Colouring
open Std.Sat Std.Tactic.BVDecide
variable {Name : Type}

inductive Literal (Name : Type)
  | constant (value : Bool)
  | named (name : Name) (sign : Bool)

def Literal.not : Literal Name → Literal Name
  | constant value => constant !value
  | named name sign => named name !sign

def Literal.Holds (truth : Name → Prop) : Literal Name → Prop
  | constant value => value
  | named name sign => truth name ↔ sign

@[simp] theorem Literal.holds_not {truth : Name → Prop} {literal : Literal Name} :
    literal.not.Holds truth ↔ ¬ literal.Holds truth := by
  cases literal <;> grind [Literal.not, Holds]

def Satisfies (truth : Name → Prop) (clauses : List (List (Literal Name))) : Prop :=
  ∀ clause ∈ clauses, ∃ literal ∈ clause, literal.Holds truth

variable [DecidableEq Name] [Hashable Name]

/-- The variable 0 is true, and the names follow it. A literal whose name is not listed counts as true. -/
@[inline] private def number (names : Array Name) (places : Std.HashMap Name Nat) : Literal Name → Option (Nat × Bool)
  | .constant value => if value then some (0, true) else none
  | .named name sign =>
    let place := places.getD name 0
    if names[place]? = some name then some (place + 1, sign) else some (0, true)

/-- The first clause asserts the variable 0. False literals are left out, and so are clauses with a true one. -/
@[specialize] private def numbered (names : Array Name) (clauses : List (List (Literal Name))) : CNF Nat :=
  let places := Std.HashMap.ofList names.toList.zipIdx
  ⟨.mk ([(0, true)] :: clauses.filterMap fun clause =>
    if clause.any (· matches .constant true) then none else some (clause.filterMap (number names places)))⟩

open Classical in
private theorem satisfiable {names : Array Name} {clauses : List (List (Literal Name))} {truth : Name → Prop}
    (satisfies : Satisfies truth clauses) : ¬ (numbered names clauses).Unsat := by
  intro unsat
  have := unsat fun | 0 => true | place + 1 => decide (∃ name, names[place]? = some name ∧ truth name)
  rw [CNF.eval, Array.all_eq_false'] at this
  obtain ⟨_, member, fails⟩ := this
  simp only [numbered, List.mem_toArray, List.mem_cons, List.mem_filterMap, Option.ite_none_left_eq_some,
    Option.some.injEq] at member
  obtain rfl | ⟨clause, listed, _, rfl⟩ := member
  · simp at fails
  obtain ⟨literal, own, holds⟩ := satisfies clause listed
  refine fails (List.any_filterMap.trans (List.any_eq_true.mpr ⟨literal, own, ?_⟩))
  cases literal with
  | constant value => simp [number, show value = true from holds]
  | named name sign =>
    simp only [number]
    generalize Std.HashMap.getD _ name 0 = place
    have holds : truth name ↔ sign := holds
    by_cases found : names[place]? = some name <;> simp [found, holds]

/-- `names` has the variables from the number 2 on. -/
@[specialize] def requireRefuted (names : Array Name) (clauses : List (List (Literal Name))) (lrat : String) :
    Confirmed (∀ truth, ¬ Satisfies truth clauses) := do
  let formula := numbered names clauses
  let lines ← Lrat.read (names.size + 1) formula.clauses.size lrat
  let ⟨refuted⟩ ← require (LRAT.check lines formula) "the hints of some line reach no conflict"
  return ⟨fun _ satisfies => satisfiable satisfies (LRAT.check_sound _ _ refuted)⟩

end Certiopt.Colouring
