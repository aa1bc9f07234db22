//! Sizes below their number and the capacity. BPPLIB has these two on a line each. Others put them on one line, in
//! either order, or write `capacity count best` as the OR-Library does.

use super::cutting_stock;
use super::items::Items;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::{self, is_digits};
use crate::text::input::Input;
use checker::error::Result;
use checker::number::{Ordered, parse_number};
use itertools::Itertools;

/// The words for the count and the capacity, and the number of lines that they take.
type Head<'a> = (&'a str, &'a str, usize);

/// The sizes on the lines below the head. A lone comma is a decimal mark.
fn body<'a>(input: &Input<'a>, skipped: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
    input.lines().skip(skipped).flat_map(|line| {
        let by_comma = line.contains(", ") || (!line.contains([' ', '\t', ';']) && line.matches(',').nth(1).is_some());
        line.split(move |c: char| c.is_whitespace() || c == ';' || (by_comma && c == ','))
            .filter(|word| !word.is_empty())
    })
}

/// The ways to take the first lines, the usual one first.
fn heads<'a>(input: &Input<'a>) -> Vec<Head<'a>> {
    let mut lines = input.lines();
    match cells::filled(lines.next().unwrap_or_default()).take(4).collect_vec()[..] {
        [count] => Vec::from_iter(lines.next().map(|capacity| (count, capacity, 2))),
        [first, second] => vec![(first, second, 1), (second, first, 1)],
        [capacity, count, best] if is_digits(best) => vec![(count, capacity, 1)],
        _ => Vec::new(),
    }
}

/// The head whose count is right.
fn counted<'a>(input: &Input<'a>) -> Option<Head<'a>> {
    heads(input).into_iter().find(|&(count, _, skipped)| {
        count
            .parse()
            .is_ok_and(|count: usize| count > 0 && body(input, skipped).take(count.saturating_add(1)).count() == count)
    })
}

pub fn fit(input: &Input) -> Fit {
    let is_packing = |(_, capacity, skipped): Head| {
        let Ok(capacity) = parse_number(capacity) else { return false };
        let fits = |size| parse_number(size).is_ok_and(|size| Ordered(&size) <= Ordered(&capacity));
        // Lines of two numbers may be sizes with their demands, and without a problem they may be edges.
        let are_pairs = input.lines().skip(skipped).all(|line| line.split_whitespace().count() == 2);
        let is_apt = input.options.problem.is_some() || (skipped == 2 && input.lines().all(is_digits));
        is_apt && !are_pairs && body(input, skipped).all(fits)
    };
    Fit::Checked.when(counted(input).is_some_and(is_packing))
}

pub fn read(input: &Input) -> Result<Content> {
    // BPPLIB has each instance in both forms.
    if cutting_stock::fit(input) != Fit::No {
        return cutting_stock::read(input);
    }
    let head = counted(input).or(heads(input).first().copied());
    let (count, capacity, skipped) = head.ok_or_else(|| input.cut_short("the number of items and the capacity"))?;
    let (count, mut words) = (input.count(count, limits::CALLS, "items")?, body(input, skipped));
    let instance = sizes(input, capacity, count, &mut words)?;
    match words.next() {
        Some(extra) => Err(input.error(extra, format!("the first line counts {count} items, but there are more"))),
        None => Ok(instance),
    }
}

/// The items of the next `count` words.
pub fn sizes<'a>(
    input: &Input,
    capacity: &str,
    count: usize,
    words: &mut impl Iterator<Item = &'a str>,
) -> Result<Content> {
    let mut items = Items::under(input, capacity)?;
    for item in 1..=count {
        let [size] = input
            .words(words.next().ok_or_else(|| input.cut_short(&format!("item {item} of {count}")))?, "one size")?;
        items.push(size)?;
    }
    Ok(items.finish())
}
