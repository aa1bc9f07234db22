//! Small graphs, solved over the list of all their independent sets.

use super::shares::has_offsets;
use super::{Sample, Truth, in_parts, ratio};
use certiopt::{Problem, Rational, parse_number};
use fastrand::Rng;
use itertools::Itertools;
use num_traits::{Signed, Zero};
use serde_json::{Value, json};
use std::collections::HashSet;

/// The longest numerator or denominator with which the tableau stays quick.
const WEIGHT_BITS: u64 = 128;

#[derive(Clone)]
pub struct Graph {
    edges: Vec<(usize, usize)>,
    weights: Vec<Rational>,
}

fn most_vertices(problem: Problem) -> usize {
    if problem == Problem::Rigid { 5 } else { 7 }
}

fn weight(problem: Problem, random: &mut Rng) -> Rational {
    let hair = parse_number("1e-30").unwrap() * ratio(random.i64(0..4), 1);
    match problem {
        Problem::Chromatic => ratio(random.i64(0..7) / 3 + i64::from(random.u8(..) < 128), 1),
        Problem::PFair => ratio(random.i64(0..4), 6),
        Problem::Rigid => ratio(random.i64(2..7), 12),
        Problem::MaxMin => ratio(random.i64(1..4), 1),
        _ => ratio(random.i64(0..8).min(3), 7) + hair,
    }
}

impl Graph {
    /// The same graph, if it is no larger than a random one and has weights that [`Sample::truth`] allows for.
    pub(super) fn of(problem: Problem, graph: &certiopt::Graph) -> Option<Self> {
        let is_allowed = |w: &Rational| match problem {
            Problem::Chromatic => in_parts(w, 1, 0..=3).is_some(),
            Problem::PFair => in_parts(w, 6, 0..=6).is_some(),
            Problem::Rigid => in_parts(w, 12, 2..=6).is_some(),
            _ => w.numer().bits().max(w.denom().bits()) <= WEIGHT_BITS,
        };
        let is_small = (1..=most_vertices(problem)).contains(&graph.len()) && graph.weights().iter().all(is_allowed);
        let pairs = (0..graph.len()).flat_map(|v| (0..v).map(move |u| (u, v)));
        let edges = pairs.filter(|&(u, v)| graph.adjacent(u, v));
        is_small.then(|| Self { edges: edges.collect(), weights: graph.weights().to_vec() })
    }

    fn has(set: usize, v: usize) -> bool {
        set >> v & 1 == 1
    }

    fn independent_sets(&self) -> Vec<usize> {
        (0..1 << self.weights.len())
            .filter(|&set| !self.edges.iter().any(|&(u, v)| Self::has(set, u) && Self::has(set, v)))
            .collect()
    }

    /// The dual linear program by the tableau simplex method: the best prices that no independent set exceeds 1 with.
    fn fractional(&self, weights: &[Rational]) -> Rational {
        let (count, all) = (weights.len(), self.independent_sets());
        let sets = all.iter().filter(|&&set| all.iter().all(|&other| other == set || other & set != set)).collect_vec();
        let width = count + sets.len();
        let row = |(k, &&set)| {
            (0..=width)
                .map(|j| ratio((j < count && Self::has(set, j) || j == count + k || j == width).into(), 1))
                .collect_vec()
        };
        let mut rows = sets.iter().enumerate().map(row).collect_vec();
        let mut basis = (count..width).collect_vec();
        let mut costs = weights.iter().map(|w| -w).pad_using(width + 1, |_| ratio(0, 1)).collect_vec();
        while let Some(j) = costs[..width].iter().position(Signed::is_negative) {
            let i = (0..rows.len())
                .filter(|&i| rows[i][j].is_positive())
                .min_by_key(|&i| (&rows[i][width] / &rows[i][j], basis[i]))
                .unwrap();
            let pivot = rows[i].iter().map(|x| x / &rows[i][j]).collect_vec();
            for row in rows.iter_mut().chain([&mut costs]).filter(|row| !row[j].is_zero()) {
                let factor = row[j].clone();
                row.iter_mut().zip(&pivot).for_each(|(x, p)| *x -= &factor * p);
            }
            (rows[i], basis[i]) = (pivot, j);
        }
        costs[width].clone()
    }

    /// The counts after one more slot, for every independent set and every list of counts so far.
    fn serve(&self, states: HashSet<Vec<i64>>, keep: impl Fn(usize, i64) -> Option<i64>) -> HashSet<Vec<i64>> {
        let next = |(counts, set): (&Vec<i64>, usize)| {
            counts.iter().enumerate().map(|(v, count)| keep(v, count + i64::from(Self::has(set, v)))).collect()
        };
        states.iter().cartesian_product(self.independent_sets()).filter_map(next).collect()
    }

    fn chromatic(&self) -> Rational {
        let wanted: Vec<i64> = self.weights.iter().map(|w| w.to_integer().try_into().unwrap()).collect();
        let rounds = std::iter::successors(Some(HashSet::from([vec![0; wanted.len()]])), |states| {
            Some(self.serve(states.clone(), |v, count| Some(count.min(wanted[v]))))
        });
        ratio(rounds.take_while(|states| !states.contains(&wanted)).count() as i64, 1)
    }

    fn is_p_fair(&self) -> bool {
        let within = |time: i64| {
            move |v: usize, count: i64| {
                ((&self.weights[v] * ratio(time, 1) - ratio(count, 1)).abs() < ratio(1, 1)).then_some(count)
            }
        };
        !(1..=6)
            .fold(HashSet::from([vec![0; self.weights.len()]]), |states, time| self.serve(states, within(time)))
            .is_empty()
    }

    fn rigid(&self) -> Rational {
        let values =
            self.weights.iter().cartesian_product(1..=16).map(|(w, period)| w * ratio(period, 1)).sorted().dedup();
        let is_met = |value: &Rational| {
            let periods = self
                .weights
                .iter()
                .map(|w| (1..=u64::try_from((value / w).to_integer()).unwrap()).rev().collect())
                .collect_vec();
            has_offsets(&periods, &|u, v| self.edges.contains(&(u, v)), &mut Vec::new())
        };
        values.into_iter().find(is_met).unwrap()
    }
}

impl Sample for Graph {
    fn random(problem: Problem, random: &mut Rng) -> Self {
        let count = random.usize(2..=most_vertices(problem));
        // An odd cycle keeps the cliques from telling everything.
        let ring = (count - 1) | 1;
        let density = random.u8(..160);
        let is_edge =
            |&(u, v): &(usize, usize)| (v < ring && (v == u + 1 || v - u == ring - 1)) || random.u8(..) < density;
        let edges = (0..count).flat_map(|v| (0..v).map(move |u| (u, v))).filter(is_edge).collect();
        let same = Some(weight(problem, random)).filter(|_| random.u8(..) < 64);
        Self { edges, weights: (0..count).map(|_| same.clone().unwrap_or_else(|| weight(problem, random))).collect() }
    }

    fn neighbour(&self, problem: Problem, random: &mut Rng) -> Self {
        let mut other = self.clone();
        if random.bool() && !self.edges.is_empty() {
            other.edges.remove(random.usize(..self.edges.len()));
        } else {
            other.weights[random.usize(..self.weights.len())] = weight(problem, random);
        }
        other
    }

    fn json(&self) -> Value {
        let edges = self.edges.iter().map(|(u, v)| [u + 1, v + 1]).collect_vec();
        json!({"kind": "graph", "vertices": self.weights.len(), "edges": edges, "weights": self.weights.iter().map(ToString::to_string).collect_vec()})
    }

    fn truth(&self, problem: Problem) -> Truth {
        Truth::Value(match problem {
            Problem::PFair => return Truth::Answer(self.is_p_fair()),
            Problem::Chromatic => self.chromatic(),
            Problem::Rigid => self.rigid(),
            Problem::MaxMin => self.fractional(&self.weights).recip(),
            Problem::Qstab => {
                let is_clique =
                    |set: &Vec<usize>| set.iter().all(|&v| set.iter().all(|&u| u >= v || self.edges.contains(&(u, v))));
                (0..self.weights.len())
                    .powerset()
                    .filter(is_clique)
                    .map(|set| set.iter().map(|&v| &self.weights[v]).sum())
                    .max()
                    .unwrap()
            }
            Problem::IndependentSet | Problem::VertexCover => {
                let is_cover = problem == Problem::VertexCover;
                let weight = |set| {
                    (0..self.weights.len())
                        .filter(move |&v| Self::has(set, v) != is_cover)
                        .map(|v| &self.weights[v])
                        .sum()
                };
                let all = self.independent_sets().into_iter().map(weight);
                if is_cover { all.min() } else { all.max() }.unwrap()
            }
            _ => self.fractional(&self.weights),
        })
    }

    /// A fair vector can be scheduled, and no task can rise even if all that are better off get nothing.
    fn assert_solution(&self, problem: Problem, solution: &Value) {
        let Some(listed) = solution["frequencies"].as_array().filter(|_| problem == Problem::MaxMin) else { return };
        let fair = listed.iter().map(|f| parse_number(f.as_str().unwrap()).unwrap()).collect_vec();
        assert!(self.fractional(&fair) <= ratio(1, 1));
        let level = |v: usize| &fair[v] / &self.weights[v];
        for v in 0..fair.len() {
            let mut raised =
                (0..fair.len()).map(|u| if level(u) > level(v) { ratio(0, 1) } else { fair[u].clone() }).collect_vec();
            raised[v] += ratio(1, 1_000_000_000);
            assert!(self.fractional(&raised) > ratio(1, 1), "vertex {v} of {} can rise", self.json());
        }
    }
}
