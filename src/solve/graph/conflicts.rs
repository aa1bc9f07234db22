//! A conflict graph as a bit matrix, in which the searches intersect neighbourhoods 64 vertices at a time.

use crate::engine::{Go, Halt, Tactic};
use checker::bits::Bits;
use checker::instance::Graph;
use formats::limits;
use itertools::Itertools;

/// Some vertices of the instance, numbered from 0, and the conflicts among them.
#[derive(Clone)]
pub struct Conflicts {
    /// The instance's vertex for each one here.
    pub vertices: Vec<usize>,
    pub rows: Vec<Bits>,
}

/// The place of each vertex among the members.
fn places(graph: &Graph, members: &[usize]) -> Vec<Option<u32>> {
    let mut place = vec![None; graph.len()];
    members.iter().zip(0..).for_each(|(&v, k)| place[v] = Some(k));
    place
}

/// The neighbours of each member among the others, all by their places. That suits any number of members.
pub fn lists_among(graph: &Graph, members: &[usize]) -> Vec<Vec<u32>> {
    let place = places(graph, members);
    members.iter().map(|&v| graph.neighbours(v).filter_map(|u| place[u]).collect()).collect()
}

impl Conflicts {
    /// All of a graph that is small enough.
    pub fn of(graph: &Graph, tactic: &Tactic) -> Go<Self> {
        Self::among(graph, (0..graph.len()).collect(), tactic)
    }

    /// Some vertices, in increasing order, unless they are too many.
    pub fn among(graph: &Graph, vertices: Vec<usize>, tactic: &Tactic) -> Go<Self> {
        let count = Some(vertices.len()).filter(|&count| count <= limits::SEARCHED_VERTICES).ok_or(Halt::Stopped)?;
        let place = places(graph, &vertices);
        let row = |&v| {
            tactic
                .tick(count / 8)
                .map(|()| Bits::of(count, graph.neighbours(v).filter_map(|u| Some(place[u]? as usize))))
        };
        Ok(Self { rows: vertices.iter().map(row).try_collect()?, vertices })
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn set(&self, members: impl IntoIterator<Item = usize>) -> Bits {
        Bits::of(self.len(), members)
    }

    /// The part on `members`, which are in increasing order.
    pub fn induced(&self, members: &[usize]) -> Self {
        let mut place = vec![None; self.len()];
        members.iter().enumerate().for_each(|(k, &v)| place[v] = Some(k));
        let row = |&v: &usize| Bits::of(members.len(), self.rows[v].iter().filter_map(|u| place[u]));
        Self { vertices: members.iter().map(|&v| self.vertices[v]).collect(), rows: members.iter().map(row).collect() }
    }

    /// The graph whose independent sets are this one's cliques.
    pub fn complement(&self) -> Self {
        let all = self.set(0..self.len());
        let row = |(v, row)| {
            let mut others = all.without(row);
            others.remove(v);
            others
        };
        Self { vertices: self.vertices.clone(), rows: self.rows.iter().enumerate().map(row).collect() }
    }

    /// The connected parts of `open`.
    pub fn components(&self, mut open: Bits) -> Vec<Self> {
        let mut parts = Vec::new();
        while let Some(seed) = open.first() {
            open.remove(seed);
            let (mut part, mut done) = (vec![seed], 0);
            while let Some(&v) = part.get(done) {
                part.extend(self.rows[v].and(&open).iter());
                open.subtract(&self.rows[v]);
                done += 1;
            }
            part.sort_unstable();
            parts.push(self.induced(&part));
        }
        parts
    }

    pub fn lists(&self) -> Vec<Vec<u32>> {
        self.rows.iter().map(|row| row.iter().map(|u| u as u32).collect()).collect()
    }

    /// The instance's vertices for `members`.
    pub fn lift(&self, members: impl IntoIterator<Item = usize>) -> Vec<usize> {
        members.into_iter().map(|v| self.vertices[v]).collect()
    }

    /// Of one value per vertex of the instance, those of the vertices here.
    pub fn select<T: Clone>(&self, values: &[T]) -> Vec<T> {
        self.vertices.iter().map(|&v| values[v].clone()).collect()
    }

    /// Grows an independent set to a maximal one, trying the vertices in `order`, and sorts it.
    pub fn maximal(&self, mut members: Vec<usize>, order: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut barred = self.set(members.iter().copied());
        members.iter().for_each(|&v| barred.unite(&self.rows[v]));
        for v in order {
            if !barred.contains(v) {
                members.push(v);
                barred.insert(v);
                barred.unite(&self.rows[v]);
            }
        }
        members.sort_unstable();
        members
    }
}
