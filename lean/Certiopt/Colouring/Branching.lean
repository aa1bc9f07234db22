import Certiopt.Rules
import Certiopt.Branching.Zykov
import Certiopt.Colouring.Duality
import Certiopt.Colouring.Members
/-! # The rule `branching`: a Zykov tree shows that the members need at least `bound` colours -/
namespace Certiopt.Colouring
variable {G : Graph}

def branching (A : Adjacency G) (body : Json) : Checked (Fact G.chromatic) := do
  Read.only body ["bound", "members", "link", "forced", "nodes"]
  let link ← Read.field? body "link" pure
  let forced ← Read.fieldOr body "forced" (Read.list pure) (pure [])
  unless link.isNone ∧ forced.isEmpty do reject "a tree for colours has no link and no forced bins"
  let colours + 1 ← Read.field body "bound" Read.nat | reject "its bound is 0"
  let M ← Read.field body "members" (Members.read A)
  let ⟨refuted⟩ ← Read.field body "nodes" <|
    Branching.requireNoColouring M.count (fun j => demand G (M.vertex j)) M.neighbours colours
  return .bound (colours + 1 : Nat) fun _ ⟨classes, valid, covers, value⟩ => by
    have many := refuted (classes.map fun set => (List.range M.count).filter (M.vertex · ∈ set))
      (List.forall_mem_map.mpr fun set listed => ⟨List.nodup_range.filter _, fun j hj k hk _ neighbour =>
        (valid set listed).2 _ (of_decide_eq_true (List.mem_filter.mp hj).2)
          _ (of_decide_eq_true (List.mem_filter.mp hk).2) (M.adjacent j k neighbour)⟩)
      fun j inside => by simpa [Function.comp_def, inside] using demand_le (covers _ (M.inside j inside))
    rw [List.length_map] at many
    exact value ▸ Rat.natCast_le_natCast.mpr many

end Certiopt.Colouring
