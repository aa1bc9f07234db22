import Certiopt.Periodic.Clients
import Certiopt.Rules
/-!
# The check of a scheduling tree

A tree is written as nested lists of clients. It is unfolded from the root, one node at a time, just as the
specification grows it. The periods and offsets that stand beside the tree must be those that it gives.
-/
namespace Certiopt.Periodic
open List

/-- A node is served in the slots `offset`, `offset + period` and so on. -/
private structure Served (α : Type) where
  node : α
  period : Nat
  offset : Nat

private abbrev Unfolded := { leaves : List (Served Nat) // LeafPeriods (leaves.map (·.period)) }

private def childrenOf (nodes : List Json) (period offset : Nat) : List (Served Json) :=
  let own := nodes.length * period
  nodes.zipIdx.map fun (node, turn) => ⟨node, own, offset + turn * period⟩

private theorem size_childrenOf (nodes : List Json) (period offset : Nat) :
    total (childrenOf nodes period offset) (sizeOf ·.node) ≤ sizeOf nodes := by
  have : total nodes sizeOf ≤ sizeOf nodes := by induction nodes <;> simp <;> omega
  rw [childrenOf, total_map]
  exact Nat.le_trans (Nat.le_of_eq (by rw [← total_map (h := Prod.fst) (f := sizeOf), zipIdx_map_fst])) this

private def unfold (names : Names) (pending : List (Served Json)) (leaves : List (Served Nat))
    (tree : LeafPeriods (pending.map (·.period) ++ leaves.map (·.period))) : Checked Unfolded :=
  match pending with
  | [] => pure ⟨leaves, tree⟩
  | ⟨node, period, offset⟩ :: pending =>
    match (generalizing := false) _form : node with
    | .arr nodes =>
      if some : 0 < nodes.size then
        unfold names (childrenOf nodes.toList period offset ++ pending) leaves
          (by simpa [childrenOf, Function.comp_def, map_const'] using tree.split _ some)
      else reject "a node of the tree has no child"
    | _ => do
      unfold names pending (⟨← names.position node, period, offset⟩ :: leaves) (tree.reorder perm_middle.symm)
termination_by total pending (sizeOf ·.node)
decreasing_by
  · obtain ⟨nodes⟩ := nodes
    have := size_childrenOf nodes period offset
    simp; omega
  · have : 0 < sizeOf node := by cases node <;> simp <;> omega
    simp_all

def solution {S : Shares} (C : Clients S) (m : Measure) (names : Names) (json : Json) :
    Checked (Attained (m.problem S)) := do
  Read.only json ["tree", "periods", "offsets", "cycle"]
  if (← Read.field? json "cycle" pure).isSome then decline "a schedule that is given as a cycle"
  let some root ← Read.field? json "tree" pure | decline "a schedule that is given without its tree"
  let ⟨unsorted, tree⟩ ← within "tree" (unfold names [⟨root, 1, 0⟩] [] .root)
  let leaves := unsorted.mergeSort (·.node ≤ ·.node)
  let ⟨each⟩ ← require (leaves.map (·.node) = range S.weights.length) "the tree does not have each client exactly once"
  let periods := leaves.map (·.period)
  match ← Read.field? json "periods" (Read.list Read.nat), ← Read.field? json "offsets" (Read.list Read.nat) with
  | none, none => pure ()
  | some stated, some offsets =>
    if stated ≠ periods then reject "the periods are not those of the tree"
    if offsets ≠ leaves.map (·.offset) then decline "offsets other than those of the tree"
  | _, _ => unreadable "periods and offsets come together"
  return ⟨m.value ((C.keys m).zip periods) / C.denominator m, (C.attains_iff m).mpr ⟨periods,
    ⟨by simpa [periods] using congrArg length each, [],
      append_nil _ ▸ tree.reorder ((mergeSort_perm ..).map _).symm⟩, rfl⟩⟩

end Certiopt.Periodic
