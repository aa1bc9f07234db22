import Certiopt.Rules
import Certiopt.Sets.Complement
import Certiopt.Sets.Independent
import Certiopt.Sets.Relaxation
/-!
# The rules of `max-clique`, `independent-set` and `vertex-cover`

A solution is a set of vertices. Every rule bounds the weight of the cliques or of the independent sets, and one for
independent sets serves all three problems through complements. The rule `cliques` leaves its bound to a search.
-/
namespace Certiopt.Sets
variable {G : Graph}

/-! ## Solutions -/

/-- Reads the one field of a solution, checks that it is a set of this kind, and gives its weight. -/
private def checkSolution {Kind : List Nat → Prop} (W : Weights G) (names : Names) (key : String)
    (isSet : ∀ {set}, Kind set → G.IsSet set) (check : (set : List Nat) → Confirmed (Kind set)) (json : Json) :
    Checked { value : Rat // ∃ set, Kind set ∧ value = sumOf set G.weight } := do
  Read.only json [key]
  let set ← Read.field json key (Read.list names.position)
  let ⟨kind⟩ ← check set
  return ⟨W.weightOf set, set, kind, W.weightOf_eq (isSet kind)⟩

private def requireVertexCover (G : Graph) (set : List Nat) : Confirmed (G.IsVertexCover set) := do
  let ⟨isSet⟩ ← G.requireSet set
  let members := Std.HashSet.ofList set
  let ⟨met⟩ ← requireAll G.edges fun edge =>
    require (edge.1 = edge.2 ∨ edge.1 ∈ members ∨ edge.2 ∈ members) "the cover holds neither end of an edge"
  return ⟨isSet, fun u v adjacent => by
    simp only [members, Std.HashSet.mem_ofList, List.contains_iff_mem] at met
    have := met (u, v); have := met (v, u)
    grind [Graph.Adjacent]⟩

/-! ## Bounds -/

/-- The rule `cliques`, for the kind of set that `search` looks for. -/
private def checkSearch {Kind : List Nat → Prop} (W : Weights G) (isSet : ∀ {set}, Kind set → G.IsSet set)
    (search : (limit : Nat) → Confirmed (Within Kind W.units limit)) (step : Json) : Checked (Bound G Kind) := do
  Read.only step ["bound"]
  let stated ← Read.field step "bound" Read.rat
  let limit := (stated * W.scale).floor.toNat
  let ⟨rounded⟩ ← require (W.value limit ≤ stated) "its bound is negative"
  let ⟨within⟩ ← search limit
  return ⟨stated, fun set kind => Rat.le_trans ((W.bound isSet limit within).property set kind) rounded⟩

private def searchCliques (A : Adjacency G) (W : Weights G) (limit : Nat) :
    Confirmed (Within G.IsClique W.units limit) := do
  let ⟨within⟩ ← Search.requireNoHeavierClique A.neighbours W.units limit
  return ⟨fun set clique => within set clique.1.1 fun u hu v hv different =>
    A.mem_iff.mpr (clique.2 u hu v hv different)⟩

private def searchIndependent (A : Adjacency G) (W : Weights G) (limit : Nat) :
    Confirmed (Within G.IsIndependent W.units limit) := do
  let ⟨within⟩ ← Search.requireNoHeavierSet A.neighbours W.units limit
  return ⟨fun set independent => within set independent.1.1 fun u hu v hv _ member =>
    independent.2 u hu v hv (A.mem_iff.mp member)⟩

private def cliqueStep (A : Adjacency G) (W : Weights G) (rule : String) (step : Json) : Checked (Bound G G.IsClique) :=
  match rule with
  | "cliques" => checkSearch W (·.1) (searchCliques A W) step
  | "cover" => checkCover A W step
  | "independent" => boundCliques A W (checkIndependent · · step)
  | "relaxation" => boundCliques A W (checkRelaxation · · step)
  | _ => unknownRule rule

private def independentStep (A : Adjacency G) (W : Weights G) (rule : String) (step : Json) :
    Checked (Bound G G.IsIndependent) :=
  match rule with
  | "cliques" => checkSearch W (·.1) (searchIndependent A W) step
  | "independent" => checkIndependent A W step
  | "relaxation" => checkRelaxation A W step
  | _ => unknownRule rule

/-- No set weighs more than all vertices. -/
private def evidentBound {Kind : List Nat → Prop} (W : Weights G) (isSet : ∀ {set}, Kind set → G.IsSet set) :
    Bound G Kind :=
  W.bound isSet _ (within_allUnits isSet W.units)

/-! ## The three problems -/

def cliqueRules (G : Graph) (names : Names) : Checked (Rules G.maxClique) := do
  let (A, W) := (← Adjacency.build G, ← Weights.build G)
  let fact (bound : Bound G G.IsClique) : Fact G.maxClique :=
    .bound bound fun _ ⟨set, clique, value⟩ => value ▸ bound.property set clique
  return {
    solution := checkSolution W names "clique" (·.1) A.requireClique
    evident := fun () => pure (fact (evidentBound W (·.1)))
    step := fun rule step => fact <$> cliqueStep A W rule step }

def independentRules (G : Graph) (names : Names) : Checked (Rules G.independentSet) := do
  let (A, W) := (← Adjacency.build G, ← Weights.build G)
  let fact (bound : Bound G G.IsIndependent) : Fact G.independentSet :=
    .bound bound fun _ ⟨set, independent, value⟩ => value ▸ bound.property set independent
  return {
    solution := checkSolution W names "vertices" (·.1) A.requireIndependent
    evident := fun () => pure (fact (evidentBound W (·.1)))
    step := fun rule step => fact <$> independentStep A W rule step }

def coverRules (G : Graph) (names : Names) : Checked (Rules G.vertexCover) := do
  let (A, W) := (← Adjacency.build G, ← Weights.build G)
  let fact (bound : Bound G G.IsIndependent) : Fact G.vertexCover :=
    .bound (W.weightOf (List.range G.size) - bound.val) fun _ ⟨_, cover, value⟩ => value ▸ le_cover W bound cover
  return {
    solution := checkSolution W names "vertices" (·.1) (requireVertexCover G)
    evident := fun () => pure (fact (evidentBound W (·.1)))
    step := fun rule step => fact <$> independentStep A W rule step }

end Certiopt.Sets
