//! Self-contained HTML pages, with their figures and tables as files.
//!
//! Floats place the ink and decide nothing: every verdict on a page comes from the checker or from exact grading.

pub mod batch;
mod draw;
mod page;
mod pdf;
pub mod series;
pub mod single;
mod table;
mod text;

pub use page::{Figure, Page};
pub use pdf::pdf;
pub use table::Table;
