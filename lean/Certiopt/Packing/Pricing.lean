import Certiopt.Branching.Leaf
import Certiopt.Packing.Table
/-!
# The search for a bin that a leaf prices too high

Branch and bound, which takes the kinds in a fixed order. A knapsack table, which knows nothing of conflicts and cuts,
bounds what the later kinds can add. The kinds with a conflict or a cut come first, so the table is exact for the rest.
-/
namespace Certiopt.Packing
open Branching
variable {K : Kinds} {leaf : Leaf} {grid : Grid}

theorem isSet_of_fits {bin : List Nat} (free : ∀ k, K.conflicts k = []) (fits : total bin K.size ≤ K.capacity) :
    K.IsSet bin :=
  ⟨List.pairwise_of_forall (by simp [Kinds.Compatible, free]), fits⟩

/-- The most items of a kind that some room can hold: as many as fit, and no more than there are. -/
def fitting (K : Kinds) (room k : Nat) : Nat := if K.size k = 0 then K.demand k else min (K.demand k) (room / K.size k)

theorem count_le_fitting {items : List Nat} {room k : Nat} (available : items.count k ≤ K.demand k)
    (fits : total items K.size ≤ room) : items.count k ≤ fitting K room k := by
  unfold fitting
  split
  · exact available
  · exact Nat.le_min.mpr ⟨available, (Nat.le_div_iff_mul_le (by omega)).mpr (Nat.le_trans (count_mul_le_total ..) fits)⟩

/-- A kind in the order of the search. -/
private structure Level (grid : Grid) where
  kind : Nat
  most : Nat
  /-- The cuts that list the kind. -/
  cuts : List Cut
  /-- It bounds this kind and the later ones. -/
  row : grid.Row

/-- Some items of each level, with those of the first level last. -/
private def Drawn : List (Level grid) → List Nat → Prop
  | [], items => items = []
  | level :: later, items => ∃ n ≤ level.most, ∃ rest, Drawn later rest ∧ items = rest ++ .replicate n level.kind

private def Bounds (K : Kinds) (leaf : Leaf) (row : grid.Row) (levels : List (Level grid)) : Prop :=
  ∀ items, Drawn levels items → grid.Covers row (total items K.size) (total items leaf.price)

private def Tabled (K : Kinds) (leaf : Leaf) : List (Level grid) → Prop
  | [] => True
  | level :: later => level.cuts.Sublist leaf.cuts ∧ Bounds K leaf level.row (level :: later) ∧ Tabled K leaf later

/-- Puts the kinds before the levels, one by one. `row` bounds those levels. -/
private def tabulate (K : Kinds) (leaf : Leaf) (grid : Grid) (levels : List (Level grid)) (row : grid.Row) :
    List Nat → List (Level grid)
  | [] => levels
  | kind :: kinds =>
    let most := fitting K K.capacity kind
    let row := grid.addCopies (K.size kind) (leaf.price kind) most row
    tabulate K leaf grid ({ kind, most, cuts := leaf.cuts.filter (kind ∈ ·.kinds), row } :: levels) row kinds

private theorem tabled_tabulate {levels : List (Level grid)} {row : grid.Row} {kinds : List Nat}
    (tabled : Tabled K leaf levels) (bounds : Bounds K leaf row levels) :
    Tabled K leaf (tabulate K leaf grid levels row kinds) := by
  induction kinds generalizing levels row with
  | nil => exact tabled
  | cons kind kinds ih =>
    suffices h : Bounds K leaf _ (_ :: levels) from ih ⟨List.filter_sublist, h, tabled⟩ h
    rintro _ ⟨n, few, rest, drawn, rfl⟩
    simpa using (bounds rest drawn).addCopies few

private theorem drawn_tabulate {levels : List (Level grid)} {row : grid.Row} {kinds rest items : List Nat}
    (drawn : Drawn levels rest) (listed : ∀ k ∈ items, k ∈ kinds) (few : ∀ k, items.count k ≤ fitting K K.capacity k) :
    ∃ sorted, Drawn (tabulate K leaf grid levels row kinds) sorted ∧ sorted.Perm (rest ++ items) := by
  induction kinds generalizing levels row rest items with
  | nil => exact ⟨rest, drawn, by simp [List.eq_nil_iff_forall_not_mem.mpr (by simpa using listed)]⟩
  | cons kind kinds ih =>
    have more (row : grid.Row) (cuts : List Cut) : Drawn (⟨kind, fitting K K.capacity kind, cuts, row⟩ :: levels)
        (rest ++ .replicate (items.count kind) kind) := ⟨_, few kind, rest, drawn, rfl⟩
    refine (ih (items := items.filter (!· == kind)) (more ..) (by grind)
      fun k => Nat.le_trans (List.filter_sublist.count_le k) (few k)).imp fun _ h => ⟨h.1, h.2.trans ?_⟩
    rw [List.append_assoc, ← List.filter_beq]
    exact (List.filter_append_perm ..).append_left rest

/-- If the items make a bin that has at most the waste as room, their net price is within the limit. -/
private def Cheap (K : Kinds) (leaf : Leaf) (waste : Nat) (items : List Nat) : Prop :=
  K.IsSet items → K.capacity ≤ total items K.size + waste →
    total items leaf.price ≤ leaf.limit + penalty leaf.cuts items

/-- A search from the chosen items, the room that they leave, their prices, and the limit plus their penalties. -/
private abbrev Search := (chosen : List Nat) → (room gained allowed : Nat) → Bool

/-- Whenever the search succeeds, the chosen items are cheap with all the `Further` ones. -/
private def Search.Shows (search : Search) (K : Kinds) (leaf : Leaf) (waste : Nat) (Further : List Nat → Prop) : Prop :=
  ∀ chosen room allowed, room + total chosen K.size = K.capacity → allowed ≤ leaf.limit + penalty leaf.cuts chosen →
    search chosen room (total chosen leaf.price) allowed → ∀ items, Further items → Cheap K leaf waste (items ++ chosen)

/-- Goes on with each number of items of a kind, from 1 to the given one. -/
private def copies (K : Kinds) (leaf : Leaf) (kind : Nat) (cuts : List Cut) (next : Search) : Nat → Search
  | 0, _, _, _, _ => true
  | n + 1, chosen, room, gained, allowed =>
    if room < K.size kind ∨ (K.conflicts kind).any (· ∈ chosen) then true else
      let more := kind :: chosen
      let room := room - K.size kind
      let gained := gained + leaf.price kind
      let allowed := if cuts.isEmpty then allowed else allowed + penalty cuts more - penalty cuts chosen
      next more room gained allowed && copies K leaf kind cuts next n more room gained allowed

private theorem penalty_step {cuts own : List Cut} (sub : own.Sublist cuts) (kind : Nat) (chosen : List Nat) :
    penalty cuts chosen + penalty own (kind :: chosen) ≤ penalty cuts (kind :: chosen) + penalty own chosen := by
  induction sub with
  | slnil => simp [penalty]
  | cons cut _ ih =>
    have := penalty_append (cuts := [cut]) (l := [kind]) (m := chosen)
    simp only [penalty, List.map_cons, List.sum_cons, List.map_nil, List.sum_nil, List.singleton_append] at *
    omega
  | cons_cons cut _ ih =>
    simp only [penalty, List.map_cons, List.sum_cons] at *
    omega

private theorem copies_shows {kind waste most : Nat} {cuts : List Cut} {next : Search} {Further : List Nat → Prop}
    (sub : cuts.Sublist leaf.cuts) (shows : next.Shows K leaf waste Further) :
    (copies K leaf kind cuts next most).Shows K leaf waste fun items =>
      ∃ n < most, ∃ rest, Further rest ∧ items = rest ++ .replicate (n + 1) kind := by
  induction most with
  | zero => simp [Search.Shows]
  | succ most ih =>
    rintro chosen room allowed left within found _ ⟨n, few, rest, further, rfl⟩
    rw [List.replicate_succ', ← List.append_assoc, List.append_assoc _ [kind], List.singleton_append]
    unfold copies at found
    split at found
    · intro valid
      have own := valid.sublist (List.sublist_append_right ..)
      have fits := own.fits
      have apart := (List.pairwise_cons.mp own.compatible).1
      grind [Kinds.Compatible]
    · rw [Bool.and_eq_true, Nat.add_comm (total chosen leaf.price), ← total_cons] at found
      have left : room - K.size kind + total (kind :: chosen) K.size = K.capacity := by rw [total_cons]; omega
      have within : (if cuts.isEmpty then allowed else allowed + penalty cuts (kind :: chosen) - penalty cuts chosen) ≤
          leaf.limit + penalty leaf.cuts (kind :: chosen) := by
        have := penalty_step sub kind chosen
        have := penalty_append (cuts := leaf.cuts) (l := [kind]) (m := chosen)
        rw [List.singleton_append] at this
        split <;> omega
      match n with
      | 0 => simpa using shows _ _ _ left within found.1 rest further
      | n + 1 => exact ih _ _ _ left within found.2 _ ⟨n, by omega, rest, further, rfl⟩

/-- Whether no items of the levels, with the chosen ones, make a bin that is priced above the limit. -/
private def search (K : Kinds) (leaf : Leaf) (grid : Grid) : List (Level grid) → Search
  | [], _, room, gained, allowed => gained ≤ allowed || grid.waste < room
  | level :: later, chosen, room, gained, allowed =>
    let entry := grid.entry level.row room
    if entry = 0 ∨ gained + entry ≤ allowed + 1 then true else
      (room < K.size level.kind ||
        copies K leaf level.kind level.cuts (search K leaf grid later) level.most chosen room gained allowed) &&
      search K leaf grid later chosen room gained allowed

private theorem search_shows {levels : List (Level grid)} (same : grid.capacity = K.capacity)
    (tabled : Tabled K leaf levels) : (search K leaf grid levels).Shows K leaf grid.waste (Drawn levels) := by
  induction levels with
  | nil =>
    rintro chosen room allowed left within found _ rfl _
    simp only [search, Bool.or_eq_true, decide_eq_true_eq, List.nil_append] at found ⊢
    omega
  | cons level later ih =>
    obtain ⟨sub, bounds, tabled⟩ := tabled
    intro chosen room allowed left within found items drawn valid full
    have fits := valid.fits
    rw [total_append] at fits
    simp only [search] at found
    split at found
    · rw [total_append] at full ⊢
      have := (bounds items drawn).lt_entry (room := room) (by omega) (by omega) (by omega)
      have := penalty_append (cuts := leaf.cuts) (l := items) (m := chosen)
      omega
    · simp only [Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq] at found
      obtain ⟨_ | n, few, rest, drawn, rfl⟩ := drawn
      · exact ih tabled _ _ _ left within found.2 _ (by simpa) valid full
      · rw [total_append, List.replicate_succ, total_cons] at fits
        exact copies_shows sub (ih tabled) _ _ _ left within (found.1.resolve_left (by omega)) _
          ⟨n, few, rest, drawn, rfl⟩ valid full

/-- The kinds that have an item, in the reverse order of the search. -/
private def lastToFirst (K : Kinds) (leaf : Leaf) : List Nat :=
  let listed := leaf.cuts.foldl (fun marks cut => cut.kinds.foldl (·.setIfInBounds · true) marks)
    (Array.replicate K.count false)
  let present := ((List.range K.count).filter (0 < K.demand ·)).mergeSort (K.size · ≤ K.size ·)
  let isFree (k : Nat) := (K.conflicts k).isEmpty && !listed.getD k false
  present.filter isFree ++ present.filter (!isFree ·)

private theorem mem_lastToFirst {k : Nat} (h : 0 < K.demand k) : k ∈ lastToFirst K leaf := by
  simp only [lastToFirst, (List.filter_append_perm ..).mem_iff]
  simp [h, Kinds.lt_count h]

/-- No bin that has at most `waste` as room is priced above the limit, net of its penalties. -/
def requireNoneOverpriced (K : Kinds) (leaf : Leaf) (waste : Nat) :
    Confirmed (∀ bin, K.IsSet bin → (∀ k, bin.count k ≤ K.demand k) → K.capacity ≤ total bin K.size + waste →
      total bin leaf.price ≤ leaf.limit + penalty leaf.cuts bin) := do
  let order := lastToFirst K leaf
  let grid := Grid.forRows order.length K.capacity waste
  let ⟨found⟩ ← require (search K leaf grid (tabulate K leaf grid [] grid.emptyRow order) [] K.capacity 0 leaf.limit)
    "a bin is priced above the limit"
  return ⟨fun bin valid available full => by
    obtain ⟨sorted, drawn, same⟩ := drawn_tabulate (K := K) (leaf := leaf) (levels := []) (row := grid.emptyRow)
      (kinds := order) (items := bin) rfl
      (fun k mem => mem_lastToFirst (Nat.lt_of_lt_of_le (List.count_pos_iff.mpr mem) (available k)))
      fun k => count_le_fitting (available k) valid.fits
    have tabled := tabled_tabulate (K := K) (leaf := leaf) (levels := []) (row := grid.emptyRow) (kinds := order)
      trivial (by rintro _ rfl; exact Grid.covers_emptyRow)
    have cheap := search_shows rfl tabled [] _ _ rfl (Nat.le_add_right ..) found sorted drawn
    rw [List.nil_append] at same
    simp only [Cheap, List.append_nil, total_perm same, penalty, Cut.counted, same.count_eq] at cheap
    exact cheap (valid.perm same.symm) full⟩

/-- The search for the leaves of a tree. If the items exceed the room of all bins, then no bin counts. -/
def pricing : Pricing := fun K leaf =>
  match waste : K.waste with
  | .negSucc _ => pure ⟨fun bin h => by have := h.full; have := h.fits; omega⟩
  | .ofNat room => do
    let ⟨cheap⟩ ← requireNoneOverpriced K leaf room
    return ⟨fun bin h => cheap bin h.toIsSet h.available (Int.ofNat_le.mp (waste ▸ h.full :))⟩

end Certiopt.Packing
