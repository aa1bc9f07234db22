import Certiopt.Base.Sum
import Certiopt.Colouring.Mycielski.Tower
/-!
# The fractional chromatic number of a cone

A cone with `r` levels raises a fractional bound `f` by `1 / (1 + q + … + q ^ r)`, where `q = f - 1` (Tardif; for one
level Larsen, Propp and Ullman). The proof builds a dual of the cone from a dual of its base.

First the dual is cut down until it *expands*: the neighbours of each independent set cost `q` times as much as the set.
Then each level gets these prices, `q` times as high as the level above it. An independent set of the cone splits, in
each level, into its isolated vertices and the rest, as in Zhu's proof of the fractional Hedetniemi conjecture.
Expansion in the base pays for the former, and the level below for the latter.
-/
namespace Certiopt.Colouring.Tower
open Classical

/-- Pairs of a vertex and a price. A vertex may be listed several times. -/
abbrev Prices := List (Nat × Rat)

noncomputable def cost (prices : Prices) (set : Nat → Prop) : Rat := sumOf prices fun p => if set p.1 then p.2 else 0

def total (prices : Prices) : Rat := sumOf prices (·.2)

def Independent (tower : Tower) (set : Nat → Prop) : Prop := ∀ u v, set u → set v → ¬ Joined tower u v

/-- No independent set costs more than the share `1 / f` of the total. -/
structure IsDual (tower : Tower) (f : Rat) (prices : Prices) : Prop where
  proper : ∀ p ∈ prices, p.1 < size tower ∧ 0 ≤ p.2
  positive : 0 < total prices
  feasible : ∀ set, Independent tower set → f * cost prices set ≤ total prices

private def around (tower : Tower) (set : Nat → Prop) (v : Nat) : Prop := ∃ u, set u ∧ Joined tower u v

private def Expands (tower : Tower) (f : Rat) (prices : Prices) : Prop :=
  ∀ set, Independent tower set → (f - 1) * cost prices set ≤ cost prices (around tower set)

variable {base : Tower} {f : Rat} {prices : Prices}

private theorem cost_of_disjoint {set : Nat → Prop} (h : ∀ p ∈ prices, ¬ set p.1) : cost prices set = 0 :=
  (sumOf_congr fun p hp => if_neg (h p hp)).trans sumOf_zero

/-- If an independent set has cheap neighbours, the dual does without both. -/
private theorem IsDual.without (dual : IsDual base f prices) {set : Nat → Prop} (independent : Independent base set)
    (cheap : cost prices (around base set) < (f - 1) * cost prices set) :
    IsDual base f (prices.filter fun p => ¬ set p.1 ∧ ¬ around base set p.1) := by
  generalize chosen : prices.filter _ = rest
  have parts : total prices = total rest + cost prices set + cost prices (around base set) := by
    simp only [← chosen, total, cost, sumOf_filter, ← sumOf_add]
    refine sumOf_congr fun p _ => ?_
    have : set p.1 → ¬ around base set p.1 := fun hv ⟨u, hu, joined⟩ => independent u _ hu hv joined
    grind
  have strict (other) (apart : Independent base other) : f * cost rest other < total rest := by
    have union := dual.feasible (fun v => set v ∨ other v ∧ ¬ around base set v) fun u v hu hv joined => by
      have := independent u v; have := apart u v; have := joined.symm
      grind [around]
    have : cost prices (fun v => set v ∨ other v ∧ ¬ around base set v) = cost prices set + cost rest other := by
      simp only [← chosen, cost, sumOf_filter, ← sumOf_add]
      exact sumOf_congr fun p _ => by grind
    rw [this] at union
    grind
  exact {
    proper := fun p hp => dual.proper p (List.mem_filter.mp (chosen ▸ hp)).1
    positive := by simpa [cost] using strict (fun _ => False) fun _ _ h => h.elim
    feasible := fun other apart => Rat.le_of_lt (strict other apart) }

private theorem IsDual.expanding (dual : IsDual base f prices) : ∃ kept, IsDual base f kept ∧ Expands base f kept := by
  induction count : prices.length using Nat.strongRecOn generalizing prices with | _ n ih
  by_cases expands : Expands base f prices
  · exact ⟨prices, dual, expands⟩
  simp only [Expands, not_forall, Rat.not_le] at expands
  obtain ⟨set, independent, cheap⟩ := expands
  refine ih _ (count ▸ List.length_filter_lt_length_iff_exists.mpr ?_) (dual.without independent cheap) rfl
  refine byContradiction fun none => ?_
  rw [cost_of_disjoint (by grind), cost_of_disjoint (by grind)] at cheap
  simp at cheap

/-- The members of a set that have a neighbour in it. -/
private def crowded (tower : Tower) (set : Nat → Prop) (v : Nat) : Prop := set v ∧ around tower set v

/-- A level, the neighbours of its isolated vertices, and the crowded vertices of the next level are disjoint. -/
private theorem level_le (dual : IsDual base f prices) (expands : Expands base f prices) {own next : Nat → Prop}
    (apart : ∀ u v, own u → next v → ¬ Joined base u v) :
    f * cost prices own + cost prices (crowded base next) ≤
      total prices + (f - 1) * cost prices (crowded base own) := by
  let isolated v := own v ∧ ¬ around base own v
  have wide := expands isolated fun u v hu hv joined => hv.2 ⟨u, hu.1, joined⟩
  have parts : cost prices own = cost prices isolated + cost prices (crowded base own) := by
    simp only [cost, ← sumOf_add]
    exact sumOf_congr fun p _ => by grind [crowded]
  have disjoint :
      cost prices own + cost prices (around base isolated) + cost prices (crowded base next) ≤ total prices := by
    simp only [cost, ← sumOf_add]
    refine sumOf_le_sumOf fun (v, price) hp => ?_
    have sign := (dual.proper _ hp).2
    have : around base isolated v → ¬ own v := fun ⟨u, hu, joined⟩ hv => hu.2 ⟨v, hv, joined.symm⟩
    have : around base isolated v → ¬ crowded base next v := fun ⟨u, hu, joined⟩ hv => apart u v hu.1 hv.1 joined
    have : crowded base next v → ¬ own v := fun ⟨_, u, hu, joined⟩ hv => apart v u hv hu joined.symm
    clear apart expands wide parts
    grind
  clear apart expands
  rw [parts] at disjoint ⊢
  grind

/-- The sum of the first `count` powers of `q`. -/
def geometric (q : Rat) (count : Nat) : Rat := count.fold (fun _ _ sum => q * sum + 1) 0

private theorem geometric_succ {q : Rat} {count : Nat} : geometric q (count + 1) = q * geometric q count + 1 := by
  simp [geometric]

theorem one_le_geometric {q : Rat} (sign : 0 ≤ q) (count : Nat) : 1 ≤ geometric q (count + 1) := by
  induction count with
  | zero => simp [geometric, Rat.zero_add]
  | succ count ih =>
    have := Rat.mul_nonneg sign (Rat.le_trans (by decide) ih)
    rw [geometric_succ]
    grind

/-- The prices of the first `count` levels. -/
private def stack (q : Rat) (width : Nat) (prices : Prices) : Nat → Prices
  | 0 => []
  | i + 1 => (stack q width prices i).map (fun p => (p.1, q * p.2)) ++ prices.map fun p => (i * width + p.1, p.2)

private theorem cost_stack {q : Rat} {width i : Nat} {set : Nat → Prop} : cost (stack q width prices (i + 1)) set =
    q * cost (stack q width prices i) set + cost prices fun v => set (i * width + v) := by
  simp only [cost, stack, sumOf_append, sumOf_map, ← sumOf_mul_left]
  exact congrArg (· + _) (sumOf_congr fun _ _ => by grind)

private theorem total_stack {q : Rat} {width count : Nat} :
    total (stack q width prices count) = geometric q count * total prices := by
  induction count with
  | zero => simp [total, stack, geometric]
  | succ i ih =>
    simp only [total, stack, sumOf_append, sumOf_map, sumOf_mul_left, geometric_succ] at ih ⊢
    grind

private theorem proper_stack (dual : IsDual base f prices) {q : Rat} (sign : 0 ≤ q) {r count : Nat}
    (few : count ≤ r + 1) : ∀ p ∈ stack q (size base) prices count, p.1 < size (r :: base) ∧ 0 ≤ p.2 := by
  induction count with
  | zero => simp [stack]
  | succ i ih =>
    simp only [stack, List.forall_mem_append, List.forall_mem_map]
    exact ⟨fun p hp => (ih (by omega) p hp).imp_right (Rat.mul_nonneg sign),
      fun p hp => (dual.proper p hp).imp_left (copy_lt (by omega))⟩

private theorem stack_le (dual : IsDual base f prices) (expands : Expands base f prices) (sign : 0 ≤ f - 1) {r : Nat}
    {set : Nat → Prop} (independent : Independent (r :: base) set) {i : Nat} (level : i ≤ r) :
    f * cost (stack (f - 1) (size base) prices i) set + cost prices (crowded base fun v => set (i * size base + v)) ≤
      geometric (f - 1) i * total prices := by
  induction i with
  | zero =>
    rw [cost_of_disjoint (prices := prices) fun p _ ⟨hv, u, hu, joined⟩ =>
      independent u p.1 (by simpa using hu) (by simpa using hv) joined.ground]
    simp [stack, cost, geometric, Rat.zero_add]
  | succ i ih =>
    have below := Rat.mul_le_mul_of_nonneg_left (ih (by omega)) sign
    have own := level_le dual expands (own := fun v => set (i * size base + v))
      (next := fun v => set ((i + 1) * size base + v))
      fun u v hu hv joined => independent _ _ hu hv (.climb level joined)
    rw [cost_stack, geometric_succ]
    clear ih
    grind

/-- The apex, at the price `total / f`, stands in for the last level. -/
private theorem cone_le (dual : IsDual base f prices) (expands : Expands base f prices) (sign : 0 ≤ f - 1) {r : Nat}
    {set : Nat → Prop} (independent : Independent (r :: base) set) :
    f * cost (stack (f - 1) (size base) prices (r + 1)) set + (if set ((r + 1) * size base) then total prices else 0) ≤
      geometric (f - 1) (r + 1) * total prices := by
  have below := Rat.mul_le_mul_of_nonneg_left (stack_le dual expands sign independent (Nat.le_refl r)) sign
  rw [cost_stack, geometric_succ]
  split
  next apex =>
    have empty (p) (hp : p ∈ prices) : ¬ set (r * size base + p.1) :=
      fun hv => independent _ _ hv apex (.apex (dual.proper p hp).1)
    rw [cost_of_disjoint (prices := prices) fun p hp hv => empty p hp hv.1] at below
    rw [cost_of_disjoint (prices := prices) empty]
    grind
  next =>
    have own := level_le dual expands (own := fun v => set (r * size base + v)) (next := fun _ => False) (by simp)
    rw [cost_of_disjoint (set := crowded base fun _ => False) fun _ _ hv => hv.1] at own
    grind

/-- The fractional chromatic number of the tower is at least `f`. -/
def NeedsFraction (tower : Tower) (f : Rat) : Prop := 1 ≤ f ∧ ∃ prices, IsDual tower f prices

theorem needsFraction_nil : NeedsFraction [] 1 :=
  ⟨Rat.le_refl, [(0, 1)], by simp +decide, by simp +decide [total, Rat.add_zero],
    fun set _ => by simp only [cost, total]; grind⟩

theorem NeedsFraction.cone (needs : NeedsFraction base f) (r : Nat) :
    NeedsFraction (r :: base) (f + (geometric (f - 1) (r + 1))⁻¹) := by
  obtain ⟨large, _, first⟩ := needs
  obtain ⟨prices, dual, expands⟩ := first.expanding
  have sign : 0 ≤ f - 1 := by grind
  have bounded set := cone_le (r := r) (set := set) dual expands sign
  have levels := total_stack (prices := prices) (q := f - 1) (width := size base) (count := r + 1)
  have sum_pos : 0 < geometric (f - 1) (r + 1) := by have := one_le_geometric sign r; grind
  generalize geometric (f - 1) (r + 1) = sum at *
  have gain := Rat.inv_pos.mpr sum_pos
  have share := Rat.inv_pos.mpr (show 0 < f by grind)
  have apex_pos := Rat.mul_pos dual.positive share
  refine ⟨by grind, ((r + 1) * size base, total prices * f⁻¹) :: stack (f - 1) (size base) prices (r + 1),
    List.forall_mem_cons.mpr ⟨⟨by simp [size], Rat.le_of_lt apex_pos⟩, proper_stack dual sign (Nat.le_refl _)⟩, ?_,
    fun set independent => ?_⟩
  · have := Rat.mul_pos sum_pos dual.positive
    rw [total, sumOf_cons, ← total, levels]
    grind
  · have := Rat.mul_le_mul_of_nonneg_left (bounded set independent)
      (Rat.le_of_lt (Rat.mul_pos share (show 0 < f + sum⁻¹ by grind)))
    rw [cost, sumOf_cons, ← cost, total.eq_1 (_ :: _), sumOf_cons, ← total, levels]
    have inverses : f * f⁻¹ = 1 ∧ sum * sum⁻¹ = 1 := by constructor <;> exact Rat.mul_inv_cancel _ (by grind)
    clear bounded
    refine cast (congr (congrArg LE.le ?_) ?_) this <;> grind

end Certiopt.Colouring.Tower
