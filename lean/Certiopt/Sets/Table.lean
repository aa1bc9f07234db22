import Certiopt.Sets.Weights
/-!
# The tables of bucket elimination

A table gives a number to each choice among the vertices of its *scope*. To eliminate a vertex is to replace the tables
that mention it by one that does not. That one has, for each choice among the other vertices, the most that the vertex
and those tables can add.

The position of an entry in an old table is linear in the bits of the position in the new one. So it is the sum of two
look-ups, one for each half of those bits.
-/
namespace Certiopt.Sets
variable {set scope : List Nat}

/-- The number whose bit `k` tells whether the set holds the `k`-th vertex of the scope. -/
def position (set : List Nat) : List Nat → Nat
  | [] => 0
  | v :: scope => (if v ∈ set then 1 else 0) + 2 * position set scope

/-- An entry is two limbs, of which the lower has so many bits. Weights on a common denominator often pass a machine
word, and this keeps the sums in the inner loop off the heap up to 110 bits. -/
local notation "limbBits" => 48

/-- Not inlined, since the compiler would parse so long a literal at each use. -/
@[noinline] private def limbMask : Nat := 2 ^ limbBits - 1

private def entry (limbs : Array Nat) (k : Nat) : Nat := limbs.getD (2 * k) 0 + limbs.getD (2 * k + 1) 0 * 2 ^ limbBits

structure Table where
  scope : List Nat
  limbs : Array Nat

def Table.at (table : Table) (set : List Nat) : Nat := entry table.limbs (position set table.scope)

/-! ## Positions -/

private theorem position_lt : position set scope < 2 ^ scope.length := by
  induction scope <;> grind [position]

private theorem position_append {front back : List Nat} :
    position set (front ++ back) = position set front + 2 ^ front.length * position set back := by
  induction front <;> grind [position]

/-- How far a position moves when `v` is chosen. -/
private def stride (v : Nat) : List Nat → Nat
  | [] => 0
  | u :: scope => (if v = u then 1 else 0) + 2 * stride v scope

private theorem position_eq_total {own : List Nat} (distinct : scope.Nodup) (sub : own ⊆ scope) :
    position set own = total (scope.filter (· ∈ set)) (stride · own) := by
  induction own with
  | nil => simp [position, stride, total_eq_zero]
  | cons u own ih =>
    obtain ⟨member, sub⟩ := List.cons_subset.mp sub
    simp only [position, stride, Nat.mul_comm 2]
    rw [total_add, total_mul, total_single (distinct.sublist List.filter_sublist), ih sub]
    simp [member]

/-- The sum of the strides that the bits of `number` choose. -/
private def offset (number : Nat) : List Nat → Nat
  | [] => 0
  | stride :: strides => number % 2 * stride + offset (number / 2) strides

private def offsets (stride : Nat → Nat) (scope : List Nat) : Array Nat :=
  let strides := scope.map stride
  .ofFn fun number : Fin (2 ^ scope.length) => offset number strides

private theorem getD_offsets {stride : Nat → Nat} :
    (offsets stride scope).getD (position set scope) 0 = total (scope.filter (· ∈ set)) stride := by
  suffices offset (position set scope) (scope.map stride) = total (scope.filter (· ∈ set)) stride by
    simpa [offsets, position_lt]
  induction scope with
  | nil => rfl
  | cons v scope ih => by_cases h : v ∈ set <;> simp [offset, position, h, Nat.add_mul_div_left, ih]

/-! ## Eliminating a vertex -/

/-- An old table, as the new one sees it: the offsets for both halves of the new scope, and the stride of the vertex
that goes. All count limbs. -/
private structure View where
  limbs : Array Nat
  front : Array Nat
  back : Array Nat
  step : Nat

private def Table.view (v : Nat) (front back : List Nat) (table : Table) : View :=
  let stride u := stride u table.scope * 2
  ⟨table.limbs, offsets stride front, offsets stride back, stride v⟩

/-- Adds up the tables without the vertex and with it, each in two limbs, and appends the larger sum that is allowed. -/
private def pushBest (isFree : Bool) (front back : Nat) (views : @& List View) (low high lowWith highWith : Nat)
    (out : Array Nat) : Array Nat :=
  match views with
  | [] =>
    let (high, highWith) := (high + low >>> limbBits, highWith + lowWith >>> limbBits)
    let (low, lowWith) := (low &&& limbMask, lowWith &&& limbMask)
    if isFree ∧ (high < highWith ∨ high = highWith ∧ low < lowWith) then (out.push lowWith).push highWith
    else (out.push low).push high
  | ⟨limbs, fronts, backs, step⟩ :: views =>
    let start := fronts.getD front 0 + backs.getD back 0
    pushBest isFree front back views (low + limbs.getD start 0) (high + limbs.getD (start + 1) 0)
      (lowWith + limbs.getD (start + step) 0) (highWith + limbs.getD (start + step + 1) 0) out

private theorem pushBest_eq {v : Nat} {front back : List Nat} {tables : List Table}
    (distinct : (v :: (front ++ back)).Nodup) (sub : ∀ table ∈ tables, table.scope ⊆ v :: (front ++ back))
    (isFree : Bool) (i j low high lowWith highWith : Nat) (out : Array Nat) :
    ∃ a b, pushBest isFree i j (tables.map (·.view v front back)) low high lowWith highWith out = (out.push a).push b ∧
      ∀ set, position set front = i → position set back = j → (v ∈ set → isFree) →
        (if v ∈ set then lowWith + highWith * 2 ^ limbBits else low + high * 2 ^ limbBits) +
          (tables.map (·.at set)).sum ≤ a + b * 2 ^ limbBits := by
  induction tables generalizing low high lowWith highWith with
  | nil =>
    simp only [List.map_nil, List.sum_nil, pushBest, limbMask, Nat.and_two_pow_sub_one_eq_mod,
      Nat.shiftRight_eq_div_pow]
    split <;> exact ⟨_, _, rfl, by grind⟩
  | cons table tables ih =>
    obtain ⟨own, others⟩ := List.forall_mem_cons.mp sub
    rw [List.map_cons, Table.view, pushBest]
    refine (ih others ..).imp fun a => Exists.imp fun b => And.imp_right fun bounds set hi hj free => ?_
    refine Nat.le_trans (Nat.le_of_eq ?_) (bounds set hi hj free)
    have start : 2 * position set table.scope = (offsets (stride · table.scope * 2) front).getD i 0 +
        (offsets (stride · table.scope * 2) back).getD j 0 + if v ∈ set then stride v table.scope * 2 else 0 := by
      rw [← hi, ← hj, getD_offsets, getD_offsets, total_mul, total_mul, position_eq_total distinct own]
      by_cases h : v ∈ set <;> simp [h] <;> omega
    rw [List.map_cons, List.sum_cons, Table.at, entry, start]
    by_cases h : v ∈ set <;> simp only [h, if_true, if_false, Nat.add_zero] <;> omega

/-- The limbs of `count` entries, where `push k` appends those of entry `k`. -/
@[inline] private def tabulate (count : Nat) (push : Nat → Array Nat → Array Nat) : Array Nat :=
  count.fold (fun k _ => push k) (.emptyWithCapacity (2 * count))

private theorem entry_tabulate {count : Nat} {push : Nat → Array Nat → Array Nat} {p : Nat → Nat → Prop}
    (h : ∀ k out, ∃ a b, push k out = (out.push a).push b ∧ p k (a + b * 2 ^ limbBits)) :
    (tabulate count push).size = 2 * count ∧ ∀ k < count, p k (entry (tabulate count push) k) := by
  induction count with
  | zero => simp [tabulate]
  | succ count ih =>
    obtain ⟨a, b, pushed, holds⟩ := h count (tabulate count push)
    rw [show tabulate (count + 1) push = push count (tabulate count push) from Nat.fold_succ .., pushed]
    refine ⟨by simp; omega, fun k below => ?_⟩
    have := ih.2 k
    simp only [entry, Array.getD_eq_getD_getElem?, Array.getElem?_push, Array.size_push, ih.1] at this ⊢
    by_cases last : k = count
    · simpa [last] using holds
    · rw [if_neg, if_neg, if_neg, if_neg]
      · exact this (by omega)
      all_goals omega

/-- The table on `scope` that is left when `v` is eliminated. It cannot be chosen with one of `neighbours`. -/
def Table.eliminate (v weight : Nat) (neighbours scope : List Nat) (tables : List Table) : Table :=
  let (front, back) := (scope.take (scope.length / 2), scope.drop (scope.length / 2))
  let views := tables.map (·.view v front back)
  let bars u := if u ∈ neighbours then 1 else 0
  let (frontBars, backBars) := (offsets bars front, offsets bars back)
  let (shift, mask) := (front.length, 2 ^ front.length - 1)
  let (low, high) := (weight &&& limbMask, weight >>> limbBits)
  { scope
    limbs := tabulate (2 ^ scope.length) fun number out =>
      let (i, j) := (number &&& mask, number >>> shift)
      pushBest (frontBars.getD i 0 + backBars.getD j 0 = 0) i j views 0 0 low high out }

theorem Table.le_eliminate {v weight : Nat} {neighbours : List Nat} {tables : List Table}
    (distinct : (v :: scope).Nodup) (sub : ∀ table ∈ tables, table.scope ⊆ v :: scope)
    (apart : v ∈ set → ∀ u ∈ scope, u ∈ set → u ∉ neighbours) :
    (if v ∈ set then weight else 0) + (tables.map (·.at set)).sum ≤
      (eliminate v weight neighbours scope tables).at set := by
  have halves := (List.take_append_drop (scope.length / 2) scope).symm
  generalize needed : (if v ∈ set then weight else 0) + (tables.map (·.at set)).sum = least
  simp only [Table.at, eliminate]
  generalize scope.take _ = front, scope.drop _ = back at halves
  subst halves
  refine (entry_tabulate (p := fun k x => k = position set (front ++ back) → least ≤ x) fun k out => ?_).2 _
    position_lt rfl
  refine (pushBest_eq distinct sub ..).imp fun a => Exists.imp fun b => And.imp_right fun bounds here => ?_
  have below := position_lt (set := set) (scope := front)
  simp only [here, position_append, limbMask, Nat.and_two_pow_sub_one_eq_mod, Nat.shiftRight_eq_div_pow,
    Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt below, Nat.add_mul_div_left _ _ (Nat.two_pow_pos _),
    Nat.div_eq_of_lt below, Nat.zero_add, Nat.mod_add_div', Nat.zero_mul] at bounds
  refine needed ▸ bounds set rfl rfl fun member => decide_eq_true ?_
  rw [getD_offsets, getD_offsets, ← total_append, ← List.filter_append]
  exact total_eq_zero (by grind)

end Certiopt.Sets
