//! The cases that bound the ratio of a schedule on identical machines.
//!
//! Some machine of the heuristic is the busiest. If its load is above r times the optimum, then it is above r times the
//! load of each machine of a rival schedule, and so above r times their mean. A tree over the rival's machine for each
//! job shows that no durations allow this.

use super::Inequality;
use crate::number::Rational;
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Zero;

/// The jobs of the heuristic's busiest machine as bits, and the ratio that their load is supposed to pass.
#[derive(Clone, Debug)]
pub struct Excess {
    pub busiest: u32,
    pub ratio: Rational,
}

/// `times` the load of one set of jobs is above `other_times` that of another, or at least that unless it `is_strict`.
fn outweighs([(one, times), (other, other_times)]: [(u32, &BigInt); 2], is_strict: bool) -> Inequality {
    let term = |job: u32| (job as usize + 1, times * (one >> job & 1) - other_times * (other >> job & 1));
    let jobs = 0..u32::BITS - (one | other).leading_zeros();
    Inequality { terms: jobs.map(term).filter(|term| !term.1.is_zero()).collect(), is_strict }
}

impl Excess {
    /// A case for each machine in use, in their order. Its inequalities say that this one is at least as busy as each
    /// other, and lastly that its load passes the ratio times the mean.
    pub fn cases(assigned: &[u64], machines: usize, ratio: &Rational) -> Vec<(Self, Vec<Inequality>)> {
        let set = |machine: &u64| assigned.iter().positions(|own| own == machine).fold(0, |set, job| set | 1 << job);
        let (sets, one) = (assigned.iter().sorted_unstable().dedup().map(set).collect_vec(), BigInt::from(1));
        let case = |&busiest: &u32| {
            let others = sets.iter().filter(|&&other| other != busiest);
            let mean = outweighs([(busiest, &(ratio.denom() * machines)), (sets.iter().sum(), ratio.numer())], true);
            let given = others.map(|&other| outweighs([(busiest, &one), (other, &one)], false)).chain([mean]);
            (Self { busiest, ratio: ratio.clone() }, given.collect())
        };
        sets.iter().map(case).collect()
    }

    /// The busiest load is above the ratio times the load of these jobs.
    pub fn over(&self, rival: u32) -> Inequality {
        outweighs([(self.busiest, self.ratio.denom()), (rival, self.ratio.numer())], true)
    }
}
