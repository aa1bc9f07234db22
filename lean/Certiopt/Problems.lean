import Certiopt.Calls.Rules
import Certiopt.Colouring.Rules
import Certiopt.Linear.Rules
import Certiopt.Machines.Rules
import Certiopt.Packing.Rules
import Certiopt.Periodic.Rules
import Certiopt.Sets.Rules
/-! # The rules of each problem -/
namespace Certiopt

/-- The problem that the specification gives a name, with its rules. -/
structure Posed (inst : Instance) (name : String) where
  problem : Problem
  named : inst.problem name = some problem
  rules : Rules problem

/-- Whether the specification has this problem for some kind of instance. -/
private def isKnown (name : String) : Bool :=
  let kinds : List Instance :=
    [.graph ⟨0, [], fun _ => 0⟩, .shares ⟨[]⟩, .packing ⟨1, []⟩, .jobs ⟨1, []⟩,
      .linear ⟨false, 0, 0, fun _ => unused, []⟩]
  kinds.any fun inst => (inst.problem name).isSome
where unused : Variable := ⟨0, ⟨none, none⟩, false⟩

def pose (names : Names) : (inst : Instance) → (name : String) → Checked (Posed inst name)
  | .graph G, "fractional-chromatic" => return ⟨_, rfl, ← Colouring.fractionalRules G names⟩
  | .graph G, "stab" => return ⟨_, rfl, ← Colouring.stabRules G names⟩
  | .graph G, "chromatic" => return ⟨_, rfl, ← Colouring.chromaticRules G names⟩
  | .graph G, "max-clique" => return ⟨_, rfl, ← Sets.cliqueRules G names⟩
  | .graph G, "qstab" => return ⟨G.qstab, rfl, (← Sets.cliqueRules G names).asking .atMostOne⟩
  | .graph G, "independent-set" => return ⟨_, rfl, ← Sets.independentRules G names⟩
  | .graph G, "vertex-cover" => return ⟨_, rfl, ← Sets.coverRules G names⟩
  | .shares S, "tree-max" => return ⟨_, rfl, ← Periodic.maxRules S names⟩
  | .shares S, "tree-ave" => return ⟨_, rfl, ← Periodic.aveRules S names⟩
  | .packing B, "bin-packing" | .packing B, "makespan" => return ⟨_, rfl, ← Packing.rules B names⟩
  | .jobs J, "identical-machines" => return ⟨_, rfl, ← Machines.rules J⟩
  | .calls N, "makespan" => return ⟨_, rfl, ← Calls.rules N names⟩
  | .calls N, "bin-packing" => do
    let ⟨h⟩ ← require N.isPacking "these calls are no packing"
    return ⟨N.makespan, by simp [Instance.problem, h], ← Calls.rules N names⟩
  | .linear L, "linear" => return ⟨_, rfl, ← Linear.rules L names⟩
  | _, name =>
    if isKnown name then unreadable s!"the result is about {name}, which takes another kind of instance"
    else decline s!"the problem {name.quote}"

end Certiopt
