import Certiopt.Rules
import Certiopt.Graph.Adjacency
import Certiopt.Search.Heaviest
import Certiopt.Colouring.Duality
/-! # The rule `covering`: a dual solution, confirmed by a search for an independent set that costs too much -/
namespace Certiopt.Colouring
variable {G : Graph}

private def positive (json : Json) : Checked { n : Nat // 0 < n } := do
  let x ← Read.rat json
  if h : x.den = 1 ∧ 0 < x.num.toNat then return ⟨_, h.2⟩
  else reject "prices and their limit are positive whole numbers"

def covering (A : Adjacency G) (body : Json) : Checked { b : Rat // G.fractionalChromatic.NoneBetter b } := do
  Read.only body ["prices", "limit"]
  let listed ← Read.field body "prices" (Read.list (Read.pair Read.nat positive))
  let limit ← Read.field body "limit" positive
  let priced := listed.map (·.1)
  let ⟨distinct, inside⟩ := (← G.requireSet priced).down
  let price := listed.foldl (fun price (v, own) => price.setIfInBounds v own.val) (Array.replicate G.size 0)
  let ⟨light⟩ ← Search.requireNoHeavierSet A.neighbours price limit
  return ⟨_, weak_duality (prices := priced.map fun v => (v, (price.getD v 0 : Nat))) (limit := limit.val)
    (Rat.natCast_pos.mpr limit.property)
    (List.forall_mem_map.mpr fun v hv => ⟨inside v hv, Rat.natCast_nonneg⟩)
    fun set independent => by
      have := light (priced.filter (· ∈ set)) (distinct.filter _) fun u hu v hv _ joined =>
        independent.2 u (by simpa using (List.mem_filter.mp hu).2) v (by simpa using (List.mem_filter.mp hv).2)
          (A.mem_iff.mp joined)
      rw [← Rat.natCast_le_natCast, natCast_total, sumOf_filter] at this
      simpa only [sumOf_map, decide_eq_true_eq] using this⟩

end Certiopt.Colouring
