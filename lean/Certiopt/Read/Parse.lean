import Std.Data.HashSet
import Certiopt.Read.Number
/-!
# From text to JSON. This file is trusted.

Lean's own parser keeps only the last of two fields with one name, which would hide a part of a file. It would also link
Lean's compiler into the program, whose start takes longer than most checks.
-/
namespace Certiopt

inductive Json
  | null
  | bool (b : Bool)
  | int (n : Int)
  /-- A number with a point or an exponent. -/
  | decimal (x : Rat)
  | str (text : String)
  | arr (items : Array Json)
  | obj (fields : List (String × Json))

namespace Read

/-- The deepest nesting of lists and objects, which the parser follows on the stack. -/
def nesting : Nat := 20000

/-- What was read and the position after it, or the position of a fault and its cause. -/
private inductive Parsed (α : Type)
  | ok (value : α) (next : Nat)
  | fault (position : Nat) (cause : String)

@[inline] private def Parsed.andThen {α β : Type} : Parsed α → (α → Nat → Parsed β) → Parsed β
  | ok value next, rest => rest value next
  | fault position cause, _ => fault position cause

variable (bytes : ByteArray)

/-- The byte at a position, as a character. Past the end it is 0, which JSON has nowhere. -/
@[inline] private def peek (i : Nat) : Char := if h : i < bytes.size then .ofUInt8 bytes[i] else '\x00'

@[specialize] private def skipWhile (test : Char → Bool) (i : Nat) : Nat :=
  if i < bytes.size ∧ test (peek bytes i) then skipWhile test (i + 1) else i
termination_by bytes.size - i

private def skipSpace (i : Nat) : Nat := skipWhile bytes Char.isWhitespace i

/-- The number that the `u` at `i` and four hexadecimal digits stand for. -/
private def codeUnit (i : Nat) : Option Nat :=
  [1, 2, 3, 4].foldlM (init := 0) fun n k =>
    ("0123456789abcdef".toList.idxOf? (peek bytes (i + k)).toLower).map (16 * n + ·)

/-- The character that the escape from `i` on, after its backslash, stands for, and the length of that escape. -/
private def escape (i : Nat) : Option (Char × Nat) :=
  match peek bytes i with
  | '"' => ('"', 1) | '\\' => ('\\', 1) | '/' => ('/', 1) | 'n' => ('\n', 1) | 'r' => ('\r', 1) | 't' => ('\t', 1)
  | 'b' => ('\x08', 1) | 'f' => ('\x0c', 1)
  | 'u' => do
    let high ← codeUnit bytes i
    if high.isValidChar then return (.ofNat high, 5)
    let low ← codeUnit bytes (i + 6)
    guard (high < 0xDC00 ∧ peek bytes (i + 5) = '\\' ∧ peek bytes (i + 6) = 'u' ∧ 0xDC00 ≤ low ∧ low < 0xE000)
    return (.ofNat (0x10000 + 0x400 * (high - 0xD800) + (low - 0xDC00)), 11)
  | _ => none

/-- The rest of a string, of which `before` has been read. Here and below, `fuel` only shows that a loop ends. -/
private def string (before : ByteArray) (i : Nat) : (fuel : Nat) → Parsed String
  | 0 => .fault i "a string does not end"
  | fuel + 1 =>
    let stop := skipWhile bytes (fun c => c != '"' && c != '\\' && ' ' ≤ c) i
    let before := bytes.copySlice i before before.size (stop - i) (exact := false)
    match peek bytes stop, escape bytes (stop + 1) with
    | '"', _ => (String.fromUTF8? before).elim (.fault i "this is not UTF-8") (.ok · (stop + 1))
    | '\\', some (c, length) => string (c.toString.toUTF8.foldl .push before) (stop + 1 + length) fuel
    | _, _ => .fault stop "a string does not end, or has an unknown escape"

/-- A number, `true`, `false` or `null`. -/
private def word (i : Nat) : Parsed Json :=
  let stop := skipWhile bytes (fun c => c.isAlphanum || c == '.' || c == '+' || c == '-') i
  if i < stop ∧ skipWhile bytes Char.isDigit i = stop ∧ (peek bytes i ≠ '0' ∨ stop = i + 1) then
    .ok (.int (valueOfDigits bytes i stop)) stop
  else
    match (String.fromUTF8? (bytes.extract i stop)).getD "" with
    | "null" => .ok .null stop
    | "true" => .ok (.bool true) stop
    | "false" => .ok (.bool false) stop
    | text =>
      let integer := (integer? text).filter (toString · = text) |>.map Json.int
      (integer <|> (number? text).map Json.decimal).elim (.fault i "a value was expected") (.ok · stop)

/-- Items with commas between them, up to the character `close`. -/
@[specialize] private def items {α : Type} (item : Nat → Parsed α) (close : Char) (before : Array α) (i : Nat) :
    (fuel : Nat) → Parsed (Array α)
  | 0 => .fault i s!"{close} was expected"
  | fuel + 1 =>
    let i := skipSpace bytes i
    if before.isEmpty ∧ peek bytes i = close then .ok before (i + 1) else
    (item i).andThen fun own i =>
      let i := skipSpace bytes i
      if peek bytes i = close then .ok (before.push own) (i + 1)
      else if peek bytes i = ',' then items item close (before.push own) (i + 1) fuel
      else .fault i s!"a comma or {close} was expected"

private def value : (depth : Nat) → (i : Nat) → Parsed Json
  | 0, i => .fault i s!"lists are nested more than {nesting} deep"
  | depth + 1, i =>
    let field (i : Nat) : Parsed (String × Json) :=
      if peek bytes i ≠ '"' then .fault i "the name of a field was expected" else
      (string bytes .empty (i + 1) bytes.size).andThen fun key i =>
        let i := skipSpace bytes i
        if peek bytes i ≠ ':' then .fault i "a colon was expected" else
        (value depth (skipSpace bytes (i + 1))).andThen fun own => .ok (key, own)
    match peek bytes i with
    | '"' => (string bytes .empty (i + 1) bytes.size).andThen fun text => .ok (.str text)
    | '[' => (items bytes (value depth) ']' #[] (i + 1) bytes.size).andThen fun all => .ok (.arr all)
    | '{' => (items bytes field '}' #[] (i + 1) bytes.size).andThen fun all =>
      if all.size ≤ 1 ∨ (Std.HashSet.ofArray (all.map (·.1))).size = all.size then .ok (.obj all.toList)
      else fun _ => .fault i "this object has two fields with one name"
    | _ => word bytes i

def parse (text : String) : Checked Json :=
  let bytes := text.toUTF8
  let refuse (i : Nat) (cause : String) :=
    let line := bytes.foldl (fun line byte => line + (byte == '\n'.toUInt8).toNat) 1 0 i
    unreadable s!"line {line}, byte {i + 1}: {cause}"
  match value bytes nesting (skipSpace bytes 0) with
  | .ok json i => if skipSpace bytes i = bytes.size then pure json else refuse i "text follows the end of the JSON"
  | .fault i cause => refuse i cause

end Read
end Certiopt
