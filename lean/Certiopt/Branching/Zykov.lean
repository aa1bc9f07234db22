import Certiopt.Branching.Tree
import Certiopt.Search.Heaviest
/-!
# Zykov trees: the branch tree for colours

Each vertex is a kind of size 0 that conflicts with itself and its neighbours. A leaf's prices are confirmed by a search
for a heavier independent set.
-/
namespace Certiopt.Branching

/-- A set has at most one item of a kind that conflicts with itself or has no second item. -/
private def Kinds.IsSingle (K : Kinds) (k : Nat) : Prop := K.demand k ≤ 1 ∨ k ∈ K.conflicts k
deriving Decidable

private def independentSets : Pricing := fun K leaf => do
  unless leaf.cuts.isEmpty do reject "a tree for colours has no cuts"
  let ⟨single⟩ ← require (∀ k ∈ List.range K.count, K.IsSingle k) "a vertex does not conflict with itself"
  let weight := Array.ofFn (n := K.count) fun k => if 0 < K.demand k then leaf.price k else 0
  let isPriced (k : Nat) := 0 < weight.getD k 0
  let neighbours := Array.ofFn (n := K.count) fun k =>
    if isPriced k then ((K.conflicts k).filter fun j => j ≠ k.val ∧ isPriced j).toArray else #[]
  let ⟨light⟩ ← Search.requireNoHeavierSet neighbours weight leaf.limit
  return ⟨fun set h => by
    have present (k : Nat) (mem : k ∈ set) : 0 < K.demand k :=
      Nat.lt_of_lt_of_le (List.count_pos_iff.mpr mem) (h.available k)
    have distinct : set.Nodup := List.pairwise_iff_forall_sublist.mpr fun {a b} sub same => by
      subst same
      have := List.pairwise_iff_forall_sublist.mp h.compatible sub
      have := single a (List.mem_range.mpr (Kinds.lt_count (present a (sub.subset (by simp)))))
      have := Nat.le_trans (sub.count_le a) (h.available a)
      grind [Kinds.IsSingle, Kinds.Compatible]
    have independent : ∀ u ∈ set, ∀ v ∈ set, u ≠ v → v ∉ K.conflicts u :=
      List.Pairwise.forall_of_forall_of_flip (R := fun u v => u ≠ v → v ∉ K.conflicts u) (by simp)
        (h.compatible.imp fun apart _ => apart.1) (h.compatible.imp fun apart _ => apart.2)
    have prices : total set leaf.price = total set (weight.getD · 0) := total_congr fun k mem => by
      simp [weight, present k mem, Kinds.lt_count (present k mem)]
    refine Nat.le_add_right_of_le (prices ▸ light set distinct fun u hu v hv differ => ?_)
    have := independent u hu v hv differ
    simp only [neighbours, Array.getD_eq_getD_getElem?, Array.getElem?_ofFn, Kinds.lt_count (present u hu), dite_true,
      Option.getD_some]
    split <;> simp [this]⟩

/-- Checks the field `nodes` for the vertices below `count`. It shows that no `colours` independent sets hold each
vertex as often as it demands. -/
def requireNoColouring (count : Nat) (demand : Nat → Nat) (neighbours : Nat → List Nat) (colours : Nat) (nodes : Json) :
    Confirmed (∀ classes : List (List Nat),
      (∀ set ∈ classes, set.Nodup ∧ ∀ u ∈ set, ∀ v ∈ set, u ≠ v → v ∉ neighbours u) →
      (∀ v < count, demand v ≤ classes.countP (v ∈ ·)) → colours < classes.length) := do
  let kinds := Array.ofFn (n := count) fun v =>
    { size := 0, demand := demand v, conflicts := v :: (neighbours v).filter (· < count) : Kind }
  let K : Kinds := { kinds, capacity := 0, sets := colours }
  let ⟨refuted⟩ ← refute independentSets K nodes
  return ⟨fun classes independent covers => Nat.lt_of_not_le fun few => refuted <| by
    have conflicts (u v : Nat) (mem : v ∈ K.conflicts u) : v < count ∧ (v = u ∨ v ∈ neighbours u) := by
      simp only [Kinds.conflicts, Kinds.count, K, kinds, Array.size_ofFn, Array.getElem_ofFn] at mem
      grind
    refine .of_cover (sets := classes) few (fun set mem => ⟨?_, ?_⟩) (fun v => ?_) fun u v mem => ?_
    · obtain ⟨distinct, apart⟩ := independent set mem
      exact distinct.imp_of_mem fun {u v} hu hv differ => by
        have := apart u hu v hv; have := apart v hv u hu; have := conflicts u v; have := conflicts v u
        unfold Kinds.Compatible
        grind only
    · simp [total_eq_zero, show K.size = fun _ => 0 by funext k; simp [Kinds.size, K, kinds]]
    · have : classes.countP (v ∈ ·) ≤ classes.flatten.count v := by
        clear independent covers few
        induction classes <;> grind [List.count_pos_iff]
      have := covers v
      simp only [Kinds.demand, Kinds.count, K, kinds, Array.size_ofFn, Array.getElem_ofFn]
      split <;> omega
    · simpa [K, kinds, Kinds.count] using (conflicts u v mem).1⟩

end Certiopt.Branching
