//! Drawing that knows nothing of schedules: a canvas, axes, plots, and panels side by side.

mod canvas;
mod palette;
mod panels;
mod plot;
mod scale;

pub use canvas::{Canvas, Font, Pen, text_width};
pub use palette::{ALARM, FAINT, GRID, INK, MUTED, PAPER, hue, tint};
pub use panels::{Heading, side_by_side};
pub use plot::{Plot, Series, Stroke, marker};
pub use scale::Scale;

/// The width of every figure, in pixels.
pub const WIDTH: f64 = 920.0;
