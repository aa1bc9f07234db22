/-!
# Orders of the vertices

They decide how long a search takes, and nothing is proved about them.
-/
namespace Certiopt.Search

/-- The first place from `k` on and before `stop` whose vertex has a greater degree than `most` and all others. -/
private def greatest (order degree : Array Nat) (stop k best most : Nat) : Nat :=
  if k < stop then
    let own := degree.getD (order.getD k 0) 0
    if most < own then greatest order degree stop (k + 1) k own else greatest order degree stop (k + 1) best most
  else best

/-- The order in which each vertex has the most conflicts among itself and those before it. -/
def mostConflictsLast (conflicts : Array (Array Nat)) (members : Array Nat) : Array Nat :=
  go members.size members (conflicts.map (·.size))
where
  go : (stop : Nat) → (order degree : Array Nat) → Array Nat
    | 0, order, _ => order
    | last + 1, order, degree =>
      let k := greatest order degree (last + 1) 0 0 0
      let v := order.getD k 0
      go last (order.swapIfInBounds k last)
        ((conflicts.getD v #[]).foldl (fun degree u => degree.setIfInBounds u (degree.getD u 0 - 1)) degree)

/-- A cover that starts with light vertices of few conflicts leaves few and small branches. -/
def lightFirst (conflicts : Array (Array Nat)) (weight members : Array Nat) : Array Nat :=
  let keyed := members.toList.map fun v => (weight.getD v 0 * ((conflicts.getD v #[]).size + 1), v)
  (keyed.mergeSort (·.1 ≤ ·.1)).toArray.map (·.2)

/-- The place of each vertex in a degeneracy order, in which each has few neighbours after it. -/
def degeneracyRanks (neighbours : Array (Array Nat)) (size : Nat) : Array Nat := Id.run do
  let mut degree := (Array.range size).map fun v => (neighbours.getD v #[]).size
  let mut rank := Array.replicate size size
  let mut remaining := Array.range size
  let mut removed := 0
  for level in [0:degree.foldl max 0 + 1] do
    let mut queue := remaining.filter (degree.getD · 0 ≤ level)
    for head in [0:size] do
      let some v := queue[head]? | break
      rank := rank.setIfInBounds v removed
      removed := removed + 1
      for u in neighbours.getD v #[] do
        let own := degree.getD u 0
        if level < own then
          degree := degree.setIfInBounds u (own - 1)
          if own = level + 1 then queue := queue.push u
    remaining := remaining.filter (level < degree.getD · 0)
  return rank

end Certiopt.Search
