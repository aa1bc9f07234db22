//! Full bins that can be set aside before the tree starts (after Martello and Toth's dominance).
//!
//! If two items fill a bin exactly, the second can trade places with whatever else is in the bin of the first. If three
//! do, the same trade works for the third once the first shares its bin with the second, or the other way round. It must
//! share it with one of them if no other items fill it well enough.

use crate::verify::Deadline;
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::branching::Kinds;
use itertools::Itertools;

/// The most room, in the sizes' common unit, whose fillings are tabled.
const ROOM: u64 = 1 << 24;

/// Takes the bin's items away, with one of the sets allowed. No decision has been taken yet.
pub fn remove(kinds: &mut Kinds, bin: &[usize], deadline: &Deadline) -> Checked<()> {
    deadline.spend(100 + 5 * kinds.count())?;
    ensure!(matches!(bin.len(), 2 | 3), Rejection::malformed("a forced bin has two or three items"));
    ensure!(kinds.sets > 0, Rejection::malformed("it forces more bins than its bound allows"));
    kinds.take(bin)?;
    kinds.sets -= 1;
    let refuted = |why| Rejection::refuted(format!("the bin of kinds {} {why}", bin.iter().join(", ")), bin.into());
    ensure!(bin.iter().map(|&kind| kinds.sizes[kind]).sum::<u64>() == kinds.capacity, refuted("is not exactly full"));
    ensure!(
        bin.len() == 2 || !is_filled_otherwise(kinds, bin, deadline)?,
        refuted("is not the only way for its first")
    );
    Ok(())
}

/// Whether items of other kinds than the bin's last two can join its first, and waste no more than all bins may.
fn is_filled_otherwise(kinds: &Kinds, bin: &[usize], deadline: &Deadline) -> Checked<bool> {
    let room = kinds.capacity - kinds.sizes[bin[0]];
    ensure!(room <= ROOM, Rejection::TooLarge(format!("a forced bin has room for at most {ROOM} units")));
    deadline.spend(room as usize)?;
    let mut is_reached = vec![false; room as usize + 1];
    is_reached[0] = true;
    for kind in (0..kinds.count()).filter(|kind| !bin[1..].contains(kind)) {
        for _ in 0..kinds.demands[kind].min(room / kinds.sizes[kind]) {
            deadline.spend(20 + is_reached.len() / 8)?;
            let before = is_reached.clone();
            is_reached[kinds.sizes[kind] as usize..].iter_mut().zip(before).for_each(|(total, rest)| *total |= rest);
        }
    }
    Ok(is_reached.into_iter().rev().zip(0..=kinds.waste()).any(|(is_reached, _)| is_reached))
}
