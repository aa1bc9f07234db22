//! Cutting stock as BPPLIB writes it: the number of sizes, the capacity, and then a size and its demand on each line.
//! The first two numbers may share a line. A size with demand d is d items.

use super::items::Items;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::{self, is_digits};
use crate::text::input::Input;
use checker::error::{Result, shorten};
use checker::number::{Ordered, parse_number};
use itertools::Itertools;
use num_traits::Signed;

/// The number of sizes, the capacity, and the number of lines that they take.
fn header<'a>(input: &Input<'a>) -> Option<(&'a str, &'a str, usize)> {
    let mut lines = input.lines().map(|line| cells::filled(line).take(3).collect_vec());
    match (&lines.next()?[..], lines.next().as_deref()) {
        (&[count], Some(&[capacity])) => Some((count, capacity, 2)),
        (&[count, capacity], _) => Some((count, capacity, 1)),
        _ => None,
    }
}

/// Whether the lines are `count` pairs of a size that fits the capacity and a demand.
pub fn are_demands<'a>(lines: impl Iterator<Item = &'a str>, count: &str, capacity: &str) -> bool {
    let (Ok(count @ 1..), Ok(capacity)) = (count.parse::<usize>(), parse_number(capacity)) else { return false };
    let fits = |size| parse_number(size).is_ok_and(|size| size.is_positive() && Ordered(size) <= Ordered(&capacity));
    let is_demand =
        |line| cells::filled(line).collect_array().is_some_and(|[size, demand]| fits(size) && is_digits(demand));
    lines.take(count.saturating_add(1)).try_fold(0, |seen, line| is_demand(line).then_some(seen + 1)) == Some(count)
}

pub fn fit(input: &Input) -> Fit {
    let Some((count, capacity, taken)) = header(input) else { return Fit::No };
    let body = || input.lines().skip(taken);
    // On one line the two may be an edge, unless that edge would lie apart from a graph whose vertices have other names.
    let is_no_edge = || {
        let sizes = || body().filter_map(|line| cells::filled(line).next());
        let is_large = |word: &str| word.parse().is_ok_and(|number: usize| number > 2 * (body().count() + 1));
        count != "1"
            && sizes().all_unique()
            && is_large(capacity)
            && sizes().any(is_large)
            && !input.first_line().contains(',')
            && body().flat_map(cells::filled).all(|word| word != capacity)
    };
    // Below a lone number, `3,5` may be a share with a decimal comma.
    let is_plain = || body().all(|line| !line.contains(',')) || input.suffix() == "csv";
    Fit::Checked
        .when(!input.as_network && are_demands(body(), count, capacity) && is_plain() && (taken == 2 || is_no_edge()))
}

pub fn read(input: &Input) -> Result<Content> {
    let cause = "expected the number of sizes and the capacity";
    let (count, capacity, taken) = header(input).ok_or_else(|| input.error(input.first_line(), cause))?;
    demands(input, capacity, count, input.lines().skip(taken))
}

/// The items of the lines, of which the word `count` gives the number.
pub fn demands<'a>(
    input: &Input<'a>,
    capacity: &str,
    count: &str,
    mut lines: impl Iterator<Item = &'a str>,
) -> Result<Content> {
    let count = input.count(count, limits::CALLS, "sizes")?;
    let mut items = Items::under(input, capacity)?;
    for kind in 1..=count {
        let line = lines.next().ok_or_else(|| input.cut_short(&format!("size {kind} of {count}")))?;
        let words =
            line.split_whitespace().collect_array().filter(|_| !line.contains([';', '\t']) && !line.contains(", "));
        let malformed = || input.error(line, format!("expected a size and its demand, found {:?}", shorten(line)));
        let [size, demand] = words.or_else(|| cells::filled(line).collect_array()).ok_or_else(malformed)?;
        items.push_demand(size, demand)?;
    }
    match lines.next() {
        Some(extra) => Err(input.error(extra, format!("the file counts {count} sizes, but there are more"))),
        None => Ok(items.finish()),
    }
}
