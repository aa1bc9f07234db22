//! Calls as a table, whose titles may state units.

use super::traffic::Traffic;
use crate::content::Content;
use crate::limits;
use crate::text::fields::{FROM, Field, TO};
use crate::text::header::Header;
use crate::text::input::Input;
use crate::text::table::{Column, Table, row_names};
use crate::text::units::{self, Quantity};
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use checker::instance::Call;
use checker::number::{self, whole};

const BANDWIDTH: Field =
    Field("bandwidth bw demand traffic rate bitrate datarate throughput demandvalue gbps mbps kbps");
const DURATION: Field = Field("duration holdingtime");
const RELEASE: Field = Field("release releasetime releasedate arrival arrivaltime");
const PATH: Field = Field("path route");
const NAME: Field = Field("name call* request* id label");

pub fn find<'a>(input: &'a Input) -> Option<Header<'a>> {
    Header::find(input, &[FROM, TO, BANDWIDTH, DURATION, RELEASE, PATH], |header| header.has(FROM) && header.has(TO))
}

/// Whether the file is a table that plainly holds calls, and no edges.
pub fn is_plain(input: &Input) -> bool {
    find(input)
        .is_some_and(|header| [Field("bandwidth"), DURATION, RELEASE, PATH].into_iter().any(|own| header.has(own)))
}

pub fn read(table: &mut Table, network: Option<&Topology>) -> Result<Content> {
    let input = table.input;
    let (from, to) = table.take(FROM).zip(table.take(TO)).ok_or_else(|| table.lacks(&[FROM, TO]))?;
    let [bandwidths, durations, releases] = [BANDWIDTH, DURATION, RELEASE].map(|field| table.take_numbers(field));
    let (paths, names) = (table.take(PATH), table.take_names(NAME, false));
    if bandwidths.is_some() && input.options.network.as_deref() == Some(input.path) {
        return Err(input.error(table.header, "--network needs links, but it names the list of calls itself"));
    }
    let mut traffic = input.locate(table.header, Traffic::on(input, network))?;
    let unit = |column: &Option<Column>| column.as_ref().and_then(|own| units::time_in(&own.title));
    // A time step is the finer of the two units.
    let step = unit(&durations).min(unit(&releases));
    let time = |column: &Option<Column>, row| {
        let Some(own) = column else { return Ok(None) };
        table.read(own, row, |cell| {
            let time = Quantity { amount: table.number(own, cell)?, unit: unit(column) }.amount_in(step);
            number::to_whole(&time).filter(|&time| time <= limits::TIME).ok_or_else(|| {
                let (what, limit) = (shorten(&own.title.to_lowercase()), limits::TIME);
                Error::input(format!(
                    "the {what} {} is not a whole number from 0 to the limit of {limit}",
                    shorten(cell)
                ))
            })
        })
    };
    let default =
        || Quantity { amount: whole(1), unit: bandwidths.as_ref().and_then(|own| units::rate_in(&own.title)) };
    for row in table.rows() {
        let [u, v] = [&from, &to].map(|end| table.require(end, row, |name| traffic.nodes.position(name)));
        let rate =
            |own: &Column| table.read(own, row, |cell| units::rate(&own.title, cell, |word| table.number(own, word)));
        let Quantity { amount, unit } = bandwidths.as_ref().map_or(Ok(None), rate)?.unwrap_or_else(default);
        let path = paths.as_ref().and_then(|own| own.list(row, |name| traffic.nodes.knows(name)));
        let path = path.map(|names| names.iter().map(|name| traffic.nodes.position(name)).collect()).transpose();
        let call = Call::unit(u?, v?)
            .with_bandwidth(amount)
            .with_duration(time(&durations, row)?.unwrap_or(1))
            .with_release(time(&releases, row)?.unwrap_or(0))
            .with_path(input.locate(table.lines[row], path)?);
        traffic.push(call, unit, table.lines[row])?;
    }
    [bandwidths, durations].iter().try_for_each(|column| table.require_no_gaps(column, table.rows()))?;
    traffic.names = row_names(&names, table.rows().filter(|_| names.is_some()));
    traffic.finish()
}
