import Certiopt.Search.Renumber
/-!
# The search for a heavy clique in a graph of any size

In any order of the vertices, a clique lies among its first vertex and that one's later neighbours. In a degeneracy
order these are few, so each vertex leaves a small graph to search, and most leave too little weight to need it. Only
where the vertices that remain are dense are they searched as one graph, for an independent set of its complement.
-/
namespace Certiopt.Search

/-- A graph whose edges lead from a lower rank to a higher one. -/
private structure Oriented where
  ranks : Array Nat
  lists : Array (Array Nat)
  weights : Array Nat

/-- The positions of the vertices of a subgraph. -/
private abbrev Places := Std.HashMap Nat Nat

private def placesOf (members : Array Nat) : Places :=
  members.size.fold (fun k _ places => places.insert members[k] k) (.emptyWithCapacity members.size)

/-- A row of an adjacency matrix. -/
private def marks (size : Nat) (list : Array Nat) : ByteArray :=
  list.foldl (fun row k => if h : k < row.size then row.set k 1 else row) ⟨.replicate size 0⟩

@[inline] private def isMarked (row : ByteArray) (k : Nat) : Bool := if h : k < row.size then row[k] != 0 else true

private theorem isMarked_marks {size k : Nat} {list : Array Nat} (mem : k ∈ list) : isMarked (marks size list) k := by
  have (list : List Nat) (row : ByteArray) (h : k ∈ list ∨ isMarked row k) :
      isMarked (list.foldl (fun row k => if h : k < row.size then row.set k 1 else row) row) k := by
    induction list generalizing row with
    | nil => simpa using h
    | cons j list ih =>
      refine ih _ ?_
      obtain ⟨data⟩ := row
      by_cases inside : j < data.size <;>
        simp only [isMarked, ByteArray.size, ByteArray.set, ByteArray.getElem_eq_getElem_data, inside, dite_true,
          dite_false] at h ⊢ <;> grind
  rw [marks, ← Array.foldl_toList]
  exact this _ _ (.inl (by simpa))

namespace Oriented
variable (g : Oriented)

@[inline] private def rank (v : Nat) : Nat := g.ranks.getD v 0

@[inline] private def later (v : Nat) : Array Nat := g.lists.getD v #[]

@[inline] private def weight (v : Nat) : Nat := g.weights.getD v 0

private def Apart (u v : Nat) : Prop := u ≠ v ∧ g.rank u ≤ g.rank v ∧ v ∉ g.later u

private abbrev Within (members : Array Nat) (limit : Nat) : Prop := Bounded g.Apart g.weight (· ∈ members) limit

/-- The complement of the subgraph on `members`, which are numbered by `places`. -/
private def complement (members : Array Nat) (places : Places) (limit : Nat) : Query :=
  let all := Array.range members.size
  let rows := members.map fun v => marks members.size ((g.later v).filterMap (places[·]?))
  { conflicts := rows.mapIdx fun i row =>
      all.filter fun j => !isMarked row j && i != j && !isMarked (rows.getD j .empty) i
    weight := members.map g.weight, members := all, limit }

private def asOneGraph (members : Array Nat) (limit : Nat) : Bool :=
  let places := placesOf members
  (members.all fun v => places[v]?.any (members[·]? == some v)) && (g.complement members places limit).check

private theorem asOneGraph_sound {members : Array Nat} {limit : Nat} (h : g.asOneGraph members limit) :
    Bounded (fun u v => g.Apart u v ∨ g.Apart v u) g.weight (· ∈ members) limit := by
  simp only [asOneGraph, Bool.and_eq_true, Array.all_eq_true', Option.any_eq_true, beq_iff_eq,
    Array.getElem?_eq_some_iff] at h
  generalize placesOf members = places at h
  refine (Query.check_sound h.2).rename (fun v => places[v]?.getD 0) (fun v hv => ?_) fun u v hu hv => ?_
  · obtain ⟨k, found, small, back⟩ := h.1 v hv
    simp [complement, found, small, back]
  · obtain ⟨i, foundU, smallU, backU⟩ := h.1 u hu
    obtain ⟨j, foundV, smallV, backV⟩ := h.1 v hv
    have marked {u v k : Nat} (found : places[v]? = some k) (mem : v ∈ g.later u) :=
      isMarked_marks (size := members.size) (Array.mem_filterMap (f := (places[·]?)).mpr ⟨v, mem, found⟩)
    have := marked (u := u) foundV
    have := marked (u := v) foundU
    have : i ≠ j → u ≠ v := by grind
    refine ⟨by grind, fun ⟨_, unmarked⟩ => ?_⟩
    simp only [complement, foundU, foundV, Option.getD_some, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx,
      Array.getElem?_map, Array.getElem?_eq_getElem smallU, Array.getElem?_eq_getElem smallV, backU, backV,
      Option.map_some, Array.mem_filter] at unmarked
    grind [Apart]

/-- The vertices from some rank on are searched as one graph, once one of them has one in so many as neighbours. -/
private def denseParts : Nat := 16

/-- In a larger graph it takes one in two, since the complement is held in lists. -/
private def mostComplemented : Nat := 2000

/-- Confirms that no clique of `members` is heavier than `limit`. -/
private def split : (fuel : Nat) → (members : Array Nat) → (limit : Nat) → Bool
  | 0, _, _ => false
  | fuel + 1, members, limit =>
    let places := placesOf members
    let next (v : Nat) := (g.later v).filter places.contains
    let risky := members.filter fun v => limit < (next v).foldl (· + g.weight ·) (g.weight v)
    let cut := risky.foldl (init := g.ranks.size) fun cut v =>
      let remaining := min members.size (g.ranks.size - g.rank v)
      if remaining ≤ (next v).size * (if remaining ≤ mostComplemented then denseParts else 2) then min cut (g.rank v)
      else cut
    let dense := members.filter (cut ≤ g.rank ·)
    members.all places.contains &&
      (risky.all fun v => cut ≤ g.rank v || g.weight v ≤ limit && split fuel (next v) (limit - g.weight v)) &&
      (dense.isEmpty || g.asOneGraph dense limit)

private theorem split_sound {fuel limit : Nat} {members : Array Nat} (h : g.split fuel members limit) :
    g.Within members limit := by
  fun_induction split g fuel members limit with
  | case1 => contradiction
  | case2 fuel members limit places next risky cut dense ih =>
    simp only [Bool.and_eq_true, Bool.or_eq_true, Array.all_eq_true', decide_eq_true_eq] at h
    obtain ⟨⟨placed, early⟩, late⟩ := h
    intro set free inside
    by_cases empty : set = []
    · simp [empty]
    let v := set.minOn g.rank empty
    have mem : v ∈ set := List.minOn_mem
    have least (u : Nat) (hu : u ∈ set) : g.rank v ≤ g.rank u := List.apply_minOn_le_of_mem hu
    by_cases isLate : cut ≤ g.rank v
    · have all (u : Nat) (hu : u ∈ set) : u ∈ dense :=
        Array.mem_filter.mpr ⟨inside u hu, decide_eq_true (Nat.le_trans isLate (least u hu))⟩
      have searched := late.resolve_left fun none => by simpa [Array.isEmpty_iff.mp none] using all v mem
      exact g.asOneGraph_sound searched set
        ⟨free.1, fun u hu v hv => not_or.mpr ⟨free.2 u hu v hv, free.2 v hv u hu⟩⟩ all
    have sub (u : Nat) (hu : u ∈ set) (ne : u ≠ v) (joined : ¬ g.Apart v u) : u ∈ next v :=
      Array.mem_filter.mpr ⟨Decidable.by_contra fun h => joined ⟨ne.symm, least u hu, h⟩, placed u (inside u hu)⟩
    by_cases isRisky : v ∈ risky
    · have ⟨fits, rest⟩ := (early v isRisky).resolve_left isLate
      have := (ih v rest).holding free mem sub
      omega
    · have := (Bounded.ofList (next v).toList).holding (weight := g.weight) free mem (by simpa using sub)
      have sum (list : List Nat) (start : Nat) : list.foldl (· + g.weight ·) start = start + total list g.weight := by
        induction list generalizing start <;> grind
      have light : ¬ limit < (next v).foldl (· + g.weight ·) (g.weight v) :=
        fun h => isRisky (Array.mem_filter.mpr ⟨inside v mem, decide_eq_true h⟩)
      rw [← Array.foldl_toList, sum] at light
      omega

end Oriented

private def orient (neighbours : Array (Array Nat)) (weights : Array Nat) : Oriented :=
  let ranks := degeneracyRanks neighbours weights.size
  { ranks, weights
    lists := neighbours.mapIdx fun u list => list.filter fun v => u != v && ranks.getD u 0 ≤ ranks.getD v 0 }

/-- Confirms that no clique of `members` is heavier than `limit`. It is fastest if the lists are symmetric. -/
def checkCliques (neighbours : Array (Array Nat)) (weight members : Array Nat) (limit : Nat) : Bool :=
  (orient neighbours weight).split ample members limit

theorem checkCliques_sound {neighbours : Array (Array Nat)} {weight members : Array Nat} {limit : Nat}
    (h : checkCliques neighbours weight members limit) :
    Bounded (fun u v => u ≠ v ∧ v ∉ neighbours.getD u #[]) (weight.getD · 0) (· ∈ members) limit := by
  refine (Oriented.split_sound _ h).rename id (fun v hv => ⟨hv, Nat.le_refl _⟩) fun u v _ _ => ⟨id, ?_⟩
  by_cases small : u < neighbours.size <;> simp [Oriented.Apart, Oriented.later, Oriented.rank, orient, small] <;>
    grind

end Certiopt.Search
