//! The sheets of Excel and OpenDocument workbooks. A sheet becomes CSV text with a line for each row, and is read as that.

use super::input::Input;
use calamine::{Data, Reader};
use checker::error::{Error, Result};
use itertools::Itertools;
use std::io::Cursor;

/// Whether the bytes start as a zip archive or a compound file does, which are what workbooks are kept in.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// The only sheet that is not empty, or the one that `--pick` asks for.
pub fn sheet(bytes: &[u8], input: &Input) -> Result<String> {
    let unreadable = |_| Error::input("the file is an archive or a damaged workbook: unpack it, or save it as CSV");
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut sheets = Vec::new();
    for name in workbook.sheet_names() {
        let range = workbook.worksheet_range(&name).map_err(unreadable)?;
        sheets.extend(range.start().map(|(top, _)| (name, top, range)));
    }
    let (name, top, range) = &sheets[input.pick(sheets.len(), &sheets.iter().map(|own| &*own.0).collect_vec())?];
    let formulas = workbook.worksheet_formula(name).map_err(unreadable)?;
    let (down, across) = formulas.start().unwrap_or_default();
    let places = formulas.used_cells().map(|(row, column, _)| (down + row as u32, across + column as u32));
    if let Some((row, column)) = { places }.find(|&place| range.get_value(place).is_none_or(|own| *own == Data::Empty))
    {
        let cause = "has a formula without a value: open the workbook in a spreadsheet program, and save it";
        return Err(Error::input(format!("row {}, column {} {cause}", row + 1, column + 1)));
    }
    let lines = range.rows().map(|row| row.iter().map(cell).join(",") + "\n");
    Ok("\n".repeat(*top as usize) + &lines.collect::<String>())
}

fn cell(data: &Data) -> String {
    match (data, data.to_string()) {
        (Data::DateTime(moment), _) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        // Three decimals could be taken for a group of thousands.
        (Data::Float(_), text) if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) => text + "0",
        (_, text) if text.contains([',', ';', '\t', '\n', '"']) => format!("\"{}\"", text.replace('"', "\"\"")),
        (_, text) => text,
    }
}
