import Std.Data.HashMap
import Certiopt.Calls.Orders.State
/-!
# The cutset rule of Demeulemeester and Herroelen

Take a state in which nothing more starts before some time, and a failed one with the same members left that is no
later. If each run of the failed one has ended by that time, or lasts at least as long on the same path in the other,
then whatever follows the other could follow the failed one.
-/
namespace Certiopt.Calls.Orders
variable {W : Windows}

abbrev Failed (W : Windows) := { state : State W // state.FailsAt state.time }

structure Failures (W : Windows) where
  byKey : Std.HashMap Nat (List (Failed W)) := {}
  count : Nat := 0

/-- The most failures that are kept. Beyond them all are forgotten. -/
def keptFailures : Nat := 1000000

def Failures.insert (failures : Failures W) (failed : Failed W) : Failures W :=
  if failures.count < keptFailures then
    ⟨failures.byKey.alter failed.1.key fun known => failed :: known.getD [], failures.count + 1⟩
  else {}

def State.frees (failed state : State W) (time : Nat) : Bool :=
  failed.time ≤ time &&
    (failed.running.all fun old => old.finish ≤ time || state.running.any fun run =>
      old.path.number = run.path.number && old.finish ≤ run.finish && old.path = run.path) &&
    failed.left = state.left

/-- Whether the state is known to fail if nothing more starts before `time`. -/
def Failures.has (failures : Failures W) (state : State W) (time : Nat) : Bool :=
  (failures.byKey.getD state.key []).any fun failed => failed.1.frees state time

private theorem held_eq_usage {running : List Run} {time l} :
    held running time l = usage ((running.filter (time < ·.finish)).map (·.path)) l := by
  simp [held, usage, total_filter]

theorem Failures.fails {failures : Failures W} {state time} (h : failures.has state time) : state.FailsAt time := by
  obtain ⟨⟨failed, fails⟩, _, h⟩ := List.any_eq_true.mp h
  simp only [State.frees, Bool.and_eq_true, Bool.or_eq_true, List.all_eq_true, List.any_eq_true, decide_eq_true_eq] at h
  obtain ⟨⟨earlier, matched⟩, same⟩ := h
  rw [State.FailsAt, ← same]
  refine fails.mono earlier fun t l later => ?_
  rw [held_eq_usage, held_eq_usage]
  refine total_le_of_subset ?_ (List.forall_mem_map.mpr fun old listed => ?_)
  · exact List.pairwise_map.mpr <|
      ((List.pairwise_map.mp (List.nodup_append.mp failed.distinct).1).filter _).imp
        fun differ same => differ (by rw [same])
  · simp only [List.mem_map, List.mem_filter, decide_eq_true_eq] at listed ⊢
    obtain ⟨run, running, ⟨_, longer⟩, path⟩ := (matched old listed.1).resolve_left (by omega)
    exact ⟨run, ⟨running, by omega⟩, path.symm⟩

end Certiopt.Calls.Orders
