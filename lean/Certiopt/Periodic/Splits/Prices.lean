import Certiopt.Periodic.Splits.Scope
/-!
# Prices of periods, and the slack that they leave

This is weak duality for the balance of a tree. The root has a price, and a split shares its node's price, plus its own
dual value, among the children. The price of a period is the least that a node can get so. Then the leaves of a tree are
priced at most the root and the dual values together, and what that leaves of the budget is the slack. Each leaf at a
period that is not its item's cheapest loses a part of it, and so does each split that is not the cheapest way to its
children, and each number of splits that is off the bound of its dual value.

Signed numbers of this size would be boxed. So all prices are raised by an offset that makes them positive, the price 0
marks a period that no node can have, and a dual value is a pair of its positive and its negative part.
-/
namespace Certiopt.Periodic.Splits
open List

/-- The dual value `up - down` of a split. -/
structure Dual where
  (period degree up down : Nat)

structure Prices where
  offset : Nat
  /-- By period, as is `table`. -/
  duals : Array (List Dual)
  table : Array Nat

namespace Prices
variable (P : Prices)

@[inline] def price (period : Nat) : Nat := P.table.getD period 0

private def findDual (degree : Nat) : List Dual → Dual
  | [] => ⟨0, 0, 0, 0⟩
  | dual :: rest => if dual.degree = degree then dual else findDual degree rest

@[inline] def dual (s : Split) : Dual := findDual s.2 (P.duals.getD s.1 [])

/-- What a split has to share among its children. -/
@[inline] def supply (s : Split) : Nat := P.price s.1 + (P.dual s).up + (s.2 - 1) * P.offset

@[inline] def demand (s : Split) : Nat := s.2 * P.price (s.2 * s.1) + (P.dual s).down

@[inline] def detour (s : Split) : Nat := P.supply s - P.demand s

/-- The largest prices at which no open split has less than its children take. Nothing is proved of this function. -/
def of (bounds : List Bounds) (root : Int) (duals : List Dual) : Prices :=
  let size := bounds.foldl (fun longest b => max longest (b.degree * b.period)) 1 + 1
  let offset := duals.foldl (max · ·.down) (-root).toNat + 1
  let duals := duals.foldl (fun table dual => table.modify dual.period (dual :: ·)) (.replicate size [])
  let table := bounds.foldl (init := (Array.replicate size 0).setIfInBounds 1 (root + offset).toNat) fun table b =>
    let own := table.getD b.period 0
    if own = 0 then table else
    let dual := findDual b.degree (duals.getD b.period [])
    let share := (own + dual.up + (b.degree - 1) * offset - dual.down) / b.degree
    table.modify (b.degree * b.period) fun old => if old = 0 then share else min old share
  { offset, duals, table }

def Feasible (bounds : List Bounds) : Prop :=
  0 < P.price 1 ∧
    ∀ b ∈ bounds, 0 < P.price b.period → 0 < P.price (b.degree * b.period) ∧ P.demand b.split ≤ P.supply b.split

instance (bounds : List Bounds) : Decidable (P.Feasible bounds) :=
  decidable_of_iff (0 < P.price 1 ∧ bounds.all fun b =>
    0 < P.price b.period → 0 < P.price (b.degree * b.period) ∧ P.demand b.split ≤ P.supply b.split)
    (by simp only [Feasible, all_eq_true, decide_eq_true_eq])

/-- The periods that have a price, in rising order. -/
def periods : List Nat := go P.table.size []
where
  go : Nat → List Nat → List Nat
    | 0, later => later
    | p + 1, later => go p (if 0 < P.price p then p :: later else later)

theorem mem_periods {p : Nat} (priced : 0 < P.price p) : p ∈ P.periods := by
  have (n : Nat) (later : List Nat) (h : p < n ∨ p ∈ later) : p ∈ periods.go P n later := by
    fun_induction periods.go <;> grind
  exact this _ _ (.inl (by grind [price]))

theorem periods_rising : P.periods.Pairwise (· ≤ ·) := by
  have (n : Nat) (later : List Nat) (rising : later.Pairwise (· ≤ ·)) (late : ∀ p ∈ later, n ≤ p) :
      (periods.go P n later).Pairwise (· ≤ ·) := by
    fun_induction periods.go with
    | case1 => exact rising
    | case2 _ _ ih => exact ih (by grind [pairwise_cons]) (by grind)
  exact this _ _ .nil (by simp)

@[inline] def cost (I : Items) (item period : Nat) : Nat := I.weight item * period + P.price period

/-- What is lost where a split is taken `count` times. -/
def unused (b : Bounds) (count : Nat) : Nat :=
  (P.dual b.split).up * (b.most - count) + (P.dual b.split).down * (count - b.least)

/-- The budget with the price of the root and the positive dual values. -/
def income (I : Items) (bounds : List Bounds) : Nat :=
  I.target.budget + P.price 1 + total bounds fun b => (P.dual b.split).up * b.most

def outlay (bounds : List Bounds) : Nat := total bounds fun b => (P.dual b.split).down * b.least

variable {P} {I : Items} {W : Witness I} {bounds : List Bounds}

theorem Feasible.priced (F : P.Feasible bounds) (B : Bounded bounds W.splits) :
    ∀ p ∈ W.placed.map (·.2) ++ W.splits.map (·.1), 0 < P.price p :=
  W.tree.descend (by simpa using F.1) fun s h priced => by
    obtain ⟨b, member, rfl⟩ := B.listed s h
    exact (F.2 b member priced).1

theorem Feasible.shared (F : P.Feasible bounds) (B : Bounded bounds W.splits) :
    ∀ s ∈ W.splits, P.demand s ≤ P.supply s := fun s h => by
  obtain ⟨b, member, rfl⟩ := B.listed s h
  exact (F.2 b member (F.priced B _ (mem_append_right _ (mem_map_of_mem h)))).2

theorem duality (B : Bounded bounds W.splits) (shared : ∀ s ∈ W.splits, P.demand s ≤ P.supply s) :
    total W.placed (fun x => P.cost I x.1 x.2) + total W.splits P.detour +
        total bounds (fun b => P.unused b (W.splits.count b.split)) + P.outlay bounds ≤
      P.income I bounds + (W.placed.length - 1) * P.offset := by
  have weighted : total W.placed (fun x => I.weight x.1 * x.2) ≤ I.target.budget := by
    simp only [I.weight_eq]
    exact Nat.le_add_right_of_le (total_map ▸ W.met.weighted unit I.target.denominator :)
  have balance := W.tree.priced P.price
  have added : W.placed.length - 1 = total W.splits (·.2 - 1) := by have := W.tree.length; grind
  have detours : total W.splits (fun s => P.detour s + (s.2 * P.price (s.2 * s.1) + (P.dual s).down)) =
      total W.splits fun s => P.price s.1 + (P.dual s).up + (s.2 - 1) * P.offset :=
    total_congr fun s h => Nat.sub_add_cancel (shared s h)
  have duals : total bounds (fun b => P.unused b (W.splits.count b.split) + (P.dual b.split).down * b.least +
        W.splits.count b.split * (P.dual b.split).up) =
      total bounds fun b => (P.dual b.split).up * b.most + W.splits.count b.split * (P.dual b.split).down :=
    total_congr fun b h => by
      obtain ⟨x, least⟩ := Nat.exists_eq_add_of_le (B.counts b h).1
      obtain ⟨y, most⟩ := Nat.exists_eq_add_of_le (B.counts b h).2
      rw [unused, most, least, Nat.add_sub_cancel_left, Nat.add_sub_cancel_left]
      grind
  have up := B.total_eq fun s => (P.dual s).up
  have down := B.total_eq fun s => (P.dual s).down
  simp only [total_add, total_mul, total_map, total_cons, total_nil, cost, income, outlay, added] at *
  omega

end Prices
end Certiopt.Periodic.Splits
