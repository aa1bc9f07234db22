import Certiopt.Periodic.Tree
/-!
# Trees that beat a bound, and the exchange argument

Values are whole numbers here. An item has a *key*, and at the period `p` it contributes `key * p`. The value of a tree
is the largest contribution (MAX) or their sum (AVE). By the rearrangement inequality the smallest keys belong at the
longest periods, and the longest period is that of `k` siblings. So in some best tree the `k` least demanding items are
siblings, and they act as one item (Bar-Noy, Dreizin and Patt-Shamir, "Efficient algorithms for periodic scheduling",
Theorem 3.3).
-/
namespace Certiopt.Periodic
open List

inductive Measure | max | ave
deriving DecidableEq

/-- A key and a period. -/
abbrev Leaf := Nat × Nat

namespace Measure
variable {m : Measure} {a b c d p : Nat} {leaves others : List Leaf} {keys : List Nat}

@[inline] def join : Measure → Nat → Nat → Nat
  | max, a, b => if a ≤ b then b else a
  | ave, a, b => a + b

def joinAll (m : Measure) (keys : List Nat) : Nat := keys.foldr m.join 0

/-- The key of the parent of some items. -/
def merge (m : Measure) (keys : List Nat) : Nat := keys.length * m.joinAll keys

def value (m : Measure) (leaves : List Leaf) : Nat := m.joinAll (leaves.map fun leaf => leaf.1 * leaf.2)

@[simp] theorem zero_join : m.join 0 a = a := by cases m <;> simp [join]

@[simp] theorem join_zero : m.join a 0 = a := by cases m <;> grind [join]

theorem join_assoc : m.join (m.join a b) c = m.join a (m.join b c) := by cases m <;> grind [join]

theorem join_le_join (left : a ≤ c) (right : b ≤ d) : m.join a b ≤ m.join c d := by cases m <;> grind [join]

theorem join_mul : m.join a b * p = m.join (a * p) (b * p) := by
  have := Nat.mul_le_mul_right (n := a) (m := b) p
  have := Nat.mul_le_mul_right (n := b) (m := a) p
  cases m <;> grind [join]

@[simp] theorem joinAll_nil : m.joinAll [] = 0 := rfl

@[simp] theorem joinAll_cons : m.joinAll (a :: keys) = m.join a (m.joinAll keys) := rfl

theorem joinAll_append {more : List Nat} : m.joinAll (keys ++ more) = m.join (m.joinAll keys) (m.joinAll more) := by
  induction keys <;> simp [join_assoc, *]

@[simp] theorem value_nil : m.value [] = 0 := rfl

@[simp] theorem value_cons {leaf : Leaf} : m.value (leaf :: leaves) = m.join (leaf.1 * leaf.2) (m.value leaves) := rfl

theorem value_append : m.value (leaves ++ others) = m.join (m.value leaves) (m.value others) := by
  simp [value, joinAll_append]

theorem value_perm (h : leaves.Perm others) : m.value leaves = m.value others := by
  induction h <;> cases m <;> grind [value_cons, join]

theorem le_value {leaf : Leaf} (h : leaf ∈ leaves) : leaf.1 * leaf.2 ≤ m.value leaves := by
  induction leaves <;> cases m <;> grind [value_cons, join]

theorem value_ave : ave.value leaves = total leaves fun leaf => leaf.1 * leaf.2 := by
  induction leaves <;> simp [join, *]

theorem value_max_le : max.value leaves ≤ a ↔ ∀ leaf ∈ leaves, leaf.1 * leaf.2 ≤ a := by
  induction leaves <;> grind [value_nil, value_cons, join]

theorem value_siblings (same : ∀ leaf ∈ leaves, leaf.2 = p) : m.value leaves = m.joinAll (leaves.map (·.1)) * p := by
  induction leaves with
  | nil => simp
  | cons leaf leaves ih => rw [forall_mem_cons] at same; simp [join_mul, same.1, ih same.2]

private theorem swap {q : Nat} (keys : a ≤ b) (periods : q ≤ p) :
    m.join (a * p) (m.join (b * q) c) ≤ m.join (a * q) (m.join (b * p) c) := by
  obtain ⟨x, rfl⟩ := Nat.exists_eq_add_of_le keys
  obtain ⟨y, rfl⟩ := Nat.exists_eq_add_of_le periods
  cases m <;> simp only [join, Nat.mul_add, Nat.add_mul] <;> grind

private theorem rearrange_one {periods : List Nat} (hk : (leaves.map (·.1)).Perm (a :: keys))
    (hp : (leaves.map (·.2)).Perm (p :: periods)) (least : ∀ b ∈ keys, a ≤ b) (longest : ∀ q ∈ periods, q ≤ p) :
    ∃ others : List Leaf, (others.map (·.1)).Perm keys ∧ (others.map (·.2)).Perm periods ∧
      m.join (a * p) (m.value others) ≤ m.value leaves := by
  obtain ⟨_, perm, images⟩ := exists_perm_map hk
  obtain ⟨⟨a, q⟩, rest, rfl, rfl, rfl⟩ := map_eq_cons_iff.mp images
  have hp : (q :: rest.map (·.2)).Perm (p :: periods) := (perm.map _).symm.trans hp
  rw [value_perm perm]
  by_cases same : q = p
  · subst same; exact ⟨rest, .refl _, hp.cons_inv, Nat.le_refl _⟩
  obtain ⟨b, member⟩ : ∃ b, (b, p) ∈ rest := by simpa [Ne.symm same] using hp.mem_iff.mpr mem_cons_self
  obtain ⟨others, again⟩ := exists_perm_cons member
  refine ⟨(b, q) :: others, (again.map (·.1)).symm, ?_, ?_⟩
  · exact (((Perm.swap ..).trans ((again.map (·.2)).cons q).symm).trans hp).cons_inv
  · rw [value_cons, value_cons, value_perm again]
    exact swap (least b (mem_map_of_mem member)) (longest q (by simpa [same] using hp.mem_iff.mp mem_cons_self))

/-- The rearrangement inequality: it does no harm to give the first keys the first periods. -/
theorem rearrange {first long periods : List Nat} (hk : (leaves.map (·.1)).Perm (first ++ keys))
    (hp : (leaves.map (·.2)).Perm (long ++ periods)) (rising : (first ++ keys).Pairwise (· ≤ ·))
    (falling : long.Pairwise (· ≥ ·)) (longest : ∀ p ∈ long, ∀ q ∈ periods, q ≤ p)
    (lengths : first.length = long.length) :
    ∃ others : List Leaf, (others.map (·.1)).Perm keys ∧ (others.map (·.2)).Perm periods ∧
      m.value (first.zip long ++ others) ≤ m.value leaves := by
  induction first generalizing long leaves with
  | nil => cases length_eq_zero_iff.mp lengths.symm; exact ⟨leaves, hk, hp, Nat.le_refl _⟩
  | cons a first ih =>
    obtain ⟨p, long, rfl⟩ := exists_cons_of_length_eq_add_one lengths.symm
    rw [cons_append, pairwise_cons] at rising
    rw [pairwise_cons] at falling
    obtain ⟨rest, hk, hp, one⟩ := rearrange_one (m := m) (periods := long ++ periods) hk hp rising.1 (by grind)
    obtain ⟨others, hk, hp, all⟩ := ih hk hp rising.2 falling.2 (by grind) (by simpa using lengths)
    exact ⟨others, hk, hp, Nat.le_trans (join_le_join (Nat.le_refl _) all) one⟩

end Measure

/-- A tree beats the bound if its value is at most `allowed`. -/
structure Goal where
  measure : Measure
  allowed : Nat

/-- A tree for items with these keys that beats the bound. -/
structure Goal.Met (g : Goal) (keys : List Nat) (leaves : List Leaf) (splits : List Split) : Prop where
  keys : (leaves.map (·.1)).Perm keys
  tree : Tree (leaves.map (·.2)) splits
  value : g.measure.value leaves ≤ g.allowed

/-- Some tree beats the bound, and the periods of all its nodes are in `periods`. -/
def Goal.Better (g : Goal) (keys : List Nat) (periods : Nat → Prop := fun _ => True) : Prop :=
  ∃ leaves splits, g.Met keys leaves splits ∧ ∀ p ∈ leaves.map (·.2) ++ splits.map (·.1), periods p

namespace Goal
variable {g : Goal} {keys others : List Nat} {leaves : List Leaf} {splits : List Split} {periods : Nat → Prop}
variable {key : Nat}

theorem Met.length (M : g.Met keys leaves splits) : keys.length = 1 + total splits (·.2 - 1) := by
  simpa [← M.keys.length_eq] using M.tree.length

theorem Met.fits (M : g.Met keys leaves splits) {leaf : Leaf} (h : leaf ∈ leaves) :
    0 < leaf.2 ∧ leaf.1 * leaf.2 ≤ g.allowed :=
  ⟨M.tree.positive (mem_map_of_mem h), Nat.le_trans (Measure.le_value h) M.value⟩

theorem Met.perm (M : g.Met keys leaves splits) {more : List Leaf} (h : leaves.Perm more) : g.Met keys more splits :=
  ⟨(h.map _).symm.trans M.keys, M.tree.perm (h.map _) (.refl _), Measure.value_perm h ▸ M.value⟩

/-- The least demanding items can be put at the longest period, as the children of one split. -/
theorem Met.siblings (M : g.Met keys leaves splits) (rising : keys.Pairwise (· ≤ ·)) (nonempty : splits ≠ []) :
    ∃ q k rest more, Prime k ∧ k ≤ keys.length ∧ splits.Perm ((q, k) :: more) ∧ Tree (q :: rest.map (·.2)) more ∧
      g.Met keys ((keys.take k).map (·, k * q) ++ rest) splits ∧ (rest.map (·.1)).Perm (keys.drop k) ∧
      (∀ p ∈ leaves.map (·.2), p ≤ k * q) ∧ ∀ p ∈ rest.map (·.2), p ∈ leaves.map (·.2) := by
  obtain ⟨q, k, periods, more, alike, same, smaller, -, longest⟩ := M.tree.deepest nonempty
  have enough : k ≤ keys.length := by have := same.length_eq; have := M.keys.length_eq; grind
  have taken : (keys.take k).length = k := length_take_of_le enough
  obtain ⟨rest, hk, hp, value⟩ := Measure.rearrange (m := g.measure) (first := keys.take k) (keys := keys.drop k)
    (by simpa using M.keys) same (by simpa) (by simp)
    (fun p h r member => eq_of_mem_replicate h ▸ longest r (same.mem_iff.mpr (mem_append_right _ member)))
    (by rw [taken, length_replicate])
  have zipped (first : List Nat) : first.zip (replicate first.length (k * q)) = first.map (·, k * q) := by
    induction first <;> simp [replicate_succ, *]
  have zipped := zipped (keys.take k)
  rw [taken] at zipped
  refine ⟨q, k, rest, more, (M.tree.proper _ (alike.mem_iff.mpr mem_cons_self)).2, enough, alike,
    smaller.perm (hp.symm.cons q) (.refl _), zipped ▸ ⟨?_, M.tree.perm ?_ (.refl _), Nat.le_trans value M.value⟩, hk,
    longest, fun p h => same.mem_iff.mpr (mem_append_right _ (hp.mem_iff.mp h))⟩
  · rw [map_append, map_fst_zip (by simp [taken])]
    simpa using hk.append_left (keys.take k)
  · rw [map_append, map_snd_zip (by simp [taken])]
    exact same.trans (hp.symm.append_left _)

namespace Better

theorem perm (B : g.Better keys periods) (h : keys.Perm others) : g.Better others periods :=
  let ⟨leaves, splits, M, within⟩ := B
  ⟨leaves, splits, { M with keys := M.keys.trans h }, within⟩

theorem mono {wider : Nat → Prop} (B : g.Better keys periods) (h : ∀ p, periods p → wider p) : g.Better keys wider :=
  let ⟨leaves, splits, M, within⟩ := B
  ⟨leaves, splits, M, fun p node => h p (within p node)⟩

theorem nonempty (B : g.Better keys periods) : 0 < keys.length := by
  obtain ⟨_, _, M, -⟩ := B
  have := M.length
  omega

theorem key_le (B : g.Better keys periods) (h : key ∈ keys) : key ≤ g.allowed := by
  obtain ⟨leaves, _, M, -⟩ := B
  obtain ⟨leaf, member, rfl⟩ := mem_map.mp (M.keys.mem_iff.mpr h)
  exact Nat.le_trans (Nat.le_mul_of_pos_right _ (M.fits member).1) (M.fits member).2

/-- The exchange argument. -/
theorem merge (B : g.Better keys periods) (rising : keys.Pairwise (· ≤ ·)) (several : 2 ≤ keys.length) :
    ∃ k ≤ keys.length, Prime k ∧ g.Better (g.measure.merge (keys.take k) :: keys.drop k) periods := by
  obtain ⟨leaves, splits, M, within⟩ := B
  obtain ⟨q, k, rest, more, prime, enough, alike, tree, sorted, hk, -, old⟩ :=
    M.siblings rising (by have := M.length; grind)
  refine ⟨k, enough, prime, (_, q) :: rest, more, ⟨hk.cons _, tree, Nat.le_trans (Nat.le_of_eq ?_) sorted.value⟩, ?_⟩
  · rw [Measure.value_append, Measure.value_siblings (leaves := map ..) (p := k * q) (by grind)]
    simp only [Measure.value_cons, length_take, Nat.min_eq_left enough, map_map, Function.comp_def, map_id']
    congr 1
    ac_rfl
  · intro p node
    have := (alike.map (·.1)).mem_iff (a := p)
    have := old p
    apply within
    simp only [map_cons, mem_append, mem_cons] at *
    grind

/-- The converse: an item can give way to a group that demands no more. -/
theorem expand {group : List Nat} (B : g.Better (key :: keys)) (nonempty : group ≠ [])
    (modest : g.measure.merge group ≤ key) : g.Better (group ++ keys) := by
  obtain ⟨leaves, splits, M, -⟩ := B
  obtain ⟨_, perm, images⟩ := exists_perm_map M.keys
  obtain ⟨⟨key, p⟩, rest, rfl, rfl, rfl⟩ := map_eq_cons_iff.mp images
  have M := M.perm perm
  obtain ⟨more, tree⟩ := Tree.grow (length_pos_iff.mpr nonempty) M.tree
  refine ⟨group.map (·, group.length * p) ++ rest, more, ⟨by simp [Function.comp_def], ?_, ?_⟩, by simp⟩
  · simpa [Function.comp_def, map_const'] using tree
  · rw [Measure.value_append, Measure.value_siblings (leaves := map ..) (p := group.length * p) (by grind)]
    refine Nat.le_trans (Measure.join_le_join ?_ (Nat.le_refl _)) M.value
    simpa [Measure.merge, Function.comp_def, Nat.mul_assoc, Nat.mul_left_comm] using Nat.mul_le_mul_right p modest

end Better
end Goal
end Certiopt.Periodic
