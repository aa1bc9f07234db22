import Certiopt.Search.Matrix
/-!
# Branch and bound

A bound shows that most of the vertices hold no set above the limit. The others are added one by one, each after a
search among the earlier vertices that can go with it. A large branch is searched `afresh`, as a graph of its own whose
order suits it and whose sets take fewer words.

A search returns the number of its nodes, or 0 if it fails.
-/
namespace Certiopt.Search
open Bits
variable {S : Type} [Bits S]

/-- Once a branch of the root has taken this many nodes, the later ones are worth a task each. -/
@[inline] private def sharedNodes : Nat := 2000

/-- Renumbering costs about a node for each vertex, so it pays where the last branch took more. Nodes cost about
eight times as much with sets that are too wide for one record. -/
@[inline] private def paysToRenumber (s : S) (effort : Nat) : Bool :=
  effort > 8 && size s ≤ effort * if words S ≤ 8 then 1 else 8

/-- Starts a task for each branch in `todo`, and then waits for them. -/
@[specialize] private def inParallel (g : @& Matrix S) (afresh : S → Nat → Nat) (limit : Nat) :
    (fuel : Nat) → (done todo : S) → (tasks : List (Task Nat)) → Bool
  | 0, _, _, _ => false
  | fuel + 1, done, todo, tasks =>
    if isEmpty todo then tasks.reverse.all (·.get != 0) else
    let v := first todo
    g.weight v ≤ limit && inParallel g afresh limit fuel (insert done v) (erase todo v)
      (Task.spawn (fun _ => afresh (diff done (g.row v)) (limit - g.weight v)) :: tasks)

/-- Extends the limit from `done` to `todo`. The last branch took `effort` nodes. -/
@[specialize] private def descend (g : @& Matrix S) (afresh : S → Nat → Nat) :
    (fuel : Nat) → (isRoot : Bool) → (done todo : S) → (limit effort nodes : Nat) → Nat
  | 0, _, _, _, _, _, _ => 0
  | fuel + 1, isRoot, done, todo, limit, effort, nodes =>
    if isEmpty todo then nodes else
    if isRoot && effort ≥ sharedNodes then (if inParallel g afresh limit ample done todo [] then nodes else 0) else
    let v := first todo
    if limit < g.weight v then 0 else
    let child := diff done (g.row v)
    let room := limit - g.weight v
    let effort :=
      if paysToRenumber child effort then afresh child room else
      let branches := g.branches child room
      descend g afresh fuel false (diff child branches) branches room 0 1
    if effort = 0 then 0 else descend g afresh fuel isRoot (insert done v) (erase todo v) limit effort (nodes + effort)

@[inline] def searchDense (g : Matrix S) (afresh : S → Nat → Nat) (isRoot : Bool) (s : S) (limit : Nat) : Nat :=
  let branches := g.branches s limit
  descend g afresh ample isRoot (diff s branches) branches limit 0 1

variable {g : Matrix S} {afresh : S → Nat → Nat} {done todo s : S} {fuel limit : Nat} {isRoot : Bool}

private theorem extend {v : Nat} (before : g.Within done limit) (fits : g.weight v ≤ limit)
    (beside : g.Within (diff done (g.row v)) (limit - g.weight v)) : g.Within (insert done v) limit :=
  .branch v before beside (by omega) (by grind [Matrix.has_row])

private theorem regroup (some : ¬ isEmpty todo)
    (h : g.Within (union (insert done (first todo)) (erase todo (first todo))) limit) :
    g.Within (union done todo) limit :=
  h.mono (by have := lt_of_has (first_mem some); grind) (Nat.le_refl _)

private theorem finish (none : isEmpty todo) (h : g.Within done limit) : g.Within (union done todo) limit :=
  h.mono (by simp [isEmpty_iff.mp none]) (Nat.le_refl _)

private theorem rejoin (h : g.Within (union (diff s todo) todo) limit) : g.Within s limit :=
  h.mono (by grind) (Nat.le_refl _)

variable (sound : ∀ s limit, afresh s limit ≠ 0 → g.Within s limit)
include sound

private theorem inParallel_sound {tasks : List (Task Nat)} (h : inParallel g afresh limit fuel done todo tasks) :
    (∀ task ∈ tasks, task.get ≠ 0) ∧ (g.Within done limit → g.Within (union done todo) limit) := by
  fun_induction inParallel g afresh limit fuel done todo tasks with
  | case1 => contradiction
  | case2 _ _ _ _ none => exact ⟨by simpa using h, finish none⟩
  | case3 _ _ _ _ some v ih =>
    rw [Bool.and_eq_true, decide_eq_true_eq] at h
    have ⟨all, rest⟩ := ih h.2
    have ⟨own, others⟩ := List.forall_mem_cons.mp all
    exact ⟨others, fun before => regroup some (rest (extend before h.1 (sound _ _ own)))⟩

private theorem descend_sound {effort nodes : Nat} (h : descend g afresh fuel isRoot done todo limit effort nodes ≠ 0)
    (before : g.Within done limit) : g.Within (union done todo) limit := by
  fun_induction descend g afresh fuel isRoot done todo limit effort nodes with
  | case1 | case4 | case5 | case6 => contradiction
  | case2 _ _ _ _ _ _ _ none => exact finish none before
  | case3 _ _ _ _ _ _ _ _ _ all => exact (inParallel_sound sound all).2 before
  | case7 _ _ _ _ _ _ _ some _ v fits child room effort passed deeper later =>
    refine regroup some (later h (extend before (Nat.le_of_not_lt fits) ?_))
    simp only [effort] at passed
    split at passed
    · exact sound _ _ passed
    · exact rejoin (deeper passed (g.branches_sound _ _))

theorem searchDense_sound (h : searchDense g afresh isRoot s limit ≠ 0) : g.Within s limit :=
  rejoin (descend_sound sound h (g.branches_sound _ _))

end Certiopt.Search
