import Certiopt.Periodic.Clients
import Certiopt.Periodic.Merges.Search
import Certiopt.Rules
/-!
# The rule `merges`

The search is repeated for several sets of allowed periods, such that each tree has all its nodes in one of them. Each
node with a period below `split_below` is a leaf or splits by some prime. Once those are decided, every other node lies
under an undecided one, so its period is a multiple of that one's. Nodes of one period are alike, so they are decided by
rising degree, where a leaf has the degree 1.
-/
namespace Certiopt.Periodic.Merges
open List

/-- All periods from this one on are allowed in every case. -/
@[irreducible] private def tracked : Nat := 256

private def allowedBy (roots decided : List Nat) : Periods :=
  let roots := roots.eraseDups
  let longest := total decided id
  (Array.range tracked).map fun p => roots.any (p % · = 0) || (p ≤ longest && decided.contains p)

private theorem allowedBy_allows {roots decided leaves : List Nat} {splits : List Split}
    (F : Forest roots leaves splits) (p : Nat) (node : p ∈ decided ∨ p ∈ leaves ++ splits.map (·.1)) :
    (allowedBy roots decided).Allows p := by
  by_cases small : p < tracked
  case neg => simp [Periods.Allows, allowedBy, small]
  suffices (∃ r ∈ roots, r ∣ p) ∨ p ≤ total decided id ∧ p ∈ decided by
    simpa [Periods.Allows, allowedBy, small, Nat.dvd_iff_mod_eq_zero] using this
  refine node.symm.imp (F.descend (P := fun p => ∃ r ∈ roots, r ∣ p) ?_ ?_ p) fun h => ⟨le_total h (f := id), h⟩
  · exact fun r h => ⟨r, h, Nat.dvd_refl r⟩
  · exact fun s _ ⟨r, h, divides⟩ => ⟨r, h, Nat.dvd_mul_left_of_dvd divides _⟩

/-- The top of a tree. -/
private structure Top where
  /-- The periods of the nodes that are not yet decided. -/
  roots : List Nat
  decided : List Nat
  /-- How many leaves further splits may add. -/
  spare : Nat
  /-- The last decision. No node of its period is left that has a smaller degree. -/
  (period degree : Nat)

private def Top.next (top : Top) (period : Nat) (rest : List Nat) (degree : Nat) : Top :=
  { roots := if degree = 1 then rest else rest.merge (replicate degree (degree * period))
    decided := period :: top.decided, spare := top.spare - (degree - 1), period, degree }

private def Top.degrees (top : Top) (primes : Primes) (period : Nat) : List Nat :=
  (range (top.spare + 2)).filter fun k => (k = 1 ∨ primes.table.getD k true) ∧ (period = top.period → top.degree ≤ k)

/-- No way to complete the top gives the periods of a better tree. -/
private def Top.Refuted (top : Top) (g : Goal) (keys : List Nat) : Prop :=
  ∀ leaves splits, Forest top.roots leaves splits → total splits (·.2 - 1) ≤ top.spare →
    (top.period ∈ leaves → top.degree ≤ 1) → (∀ s ∈ splits, s.1 = top.period → top.degree ≤ s.2) →
    ¬ g.Better keys fun p => p ∈ top.decided ∨ p ∈ leaves ++ splits.map (·.1)

variable {g : Goal} {keys : List Nat}

private theorem Top.refuted_of_periods {top : Top} (none : ¬ g.Better keys (allowedBy top.roots top.decided).Allows) :
    top.Refuted g keys :=
  fun _ _ F _ _ _ B => none (B.mono (allowedBy_allows F))

private theorem Top.refuted_of_next {top : Top} {primes : Primes} {period : Nat} {rest : List Nat}
    (roots : top.roots = period :: rest)
    (all : ∀ k ∈ top.degrees primes period, (top.next period rest k).Refuted g keys) :
    top.Refuted g keys := by
  intro leaves splits F spare noLeaf noSmaller B
  rw [roots] at F
  by_cases leaf : period ∈ leaves
  · obtain ⟨others, perm⟩ := exists_perm_cons leaf
    refine all 1 (by grind [Top.degrees]) others splits ⟨F.proper, (F.perm perm (.refl _)).balance.cons_inv⟩ spare
      (fun _ => Nat.le_refl 1) (fun s h _ => Nat.le_of_lt (F.proper s h).2.1) (B.mono fun p => ?_)
    simp only [Top.next, mem_append, perm.mem_iff, mem_cons]
    grind
  have inner : period ∈ splits.map (·.1) := by
    simpa only [mem_append, leaf, false_or] using F.balance.mem_iff.mpr mem_cons_self
  obtain ⟨⟨q, k⟩, chosen, least⟩ := exists_largest (l := splits.filter (·.1 = period)) (by simpa using inner)
    (top.spare + 1 - ·.2)
  obtain ⟨member, rfl⟩ : (q, k) ∈ splits ∧ q = period := by simpa using chosen
  obtain ⟨others, perm⟩ := exists_perm_cons member
  have prime := (F.proper _ member).2
  have two : 2 ≤ k := prime.1
  have sorted := F.perm (.refl _) perm
  rw [total_perm perm, total_cons] at spare
  have listed : k ∈ top.degrees primes q := by
    refine mem_filter.mpr ⟨mem_range.mpr ?_, decide_eq_true ⟨.inr (primes.complete k prime), noSmaller _ member⟩⟩
    simp only at spare
    omega
  refine all k listed leaves others ⟨fun s h => sorted.proper s (mem_cons_of_mem _ h), perm_iff_count.mpr fun p => ?_⟩
    (Nat.le_sub_of_add_le' spare) (absurd · leaf) (fun s h same => ?_) (B.mono fun p => ?_)
  · have := sorted.counts p
    simp only [Top.next, if_neg (show k ≠ 1 by omega), count_append, (merge_perm_append _).count_eq, count_cons,
      children_cons, map_cons] at this ⊢
    omega
  · have := least s (mem_filter.mpr ⟨perm.mem_iff.mpr (mem_cons_of_mem _ h), decide_eq_true same⟩)
    simp only [Top.next] at this spare ⊢
    omega
  · simp only [Top.next, mem_append, (perm.map _).mem_iff, map_cons, mem_cons]
    grind

/-- The library's hash of an array allocates for each entry. -/
private def digest (periods : Periods) : UInt64 := periods.foldl (fun sum allowed => 3 * sum + allowed.toUInt64) 0

private local instance : Hashable Periods := ⟨digest⟩

/-- The cases that have been searched. -/
private abbrev Known (g : Goal) (keys : List Nat) :=
  { cases : Std.HashSet Periods // ∀ periods ∈ cases, ¬ g.Better keys periods.Allows }

/-- Runs a check on each member of a list, and hands a state from each to the next. -/
private def requireEach {α σ : Type} {p : α → Prop} (check : (x : α) → σ → Checked { _s : σ // p x }) :
    (list : List α) → σ → Checked { _s : σ // ∀ x ∈ list, p x }
  | [], state => pure ⟨state, by simp⟩
  | x :: rest, state => do
    let ⟨state, first⟩ ← check x state
    let ⟨state, others⟩ ← requireEach check rest state
    return ⟨state, forall_mem_cons.mpr ⟨first, others⟩⟩

/-- Whether the costs of the clients alone rule these periods out. -/
private def isDear (g : Goal) (keys : List Nat) (periods : Periods) : Bool :=
  let c := Costs.of g periods
  c.budget < total keys c.cost

private theorem isDear_sound {periods : Periods} (dear : isDear g keys periods) : ¬ g.Better keys periods.Allows :=
  fun B => Nat.not_le.mpr (of_decide_eq_true dear) ((Costs.of g periods).total_le_total B)

private def searchCase (primes : Primes) (rising : keys.Pairwise (· ≤ ·)) (periods : Periods) (known : Known g keys) :
    Checked { _known : Known g keys // ¬ g.Better keys periods.Allows } :=
  match requireNoneBetter (.of g periods) primes keys rising with
  | .error failure => .error failure
  | .ok ⟨refuted⟩ => pure ⟨⟨known.val.insert periods, fun other h =>
      (Std.HashSet.mem_insert.mp h).elim (eq_of_beq · ▸ refuted) (known.property other)⟩, refuted⟩

private def refute (primes : Primes) (splitBelow : Nat) (rising : keys.Pairwise (· ≤ ·)) (fuel : Nat) (top : Top)
    (known : Known g keys) : Checked { _known : Known g keys // top.Refuted g keys } :=
  let periods := allowedBy top.roots top.decided
  if settled : periods ∈ known.val ∨ isDear g keys periods then
    pure ⟨known, Top.refuted_of_periods (settled.elim (known.property _) isDear_sound)⟩
  else match fuel, roots : top.roots, top.roots.any (· < splitBelow) with
    | fuel + 1, period :: rest, true => do
      let ⟨known, all⟩ ← requireEach (fun k => refute primes splitBelow rising fuel (top.next period rest k))
        (top.degrees primes period) known
      return ⟨known, Top.refuted_of_next roots all⟩
    | _, _, _ => do
      let ⟨known, refuted⟩ ← searchCase primes rising periods known
      return ⟨known, Top.refuted_of_periods refuted⟩

private def mostClients : Nat := 2000

private def mostSplitBelow : Nat := 12

def check {S : Shares} (C : Clients S) (m : Measure) (body : Json) : Checked (Fact (m.problem S)) := do
  Read.only body ["bound", "split_below"]
  let bound ← Read.field body "bound" Read.rat
  let splitBelow ← Read.field body "split_below" Read.nat
  let count := C.weights.length
  if count > mostClients ∨ splitBelow > mostSplitBelow then
    decline s!"the rule \"merges\" with more than {mostClients} clients or \"split_below\" above {mostSplitBelow}"
  unless 0 < bound do reject "its bound is not positive"
  let g := C.goal m bound
  let keys := ((C.keys m).map g.round).mergeSort
  let ⟨_, refuted⟩ ← refute (g := g) (keys := keys) (.upTo count) splitBelow (mergeSort_rising _) (2 * count)
    ⟨[1], [], count - 1, 0, 0⟩ ⟨{}, by simp⟩
  return .bound bound <| C.noneBetter m fun B => by
    obtain ⟨leaves, splits, M, -⟩ : g.Better keys := B.roundAll.perm (mergeSort_perm ..).symm
    have : count = _ := Eq.trans (by simp [keys, count, Clients.keys]) M.length
    exact refuted _ splits M.tree (by simp only; omega) (by simp) (by simp) ⟨leaves, splits, M, fun _ => .inr⟩

end Certiopt.Periodic.Merges
