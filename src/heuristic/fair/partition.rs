//! An ordered partition of the numbers below n, which can only be refined.

use std::ops::Range;

/// The end of its class to which a part moves.
#[derive(Clone, Copy)]
pub enum Side {
    Front,
    Back,
}

/// Every class is a run of `order`, so a split costs as much as the part that moves.
pub struct Partition {
    pub order: Vec<usize>,
    pub position: Vec<usize>,
    pub class: Vec<usize>,
    runs: Vec<Range<usize>>,
}

impl Partition {
    /// One class of `count` items.
    pub fn new(count: usize) -> Self {
        let order: Vec<usize> = (0..count).collect();
        Self { position: order.clone(), order, class: vec![0; count], runs: std::iter::once(0..count).collect() }
    }

    /// Makes `part`, which lies in one class, a class at one end of it.
    /// Returns the positions of the smaller of the two classes, which are none if the part was the whole.
    pub fn detach(&mut self, part: &[usize], side: Side) -> Range<usize> {
        let old = self.class[part[0]];
        let Range { start, end } = self.runs[old];
        if part.len() == end - start {
            return 0..0;
        }
        let (moved, rest) = match side {
            Side::Front => (start..start + part.len(), start + part.len()..end),
            Side::Back => (end - part.len()..end, start..end - part.len()),
        };
        for (&item, target) in part.iter().zip(moved.clone()) {
            let (source, displaced) = (self.position[item], self.order[target]);
            self.order.swap(source, target);
            self.position[displaced] = source;
            self.position[item] = target;
            self.class[item] = self.runs.len();
        }
        self.runs[old] = rest.clone();
        self.runs.push(moved.clone());
        if moved.len() < rest.len() { moved } else { rest }
    }

    /// The items grouped by class, the classes in order.
    pub fn group(&self, items: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut items: Vec<usize> = items.into_iter().collect();
        items.sort_unstable_by_key(|&item| self.position[item]);
        items.chunk_by(|&a, &b| self.class[a] == self.class[b]).map(<[usize]>::to_vec).collect()
    }
}
