import Certiopt.Periodic.Splits.Bounds
import Certiopt.Periodic.Splits.Cases
/-!
# Scopes: the trees that a node of the proof has still to rule out

A *witness* is a canonical tree that beats the bound in one of the cases. Each operation on a scope keeps every witness
that the scope admits, so where no scope is left there is none.
-/
namespace Certiopt.Periodic.Splits
open List

/-- The items of all cases, by number. -/
structure Items where
  target : Target
  (keys weights : Array Nat)
  weights_eq : weights = keys.map target.weight

@[inline] def Items.key (I : Items) (item : Nat) : Nat := I.keys.getD item 0

@[inline] def Items.weight (I : Items) (item : Nat) : Nat := I.weights.getD item 0

theorem Items.weight_eq (I : Items) (item : Nat) : I.weight item = I.target.weight (I.key item) := by
  have zero : I.target.weight 0 = 0 := by unfold Target.weight Measure.weight; split <;> simp
  by_cases h : item < I.keys.size <;> simp [Items.weight, Items.key, I.weights_eq, h, zero]

structure Witness (I : Items) where
  /-- Each item with its period. -/
  placed : List (Nat × Nat)
  splits : List Split
  met : I.target.Met ((placed.map (·.1)).map I.key) (placed.map fun x => (I.key x.1, x.2)) splits
  distinct : (placed.map (·.1)).Nodup
  rising : ((placed.map (·.1)).map I.key).Pairwise (· ≤ ·)
  canonical : Canonical splits

theorem Witness.tree {I : Items} (W : Witness I) : Tree (W.placed.map (·.2)) W.splits := by
  simpa [Function.comp_def] using W.met.tree

/-- The periods that an item can have. -/
structure Window where
  (item first last : Nat)

@[inline] def Window.has (window : Window) (period : Nat) : Bool := window.first ≤ period && period ≤ window.last

structure Scope where
  /-- The open splits, by period and then by degree. -/
  bounds : List Bounds
  windows : List Window
  cases : List (List Nat)

variable {I : Items} {W : Witness I} {scope : Scope}

namespace Scope

structure Admits (scope : Scope) (W : Witness I) : Prop where
  bounds : Bounded scope.bounds W.splits
  windows : ∀ x ∈ W.placed, ∃ window ∈ scope.windows, window.item = x.1 ∧ window.has x.2
  cases : W.placed.map (·.1) ∈ scope.cases

def first (I : Items) (longest : Nat) (cases : List (List Nat)) : Scope where
  bounds := firstBounds longest ((cases.map length).max?.getD 1)
  windows := (range I.keys.size).map fun item => ⟨item, 1, min longest (I.target.allowed / I.key item)⟩
  cases := cases

theorem first_admits {longest : Nat} {cases : List (List Nat)} {items : List Nat} (member : items ∈ cases)
    (distinct : items.Nodup) (positive : ∀ item ∈ items, 0 < I.key item)
    (short : I.target.Short longest (items.map I.key)) :
    ∃ W : Witness I, (first I longest cases).Admits W := by
  obtain ⟨rising, unsorted, _, M, short⟩ := short
  obtain ⟨leaves, perm, images⟩ := exists_perm_map M.keys
  obtain ⟨placed, rfl, rfl⟩ : ∃ placed : List (Nat × Nat),
      placed.map (·.1) = items ∧ placed.map (fun x => (I.key x.1, x.2)) = leaves := by
    have lengths : leaves.length = items.length := by simpa using congrArg length images
    refine ⟨items.zip (leaves.map (·.2)), map_fst_zip (by simp [lengths]), ?_⟩
    exact (zip_map_left (f := I.key)).symm.trans (zip_of_prod images rfl).symm
  have M := M.perm perm
  have short := fun p h => short p ((perm.map _).mem_iff.mpr h)
  obtain ⟨splits, tree, canonical⟩ := M.tree.canonical
  refine ⟨⟨placed, splits, { M with tree }, distinct, rising, canonical⟩,
    bounded_firstBounds tree short ?_, fun x h => ?_, member⟩
  · simpa using le_max?_getD_of_mem (k := 1) (mem_map_of_mem (f := length) member)
  · have real := positive x.1 (mem_map_of_mem h)
    have leaf := mem_map_of_mem (f := fun x => (I.key x.1, x.2)) h
    have known : x.1 < I.keys.size := by grind [Items.key]
    refine ⟨_, mem_map_of_mem (mem_range.mpr known), rfl, ?_⟩
    simpa [Window.has, Nat.le_min, Nat.le_div_iff_mul_le real, Nat.mul_comm x.2] using
      ⟨(M.fits leaf).1, short x.2 (mem_map.mpr ⟨_, leaf, rfl⟩), (M.fits leaf).2⟩

/-- Gives each split new bounds. Drops all cases if these cross, and closes the splits whose most is 0. -/
@[inline] def restrict (scope : Scope) (least most : Bounds → Nat) : Scope :=
  let bounds := scope.bounds.map fun b => { b with least := least b, most := most b }
  { bounds := bounds.filter (0 < ·.most)
    windows := scope.windows
    cases := if bounds.all fun b => b.least ≤ b.most then scope.cases else [] }

theorem Admits.restrict (A : scope.Admits W) {least most : Bounds → Nat}
    (kept : ∀ b ∈ scope.bounds, least b ≤ W.splits.count b.split ∧ W.splits.count b.split ≤ most b) :
    (scope.restrict least most).Admits W := by
  refine ⟨⟨Pairwise.filter _ (pairwise_map.mpr A.bounds.distinct), fun s h => ?_, fun b h => ?_⟩, A.windows, ?_⟩
  · obtain ⟨b, member, rfl⟩ := A.bounds.listed s h
    exact ⟨_, mem_filter.mpr ⟨mem_map_of_mem member,
      decide_eq_true (Nat.lt_of_lt_of_le (count_pos_iff.mpr h) (kept b member).2)⟩, rfl⟩
  · obtain ⟨b, member, rfl⟩ := mem_map.mp (mem_filter.mp h).1
    exact kept b member
  · simp only [Scope.restrict]
    rw [if_pos (by simpa using fun b h => Nat.le_trans (kept b h).1 (kept b h).2)]
    exact A.cases

/-- Where a split by `k` is certain, fewer than `k` nodes of its children's period have any one smaller degree. -/
def tidy (scope : Scope) : Scope :=
  let certain := scope.bounds.filter (0 < ·.least)
  scope.restrict (·.least) fun b => certain.foldl (init := b.most) fun most above =>
    if b.degree < above.degree ∧ above.degree * above.period = b.period then min most (above.degree - 1) else most

theorem Admits.tidy (A : scope.Admits W) : scope.tidy.Admits W := by
  refine A.restrict fun b h => ⟨(A.bounds.counts b h).1, ?_⟩
  refine foldlRecOn (motive := (W.splits.count b.split ≤ ·)) _ _ (A.bounds.counts b h).2 fun most old above member => ?_
  split
  next below =>
    obtain ⟨member, certain⟩ := mem_filter.mp member
    have := W.canonical above.period above.degree b.degree
      (count_pos_iff.mp (Nat.lt_of_lt_of_le (of_decide_eq_true certain) (A.bounds.counts _ member).1)) below.1
    rw [below.2] at this
    exact Nat.le_min.mpr ⟨old, Nat.le_sub_one_of_lt this⟩
  next => exact old

/-- The trees with more than `count` of a split, and the others. -/
def branch (scope : Scope) (period degree count : Nat) : List Scope :=
  [(scope.restrict (fun b => if b.period = period ∧ b.degree = degree then count + 1 else b.least) (·.most)).tidy,
    (scope.restrict (·.least) fun b => if b.period = period ∧ b.degree = degree then count else b.most).tidy]

theorem Admits.branch (A : scope.Admits W) (period degree count : Nat) :
    ∃ side ∈ scope.branch period degree count, side.Admits W := by
  by_cases more : count < W.splits.count (period, degree)
  case' pos => refine ⟨_, mem_cons_self, ?_⟩
  case' neg => refine ⟨_, mem_cons_of_mem _ mem_cons_self, ?_⟩
  all_goals
    refine (A.restrict fun b h => ?_).tidy
    have := A.bounds.counts b h
    unfold Bounds.split at *
    split <;> simp_all <;> omega

end Scope
end Certiopt.Periodic.Splits
