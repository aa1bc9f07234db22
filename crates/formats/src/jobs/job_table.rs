//! Jobs as a table: a duration in each row, and perhaps a name. The number of machines is a column or `--machines`.

use crate::content::Content;
use crate::limits;
use crate::packings::item_table::require_one_unit;
use crate::text::fields::Field;
use crate::text::header::Header;
use crate::text::input::Input;
use crate::text::table::{Table, row_names};
use crate::text::{totals, units};
use checker::error::Result;
use checker::instance::Jobs;
use itertools::Itertools;

const JOB: Field = Field("job* task* name id label");
const DURATION: Field = Field("duration processingtime runtime time length size p");
const MACHINES: Field = Field("machines");

pub fn find<'a>(input: &'a Input) -> Option<Header<'a>> {
    Header::find(input, &[JOB, DURATION, MACHINES], |header| header.has(DURATION))
}

pub fn read(table: &mut Table) -> Result<Content> {
    limits::at_most(table.lines.len(), limits::CALLS, "jobs")?;
    let [durations, machines] = [DURATION, MACHINES].map(|field| table.take_numbers(field));
    let (input, jobs) = (table.input, table.take_names(JOB, false));
    let durations = durations.ok_or_else(|| table.lacks(&[DURATION]))?;
    require_one_unit(table, [&durations].into_iter(), "the durations")?;
    let duration = |cell: &str| table.number(&durations, units::size(cell).0);
    let numbers: Vec<_> = table.rows().map(|row| table.require(&durations, row, duration)).try_collect()?;
    let stated = machines.iter().cartesian_product(table.rows());
    let count = |cell: &str| input.count(cell, limits::CALLS, "machines");
    let stated: Vec<_> = stated.map(|(own, row)| table.read(own, row, count)).flatten_ok().try_collect()?;
    let several = |_| input.error(table.header, "the rows give several numbers of machines");
    let stated = stated.into_iter().dedup().at_most_one().map_err(several)?;
    let rows = totals::other_rows(table, &jobs, &numbers, true)?;
    let names = jobs.is_some().then(|| row_names(&jobs, rows.iter().copied()));
    let positive = |&row: &usize| input.locate(table.lines[row], Jobs::require_positive(numbers[row].clone()));
    input.locate(table.header, super::finish(input, stated, rows.iter().map(positive).try_collect()?, names))
}
