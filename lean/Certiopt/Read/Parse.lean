import Certiopt.Read.Json
/-!
# From text to JSON. This file is trusted.

Lean's parser keeps only the last of two fields with one name, which would hide a part of the file. So the fields in the
text are counted, by their colons, and the parsed value must have as many.
-/
namespace Certiopt.Read

/-- The deepest nesting of lists and objects, which the parser follows on the stack. -/
def nesting : Nat := 20000

/-- The colons outside strings, from the byte `i` on. `exponent` is 1 more than the digits of an exponent in progress. -/
private def colons (bytes : ByteArray) (i : Nat) (inString : Bool) (found depth exponent : Nat) : Checked Nat :=
  if h : i < bytes.size then
    let c := Char.ofUInt8 bytes[i]
    if inString then colons bytes (if c = '\\' then i + 2 else i + 1) (c ≠ '"') found depth 0
    else if depth > nesting then unreadable s!"lists are nested more than {nesting} deep"
    else if exponent > exponentDigits + 1 then unreadable s!"an exponent has more than {exponentDigits} digits"
    else
      let depth := if c = '[' ∨ c = '{' then depth + 1 else if c = ']' ∨ c = '}' then depth - 1 else depth
      let exponent :=
        if c = 'e' ∨ c = 'E' then 1 else if exponent = 0 ∨ c = ',' then 0 else exponent + c.isDigit.toNat
      colons bytes (i + 1) (c = '"') (found + (c == ':').toNat) depth exponent
  else pure found
termination_by bytes.size - i
decreasing_by all_goals grind

/-- The fields of all objects in a value, down to a depth. -/
private def fieldCount : Nat → Json → Nat
  | depth + 1, .arr items => items.foldl (· + fieldCount depth ·) 0
  | depth + 1, .obj fields => fields.foldl (fun count _ value => count + 1 + fieldCount depth value) 0
  | _, _ => 0

def parse (text : String) : Checked Json := do
  let written ← colons text.toUTF8 0 false 0 0 0
  let json ← (Lean.Json.parse text).mapError (.unreadable s!"this is no JSON: {·}")
  if fieldCount nesting json ≠ written then unreadable "an object has two fields with one name"
  return json

end Certiopt.Read
