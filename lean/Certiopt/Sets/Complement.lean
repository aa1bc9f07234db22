import Certiopt.Graph.Adjacency
import Certiopt.Sets.Weights
/-!
# Complements

A clique is an independent set of the complement graph, and a vertex cover is what an independent set leaves. So a bound
on independent sets gives one on each of these.
-/
namespace Certiopt.Sets
variable {G : Graph} {set : List Nat}

/-- The most edges of a complement graph that is built. -/
private def mostEdges : Nat := 2 ^ 25

private def complement (A : Adjacency G) : Graph :=
  { G with edges := (List.range G.size).flatMap fun u =>
      (List.range u).filterMap fun v => if A.adjacent u v then none else some (u, v) }

private theorem independent_complement (A : Adjacency G) (clique : G.IsClique set) :
    (complement A).IsIndependent set := by
  have absent {u v} (h : G.Adjacent u v) : (u, v) ∉ (complement A).edges := by
    simp only [complement, List.mem_flatMap, List.mem_filterMap]
    have := A.adjacent_iff.mpr h
    grind
  refine ⟨clique.1, fun u hu v hv ⟨different, edge⟩ => ?_⟩
  have adjacent := clique.2 u hu v hv different
  exact edge.elim (absent adjacent) (absent adjacent.symm)

/-- Bounds the cliques by a rule for independent sets. -/
def boundCliques (A : Adjacency G) (W : Weights G)
    (rule : {H : Graph} → Adjacency H → Weights H → Checked (Bound H H.IsIndependent)) :
    Checked (Bound G G.IsClique) := do
  if G.size * (G.size - 1) - A.neighbours.foldl (· + ·.size) 0 > 2 * mostEdges then
    decline s!"a complement graph of more than {mostEdges} edges"
  let ⟨b, bounds⟩ ← rule (← Adjacency.build (complement A)) ⟨W.scale, W.units, W.scale_pos, W.units_eq⟩
  return ⟨b, fun set clique => bounds set (independent_complement A clique)⟩

/-- A vertex cover weighs at least all vertices less a bound on the independent sets. -/
theorem le_cover (W : Weights G) (bound : Bound G G.IsIndependent) (cover : G.IsVertexCover set) :
    W.weightOf (List.range G.size) - bound.val ≤ sumOf set G.weight := by
  have all : G.IsSet (List.range G.size) := ⟨List.nodup_range, by simp⟩
  have outside := bound.property ((List.range G.size).filter (!set.contains ·))
    ⟨⟨all.1.sublist List.filter_sublist, by grind⟩, fun u _ v _ adjacent => by have := cover.2 u v adjacent; grind⟩
  have inside : ((List.range G.size).filter set.contains).Perm set :=
    (List.perm_ext_iff_of_nodup (all.1.sublist List.filter_sublist) cover.1.1).mpr (by have := cover.1.2; grind)
  rw [W.weightOf_eq all, ← sumOf_perm (List.filter_append_perm set.contains _), sumOf_append, sumOf_perm inside]
  grind

end Certiopt.Sets
