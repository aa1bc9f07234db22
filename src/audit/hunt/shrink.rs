//! Makes a bad instance small: fewer items, then fewer links and edges, then simpler numbers.

use super::draft::Draft;
use super::hunter::Hunter;
use crate::audit::trial::Trial;
use crate::family::Closure;
use checker::error::Result;
use checker::number::{Rational, fraction, largest, whole};
use itertools::Itertools;

/// Random changes that may pass without the loss of an item before the size counts as the least.
const PATIENCE: usize = 1500;
/// The denominators that are tried for a fraction, and the largest weights that are tried for shares.
const SIMPLE: [u32; 18] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 20, 25, 32, 50, 100, 1000];

/// The smallest form so far of a bad instance.
pub struct Shrinker<'a, 'b> {
    hunter: &'a mut Hunter<'b>,
    draft: Draft,
    trial: Trial,
    /// Whether any violation will do in place of this one, or only one that is as bad.
    may_weaken: bool,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub fn new(hunter: &'a mut Hunter<'b>, trial: Trial, may_weaken: bool) -> Self {
        Self { hunter, draft: Draft::of(trial.instance.clone()), trial, may_weaken }
    }

    /// Drops needless items and simplifies the numbers.
    pub fn tidy(mut self) -> Result<Trial> {
        self.drop_items()?;
        self.simplify()?;
        Ok(self.trial)
    }

    /// The same, and drops links and edges too. With `wander`, it also walks at random among bad instances, where one may have an item to spare.
    pub fn shrink(mut self, wander: bool) -> Result<Trial> {
        self.drop_items()?;
        if self.hunter.pool.closure != Closure::Free {
            return Ok(self.trial);
        }
        self.simplify()?;
        if wander {
            let (draft, trial) = (self.draft.clone(), self.trial.clone());
            self.wander()?;
            self.simplify()?;
            if self.draft.items.len() >= draft.items.len() {
                (self.draft, self.trial) = (draft, trial);
            }
        }
        self.drop_connections()?;
        Ok(self.trial)
    }

    /// Moves to the candidate if it is still bad in the same way.
    fn accept(&mut self, candidate: Draft) -> Result<bool> {
        let Some(trial) = self.hunter.weigh(&candidate)? else { return Ok(false) };
        let (new, old) = (&trial.row, &self.trial.row);
        let is_bad = trial.badness >= self.trial.badness || (self.may_weaken && trial.badness.0);
        let is_settled = new.ratio_lower == new.ratio_upper || old.ratio_lower != old.ratio_upper;
        let is_kept = is_bad && is_settled && new.status == old.status;
        if is_kept {
            (self.draft, self.trial) = (candidate, trial);
        }
        Ok(is_kept)
    }

    /// Removes runs of items, from half of them down to one, until no single item can go.
    fn drop_items(&mut self) -> Result<()> {
        let mut length = self.draft.items.len() / 2;
        while length > 0 && !self.hunter.is_late() {
            let (before, mut first) = (self.draft.items.len(), 0);
            while first < self.draft.items.len() && !self.hunter.is_late() {
                let kept = (0..first).chain(first + length..self.draft.items.len()).collect_vec();
                first += if self.accept(self.draft.select(&kept))? { 0 } else { length };
            }
            length = (length / 2).max(usize::from(self.draft.items.len() < before));
        }
        Ok(())
    }

    fn wander(&mut self) -> Result<()> {
        // The time that is left must also do for simpler numbers.
        let (mut idle, pause) = (0, self.hunter.part_of_the_time(0.7));
        while idle < PATIENCE && !self.hunter.is_late() && std::time::Instant::now() < pause {
            let (before, candidate) = (self.draft.items.len(), self.hunter.mutate(&self.draft));
            if candidate.items.len() <= before && self.accept(candidate)? && self.draft.items.len() < before {
                self.drop_items()?;
                idle = 0;
            }
            idle += 1;
        }
        Ok(())
    }

    fn drop_connections(&mut self) -> Result<()> {
        for (u, v) in self.draft.edges.clone().unwrap_or_default() {
            if self.hunter.is_late() {
                break;
            }
            let mut candidate = self.draft.clone();
            candidate.toggle_edge(u, v);
            self.accept(candidate)?;
        }
        let mut place = 0;
        while place < self.draft.link_count() && !self.hunter.is_late() {
            let is_dropped = self.draft.without_leaf(place).map_or(Ok(false), |candidate| self.accept(candidate))?;
            place = if is_dropped { 0 } else { place + 1 };
        }
        Ok(())
    }

    fn simplify(&mut self) -> Result<()> {
        if self.draft.is_scale_free() {
            self.rescale()?;
        }
        let columns = self.draft.items.first().map_or(0, |item| item.cells.len());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (place, column) in (0..self.draft.items.len()).cartesian_product(0..columns) {
                if !self.draft.is_label(column) && !self.hunter.is_late() {
                    has_changed |= self.simplify_cell(place, column)?;
                }
            }
        }
        Ok(())
    }

    fn simplify_cell(&mut self, place: usize, column: usize) -> Result<bool> {
        for number in simpler(&self.draft.items[place].cells[column]) {
            if self.hunter.pool.allows(column, &number) {
                let mut candidate = self.draft.clone();
                candidate.items[place].cells[column] = number;
                if self.accept(candidate)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Rounds all weights at once, on the coarsest scale that will do.
    fn rescale(&mut self) -> Result<()> {
        let Some(most) = largest(self.draft.items.iter().map(|item| item.cells[0].clone())) else { return Ok(()) };
        for top in SIMPLE.map(whole).iter().filter(|&top| *top < most) {
            let mut candidate = self.draft.clone();
            for item in &mut candidate.items {
                item.cells[0] = (&item.cells[0] * top / &most).round().max(whole(1));
            }
            if self.accept(candidate)? {
                break;
            }
        }
        Ok(())
    }
}

/// Numbers of a smaller denominator near a fraction, or smaller whole numbers; the simplest come first.
fn simpler(number: &Rational) -> Vec<Rational> {
    if number.is_integer() {
        let cuts = (0..number.numer().bits()).map(|shift| number - whole(number.numer() >> shift));
        return [whole(0), whole(1)].into_iter().chain(cuts).filter(|own| own < number).unique().collect();
    }
    let near = |bottom: u32| {
        [(number * whole(bottom)).floor(), (number * whole(bottom)).ceil()].map(|top| top * fraction(1, bottom))
    };
    SIMPLE.into_iter().flat_map(near).filter(|own| own.denom() < number.denom()).unique().collect()
}
