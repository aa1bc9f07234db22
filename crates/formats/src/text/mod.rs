//! What all formats share: decoding, places in the text, tables, numbers, JSON and XML.

pub mod cells;
pub mod fields;
pub mod files;
pub mod header;
pub mod input;
pub mod json;
pub mod json_text;
pub mod leftovers;
pub mod matrix;
pub mod source;
pub mod spelling;
pub mod table;
pub mod totals;
pub mod unicode;
pub mod units;
pub mod value;
pub mod workbook;
pub mod xml;
