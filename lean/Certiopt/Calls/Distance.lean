import Certiopt.Calls.Plan
/-!
# Shortest paths, and forced routes

A *potential* gives each node a number that rises along no link by more than the link's length. So every path is at
least as long as the rise between its ends. The distances from one node are a potential. The Bellman-Ford algorithm
finds them without proof, and one pass over the links checks them.

A route is *forced* if it is the call's only one. Give its links the length 1 and all others 0: it is forced exactly if
no path is shorter, since a shortest path then takes all its links.
-/
namespace Certiopt.Calls.Network
variable {N : Calls} (net : Network N)

/-- The distances from a node, and for each node the one before it on a shortest path. -/
structure Reached where
  distances : Array Nat
  previous : Array Nat

/-- Shortest paths over the links of capacity `width` or more. A node that none reaches is further than all others. -/
def shortestPaths (lengths : Array Nat) (width source : Nat) : Reached := Id.run do
  let count := net.exits.size
  let mut distances := (Array.replicate count (lengths.sum + 1)).setIfInBounds source 0
  let mut previous := Array.replicate count source
  let mut waiting := Array.replicate count false
  let mut round := #[source]
  for _ in [0:count] do
    if round.isEmpty then break
    let mut following := #[]
    for node in round do
      waiting := waiting.setIfInBounds node false
      let here := distances.getD node 0
      for (next, l) in net.exits.getD node [] do
        let there := here + lengths.getD l 0
        if there < distances.getD next 0 ∧ width ≤ net.capacity l then
          distances := distances.setIfInBounds next there
          previous := previous.setIfInBounds next node
          unless waiting.getD next true do
            waiting := waiting.setIfInBounds next true
            following := following.push next
    round := following
  return { distances, previous }

structure Potential (lengths : Array Nat) where
  /-- Only links of this capacity count. -/
  width : Nat
  heights : Array Nat
  rise : ∀ node, ∀ exit ∈ net.exits.getD node [], width ≤ net.capacity exit.2 →
    heights.getD exit.1 0 ≤ heights.getD node 0 + lengths.getD exit.2 0

def potential (lengths : Array Nat) (width source : Nat) : Checked (net.Potential lengths) := do
  let heights := (net.shortestPaths lengths width source).distances
  let ⟨h⟩ ← require (net.exits.size.all fun node _ => net.exits[node].all fun (next, l) =>
    net.capacity l < width ∨ heights.getD next 0 ≤ heights.getD node 0 + lengths.getD l 0) "a distance is wrong"
  return Potential.mk width heights fun node exit listed wide => by
    by_cases inside : node < net.exits.size
    · simp only [Nat.all_eq_finRange_all, List.all_eq_true] at h
      have := h ⟨node, inside⟩ (List.mem_finRange _) exit (by simpa [inside] using listed)
      grind
    · simp [inside] at listed

def lengthOf (lengths : Array Nat) (links : List Nat) : Nat := total links (lengths.getD · 0)

/-- No route of call `i` is shorter than this. -/
abbrev Distance (lengths : Array Nat) (i : Nat) :=
  { distance : Nat // ∀ links, net.IsRoute i links → distance ≤ lengthOf lengths links }

variable {net} in
theorem Potential.le_walk {lengths width target behind node links} (p : net.Potential lengths) (wide : p.width ≤ width)
    (walk : net.Walk width target behind node links) :
    p.heights.getD target 0 ≤ p.heights.getD node 0 + lengthOf lengths links := by
  induction walk with
  | arrive => exact Nat.le_add_right ..
  | step _ exit fits _ _ ih =>
    have := p.rise _ _ exit (Nat.le_trans wide fits)
    simp only [lengthOf, total_cons] at *
    omega

variable {net} in
def Potential.distance {lengths} (p : net.Potential lengths) (i : Nat) : net.Distance lengths i :=
  match fixed : (N.call i).path with
  | some path => ⟨lengthOf lengths (net.route path), fun _ route => route.fixed path fixed ▸ Nat.le_refl _⟩
  | none =>
    if wide : p.width ≤ net.bandwidth i then
      ⟨p.heights.getD (N.call i).target 0 - p.heights.getD (N.call i).source 0,
        fun _ route => Nat.sub_le_iff_le_add'.mpr (p.le_walk wide route.walk)⟩
    else ⟨0, fun _ _ => Nat.zero_le _⟩

/-- The nodes of the fixed path of call `i`, or else of one with the fewest hops that is wide enough. -/
def somePath (i : Nat) : Option (List Nat) :=
  let call := N.call i
  call.path <|>
    let reached := net.shortestPaths (.replicate net.capacities.size 1) (net.bandwidth i) call.source
    let hops := reached.distances.getD call.target 0
    if hops > net.capacities.size then none else
    some (hops.repeat (fun path => reached.previous.getD (path.headD 0) 0 :: path) [call.target])

/-- Links that every route of call `i` takes. -/
abbrev Forced (i : Nat) := { forced : List Nat // ∀ links, net.IsRoute i links → ∀ l ∈ forced, l ∈ links }

/-- The links of the route of call `i`, if that is forced. -/
def forced (i : Nat) : Checked (Option (net.Forced i)) := do
  let some path := net.somePath i | return none
  let own := net.route path
  let lengths := dense net.capacities.size (own.map (·, 1))
  let ⟨distance, least⟩ := (← net.potential lengths (net.bandwidth i) (N.call i).source).distance i
  let all := List.range net.capacities.size
  if h : lengthOf lengths all ≤ distance ∧ ∀ l ∈ own, 0 < lengths.getD l 0 then
    return some ⟨own, fun links route l listed => Decidable.byContradiction fun avoided => by
      have : lengthOf lengths (l :: links) ≤ lengthOf lengths all :=
        total_le_of_subset (List.nodup_cons.mpr ⟨avoided, route.distinct⟩)
          (by simpa [all] using ⟨net.lt_of_mem_route listed, route.inside⟩)
      have := least links route
      have := h.2 l listed
      simp only [lengthOf, total_cons] at *
      omega⟩
  else return none

end Certiopt.Calls.Network
