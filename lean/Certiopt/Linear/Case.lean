import Certiopt.Linear.Amounts
import Certiopt.Linear.Combine
import Certiopt.Linear.Goal
import Certiopt.Linear.Propagate
/-!
# One case of a derivation, and what its rows imply

A case is closed if none of its solutions breaks its goal. Take a multiple of the goal's terms and add multiples of
rows. Every solution that breaks the goal keeps the resulting inequality. If no point within the bounds does, the case
is closed, and otherwise the inequality may tighten the bounds, which is reduced-cost fixing. This holds for any
multipliers, so rounded duals serve (Neumaier and Shcherbina). With the multiple 0 it is Farkas' lemma.
-/
namespace Certiopt.Linear
variable {L : Program} {parts : Nat} {x : Nat → Rat}

/-- A solution that keeps the rows which were added on the way to a case. -/
def Keeps (L : Program) (added : Array (Sides L.size)) (x : Nat → Rat) : Prop :=
  L.IsSolution x ∧ ∀ row ∈ added, row.Contains x

structure Case (L : Program) (parts : Nat) where
  added : Array (Sides L.size)
  box : Box L.size parts
  goal : Goal L.size

def Case.Closed (case : Case L parts) : Prop := ∀ x, Keeps L case.added x → case.box.Contains x → ¬ case.goal.Broken x

/-- The program's rows come first, and then the added ones in their order. -/
@[inline] private def rowAt (S : Scaled L) (added : Array (Sides L.size)) (number : Nat) :
    Checked { row : Sides L.size // ∀ x, Keeps L added x → row.Contains x } :=
  if h : number < S.rows.size then pure ⟨S.rows[number], fun x keeps => (S.rows_iff x).mpr keeps.1.2 _ (by simp)⟩
  else if h : number - S.rows.size < added.size then
    pure ⟨added[number - S.rows.size], fun _ keeps => keeps.2 _ (by simp)⟩
  else reject s!"there is no row {number}"

/-- Rows can lengthen each other's bounds without end. -/
private def requireRoom (box : Box L.size parts) : Checked Unit :=
  if box.bits ≤ scaledBits then pure () else decline s!"bounds of more than {scaledBits} bits on one path"

/-! ## Propagation -/

private def Box.bySide (box : Box L.size parts) (row : Sides L.size) (upper : Bool) : Box L.size parts :=
  match row.side upper with
  | some half => box.deduce half.terms (half.most * parts) false
  | none => box

private theorem contains_bySide {box : Box L.size parts} {row : Sides L.size} {upper : Bool} (parts_pos : 0 < parts)
    (solution : L.IsSolution x) (kept : row.Contains x) (inside : box.Contains x) :
    (box.bySide row upper).Contains x := by
  unfold Box.bySide
  split
  next half side =>
    refine Box.contains_deduce parts_pos solution inside ?_
    rw [Rat.intCast_mul]
    exact Rat.mul_le_mul_of_nonneg_right (kept upper half side) Rat.natCast_nonneg
  next => exact inside

/-- Tightens the bounds by each row in turn: by its upper side, and then by its lower side. -/
def propagate (S : Scaled L) (parts_pos : 0 < parts) (added : Array (Sides L.size)) (box : Box L.size parts)
    (numbers : Array Nat) :
    Checked { tight : Box L.size parts // ∀ x, Keeps L added x → box.Contains x → tight.Contains x } :=
  numbers.foldlM (init := ⟨box, fun _ _ inside => inside⟩) fun ⟨tight, contains⟩ number => do
    let ⟨row, kept⟩ ← rowAt S added number
    requireRoom tight
    return ⟨(tight.bySide row true).bySide row false, fun x keeps inside =>
      contains_bySide parts_pos keeps.1 (kept x keeps) <|
        contains_bySide parts_pos keeps.1 (kept x keeps) (contains x keeps inside)⟩

/-! ## Combinations -/

structure Multipliers where
  unit : Nat
  rows : Array (Nat × Int)

def readMultipliers (json : Json) : Checked Multipliers := do
  Read.only json ["unit", "rows"]
  let unit ← Read.field json "unit" Read.int
  if unit < 0 then reject "its unit is negative"
  return { unit := unit.natAbs, rows := ← Read.field json "rows" (Read.array (Read.pair Read.nat Read.int)) }

/-- In every solution of a case, the multiples sum to at most `most` plus `unit` times the sum of the goal. -/
private structure Partial (L : Program) (added : Array (Sides L.size)) (goal : Goal L.size) (unit : Nat) where
  multiples : List (Multiple L.size)
  most : Int
  holds : ∀ x, Keeps L added x → combined multiples x ≤ most + unit * dot goal.terms x

/-- In every solution that breaks the goal, the multiples sum to at most `most` parts, or to less if `isStrict`. -/
private structure Combination (L : Program) (parts : Nat) (added : Array (Sides L.size)) (goal : Goal L.size) where
  multiples : List (Multiple L.size)
  most : Rat
  isStrict : Bool
  holds : ∀ x, Keeps L added x → goal.Broken x →
    combined multiples x * parts ≤ most ∧ (isStrict → combined multiples x * parts < most)

/-- A multiplier from 0 takes the lower side of its row, and a negative one the upper. -/
private def combine (S : Scaled L) (parts_pos : 0 < parts) (added : Array (Sides L.size)) (goal : Goal L.size)
    (multipliers : Multipliers) : Checked (Combination L parts added goal) := do
  let ⟨unit, rows⟩ := multipliers
  let start : Partial L added goal unit :=
    ⟨if unit = 0 then [] else [⟨unit, goal.terms⟩], 0, by split <;> simp [combined, Rat.zero_add, Rat.add_zero, *]⟩
  let ⟨multiples, most, holds⟩ ← rows.foldlM (init := start) fun ⟨multiples, most, holds⟩ (number, y) => do
    let ⟨row, kept⟩ ← rowAt S added number
    match side : row.side (y < 0) with
    | none => reject s!"the multiplier of the row {number} has the wrong sign"
    | some half =>
      let factor := y.natAbs
      return ⟨⟨factor, half.terms⟩ :: multiples, if half.most = 0 then most else most + factor * half.most, by
        intro x keeps
        have := Rat.mul_le_mul_of_nonneg_left (kept x keeps _ half side) (Rat.natCast_nonneg (a := factor))
        have := holds x keeps
        split <;> simp_all [combined, Rat.intCast_natCast] <;> grind⟩
  return {
    multiples
    most := (most + unit * goal.limit) * parts
    isStrict := 0 < unit && !goal.isRounded
    holds x keeps broken := by
      have positive : (0 : Rat) < parts := Rat.natCast_pos.mpr parts_pos
      have sum := holds x keeps
      rw [mul_le_mul_iff positive, Rat.mul_lt_mul_right positive]
      refine ⟨?_, fun strict => ?_⟩
      · have := Rat.mul_le_mul_of_nonneg_left broken.1 (Rat.natCast_nonneg (a := unit))
        grind
      · simp only [Bool.and_eq_true, decide_eq_true_eq, Bool.not_eq_true'] at strict
        have := Rat.mul_lt_mul_of_pos_left (broken.2 strict.2) (Rat.natCast_pos.mpr strict.1)
        grind }

/-- Two bounds cross, or no point within the bounds keeps the combination. Terms whose least is 0 are left out. -/
def Case.close (S : Scaled L) (parts_pos : 0 < parts) (case : Case L parts) (multipliers : Multipliers) :
    Confirmed case.Closed := do
  let box := case.box
  if crossed : box.isCrossed ∧ multipliers.rows.isEmpty then
    return ⟨fun _ _ (inside : box.Contains _) => by simp [inside.1] at crossed⟩
  let ⟨multiples, most, isStrict, holds⟩ ← combine S parts_pos case.added case.goal multipliers
  let terms := gather multiples fun j negative => (box.most j !negative).any (· = 0)
  let activity := box.activity terms
  let ⟨closed⟩ ← require
    (box.isCrossed ∨ activity.unlimited = 0 ∧ (most < activity.least ∨ isStrict ∧ most = activity.least))
    "its multipliers do not give the inequality that is claimed"
  return ⟨fun x keeps (inside : box.Contains x) broken => by
    obtain ⟨limited, beyond⟩ := closed.resolve_left (by simp [inside.1])
    have : activity.least ≤ dot terms x * parts := Box.least_le inside limited
    have fewer : dot terms x ≤ combined multiples x := dot_gather_le multiples fun j negative zero => by
      have : Bound.Holds ⟨j, !negative, 0⟩ parts x := inside.2 _ _ _ (by simpa [Option.any_eq_true] using zero)
      rw [← mul_le_mul_iff (Rat.natCast_pos.mpr parts_pos)]
      simp only [Bound.Holds, signed_not, Rat.intCast_zero, Rat.neg_mul] at this
      grind
    have := Rat.mul_le_mul_of_nonneg_right fewer (Rat.natCast_nonneg (a := parts))
    have := holds x keeps broken
    grind⟩

/-- Rules out the values of integer variables at which the combination would prove the goal. -/
def Case.fix (S : Scaled L) (parts_pos : 0 < parts) (case : Case L parts) (multipliers : Multipliers) :
    Checked { rest : Case L parts // rest.Closed → case.Closed } := do
  let ⟨multiples, most, _, holds⟩ ← combine S parts_pos case.added case.goal multipliers
  requireRoom case.box
  let box := case.box.deduce (gather multiples fun _ _ => false) most.ceil true
  return ⟨{ case with box }, fun closed x keeps inside broken => by
    refine closed x keeps (Box.contains_deduce parts_pos keeps.1 inside ?_) broken
    refine Rat.le_trans (Rat.mul_le_mul_of_nonneg_right (dot_gather_le _ (by simp)) Rat.natCast_nonneg) ?_
    exact Rat.le_trans (holds x keeps broken).1 Rat.le_ceil⟩

end Certiopt.Linear
