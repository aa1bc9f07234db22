import Certiopt.Rules
import Certiopt.Base.Scale
import Certiopt.Base.Sum
import Certiopt.Graph.Adjacency
/-!
# Solutions of the colouring problems

Every form of a solution is a mixture: independent sets with an amount each. A slot of a `cycle` has the amount 1. A
solution may come in several forms at once, and then the worst gives the value.
-/
namespace Certiopt.Colouring
variable {G : Graph}

private abbrev Sets := List (List Nat × Rat)

/-- The amount that a vertex gets. -/
private def served (sets : Sets) (v : Nat) : Rat := sumOf sets fun s => if v ∈ s.1 then s.2 else 0

private def credit (amount : Int) (set : List Nat) (totals : Array Int) : Array Int :=
  set.foldl (fun totals v => totals.modify v (· + amount)) totals

private theorem getElem?_credit {amount : Int} {set : List Nat} (distinct : set.Nodup) (totals : Array Int) (v : Nat) :
    (credit amount set totals)[v]? = totals[v]?.map (· + if v ∈ set then amount else 0) := by
  induction set generalizing totals with
  | nil => simp [credit]
  | cons u set ih =>
    rw [credit, List.foldl_cons, ← credit, ih (List.nodup_cons.mp distinct).2, Array.getElem?_modify]
    have := (List.nodup_cons.mp distinct).1
    by_cases same : u = v <;> simp_all [Function.comp_def, eq_comm (a := v)]

private def tally (scale : Nat) (sets : Sets) (totals : Array Int) : Array Int :=
  sets.foldl (fun totals s => credit (scaled scale s.2) s.1 totals) totals

private theorem getElem?_tally {scale : Nat} {sets : Sets} (distinct : ∀ s ∈ sets, s.1.Nodup) (totals : Array Int)
    (v : Nat) : (tally scale sets totals)[v]? =
      totals[v]?.map (· + (sets.map fun s => if v ∈ s.1 then scaled scale s.2 else 0).sum) := by
  induction sets generalizing totals with
  | nil => simp [tally]
  | cons s sets ih =>
    rw [List.forall_mem_cons] at distinct
    rw [tally, List.foldl_cons, ← tally, ih distinct.2, getElem?_credit distinct.1]
    simp [Function.comp_def, Int.add_assoc]

private structure Mixture (G : Graph) where
  sets : Sets
  valid : ∀ s ∈ sets, G.IsIndependent s.1 ∧ 0 ≤ s.2
  gets : Nat → Rat
  gets_eq : ∀ v < G.size, gets v = served sets v

/-- The amounts are added as whole numbers, on their common denominator. -/
private def mixture (A : Adjacency G) (sets : Sets) : Checked (Mixture G) := do
  let ⟨valid⟩ ← requireAll (p := fun s => G.IsIndependent s.1 ∧ 0 ≤ s.2) sets fun s => do
    let ⟨independent⟩ ← A.requireIndependent s.1
    let ⟨sign⟩ ← require (0 ≤ s.2) s!"a set has the negative weight {s.2}"
    return ⟨independent, sign⟩
  let scale := commonDenominator (sets.map (·.2))
  let totals := tally scale sets (.replicate G.size 0)
  return ⟨sets, valid, fun v => mkRat (totals.getD v 0) scale, fun v inside => by
    have nonzero : (scale : Rat) ≠ 0 := Rat.ne_of_gt (Rat.natCast_pos.mpr (commonDenominator_pos _))
    have : (totals.getD v 0 : Int) = served sets v * scale := by
      rw [Array.getD_eq_getD_getElem?, getElem?_tally fun s hs => (valid s hs).1.1.1]
      simp only [Array.getElem?_replicate, inside, if_true, Option.map_some, Option.getD_some, Int.zero_add]
      rw [intCast_sum, served, ← sumOf_mul_right]
      refine sumOf_congr fun s hs => ?_
      split
      · exact scaled_eq (den_dvd_commonDenominator (List.mem_map_of_mem hs))
      · simp
    rw [Rat.mkRat_eq_div, this, Rat.mul_div_cancel nonzero]⟩

/-- Confirms that the mixture covers the weights once its amounts are multiplied by `factor`. -/
private def Mixture.requireCover (M : Mixture G) (factor : Rat) :
    Confirmed (∀ v < G.size, G.weight v ≤ factor * served M.sets v) := do
  let ⟨covers⟩ ← requireAll (List.range G.size) fun v => require (G.weight v ≤ factor * M.gets v)
    s!"the vertex at position {v} gets {M.gets v} but asks for {G.weight v}"
  return ⟨fun v inside => M.gets_eq v inside ▸ covers v (List.mem_range.mpr inside)⟩

private def Mixture.stretched (M : Mixture G) (factor : Rat) (sign : 0 ≤ factor) :
    Checked (Attained G.fractionalChromatic) := do
  let ⟨covers⟩ ← M.requireCover factor
  return ⟨factor * sumOf M.sets (·.2), M.sets.map fun s => (s.1, factor * s.2),
    List.forall_mem_map.mpr fun s hs => ⟨(M.valid s hs).1, Rat.mul_nonneg sign (M.valid s hs).2⟩,
    fun v inside => by
      refine Rat.le_trans (covers v inside) ?_
      rw [served, ← sumOf_mul_left, sumOf_map]
      exact sumOf_le_sumOf fun _ _ => by split <;> simp,
    by rw [sumOf_map, sumOf_mul_left]⟩

/-- Only the proportions count: the mixture is stretched or shrunk until it just covers the weights. -/
private def Mixture.fitted (M : Mixture G) : Checked (Attained G.fractionalChromatic) :=
  M.stretched (maxOf (List.range G.size) fun v => G.weight v / M.gets v) maxOf_nonneg

/-- A set with the amount `k` stands for `k` colour classes. -/
private def Mixture.whole (M : Mixture G) : Checked (Attained G.chromatic) := do
  let ⟨whole⟩ ← requireAll M.sets fun s => require (s.2 = (s.2.num.toNat : Nat))
    s!"a set has the weight {s.2}, which is not whole"
  let ⟨covers⟩ ← M.requireCover 1
  return ⟨sumOf M.sets (·.2), M.sets.flatMap fun s => .replicate s.2.num.toNat s.1,
    fun set member => by
      obtain ⟨s, hs, copy⟩ := List.mem_flatMap.mp member
      exact List.eq_of_mem_replicate copy ▸ (M.valid s hs).1,
    fun v inside => by
      refine Rat.le_trans (covers v inside) ?_
      rw [Rat.one_mul, natCast_countP, sumOf_flatMap]
      exact sumOf_le_sumOf fun s hs => by rw [sumOf_replicate, ← whole s hs]; by_cases h : v ∈ s.1 <;> simp [h],
    by
      rw [List.length_flatMap, natCast_sum]
      exact sumOf_congr fun s hs => by simpa using whole s hs⟩

private def readSets (names : Names) : Json → Checked Sets := Read.list fun json => do
  Read.only json ["vertices", "weight"]
  return (← Read.field json "vertices" (Read.list names.position), ← Read.field json "weight" Read.rat)

private def readCycle (names : Names) (json : Json) : Checked Sets := do
  let slot : Json → Checked (List Nat)
    | .null => pure []
    | json@(.arr _) => Read.list names.position json
    | json => return [← names.position json]
  let slots ← Read.list slot json
  if slots.isEmpty then reject "the cycle has no slots" else return slots.map (·, 1)

/-- Each vertex has a colour or a list of them. A colour class gets the `amount` of its vertices. -/
private def readColours (amount : List Nat → Rat) (json : Json) : Checked Sets := do
  let own : Json → Checked (List Nat)
    | json@(.arr _) => Read.list Read.nat json
    | json => return [← Read.nat json]
  let given := (← Read.list own json).zipIdx.flatMap fun (colours, v) => colours.map (·, v)
  let classes := ((given.mergeSort (·.1 ≤ ·.1)).splitBy (·.1 == ·.1)).map (·.map (·.2))
  return classes.map fun set => (set, amount set)

private def worstForm {P : Problem} (A : Adjacency G) (names : Names) (amount : List Nat → Rat)
    (ofSets ofCycle : Mixture G → Checked (Attained P)) (json : Json) : Checked (Attained P) := do
  for (key, _) in ← Read.entries json do
    if key ∈ ["periods", "offsets", "frequencies", "clique"] then decline s!"a solution with {key.quote}"
  Read.only json ["sets", "colors", "cycle"]
  let sets ← Read.field? json "sets" (readSets names >=> mixture A >=> ofSets)
  let cycle ← Read.field? json "cycle" (readCycle names >=> mixture A >=> ofCycle)
  let colours ← Read.field? json "colors" (readColours amount >=> mixture A >=> ofSets)
  let worse := Option.merge fun (a b : Attained P) => if a.val < b.val then b else a
  (worse sets (worse colours cycle)).elim (reject "there are no sets, colours or cycle") pure

def fractionalSolution (A : Adjacency G) (names : Names) : Json → Checked (Attained G.fractionalChromatic) :=
  worstForm A names (maxOf · G.weight) (·.stretched 1 (by decide)) Mixture.fitted

/-- Its value is the largest weight over the share of time that the vertex is granted. -/
def stabSolution (A : Adjacency G) (names : Names) : Json → Checked (Attained G.fractionalChromatic) :=
  worstForm A names (fun _ => 1) Mixture.fitted Mixture.fitted

def chromaticSolution (A : Adjacency G) (names : Names) : Json → Checked (Attained G.chromatic) :=
  worstForm A names (fun _ => 1) Mixture.whole Mixture.whole

end Certiopt.Colouring
