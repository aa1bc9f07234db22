import Certiopt.Branching.Kinds
/-!
# The two cases of Ryan and Foster

Given two kinds, either some set of a split holds an item of each, or none does. In the first case the two items can be
*joined* into one. In the second the kinds can be *parted*, which makes them conflict. On graphs these are Zykov's
contraction and addition of an edge.
-/
namespace Certiopt.Branching.Kinds
variable {K : Kinds} {a b k : Nat}

/-- Takes one item away. -/
def take (K : Kinds) (a : Nat) : Kinds :=
  { K with kinds := K.kinds.modify a fun kind => { kind with demand := kind.demand - 1 } }

@[simp] theorem count_take : (K.take a).count = K.count := by simp [take, count]

@[simp] theorem capacity_take : (K.take a).capacity = K.capacity := rfl

@[simp] theorem sets_take : (K.take a).sets = K.sets := rfl

@[simp] theorem size_take : (K.take a).size = K.size := by funext k; grind [take, size]

@[simp] theorem conflicts_take : (K.take a).conflicts = K.conflicts := by funext k; grind [take, conflicts]

theorem demand_take : (K.take a).demand k = K.demand k - if a = k then 1 else 0 := by grind [take, demand]

/-- Adds `b` to the conflicts of `a`. -/
private def bar (K : Kinds) (a b : Nat) : Kinds :=
  { K with kinds := K.kinds.modify a fun kind => { kind with conflicts := b :: kind.conflicts } }

/-- `L` is `K`, but for some more conflicts, which all are `Added`. -/
private structure Barred (K L : Kinds) (Added : Nat → Nat → Prop) : Prop where
  count : L.count = K.count
  capacity : L.capacity = K.capacity
  sets : L.sets = K.sets
  size : ∀ k, L.size k = K.size k
  demand : ∀ k, L.demand k = K.demand k
  conflicts : ∀ a, ∀ b ∈ L.conflicts a, b ∈ K.conflicts a ∨ Added a b

private theorem Barred.refl {Added : Nat → Nat → Prop} : Barred K K Added := by constructor <;> grind

private theorem Barred.bar {L : Kinds} {Added : Nat → Nat → Prop} (h : Barred K L Added) (added : Added a b) :
    Barred K (L.bar a b) Added where
  count := by simpa [Kinds.bar, Kinds.count] using h.count
  capacity := h.capacity
  sets := h.sets
  size k := by rw [← h.size]; grind [Kinds.bar, Kinds.size]
  demand k := by rw [← h.demand]; grind [Kinds.bar, Kinds.demand]
  conflicts x y mem := by
    have : y ∈ L.conflicts x ∨ x = a ∧ y = b := by grind [Kinds.bar, Kinds.conflicts]
    have := h.conflicts x y
    grind

def part (K : Kinds) (a b : Nat) : Kinds := (K.bar a b).bar b a

/-- The kinds that conflict with `a` or `b` and still have an item, with few repeats. -/
private def inherited (K : Kinds) (a b : Nat) : List Nat :=
  let listed := (K.conflicts a).foldl (·.setIfInBounds · true) (Array.replicate K.count false)
  (K.conflicts a ++ (K.conflicts b).filter (!listed.getD · false)).filter (0 < K.demand ·)

private def add (K : Kinds) (kind : Kind) : Kinds := { K with kinds := K.kinds.push kind }

/-- An item of `a` and one of `b` become the only item of a new kind. -/
def join (K : Kinds) (a b : Nat) : Kinds :=
  let rest := (K.take a).take b
  let conflicts := rest.inherited a b
  conflicts.foldl (·.bar · K.count) (rest.add { size := K.size a + K.size b, demand := 1, conflicts })

private structure Joined (K L : Kinds) (a b : Nat) : Prop where
  count : L.count = K.count + 1
  capacity : L.capacity = K.capacity
  sets : L.sets = K.sets
  size : ∀ k, L.size k = if k = K.count then K.size a + K.size b else K.size k
  demand : ∀ k, L.demand k = if k = K.count then 1 else ((K.take a).take b).demand k
  conflicts : ∀ x, ∀ y ∈ L.conflicts x, y ∈ K.conflicts x ∨
    (x = K.count ∧ (y ∈ K.conflicts a ∨ y ∈ K.conflicts b)) ∨ (y = K.count ∧ (x ∈ K.conflicts a ∨ x ∈ K.conflicts b))

private theorem joined : Joined K (K.join a b) a b := by
  have sub : ∀ x ∈ ((K.take a).take b).inherited a b, x ∈ K.conflicts a ∨ x ∈ K.conflicts b := by
    simp only [inherited, conflicts_take]; grind
  have barred (L : Kinds) : Barred L ((((K.take a).take b).inherited a b).foldl (·.bar · K.count) L)
      fun x y => y = K.count ∧ (x ∈ K.conflicts a ∨ x ∈ K.conflicts b) :=
    List.foldlRecOn (motive := (Barred L · _)) _ _ .refl fun _ h x mem => h.bar ⟨rfl, sub x mem⟩
  have added (L : Kinds) (kind : Kind) (k : Nat) :
      (L.add kind).size k = (if k = L.count then kind.size else L.size k) ∧
      (L.add kind).demand k = (if k = L.count then kind.demand else L.demand k) ∧
      (L.add kind).conflicts k = (if k = L.count then kind.conflicts else L.conflicts k) := by
    grind [add, size, demand, conflicts]
  refine ⟨(barred _).count.trans ?_, (barred _).capacity, (barred _).sets, fun k => ((barred _).size k).trans ?_,
    fun k => ((barred _).demand k).trans ?_, fun x y mem => ?_⟩
  · simp [add, count]
  · simp [added]
  · simp [added]
  · have := (barred _).conflicts x y mem
    simp only [added, count_take, conflicts_take] at this
    grind

private theorem Joined.isSplit {L : Kinds} {rest : List Nat} {others : List (List Nat)} (joined : Joined K L a b)
    (h : K.IsSplit ((a :: b :: rest) :: others)) : L.IsSplit ((K.count :: rest) :: others) := by
  have conflicts := joined.conflicts
  have inRange := h.inRange
  have fresh : K.conflicts K.count = [] := by simp [Kinds.conflicts]
  have same (set : List Nat) (old : ∀ k ∈ set, k < K.count) (valid : K.IsSet set) :
      L.IsSet set ∧ total set L.size = total set K.size := by
    have sizes : total set L.size = total set K.size := total_congr fun k mem => by grind [joined.size k]
    refine ⟨⟨valid.compatible.imp_of_mem fun {x y} hx hy => ?_, sizes ▸ joined.capacity ▸ valid.fits⟩, sizes⟩
    have := old x hx; have := old y hy; have := conflicts x y; have := conflicts y x
    unfold Compatible
    grind only
  refine ⟨joined.sets ▸ h.few, List.forall_mem_cons.mpr ⟨?_, fun set mem => ?_⟩, fun k => ?_, fun x y mem => ?_⟩
  · have first := h.valid _ List.mem_cons_self
    have old : ∀ k ∈ rest, k < K.count := fun k mem => h.lt_count (by simp [mem])
    obtain ⟨valid, sizes⟩ := same rest old (first.sublist (by simp [List.Sublist.cons]))
    have compatible := first.compatible
    simp only [List.pairwise_cons, List.mem_cons] at compatible
    refine ⟨List.pairwise_cons.mpr ⟨fun k mem => ?_, valid.compatible⟩, ?_⟩
    · have := old k mem; have := conflicts k K.count; have := conflicts K.count k; have := inRange k K.count
      have := (compatible.1 k (.inr mem)).1; have := (compatible.2.1 k mem).1
      unfold Compatible
      grind only [List.not_mem_nil]
    · simpa [sizes, joined.size, joined.capacity, Nat.add_assoc] using first.fits
  · exact (same set (fun k own => h.lt_count (List.mem_flatten.mpr ⟨set, by simp [mem], own⟩))
      (h.valid set (by simp [mem]))).1
  · have exact := h.exact k
    have : K.demand K.count = 0 := by simp [Kinds.demand]
    simp only [joined.demand, demand_take, List.flatten_cons, List.cons_append, List.count_cons, beq_iff_eq] at exact ⊢
    grind only
  · have := conflicts x y mem; have := inRange x y; have := inRange a y; have := inRange b y; have := joined.count
    grind only

theorem Splittable.join_or_part (h : K.Splittable) (ha : a < K.count) (hb : b < K.count) :
    (K.join a b).Splittable ∨ (K.part a b).Splittable := by
  obtain ⟨sets, h⟩ := h
  by_cases together : ∃ set ∈ sets, ∃ rest, set.Perm (a :: b :: rest)
  · obtain ⟨set, mem, rest, same⟩ := together
    obtain ⟨others, h⟩ := h.front mem same
    exact .inl ⟨_, joined.isSplit h⟩
  · have barred : Barred K (K.part a b) fun x y => x = a ∧ y = b ∨ x = b ∧ y = a :=
      (Barred.refl.bar (by simp)).bar (by simp)
    refine .inr ⟨sets, h.few, fun set mem => ⟨?_, ?_⟩, fun k => by rw [barred.demand, h.exact], fun x y mem => ?_⟩
    · refine List.pairwise_iff_forall_sublist.mpr fun {x y} sub => ?_
      have old := List.pairwise_iff_forall_sublist.mp (h.valid set mem).compatible sub
      obtain ⟨rest, same⟩ := sub.exists_perm_append
      have : ¬ (x = a ∧ y = b) := fun ⟨hx, hy⟩ => together ⟨set, mem, rest, hx ▸ hy ▸ same⟩
      have : ¬ (x = b ∧ y = a) := fun ⟨hx, hy⟩ => together ⟨set, mem, rest, hx ▸ hy ▸ same.trans (.swap ..)⟩
      have := barred.conflicts x y; have := barred.conflicts y x
      unfold Compatible at old ⊢
      grind only
    · exact funext barred.size ▸ (h.valid set mem).fits
    · have := barred.conflicts x y mem; have := h.inRange x y; have := barred.count
      grind only

end Certiopt.Branching.Kinds
