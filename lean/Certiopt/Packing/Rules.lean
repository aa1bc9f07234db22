import Certiopt.Branching.Tree
import Certiopt.Packing.Forced
import Certiopt.Packing.Knapsack
import Certiopt.Packing.Solution
/-!
# The rules of bin packing

`stock` and `packing` are the bound of Gilmore and Gomory: if no bin is priced above a limit, then all items need their
total price over that limit bins. `flow` and the evident bound take the sizes for prices. `branching` is branch and
price. Every rule but `stock` names items one by one, as calls on the one link 0.
-/
namespace Certiopt.Packing
open Branching

/-- The most items that demands may stand for, where they are taken one by one. -/
private def mostListed : Nat := 1000000

/-- The number of items, if they are few enough to be listed. -/
private def listedCount (B : Packing) : Checked Nat :=
  if B.itemCount ≤ max mostListed B.types.length then pure B.itemCount
  else decline s!"a step that takes more than {mostListed} items one by one"

/-- The sizes of the items in the field `members`. -/
private def members (B : Packing) (body : Json) :
    Checked { sizes : List Rat // (∀ size ∈ sizes, 0 ≤ size) ∧ ∀ n, B.Fits n → Packs id B.capacity sizes n } := do
  let count ← listedCount B
  let mut isMember := Array.replicate count false
  for i in ← Read.field body "members" (Read.array (readPosition count "item")) do
    if isMember.getD i false then reject s!"the item {i} is listed twice"
    isMember := isMember.setIfInBounds i true
  let items := (expand B.types).zipIdx
  let ⟨nonneg⟩ ← requireAll items fun item => require (0 ≤ item.1) "a size is negative"
  return ⟨(items.filter fun (item : Rat × Nat) => isMember.getD item.2 false).map (·.1),
    List.forall_mem_map.mpr fun item mem => nonneg item (List.mem_filter.mp mem).1,
    fun n fits =>
      have packs : Packs id B.capacity (items.map (·.1)) n := by rwa [List.zipIdx_map_fst]
      packs_map.mpr ((packs_map.mp packs).filter nonneg _)⟩

private def readLink : Json → Checked Nat := readPosition 1 "link"

private def flow (B : Packing) (positive : 0 < B.capacity) (body : Json) : Checked (Fact B.binPacking) := do
  Read.only body ["lengths", "members"]
  if (← Read.field body "lengths" (readPrices 1 "link")).all (· = 0) then reject "no link has a positive length"
  let ⟨sizes, _, packs⟩ ← members B body
  return B.ratioBound (sumOfTypes (sizes.map (·, 1)) id) B.capacity positive fun n fits => by
    simpa only [sumOfTypes_eq, expand_singles] using (packs n fits).volume_le

/-- Checks the fields `prices` and `limit`, where the prices are for the positions of the `types`. -/
private def priceBound (B : Packing) (types : List (Rat × Nat)) (same : (expand types).Perm (expand B.types))
    (what : String) (body : Json) : Checked (Fact B.binPacking) := do
  let prices ← Read.field body "prices" (readPrices types.length what)
  let limit ← Read.field body "limit" Read.nat
  let ⟨positive⟩ ← require (0 < limit) "its limit is 0"
  let priced := types.zipIdx.map fun (type, k) => (Priced.mk type.1 (prices.getD k 0), type.2)
  let ⟨cheap⟩ ← requireNoneAbove B.capacity priced limit
  return B.ratioBound (sumOfTypes priced (·.price)) limit (Rat.natCast_pos.mpr positive) fun n fits => by
    have sizes : (expand priced).map (·.size) = expand types := by
      rw [map_expand, List.map_map]
      exact congrArg expand (List.zipIdx_map_fst ..)
    rw [sumOfTypes_eq]
    refine (packs_map.mp (sizes ▸ fits.perm same.symm)).total_le fun bin among fits => ?_
    exact natCast_sum ▸ Rat.natCast_le_natCast.mpr (cheap bin among fits)

private def stock (B : Packing) (body : Json) : Checked (Fact B.binPacking) := do
  Read.only body ["prices", "limit"]
  priceBound B (grouped B.types) expand_grouped "size" body

private def packing (B : Packing) (body : Json) : Checked (Fact B.binPacking) := do
  Read.only body ["links", "prices", "limit"]
  let count ← listedCount B
  match ← Read.field body "links" (Read.list readLink) with
  | [] =>
    if (← Read.field body "limit" Read.nat) < (← Read.field body "prices" (readPrices count "item")).sum then
      reject "without a link all items fit together, and they are priced above the limit"
  | [_] => pure ()
  | _ => reject "the link 0 is listed twice"
  priceBound B ((expand B.types).map (·, 1)) (.of_eq expand_singles) "item" body

private def branching (B : Packing) (body : Json) : Checked (Fact B.binPacking) := do
  Read.only body ["bound", "members", "link", "forced", "nodes"]
  let sets + 1 ← Read.field body "bound" Read.nat | reject "its bound is 0"
  let some _ ← Read.field? body "link" readLink | reject "a tree for bins needs a link"
  let ⟨sizes, nonneg, packs⟩ ← members B body
  let types := grouped (sizes.map (·, 1))
  let forced ← Read.fieldOr body "forced" (Read.list (Read.list Read.nat)) (pure [])
  let ⟨K, reduced⟩ ← removeForced (kindsOf id B.capacity types sets) forced
  let ⟨refuted⟩ ← refute pricing K (← Read.field body "nodes" pure)
  return B.atLeast (sets + 1) fun n fits => Int.not_lt.mp fun few => refuted <| reduced <|
    have same : (expand types).Perm sizes := expand_grouped.trans (.of_eq expand_singles)
    ((packs n fits).perm same.symm).splittable (fun size mem => nonneg size (same.subset mem)) (by omega)

def rules (B : Packing) (_ : Names) : Checked (Rules B.binPacking) := do
  let ⟨positive⟩ ← require (0 < B.capacity) "the capacity is not positive"
  return {
    solution := solution B
    evident := fun () => pure <| B.ratioBound (sumOfTypes B.types id) B.capacity positive fun _ fits =>
      sumOfTypes_eq ▸ fits.volume_le
    step := fun
      | "stock", body => stock B body
      | "packing", body => packing B body
      | "flow", body => flow B positive body
      | "branching", body => branching B body
      | rule, _ => unknownRule rule }

end Certiopt.Packing
