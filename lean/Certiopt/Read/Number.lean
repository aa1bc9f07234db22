import Certiopt.Base.Checked
/-! # Exact numbers from their digits: `3`, `-0.1`, `1e-30`, `2/5`. This file is trusted. -/
namespace Certiopt.Read

/-- The most digits of an exponent. A longer one stands for a number that would fill the memory. -/
def exponentDigits : Nat := 5

/-- So many decimal digits fit a machine word. Longer numbers are read in halves, which is not quadratic. -/
private def wordDigits : Nat := 18

/-- The number that the decimal digits from `start` to `stop` spell. -/
def valueOfDigits (bytes : ByteArray) (start stop : Nat) : Nat :=
  if stop - start ≤ wordDigits then bytes.foldl (fun n digit => 10 * n + (digit - '0'.toUInt8).toNat) 0 start stop
  else
    let middle := (start + stop) / 2
    valueOfDigits bytes start middle * 10 ^ (stop - middle) + valueOfDigits bytes middle stop
termination_by stop - start
decreasing_by all_goals (simp only [wordDigits] at *; omega)

def digits? (text : String) : Option Nat :=
  if !text.isEmpty && text.all Char.isDigit then valueOfDigits text.toUTF8 0 text.utf8ByteSize else none

def integer? (text : String) : Option Int :=
  if text.startsWith '-' then (digits? (text.drop 1).copy).map (-·)
  else (digits? (text.dropPrefix '+').copy).map (·)

private def decimal? (text : String) : Option Rat := do
  let (mantissa, exponent) ← match text.toLower.splitOn "e" with
    | [mantissa] => some (mantissa, 0)
    | [mantissa, exponent] => (integer? exponent).map (mantissa, ·)
    | _ => none
  guard (exponent.natAbs < 10 ^ exponentDigits)
  match mantissa.splitOn "." with
  | [whole] => return (← integer? whole) * (10 : Rat) ^ exponent
  | [whole, part] =>
    guard (part.all Char.isDigit)
    return (← integer? (whole ++ part)) * (10 : Rat) ^ (exponent - part.length)
  | _ => none

def number? (text : String) : Option Rat :=
  let term (text : String) := (integer? text).map Rat.ofInt <|> decimal? text.trimAscii.copy
  match (text.split '/').toStringList with
  | [whole] => term whole
  | [top, bottom] => do return (← term top) / (← (term bottom).filter (0 < ·))
  | _ => none

def number (text : String) : Checked Rat :=
  match number? text with
  | some x => pure x
  | none => unreadable s!"{(text.take 40).copy.quote} is no number"

def whole (x : Rat) : Checked Nat :=
  if x.den = 1 ∧ 0 ≤ x.num then pure x.num.toNat else unreadable s!"{x} is no whole number from 0"

end Certiopt.Read
