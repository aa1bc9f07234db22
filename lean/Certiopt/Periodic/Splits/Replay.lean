import Certiopt.Periodic.Clients
import Certiopt.Periodic.Splits.Narrow
import Certiopt.Rules
/-!
# The rule `splits`

A branch and bound on the numbers of splits, stored in preorder. Each node takes the scope on top of a stack. It
branches on one of those numbers, or prices the periods so that all trees, or some of them, cost too much. The nodes do
not say how many children they have, so each scope has to come out exactly as the proof format defines it.
-/
namespace Certiopt.Periodic.Splits
open List

/-- Prices and dual values are written in units of this cost. -/
private def priceUnit : Nat := 2 ^ 16

private def readDual (scope : Scope) (json : Json) : Checked Dual := do
  let (period, degree, value) ← Read.triple Read.nat Read.nat Read.int json
  unless scope.bounds.any fun b => b.period = period ∧ b.degree = degree do reject "it names a split that is not open"
  return ⟨period, degree, value.toNat * priceUnit, (-value).toNat * priceUnit⟩

/-- The scopes that a node leaves. -/
private def visit (I : Items) (scope : Scope) (node : Json) :
    Checked { scopes : List Scope // ∀ W : Witness I, scope.Admits W → ∃ s ∈ scopes, s.Admits W } := do
  match ← Read.tagged node with
  | ("branch", body) =>
    let (period, degree, count) ← Read.triple Read.nat Read.nat Read.nat body
    unless scope.bounds.any fun b => b.period = period ∧ b.degree = degree ∧ b.least ≤ count ∧ count < b.most do
      reject "a branch is on a split that is not open, or one of its sides is empty"
    return ⟨scope.branch period degree count, fun _ A => A.branch ..⟩
  | ("prices", body) =>
    Read.only body ["root", "tolls"]
    let root ← Read.field body "root" Read.int
    let ⟨narrowed, kept⟩ ← scope.narrow I (root * priceUnit) (← Read.field body "tolls" (Read.list (readDual scope)))
    if none : narrowed.cases.isEmpty then return ⟨[], fun W A => by simpa [isEmpty_iff.mp none] using (kept W A).cases⟩
    else return ⟨[narrowed], fun W A => ⟨_, mem_cons_self, kept W A⟩⟩
  | (other, _) => unreadable s!"the node {other.quote} is unknown"

private def walk (I : Items) {claim : Prop} (nodes : List Json) (stack : List Scope)
    (covered : claim → ∃ W : Witness I, ∃ scope ∈ stack, scope.Admits W) : Confirmed (¬ claim) :=
  match nodes, stack with
  | [], [] => pure ⟨fun h => by simpa using covered h⟩
  | [], _ => reject "its nodes do not rule out every tree"
  | _, [] => reject "nodes follow the end of its tree"
  | node :: nodes, scope :: stack => do
    let ⟨scopes, kept⟩ ← visit I scope node
    walk I nodes (scopes ++ stack) fun h => (covered h).imp fun W => by have := kept W; grind

/-- Numbers the items, and gives their keys and the cases. Nothing is proved of this function. -/
private def number {t : Target} (cases : List (List (Item t))) : Array Nat × List (List Nat) := Id.run do
  let mut numbers : Std.HashMap (List Nat) Nat := {}
  let mut keys := #[]
  for items in cases do
    for item in items do
      unless numbers.contains item.name do
        numbers := numbers.insert item.name keys.size
        keys := keys.push item.key
  return (keys, cases.map (·.map (numbers.getD ·.name 0)))

private def mostClients : Nat := 2000

private def mostLongest : Nat := 8000

def check {S : Shares} (C : Clients S) (m : Measure) (body : Json) : Checked (Fact (m.problem S)) := do
  Read.only body ["bound", "longest", "nodes"]
  let bound ← Read.field body "bound" Read.rat
  let longest ← Read.field body "longest" Read.nat
  let nodes ← Read.field body "nodes" (Read.list pure)
  if C.weights.length > mostClients ∨ longest > mostLongest then
    decline s!"the rule \"splits\" with more than {mostClients} clients or \"longest\" above {mostLongest}"
  let ⟨_, positive⟩ ← require (0 < bound ∧ 0 < longest) "its bound or its longest period is not positive"
  let target : Target := ⟨C.goal m bound, C.denominator m⟩
  let clients : List (Item target) := (C.keys m).zipIdx.map fun x => { key := x.1, name := [0, x.2] }
  let ⟨named, covered⟩ ← listCases longest positive clients
  let (keys, cases) := number named
  let I : Items := ⟨target, keys, keys.map target.weight, rfl⟩
  let ⟨same, proper⟩ ← require (named.map keysOf = cases.map (·.map I.key) ∧
    ∀ items ∈ cases, items.Nodup ∧ ∀ item ∈ items, 0 < I.key item) "the items cannot be numbered"
  let ⟨refuted⟩ ← walk I (claim := target.Better (C.keys m)) nodes [.first I longest cases] fun B => by
    obtain ⟨c, member, short⟩ := covered (by simpa [clients, Function.comp_def] using B)
    obtain ⟨items, member, keys⟩ := mem_map.mp (same ▸ mem_map_of_mem (f := keysOf) member)
    obtain ⟨W, A⟩ := Scope.first_admits (I := I) member (proper _ member).1 (proper _ member).2 (keys ▸ short)
    exact ⟨W, _, mem_cons_self, A⟩
  return .bound bound (C.noneBetter m refuted)

end Certiopt.Periodic.Splits
