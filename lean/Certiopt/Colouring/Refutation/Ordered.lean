/-!
# Numbering colours by their first use

Colours are alike, so they may be numbered in the order in which the members first use them. This breaks the symmetry of
the formula for a colouring.
-/
namespace Certiopt.Colouring

structure Ordered where
  /-- The colours of each member. -/
  colours : Nat → List Nat
  /-- The first `j` members use the colours below `used j`. -/
  used : Nat → Nat
  distinct : ∀ j, (colours j).Nodup
  used_zero : used 0 = 0
  used_succ : ∀ j i, i < used (j + 1) ↔ i < used j ∨ i ∈ colours j
  used_le : ∀ j, used (j + 1) ≤ used j + (colours j).length

variable {own : Nat → List Nat}

/-- The colours of the first members, in the order of their first use. -/
private def seen (own : Nat → List Nat) : Nat → List Nat
  | 0 => []
  | j + 1 => seen own j ++ (own j).filter (· ∉ seen own j)

private theorem seen_prefix {j k : Nat} (h : j ≤ k) : seen own j <+: seen own k := by
  induction h with
  | refl => exact List.prefix_rfl
  | step _ ih => exact ih.trans (List.prefix_append ..)

private theorem seen_distinct (distinct : ∀ j, (own j).Nodup) (j : Nat) : (seen own j).Nodup := by
  induction j with
  | zero => exact List.nodup_nil
  | succ j ih => exact List.nodup_append.mpr ⟨ih, (distinct j).filter _, by grind⟩

private theorem getElem?_seen {j k c : Nat} (mine : c ∈ own j) (later : j < k) :
    (seen own k)[(seen own (j + 1)).idxOf c]? = some c := by
  have inside : (seen own (j + 1)).idxOf c < (seen own (j + 1)).length :=
    List.idxOf_lt_length_of_mem (by rw [seen]; grind)
  obtain ⟨rest, whole⟩ := seen_prefix (own := own) later
  rw [← whole, List.getElem?_append_left inside, List.getElem?_eq_getElem inside, List.getElem_idxOf]

/-- Any colouring of the members can be renumbered. Members then share a colour only if they did before. -/
theorem exists_ordered {count : Nat} (distinct : ∀ j, (own j).Nodup) (few : ∀ j, ∀ c ∈ own j, c < count) :
    ∃ C : Ordered, (∀ j, (C.colours j).length = (own j).length) ∧ (∀ j, C.used j ≤ count) ∧
      ∀ j k, ∀ i ∈ C.colours j, i ∈ C.colours k → ∃ c ∈ own j, c ∈ own k := by
  have injective {j k c d} (hc : c ∈ own j) (hd : d ∈ own k)
      (same : (seen own (j + 1)).idxOf c = (seen own (k + 1)).idxOf d) : c = d := by
    have := getElem?_seen (k := j + k + 1) hc (by omega)
    rw [same, getElem?_seen hd (by omega)] at this
    exact (Option.some.inj this).symm
  refine ⟨{
    colours := fun j => (own j).map (seen own (j + 1)).idxOf
    used := fun j => (seen own j).length
    distinct := fun j => List.pairwise_map.mpr ((distinct j).imp_of_mem fun hc hd differ same =>
      differ (injective hc hd same))
    used_zero := rfl
    used_succ := fun j i => ⟨fun inside => ?_, ?_⟩
    used_le := fun j => by simp [seen, List.length_filter_le] }, by simp, fun j => ?_, fun j k i hj hk => ?_⟩
  · refine (Nat.lt_or_ge ..).imp_right fun fresh => List.mem_map.mpr ⟨(seen own (j + 1))[i], ?_, ?_⟩
    · simp only [seen, List.getElem_append_right fresh]
      exact (List.mem_filter.mp (List.getElem_mem _)).1
    · exact (seen_distinct distinct _).idxOf_getElem ..
  · rintro (old | new)
    · exact Nat.lt_of_lt_of_le old (seen_prefix (Nat.le_succ j)).length_le
    · obtain ⟨c, mine, rfl⟩ := List.mem_map.mp new
      exact (List.getElem?_eq_some_iff.mp (getElem?_seen mine (Nat.lt_succ_self j))).1
  · have inside : seen own j ⊆ List.range count := by
      clear injective
      induction j <;> rw [seen] <;> grind
    simpa using (seen_distinct distinct j).length_le_of_subset inside
  · obtain ⟨c, hc, rfl⟩ := List.mem_map.mp hj
    obtain ⟨d, hd, same⟩ := List.mem_map.mp hk
    exact ⟨c, hc, injective hd hc same ▸ hd⟩

end Certiopt.Colouring
