import Certiopt.Sets.Table
/-!
# The heaviest independent set by bucket elimination

Dechter's method, which is quick where the treewidth is small. The vertices go in the order of their numbers. Each
leaves a table on the later vertices that it or the tables in its bucket mention, and that table is put in the bucket of
the first of these. In any independent set, the vertices that have gone weigh no more than the tables give the set.
-/
namespace Certiopt.Sets
variable {neighbours : Array (Array Nat)} {weights : Array Nat} {set : List Nat}

/-- An independent set of the graph that has these lists of neighbours. -/
def IsApart (neighbours : Array (Array Nat)) (set : List Nat) : Prop :=
  set.Nodup ∧ ∀ u ∈ set, ∀ v ∈ set, u ≠ v → v ∉ neighbours.getD u #[]

/-- The most vertices in the scope of a table. -/
private def mostWidth : Nat := 23

/-- The most entries of the tables that wait in buckets. -/
private def mostWaiting : Nat := 2 ^ 25

private def bucketsAt (buckets : Array (List Table)) (set : List Nat) : Nat :=
  (buckets.toList.map fun tables => (tables.map (·.at set)).sum).sum

private theorem bucketsAt_set {buckets : Array (List Table)} {k : Nat} (h : k < buckets.size) (tables : List Table) :
    bucketsAt (buckets.set k tables) set + (buckets[k].map (·.at set)).sum =
      bucketsAt buckets set + (tables.map (·.at set)).sum := by
  obtain ⟨buckets⟩ := buckets
  simp only [bucketsAt, Array.toList_set, List.getElem_toArray]
  induction buckets generalizing k with
  | nil => simp at h
  | cons first buckets ih =>
    cases k with
    | zero => simp; omega
    | succ k => have := ih (k := k) (by simpa using h); simp at this ⊢; omega

/-- The state when the vertices below `gone` have been eliminated. -/
private structure Progress (neighbours : Array (Array Nat)) (weights : Array Nat) (gone : Nat) where
  buckets : Array (List Table)
  /-- The sum of the tables whose scope is empty. -/
  settled : Nat
  waiting : Nat
  bounds : ∀ set, IsApart neighbours set →
    total set (fun v => if v < gone then weights.getD v 0 else 0) ≤ settled + bucketsAt buckets set

private theorem total_below_succ {f : Nat → Nat} {k : Nat} (distinct : set.Nodup) :
    total set (fun v => if v < k + 1 then f v else 0) =
      total set (fun v => if v < k then f v else 0) + if k ∈ set then f k else 0 := by
  rw [← total_single distinct, ← total_add]
  congr; grind

/-- Eliminates the next vertex, unless that takes too much room. -/
private def Progress.next {v : Nat} : Progress neighbours weights v → Option (Progress neighbours weights (v + 1))
  | ⟨buckets, settled, waiting, bounds⟩ => do
    let own := neighbours.getD v #[]
    let later := own.toList.filter (v < ·)
    let ⟨inside⟩ ← if h : v < buckets.size then some (PLift.up h) else none
    let tables := buckets[v]
    let scope := (later ++ tables.flatMap (·.scope.tail)).mergeSort.eraseReps
    guard (scope.length ≤ mostWidth)
    let waiting := waiting + 2 ^ scope.length
    guard (waiting ≤ mostWaiting)
    let ⟨distinct, sub⟩ ←
      if h : (v :: scope).Nodup ∧ ∀ table ∈ tables, table.scope ⊆ v :: scope then some (PLift.up h) else none
    let waiting := tables.foldl (· - 2 ^ ·.scope.length) waiting
    let table := Table.eliminate v (weights.getD v 0) later scope tables
    let others := buckets.set v []
    have bounds (set) (apart : IsApart neighbours set) :
        total set (fun u => if u < v + 1 then weights.getD u 0 else 0) ≤
          settled + bucketsAt others set + table.at set := by
      have : _ ≤ table.at set := Table.le_eliminate distinct sub fun hv u _ hu member => by
        have := apart.2 v hv u hu; grind
      have := bounds set apart
      have : bucketsAt others set + (tables.map _).sum = _ + 0 := bucketsAt_set inside []
      rw [total_below_succ apart.1]
      omega
    match first : table.scope with
    | [] =>
      return ⟨others, settled + table.at [], waiting - 1, fun set apart => by
        have := bounds set apart
        have : table.at set = table.at [] := by simp only [Table.at, first, position]
        omega⟩
    | u :: _ =>
      let ⟨inside⟩ ← if h : u < others.size then some (PLift.up h) else none
      return ⟨others.set u (table :: others[u]), settled, waiting, fun set apart => by
        have := bounds set apart
        have := bucketsAt_set (set := set) inside (table :: others[u])
        rw [List.map_cons, List.sum_cons] at this
        omega⟩

private def Progress.finish {v : Nat} (progress : Progress neighbours weights v) :
    Option { most : Nat // Within (IsApart neighbours) weights most } :=
  if more : v < weights.size then
    match progress.next with
    | some next => next.finish
    | none => none
  else if empty : progress.buckets.all (·.isEmpty) then
    some ⟨progress.settled, fun set apart => by
      have nothing : bucketsAt progress.buckets set = 0 := by
        simp only [Array.all_eq_true', List.isEmpty_iff] at empty
        simp only [bucketsAt, List.sum_eq_zero_iff_forall_eq_nat, List.forall_mem_map]
        grind
      have := progress.bounds set apart
      rw [nothing] at this
      exact Nat.le_trans (total_le_total (by grind)) this⟩
  else none
termination_by weights.size - v

/-- The weight of the heaviest independent set, or `none` if the tables grow too large. -/
def heaviestByElimination (neighbours : Array (Array Nat)) (weights : Array Nat) :
    Option { most : Nat // Within (IsApart neighbours) weights most } :=
  Progress.finish (v := 0) ⟨.replicate weights.size [], 0, 0, by simp [total_eq_zero]⟩

end Certiopt.Sets
