//! Frequencies as whole numbers of turns in one period, and their rounding to powers of two.

use crate::heuristic::room::require_room;
use checker::error::Result;
use checker::number::Rational;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

/// How often each task is served in a period.
pub struct Counts {
    pub turns: Vec<BigUint>,
    pub period: BigUint,
}

impl Counts {
    /// The frequencies over their least common denominator.
    pub fn exact(frequencies: &[Rational]) -> Result<Self> {
        let mut period = BigUint::one();
        for bottom in frequencies.iter().map(|f| f.denom().magnitude()) {
            let rest = &period % bottom;
            if !rest.is_zero() {
                period *= bottom / rest.gcd(bottom);
                require_room(frequencies.len(), period.bits(), "the common denominator")?;
            }
        }
        let turns = frequencies.iter().map(|f| f.numer().magnitude() * (&period / f.denom().magnitude()));
        Ok(Self { turns: turns.collect(), period })
    }

    /// Each frequency, which is at most 1, rounded down to a power of two.
    pub fn dyadic(frequencies: &[Rational]) -> Result<Self> {
        let exponents: Vec<Option<u64>> = frequencies.iter().map(halvings).collect();
        let deepest = exponents.iter().flatten().copied().max().unwrap_or(0);
        require_room(frequencies.len(), deepest, "the period")?;
        let turns = exponents.iter().map(|k| k.map_or_else(BigUint::zero, |k| BigUint::one() << (deepest - k)));
        Ok(Self { turns: turns.collect(), period: BigUint::one() << deepest })
    }
}

/// The least k with 2^-k at most the frequency, unless that is 0.
fn halvings(frequency: &Rational) -> Option<u64> {
    (!frequency.is_zero()).then(|| (frequency.denom().div_ceil(frequency.numer()) - 1u8).bits())
}
