//! Intervals as a table: a start and an end in each row, as numbers, times of day or ISO dates.

use crate::Instance;
use crate::content::Content;
use crate::text::cells::is_digits;
use crate::text::fields::{Field, WEIGHT};
use crate::text::table::{Column, Table, row_names};
use crate::text::units::written_in;
use checker::error::{Error, Result, shorten};
use checker::instance::{Graph, Intervals};
use checker::number::{Ordered, Rational, whole};
use itertools::Itertools;

pub const START: Field = Field("start starttime startdate begin begintime");
pub const END: Field = Field("end endtime enddate finish finishtime");
const NAME: Field = Field("vertex* name task* job* event* interval* course* exam* module* meeting* id label");

/// Whether a word looks like `08:00`, `9am` or a date.
pub fn is_time(word: &str) -> bool {
    let runs = word.split([' ', 'T']).next().unwrap_or(word).split(['-', '/', '.']).collect_vec();
    let is_date = runs.len() == 3 && runs.iter().all(|run| is_digits(run)) && runs.iter().any(|run| run.len() == 4);
    let (hour, rest) = word.split_at(word.bytes().take_while(u8::is_ascii_digit).count());
    let is_clock = rest.strip_prefix(':').is_some_and(|own| own.get(..2).is_some_and(is_digits));
    is_date || (matches!(hour.len(), 1 | 2) && (is_clock || ["am", "pm"].contains(&&*rest.trim().to_lowercase())))
}

/// `2024-03-01 08:30` as 20240301083000, which keeps the order, and whether it has a date.
fn moment(word: &str) -> Option<(Rational, bool)> {
    let has_date = word.as_bytes().get(4) == Some(&b'-');
    let mut parts = word.split(['-', ' ', 'T', ':']).enumerate().map(|(k, part)| {
        part.parse::<u64>().ok().filter(|_| is_digits(part) && (part.len() <= 2 || (k == 0 && has_date)))
    });
    let count = if has_date { 6 } else { 3 };
    let digits = (0..count).try_fold(0, |digits, _| Some(100 * digits + parts.next().unwrap_or(Some(0))?))?;
    (parts.next().is_none() && (has_date || !word.contains('-'))).then(|| (whole(digits), has_date))
}

pub fn read(table: &mut Table) -> Result<Content> {
    let [starts, ends, weights] = [START, END, WEIGHT].map(|field| table.take_numbers(field));
    let names = table.take_names(NAME, false);
    let (starts, ends) = starts.zip(ends).ok_or_else(|| table.lacks(&[START, END]))?;
    if written_in(&starts.title).zip(written_in(&ends.title)).is_some_and(|(one, other)| one != other) {
        return Err(table.input.error(table.header, "the starts and the ends have two units: give both in one"));
    }
    let (mut intervals, mut forms) = (Intervals::new(None)?, None);
    for row in table.rows() {
        let mut point = |column: &Column, cell: &str| {
            let unclear = || Error::input(format!("write the time {:?} like 08:30 or 2024-03-01 08:30", shorten(cell)));
            let (point, form) = match is_time(cell) {
                true => moment(cell).map(|(point, has_date)| (point, Some(has_date))).ok_or_else(unclear)?,
                false => (table.number(column, cell)?, None),
            };
            let is_alike = *forms.get_or_insert(form) == form;
            is_alike
                .then_some(point)
                .ok_or_else(|| Error::input("write all times in one way: as numbers, times of day or dates"))
        };
        let [left, right] = [&starts, &ends].map(|column| table.require(column, row, |cell| point(column, cell)));
        let (left, right) = (left?, right?);
        if Ordered(&left) >= Ordered(&right) {
            return Err(table
                .input
                .error(table.lines[row], "the row must end after it starts; past midnight, give dates too"));
        }
        table.input.locate(table.lines[row], intervals.push(left, right))?;
    }
    let graph = Graph::from_intervals(names.is_some().then(|| row_names(&names, table.rows())), intervals)?;
    let weigh =
        |own: Column| table.rows().map(|row| table.require(&own, row, |cell| table.number(&own, cell))).collect();
    let weights: Option<Result<_>> = weights.map(weigh);
    Ok(Content::Instance(Instance::Graph(match weights {
        Some(weights) => graph.with_weights(weights?)?,
        None => graph,
    })))
}
