//! Instances as tables. The kind that is wanted says which columns there must be.

use crate::content::{Content, Fit};
use crate::graphs::edge_table;
use crate::jobs::{self, job_table};
use crate::networks::call_table;
use crate::packings::item_table;
use crate::share_table;
use crate::text::header::Header;
use crate::text::input::Input;
use crate::text::leftovers::About;
use crate::text::spelling::is_number;
use crate::topology::Topology;
use checker::error::{Error, Result};
use checker::instance::Kind;

fn find<'a>(input: &'a Input) -> Option<Header<'a>> {
    match input.kind {
        // Without a problem, the columns of calls show that the rows are no edges.
        Kind::Graph if input.options.problem.is_none() && !input.as_network && call_table::is_plain(input) => None,
        Kind::Graph => edge_table::find(input),
        Kind::Shares => share_table::find(input),
        Kind::Packing => item_table::find(input),
        Kind::Calls => call_table::find(input),
        Kind::Jobs => job_table::find(input).filter(|_| jobs::is_plausible(input)),
        Kind::Linear => None,
    }
}

/// A first line of unknown titles has the shape of a header, and is refused with the `--column` to give.
pub fn fit(input: &Input) -> Fit {
    let is_worded =
        |header: Header| !header.titles.iter().any(|title| is_number(title) || title.starts_with(['{', '[']));
    match find(input) {
        Some(_) => Fit::Checked,
        None => Fit::Shaped.when(
            input.kind != Kind::Graph && input.options.problem.is_some() && Header::first(input).is_some_and(is_worded),
        ),
    }
}

pub fn read(input: &Input, network: Option<&Topology>) -> Result<Content> {
    let is_titled = |header: &Header| !header.titles.iter().any(|title| is_number(title));
    let Some(header) = find(input).or_else(|| Header::first(input).filter(is_titled)) else {
        let cause = "expected a header, such as from,to or item,size or client,weight; without one, give --format \
                     edgelist for edges or --format numbers for a list of numbers";
        return Err(input.error(input.first_line(), cause));
    };
    match input.kind {
        Kind::Graph => edge_table::read(input, header),
        Kind::Shares => header.read(About::Other, share_table::read),
        Kind::Packing => header.read(About::Item, item_table::read),
        Kind::Calls => header.read(About::Other, |table| call_table::read(table, network)),
        Kind::Jobs => header.read(About::Other, job_table::read),
        Kind::Linear => Err(Error::input("a table holds no linear program")),
    }
}
