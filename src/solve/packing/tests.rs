//! Branch, cut and price and bin completion against brute force, on packings with little room to spare.

use super::*;
use crate::engine::Board;
use checker::problem::Problem;
use checker::verify::proof::Node;
use checker::verify::{Deadline, apply};
use formats::Instance;
use serde_json::json;
use std::sync::Arc;

/// The capacity of the random packings.
const SMALL: u64 = 100;

fn instance(capacity: u64, sizes: &[u64]) -> Instance {
    let calls = sizes.iter().map(|size| json!({"from": 1, "to": 2, "bandwidth": size})).collect_vec();
    let links = json!([{"from": 1, "to": 2, "capacity": capacity}]);
    Instance::from_json(&json!({"kind": "calls", "links": links, "calls": calls}).to_string()).unwrap()
}

/// Tries every bin for every item.
fn fits(sizes: &[u64], rooms: &mut [u64]) -> bool {
    let Some((&size, rest)) = sizes.split_first() else { return true };
    (0..rooms.len()).any(|bin| {
        let is_new = rooms[bin] >= size && !rooms[..bin].contains(&rooms[bin]);
        is_new && {
            rooms[bin] -= size;
            let is_found = fits(rest, rooms);
            rooms[bin] += size;
            is_found
        }
    })
}

fn packs_into(bins: u64, capacity: u64, sizes: &[u64]) -> bool {
    fits(&sizes.iter().copied().sorted().rev().collect_vec(), &mut vec![capacity; bins as usize])
}

/// Items, about three to a bin, that fill the bins all but exactly.
fn tight_sizes(bins: u64, random: &mut fastrand::Rng) -> Vec<u64> {
    loop {
        let sizes = (0..3 * bins).map(|_| random.u64(14..54)).collect_vec();
        if (bins * SMALL - 1..=bins * SMALL).contains(&sizes.iter().sum()) {
            return sizes;
        }
    }
}

/// The edges of Petersen's graph, sometimes with two ends exchanged, as items with a digit in base 4 for each vertex.
/// A full bin is then a perfect matching. Three of them cover that graph fractionally, and in no other way.
fn edge_sizes(random: &mut fastrand::Rng) -> Vec<u64> {
    let mut edges = (0..5).flat_map(|v| [[v, (v + 1) % 5], [v, v + 5], [v + 5, (v + 2) % 5 + 5]]).collect_vec();
    if random.bool() {
        let (a, b) = (random.usize(..edges.len()), random.usize(..edges.len()));
        (edges[a][0], edges[b][0]) = (edges[b][0], edges[a][0]);
    }
    let mut digits = (0..10).collect_vec();
    random.shuffle(&mut digits);
    edges.iter().map(|edge| edge.iter().map(|&v| 4u64.pow(digits[v])).sum()).collect()
}

/// Requires that the bins hold all items, and none too much.
fn assert_packing(bins: &[Vec<usize>], kinds: &Kinds) {
    let counts = bins.iter().flatten().counts();
    assert!(bins.len() as u64 <= kinds.sets);
    assert!(kinds.demands.iter().enumerate().all(|(kind, &demand)| counts[&kind] as u64 >= demand));
    assert!(bins.iter().all(|bin| bin.iter().map(|&kind| kinds.sizes[kind]).sum::<u64>() <= kinds.capacity));
}

/// The tree that shows that so many bins are too few, if they are.
fn tree(bins: u64, capacity: u64, sizes: &[u64]) -> Option<Branching> {
    let board = Arc::new(Board::new(Problem::Makespan, instance(capacity, sizes), Some(1), Box::new(|_| false)));
    let mut found = None;
    Tactic::run_here(&board, u64::MAX, |tactic| {
        let members = (0..sizes.len()).collect_vec();
        let all = Kinds::of_calls(tactic.calls()?, &members, 0, bins, &checker::verify::Deadline::new(&|_| true))?;
        let (mut forced, mut kinds) = (Vec::new(), all.clone());
        if let Some(mut completion) = Completion::new(&all, tactic)? {
            forced = completion.reduce(tactic)?;
            completion.search(&|| true, tactic)?.inspect(|packing| assert_packing(packing, &all));
        }
        forced.iter().try_for_each(|bin| kinds.take(bin))?;
        kinds.sets -= forced.len() as u64;
        found = Some(match branch::decide(kinds, Bins::default(), Vec::new(), &|| true, tactic)? {
            Answer::Refuted(nodes) => Some(Branching { bound: bins + 1, members, link: Some(0), forced, nodes }),
            Answer::Split(packing) => {
                assert_packing(&[forced, packing].concat(), &all);
                None
            }
            Answer::Dropped => unreachable!(),
        });
        Ok(())
    });
    found.expect("the search ends with an answer")
}

#[test]
fn a_tree_is_found_and_accepted_just_where_the_items_do_not_fit() {
    let (mut packed, mut gaps) = (0, 0);
    for seed in 0..400 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (bins, capacity, sizes) = match random.u64(4..=7) {
            _ if seed % 25 == 0 => (3, (0..10).map(|digit| 4u64.pow(digit)).sum(), edge_sizes(random)),
            bins => (bins, SMALL, tight_sizes(bins, random)),
        };
        let tree = tree(bins, capacity, &sizes);
        assert_eq!(tree.is_none(), packs_into(bins, capacity, &sizes), "{sizes:?}");
        let Some(tree) = tree else {
            packed += 1;
            continue;
        };
        gaps += usize::from(!matches!(&tree.nodes[..], [Node::Leaf(leaf)] if leaf.cuts.is_empty()));
        let step = Step::Branching(tree);
        let accepts = |sizes: &[u64]| {
            apply(&step, Problem::Makespan, instance(capacity, sizes).view(), &Deadline::new(&|_| true)).is_ok()
        };
        assert!(accepts(&sizes), "{sizes:?}");
        for _ in 0..10 {
            let mut other = sizes.clone();
            other[random.usize(..sizes.len())] -= 1;
            other[random.usize(..sizes.len())] += random.u64(..2);
            assert!(!(accepts(&other) && packs_into(bins, capacity, &other)), "{other:?}");
        }
    }
    assert!(packed > 20 && gaps > 2, "{packed} are packed, and {gaps} need a cut or a branch");
}
