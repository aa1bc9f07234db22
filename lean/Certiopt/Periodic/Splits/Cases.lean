import Certiopt.Base.Checked
import Certiopt.Periodic.Lagrangian
/-!
# The cases that the rule `splits` starts from

A tiny share could have any of thousands of periods. So the least demanding items are first merged as in the rule
`merges`, with one case for each sequence of degrees, until no node can have a period above a limit. The longest period
of a tree belongs to the two items that ask least, and the Lagrangian bound tells when the second cannot afford to pass
the limit.
-/
namespace Certiopt.Periodic.Splits
open List

/-- What a value of 1 costs. -/
def unit : Nat := 2 ^ 44

/-- A goal, and the denominator of its values. -/
structure Target extends Goal where
  denominator : Nat

namespace Target
variable (t : Target)

def weight (key : Nat) : Nat := t.measure.weight unit t.denominator key

/-- The most that the weights times the periods sum to in a tree that beats the bound. -/
def budget : Nat := t.weight t.allowed + if t.measure = .ave then 1 else 0

/-- An item's least Lagrangian cost at the periods from `shortest` on. -/
def costFrom (shortest key : Nat) : Nat :=
  if t.allowed < key * shortest then t.budget + unit + 1
  else if t.measure = .max then unit / (t.allowed / key)
  else
    let weight := t.weight key
    if unit ≤ weight * shortest * shortest then lagrangian unit weight shortest else 2 * (weight * unit).sqrt

/-- A tree without periods above `longest` beats the bound. -/
def Short (longest : Nat) (keys : List Nat) : Prop :=
  keys.Pairwise (· ≤ ·) ∧ ∃ leaves splits, t.Met keys leaves splits ∧ ∀ p ∈ leaves.map (·.2), p ≤ longest

variable {t} {keys : List Nat} {leaves : List Leaf} {splits : List Split}

private theorem costFrom_le (M : t.Met keys leaves splits) {leaf : Leaf} (h : leaf ∈ leaves) {shortest : Nat}
    (positive : 0 < shortest) (late : shortest ≤ leaf.2) :
    t.costFrom shortest leaf.1 ≤ lagrangian unit (t.weight leaf.1) leaf.2 := by
  obtain ⟨real, fits⟩ := M.fits h
  rw [costFrom, if_neg (Nat.not_lt.mpr (Nat.le_trans (Nat.mul_le_mul_left _ late) fits))]
  split
  · exact Nat.le_add_left_of_le (frequency_le real fits)
  dsimp only
  split
  next rises => exact lagrangian_rises positive late rises
  next => exact le_lagrangian real (Nat.sqrt_le _)

private theorem total_le_budget (B : t.Better keys) : total keys (t.costFrom 1) ≤ t.budget + unit := by
  obtain ⟨leaves, splits, M, -⟩ := B
  exact Nat.le_trans (M.costs unit unit t.denominator fun _ h => costFrom_le M h Nat.one_pos (M.fits h).1)
    (Nat.add_le_add_right (Nat.le_add_right ..) _)

private theorem short_of_better {longest : Nat} (positive : 0 < longest) (B : t.Better keys)
    (rising : keys.Pairwise (· ≤ ·))
    (dear : ∀ second ∈ keys[1]?,
      t.budget + unit + t.costFrom 1 second < total keys (t.costFrom 1) + t.costFrom (longest + 1) second) :
    t.Short longest keys := by
  obtain ⟨leaves, splits, M, -⟩ := B
  refine ⟨rising, leaves, splits, M, fun p member => ?_⟩
  by_cases none : splits = []
  · have : p = 1 := by simpa [none] using M.tree.origin (mem_append_left _ member)
    omega
  obtain ⟨q, k, rest, -, prime, enough, -, -, sorted, -, deepest, -⟩ := M.siblings rising none
  refine Nat.le_trans (deepest p member) (Nat.not_lt.mp fun long => ?_)
  obtain ⟨j, rfl⟩ := Nat.exists_eq_add_of_le' prime.1
  obtain _ | ⟨first, _ | ⟨second, keys⟩⟩ := keys
  iterate 2 simp at enough
  have dear := dear second rfl
  rw [take_succ_cons, take_succ_cons, map_cons, map_cons, cons_append, cons_append] at sorted
  generalize map _ (take j keys) ++ rest = others at sorted
  have all := sorted.lagrangian unit unit t.denominator
  have one := costFrom_le sorted mem_cons_self Nat.one_pos (sorted.fits mem_cons_self).1
  have two := costFrom_le sorted (mem_cons_of_mem _ mem_cons_self) (Nat.succ_pos longest) long
  have more := total_le_total (l := others) fun leaf h =>
    costFrom_le sorted (leaf := leaf) (by simp [h]) Nat.one_pos (sorted.fits (by simp [h])).1
  rw [← total_perm sorted.keys] at dear
  simp only [total_map, total_cons, budget, weight, Nat.succ_eq_add_one] at dear all one two more
  omega

end Target

/-- A client, or clients that were merged. -/
structure Item (t : Target) where
  key : Nat
  /-- Tells it from every other item: 0 and the position of a client, or the number of parts and their names. -/
  name : List Nat
  cost : Nat := t.costFrom 1 key
  cost_eq : cost = t.costFrom 1 key := by rfl

variable {t : Target}

abbrev keysOf (items : List (Item t)) : List Nat := items.map (·.key)

private def mergeFirst (items : List (Item t)) (k : Nat) : List (Item t) :=
  let parts := items.take k
  items.drop k ++ [{ key := t.measure.merge (keysOf parts), name := k :: parts.flatMap (·.name) }]

private def mostCases : Nat := 2000

/-- The most lists of items on the way to the cases. -/
private def mostSteps : Nat := 2000000

/-- If a tree beats the bound, then one without periods above `longest` does so in one of the cases. -/
def listCases (longest : Nat) (positive : 0 < longest) (clients : List (Item t)) :
    Checked { cases : List (List (Item t)) // t.Better (keysOf clients) → ∃ c ∈ cases, t.Short longest (keysOf c) } :=
  go (.upTo clients.length) (t.budget + unit) rfl mostSteps [clients] [] fun B => .inl ⟨_, mem_cons_self, B⟩
where
  go (primes : Primes) (limit : Nat) (limit_eq : limit = t.budget + unit) (fuel : Nat)
      (pending cases : List (List (Item t)))
      (covered : t.Better (keysOf clients) →
        (∃ c ∈ pending, t.Better (keysOf c)) ∨ ∃ c ∈ cases, t.Short longest (keysOf c)) :
      Checked { cases : List (List (Item t)) // t.Better (keysOf clients) → ∃ c ∈ cases, t.Short longest (keysOf c) } :=
    match fuel, pending with
    | _, [] => pure ⟨cases, by simpa using covered⟩
    | 0, _ => decline "the rule \"splits\" with so many merges"
    | fuel + 1, unsorted :: pending =>
      let spent := total unsorted (·.cost)
      have spent_eq : spent = total (keysOf unsorted) (t.costFrom 1) := by simp [spent, Item.cost_eq]
      if dear : limit < spent then
        go primes limit limit_eq fuel pending cases fun B => by
          have : ¬ t.Better (keysOf unsorted) := fun B => by have := Target.total_le_budget B; omega
          simpa only [mem_cons, exists_eq_or_imp, this, false_or] using covered B
      else
      let items := unsorted.mergeSort (·.key ≤ ·.key)
      have perm : (keysOf unsorted).Perm (keysOf items) := ((mergeSort_perm ..).map _).symm
      have rising : (keysOf items).Pairwise (· ≤ ·) := by
        simpa [pairwise_map] using
          pairwise_mergeSort (le := fun a b : Item t => a.key ≤ b.key) (by grind) (by grind) unsorted
      if short : ∀ second ∈ (keysOf items)[1]?,
          limit + t.costFrom 1 second < spent + t.costFrom (longest + 1) second then
        if cases.length ≥ mostCases then decline s!"the rule \"splits\" with more than {mostCases} cases" else
        go primes limit limit_eq fuel pending (items :: cases) fun B => by
          have := fun B : t.Better (keysOf unsorted) =>
            Target.short_of_better positive (B.perm perm) rising (by rwa [← total_perm perm, ← spent_eq, ← limit_eq])
          have covered := covered B
          simp only [mem_cons, exists_eq_or_imp] at covered ⊢
          exact covered.elim (·.elim (.inr <| .inl <| this ·) .inl) (.inr <| .inr ·)
      else
        let degrees := (range (items.length + 1)).filter (primes.table.getD · true)
        go primes limit limit_eq fuel (degrees.map (mergeFirst items) ++ pending) cases fun B => by
          refine (covered B).imp_left fun ⟨c, member, B⟩ => ?_
          obtain rfl | member := mem_cons.mp member
          case inr => exact ⟨c, mem_append_right _ member, B⟩
          obtain ⟨k, small, prime, merged⟩ := (B.perm perm).merge rising
            (Nat.not_le.mp fun few => short (by rw [getElem?_eq_none few]; simp))
          refine ⟨mergeFirst items k, mem_append_left _ (mem_map_of_mem ?_), merged.perm ?_⟩
          · exact mem_filter.mpr ⟨by simpa [Nat.lt_succ_iff] using small, primes.complete k prime⟩
          · simpa [mergeFirst, keysOf] using (perm_append_singleton ..).symm

end Certiopt.Periodic.Splits
