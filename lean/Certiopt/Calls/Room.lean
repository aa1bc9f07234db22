import Certiopt.Calls.Total
/-! # The room on the links, while a search adds one call after another -/
namespace Certiopt.Calls

/-- What a call of this size and on these links takes of link `l`. -/
def share (size : Nat) (links : List Nat) (l : Nat) : Nat := if l ∈ links then size else 0

def hasRoom (room : Array Nat) (size : Nat) : List Nat → Bool
  | [] => true
  | l :: links => size ≤ room.getD l 0 && hasRoom room size links

def take (room : Array Nat) (size : Nat) (links : List Nat) : Array Nat :=
  links.foldl (fun rest l => rest.setIfInBounds l (room.getD l 0 - size)) room

theorem hasRoom_of_le {room size links} (h : ∀ l, share size links l ≤ room.getD l 0) : hasRoom room size links := by
  have all : ∀ l ∈ links, size ≤ room.getD l 0 := fun l used => by simpa [share, used] using h l
  clear h
  induction links <;> simp_all [hasRoom]

theorem getD_take {room size links l} : (take room size links).getD l 0 = room.getD l 0 - share size links l := by
  suffices ∀ rest : Array Nat, rest.size = room.size →
      (links.foldl (fun rest l => rest.setIfInBounds l (room.getD l 0 - size)) rest).getD l 0 =
        if l ∈ links then room.getD l 0 - size else rest.getD l 0 by
    rw [take, this room rfl, share]
    split <;> rfl
  induction links with
  | nil => simp
  | cons first links ih =>
    intro rest same
    rw [List.foldl_cons, ih _ (by simpa)]
    clear ih
    simp only [Array.getD_eq_getD_getElem?]
    grind

end Certiopt.Calls
