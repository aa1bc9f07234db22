import Certiopt.Rules
import Certiopt.Calls.Network
/-!
# What every schedule has to satisfy

A *plan* is a schedule in the terms of `Network`. Each rule shows that no plan ends before its bound. The dual rules do
so by a *span*: if the calls that run at any one time weigh at most a limit, then their weights times their durations
need that sum over the limit in time steps.
-/
namespace Certiopt.Calls.Network
variable {N : Calls} (net : Network N)

/-- The links lead from a node to `target`, have the capacity `width`, and meet no node twice or of those `behind`. -/
inductive Walk (width target : Nat) : (behind : List Nat) → (node : Nat) → (links : List Nat) → Prop
  | arrive {behind} : Walk width target behind target []
  | step {behind node next l links} : node ≠ target → (next, l) ∈ net.exits.getD node [] → width ≤ net.capacity l →
    next ∉ behind → Walk width target (next :: behind) next links → Walk width target behind node (l :: links)

/-- The links of a path that call `i` can take. -/
structure IsRoute (i : Nat) (links : List Nat) : Prop where
  distinct : links.Nodup
  inside : ∀ l ∈ links, l < net.capacities.size
  wide : ∀ l ∈ links, net.bandwidth i ≤ net.capacity l
  walk : net.Walk (net.bandwidth i) (N.call i).target [(N.call i).source] (N.call i).source links
  fixed : ∀ path, (N.call i).path = some path → links = net.route path

/-- A schedule in which all calls end by `stop`. -/
structure Plan (stop : Nat) where
  start : Nat → Nat
  route : Nat → List Nat
  released : ∀ i < N.size, (N.call i).release ≤ start i
  ends : ∀ i < N.size, start i + (N.call i).duration ≤ stop
  routed : ∀ i < N.size, net.IsRoute i (route i)
  fits : ∀ l time, net.carried start route l time ≤ net.capacity l

private theorem walk_route {width target} : ∀ {rest node behind}, (node :: rest).Nodup → (∀ v ∈ rest, v ∉ behind) →
    (node :: rest).getLast? = some target → (∀ hop ∈ hops (node :: rest), ∃ link ∈ N.links, N.joins link hop) →
    (∀ l ∈ net.route (node :: rest), width ≤ net.capacity l) →
    net.Walk width target behind node (net.route (node :: rest))
  | [], _, _, _, _, last, _, _ => by
    cases last
    exact .arrive
  | next :: rest, node, behind, simple, fresh, last, joined, wide => by
    obtain ⟨link, listed, joins⟩ := joined (node, next) (by simp [hops_cons])
    obtain ⟨l, own⟩ := List.getElem?_of_mem listed
    have between := (net.between_iff _ l).mpr ⟨link, own, joins⟩
    have split : net.route (node :: next :: rest) = l :: net.route (next :: rest) := by
      simp [route, hops_cons, between]
    rw [List.getLast?_cons_cons] at last
    have := List.mem_of_getLast? last
    rw [split] at wide ⊢
    exact .step (by grind) (net.mem_exits _ _ _ between) (wide l (by simp)) (fresh next (by simp))
      (walk_route (List.nodup_cons.mp simple).2 (by grind) last (fun hop h => joined hop (List.mem_cons_of_mem _ h))
        fun l h => wide l (List.mem_cons_of_mem _ h))

private theorem fits_of_schedule {start path} (valid : N.IsSchedule start path) (l time : Nat) :
    net.carried start (fun i => net.route (path i)) l time ≤ net.capacity l := by
  cases h : N.links[l]? with
  | some link => exact (net.carried_le_iff h).mpr (valid.2 link (List.mem_of_getElem? h) time)
  | none => simp [carried, mem_route, h, total_eq_zero]

private theorem isRoute_of_schedule {start path i} (valid : N.IsSchedule start path) (inside : i < N.size) :
    net.IsRoute i (net.route (path i)) := by
  obtain ⟨simple, first, last, joined, fixed⟩ := (valid.1 i inside).2
  have wide l (used : l ∈ net.route (path i)) : net.bandwidth i ≤ net.capacity l := by
    refine Nat.le_trans (Nat.le_trans ?_ (le_total (List.mem_range.mpr inside)))
      (net.fits_of_schedule valid l (start i))
    simp [used, net.duration_pos i inside]
  refine ⟨net.route_nodup simple, fun _ => net.lt_of_mem_route, wide, ?_, fun _ h => by rw [fixed _ h]⟩
  obtain ⟨rest, own⟩ := List.head?_eq_some_iff.mp first
  rw [own] at simple last joined wide ⊢
  exact net.walk_route simple (by grind) last joined wide

theorem noneBetter {bound : Rat} (h : ∀ stop : Nat, net.Plan stop → bound ≤ stop) : N.makespan.NoneBetter bound := by
  rintro value ⟨start, path, valid, rfl⟩
  let finish (i : Nat) : Rat := (start i + (N.call i).duration : Nat)
  obtain ⟨stop, whole⟩ : ∃ stop : Nat, maxOf (List.range N.size) finish = stop := by
    rcases maxOf_attained (l := List.range N.size) (f := finish) with zero | ⟨i, _, own⟩
    · exact ⟨0, zero⟩
    · exact ⟨_, own⟩
  show bound ≤ maxOf _ finish
  exact whole ▸ h stop {
    start, route := fun i => net.route (path i)
    released := fun i inside => (valid.1 i inside).1
    ends := fun i inside => Rat.natCast_le_natCast.mp (whole ▸ le_maxOf (f := finish) (List.mem_range.mpr inside))
    routed := fun _ => net.isRoute_of_schedule valid
    fits := net.fits_of_schedule valid }

def wholeBound (bound : Nat) (h : ∀ stop, net.Plan stop → bound ≤ stop) : Fact N.makespan :=
  .bound bound (net.noneBetter fun stop plan => Rat.natCast_le_natCast.mpr (h stop plan))

/-- The last time by which a schedule that beats the bound ends. -/
def deadline (bound : Rat) : Nat := (bound.ceil - 1).toNat

def boundOfNoPlan (bound : Rat) (h : net.Plan (deadline bound) → False) : Fact N.makespan :=
  .bound bound <| net.noneBetter fun stop plan => Rat.not_lt.mp fun better => by
    have : (stop : Int) < bound.ceil := Rat.lt_ceil_iff.mpr better
    exact h { plan with ends := fun i inside => Nat.le_trans (plan.ends i inside) (by unfold deadline; omega) }

namespace Plan
variable {net} {stop : Nat} (plan : net.Plan stop)

abbrev Runs (i time : Nat) : Prop := plan.start i ≤ time ∧ time < plan.start i + (N.call i).duration

/-- Some calls alone overload no link either. -/
theorem fits_members {members : List Nat} (listed : members.Nodup ∧ ∀ i ∈ members, i < N.size) (l time : Nat) :
    total members (fun i => if plan.Runs i time ∧ l ∈ plan.route i then net.bandwidth i else 0) ≤ net.capacity l := by
  simp only [and_assoc]
  exact Nat.le_trans (total_le_of_subset listed.1 (by simpa using listed.2)) (plan.fits l time)

end Plan

def firstRelease (N : Calls) (members : List Nat) : Nat := (members.map fun i => (N.call i).release).min?.getD 0

theorem firstRelease_le {members : List Nat} {i} (h : i ∈ members) : firstRelease N members ≤ (N.call i).release :=
  List.min?_getD_le_of_mem (List.mem_map_of_mem h)

theorem Plan.firstRelease_le {net : Network N} {stop members} (plan : net.Plan stop)
    (inside : ∀ i ∈ members, i < N.size) :
    firstRelease N members ≤ stop := by
  cases members with
  | nil => exact Nat.zero_le _
  | cons i rest =>
    have := Network.firstRelease_le (N := N) (members := i :: rest) List.mem_cons_self
    have := plan.released i (inside i (by simp))
    have := plan.ends i (inside i (by simp))
    omega

/-- The bound from weights of the members, if those that run at one time never weigh more than `limit`. -/
def spanBound (members : List Nat) (weight : Nat → Nat) (limit : Nat) (inside : ∀ i ∈ members, i < N.size)
    (h : ∀ stop (plan : net.Plan stop) time,
      total members (fun i => if plan.Runs i time then weight i else 0) ≤ limit) :
    Checked (Fact N.makespan) := do
  let ⟨positive⟩ ← require (0 < limit) "its limit is 0"
  let work := total members fun i => weight i * (N.call i).duration
  return net.wholeBound (firstRelease N members + (work + limit - 1) / limit) fun stop plan => by
    have bound : work ≤ limit * (stop - firstRelease N members) := by
      refine Nat.le_trans (total_le_total fun i hi => Nat.mul_le_mul_left _ ?_)
        (total_overlap_le (fun time _ => h stop plan time) stop)
      have := firstRelease_le (N := N) hi
      have := plan.released i (inside i hi)
      have := plan.ends i (inside i hi)
      omega
    have := (Nat.div_le_iff_le_mul_add_pred positive (a := work + limit - 1)
      (c := stop - firstRelease N members)).mpr (by omega)
    have := plan.firstRelease_le inside
    omega

/-- No call ends before its release plus its duration. -/
def evident : Fact N.makespan :=
  let ends := (List.range N.size).map fun i => (N.call i).release + (N.call i).duration
  net.wholeBound (ends.max?.getD 0) fun stop plan => by
    cases h : ends.max? with
    | none => exact Nat.zero_le _
    | some last =>
      obtain ⟨i, inside, rfl⟩ := List.mem_map.mp (List.max?_mem h)
      rw [List.mem_range] at inside
      exact Nat.le_trans (Nat.add_le_add_right (plan.released i inside) _) (plan.ends i inside)

end Certiopt.Calls.Network
