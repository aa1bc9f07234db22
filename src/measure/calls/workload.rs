//! The alpha-workload of Feldmann et al., section 7, and the bound that it puts on response times.
//!
//! A call offers its bandwidth to each link of its path in each of the `duration` steps from its release. In every
//! step after step 0 a link works off alpha times its capacity, and what is left over is its workload. The network
//! is overloaded while some link has any. Between two changes of the offer a workload is linear in time, down to 0,
//! so each such stretch takes one division, however long it is.

use super::load::in_units;
use crate::measure::{Measures, exact_measures};
use checker::error::{Error, Result};
use checker::instance::{Calls, Route};
use checker::number::{self, Rational};
use checker::solution::CallSchedule;
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::collections::BTreeMap;

/// A link's workload in step `time - 1`, and its change in each step from then on.
struct Backlog {
    time: u64,
    workload: BigInt,
    slope: BigInt,
}

/// What has been seen of all links.
#[derive(Default)]
struct Overloads {
    peak: BigInt,
    /// For the first step of an overloaded stretch, the step after the longest such stretch.
    ends: BTreeMap<u64, BigInt>,
}

impl Overloads {
    /// Follows a link up to `until`, or until its workload is gone if nothing more is offered.
    fn follow(&mut self, link: &mut Backlog, until: Option<u64>) {
        let from = link.time;
        if until == Some(from) {
            return;
        }
        link.time = until.unwrap_or(from);
        let first = &link.workload + &link.slope;
        if !first.is_positive() {
            link.workload = BigInt::ZERO;
            return;
        }
        let steps = until.map(|until| BigInt::from(until - from));
        let lasts = link.slope.is_negative().then(|| (&link.workload - 1) / -&link.slope);
        link.workload = (&link.workload + &link.slope * (link.time - from)).max(BigInt::ZERO);
        self.peak =
            std::mem::take(&mut self.peak).max(first).max(until.map_or(BigInt::ZERO, |_| link.workload.clone()));
        let end = steps.into_iter().chain(lasts).min().unwrap_or_default() + from;
        let known = self.ends.entry(from).or_default();
        *known = std::mem::take(known).max(end);
    }

    /// The maximal overloaded periods, each as its first step and the step after its last.
    fn periods(self) -> Vec<(u64, BigInt)> {
        let join =
            |a: (u64, BigInt), b: (u64, BigInt)| if a.1 >= b.0.into() { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) };
        self.ends.into_iter().coalesce(join).collect()
    }
}

/// The peak workload, the overload periods, and each call's response bound: the time from its release to the first
/// step that is not overloaded. `late_calls` numbers from 1 those that wait longer. The schedule must be valid.
pub fn workload_measures(schedule: &CallSchedule, calls: &Calls, alpha: &Rational) -> Result<Measures> {
    if !alpha.is_positive() || *alpha > Rational::one() {
        return Err(Error::input(format!("alpha must be above 0 and at most 1, not {alpha}")));
    }
    let (peak, periods) = overloads(schedule, calls, alpha)?;
    let bound = |release: u64| {
        let begun = &periods[..periods.partition_point(|period| period.0 <= release)];
        begun.last().map_or(BigInt::ZERO, |period| (&period.1 - release).max(BigInt::ZERO))
    };
    let bounds = calls.calls().iter().map(|call| bound(call.release)).collect_vec();
    let late = schedule.admitted().filter(|&(i, start)| bounds[i] < (start - calls.calls()[i].release).into());
    let late = late.map(|(i, _)| i + 1).collect_vec();
    let mut measures = exact_measures([("alpha", alpha), ("workload", &peak)]);
    let listed = periods.iter().map(|(first, after)| vec![first.to_string(), after.to_string()]);
    measures.insert("overload_periods".into(), listed.collect());
    measures.insert("response_bounds".into(), bounds.iter().map(BigInt::to_string).collect());
    measures.insert("response_bounds_hold".into(), late.is_empty().into());
    measures.insert("late_calls".into(), late.into());
    Ok(measures)
}

fn overloads(schedule: &CallSchedule, calls: &Calls, alpha: &Rational) -> Result<(Rational, Vec<(u64, BigInt)>)> {
    let list = calls.calls();
    let drains = calls.network().links().iter().map(|link| alpha * &link.capacity).collect_vec();
    let unit = number::common_denominator(list.iter().map(|call| &call.bandwidth).chain(&drains));
    // Nothing is worked off in step 0, which is as if one step's work were left from before.
    let idle = |drain: BigInt| Backlog { time: 0, slope: -&drain, workload: drain };
    let mut links = drains.iter().map(|drain| idle(in_units(drain, &unit))).collect_vec();
    let mut overloads = Overloads::default();
    let changes =
        list.iter().zip(0..).flat_map(|(call, i)| [(call.release, 1, i), (call.release + call.duration, -1, i)]);
    for (time, sign, i) in changes.sorted_unstable() {
        let change: BigInt = in_units(&list[i].bandwidth, &unit) * sign;
        for link in offered_links(schedule, calls, i)? {
            overloads.follow(&mut links[link], Some(time));
            links[link].slope += &change;
        }
    }
    links.iter_mut().for_each(|link| overloads.follow(link, None));
    Ok((Rational::new(overloads.peak.clone(), unit), overloads.periods()))
}

/// The path that call `i` takes, or for a rejected call a shortest one that could carry it.
fn offered_links(schedule: &CallSchedule, calls: &Calls, i: usize) -> Result<Vec<usize>> {
    if schedule.starts.get(i).is_some_and(Option::is_some) {
        return schedule.links(calls, i);
    }
    Ok(match calls.route(i) {
        Route::Forced(links) | Route::Free(links) => links,
        Route::Blocked => Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use checker::instance::{Call, Network};
    use checker::number::{fraction, whole};
    use serde_json::json;

    fn chain(capacities: &[u64], list: impl IntoIterator<Item = Call>) -> (Calls, CallSchedule) {
        let mut network = Network::new(false);
        for (k, &capacity) in capacities.iter().enumerate() {
            network.add_link(&k.to_string(), &(k + 1).to_string(), whole(capacity)).unwrap();
        }
        let mut calls = Calls::new(network);
        list.into_iter().for_each(|call| calls.push(call).unwrap());
        let starts = calls.calls().iter().map(|call| Some(call.release)).collect();
        (calls, CallSchedule { starts, paths: None })
    }

    /// Definition 7.1, step by step: the largest workload of a link in each of the first 200 steps.
    fn stepwise(calls: &Calls, alpha: &Rational) -> Vec<Rational> {
        let mut workloads = vec![whole(0); calls.network().links().len()];
        let step = |t: u64| {
            for (k, workload) in workloads.iter_mut().enumerate() {
                let offers = |call: &&Call| {
                    (call.from..call.to).contains(&k) && (call.release..call.release + call.duration).contains(&t)
                };
                *workload += calls.calls().iter().filter(offers).map(|call| &call.bandwidth).sum::<Rational>();
                if t > 0 {
                    *workload = (&*workload - alpha * &calls.network().links()[k].capacity).max(whole(0));
                }
            }
            workloads.iter().max().unwrap().clone()
        };
        (0..200).map(step).collect()
    }

    #[test]
    fn matches_the_definition() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..150 {
            let alpha = fraction(random.u32(1..=4), 4);
            let call = |_| {
                let from = random.usize(0..3);
                let (duration, release) = (random.u64(1..=5), random.u64(0..8) * random.u64(0..4));
                Call::unit(from, random.usize(from + 1..4))
                    .with_bandwidth(fraction(random.u32(1..=4), 4))
                    .with_duration(duration)
                    .with_release(release)
            };
            let (calls, schedule) = chain(&[1, 2, 1], (0..6).map(call));
            let (expected, (peak, periods)) = (stepwise(&calls, &alpha), overloads(&schedule, &calls, &alpha).unwrap());
            assert_eq!(Some(&peak), expected.iter().max());
            for (t, workload) in (0u64..).zip(&expected) {
                assert_eq!(periods.iter().any(|period| period.0 <= t && period.1 > t.into()), workload.is_positive());
            }
            let bound = |call: &Call| {
                expected[call.release as usize..].iter().take_while(|w| w.is_positive()).count().to_string()
            };
            let bounds = calls.calls().iter().map(bound).collect_vec();
            assert_eq!(workload_measures(&schedule, &calls, &alpha).unwrap()["response_bounds"], json!(bounds));
        }
    }

    #[test]
    fn follows_long_calls_and_names_the_late_ones() {
        let long = Call::unit(0, 1).with_duration(1_000_000_000_000).with_release(5);
        let (calls, mut schedule) = chain(&[1], [long, Call::unit(0, 1).with_release(3_000_000_000_000)]);
        schedule.starts[1] = Some(3_000_000_000_002);
        let measures = workload_measures(&schedule, &calls, &fraction(1, 2)).unwrap();
        assert_eq!(measures["workload"], "500000000000");
        assert_eq!(measures["overload_periods"], json!([["5", "2000000000004"], ["3000000000000", "3000000000001"]]));
        assert_eq!((&measures["late_calls"], &measures["response_bounds_hold"]), (&json!([2]), &json!(false)));
        assert!(workload_measures(&schedule, &calls, &whole(0)).unwrap_err().cause().contains("above 0"));
    }

    #[test]
    fn link_loads_count_the_admitted_calls() {
        let wide = Call::unit(1, 2).with_bandwidth(fraction(3, 2)).with_duration(3);
        let (calls, mut schedule) = chain(&[1, 2], [Call::unit(0, 2), wide, Call::unit(0, 1)]);
        schedule.starts = vec![Some(3), Some(0), None];
        let measures = super::super::load_measures(&schedule, &calls).unwrap();
        assert_eq!((&measures["link_loads"], &measures["max_load"]), (&json!(["1", "11/2"]), &json!("11/4")));
    }
}
