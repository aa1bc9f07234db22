//! The heaviest independent set by bucket elimination (Dechter), which is quick where the treewidth is small.
//!
//! The members go one by one. Each leaves a table: for every choice among the later members that it or its tables
//! mention, the most that it and those tables can add. The table is handed to the first of these members.

use super::Residual;
use crate::bits::Bits;
use crate::verify::Deadline;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The most members that a table mentions, the most entries of the tables that wait, and the most of all tables.
pub const WIDTH: usize = 23;
const WAITING_ENTRIES: usize = 1 << 25;
pub const ENTRIES: u64 = 1 << 32;

/// Bit k of an entry's number tells whether the k-th member of the scope is chosen.
#[derive(Clone)]
struct Table {
    /// Places in the order, increasing.
    scope: Vec<usize>,
    entries: Vec<u128>,
}

/// The heaviest independent set of these distinct members, which are eliminated in this order.
pub fn heaviest(residual: &Residual, members: &[usize], deadline: &Deadline) -> Checked<Vec<usize>> {
    let place: FxHashMap<usize, usize> = members.iter().copied().zip(0..).collect();
    let (mut buckets, mut waiting, mut total) = (vec![Vec::<Table>::new(); members.len()], 0, 0);
    // For each member, its scope and the choices there under which it is best taken.
    let mut decisions = Vec::<(Vec<usize>, Bits)>::new();
    for (k, &v) in members.iter().enumerate() {
        let tables = std::mem::take(&mut buckets[k]);
        let later =
            residual.graph.neighbours(v).filter_map(|u| place.get(&u).copied()).filter(|&u| u > k).collect_vec();
        let mentioned = tables.iter().flat_map(|table| &table.scope[1..]).chain(&later);
        let scope = mentioned.copied().sorted_unstable().dedup().collect_vec();
        let too_wide = || Rejection::TooLarge("the tables of an elimination pass their limit".into());
        ensure!(scope.len() <= WIDTH, too_wide());
        let count = 1usize << scope.len();
        (waiting, total) = (waiting + count, total + count as u64);
        ensure!(waiting <= WAITING_ENTRIES && total <= ENTRIES, too_wide());
        let bits =
            |part: &[usize]| scope.iter().positions(|u| part.contains(u)).fold(0usize, |bits, bit| bits | 1 << bit);
        // What the tables add without this member, and with it. Those that mention only early bits are added while the
        // list is short.
        let mut sums = vec![[0, residual.weights[v]]];
        for table in tables.iter().sorted_by_key(|table| table.scope.last()) {
            let own = bits(&table.scope[1..]);
            while sums.len() <= own {
                sums.extend_from_within(..);
            }
            deadline.spend(3 * sums.len())?;
            // When a number here grows by 1 and its lowest set bit becomes b, that in the table grows by `steps[b]`.
            let steps: [usize; WIDTH + 1] = std::array::from_fn(|b| {
                let below = 1usize << (own & ((1 << b) - 1)).count_ones();
                (below * (own >> b & 1)).wrapping_sub(below - 1)
            });
            let (pairs, mut at) = (table.entries.as_chunks::<2>().0, 0usize);
            for (number, sum) in sums.iter_mut().enumerate() {
                *sum = [sum[0] + pairs[at][0], sum[1] + pairs[at][1]];
                at = at.wrapping_add(steps[number.trailing_ones() as usize]);
            }
            waiting -= table.entries.len();
        }
        deadline.spend(100 + 5 * count)?;
        let (barring, mut is_taken) = (bits(&later), Bits::of(count, []));
        let best = |number: usize| match sums[number & (sums.len() - 1)] {
            [without, with] if number & barring == 0 && with > without => {
                is_taken.insert(number);
                with
            }
            [without, _] => without,
        };
        let entries = (0..count).map(best).collect();
        if let Some(&first) = scope.first() {
            buckets[first].push(Table { scope: scope.clone(), entries });
        }
        decisions.push((scope, is_taken));
    }
    let mut is_chosen = vec![false; members.len()];
    for (k, (scope, is_taken)) in decisions.iter().enumerate().rev() {
        is_chosen[k] =
            is_taken.contains(scope.iter().rev().fold(0, |number, &u| 2 * number + usize::from(is_chosen[u])));
    }
    Ok(members.iter().zip(is_chosen).filter(|own| own.1).map(|own| *own.0).sorted().collect())
}
