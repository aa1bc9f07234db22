import Tests.Spec.Optimum
/-! # The specification of trees, bins, machines and calls -/
namespace Certiopt.Tests

/-! ## Scheduling trees -/

theorem common_factor {periods} (h : LeafPeriods periods) : periods = [1] ∨ ∃ d, 1 < d ∧ ∀ p ∈ periods, d ∣ p := by
  induction h with
  | root => exact .inl rfl
  | split k _ _ ih =>
    obtain ⟨⟨⟩⟩ | ⟨d, _, all⟩ := ih
    · by_cases k = 1
      · simp [*]
      · exact .inr ⟨k, by omega, by simp⟩
    · exact .inr ⟨d, ‹_›, by have := Nat.dvd_mul_left_of_dvd (all _ (.head _)) k; grind⟩
  | reorder _ perm ih =>
    exact ih.imp (fun e => (e ▸ perm).symm.eq_singleton) (.imp fun _ h => ⟨h.1, fun p k => h.2 p (perm.mem_iff.mpr k)⟩)

theorem periods_positive {periods} (h : LeafPeriods periods) : ∀ p ∈ periods, 0 < p := by
  induction h <;> grind [Nat.mul_pos]

/-- So the periods 2 and 3 come from no tree, although 1/2 + 1/3 ≤ 1. -/
theorem two_clients {a b periods} (h : Shares.IsSchedule ⟨[a, b]⟩ periods) :
    ∃ p q : Nat, periods = [p, q] ∧ 2 ≤ p ∧ 2 ≤ q ∧ p.gcd q ≠ 1 := by
  obtain ⟨length, idle, tree⟩ := h
  match periods, length with
  | [p, q], _ =>
    obtain ⟨⟨⟩⟩ | ⟨d, _, all⟩ := common_factor tree
    have hp := periods_positive tree p (by simp)
    have := Nat.le_of_dvd (Nat.gcd_pos_of_pos_left q hp) (Nat.dvd_gcd (all p (by simp)) (all q (by simp)))
    have := Nat.gcd_le_left q hp
    have := Nat.gcd_le_right p (periods_positive tree q (by simp))
    exact ⟨p, q, rfl, by omega⟩

example : ¬ Shares.IsSchedule ⟨[3, 2]⟩ [2, 3] := fun h => by obtain ⟨_, _, ⟨⟩, h⟩ := two_clients h; simp at h

/-- Periods multiply down a tree, and a leaf may be idle. -/
example : Shares.IsSchedule ⟨[3, 1]⟩ [6, 2] :=
  ⟨rfl, [6, 6], .reorder (.split 3 (by decide) (.split 2 (by decide) .root)) (by decide)⟩

theorem turns : Shares.IsSchedule ⟨[3, 1]⟩ [2, 2] := ⟨rfl, [], .split 2 (by decide) .root⟩

/-- The weights are scaled: not 6. Periods are whole: not 1. -/
example : (Shares.treeMax ⟨[3, 1]⟩).Optimum (3 / 2) :=
  least ⟨_, turns, by decide +kernel⟩ fun _ ⟨_, h, value⟩ => by
    obtain ⟨p, q, rfl, hp, -⟩ := two_clients h
    have := Rat.natCast_le_natCast.mpr hp
    simp [Shares.shares] at value; grind

/-- The shares are squared: not 2. -/
example : (Shares.treeAve ⟨[3, 1]⟩).Optimum (5 / 4) :=
  least ⟨_, turns, by decide +kernel⟩ fun _ ⟨_, h, value⟩ => by
    obtain ⟨p, q, rfl, hp, hq, -⟩ := two_clients h
    have := Rat.natCast_le_natCast.mpr hp; have := Rat.natCast_le_natCast.mpr hq
    simp [Shares.shares] at value; grind

/-! ## Bins and machines -/

/-- Parts that each weigh less than 12 hold at most one item of size 6. -/
theorem sixes {parts : List (List Rat)} {n} (perm : parts.flatten.Perm (.replicate n 6))
    (light : ∀ part ∈ parts, part.sum < 12) : n ≤ parts.length := by
  have six : ∀ part ∈ parts, ∀ x ∈ part, x = 6 :=
    fun part h x k => List.eq_of_mem_replicate (perm.mem_iff.mp (List.mem_flatten_of_mem h k))
  have single : ∀ part ∈ parts, sumOf part (fun _ => 1) ≤ 1 := fun
    | [], _ | [_], _ => by grind
    | x :: y :: rest, h => by
      have := sumOf_nonneg (l := rest) (f := id) fun z _ => by have := six _ h z; grind
      have := light _ h; have := six _ h x; have := six _ h y; grind [sum_eq_sumOf]
  have := sumOf_le_sumOf single
  rw [← sumOf_flatten, sumOf_perm perm] at this
  simpa [sumOf_const, Rat.natCast_le_natCast] using this

/-- No item is split or dropped, and the demand counts: not 2, nor 1. -/
example : (Packing.binPacking ⟨10, [(6, 3), (11, 0)]⟩).Optimum 3 :=
  least ⟨[[6], [6], [6]], by decide +kernel⟩ fun _ ⟨_, perm, _, value⟩ =>
    value ▸ Rat.natCast_le_natCast.mpr (sixes (n := 3) perm (by grind))

/-- A bin may be full, and may take the items in any order. -/
example : (Packing.binPacking ⟨10, [(6, 2), (4, 2)]⟩).Attains 2 := ⟨[[6, 4], [4, 6]], by decide +kernel⟩

/-- No job is split, and no machine is added: not 9, nor 6. -/
example : (Jobs.identicalMachines ⟨2, [6, 6, 6]⟩).Optimum 12 :=
  least ⟨[[6, 6], [6]], by decide +kernel⟩ fun _ ⟨loads, perm, few, value⟩ => Rat.not_lt.mp fun _ => by
    have := sixes (n := 3) perm fun _ h => by have := le_maxOf (f := List.sum) h; grind
    grind

/-! ## Calls -/

/-- One link from 0 to 1. A call of duration 2 goes along it, and one of duration 3 goes against it. -/
def opposite (directed : Bool) (capacity : Rat) (release : Nat) : Calls :=
  ⟨directed, [⟨0, 1, capacity⟩], 2, fun i => if i = 0 then ⟨0, 1, 1, 2, release, none⟩ else ⟨1, 0, 1, 3, 0, none⟩⟩

theorem first_hop {d c r i path} (h : (opposite d c r).IsPath ((opposite d c r).call i) path) :
    (opposite d c r).uses path ⟨0, 1, c⟩ ∧ (d → i = 0) := by
  obtain ⟨-, first, last, linked, -⟩ := h
  match path with
  | [] | [_] => grind [opposite]
  | u :: v :: _ =>
    have := linked (u, v) (.head _)
    simp [Calls.uses, Calls.hops, Calls.joins, opposite] at this first ⊢; grind

theorem direct {c r s t} (released : r ≤ s) (fits : 2 ≤ c ∨ 1 ≤ c ∧ s + 2 ≤ t) :
    (opposite false c r).IsSchedule (fun i => if i = 0 then s else t) fun i => [i, 1 - i] := by
  simp [Calls.IsSchedule, Calls.IsPath, Calls.load, Calls.uses, Calls.hops, Calls.joins, opposite, List.range_succ,
    Nat.forall_lt_succ_right]
  grind

theorem ends {d c r v} (h : (opposite d c r).makespan.Attains v) :
    ∃ s t : Nat, v = (max (s + 2) (t + 3) : Nat) ∧ r ≤ s ∧ (2 ≤ c ∨ s + 2 ≤ t ∨ t + 3 ≤ s) := by
  obtain ⟨start, path, ⟨valid, fits⟩, rfl⟩ := h
  have first := valid 0 (Nat.zero_lt_two); have second := valid 1 (Nat.one_lt_two)
  refine ⟨start 0, start 1, ?_, first.1, ?_⟩
  · have cast (m n : Nat) : max (m : Rat) n = (max m n : Nat) := by
      simp only [Rat.max_def, Nat.max_def, Rat.natCast_le_natCast]; split <;> rfl
    show max ((start 0 + 2 : Nat) : Rat) (max ((start 1 + 3 : Nat) : Rat) (0 : Nat)) = _
    rw [cast, cast, Nat.max_zero]
  · have := fits _ (.head _) (max (start 0) (start 1))
    have := (first_hop first.2).1; have := (first_hop second.2).1
    simp only [Calls.load, show List.range (opposite d c r).size = [0, 1] from rfl] at *; grind [opposite]

/-- A call holds the link in both directions, for its whole duration and not beyond: not 3, 4 or 6. -/
example : (opposite false 1 0).makespan.Optimum 5 :=
  least ⟨_, _, direct (s := 0) (t := 2) (by decide) (by decide), by decide +kernel⟩ fun _ h => by
    obtain ⟨s, t, rfl, _⟩ := ends h; exact (Rat.natCast_le_natCast (a := 5)).mpr (by grind)

/-- Calls share a wide link, and wait for their release: not 5, nor 3. -/
example : (opposite false 2 2).makespan.Optimum 4 :=
  least ⟨_, _, direct (s := 2) (t := 0) (by decide) (by decide), by decide +kernel⟩ fun _ h => by
    obtain ⟨s, t, rfl, _⟩ := ends h; exact (Rat.natCast_le_natCast (a := 4)).mpr (by grind)

/-- A directed link is one-way. -/
example : ¬ (opposite true 2 0).makespan.Feasible :=
  fun ⟨_, _, _, h, _⟩ => nomatch (first_hop (h.1 1 (by decide)).2).2 rfl

/-- In a triangle a call may take the detour, unless its path is fixed. -/
example : let N : Calls := ⟨true, [⟨0, 1, 1⟩, ⟨0, 2, 1⟩, ⟨2, 1, 1⟩], 0, fun _ => ⟨0, 0, 0, 0, 0, none⟩⟩
    N.IsPath ⟨0, 1, 1, 1, 0, none⟩ [0, 2, 1] ∧ ¬ N.IsPath ⟨0, 1, 1, 1, 0, some [0, 1]⟩ [0, 2, 1] := by
  simp [Calls.IsPath, Calls.hops, Calls.joins]

end Certiopt.Tests
