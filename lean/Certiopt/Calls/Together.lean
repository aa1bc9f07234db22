import Certiopt.Calls.Choices
/-!
# The search for paths that run together at a high price

The search takes one member after another, on each path that has room. To prune, it pays off prices with groups of
members of which no two can run together, since a set collects from each group once. This is the colouring bound of
searches for heavy cliques.
-/
namespace Certiopt.Calls.Choices

/-- Members of which no two agree, and what each of them has been paid. `mask` has all who agree with one of them. -/
structure Group where
  mask : Nat
  amount : Nat

/-- Pays a member's price from the groups that it can join, and the rest from a new one. -/
def join (member mask unpaid : Nat) : List Group → List Group
  | [] => [⟨mask, unpaid⟩]
  | group :: groups =>
    if group.mask.testBit member then group :: join member mask unpaid groups
    else if group.amount < unpaid then
      ⟨group.mask ||| mask, group.amount⟩ :: join member mask (unpaid - group.amount) groups
    else if group.amount = unpaid then ⟨group.mask ||| mask, unpaid⟩ :: groups
    else ⟨group.mask ||| mask, unpaid⟩ :: ⟨group.mask, group.amount - unpaid⟩ :: groups

namespace Agreement
variable {C : Choices} (A : C.Agreement) (price : Path → Nat)

/-- Some of the paths may belong to the group with this mask. -/
def Hits (paths : List Path) (mask : Nat) : Prop :=
  ∃ p ∈ paths, ∀ bit, (A.masks.getD p.member 0).testBit bit → mask.testBit bit

open Classical in
noncomputable def collected (paths : List Path) (groups : List Group) : Nat :=
  total groups fun group => if A.Hits paths group.mask then group.amount else 0

theorem collected_le_join {paths member mask unpaid groups} :
    A.collected paths groups ≤ A.collected paths (join member mask unpaid groups) := by
  have wider own : A.Hits paths own → A.Hits paths (own ||| mask) :=
    fun ⟨p, hp, h⟩ => ⟨p, hp, fun bit set => by simp [h bit set]⟩
  fun_induction join <;> simp only [collected, total_cons, total_nil] at * <;> grind

theorem collected_add_le_join {paths rest : List Path} {p unpaid groups} (listed : p ∈ paths)
    (others : ∀ q ∈ rest, q ∈ paths ∧ (A.masks.getD q.member 0).testBit p.member) :
    A.collected rest groups + unpaid ≤ A.collected paths (join p.member (A.masks.getD p.member 0) unpaid groups) := by
  have more own : A.Hits rest own → A.Hits paths own ∧ own.testBit p.member :=
    fun ⟨q, hq, h⟩ => ⟨⟨q, (others q hq).1, h⟩, h _ (others q hq).2⟩
  have alone : A.Hits paths (A.masks.getD p.member 0) := ⟨p, listed, fun _ h => h⟩
  have joined own : A.Hits paths (own ||| A.masks.getD p.member 0) :=
    ⟨p, listed, fun _ h => by rw [Nat.testBit_or, h, Bool.or_true]⟩
  have less groups : A.collected rest groups ≤ A.collected paths groups := total_le_total fun group _ => by
    by_cases h : A.Hits rest group.mask <;> simp [h, more]
  clear others
  generalize A.masks.getD p.member 0 = mask at alone joined
  induction groups generalizing unpaid with
  | nil => simp [collected, join, alone]
  | cons group groups ih =>
    have own := more group.mask
    have tail := less groups
    have first := @ih unpaid
    have second := @ih (unpaid - group.amount)
    clear ih more less
    simp only [join, apply_ite (A.collected paths)]
    simp only [collected, total_cons, joined, if_true] at *
    grind

/-- The paths of one member that are still open. -/
abbrev Candidate := { paths : List Path // ∀ p ∈ paths, ∀ q ∈ paths, p.member = q.member }

def Among (paths : List Path) (candidates : List Candidate) : Prop := ∀ p ∈ paths, ∃ c ∈ candidates, p ∈ c.1

theorem Among.split {paths c candidates} (h : Among paths (c :: candidates)) (together : C.Together paths) :
    Among paths candidates ∨ ∃ p ∈ c.1, p ∈ paths ∧ ∃ rest, (∀ f, total paths f = f p + total rest f) ∧
      C.Together rest ∧ Among rest candidates ∧ ∀ q ∈ rest, q ∈ paths ∧ q.member ≠ p.member := by
  by_cases taken : ∃ p ∈ c.1, p ∈ paths
  · obtain ⟨p, own, listed⟩ := taken
    obtain ⟨rest, sums, still, others⟩ := together.split listed
    refine .inr ⟨p, own, listed, rest, sums, still, fun q hq => ?_, others⟩
    have elsewhere : q ∉ c.1 := fun also => (others q hq).2 (c.2 q also p own)
    simpa only [List.mem_cons, exists_eq_or_imp, elsewhere, false_or] using h q (others q hq).1
  · refine .inl fun p listed => ?_
    have elsewhere : p ∉ c.1 := fun also => taken ⟨p, also, listed⟩
    simpa only [List.mem_cons, exists_eq_or_imp, elsewhere, false_or] using h p listed

def Pays (groups : List Group) (paid : List Candidate) : Prop :=
  ∀ paths, C.Together paths → Among paths paid → total paths price ≤ A.collected paths groups

@[specialize] def dearest : List Path → Nat
  | [] => 0
  | p :: paths => max (price p) (dearest paths)

theorem le_dearest {p paths} (h : p ∈ paths) : price p ≤ dearest price paths := by
  induction h <;> simp only [dearest] <;> omega

@[inline] def pay (c : Candidate) (groups : List Group) : List Group :=
  match c.1 with
  | [] => groups
  | p :: _ => join p.member (A.masks.getD p.member 0) (dearest price c.1) groups

theorem Pays.pay {groups paid} (h : A.Pays price groups paid) (c : Candidate) :
    A.Pays price (A.pay price c groups) (c :: paid) := by
  intro paths together among
  unfold Agreement.pay
  rcases among.split together with among | ⟨p, own, listed, rest, sums, still, among, others⟩
  · split
    · exact h paths together among
    · exact Nat.le_trans (h paths together among) A.collected_le_join
  split
  next empty => simp [empty] at own
  next first _ list =>
    rw [sums, Nat.add_comm, c.2 first (by simp [list]) p own]
    exact Nat.le_trans (Nat.add_le_add (h rest still among) (le_dearest price own)) <| A.collected_add_le_join listed
      fun q hq => ⟨(others q hq).1, A.agree paths together p listed q (others q hq).1 (others q hq).2⟩

/-- Parts the candidates into those that groups pay off within the slack, and the others. Both come out reversed. -/
@[specialize] def payOff (slack : Nat) (groups : List Group) (paid unpaid : List Candidate) :
    List Candidate → List Candidate × List Candidate
  | [] => (paid, unpaid)
  | c :: later =>
    let more := A.pay price c groups
    if total more (·.amount) ≤ slack then payOff slack more (c :: paid) unpaid later
    else payOff slack groups paid (c :: unpaid) later

theorem payOff_sound {slack groups paid unpaid later} (pays : A.Pays price groups paid)
    (within : total groups (·.amount) ≤ slack) :
    let parts := A.payOff price slack groups paid unpaid later
    (∀ paths, C.Together paths → Among paths parts.1 → total paths price ≤ slack) ∧
      ∀ c, c ∈ paid ∨ c ∈ unpaid ∨ c ∈ later → c ∈ parts.2 ++ parts.1 := by
  fun_induction payOff with
  | case1 groups =>
    refine ⟨fun paths together among => Nat.le_trans (pays paths together among) ?_, by simp [or_comm]⟩
    exact Nat.le_trans (total_le_total fun _ _ => by split <;> omega) within
  | case2 _ _ _ c _ _ cheap ih =>
    have ih := ih (pays.pay A price c) cheap
    exact ⟨ih.1, fun c h => ih.2 c (by simp only [List.mem_cons] at h ⊢; rcases h with h | h | h | h <;> simp [h])⟩
  | case3 _ _ _ _ _ _ _ ih =>
    have ih := ih pays within
    exact ⟨ih.1, fun c h => ih.2 c (by simp only [List.mem_cons] at h ⊢; rcases h with h | h | h | h <;> simp [h])⟩

/-- Puts the candidates before `kept` in reverse order, each with only the paths that have room. -/
def narrow (room : Array Nat) (kept : List Candidate) : List Candidate → List Candidate
  | [] => kept
  | c :: others =>
    if c.1.all fun p => hasRoom room p.size p.links then narrow room (c :: kept) others else
    let paths := c.1.filter fun p => hasRoom room p.size p.links
    if paths.isEmpty then narrow room kept others else
    narrow room (⟨paths, fun p hp q hq => c.2 p (List.mem_filter.mp hp).1 q (List.mem_filter.mp hq).1⟩ :: kept) others

theorem mem_narrow {room kept others} {p : Path} (fits : hasRoom room p.size p.links)
    (h : (∃ c ∈ kept, p ∈ c.1) ∨ ∃ c ∈ others, p ∈ c.1) : ∃ c ∈ narrow room kept others, p ∈ c.1 := by
  fun_induction narrow with
  | case1 => simpa only [List.not_mem_nil, false_and, exists_false, or_false] using h
  | case2 _ _ _ _ ih =>
    exact ih (by simpa only [List.mem_cons, exists_eq_or_imp, or_assoc, or_left_comm] using h)
  | case3 _ c _ _ paths empty ih =>
    have : p ∉ c.1 := fun own => List.ne_nil_of_mem (List.mem_filter.mpr ⟨own, fits⟩) (List.isEmpty_iff.mp empty)
    exact ih (by simpa only [List.mem_cons, exists_eq_or_imp, this, false_or] using h)
  | case4 _ _ _ _ paths _ ih =>
    exact ih (by simpa only [paths, List.mem_cons, exists_eq_or_imp, List.mem_filter, fits, and_true, or_assoc,
      or_left_comm] using h)

/-- Tries each path of each unpaid candidate, with the candidates after it and those that are paid off. -/
@[specialize] def branch (deeper : Array Nat → Nat → List Candidate → Bool) (room : Array Nat) (slack : Nat)
    (paid : List Candidate) : List Candidate → Bool
  | [] => true
  | c :: unpaid =>
    (c.1.all fun p =>
      let rest := take room p.size p.links
      price p ≤ slack && deeper rest (slack - price p) (narrow rest (narrow rest [] unpaid) paid)) &&
    branch deeper room slack paid unpaid

@[specialize] def atMost : (fuel : Nat) → (room : Array Nat) → (slack : Nat) → List Candidate → Bool
  | 0, _, _, _ => false
  | fuel + 1, room, slack, candidates =>
    let parts := A.payOff price slack [] [] [] candidates
    branch price (atMost fuel) room slack parts.1 parts.2

theorem atMost_sound {fuel room slack candidates paths} (h : A.atMost price fuel room slack candidates)
    (together : C.Together paths) (among : Among paths candidates) (fits : ∀ l, usage paths l ≤ room.getD l 0) :
    total paths price ≤ slack := by
  induction fuel generalizing room slack candidates paths with
  | zero => cases h
  | succ fuel deeper =>
    have start : A.Pays price [] [] := fun paths _ among =>
      Nat.le_of_eq (total_eq_zero fun p hp => by simpa using among p hp)
    obtain ⟨cheap, all⟩ := A.payOff_sound price (slack := slack) (unpaid := []) (later := candidates) start (by simp)
    rw [atMost] at h
    generalize A.payOff price slack [] [] [] candidates = parts at h cheap all
    obtain ⟨paid, unpaid⟩ := parts
    replace among : Among paths (unpaid ++ paid) := fun p hp =>
      (among p hp).imp fun c h => ⟨all c (.inr (.inr h.1)), h.2⟩
    clear all
    induction unpaid with
    | nil => exact cheap paths together among
    | cons c unpaid ih =>
      simp only [branch, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
      rcases among.split together with among | ⟨p, own, _, rest, sums, still, among, _⟩
      · exact ih h.2 cheap among
      have left l : usage rest l ≤ (take room p.size p.links).getD l 0 := by
        rw [getD_take]
        exact Nat.le_sub_of_add_le' (Nat.le_trans (Nat.le_of_eq (sums fun p => share p.size p.links l).symm) (fits l))
      have := deeper (h.1 p own).2 still (fits := left) fun q hq => by
        have fits := hasRoom_of_le fun l => Nat.le_trans (le_total (f := fun p => share p.size p.links l) hq) (left l)
        obtain ⟨d, listed, has⟩ := among q hq
        exact mem_narrow fits <|
          (List.mem_append.mp listed).imp (fun h => mem_narrow fits (.inr ⟨d, h, has⟩)) (⟨d, ·, has⟩)
      have := (h.1 p own).1
      rw [sums]
      omega

@[specialize] def requireLimit (limit : Nat) : Confirmed (C.Limits price limit) := do
  let candidate (m : Nat) : Candidate := ⟨(C.paths m).filter (0 < price ·), fun p hp q hq =>
    (C.own m p (List.mem_filter.mp hp).1).1.trans (C.own m q (List.mem_filter.mp hq).1).1.symm⟩
  let priced := ((List.range C.count).map candidate).filter (!·.1.isEmpty)
  let sorted := priced.mergeSort fun a b => dearest price a.1 ≤ dearest price b.1
  let ⟨h⟩ ← require (A.atMost price (C.count + 1) C.capacities limit sorted)
    "calls that can run together are priced above the limit"
  return ⟨fun paths together => by
    have fits l : usage (paths.filter (0 < price ·)) l ≤ C.capacities.getD l 0 := by
      rw [usage, total_filter]
      exact Nat.le_trans (total_le_total fun _ _ => by split <;> omega) (together.fits l)
    have := A.atMost_sound price h ⟨together.distinct.sublist (List.filter_sublist.map _),
      fun p hp => together.own p (List.mem_filter.mp hp).1, fits⟩ (fits := fits) fun p hp => by
        have own := together.own p (List.mem_filter.mp hp).1
        have has : p ∈ (candidate p.member).1 := List.mem_filter.mpr ⟨own, (List.mem_filter.mp hp).2⟩
        exact ⟨_, List.mem_mergeSort.mpr (List.mem_filter.mpr
          ⟨List.mem_map_of_mem (List.mem_range.mpr (C.own _ p own).2.1),
          by simpa using List.ne_nil_of_mem has⟩), has⟩
    rw [total_filter] at this
    exact Nat.le_trans (total_le_total fun p _ => by by_cases h : 0 < price p <;> simp [h]; omega) this⟩

end Agreement
end Certiopt.Calls.Choices
