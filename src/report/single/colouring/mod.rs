//! Draws the colourings of a small graph as that graph, each vertex at the same place in all of them.

mod layout;

use super::Panel;
use crate::report::draw::{ALARM, Canvas, Font, MUTED, PAPER, Pen, hue, side_by_side, text_width, tint};
use crate::report::page::Page;
use checker::instance::Graph;
use checker::number::whole;
use checker::solution::GraphSchedule;
use itertools::Itertools;
use layout::layout;

/// The most vertices that are drawn. With more than `CROWDED`, the colourings get the full width.
const VERTICES: usize = 64;
const CROWDED: usize = 30;
/// In pixels: a vertex, the room for its name, and the least and the most that the graph spreads.
const RADIUS: f64 = 10.0;
const NAME: f64 = 64.0;
const SIDES: [f64; 2] = [170.0, 560.0];
/// The side of the graph grows by this with each vertex.
const SIDE_PER_VERTEX: f64 = 14.0;

/// The colours of each vertex: the solution's own numbers, or else the places of its sets.
fn colours(schedule: &GraphSchedule, graph: &Graph) -> Option<Vec<Vec<u64>>> {
    let of_sets = || {
        let sets = schedule.sets.as_ref()?;
        let of_vertex =
            |v| sets.iter().zip(0..).filter(|(set, _)| set.vertices.contains(&v)).map(|own| own.1).collect();
        Some((0..graph.len()).map(of_vertex).collect())
    };
    let mut colours: Vec<Vec<u64>> = schedule.colors.clone().or_else(of_sets)?;
    colours.resize(graph.len(), Vec::new());
    Some(colours)
}

pub fn describe(page: &mut Page, graph: &Graph, panels: &[Panel<GraphSchedule>]) {
    if graph.len() > VERTICES || graph.is_empty() || graph.weights().iter().any(|weight| *weight > whole(1)) {
        return;
    }
    let colourings = panels.iter().filter_map(|own| Some((own.heading, colours(own.schedule, graph)?))).collect_vec();
    if colourings.is_empty() {
        return;
    }
    let columns = if graph.len() > CROWDED { 1 } else { 2 };
    let canvas = side_by_side(colourings, columns, |colours, width| draw(graph, &colours, width));
    let caption = "The graph, with the number of each vertex's colour inside it and its name beside it. An edge between \
                   equal colours is heavy, dashed and red.";
    page.figure("coloring", caption, &canvas);
}

fn draw(graph: &Graph, colours: &[Vec<u64>], width: f64) -> Canvas {
    let side = (graph.len() as f64 * SIDE_PER_VERTEX).clamp(SIDES[0], SIDES[1]).min(width - 2.0 * (NAME + RADIUS));
    let (left, top) = ((width - side) / 2.0, 3.0 * RADIUS);
    let places = layout(graph, 3.0 * RADIUS / side);
    let at = |v: usize| [left + places[v][0] * side, top + places[v][1] * side];
    let mut canvas = Canvas::of_height(places.iter().map(|place| place[1]).fold(0.0, f64::max) * side + 2.0 * top);
    let clashes = |&(u, v): &(usize, usize)| colours[u].iter().any(|colour| colours[v].contains(colour));
    for edge in graph.edges().sorted_by_key(clashes) {
        let pen = if clashes(&edge) { Pen::line(ALARM, 3.0).dashed("6 3") } else { Pen::line(MUTED, 0.6) };
        canvas.line([at(edge.0), at(edge.1)], pen);
    }
    // Sets may overlap, and any one of a vertex's colours will do.
    let used = colours.iter().filter_map(|own| own.first()).sorted().dedup().collect_vec();
    for (v, own) in colours.iter().enumerate() {
        let (pen, number) = match own.first().and_then(|colour| Some((used.binary_search(&colour).ok()?, colour))) {
            Some((style, colour)) => (Pen::fill(tint(style)).edged(hue(style), 1.4), colour.to_string()),
            None => (Pen::fill(PAPER).edged(MUTED, 1.4).dashed("3 2"), "-".into()),
        };
        canvas.tipped(&format!("{}: colour {number}", graph.name(v)), |canvas| {
            canvas.circle(at(v), RADIUS, pen);
            canvas.label(at(v), &number, 2.0 * RADIUS, Font::LABEL.sized(11.0).bold().centred());
        });
        name(&mut canvas, &graph.name(v), at(v), places[v]);
    }
    canvas
}

/// Sets a name on the side of its vertex that faces away from the middle, on a patch that hides the edges.
fn name(canvas: &mut Canvas, name: &str, [x, y]: [f64; 2], place: [f64; 2]) {
    let (outward, width) = (place.map(|own| own - 0.5), text_width(name, Font::NOTE).min(NAME));
    let length = outward[0].hypot(outward[1]);
    let [dx, dy] = if length > 0.0 { outward.map(|own| own / length) } else { [0.0, -1.0] };
    let centre = [x + dx * (RADIUS + 3.0 + width / 2.0), y + dy * (RADIUS + 9.0)];
    canvas.rect([centre[0] - width / 2.0, centre[1] - 5.0, width, 10.0], Pen::fill(PAPER));
    canvas.label(centre, name, NAME, Font::NOTE.centred());
}
