//! The part of a page that shows schedules on identical machines: a row per machine, and a block per job.

use super::{Panel, listing};
use crate::engine::float::float;
use crate::report::draw::{Canvas, Font, Pen, Scale, hue, side_by_side, text_width, tint};
use crate::report::page::Page;
use crate::report::table::Cell;
use crate::report::text::{brief, counted};
use checker::instance::Jobs;
use checker::number::{Rational, largest};
use checker::solution::CallSchedule;
use checker::solution::machines::loads;
use itertools::Itertools;

/// The most machines that are drawn, and the most jobs of one that get a block each.
const MACHINES: usize = 60;
const BLOCKS: usize = 100;
/// In pixels: the pitch of the rows, and the room for their numbers.
const ROW: f64 = 22.0;
const MARGIN: f64 = 36.0;

type Machine = (u64, Vec<usize>, Rational);

pub fn describe(page: &mut Page, jobs: &Jobs, panels: &[Panel<CallSchedule>]) {
    let schedules = panels.iter().map(|panel| loads(panel.schedule, jobs)).collect_vec();
    if let Some(end) = largest(schedules.iter().flatten().map(|machine| &machine.2)) {
        let headings = panels.iter().map(|panel| panel.heading);
        let canvas = side_by_side(headings.zip(&schedules), 1, |own, width| draw(own, jobs, float(end), width));
        let is_cut = schedules.iter().any(|own| own.len() > MACHINES);
        let cut = if is_cut { format!(" These are the {MACHINES} busiest machines.") } else { String::new() };
        page.figure(
            "machines",
            &format!("A row per machine, and a block per job, as long as its duration.{cut}"),
            &canvas,
        );
    }
    let titles = panels.iter().map(|panel| format!("machine: {}", panel.heading.title));
    let header = ["job", "duration"].map(String::from).into_iter().chain(titles).collect_vec();
    listing(page, "job", &header, jobs.durations().len(), |job| {
        let machine = |panel: &Panel<CallSchedule>| match panel.schedule.starts.get(job) {
            Some(Some(machine)) => Cell::count(*machine),
            _ => Cell::text("none").alarming(true),
        };
        let name = if jobs.names().is_numbered() { Cell::count(job + 1) } else { Cell::text(jobs.names().name(job)) };
        [name, Cell::number(jobs.durations()[job].clone())].into_iter().chain(panels.iter().map(machine)).collect()
    });
}

fn draw(machines: &[Machine], jobs: &Jobs, end: f64, width: f64) -> Canvas {
    let busiest = machines.iter().sorted_by(|a, b| float(&b.2).total_cmp(&float(&a.2))).take(MACHINES);
    let shown = busiest.sorted_by_key(|machine| machine.0).collect_vec();
    let (mut canvas, xs) = (Canvas::default(), Scale::linear([0.0, end], [MARGIN, width - MARGIN / 2.0]));
    xs.draw_below(&mut canvas, [0.0, ROW * shown.len() as f64], "time");
    for (row, (number, members, load)) in shown.into_iter().enumerate() {
        let (top, mut time) = (ROW * row as f64, 0.0);
        let ends = format!("machine {number} ends at {}", brief(load));
        canvas.text([MARGIN - 8.0, top + ROW / 2.0], &number.to_string(), Font::NOTE.ending());
        let block = |&job: &usize| {
            let (name, duration) = (jobs.names().name(job), &jobs.durations()[job]);
            (job, float(duration), format!("job {name} takes {}; {ends}", brief(duration)), name)
        };
        let total = || (0, float(load), format!("{ends} after {}", counted(members.len(), "job")), String::new());
        let blocks = if members.len() > BLOCKS { vec![total()] } else { members.iter().map(block).collect() };
        for (style, duration, tip, name) in blocks {
            let (left, right, font) = (xs.at(time), xs.at(time + duration), Font::LABEL.sized(10.0).centred());
            canvas.tipped(&tip, |canvas| {
                canvas.rect([left, top + 2.0, right - left, ROW - 4.0], Pen::fill(tint(style)).edged(hue(style), 0.6));
                if text_width(&name, font) + 2.0 < right - left {
                    canvas.text([(left + right) / 2.0, top + ROW / 2.0], &name, font);
                }
            });
            time += duration;
        }
    }
    canvas
}
