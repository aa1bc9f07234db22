/-!
# The specification

This page defines the problems, and what it means for a result to be true. It imports nothing but Lean's own library.
`Certiopt.verify_sound` proves that the program accepts only results that are true in this sense.

`Rat` is the rational numbers. Vertices, nodes, clients, calls and variables are numbered from 0.
-/
namespace Certiopt

/-- The sum of `f x` over the members `x` of a list. -/
def sumOf {α : Type} (list : List α) (f : α → Rat) : Rat := (list.map f).sum

/-- The largest `f x` over the members `x` of a list, or 0 if none is larger. -/
def maxOf {α : Type} (list : List α) (f : α → Rat) : Rat := (list.map f).foldr max 0

/-! ## Problems and results -/

/-- The yes-or-no question that some problems ask beside their value. -/
inductive Question | none | atMostOne | feasible

/-- A problem on one instance. `Attains v` says that some valid solution has the value `v`. -/
structure Problem where
  maximise : Bool := false
  question : Question := .none
  Attains : Rat → Prop

/-- No valid solution is better than `bound`. -/
def Problem.NoneBetter (P : Problem) (bound : Rat) : Prop :=
  ∀ v, P.Attains v → if P.maximise then v ≤ bound else bound ≤ v

def Problem.Optimum (P : Problem) (v : Rat) : Prop := P.Attains v ∧ P.NoneBetter v

def Problem.Feasible (P : Problem) : Prop := ∃ v, P.Attains v

def Problem.Unbounded (P : Problem) : Prop := ∀ bound, ¬ P.NoneBetter bound

/-- `answer` is the right answer to the problem's question. -/
def Problem.Answers (P : Problem) (answer : Bool) : Prop :=
  match P.question with
  | .none => False
  | .atMostOne => answer ↔ if P.maximise then P.NoneBetter 1 else ∃ v, P.Attains v ∧ v ≤ 1
  | .feasible => answer ↔ P.Feasible

/-- What a result file states. A field that is `null` there is `none` here, and states nothing. -/
structure Claim where
  lower : Option Rat
  upper : Option Rat
  value : Option Rat
  answer : Option Bool
  unbounded : Bool

structure Claim.Holds (claim : Claim) (P : Problem) : Prop where
  lower : ∀ b, claim.lower = some b → if P.maximise then P.Attains b else P.NoneBetter b
  upper : ∀ b, claim.upper = some b → if P.maximise then P.NoneBetter b else P.Attains b
  value : ∀ v, claim.value = some v → P.Optimum v
  answer : ∀ a, claim.answer = some a → P.Answers a
  unbounded : claim.unbounded → P.Unbounded

/-! ## Graphs -/

structure Graph where
  size : Nat
  edges : List (Nat × Nat)
  weight : Nat → Rat

namespace Graph

def Adjacent (G : Graph) (u v : Nat) : Prop := u ≠ v ∧ ((u, v) ∈ G.edges ∨ (v, u) ∈ G.edges)

/-- A set of vertices is a list of them without repeats. -/
def IsSet (G : Graph) (set : List Nat) : Prop := set.Nodup ∧ ∀ v ∈ set, v < G.size

def IsIndependent (G : Graph) (set : List Nat) : Prop := G.IsSet set ∧ ∀ u ∈ set, ∀ v ∈ set, ¬ G.Adjacent u v

def IsClique (G : Graph) (set : List Nat) : Prop := G.IsSet set ∧ ∀ u ∈ set, ∀ v ∈ set, u ≠ v → G.Adjacent u v

def IsVertexCover (G : Graph) (set : List Nat) : Prop := G.IsSet set ∧ ∀ u v, G.Adjacent u v → u ∈ set ∨ v ∈ set

/-- Give amounts to independent sets, so that each vertex gets its weight. The value is their total. -/
def fractionalChromatic (G : Graph) : Problem where
  Attains value := ∃ sets : List (List Nat × Rat),
    (∀ s ∈ sets, G.IsIndependent s.1 ∧ 0 ≤ s.2) ∧
    (∀ v < G.size, G.weight v ≤ sumOf sets fun s => if v ∈ s.1 then s.2 else 0) ∧
    value = sumOf sets (·.2)

def stab (G : Graph) : Problem := { G.fractionalChromatic with question := .atMostOne }

/-- Choose colour classes, so that each vertex has as many colours as its weight. The value is their number. -/
def chromatic (G : Graph) : Problem where
  Attains value := ∃ classes : List (List Nat),
    (∀ set ∈ classes, G.IsIndependent set) ∧
    (∀ v < G.size, G.weight v ≤ (classes.countP (v ∈ ·) : Nat)) ∧
    value = classes.length

def maxClique (G : Graph) : Problem where
  maximise := true
  Attains value := ∃ set, G.IsClique set ∧ value = sumOf set G.weight

def qstab (G : Graph) : Problem := { G.maxClique with question := .atMostOne }

def independentSet (G : Graph) : Problem where
  maximise := true
  Attains value := ∃ set, G.IsIndependent set ∧ value = sumOf set G.weight

def vertexCover (G : Graph) : Problem where
  Attains value := ∃ set, G.IsVertexCover set ∧ value = sumOf set G.weight

end Graph

/-! ## Scheduling trees -/

/-- The lists that are the periods of the leaves of some tree. A node serves its children in turn, so the period of a
leaf is the product of the degrees above it. Every tree grows from its root by giving some leaf `k` children. -/
inductive LeafPeriods : List Nat → Prop
  | root : LeafPeriods [1]
  | split {p rest} (k : Nat) : 0 < k → LeafPeriods (p :: rest) → LeafPeriods (List.replicate k (k * p) ++ rest)
  | reorder {these those} : LeafPeriods these → these.Perm those → LeafPeriods those

structure Shares where
  weights : List Rat

namespace Shares

/-- The weights, scaled to sum 1. -/
def shares (S : Shares) : List Rat := S.weights.map (· / S.weights.sum)

/-- Each client has a leaf of its own in some tree. Other leaves may be idle. -/
def IsSchedule (S : Shares) (periods : List Nat) : Prop :=
  periods.length = S.weights.length ∧ ∃ idle, LeafPeriods (periods ++ idle)

def treeMax (S : Shares) : Problem where
  Attains value := ∃ periods, S.IsSchedule periods ∧ value = maxOf (S.shares.zip periods) fun (a, p) => a * p

def treeAve (S : Shares) : Problem where
  Attains value := ∃ periods, S.IsSchedule periods ∧ value = sumOf (S.shares.zip periods) fun (a, p) => a * a * p

end Shares

/-! ## Bins and machines -/

/-- `types` has pairs of a size and the number of items of that size. -/
structure Packing where
  capacity : Rat
  types : List (Rat × Nat)

def Packing.items (B : Packing) : List Rat := B.types.flatMap fun (size, demand) => List.replicate demand size

/-- Split the items into bins, none above the capacity. The value is their number. `Perm` is equality up to order. -/
def Packing.binPacking (B : Packing) : Problem where
  Attains value := ∃ bins : List (List Rat),
    bins.flatten.Perm B.items ∧ (∀ bin ∈ bins, bin.sum ≤ B.capacity) ∧ value = bins.length

structure Jobs where
  machines : Nat
  durations : List Rat

/-- Split the jobs among the machines. The value is the largest load. -/
def Jobs.identicalMachines (J : Jobs) : Problem where
  Attains value := ∃ loads : List (List Rat),
    loads.flatten.Perm J.durations ∧ loads.length ≤ J.machines ∧ value = maxOf loads List.sum

/-! ## Calls in a network -/

structure Link where
  source : Nat
  target : Nat
  capacity : Rat

structure Call where
  source : Nat
  target : Nat
  bandwidth : Rat
  duration : Nat
  release : Nat
  /-- Its nodes, if the instance fixes the path. -/
  path : Option (List Nat)

structure Calls where
  directed : Bool
  links : List Link
  size : Nat
  call : Nat → Call

namespace Calls

/-- The pairs of consecutive nodes. -/
def hops (path : List Nat) : List (Nat × Nat) := path.zip path.tail

def joins (N : Calls) (link : Link) (hop : Nat × Nat) : Bool :=
  hop = (link.source, link.target) ∨ (¬ N.directed ∧ hop = (link.target, link.source))

def uses (N : Calls) (path : List Nat) (link : Link) : Bool := (hops path).any (N.joins link)

/-- The nodes form a simple path that the call may take. -/
def IsPath (N : Calls) (call : Call) (path : List Nat) : Prop :=
  path.Nodup ∧ path.head? = some call.source ∧ path.getLast? = some call.target ∧
  (∀ hop ∈ hops path, ∃ link ∈ N.links, N.joins link hop) ∧
  ∀ fixed, call.path = some fixed → path = fixed

/-- The bandwidth on a link at a time. -/
def load (N : Calls) (start : Nat → Nat) (path : Nat → List Nat) (link : Link) (time : Nat) : Rat :=
  sumOf (List.range N.size) fun i =>
    if start i ≤ time ∧ time < start i + (N.call i).duration ∧ N.uses (path i) link then (N.call i).bandwidth else 0

def IsSchedule (N : Calls) (start : Nat → Nat) (path : Nat → List Nat) : Prop :=
  (∀ i < N.size, (N.call i).release ≤ start i ∧ N.IsPath (N.call i) (path i)) ∧
  ∀ link ∈ N.links, ∀ time, N.load start path link time ≤ link.capacity

/-- The value is the time at which the last call ends. -/
def makespan (N : Calls) : Problem where
  Attains value := ∃ start path, N.IsSchedule start path ∧
    value = maxOf (List.range N.size) fun i => (start i + (N.call i).duration : Nat)

end Calls

/-! ## Linear and mixed-integer programs -/

/-- An end that is `none` is no limit. -/
structure Range where
  lower : Option Rat
  upper : Option Rat

def Range.Contains (range : Range) (x : Rat) : Prop :=
  (∀ b, range.lower = some b → b ≤ x) ∧ (∀ b, range.upper = some b → x ≤ b)

structure Variable where
  cost : Rat
  range : Range
  integer : Bool

/-- `terms` has pairs of a variable and its coefficient. -/
structure Row where
  terms : List (Nat × Rat)
  range : Range

structure Program where
  maximise : Bool
  constant : Rat
  size : Nat
  var : Nat → Variable
  rows : List Row

def Program.IsSolution (L : Program) (x : Nat → Rat) : Prop :=
  (∀ j < L.size, (L.var j).range.Contains (x j) ∧ ((L.var j).integer → ∃ k : Int, x j = k)) ∧
  ∀ row ∈ L.rows, row.range.Contains (sumOf row.terms fun (j, a) => a * x j)

def Program.linear (L : Program) : Problem where
  maximise := L.maximise
  question := .feasible
  Attains value := ∃ x, L.IsSolution x ∧ value = L.constant + sumOf (List.range L.size) fun j => (L.var j).cost * x j

/-! ## The names of the problems -/

inductive Instance
  | graph (G : Graph) | shares (S : Shares) | packing (B : Packing) | jobs (J : Jobs) | calls (N : Calls)
  | linear (L : Program)

/-- Calls of duration 1 that are all released at 0 on a single link are items, and their times are bins. -/
def Calls.isPacking (N : Calls) : Bool :=
  N.links.length = 1 ∧ ∀ i < N.size, (N.call i).duration = 1 ∧ (N.call i).release = 0

def Instance.problem : Instance → String → Option Problem
  | graph G, "fractional-chromatic" => G.fractionalChromatic
  | graph G, "stab" => G.stab
  | graph G, "chromatic" => G.chromatic
  | graph G, "max-clique" => G.maxClique
  | graph G, "qstab" => G.qstab
  | graph G, "independent-set" => G.independentSet
  | graph G, "vertex-cover" => G.vertexCover
  | shares S, "tree-max" => S.treeMax
  | shares S, "tree-ave" => S.treeAve
  | packing B, "bin-packing" | packing B, "makespan" => B.binPacking
  | jobs J, "identical-machines" => J.identicalMachines
  | calls N, "makespan" => N.makespan
  | calls N, "bin-packing" => if N.isPacking then N.makespan else none
  | linear L, "linear" => L.linear
  | _, _ => none

end Certiopt
