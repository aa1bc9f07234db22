//! Published bounds on an optimum. They narrow a row's bounds and its ratio, and never settle a claim.

use super::{Cited, Row, RowEvidence, RowStatus};
use crate::engine::Bounds;
use checker::number::{Extended, Rational};
use checker::problem::Sense;

impl Cited {
    /// The value of the best published solution.
    pub(crate) fn best(&self, sense: Sense) -> Option<&Rational> {
        if sense == Sense::Maximise { &self.lower } else { &self.upper }.as_ref()
    }

    /// Drops each bound that `certified` rules out, and tells why.
    pub(crate) fn drop_refuted(&mut self, certified: &Bounds) -> Vec<String> {
        let lower = certified.upper.as_ref().and_then(|most| {
            let cited = self.lower.take_if(|cited| &*cited > most)?;
            Some(format!("the cited lower bound {cited} is above the certified upper bound {most}"))
        });
        let upper = certified.lower.as_ref().and_then(|least| {
            let cited = self.upper.take_if(|cited| &*cited < least)?;
            Some(format!("the cited upper bound {cited} is below the certified lower bound {least}"))
        });
        lower.into_iter().chain(upper).collect()
    }

    /// Notes these bounds in a valid row, and uses those that are narrower than its own.
    pub(crate) fn apply(&self, row: &mut Row) {
        let is_graded = row.status == RowStatus::Valid && *self != Self::default();
        let Some(value) = row.value.clone().filter(|_| is_graded) else { return };
        let objective = row.objective();
        let beats = |(value, best)| objective.sense.is_better(value, best);
        row.record = Extended::finite(&value).zip(self.best(objective.sense)).is_some_and(beats);
        row.cited = Some(self.clone());
        let is_within = |bound: &Rational| {
            row.lower.as_ref().is_none_or(|own| own <= bound) && row.upper.as_ref().is_none_or(|own| bound <= own)
        };
        let narrower = |cited: &Option<Rational>, own: &Option<Rational>| {
            cited.clone().filter(|bound| is_within(bound) && cited != own)
        };
        let (lower, upper) = (narrower(&self.lower, &row.lower), narrower(&self.upper, &row.upper));
        let is_unbounded = row.difference_lower == Some(Extended::Infinite);
        if !is_unbounded && (lower.is_some() || upper.is_some()) {
            let bounds = Bounds::between(lower.or(row.lower.take()), upper.or(row.upper.take()));
            row.set_distance(objective.ratio(&value, &bounds), objective.difference(&value, &bounds));
            (row.lower, row.upper, row.evidence) = (bounds.lower, bounds.upper, Some(RowEvidence::Cited));
        }
    }
}

/// Narrows the `certified` bounds of an instance by one of its rows, to which nothing cited has been applied.
pub fn narrow(certified: &mut Bounds, row: &Row) {
    // A solver's word is on one side only. The other is the value of a checked solution.
    let (is_proved, maximises) =
        (row.evidence == Some(RowEvidence::Certified), row.objective().sense == Sense::Maximise);
    let (lower, upper) = (row.lower.clone(), row.upper.clone());
    certified.lower = certified.lower.take().max(lower.filter(|_| is_proved || maximises));
    certified.upper = certified.upper.take().into_iter().chain(upper.filter(|_| is_proved || !maximises)).min();
}
