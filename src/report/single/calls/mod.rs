//! The part of a page that shows call schedules: which links are drawn, and what is marked on them.

mod timeline;

use super::{Panel, listing};
use crate::engine::float::float;
use crate::report::draw::side_by_side;
use crate::report::page::Page;
use crate::report::table::Cell;
use crate::report::text::brief;
use checker::instance::Calls;
use checker::problem::Problem;
use checker::solution::CallSchedule;
use formats::limits;
use itertools::Itertools;
use timeline::{BARS, Bar, Lane, Timeline};

/// The most links that are drawn.
const LANES: usize = 40;
/// With more calls than this on a link, the schedules get the full width, one above the other.
const CROWDED: usize = 40;

/// Where a schedule puts its calls. A call without a usable start or path is left out.
struct Placement {
    /// The calls on each link, with their starts.
    on_link: Vec<Vec<(usize, u64)>>,
    /// The time that each link needs for its calls at full capacity.
    work: Vec<f64>,
    end: u64,
    /// The link and time of the first overload.
    overload: Option<(usize, u64)>,
    /// The calls that start too early or too late.
    untimely: Vec<bool>,
}

impl Placement {
    fn of(schedule: &CallSchedule, problem: Problem, calls: &Calls) -> Self {
        let links = calls.network().links();
        let (mut on_link, mut work) = (vec![Vec::new(); links.len()], vec![0.0; links.len()]);
        let (mut end, mut untimely) = (0, vec![false; calls.len()]);
        let mut usable = CallSchedule { starts: vec![None; calls.len()], paths: schedule.paths.clone() };
        for (i, start) in schedule.admitted().filter(|&(i, start)| i < calls.len() && start <= limits::TIME) {
            let Ok(route) = schedule.links(calls, i) else { continue };
            let call = &calls.calls()[i];
            for link in route {
                on_link[link].push((i, start));
                work[link] += float(&call.bandwidth) / float(&links[link].capacity) * call.duration as f64;
            }
            untimely[i] = start < call.release || (problem.is_admission() && start > calls.latest_start(i));
            usable.starts[i] = Some(start);
            end = end.max(start + call.duration);
        }
        let overload = usable.first_overload(calls).ok().flatten().map(|overload| (overload.link, overload.time));
        Self { on_link, work, end, overload, untimely }
    }

    /// The first of the links with the most work.
    fn bottleneck(&self) -> Option<usize> {
        (0..self.work.len()).rev().max_by(|&a, &b| self.work[a].total_cmp(&self.work[b]))
    }

    /// How much a reader needs to see this link.
    fn interest(&self, link: usize) -> f64 {
        match self.overload {
            Some((own, _)) if own == link => f64::INFINITY,
            _ if self.on_link[link].iter().any(|&(i, _)| self.untimely[i]) => f64::MAX,
            _ => self.work[link],
        }
    }

    fn lane(&self, link: usize, is_bottleneck: bool, calls: &Calls) -> Lane {
        let overload = self.overload.filter(|&(own, _)| own == link).map(|(_, time)| time);
        let bar = |&(i, start): &(usize, u64)| {
            let call = &calls.calls()[i];
            let end = start + call.duration;
            Bar {
                call: i,
                times: [start, end],
                share: float(&(&call.bandwidth / &calls.network().links()[link].capacity)).min(1e6),
                is_at_fault: self.untimely[i] || overload.is_some_and(|time| (start..end).contains(&time)),
                tip: format!("{}: bandwidth {}, from {start} to {end}", calls.describe(i), brief(&call.bandwidth)),
            }
        };
        Lane {
            name: calls.network().link_name(link),
            bars: self.on_link[link].iter().map(bar).collect(),
            usage: self.work[link] / self.end.max(1) as f64,
            is_bottleneck,
            overload,
        }
    }
}

pub fn describe(page: &mut Page, problem: Problem, calls: &Calls, panels: &[Panel<CallSchedule>]) {
    let placements = panels.iter().map(|panel| Placement::of(panel.schedule, problem, calls)).collect_vec();
    let count = calls.network().links().len();
    let used = (0..count).filter(|&link| placements.iter().any(|own| !own.on_link[link].is_empty()));
    let interest = |link| placements.iter().map(|own| own.interest(link)).fold(0.0, f64::max);
    let by_interest = used.map(|link| (interest(link), link)).sorted_by(|a, b| b.0.total_cmp(&a.0));
    let shown = by_interest.take(LANES).map(|(_, link)| link).sorted().collect_vec();
    if !shown.is_empty() {
        let horizon = placements.iter().map(|own| own.end).max().unwrap_or(1);
        let fullest = placements.iter().flat_map(|own| &own.on_link).map(Vec::len).max().unwrap_or(0);
        let headings = panels.iter().map(|panel| panel.heading);
        let canvas = side_by_side(headings.zip(&placements), if fullest > CROWDED { 1 } else { 2 }, |own, width| {
            let bottleneck = own.bottleneck();
            let lanes = shown.iter().map(|&link| own.lane(link, Some(link) == bottleneck, calls)).collect();
            Timeline { lanes, end: own.end, horizon }.draw(width)
        });
        let mut caption = "A lane per link, as high as its capacity, and a numbered block per call, as high as its \
                           bandwidth. On the right: how much of the link is used until the last call ends."
            .to_owned();
        if placements.iter().any(|own| own.overload.is_some()) {
            caption += " An overloaded lane is shrunk, and shows its capacity as a dashed line.";
        }
        if fullest > BARS {
            caption += &format!(" A link with more than {BARS} calls shows only their total.");
        }
        if shown.len() < count {
            caption += &format!(" These are the {} busiest of {count} links.", shown.len());
        }
        page.figure("schedule", &caption, &canvas);
    }
    table(page, calls, panels);
}

fn table(page: &mut Page, calls: &Calls, panels: &[Panel<CallSchedule>]) {
    let own = ["call", "from", "to", "bandwidth", "duration", "release"].map(String::from);
    let starts = panels.iter().map(|panel| format!("start: {}", panel.heading.title));
    let row = |i: usize| {
        let (call, nodes) = (&calls.calls()[i], calls.network().nodes());
        let start = |panel: &Panel<CallSchedule>| match panel.schedule.starts.get(i) {
            Some(Some(start)) => Cell::count(*start),
            Some(None) => Cell::text("rejected"),
            None => Cell::text("missing").alarming(true),
        };
        let own = [
            if calls.names().is_numbered() {
                Cell::count(i + 1)
            } else {
                Cell::text(format!("{}: {}", i + 1, calls.name(i)))
            },
            Cell::text(nodes.name(call.from)),
            Cell::text(nodes.name(call.to)),
            Cell::number(call.bandwidth.clone()),
            Cell::count(call.duration),
            Cell::count(call.release),
        ];
        own.into_iter().chain(panels.iter().map(start)).collect()
    };
    listing(page, "call", &own.into_iter().chain(starts).collect_vec(), calls.len(), row);
}
