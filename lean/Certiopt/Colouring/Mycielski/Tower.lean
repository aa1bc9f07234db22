/-!
# Towers of generalised Mycielski cones

The cone with `r` levels over a graph has the graph as its level 0, `r` copies of its vertices, and an apex. A vertex is
joined to the copies of its neighbours in the levels beside it, and the apex to the whole last level. A tower starts
from a single vertex. A cone with no levels adds a vertex that is joined to all, so cliques are towers.
-/
namespace Certiopt.Colouring

/-- The number of levels of each cone, the latest first. -/
abbrev Tower := List Nat

namespace Tower

/-- The vertices are numbered level by level, and the apex last. -/
def size : Tower → Nat
  | [] => 1
  | levels :: base => (levels + 1) * size base + 1

inductive Joined : Tower → Nat → Nat → Prop
  | ground {r base u v} : Joined base u v → Joined (r :: base) u v
  | climb {r base u v i} : i < r → Joined base u v → Joined (r :: base) (i * size base + u) ((i + 1) * size base + v)
  | apex {r base u} : u < size base → Joined (r :: base) (r * size base + u) ((r + 1) * size base)
  | symm {tower u v} : Joined tower u v → Joined tower v u

theorem copy_lt {r i v : Nat} {base : Tower} (level : i ≤ r) (inside : v < size base) :
    i * size base + v < size (r :: base) := by
  have := Nat.mul_le_mul_right (size base) level
  rw [size, Nat.add_mul]
  omega

/-- Tests every edge, without storing any. -/
def allEdges (test : Nat → Nat → Bool) : Tower → Bool
  | [] => true
  | r :: base =>
    let width := size base
    let copies (u v : Nat) := r.all fun i _ =>
      test (i * width + u) ((i + 1) * width + v) && test (i * width + v) ((i + 1) * width + u)
    width.all (fun u _ => test (r * width + u) ((r + 1) * width)) &&
      if r = 0 then allEdges test base else allEdges (fun u v => test u v && copies u v) base

theorem allEdges_sound {tower : Tower} {u v : Nat} (joined : Joined tower u v) {test : Nat → Nat → Bool}
    (symmetric : ∀ u v, test u v → test v u) (passes : allEdges test tower) : test u v := by
  induction joined generalizing test with
  | symm _ ih => exact symmetric _ _ (ih symmetric passes)
  | @apex _ _ u inside =>
    simp only [allEdges, Bool.and_eq_true, Nat.all_eq_finRange_all, List.all_eq_true] at passes
    exact passes.1 ⟨u, inside⟩ (List.mem_finRange _)
  | ground _ ih =>
    simp only [allEdges, Bool.and_eq_true] at passes
    split at passes
    · exact ih symmetric passes.2
    · exact (Bool.and_eq_true_iff.mp (ih (by simp +contextual [symmetric, Nat.all_eq_finRange_all]) passes.2)).1
  | @climb r _ _ _ i level _ ih =>
    simp only [allEdges, Bool.and_eq_true, if_neg (show r ≠ 0 by omega)] at passes
    have := ih (by simp +contextual [symmetric, Nat.all_eq_finRange_all]) passes.2
    simp only [Bool.and_eq_true, Nat.all_eq_finRange_all, List.all_eq_true] at this
    exact (this.2 ⟨i, level⟩ (List.mem_finRange _)).1

end Tower
end Certiopt.Colouring
