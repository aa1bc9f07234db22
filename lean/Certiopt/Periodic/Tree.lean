import Certiopt.Periodic.Total
/-!
# Scheduling trees as lists of splits

A *split* `(q, k)` is a node of period `q` with `k` children, each of period `k * q`. How the nodes hang together never
matters. What does is a balance, as in a flow with gains: each node is a root or a child, and it is a leaf or is split.
Degrees are prime, since a split by `a * b` has the same leaves as a split by `a` and then each child's by `b`.
-/
namespace Certiopt.Periodic
open List

def Prime (k : Nat) : Prop := 2 ≤ k ∧ ∀ d ∈ range k, 2 ≤ d → k % d ≠ 0
deriving Decidable

/-- A table that saves testing for primes. Beyond its end, every number counts as one. -/
structure Primes where
  table : Array Bool
  complete : ∀ k, Prime k → table.getD k true

def Primes.upTo (n : Nat) : Primes :=
  ⟨.ofFn (n := n + 1) fun k => Prime k, fun k prime => by by_cases h : k < n + 1 <;> simp [h, prime]⟩

abbrev Split := Nat × Nat

def children (splits : List Split) : List Nat := splits.flatMap fun s => replicate s.2 (s.2 * s.1)

/-- `roots` and `leaves` are periods. -/
structure Forest (roots leaves : List Nat) (splits : List Split) : Prop where
  proper : ∀ s ∈ splits, 0 < s.1 ∧ Prime s.2
  balance : (leaves ++ splits.map (·.1)).Perm (roots ++ children splits)

abbrev Tree := Forest [1]

variable {roots leaves others rest : List Nat} {splits more : List Split} {p q k : Nat}

@[simp] theorem children_nil : children [] = [] := rfl

@[simp] theorem children_cons : children ((q, k) :: splits) = replicate k (k * q) ++ children splits := rfl

@[simp] theorem children_append : children (splits ++ more) = children splits ++ children more := flatMap_append

@[simp] theorem children_replicate {n : Nat} : children (replicate n (q, k)) = replicate (n * k) (k * q) := by
  simp [children, flatMap_replicate]

namespace Forest

theorem counts (F : Forest roots leaves splits) (p : Nat) :
    leaves.count p + (splits.map (·.1)).count p = roots.count p + (children splits).count p := by
  simpa using F.balance.count_eq p

theorem perm (F : Forest roots leaves splits) (same : leaves.Perm others) (alike : splits.Perm more) :
    Forest roots others more :=
  ⟨fun s h => F.proper s (alike.mem_iff.mpr h),
    (same.append (alike.map _)).symm.trans (F.balance.trans ((alike.flatMap_right _).append_left _))⟩

theorem deeper (F : Forest roots leaves splits) {s : Split} (h : s ∈ splits) : s.1 < s.2 * s.1 := by
  obtain ⟨positive, two, -⟩ := F.proper s h
  have := Nat.mul_le_mul_right s.1 two
  omega

theorem origin (F : Forest roots leaves splits) (h : p ∈ leaves ++ splits.map (·.1)) :
    p ∈ roots ∨ ∃ s ∈ splits, p = s.2 * s.1 := by
  have := F.balance.mem_iff.mp h
  grind [children]

/-- What holds of the roots, and passes from a node to its children, holds of all nodes. -/
theorem descend (F : Forest roots leaves splits) {P : Nat → Prop} (start : ∀ r ∈ roots, P r)
    (step : ∀ s ∈ splits, P s.1 → P (s.2 * s.1)) : ∀ p ∈ leaves ++ splits.map (·.1), P p := by
  intro p
  induction p using Nat.strongRecOn with | _ p ih =>
  intro node
  obtain root | ⟨s, h, rfl⟩ := F.origin node
  · exact start p root
  · exact step s h (ih _ (F.deeper h) (mem_append_right _ (mem_map_of_mem h)))

/-- The balance, with a price `f` on each period. -/
theorem priced (F : Forest roots leaves splits) (f : Nat → Nat) :
    total leaves f + total splits (fun s => f s.1) = total roots f + total splits fun s => s.2 * f (s.2 * s.1) := by
  simpa [children, total_flatMap] using total_perm F.balance (f := f)

theorem length (F : Forest roots leaves splits) : leaves.length = roots.length + total splits (·.2 - 1) := by
  have := F.priced fun _ => 1
  have : total splits (fun s => s.2 - 1 + 1) = total splits (·.2) :=
    total_congr fun s h => by have := (F.proper s h).2.1; omega
  simp_all [total_add]
  omega

/-- At a period that is not split further, the children are leaves. -/
theorem children_le (F : Forest roots leaves splits) (last : ∀ s ∈ splits, s.1 ≠ k * q) :
    splits.count (q, k) * k ≤ leaves.count (k * q) := by
  obtain ⟨more, perm⟩ := exists_perm_replicate (Nat.le_refl (splits.count (q, k)))
  have balance := F.counts (k * q)
  have none : (splits.map (·.1)).count (k * q) = 0 := count_eq_zero.mpr (by grind)
  have : (children splits).count (k * q) = (children (_ ++ more)).count (k * q) := (perm.flatMap_right _).count_eq _
  simp at this
  omega

end Forest

namespace Tree

theorem positive (T : Tree leaves splits) (h : p ∈ leaves) : 0 < p :=
  T.descend (P := (0 < ·)) (by simp) (fun s h _ => Nat.zero_lt_of_lt (T.deeper h)) p (mem_append_left _ h)

private theorem share_le (unit : Nat) (s : Split) : s.2 * (unit / (s.2 * s.1)) ≤ unit / s.1 := by
  rw [Nat.mul_comm s.2 s.1, ← Nat.div_div_eq_div_mul]
  exact Nat.mul_div_le ..

/-- Kraft's inequality: the frequencies of the leaves sum to at most 1. -/
theorem kraft (T : Tree leaves splits) (unit : Nat) : total leaves (unit / ·) ≤ unit := by
  have balance := T.priced (unit / ·)
  have := total_le_total (l := splits) fun s _ => share_le unit s
  simp at balance
  omega

theorem count_le_period (T : Tree leaves splits) : splits.count (q, k) ≤ q := by
  by_cases h : (q, k) ∈ splits
  · obtain ⟨more, perm⟩ := exists_perm_replicate (Nat.le_refl (splits.count (q, k)))
    have balance := (T.perm (.refl _) perm).priced (q / ·)
    have : total more (fun s : Nat × Nat => s.2 * (q / (s.2 * s.1))) ≤ total more fun s : Nat × Nat => q / s.1 :=
      total_le_total fun s _ => share_le q s
    have zero : q / (k * q) = 0 := Nat.div_eq_of_lt (T.deeper h)
    simp [zero, Nat.div_self (T.proper _ h).1] at balance
    grind
  · simp [count_eq_zero.mpr h]

/-- The longest period belongs to leaves that are all the children of one split. Without them, it is a leaf. -/
theorem deepest (T : Tree leaves splits) (nonempty : splits ≠ []) :
    ∃ q k rest more, splits.Perm ((q, k) :: more) ∧ leaves.Perm (replicate k (k * q) ++ rest) ∧ Tree (q :: rest) more ∧
      (∀ s ∈ splits, s.2 * s.1 ≤ k * q) ∧ ∀ p ∈ leaves, p ≤ k * q := by
  obtain ⟨⟨q, k⟩, member, longest⟩ := exists_largest nonempty fun s => s.2 * s.1
  obtain ⟨more, alike⟩ := exists_perm_cons member
  have enough := T.children_le (q := q) (k := k) fun s h => Nat.ne_of_lt (Nat.lt_of_lt_of_le (T.deeper h) (longest s h))
  obtain ⟨rest, same⟩ :=
    exists_perm_replicate (Nat.le_trans (Nat.le_mul_of_pos_left k (count_pos_iff.mpr member)) enough)
  have sorted := T.perm same alike
  refine ⟨q, k, rest, more, alike, same, ⟨fun s h => sorted.proper s (mem_cons_of_mem _ h), ?_⟩, longest, fun p h => ?_⟩
  · refine perm_iff_count.mpr fun p => ?_
    have := sorted.counts p
    simp only [count_append, count_cons, children_cons, map_cons] at this ⊢
    omega
  · have := T.deeper member
    have := T.origin (mem_append_left _ h)
    grind

/-- Any leaf can get any number of children. -/
theorem grow (positive : 0 < k) (T : Tree (p :: rest) splits) : ∃ more, Tree (replicate k (k * p) ++ rest) more := by
  induction k using Nat.strongRecOn generalizing p rest splits with | _ k ih =>
  by_cases one : k = 1
  · exact ⟨splits, by simpa [one] using T⟩
  by_cases prime : Prime k
  · refine ⟨(p, k) :: splits, forall_mem_cons.mpr ⟨⟨T.positive mem_cons_self, prime⟩, T.proper⟩, ?_⟩
    refine perm_iff_count.mpr fun r => ?_
    have := T.counts r
    simp only [count_append, count_cons, children_cons, map_cons] at this ⊢
    omega
  obtain ⟨a, small, two, divides⟩ : ∃ a < k, 2 ≤ a ∧ k % a = 0 := by
    simpa [Prime, show 2 ≤ k by omega] using prime
  obtain ⟨b, rfl⟩ := Nat.dvd_of_mod_eq_zero divides
  have some : 0 < b := Nat.pos_of_mul_pos_left positive
  have each (n : Nat) : ∀ rest splits, Tree (replicate n (a * p) ++ rest) splits →
      ∃ more, Tree (replicate (n * b) (b * (a * p)) ++ rest) more := by
    induction n with
    | zero => exact fun _ splits T => ⟨splits, by simpa using T⟩
    | succ n others =>
      intro rest splits T
      obtain ⟨_, first⟩ := ih b (by have := Nat.mul_le_mul_right b two; omega) some T
      obtain ⟨more, all⟩ := others _ _ (first.perm (perm_append_comm_assoc ..) (.refl _))
      exact ⟨more, by rwa [← append_assoc, replicate_append_replicate, ← Nat.succ_mul] at all⟩
  obtain ⟨_, first⟩ := ih a small (by omega) T
  simpa [Nat.mul_assoc, Nat.mul_left_comm] using each a _ _ first

end Tree

/-- No split by `k` could have all its children split by a smaller `j`. -/
def Canonical (splits : List Split) : Prop := ∀ q k j, (q, k) ∈ splits → j < k → splits.count (k * q, j) < k

/-- Splitting by `j` and then by a larger `k` gives the same leaves as the other way round, with fewer splits. -/
theorem Tree.canonical (T : Tree leaves splits) : ∃ more, Tree leaves more ∧ Canonical more := by
  induction size : splits.length using Nat.strongRecOn generalizing splits with | _ n ih =>
  by_cases done : Canonical splits
  · exact ⟨splits, T, done⟩
  obtain ⟨q, k, j, member, smaller, many⟩ : ∃ q k j, (q, k) ∈ splits ∧ j < k ∧ k ≤ splits.count (k * q, j) := by
    simpa [Canonical] using done
  obtain ⟨others, first⟩ := exists_perm_cons member
  obtain ⟨more, second⟩ := exists_perm_replicate (l := others) (x := (k * q, j)) (n := k)
    (by have := first.count_eq (k * q, j); grind)
  have perm := first.trans (second.cons _)
  have old := T.perm (.refl _) perm
  have outer := old.proper (q, k) mem_cons_self
  have inner := (T.proper (k * q, j) (count_pos_iff.mp (by omega))).2
  refine ih _ (by have := perm.length_eq; grind) (splits := (q, j) :: (replicate j (j * q, k) ++ more)) ⟨?_, ?_⟩ rfl
  · refine forall_mem_cons.mpr ⟨⟨outer.1, inner⟩, forall_mem_append.mpr ⟨fun s h => ?_, fun s h => ?_⟩⟩
    · exact eq_of_mem_replicate h ▸ ⟨Nat.mul_pos (Nat.zero_lt_of_lt inner.1) outer.1, outer.2⟩
    · exact old.proper s (by simp [h])
  · refine perm_iff_count.mpr fun p => ?_
    have := old.counts p
    simp only [count_append, count_cons, children_cons, map_cons, map_append, map_replicate, children_append,
      children_replicate, Nat.mul_comm k j, Nat.mul_left_comm k j] at this ⊢
    omega

end Certiopt.Periodic
