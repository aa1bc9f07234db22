/-!
# The knapsack table

Bellman's dynamic program, with one row for each kind of item. The entry for some room is 1 more than the best price of
items that fill this room but for the waste, or 0 if none do. The copies of a kind are added in bundles of halving
size, since any number of them is a sum of such bundles.

Where a row would be too long, sizes are rounded down to a coarser unit. The entries are then still upper bounds, but
cannot tell how full a bin is.
-/
namespace Certiopt.Packing

structure Grid where
  capacity : Nat
  /-- The most room that a bin may have left. -/
  waste : Nat
  unit : Nat

/-- The most entries of a table, and of one row. -/
private def tableEntries : Nat := 2 ^ 24
private def rowEntries : Nat := 2 ^ 15

def Grid.forRows (rows capacity waste : Nat) : Grid :=
  { capacity, waste, unit := capacity / max 1 (min rowEntries (tableEntries / (rows + 1))) + 1 }

abbrev Grid.Row (grid : Grid) := Vector Nat (grid.capacity / grid.unit + 1)

/-- Lets each of the first `n` entries raise the one `shift` places on. It goes down, so no gain is added twice. -/
private def relax {width : Nat} (shift gain n : Nat) (row : Vector Nat width) (h : n ≤ width - shift) :
    Vector Nat width :=
  match n with
  | 0 => row
  | n + 1 =>
    let rest := row[n]
    if rest ≠ 0 ∧ row[n + shift] < rest + gain then relax shift gain n (row.set (n + shift) (rest + gain)) (by omega)
    else relax shift gain n row (by omega)

private theorem relax_spec {width shift gain n : Nat} {row : Vector Nat width} {h : n ≤ width - shift} (c : Nat)
    (hc : c < width) : row[c] ≤ (relax shift gain n row h)[c] ∧
      (shift ≤ c → c < n + shift → 0 < row[c - shift] → row[c - shift] + gain ≤ (relax shift gain n row h)[c]) := by
  fun_induction relax shift gain n row h <;> grind

namespace Grid
variable {grid : Grid} {row : grid.Row} {load price : Nat}

/-- The row accounts for some items of this load and price. -/
def Covers (grid : Grid) (row : grid.Row) (load price : Nat) : Prop :=
  ∀ c (_ : c < grid.capacity / grid.unit + 1), load / grid.unit ≤ c → (grid.unit = 1 → c ≤ load + grid.waste) →
    price < row[c]

@[inline] def entry (grid : Grid) (row : grid.Row) (room : Nat) : Nat := row.toArray.getD (room / grid.unit) 0

theorem Covers.lt_entry {room : Nat} (h : grid.Covers row load price) (inside : room ≤ grid.capacity)
    (fits : load ≤ room) (full : room ≤ load + grid.waste) : price < grid.entry row room := by
  have column : room / grid.unit < grid.capacity / grid.unit + 1 := Nat.lt_succ_of_le (Nat.div_le_div_right inside)
  simpa [entry, column] using h _ column (Nat.div_le_div_right fits) fun exact => by simpa [exact]

def emptyRow (grid : Grid) : grid.Row := .ofFn fun c => if grid.unit = 1 ∧ grid.waste < c then 0 else 1

theorem covers_emptyRow : grid.Covers grid.emptyRow 0 0 := by
  intro c _ _ _
  simp only [emptyRow, Vector.getElem_ofFn]
  grind

private def addBundle (grid : Grid) (size gain : Nat) (row : grid.Row) : grid.Row :=
  relax (size / grid.unit) gain _ row (Nat.le_refl _)

private theorem Covers.without (h : grid.Covers row load price) (size gain : Nat) :
    grid.Covers (grid.addBundle size gain row) load price :=
  fun c hc fits full => Nat.lt_of_lt_of_le (h c hc fits full) (relax_spec c hc).1

private theorem Covers.with (h : grid.Covers row load price) (size gain : Nat) :
    grid.Covers (grid.addBundle size gain row) (load + size) (price + gain) := by
  intro c hc fits full
  have := Nat.div_add_div_le_add_div (x := load) (y := size) (z := grid.unit)
  have exact : grid.unit = 1 → size / grid.unit = size := fun one => by simp [one]
  have := Nat.zero_le (load / grid.unit)
  have before := h (c - size / grid.unit) (Nat.sub_lt_of_lt hc) (by omega) (by omega)
  exact Nat.lt_of_lt_of_le (Nat.add_lt_add_right before gain) <|
    (relax_spec c hc).2 (by omega) (by omega) (by omega)

/-- Lets the row use up to `most` more items of one size and gain. -/
def addCopies (grid : Grid) (size gain most : Nat) (row : grid.Row) : grid.Row :=
  if most = 0 then row else
    let bundle := most - most / 2
    grid.addCopies size gain (most / 2) (grid.addBundle (bundle * size) (bundle * gain) row)

theorem Covers.addCopies {size gain most copies : Nat} (h : grid.Covers row load price) (few : copies ≤ most) :
    grid.Covers (grid.addCopies size gain most row) (load + copies * size) (price + copies * gain) := by
  induction most using Nat.strongRecOn generalizing row load price copies with | _ most ih =>
  unfold Grid.addCopies
  split
  · simpa [show copies = 0 by omega]
  · by_cases small : copies ≤ most / 2
    · exact ih _ (by omega) (h.without _ _) small
    · obtain ⟨others, rfl⟩ := Nat.exists_eq_add_of_le (show most - most / 2 ≤ copies by omega)
      simpa only [Nat.add_mul, Nat.add_assoc] using ih (most / 2) (by omega) (copies := others) (h.with _ _) (by omega)

end Grid
end Certiopt.Packing
