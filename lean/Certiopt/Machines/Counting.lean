import Certiopt.Base.Sum
/-!
# Bounds on a makespan by counting

No schedule ends before its longest job, or before the mean load.

The pigeonhole bound takes `q m + r` jobs for `m` machines. The `r` machines with the most of them have `r (q + 1)` or
more, and so at least the work of the shortest `r (q + 1)`. It is proved here by prices. Fix a threshold `t`, and call
`max (t - d) 0` the *shortfall* of a duration `d`. Then `k` jobs on a machine that ends by `v` fall short by `k t - v`
or more. So a schedule can end early only if the chosen jobs fall short by much in all.
-/
namespace Certiopt.Machines
variable {J : Jobs} {v : Rat}

theorem longest_le (nonneg : ∀ d ∈ J.durations, 0 ≤ d) (attained : J.identicalMachines.Attains v) :
    maxOf J.durations id ≤ v := by
  obtain ⟨loads, same, _, rfl⟩ := attained
  refine maxOf_le_iff.mpr ⟨maxOf_nonneg, fun d member => ?_⟩
  obtain ⟨load, used, own⟩ := List.mem_flatten.mp (same.symm.subset member)
  have := le_sumOf (f := id) (fun d own => nonneg d (same.subset (List.mem_flatten_of_mem used own))) own
  exact Rat.le_trans this (sum_eq_sumOf ▸ le_maxOf used)

/-- If no machine's jobs have prices above `limit`, then all jobs have at most that for each machine. -/
private theorem prices_le {loads : List (List Rat)} (same : loads.flatten.Perm J.durations)
    (few : loads.length ≤ J.machines) {price : Rat → Rat} {limit : Rat} (nonneg : 0 ≤ limit)
    (each : ∀ load ∈ loads, sumOf load price ≤ limit) : sumOf J.durations price ≤ J.machines * limit := by
  rw [← sumOf_perm same, sumOf_flatten]
  exact Rat.le_trans (sumOf_const ▸ sumOf_le_sumOf each)
    (Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr few) nonneg)

theorem total_le (attained : J.identicalMachines.Attains v) : J.durations.sum ≤ J.machines * v := by
  obtain ⟨loads, same, few, rfl⟩ := attained
  exact sum_eq_sumOf ▸ prices_le same few maxOf_nonneg fun load used => sum_eq_sumOf ▸ le_maxOf used

def shortfall (t d : Rat) : Rat := max (t - d) 0

/-- The prices of a machine's jobs are those of some `k` of them, which fall short by `D` in all. -/
private theorem priced_jobs (t rate : Rat) {load : List Rat} (nonneg : ∀ d ∈ load, 0 ≤ d) :
    ∃ (k : Nat) (D : Rat), 0 ≤ D ∧ k * t - load.sum ≤ D ∧
      sumOf load (fun d => max (rate - shortfall t d) 0) = k * rate - D := by
  induction load with
  | nil => exact ⟨0, 0, by simp; grind⟩
  | cons d rest ih =>
    obtain ⟨k, D, h⟩ := ih (by grind)
    have := nonneg d (by simp)
    by_cases shortfall t d ≤ rate
    · exact ⟨k + 1, D + shortfall t d, by simp only [List.sum_cons, Rat.natCast_add]; grind [shortfall]⟩
    · exact ⟨k, D, by simp only [List.sum_cons]; grind⟩

private theorem machine_le {t v : Rat} (q : Nat) {load : List Rat} (nonneg : ∀ d ∈ load, 0 ≤ d) (ends : load.sum ≤ v)
    {rate : Rat} (h : rate = min ((q + 1) * t - v) t) (positive : 0 ≤ rate) :
    sumOf load (fun d => max (rate - shortfall t d) 0) ≤ (q + 1) * rate - ((q + 1) * t - v) := by
  obtain ⟨k, D, _, _, sum⟩ := priced_jobs t rate nonneg
  rcases Nat.lt_or_ge q k with many | few
  · have := Rat.natCast_le_natCast.mpr (Nat.succ_le_of_lt many)
    have := Rat.mul_le_mul_of_nonneg_right this (show 0 ≤ t - rate by grind)
    simp only [Nat.succ_eq_add_one, Rat.natCast_add] at this
    grind
  · have := Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr few) positive
    grind

theorem pigeonhole {chosen others : List Rat} {q r : Nat} {t : Rat} (nonneg : ∀ d ∈ J.durations, 0 ≤ d) (ht : 0 ≤ t)
    (split : (chosen ++ others).Perm J.durations) (count : chosen.length = q * J.machines + r) (hr : r ≤ J.machines)
    (attained : J.identicalMachines.Attains v) : r * (q + 1) * t - sumOf chosen (shortfall t) ≤ r * v := by
  have : 0 ≤ sumOf chosen (shortfall t) := sumOf_nonneg (by grind [shortfall])
  by_cases late : (q + 1) * t ≤ v
  · have := Rat.mul_le_mul_of_nonneg_left late (Rat.natCast_nonneg (a := r))
    grind
  obtain ⟨loads, same, few, value⟩ := attained
  obtain ⟨rate, h⟩ : ∃ rate, rate = min ((q + 1) * t - v) t := ⟨_, rfl⟩
  have positive : 0 ≤ rate := by grind
  have all := prices_le same few (machine_le (load := []) q (by simp) (value ▸ maxOf_nonneg) h positive)
    fun load used => machine_le q (fun d own => nonneg d (same.subset (List.mem_flatten_of_mem used own)))
      (value ▸ le_maxOf used) h positive
  rw [← sumOf_perm split, sumOf_append] at all
  have : 0 ≤ sumOf others fun d => max (rate - shortfall t d) 0 := sumOf_nonneg (by grind)
  have some : sumOf chosen (fun d => rate - shortfall t d) ≤ sumOf chosen fun d => max (rate - shortfall t d) 0 :=
    sumOf_le_sumOf (by grind)
  rw [sumOf_sub, sumOf_const, count, Rat.natCast_add, Rat.natCast_mul] at some
  have := Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr hr) (show 0 ≤ (q + 1) * t - v - rate by grind)
  grind

end Certiopt.Machines
