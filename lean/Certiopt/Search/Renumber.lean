import Certiopt.Search.Dense
import Certiopt.Search.Members
import Certiopt.Search.Order
import Certiopt.Search.Sparse
/-!
# From lists of conflicts to a search

The vertices are put in a good order and numbered by it, and the narrowest bit sets that hold them are chosen. Large
branches of the search come back here as lists, and so get an order and a width of their own.
-/
namespace Certiopt.Search
open Bits

/-- The question whether `members` has an independent set that is heavier than `limit`. -/
structure Query where
  conflicts : Array (Array Nat)
  weight : Array Nat
  members : Array Nat
  limit : Nat

def Query.Holds (q : Query) : Prop :=
  Bounded (fun u v => u ≠ v ∧ v ∈ q.conflicts.getD u #[]) (q.weight.getD · 0) (· ∈ q.members) q.limit

/-- The members of a query in a new order, with the place of each. Other vertices have no place below `order.size`. -/
private structure Numbering where
  order : Array Nat
  places : Array Nat

@[inline] private def Numbering.place (n : Numbering) (v : Nat) : Nat := n.places.getD v n.order.size

private def Numbering.isValid (n : Numbering) (q : Query) : Bool :=
  (q.members.all fun v => n.place v < n.order.size) &&
    (Array.range n.places.size).all fun v => n.order.getD (n.place v) v == v

private def Query.numbering (q : Query) (isSparse : Bool) : Numbering :=
  let sample := q.weight.getD (q.members.getD 0 0) 0
  let order :=
    if !isSparse && q.members.all (q.weight.getD · 0 == sample) then mostConflictsLast q.conflicts q.members
    else lightFirst q.conflicts q.weight q.members
  ⟨order, order.size.fold (fun k _ places => places.setIfInBounds order[k] k) (.replicate q.weight.size order.size)⟩

variable {S : Type} [Bits S]

@[specialize] private def Query.matrix (q : Query) (n : Numbering) : Matrix S where
  rows := n.order.map fun v => erase (image n.place (q.conflicts.getD v #[])) (n.place v)
  weights := .of (n.order.map (q.weight.getD · 0)) q.limit

private theorem Query.matrix_sound {q : Query} {n : Numbering} (valid : n.isValid q)
    (fits : n.order.size ≤ 64 * words S) (h : (q.matrix n : Matrix S).Within (image n.place q.members) q.limit) :
    q.Holds := by
  simp only [Numbering.isValid, Bool.and_eq_true, Array.all_eq_true', decide_eq_true_eq] at valid
  have placed := valid.1
  have back (v : Nat) (h : n.place v < n.order.size) : n.order[n.place v] = v := by
    simpa [h] using valid.2 v (by grind [Numbering.place])
  have injective (u v : Nat) (hv : v ∈ q.members) (same : n.place u = n.place v) : u = v :=
    (back u (same ▸ placed v hv)).symm.trans (by simpa only [same] using back v (placed v hv))
  refine h.rename n.place (fun v hv => ?_) fun u v hu hv => ⟨injective u v hv, fun ⟨_, has⟩ => ?_⟩
  · have := placed v hv
    exact ⟨has_image.mpr ⟨by omega, v, hv, rfl⟩, by simp [Matrix.weight, matrix, this, back]⟩
  · simp only [matrix, Array.getElem_map, back u (placed u hu), has_erase, has_image] at has
    obtain ⟨⟨_, w, mem, same⟩, ne⟩ := has
    exact ⟨fun eq => ne (eq ▸ rfl), injective w v hv same ▸ mem⟩

@[specialize] private def Matrix.query (g : Matrix S) (s : S) (limit : Nat) : Query :=
  let own := members s
  { conflicts := own.foldl (init := .replicate g.rows.size #[]) fun lists v =>
      lists.setIfInBounds v (members (inter (g.row v) s))
    weight := g.weights.exact, members := own, limit }

private theorem Matrix.query_sound {g : Matrix S} {s : S} {limit : Nat} (h : (g.query s limit).Holds) :
    g.Within s limit := by
  have lists : ∀ u v, v ∈ (g.query s limit).conflicts.getD u #[] → Has (g.row u) v := by
    refine Array.foldl_induction (fun _ (lists : Array (Array Nat)) => ∀ u v, v ∈ lists.getD u #[] → Has (g.row u) v)
      (fun u v => ?_) fun k lists ih u v => ?_
    · by_cases h : u < g.rows.size <;> simp [h]
    · have := ih u v
      simp only [Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds] at this ⊢
      repeat' split
      all_goals simp_all [mem_members]
  exact h.rename id (fun v hv => ⟨mem_members.mpr hv, Nat.le_refl _⟩) fun u v _ _ =>
    ⟨id, fun joined => g.has_row.mp (lists u v joined.2)⟩

/-- A graph with a smaller average degree tends to fall apart as vertices are removed. -/
private def sparseDegree : Nat := 10

@[specialize] private def searchAs (S : Type) [Bits S] (again : Query → Nat) (isRoot : Bool) (q : Query) : Nat :=
  let isSparse := isRoot && q.conflicts.foldl (· + ·.size) 0 ≤ sparseDegree * q.members.size
  let n := q.numbering isSparse
  if n.isValid q ∧ n.order.size ≤ 64 * words S then
    let g : Matrix S := q.matrix n
    let all : S := image n.place q.members
    if isSparse then (searchSparse g all q.limit).toNat
    else searchDense g (fun s limit => again (g.query s limit)) isRoot all q.limit
  else 0

private theorem searchAs_sound {again : Query → Nat} {isRoot : Bool} {q : Query} (sound : ∀ q, again q ≠ 0 → q.Holds)
    (h : searchAs S again isRoot q ≠ 0) : q.Holds := by
  revert h
  fun_cases searchAs S again isRoot q with
  | case1 _ _ valid => exact fun h => Query.matrix_sound valid.1 valid.2 (searchSparse_sound (by simpa using h))
  | case2 _ _ valid =>
    exact fun h => Query.matrix_sound valid.1 valid.2
      (searchDense_sound (fun _ _ h => Matrix.query_sound (sound _ h)) h)
  | case3 => simp

private def search : (fuel : Nat) → (isRoot : Bool) → Query → Nat
  | 0, _, _ => 0
  | fuel + 1, isRoot, q =>
    let size := q.members.size
    if size ≤ 64 then searchAs UInt64 (search fuel false) isRoot q
    else if size ≤ 128 then searchAs Bits128 (search fuel false) isRoot q
    else if size ≤ 256 then searchAs Bits256 (search fuel false) isRoot q
    else if size ≤ 512 then searchAs Bits512 (search fuel false) isRoot q
    else searchAs (Vector Bits512 ((size + 511) / 512)) (search fuel false) isRoot q

/-- Searches exhaustively. It is fastest if the lists are symmetric and name only members. -/
def Query.check (q : Query) : Bool := search ample true q != 0

theorem Query.check_sound {q : Query} (h : q.check) : q.Holds := by
  have (fuel : Nat) : ∀ isRoot q, search fuel isRoot q ≠ 0 → q.Holds := by
    induction fuel with
    | zero => simp [search]
    | succ fuel ih =>
      intro isRoot q h
      simp only [search] at h
      repeat' split at h
      all_goals exact searchAs_sound (ih false) h
  exact this ample true q (bne_iff_ne.mp h)

end Certiopt.Search
