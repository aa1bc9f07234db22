//! Conflict graphs, given by edges or by intervals.
//!
//! Intervals are kept as they are: ten thousand of them can stand for tens of millions of edges.

use super::{Adjacency, Names};
use crate::bits::Bits;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Ordered, Rational, compare};
use itertools::{Either, Itertools};
use num_traits::{One, Signed, ToPrimitive};
use std::sync::Arc;

/// Tasks, their conflicts and their requested frequencies. Vertices are numbered from 0.
#[derive(Clone, Debug)]
pub struct Graph {
    names: Arc<Names>,
    weights: Arc<Vec<Rational>>,
    weighted: bool,
    conflicts: Arc<Conflicts>,
}

#[derive(Debug)]
enum Conflicts {
    Edges(Adjacency),
    Intervals(Intervals),
}

/// Half-open intervals on a line, or arcs on a circle.
#[derive(Clone, Debug)]
pub struct Intervals {
    ends: Vec<(Rational, Rational)>,
    circle: Option<Rational>,
    ranks: Vec<(usize, usize)>,
}

impl Intervals {
    /// No intervals yet, on a line or on a circle of the given length.
    pub fn new(circle: Option<Rational>) -> Result<Self> {
        match circle {
            Some(length) if !length.is_positive() => {
                Err(Error::input(format!("the circle's length {length} is not positive")))
            }
            _ => Ok(Self { ends: Vec::new(), circle, ranks: Vec::new() }),
        }
    }

    /// Adds `[left, right)`. On a circle `left > right` wraps round.
    pub fn push(&mut self, left: Rational, right: Rational) -> Result<()> {
        limits::at_most(self.ends.len() + 1, limits::VERTICES, "vertices")?;
        let order = compare(&left, &right);
        let fault = match &self.circle {
            Some(length) if [&left, &right].iter().any(|&x| x.is_negative() || Ordered(x) > Ordered(length)) => {
                format!("leaves the circle of length {length}")
            }
            Some(length) if order.is_eq() || Ordered(&left - &right) == Ordered(length) => "is empty".into(),
            None if order.is_eq() => "is empty".into(),
            None if order.is_gt() => "runs backwards; give \"circle\" for arcs that wrap round".into(),
            _ => {
                self.ends.push((left, right));
                return Ok(());
            }
        };
        Err(Error::input(format!("the interval [{left}, {right}) {fault}")))
    }

    fn rank(&mut self) {
        let on_circle = |(left, right): &(Rational, Rational)| match &self.circle {
            Some(length) if Ordered(left) == Ordered(length) => (Rational::default(), right.clone()),
            Some(length) if *right == Rational::default() => (left.clone(), length.clone()),
            _ => (left.clone(), right.clone()),
        };
        let ends = self.ends.iter().map(on_circle).collect_vec();
        let end = |k: usize| if k.is_multiple_of(2) { &ends[k / 2].0 } else { &ends[k / 2].1 };
        // Whole numbers of one word, which most ends are, need no look at the fractions.
        let short = |k: usize| end(k).is_integer().then(|| end(k).numer().to_i64()).flatten();
        let order = |a: &(Option<i64>, usize), b: &(Option<i64>, usize)| match (a.0, b.0) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => compare(end(a.1), end(b.1)),
        };
        let points = (0..2 * ends.len()).map(|k| (short(k), k)).sorted_unstable_by(order).collect_vec();
        let mut ranks = vec![0; points.len()];
        for (rank, equal) in points.chunk_by(|a, b| order(a, b).is_eq()).enumerate() {
            equal.iter().for_each(|point| ranks[point.1] = rank);
        }
        self.ranks = ranks.into_iter().tuples().collect();
    }

    /// The ends as they were given.
    pub fn ends(&self) -> &[(Rational, Rational)] {
        &self.ends
    }

    pub fn circle(&self) -> Option<&Rational> {
        self.circle.as_ref()
    }

    /// The ends as ranks among all distinct ends. `l > r` wraps round, and then both parts are non-empty.
    pub fn ranks(&self) -> &[(usize, usize)] {
        &self.ranks
    }

    fn parts(&self, v: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let (l, r) = self.ranks[v];
        let parts = if l < r { [Some((l + 1, r + 1)), None] } else { [Some((0, r + 1)), Some((l + 1, usize::MAX))] };
        parts.into_iter().flatten()
    }

    fn meet(&self, u: usize, v: usize) -> bool {
        let ((a, b), (c, d)) = (self.ranks[u], self.ranks[v]);
        match (a < b, c < d) {
            (true, true) => a < d && c < b,
            (false, false) => true,
            _ => a < d || c < b,
        }
    }
}

impl Graph {
    /// A graph on the named vertices. Repeated edges count once.
    pub fn from_edges(names: Names, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self> {
        let count = limits::at_most(names.len(), limits::VERTICES, "vertices")?;
        Ok(Self::unweighted(names, Conflicts::Edges(Adjacency::new(count, edges)?)))
    }

    /// The graph in which two vertices conflict when their intervals meet.
    pub fn from_intervals(names: Option<Names>, mut intervals: Intervals) -> Result<Self> {
        let count = intervals.ends.len();
        let names = names.unwrap_or_else(|| Names::numbered(count));
        if names.len() != count {
            return Err(Error::input(format!("there are {} vertices but {count} intervals", names.len())));
        }
        intervals.rank();
        Ok(Self::unweighted(names, Conflicts::Intervals(intervals)))
    }

    fn unweighted(names: Names, conflicts: Conflicts) -> Self {
        let weights = vec![Rational::one(); names.len()].into();
        Self { weights, weighted: false, names: names.into(), conflicts: conflicts.into() }
    }

    /// The same graph with these weights, one per vertex and none negative.
    pub fn with_weights(self, weights: Vec<Rational>) -> Result<Self> {
        if weights.len() != self.len() {
            return Err(Error::input(format!("there are {} vertices but {} weights", self.len(), weights.len())));
        }
        if let Some(v) = weights.iter().position(Signed::is_negative) {
            return Err(Error::input(format!("vertex {} has the negative weight {}", self.name(v), weights[v])));
        }
        Ok(Self { weights: weights.into(), weighted: true, ..self })
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Whether there is no vertex.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The names of the vertices.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The name of vertex `v`.
    pub fn name(&self, v: usize) -> String {
        self.names.name(v)
    }

    /// The weight of each vertex; 1 where none was given.
    pub fn weights(&self) -> &[Rational] {
        &self.weights
    }

    /// Whether the weights were given.
    pub fn is_weighted(&self) -> bool {
        self.weighted
    }

    /// The intervals or arcs, if the graph was given by them.
    pub fn intervals(&self) -> Option<&Intervals> {
        match &*self.conflicts {
            Conflicts::Edges(_) => None,
            Conflicts::Intervals(intervals) => Some(intervals),
        }
    }

    /// The intervals, if the graph was given by intervals on a line.
    pub fn line(&self) -> Option<&Intervals> {
        self.intervals().filter(|intervals| intervals.circle.is_none())
    }

    /// The lists of neighbours, if the graph was given by edges.
    pub fn adjacency(&self) -> Option<&Adjacency> {
        match &*self.conflicts {
            Conflicts::Edges(adjacency) => Some(adjacency),
            Conflicts::Intervals(_) => None,
        }
    }

    /// The graph with the same weights whose independent sets are this one's cliques.
    pub fn complement(&self) -> Result<Self> {
        let count = limits::at_most(self.len(), limits::SEARCHED_VERTICES, "vertices for a complement")?;
        let apart = |u| {
            let row = Bits::<Vec<u64>>::of(count, self.neighbours(u));
            (u + 1..count).filter(move |&v| !row.contains(v)).map(move |v| (u, v))
        };
        Ok(Self {
            conflicts: Conflicts::Edges(Adjacency::new(count, (0..count).flat_map(apart))?).into(),
            ..self.clone()
        })
    }

    /// Whether `u` and `v` conflict.
    #[inline]
    pub fn adjacent(&self, u: usize, v: usize) -> bool {
        match &*self.conflicts {
            Conflicts::Edges(neighbours) => neighbours.of(u).binary_search(&(v as u32)).is_ok(),
            Conflicts::Intervals(intervals) => u != v && intervals.meet(u, v),
        }
    }

    /// The vertices that conflict with `v`, in increasing order.
    #[inline]
    pub fn neighbours(&self, v: usize) -> impl Iterator<Item = usize> + '_ {
        match &*self.conflicts {
            Conflicts::Edges(neighbours) => Either::Left(neighbours.of(v).iter().map(|&u| u as usize)),
            Conflicts::Intervals(_) => Either::Right((0..self.len()).filter(move |&u| self.adjacent(u, v))),
        }
    }

    /// Every edge once, the smaller end first, in increasing order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.len()).flat_map(|u| self.neighbours(u).filter(move |&v| u < v).map(move |v| (u, v)))
    }

    /// Two members of `set` that do not conflict. `set` has no repeats.
    pub fn non_edge_in(&self, set: &[usize]) -> Option<(usize, usize)> {
        if let Some(line) = self.line() {
            let (&u, &v) =
                set.iter().min_by_key(|&&v| line.ranks[v].1).zip(set.iter().max_by_key(|&&v| line.ranks[v].0))?;
            return (!line.meet(u, v)).then_some((u, v));
        }
        set.iter().enumerate().find_map(|(k, &v)| Some((*set[..k].iter().find(|&&u| !self.adjacent(v, u))?, v)))
    }

    /// Two members of `set` that conflict. `set` is sorted and has no repeats.
    pub fn conflict_in(&self, set: &[usize]) -> Option<(usize, usize)> {
        match &*self.conflicts {
            // A large set pays for a mark on each vertex.
            Conflicts::Edges(_) if set.len() > self.len() / u64::BITS as usize => {
                let members = Bits::<Vec<u64>>::of(self.len(), set.iter().copied());
                set.iter().find_map(|&u| Some((u, self.neighbours(u).find(|&v| members.contains(v))?)))
            }
            Conflicts::Edges(neighbours) => set.iter().find_map(|&u| {
                let other = if neighbours.of(u).len() < set.len() {
                    self.neighbours(u).find(|v| set.binary_search(v).is_ok())
                } else {
                    set.iter().copied().find(|&v| self.adjacent(u, v))
                };
                other.map(|v| (u, v))
            }),
            Conflicts::Intervals(intervals) => {
                let parts = set.iter().flat_map(|&v| intervals.parts(v).map(move |part| (part, v)));
                let mut in_order = parts.sorted_unstable().tuple_windows();
                in_order.find_map(|(((_, end), u), ((start, _), v))| (start < end).then_some((u, v)))
            }
        }
    }
}
