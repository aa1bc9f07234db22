import Std.Data.HashSet
import Certiopt.Base.Checked
import Certiopt.Periodic.Merges.Costs
/-!
# The search through the merges

A depth-first branch and bound. A state is a list of items by rising key. By the exchange argument it is enough to merge
its first `k` items, for each prime `k`, and a state whose costs exceed the budget is cut off. States that failed are
remembered where different merges often lead to the same one.
-/
namespace Certiopt.Periodic
open List

/-- For MAX only an item's longest period matters, so take the largest key that has it. Then more states are equal. -/
@[inline] def Goal.round (g : Goal) (key : Nat) : Nat :=
  match g.measure with
  | .max => max key (g.allowed / (g.allowed / key))
  | .ave => key

theorem Goal.Better.round {g : Goal} {key : Nat} {keys : List Nat} {periods : Nat → Prop}
    (B : g.Better (key :: keys) periods) : g.Better (g.round key :: keys) periods := by
  unfold Goal.round
  split
  case h_2 => exact B
  rename_i measure
  obtain ⟨leaves, splits, M, within⟩ := B
  obtain ⟨_, perm, images⟩ := exists_perm_map M.keys
  obtain ⟨⟨key, p⟩, rest, rfl, rfl, rfl⟩ := map_eq_cons_iff.mp images
  have M := M.perm perm
  refine ⟨(_, p) :: rest, splits, ⟨.refl _, M.tree, ?_⟩,
    fun p h => within p (((perm.map _).append_right _).mem_iff.mpr h)⟩
  have value := M.value
  rw [measure, Measure.value_max_le, forall_mem_cons] at value ⊢
  obtain ⟨positive, fits⟩ := M.fits mem_cons_self
  exact ⟨(Nat.le_div_iff_mul_le positive).mp
    (Nat.max_le.mpr ⟨(Nat.le_div_iff_mul_le positive).mpr fits, frequency_le positive fits⟩), value.2⟩

theorem Goal.Better.roundAll {g : Goal} {keys : List Nat} {periods : Nat → Prop} (B : g.Better keys periods) :
    g.Better (keys.map g.round) periods := by
  suffices ∀ others, g.Better (keys ++ others) periods → g.Better (keys.map g.round ++ others) periods by
    simpa using this [] (by simpa)
  clear B
  induction keys with
  | nil => simp
  | cons key keys ih => exact fun others B => (ih _ (B.round.perm perm_middle.symm)).perm perm_middle

namespace Merges

private structure Item (c : Costs) where
  key : Nat
  cost : Nat
  cost_eq : cost = c.cost key
deriving DecidableEq

variable {c : Costs}

/-- A state with its hash, so that a growing table need not walk through its states again. -/
private structure Hashed (c : Costs) where
  digest : UInt64
  state : List (Item c)
deriving DecidableEq

private instance : Hashable (Hashed c) := ⟨(·.digest)⟩

private def hashed (state : List (Item c)) : Hashed c := ⟨state.foldl (mixHash · ·.key.toUInt64) 0, state⟩

private abbrev keysOf (state : List (Item c)) : List Nat := state.map (·.key)

private def insert (item : Item c) : List (Item c) → List (Item c)
  | [] => [item]
  | state@(next :: rest) => if item.key ≤ next.key then item :: state else next :: insert item rest

private theorem insert_perm (item : Item c) (state : List (Item c)) : (insert item state).Perm (item :: state) := by
  fun_induction insert with
  | case1 | case2 => exact .refl _
  | case3 _ _ _ ih => exact (ih.cons _).trans (.swap ..)

private theorem insert_rising (item : Item c) {state : List (Item c)} (rising : state.Pairwise (·.key ≤ ·.key)) :
    (insert item state).Pairwise (·.key ≤ ·.key) := by
  fun_induction insert with
  | case1 => simp
  | case2 => rw [pairwise_cons] at rising; simp only [pairwise_cons]; grind
  | case3 _ rest =>
    simp only [pairwise_cons, (insert_perm item rest).mem_iff, forall_mem_cons] at rising ⊢
    grind

private structure Progress (c : Costs) where
  failed : Std.HashSet (Hashed c) := {}
  /-- The items in the remembered states. -/
  held : Nat := 0
  visited : Nat := 0
  /-- The search has ended, since it found a better tree. -/
  stopped : Bool := false

/-- What is remembered is true, and so is `claim` unless the search has stopped. -/
private def Progress.Shows (progress : Progress c) (claim : Prop) : Prop :=
  (∀ old ∈ progress.failed, ¬ c.Better (keysOf old.state)) ∧ (progress.stopped = false → claim)

/-- A search takes a state and its cost. -/
private abbrev Search (c : Costs) := List (Item c) → Nat → Progress c → Progress c

private def Search.Sound (search : Search c) : Prop :=
  ∀ state progress claim, state.Pairwise (·.key ≤ ·.key) → progress.Shows claim →
    (search state (total state (·.cost)) progress).Shows (¬ c.Better (keysOf state))

/-- For a prime `count`, searches `rest` with the parent of so many items, whose keys join to `joint`. -/
@[inline] private def descend (primes : Primes) (deeper : Search c) (count joint : Nat) : Search c :=
  fun rest spent progress =>
    if primes.table.getD count true then
      let key := c.goal.round (count * joint)
      let cost := c.cost key
      if cost + spent ≤ c.budget then deeper (insert ⟨key, cost, rfl⟩ rest) (cost + spent) progress else progress
    else progress

private theorem descend_sound (primes : Primes) {deeper : Search c} (sound : deeper.Sound) (count joint : Nat)
    {rest : List (Item c)} {progress : Progress c} {claim : Prop} (rising : rest.Pairwise (·.key ≤ ·.key))
    (old : progress.Shows claim) :
    (descend primes deeper count joint rest (total rest (·.cost)) progress).Shows
      (Prime count → ¬ c.Better (count * joint :: keysOf rest)) := by
  unfold descend
  split
  case isFalse composite => exact ⟨old.1, fun _ prime => absurd (primes.complete _ prime) composite⟩
  extract_lets key cost
  split
  · have perm := insert_perm ⟨key, cost, rfl⟩ rest
    have new := sound _ progress claim (insert_rising ⟨key, cost, rfl⟩ rising) old
    rw [total_perm perm, total_cons] at new
    exact ⟨new.1, fun running _ B => new.2 running (B.round.perm (perm.map Item.key).symm)⟩
  next dear =>
    refine ⟨old.1, fun _ _ B => dear ?_⟩
    simpa [Item.cost_eq] using c.total_le_total B.round

/-- Tries the group of `count` items whose keys join to `joint`, and then each larger one. -/
@[specialize] private def groups (primes : Primes) (deeper : Search c) (count joint : Nat) (rest : List (Item c))
    (spent : Nat) (progress : Progress c) : Progress c :=
  let tried := descend primes deeper count joint rest spent progress
  match rest with
  | [] => tried
  | next :: rest =>
    if tried.stopped then tried
    else groups primes deeper (count + 1) (c.goal.measure.join joint next.key) rest (spent - next.cost) tried

private theorem groups_sound (primes : Primes) {deeper : Search c} (sound : deeper.Sound) (count joint : Nat)
    {rest : List (Item c)} {progress : Progress c} {claim : Prop} (rising : rest.Pairwise (·.key ≤ ·.key))
    (old : progress.Shows claim) :
    (groups primes deeper count joint rest (total rest (·.cost)) progress).Shows (∀ j ≤ rest.length, Prime (count + j) →
      ¬ c.Better ((count + j) * c.goal.measure.join joint (c.goal.measure.joinAll ((keysOf rest).take j)) ::
        (keysOf rest).drop j)) := by
  induction rest generalizing count joint progress claim with
  | nil => simpa [groups] using descend_sound primes sound count joint rising old
  | cons next rest ih =>
    have first := descend_sound primes sound count joint rising old
    rw [groups]
    generalize descend primes deeper count joint _ _ progress = tried at first
    split
    next stopped => exact ⟨first.1, by simp [stopped]⟩
    next running =>
      have later := ih (count + 1) (c.goal.measure.join joint next.key) rising.of_cons first
      rw [total_cons, Nat.add_sub_cancel_left]
      refine ⟨later.1, fun ended j small => ?_⟩
      cases j with
      | zero => simpa using first.2 (by simpa using running)
      | succ j =>
        simpa [Measure.join_assoc, Nat.add_assoc, Nat.add_comm 1] using later.2 ended j (by simpa using small)

/-- A state is remembered if its search visited so many others. -/
private def worthRemembering : Nat := 4

/-- The memory is cleared when its states have so many items. -/
private def mostHeld : Nat := 20000000

private def Progress.remember (progress : Progress c) (state : List (Item c)) : Progress c :=
  if progress.held > mostHeld then { progress with failed := {}, held := 0 }
  else { progress with failed := progress.failed.insert (hashed state), held := progress.held + state.length }

private def search (primes : Primes) (remembers : Bool) (fuel : Nat) (state : List (Item c)) (spent : Nat)
    (progress : Progress c) : Progress c :=
  match fuel, state with
  | _, [] => progress
  | _, [root] => if c.goal.allowed < root.key then progress else { progress with stopped := true }
  | 0, _ => { progress with stopped := true }
  | fuel + 1, first :: rest =>
    if remembers && progress.failed.contains (hashed state) then progress else
    let before := progress.visited
    let after := groups primes (search primes remembers fuel) 1 first.key rest (spent - first.cost)
      { progress with visited := before + 1 }
    if remembers && !after.stopped && before + worthRemembering ≤ after.visited then after.remember state else after

private theorem search_sound (primes : Primes) (remembers : Bool) (fuel : Nat) :
    Search.Sound (search (c := c) primes remembers fuel) := by
  induction fuel using Nat.strongRecOn with | _ fuel ih =>
  intro state progress claim rising old
  unfold search
  split
  · exact ⟨old.1, fun _ B => by simpa using B.nonempty⟩
  · split
    next large => exact ⟨old.1, fun _ B => Nat.not_le.mpr large (B.key_le (by simp))⟩
    next => exact ⟨old.1, by simp⟩
  · exact ⟨old.1, by simp⟩
  rename_i fuel first rest several
  split
  next known => exact ⟨old.1, fun _ => old.1 (hashed _) (by simp_all)⟩
  extract_lets before after
  have all := groups_sound primes (ih fuel (by omega)) 1 first.key (progress := { progress with visited := before + 1 })
    rising.of_cons old
  have new : after.Shows (¬ c.Better (keysOf (first :: rest))) := by
    simp only [after, total_cons, Nat.add_sub_cancel_left]
    refine ⟨all.1, fun ended B => ?_⟩
    obtain ⟨k, small, prime, merged⟩ := B.merge (pairwise_map.mpr rising) (by cases rest <;> simp_all)
    obtain ⟨j, rfl⟩ := Nat.exists_eq_add_one.mpr (Nat.zero_lt_of_lt prime.1)
    have small : j ≤ rest.length := by simpa using small
    exact all.2 ended j small (Nat.add_comm .. ▸ prime)
      (by simpa [Measure.merge, Nat.min_eq_left small, Nat.add_comm] using merged)
  clear_value after
  unfold Progress.remember
  repeat' split
  · exact ⟨by simp, new.2⟩
  · exact ⟨by have := new.1; have := new.2; grind [hashed], new.2⟩
  · exact new

/-- `keys` are in rising order. -/
def requireNoneBetter (c : Costs) (primes : Primes) (keys : List Nat) (rising : keys.Pairwise (· ≤ ·)) :
    Confirmed (¬ c.Better keys) := do
  let state := keys.map fun key => (⟨key, c.cost key, rfl⟩ : Item c)
  let remembers := c.goal.measure = .max ∨ (keys.zip keys.tail).any fun (a, b) => a = b
  let ⟨ended⟩ ← require ((search primes remembers keys.length state (total state (·.cost)) {}).stopped = false)
    "some merges give a better tree"
  return ⟨by
    simpa [state, Function.comp_def] using
      (search_sound primes _ _ state {} True (pairwise_map.mpr rising) ⟨by simp, by simp⟩).2 ended⟩

end Merges
end Certiopt.Periodic
