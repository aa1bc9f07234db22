//! Prices on links at single times bound admission.
//!
//! The admitted calls pay no more than the price of all capacity. So their profit is at most that, plus what each
//! call would keep after paying for its cheapest start and path.

use super::flow::distance;
use crate::instance::Calls;
use crate::number::{self, Rational, whole};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::Congestion;
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use itertools::Itertools;
use num_traits::{Signed, Zero};

pub fn check(step: &Congestion, problem: Problem, calls: &Calls, deadline: &Deadline) -> Checked<Fact> {
    let links = calls.network().links();
    ensure!(
        step.prices.iter().all(|entry| entry.0 < links.len()),
        Rejection::malformed("it names a link that the instance lacks")
    );
    ensure!(step.unit.0.is_positive(), Rejection::malformed("its unit is not positive"));
    let prices =
        step.prices.iter().map(|&(link, time, price)| (time, link, u128::from(price))).sorted_unstable().collect_vec();
    let between =
        |from: u64, to: u64| &prices[prices.partition_point(|p| p.0 < from)..prices.partition_point(|p| p.0 < to)];
    let profits = calls.profits(problem);
    let priced =
        number::sum(&prices.iter().map(|&(_, link, price)| &links[link].capacity * whole(price)).collect_vec());
    let mut terms = vec![priced * &step.unit.0];
    let mut lengths = vec![0; links.len()];
    for (i, call) in calls.calls().iter().enumerate() {
        let route = calls.route(i);
        // A later start is cheaper only if it leaves a priced time behind.
        let later = between(call.release, calls.latest_start(i)).iter().map(|p| p.0 + 1).dedup();
        let mut cheapest = None;
        for start in later.chain([call.release]) {
            let during = between(start, start + call.duration);
            deadline.spend(10 * (during.len() + links.len()))?;
            lengths.fill(0);
            during.iter().for_each(|&(_, link, price)| lengths[link] += price);
            cheapest = cheapest.into_iter().chain(distance(calls, i, &route, &lengths)).min();
        }
        terms.extend(
            cheapest.map(|cost| &profits[i] - &call.bandwidth * whole(cost) * &step.unit.0).filter(Signed::is_positive),
        );
    }
    ensure!(!profits.iter().all(Rational::is_zero), Rejection::malformed("no call has a profit"));
    // Every value is a multiple of one over the profits' common denominator.
    let grain = whole(number::common_denominator(&profits));
    Ok(Fact::Bound((number::sum(&terms) * &grain).floor() / grain))
}
