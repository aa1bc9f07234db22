import Certiopt.Calls.Plan
import Certiopt.Calls.Together
import Certiopt.Calls.Windows
/-!
# All paths of some calls, and the rule `routing`

A depth-first search lists the simple paths that are wide enough for a call. The rule is the covering bound for calls
on any of these paths.
-/
namespace Certiopt.Calls.Network
variable {N : Calls} (net : Network N)

/-- The most calls of one step. -/
def mostMembers : Nat := 10000

/-- The most links that are looked at while the paths of one step are listed. -/
def listingSteps : Nat := 10000000

private def walks (width target : Nat) : (fuel : Nat) → (behind : List Nat) → (node : Nat) → List (List Nat)
  | 0, _, _ => []
  | fuel + 1, behind, node =>
    if node = target then [[]] else (net.exits.getD node []).flatMap fun (next, l) =>
      if width ≤ net.capacity l ∧ next ∉ behind then (walks width target fuel (next :: behind) next).map (l :: ·)
      else []

/-- What is left of a budget after `walks`. It stops when that is 0. -/
private def afford (width target : Nat) : (fuel : Nat) → (behind : List Nat) → (node budget : Nat) → Nat
  | 0, _, _, budget => budget
  | fuel + 1, behind, node, budget =>
    if node = target then budget else (net.exits.getD node []).foldl (init := budget) fun budget (next, l) =>
      let budget := budget - behind.length
      if 0 < budget ∧ width ≤ net.capacity l ∧ next ∉ behind then afford width target fuel (next :: behind) next budget
      else budget

private theorem mem_walks {width target behind node links fuel} (walk : net.Walk width target behind node links)
    (enough : links.length < fuel) : links ∈ net.walks width target fuel behind node := by
  induction walk generalizing fuel with
  | arrive =>
    obtain _ | fuel := fuel
    · cases enough
    · simp [walks]
  | step away exit wide fresh _ ih =>
    obtain _ | fuel := fuel
    · cases enough
    rw [walks, if_neg away]
    exact List.mem_flatMap.mpr ⟨_, exit, by simpa [wide, fresh] using ih (Nat.lt_of_succ_lt_succ enough)⟩

/-- The routes of call `i`, by their number of links and then by their links. -/
private def routes (i : Nat) : List (List Nat) :=
  let call := N.call i
  let all := match call.path with
    | some path => [net.route path]
    | none => net.walks (net.bandwidth i) call.target (net.capacities.size + 1) [call.source] call.source
  let valid := all.filter fun links =>
    links.Nodup ∧ ∀ l ∈ links, l < net.capacities.size ∧ net.bandwidth i ≤ net.capacity l
  valid.mergeSort fun a b => (compare a.length b.length |>.then (compare a b)).isLE

private theorem mem_routes {i links} (route : net.IsRoute i links) : links ∈ net.routes i := by
  refine List.mem_mergeSort.mpr (List.mem_filter.mpr
    ⟨?_, decide_eq_true ⟨route.distinct, fun l h => ⟨route.inside l h, route.wide l h⟩⟩⟩)
  split
  next path fixed => simp [route.fixed path fixed]
  · have := route.distinct.length_le_of_subset (l₂ := List.range net.capacities.size)
      fun l h => by simp [route.inside l h]
    exact net.mem_walks route.walk (Nat.lt_succ_of_le (by simpa using this))

/-- The members with their paths, which are numbered member by member. -/
def choices (members : Array Nat) : Choices :=
  let all := members.map net.routes
  let firsts := all.foldl (fun firsts own => firsts.push (firsts.back?.getD 0 + own.length)) #[0]
  { capacities := net.capacities
    count := members.size
    lists := all.mapIdx fun m own =>
      (own.zipIdx (firsts.getD m 0)).map fun (links, number) => ⟨number, m, net.bandwidth (members.getD m 0), links⟩
    own := fun m p listed => by
      by_cases inside : m < members.size
      · simp only [all, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx, Array.getElem?_map,
          Array.getElem?_eq_getElem inside, Option.map_some, Option.getD_some, List.mem_map] at listed
        obtain ⟨_, listed, rfl⟩ := listed
        exact ⟨rfl, inside, of_decide_eq_true
          (List.mem_filter.mp (List.mem_mergeSort.mp (List.fst_mem_of_mem_zipIdx listed))).2⟩
      · simp [all, inside] at listed }

private theorem exists_path {members : Array Nat} {m links} (inside : m < members.size)
    (route : net.IsRoute (members.getD m 0) links) :
    ∃ p ∈ (net.choices members).paths m, p.size = net.bandwidth (members.getD m 0) ∧ p.links = links := by
  obtain ⟨k, own⟩ := List.getElem?_of_mem (net.mem_routes route)
  simp only [Choices.paths, choices, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx, Array.getElem?_map,
    Array.getElem?_eq_getElem inside, Option.map_some, Option.getD_some] at own ⊢
  exact ⟨_, List.mem_map_of_mem (List.mk_add_mem_zipIdx_iff_getElem?.mpr own), rfl, rfl⟩

/-- Distinct calls whose paths are few enough to list. -/
structure Members (net : Network N) where
  calls : Array Nat
  listed : calls.toList.Nodup ∧ ∀ i ∈ calls.toList, i < N.size

def members (calls : Array Nat) : Checked (Members net) := do
  let ⟨listed⟩ ← requirePositions calls.toList N.size "call"
  if mostMembers < calls.size then decline s!"a step with the paths of more than {mostMembers} calls"
  let budget := calls.foldl (init := listingSteps) fun budget i =>
    let call := N.call i
    if call.path.isSome then budget else
    net.afford (net.bandwidth i) call.target (net.capacities.size + 1) [call.source] call.source budget
  if budget = 0 then decline "calls with so many paths" else return ⟨calls, listed⟩

namespace Members
variable {net} (M : Members net)

@[inline] def call (m : Nat) : Nat := M.calls.getD m 0

theorem call_lt {m} (inside : m < M.calls.size) : M.call m < N.size := M.listed.2 _ (by simp [call, inside])

theorem total_calls {f : Nat → Nat} :
    total M.calls.toList f = total (List.range M.calls.size) fun m => f (M.call m) := by
  rw [← total_map (h := M.call)]
  congr 1
  exact List.ext_getElem (by simp) fun m inside _ => by simp [call, show m < M.calls.size from inside]

def window (stop m : Nat) : Window :=
  let call := N.call (M.call m)
  { release := call.release, duration := max call.duration 1, deadline := stop, positive := by omega }

/-- The members on the paths `C`, when they must end by `stop`. -/
def windows (C : Choices) (stop : Nat) : Windows := { C with windows := (Array.range M.calls.size).map (M.window stop) }

theorem window_eq {C stop m} (inside : m < M.calls.size) :
    let own := (M.windows C stop).window m
    own.release = (N.call (M.call m)).release ∧ own.duration = (N.call (M.call m)).duration ∧ own.deadline = stop := by
  simpa [Windows.window, windows, window, inside] using Nat.max_eq_left (net.duration_pos _ (M.call_lt inside))

theorem schedule {stop} (plan : net.Plan stop) :
    ∃ pick, (M.windows (net.choices M.calls) stop).Schedule (fun m => plan.start (M.call m)) pick := by
  have each m : ∃ p, m < M.calls.size → p ∈ (net.choices M.calls).paths m ∧
      p.size = net.bandwidth (M.call m) ∧ p.links = plan.route (M.call m) := by
    by_cases inside : m < M.calls.size
    · exact (net.exists_path inside (plan.routed _ (M.call_lt inside))).imp fun _ h _ => h
    · exact ⟨⟨0, 0, 0, []⟩, (absurd · inside)⟩
  obtain ⟨pick, picked⟩ := Classical.axiomOfChoice each
  refine ⟨pick, fun m inside => (picked m inside).1, fun m inside => ?_, fun time l => ?_⟩
  · simpa only [M.window_eq inside] using ⟨plan.released _ (M.call_lt inside), plan.ends _ (M.call_lt inside)⟩
  · refine Nat.le_trans ?_ (plan.fits_members M.listed l time)
    rw [M.total_calls]
    refine total_le_total fun m listed => ?_
    have inside : m < M.calls.size := List.mem_range.mp listed
    simp only [M.window_eq inside, (picked m inside).2, share]
    split <;> simp [Plan.Runs, *]

/-- The bound that holds if the members alone cannot beat it. -/
def bound (c : Rat) (h : (M.windows (net.choices M.calls) (deadline c)).Impossible) : Fact N.makespan :=
  net.boundOfNoPlan c fun plan => (M.schedule plan).elim (h _)

end Members

def routing (step : Json) : Checked (Fact N.makespan) := do
  Read.only step ["prices", "limit"]
  let entries ← Read.field step "prices" (Read.array (Read.pair Read.nat Read.nat))
  let limit ← Read.field step "limit" Read.nat
  let M ← net.members (entries.map (·.1))
  let prices := dense N.size entries.toList
  let ⟨h⟩ ← (net.choices M.calls).agreement.requireLimit (fun p => prices.getD (M.call p.member) 0) limit
  net.spanBound M.calls.toList (prices.getD · 0) limit M.listed.2 fun _ plan time => by
    obtain ⟨pick, valid⟩ := M.schedule plan
    rw [M.total_calls]
    refine Nat.le_trans (total_le_total fun m listed => ?_) (valid.priced h time)
    have inside : m < M.calls.size := List.mem_range.mp listed
    simp only [M.window_eq inside, (Choices.own _ _ _ (valid.own m inside)).1]
    exact Nat.le_refl _

end Certiopt.Calls.Network
