import Certiopt.Base.Checked
import Certiopt.Base.Total
/-! # Sums over time, and lists that are sorted into buckets -/
namespace Certiopt.Calls
variable {α : Type} {l : List α}

/-- If the jobs that run at any one time weigh at most `limit`, then their weights, each times how long its job runs
between `first` and `last`, come to at most `limit` for each step. -/
theorem total_overlap_le {start finish weight : α → Nat} {first limit : Nat}
    (h : ∀ time, first ≤ time → total l (fun x => if start x ≤ time ∧ time < finish x then weight x else 0) ≤ limit)
    (last : Nat) :
    total l (fun x => weight x * (min (finish x) last - max (start x) first)) ≤ limit * (last - first) := by
  induction last with
  | zero => simp [total_eq_zero]
  | succ last ih =>
    by_cases early : last < first
    · rw [total_eq_zero fun x _ => Nat.mul_eq_zero.mpr (by omega)]
      exact Nat.zero_le _
    rw [show last + 1 - first = last - first + 1 by omega, Nat.mul_succ]
    refine Nat.le_trans ?_ (Nat.add_le_add ih (h last (by omega)))
    rw [← total_add]
    refine total_le_total fun x _ => ?_
    split
    · exact Nat.mul_succ .. ▸ Nat.mul_le_mul_left _ (by omega)
    · exact Nat.mul_le_mul_left _ (by omega)

/-- Puts an item into each of some buckets. -/
@[inline] def deposit (item : α) (keys : List Nat) (buckets : Array (List α)) : Array (List α) :=
  keys.foldl (fun buckets key => buckets.modify key (item :: ·)) buckets

@[simp] theorem size_deposit {item : α} {keys buckets} : (deposit item keys buckets).size = buckets.size := by
  induction keys generalizing buckets <;> simp_all [deposit]

theorem getD_deposit {item : α} {keys buckets key} (distinct : keys.Nodup) (inside : key < buckets.size) :
    (deposit item keys buckets).getD key [] =
      if key ∈ keys then item :: buckets.getD key [] else buckets.getD key [] := by
  induction keys generalizing buckets with
  | nil => simp [deposit]
  | cons first keys ih =>
    obtain ⟨fresh, distinct⟩ := List.nodup_cons.mp distinct
    refine (@ih (buckets.modify first (item :: ·)) distinct (by simpa)).trans ?_
    by_cases same : first = key
    · subst same
      simp [fresh, inside, Array.getElem_modify]
    · simp [same, Ne.symm same, inside, Array.getElem_modify]

/-- For each key below `count`, the items that have it, in reverse order. -/
@[inline] def buckets (count : Nat) (items : List α) (keys : α → List Nat) : Array (List α) :=
  items.foldl (fun buckets item => deposit item (keys item) buckets) (.replicate count [])

theorem getD_buckets {count key : Nat} {keys : α → List Nat} (distinct : ∀ x ∈ l, (keys x).Nodup)
    (inside : key < count) :
    (buckets count l keys).getD key [] = l.reverse.filter (key ∈ keys ·) := by
  suffices ∀ l : List α, (∀ x ∈ l, (keys x).Nodup) →
      let all := l.foldr (fun item => deposit item (keys item)) (.replicate count [])
      all.size = count ∧ all.getD key [] = l.filter (key ∈ keys ·) by
    simpa [buckets] using (this l.reverse (by simpa)).2
  intro l distinct
  induction l with
  | nil => simp [inside]
  | cons x l ih =>
    obtain ⟨size, own⟩ := ih (by grind)
    refine ⟨by simpa, ?_⟩
    rw [List.foldr_cons, getD_deposit (distinct x (by simp)) (by omega), own]
    simp [List.filter_cons]

/-- Whether the numbers rise strictly, from `least` on. -/
private def rises (least : Nat) : List Nat → Bool
  | [] => true
  | x :: rest => least ≤ x && rises (x + 1) rest

private theorem rises_sound {least list} (h : rises least list) : list.Nodup ∧ ∀ x ∈ list, least ≤ x := by
  induction list generalizing least <;> grind [rises]

/-- Up to this length, comparing all pairs is faster than sorting. -/
private def shortList : Nat := 24

def requireDistinct (list : List Nat) (what : String) : Confirmed list.Nodup :=
  if list.length ≤ shortList then require list.Nodup s!"a {what} is listed twice" else do
    let ⟨h⟩ ← require (rises 0 list.mergeSort) s!"a {what} is listed twice"
    return ⟨(List.mergeSort_perm ..).nodup (rises_sound h).1⟩

/-- Distinct positions among `count` things, of which a message calls one `what`. -/
def requirePositions (list : List Nat) (count : Nat) (what : String) :
    Confirmed (list.Nodup ∧ ∀ i ∈ list, i < count) := do
  let ⟨inside⟩ ← requireAll list fun i => require (i < count) s!"there is no {what} {i}"
  let ⟨distinct⟩ ← requireDistinct list what
  return ⟨distinct, inside⟩

/-- The listed values by their positions, and 0 elsewhere. -/
def dense (count : Nat) (entries : List (Nat × Nat)) : Array Nat :=
  entries.foldl (fun all (i, value) => all.setIfInBounds i value) (.replicate count 0)

end Certiopt.Calls
