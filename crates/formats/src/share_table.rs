//! Shares as a table: a client in each row, with its weight, share, period or probability.

use crate::content::Content;
use crate::text::fields::{Field, WEIGHT};
use crate::text::header::Header;
use crate::text::input::Input;
use crate::text::table::Table;
use crate::text::totals;
use crate::text::unicode::composed;
use crate::{Instance, limits};
use checker::error::Result;
use checker::instance::{Names, Shares};
use itertools::Itertools;

const CLIENT: Field = Field("client* name page* task* id label");
const PERIOD: Field = Field("period");
const PROBABILITY: Field = Field("probability probabilities");
const MEASURES: [Field; 4] = [WEIGHT, Field("share"), PERIOD, PROBABILITY];

pub fn find<'a>(input: &'a Input) -> Option<Header<'a>> {
    Header::find(input, &[&MEASURES[..], &[CLIENT]].concat(), |header| MEASURES.iter().any(|&field| header.has(field)))
}

pub fn read(table: &mut Table) -> Result<Content> {
    let (input, count) = (table.input, limits::at_most(table.lines.len(), limits::CLIENTS, "clients")?);
    let clients = table.take_names(CLIENT, true);
    let is_there = |field: &Field| table.columns.iter().any(|own| field.rank(input, &own.title).is_some());
    let measure = match MEASURES.into_iter().filter(is_there).at_most_one() {
        Ok(measure) => measure.unwrap_or(WEIGHT),
        Err(_) => {
            let cause =
                "only one of the columns weight, share, period and probability can count: give --ignore for the others";
            return Err(input.error(table.header, cause));
        }
    };
    let column = table.take_numbers(measure).ok_or_else(|| table.lacks(&[WEIGHT]))?;
    let positive = |cell: &str| table.number(&column, cell).and_then(|x| Shares::require_positive(&x).map(|()| x));
    let mut numbers: Vec<_> = (0..count).map(|row| table.require(&column, row, positive)).try_collect()?;
    // Nobody adds up periods, and 2, 4 and 6 are usual ones.
    let rows = totals::other_rows(table, &clients, &numbers, measure != PERIOD)?;
    let mut names = Names::default();
    for (column, &row) in clients.iter().cartesian_product(&rows) {
        table.require(column, row, |name| names.push(&composed(name)))?;
    }
    let build = match measure {
        PERIOD => Shares::from_periods,
        PROBABILITY => Shares::from_probabilities,
        _ => Shares::from_weights,
    };
    let numbers = rows.into_iter().map(|row| std::mem::take(&mut numbers[row])).collect();
    Ok(Content::Instance(Instance::Shares(build(clients.map(|_| names), numbers)?)))
}
