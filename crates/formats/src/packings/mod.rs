//! The formats of bin packing.

pub mod bpplib;
pub mod cutting_stock;
pub mod item_table;
pub mod items;
pub mod orlib;
pub mod vbp;
