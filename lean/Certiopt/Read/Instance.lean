import Certiopt.Spec
import Certiopt.Read.Json
/-!
# Instances as JSON. This file is trusted.

It reads what `certiopt convert` prints, with the defaults that the manual gives, and refuses every other field.
-/
namespace Certiopt.Read

/-- The most vertices or other things that a count alone may stand for. -/
def mostNumbered : Nat := 10000000

def numbered (count : Nat) : Checked Names :=
  if count ≤ mostNumbered then pure (.numbered count) else unreadable s!"{count} is above the limit of {mostNumbered}"

def positive (x : Rat) : Checked Rat := if 0 < x then pure x else unreadable s!"{x} is not positive"

def nonnegative (x : Rat) : Checked Rat := if 0 ≤ x then pure x else unreadable s!"{x} is negative"

private def distinct (names : Array String) : Checked Names := do
  let mut positions : Std.HashMap String Nat := {}
  for name in names do
    if name ∈ positions then unreadable s!"the name {name.quote} is given twice"
    positions := positions.insert name positions.size
  return .listed positions

private def names : Json → Checked Names
  | json@(.arr _) => array name json >>= distinct
  | json => nat json >>= numbered

/-- The names of `count` things, which are their numbers unless the field is given. -/
private def namesOf (json : Json) (key : String) (count : Nat) : Checked Names := do
  let found ← fieldOr json key names (pure (.numbered count))
  if found.count = count then pure found else unreadable s!"{key}: {found.count} are named, but there are {count}"

/-- A value for each of `count` things, which is `absent` unless the field is given. -/
private def each {α : Type} (json : Json) (key : String) (read : Json → Checked α) (count : Nat) (absent : α) :
    Checked (Array α) := do
  let found ← fieldOr json key (array read) (pure (.replicate count absent))
  if found.size = count then pure found else unreadable s!"{key}: there are {found.size} entries for {count}"

/-- An interval `[left, right)`. On a circle it wraps round if `right < left`. -/
private def interval (circle : Option Rat) (json : Json) : Checked (Rat × Rat) := do
  let (left, right) ← pair rat rat json
  match circle with
  | none => if left < right then return (left, right)
  | some length =>
    if 0 ≤ min left right ∧ max left right ≤ length ∧ left ≠ right ∧ left - right ≠ length then
      return (if left = length then 0 else left, right)
  unreadable "the interval is empty, runs backwards or leaves the circle"

/-- The most intervals. All their pairs are tried, and those that meet are kept as edges. -/
def mostIntervals : Nat := 5000

/-- Two intervals meet if one holds the start of the other. -/
private def meetings (intervals : Array (Rat × Rat)) : List (Nat × Nat) :=
  let holds := fun (left, right) (x : Rat) => if left < right then left ≤ x && x < right else left ≤ x || x < right
  let all := intervals.toList.zipIdx
  all.flatMap fun (own, u) => (all.drop (u + 1)).filterMap fun (other, v) =>
    if holds own other.1 || holds other own.1 then some (u, v) else none

private def graph (json : Json) : Checked (Instance × Names) := do
  let (names, edges) ← if has json "intervals" then do
      only json ["kind", "vertices", "intervals", "circle", "weights"]
      let intervals ← field json "intervals" (array (interval (← field? json "circle" rat)))
      if intervals.size > mostIntervals then decline s!"a graph of more than {mostIntervals} intervals"
      pure (← namesOf json "vertices" intervals.size, meetings intervals)
    else do
      only json ["kind", "vertices", "edges", "weights"]
      let names ← field json "vertices" names
      pure (names, ← fieldOr json "edges" (list (pair names.position names.position)) (pure []))
  let weights ← each json "weights" (rat >=> nonnegative) names.count 1
  return (.graph { size := names.count, edges, weight := (weights.getD · 0) }, names)

private def shares (json : Json) : Checked (Instance × Names) := do
  if has json "probabilities" then decline "shares that are given as probabilities"
  let key := if has json "periods" then "periods" else "weights"
  only json ["kind", "clients", key]
  let numbers ← field json key (list (rat >=> positive))
  let weights := if key = "periods" then numbers.map (1 / ·) else numbers
  return (.shares { weights }, ← namesOf json "clients" weights.length)

private def packing (json : Json) : Checked (Instance × Names) := do
  only json ["kind", "capacity", "sizes", "demands", "items"]
  let sizes ← field json "sizes" (array (rat >=> positive))
  let types := (sizes.zip (← each json "demands" nat sizes.size 1)).toList
  return (.packing { capacity := ← field json "capacity" (rat >=> positive), types }, ← namesOf json "items" sizes.size)

private def jobs (json : Json) : Checked (Instance × Names) := do
  only json ["kind", "machines", "durations", "jobs"]
  let durations ← field json "durations" (list (rat >=> positive))
  let machines ← field json "machines" (rat >=> positive >=> whole)
  return (.jobs { machines, durations }, ← namesOf json "jobs" durations.length)

/-- The links, and the nodes in the order in which the links first name them. -/
private def network (directed : Bool) (json : Json) : Checked (List Link × Names) := do
  let mut nodes : Std.HashMap String Nat := {}
  let mut joined : Std.HashMap (Nat × Nat) Unit := {}
  let mut links := #[]
  for link in ← array pure json do
    only link ["from", "to", "capacity"]
    let (first, second) := (← field link "from" name, ← field link "to" name)
    nodes := nodes.insertIfNew first nodes.size
    nodes := nodes.insertIfNew second nodes.size
    let (source, target) := (nodes.getD first 0, nodes.getD second 0)
    if source = target then unreadable s!"a link joins {first.quote} to itself"
    if (source, target) ∈ joined ∨ (¬ directed ∧ (target, source) ∈ joined) then
      unreadable s!"two links join {first.quote} and {second.quote}"
    joined := joined.insert (source, target) ()
    links := links.push { source, target, capacity := ← fieldOr link "capacity" (rat >=> positive) (pure 1) }
  return (links.toList, .listed nodes)

private def call (nodes : Names) (json : Json) : Checked Call := do
  only json ["name", "from", "to", "bandwidth", "duration", "release", "path"]
  let (source, target) := (← field json "from" nodes.position, ← field json "to" nodes.position)
  if source = target then unreadable "a call joins a node to itself"
  return {
    source, target
    bandwidth := ← fieldOr json "bandwidth" (rat >=> positive) (pure 1)
    duration := ← fieldOr json "duration" (rat >=> positive >=> whole) (pure 1)
    release := ← fieldOr json "release" nat (pure 0)
    path := ← field? json "path" (list nodes.position) }

/-- `delay` bears on admission alone, which is not among the problems here. -/
private def calls (json : Json) : Checked (Instance × Names) := do
  only json ["kind", "directed", "delay", "links", "calls"]
  let directed ← fieldOr json "directed" bool (pure false)
  let (links, nodes) ← field json "links" (network directed)
  let calls ← field json "calls" (array (call nodes))
  return (.calls { directed, links, size := calls.size, call := (calls.getD · ⟨0, 0, 0, 0, 0, none⟩) }, nodes)

/-- An end that is `null` is no limit. A lower one that is left out is `lowest`. -/
private def range (lowest : Option Rat) (json : Json) : Checked Range :=
  return { lower := ← if has json "lower" then field? json "lower" rat else pure lowest
           upper := ← field? json "upper" rat }

private def «variable» (json : Json) : Checked Variable := do
  only json ["name", "cost", "lower", "upper", "integer"]
  let integer ← fieldOr json "integer" bool (pure false)
  return { cost := ← fieldOr json "cost" rat (pure 0), range := ← range (some 0) json, integer }

private def row (names : Names) (json : Json) : Checked Row := do
  only json ["name", "terms", "lower", "upper"]
  let terms ← (← field json "terms" entries).mapM fun (key, a) => return (← names.position (.str key), ← rat a)
  return { terms, range := ← range none json }

private def linear (json : Json) : Checked (Instance × Names) := do
  only json ["kind", "sense", "constant", "variables", "constraints"]
  let sense ← fieldOr json "sense" text (pure "min")
  unless sense = "min" ∨ sense = "max" do unreadable "the sense is \"min\" or \"max\""
  let variables ← field json "variables" (array «variable»)
  let names ← field json "variables" (array (field · "name" name) >=> distinct)
  let program := {
    maximise := sense = "max"
    constant := ← fieldOr json "constant" rat (pure 0)
    size := variables.size
    var := (variables.getD · ⟨0, ⟨none, none⟩, false⟩)
    rows := ← fieldOr json "constraints" (list (row names)) (pure []) }
  return (.linear program, names)

def instanceOfJson (json : Json) : Checked (Instance × Names) := do
  match ← field json "kind" text with
  | "graph" => graph json
  | "shares" => shares json
  | "packing" => packing json
  | "jobs" => jobs json
  | "calls" => calls json
  | "linear" => linear json
  | other => unreadable s!"the kind {other.quote} is unknown"

end Certiopt.Read
