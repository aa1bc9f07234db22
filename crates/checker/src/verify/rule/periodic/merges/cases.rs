//! Sets of periods such that every tree of prime degrees has all its nodes' periods in one of them.
//!
//! Each node with a period below a threshold is a leaf or splits by some prime. Once those are decided, every other
//! node lies under one of the undecided ones, so its period is a multiple of theirs.

use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;
use std::collections::BTreeSet;

/// The most cases, with those that repeat and those on the way to them.
const CASES: usize = 10_000_000;
/// Every period from this one on is allowed in every case.
pub const TRACKED: usize = 256;

/// Which periods below [`TRACKED`] are allowed.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Periods([u64; TRACKED / 64]);

impl Periods {
    fn with(mut self, periods: impl IntoIterator<Item = usize>) -> Self {
        periods.into_iter().for_each(|p| self.0[p / 64] |= 1 << (p % 64));
        self
    }

    /// The allowed periods in increasing order, up to and including [`TRACKED`].
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (1..TRACKED).filter(|p| self.0[p / 64] >> (p % 64) & 1 == 1).chain([TRACKED])
    }
}

/// The cases for trees with `leaves` leaves, but for those that `is_viable` rules out with all their subsets.
pub fn list(
    leaves: usize,
    primes: &[usize],
    split_below: usize,
    is_viable: impl FnMut(&Periods) -> Checked<bool>,
) -> Checked<BTreeSet<Periods>> {
    let mut lister = Lister { primes, split_below, is_viable, cases: BTreeSet::new(), visited: 0 };
    lister.decide(&[1], Periods::default(), leaves - 1, (0, 0))?;
    Ok(lister.cases)
}

struct Lister<'a, F> {
    primes: &'a [usize],
    split_below: usize,
    is_viable: F,
    cases: BTreeSet<Periods>,
    visited: usize,
}

impl<F: FnMut(&Periods) -> Checked<bool>> Lister<'_, F> {
    /// `open` holds the undecided nodes' periods in increasing order, and a split in k takes k - 1 of the `spare` leaves.
    /// Nodes of one period are alike, so their degrees never fall below that of the `last` one; a leaf has degree 1.
    fn decide(&mut self, open: &[usize], decided: Periods, spare: usize, last: (usize, usize)) -> Checked<()> {
        self.visited += 1;
        ensure!(self.visited <= CASES, Rejection::TooLarge(format!("it has more than {CASES} cases")));
        let periods = decided.with(open.iter().dedup().flat_map(|&p| (p..TRACKED).step_by(p)));
        if !(self.is_viable)(&periods)? {
            return Ok(());
        }
        let Some((&period, rest)) = open.split_first().filter(|(period, _)| **period < self.split_below) else {
            self.cases.insert(periods);

            return Ok(());
        };
        for degree in [1].iter().chain(self.primes).copied().filter(|&k| (period, k) >= last && k - 1 <= spare) {
            let children = std::iter::repeat_n(period * degree, if degree == 1 { 0 } else { degree });
            let open = rest.iter().copied().merge(children).collect_vec();
            self.decide(&open, decided.with([period]), spare - (degree - 1), (period, degree))?;
        }
        Ok(())
    }
}
