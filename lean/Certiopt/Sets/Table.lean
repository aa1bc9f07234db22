import Certiopt.Sets.Weights
/-!
# The tables of bucket elimination

A table gives a number to each choice among the vertices of its *scope*. To eliminate a vertex is to replace the tables
that mention it by one that does not: for each choice among the others, the most that the vertex and those tables can
add.

The position of an entry in an old table is linear in the bits of the position in the new one. So it is the sum of two
look-ups, one for each half of those bits.
-/
namespace Certiopt.Sets
variable {set scope : List Nat}

/-- The number whose bit `k` tells whether the set holds the `k`-th vertex of the scope. -/
def position (set : List Nat) : List Nat → Nat
  | [] => 0
  | v :: scope => (if v ∈ set then 1 else 0) + 2 * position set scope

structure Table where
  scope : List Nat
  entries : Array Nat

def Table.at (table : Table) (set : List Nat) : Nat := table.entries.getD (position set table.scope) 0

/-! ## Positions -/

private theorem position_lt : position set scope < 2 ^ scope.length := by
  induction scope <;> grind [position]

private theorem position_append {low high : List Nat} :
    position set (low ++ high) = position set low + 2 ^ low.length * position set high := by
  induction low <;> grind [position]

/-- How far a position moves when `v` is chosen. -/
private def stride (v : Nat) : List Nat → Nat
  | [] => 0
  | u :: scope => (if v = u then 1 else 0) + 2 * stride v scope

private theorem position_eq_weigh {own : List Nat} (distinct : scope.Nodup) (sub : own ⊆ scope) :
    position set own = weigh (stride · own) (scope.filter (· ∈ set)) := by
  induction own with
  | nil => simp [position, stride]
  | cons u own ih =>
    obtain ⟨member, sub⟩ := List.cons_subset.mp sub
    simp only [position, stride, Nat.mul_comm 2]
    rw [weigh_add, weigh_mul, weigh_single (distinct.sublist List.filter_sublist), ih sub]
    simp [member]

/-- The sum of the strides that the bits of `number` choose. -/
private def offset (number : Nat) : List Nat → Nat
  | [] => 0
  | stride :: strides => number % 2 * stride + offset (number / 2) strides

private def offsets (stride : Nat → Nat) (scope : List Nat) : Array Nat :=
  let strides := scope.map stride
  .ofFn fun number : Fin (2 ^ scope.length) => offset number strides

private theorem getD_offsets {stride : Nat → Nat} :
    (offsets stride scope).getD (position set scope) 0 = weigh stride (scope.filter (· ∈ set)) := by
  suffices offset (position set scope) (scope.map stride) = weigh stride (scope.filter (· ∈ set)) by
    simpa [offsets, position_lt]
  induction scope with
  | nil => rfl
  | cons v scope ih => by_cases h : v ∈ set <;> simp [offset, position, h, Nat.add_mul_div_left, ih]

/-! ## Eliminating a vertex -/

/-- An old table, as the new one sees it: the offsets for both halves of the new scope, and the stride of the vertex
that goes. -/
private structure View where
  entries : Array Nat
  low : Array Nat
  high : Array Nat
  step : Nat

private def Table.view (v : Nat) (low high : List Nat) (table : Table) : View :=
  ⟨table.entries, offsets (stride · table.scope) low, offsets (stride · table.scope) high, stride v table.scope⟩

/-- Adds up the tables without the vertex and with it, and takes the larger sum that is allowed. -/
private def best (isFree : Bool) (low high without with_ : Nat) : @& List View → Nat
  | [] => if isFree then max without with_ else without
  | view :: views =>
    let start := view.low.getD low 0 + view.high.getD high 0
    best isFree low high (without + view.entries.getD start 0) (with_ + view.entries.getD (start + view.step) 0) views

private theorem le_best {v without with_ : Nat} {low high : List Nat} {tables : List Table} {isFree : Bool}
    (distinct : (v :: (low ++ high)).Nodup) (sub : ∀ table ∈ tables, table.scope ⊆ v :: (low ++ high))
    (free : v ∈ set → isFree) :
    (if v ∈ set then with_ else without) + (tables.map (·.at set)).sum ≤
      best isFree (position set low) (position set high) without with_ (tables.map (·.view v low high)) := by
  induction tables generalizing without with_ with
  | nil => simp only [List.map_nil, List.sum_nil, best]; grind
  | cons table tables ih =>
    obtain ⟨own, others⟩ := List.forall_mem_cons.mp sub
    refine Nat.le_trans (Nat.le_of_eq ?_) (ih others)
    simp only [Table.view, getD_offsets, List.map_cons, List.sum_cons]
    rw [Table.at, position_eq_weigh distinct own]
    by_cases h : v ∈ set <;> simp [h, Nat.add_assoc, Nat.add_comm (stride v _)]

/-- The table on `scope` that is left when `v` is eliminated. It cannot be chosen with one of `neighbours`. -/
def Table.eliminate (v weight : Nat) (neighbours scope : List Nat) (tables : List Table) : Table :=
  let (low, high) := (scope.take (scope.length / 2), scope.drop (scope.length / 2))
  let views := tables.map (·.view v low high)
  let bars u := if u ∈ neighbours then 1 else 0
  let (lowBars, highBars) := (offsets bars low, offsets bars high)
  let (shift, mask) := (low.length, 2 ^ low.length - 1)
  { scope
    entries := .ofFn fun number : Fin (2 ^ scope.length) =>
      let (low, high) := (number.val &&& mask, number.val >>> shift)
      best (lowBars.getD low 0 + highBars.getD high 0 = 0) low high 0 weight views }

theorem Table.le_eliminate {v weight : Nat} {neighbours : List Nat} {tables : List Table}
    (distinct : (v :: scope).Nodup) (sub : ∀ table ∈ tables, table.scope ⊆ v :: scope)
    (apart : v ∈ set → ∀ u ∈ scope, u ∈ set → u ∉ neighbours) :
    (if v ∈ set then weight else 0) + (tables.map (·.at set)).sum ≤
      (eliminate v weight neighbours scope tables).at set := by
  have halves := (List.take_append_drop (scope.length / 2) scope).symm
  rw [Table.at.eq_1 (eliminate ..)]
  simp only [eliminate]
  rw [Array.getD_eq_getD_getElem?, Array.getElem?_ofFn, dif_pos position_lt, Option.getD_some]
  generalize scope.take _ = low, scope.drop _ = high at halves
  subst halves
  have below := position_lt (set := set) (scope := low)
  simp only [position_append, Nat.and_two_pow_sub_one_eq_mod, Nat.shiftRight_eq_div_pow, Nat.add_mul_mod_self_left,
    Nat.mod_eq_of_lt below, Nat.add_mul_div_left _ _ (Nat.two_pow_pos _), Nat.div_eq_of_lt below, Nat.zero_add]
  refine le_best distinct sub fun member => decide_eq_true ?_
  rw [getD_offsets, getD_offsets, ← weigh_append, ← List.filter_append]
  exact weigh_eq_zero (by grind)

end Certiopt.Sets
