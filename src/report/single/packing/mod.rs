//! The part of a page that shows packings: a column per bin, and a block per item.

use super::{Panel, listing};
use crate::engine::float::float;
use crate::report::draw::{ALARM, Canvas, FAINT, Font, Pen, Scale, hue, side_by_side, text_width, tint};
use crate::report::page::Page;
use crate::report::table::Cell;
use crate::report::text::{brief, counted};
use checker::instance::Packing;
use checker::number::{self, Ordered, Rational};
use checker::solution::{CallSchedule, Pattern};
use itertools::Itertools;
use num_traits::Signed;
use std::collections::BTreeMap;

/// The most bins that are drawn.
const BINS: usize = 120;
/// With more bins than this, the packings get the full width, one above the other.
const CROWDED: usize = 16;
/// A bin with more items than this shows their total only.
const BLOCKS: usize = 100;
/// The height of the figure, and the most that a column takes of its width.
const HEIGHT: f64 = 170.0;
const COLUMN: f64 = 56.0;

/// A bin, or all bins of one pattern.
struct Bin {
    /// The number that the solution gives a bin, or how often a pattern is used.
    label: String,
    /// `bin 3` or `pattern 2`.
    title: String,
    items: Vec<Item>,
    load: Rational,
    is_overfull: bool,
}

struct Item {
    /// Picks its colour.
    style: usize,
    name: String,
    size: Rational,
}

impl Bin {
    fn new(label: String, title: String, items: Vec<Item>, packing: &Packing) -> Self {
        let load = number::sum(items.iter().map(|item| &item.size));
        Self { label, title, items, is_overfull: Ordered(&load) > Ordered(packing.capacity()), load }
    }
}

/// An item under the name of its type, or else under its own number.
fn item(packing: &Packing, item: usize) -> Item {
    let position = packing.type_of(item);
    let name = if packing.names().is_numbered() { (item + 1).to_string() } else { packing.name(position) };
    Item { style: position, name, size: packing.sizes()[position].clone() }
}

/// The bins in use, in the order of their numbers.
fn bins(schedule: &CallSchedule, packing: &Packing) -> Vec<Bin> {
    let packed = schedule.admitted().filter(|&(i, _)| i < packing.item_count()).map(|(i, label)| (label, i));
    let bin = |(label, items): (u64, Vec<usize>)| {
        let items = items.into_iter().map(|i| item(packing, i)).collect();
        Bin::new(label.to_string(), format!("bin {label}"), items, packing)
    };
    packed.into_group_map().into_iter().sorted().map(bin).collect()
}

/// A bin for each pattern. A size goes by the name of its type, if only one has it.
fn pattern_bins(patterns: &[Pattern], packing: &Packing) -> Vec<Bin> {
    let mut types = BTreeMap::<_, Vec<usize>>::new();
    packing.sizes().iter().enumerate().for_each(|(k, size)| types.entry(Ordered(size)).or_default().push(k));
    let item = |size: &Rational| {
        let own = types.get(&Ordered(size)).map_or(&[][..], Vec::as_slice);
        let name = match own {
            &[only] if !packing.names().is_numbered() => packing.name(only),
            _ => brief(size),
        };
        Item { style: own.first().copied().unwrap_or(0), name, size: size.clone() }
    };
    let bin = |(Pattern { count, sizes }, number): (&Pattern, usize)| {
        let items = sizes.iter().filter(|size| size.is_positive()).map(item).collect();
        Bin::new(format!("×{count}"), format!("pattern {number}"), items, packing)
    };
    patterns.iter().zip(1..).map(bin).collect()
}

pub fn figure(page: &mut Page, packing: &Packing, by_item: &[Panel<CallSchedule>], by_pattern: &[Panel<Vec<Pattern>>]) {
    let packings = by_item.iter().map(|panel| bins(panel.schedule, packing));
    let packings = packings.chain(by_pattern.iter().map(|panel| pattern_bins(panel.schedule, packing))).collect_vec();
    let most = packings.iter().map(Vec::len).max().unwrap_or(0);
    if most > 0 {
        let headings = by_item.iter().map(|panel| panel.heading).chain(by_pattern.iter().map(|panel| panel.heading));
        let canvas = side_by_side(headings.zip(&packings), if most > CROWDED { 1 } else { 2 }, |own, width| {
            draw(own, packing, width, (width / most.min(BINS) as f64).min(COLUMN))
        });
        let mut caption = format!(
            "A column per bin, as high as the capacity {}, and a labelled block per item, as high as its size.",
            brief(packing.capacity())
        );
        if packings.iter().flatten().any(|bin| bin.is_overfull) {
            caption += " An overfull bin rises above the dashed line.";
        }
        if !by_pattern.is_empty() {
            caption += " The bins of a pattern share a column, with their number below it.";
        }
        if most > BINS {
            caption += &format!(" These are {BINS} of the bins: the overfull ones, and then the first.");
        }
        page.figure("bins", &caption, &canvas);
    }
}

fn draw(bins: &[Bin], packing: &Packing, width: f64, pitch: f64) -> Canvas {
    let shown = (0..bins.len()).sorted_by_key(|&k| !bins[k].is_overfull).take(BINS).sorted();
    let shown = shown.map(|k| &bins[k]).collect_vec();
    let share = |size: &Rational| float(&(size / packing.capacity()));
    let ys = Scale::linear([0.0, shown.iter().map(|bin| share(&bin.load)).fold(1.0, f64::max)], [HEIGHT, 0.0]);
    let (mut canvas, inner) = (Canvas::of_height(HEIGHT + 40.0), pitch * 0.85);
    let fits = |text: &str, font| text_width(text, font) + 2.0 < inner;
    for (k, bin) in shown.iter().enumerate() {
        let (left, mut floor) = (k as f64 * pitch, 0.0);
        let holds = format!("{} holds {}", bin.title, brief(&bin.load));
        canvas.tipped(&holds, |canvas| canvas.rect([left, ys.at(1.0), inner, HEIGHT - ys.at(1.0)], Pen::fill(FAINT)));
        let block = |Item { style, name, size }: &Item| {
            (*style, share(size), name.clone(), format!("item {name} of size {}; {holds}", brief(size)))
        };
        let total = || (0, share(&bin.load), String::new(), format!("{holds} in {}", counted(bin.items.len(), "item")));
        let blocks = if bin.items.len() > BLOCKS { vec![total()] } else { bin.items.iter().map(block).collect() };
        for (style, share, name, tip) in blocks {
            let (bottom, top) = (ys.at(floor), ys.at(floor + share));
            let (edge, weight) = if bin.is_overfull { (ALARM, 1.6) } else { (hue(style), 0.6) };
            let font = Font::LABEL.sized(10.0).centred();
            canvas.tipped(&tip, |canvas| {
                canvas.rect([left, top, inner, bottom - top], Pen::fill(tint(style)).edged(edge, weight));
                if bottom - top >= 10.0 && fits(&name, font) {
                    canvas.text([left + inner / 2.0, (top + bottom) / 2.0], &name, font);
                }
            });
            floor += share;
        }
        if fits(&bin.label, Font::NOTE) {
            canvas.text([left + inner / 2.0, HEIGHT + 11.0], &bin.label, Font::NOTE.centred());
        }
    }
    if let Some(bin) = shown.iter().find(|bin| bin.is_overfull) {
        canvas.line([[0.0, ys.at(1.0)], [pitch * shown.len() as f64, ys.at(1.0)]], Pen::line(ALARM, 1.2).dashed("5 3"));
        let key = format!("✕ {} holds {}", bin.title, brief(&bin.load));
        canvas.label([0.0, HEIGHT + 28.0], &key, width, Font::NOTE.coloured(ALARM));
    }
    canvas
}

/// The items with their bins, and the patterns.
pub fn tables(page: &mut Page, packing: &Packing, by_item: &[Panel<CallSchedule>], by_pattern: &[Panel<Vec<Pattern>>]) {
    if by_pattern.is_empty() || !by_item.is_empty() {
        let titles = by_item.iter().map(|panel| format!("bin: {}", panel.heading.title));
        let row = |i: usize| {
            let bin = |panel: &Panel<CallSchedule>| match panel.schedule.starts.get(i) {
                Some(Some(label)) => Cell::count(*label),
                _ => Cell::text("none").alarming(true),
            };
            let Item { name, size, .. } = item(packing, i);
            let name = if packing.names().is_numbered() { Cell::count(i + 1) } else { Cell::text(name) };
            [name, Cell::number(size)].into_iter().chain(by_item.iter().map(bin)).collect()
        };
        let header = ["item", "size"].map(String::from).into_iter().chain(titles).collect_vec();
        listing(page, "item", &header, packing.item_count(), row);
    }
    let rows = |panel: &Panel<Vec<Pattern>>| {
        let row = |(pattern, bin): (&Pattern, Bin)| {
            let items = Cell::text(bin.items.iter().map(|item| &item.name).join(", "));
            let load = Cell::number(bin.load).alarming(bin.is_overfull);
            vec![Cell::text(&panel.heading.title), Cell::count(pattern.count), load, items]
        };
        panel.schedule.iter().zip(pattern_bins(panel.schedule, packing)).map(row).collect_vec()
    };
    let rows = by_pattern.iter().flat_map(rows).collect_vec();
    if !rows.is_empty() {
        let header = ["solution", "bins", "load", "items"].map(String::from);
        listing(page, "pattern", &header, rows.len(), |k| rows[k].clone());
    }
}
