//! Planted colourings: the vertices get a few classes first, and edges join only different classes.
//!
//! A greedy rule goes wrong where it may give one colour to vertices of several classes. So a plant also has rounds of
//! one vertex from each class, without an edge inside a round, as the crown graph has.

use super::Bed;
use crate::audit::hunt::draft::Draft;
use crate::audit::hunt::mutate::Pool;
use checker::number::{Rational, whole};
use checker::solution::{GraphSchedule, Schedule};
use fastrand::Rng;
use formats::{Instance, Solution};
use itertools::Itertools;

/// A plant lists all its edges, so larger graphs are left to mutation.
const MOST_VERTICES: usize = 200;

pub struct Classes {
    sample: Draft,
    count: usize,
}

#[derive(Clone)]
pub struct Coloured {
    graph: Draft,
    classes: Vec<usize>,
}

impl Classes {
    /// Only for a graph that is given by its edges and has no weights.
    pub fn new(sample: &Draft, pool: &Pool) -> Option<Self> {
        let is_plain = sample.edges.is_some() && sample.items.first()?.cells.is_empty();
        (is_plain && (2..=MOST_VERTICES).contains(&pool.size()))
            .then(|| Self { sample: sample.clone(), count: pool.size() })
    }
}

impl Bed for Classes {
    type Plant = Coloured;

    fn sow(&self, random: &mut Rng) -> Coloured {
        let (colours, has_rounds) = (random.usize(2..=(self.count / 3).max(2)), random.bool());
        let class = |v| if has_rounds { v % colours } else { random.usize(..colours) };
        let classes = (0..self.count).map(class).collect_vec();
        let density = if has_rounds && random.bool() { 1.0 } else { random.f64() };
        let may_join =
            |&(u, v): &(usize, usize)| classes[u] != classes[v] && !(has_rounds && u / colours == v / colours);
        let pairs = (0..self.count).flat_map(|v| (0..v).map(move |u| (u, v)));
        let mut graph = self.sample.with_items(vec![self.sample.items[0].clone(); self.count]);
        graph.edges = Some(pairs.filter(may_join).filter(|_| random.f64() < density).collect());
        Coloured { graph, classes }
    }

    fn mutate(&self, plant: &Coloured, random: &mut Rng) -> Option<Coloured> {
        let (u, v) = (random.usize(..self.count), random.usize(..self.count));
        if plant.classes[u] != plant.classes[v] && random.u8(..4) > 0 {
            let mut changed = plant.clone();
            changed.graph.toggle_edge(u, v);
            return Some(changed);
        }
        let mut order = (0..self.count).filter(|&own| own != u).collect_vec();
        order.insert(v, u);
        Some(Coloured {
            graph: plant.graph.select(&order),
            classes: order.iter().map(|&own| plant.classes[own]).collect(),
        })
    }

    fn draft(&self, plant: &Coloured) -> Draft {
        plant.graph.clone()
    }

    fn value(&self, plant: &Coloured) -> Rational {
        whole(plant.classes.iter().unique().count())
    }

    /// The share of the vertices whose neighbours have every other colour. One more edge can force a new one on them.
    fn nearness(&self, _: &Coloured, instance: &Instance, solution: &Solution) -> f64 {
        let (Instance::Graph(graph), Schedule::Graph(schedule)) = (instance, &solution.schedule) else { return 0.0 };
        let Some(colours) = &schedule.colors else { return 0.0 };
        let used = colours.iter().flatten().unique().count();
        let is_saturated = |&v: &usize| graph.neighbours(v).flat_map(|u| &colours[u]).unique().count() + 1 == used;
        (0..self.count).filter(is_saturated).count() as f64 / (self.count + 1) as f64
    }
}

/// How evenly the colours are used, from 0 to 1. To force a new colour, a sparse graph needs several copies of each.
pub fn evenness(solution: &Solution) -> f64 {
    let Schedule::Graph(GraphSchedule { colors: Some(colours), .. }) = &solution.schedule else { return 0.0 };
    /// Each class counts this many times less than the next smaller one.
    const DISCOUNT: f64 = 4.0;
    let sizes = colours.iter().flatten().counts().into_values().sorted_unstable().collect_vec();
    let rare = sizes.iter().zip(0..).map(|(&size, rank)| size as f64 / DISCOUNT.powi(rank)).sum::<f64>();
    1.0 - 1.0 / rare.max(1.0)
}
