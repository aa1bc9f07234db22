import Certiopt.Calls.Choices
/-! # Members that must each run within a window of time -/
namespace Certiopt.Calls

structure Window where
  release : Nat := 0
  duration : Nat := 1
  deadline : Nat := 0
  positive : 0 < duration := by decide

/-- The number of times at which a member can start. -/
def Window.starts (window : Window) : Nat := window.deadline + 1 - window.duration - window.release

structure Windows extends Choices where
  windows : Array Window

namespace Windows
variable (W : Windows)

@[inline] def window (m : Nat) : Window := W.windows.getD m {}

/-- What some members take of link `l` at a time. -/
def needed (members : List Nat) (start : Nat → Nat) (pick : Nat → Path) (time l : Nat) : Nat :=
  total members fun m =>
    if start m ≤ time ∧ time < start m + (W.window m).duration then share (pick m).size (pick m).links l else 0

structure Schedule (start : Nat → Nat) (pick : Nat → Path) : Prop where
  own : ∀ m < W.count, pick m ∈ W.paths m
  within : ∀ m < W.count, (W.window m).release ≤ start m ∧ start m + (W.window m).duration ≤ (W.window m).deadline
  fits : ∀ time l, W.needed (List.range W.count) start pick time l ≤ W.capacities.getD l 0

def Impossible : Prop := ∀ start pick, ¬ W.Schedule start pick

variable {W} in
theorem Schedule.priced {start pick price limit} (valid : W.Schedule start pick) (h : W.Limits price limit)
    (time : Nat) :
    total (List.range W.count) (fun m =>
      if start m ≤ time ∧ time < start m + (W.window m).duration then price (pick m) else 0) ≤ limit := by
  have own m (h : m ∈ List.range W.count) := valid.own m (List.mem_range.mp h)
  have member m h : (pick m).member = m := (W.own _ _ (own m h)).1
  refine h.le pick _ ?_ (fun m h => (member m h).symm ▸ own m h) (valid.fits time)
  rw [List.map_congr_left member, List.map_id']
  exact List.nodup_range

/-- The same with time running back from `stop`, which exchanges releases and deadlines. -/
def reverse (stop : Nat) : Windows :=
  { W with windows := (Array.range W.count).map fun m =>
      { W.window m with release := stop - (W.window m).deadline, deadline := stop - (W.window m).release } }

theorem impossible_of_reverse {stop} (late : ∀ m < W.count, (W.window m).deadline ≤ stop)
    (h : (W.reverse stop).Impossible) :
    W.Impossible := by
  intro start pick valid
  have window m (inside : m < W.count) : (W.reverse stop).window m =
      { W.window m with release := stop - (W.window m).deadline, deadline := stop - (W.window m).release } := by
    rw [window, reverse]
    simp [inside]
  refine h (fun m => stop - (start m + (W.window m).duration)) pick ⟨valid.own, fun m inside => ?_, fun time l => ?_⟩
  · have := valid.within m inside
    have := late m inside
    simp only [window m inside]
    omega
  · refine Nat.le_trans (total_le_total fun m listed => ?_) (valid.fits (stop - 1 - time) l)
    have inside : m < W.count := List.mem_range.mp listed
    have := valid.within m inside
    have := late m inside
    simp only [window m inside]
    split <;> (try split) <;> omega

end Certiopt.Calls.Windows
