import Std.Tactic.BVDecide.LRAT.Actions
import Certiopt.Base.Checked
/-!
# Reading LRAT text

Each line is `number literals 0 hints 0`, without deletions and without RAT steps. Nothing here needs a proof, since the
lines are only hints to the checker of Lean's library.
-/
namespace Certiopt.Colouring.Lrat
open Std.Tactic.BVDecide.LRAT

/-- Literals and the numbers of clauses are below this. -/
private def numberLimit : UInt64 := 2 ^ 31

/-- The numbers of the line that starts at `position`, and where the next one starts. `digits` counts the digits so far
of the number that is being read. -/
private def numbers (text : @& ByteArray) (position : Nat) (found : Array Int) (negative : Bool)
    (digits value : UInt64) : Checked (Array Int × Nat) :=
  let byte := if h : position < text.size then text[position] else '\n'.toUInt8
  let digit := byte - '0'.toUInt8
  if _ : position < text.size ∧ digit < 10 ∧ value < numberLimit then
    numbers text (position + 1) found negative (digits + 1) (10 * value + digit.toUInt64)
  else if _ : position < text.size ∧ byte = '-'.toUInt8 ∧ digits = 0 ∧ !negative then
    numbers text (position + 1) found true 0 0
  else if numberLimit ≤ value ∨ (negative ∧ digits = 0) ∨ !(Char.ofUInt8 byte).isWhitespace then
    reject "a word is no literal or clause number"
  else
    let found := if digits = 0 then found else found.push (if negative then -value.toNat else value.toNat)
    if _ : position < text.size ∧ byte ≠ '\n'.toUInt8 then numbers text (position + 1) found false 0 0
    else pure (found, position + 1)
termination_by text.size - position

private def action (variables id : Nat) (line : Array Int) : Checked IntAction := do
  unless line[0]? = some (id : Int) do reject s!"its clause must have the number {id}"
  let middle := line.findIdx (· = 0)
  let literals := line.extract 1 middle
  let hints := line.extract (middle + 1) (line.size - 1)
  unless middle + 1 < line.size ∧ line.back? = some 0 do reject "it ends too soon"
  unless literals.all (·.natAbs ≤ variables) do reject "it has a variable that the formula lacks"
  unless hints.all fun hint => 0 < hint ∧ hint < id do reject "a hint is no earlier clause"
  let hints := hints.map Int.toNat
  return if literals.isEmpty then .addEmpty id hints else .addRup id literals hints

/-- The lines up to the first that has no literals, for a formula with so many variables and clauses. -/
def read (variables clauses : Nat) (lrat : String) : Checked (Array IntAction) := do
  let text := lrat.toUTF8
  let mut actions := #[]
  let mut position := 0
  for _ in [:text.size] do
    if text.size ≤ position then break
    let count := actions.size + 1
    let (line, next) ← within s!"line {count}" (numbers text position #[] false 0 0)
    let step ← within s!"line {count}" (action variables (clauses + count) line)
    actions := actions.push step
    if step matches .addEmpty .. then return actions
    position := next
  reject "it ends without the empty clause"

end Certiopt.Colouring.Lrat
