//! The part of a page that shows schedules of a conflict graph: the mixture of sets, and service and drift over time.

mod raster;

use super::grants::{self, Grants};
use super::{Panel, cliques, colouring};
use crate::engine::float::float;
use crate::measure;
use crate::report::draw::{Canvas, Plot, Series, Stroke, side_by_side};
use crate::report::page::Page;
use crate::report::text::brief;
use checker::instance::Graph;
use checker::number::{self, Rational, compare, fraction, largest, whole};
use checker::problem::Problem;
use checker::solution::{GraphSchedule, Schedule, Slots, WeightedSet};
use formats::Outcome;
use itertools::Itertools;
use num_traits::{Signed, ToPrimitive, Zero};
use raster::{COLUMNS, Column, ROWS, Raster};

/// The most slots that are drawn.
const SLOTS: usize = 120;
/// The most vertices whose drift is plotted.
const DRIFTS: usize = 4;

pub fn describe(
    page: &mut Page,
    problem: Problem,
    graph: &Graph,
    panels: &[Panel<GraphSchedule>],
    optimum: Option<&Outcome>,
) {
    if problem == Problem::Chromatic {
        colouring::describe(page, graph, panels);
    }
    cliques::describe(page, graph, panels, optimum);
    let cut = if graph.len() > ROWS {
        format!(" Only {ROWS} of the {} vertices are drawn.", graph.len())
    } else {
        String::new()
    };
    mixtures(page, problem, graph, panels, &cut);
    services(page, graph, panels, &cut);
    let counts = matches!(problem, Problem::Chromatic | Problem::FractionalChromatic);
    let granted = |panel: &Panel<GraphSchedule>| match sets(panel.schedule, problem, graph).filter(|_| counts) {
        Some(sets) => Some(served(&sets, graph)),
        None => panel.schedule.granted(graph).ok().or(panel.schedule.frequencies.clone()),
    };
    let granted = panels.iter().filter_map(|panel| Some((panel.heading, granted(panel)?)));
    // Under max-min a weight is no request. A schedule is graded against the fair frequencies.
    let solved = optimum.filter(|own| problem == Problem::MaxMin && own.value.is_some());
    let fair = solved.and_then(|own| match &own.solution.as_ref()?.schedule {
        Schedule::Graph(schedule) => schedule.frequencies.clone(),
        _ => None,
    });
    if fair.is_some() {
        page.paragraph("Below, the frequency that a vertex requests is its max-min fair one.");
    }
    let grants = Grants {
        noun: "vertex",
        quantity: if counts { "weight" } else { "frequency" },
        names: graph.names(),
        requested: fair.unwrap_or_else(|| graph.weights().to_vec()),
        granted: granted.filter(|(_, own)| own.len() == graph.len() && !own.iter().any(Signed::is_negative)).collect(),
    };
    grants::describe(page, &grants);
}

/// The solution's sets, or else its colour classes with the weight that `problem` gives them.
fn sets(schedule: &GraphSchedule, problem: Problem, graph: &Graph) -> Option<Vec<WeightedSet>> {
    let class = |(_, vertices): (u64, Vec<usize>)| {
        let heaviest = largest(vertices.iter().map(|&v| &graph.weights()[v])).cloned();
        let weight = heaviest.filter(|_| problem == Problem::FractionalChromatic).unwrap_or(whole(1));
        WeightedSet { vertices, weight }
    };
    schedule.sets.clone().or_else(|| {
        let colors = schedule.colors.as_ref()?.iter().take(graph.len()).enumerate();
        let classes = colors.flat_map(|(v, own)| own.iter().map(move |&color| (color, v))).into_group_map();
        Some(classes.into_iter().sorted().map(class).collect())
    })
}

fn served(sets: &[WeightedSet], graph: &Graph) -> Vec<Rational> {
    let mut weights = vec![Vec::new(); graph.len()];
    sets.iter().for_each(|set| set.vertices.iter().for_each(|&v| weights[v].push(&set.weight)));
    weights.iter().map(|own| number::sum(own.iter().copied())).collect()
}

fn mixtures(page: &mut Page, problem: Problem, graph: &Graph, panels: &[Panel<GraphSchedule>], cut: &str) {
    let mut is_cut = false;
    let mut raster = |schedule| {
        let sets = sets(schedule, problem, graph)?;
        is_cut |= sets.len() > COLUMNS;
        let column = |WeightedSet { vertices, weight }| Column {
            tip: format!("weight {}: {}", brief(&weight), graph.names().list(&vertices)),
            length: float(&weight).clamp(0.0, 1e290),
            vertices,
        };
        Some(Raster { columns: sets.into_iter().take(COLUMNS).map(column).collect(), start: 0.0, is_timed: false })
    };
    let rasters = panels.iter().filter_map(|panel| Some((panel.heading, raster(panel.schedule)?))).collect_vec();
    let Some(end) = rasters.iter().map(|(_, raster)| raster.end()).reduce(f64::max) else { return };
    let more = if is_cut { format!(" Only the first {COLUMNS} sets are drawn.") } else { String::new() };
    let caption = format!("The mixture of independent sets: a column per set, as wide as its weight.{cut}{more}");
    page.figure("mixture", &caption, &side_by_side(rasters, 2, |raster, width| raster.draw(graph, end, width)));
}

/// Some slots of a schedule in time, and how each vertex stands when they begin.
struct Window {
    first: usize,
    slots: Vec<Vec<usize>>,
    /// For each vertex, its frequency and its drift at the first slot.
    standing: Vec<[f64; 2]>,
    /// The vertices that drift most at any time, with that drift.
    drifting: Vec<(usize, Rational)>,
}

impl Window {
    /// The first slots, or those round the first conflict.
    fn of(schedule: &GraphSchedule, graph: &Graph) -> Option<Self> {
        let services = measure::services(schedule, graph).filter(|services| services.len() == graph.len())?;
        let (first, slots, before) = match (&schedule.cycle, &schedule.slots) {
            (Some(cycle), _) => Self::of_cycle(cycle, graph),
            (None, slots) => Self::of_periods(slots.as_ref()?, graph),
        };
        let stand = |(v, count): (usize, usize)| {
            let frequency = &services[v].frequency;
            [float(frequency), float(&(whole(count) - frequency * fraction(first, 1)))]
        };
        let standing = before.into_iter().enumerate().map(stand).collect();
        let drifts = services.into_iter().map(|service| service.drift).enumerate();
        let drifting =
            drifts.filter(|(_, drift)| !drift.is_zero()).sorted_by(|a, b| compare(&b.1, &a.1)).take(DRIFTS).collect();
        Some(Self { first, slots, standing, drifting }).filter(|window| !window.slots.is_empty())
    }

    /// The first slot, the slots from it on, and each vertex's count of slots before it.
    fn of_cycle(cycle: &[Vec<usize>], graph: &Graph) -> (usize, Vec<Vec<usize>>, Vec<usize>) {
        let clashes =
            |slot: &Vec<usize>| graph.conflict_in(&slot.iter().copied().sorted().dedup().collect_vec()).is_some();
        let first = cycle.iter().position(clashes).map_or(0, |slot| slot - slot % SLOTS);
        let mut before = vec![0; graph.len()];
        cycle[..first].iter().flatten().for_each(|&v| before[v] += 1);
        (first, cycle[first..].iter().take(SLOTS).cloned().collect(), before)
    }

    fn of_periods(slots: &[Option<Slots>], graph: &Graph) -> (usize, Vec<Vec<usize>>, Vec<usize>) {
        let small = |x: &num_bigint::BigUint| x.to_usize().unwrap_or(usize::MAX);
        let longest = slots.iter().flatten().map(|own| small(&own.period)).max().unwrap_or(1);
        let mut window = vec![Vec::new(); longest.saturating_mul(2).min(SLOTS)];
        for (v, own) in slots.iter().enumerate().filter_map(|(v, own)| Some((v, own.as_ref()?))) {
            window.iter_mut().skip(small(&own.offset)).step_by(small(&own.period)).for_each(|slot| slot.push(v));
        }
        (0, window, vec![0; graph.len()])
    }

    fn raster(&self, graph: &Graph) -> Raster {
        let column = |(slot, time): (&Vec<usize>, usize)| Column {
            vertices: slot.clone(),
            length: 1.0,
            tip: format!("slot {time}: {}", graph.names().list(slot)),
        };
        let columns = self.slots.iter().zip(self.first..).map(column).collect();
        Raster { columns, start: self.first as f64, is_timed: true }
    }

    fn drift(&self, graph: &Graph, width: f64) -> Canvas {
        let series = |(v, most): &(usize, Rational)| {
            let [frequency, mut drift] = self.standing[*v];
            let mut points = vec![[self.first as f64, drift]];
            for (slot, time) in self.slots.iter().zip(self.first + 1..) {
                drift += f64::from(slot.contains(v)) - frequency;
                points.push([time as f64, drift]);
            }
            Series { name: format!("{} (up to {})", graph.name(*v), brief(most)), points }
        };
        let series = self.drifting.iter().map(series).collect();
        let y_name = "drift: slots received minus slots due";
        Plot { x_name: "slot", y_name, series, stroke: Stroke::Trace, rules: &[-1.0, 1.0] }.draw(width, 200.0)
    }
}

fn services(page: &mut Page, graph: &Graph, panels: &[Panel<GraphSchedule>], cut: &str) {
    let windows =
        panels.iter().filter_map(|panel| Some((panel.heading, Window::of(panel.schedule, graph)?))).collect_vec();
    if windows.is_empty() {
        return;
    }
    let all = || windows.iter().map(|(heading, window)| (*heading, window));
    let canvas = side_by_side(all(), 1, |window, width| {
        let raster = window.raster(graph);
        raster.draw(graph, raster.end(), width)
    });
    page.figure("service", &format!("Service over time, for at most {SLOTS} slots.{cut}"), &canvas);
    let drifting = all().filter(|(_, window)| !window.drifting.is_empty()).collect_vec();
    if !drifting.is_empty() {
        let caption = "Drift over time, for the vertices that drift most in the whole cycle. A P-fair schedule stays \
                       strictly between the dashed lines.";
        page.figure("drift", caption, &side_by_side(drifting, 1, |window, width| window.drift(graph, width)));
    }
}
