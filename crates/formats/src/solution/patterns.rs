//! Packings that are given as patterns: the sizes in a bin, and how many bins hold them.

use super::Solution;
use super::reader::Reader;
use super::reading::Reading;
use super::stock::Stock;
use super::value::Value;
use crate::Instance;
use crate::text::json_text::{list, object, string};
use checker::error::Result;
use checker::solution::{CallSchedule, Pattern, Schedule};
use itertools::Itertools;
use std::iter::repeat_n;

impl Reader<'_> {
    /// The value under the label `patterns`.
    pub fn patterns(&self, value: &Value) -> Reading {
        let malformed = |at: &str| self.refuse(at, r#"expected patterns such as [{"count": 3, "sizes": [6, 4]}]"#);
        let number = |value: &Value| self.number(value).map(string);
        let pattern = |row: &Value| {
            let (count, sizes) = match row.entries() {
                Some([(a, count), (b, sizes)]) if [a.text(), b.text()] == ["count", "sizes"] => (count, sizes),
                Some([(b, sizes), (a, count)]) if [a.text(), b.text()] == ["count", "sizes"] => (count, sizes),
                _ => return Err(malformed(row.at)),
            };
            let sizes: Vec<_> = sizes.list().ok_or_else(|| malformed(sizes.at))?.iter().map(number).try_collect()?;
            Ok(object([("count", Some(number(count)?)), ("sizes", Some(list(sizes)))]))
        };
        let rows = value.list().ok_or_else(|| malformed(value.at));
        let all = rows.and_then(|rows| rows.iter().map(pattern).collect::<Result<Vec<_>>>());
        Reading::of_names("patterns", all.map(|all| vec![("patterns", list(all))]), true, None)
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
