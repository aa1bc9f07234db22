//! The load of each link: bandwidth times duration, summed over the admitted calls that use it.

use crate::measure::{Measures, exact_measures};
use checker::error::Result;
use checker::instance::Calls;
use checker::number::{self, Rational, largest};
use checker::solution::CallSchedule;
use num_bigint::BigInt;

/// `link_loads` in the order of the links, and `max_load`, the largest load over its link's capacity.
pub fn load_measures(schedule: &CallSchedule, calls: &Calls) -> Result<Measures> {
    let links = calls.network().links();
    let unit = number::common_denominator(calls.calls().iter().map(|call| &call.bandwidth));
    let mut scaled = vec![BigInt::ZERO; links.len()];
    for (i, _) in schedule.admitted() {
        let call = &calls.calls()[i];
        let load = in_units(&call.bandwidth, &unit) * call.duration;
        schedule.links(calls, i)?.into_iter().for_each(|link| scaled[link] += &load);
    }
    let loads: Vec<Rational> = scaled.into_iter().map(|load| Rational::new(load, unit.clone())).collect();
    let most = largest(loads.iter().zip(links).map(|(load, link)| load / &link.capacity)).unwrap_or_default();
    let mut measures = exact_measures([("max_load", most)]);
    measures.insert("link_loads".into(), loads.iter().map(Rational::to_string).collect());
    Ok(measures)
}

/// `x` times `unit`, which its denominator divides.
pub(super) fn in_units(x: &Rational, unit: &BigInt) -> BigInt {
    x.numer() * (unit / x.denom())
}
