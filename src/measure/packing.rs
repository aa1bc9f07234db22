//! The measures of a packing.

use super::Measures;
use checker::instance::Calls;
use checker::number;
use checker::solution::CallSchedule;
use itertools::Itertools;

/// The number of `bins` of a packing, and `bin_loads` in the order of their numbers.
pub fn measures(schedule: &CallSchedule, calls: &Calls) -> Measures {
    let sizes = schedule.admitted().map(|(i, bin)| (bin, &calls.calls()[i].bandwidth)).into_group_map();
    let loads =
        sizes.iter().sorted_by_key(|own| own.0).map(|(_, sizes)| number::sum(sizes.iter().copied()).to_string());
    Measures::from_iter([("bins".into(), sizes.len().into()), ("bin_loads".into(), loads.collect())])
}
