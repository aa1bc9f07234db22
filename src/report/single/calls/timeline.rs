//! Draws one call schedule as a lane per link.
//!
//! The calls on a link are stacked, the oldest at the bottom, and a call steps down when one below it ends. So the top
//! of the stack is the link's load at every time, which plain rectangles could not always show.

use crate::report::draw::{ALARM, Canvas, FAINT, Font, INK, MUTED, PAPER, Pen, Scale, hue, text_width, tint};
use itertools::Itertools;
use std::cmp::Reverse;

/// A lane with more calls than this shows their total only.
pub const BARS: usize = 600;
const GAP: f64 = 6.0;

/// A call on one link.
pub struct Bar {
    pub call: usize,
    pub times: [u64; 2],
    /// Its bandwidth over the link's capacity.
    pub share: f64,
    pub is_at_fault: bool,
    pub tip: String,
}

pub struct Lane {
    pub name: String,
    pub bars: Vec<Bar>,
    /// The part of its capacity that is used, on average.
    pub usage: f64,
    pub is_bottleneck: bool,
    /// The time of the schedule's first overload, if that is on this link.
    pub overload: Option<u64>,
}

pub struct Timeline {
    pub lanes: Vec<Lane>,
    /// When the last call ends.
    pub end: u64,
    /// Where the time axis ends.
    pub horizon: u64,
}

impl Timeline {
    pub fn draw(&self, width: f64) -> Canvas {
        let mut canvas = Canvas::default();
        let names = self.lanes.iter().map(|lane| text_width(&lane.name, Font::LABEL.bold())).fold(0.0, f64::max);
        let (left, right) = (names.min(110.0) + 8.0, width - 50.0);
        let height = (240.0 / self.lanes.len() as f64).clamp(24.0, 120.0).floor();
        let bottom = self.lanes.len() as f64 * (height + GAP);
        let xs = Scale::linear([0.0, self.horizon as f64], [left, right]).whole();
        let tops = || (0..).map(|k| f64::from(k) * (height + GAP)).zip(&self.lanes);
        tops().for_each(|(top, _)| canvas.rect([left, top, right - left, height], Pen::fill(FAINT)));
        xs.draw_below(&mut canvas, [0.0, bottom], "time");
        for (top, lane) in tops() {
            let font = match lane {
                Lane { overload: Some(_), .. } => Font::LABEL.bold().coloured(ALARM),
                Lane { is_bottleneck: true, .. } => Font::LABEL.bold(),
                _ => Font::LABEL.coloured(MUTED),
            };
            let middle = top + height / 2.0;
            canvas.label([left - 8.0, middle], &lane.name, left - 8.0, font.ending());
            let sign = if lane.overload.is_some() {
                " ✕"
            } else if lane.is_bottleneck {
                " ◀"
            } else {
                ""
            };
            canvas.text([right + 6.0, middle], &format!("{:.0}%{sign}", lane.usage * 100.0), font.sized(11.0));
            lane.draw(&mut canvas, &xs, [top, top + height]);
        }
        let end = xs.at(self.end as f64);
        canvas.line([[end, -4.0], [end, bottom + 4.0]], Pen::line(INK, 1.2).dashed("4 3"));
        let (key, font) = match self.lanes.iter().find_map(|lane| lane.overload) {
            Some(time) => (format!("✕ overload at {time}"), Font::NOTE.coloured(ALARM)),
            None => ("◀ bottleneck".into(), Font::NOTE),
        };
        canvas.text([width, bottom + 30.0], &key, font.ending());
        canvas
    }
}

impl Lane {
    fn draw(&self, canvas: &mut Canvas, xs: &Scale, [top, bottom]: [f64; 2]) {
        let load = self.load();
        let peak = load.iter().map(|&(_, load)| load).fold(1.0, f64::max);
        let ys = Scale::linear([0.0, peak], [bottom, top]);
        let x = |time: u64| xs.at(time as f64);
        if self.bars.len() > BARS {
            let columns = load.iter().chunk_by(|&&(time, _)| x(time).round());
            let mut outline = vec![[x(0), bottom]];
            for (column, loads) in &columns {
                let (most, last) = loads.fold((0.0, 0.0), |(most, _), &(_, load)| (load.max(most), load));
                let before = outline[outline.len() - 1][1];
                outline.extend([[column, before], [column, ys.at(most)], [column, ys.at(last)]]);
            }
            let tip = format!("the total of {} calls", self.bars.len());
            canvas.tipped(&tip, |canvas| canvas.polygon(outline, Pen::fill(tint(0)).edged(hue(0), 0.5)));
        } else {
            let stacked = self.stacked().into_iter().sorted_by_key(|(bar, _)| bar.is_at_fault);
            stacked.for_each(|(bar, floors)| canvas.tipped(&bar.tip, |canvas| bar.draw(canvas, &floors, xs, &ys)));
        }
        if peak > 1.0 + 1e-9 {
            canvas.line([[x(0), ys.at(1.0)], [x(u64::MAX), ys.at(1.0)]], Pen::line(ALARM, 1.2).dashed("5 3"));
        }
        if let Some(time) = self.overload {
            let tip = [[x(time) - 5.0, top - 7.0], [x(time) + 5.0, top - 7.0], [x(time), top + 1.0]];
            canvas.polygon(tip, Pen::fill(ALARM).edged(PAPER, 1.0));
        }
    }

    /// The load from each time on at which it changes.
    fn load(&self) -> Vec<(u64, f64)> {
        let changes = self.bars.iter().flat_map(|bar| [(bar.times[0], bar.share), (bar.times[1], -bar.share)]);
        let by_time = changes.sorted_by_key(|change| change.0).chunk_by(|change| change.0);
        let mut load = 0.0;
        let after = |(time, changes): (u64, itertools::Group<_, _, _>)| {
            load += Iterator::map(changes, |(_, change): (u64, f64)| change).sum::<f64>();
            (time, load)
        };
        by_time.into_iter().map(after).collect()
    }

    /// Each bar with the load below it, from each time on at which that changes.
    fn stacked(&self) -> Vec<(&Bar, Vec<(u64, f64)>)> {
        let order = self.bars.iter().sorted_by_key(|bar| (bar.times[0], Reverse(bar.times[1]))).collect_vec();
        let floors = |k: usize| {
            let [start, end] = order[k].times;
            let below = order[..k].iter().filter(|other| other.times[1] > start).sorted_by_key(|other| other.times[1]);
            let mut floors = vec![(start, below.clone().map(|other| other.share).sum::<f64>())];
            for other in below.take_while(|other| other.times[1] < end) {
                let (since, floor) = floors[floors.len() - 1];
                if since == other.times[1] {
                    floors.pop();
                }
                floors.push((other.times[1], floor - other.share));
            }
            (order[k], floors)
        };
        (0..order.len()).map(floors).collect()
    }
}

impl Bar {
    fn draw(&self, canvas: &mut Canvas, floors: &[(u64, f64)], xs: &Scale, ys: &Scale) {
        let thickness = ys.at(0.0) - ys.at(self.share);
        // A step of less than a pixel is skipped.
        let steps = floors.iter().map(|&(time, floor)| [xs.at(time as f64), ys.at(floor)]);
        let steps = steps.dedup_by(|a, b| (a[1] - b[1]).abs() < 0.5).chain([[xs.at(self.times[1] as f64), 0.0]]);
        let pieces = steps.tuple_windows().map(|([from, y], [to, _])| (from, to, y)).collect_vec();
        // After a step of its whole height the call goes on as another block, with its number again.
        for block in pieces.chunk_by(|a, b| b.2 - a.2 < thickness - 0.5) {
            self.block(canvas, block, thickness);
        }
    }

    /// Each piece is its left end, its right end and its floor.
    fn block(&self, canvas: &mut Canvas, pieces: &[(f64, f64, f64)], thickness: f64) {
        let lower = pieces.iter().flat_map(|&(from, to, y)| [[from, y], [to, y]]);
        let upper = lower.clone().rev().map(|[x, y]| [x, y - thickness]);
        let edge = if self.is_at_fault { (ALARM, 2.0) } else { (hue(self.call), 0.6) };
        canvas.polygon(lower.chain(upper), Pen::fill(tint(self.call)).edged(edge.0, edge.1));
        let number = format!("{}{}", if self.is_at_fault { "✕" } else { "" }, self.call + 1);
        let Some((from, to, y)) = pieces.iter().max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0))) else { return };
        let font = |size| Font::LABEL.sized(size).centred();
        let fits = |&size: &f64| thickness >= size && to - from > text_width(&number, font(size)) + 2.0;
        if let Some(size) = [11.0, 8.5].into_iter().find(fits) {
            canvas.text([(from + to) / 2.0, y - thickness / 2.0], &number, font(size));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stack_has_no_gap_and_no_overlap() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let mut bar = |call| {
                let (start, share) = (random.u64(..8), f64::from(random.u8(1..9)));
                Bar { call, times: [start, start + random.u64(1..6)], share, is_at_fault: false, tip: String::new() }
            };
            let bars = (0..10).map(&mut bar).collect();
            let lane = Lane { name: String::new(), bars, usage: 0.0, is_bottleneck: false, overload: None };
            for (time, load) in lane.load() {
                let mut top = 0.0;
                for (bar, floors) in
                    lane.stacked().iter().filter(|(bar, _)| (bar.times[0]..bar.times[1]).contains(&time))
                {
                    assert_eq!(floors.iter().rfind(|step| step.0 <= time).unwrap().1, top);
                    top += bar.share;
                }
                assert_eq!(top, load);
            }
        }
    }
}
