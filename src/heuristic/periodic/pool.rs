//! The subtrees that still lack a parent, smallest first.
//!
//! Merging the two smallest again and again gives ever larger results, so a second queue beside the sorted
//! start replaces the heap, and each such merge takes constant time.

use std::collections::VecDeque;

/// A priority queue that is fastest when items arrive in order.
pub struct Pool<T> {
    given: VecDeque<T>,
    merged: VecDeque<T>,
}

impl<T: Ord> Pool<T> {
    pub fn new(sorted: Vec<T>) -> Self {
        Self { given: sorted.into(), merged: VecDeque::new() }
    }

    pub fn push(&mut self, item: T) {
        if self.merged.back().is_none_or(|last| *last <= item) {
            self.merged.push_back(item);
        } else {
            self.merged.insert(self.merged.partition_point(|other| *other <= item), item);
        }
    }
}

/// Takes the items out, smallest first.
impl<T: Ord> Iterator for Pool<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        match (self.given.front(), self.merged.front()) {
            (Some(given), Some(merged)) if merged < given => self.merged.pop_front(),
            (Some(_), _) => self.given.pop_front(),
            (None, _) => self.merged.pop_front(),
        }
    }
}
