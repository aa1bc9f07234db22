//! Packings that are given as patterns: the sizes in a bin, and how many bins hold them.

use super::Solution;
use super::frame::{Column, Frame, members};
use super::reader::Reader;
use super::reading::Reading;
use super::role::{Role, is_repeat};
use super::stock::Stock;
use crate::Instance;
use crate::text::json_text::{list, object, string};
use crate::text::value::Value;
use checker::error::Result;
use checker::solution::{CallSchedule, Pattern, Schedule};
use itertools::Itertools;
use std::iter::repeat_n;

impl Reader<'_> {
    /// The value under the label `patterns`.
    pub fn patterns(&self, value: &Value) -> Reading {
        let malformed = |at: &str| self.refuse(at, r#"expected patterns such as [{"count": 3, "sizes": [6, 4]}]"#);
        let pattern = |row: &Value| {
            let (count, sizes) = match row.entries() {
                Some([(a, count), (b, sizes)]) if [a.text(), b.text()] == ["count", "sizes"] => (count, sizes),
                Some([(b, sizes), (a, count)]) if [a.text(), b.text()] == ["count", "sizes"] => (count, sizes),
                _ => return Err(malformed(row.at)),
            };
            self.pattern(count, sizes.list().ok_or_else(|| malformed(sizes.at))?)
        };
        let rows = value.list().ok_or_else(|| malformed(value.at));
        let all = rows.and_then(|rows| rows.iter().map(pattern).collect::<Result<Vec<_>>>());
        Reading::of_names("patterns", all.map(|all| vec![("patterns", list(all))]), true, None)
    }

    fn pattern(&self, count: &Value, sizes: &[Value]) -> Result<String> {
        let number = |value: &Value| self.number(value).map(string);
        let sizes: Vec<_> = sizes.iter().map(number).try_collect()?;
        Ok(object([("count", Some(number(count)?)), ("sizes", Some(list(sizes)))]))
    }

    /// A table of a packing whose rows stand for several bins or items, which no other reading must get.
    ///
    /// Counts beside lists of sizes are patterns. Beside bins, they must all be 1, or tell how many items a row lists.
    pub fn repeated_bins(&self, frame: &Frame) -> Option<Result<Reading>> {
        let counts = frame.columns.iter().find(|own| self.aims().contains(&Role::Bin) && is_repeat(&own.title))?;
        let listed = |cell: &Value<'_>| members(cell, self).map(|all| all.len());
        let tells_length = |column: &Column| {
            column
                .cells
                .iter()
                .zip(&counts.cells)
                .all(|(cell, count)| count.text().parse() == Ok(listed(cell).unwrap_or(1)))
        };
        let is_placed = frame.has(Role::Bin) || frame.has(Role::Start);
        let sizes = frame.column(Role::Size).filter(|own| own.cells.iter().any(|cell| listed(cell).is_some()));
        if let Some(sizes) = sizes.filter(|_| !is_placed) {
            let row = |(count, cell)| self.pattern(count, &members(cell, self).unwrap_or_else(|| vec![cell.clone()]));
            let all: Result<Vec<_>> = counts.cells.iter().zip(&sizes.cells).map(row).collect();
            return Some(Ok(Reading::of_names("patterns", all.map(|all| vec![("patterns", list(all))]), true, None)));
        }
        let advice = r#"write each bin once, or {"patterns": [{"count": 3, "sizes": [6, 4]}]}"#;
        let cause = format!("the column {:?} may say that a row is meant several times: {advice}", counts.title);
        (!(is_placed && frame.columns.iter().any(tells_length))).then(|| Err(self.refuse(frame.at, cause)))
    }
}

impl Solution {
    /// Patterns as a bin for each item, if the items can be listed and the patterns hold no others. Any other solution
    /// stays as it is.
    pub fn item_by_item(self, instance: &Instance) -> Self {
        let Schedule::Patterns(patterns) = &self.schedule else { return self };
        assign(patterns, instance).map_or(self, Into::into)
    }
}

fn assign(patterns: &[Pattern], instance: &Instance) -> Option<CallSchedule> {
    let packing = instance.view().as_packing().ok().filter(|packing| packing.require_listable().is_ok())?;
    if patterns.iter().any(|pattern| pattern.count == 0 || pattern.sizes.is_empty()) {
        return None;
    }
    let (mut stock, mut starts) = (Stock::of(&packing), vec![None; packing.item_count()]);
    let bins = patterns.iter().flat_map(|own| repeat_n(&own.sizes, own.count.try_into().unwrap_or(usize::MAX)));
    for (sizes, bin) in bins.zip(0..) {
        for size in sizes {
            starts[stock.take(size.clone())?] = Some(bin);
        }
    }
    Some(CallSchedule { starts, paths: None })
}
