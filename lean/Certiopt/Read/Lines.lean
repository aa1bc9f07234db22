import Certiopt.Read.Instance
/-! # Graphs in the DIMACS format, and packings as in BPPLIB. This file is trusted. -/
namespace Certiopt.Read

/-- The words of each line that has any, with the number of the line. -/
private def lines (text : String) : List (List String × Nat) :=
  let words (line : String.Slice) := ((line.split Char.isWhitespace).filter (!·.isEmpty) |>.map (·.copy)).toList
  (((text.replace "\r\n" "\n").split fun c => c == '\n' || c == '\r').map words).toList.zipIdx 1
    |>.filter (!·.1.isEmpty)

private def advice := "`certiopt convert FILE -o FILE.json` turns other formats into JSON"

private def count (word : String) : Checked Nat := (digits? word).elim (unreadable s!"{word.quote} is no count") pure

/-- `p edge VERTICES EDGES`, then `e U V` for each edge, and `n V WEIGHT` for every vertex or for none. -/
def dimacs (text : String) : Checked (Instance × Names) := do
  let (["p", kind, vertices, declared], _) :: body := (lines text).filter (!·.1.head?.any (·.startsWith 'c'))
    | unreadable s!"expected JSON, BPPLIB, or DIMACS with the line \"p edge VERTICES EDGES\"; {advice}"
  unless ["edge", "edges", "col", "clq"].contains kind do unreadable s!"\"p {kind}\" is no graph"
  let names ← count vertices >>= numbered
  let vertex (word : String) : Checked Nat := do
    let v ← count word
    if 1 ≤ v ∧ v ≤ names.count then pure (v - 1) else unreadable s!"{v} is no vertex from 1 to {names.count}"
  let mut edges := []
  let mut weights : Std.HashMap Nat Rat := {}
  for (words, line) in body do
    match words with
    | ["e", u, v] => edges := (← within s!"line {line}" (return (← vertex u, ← vertex v))) :: edges
    | ["n", v, weight] =>
      let (v, weight) ← within s!"line {line}" (return (← vertex v, ← number weight >>= nonnegative))
      if v ∈ weights then unreadable s!"line {line}: this vertex has a weight already"
      weights := weights.insert v weight
    | _ => unreadable s!"line {line}: expected \"e U V\" or \"n VERTEX WEIGHT\""
  unless weights.isEmpty ∨ weights.size = names.count do unreadable "some vertices have a weight, and others none"
  -- Published files count or list each edge in both directions, and some do not count self-loops.
  let declared ← count declared
  unless declared = edges.length do
    let arcs := Std.HashSet.ofList (edges.filter fun (u, v) => u ≠ v)
    let distinct := arcs.toList.countP fun (u, v) => u < v || !arcs.contains (v, u)
    unless declared = distinct ∨ declared = 2 * distinct ∨ (declared = 2 * edges.length ∧ distinct = arcs.size) do
      unreadable s!"the header counts {declared} edges, but {edges.length} are listed"
  let given := weights
  return (.graph { size := names.count, edges := edges.reverse, weight := (given.getD · 1) }, names)

/-- The number of sizes, the capacity, and then each size, alone or with its demand. Each stands on its own line. -/
def bpplib (text : String) : Checked (Instance × Names) := do
  let ([declared], _) :: ([capacity], _) :: body := lines text
    | unreadable s!"expected the number of sizes and the capacity, on a line each; {advice}"
  let hasDemands := body.any (·.1.length = 2)
  let types ← body.mapM fun (words, line) => within s!"line {line}" <|
    match words, hasDemands with
    | [size], false => return (← number size >>= positive, 1)
    | [size, demand], true => return (← number size >>= positive, ← count demand)
    | _, _ => unreadable "expected a size on every line, or a size and its demand on every line"
  if (← count declared) ≠ types.length then unreadable s!"line 1 counts {declared} sizes, but there are {types.length}"
  if hasDemands ∧ 1 < types.length ∧ (types.zipIdx 1).all fun ((size, _), k) => size = k then
    unreadable "the first column may number the items, and not give their sizes"
  return (.packing { capacity := ← number capacity >>= positive, types }, .numbered types.length)

end Certiopt.Read
