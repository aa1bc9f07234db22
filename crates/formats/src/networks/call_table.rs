//! Calls as a table, whose titles may state units.

use super::traffic::Traffic;
use crate::content::Content;
use crate::text::columns::{FROM, PATH, TO};
use crate::text::table::{self, Column, Row, Table};
use crate::text::units::{self, Quantity};
use crate::{limits, row_names};
use checker::error::{Error, Result, shorten};
use checker::instance::Call;
use checker::number::{self, Rational};
use num_traits::One;

const BANDWIDTH: Column = &["bandwidth", "bw", "demand"];
const DURATION: Column = &["duration"];
const RELEASE: Column = &["release", "releasetime", "arrival"];
pub const COLUMNS: [Column; 6] = [FROM, TO, BANDWIDTH, DURATION, RELEASE, PATH];
/// Of several such columns, that with the earliest of these titles names the calls.
const NAME: Column = &["name", "call", "request", "id", "callid", "requestid"];

/// Titles that stand for a column if the table lacks it. One that ends in `*` may go on.
const STAND_INS: [(Column, &[&str]); 3] = [
    (BANDWIDTH, &["traffic", "rate", "bitrate", "datarate", "throughput", "demandvalue", "gbps", "mbps", "kbps"]),
    (DURATION, &["holdingtime"]),
    (RELEASE, &["arrivaltime", "releasedate"]),
];
/// Titles that may mean a column which the table lacks, or something else.
const DOUBTFUL: [(Column, &[&str]); 3] = [
    (BANDWIDTH, &["bandwidth*", "demand*", "size", "volume", "load", "amount", "value", "weight", "capacity", "flow"]),
    (
        DURATION,
        &["duration*", "end", "endtime", "departure*", "length", "slots", "seconds", "minutes", "hours", "days"],
    ),
    (RELEASE, &["release*", "arriv*", "ready*", "earliest*"]),
];
const DEADLINE: &[&str] = &["deadline*", "due*", "latest*"];
const MULTIPLICITY: &[&str] =
    &["count", "quantity", "qty", "copies", "multiplicity", "calls", "requests", "lightpaths"];

/// Whether the table has a column that no table of links has.
pub fn has_times_or_paths(table: &Table) -> bool {
    [DURATION, RELEASE, PATH].iter().any(|column| table.has(column))
}

pub fn has_bandwidths(table: &Table) -> bool {
    table.has(BANDWIDTH)
}

/// The cell of `column` in steps of `step` nanoseconds.
fn time(table: &Table, row: &Row, column: Column, units: [Option<u64>; 2]) -> Result<Option<u64>> {
    let ([unit, step], what) = (units, table.title(column));
    row.read(column, |cell| {
        let time = Quantity { amount: row.number(column, cell)?, unit }.amount_in(step);
        number::to_whole(&time).filter(|&time| time <= limits::TIME).ok_or_else(|| {
            let (what, limit) = (shorten(&what.to_lowercase()), limits::TIME);
            Error::input(format!("the {what} {} is not a whole number from 0 to the limit of {limit}", shorten(cell)))
        })
    })
}

pub fn read<'a>(mut table: Table<'a>, mut traffic: Traffic<'a>) -> Result<Content> {
    for (column, titles) in STAND_INS {
        if !table.has(column) {
            table.assign(column, &table.dropped(&COLUMNS, titles));
        }
    }
    let named = NAME.iter().find_map(|title| table.dropped(&COLUMNS, &[title]).first().copied());
    table.assign(NAME, named.as_slice());
    table.restrict(&[&COLUMNS[..], &[NAME]].concat())?;
    for (column, titles) in DOUBTFUL.into_iter().filter(|(column, _)| !table.has(column)) {
        table.refuse_to_drop(
            &COLUMNS,
            titles,
            &format!("may give the {0} of the calls: if so, call it {0:?}", column[0]),
        )?;
    }
    table.refuse_to_drop(&COLUMNS, MULTIPLICITY, "looks like a number of calls, but a row is one call")?;
    table.refuse_to_drop(&COLUMNS, DEADLINE, "looks like a deadline, but calls have none")?;
    let [duration, release] = [DURATION, RELEASE].map(|column| units::time_in(table.title(column)));
    // A time step is the finer of the two units.
    let step = duration.min(release);
    let mut names = Vec::new();
    table.each_row(|row| {
        names.extend(named.map(|_| row.get(NAME).map(str::to_owned)));
        let node = |end| row.require(end, |name| traffic.nodes.position(name));
        let path = |cell| {
            let names = table::items(cell, |name| traffic.nodes.knows(name));
            names.iter().map(|name| traffic.nodes.position(name)).collect()
        };
        let (from, to) = (node(FROM)?, node(TO)?);
        let rate = |cell| units::rate(table.title(BANDWIDTH), cell, |number| row.number(BANDWIDTH, number));
        let Quantity { amount, unit } = row.read(BANDWIDTH, rate)?.unwrap_or_else(|| Quantity::plain(Rational::one()));
        let call = Call::unit(from, to)
            .with_bandwidth(amount)
            .with_duration(time(&table, row, DURATION, [duration, step])?.unwrap_or(1))
            .with_release(time(&table, row, RELEASE, [release, step])?.unwrap_or(0))
            .with_path(row.read(PATH, path)?);
        traffic.push(call, unit, row.line)
    })?;
    table.warn_of_gaps(&[BANDWIDTH, DURATION])?;
    if row_names::are_names(traffic.input, table.title(NAME), names.iter().map(Option::as_deref)) {
        traffic.names = names.into_iter().flatten().collect();
    }
    traffic.finish()
}
