import Certiopt.Linear.Scaled
/-!
# The bounds of the variables

Bounds are whole numbers of *parts* of one common denominator. A lower bound on `x` is kept as an upper bound on `-x`,
so that every argument is made once for both sides.
-/
namespace Certiopt.Linear
variable {n parts : Nat} {x : Nat → Rat}

/-- The most that a variable can be, and the most that its negative can be. -/
structure Limits where
  plus : Option Int
  minus : Option Int

@[inline] def Limits.most (limits : Limits) (negative : Bool) : Option Int :=
  if negative then limits.minus else limits.plus

@[inline] def Limits.set (limits : Limits) (negative : Bool) (most : Int) : Limits :=
  if negative then { limits with minus := most } else { limits with plus := most }

structure Box (n parts : Nat) where
  limits : Vector Limits n
  /-- Whether some lower bound is above its upper bound. -/
  isCrossed : Bool := false
  /-- The length of all bounds that were set on the way here. -/
  bits : Nat := 0

@[inline] def Box.most (box : Box n parts) (j : Fin n) (negative : Bool) : Option Int := box.limits[j].most negative

/-- A variable or its negative is at most so many parts. -/
structure Bound (n : Nat) where
  var : Fin n
  negative : Bool
  most : Int

def Bound.Holds (bound : Bound n) (parts : Nat) (x : Nat → Rat) : Prop :=
  signed bound.negative (x bound.var) * parts ≤ bound.most

def Box.Contains (box : Box n parts) (x : Nat → Rat) : Prop :=
  box.isCrossed = false ∧ ∀ j negative most, box.most j negative = some most → Bound.Holds ⟨j, negative, most⟩ parts x

/-- Assumes the bound, unless a tighter one is known. -/
def Box.tighten (box : Box n parts) (bound : Bound n) : Box n parts :=
  let known := box.limits[bound.var]
  if (known.most bound.negative).any (· ≤ bound.most) then box
  else {
    isCrossed := box.isCrossed || (known.most !bound.negative).any (· + bound.most < 0)
    bits := box.bits + bound.most.natAbs.log2
    limits := box.limits.set bound.var (known.set bound.negative bound.most) }

theorem Box.contains_tighten {box : Box n parts} {bound : Bound n} (inside : box.Contains x)
    (holds : bound.Holds parts x) : (box.tighten bound).Contains x := by
  simp only [tighten]
  split
  · exact inside
  refine ⟨?_, fun j negative most found => ?_⟩
  · simp only [inside.1, Bool.false_or, Option.any_eq_false, decide_eq_false_iff_not]
    intro other found crossed
    have opposite := inside.2 bound.var _ other found
    have crossed := Rat.intCast_lt_intCast.mpr crossed
    simp only [Bound.Holds, signed_not, Rat.intCast_add] at holds opposite crossed
    grind
  · have old := inside.2 j negative most
    obtain ⟨var, side, new⟩ := bound
    simp only [Box.most, Fin.getElem_fin, Vector.getElem_set, Fin.val_inj] at found old
    split at found
    · cases negative <;> cases side <;> simp_all [Limits.most, Limits.set]
    · exact old found

def Box.tightenAll (box : Box n parts) (bounds : List (Bound n)) : Box n parts := bounds.foldl tighten box

theorem Box.contains_tightenAll {box : Box n parts} {bounds : List (Bound n)} (inside : box.Contains x)
    (hold : ∀ bound ∈ bounds, bound.Holds parts x) : (box.tightenAll bounds).Contains x :=
  List.foldlRecOn (motive := (Box.Contains · x)) bounds tighten inside fun _ inside bound member =>
    contains_tighten inside (hold bound member)

/-- The most that a variable or its negative can be by the program. That of an integer variable is rounded down. -/
private def statedMost (var : Variable) (negative : Bool) : Option Rat :=
  (if negative then var.range.lower.map (-·) else var.range.upper).map fun b => if var.integer then b.floor else b

theorem signed_whole {a : Rat} (negative : Bool) : (∃ k : Int, a = k) → ∃ k : Int, signed negative a = k
  | ⟨k, same⟩ => ⟨if negative then -k else k, by cases negative <;> simp [signed, same]⟩

private theorem le_statedMost {L : Program} (solution : L.IsSolution x) (j : Fin L.size) {negative : Bool} {most : Rat}
    (found : statedMost (L.var j) negative = some most) : signed negative (x j) ≤ most := by
  obtain ⟨⟨lower, upper⟩, whole⟩ := solution.1 j j.isLt
  obtain ⟨b, side, rfl⟩ := Option.map_eq_some_iff.mp found
  have below : signed negative (x j) ≤ b := by cases negative <;> simp [signed] at side ⊢ <;> grind
  split
  next integer =>
    obtain ⟨k, same⟩ := signed_whole negative (whole integer)
    rw [same] at below ⊢
    exact Rat.intCast_le_intCast.mpr (Rat.le_floor_iff.mpr below)
  next => exact below

/-- The bounds that a program states, in parts of their least common denominator. -/
structure Stated (L : Program) where
  parts : Nat
  parts_pos : 0 < parts
  box : Box L.size parts
  contains : ∀ x, L.IsSolution x → box.Contains x

def Stated.of (L : Program) : Checked (Stated L) := do
  let stated := (List.finRange L.size).flatMap fun j : Fin L.size =>
    [false, true].filterMap fun negative => (statedMost (L.var j) negative).map ((j, negative, ·))
  let ⟨parts, parts_pos, divides⟩ ← scaleOf (stated.map (·.2.2))
  let free : Box L.size parts := { limits := .replicate _ ⟨none, none⟩ }
  return {
    parts, parts_pos
    box := free.tightenAll (stated.map fun (j, negative, most) => ⟨j, negative, scaled parts most⟩)
    contains x solution := by
      refine Box.contains_tightenAll ⟨rfl, by simp [free, Box.most, Limits.most]⟩ (List.forall_mem_map.mpr ?_)
      intro entry member
      have exact := scaled_eq (divides _ (List.mem_map_of_mem member))
      simp only [stated, List.mem_flatMap, List.mem_filterMap, Option.map_eq_some_iff] at member
      obtain ⟨j, _, negative, _, most, found, rfl⟩ := member
      simp only [Bound.Holds, exact]
      exact Rat.mul_le_mul_of_nonneg_right (le_statedMost solution j found) Rat.natCast_nonneg }

end Certiopt.Linear
