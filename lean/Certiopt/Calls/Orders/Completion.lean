import Certiopt.Calls.Windows
/-!
# Partial schedules, and when they fail

Some members have started, and those of them that have not ended are *running*. A *completion* starts the members that
are *left*, none before some time. A partial schedule *fails* if it has none. The lemmas here carry a failure from one
partial schedule to another.
-/
namespace Certiopt.Calls.Orders

structure Run where
  path : Path
  start : Nat
  finish : Nat

/-- What the running members still hold of link `l` at a time. -/
def held (running : List Run) (time l : Nat) : Nat :=
  total running fun run => if time < run.finish then share run.path.size run.path.links l else 0

theorem held_cons {run running time l} : held (run :: running) time l =
    (if time < run.finish then share run.path.size run.path.links l else 0) + held running time l := total_cons

theorem held_later {running l} {time later : Nat} (h : time ≤ later) : held running later l ≤ held running time l :=
  total_le_total fun _ _ => by split <;> (try split) <;> omega

variable (W : Windows)

def HasRoom (running : List Run) (path : Path) (time : Nat) : Prop :=
  ∀ l ∈ path.links, path.size + held running time l ≤ W.capacities.getD l 0

structure Completion (left : List Nat) (running : List Run) (time : Nat) (start : Nat → Nat)
    (pick : Nat → Path) : Prop where
  later : ∀ m ∈ left, time ≤ start m
  own : ∀ m ∈ left, pick m ∈ W.paths m
  within : ∀ m ∈ left, (W.window m).release ≤ start m ∧ start m + (W.window m).duration ≤ (W.window m).deadline
  fits : ∀ time l, W.needed left start pick time l ≤ W.capacities.getD l 0 - held running time l

def Fails (left : List Nat) (running : List Run) (time : Nat) : Prop :=
  ∀ start pick, ¬ Completion W left running time start pick

variable {W} {left : List Nat} {running others : List Run} {time later : Nat} {start : Nat → Nat} {pick : Nat → Path}

theorem needed_erase {m l} (h : m ∈ left) : W.needed left start pick time l =
    (if start m ≤ time ∧ time < start m + (W.window m).duration then share (pick m).size (pick m).links l else 0) +
      W.needed (left.erase m) start pick time l :=
  (total_perm (List.perm_cons_erase h)).trans total_cons

theorem needed_early {l} (h : ∀ m ∈ left, later ≤ start m) (early : time < later) :
    W.needed left start pick time l = 0 :=
  total_eq_zero fun m listed => if_neg (by have := h m listed; omega)

/-- A failure holds at a later time too, and where more is held from then on. -/
theorem Fails.mono (h : Fails W left running time) (le : time ≤ later)
    (more : ∀ t l, later ≤ t → held running t l ≤ held others t l) : Fails W left others later := by
  refine fun start pick c => h start pick ⟨fun m hm => Nat.le_trans le (c.later m hm), c.own, c.within, fun t l => ?_⟩
  by_cases early : t < later
  · simp [needed_early c.later early]
  · exact Nat.le_trans (c.fits t l) (Nat.sub_le_sub_left (more t l (by omega)) _)

theorem Fails.delay (h : Fails W left running time) (le : time ≤ later) : Fails W left running later :=
  h.mono le fun _ _ _ => Nat.le_refl _

/-- The left shift: a member may move to a run that ends before all starts, or to an earlier one if it comes first. -/
theorem Completion.shift {run : Run} (c : Completion W left running time start pick) (listed : run.path.member ∈ left)
    (h : run.finish ≤ time ∨ pick run.path.member = run.path ∧ start run.path.member = time ∧
      run.finish ≤ time + (W.window run.path.member).duration) :
    Completion W (left.erase run.path.member) (run :: running) time start pick := by
  have later m (h : m ∈ left.erase run.path.member) := c.later m (List.mem_of_mem_erase h)
  refine ⟨later, fun m h => c.own m (List.mem_of_mem_erase h),
    fun m h => c.within m (List.mem_of_mem_erase h), fun t l => ?_⟩
  by_cases early : t < time
  · simp [needed_early later early]
  have fits := c.fits t l
  rw [needed_erase listed] at fits
  rw [held_cons]
  split
  · obtain ⟨same, _, _⟩ := h.resolve_left (by omega)
    rw [if_pos (by omega), same] at fits
    omega
  · omega

theorem Completion.hasRoom {m} (c : Completion W left running time start pick) (listed : m ∈ left)
    (fits : ∀ l, held running time l ≤ W.capacities.getD l 0) : HasRoom W running (pick m) (start m) := by
  intro l used
  have own := c.fits (start m) l
  have := (W.window m).positive
  have := Nat.le_trans (held_later (c.later m listed)) (fits l)
  rw [needed_erase listed, if_pos (by omega), share, if_pos used] at own
  omega

theorem HasRoom.fits {run : Run} (room : HasRoom W running run.path time)
    (fits : ∀ l, held running time l ≤ W.capacities.getD l 0) (l : Nat) :
    held (run :: running) time l ≤ W.capacities.getD l 0 := by
  have := fits l
  have := room l
  rw [held_cons, share]
  split <;> (try split) <;> simp_all

/-- A run that a member could take. -/
structure Run.IsValid (W : Windows) (run : Run) : Prop where
  own : run.path ∈ W.paths run.path.member
  released : (W.window run.path.member).release ≤ run.start
  finish_eq : run.finish = run.start + (W.window run.path.member).duration
  due : run.finish ≤ (W.window run.path.member).deadline

/-- What fails still fails once a further member has started where it has room. -/
theorem Fails.after {run : Run} (h : Fails W left running run.start) (valid : run.IsValid W) (distinct : left.Nodup)
    (listed : run.path.member ∈ left) (fits : ∀ l, held (run :: running) run.start l ≤ W.capacities.getD l 0) :
    Fails W (left.erase run.path.member) (run :: running) run.start := by
  intro start pick c
  let start' m := if m = run.path.member then run.start else start m
  let pick' m := if m = run.path.member then run.path else pick m
  have each {p : Nat → Nat → Path → Prop} (own : p run.path.member run.start run.path)
      (rest : ∀ m ∈ left.erase run.path.member, p m (start m) (pick m)) : ∀ m ∈ left, p m (start' m) (pick' m) := by
    intro m hm
    by_cases same : m = run.path.member
    · simpa [start', pick', same]
    · simpa [start', pick', same] using rest m ((List.mem_erase_of_ne same).mpr hm)
  have later := each (p := fun _ s _ => run.start ≤ s) (Nat.le_refl _) c.later
  refine h start' pick' ⟨later, each (p := fun m _ p => p ∈ W.paths m) valid.own c.own,
    each (p := fun m s _ => (W.window m).release ≤ s ∧ s + (W.window m).duration ≤ (W.window m).deadline)
      ⟨valid.released, valid.finish_eq ▸ valid.due⟩ c.within, fun t l => ?_⟩
  by_cases early : t < run.start
  · simp [needed_early later early]
  have same : W.needed (left.erase run.path.member) start' pick' t l =
      W.needed (left.erase run.path.member) start pick t l :=
    total_congr fun m hm => by simp [start', pick', (distinct.mem_erase_iff.mp hm).1]
  have rest := c.fits t l
  have own := Nat.le_trans (held_later (Nat.le_of_not_lt early)) (fits l)
  rw [needed_erase listed, same]
  simp only [start', pick', if_true, Nat.le_of_not_lt early, true_and, ← valid.finish_eq, held_cons] at rest own ⊢
  omega

end Certiopt.Calls.Orders
