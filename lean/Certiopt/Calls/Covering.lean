import Certiopt.Calls.Distance
import Certiopt.Calls.Room
/-!
# The rule `packing`

This is the covering bound: no set of calls that fits on the listed links may be priced above the limit. A call counts
against a link only if its route is forced.

The search is branch and bound for a knapsack with several dimensions. To prune, each call counts against its first
link alone, which leaves one table of dynamic programming for each link. Of equal calls it takes the earliest first.
-/
namespace Certiopt.Calls.Covering

structure Item where
  price : Nat
  size : Nat
  links : List Nat
  deriving DecidableEq

def usage (chosen : List Item) (l : Nat) : Nat := total chosen fun item => share item.size item.links l

/-- `best[room / unit]` bounds the price of a run of items that fit this room on the link. -/
structure Table where
  link : Nat
  unit : Nat
  best : Array Nat

/-- What the tables allow in this room. -/
def ceiling (tables : List Table) (room : Array Nat) : Nat :=
  total tables fun table => table.best.getD (room.getD table.link 0 / table.unit) 0

variable (capacities : Array Nat)

def Fits (chosen : List Item) (room : Array Nat) : Prop :=
  ∀ l, usage chosen l ≤ room.getD l 0 ∧ room.getD l 0 ≤ capacities.getD l 0

/-- The tables bound the price of the items, and the first one does so at each of its entries. -/
def Covers : List Table → List Item → Prop
  | [], items => items = []
  | table :: others, items => capacities.getD table.link 0 / table.unit < table.best.size ∧
    ∀ chosen room, chosen.Sublist items → Fits capacities chosen room → ∀ r < table.best.size,
      usage chosen table.link / table.unit ≤ r → total chosen (·.price) ≤ table.best.getD r 0 + ceiling others room

variable {capacities} in
theorem Covers.le {tables items chosen room} (h : Covers capacities tables items) (sub : chosen.Sublist items)
    (fits : Fits capacities chosen room) : total chosen (·.price) ≤ ceiling tables room := by
  cases tables with
  | nil => simp_all [Covers]
  | cons table others =>
    rw [ceiling, total_cons]
    exact h.2 chosen room sub fits _ (Nat.lt_of_le_of_lt (Nat.div_le_div_right (fits _).2) h.1)
      (Nat.div_le_div_right (fits _).1)

def Table.add (table : Table) (item : Item) : Table :=
  let size := share item.size item.links table.link / table.unit
  { table with best := .ofFn fun r : Fin table.best.size =>
      if size ≤ r then max table.best[r] (table.best.getD (r - size) 0 + item.price) else table.best[r] }

variable {capacities} in
theorem Covers.add {table others items} (h : Covers capacities (table :: others) items) (item : Item) :
    Covers capacities (table.add item :: others) (item :: items) := by
  refine ⟨by simpa [Table.add] using h.1, fun chosen room sub fits r inside small => ?_⟩
  simp only [Table.add, Array.size_ofFn] at inside small
  rcases List.sublist_cons_iff.mp sub with without | ⟨rest, rfl, later⟩
  · have := h.2 chosen room without fits r inside small
    simp [Table.add, inside] at this ⊢
    split <;> omega
  · simp only [Fits, usage, total_cons] at fits small
    have parts := Nat.le_trans (Nat.div_add_div_le_add_div ..) small
    have := h.2 rest room later (fun l => ⟨Nat.le_of_add_left_le (fits l).1, (fits l).2⟩)
      (r - share item.size item.links table.link / table.unit) (Nat.sub_lt_of_lt inside) (Nat.le_sub_of_add_le' parts)
    simp [Table.add, inside, Nat.le_of_add_right_le parts] at this ⊢
    omega

/-- The link whose table counts an item. -/
def Item.home (item : Item) : Nat := item.links.headD capacities.size

/-- The tables with one more item. None has more than `width` entries. -/
def extend (width : Nat) (tables : List Table) (item : Item) : List Table :=
  let link := item.home capacities
  let fresh (_ : Unit) :=
    let unit := capacities.getD link 0 / width + 1
    Table.add ⟨link, unit, .replicate (capacities.getD link 0 / unit + 1) 0⟩ item :: tables
  match tables with
  | table :: others => if table.link = link then table.add item :: others else fresh ()
  | [] => fresh ()

variable {capacities} in
theorem Covers.extend {tables items} (h : Covers capacities tables items) (width : Nat) (item : Item) :
    Covers capacities (extend capacities width tables item) (item :: items) := by
  have fresh link unit :
      Covers capacities (⟨link, unit, .replicate (capacities.getD link 0 / unit + 1) 0⟩ :: tables) items :=
    ⟨by simp, fun _ _ sub fits _ _ _ => Nat.le_add_left_of_le (h.le sub fits)⟩
  unfold Covering.extend
  split
  · dsimp only
    split
    · exact h.add item
    · exact (fresh ..).add item
  · exact (fresh ..).add item

/-- The decisions in their order. One who skips an item skips its equals too. -/
inductive Stages
  | done
  | next (item : Item) (tables : List Table) (taken skipped : Stages)

def Stages.Decide : Stages → List Item → Prop
  | done, items => items = []
  | next item tables taken skipped, items => Covers capacities tables items ∧
    ∃ later others, taken.Decide later ∧ skipped.Decide others ∧
      ∀ chosen : List Item, chosen.Sublist items →
        chosen.Sublist others ∨ ∃ rest, chosen = item :: rest ∧ rest.Sublist later

def Stages.push (width : Nat) (item : Item) : Stages → Stages
  | done => next item (extend capacities width [] item) done done
  | all@(next first tables _ skipped) =>
    next item (extend capacities width tables item) all (if first = item then skipped else all)

theorem Stages.decide_foldr (width : Nat) (items : List Item) :
    (items.foldr (push capacities width) done).Decide capacities items := by
  induction items with
  | nil => rfl
  | cons item items ih =>
    rw [List.foldr_cons]
    generalize items.foldr (push capacities width) done = stages at ih
    cases stages with
    | done => exact ⟨Covers.extend (tables := []) ih .., items, items, ih, ih, fun _ => List.sublist_cons_iff.mp⟩
    | next first tables taken skipped =>
      refine ⟨ih.1.extend .., items, ?_⟩
      split
      next same =>
        obtain ⟨_, others, _, decides, split⟩ := ih.2
        refine ⟨others, ih, decides, fun chosen sub => (List.sublist_cons_iff.mp sub).elim (fun sub => ?_) .inr⟩
        exact (split chosen sub).imp id fun ⟨rest, own, _⟩ =>
          ⟨rest, same ▸ own, (List.sublist_cons_self first rest).trans (own ▸ sub)⟩
      · exact ⟨items, ih, ih, fun _ => List.sublist_cons_iff.mp⟩

/-- Whether all items that fit the room together are priced at most `slack`. -/
def Stages.atMost (room : Array Nat) (slack : Nat) : Stages → Bool
  | done => true
  | next item tables taken skipped =>
    ceiling tables room ≤ slack ||
      (!hasRoom room item.size item.links ||
        item.price ≤ slack && taken.atMost (take room item.size item.links) (slack - item.price)) &&
      skipped.atMost room slack

theorem Stages.atMost_sound {stages : Stages} {items chosen room slack} (decides : stages.Decide capacities items)
    (h : stages.atMost room slack) (sub : chosen.Sublist items) (fits : Fits capacities chosen room) :
    total chosen (·.price) ≤ slack := by
  induction stages generalizing items chosen room slack with
  | done => simp_all [Decide]
  | next item tables taken skipped ifTaken ifSkipped =>
    obtain ⟨covers, later, others, first, second, split⟩ := decides
    simp only [atMost, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq] at h
    rcases h with pruned | ⟨took, passed⟩
    · exact Nat.le_trans (covers.le sub fits) pruned
    rcases split chosen sub with sub | ⟨rest, rfl, among⟩
    · exact ifSkipped second passed sub fits
    simp only [Fits, usage, total_cons] at fits ⊢
    obtain ⟨cheap, deeper⟩ := took.resolve_left (by simp [hasRoom_of_le fun l => Nat.le_of_add_right_le (fits l).1])
    have := ifTaken first deeper among fun l => by
      have := fits l
      rw [getD_take, usage]
      omega
    omega

/-- The most entries of all tables together, and of one. -/
def allEntries : Nat := 1 <<< 22
def rowEntries : Nat := 1 <<< 14

def requireAtMost (items : List Item) (limit : Nat) :
    Confirmed (∀ chosen : List Item, chosen.Sublist items → (∀ l, usage chosen l ≤ capacities.getD l 0) →
      total chosen (·.price) ≤ limit) := do
  let width := min (min rowEntries (allEntries / items.length + 1)) (2 ^ items.length)
  let ⟨h⟩ ← require ((items.foldr (Stages.push capacities width) .done).atMost capacities limit)
    "calls that can run together are priced above the limit"
  return ⟨fun _ sub fits => Stages.atMost_sound _ (Stages.decide_foldr ..) h sub fun l => ⟨fits l, Nat.le_refl _⟩⟩

end Covering

open Covering in
def Network.packing {N : Calls} (net : Network N) (step : Json) : Checked (Fact N.makespan) := do
  Read.only step ["links", "prices", "limit"]
  let links ← Read.field step "links" (Read.list Read.nat)
  let entries ← Read.field step "prices" (Read.list (Read.pair Read.nat Read.nat))
  let limit ← Read.field step "limit" Read.nat
  discard (requirePositions links net.capacities.size "link")
  let prices := dense N.size entries
  let places := dense net.capacities.size links.zipIdx
  let found ← (entries.map (·.1)).foldlM (init := ({} : Std.DHashMap Nat net.Forced)) fun found i => do
    discard (require (i < N.size) s!"there is no call {i}")
    return (← net.forced i).elim found (found.insert i)
  let forced (i : Nat) : net.Forced i := found.getD i ⟨[], by simp⟩
  let item (i : Nat) : Item := ⟨prices.getD i 0, net.bandwidth i, links.filter (· ∈ (forced i).1)⟩
  let keyed := entries.map fun (i, _) =>
    let own := item i
    (places.getD (own.home net.capacities) links.length, own, i)
  let members := (keyed.mergeSort fun (a, x, _) (b, y, _) =>
    (compare a b |>.then (compare y.size x.size) |>.then (compare y.price x.price)
      |>.then (compare x.links y.links)).isLE
    ).map (·.2.2)
  let ⟨listed⟩ ← requirePositions members N.size "call"
  let ⟨h⟩ ← requireAtMost net.capacities (members.map item) limit
  net.spanBound members (prices.getD · 0) limit listed.2 fun _ plan time => by
    have := h ((members.filter (plan.Runs · time)).map item) (List.filter_sublist.map _) fun l => by
      rw [usage, total_map, total_filter]
      refine Nat.le_trans (total_le_total fun i hi => ?_) (plan.fits_members listed l time)
      have := (forced i).2 _ (plan.routed i (listed.2 i hi)) l
      simp only [item, share, List.mem_filter, decide_eq_true_eq]
      split
      next runs =>
        split
        next used => exact Nat.le_of_eq (if_pos ⟨runs, this used.2⟩).symm
        · exact Nat.zero_le _
      · exact Nat.zero_le _
    simpa [total_filter, item] using this

end Certiopt.Calls
