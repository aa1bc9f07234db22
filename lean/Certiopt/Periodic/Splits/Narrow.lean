import Certiopt.Periodic.Splits.Losses
import Certiopt.Periodic.Splits.Prices
/-!
# How prices narrow a scope

This is reduced-cost fixing. A case with negative slack is dropped. A period of an item, or a number of splits, that
loses more than the largest slack is in no better tree.
-/
namespace Certiopt.Periodic.Splits
open List

/-- The cost of an item that has no period. It exceeds every budget, though any value would be sound. -/
private def never : Nat := 2 ^ 128

/-- Prices, with the least cost of each item. -/
private structure Priced (I : Items) extends Prices where
  cheapest : Array Nat

variable {I : Items} {W : Witness I} {scope : Scope}

private theorem getD_set {α : Type} {table : Array α} {i j : Nat} {x absent : α} :
    (table.setIfInBounds i x).getD j absent =
      if i = j then if j < table.size then x else absent else table.getD j absent := by
  simp only [Array.getD_eq_getD_getElem?]
  grind

private def leastCost (I : Items) (P : Prices) (window : Window) : List Nat → Nat → Nat
  | [], least => least
  | p :: rest, least =>
    if window.last < p then least
    else leastCost I P window rest (if window.first ≤ p then min least (P.cost I window.item p) else least)

private def cheapestCosts (I : Items) (P : Prices) (periods : List Nat) (windows : List Window) : Array Nat :=
  windows.foldr (init := .replicate I.keys.size never) fun window table =>
    table.setIfInBounds window.item (leastCost I P window periods (table.getD window.item 0))

private theorem cheapestCosts_le {P : Prices} {periods : List Nat} {windows : List Window} {window : Window} {p : Nat}
    (rising : periods.Pairwise (· ≤ ·)) (member : window ∈ windows) (priced : p ∈ periods) (has : window.has p) :
    (cheapestCosts I P periods windows).getD window.item 0 ≤ P.cost I window.item p := by
  have spec (own : Window) (least : Nat) : leastCost I P own periods least ≤ least ∧
      (p ∈ periods → own.has p → leastCost I P own periods least ≤ P.cost I own.item p) := by
    clear priced
    fun_induction leastCost <;> grind [Window.has, pairwise_cons]
  induction windows with
  | nil => cases member
  | cons own windows ih =>
    rw [cheapestCosts, foldr_cons, ← cheapestCosts]
    generalize cheapestCosts I P periods windows = table at ih
    have := spec own (table.getD own.item 0)
    rw [getD_set]
    split <;> grind

@[inline] private def Priced.loss (P : Priced I) (item period : Nat) : Nat :=
  P.cost I item period - P.cheapest.getD item 0

/-- A witness loses at most `slack`. -/
private def Priced.Within (P : Priced I) (bounds : List Bounds) (slack : Nat) (W : Witness I) : Prop :=
  total W.placed (fun x => P.loss x.1 x.2) + total W.splits P.detour +
    total bounds (fun b => P.unused b (W.splits.count b.split)) ≤ slack

/-- The cases that may have a better tree, each with its slack. -/
private def slacks (P : Priced I) (scope : Scope) : List (List Nat × Nat) :=
  let income := P.income I scope.bounds
  let outlay := P.outlay scope.bounds
  let leaves := certainLeaves scope.bounds + 1
  scope.cases.filterMap fun items =>
    let count := items.length
    let has := income + (count - 1) * P.offset
    let needs := outlay + total items (P.cheapest.getD · 0)
    if needs ≤ has ∧ (leaves < count ∨ leaves = count ∧ beats I.target.toGoal (items.map I.key) (certain scope.bounds))
    then some (items, has - needs) else none

private theorem mem_slacks {P : Priced I} (A : scope.Admits W) (shared : ∀ s ∈ W.splits, P.demand s ≤ P.supply s)
    (cheap : ∀ x ∈ W.placed, P.cheapest.getD x.1 0 ≤ P.cost I x.1 x.2) :
    ∃ slack, (W.placed.map (·.1), slack) ∈ slacks P scope ∧ P.Within scope.bounds slack W := by
  have duality := Prices.duality A.bounds shared
  have losses : total W.placed (fun x => P.loss x.1 x.2 + P.cheapest.getD x.1 0) =
      total W.placed fun x => P.cost I x.1 x.2 :=
    total_congr fun x h => Nat.sub_add_cancel (cheap x h)
  rw [total_add] at losses
  refine ⟨_, mem_filterMap.mpr ⟨_, A.cases, if_pos ⟨?enough, ?leaves⟩⟩, ?within⟩
  case enough => simp only [total_map, length_map]; omega
  case leaves => simpa only [length_map] using A.bounds.exact W.met W.rising
  case within => simp only [Priced.Within, total_map, length_map]; omega

/-- Which items are in some case. -/
private def usedItems (size : Nat) (cases : List (List Nat)) : Array Bool :=
  cases.foldl (fun used items => items.foldl (·.setIfInBounds · true) used) (.replicate size false)

private theorem usedItems_getD {size item : Nat} {cases : List (List Nat)} (h : item ∈ cases.flatten) :
    (usedItems size cases).getD item true := by
  have (items : List Nat) : ∀ used : Array Bool, item ∈ items ∨ used.getD item true →
      (items.foldl (·.setIfInBounds · true) used).getD item true := by
    induction items with
    | nil => simp
    | cons x items ih => exact fun used h => ih _ (by rw [getD_set]; split <;> grind)
  simpa only [usedItems, foldl_flatten] using this _ (.replicate size false) (.inl h)

/-- The first and the last of the periods at which the item loses at most `slack`. -/
private def shrink (P : Priced I) (slack : Nat) (window : Window) : List Nat → Nat → Nat → Window
  | [], first, last => ⟨window.item, first, last⟩
  | p :: rest, first, last =>
    if window.last < p then ⟨window.item, first, last⟩
    else if window.first ≤ p ∧ P.loss window.item p ≤ slack then shrink P slack window rest (min first p) (max last p)
    else shrink P slack window rest first last

private theorem shrink_has {P : Priced I} {slack p : Nat} {window : Window} (periods : List Nat) (first last : Nat)
    (rising : periods.Pairwise (· ≤ ·)) (has : window.has p) (cheap : P.loss window.item p ≤ slack)
    (h : p ∈ periods ∨ first ≤ p ∧ p ≤ last) :
    (shrink P slack window periods first last).item = window.item ∧
      (shrink P slack window periods first last).has p := by
  fun_induction shrink with
  | case1 => simpa [Window.has] using h
  | case2 => grind [Window.has, pairwise_cons]
  | case3 _ _ _ _ _ _ ih | case4 _ _ _ _ _ _ ih => exact ih rising.of_cons (by grind [Window.has])

private def insert (loss : Nat) : List Nat → List Nat
  | [] => [loss]
  | next :: rest => if loss ≤ next then loss :: next :: rest else next :: insert loss rest

/-- An insertion sort, since the lists are short and the items come nearly in order. -/
private def lossesAt (P : Priced I) (p : Nat) : List Window → List Nat → List Nat
  | [], losses => losses
  | window :: rest, losses => lossesAt P p rest (if window.has p then insert (P.loss window.item p) losses else losses)

private theorem total_lossesAt (P : Priced I) (p : Nat) (windows : List Window) (losses : List Nat) (f : Nat → Nat) :
    total (lossesAt P p windows losses) f =
      total (windows.filter (·.has p)) (fun window => f (P.loss window.item p)) + total losses f := by
  have (loss : Nat) (others : List Nat) : total (insert loss others) f = f loss + total others f := by
    fun_induction insert <;> grind
  fun_induction lossesAt <;> grind

/-- An inner node's loss is found from the longest period back. Any loss above the slack is as good as another. -/
private def lossesOf (P : Priced I) (scope : Scope) (slack : Nat) : Losses :=
  let items := P.table.mapIdx fun p price => if price = 0 then [] else lossesAt P p scope.windows []
  { items, inner := scope.bounds.foldr (init := .replicate P.table.size (slack + 1)) fun b inner =>
      let loss := P.detour b.split + Losses.least ⟨items, inner⟩ (b.degree * b.period) b.degree
      inner.modify b.period (min loss) }

private theorem lossesOf_describes {P : Priced I} (A : scope.Admits W) (priced : ∀ x ∈ W.placed, 0 < P.price x.2)
    (slack : Nat) : (lossesOf P scope slack).Describes (W.placed.map fun x => (x.2, P.loss x.1 x.2)) := by
  intro p level _
  have here (placed : List (Nat × Nat)) : total placed (fun x => if x.2 = p then level - P.loss x.1 x.2 else 0) =
      total ((placed.filter (·.2 = p)).map (·.1)) (level - P.loss · p) := by
    induction placed with
    | nil => rfl
    | cons x placed ih => by_cases h : x.2 = p <;> simp [h, ih]
  rw [total_map, here]
  by_cases empty : W.placed.filter (·.2 = p) = []
  · simp [empty]
  have positive : 0 < P.table.getD p 0 := by
    obtain ⟨x, h⟩ := exists_mem_of_ne_nil _ empty
    exact of_decide_eq_true (mem_filter.mp h).2 ▸ priced x (mem_filter.mp h).1
  have entry : (lossesOf P scope slack).items.getD p [] = lossesAt P p scope.windows [] := by
    simp only [lossesOf, Array.getD_eq_getD_getElem?] at positive ⊢; grind
  rw [entry, total_lossesAt, total_nil, Nat.add_zero]
  refine Nat.le_trans (total_le_of_subset (m := (scope.windows.filter (·.has p)).map (·.item))
    (W.distinct.sublist (filter_sublist.map _)) (fun item h => ?_)) (by simp only [total_map, Nat.le_refl])
  obtain ⟨x, there, rfl⟩ := mem_map.mp h
  obtain ⟨window, member, same, has⟩ := A.windows x (mem_filter.mp there).1
  exact mem_map.mpr ⟨window, mem_filter.mpr ⟨member, of_decide_eq_true (mem_filter.mp there).2 ▸ has⟩, same⟩

/-- The largest number of a split, up to a given one, that loses at most `slack`. -/
private def affordable (P : Prices) (L : Losses) (slack : Nat) (b : Bounds) : Nat → Nat
  | 0 => 0
  | count + 1 =>
    if (count + 1) * P.detour b.split + L.least (b.degree * b.period) ((count + 1) * b.degree) +
      (P.dual b.split).down * (count + 1 - b.least) ≤ slack then count + 1 else affordable P L slack b count

private def narrowBounds (P : Prices) (L : Losses) (slack : Nat) (scope : Scope) : Scope :=
  scope.restrict (most := fun b => affordable P L slack b b.most) fun b =>
    let up := (P.dual b.split).up
    if up = 0 then b.least else max b.least (b.most - slack / up)

private theorem narrowBounds_admits {P : Priced I} {L : Losses} {slack : Nat} (A : scope.Admits W)
    (within : P.Within scope.bounds slack W) (D : L.Describes (W.placed.map fun x => (x.2, P.loss x.1 x.2)))
    (inner : ∀ b ∈ scope.bounds, L.inner.getD b.period 0 ≤ P.detour b.split + L.least (b.degree * b.period) b.degree) :
    (narrowBounds P.toPrices L slack scope).Admits W := by
  refine A.restrict fun b h => ?_
  obtain ⟨least, most⟩ := A.bounds.counts b h
  have unused := le_total h (f := fun b => P.unused b (W.splits.count b.split))
  have lost : W.splits.count b.split * P.detour b.split +
      L.least (b.degree * b.period) (W.splits.count b.split * b.degree) ≤ _ :=
    D.least_le (detour := P.detour) (by simpa [Function.comp_def] using W.tree)
      (fun s h => by obtain ⟨b, member, rfl⟩ := A.bounds.listed s h; exact inner b member) (Nat.le_refl _)
  rw [Prices.unused] at unused
  simp only [Priced.Within, total_map] at within lost
  generalize W.splits.count b.split = count at least most unused lost
  constructor
  · extract_lets up
    split
    · exact least
    have : b.most - count ≤ slack / up :=
      (Nat.le_div_iff_mul_le (by omega)).mpr (by rw [Nat.mul_comm]; simp only [up]; omega)
    omega
  · have fits : count * P.detour b.split + L.least (b.degree * b.period) (count * b.degree) +
      (P.dual b.split).down * (count - b.least) ≤ slack := by omega
    clear unused lost within
    generalize b.most = top at most
    fun_induction affordable with
    | case1 | case2 => exact most
    | case3 top dear ih =>
      exact ih (Nat.le_of_lt_succ (Nat.lt_of_le_of_ne most fun same => dear (by rwa [same] at fits)))

/-- Drops the cases, periods and splits that the prices rule out. -/
def Scope.narrow (I : Items) (scope : Scope) (root : Int) (duals : List Dual) :
    Checked { narrowed : Scope // ∀ W : Witness I, scope.Admits W → narrowed.Admits W } := do
  let prices := Prices.of scope.bounds root duals
  let ⟨feasible⟩ ← require (prices.Feasible scope.bounds) "the prices do not balance"
  let reached := scope.restrict (·.least) fun b => if 0 < prices.price b.period then b.most else 0
  let periods := prices.periods
  let P : Priced I := ⟨prices, cheapestCosts I prices periods reached.windows⟩
  let left := slacks P reached
  let slack := (left.map (·.2)).max?.getD 0
  let cases := left.map (·.1)
  let used := usedItems I.keys.size cases
  let windows := (reached.windows.filter (used.getD ·.item true)).map fun window =>
    shrink P slack window periods window.last 0
  let shrunk : Scope := ⟨reached.bounds, windows, cases⟩
  have priced {W : Witness I} (A : scope.Admits W) (x) (h : x ∈ W.placed) : 0 < P.price x.2 :=
    feasible.priced A.bounds _ (mem_append_left _ (mem_map_of_mem h))
  have kept {W : Witness I} (A : scope.Admits W) : shrunk.Admits W ∧ P.Within shrunk.bounds slack W := by
    have R : reached.Admits W := A.restrict fun b h => ⟨(A.bounds.counts b h).1, by
      split
      · exact (A.bounds.counts b h).2
      next priceless =>
        refine Nat.le_of_eq (count_eq_zero.mpr fun h => ?_)
        exact priceless (feasible.priced A.bounds _ (mem_append_right _ (mem_map_of_mem h)))⟩
    obtain ⟨own, member, within⟩ := mem_slacks (P := P) R (feasible.shared A.bounds) fun x h => by
      obtain ⟨window, member, same, has⟩ := R.windows x h
      exact same ▸ cheapestCosts_le prices.periods_rising member (prices.mem_periods (priced A x h)) has
    have within : P.Within reached.bounds slack W := Nat.le_trans within (le_max?_getD_of_mem (mem_map_of_mem member))
    have isCase : W.placed.map (·.1) ∈ cases := mem_map_of_mem (f := (·.1)) member
    refine ⟨⟨R.bounds, fun x h => ?_, isCase⟩, within⟩
    obtain ⟨window, member, same, has⟩ := R.windows x h
    have cheap : P.loss x.1 x.2 ≤ slack := by
      have := le_total h (f := fun x => P.loss x.1 x.2)
      unfold Priced.Within at within
      omega
    rw [← same] at cheap ⊢
    exact ⟨_, mem_map_of_mem (mem_filter.mpr ⟨member,
        usedItems_getD (mem_flatten_of_mem isCase (same ▸ mem_map_of_mem h))⟩),
      shrink_has _ _ _ prices.periods_rising has cheap (.inl (prices.mem_periods (priced A x h)))⟩
  if cases.isEmpty then return ⟨shrunk, fun _ A => (kept A).1⟩
  let L := lossesOf P shrunk slack
  let ⟨inner⟩ ← require (shrunk.bounds.all fun b =>
    L.inner.getD b.period 0 ≤ P.detour b.split + L.least (b.degree * b.period) b.degree) "the losses do not balance"
  return ⟨(narrowBounds prices L slack shrunk).tidy, fun _ A =>
    (narrowBounds_admits (P := P) (kept A).1 (kept A).2 (lossesOf_describes (kept A).1 (priced A) slack)
      fun b h => of_decide_eq_true (all_eq_true.mp inner b h)).tidy⟩

end Certiopt.Periodic.Splits
