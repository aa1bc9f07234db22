//! Places the vertices of a small graph by stress majorization (Gansner, Koren and North).
//!
//! Each pair of vertices wants to lie as far apart as the shortest path between them is long, and near pairs count
//! most. In turn, each vertex moves to the weighted mean of the places where the others want it. It starts from a
//! circle and draws no random numbers, so a graph always looks the same.

use checker::instance::Graph;
use itertools::{Itertools, iproduct};
use std::f64::consts::TAU;

const ROUNDS: usize = 200;

type Point = [f64; 2];

fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn circle(count: usize) -> Vec<Point> {
    let point = |k: usize| (TAU * k as f64 / count as f64).sin_cos();
    (0..count).map(point).map(|(sin, cos)| [(1.0 + sin) / 2.0, (1.0 - cos) / 2.0]).collect()
}

/// By Floyd and Warshall. Components lie one step further apart than anything within one.
fn hops(graph: &Graph) -> Vec<Vec<f64>> {
    let all = 0..graph.len();
    let direct = |u, v| {
        if u == v {
            0.0
        } else if graph.adjacent(u, v) {
            1.0
        } else {
            f64::INFINITY
        }
    };
    let mut hops = all.clone().map(|u| all.clone().map(|v| direct(u, v)).collect_vec()).collect_vec();
    for (via, u, v) in iproduct!(all.clone(), all.clone(), all) {
        hops[u][v] = hops[u][v].min(hops[u][via] + hops[via][v]);
    }
    let apart = hops.iter().flatten().copied().filter(|own| own.is_finite()).fold(0.0, f64::max) + 1.0;
    hops.iter_mut().flatten().for_each(|own| *own = own.min(apart));
    hops
}

/// Scales the points into the unit square, centred from left to right and touching the top.
fn fitted(points: &[Point]) -> Vec<Point> {
    let ends = |axis: usize| points.iter().map(|point| point[axis]).minmax().into_option().unwrap_or_default();
    let [(left, right), (top, bottom)] = [0, 1].map(ends);
    let side = (right - left).max(bottom - top);
    points.iter().map(|[x, y]| [0.5 + (x - f64::midpoint(left, right)) / side, (y - top) / side]).collect()
}

/// A point of the unit square for each vertex. They stay on the circle if two would come nearer than `gap`.
pub fn layout(graph: &Graph, gap: f64) -> Vec<Point> {
    let (count, hops) = (graph.len(), hops(graph));
    let mut points = circle(count);
    for (_, u) in iproduct!(0..ROUNDS, 0..count) {
        let (mut sum, mut total) = ([0.0; 2], 0.0);
        for v in (0..count).filter(|&v| v != u) {
            let (weight, stretch) = (hops[u][v].powi(-2), hops[u][v] / distance(points[u], points[v]));
            sum = [0, 1].map(|k| sum[k] + weight * (points[v][k] + stretch * (points[u][k] - points[v][k])));
            total += weight;
        }
        points[u] = sum.map(|own| own / total);
    }
    let points = fitted(&points);
    let is_clear = |u: usize| points[u][0].is_finite() && (0..u).all(|v| distance(points[u], points[v]) >= gap);
    if (0..count).all(is_clear) { points } else { circle(count) }
}
