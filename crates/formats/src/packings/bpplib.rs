//! Bin packing as BPPLIB writes it: the number of items, the capacity, and a size on each line.

use super::cutting_stock;
use super::items::Items;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::{Input, integers};
use checker::error::Result;

/// With fewer items than this, a list of shares may well have the same shape.
const UNMISTAKABLE: usize = 20;

pub fn fit(input: &Input) -> Fit {
    let mut lines = input.lines().map(integers);
    let (Some(Some([count])), Some(Some([capacity]))) = (lines.next(), lines.next()) else { return Fit::No };
    let sizes = lines.try_fold(0, |seen, size| size.filter(|&[size]| size <= capacity).map(|_| seen + 1));
    Fit::Checked.when(count > 0 && sizes == Some(count))
}

pub fn read(input: &Input) -> Result<Content> {
    // BPPLIB has each instance in both forms.
    if cutting_stock::fit(input) != Fit::No {
        return cutting_stock::read(input);
    }
    let mut lines = input.lines();
    let mut next = |what| lines.next().ok_or_else(|| input.cut_short(what));
    let count = input.count(next("the number of items")?, limits::CALLS, "items")?;
    let capacity = next("the capacity")?;
    let instance = sizes(input, capacity, count, &mut lines)?;
    if let Some(extra) = lines.next() {
        return Err(input.error(extra, format!("the first line counts {count} items, but there are more")));
    }
    if count < UNMISTAKABLE && input.options.format.is_none() && input.suffix() != "bpp" {
        input.warn("read as bin packing (count, capacity, sizes); for a list of shares give --format numbers");
    }
    Ok(instance)
}

/// The items of the next `count` lines.
pub fn sizes<'a>(
    input: &Input<'a>,
    capacity: &str,
    count: usize,
    lines: &mut impl Iterator<Item = &'a str>,
) -> Result<Content> {
    let mut items = Items::under(input, capacity)?;
    for item in 1..=count {
        let line = lines.next().ok_or_else(|| input.cut_short(&format!("item {item} of {count}")))?;
        let [size] = input.words(line, "the size of one item")?;
        items.push(size)?;
    }
    Ok(items.finish())
}
