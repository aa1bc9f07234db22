//! The flow bound. Under any lengths, a call takes up bandwidth times duration times at least its shortest path,
//! and in one time step the network offers capacity times length, summed over the links.

use crate::instance::{Calls, Route};
use crate::number::{self, Rational, whole};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::{Flow, positions};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::{Fact, span_bound};
use itertools::Itertools;
use num_traits::Zero;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub fn check(step: &Flow, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    let links = calls.network().links();
    positions(step.lengths.iter().map(|entry| entry.0), links.len(), "link")?;
    positions(step.members.iter().copied(), calls.len(), "call")?;
    let mut lengths = vec![0; links.len()];
    step.lengths.iter().for_each(|&(link, length)| lengths[link] = u128::from(length));
    let offered =
        number::sum(&step.lengths.iter().map(|&(link, length)| &links[link].capacity * whole(length)).collect_vec());
    ensure!(!offered.is_zero(), Rejection::malformed("no link has a positive length"));
    let mut taken = Vec::new();
    for &i in &step.members {
        deadline.spend(10 * links.len())?;
        let (call, distance) = (&calls.calls()[i], distance(calls, i, &calls.route(i), &lengths).unwrap_or(0));
        taken
            .push(Rational::new_raw(call.bandwidth.numer() * call.duration * distance, call.bandwidth.denom().clone()));
    }
    Ok(span_bound(number::sum(&taken) / offered, step.members.iter().copied(), problem, calls))
}

/// The length of the shortest path that can carry call `i`, whose route is `route`.
pub(super) fn distance(calls: &Calls, i: usize, route: &Route, lengths: &[u128]) -> Option<u128> {
    match route {
        Route::Blocked => return None,
        Route::Forced(links) => return Some(links.iter().map(|&link| lengths[link]).sum()),
        Route::Free(_) => {}
    }
    let (call, network) = (&calls.calls()[i], calls.network());
    let mut settled = vec![false; network.nodes().len()];
    let mut queue = BinaryHeap::from([Reverse((0, call.from))]);
    while let Some(Reverse((distance, node))) = queue.pop() {
        if node == call.to {
            return Some(distance);
        }
        if !std::mem::replace(&mut settled[node], true) {
            let exits = network.exits(node).iter().filter(|&&(next, link)| !settled[next] && calls.fits(i, link));
            queue.extend(exits.map(|&(next, link)| Reverse((distance + lengths[link], next))));
        }
    }
    None
}
