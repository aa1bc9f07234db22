//! How regularly a schedule serves each task of a graph.

use super::{GraphSchedule, Slots};
use crate::error::Result;
use crate::instance::Graph;
use crate::number::{Extended, Rational, fraction, whole};
use crate::solution::{Measures, time_measure};
use num_bigint::BigUint;
use num_traits::Zero;
use serde_json::Value;

/// The service that one task gets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Service {
    pub frequency: Rational,
    /// The longest distance between two of its slots; `None` if it is never served.
    pub response: Option<BigUint>,
    /// The most by which its count of slots up to a time differs from its frequency times that time.
    pub drift: Rational,
}

impl Service {
    /// The service of each of `count` tasks in a cycle that repeats for ever.
    pub fn in_cycle(cycle: &[Vec<usize>], count: usize) -> Vec<Self> {
        let mut times = vec![Vec::new(); count];
        for (time, slot) in cycle.iter().enumerate() {
            slot.iter().for_each(|&v| times[v].push(time as i128));
        }
        times.iter().map(|times| Self::at_times(times, cycle.len() as i128)).collect()
    }

    fn at_times(times: &[i128], length: i128) -> Self {
        let Some(first) = times.first() else { return Self::default() };
        let count = times.len() as i128;
        let nexts = times[1..].iter().copied().chain([first + length]);
        // The count strays furthest just before a slot or just after it.
        let strays =
            times.iter().zip(0..).flat_map(|(t, k)| [count * t - k * length, count * (t + 1) - (k + 1) * length]);
        Self {
            frequency: fraction(count, length),
            response: nexts.zip(times).map(|(next, time)| (next - time).unsigned_abs()).max().map(Into::into),
            drift: fraction(strays.map(i128::abs).max().unwrap_or(0), length),
        }
    }

    pub fn in_slots(slots: Option<&Slots>) -> Self {
        let Some(Slots { period, offset }) = slots else { return Self::default() };
        Self {
            frequency: fraction(1, period.clone()),
            response: Some(period.clone()),
            drift: fraction(offset.clone().max(period - offset - 1u8), period.clone()),
        }
    }

    /// Whether its slots, if it has any, are equally far apart.
    pub fn is_rigid(&self) -> bool {
        self.response.as_ref().is_none_or(|response| self.frequency.recip() == whole(response.clone()))
    }
}

impl GraphSchedule {
    pub(in crate::solution) fn measures(&self, graph: &Graph) -> Result<Measures> {
        fn list<T: ToString>(items: impl Iterator<Item = T>) -> Value {
            items.map(|item| item.to_string()).collect()
        }
        let mut measures = Measures::new();
        let services = self.services(graph);
        let granted = match (&services, &self.frequencies) {
            (Some(services), _) => services.iter().map(|service| service.frequency.clone()).collect(),
            (None, Some(frequencies)) => frequencies.clone(),
            (None, None) if self.is_scheduled() => self.granted(graph)?,
            (None, None) => return Ok(measures),
        };
        let factor = |(w, f): (&Rational, _)| if w.is_zero() { w.clone().into() } else { Extended::ratio(w, f) };
        measures.insert("frequencies".into(), list(granted.iter()));
        measures.insert("factor".into(), list(graph.weights().iter().zip(&granted).map(factor)));
        if let Some(services) = services {
            let response = |service: &Service| service.response.clone().map_or(Extended::Infinite, |r| whole(r).into());
            measures.insert("response".into(), services.iter().map(response).map(time_measure).collect());
            measures.insert("drift".into(), list(services.iter().map(|service| &service.drift)));
            let serves_all = granted.iter().zip(graph.weights()).all(|(f, w)| w.is_zero() || !f.is_zero());
            measures.insert(
                "p_fair".into(),
                (serves_all && services.iter().all(|service| service.drift < whole(1))).into(),
            );
            measures.insert("rigid".into(), (serves_all && services.iter().all(Service::is_rigid)).into());
        }
        Ok(measures)
    }
}
