//! Puts one drawing per solution side by side, each under its heading.

use super::{ALARM, Canvas, Font, WIDTH};

const MARGIN: f64 = 18.0;

/// What stands above a panel.
pub struct Heading {
    pub title: String,
    pub note: String,
    /// Whether the note reports a violation.
    pub is_alarm: bool,
}

/// Lays out the panels in `columns`. `draw` is given a panel and its width.
pub fn side_by_side<'a, T>(
    panels: impl IntoIterator<Item = (&'a Heading, T)>,
    columns: usize,
    mut draw: impl FnMut(T, f64) -> Canvas,
) -> Canvas {
    let panels: Vec<_> = panels.into_iter().collect();
    let columns = columns.min(panels.len()).max(1);
    let width = (WIDTH - MARGIN) / columns as f64 - MARGIN;
    let (mut canvas, mut top) = (Canvas::default(), 0.0);
    for (k, (heading, panel)) in panels.into_iter().enumerate() {
        if k % columns == 0 {
            top = canvas.height;
        }
        let left = MARGIN + (k % columns) as f64 * (width + MARGIN);
        let note = Font::NOTE.sized(12.0);
        canvas.label([left, top + 22.0], &heading.title, width, Font::LABEL.sized(15.0).bold());
        canvas.label(
            [left, top + 41.0],
            &heading.note,
            width,
            if heading.is_alarm { note.coloured(ALARM) } else { note },
        );
        canvas.place([left, top + 56.0], &draw(panel, width));
    }
    canvas.height += 6.0;
    canvas
}
