import Certiopt.Linear.Box
/-!
# Least activity and bound propagation

Within the bounds, a term is least at one bound of its variable. The sum of those is the least activity of the terms. If
they may sum to at most some number, each is at most that number less the least activity of the others.
-/
namespace Certiopt.Linear
variable {n parts : Nat} {x : Nat → Rat} {box : Box n parts}

/-- The least that a term can be, in parts. -/
def Box.leastOf (box : Box n parts) (t : Term n) : Option Int := (box.most t.var !t.negative).map (-t.size * ·)

/-- The least activity of those terms that have one, in parts, and the number of the others. -/
structure Activity where
  least : Int
  unlimited : Nat

def Box.activity (box : Box n parts) (terms : List (Term n)) (plus minus unlimited : Nat := 0) : Activity :=
  match terms with
  | [] => ⟨plus - minus, unlimited⟩
  | t :: rest =>
    match box.most t.var !t.negative with
    | none => box.activity rest plus minus (unlimited + 1)
    | some most =>
      if most = 0 then box.activity rest plus minus unlimited
      else if most < 0 then box.activity rest (plus + t.size * most.natAbs) minus unlimited
      else box.activity rest plus (minus + t.size * most.natAbs) unlimited

private theorem activity_eq (terms : List (Term n)) (plus minus unlimited : Nat) :
    box.activity terms plus minus unlimited = ⟨plus - minus + (terms.map fun t => (box.leastOf t).getD 0).sum,
      unlimited + terms.countP fun t => (box.leastOf t).isNone⟩ := by
  fun_induction Box.activity with
  | case1 => simp
  | case2 _ _ _ _ _ found ih => simp [ih, Box.leastOf, found]; omega
  | case3 _ _ _ _ _ found ih => simp [ih, Box.leastOf, found]
  | case4 _ _ _ _ _ most found _ _ ih =>
    have : (most.natAbs : Int) = -most := by omega
    simp [ih, Box.leastOf, found, this]; grind
  | case5 _ _ _ _ _ most found _ _ ih =>
    have : (most.natAbs : Int) = most := by omega
    simp [ih, Box.leastOf, found, this]; grind

private theorem sum_leastOf_le (inside : box.Contains x) {terms : List (Term n)}
    (limited : (terms.countP fun t => (box.leastOf t).isNone) = 0) :
    ((terms.map fun t => (box.leastOf t).getD 0).sum : Int) ≤ dot terms x * parts := by
  rw [intCast_sum, dot, ← sumOf_mul_right]
  refine sumOf_le_sumOf fun t member => ?_
  have limited := List.countP_eq_zero.mp limited t member
  cases found : box.most t.var !t.negative with
  | none => simp [Box.leastOf, found] at limited
  | some most =>
    have := Rat.mul_le_mul_of_nonneg_left (inside.2 _ _ _ found) (Rat.natCast_nonneg (a := t.size))
    simp [Box.leastOf, found, Term.value, Rat.intCast_natCast] at this ⊢
    grind

theorem Box.least_le (inside : box.Contains x) {terms : List (Term n)} (limited : (box.activity terms).unlimited = 0) :
    (box.activity terms).least ≤ dot terms x * parts := by
  rw [activity_eq] at limited ⊢
  simpa using sum_leastOf_le inside (by simpa only [Nat.zero_add] using limited)

/-- The other terms are at least their least activity, if they have one. -/
private theorem others_le (inside : box.Contains x) {terms : List (Term n)} {t : Term n} (member : t ∈ terms)
    (limited : (box.activity terms).unlimited = (box.leastOf t).isNone.toNat) :
    (((box.activity terms).least - (box.leastOf t).getD 0 : Int) : Rat) ≤ (dot terms x - t.value x) * parts := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem member
  rw [activity_eq] at limited ⊢
  have := sum_leastOf_le inside (terms := before ++ after) (by
    simp only [List.countP_append, List.countP_cons] at limited ⊢
    cases own : (box.leastOf t).isNone <;> simp only [own, Bool.toNat] at limited <;> grind)
  simp [dot] at this ⊢
  grind

/-- The bound on the variable of a term that is at most `most` parts. That of an integer variable is rounded inwards to
a whole number, and that of another outwards to a part. -/
private def boundOf (parts : Nat) (isInteger : Bool) (t : Term n) (most : Int) : Bound n :=
  ⟨t.var, t.negative, if isInteger then most / (t.size * parts) * parts else -(-most / t.size)⟩

private theorem holds_boundOf {isInteger : Bool} {t : Term n} {most : Int} (parts_pos : 0 < parts)
    (size_pos : 0 < t.size) (whole : isInteger → ∃ k : Int, x t.var = k) (below : t.value x * parts ≤ most) :
    (boundOf parts isInteger t most).Holds parts x := by
  simp only [boundOf, Bound.Holds, Term.value] at below ⊢
  split
  next integer =>
    obtain ⟨k, same⟩ := signed_whole t.negative (whole integer)
    rw [same] at below ⊢
    have below : t.size * k * parts ≤ most := Rat.intCast_le_intCast.mp (by simpa [Rat.intCast_natCast] using below)
    have : k ≤ most / (t.size * parts) := Int.le_ediv_of_mul_le (Int.mul_pos (by omega) (by omega)) (by grind)
    rw [Rat.intCast_mul]
    exact Rat.mul_le_mul_of_nonneg_right (Rat.intCast_le_intCast.mpr this) Rat.natCast_nonneg
  next =>
    have := Rat.intCast_le_intCast.mpr (Int.ediv_mul_le (-most) (b := t.size) (by omega))
    rw [← mul_le_mul_iff (Rat.natCast_pos.mpr size_pos)]
    simp only [Rat.intCast_mul, Rat.intCast_neg, Rat.intCast_natCast] at this ⊢
    grind

/-- Whether a term can move by more than `room` within its bounds. Only then can it give a tighter one. -/
@[inline] private def Box.exceeds (box : Box n parts) (t : Term n) (room : Nat) : Bool :=
  match box.limits[t.var] with
  | ⟨some plus, some minus⟩ => room < t.size * (plus + minus).natAbs
  | _ => true

variable {L : Program} {box : Box L.size parts}

/-- The bounds that follow if the terms sum to at most `most` parts. -/
def Box.implied (box : Box L.size parts) (terms : List (Term L.size)) (most : Int) (onlyIntegers : Bool) :
    List (Bound L.size) :=
  let activity := box.activity terms
  let room := most - activity.least
  let candidates :=
    if activity.unlimited > 1 then []
    else if room < 0 ∨ activity.unlimited = 1 then terms
    else let room := room.natAbs; terms.filter (box.exceeds · room)
  candidates.filterMap fun t =>
    let own := box.leastOf t
    let isInteger := (L.var t.var).integer
    if activity.unlimited = own.isNone.toNat ∧ 0 < t.size ∧ (onlyIntegers → isInteger) then
      some (boundOf parts isInteger t (room + own.getD 0))
    else none

def Box.deduce (box : Box L.size parts) (terms : List (Term L.size)) (most : Int) (onlyIntegers : Bool) :
    Box L.size parts :=
  box.tightenAll (box.implied terms most onlyIntegers)

theorem Box.contains_deduce {terms : List (Term L.size)} {most : Int} {onlyIntegers : Bool} (parts_pos : 0 < parts)
    (solution : L.IsSolution x) (inside : box.Contains x) (below : dot terms x * parts ≤ most) :
    (box.deduce terms most onlyIntegers).Contains x := by
  refine contains_tightenAll inside fun bound member => ?_
  obtain ⟨t, candidate, found⟩ := List.mem_filterMap.mp member
  have member : t ∈ terms := by
    split at candidate
    · cases candidate
    split at candidate
    · exact candidate
    · exact (List.mem_filter.mp candidate).1
  obtain ⟨⟨limited, size_pos, _⟩, same⟩ := Option.ite_none_right_eq_some.mp found
  rw [← Option.some.inj same]
  refine holds_boundOf parts_pos size_pos (solution.1 _ t.var.isLt).2 ?_
  have := others_le inside member limited
  simp only [Rat.intCast_add, Rat.intCast_sub] at this ⊢
  grind

end Certiopt.Linear
