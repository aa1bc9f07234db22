import Certiopt.Calls.Room
/-!
# Members with a choice of paths

Paths *run together* if they belong to different members and overload no link. The rules `routing`, `timetable` and
`orders` all rest on prices that such paths never exceed.
-/
namespace Certiopt.Calls

structure Path where
  /-- Its number in a step. -/
  number : Nat
  member : Nat
  size : Nat
  links : List Nat
  deriving DecidableEq

def usage (paths : List Path) (l : Nat) : Nat := total paths fun p => share p.size p.links l

/-- The members 0 to `count - 1`, each with the paths that it can take. -/
structure Choices where
  capacities : Array Nat
  count : Nat
  lists : Array (List Path)
  own : ∀ m, ∀ p ∈ lists.getD m [], p.member = m ∧ m < count ∧ p.links.Nodup ∧
    ∀ l ∈ p.links, l < capacities.size ∧ p.size ≤ capacities.getD l 0

namespace Choices
variable (C : Choices)

@[inline] def paths (m : Nat) : List Path := C.lists.getD m []

structure Together (paths : List Path) : Prop where
  distinct : (paths.map (·.member)).Nodup
  own : ∀ p ∈ paths, p ∈ C.paths p.member
  fits : ∀ l, usage paths l ≤ C.capacities.getD l 0

/-- Paths that run together are priced at most `limit`. -/
def Limits (price : Path → Nat) (limit : Nat) : Prop := ∀ paths, C.Together paths → total paths price ≤ limit

variable {C} in
/-- The limit holds for those of some jobs that are `on`, if they overload no link. -/
theorem Limits.le {α : Type} {price limit} (h : C.Limits price limit) {jobs : List α} (path : α → Path) (on : α → Prop)
    [DecidablePred on] (distinct : (jobs.map fun j => (path j).member).Nodup)
    (own : ∀ j ∈ jobs, path j ∈ C.paths (path j).member)
    (fits : ∀ l, total jobs (fun j => if on j then share (path j).size (path j).links l else 0) ≤
      C.capacities.getD l 0) :
    total jobs (fun j => if on j then price (path j) else 0) ≤ limit := by
  simpa [total_filter] using h ((jobs.filter (on ·)).map path)
    ⟨by simpa [Function.comp_def] using distinct.sublist (List.filter_sublist.map _),
      List.forall_mem_map.mpr fun j hj => own j (List.mem_filter.mp hj).1, by simpa [usage, total_filter] using fits⟩

variable {C} in
theorem Together.split {paths p} (h : C.Together paths) (listed : p ∈ paths) :
    ∃ rest, (∀ f, total paths f = f p + total rest f) ∧ C.Together rest ∧
      ∀ q ∈ rest, q ∈ paths ∧ q.member ≠ p.member := by
  have same := List.perm_cons_erase listed
  have sums f : total paths f = f p + total (paths.erase p) f := by rw [total_perm same, total_cons]
  obtain ⟨fresh, distinct⟩ := List.nodup_cons.mp ((same.map _).nodup h.distinct)
  exact ⟨_, sums, ⟨distinct, fun q hq => h.own q (List.mem_of_mem_erase hq),
    fun l => Nat.le_of_add_left_le (Nat.le_trans (Nat.le_of_eq (sums _).symm) (h.fits l))⟩,
    fun q hq => ⟨List.mem_of_mem_erase hq, fun equal => fresh (List.mem_map.mpr ⟨q, hq, equal⟩)⟩⟩

/-- For each member, a bit for each other one that can run beside it. -/
structure Agreement where
  masks : Array Nat
  agree : ∀ paths, C.Together paths → ∀ p ∈ paths, ∀ q ∈ paths, q.member ≠ p.member →
    (masks.getD q.member 0).testBit p.member

private def maskOf (bits : List Nat) : Nat := bits.foldr (fun bit mask => mask ||| 2 ^ bit) 0

private theorem testBit_maskOf {bits bit} (h : bit ∈ bits) : (maskOf bits).testBit bit := by
  induction h <;> simp_all [maskOf]

def agreement : C.Agreement where
  masks := (Array.range C.count).map fun m =>
    let rooms := (C.paths m).map fun q => take C.capacities q.size q.links
    maskOf <| (List.range C.count).filter fun other => rooms.any fun room =>
      (C.paths other).any fun p => hasRoom room p.size p.links
  agree paths together p hp q hq differ := by
    have inside r (h : r ∈ paths) := (C.own _ r (together.own r h)).2.1
    simp only [Array.getD_eq_getD_getElem?, Array.getElem?_map, Array.getElem?_range, inside q hq, if_true,
      Option.map_some, Option.getD_some]
    apply testBit_maskOf
    simp only [List.mem_filter, List.mem_range, List.any_map, List.any_eq_true, Function.comp]
    refine ⟨inside p hp, q, together.own q hq, p, together.own p hp, hasRoom_of_le fun l => ?_⟩
    have pair : usage [p, q] l ≤ usage paths l :=
      total_le_of_subset (by simpa using fun same : p = q => differ (same ▸ rfl)) (by simp [hp, hq])
    have := Nat.le_trans pair (together.fits l)
    simp only [usage, total_cons, total_nil, getD_take] at this ⊢
    omega

end Certiopt.Calls.Choices
