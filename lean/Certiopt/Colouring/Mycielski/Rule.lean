import Certiopt.Rules
import Certiopt.Graph.Adjacency
import Certiopt.Colouring.Duality
import Certiopt.Colouring.Mycielski.Stiebitz
import Certiopt.Colouring.Mycielski.Tardif
/-!
# The rule `mycielski`

The step maps a tower of cones into the graph, and each edge to an edge. A colouring of the graph is then one of the
tower, also where two vertices of the tower have the same image.
-/
namespace Certiopt.Colouring
variable {G : Graph}

private def mostEdges : Nat := 50000000

/-- The most bits of the fractional bound, whose length each cone multiplies by its levels. -/
private def mostBits : Nat := 2 ^ 16

private structure Homomorphism (G : Graph) where
  tower : Tower
  image : Nat → Nat
  adjacent : ∀ {u v}, tower.Joined u v → G.Adjacent (image u) (image v)
  lightest : Rat
  positive : 0 < lightest
  heavy : ∀ v < tower.size, image v < G.size ∧ lightest ≤ G.weight (image v)

/-- The tower of a step, and the images of its vertices. -/
private def readTower (body : Json) : Checked (Tower × Array Nat) := do
  Read.only body ["clique", "cones"]
  let mut images ← Read.field body "clique" (Read.array Read.nat)
  if images.size < 2 then reject "a tower starts from two vertices or more"
  let mut tower : Tower := .replicate (images.size - 1) 0
  let mut edges := images.size * (images.size - 1) / 2
  for cone in ← Read.field body "cones" (Read.array pure) do
    Read.only cone ["levels", "apex"]
    let levels ← Read.field cone "levels" (Read.array (Read.array Read.nat))
    let width := images.size
    unless levels.all (·.size = width) do reject "a level needs one vertex for each of the tower below its cone"
    edges := edges * (2 * levels.size + 1) + width
    images := (images ++ levels.flatten).push (← Read.field cone "apex" Read.nat)
    tower := levels.size :: tower
  if mostEdges < edges then decline s!"a tower of more than {mostEdges} edges"
  return (tower, images)

private def homomorphism (A : Adjacency G) (body : Json) : Checked (Homomorphism G) := do
  let (tower, images) ← readTower body
  let image v := images.getD v 0
  let lightest := images.foldl (fun least v => min least (G.weight v)) (G.weight (image 0))
  let ⟨heavy⟩ ← requireAll (List.range tower.size) fun v =>
    require (image v < G.size ∧ lightest ≤ G.weight (image v)) "it names a vertex that the instance lacks"
  let ⟨positive⟩ ← require (0 < lightest) "its tower holds a vertex of weight 0"
  let ⟨edges⟩ ← require (tower.allEdges fun u v => A.adjacent (image u) (image v))
    "its tower joins two vertices that do not conflict"
  return {
    tower, image, lightest, positive
    heavy := fun v inside => heavy v (List.mem_range.mpr inside)
    adjacent := fun joined => A.adjacent_iff.mp <|
      Tower.allEdges_sound joined (fun _ _ h => A.adjacent_iff.mpr (A.adjacent_iff.mp h).symm) edges }

private def fraction : (tower : Tower) → Checked { f : Rat // tower.NeedsFraction f }
  | [] => pure ⟨1, Tower.needsFraction_nil⟩
  | levels :: base => do
    let ⟨f, needs⟩ ← fraction base
    if mostBits < (f.num.natAbs.log2 + 1) * (levels + 1) then decline s!"a bound of more than {mostBits} bits"
    else return ⟨_, needs.cone levels⟩

private theorem Homomorphism.fractional (H : Homomorphism G) {f : Rat} (needs : H.tower.NeedsFraction f) :
    G.fractionalChromatic.NoneBetter (f * H.lightest) := by
  obtain ⟨large, prices, dual⟩ := needs
  have sign : 0 ≤ f := by grind
  have bound := weak_duality (G := G) (prices := prices.map fun p => (H.image p.1, f * p.2)) dual.positive
    (List.forall_mem_map.mpr fun p hp => (dual.proper p hp).imp (H.heavy _ · |>.1) (Rat.mul_nonneg sign))
    fun set independent => by
      refine Rat.le_trans ?_ <|
        dual.feasible (H.image · ∈ set) fun u v hu hv joined => independent.2 _ hu _ hv (H.adjacent joined)
      rw [sumOf_map, Tower.cost, ← sumOf_mul_left]
      exact sumOf_le_sumOf fun p _ => by by_cases h : H.image p.1 ∈ set <;> simp [h]
  refine fun value attained => Rat.le_trans (Rat.not_lt.mp fun less => ?_) (bound value attained)
  refine Rat.not_lt.mpr ?_ ((Rat.div_lt_iff dual.positive).mp less)
  rw [sumOf_map, Tower.total, ← sumOf_mul_left]
  refine sumOf_le_sumOf fun p hp => ?_
  have := Rat.mul_le_mul_of_nonneg_left (H.heavy _ (dual.proper p hp).1).2 (Rat.mul_nonneg sign (dual.proper p hp).2)
  grind

/-- Each vertex of the tower takes the first colour of its image. -/
private theorem Homomorphism.chromatic (H : Homomorphism G) : G.chromatic.NoneBetter (H.tower.length + 1 : Nat) := by
  rintro _ ⟨classes, valid, covers, rfl⟩
  have coloured (v) (inside : v < H.tower.size) : classes.findIdx (H.image v ∈ ·) < classes.length := by
    have := covers _ (H.heavy v inside).1; have := (H.heavy v inside).2; have := H.positive
    exact List.findIdx_lt_length_of_exists (List.countP_pos_iff.mp (Rat.natCast_pos.mp (by grind)))
  refine Rat.natCast_le_natCast.mpr (Tower.needs_colours coloured fun u v inside joined same => ?_)
  have own := List.findIdx_getElem (w := coloured u inside)
  have other := List.findIdx_getElem (w := same ▸ coloured u inside)
  simp only [← same, decide_eq_true_eq] at own other
  exact (valid _ (List.getElem_mem _)).2 _ own _ other (H.adjacent joined)

def fractionalMycielski (A : Adjacency G) (body : Json) : Checked (Fact G.fractionalChromatic) := do
  let H ← homomorphism A body
  return .bound _ (H.fractional (← fraction H.tower).property)

def chromaticMycielski (A : Adjacency G) (body : Json) : Checked (Fact G.chromatic) :=
  return .bound _ (← homomorphism A body).chromatic

end Certiopt.Colouring
