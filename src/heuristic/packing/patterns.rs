//! The rules on whole demands: bins with the same content are filled together, so the work does not grow with a demand.

use super::Fit;
use checker::error::{Error, Result};
use checker::instance::Packing;
use checker::number::{require_common_scale, to_integers};
use checker::solution::Pattern;
use formats::limits;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use std::iter::repeat_n;

/// The most item types. Each looks at all runs, and adds up to two.
const TYPES: usize = 5_000;

/// Consecutive bins with the same content.
#[derive(Clone)]
struct Run {
    count: u64,
    room: BigUint,
    /// Each type in one of the bins, with its number of items there.
    content: Vec<(usize, u64)>,
}

/// The bins that the rule fills when it takes the types in this order, and their items one at a time.
pub fn pack(fit: Fit, packing: &Packing, order: &[usize]) -> Result<Vec<Pattern>> {
    if fit == Fit::Worst {
        let (count, limit) = (packing.item_count(), limits::LISTED_ITEMS);
        return Err(Error::input(format!("worst-fit takes the {count} items one by one: the limit is {limit}")));
    }
    limits::at_most(order.len(), TYPES, "sizes to pack by patterns")?;
    let numbers = [packing.sizes(), &[packing.capacity().clone()]].concat();
    require_common_scale(&numbers, 3 * numbers.len())?;
    let sizes = to_integers(&numbers).0;
    // The last run is the empty bins, of which there are always enough.
    let mut runs = vec![Run { count: u64::MAX, room: sizes[order.len()].clone(), content: Vec::new() }];
    for &position in order {
        let (size, mut left) = (&sizes[position], packing.demands()[position]);
        while left > 0 {
            let empty = runs.len() - 1;
            let first = if fit == Fit::Next { empty.saturating_sub(1) } else { 0 };
            let mut roomy = (first..empty).filter(|&k| runs[k].room >= *size);
            let chosen = if fit == Fit::Best { roomy.min_by_key(|&k| &runs[k].room) } else { roomy.next() };
            let chosen = chosen.unwrap_or(empty);
            let Run { count, room, .. } = runs[chosen].clone();
            let copies = (&room / size).to_u64().unwrap_or(u64::MAX).min(left);
            // Next fit has closed all bins of a run but the last.
            let closed = if fit == Fit::Next && chosen != empty { count - 1 } else { 0 };
            let filled = (count - closed).min(left / copies);
            let mut parts =
                [closed, filled, count - closed - filled].map(|count| Run { count, ..runs[chosen].clone() });
            parts[1].room = room - size * copies;
            parts[1].content.push((position, copies));
            runs.splice(chosen..=chosen, parts.into_iter().filter(|run| run.count > 0));
            left -= filled * copies;
        }
    }
    runs.pop();
    let listed: u64 = runs.iter().flat_map(|run| &run.content).map(|&(_, copies)| copies).sum();
    limits::at_most(listed, limits::LISTED_ITEMS as u64, "sizes to list in patterns")?;
    let copies = |&(position, copies): &(usize, u64)| repeat_n(&numbers[position], copies as usize);
    let pattern =
        |run: &Run| Pattern { count: run.count, sizes: run.content.iter().flat_map(copies).cloned().collect() };
    Ok(runs.iter().map(pattern).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heuristic::packing::Rule;
    use checker::number::whole;
    use checker::solution::Schedule;
    use itertools::Itertools;

    #[test]
    fn runs_are_the_bins_of_the_items_one_by_one() {
        for (seed, fit) in (0..300).cartesian_product([Fit::Next, Fit::First, Fit::Best]) {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut packing = Packing::new(whole(20), []).unwrap();
            (0..seed % 8).for_each(|_| packing.push(whole(random.u8(1..=20)), random.u64(0..12), None).unwrap());
            let Ok(Schedule::Calls(plain)) = (Rule { fit, is_decreasing: false }).run(&packing) else { panic!() };
            let size = |item| packing.sizes()[packing.type_of(item)].clone();
            let expected = plain.admitted().map(|(item, bin)| (bin, size(item))).into_group_map().into_iter().sorted();
            let patterns = pack(fit, &packing, &(0..packing.sizes().len()).collect_vec()).unwrap();
            let found = patterns.into_iter().flat_map(|own| repeat_n(own.sizes, own.count as usize));
            assert_eq!(found.collect_vec(), expected.map(|bin| bin.1).collect_vec(), "{fit:?}, seed {seed}");
        }
    }
}
