//! Energetic reasoning with prices in place of bandwidths.
//!
//! The members that run at any one time are priced at most [`WHOLE`]. So all prices, each times how long its member must
//! still run before some time, come to at most [`WHOLE`] for each step that is left until then.

use super::windows::{State, Windows};
use crate::verify::Deadline;
use crate::verify::proof::Energy;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;

pub const WHOLE: i64 = 1 << 16;
/// The most energies of one search.
const ENERGIES: usize = 50_000;

pub(super) fn require_valid(energy: &Energy, windows: &Windows, deadline: &Deadline) -> Checked<()> {
    let prices = windows.owners.iter().map(|&member| energy.prices[member].into()).enumerate().collect_vec();
    deadline.spend(10 * prices.len())?;
    windows.paths.require_at_most(&prices, WHOLE as u64, deadline)
}

/// A state has a *spare* for each energy: what the steps up to its time offer, less what the members that have not
/// started must take of that.
pub struct Energies {
    /// Each with how often it has closed a state.
    pub all: Vec<(Energy, u64)>,
    /// Their times on the clock of the search.
    times: Vec<i64>,
    /// What each member must take of each energy.
    parts: Vec<Vec<i64>>,
}

impl Energies {
    pub(super) fn new(windows: &Windows) -> Self {
        Self { all: Vec::new(), times: Vec::new(), parts: vec![Vec::new(); windows.members.len()] }
    }

    /// Takes an energy, and leaves it to the caller that its prices are valid.
    pub fn add(&mut self, energy: Energy, windows: &Windows) -> Checked<()> {
        ensure!(self.all.len() < ENERGIES, Rejection::TooLarge(format!("it has more than {ENERGIES} energies")));
        ensure!(
            energy.prices.len() == self.parts.len() && energy.prices.iter().all(|&price| i64::from(price) <= WHOLE),
            Rejection::malformed(format!("an energy needs a price of at most {WHOLE} for each member"))
        );
        let time = windows.clock(energy.time);
        for ((parts, member), &price) in self.parts.iter_mut().zip(&windows.members).zip(&energy.prices) {
            parts.push(i64::from(price) * member.before(time));
        }
        self.times.push(time);
        self.all.push((energy, 0));
        Ok(())
    }

    /// The spares once `member` has started.
    pub(super) fn without(&self, member: usize, spares: &[i64], next: &mut Vec<i64>) {
        next.clear();
        next.extend(spares.iter().zip(&self.parts[member]).map(|(spare, part)| spare + part));
    }

    /// Whether some energy is exceeded if nothing more starts before `start`. It adds the spares that the state lacks.
    pub(super) fn is_short(
        &mut self,
        windows: &Windows,
        state: &State,
        start: i64,
        spares: &mut Vec<i64>,
        deadline: &Deadline,
    ) -> Checked<bool> {
        let mut work = 20 + self.all.len() + (self.all.len() - spares.len()) * self.parts.len();
        for k in spares.len()..self.all.len() {
            let left = self.parts.iter().enumerate().filter(|(member, _)| state.left >> member & 1 == 1);
            spares.push(WHOLE * self.times[k] - left.map(|(_, parts)| parts[k]).sum::<i64>());
        }
        let running = &state.running[..state.running.partition_point(|own| own.0 > start)];
        // The running calls take at most all the steps until the last of them ends.
        let enough = WHOLE * running.first().map_or(start, |own| own.0);
        let is_exceeded = |&k: &usize| {
            let (time, prices) = (self.times[k], &self.all[k].0.prices);
            let part = |&(end, path): &(i64, usize)| i64::from(prices[windows.owners[path]]) * (end.min(time) - start);
            work += 2 + 2 * running.len();
            time > start && spares[k] - WHOLE * start < running.iter().map(part).sum()
        };
        let exceeded = spares.iter().positions(|&spare| spare < enough).find(is_exceeded);
        exceeded.iter().for_each(|&k| self.all[k].1 += 1);
        deadline.spend(work).map(|()| exceeded.is_some())
    }
}
