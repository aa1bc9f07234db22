import Certiopt.Graph.Adjacency
import Certiopt.Read.Json
import Certiopt.Sets.Weights
/-!
# Weak duality between cliques and independent sets, and the rule `cover`

A clique and an independent set share at most one vertex. Give amounts to some sets of the one kind, and *serve* each
vertex the amounts of the sets that hold it. A set of the other kind is then served at most the sum of the amounts.
The rule `cover` is the colouring bound that follows where every vertex is served its weight.
-/
namespace Certiopt.Sets
variable {G : Graph} {set other : List Nat}

/-- The lists have at most one member in common. -/
def MeetOnce (set other : List Nat) : Prop := ∀ u ∈ set, ∀ v ∈ set, u ∈ other → v ∈ other → u = v

theorem meetOnce_clique (independent : G.IsIndependent set) (clique : G.IsClique other) : MeetOnce set other :=
  fun u hu v hv hu' hv' => Decidable.byContradiction fun ne => independent.2 u hu v hv (clique.2 u hu' v hv' ne)

theorem MeetOnce.symm (h : MeetOnce set other) : MeetOnce other set := fun u hu v hv hu' hv' => h u hu' v hv' hu hv

/-- Raising the weights of the other list by an amount raises that of the set by no more. -/
theorem MeetOnce.total_le {f g : Nat → Nat} {amount : Nat} (once : MeetOnce set other) (distinct : set.Nodup)
    (h : ∀ v, f v ≤ g v + if v ∈ other then amount else 0) : total set f ≤ total set g + amount := by
  by_cases meet : ∃ u ∈ set, u ∈ other
  · obtain ⟨u, hu, hu'⟩ := meet
    have := total_le_total (l := set) (f := f) (g := fun v => g v + if v = u then amount else 0) fun v hv => by
      have := once u hu v hv; have := h v; grind
    rwa [total_add, total_single distinct, if_pos hu] at this
  · exact Nat.le_add_right_of_le (total_le_total fun v hv => by have := h v; grind)

/-- What each vertex is served, and the sum of the amounts, where no set of this kind is served more than that. -/
structure Service (Kind : List Nat → Prop) where
  served : Array Nat
  total : Nat
  within : Within Kind served total

namespace Service
variable {Kind : List Nat → Prop}

def none (size : Nat) : Service Kind where
  served := .replicate size 0
  total := 0
  within set _ := Nat.le_of_eq (total_eq_zero fun v _ => by by_cases inside : v < size <;> simp [inside])

def add (service : Service Kind) (members : List Nat) (amount : Nat) (distinct : members.Nodup)
    (once : ∀ set, Kind set → set.Nodup ∧ MeetOnce set members) : Service Kind where
  served := update (· + amount) members service.served
  total := service.total + amount
  within set kind := by
    refine Nat.le_trans ((once set kind).2.total_le (once set kind).1 fun v => ?_)
      (Nat.add_le_add_right (service.within set kind) _)
    rw [getD_update distinct]
    grind

end Service

private def readPositive (json : Json) : Checked { n : Nat // 0 < n } := do
  let n ← Read.nat json
  let ⟨positive⟩ ← require (0 < n) "its amounts are positive whole numbers"
  return ⟨n, positive⟩

/-- The rule `cover`. -/
def checkCover (A : Adjacency G) (W : Weights G) (step : Json) : Checked (Bound G G.IsClique) := do
  Read.only step ["sets", "parts"]
  let sets ← Read.field step "sets" (Read.array (Read.pair (Read.list Read.nat) readPositive))
  let ⟨parts, positive⟩ ← Read.field step "parts" readPositive
  let service : Service G.IsClique ← sets.foldlM (init := .none G.size) fun service (members, amount) => do
    let ⟨independent⟩ ← A.requireIndependent members
    return service.add members amount independent.1.1 fun _ clique =>
      ⟨clique.1.1, (meetOnce_clique independent clique).symm⟩
  let ⟨covered⟩ ← requireAll (List.range G.size) fun v =>
    require (W.units.getD v 0 * parts ≤ service.served.getD v 0 * W.scale) s!"the vertex at {v} is not covered"
  return W.bound (·.1) (service.total * W.scale / parts) fun set clique => by
    have := total_le_total fun v member => covered v (List.mem_range.mpr (clique.1.2 v member))
    rw [total_mul, total_mul] at this
    exact (Nat.le_div_iff_mul_le positive).mpr
      (Nat.le_trans this (Nat.mul_le_mul_right _ (service.within set clique)))

end Certiopt.Sets
