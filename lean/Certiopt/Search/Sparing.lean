import Certiopt.Search.Cover
/-!
# The MaxSAT bound, where all vertices weigh the same

An independent set has at most one vertex in each clique, here called a class. So if `budget` classes cover some
vertices, a larger set holds one of the others. One of those is spared if taking it leaves no way to take a vertex from
each of a few classes: these and the vertex then yield no more than the classes alone, provided that no class is used
for that twice (Li and Quan). Unit propagation finds such classes.
-/
namespace Certiopt.Search
open Bits
variable {S : Type} [Bits S]

/-- A node stops trying to spare vertices after this many failures. More prune little, and each costs a propagation. -/
@[inline] private def mostFailures : Nat := 3

/-- The next class from `k` on, in a circle, that has at most one vertex `alive` and none `taken`. -/
@[specialize] private def nextUnit (classes : @& Array S) (alive taken : @& S) : (untried k : Nat) → Nat
  | 0, _ => classes.size
  | untried + 1, k =>
    let k := if k < classes.size then k else 0
    if h : k < classes.size then
      if surplus (inter classes[k] alive) ||| merged (inter classes[k] taken) == 0 then k
      else nextUnit classes alive taken untried (k + 1)
    else k

/-- Unit propagation. If it empties a class, it returns the union of the classes that this rests on. -/
@[specialize] private def propagate (rows classes : @& Array S) :
    (fuel : Nat) → (alive taken : S) → (start : Nat) → Option S
  | 0, _, _, _ => none
  | fuel + 1, alive, taken, start =>
    let k := nextUnit classes alive taken classes.size start
    if h : k < classes.size then
      let choices := inter classes[k] alive
      if isEmpty choices then some classes[k] else
      let v := first choices
      if h : v < rows.size ∧ isEmpty (erase choices v) then
        match propagate rows classes fuel (diff alive rows[v]) (insert taken v) (k + 1) with
        | none => none
        | some needed => some (if isEmpty (inter (inter alive rows[v]) needed) then needed else union needed classes[k])
      else none
    else none

private theorem propagate_sound {rows classes : Array S} {set : List Nat} (free : Independent (Joins rows) set)
    {fuel k : Nat} {alive taken needed : S} (found : propagate rows classes fuel alive taken k = some needed)
    (inside : ∀ v ∈ set, Has needed v → Has alive v) :
    ∃ c ∈ classes, (∀ v, Has c v → Has needed v) ∧ ¬ Meets set c := by
  fun_induction propagate rows classes fuel alive taken k generalizing needed with
  | case1 | case3 | case5 | case6 => contradiction
  | case2 =>
    rename_i k _ _ empty
    cases found
    exact ⟨classes[k], by simp, fun _ h => h, fun ⟨v, hv, has⟩ =>
      isEmpty_iff.mp empty v (has_inter.mpr ⟨has, inside v hv has⟩)⟩
  | case4 =>
    rename_i k _ _ _ v h _ eq ih
    have single := isEmpty_iff.mp h.2
    cases found
    split at inside <;> rename_i unused <;> simp only [unused, if_true, Bool.false_eq_true, if_false]
    · exact ih eq fun u hu has => by have := isEmpty_iff.mp unused u; grind
    · by_cases meets : Meets set classes[k]
      · have mem : v ∈ set := by obtain ⟨u, hu, has⟩ := meets; have := single u; grind
        have := free.outside_row h.1 mem
        obtain ⟨c, hc, sub, missed⟩ := ih eq (by grind)
        exact ⟨c, hc, by grind, missed⟩
      · exact ⟨classes[k], by simp, by grind, meets⟩

/-- Tries to spare each of `untried`, which are among `left`, and returns what is left then. -/
@[specialize] private def spare (rows : @& Array S) (all : @& S) :
    (fuel : Nat) → (classes : Array S) → (left untried : S) → (tries : Nat) → S
  | 0, _, left, _, _ => left
  | fuel + 1, classes, left, untried, tries =>
    if isEmpty untried || tries == 0 then left else
    let v := first untried
    if h : v < rows.size then
      match propagate rows classes ample (diff all rows[v]) empty 0 with
      | none => spare rows all fuel classes left (erase untried v) (tries - 1)
      | some needed =>
        spare rows all fuel (classes.filter fun c => !isEmpty (diff c needed)) (erase left v) (erase untried v) tries
    else left

open Classical in
/-- How many of the classes have no vertex in `set`. -/
private noncomputable def missed (set : List Nat) (classes : Array S) : Nat := classes.toList.countP (¬ Meets set ·)

private theorem missed_filter (set : List Nat) (classes : Array S) (keep : S → Bool) :
    missed set (classes.filter keep) ≤ missed set classes ∧
      ((∃ c ∈ classes, keep c = false ∧ ¬ Meets set c) → missed set (classes.filter keep) < missed set classes) := by
  obtain ⟨list⟩ := classes
  simp only [missed, Array.toList_filter, List.mem_toArray]
  induction list with
  | nil => simp
  | cons c list ih =>
    simp only [List.mem_cons, exists_eq_or_imp]
    by_cases kept : keep c <;> by_cases meets : Meets set c <;>
      simp [kept, meets] at ih ⊢ <;> first | exact ih | omega

private theorem spare_sound {rows classes : Array S} {set : List Nat} (free : Independent (Joins rows) set)
    {fuel tries : Nat} {all left untried : S} (inside : ∀ v ∈ set, Has all v)
    (outside : ∀ v ∈ set, ¬ Has (spare rows all fuel classes left untried tries) v) :
    total set (masked left fun _ => 1) ≤ missed set classes := by
  fun_induction spare rows all fuel classes left untried tries with
  | case1 | case2 | case5 => rw [total_masked_outside outside]; omega
  | case3 _ _ _ _ _ _ _ _ _ ih => exact ih outside
  | case4 _ classes left _ _ _ v h needed found ih =>
    have := total_masked_erase free.1 left (fun _ => 1) (v := v) (Nat.le_refl 1)
    have ih := ih outside
    have ⟨_, fewer⟩ := missed_filter set classes fun c => !isEmpty (diff c needed)
    split at this
    next mem =>
      obtain ⟨c, hc, sub, missed⟩ := propagate_sound free found fun u hu _ =>
        has_diff.mpr ⟨inside u hu, free.outside_row h mem u hu⟩
      have := fewer ⟨c, hc, by simpa [isEmpty_iff] using sub, missed⟩
      omega
    next => omega

/-- Adds the vertices of `common` to a class one by one, as far as they conflict with all before them. -/
@[specialize] private def grow (rows : @& Array S) : (fuel : Nat) → (c common : S) → S
  | 0, c, _ => c
  | fuel + 1, c, common =>
    if isEmpty common then c else
    let v := first common
    if h : v < rows.size then grow rows fuel (insert c v) (inter common rows[v]) else c

private theorem grow_sound {rows : Array S} {set : List Nat} (free : Independent (Joins rows) set)
    {fuel : Nat} {c common : S} (h : ∀ u ∈ set, ∀ v ∈ set, Has c u → ¬ Has common v ∧ (Has c v → u = v)) :
    ∀ u ∈ set, ∀ v ∈ set, Has (grow rows fuel c common) u → Has (grow rows fuel c common) v → u = v := by
  fun_induction grow rows fuel c common with
  | case1 | case2 | case4 => grind
  | case3 _ c common some v small ih =>
    have : Has common v := first_mem some
    have := free.outside_row small
    exact ih (by grind)

/-- Takes `budget` more classes out of `left`, and spares what it can of the rest. -/
@[specialize] private def partition (rows : @& Array S) (all : @& S) :
    (budget : Nat) → (classes : Array S) → (left : S) → S
  | 0, classes, left => spare rows all ample classes left left mostFailures
  | budget + 1, classes, left =>
    if isEmpty left then left else
    let c := grow rows ample empty left
    partition rows all budget (classes.push c) (diff left c)

private theorem partition_sound {rows classes : Array S} {set : List Nat} (free : Independent (Joins rows) set)
    {budget : Nat} {all left : S} (inside : ∀ v ∈ set, Has all v)
    (outside : ∀ v ∈ set, ¬ Has (partition rows all budget classes left) v) :
    total set (masked left fun _ => 1) ≤ budget + missed set classes := by
  fun_induction partition rows all budget classes left with
  | case1 => simpa using spare_sound free inside outside
  | case2 => rw [total_masked_outside outside]; omega
  | case3 budget classes left _ c ih =>
    have ih := ih outside
    have once : ∀ u ∈ set, ∀ v ∈ set, Has c u → Has c v → u = v := grow_sound free (by simp)
    by_cases meets : Meets set c
    · have : missed set (classes.push c) = missed set classes := by simp [missed, meets]
      obtain ⟨v, hv, has⟩ := meets
      have := total_le_total (l := set.erase v) (f := masked left fun _ => 1) (g := masked (diff left c) fun _ => 1)
        fun u hu => by have := free.1.mem_erase_iff.mp hu; grind [masked]
      rw [total_erase hv] at ih ⊢
      have : masked left (fun _ => 1) v ≤ 1 := by grind [masked]
      omega
    · have : missed set (classes.push c) = missed set classes + 1 := by simp [missed, meets]
      have := total_le_total (l := set) (f := masked left fun _ => 1) (g := masked (diff left c) fun _ => 1)
        (by grind [masked, Meets])
      omega

/-- Some vertices without which `s` has no independent set of more than `budget` vertices. -/
@[inline] def beyondClasses (rows : Array S) (s : S) (budget : Nat) : S :=
  partition rows s budget (.emptyWithCapacity (min budget rows.size)) s

theorem beyondClasses_sound (rows : Array S) (s : S) (budget : Nat) :
    Bounded (Joins rows) (fun _ => 1) (Has (diff s (beyondClasses rows s budget))) budget := by
  intro set free inside
  have := partition_sound free (fun v hv => (has_diff.mp (inside v hv)).1) fun v hv => (has_diff.mp (inside v hv)).2
  exact Nat.le_trans (total_le_total fun v hv => by simp [masked, (has_diff.mp (inside v hv)).1]) this

end Certiopt.Search
