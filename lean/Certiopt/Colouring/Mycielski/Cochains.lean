/-!
# Cochains modulo 2

A simplex is a list of vertices, and a cochain gives each list a bit. The empty list counts, so the cohomology is
reduced. Here are the coboundary, its product rule, and the prism operator, by which contiguous maps act alike on
cohomology.
-/
namespace Certiopt.Colouring
variable {α β : Type}

abbrev Cochain (α : Type) := List α → Bool

/-- The sum over all faces that leave out one vertex. -/
def coboundary (φ : Cochain α) : Cochain α
  | [] => false
  | x :: σ => φ σ ^^ coboundary (fun τ => φ (x :: τ)) σ

theorem coboundary_congr {φ ψ : Cochain α} {σ : List α}
    (same : ∀ τ, τ ⊆ σ → τ.length + 1 = σ.length → φ τ = ψ τ) : coboundary φ σ = coboundary ψ σ := by
  induction σ generalizing φ ψ with
  | nil => rfl
  | cons x σ ih =>
    rw [coboundary, coboundary, same σ (by simp) rfl,
      ih fun τ face length => same (x :: τ) (List.cons_subset_cons x face) (by simpa)]

@[simp] theorem coboundary_zero {σ : List α} : coboundary (fun _ => false) σ = false := by
  induction σ <;> simp [coboundary, *]

theorem coboundary_xor {φ ψ : Cochain α} {σ : List α} :
    coboundary (fun τ => φ τ ^^ ψ τ) σ = (coboundary φ σ ^^ coboundary ψ σ) := by
  induction σ generalizing φ ψ with
  | nil => rfl
  | cons x σ ih => simp only [coboundary, ih, Bool.xor_assoc, Bool.xor_left_comm]

theorem coboundary_map {φ : Cochain β} {f : α → β} {σ : List α} :
    coboundary (fun τ => φ (τ.map f)) σ = coboundary φ (σ.map f) := by
  induction σ generalizing φ with
  | nil => rfl
  | cons x σ ih => simp only [coboundary, List.map_cons, ← ih]

/-- Leibniz's rule, for a product of cochains on the two parts of a join. -/
theorem coboundary_join {φ ψ : Cochain α} {p : α → Bool} {σ : List α} :
    coboundary (fun τ => φ (τ.filter p) && ψ (τ.filter (!p ·))) σ =
      ((coboundary φ (σ.filter p) && ψ (σ.filter (!p ·))) ^^ (φ (σ.filter p) && coboundary ψ (σ.filter (!p ·)))) := by
  induction σ generalizing φ ψ with
  | nil => simp [coboundary]
  | cons x σ ih =>
    cases side : p x
    · simp [coboundary, side, ih (ψ := fun τ => ψ (x :: τ)), Bool.and_xor_distrib_left, Bool.xor_left_comm]
    · simp [coboundary, side, ih (φ := fun τ => φ (x :: τ)), Bool.and_xor_distrib_right]

/-- The sum over the simplices of the prism between the two images of a simplex. -/
def prism (f g : α → β) (φ : Cochain β) : Cochain α
  | [] => false
  | x :: σ => φ (f x :: g x :: σ.map g) ^^ prism f g (fun τ => φ (f x :: τ)) σ

private theorem prism_xor {f g : α → β} {φ ψ : Cochain β} {σ : List α} :
    prism f g (fun τ => φ τ ^^ ψ τ) σ = (prism f g φ σ ^^ prism f g ψ σ) := by
  induction σ generalizing φ ψ with
  | nil => rfl
  | cons x σ ih => simp only [prism, ih, Bool.xor_assoc, Bool.xor_left_comm]

theorem prism_eq_false {f g : α → β} {φ : Cochain β} {σ : List α}
    (zero : ∀ τ, τ ⊆ σ.map f ++ σ.map g → τ.length = σ.length + 1 → φ τ = false) : prism f g φ σ = false := by
  induction σ generalizing φ with
  | nil => rfl
  | cons x σ ih =>
    rw [prism, zero _ (by grind) (by simp), ih fun τ inside length => zero _ (by grind) (by simpa)]
    rfl

/-- The prism operator is a chain homotopy between the two maps. -/
theorem coboundary_prism {f g : α → β} {φ : Cochain β} {σ : List α} :
    coboundary (prism f g φ) σ = (φ (σ.map f) ^^ φ (σ.map g) ^^ prism f g (coboundary φ) σ) := by
  induction σ generalizing φ with
  | nil => simp [coboundary, prism]
  | cons x σ ih =>
    simp only [coboundary, prism, coboundary_xor, prism_xor, ih, List.map_cons,
      coboundary_map (φ := fun τ => φ (f x :: g x :: τ))]
    exact (by decide : ∀ a b c e p q : Bool,
      (p ^^ (e ^^ (a ^^ b ^^ q))) = (a ^^ c ^^ (c ^^ (b ^^ e) ^^ (p ^^ q)))) _ _ _ _ _ _

end Certiopt.Colouring
