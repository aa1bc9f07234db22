//! Fair service on conflict graphs, after Bar-Noy, Mayer, Schieber and Sudan.

mod circular;
mod counts;
mod halving;
mod line;
mod partition;
pub mod perfect_fill;
mod recognition;
mod rigid;
mod split;
mod timetable;
pub mod water_fill;

pub use recognition::line_of;
pub use timetable::{Method, Timetable};
