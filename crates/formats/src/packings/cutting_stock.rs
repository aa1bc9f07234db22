//! Cutting stock as BPPLIB writes it: the number of sizes, the capacity, and then a size and its demand on each line.
//! The first two numbers may share a line. A size with demand d is d items.

use super::items::Items;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::{self, count_up, is_digits};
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
    // Without a problem, `3 5` may be an edge unless 5 is far too large for a vertex, and `3,5` may be a share.
    let is_large = |word: &str| word.parse().is_ok_and(|own: usize| own > 2 * (body().count() + 1));
    let is_no_edge =
        || count != "1" && is_large(capacity) && body().filter_map(|line| cells::filled(line).next()).any(is_large);
    let is_plain =
        || (taken == 2 || is_no_edge()) && (input.suffix() == "csv" || input.lines().all(|line| !line.contains(',')));
    Fit::Checked.when(are_demands(body(), count, capacity) && (input.options.problem.is_some() || is_plain()))
}

pub fn read(input: &Input) -> Result<Content> {
    let cause = "expected the number of sizes and the capacity";
    let (count, capacity, taken) = header(input).ok_or_else(|| input.error(input.first_line(), cause))?;
    let body = input.lines().skip(taken);
    let is_numbered = count_up(body.clone().map(|line| cells::filled(line).next().unwrap_or_default()));
    let is_told = input.options.format.as_deref() == Some("stock") || input.suffix() == "csp";
    if let Some(line) = body.clone().nth(1).filter(|_| is_numbered && !is_told) {
        let cause = "the first column may number the items: delete it, or if it holds sizes give --format stock";
        return Err(input.error(line, cause));
    }
    demands(input, capacity, count, body)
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
