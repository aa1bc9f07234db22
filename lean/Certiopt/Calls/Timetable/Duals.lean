import Certiopt.Calls.Windows
/-!
# What the options of a timetable pay

An inequality prices paths so that those which run together never exceed its limit. Duals give a price to some
inequalities at some times. An option pays for each of these at whose time it runs, so no schedule pays more than the
priced limits.
-/
namespace Certiopt.Calls.Timetable

/-- Windows in which the number of a path tells its member. -/
structure Numbered extends Windows where
  owners : Array Nat
  owner_eq : ∀ m, ∀ p ∈ lists.getD m [], owners.getD p.number 0 = m

structure Inequality (W : Numbered) where
  prices : Array Nat
  /-- The numbers of the priced paths. -/
  support : List Nat
  limit : Nat
  distinct : support.Nodup
  valid : W.Limits (prices.getD ·.number 0) limit

/-- What each path pays, by how long it waits after its release. -/
abbrev Costs := Array (Array Nat)

@[inline] def Costs.at (costs : Costs) (number waited : Nat) : Nat := (costs.getD number #[]).getD waited 0

/-- Adds an amount to `count` entries, from `first` on. -/
def raise (amount first : Nat) (row : Array Nat) : (count : Nat) → Array Nat
  | 0 => row
  | count + 1 => raise amount first (row.modify (first + count) (· + amount)) count

theorem getD_raise_le {amount first row count k} :
    (raise amount first row count).getD k 0 ≤ row.getD k 0 + if first ≤ k ∧ k < first + count then amount else 0 := by
  induction count generalizing row with
  | zero => exact Nat.le_add_right ..
  | succ count ih =>
    refine Nat.le_trans ih ?_
    clear ih
    simp only [Array.getD_eq_getD_getElem?, Array.getElem?_modify]
    cases row[k]? <;> grind

variable {W : Numbered}

/-- Charges an amount to the options that use a path at a time. -/
def charge (W : Numbered) (time : Nat) (costs : Costs) (number amount : Nat) : Costs :=
  let window := W.window (W.owners.getD number 0)
  let first := time + 1 - window.duration - window.release
  costs.modify number fun row => raise amount first row (min (time + 1 - window.release) row.size - first)

variable (W) in
/-- A path with this number runs at the time, if it waits so long. -/
abbrev Runs (number waited time : Nat) : Prop :=
  let window := W.window (W.owners.getD number 0)
  window.release + waited ≤ time ∧ time < window.release + waited + window.duration

theorem at_charge_le {time costs charged amount number waited} : (charge W time costs charged amount).at number waited ≤
    costs.at number waited + if charged = number ∧ Runs W number waited time then amount else 0 := by
  simp only [Costs.at, charge, Array.getD_eq_getD_getElem? (i := number), Array.getElem?_modify]
  by_cases same : charged = number
  · subst same
    cases costs[charged]? with
    | none => simp
    | some row =>
      simp only [if_true, Option.map_some, Option.getD_some, true_and, Runs]
      refine Nat.le_trans getD_raise_le (Nat.add_le_add_left ?_ _)
      split <;> (try split) <;> omega
  · simp [same]

def Inequality.charge (inequality : Inequality W) (time price : Nat) (costs : Costs) : Costs :=
  inequality.support.foldl (init := costs) fun costs number =>
    Timetable.charge W time costs number (price * inequality.prices.getD number 0)

theorem Inequality.at_charge_le {inequality : Inequality W} {time price costs number waited} :
    (inequality.charge time price costs).at number waited ≤ costs.at number waited +
      if number ∈ inequality.support ∧ Runs W number waited time then price * inequality.prices.getD number 0
      else 0 := by
  have distinct := inequality.distinct
  rw [Inequality.charge]
  generalize inequality.support = support at distinct
  induction support generalizing costs with
  | nil => simp
  | cons first support ih =>
    obtain ⟨fresh, distinct⟩ := List.nodup_cons.mp distinct
    refine Nat.le_trans (ih distinct) (Nat.le_trans (Nat.add_le_add_right Timetable.at_charge_le _) ?_)
    by_cases same : first = number
    · subst same
      simp only [fresh, false_and, if_false, List.mem_cons_self, Nat.add_zero, Nat.le_refl]
    · simp only [same, Ne.symm same, false_and, if_false, List.mem_cons, false_or, Nat.add_zero, Nat.le_refl]

/-- Costs of which no schedule pays more than `budget`. -/
structure Charges (W : Numbered) where
  costs : Costs
  budget : Nat
  bound : ∀ start pick, W.Schedule start pick →
    total (List.range W.count) (fun m => costs.at (pick m).number (start m - (W.window m).release)) ≤ budget

def Charges.zero (W : Numbered) : Charges W where
  costs := W.owners.map fun m => .replicate (W.window m).starts 0
  budget := 0
  bound _ pick _ := Nat.le_of_eq <| total_eq_zero fun m _ => by
    simp only [Costs.at, Array.getD_eq_getD_getElem?, Array.getElem?_map]
    cases W.owners[(pick m).number]? <;> simp [Array.getElem?_replicate, apply_ite (Option.getD · 0)]

def Charges.add (charges : Charges W) (inequality : Inequality W) (time price : Nat) : Charges W where
  costs := inequality.charge time price charges.costs
  budget := charges.budget + price * inequality.limit
  bound start pick valid := by
    refine Nat.le_trans ?_
      (Nat.add_le_add (charges.bound start pick valid) (Nat.mul_le_mul_left price (valid.priced inequality.valid time)))
    rw [← total_mul_left, ← total_add]
    refine total_le_total fun m listed => Nat.le_trans Inequality.at_charge_le (Nat.add_le_add_left ?_ _)
    have inside := List.mem_range.mp listed
    simp only [Runs, W.owner_eq m _ (valid.own m inside), Nat.add_sub_cancel' (valid.within m inside).1]
    split
    next h => rw [if_pos h.2]; exact Nat.le_refl _
    · exact Nat.zero_le _

end Certiopt.Calls.Timetable
