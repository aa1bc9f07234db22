import Certiopt.Base.Checked
import Certiopt.Base.Sum
/-!
# Linear forms and inequalities in whole numbers

A coefficient is kept as a sign and a size. Lean computes with a `Nat` below 2^63 in a machine word, but allocates each
`Int` from 2^31 on, and most multipliers of a proof lie between the two.
-/
namespace Certiopt.Linear
variable {n : Nat} {x y : Nat → Rat}

/-- A variable with its coefficient, which is `size` or its negative. -/
structure Term (n : Nat) where
  var : Fin n
  negative : Bool
  size : Nat

def signed (negative : Bool) (a : Rat) : Rat := if negative then -a else a

@[simp] theorem signed_not {negative : Bool} {a : Rat} : signed (!negative) a = -signed negative a := by
  grind [signed]

def Term.value (t : Term n) (x : Nat → Rat) : Rat := t.size * signed t.negative (x t.var)

def Term.of (var : Fin n) (a : Int) : Term n := ⟨var, a < 0, a.natAbs⟩

theorem natAbs_cast (a : Int) : (a.natAbs : Rat) = signed (a < 0) a := by
  have : (a.natAbs : Int) = if a < 0 then -a else a := by omega
  rw [← Rat.intCast_natCast, this]
  by_cases h : a < 0 <;> simp [signed, h]

@[simp] theorem Term.value_of {var : Fin n} {a : Int} : (Term.of var a).value x = a * x var := by
  simp only [value, of, natAbs_cast, signed]
  grind

def dot (terms : List (Term n)) (x : Nat → Rat) : Rat := sumOf terms (·.value x)

@[simp] theorem dot_nil : dot ([] : List (Term n)) x = 0 := rfl

@[simp] theorem dot_cons {t : Term n} {terms} : dot (t :: terms) x = t.value x + dot terms x := sumOf_cons

theorem dot_add {terms : List (Term n)} : dot terms (fun j => x j + y j) = dot terms x + dot terms y := by
  induction terms <;> simp [Term.value, signed, *] <;> grind

theorem dot_mul {terms : List (Term n)} {c : Rat} : dot terms (fun j => c * x j) = c * dot terms x := by
  induction terms <;> simp [Term.value, signed, *] <;> grind

def negate (terms : List (Term n)) : List (Term n) := terms.map fun t => { t with negative := !t.negative }

@[simp] theorem dot_negate {terms : List (Term n)} : dot (negate terms) x = -dot terms x := by
  induction terms <;> simp_all [negate, Term.value] <;> grind

/-- Whole numbers as a point. -/
def pointOf (tops : Vector Int n) (j : Nat) : Rat := (tops[j]?.getD 0 : Int)

/-- The sum of the terms at a point of whole numbers. -/
def wholeDot (terms : List (Term n)) (tops : Vector Int n) (sum : Int := 0) : Int :=
  match terms with
  | [] => sum
  | t :: rest =>
    let top := tops[t.var]
    wholeDot rest tops (if top = 0 then sum else if t.negative then sum - t.size * top else sum + t.size * top)

theorem dot_pointOf {terms : List (Term n)} {tops : Vector Int n} : dot terms (pointOf tops) = wholeDot terms tops := by
  suffices ∀ sum, (wholeDot terms tops sum : Rat) = sum + dot terms (pointOf tops) by simp [this, Rat.zero_add]
  induction terms with
  | nil => simp [wholeDot, Rat.add_zero]
  | cons t rest ih =>
    intro sum
    simp only [wholeDot, ih, dot_cons, Term.value, signed, pointOf]
    split <;> split <;> simp_all [Rat.intCast_natCast] <;> grind

/-- The sum of the terms is at most `most`. -/
structure Halfspace (n : Nat) where
  terms : List (Term n)
  most : Int

def Halfspace.Contains (half : Halfspace n) (x : Nat → Rat) : Prop := dot half.terms x ≤ half.most

def Halfspace.atLeast (terms : List (Term n)) (least : Int) : Halfspace n := ⟨negate terms, -least⟩

@[simp] theorem Halfspace.contains_atLeast {terms : List (Term n)} {least : Int} :
    (atLeast terms least).Contains x ↔ least ≤ dot terms x := by
  simp [atLeast, Contains]

/-- A row, as the halfspaces of its two sides. -/
structure Sides (n : Nat) where
  lower : Option (Halfspace n) := none
  upper : Option (Halfspace n) := none

def Sides.side (row : Sides n) (upper : Bool) : Option (Halfspace n) := if upper then row.upper else row.lower

def Sides.Contains (row : Sides n) (x : Nat → Rat) : Prop := ∀ upper half, row.side upper = some half → half.Contains x

theorem Sides.contains_iff {row : Sides n} :
    row.Contains x ↔ (∀ half ∈ row.lower, half.Contains x) ∧ ∀ half ∈ row.upper, half.Contains x := by
  simp [Contains, side]

/-- Confirms something of each side of each row. `why` is given the number of the first row that fails. -/
@[specialize] def requireSides (rows : Array (Sides n)) (p : Halfspace n → Prop) [DecidablePred p]
    (why : Nat → String) : Confirmed (∀ row ∈ rows, ∀ upper half, row.side upper = some half → p half) :=
  match found : rows.findIdx? fun row => !(row.lower.all (p ·) && row.upper.all (p ·)) with
  | some number => reject (why number)
  | none => pure ⟨fun row member upper half side => by
      have := Array.findIdx?_eq_none_iff.mp found row member
      clear found
      cases upper <;> simp_all [Sides.side]⟩

end Certiopt.Linear
