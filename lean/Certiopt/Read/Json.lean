import Std.Data.HashMap
import Certiopt.Read.Parse
/-! # Values out of JSON. This file is trusted. -/
namespace Certiopt
namespace Read

def text : Json → Checked String
  | .str text => pure text
  | _ => unreadable "a string was expected"

def bool : Json → Checked Bool
  | .bool b => pure b
  | _ => unreadable "true or false was expected"

/-- A number, bare or in a string. -/
def rat : Json → Checked Rat
  | .int n => pure n
  | .decimal x => pure x
  | .str text => number text
  | _ => unreadable "a number was expected"

def int : Json → Checked Int
  | .int n => pure n
  | json => do
    let x ← rat json
    if x.den = 1 then pure x.num else unreadable s!"{x} is no whole number"

def nat : Json → Checked Nat
  | .int (.ofNat n) => pure n
  | json => rat json >>= whole

@[specialize] def array {α : Type} (item : Json → Checked α) : Json → Checked (Array α)
  | .arr items => items.mapIdxM fun k json => within s!"entry {k + 1}" (item json)
  | _ => unreadable "a list was expected"

@[inline] def list {α : Type} (item : Json → Checked α) (json : Json) : Checked (List α) :=
  Array.toList <$> array item json

@[specialize] def pair {α β : Type} (first : Json → Checked α) (second : Json → Checked β) : Json → Checked (α × β)
  | .arr #[a, b] => return (← first a, ← second b)
  | _ => unreadable "a list of two was expected"

@[specialize] def triple {α β γ : Type} (first : Json → Checked α) (second : Json → Checked β)
    (third : Json → Checked γ) : Json → Checked (α × β × γ)
  | .arr #[a, b, c] => return (← first a, ← second b, ← third c)
  | _ => unreadable "a list of three was expected"

def nullable {α : Type} (read : Json → Checked α) : Json → Checked (Option α)
  | .null => pure none
  | json => some <$> read json

/-- The keys of an object, with their values. -/
def entries : Json → Checked (List (String × Json))
  | .obj fields => pure fields
  | _ => unreadable "an object was expected"

/-- An object with one key, such as a step or a node of a proof. -/
def tagged (json : Json) : Checked (String × Json) := do
  let [entry] ← entries json | unreadable "an object with one key was expected"
  return entry

/-- Refuses an object that has any other key, since that might bear on the problem. -/
def only (json : Json) (keys : List String) : Checked Unit := do
  for (key, _) in ← entries json do
    unless keys.contains key do unreadable s!"the field {key.quote} is unknown"

def has (json : Json) (key : String) : Bool := (entries json).toOption.any (·.any (·.1 = key))

/-- A field that may be left out or be `null`. -/
@[inline] def fieldOr {α : Type} (json : Json) (key : String) (read : Json → Checked α) (absent : Checked α) :
    Checked α :=
  match json with
  | .obj fields => match fields.lookup key with
    | some .null | none => absent
    | some value => within key (read value)
  | _ => unreadable "an object was expected"

@[inline] def field {α : Type} (json : Json) (key : String) (read : Json → Checked α) : Checked α :=
  fieldOr json key read (unreadable s!"the field {key.quote} is missing")

@[inline] def field? {α : Type} (json : Json) (key : String) (read : Json → Checked α) : Checked (Option α) :=
  fieldOr json key (nullable read) (pure none)

/-- A name is a string or an integer, and `1` is `"1"`. -/
def name : Json → Checked String
  | .str text => pure text
  | .int n => pure (toString n)
  | _ => unreadable "a name was expected"

end Read

/-- The names of the vertices, clients, nodes, items, jobs or variables of an instance. -/
inductive Names
  /-- The names 1 to `count`. -/
  | numbered (count : Nat)
  | listed (positions : Std.HashMap String Nat)

def Names.count : Names → Nat
  | numbered count => count
  | listed positions => positions.size

/-- The position of a name, from 0. -/
def Names.position (names : Names) (json : Json) : Checked Nat := do
  if let (.numbered count, .int (.ofNat (n + 1))) := (names, json) then
    if n < count then return n
  let name ← Read.name json
  let found := match names with
    | .numbered count => (Read.digits? name).filter (fun n => 1 ≤ n ∧ n ≤ count ∧ toString n = name) |>.map (· - 1)
    | .listed positions => positions[name]?
  found.elim (unreadable s!"the instance has no name {name.quote}") pure

end Certiopt
