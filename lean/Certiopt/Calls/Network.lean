import Std.Data.HashMap
import Certiopt.Base.Scale
import Certiopt.Calls.Total
/-!
# The network in whole numbers

Capacities and bandwidths are put on one denominator, and links go by their positions. The specification gives a path
by its nodes. Here it becomes a *route*, the list of its links.
-/
namespace Certiopt.Calls

structure Network (N : Calls) where
  capacities : Array Nat
  bandwidths : Array Nat
  scale : Nat
  /-- The link that leads from one node to another. -/
  between : Nat × Nat → Option Nat
  /-- For each node, the next nodes with the links to them. -/
  exits : Array (List (Nat × Nat))
  scale_pos : 0 < scale
  size_eq : capacities.size = N.links.length
  capacity_eq : ∀ (l : Nat) link, N.links[l]? = some link → ((capacities.getD l 0 : Nat) : Rat) = link.capacity * scale
  bandwidth_eq : ∀ i < N.size, ((bandwidths.getD i 0 : Nat) : Rat) = (N.call i).bandwidth * scale
  duration_pos : ∀ i < N.size, 0 < (N.call i).duration
  between_iff : ∀ hop l, between hop = some l ↔ ∃ link, N.links[l]? = some link ∧ N.joins link hop
  mem_exits : ∀ u v l, between (u, v) = some l → (v, l) ∈ exits.getD u []

private theorem toNat_scaled {scale : Nat} {x : Rat} (divides : x.den ∣ scale) (sign : 0 ≤ x.num) :
    (((scaled scale x).toNat : Nat) : Rat) = x * scale := by
  have : 0 ≤ scaled scale x := Int.mul_nonneg sign (Int.natCast_nonneg _)
  rw [← scaled_eq divides, ← Rat.intCast_natCast, Int.toNat_of_nonneg this]

/-- The hops that the links join, each with its link. -/
private def arcs (N : Calls) : List ((Nat × Nat) × Nat) :=
  N.links.zipIdx.flatMap fun (link, l) =>
    ((link.source, link.target), l) :: if N.directed then [] else [((link.target, link.source), l)]

private theorem mem_arcs {N : Calls} {hop l} :
    (hop, l) ∈ arcs N ↔ ∃ link, N.links[l]? = some link ∧ N.joins link hop := by
  simp only [arcs, List.mem_flatMap, Prod.exists, List.mem_zipIdx_iff_getElem?, joins]
  constructor
  · rintro ⟨link, k, h⟩
    exact ⟨link, by grind⟩
  · rintro ⟨link, h⟩
    exact ⟨link, l, by grind⟩

def Network.build (N : Calls) : Checked (Network N) := do
  let calls := (List.range N.size).map fun i => (N.call i).bandwidth
  let numbers := N.links.map (·.capacity) ++ calls
  let ⟨signs⟩ ← requireAll numbers fun x => require (0 ≤ x.num) "a capacity or a bandwidth is negative"
  let ⟨durations⟩ ← requireAll (List.range N.size) fun i =>
    require (0 < (N.call i).duration) s!"call {i + 1} has no duration"
  let scale := commonDenominator numbers
  have exact x (h : x ∈ numbers) := toNat_scaled (den_dvd_commonDenominator h) (signs x h)
  let all := arcs N
  let table := Std.HashMap.ofList all
  let nodes := all.foldl (fun nodes (hop, _) => max nodes (max hop.1 hop.2 + 1)) 0
  let ⟨found⟩ ← requireAll all fun arc =>
    require (table[arc.1]? = some arc.2 ∧ arc.1.1 < nodes) "two links are parallel"
  have between_iff hop l : table[hop]? = some l ↔ (hop, l) ∈ all := by
    refine ⟨fun h => ?_, fun h => (found _ h).1⟩
    have : hop ∈ table := by grind
    obtain ⟨k, listed⟩ : ∃ k, (hop, k) ∈ all := by simpa [table] using this
    have := (found _ listed).1
    grind
  let leaving := buckets nodes all ([·.1.1])
  return {
    capacities := N.links.toArray.map fun link => (scaled scale link.capacity).toNat
    bandwidths := calls.toArray.map fun x => (scaled scale x).toNat
    scale
    between := (table[·]?)
    exits := leaving.map (List.map fun arc => (arc.1.2, arc.2))
    scale_pos := commonDenominator_pos _
    size_eq := by simp
    capacity_eq := fun l link h => by
      simpa [h] using exact link.capacity (List.mem_append_left _ (List.mem_map_of_mem (List.mem_of_getElem? h)))
    bandwidth_eq := fun i h => by
      simpa [calls, h] using exact _ (List.mem_append_right _ (List.mem_map_of_mem (List.mem_range.mpr h)))
    duration_pos := by simpa using durations
    between_iff := fun hop l => (between_iff hop l).trans mem_arcs
    mem_exits := fun u v l h => by
      have listed := (between_iff ..).mp h
      have : ((u, v), l) ∈ leaving.getD u [] := by
        rw [getD_buckets (by simp) (found _ listed).2]
        simpa
      cases own : leaving[u]? with
      | none => simp [own] at this
      | some list => simpa [own] using ⟨u, by simpa [own] using this⟩ }

namespace Network
variable {N : Calls} (net : Network N)

@[inline] def capacity (l : Nat) : Nat := net.capacities.getD l 0

@[inline] def bandwidth (i : Nat) : Nat := net.bandwidths.getD i 0

def route (path : List Nat) : List Nat := (hops path).filterMap net.between

theorem mem_route {path} {l : Nat} : l ∈ net.route path ↔ ∃ link, N.links[l]? = some link ∧ N.uses path link := by
  simp only [route, List.mem_filterMap, net.between_iff, uses, List.any_eq_true]
  grind

theorem lt_of_mem_route {path} {l : Nat} (h : l ∈ net.route path) : l < net.capacities.size := by
  have := net.size_eq
  grind [mem_route]

theorem hops_cons {u v : Nat} {rest} : hops (u :: v :: rest) = (u, v) :: hops (v :: rest) := rfl

/-- A simple path takes no link twice. -/
theorem route_nodup : ∀ {path : List Nat}, path.Nodup → (net.route path).Nodup
  | [], _ | [_], _ => by simp [route, hops]
  | u :: v :: rest, simple => by
    have later := route_nodup (List.nodup_cons.mp simple).2
    rw [route, hops_cons, List.filterMap_cons]
    split
    · exact later
    next l first =>
      refine List.nodup_cons.mpr ⟨fun again => ?_, later⟩
      obtain ⟨⟨a, b⟩, listed, second⟩ := List.mem_filterMap.mp again
      have := List.of_mem_zip listed
      simp only [net.between_iff, joins] at first second
      grind

/-- The scaled bandwidth on link `l` at a time. -/
def carried (start : Nat → Nat) (route : Nat → List Nat) (l time : Nat) : Nat :=
  total (List.range N.size) fun i =>
    if start i ≤ time ∧ time < start i + (N.call i).duration ∧ l ∈ route i then net.bandwidth i else 0

theorem carried_le_iff {start path link} {l time : Nat} (h : N.links[l]? = some link) :
    net.carried start (fun i => net.route (path i)) l time ≤ net.capacity l ↔
      N.load start path link time ≤ link.capacity := by
  have scaled : (net.carried start (fun i => net.route (path i)) l time : Rat) =
      N.load start path link time * net.scale := by
    rw [carried, natCast_total, load, ← sumOf_mul_right]
    refine sumOf_congr fun i hi => ?_
    simp only [mem_route, h, Option.some.injEq, exists_eq_left']
    split
    · exact net.bandwidth_eq i (List.mem_range.mp hi)
    · simp
  have positive : (0 : Rat) < net.scale := Rat.natCast_pos.mpr net.scale_pos
  rw [← Rat.natCast_le_natCast, scaled, capacity, net.capacity_eq l link h]
  exact ⟨fun le => Rat.le_of_mul_le_mul_right le positive,
    fun le => Rat.mul_le_mul_of_nonneg_right le (Rat.le_of_lt positive)⟩

end Network
end Certiopt.Calls
