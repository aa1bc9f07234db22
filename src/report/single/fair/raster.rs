//! Draws which vertices are served when: a row per vertex, and a column per independent set or slot.

use crate::report::draw::{ALARM, Canvas, FAINT, Font, PAPER, Pen, Scale, hue, text_width, tint};
use checker::instance::Graph;
use itertools::Itertools;

/// The most vertices that are drawn, and the most that are drawn with their names.
pub const ROWS: usize = 150;
const NAMED: usize = 50;
/// The most columns that are drawn.
pub const COLUMNS: usize = 240;

/// Vertices that are served together.
pub struct Column {
    pub vertices: Vec<usize>,
    pub length: f64,
    pub tip: String,
}

/// Columns one after another.
pub struct Raster {
    pub columns: Vec<Column>,
    /// The time at which the first one starts.
    pub start: f64,
    /// Whether the columns are slots, which are not told apart by colour.
    pub is_timed: bool,
}

impl Raster {
    pub fn end(&self) -> f64 {
        self.start + self.columns.iter().map(|column| column.length).sum::<f64>()
    }

    /// Draws the times up to `end`. Two vertices that conflict within a column are marked, and always get a row.
    pub fn draw(&self, graph: &Graph, end: f64, width: f64) -> Canvas {
        let clash =
            |column: &Column| graph.conflict_in(&column.vertices.iter().copied().sorted().dedup().collect_vec());
        let clashes = self.columns.iter().map(|column| clash(column).map(<[usize; 2]>::from)).collect_vec();
        let wanted = clashes.iter().flatten().flatten().copied().chain(0..graph.len());
        let rows = wanted.unique().take(ROWS).sorted().collect_vec();
        let (height, every) = if rows.len() <= NAMED { (16.0, 1) } else { (4.0, 5) };
        let widest = rows.iter().map(|&v| text_width(&graph.name(v), Font::LABEL)).fold(0.0, f64::max);
        let (left, right) = (widest.min(110.0) + 8.0, width - 12.0);
        let xs = Scale::linear([self.start, end], [left, right]);
        let xs =
            if self.is_timed || self.columns.iter().all(|own| own.length.fract() == 0.0) { xs.whole() } else { xs };
        let (mut canvas, thickness) = (Canvas::default(), height * 0.82);
        for (row, &v) in rows.iter().enumerate().step_by(every) {
            let y = row as f64 * height;
            canvas.rect([left, y, right - left, thickness], Pen::fill(FAINT));
            canvas.label([left - 8.0, y + thickness / 2.0], &graph.name(v), left - 8.0, Font::LABEL.ending());
        }
        xs.draw_below(
            &mut canvas,
            [0.0, rows.len() as f64 * height],
            if self.is_timed { "slot" } else { "total weight" },
        );
        let mut time = self.start;
        for (k, (column, clash)) in self.columns.iter().zip(&clashes).enumerate() {
            let (from, to) = (xs.at(time), xs.at(time + column.length));
            time += column.length;
            let shade = if self.is_timed { 0 } else { k };
            let pen = if to - from < 5.0 || every > 1 {
                Pen::fill(hue(shade))
            } else {
                Pen::fill(tint(shade)).edged(hue(shade), 0.6)
            };
            canvas.tipped(&column.tip, |canvas| {
                for (v, row) in column.vertices.iter().filter_map(|v| Some((v, rows.binary_search(v).ok()?))) {
                    let (y, is_clash) = (row as f64 * height, clash.is_some_and(|pair| pair.contains(v)));
                    let pen = if is_clash { Pen::fill(PAPER).edged(ALARM, 2.0) } else { pen };
                    canvas.rect([from, y, (to - from).max(0.3), thickness], pen);
                    if is_clash {
                        let font = Font::LABEL.coloured(ALARM).bold().centred();
                        canvas.text([(from + to) / 2.0, y + thickness / 2.0], "✕", font);
                    }
                }
            });
        }
        canvas
    }
}
