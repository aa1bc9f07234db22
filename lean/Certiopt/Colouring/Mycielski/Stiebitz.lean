import Certiopt.Colouring.Mycielski.Cochains
import Certiopt.Colouring.Mycielski.Tower
/-!
# The chromatic number of a cone

Each cone of a tower needs one more colour, whatever its number of levels (Stiebitz; for one level Mycielski). The proof
is Lovász's topological one, carried out with cochains modulo 2 in place of the Borsuk-Ulam theorem.

A simplex of the *box complex* is a list of vertices with signs, in which any two of opposite signs are joined. A
*ladder* is a cochain that is 1 on the empty simplex, and whose coboundary is the sum of itself and its mirror image.
A colouring with `k` colours gives a ladder that vanishes on more than `k` vertices: Ky Fan's alternating simplices.
The box complex of the base can be contracted within that of the cone, by pushing the two signs up the levels in turn.
So the top rung of a ladder of the cone is a coboundary in the base, which leaves a ladder that is one rung shorter.
-/
namespace Certiopt.Colouring.Tower

private abbrev Signed := Nat × Bool

private def mirror (σ : List Signed) : List Signed := σ.map fun x => (x.1, !x.2)

@[simp] private theorem mirror_mirror {σ : List Signed} : mirror (mirror σ) = σ := by simp [mirror, Function.comp_def]

@[simp] private theorem length_mirror {σ : List Signed} : (mirror σ).length = σ.length := List.length_map _

private theorem coboundary_mirror {φ : Cochain Signed} {σ : List Signed} :
    coboundary (fun τ => φ (mirror τ)) σ = coboundary φ (mirror σ) := coboundary_map

private def IsSimplex (tower : Tower) (σ : List Signed) : Prop :=
  ∀ x ∈ σ, x.1 < size tower ∧ ∀ y ∈ σ, x.2 ≠ y.2 → Joined tower x.1 y.1

variable {tower base : Tower} {σ τ : List Signed} {φ : Cochain Signed} {r k : Nat}

private theorem IsSimplex.face (h : IsSimplex tower σ) (part : τ ⊆ σ) : IsSimplex tower τ :=
  fun x hx => (h x (part hx)).imp_right fun joined y hy => joined y (part hy)

private theorem IsSimplex.mirror (h : IsSimplex tower σ) : IsSimplex tower (mirror σ) := by
  simp only [IsSimplex, Tower.mirror, List.forall_mem_map]
  exact fun x hx => (h x hx).imp_right fun joined y hy differ => joined y hy (by simpa using differ)

private theorem IsSimplex.ground (h : IsSimplex base σ) : IsSimplex (r :: base) σ :=
  fun x hx => ⟨by simpa using copy_lt (Nat.zero_le r) (h x hx).1, fun y hy differ => ((h x hx).2 y hy differ).ground⟩

private structure IsLadder (tower : Tower) (height : Nat) (φ : Cochain Signed) : Prop where
  foot : φ [] = true
  rung : ∀ σ, IsSimplex tower σ → coboundary φ σ = (φ σ ^^ φ (mirror σ))
  top : ∀ σ, height < σ.length → φ σ = false

/-! ## A colouring gives a ladder -/

private def isPlus : Cochain Signed
  | [x] => x.2
  | _ => false

/-- The vertices have different colours below `k`, and by falling colour their signs alternate, from plus. -/
private def alternates (colour : Nat → Nat) : Nat → Cochain Signed
  | 0, σ => σ.isEmpty
  | k + 1, σ =>
    ((σ.filter (colour ·.1 == k)).isEmpty && alternates colour k (σ.filter fun x => !(colour x.1 == k))) ^^
    (isPlus (σ.filter (colour ·.1 == k)) && alternates colour k (mirror (σ.filter fun x => !(colour x.1 == k))))

private theorem alternates_top {colour : Nat → Nat} (long : k < σ.length) : alternates colour k σ = false := by
  induction k generalizing σ with
  | zero => cases σ <;> simp_all [alternates]
  | succ k ih =>
    have parts := (List.filter_append_perm (colour ·.1 == k) σ).length_eq
    rw [List.length_append] at parts
    rw [alternates]
    generalize σ.filter (colour ·.1 == k) = own at *
    match own with
    | [] | [_] =>
      simp only [List.length_cons, List.length_nil] at parts
      rw [ih (by omega), ih (by rw [length_mirror]; omega)]
      simp
    | _ :: _ :: _ => simp [isPlus]

private theorem coboundary_isEmpty : coboundary List.isEmpty σ = (isPlus σ ^^ isPlus (mirror σ)) := by
  match σ with
  | [] | [_] | _ :: _ :: _ => simp [coboundary, isPlus, mirror]

private theorem coboundary_isPlus (alike : ∀ x ∈ σ, ∀ y ∈ σ, x.2 = y.2) : coboundary isPlus σ = false := by
  match σ with
  | [] | [_] | _ :: _ :: _ :: _ => simp [coboundary, isPlus]
  | [x, y] => simp [coboundary, isPlus, alike x (by simp) y (by simp)]

private theorem alternates_rung {colour : Nat → Nat} (simplex : IsSimplex tower σ) (few : ∀ x ∈ σ, colour x.1 < k)
    (proper : ∀ u v, u < size tower → Joined tower u v → colour u ≠ colour v) :
    coboundary (alternates colour k) σ = (alternates colour k σ ^^ alternates colour k (mirror σ)) := by
  induction k generalizing σ with
  | zero => obtain rfl : σ = [] := List.eq_nil_iff_forall_not_mem.mpr fun x hx => nomatch few x hx
            rfl
  | succ k ih =>
    have lower : ∀ x ∈ σ.filter fun x => !(colour x.1 == k), colour x.1 < k := by clear ih; grind
    have rest := simplex.face (List.filter_sublist (p := fun x => !(colour x.1 == k))).subset
    have alike := coboundary_isPlus (σ := σ.filter (colour ·.1 == k)) fun x hx y hy => by
      simp only [List.mem_filter, beq_iff_eq] at hx hy
      exact Decidable.byContradiction fun differ =>
        proper _ _ (simplex x hx.1).1 ((simplex x hx.1).2 y hy.1 differ) (by omega)
    have commute (p : Nat → Bool) : (mirror σ).filter (p ·.1) = mirror (σ.filter (p ·.1)) := List.filter_map
    have empty (τ) : (mirror τ).isEmpty = τ.isEmpty := List.isEmpty_map
    simp only [alternates]
    rw [coboundary_xor, coboundary_join, coboundary_join (ψ := fun τ => alternates colour k (mirror τ)), alike,
      coboundary_isEmpty, coboundary_mirror, ih rest lower, ih rest.mirror (List.forall_mem_map.mpr lower),
      commute (colour · == k), commute fun v => !(colour v == k), mirror_mirror, empty]
    generalize alternates colour k (σ.filter _) = own, alternates colour k (mirror _) = other
    cases own <;> cases other <;> simp [Bool.xor_comm, Bool.xor_left_comm]

/-! ## The base is contracted within the cone -/

/-- Moves the vertices of one sign to level `i`, and the others to the level below. -/
private def lift (base : Tower) (sign : Bool) (i : Nat) (x : Signed) : Signed :=
  ((if x.2 = sign then i else i - 1) * size base + x.1, x.2)

private theorem joined_below {i u v : Nat} (level : i ≤ r) (joined : Joined base u v) :
    Joined (r :: base) ((i - 1) * size base + u) (i * size base + v) :=
  match i with
  | 0 => by simpa using joined.ground
  | _ + 1 => .climb level joined

private theorem contiguous (simplex : IsSimplex base σ) {i : Nat} (level : i < r) (sign : Bool) :
    IsSimplex (r :: base) (σ.map (lift base sign i) ++ σ.map (lift base (!sign) (i + 1))) := by
  simp only [IsSimplex, List.forall_mem_append, List.forall_mem_map, lift]
  refine ⟨fun x hx => ?_, fun x hx => ?_⟩ <;>
    refine ⟨copy_lt (by split <;> omega) (simplex x hx).1, fun y hy differ => ?_, fun y hy differ => ?_⟩
  all_goals
    have joined := (simplex x hx).2 y hy differ
    have := joined_below (Nat.le_of_lt level) joined
    have := (joined_below (Nat.le_of_lt level) joined.symm).symm
    have := joined.climb level
    have := (joined.symm.climb level).symm
    obtain ⟨u, _ | _⟩ := x <;> obtain ⟨v, _ | _⟩ := y <;> cases sign <;> first | assumption | exact absurd rfl differ

private theorem with_apex (simplex : IsSimplex base σ) (sign : Bool) :
    IsSimplex (r :: base) (((r + 1) * size base, !sign) :: σ.map (lift base sign r)) := by
  simp only [IsSimplex, List.forall_mem_cons, List.forall_mem_map, lift]
  refine ⟨⟨by simp [size], by simp, fun y hy differ => ?_⟩,
    fun x hx => ⟨copy_lt (by split <;> omega) (simplex x hx).1, fun differ => ?_, fun y hy differ => ?_⟩⟩
  · rw [if_pos (by simpa [eq_comm] using differ)]; exact (Joined.apex (simplex y hy).1).symm
  · rw [if_pos (by simpa using differ)]; exact .apex (simplex x hx).1
  · have joined := (simplex x hx).2 y hy differ
    have := joined_below (Nat.le_refl r) joined
    have := (joined_below (Nat.le_refl r) joined.symm).symm
    obtain ⟨u, _ | _⟩ := x <;> obtain ⟨v, _ | _⟩ := y <;> cases sign <;> first | assumption | exact absurd rfl differ

/-- A cocycle of the cone is a coboundary on each lift of the base, by induction from the last level down. -/
private theorem exact_on_lift (cocycle : ∀ τ, IsSimplex (r :: base) τ → τ.length = k + 1 → coboundary φ τ = false)
    (above : Nat) : ∀ i sign, i + above = r →
      ∃ η : Cochain Signed, ∀ σ, IsSimplex base σ → σ.length = k → coboundary η σ = φ (σ.map (lift base sign i)) := by
  induction above with
  | zero =>
    rintro r sign rfl
    refine ⟨fun σ => φ (((r + 1) * size base, !sign) :: σ.map (lift base sign r)), fun σ simplex length => ?_⟩
    have := cocycle _ (with_apex simplex sign) (by simpa)
    rw [coboundary_map (φ := fun τ => φ (_ :: τ))]
    exact (bne_eq_false_iff_eq.mp this).symm
  | succ above ih =>
    intro i sign level
    obtain ⟨η, higher⟩ := ih (i + 1) (!sign) (by omega)
    refine ⟨fun σ => prism (lift base sign i) (lift base (!sign) (i + 1)) φ σ ^^ η σ, fun σ simplex length => ?_⟩
    rw [coboundary_xor, higher σ simplex length, coboundary_prism,
      prism_eq_false fun τ part long => cocycle τ ((contiguous simplex (by omega) sign).face part) (by omega)]
    simp

private theorem IsLadder.shorten (ladder : IsLadder (r :: base) (k + 1) φ) : ∃ ψ, IsLadder base k ψ := by
  obtain ⟨η, exact⟩ := exact_on_lift (φ := φ) (k := k + 1) (fun τ simplex length => by
    rw [ladder.rung τ simplex, ladder.top _ (by omega), ladder.top _ (by simp; omega)]; rfl) r 0 true (Nat.zero_add r)
  simp only [show lift base true 0 = id by funext x; simp [lift], List.map_id] at exact
  refine ⟨fun σ => if σ.length < k then φ σ else if σ.length = k then φ σ ^^ (η σ ^^ η (mirror σ)) else false,
    by cases k <;> simp [ladder.foot, mirror], fun σ simplex => ?_, fun σ long => by grind⟩
  have rung := ladder.rung σ simplex.ground
  simp only [length_mirror, mirror_mirror]
  rcases Nat.lt_trichotomy σ.length (k + 1) with short | top | long
  · rw [coboundary_congr (ψ := φ) fun τ _ _ => if_pos (by omega), rung]
    by_cases low : σ.length < k
    · simp only [if_pos low]
    · simp only [if_neg low, if_pos (show σ.length = k by omega)]
      cases η σ <;> cases η (mirror σ) <;> simp
  · rw [coboundary_congr (ψ := fun σ => φ σ ^^ (η σ ^^ η (mirror σ))) fun τ _ _ => by rw [if_neg, if_pos] <;> omega,
      coboundary_xor, coboundary_xor, coboundary_mirror, rung, exact σ simplex top,
      exact _ simplex.mirror (by simpa), Bool.xor_self, Bool.false_eq]
    simp [top, show ¬ k + 1 < k by omega]
  · rw [coboundary_congr (ψ := fun _ => false) fun τ _ _ => by rw [if_neg, if_neg] <;> omega, coboundary_zero]
    clear exact; grind

private theorem IsLadder.tall (ladder : IsLadder tower k φ) : tower.length < k := by
  induction k generalizing tower φ with
  | zero =>
    have := ladder.rung [(0, true)] (by cases tower <;> simp [IsSimplex, size])
    simp [coboundary, ladder.foot, ladder.top, mirror] at this
  | succ k ih =>
    cases tower with
    | nil => simp
    | cons => exact ladder.shorten.elim fun _ shorter => Nat.succ_lt_succ (ih shorter)

theorem needs_colours {colour : Nat → Nat} (few : ∀ v < size tower, colour v < k)
    (proper : ∀ u v, u < size tower → Joined tower u v → colour u ≠ colour v) : tower.length < k :=
  IsLadder.tall (φ := alternates colour k) {
    foot := by clear few; induction k <;> simp [alternates, isPlus, *]
    rung := fun _ simplex => alternates_rung simplex (fun x hx => few _ (simplex x hx).1) proper
    top := fun _ => alternates_top }

end Certiopt.Colouring.Tower
