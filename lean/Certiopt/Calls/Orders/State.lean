import Certiopt.Calls.Orders.Completion
/-!
# The states of the search, and the runs that can come next

All running members have started, so a link only gains room, and a path that has room keeps it. The member that comes
next loses nothing by starting as early as it fits. So a state has one child for each path.
-/
namespace Certiopt.Calls.Orders
variable {W : Windows}

/-- Some members have started, the last one at `time`. -/
structure State (W : Windows) where
  left : List Nat
  /-- A hash of `left`. -/
  key : Nat
  time : Nat
  running : List Run
  sorted : running.Pairwise (·.finish ≤ ·.finish)
  distinct : (running.map (·.path.member) ++ left).Nodup
  own : ∀ run ∈ running, run.path ∈ W.paths run.path.member
  fits : ∀ l, held running time l ≤ W.capacities.getD l 0

/-- The bits of a key, which keep it within a machine word. -/
def keyBits : Nat := 62

def State.root (W : Windows) : State W :=
  { left := List.range W.count, key := 0, time := 0, running := [], sorted := .nil, distinct := List.nodup_range
    own := by simp, fits := by simp [held] }

/-- The first time from which some runs, the last to end first, take no more than `room`. -/
def wait (room : Nat) : List Run → Nat
  | [] => 0
  | run :: earlier => if run.path.size ≤ room then wait (room - run.path.size) earlier else run.finish

theorem wait_le_iff {room time runs} (sorted : runs.Pairwise fun a b : Run => b.finish ≤ a.finish) :
    wait room runs ≤ time ↔ total runs (fun run => if time < run.finish then run.path.size else 0) ≤ room := by
  induction runs generalizing room with
  | nil => simp [wait]
  | cons run earlier ih =>
    have ih := @ih (room - run.path.size) sorted.tail
    have ended (h : ¬ time < run.finish) :
        total earlier (fun run => if time < run.finish then run.path.size else 0) = 0 :=
      total_eq_zero fun other listed => if_neg (by have := List.rel_of_pairwise_cons sorted listed; omega)
    rw [wait, total_cons]
    split <;> split <;> omega

def firstRoom (capacities : Array Nat) (onLink : Array (List Run)) (size time : Nat) : List Nat → Nat
  | [] => time
  | l :: links =>
    firstRoom capacities onLink size (max time (wait (capacities.getD l 0 - size) (onLink.getD l []))) links

namespace State
variable (state : State W)

abbrev FailsAt (time : Nat) : Prop := Fails W state.left state.running time

/-- The running members on each link, the last to end first. -/
abbrev Profile := { onLink : Array (List Run) // onLink = buckets W.capacities.size state.running (·.path.links) }

variable {state}

/-- The first time from `time` on at which a path has room. -/
@[inline] def Profile.earliest (profile : state.Profile) (path : Path) (time : Nat) : Nat :=
  firstRoom W.capacities profile.1 path.size time path.links

theorem Profile.earliest_le_iff (profile : state.Profile) {path} {m time later : Nat} (own : path ∈ W.paths m) :
    profile.earliest path time ≤ later ↔ time ≤ later ∧ HasRoom W state.running path later := by
  have wide := (W.own m path own).2.2.2
  rw [earliest, HasRoom]
  generalize path.links = links at wide
  induction links generalizing time with
  | nil => simp [firstRoom]
  | cons l links ih =>
    obtain ⟨first, others⟩ := List.forall_mem_cons.mp wide
    have same : total (state.running.reverse.filter (l ∈ ·.path.links))
        (fun run => if later < run.finish then run.path.size else 0) = held state.running later l := by
      rw [total_filter, total_perm (List.reverse_perm _)]
      exact total_congr fun run _ => by by_cases used : l ∈ run.path.links <;> simp [share, used]
    rw [firstRoom]
    refine (ih others).trans ?_
    rw [Nat.max_le, profile.2,
      getD_buckets (fun run h => (W.own _ _ (state.own run h)).2.2.1) first.1,
      wait_le_iff ((List.pairwise_reverse.mpr state.sorted).filter _), same, List.forall_mem_cons, and_assoc,
      Nat.le_sub_iff_add_le' first.2]

variable (state) in
/-- A run that can come next. -/
structure Admits (run : Run) : Prop extends run.IsValid W where
  listed : run.path.member ∈ state.left
  later : state.time ≤ run.start
  room : HasRoom W state.running run.path run.start

/-- Puts the earliest run on each of the paths before `found`, unless it ends too late. -/
def Profile.addRuns (profile : state.Profile) (window : Window) (found : List Run) : List Path → List Run
  | [] => found
  | path :: paths =>
    let start := profile.earliest path (max state.time window.release)
    let finish := start + window.duration
    profile.addRuns window (if finish ≤ window.deadline then ⟨path, start, finish⟩ :: found else found) paths

theorem Profile.mem_addRuns {profile : state.Profile} {window found paths run} :
    run ∈ profile.addRuns window found paths ↔ run ∈ found ∨ ∃ path ∈ paths,
      let start := profile.earliest path (max state.time window.release)
      start + window.duration ≤ window.deadline ∧ run = ⟨path, start, start + window.duration⟩ := by
  induction paths generalizing found with
  | nil => simp [addRuns]
  | cons path paths ih =>
    rw [addRuns, ih]
    simp only [List.mem_cons, exists_eq_or_imp]
    split <;> simp only [*, List.mem_cons, true_and, false_and, false_or, or_assoc, or_left_comm]

@[inline] def Profile.runs (profile : state.Profile) (m : Nat) : List Run := profile.addRuns (W.window m) [] (W.paths m)

theorem Profile.admits {profile : state.Profile} {m run} (listed : m ∈ state.left) (h : run ∈ profile.runs m) :
    state.Admits run := by
  obtain ⟨path, own, due, rfl⟩ := (mem_addRuns.mp h).resolve_left List.not_mem_nil
  obtain rfl := (W.own m path own).1
  obtain ⟨later, room⟩ :=
    (profile.earliest_le_iff (time := max state.time (W.window path.member).release) own).mp (Nat.le_refl _)
  exact ⟨⟨own, (Nat.max_le.mp later).2, rfl, due⟩, listed, (Nat.max_le.mp later).1, room⟩

theorem Profile.exists_run (profile : state.Profile) {start pick m}
    (c : Completion W state.left state.running state.time start pick) (listed : m ∈ state.left) :
    ∃ run ∈ profile.runs m, run.path = pick m ∧ run.start ≤ start m := by
  have within := c.within m listed
  have early := (profile.earliest_le_iff (c.own m listed)).mpr
    ⟨Nat.max_le.mpr ⟨c.later m listed, within.1⟩, c.hasRoom listed state.fits⟩
  exact ⟨_, mem_addRuns.mpr (.inr ⟨_, c.own m listed, by omega, rfl⟩), rfl, early⟩

def insert (run : Run) : List Run → List Run
  | [] => [run]
  | all@(first :: later) => if run.finish ≤ first.finish then run :: all else first :: insert run later

theorem insert_perm {run running} : (insert run running).Perm (run :: running) := by
  fun_induction insert with
  | case1 | case2 => exact .refl _
  | case3 _ _ _ ih => exact (ih.cons _).trans (.swap ..)

theorem insert_sorted {run running} (h : running.Pairwise (·.finish ≤ ·.finish)) :
    (insert run running).Pairwise (·.finish ≤ ·.finish) := by
  fun_induction insert with
  | case1 => simp
  | case2 _ _ le =>
    exact .cons (List.forall_mem_cons.mpr ⟨le, fun _ hb => Nat.le_trans le (List.rel_of_pairwise_cons h hb)⟩) h
  | case3 _ _ _ ih =>
    refine .cons (fun _ hb => ?_) (ih h.tail)
    rcases List.mem_cons.mp (insert_perm.subset hb) with rfl | hb
    · omega
    · exact List.rel_of_pairwise_cons h hb

private theorem held_insert {run : Run} {running time l} (later : run.start ≤ time) :
    held (insert run (running.dropWhile (·.finish ≤ run.start))) time l = held (run :: running) time l := by
  rw [held, total_perm insert_perm, ← held, held_cons, held_cons]
  congr 1
  induction running with
  | nil => rfl
  | cons first rest ih =>
    by_cases ended : first.finish ≤ run.start
    · simp [ended, ih, held_cons, show ¬ time < first.finish by omega]
    · simp [ended]

def after (state : State W) (run : Run) (h : state.Admits run) : State W where
  left := state.left.erase run.path.member
  key := state.key ^^^ ((1 : UInt64) <<< (run.path.member % keyBits).toUInt64).toNat
  time := run.start
  running := insert run (state.running.dropWhile (·.finish ≤ run.start))
  sorted := insert_sorted (state.sorted.sublist (List.dropWhile_sublist _))
  distinct := by
    have all := ((List.perm_cons_erase h.listed).append_left _ |>.trans List.perm_middle).nodup state.distinct
    exact ((insert_perm.map _).append_right _).symm.nodup
      (all.sublist ((((List.dropWhile_sublist _).map _).append_right _).cons_cons _))
  own other listed := (List.mem_cons.mp (insert_perm.subset listed)).elim (· ▸ h.own)
    fun listed => state.own other (List.dropWhile_subset _ listed)
  fits l := held_insert (Nat.le_refl _) ▸ h.room.fits (fun l => Nat.le_trans (held_later h.later) (state.fits l)) l

theorem held_after {run time l} (h : state.Admits run) (later : run.start ≤ time) :
    held (state.after run h).running time l = held (run :: state.running) time l := held_insert later

theorem left_nodup (state : State W) : state.left.Nodup := (List.nodup_append.mp state.distinct).2.1

end Certiopt.Calls.Orders.State
