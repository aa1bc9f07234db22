import Certiopt.Read.Files
/-!
# What an acceptance means, and how it is printed. This file is trusted.

It imports only trusted files, so nothing that a rule defines can change its meaning.
-/
namespace Certiopt

structure File where
  /-- Only for messages. -/
  name : String
  text : String

structure Accepted where
  inst : Instance
  result : Result

/-- This is what the files hold, the result names a problem of the specification, and all that it states is true. -/
def Accepted.IsTrueOf (accepted : Accepted) (instanceFile resultFile : File) : Prop :=
  ∃ names problem,
    Read.instance instanceFile.text = .ok (accepted.inst, names) ∧
    Read.result resultFile.text = .ok accepted.result ∧
    accepted.inst.problem accepted.result.problem = some problem ∧
    accepted.result.claim.Holds problem

private def Instance.describe : Instance → String
  | graph G => s!"{G.size} vertices and {G.edges.length} listed edges"
  | shares S => s!"{S.weights.length} clients"
  | packing B => s!"{(B.types.map (·.2)).sum} items for the capacity {B.capacity}"
  | jobs J => s!"{J.durations.length} jobs for {J.machines} machines"
  | calls N => s!"{N.size} calls on {N.links.length} links"
  | linear L => s!"{L.size} variables and {L.rows.length} rows, to be {if L.maximise then "max" else "min"}imised"

private def Claim.describe (claim : Claim) (isProgram : Bool) : String :=
  let bounds := match claim.value with
    | some value => [some s!"the optimum is {value}"]
    | none => [claim.lower.map (s!"the lower bound is {·}"), claim.upper.map (s!"the upper bound is {·}")]
  let answer := claim.answer.map fun yes =>
    if isProgram then (if yes then "the program is feasible" else "the program is infeasible")
    else if yes then "the answer is yes" else "the answer is no"
  ", and ".intercalate (answer :: bounds ++ [if claim.unbounded then some "it is unbounded" else none]).reduceOption

def Accepted.describe (accepted : Accepted) : String :=
  let claim := accepted.result.claim.describe (accepted.inst matches .linear _)
  s!"read {accepted.inst.describe}\nverified: for {accepted.result.problem}, {claim}"

end Certiopt
