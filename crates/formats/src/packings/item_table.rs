//! Items as a table: a size in each row, and perhaps a name and a demand. The capacity is a column or `--capacity`.

use super::items::Items;
use crate::content::Content;
use crate::limits;
use crate::text::fields::Field;
use crate::text::header::Header;
use crate::text::input::Input;
use crate::text::table::{Column, Table, row_names};
use crate::text::{totals, units};
use checker::error::{Error, Result, shorten};
use checker::number::{self, Ordered};
use itertools::Itertools;

const ITEM: Field = Field("item* name id part* label");
const SIZE: Field = Field("size length width weight");
const DEMAND: Field = Field("demand quantity qty count pieces pcs copies multiplicity");
const CAPACITY: Field = Field("capacity");

pub fn find<'a>(input: &'a Input) -> Option<Header<'a>> {
    Header::find(input, &[ITEM, SIZE, DEMAND, CAPACITY], |header| header.has(SIZE))
}

pub fn read(table: &mut Table) -> Result<Content> {
    limits::at_most(table.lines.len(), limits::CALLS, "sizes")?;
    let [demands, sizes, capacities] = [DEMAND, SIZE, CAPACITY].map(|field| table.take_numbers(field));
    let (input, items) = (table.input, table.take_names(ITEM, false));
    let sizes = sizes.ok_or_else(|| table.lacks(&[SIZE]))?;
    require_one_unit(table, [&sizes].into_iter().chain(&capacities), "the sizes and the capacity")?;
    let size = |column: &Column, cell: &str| table.number(column, units::size(cell).0);
    let mut numbers: Vec<_> =
        table.rows().map(|row| table.require(&sizes, row, |cell| size(&sizes, cell))).try_collect()?;
    let stated = capacities.iter().cartesian_product(table.rows());
    let stated: Vec<_> =
        stated.map(|(own, row)| table.read(own, row, |cell| size(own, cell))).flatten_ok().try_collect()?;
    let several = |_| input.error(table.header, "all bins have one capacity, but the rows give several");
    let stated = stated.into_iter().map(Ordered).dedup().at_most_one().map_err(several)?;
    let mut packing = input.locate(table.header, Items::new(input, stated.map(|own| own.0)))?;
    let rows = totals::other_rows(table, &items, &numbers, true)?;
    table.require_no_gaps(&demands, rows.iter().copied())?;
    let names = row_names(&items, rows.iter().copied().filter(|_| items.is_some()));
    for (k, row) in rows.into_iter().enumerate() {
        let count = |own: &Column, cell: &str| {
            let count = number::to_whole(&table.number(own, cell)?);
            count.ok_or_else(|| Error::input(format!("{} is not a number of items", shorten(cell))))
        };
        let demand = demands.as_ref().map_or(Ok(None), |own| table.read(own, row, |cell| count(own, cell)))?;
        let (size, name) = (std::mem::take(&mut numbers[row]), items.as_ref().map(|_| names.name(k)));
        input.locate(table.lines[row], packing.push_type(size, demand.unwrap_or(1), name.as_deref()))?;
    }
    Ok(packing.finish())
}

/// Sizes are not converted, since `--capacity` has no unit. A column's title gives that of the cells which state none.
pub fn require_one_unit<'c>(table: &Table, columns: impl Iterator<Item = &'c Column<'c>>, what: &str) -> Result<()> {
    let mut units = Vec::new();
    for column in columns {
        let titled = units::written_in(&column.title);
        let cells = column.texts().filter(|text| !text.is_empty());
        let own =
            cells.map(|text| units::size(&text).1.or(titled).map(str::to_lowercase)).unique().take(2).collect_vec();
        units.extend(own.iter().filter(|unit| unit.is_some() || own.len() > 1).cloned());
    }
    match units
        .into_iter()
        .unique()
        .map(|unit| unit.map_or("none".into(), |own| format!("{:?}", shorten(&own))))
        .next_tuple()
    {
        Some((one, other)) => {
            let cause = format!("{what} have the units {one} and {other}: give all in one unit");
            Err(table.input.error(table.header, cause))
        }
        None => Ok(()),
    }
}
