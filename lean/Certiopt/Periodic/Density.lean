import Std.Data.HashSet
import Certiopt.Periodic.Clients
import Certiopt.Periodic.Lagrangian
import Certiopt.Rules
/-! # The bounds from Kraft's inequality alone: the evident bound 1, and the rule `density` -/
namespace Certiopt.Periodic
open List
variable {S : Shares}

theorem Clients.noneBetter_one (C : Clients S) (m : Measure) : (m.problem S).NoneBetter 1 := by
  refine C.noneBetter m fun ⟨leaves, splits, M, _⟩ => ?_
  have positive := m.key_pos C.sum_pos
  have allowed : (C.goal m 1).allowed = m.key C.sum - 1 := by
    simp [Clients.goal, Clients.denominator, ← Rat.intCast_natCast, Rat.ceil_intCast]
  cases m
  · have := M.costs (C.goal .max 1).allowed 1 1 (cost := id) fun leaf h =>
      Nat.le_add_left_of_le ((Nat.le_div_iff_mul_le (M.fits h).1).mpr (M.fits h).2)
    rw [allowed, Clients.keys, total_map] at this
    have : total C.weights id ≤ 0 + (C.sum - 1) := this
    have := C.sum_eq
    have := C.sum_pos
    omega
  · have := M.costs (C.sum * C.sum) 1 1 (cost := fun key => key.sqrt * (2 * C.sum)) fun leaf h => by
      rw [Nat.mul_left_comm]
      refine le_lagrangian (M.fits h).1 ?_
      have := Nat.mul_le_mul_right (C.sum * C.sum) (Nat.sqrt_le leaf.1)
      simp only [Clients.goal, Measure.weight]
      grind
    have root (w : Nat) : (w * w).sqrt = w := by
      have := Nat.mul_self_le_mul_self_iff.mp (Nat.sqrt_le (w * w))
      have := Nat.mul_self_lt_mul_self_iff.mp (Nat.lt_succ_sqrt (w * w))
      omega
    rw [allowed, total_mul, Clients.keys, total_map] at this
    simp only [Measure.key, root, Clients.goal, Measure.weight] at this positive
    rw [show total C.weights (fun w => w) = C.sum from C.sum_eq.symm] at this
    grind

/-- The members need more than all the slots, where there are `unit` of them. -/
private abbrev Overfull (g : Goal) (members : List Nat) (unit : Nat) : Prop :=
  unit < total members fun key => unit / (g.allowed / key)

/-- Most sums are told from 1 at this precision, which saves forming a common multiple of the periods. -/
private def roughUnit : Nat := 2 ^ 60

def density (C : Clients S) (body : Json) : Checked (Fact S.treeMax) := do
  Read.only body ["bound", "members"]
  let bound ← Read.field body "bound" Read.rat
  let listed ← Read.field body "members" (Read.list Read.nat)
  let chosen := Std.HashSet.ofList listed
  let members := ((C.keys .max).zipIdx.filter (chosen.contains ·.2)).map (·.1)
  if members.length ≠ listed.length then reject "a member is repeated or is no client"
  let g := C.goal .max bound
  let ⟨h⟩ ← require ((∃ key ∈ members, g.allowed < key) ∨ Overfull g members roughUnit ∨
    Overfull g members (members.foldl (fun unit key => unit.lcm (g.allowed / key)) 1))
    "the members do not need more than all the slots"
  return .bound bound <| C.noneBetter .max fun B => by
    have some : members.Sublist (C.keys .max) := by
      simpa [members] using (filter_sublist (l := (C.keys .max).zipIdx) (p := (chosen.contains ·.2))).map (·.1)
    have fits (unit : Nat) : ¬ Overfull g members unit := by
      obtain ⟨leaves, splits, M, -⟩ := B
      have := M.costs unit 1 1 (cost := fun key => unit / (g.allowed / key)) fun leaf h =>
        Nat.le_add_left_of_le (frequency_le (M.fits h).1 (M.fits h).2)
      exact Nat.not_lt.mpr (Nat.le_trans (total_sublist some _) (by simpa [Clients.goal, Measure.weight] using this))
    obtain ⟨key, member, large⟩ | h | h := h
    · exact Nat.not_le.mpr large (B.key_le (some.subset member))
    all_goals exact fits _ h

end Certiopt.Periodic
