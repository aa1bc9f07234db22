import Std.Data.HashSet
import Certiopt.Spec
import Certiopt.Base.Checked
/-!
# Adjacency lists

The neighbours of each vertex, in ascending order and without repeats. They are built in linear time by two passes of
a bucket sort: the first files each edge under both its ends, and the second transposes those lists. The graph is
symmetric, so transposing changes only the order. Adjacency is then a binary search.
-/
namespace Certiopt

theorem Graph.Adjacent.symm {G : Graph} {u v : Nat} (h : G.Adjacent u v) : G.Adjacent v u := ⟨h.1.symm, h.2.symm⟩

structure Adjacency (G : Graph) where
  neighbours : Array (Array Nat)
  size_eq : neighbours.size = G.size
  mem_iff : ∀ {u v}, v ∈ neighbours.getD u #[] ↔ G.Adjacent u v
  ascending : ∀ u, (neighbours.getD u #[]).toList.Pairwise (· < ·)

namespace Adjacency
variable {G : Graph}

/-! ## Building the lists -/

private theorem getD_modify {rows : Array (Array Nat)} {u x : Nat} {f : Array Nat → Array Nat} (h : x < rows.size) :
    (rows.modify u f).getD x #[] = if u = x then f (rows.getD x #[]) else rows.getD x #[] := by
  simp [h, Array.getElem_modify]

private def file : List (Nat × Nat) → Array (Array Nat) → Array (Array Nat)
  | [], rows => rows
  | (u, v) :: edges, rows => file edges (if u = v then rows else (rows.modify u (·.push v)).modify v (·.push u))

private theorem mem_file {edges : List (Nat × Nat)} {rows : Array (Array Nat)} {u v : Nat} (h : u < rows.size) :
    v ∈ (file edges rows).getD u #[] ↔ v ∈ rows.getD u #[] ∨ u ≠ v ∧ ((u, v) ∈ edges ∨ (v, u) ∈ edges) := by
  induction edges generalizing rows with
  | nil => simp [file]
  | cons edge edges ih =>
    rw [file]
    split
    · rw [ih h]; grind
    · rw [ih (by simpa), getD_modify (by simpa), getD_modify h]
      clear ih
      split <;> split <;> simp only [Array.mem_push, List.mem_cons] <;> grind

@[inline] private def pushOnce (u : Nat) (row : Array Nat) : Array Nat := if row.back? = some u then row else row.push u

/-- Appends `u` to the rows of the targets, once each. -/
private def scatter (u : Nat) (targets : Array Nat) (rows : Array (Array Nat)) : Array (Array Nat) :=
  targets.foldl (fun rows v => rows.modify v (pushOnce u)) rows

private theorem size_scatter {u : Nat} {targets : Array Nat} {rows : Array (Array Nat)} :
    (scatter u targets rows).size = rows.size :=
  Array.foldl_induction (fun _ (next : Array (Array Nat)) => next.size = rows.size) rfl (by simp)

private theorem getD_scatter {u x : Nat} {targets : Array Nat} {rows : Array (Array Nat)} (h : x < rows.size) :
    (scatter u targets rows).getD x #[] = if x ∈ targets then pushOnce u (rows.getD x #[]) else rows.getD x #[] := by
  have twice (row) : pushOnce u (pushOnce u row) = pushOnce u row := by unfold pushOnce; split <;> simp [*]
  simp only [scatter, ← Array.foldl_toList, ← Array.mem_toList_iff]
  induction targets.toList generalizing rows with
  | nil => simp
  | cons v targets ih =>
    rw [List.foldl_cons, ih (by simpa), getD_modify h]
    generalize rows.getD x #[] = row
    grind

private def transpose (size : Nat) (rows : Array (Array Nat)) (count : Nat) : Array (Array Nat) :=
  count.fold (fun u _ => scatter u (rows.getD u #[])) (.replicate size #[])

private theorem transpose_eq (size : Nat) (rows : Array (Array Nat)) (count : Nat) :
    (transpose size rows count).size = size ∧ ∀ x < size,
      (transpose size rows count).getD x #[] = ((List.range count).filter (x ∈ rows.getD · #[])).toArray := by
  induction count with
  | zero => simp +contextual [transpose]
  | succ u ih =>
    rw [transpose, Nat.fold_succ, ← transpose]
    refine ⟨size_scatter.trans ih.1, fun x inside => ?_⟩
    have fresh : ((List.range u).filter (x ∈ rows.getD · #[])).getLast? ≠ some u := fun last => by
      simpa using (List.mem_filter.mp (List.mem_of_getLast? last)).1
    rw [getD_scatter (by omega), ih.2 x inside, pushOnce, List.back?_toArray, if_neg fresh, List.range_succ]
    rw [List.filter_append, List.filter_cons]
    split <;> simp only [*, decide_true, decide_false] <;> simp

def build (G : Graph) : Checked (Adjacency G) := do
  let ⟨inside⟩ ← requireAll G.edges fun edge => require (edge.1 < G.size ∧ edge.2 < G.size) "an edge leaves the graph"
  let neighbours := transpose G.size (file G.edges (.replicate G.size #[])) G.size
  have ⟨size_eq, row⟩ := transpose_eq G.size (file G.edges (.replicate G.size #[])) G.size
  have outside (u) (h : ¬ u < G.size) : neighbours.getD u #[] = #[] := by simp [neighbours, size_eq, h]
  return {
    neighbours, size_eq
    mem_iff := by
      intro u v
      have := inside (u, v); have := inside (v, u)
      by_cases h : u < G.size
      · rw [row u h, List.mem_toArray, List.mem_filter, List.mem_range, decide_eq_true_eq]
        by_cases h : v < G.size
        · rw [mem_file (by simpa)]; simp [h, Graph.Adjacent]; grind
        · grind [Graph.Adjacent]
      · rw [outside u h]; grind [Graph.Adjacent]
    ascending := fun u => by
      by_cases h : u < G.size
      · rw [row u h]; exact List.pairwise_lt_range.filter _
      · simp [outside u h] }

theorem left_lt (A : Adjacency G) {u v : Nat} (h : G.Adjacent u v) : u < G.size := by
  have member := A.mem_iff.mpr h
  apply Decidable.byContradiction fun outside => ?_
  simp [A.size_eq, outside] at member

theorem right_lt (A : Adjacency G) {u v : Nat} (h : G.Adjacent u v) : v < G.size := A.left_lt h.symm

/-! ## Testing adjacency -/

private def bisect (row : @& Array Nat) (v start stop : Nat) (h : stop ≤ row.size) : Bool :=
  if _ : start < stop then
    let middle := (start + stop) / 2
    let found := row[middle]'(by omega)
    if found < v then bisect row v (middle + 1) stop h
    else found = v || bisect row v start middle (by omega)
  else false
termination_by stop - start
decreasing_by all_goals omega

private theorem bisect_iff {row : Array Nat} (ascending : row.toList.Pairwise (· < ·)) {v start stop h} :
    bisect row v start stop h ↔ ∃ k, start ≤ k ∧ ∃ _ : k < stop, row[k] = v := by
  fun_induction bisect with
  | case1 start stop h _ middle found less ih =>
    rw [ih]
    refine ⟨fun ⟨k, _, hk⟩ => ⟨k, by omega, hk⟩, fun ⟨k, _, hk, same⟩ => ⟨k, ?_, hk, same⟩⟩
    have := List.pairwise_iff_getElem.mp ascending k middle
    grind
  | case2 start stop h _ middle found notLess ih =>
    rw [Bool.or_eq_true, ih, decide_eq_true_eq]
    constructor
    · rintro (same | ⟨k, low, _, same⟩)
      · exact ⟨middle, by omega, by omega, same⟩
      · exact ⟨k, low, by omega, same⟩
    · intro ⟨k, low, _, same⟩
      by_cases before : k < middle
      · exact .inr ⟨k, low, before, same⟩
      · have := List.pairwise_iff_getElem.mp ascending middle k
        left; grind
  | case3 => simp; omega

def adjacent (A : Adjacency G) (u v : Nat) : Bool :=
  let row := A.neighbours.getD u #[]
  bisect row v 0 row.size (Nat.le_refl _)

@[simp] theorem adjacent_iff (A : Adjacency G) {u v : Nat} : A.adjacent u v ↔ G.Adjacent u v := by
  rw [adjacent, bisect_iff (A.ascending u), ← A.mem_iff, Array.mem_iff_getElem]
  simp only [Nat.zero_le, true_and]

/-! ## Sets of vertices -/

private def allNew (seen : Std.HashSet Nat) : List Nat → Bool
  | [] => true
  | v :: rest => !seen.contains v && allNew (seen.insert v) rest

private theorem allNew_sound {seen : Std.HashSet Nat} {set : List Nat} (h : allNew seen set) :
    set.Nodup ∧ ∀ v ∈ set, v ∉ seen := by
  induction set generalizing seen with
  | nil => simp
  | cons v rest ih =>
    simp only [allNew, Bool.and_eq_true] at h
    have := ih h.2
    grind

def _root_.Certiopt.Graph.requireSet (G : Graph) (set : List Nat) : Confirmed (G.IsSet set) := do
  let ⟨distinct⟩ ← require (allNew {} set) "a vertex is listed twice"
  let ⟨inside⟩ ← requireAll set fun v => require (v < G.size) "a vertex is not in the graph"
  return ⟨(allNew_sound distinct).1, inside⟩

/-- Each member is tested against its neighbours or against the other members, whichever are fewer. -/
def requireIndependent (A : Adjacency G) (set : List Nat) : Confirmed (G.IsIndependent set) := do
  let ⟨isSet⟩ ← G.requireSet set
  let members := Std.HashSet.ofList set
  let count := set.length
  let isApart (u : Nat) :=
    let row := A.neighbours.getD u #[]
    if row.size < count then row.all (!members.contains ·) else set.all (!A.adjacent u ·)
  let ⟨apart⟩ ← require (set.all isApart) "two vertices of an independent set are adjacent"
  return ⟨isSet, fun u hu v hv adjacent => by
    have apart := List.all_eq_true.mp apart u hu
    simp only [isApart] at apart
    split at apart
    · simpa [members, hv] using Array.all_eq_true'.mp apart v (A.mem_iff.mpr adjacent)
    · simpa [A.adjacent_iff.mpr adjacent] using List.all_eq_true.mp apart v hv⟩

def requireClique (A : Adjacency G) (set : List Nat) : Confirmed (G.IsClique set) := do
  let ⟨isSet⟩ ← G.requireSet set
  let ⟨joined⟩ ← require (set.all fun u => set.all fun v => v ≤ u || A.adjacent u v)
    "two vertices of a clique are not adjacent"
  return ⟨isSet, fun u hu v hv different => by
    simp only [List.all_eq_true, Bool.or_eq_true, decide_eq_true_eq, adjacent_iff] at joined
    exact (joined u hu v hv).elim (fun _ => ((joined v hv u hu).resolve_left (by omega)).symm) id⟩

end Adjacency
end Certiopt
