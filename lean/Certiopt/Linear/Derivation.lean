import Certiopt.Rules
import Certiopt.Linear.Case
/-!
# The rule `derivation`

A derivation is a branch-and-cut tree in preorder, in the manner of VIPR (Cheung, Gleixner and Steffy). Each node
replaces the first open case by others, and the case is closed once they are. A cut is one more goal with a subtree of
its own, so no formula for any kind of cut is needed.
-/
namespace Certiopt.Linear
variable {L : Program} {parts : Nat} {x : Nat → Rat}

/-- Cases that are all that is left to show of `case`. -/
private abbrev Children (case : Case L parts) :=
  { children : List (Case L parts) // (∀ child ∈ children, child.Closed) → case.Closed }

@[inline] private def Children.both {case : Case L parts} (first second : Case L parts)
    (enough : first.Closed → second.Closed → case.Closed) : Children case :=
  ⟨[first, second], fun closed => enough (closed _ (by simp)) (closed _ (by simp))⟩

private def Case.withRow (case : Case L parts) (row : Sides L.size) : Case L parts :=
  { case with added := case.added.push row }

private theorem keeps_push {added : Array (Sides L.size)} {row : Sides L.size} (keeps : Keeps L added x)
    (kept : row.Contains x) : Keeps L (added.push row) x :=
  ⟨keeps.1, fun _ member => (Array.mem_push.mp member).elim (keeps.2 _) (· ▸ kept)⟩

private def branch (case : Case L parts) (json : Json) : Checked (Children case) := do
  let (j, most) ← Read.pair (readVariable L.size) Read.int json
  let ⟨integer⟩ ← require (L.var j).integer "it branches on a variable that need not be whole"
  let child (negative : Bool) (most : Int) : Case L parts :=
    { case with box := case.box.tighten ⟨j, negative, most * parts⟩ }
  return .both (child false most) (child true (-(most + 1))) fun down up x keeps inside => by
    obtain ⟨k, whole⟩ := (keeps.1.1 j j.isLt).2 integer
    have holds {negative : Bool} {most : Int} (h : (if negative then -k else k) ≤ most) :
        Bound.Holds ⟨j, negative, most * parts⟩ parts x := by
      rw [Bound.Holds, Rat.intCast_mul]
      refine Rat.mul_le_mul_of_nonneg_right ?_ Rat.natCast_nonneg
      cases negative <;> simpa [signed, whole] using Rat.intCast_le_intCast.mpr h
    by_cases below : k ≤ most
    · exact down x keeps (Box.contains_tighten inside (holds below))
    · exact up x keeps (Box.contains_tighten inside (holds (by simp only [if_true]; omega)))

/-- The terms and the side of a split or a cut. -/
private def readInequality (n : Nat) (json : Json) : Checked (List (Term n) × Int) := do
  Read.only json ["terms", "side"]
  let amounts ← Read.field json "terms" (readAmounts n)
  if amounts.any (·.2 = 0) then reject "a coefficient is 0"
  return (amounts.map fun (j, a) => .of j a, ← Read.field json "side" Read.int)

private def split (case : Case L parts) (json : Json) : Checked (Children case) := do
  let (terms, side) ← readInequality L.size json
  let ⟨_, integer⟩ ← require (!terms.isEmpty ∧ allInteger L terms) "it splits on something that need not be whole"
  return .both (case.withRow { upper := some ⟨terms, side - 1⟩ }) (case.withRow { lower := some (.atLeast terms side) })
    fun down up x keeps => by
      obtain ⟨k, whole⟩ := dot_multiple keeps.1 integer fun _ _ => Nat.one_dvd _
      have whole : dot terms x = k := by simpa using whole
      by_cases below : k ≤ side - 1
      · refine down x (keeps_push keeps ?_)
        simpa [Sides.contains_iff, Halfspace.Contains, whole] using Rat.intCast_le_intCast.mpr below
      · refine up x (keeps_push keeps ?_)
        simpa [Sides.contains_iff, whole] using Rat.intCast_le_intCast.mpr (show side ≤ k by omega)

private def cut (case : Case L parts) (json : Json) : Checked (Children case) := do
  let (terms, side) ← readInequality L.size json
  return .both { case with goal := .atLeast L terms side } (case.withRow { lower := some (.atLeast terms side) })
    fun proved rest x keeps inside => by
      refine rest x (keeps_push keeps ?_) inside
      simpa [Sides.contains_iff] using Goal.le_of_not_broken keeps.1 (proved x keeps inside)

private def expand (S : Scaled L) (parts_pos : 0 < parts) (case : Case L parts) (node : Json) :
    Checked (Children case) := do
  let (kind, json) ← Read.tagged node
  match kind with
  | "leaf" =>
    let ⟨closed⟩ ← case.close S parts_pos (← readMultipliers json)
    return ⟨[], fun _ => closed⟩
  | "propagate" =>
    let ⟨box, contains⟩ ← propagate S parts_pos case.added case.box (← Read.array Read.nat json)
    return ⟨[{ case with box }], fun closed x keeps inside =>
      closed _ (List.mem_singleton_self _) x keeps (contains x keeps inside)⟩
  | "fix" =>
    let ⟨rest, enough⟩ ← case.fix S parts_pos (← readMultipliers json)
    return ⟨[rest], fun closed => enough (closed _ (List.mem_singleton_self _))⟩
  | "branch" => branch case json
  | "split" => split case json
  | "cut" => cut case json
  | other => unreadable s!"the node {other.quote} is unknown"

/-- Each open case has its own list of bounds and of added rows. This is the most entries of them all. -/
private def openEntries : Nat := 2 ^ 28

/-- Closes the `count` open cases by the nodes from `number` on. Together they show `p`. -/
private def walk {p : Prop} (S : Scaled L) (parts_pos : 0 < parts) (nodes : Array Json) (number count : Nat)
    (cases : List (Case L parts)) (enough : (∀ case ∈ cases, case.Closed) → p) : Confirmed p :=
  match cases, enough with
  | [], enough =>
    if number < nodes.size then reject "it has nodes after the end of its tree" else pure ⟨enough (by simp)⟩
  | case :: later, enough =>
    if count * (L.size + case.added.size) > openEntries then decline s!"a derivation with {count} open cases"
    else if inside : number < nodes.size then do
      let ⟨children, closes⟩ ← within s!"node {number}" (expand S parts_pos case nodes[number])
      walk S parts_pos nodes (number + 1) (count + children.length - 1) (children ++ later) fun closed =>
        have ⟨own, others⟩ := List.forall_mem_append.mp closed
        enough (List.forall_mem_cons.mpr ⟨closes own, others⟩)
    else reject "its tree lacks a node"
termination_by nodes.size - number

/-- The nodes show that the terms sum to at least `least` in every solution. -/
private def derive (S : Scaled L) (nodes : Array Json) (terms : List (Term L.size)) (least : Rat) :
    Confirmed (∀ x, L.IsSolution x → least ≤ dot terms x) := do
  let stated ← Stated.of L
  walk S stated.parts_pos nodes 0 1 [⟨#[], stated.box, .atLeast L terms least⟩] fun closed x solution =>
    Goal.le_of_not_broken solution <|
      closed _ (List.mem_singleton_self _) x ⟨solution, by simp⟩ (stated.contains x solution)

def checkDerivation (S : Scaled L) (json : Json) : Checked (Fact L.linear) := do
  Read.only json ["bound", "nodes"]
  let nodes ← Read.field json "nodes" (Read.array pure)
  match ← Read.field? json "bound" Read.rat with
  | some bound =>
    let ⟨holds⟩ ← derive S nodes S.objective (S.level bound)
    return .bound bound (S.noneBetter_iff.mpr holds)
  | none =>
    let ⟨absurd⟩ ← derive S nodes [] 1
    return .infeasible fun ⟨_, x, solution, _⟩ => by have := absurd x solution; rw [dot_nil] at this; grind

end Certiopt.Linear
