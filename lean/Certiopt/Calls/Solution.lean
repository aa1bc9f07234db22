import Certiopt.Calls.Distance
/-!
# Checking a schedule

Each link gets the starts and ends of its calls in the order of time, and a sweep keeps the room that is left. A path
that the solution leaves out is found without proof, and then checked like any other.
-/
namespace Certiopt.Calls
variable {N : Calls} (net : Network N)

/-- At `time`, bandwidth is taken or released on some links. -/
private structure Event where
  time : Nat
  taken : Nat
  released : Nat
  links : List Nat

/-- The first event that finds too little room. -/
private def overload (room : Nat) : List Event → Option Event
  | [] => none
  | event :: later =>
    if event.taken ≤ room + event.released then overload (room + event.released - event.taken) later else some event

private theorem taken_le {room events} (sorted : events.Pairwise (·.time ≤ ·.time)) (h : overload room events = none)
    (time : Nat) : total events (fun e => if e.time ≤ time then e.taken else 0) ≤
      room + total events fun e => if e.time ≤ time then e.released else 0 := by
  induction events generalizing room with
  | nil => simp
  | cons event later ih =>
    by_cases past : event.time ≤ time
    · have := @ih (room + event.released - event.taken) sorted.tail
      grind [overload]
    · have future : ∀ e ∈ event :: later, ¬ e.time ≤ time := List.forall_mem_cons.mpr
        ⟨past, fun _ listed early => past (Nat.le_trans (List.rel_of_pairwise_cons sorted listed) early)⟩
      rw [total_eq_zero fun e listed => if_neg (future e listed)]
      exact Nat.zero_le _

private def events (start : Nat → Nat) (route : Nat → List Nat) : List Event :=
  (List.range N.size).flatMap fun i =>
    let links := route i
    [⟨start i, net.bandwidth i, 0, links⟩, ⟨start i + (N.call i).duration, 0, net.bandwidth i, links⟩]

/-- The order of the sweep, in which an end comes before a start at the same time. -/
@[inline] private def Event.rank (event : Event) : Nat := 2 * event.time + min event.taken 1

private def requireRoom (start : Nat → Nat) (route : Nat → List Nat) (distinct : ∀ i < N.size, (route i).Nodup) :
    Confirmed (∀ l < net.capacities.size, ∀ time, net.carried start route l time ≤ net.capacity l) := do
  let sorted := (events net start route).mergeSort fun a b => b.rank ≤ a.rank
  let onLink := buckets net.capacities.size sorted (·.links)
  let ⟨h⟩ ← requireAll (List.range net.capacities.size) fun l =>
    let found := overload (net.capacity l) (onLink.getD l [])
    require (found.isNone) s!"link {l} is overloaded at time {(found.map (·.time)).getD 0}"
  return ⟨fun l inside time => by
    have fine := Option.isNone_iff_eq_none.mp (h l (List.mem_range.mpr inside))
    rw [getD_buckets (by simp only [sorted, List.mem_mergeSort, events]; grind) inside] at fine
    have order : sorted.Pairwise fun a b => b.time ≤ a.time :=
      (List.pairwise_mergeSort (by grind) (by grind) _).imp (by grind [Event.rank])
    have bound := taken_le ((List.pairwise_reverse.mpr order).filter _) fine time
    have same : sorted.reverse.Perm (events net start route) := (List.reverse_perm _).trans (List.mergeSort_perm ..)
    simp only [total_filter, total_perm same, events, total_flatMap] at bound
    refine Nat.le_of_add_le_add_right (Nat.le_trans ?_ bound)
    rw [Network.carried, ← total_add]
    exact total_le_total (by grind)⟩

private def requirePath (call : Call) (path : List Nat) : Confirmed (N.IsPath call path) := do
  let ⟨simple⟩ ← requireDistinct path "node"
  let ⟨ends⟩ ← require (path.head? = some call.source ∧ path.getLast? = some call.target) "its path has other ends"
  let ⟨joined⟩ ← requireAll (hops path) fun hop => require (net.between hop).isSome "its path goes where no link is"
  let ⟨fixed⟩ ← require (call.path.all (path = ·)) "it leaves the path that the instance fixes"
  return ⟨simple, ends.1, ends.2, fun hop h => by
    obtain ⟨l, found⟩ := Option.isSome_iff_exists.mp (joined hop h)
    obtain ⟨link, own, joins⟩ := (net.between_iff ..).mp found
    exact ⟨link, List.mem_of_getElem? own, joins⟩, by grind⟩

/-- The parent and the depth of each node, if the network is a forest once directions are ignored. -/
private def forest (N : Calls) (count : Nat) : Option (Array (Nat × Nat)) := Id.run do
  let around := buckets count N.links fun link => [link.source, link.target]
  let mut places : Array (Option (Nat × Nat)) := .replicate count none
  let mut pending := (List.range count).map fun root => (root, root, 0)
  for _ in [0:count + 2 * N.links.length] do
    let (node, parent, depth) :: rest := pending | break
    pending := rest
    if (places.getD node none).isNone then
      places := places.setIfInBounds node (parent, depth)
      for link in around.getD node [] do
        pending := (link.source + link.target - node, node, depth + 1) :: pending
  let all := places.map (·.getD (0, 0))
  let isChild (u v : Nat) := (all.getD u (0, 0)).1 == v
  let spans := N.links.all fun link => isChild link.source link.target || isChild link.target link.source
  return if spans then all else none

/-- Climbs from both ends until they meet. `up` has the nodes before `u` in reverse, and `down` those after `v`. -/
private def climb (places : Array (Nat × Nat)) : (fuel u v : Nat) → (up down : List Nat) → Option (List Nat)
  | 0, _, _, _, _ => none
  | fuel + 1, u, v, up, down =>
    if u = v then up.reverseAux (u :: down) else
    let (aboveU, depthU) := places.getD u (0, 0)
    let (aboveV, depthV) := places.getD v (0, 0)
    if depthV ≤ depthU then climb places fuel aboveU v (u :: up) down else climb places fuel u aboveV up (v :: down)

/-- The path of a call for which the solution gives none. -/
private def onlyPath (places : Thunk (Option (Array (Nat × Nat)))) (i : Nat) : Checked (List Nat) := do
  let call := N.call i
  if let some fixed := call.path then return fixed
  let found ← match places.get with
    | some places => pure (climb places places.size call.source call.target [] [])
    | none => do pure (if (← net.forced i).isSome then net.somePath i else none)
  found.elim (reject s!"call {i + 1} has no forced route, and the solution gives no path") pure

def solution (names : Names) (json : Json) : Checked (Attained N.makespan) := do
  Read.fieldOr json "patterns" (fun _ => decline "patterns for an instance of calls") (pure ())
  Read.only json ["starts", "paths"]
  let starts ← Read.field json "starts" <| Read.array fun
    | .null => reject "a call is not scheduled"
    | start => Read.nat start
  let given ← Read.field? json "paths" (Read.array (Read.nullable (Read.list names.position)))
  unless starts.size = N.size ∧ given.all (·.size = N.size) do reject s!"the solution is not for {N.size} calls"
  let places := Thunk.mk fun () => forest N net.exits.size
  let paths ← (Array.range N.size).mapM fun i => match given.bind (·.getD i none) with
    | some path => pure path
    | none => onlyPath net places i
  let start i := starts.getD i 0
  let path i := paths.getD i []
  let ⟨released⟩ ← requireAll (List.range N.size) fun i =>
    require ((N.call i).release ≤ start i) s!"call {i + 1} starts before its release"
  let ⟨routed⟩ ← requireAll (List.range N.size) fun i => within s!"call {i + 1}" (requirePath net (N.call i) (path i))
  let ⟨fits⟩ ← requireRoom net start (fun i => net.route (path i))
    fun i inside => net.route_nodup (routed i (List.mem_range.mpr inside)).1
  return ⟨_, start, path, ⟨fun i inside => by grind, fun link listed time => by
    obtain ⟨l, inside, rfl⟩ := List.getElem_of_mem listed
    exact (net.carried_le_iff (List.getElem?_eq_getElem inside)).mp (fits l (net.size_eq ▸ inside) time)⟩, rfl⟩

end Certiopt.Calls
