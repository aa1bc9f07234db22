//! Simulated annealing by mutation from a random member of the family, with a solve for each candidate.

use super::draft::Draft;
use super::hunter::Hunter;
use crate::audit::trial::Trial;
use checker::error::Result;
use checker::number::{self, Extended};
use checker::solution::Schedule;
use num_traits::ToPrimitive;

/// Changes without a new height after which a climb ends.
const PATIENCE: usize = 1000;
/// The loss of height that is accepted about one time in three.
const TEMPERATURE: f64 = 0.01;
/// What the slope adds to the ratio at most. It is less than a step between the ratios of small optima.
const SLOPE: f64 = 0.2;

impl Hunter<'_> {
    /// The first violation, or else the highest instance of a climb that prefers an optimum above `floor`.
    pub fn climb(&mut self, mut draft: Draft, floor: Option<u64>, changes: &mut u64) -> Result<Option<Trial>> {
        let height = |trial: &Trial| height(trial) - f64::from(floor.is_some() && whole_optimum(trial) <= floor);
        let mut top = self.build(&draft).map_or(Ok(None), |start| self.attempt(start))?;
        let mut level = top.as_ref().map_or(f64::MIN, height);
        let (mut record, mut idle) = (level, 0);
        while idle < PATIENCE && *changes > 0 && !self.is_late() && !top.as_ref().is_some_and(|top| top.badness.0) {
            (idle, *changes) = (idle + 1, *changes - 1);
            let candidate = self.mutate(&draft);
            if (&candidate.items, &candidate.edges) == (&draft.items, &draft.edges) {
                continue;
            }
            let Some(trial) = self.weigh(&candidate)? else {
                // Until the subject takes some instance, there is nothing to lose.
                if top.is_none() && self.build(&candidate).is_some() {
                    draft = candidate;
                }
                continue;
            };
            let reached = height(&trial);
            if reached >= level + TEMPERATURE * self.random.f64().ln() {
                (draft, level) = (candidate, reached);
            }
            if reached > record || trial.badness.0 {
                (record, idle, top) = (reached, 0, Some(trial));
            }
        }
        Ok(top)
    }
}

pub fn whole_optimum(trial: &Trial) -> Option<u64> {
    trial.row.upper.as_ref().and_then(number::to_whole).filter(|&optimum| optimum > 0)
}

/// What a climb maximises. Ratios of small whole numbers are flat almost everywhere, so a slope is added: for calls
/// the bandwidth that is still in use after the optimum has ended, and else the strain on the guarantees.
fn height(trial: &Trial) -> f64 {
    let float = |x: &Extended| x.finite().and_then(ToPrimitive::to_f64).unwrap_or(f64::MAX);
    let slope = match (
        trial.instance.view().as_calls(),
        trial.solution.as_ref().map(|solution| &solution.schedule),
        whole_optimum(trial),
    ) {
        (Ok(calls), Some(Schedule::Calls(schedule)), Some(optimum)) => {
            let late = |(i, start): (usize, u64)| {
                let call = &calls.calls()[i];
                (start + call.duration).saturating_sub(optimum) as f64 * call.bandwidth.to_f64().unwrap_or(0.0)
            };
            let late = schedule.admitted().map(late).sum::<f64>() / optimum as f64;
            late / (1.0 + late)
        }
        _ => trial.row.guarantees.iter().map(|finding| finding.strain.min(1.0)).fold(0.0, f64::max),
    };
    float(&trial.badness.1) + SLOPE * slope
}
