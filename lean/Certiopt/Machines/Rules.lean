import Certiopt.Conclude
import Certiopt.Machines.Counting
import Certiopt.Machines.Grain
import Certiopt.Packing.Rules
/-!
# Identical machines

A schedule that ends by some time is a packing into bins of that capacity, so the rule `bins` rests on those of packing.
-/
namespace Certiopt.Machines
variable {J : Jobs}

/-- Groups the durations of consecutive jobs that have the same machine. -/
private def runs (jobs : List (Nat × Rat)) : List (Nat × List Rat) :=
  jobs.foldr (init := []) fun
    | (m, d), (next, load) :: rest => if m = next then (m, d :: load) :: rest else (m, [d]) :: (next, load) :: rest
    | (m, d), [] => [(m, [d])]

private theorem flatten_runs (jobs : List (Nat × Rat)) : ((runs jobs).map (·.2)).flatten = jobs.map (·.2) := by
  induction jobs with
  | nil => rfl
  | cons job rest ih =>
    rw [runs, List.foldr_cons, ← runs, List.map_cons, ← ih]
    cases runs rest <;> grind

private def solution (J : Jobs) (json : Json) : Checked (Attained J.identicalMachines) := do
  let machines ← Read.field json "machines" (Read.list Read.nat)
  let ⟨each⟩ ← require (machines.length = J.durations.length) "there is not one machine for each job"
  unless machines.all (· < J.machines) || machines.all (fun m => 0 < m && m ≤ J.machines) do
    reject "it uses a machine that there is not"
  let loads := (runs ((machines.zip J.durations).mergeSort (·.1 ≤ ·.1))).map (·.2)
  let ⟨few⟩ ← require (loads.length ≤ J.machines) "it uses too many machines"
  have same : loads.flatten.Perm J.durations := by
    rw [flatten_runs]
    exact ((List.mergeSort_perm ..).map _).trans (.of_eq (List.map_snd_zip (Nat.le_of_eq each.symm)))
  return ⟨maxOf loads List.sum, loads, same, few, rfl⟩

private theorem div_le {a v : Rat} {n : Nat} (positive : 0 < n) (h : a ≤ n * v) : a / n ≤ v :=
  Rat.not_lt.mp fun below => by have := (Rat.lt_div_iff (Rat.natCast_pos.mpr positive)).mp below; grind

private def pigeonholeStep (grain : Grain J) (nonneg : ∀ d ∈ J.durations, 0 ≤ d) (body : Json) :
    Checked (Fact J.identicalMachines) := do
  Read.only body ["longest"]
  let n ← Read.field body "longest" Read.nat
  let sorted := J.durations.mergeSort (· ≥ ·)
  let q := (n - 1) / J.machines
  let r := (n - 1) % J.machines + 1
  let t := sorted.getD (n - r * (q + 1)) 0
  let ⟨ht, count, hr⟩ ← require (0 ≤ t ∧ (sorted.take n).length = q * J.machines + r ∧ r ≤ J.machines)
    "it takes no job, or more than there are"
  have split : (sorted.take n ++ sorted.drop n).Perm J.durations := List.take_append_drop .. ▸ List.mergeSort_perm ..
  return .bound (grain.atLeast ((r * (q + 1) * t - sumOf (sorted.take n) (shortfall t)) / r)) <|
    grain.atLeast_bound fun _ attained => div_le (Nat.succ_pos _) (pigeonhole nonneg ht split count hr attained)

private def asPacking (J : Jobs) (capacity : Rat) : Packing := { capacity, types := J.durations.map (·, 1) }

private theorem above_capacity {capacity v : Rat} (many : (asPacking J capacity).binPacking.NoneBetter (J.machines + 1))
    (attained : J.identicalMachines.Attains v) : capacity < v := by
  obtain ⟨loads, same, few, rfl⟩ := attained
  refine Rat.not_le.mp fun fits => ?_
  have items : (asPacking J capacity).items = J.durations := by simp [asPacking, Packing.items, List.flatMap_map]
  have : (J.machines + 1 : Rat) ≤ loads.length :=
    many _ ⟨loads, items ▸ same, fun _ used => Rat.le_trans (le_maxOf used) fits, rfl⟩
  have := Rat.natCast_le_natCast.mpr few
  grind

private def binsStep (grain : Grain J) (body : Json) : Checked (Fact J.identicalMachines) := do
  Read.only body ["capacity", "steps"]
  let capacity ← Read.field body "capacity" Read.rat
  if J.durations.any (capacity < ·) then reject "a job is longer than its capacity"
  let rules ← Packing.rules (asPacking J capacity) (.numbered J.durations.length)
  let known ← rules.replay (← Read.field body "steps" (Read.list pure))
  let ⟨many⟩ ← known.requireBound (J.machines + 1)
  return .bound (grain.above capacity) (grain.above_bound fun _ => above_capacity many)

def rules (J : Jobs) : Checked (Rules J.identicalMachines) := do
  let ⟨positive, nonneg⟩ ← require (0 < J.machines ∧ ∀ d ∈ J.durations, 0 ≤ d) "there is no machine"
  let grain ← grain J
  return {
    solution := solution J
    evident := fun () => pure <| some <|
      .bound (grain.atLeast (max (maxOf J.durations id) (J.durations.sum / J.machines))) <|
        grain.atLeast_bound fun _ attained => by
          have := longest_le nonneg attained
          have := div_le positive (total_le attained)
          grind
    step := fun
      | "pigeonhole", body => pigeonholeStep grain nonneg body
      | "bins", body => binsStep grain body
      | rule, _ => unknownRule rule }

end Certiopt.Machines
