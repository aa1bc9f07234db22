//! The measures of a packing.

use super::Measures;
use checker::instance::Calls;
use checker::number;
use checker::solution::{CallSchedule, Pattern};
use itertools::Itertools;

/// The number of `bins` of a packing, and `bin_loads` in the order of their numbers.
pub fn measures(schedule: &CallSchedule, calls: &Calls) -> Measures {
    let sizes = schedule.admitted().map(|(i, bin)| (bin, &calls.calls()[i].bandwidth)).into_group_map();
    let loads =
        sizes.iter().sorted_by_key(|own| own.0).map(|(_, sizes)| number::sum(sizes.iter().copied()).to_string());
    Measures::from_iter([("bins".into(), sizes.len().into()), ("bin_loads".into(), loads.collect())])
}

/// The number of `bins`, and the load of one bin of each pattern in `pattern_loads`.
pub fn of_patterns(patterns: &[Pattern]) -> Measures {
    let bins: u64 = patterns.iter().map(|pattern| pattern.count).sum();
    let loads = patterns.iter().map(|pattern| number::sum(&pattern.sizes).to_string());
    Measures::from_iter([("bins".into(), bins.into()), ("pattern_loads".into(), loads.collect())])
}
