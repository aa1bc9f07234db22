import Certiopt.Calls.Orders.Energy
import Certiopt.Calls.Orders.Failures
/-!
# The precedence tree of Patterson and others

The search starts one member after another, and shows that every order fails. It passes over a child in four cases,
each of which rests only on failures that are proved already:

- Another run has failed and ends before this one starts. Its member can be moved there.
- The path was tried in an earlier state, and has had room ever since. The member can be moved back to that try.
- The members lack the time for what an energy counts.
- A state that failed is at least as free.
-/
namespace Certiopt.Calls.Orders
variable {W : Windows}

namespace State
variable (state : State W)

/-- No completion begins on the path of this run, at its start or later. -/
def Closes (run : Run) : Prop := ∀ time start pick, Completion W state.left state.running time start pick →
  run.start ≤ time → pick run.path.member = run.path → start run.path.member ≠ time

/-- A time from which it is too late for the next start. -/
abbrev Cutoff := { time : Nat // state.FailsAt time }

/-- A run with which the state fails. It may have started before the state's time. -/
abbrev Tried := { run : Run // run.path ∈ W.paths run.path.member ∧ run.path.member ∈ state.left ∧
  Fails W (state.left.erase run.path.member) (run :: state.running) (max run.start state.time) }

variable {state}

@[inline] def Cutoff.min (a b : state.Cutoff) : state.Cutoff := if a.1 ≤ b.1 then a else b

theorem Cutoff.closes (cutoff : state.Cutoff) {run : Run} (late : cutoff.1 ≤ run.start) : state.Closes run :=
  fun _ start pick c later _ _ => cutoff.2.delay (Nat.le_trans late later) start pick c

@[inline] def lastStart (m : Nat) (listed : m ∈ state.left) : state.Cutoff :=
  ⟨(W.window m).deadline + 1 - (W.window m).duration, fun _ _ c => by
    have := c.later m listed
    have := c.within m listed
    omega⟩

@[inline] def Tried.cutoff (tried : state.Tried) : state.Cutoff :=
  ⟨max tried.1.finish (max tried.1.start state.time), fun start pick c =>
    tried.2.2.2.delay (Nat.le_max_right ..) start pick (c.shift tried.2.2.1 (.inl (Nat.le_max_left ..)))⟩

@[inline] def Tried.covers (tried : state.Tried) (run : Run) : Bool :=
  tried.1.path.number = run.path.number && tried.1.start ≤ run.start && tried.1.finish ≤ run.finish &&
    tried.1.path = run.path

theorem Tried.closes (tried : state.Tried) {run : Run} (next : state.Admits run) (h : tried.covers run) :
    state.Closes run := by
  simp only [covers, Bool.and_eq_true, decide_eq_true_eq] at h
  intro time start pick c later picked first
  have := next.later
  have := next.finish_eq
  exact tried.2.2.2.delay (by omega) start pick (c.shift tried.2.2.1 (.inr (h.2 ▸ ⟨picked, first, by omega⟩)))

/-- A failed try holds in a child too, if its path has room there. -/
@[inline] def Tried.inherit (tried : state.Tried) (run : Run) (next : state.Admits run)
    (profile : (state.after run next).Profile) : Option (state.after run next).Tried :=
  if h : tried.1.path.member ≠ run.path.member ∧ tried.1.start ≤ run.start ∧
      profile.earliest tried.1.path run.start ≤ run.start then
    some ⟨tried.1, tried.2.1, (List.mem_erase_of_ne h.1).mpr tried.2.2.1, by
      have same t l (later : run.start ≤ t) :
          held (run :: tried.1 :: state.running) t l = held (tried.1 :: (state.after run next).running) t l := by
        simp only [held_cons, held_after next later]
        omega
      have fits := ((profile.earliest_le_iff tried.2.1).mp h.2.2).2.fits (state.after run next).fits
      have fails := (tried.2.2.2.delay (Nat.max_le.mpr ⟨h.2.1, next.later⟩)).after next.toIsValid
        (state.left_nodup.erase _)
        ((List.mem_erase_of_ne h.1.symm).mpr next.listed) fun l => same _ l (Nat.le_refl _) ▸ fits l
      rw [List.erase_comm] at fails
      exact fails.mono (Nat.le_max_right ..) fun t l later =>
        Nat.le_of_eq (same t l (Nat.le_trans (Nat.le_max_right ..) later))⟩
  else none

@[inline] def Admits.tried {run : Run} (next : state.Admits run) (h : (state.after run next).FailsAt run.start) :
    state.Tried :=
  ⟨run, next.own, next.listed, h.mono (Nat.le_max_left ..) fun _ _ later =>
    Nat.le_of_eq (held_after next (Nat.le_trans (Nat.le_max_left ..) later))⟩

/-- Every completion has a member that starts first. -/
theorem Profile.fails (profile : state.Profile) (some : state.left ≠ [])
    (h : ∀ m ∈ state.left, ∀ run ∈ profile.runs m, state.Closes run) : state.FailsAt state.time := by
  intro start pick c
  have some : state.left.map start ≠ [] := by simpa
  obtain ⟨m, listed, first⟩ := List.mem_map.mp (List.min_mem some)
  obtain ⟨run, own, path, early⟩ := profile.exists_run c listed
  have member : run.path.member = m := path ▸ (W.own _ _ (c.own m listed)).1
  exact h m listed run own (start m) start pick
    { c with later := fun _ h => first ▸ List.min_le_of_mem (List.mem_map_of_mem h) }
    early (by rw [member, path]) (by rw [member])

end State

/-- The failures so far, once the state is among them. It is `none` if the state has a completion. -/
abbrev Outcome (state : State W) := Option { _failures : Failures W // state.FailsAt state.time }

abbrev Visit (E : Energies W) :=
  (state : State W) → state.Profile → E.Needs state.left → List state.Tried → Failures W → Outcome state

/-- Closes one run after another. `reached` is one more than the last start that has passed the tests, or 0. -/
@[specialize] def closeAll (E : Energies W) (deeper : Visit E) (state : State W) (needs : E.Needs state.left)
    (cutoff : state.Cutoff) (reached : Nat) (tried : List state.Tried) (failures : Failures W) : (runs : List Run) →
    (∀ run ∈ runs, state.Admits run) → ((∀ run ∈ runs, state.Closes run) → state.FailsAt state.time) → Outcome state
  | [], _, goal =>
    have fails := goal (by simp)
    some ⟨if reached = 0 then failures else failures.insert ⟨state, fails⟩, fails⟩
  | run :: runs, admitted, goal =>
    have ⟨next, later⟩ := List.forall_mem_cons.mp admitted
    have goal (own : state.Closes run) others := goal (List.forall_mem_cons.mpr ⟨own, others⟩)
    if late : cutoff.1 ≤ run.start then
      closeAll E deeper state needs cutoff reached tried failures runs later (goal (cutoff.closes late))
    else if known : tried.any (·.covers run) then
      closeAll E deeper state needs cutoff reached tried failures runs later
        (goal ((List.any_eq_true.mp known).elim fun own h => own.closes next h.2))
    else if short : reached ≠ run.start + 1 ∧ (state.time < run.start ∧ reached = 0 ∧ failures.has state run.start ∨
        E.isShort needs.1 state.running run.start (state.running.foldl (max · ·.finish) run.start)
          _ (Nat.le_refl _)) then
      let cutoff : state.Cutoff := ⟨run.start, short.2.elim (Failures.fails ·.2.2) (E.fails next.later)⟩
      closeAll E deeper state needs cutoff reached tried failures runs later (goal (cutoff.closes (Nat.le_refl _)))
    else
      let child := state.after run next
      let outcome : Outcome child :=
        if known : failures.has child child.time then some ⟨failures, Failures.fails known⟩ else
        let profile : child.Profile := ⟨_, rfl⟩
        deeper child profile (E.without needs run.path.member next.listed (W.own _ _ next.own).2.1)
          (tried.filterMap (·.inherit run next profile)) failures
      match outcome with
      | none => none
      | some ⟨failures, fails⟩ =>
        let own := next.tried fails
        closeAll E deeper state needs (cutoff.min own.cutoff) (run.start + 1) (own :: tried) failures runs later
          (goal (own.closes next (by simp [own, State.Tried.covers, State.Admits.tried])))

/-- Sorts the runs that start before `soon`, and leaves the others behind them as they are. -/
def arrange (soon : Nat) (runs : List Run) : List Run :=
  (runs.filter (·.start < soon)).mergeSort (·.start ≤ ·.start) ++ runs.filter (soon ≤ ·.start)

theorem mem_arrange {soon runs run} : run ∈ arrange soon runs ↔ run ∈ runs := by
  simp [arrange, ← and_or_left, Nat.lt_or_ge]

def visit (E : Energies W) : (fuel : Nat) → Visit E
  | 0, _, _, _, _, _ => none
  | fuel + 1, state, profile, needs, tried, failures =>
    if empty : state.left = [] then none else
    let lists := state.left.map profile.runs
    if stuck : lists.any (·.isEmpty) then
      some ⟨failures, fun _ _ c => by
        obtain ⟨m, listed, h⟩ : ∃ m ∈ state.left, profile.runs m = [] := by simpa [lists] using stuck
        simpa [h] using profile.exists_run c listed⟩
    else
      let cutoff := state.left.attach.foldl (fun cutoff m => cutoff.min (State.lastStart m.1 m.2))
        (State.lastStart _ (List.head_mem empty))
      let cutoff := tried.foldl (·.min ·.cutoff) cutoff
      let runs := lists.foldl (fun all own =>
        own.foldl (fun all run => if run.start < cutoff.1 then run :: all else all) all) []
      have mem_runs run : run ∈ runs ↔ ∃ m ∈ state.left, run ∈ profile.runs m ∧ run.start < cutoff.1 := by
        have gather (all : List Run) : all.foldl (fun all run => if run.start < cutoff.1 then run :: all else all) [] =
            (all.filter (·.start < cutoff.1)).reverse := by
          rw [← List.append_nil (List.reverse _), ← List.foldl_flip_cons_eq_append', List.foldl_filter]
          simp only [decide_eq_true_eq]
        simp only [runs, ← List.foldl_flatten, gather, lists, ← List.flatMap_def, List.mem_reverse, List.mem_filter,
          List.mem_flatMap, decide_eq_true_eq, ← exists_and_right, and_assoc]
      closeAll E (visit E fuel) state needs cutoff 0 tried failures
        (arrange (runs.foldl (min · ·.finish) cutoff.1) runs)
        (fun run h => ((mem_runs run).mp (mem_arrange.mp h)).elim fun _ h => profile.admits h.1 h.2.1)
        fun h => profile.fails empty fun m listed run own => (Nat.lt_or_ge run.start cutoff.1).elim
          (fun early => h run (mem_arrange.mpr ((mem_runs run).mpr ⟨m, listed, own, early⟩))) cutoff.closes

def requireImpossible (energies : Array (Energy W)) : Confirmed W.Impossible :=
  let E : Energies W := ⟨energies, _, rfl⟩
  match visit E (W.count + 1) (.root W) ⟨_, rfl⟩ (E.needs _) [] {} with
  | none => reject "its members have a schedule that beats its bound"
  | some ⟨_, fails⟩ => pure ⟨fun start pick valid => fails start pick
    ⟨fun _ _ => Nat.zero_le _, fun m h => valid.own m (List.mem_range.mp h),
      fun m h => valid.within m (List.mem_range.mp h),
      valid.fits⟩⟩

end Certiopt.Calls.Orders
