//! The part of a page that shows packings: a column per bin, and a block per item.

use super::{Panel, listing};
use crate::engine::float::float;
use crate::report::draw::{ALARM, Canvas, FAINT, Font, Pen, Scale, hue, side_by_side, text_width, tint};
use crate::report::page::Page;
use crate::report::table::Cell;
use crate::report::text::{brief, counted};
use checker::instance::Calls;
use checker::number::{self, Ordered, Rational};
use checker::solution::CallSchedule;
use itertools::Itertools;

/// The most bins that are drawn.
const BINS: usize = 120;
/// With more bins than this, the packings get the full width, one above the other.
const CROWDED: usize = 16;
/// A bin with more items than this shows their total only.
const BLOCKS: usize = 100;
/// The height of the figure, and the most that a column takes of its width.
const HEIGHT: f64 = 170.0;
const COLUMN: f64 = 56.0;

struct Bin {
    /// The number that the solution gives it.
    label: u64,
    items: Vec<usize>,
    load: Rational,
    is_overfull: bool,
}

fn capacity(calls: &Calls) -> &Rational {
    &calls.network().links()[0].capacity
}

/// The bins in use, in the order of their numbers.
fn bins(schedule: &CallSchedule, calls: &Calls) -> Vec<Bin> {
    let packed = schedule.admitted().filter(|&(item, _)| item < calls.len()).map(|(item, label)| (label, item));
    let bin = |(label, items): (u64, Vec<usize>)| {
        let load = number::sum(items.iter().map(|&item| &calls.calls()[item].bandwidth));
        Bin { label, items, is_overfull: Ordered(&load) > Ordered(capacity(calls)), load }
    };
    packed.into_group_map().into_iter().sorted().map(bin).collect()
}

pub fn describe(page: &mut Page, calls: &Calls, panels: &[Panel<CallSchedule>]) {
    figure(page, calls, panels);
    table(page, calls, panels);
}

pub fn figure(page: &mut Page, calls: &Calls, panels: &[Panel<CallSchedule>]) {
    let packings = panels.iter().map(|panel| bins(panel.schedule, calls)).collect_vec();
    let most = packings.iter().map(Vec::len).max().unwrap_or(0);
    if most > 0 {
        let headings = panels.iter().map(|panel| panel.heading);
        let canvas = side_by_side(headings.zip(&packings), if most > CROWDED { 1 } else { 2 }, |own, width| {
            draw(own, calls, width, (width / most.min(BINS) as f64).min(COLUMN))
        });
        let mut caption = format!(
            "A column per bin, as high as the capacity {}, and a numbered block per item, as high as its size.",
            brief(capacity(calls))
        );
        if packings.iter().flatten().any(|bin| bin.is_overfull) {
            caption += " An overfull bin rises above the dashed line.";
        }
        if most > BINS {
            caption += &format!(" These are {BINS} of the bins: the overfull ones, and then the first.");
        }
        page.figure("bins", &caption, &canvas);
    }
}

fn draw(bins: &[Bin], calls: &Calls, width: f64, pitch: f64) -> Canvas {
    let shown =
        bins.iter().sorted_by_key(|bin| !bin.is_overfull).take(BINS).sorted_by_key(|bin| bin.label).collect_vec();
    let share = |size: &Rational| float(&(size / capacity(calls)));
    let ys = Scale::linear([0.0, shown.iter().map(|bin| share(&bin.load)).fold(1.0, f64::max)], [HEIGHT, 0.0]);
    let (mut canvas, inner) = (Canvas::of_height(HEIGHT + 40.0), pitch * 0.85);
    let fits = |text: &str, font| text_width(text, font) + 2.0 < inner;
    for (k, bin) in shown.iter().enumerate() {
        let (left, mut floor) = (k as f64 * pitch, 0.0);
        let holds = format!("bin {} holds {}", bin.label, brief(&bin.load));
        canvas.tipped(&holds, |canvas| canvas.rect([left, ys.at(1.0), inner, HEIGHT - ys.at(1.0)], Pen::fill(FAINT)));
        let block = |&item: &usize| {
            let size = &calls.calls()[item].bandwidth;
            (item, share(size), (item + 1).to_string(), format!("item {} of size {}; {holds}", item + 1, brief(size)))
        };
        let total = || (0, share(&bin.load), String::new(), format!("{holds} in {}", counted(bin.items.len(), "item")));
        let blocks = if bin.items.len() > BLOCKS { vec![total()] } else { bin.items.iter().map(block).collect() };
        for (style, share, number, tip) in blocks {
            let (bottom, top) = (ys.at(floor), ys.at(floor + share));
            let (edge, weight) = if bin.is_overfull { (ALARM, 1.6) } else { (hue(style), 0.6) };
            let font = Font::LABEL.sized(10.0).centred();
            canvas.tipped(&tip, |canvas| {
                canvas.rect([left, top, inner, bottom - top], Pen::fill(tint(style)).edged(edge, weight));
                if bottom - top >= 10.0 && fits(&number, font) {
                    canvas.text([left + inner / 2.0, (top + bottom) / 2.0], &number, font);
                }
            });
            floor += share;
        }
        if fits(&bin.label.to_string(), Font::NOTE) {
            canvas.text([left + inner / 2.0, HEIGHT + 11.0], &bin.label.to_string(), Font::NOTE.centred());
        }
    }
    if let Some(bin) = shown.iter().find(|bin| bin.is_overfull) {
        canvas.line([[0.0, ys.at(1.0)], [pitch * shown.len() as f64, ys.at(1.0)]], Pen::line(ALARM, 1.2).dashed("5 3"));
        let key = format!("✕ bin {} holds {}", bin.label, brief(&bin.load));
        canvas.label([0.0, HEIGHT + 28.0], &key, width, Font::NOTE.coloured(ALARM));
    }
    canvas
}

fn table(page: &mut Page, calls: &Calls, panels: &[Panel<CallSchedule>]) {
    let titles = panels.iter().map(|panel| format!("bin: {}", panel.heading.title));
    let row = |item: usize| {
        let bin = |panel: &Panel<CallSchedule>| match panel.schedule.starts.get(item) {
            Some(Some(label)) => Cell::count(*label),
            _ => Cell::text("none").alarming(true),
        };
        let own = [Cell::count(item + 1), Cell::number(calls.calls()[item].bandwidth.clone())];
        own.into_iter().chain(panels.iter().map(bin)).collect()
    };
    listing(
        page,
        "item",
        &["item", "size"].map(String::from).into_iter().chain(titles).collect_vec(),
        calls.len(),
        row,
    );
}
