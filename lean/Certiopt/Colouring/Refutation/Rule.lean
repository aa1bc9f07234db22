import Certiopt.Rules
import Certiopt.Colouring.Duality
import Certiopt.Colouring.Members
import Certiopt.Colouring.Refutation.Formula
/-! # The rule `refutation`: the formula for a colouring with fewer colours than the bound has no model -/
namespace Certiopt.Colouring
variable {G : Graph}

/-- A larger formula would take gigabytes. -/
private def mostClauses : Nat := 10000000

private def formula (M : Members G) (colours : Nat) (spans : Array Nat) : Formula where
  members := M.count
  wanted j := if j < M.count then min (demand G (M.vertex j)) (colours + 1) else 0
  span j := spans.getD j colours
  conflicts := (List.range M.count).flatMap fun k => ((M.neighbours k).filter (· < k)).mergeSort.map (·, k)

private theorem satisfiable (M : Members G) {colours : Nat} {spans : Array Nat} {classes : List (List Nat)}
    (wide : let F := formula M colours spans; ∀ j < spans.size, min (F.span j + F.wanted j) colours ≤ F.span (j + 1))
    (valid : ∀ set ∈ classes, G.IsIndependent set) (few : classes.length ≤ colours)
    (covers : ∀ v < G.size, G.weight v ≤ (classes.countP (v ∈ ·) : Nat)) :
    ∃ truth, Satisfies truth (formula M colours spans).clauses := by
  let F := formula M colours spans
  let own j := ((classes.zipIdx.filter (M.vertex j ∈ ·.1)).map (·.2)).take (F.wanted j)
  have part (j) : (own j).Sublist (List.range' 0 classes.length) :=
    (List.take_sublist ..).trans (List.zipIdx_map_snd 0 classes ▸ List.filter_sublist.map _)
  have holds {j c} (mine : c ∈ own j) : ∃ set, classes[c]? = some set ∧ M.vertex j ∈ set := by
    simpa [List.mem_zipIdx_iff_getElem?] using List.mem_of_mem_take mine
  have length (j) : (own j).length = F.wanted j := by
    have : classes.countP (M.vertex j ∈ ·) = (classes.zipIdx.filter (M.vertex j ∈ ·.1)).length := by
      rw [← List.countP_eq_length_filter]
      exact (congrArg _ (List.zipIdx_map_fst 0 classes).symm).trans List.countP_map
    have enough (h) := demand_le (covers _ (M.inside j h))
    simp only [own, List.length_take, List.length_map, F, formula]
    split <;> omega
  obtain ⟨C, lengths, small, shared⟩ := exists_ordered (own := own) (count := colours)
    (fun j => (part j).nodup List.nodup_range') fun j c mine => by
      have := List.mem_range'_1.mp ((part j).subset mine); omega
  refine Formula.satisfiable (C := C) (fun j => ?_) (fun j => by rw [lengths, length]; exact Nat.le_refl _) ?_
  · induction j with
    | zero => simp [C.used_zero]
    | succ j ih =>
      have := C.used_le j; have := small (j + 1)
      rw [lengths, length] at *
      by_cases h : j < spans.size
      · have := wide j h; simp only [F] at *; omega
      · simpa [formula, show spans.size ≤ j + 1 by omega]
  · simp only [formula, List.forall_mem_flatMap, List.forall_mem_map, List.mem_mergeSort, List.mem_filter]
    intro k _ j ⟨neighbour, _⟩ i hj hk
    obtain ⟨c, hj, hk⟩ := shared j k i hj hk
    obtain ⟨set, found, hj⟩ := holds hj
    obtain ⟨other, again, hk⟩ := holds hk
    cases found.symm.trans again
    exact (valid set (List.mem_of_getElem? found)).2 _ hk _ hj (M.adjacent k j neighbour)

def refutation (A : Adjacency G) (body : Json) : Checked (Fact G.chromatic) := do
  Read.only body ["bound", "members", "lrat"]
  let bound ← Read.field body "bound" Read.rat
  unless 0 < bound do reject "its bound is not positive"
  let M ← Read.field body "members" (Members.read A)
  let colours := (bound.ceil - 1).toNat
  let spans := M.count.fold (init := #[0]) fun j _ spans =>
    spans.push (min (spans.getD j 0 + demand G (M.vertex j)) colours)
  let F := formula M colours spans
  if mostClauses < F.mostClauses then decline s!"a formula that may have more than {mostClauses} clauses"
  let ⟨wide⟩ ← requireAll (List.range spans.size) fun j =>
    require (min (F.span j + F.wanted j) colours ≤ F.span (j + 1)) "a member has too few colours to choose from"
  let ⟨refuted⟩ ← requireRefuted F.variables.toArray F.clauses (← Read.field body "lrat" Read.text)
  return .bound bound fun _ ⟨classes, valid, covers, value⟩ => value ▸ Rat.not_lt.mp fun less => by
    have : (classes.length : Int) < bound.ceil := Rat.lt_ceil_iff.mpr less
    exact (satisfiable M (fun j h => wide j (List.mem_range.mpr h)) valid (by omega) covers).elim refuted

end Certiopt.Colouring
