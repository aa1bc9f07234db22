//! A covering dual as a proof: no class is priced above the limit, so the rows need more classes than are allowed.
//!
//! That no class is priced too high takes a search, which is to be logged once and not for each class. So the proof adds
//! a *spare* class, number 0, with the constraints that every class has, and a variable `over` which implies that the
//! spare class is priced too high. A redundance step for each class then derives "`over`, or this class keeps the limit".
//! Its witness copies the class into the spare one. One search refutes `over`, and a sum of all classes ends the proof.

use super::assignment::{Assignment, USED, variable};
use super::bounds::BOUND_HOLDS;
use super::lines::{Id, Lines, not, terms, times};
use checker::error::{Error, Result};
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

pub const SPARE: usize = 0;
/// The literal that a search of the spare class must derive.
pub const LIMIT_HOLDS: &str = "~over";
/// Prices, their sum and the limit have at most so many bits.
pub const PRICE_BITS: u64 = 62;
/// Rounding the prices may use up one part in so many of the slack, which the search needs for pruning.
const ROUNDING_SHARE: u8 = 16;

/// Positive prices for some rows, and a limit that no class exceeds.
pub struct Dual {
    pub prices: Vec<(usize, u64)>,
    pub limit: u64,
}

/// What a search of the spare class starts from.
pub struct Overpriced {
    /// If `over`, the prices in the spare class exceed the limit, or 0 if it is unused.
    pub excess: Id,
    /// If `over`, the spare class is used.
    pub is_used: Id,
}

/// The variables of a row, and the constraint that it gets its demand.
#[derive(Clone)]
pub struct Row {
    pub name: String,
    pub demand: Id,
}

impl Dual {
    /// A feasible dual in the form that is easiest to prove, if it shows that `allowed` classes, at least one, are too few.
    ///
    /// The limit is raised as far as the bound permits, which shortens the search. The prices lose the low bits that do
    /// not matter, which shortens the text.
    pub fn simplified(
        prices: impl Iterator<Item = (usize, BigUint)>,
        demand: impl Fn(usize) -> u64,
        limit: &BigUint,
        allowed: usize,
    ) -> Result<Option<Self>> {
        let prices = prices.filter(|(row, _)| demand(*row) > 0).collect_vec();
        let highest_limit = |shift: u64| {
            let total: BigUint = prices.iter().map(|(row, price)| (price >> shift) * demand(*row)).sum();
            (!total.is_zero()).then(|| (total - 1u8) / allowed)
        };
        let Some(highest) = highest_limit(0).filter(|highest| highest >= limit) else { return Ok(None) };
        let wanted = &highest - (&highest - limit) / ROUNDING_SHARE;
        let rounded = |shift: u64| {
            let limit = highest_limit(shift).filter(|limit| limit << shift >= wanted)?;
            let prices = prices.iter().map(|(row, price)| (*row, price >> shift)).filter(|own| !own.1.is_zero());
            let total: BigUint = prices.clone().map(|own| own.1).sum();
            let prices = prices.map(|(row, price)| Some((row, price.to_u64()?))).collect::<Option<_>>()?;
            (total + &limit).bits().le(&PRICE_BITS).then_some(Self { prices, limit: limit.to_u64()? })
        };
        let dual = (0..highest.bits()).rev().take(PRICE_BITS as usize).find_map(rounded);
        dual.map(Some).ok_or_else(|| Error::input(format!("its prices need more than {PRICE_BITS} bits for VeriPB")))
    }

    /// Derives that the lower bound holds or some literal of `case` is false. The spare class has its constraints
    /// already, on the variables named `spare`, and in this case every class keeps them. `search` derives the clause
    /// [`LIMIT_HOLDS`].
    #[expect(clippy::too_many_arguments)]
    pub fn refute(
        &self,
        proof: &mut Lines,
        assignment: &Assignment,
        better: Id,
        rows: &[Row],
        spare: &[String],
        case: &[String],
        search: impl FnOnce(&mut Lines, Overpriced) -> Result<Id>,
    ) -> Result<Id> {
        let excess_of = |class: usize, sign: i64| {
            let priced = self.prices.iter().map(|&(row, price)| (price as i64, rows[row].name.as_str()));
            let all = priced.chain([(-(self.limit as i64), USED)]);
            terms(all.map(|(factor, name)| (sign * factor, variable(name, class))))
        };
        let first = proof.next();
        let excess = proof.add(format_args!("red over ==> {} >= 1 : over -> 0", excess_of(SPARE, 1)))?;
        for literal in case {
            proof.add(format_args!("red over ==> 1 {literal} >= 1 : over -> 0"))?;
        }
        let (mut summands, conditions) = (vec![times(better, self.limit)], case.join(" "));
        for class in assignment.classes() {
            let names = spare.iter().map(String::as_str).chain([USED]);
            let copy = names.format_with(" ", |x, write| write(&format_args!("{x}_{SPARE} {x}_{class}")));
            let kept = excess_of(class, -1);
            let step = proof.add(format_args!("red {LIMIT_HOLDS} {conditions} ==> {kept} >= 0 : over -> 1 {copy}"))?;
            summands.push(times(step, 1));
        }
        let is_used = proof.propagate([LIMIT_HOLDS, &variable(USED, SPARE)])?;
        let limit_holds = search(proof, Overpriced { excess, is_used })?;
        summands.extend(self.prices.iter().map(|&(row, price)| times(rows[row].demand, price)));
        let total = proof.add_up(summands)?;
        proof.propagate_over(case.iter().map(|own| not(own)).chain([BOUND_HOLDS.into()]), &[limit_holds, total])?;
        proof.keep_latest(first)
    }
}
