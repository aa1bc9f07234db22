import Certiopt.Calls.Orders.State
/-!
# Energetic reasoning, with prices in place of bandwidths

The members that run at any one time are priced at most `whole`. So all prices, each times how long its member must
still run before some time, come to at most `whole` for each step that is left until then.
-/
namespace Certiopt.Calls.Orders
variable {W : Windows}

/-- The limit of every energy. -/
@[inline] def whole : Nat := 65536

structure Energy (W : Windows) where
  prices : Array Nat
  time : Nat
  valid : W.Limits (prices.getD ·.member 0) whole

/-- A member's price, times how long it runs before the energy's time even if it starts last. -/
def Energy.part (energy : Energy W) (m : Nat) : Nat :=
  let window := W.window m
  energy.prices.getD m 0 * min window.duration (energy.time - (window.deadline - window.duration))

/-- The same for the running members, from `time` on. -/
@[inline] def Energy.spent (energy : Energy W) (running : List Run) (time : Nat) : Nat :=
  total running fun run => energy.prices.getD run.path.member 0 * (min run.finish energy.time - time)

theorem Energy.fails (energy : Energy W) {state : State W} {time} (later : state.time ≤ time)
    (short : whole * (energy.time - time) < energy.spent state.running time + total state.left energy.part) :
    state.FailsAt time := by
  intro start pick c
  have member m h : (pick m).member = m := (W.own _ _ (c.own m h)).1
  let jobs : List Run := state.running.map ({ · with start := 0 }) ++
    state.left.map fun m => ⟨pick m, start m, start m + (W.window m).duration⟩
  have limited t (h : time ≤ t) := energy.valid.le (jobs := jobs) (·.path) (fun j => j.start ≤ t ∧ t < j.finish)
    (by simpa [jobs, Function.comp_def, List.map_congr_left member] using state.distinct)
    (by simp only [jobs, List.forall_mem_append, List.forall_mem_map]
        exact ⟨state.own, fun m h => (member m h).symm ▸ c.own m h⟩)
    fun l => by
      have := Nat.add_le_of_le_sub' (Nat.le_trans (held_later (Nat.le_trans later h)) (state.fits l)) (c.fits t l)
      simpa [jobs, held, Windows.needed] using this
  refine Nat.not_le_of_lt short (Nat.le_trans ?_ (total_overlap_le limited energy.time))
  simp only [jobs, total_append, total_map, Nat.zero_max]
  refine Nat.add_le_add_left (total_le_total fun m listed => ?_) _
  have := c.within m listed
  have := c.later m listed
  rw [member m listed]
  exact Nat.mul_le_mul_left _ (by omega)

structure Energies (W : Windows) where
  all : Array (Energy W)
  /-- For each member, its part of each energy. -/
  parts : Array (Array Nat)
  parts_eq : parts = (Array.range W.count).map fun m => all.map (·.part m)

namespace Energies
variable (E : Energies W)

/-- For each energy, the parts of the members that are left. -/
abbrev Needs (left : List Nat) :=
  { needs : Array Nat // ∀ k (h : k < E.all.size), needs.getD k 0 ≤ total left E.all[k].part }

def needs (left : List Nat) : E.Needs left := ⟨E.all.map (total left ·.part), fun k h => by simp [h]⟩

def without {left} (needs : E.Needs left) (m : Nat) (listed : m ∈ left) (inside : m < W.count) :
    E.Needs (left.erase m) :=
  let parts := E.parts.getD m #[]
  ⟨.ofFn fun k : Fin E.all.size => needs.1.getD k 0 - parts.getD k 0, fun k h => by
    have := needs.2 k h
    rw [total_perm (List.perm_cons_erase listed), total_cons] at this
    simpa [parts, E.parts_eq, h, inside, Nat.add_comm] using this⟩

/-- Whether one of the first `count` energies is exceeded. No running member lasts beyond `lastEnd`. -/
def isShort (needs : Array Nat) (running : List Run) (time lastEnd : Nat) : (count : Nat) → count ≤ E.all.size → Bool
  | 0, _ => false
  | k + 1, inside =>
    let energy := E.all[k]
    let need := needs.getD k 0
    whole * (energy.time - lastEnd) < need && whole * (energy.time - time) < energy.spent running time + need ||
      isShort needs running time lastEnd k (Nat.le_of_succ_le inside)

theorem fails {state : State W} {needs : E.Needs state.left} {time lastEnd count inside} (later : state.time ≤ time)
    (h : E.isShort needs.1 state.running time lastEnd count inside) : state.FailsAt time := by
  induction count with
  | zero => cases h
  | succ k ih =>
    simp only [isShort, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq] at h
    exact h.elim (fun h => E.all[k].fails later (Nat.lt_of_lt_of_le h.2 (Nat.add_le_add_left (needs.2 k inside) _))) ih

end Certiopt.Calls.Orders.Energies
