//! Items as a table: a size in each row, and perhaps a name and a demand. The capacity is a column or `--capacity`.

use super::items::Items;
use crate::content::Content;
use crate::text::columns::CAPACITY;
use crate::text::input::Input;
use crate::text::table::{Column, Table};
use crate::text::totals::{self, Entry};
use crate::text::units;
use crate::{limits, row_names};
use checker::error::{Error, Result, shorten};
use checker::number::{self, Ordered, Rational};
use itertools::Itertools;
use num_traits::One;

const ITEM: Column = &["item", "name", "id"];
const SIZE: Column = &["size", "length", "width"];
const DEMAND: Column = &["demand", "quantity", "qty", "count", "pieces", "pcs", "copies", "multiplicity"];
const COLUMNS: [Column; 4] = [ITEM, SIZE, DEMAND, CAPACITY];
/// Titles whose numbers say nothing about how items fit. One that ends in `*` may go on.
const HARMLESS: &[&str] =
    &["price*", "cost*", "value", "profit", "index", "row", "unnamed*", "itemid", "itemno", "sku"];

pub fn find<'a>(input: &'a Input) -> Option<Table<'a>> {
    let is_first = |table: &Table| input.offset(table.header) <= input.offset(input.first_line());
    let is_told = |table: &Table| table.has(CAPACITY) || input.options.capacity.is_some();
    let is_items = |table: &Table| table.has(SIZE) && (is_told(table) || (table.has(DEMAND) && is_first(table)));
    Table::find(input, &COLUMNS, is_items).filter(|_| !input.as_network)
}

pub fn read(input: &Input, table: &Table) -> Result<Content> {
    table.restrict(&COLUMNS)?;
    let why = "may give a second size, or how many items a row stands for: if the latter, call it \"demand\"";
    table.refuse_numbers_in(table.dropped_but(&COLUMNS, HARMLESS), why)?;
    if let [Some(size), Some(capacity)] = [SIZE, CAPACITY].map(|column| units::written_in(table.title(column)))
        && size != capacity
    {
        let (size, capacity) = (shorten(size), shorten(capacity));
        let cause = format!("the sizes are in {size:?} and the capacity in {capacity:?}: give both in one unit");
        return Err(input.error(table.header, cause));
    }
    let (mut rows, mut types, mut capacities) = (Vec::new(), Vec::new(), Vec::new());
    table.each_row(|row| {
        limits::at_most(rows.len() + 1, limits::CALLS, "sizes")?;
        let number = |column| row.read(column, |cell| row.number(column, cell));
        let size = row.require(SIZE, |cell| row.number(SIZE, cell))?;
        rows.push(Entry { line: row.line, label: row.label(ITEM), number: size });
        types.push((number(DEMAND)?.unwrap_or_else(Rational::one), row.get(ITEM).map(str::to_owned)));
        capacities.extend(number(CAPACITY)?);
        Ok(())
    })?;
    table.warn_of_gaps(&[DEMAND])?;
    let capacity = match capacities.into_iter().map(Ordered).dedup().at_most_one() {
        Ok(Some(Ordered(stated))) => stated,
        Ok(None) => {
            input.uses(&["capacity"]);
            let missing = || input.error(table.header, "a table of sizes needs the capacity of a bin: give --capacity");
            input.options.capacity.clone().ok_or_else(missing)?
        }
        Err(_) => return Err(input.error(table.header, "all bins have one capacity, but the rows give several")),
    };
    let mut items = Items::new(input, capacity)?;
    let is_total = totals::find(input, &rows, true)?;
    let kept = rows.into_iter().zip(types).zip(is_total).filter(|(_, is_total)| !is_total).map(|(row, _)| row);
    let kept = kept.collect_vec();
    let names = kept.iter().map(|(_, (_, name))| name.as_deref());
    let is_named = table.has(ITEM) && row_names::are_names(input, table.title(ITEM), names);
    for (row, (demand, name)) in kept {
        let count = number::to_whole(&demand).ok_or_else(|| Error::input(format!("{demand} is not a number of items")));
        let name = name.filter(|_| is_named);
        input.locate(row.line, count.and_then(|count| items.push_type(row.number, count, name.as_deref())))?;
    }
    Ok(items.finish())
}
