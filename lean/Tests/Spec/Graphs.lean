import Tests.Spec.Optimum
/-! # The specification of graphs, answers and claims -/
namespace Certiopt.Tests
open Graph

/-! ## Graphs -/

local instance {G : Graph} {u v} : Decidable (G.Adjacent u v) := by unfold Adjacent; infer_instance
local instance {G : Graph} {set} : Decidable (G.IsSet set) := by unfold IsSet; infer_instance
local instance {G : Graph} {set} : Decidable (G.IsIndependent set) := by unfold IsIndependent; infer_instance
local instance {G : Graph} {set} : Decidable (G.IsClique set) := by unfold IsClique; infer_instance

/-- The 5-cycle, with one edge written backwards and a self-loop, neither of which may matter. -/
def ring (w : Rat) : Graph := ⟨5, [(0, 1), (2, 1), (2, 3), (3, 4), (4, 0), (3, 3)], fun _ => w⟩

def among (set : List Nat) (w : Rat) : Rat := sumOf [0, 1, 2, 3, 4] fun v => if v ∈ set then w else 0

theorem ring_weight {w set} (h : (ring w).IsSet set) : sumOf set (ring w).weight = among set w := by
  have : set.Perm ([0, 1, 2, 3, 4].filter (· ∈ set)) :=
    (List.perm_ext_iff_of_nodup h.1 (.filter _ (by decide))).mpr fun v => by have := h.2 v; grind [ring]
  simp only [sumOf_perm this, sumOf_filter, among, ring, decide_eq_true_eq]

theorem ring_independent {w x set} (h : (ring w).IsIndependent set) (hx : 0 ≤ x) : among set x ≤ 2 * x := by
  have apart u v (a : (ring 1).Adjacent u v := by decide) : ¬ (u ∈ set ∧ v ∈ set) := fun k => h.2 u k.1 v k.2 a
  have := apart 0 1; have := apart 1 2; have := apart 2 3; have := apart 3 4; have := apart 4 0
  simp only [among, sumOf_cons, sumOf_nil]; grind

theorem ring_clique {w set} (h : (ring w).IsClique set) (hw : 0 ≤ w) : among set w ≤ 2 * w := by
  have apart u v (a : u ≠ v ∧ ¬ (ring 1).Adjacent u v := by decide) : ¬ (u ∈ set ∧ v ∈ set) :=
    fun k => a.2 (h.2 u k.1 v k.2 a.1)
  have := apart 0 2; have := apart 1 3; have := apart 2 4; have := apart 3 0; have := apart 4 1
  simp only [among, sumOf_cons, sumOf_nil]; grind

theorem ring_covered {w v} (h : (ring w).fractionalChromatic.Attains v) : 5 * w ≤ 2 * v := by
  obtain ⟨sets, valid, covers, rfl⟩ := h
  have all := sumOf_le_sumOf (l := [0, 1, 2, 3, 4]) fun v hv => covers v (by grind [ring])
  have each := sumOf_le_sumOf fun s hs => ring_independent (valid s hs).1 (valid s hs).2
  rw [sumOf_comm, show sumOf _ (ring w).weight = _ from sumOf_const] at all
  rw [sumOf_mul_left] at each
  have := Rat.le_trans all each
  simpa using this

def pairs : List (List Nat) := [[0, 2], [1, 3], [2, 4], [3, 0], [4, 1]]

theorem fractional : (ring 1).fractionalChromatic.Optimum (5 / 2) :=
  least ⟨pairs.map (·, 1 / 2), by decide +kernel⟩ fun _ h => by have := ring_covered h; grind

example : ¬ (ring 1).fractionalChromatic.Optimum 2 := unique fractional
example : ¬ (ring 1).fractionalChromatic.Optimum 3 := unique fractional

theorem ring_coloured {w v} (h : (ring w).chromatic.Attains v) : ∃ n : Nat, v = n ∧ 5 * w ≤ 2 * n := by
  obtain ⟨classes, valid, covers, rfl⟩ := h
  refine ⟨_, rfl, ring_covered ⟨classes.map (·, 1), by grind, ?_, by simp [sumOf_const]⟩⟩
  simpa [natCast_countP] using covers

theorem above {m n : Nat} (h : (m : Rat) < n) : ((m + 1 : Nat) : Rat) ≤ n := by norm_cast at *

/-- Colours are whole: not 5/2. -/
theorem colours : (ring 1).chromatic.Optimum 3 :=
  least ⟨[[0, 2], [1, 3], [4]], by decide +kernel⟩ fun _ h => by
    obtain ⟨n, rfl, _⟩ := ring_coloured h; exact above (m := 2) (by grind)

/-- A weight 2 asks for two colours: not 3, nor twice 3. -/
example : (ring 2).chromatic.Optimum 5 := least ⟨pairs, by decide +kernel⟩ fun _ h => by have := ring_coloured h; grind

/-- Weights count, and a vertex counts once: not 2, nor unbounded. -/
theorem clique : (ring (1 / 2)).maxClique.Optimum 1 :=
  greatest ⟨[1, 2], by decide +kernel⟩ fun _ ⟨_, h, _⟩ => by have := ring_clique h; have := ring_weight h.1; grind

/-- The self-loop does not bar vertex 3. -/
theorem independent : (ring 3).independentSet.Optimum 6 :=
  greatest ⟨[1, 3], by decide +kernel⟩ fun _ ⟨_, h, _⟩ => by
    have := ring_independent (x := 3) h; have := ring_weight h.1; grind

/-- The ring is its own complement. A lone edge tells cliques from independent sets. -/
example : let G : Graph := ⟨2, [(0, 1)], fun _ => 1⟩; G.IsClique [0, 1] ∧ ¬ G.IsIndependent [0, 1] := by decide

/-- One end of each edge suffices: not 10. The self-loop does not ask for vertex 3. -/
example : (ring 2).vertexCover.Optimum 6 :=
  least ⟨[0, 2, 4], ⟨by decide, by simp [Adjacent, ring]; omega⟩, by decide +kernel⟩ fun _ ⟨set, h, value⟩ => by
    have touch u v (a : (ring 2).Adjacent u v := by decide) := h.2 u v a
    have := touch 0 1; have := touch 1 2; have := touch 2 3; have := touch 3 4; have := touch 4 0
    simp only [value, ring_weight h.1, among, sumOf_cons, sumOf_nil]; grind

/-! ## Answers and claims. A value of exactly 1 is a yes. -/

example : (ring (2 / 5)).stab.Answers true :=
  ⟨fun _ => ⟨1, ⟨pairs.map (·, 1 / 5), by decide +kernel⟩, Rat.le_refl⟩, fun _ => rfl⟩

example : (ring (1 / 2)).stab.Answers false :=
  ⟨nofun, fun ⟨_, h, _⟩ => by have := ring_covered (w := 1 / 2) h; grind⟩

example : (ring (1 / 2)).qstab.Answers true := ⟨fun _ => clique.2, fun _ => rfl⟩

example : (ring 1).qstab.Answers false :=
  ⟨nofun, fun h => absurd (show (2 : Rat) ≤ 1 from h 2 ⟨[0, 1], by decide +kernel⟩) (by decide)⟩

example : Claim.Holds ⟨some 3, some 3, some 3, none, false⟩ (ring 1).chromatic :=
  ⟨by rintro _ ⟨⟩; exact colours.2, by rintro _ ⟨⟩; exact colours.1, by rintro _ ⟨⟩; exact colours, nofun, nofun⟩

/-- Each field alone can make a claim false. -/
example (c : Claim) (h : c.Holds (ring 1).chromatic) :
    c.lower ≠ some 4 ∧ c.upper ≠ some 2 ∧ c.value ≠ some 4 ∧ c.answer ≠ some true ∧ c.unbounded ≠ true :=
  ⟨fun e => absurd (show (4 : Rat) ≤ 3 from h.lower 4 e 3 colours.1) (by decide),
    fun e => absurd (show (3 : Rat) ≤ 2 from colours.2 2 (h.upper 2 e)) (by decide),
    fun e => unique colours (by decide) (h.value 4 e), h.answer true, fun e => h.unbounded e 3 colours.2⟩

/-- The bounds of a maximum change roles. -/
example (c : Claim) (h : c.Holds (ring 3).independentSet) : c.lower ≠ some 7 ∧ c.upper ≠ some 5 :=
  ⟨fun e => absurd (show (7 : Rat) ≤ 6 from independent.2 7 (h.lower 7 e)) (by decide),
    fun e => absurd (show (6 : Rat) ≤ 5 from h.upper 5 e 6 independent.1) (by decide)⟩

end Certiopt.Tests
