//! Shows the vertices behind a bound: those of the proof's inequality, of a clique, or of a set that is the solution.

use super::{Panel, listing};
use crate::report::draw::{ALARM, Canvas, Font, GRID, Heading, MUTED, PAPER, Pen, hue, side_by_side};
use crate::report::page::Page;
use crate::report::table::Cell;
use crate::report::text::{bound, brief, counted};
use checker::instance::Graph;
use checker::number::{self, Ordered, Rational, whole};
use checker::problem::Problem;
use checker::solution::GraphSchedule;
use checker::verify::proof::{Covering, Step};
use formats::Outcome;
use formats::decimal::Towards;
use itertools::Itertools;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// The most vertices on the circle.
const VERTICES: usize = 64;

/// Vertices with their coefficients.
type Marked = BTreeMap<usize, Rational>;

pub fn describe(page: &mut Page, graph: &Graph, panels: &[Panel<GraphSchedule>], optimum: Option<&Outcome>) {
    let cliques =
        panels.iter().filter_map(|panel| Some((panel.heading, panel.schedule.clique.as_ref()?))).collect_vec();
    if !cliques.is_empty() {
        let canvas = side_by_side(cliques, 2, |clique, width| {
            ring(graph, &clique.iter().map(|&v| (v, whole(1))).collect(), true, width)
        });
        page.figure(
            "clique",
            "The clique: its vertices are filled. A dashed line is a conflict that it lacks.",
            &canvas,
        );
    }
    let sets = panels.iter().filter_map(|panel| Some((panel.heading, panel.schedule.vertices.as_ref()?))).collect_vec();
    if !sets.is_empty() {
        let canvas = side_by_side(sets, 2, |set, width| {
            ring(graph, &set.iter().map(|&v| (v, whole(1))).collect(), false, width)
        });
        page.figure("vertices", "The vertices of the solution are filled.", &canvas);
    }
    let Some(outcome) = optimum else { return };
    let coverings = outcome.proof.steps.iter().flat_map(|step| match step {
        Step::Covering(step) => std::slice::from_ref(step),
        Step::Bottlenecks(step) => &step.levels,
        _ => &[],
    });
    if let Some(step) = coverings.max_by_key(|step| Ordered(asked(step, graph) / &step.limit.0)) {
        inequality(page, step, outcome.problem, graph);
    }
}

/// The inequality's left side at the weights.
fn asked(step: &Covering, graph: &Graph) -> Rational {
    number::sum(&step.prices.iter().map(|(v, price)| &price.0 * &graph.weights()[*v]).collect_vec())
}

fn inequality(page: &mut Page, step: &Covering, problem: Problem, graph: &Graph) {
    let marked: Marked = step.prices.iter().map(|(v, price)| (*v, price.0.clone())).collect();
    let (asked, limit) = (asked(step, graph), &step.limit.0);
    let is_violated = Ordered(&asked) > Ordered(limit) && matches!(problem, Problem::Stab | Problem::PFair);
    let heading = Heading {
        title: if is_violated { "The violated inequality" } else { "The inequality behind the bound" }.into(),
        note: format!(
            "An independent set collects at most {} from these {}. The weights ask for {}.",
            bound(limit, Towards::Up),
            counted(marked.len(), "vertex"),
            bound(&asked, Towards::Down)
        ),
        is_alarm: false,
    };
    if marked.len() <= VERTICES {
        let caption = "The inequality's vertices are filled, and the conflicts between them are heavy. A vertex counts \
                       once, or as often as its label says.";
        let canvas = side_by_side([(&heading, ())], 1, |(), width| ring(graph, &marked, false, width));
        page.figure("inequality", caption, &canvas);
    } else {
        page.paragraph(&format!("{}. {}", heading.title, heading.note));
    }
    let row = |k: usize| {
        let (v, price) = &step.prices[k];
        vec![Cell::text(graph.name(*v)), Cell::number(price.0.clone()), Cell::number(graph.weights()[*v].clone())]
    };
    listing(page, "coefficient", &["vertex", "coefficient", "weight"].map(String::from), marked.len(), row);
}

/// The graph on a circle; of a large one, only the marked vertices.
fn ring(graph: &Graph, marked: &Marked, is_clique: bool, width: f64) -> Canvas {
    let is_whole = graph.len() <= VERTICES;
    let shown = (0..graph.len()).filter(|v| is_whole || marked.contains_key(v)).take(VERTICES).collect_vec();
    let radius = (shown.len() as f64 * 5.0).clamp(80.0, 280.0).min(width / 2.0 - 60.0);
    let mut canvas = Canvas::of_height(2.0 * radius + 64.0);
    let at = |k: usize, radius_out: f64| {
        let (sin, cos) = (TAU * k as f64 / shown.len() as f64).sin_cos();
        [width / 2.0 + (radius + radius_out) * sin, radius + 28.0 - (radius + radius_out) * cos]
    };
    let is_inside = |&(a, b): &(usize, usize)| marked.contains_key(&shown[a]) && marked.contains_key(&shown[b]);
    let pairs = (0..shown.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    for (a, b) in pairs.sorted_by_key(is_inside) {
        let pen = match (graph.adjacent(shown[a], shown[b]), is_inside(&(a, b))) {
            (true, true) => Pen::line(hue(0), if marked.len() > 24 { 0.7 } else { 1.6 }),
            (true, false) => Pen::line(GRID, 1.1),
            (false, true) if is_clique => Pen::line(ALARM, 2.0).dashed("5 4"),
            (false, _) => continue,
        };
        canvas.line([at(a, 0.0), at(b, 0.0)], pen);
    }
    for (k, v) in shown.iter().enumerate() {
        let (pen, font) = match marked.contains_key(v) {
            true => (Pen::fill(hue(0)).edged(PAPER, 1.0), Font::LABEL),
            false => (Pen::fill(PAPER).edged(MUTED, 1.0), Font::NOTE),
        };
        canvas.circle(at(k, 0.0), 6.0, pen);
        let times = marked.get(v).filter(|price| **price != whole(1)).map(|price| format!(" ×{}", brief(price)));
        let [x, y] = at(k, 16.0);
        let font = match x - width / 2.0 {
            side if side.abs() < radius * 0.15 => font.centred(),
            side if side < 0.0 => font.ending(),
            _ => font,
        };
        let room = (width / 2.0 - radius - 16.0).min(160.0);
        canvas.label([x, y], &(graph.name(*v) + &times.unwrap_or_default()), room, font);
    }
    canvas
}
