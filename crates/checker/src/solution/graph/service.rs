//! How regularly a schedule serves each task of a graph.

use super::Slots;
use crate::number::{Rational, fraction, whole};
use num_bigint::BigUint;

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
