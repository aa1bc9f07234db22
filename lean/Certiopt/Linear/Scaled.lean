import Certiopt.Base.Scale
import Certiopt.Linear.Terms
/-!
# A linear program in whole numbers

Each row, with its sides, is multiplied by the least common denominator of its numbers. So are the costs, and by -1 too
for a maximum. The result has the same solutions and is always minimised. The numbers of a proof refer to it.
-/
namespace Certiopt.Linear
variable {n : Nat} {x : Nat → Rat}

/-- The most bits that one list of scaled numbers may take. -/
def scaledBits : Nat := 2 ^ 31

/-- The least common denominator, unless the numbers would fill the memory once they are multiplied by it. -/
def scaleOf (numbers : List Rat) : Checked { scale : Nat // 0 < scale ∧ ∀ a ∈ numbers, a.den ∣ scale } :=
  let scale := commonDenominator numbers
  if scale.log2 * numbers.length ≤ scaledBits then
    pure ⟨scale, commonDenominator_pos _, fun _ => den_dvd_commonDenominator⟩
  else decline s!"numbers that have more than {scaledBits} bits on their common denominator"

/-- The terms times `scale`, without those that are 0. -/
def scaledTerms (n scale : Nat) (terms : List (Nat × Rat)) : List (Term n) :=
  terms.filterMap fun (j, a) => if h : j < n ∧ a ≠ 0 then some (.of ⟨j, h.1⟩ (scaled scale a)) else none

theorem dot_scaledTerms {scale : Nat} {terms : List (Nat × Rat)} (fit : ∀ t ∈ terms, t.1 < n ∧ t.2.den ∣ scale) :
    dot (scaledTerms n scale terms) x = (sumOf terms fun (j, a) => a * x j) * scale := by
  induction terms with
  | nil => simp [scaledTerms]
  | cons t rest ih =>
    obtain ⟨⟨inside, divides⟩, others⟩ := List.forall_mem_cons.mp fit
    have ih := ih others
    by_cases zero : t.2 = 0 <;> simp_all [scaledTerms, scaled_eq] <;> grind

theorem mul_le_mul_iff {a b c : Rat} (positive : 0 < c) : a * c ≤ b * c ↔ a ≤ b := by
  rw [← Rat.not_lt, Rat.mul_lt_mul_right positive, Rat.not_lt]

def Satisfies (row : Row) (x : Nat → Rat) : Prop := row.range.Contains (sumOf row.terms fun (j, a) => a * x j)

private def scaledRow (n : Nat) (row : Row) :
    Checked { sides : Sides n // ∀ x, sides.Contains x ↔ Satisfies row x } := do
  let ⟨inside⟩ ← require (∀ t ∈ row.terms, t.1 < n) "a row has a variable that is not there"
  let ⟨scale, positive, divides⟩ ← scaleOf (row.range.lower.toList ++ row.range.upper.toList ++ row.terms.map (·.2))
  let terms := scaledTerms n scale row.terms
  let lower := row.range.lower.map fun b => .atLeast terms (scaled scale b)
  let upper := row.range.upper.map fun b => ⟨terms, scaled scale b⟩
  return ⟨{ lower, upper }, fun x => by
    have sum : dot terms x = _ := dot_scaledTerms fun t member => ⟨inside t member, divides _ (by grind)⟩
    have positive : (0 : Rat) < scale := Rat.natCast_pos.mpr positive
    rw [Sides.contains_iff]
    refine and_congr ?_ ?_
    · cases side : row.range.lower with
      | none => simp [lower, side]
      | some b => simp [lower, side, sum, scaled_eq (divides b (by simp [side])), mul_le_mul_iff positive]
    · cases side : row.range.upper with
      | none => simp [upper, side]
      | some b =>
        simp [upper, side, sum, Halfspace.Contains, scaled_eq (divides b (by simp [side])), mul_le_mul_iff positive]⟩

/-- Scales the rows `rest`, and puts them after those that are `done`. -/
private def scaledRows (all rest : List Row) (done : Array (Sides n))
    (same : ∀ x, (∀ row ∈ done, row.Contains x) ∧ (∀ row ∈ rest, Satisfies row x) ↔ ∀ row ∈ all, Satisfies row x) :
    Checked { rows : Array (Sides n) // ∀ x, (∀ row ∈ rows, row.Contains x) ↔ ∀ row ∈ all, Satisfies row x } :=
  match rest, same with
  | [], same => pure ⟨done, by simpa using same⟩
  | row :: rest, same => do
    let ⟨sides, own⟩ ← scaledRow n row
    scaledRows all rest (done.push sides) fun x => by
      rw [← same, List.forall_mem_cons, ← own]
      simp only [Array.mem_push]
      grind

def valueOf (L : Program) (x : Nat → Rat) : Rat :=
  L.constant + sumOf (List.range L.size) fun j => (L.var j).cost * x j

structure Scaled (L : Program) where
  rows : Array (Sides L.size)
  rows_iff : ∀ x, (∀ row ∈ rows, row.Contains x) ↔ ∀ row ∈ L.rows, Satisfies row x
  objective : List (Term L.size)
  /-- What the costs were multiplied by, apart from the sign. -/
  scale : Rat
  scale_pos : 0 < scale
  objective_eq : ∀ x, dot objective x = signed L.maximise (valueOf L x - L.constant) * scale

def Scaled.of (L : Program) : Checked (Scaled L) := do
  let ⟨rows, rows_iff⟩ ← scaledRows L.rows L.rows #[] (by simp)
  let costs := (List.range L.size).map fun j => (j, (L.var j).cost)
  let ⟨scale, positive, divides⟩ ← scaleOf (costs.map (·.2))
  let terms := scaledTerms L.size scale costs
  return {
    rows, rows_iff, scale
    objective := if L.maximise then negate terms else terms
    scale_pos := Rat.natCast_pos.mpr positive
    objective_eq x := by
      have sum : dot terms x = _ := dot_scaledTerms fun t member => ⟨by grind, divides _ (List.mem_map_of_mem member)⟩
      simp only [costs, sumOf_map] at sum
      cases L.maximise <;> simp [signed, valueOf, sum] <;> grind }

variable {L : Program}

/-- What the scaled objective is where the program's own is `value`. -/
def Scaled.level (S : Scaled L) (value : Rat) : Rat := signed L.maximise (value - L.constant) * S.scale

theorem Scaled.noneBetter_iff (S : Scaled L) {bound : Rat} :
    L.linear.NoneBetter bound ↔ ∀ x, L.IsSolution x → S.level bound ≤ dot S.objective x := by
  simp only [level, S.objective_eq, mul_le_mul_iff S.scale_pos, signed]
  constructor
  · intro h x solution
    have : if L.maximise then valueOf L x ≤ bound else bound ≤ valueOf L x := h _ ⟨x, solution, rfl⟩
    grind
  · rintro h _ ⟨x, solution, rfl⟩
    have := h x solution
    show if L.maximise then valueOf L x ≤ bound else bound ≤ valueOf L x
    grind

end Certiopt.Linear
