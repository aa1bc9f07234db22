import Certiopt.Read.Json
/-! # Variables and their amounts in the steps of a proof -/
namespace Certiopt.Linear

def readVariable (n : Nat) (json : Json) : Checked (Fin n) := do
  let j ← Read.nat json
  if inside : j < n then return ⟨j, inside⟩ else reject s!"there is no variable {j}"

private def isIncreasing : List Nat → Bool
  | a :: b :: rest => a < b && isIncreasing (b :: rest)
  | _ => true

/-- Pairs of a variable and a whole number, with no variable twice. -/
def readAmounts (n : Nat) (json : Json) : Checked (List (Fin n × Int)) := do
  let amounts ← Read.list (Read.pair (readVariable n) Read.int) json
  let named := amounts.map (·.1.val)
  unless isIncreasing named || isIncreasing named.mergeSort do reject "a variable is named twice"
  return amounts

end Certiopt.Linear
