import Certiopt.Branching.Kinds
import Certiopt.Read.Json
/-!
# Leaves: weak duality, with Chvátal-Gomory cuts of rank 1

A leaf has prices under which no set exceeds a limit, while all items together exceed what the sets allowed can hold.

A cut lists some kinds. A set that holds `c` of their items pays the cut's price ⌊c / d⌋ times as a penalty. Splitting
items never raises the penalties, since ⌊c / d⌋ + ⌊c' / d⌋ ≤ ⌊(c + c') / d⌋. So every cut is valid.
-/
namespace Certiopt.Branching

structure Cut where
  kinds : List Nat
  divisor : Nat
  price : Nat

/-- An item counts as often as its kind is listed. -/
def Cut.counted (cut : Cut) (items : List Nat) : Nat := total cut.kinds (items.count ·)

theorem Cut.counted_append {cut : Cut} {l m : List Nat} : cut.counted (l ++ m) = cut.counted l + cut.counted m := by
  simp [counted, total_add]

def penalty (cuts : List Cut) (items : List Nat) : Nat :=
  (cuts.map fun cut => cut.price * (cut.counted items / cut.divisor)).sum

theorem penalty_append {cuts : List Cut} {l m : List Nat} :
    penalty cuts l + penalty cuts m ≤ penalty cuts (l ++ m) := by
  induction cuts with
  | nil => simp [penalty]
  | cons cut cuts ih =>
    have := Nat.mul_le_mul_left cut.price (Nat.div_add_div_le_add_div (x := cut.counted l) (y := cut.counted m)
      (z := cut.divisor))
    simp only [penalty, List.map_cons, List.sum_cons, Cut.counted_append, Nat.mul_add] at *
    omega

structure Leaf where
  prices : Array Nat
  cuts : List Cut
  limit : Nat

@[inline] def Leaf.price (leaf : Leaf) (k : Nat) : Nat := leaf.prices.getD k 0

/-- No set that a split might have is priced above the limit, net of its penalties. -/
def Leaf.Feasible (leaf : Leaf) (K : Kinds) : Prop :=
  ∀ set, K.IsCandidate set → total set leaf.price ≤ leaf.limit + penalty leaf.cuts set

/-- An exhaustive search for a set that is priced above the limit. -/
abbrev Pricing := (K : Kinds) → (leaf : Leaf) → Confirmed (leaf.Feasible K)

def Leaf.close (pricing : Pricing) (K : Kinds) (leaf : Leaf) : Confirmed (¬ K.Splittable) := do
  let penalties := (leaf.cuts.map fun cut => cut.price * (total cut.kinds K.demand / cut.divisor)).sum
  let ⟨enough⟩ ← require (K.sets * leaf.limit + penalties < K.overItems leaf.price)
    s!"the prices do not exceed what {K.sets} sets can hold"
  let ⟨feasible⟩ ← pricing K leaf
  return ⟨fun ⟨sets, h⟩ => by
    have held : total sets.flatten leaf.price ≤ sets.length * leaf.limit + penalty leaf.cuts sets.flatten := by
      have each := fun set mem => feasible set (h.isCandidate mem)
      clear h enough
      induction sets with
      | nil => simp
      | cons set sets ih =>
        have := penalty_append (cuts := leaf.cuts) (l := set) (m := sets.flatten)
        have := each set List.mem_cons_self
        have := ih fun set mem => each set (List.mem_cons_of_mem _ mem)
        simp only [List.flatten_cons, total_append, List.length_cons, Nat.succ_mul]
        omega
    have : penalty leaf.cuts sets.flatten = penalties := by simp only [penalty, Cut.counted, h.exact, penalties]
    have := Nat.mul_le_mul_right leaf.limit h.few
    have := h.total_eq leaf.price
    omega⟩

/-- The position of one of `count` things, which a message calls `what`. -/
def readPosition (count : Nat) (what : String) (json : Json) : Checked Nat := do
  let k ← Read.nat json
  if k < count then pure k else reject s!"there is no {what} {k}"

/-- A price for each of `count` things, from pairs that name none twice. The others have the price 0. -/
def readPrices (count : Nat) (what : String) (json : Json) : Checked (Array Nat) := do
  let mut prices := Array.replicate count 0
  let mut listed := Array.replicate count false
  for (k, price) in ← Read.array (Read.pair (readPosition count what) Read.nat) json do
    if listed.getD k false then reject s!"the {what} {k} is listed twice"
    prices := prices.setIfInBounds k price
    listed := listed.setIfInBounds k true
  return prices

private def Cut.read (count : Nat) (json : Json) : Checked Cut := do
  Read.only json ["kinds", "divisor", "price"]
  let divisor ← Read.field json "divisor" Read.nat
  if divisor = 0 then reject "a cut needs a positive divisor"
  let kinds ← Read.field json "kinds" (Read.list (readPosition count "kind"))
  return { kinds, divisor, price := ← Read.field json "price" Read.nat }

def Leaf.read (count : Nat) (json : Json) : Checked Leaf := do
  Read.only json ["prices", "cuts", "limit"]
  return {
    prices := ← Read.field json "prices" (readPrices count "kind")
    cuts := ← Read.fieldOr json "cuts" (Read.list (Cut.read count)) (pure [])
    limit := ← Read.field json "limit" Read.nat }

end Certiopt.Branching
