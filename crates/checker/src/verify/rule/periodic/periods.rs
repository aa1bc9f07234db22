//! The checker's own exhaustive search over the periods of tasks that all exclude each other.
//!
//! Exchanging the slots of two tasks shows that some best schedule gives no longer a period to the task that asks more.
//! So periods are chosen in rising order. A task of period p has its slots in one residue class modulo each divisor g of
//! p. Another whose period shares only a divisor of g with p must avoid that whole class, so all such tasks together
//! have at most 1 - 1/g of the slots. Lagrangian bounds on these limits rule out most periods. The rest fall to the
//! step's clashes: lists of periods whose formula for offsets is refuted.

use crate::instance::InstanceRef;
use crate::number::{self, Ordered, Rational, to_whole, whole};
use crate::problem::Problem;
use crate::verify::encode::{self, longest_period};
use crate::verify::proof::{Periods, positions, require_clique};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use crate::verify::{Deadline, lrat};
use itertools::Itertools;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

const MEMBERS: usize = 200;
const LONGEST: u16 = 10_000;
/// The most bits of the bound and of a weight. Fractions of them are reduced many times.
const BITS: u64 = 4096;
/// Frequencies, costs and multipliers are counted in these parts. What is spent is rounded down, and what is allowed up.
const ONE: u128 = 1 << 40;
/// The largest multiplier of all the slots. With it every sum fits 128 bits.
const MULTIPLIER: u128 = ONE << 20;
/// The multipliers of a further limit, in 128ths of that one. Any are sound.
const FURTHER: [u128; 5] = [1, 4, 16, 64, 256];

pub fn check(step: &Periods, problem: Problem, instance: InstanceRef, deadline: &Deadline) -> Checked<Fact> {
    let mut search = Search::new(problem, instance, &step.members, &step.bound.0, deadline)?;
    for clash in &step.clashes {
        ensure!(!clash.periods.contains(&0), Rejection::malformed("a period is 0"));
        ensure!(
            clash.periods.len() <= step.members.len(),
            Rejection::malformed("a clash has more periods than it has members")
        );
        lrat::check(encode::offsets(&clash.periods, deadline)?.0, &clash.lrat, deadline)?;
    }
    let found = search.run(&mut |chosen| {
        deadline.spend(10 * chosen.len() * step.clashes.len())?;
        Checked::Ok(step.clashes.iter().any(|clash| holds(chosen, &clash.periods)))
    })?;
    match found {
        None => Ok(Fact::Bound(step.bound.0.clone())),
        Some(periods) => Err(Rejection::refuted(format!("it does not rule out the periods {periods:?}"), Vec::new())),
    }
}

/// Whether `part` is left when some periods are struck from `all`.
pub fn holds(all: &[u16], part: &[u16]) -> bool {
    let mut rest = all.iter();
    part.iter().all(|period| rest.any(|other| other == period))
}

fn frequency(period: u16) -> u128 {
    u128::from(ONE as u64 / u64::from(period))
}

/// The slots that are left for the periods whose gcd with `anchor` divides `divisor`.
struct Limit {
    anchor: u16,
    divisor: u16,
    room: u128,
}

impl Limit {
    fn covers(&self, period: u16) -> bool {
        self.divisor.is_multiple_of(self.anchor.gcd(&period))
    }
}

pub struct Search<'a> {
    /// For AVE, what one slot of each member's period adds to it: the squared share. For MAX, 0.
    squares: Vec<Rational>,
    costs: Vec<u128>,
    /// Those additions must sum to less than the bound, and so their costs to at most the budget.
    bound: &'a Rational,
    budget: u128,
    longest: Vec<u16>,
    chosen: Vec<u16>,
    deadline: &'a Deadline<'a>,
}

impl<'a> Search<'a> {
    /// The members are in the order of falling weight.
    pub fn new(
        problem: Problem,
        instance: InstanceRef,
        members: &[usize],
        bound: &'a Rational,
        deadline: &'a Deadline,
    ) -> Checked<Self> {
        positions(members.iter().copied(), instance.size(), "member")?;
        ensure!(members.len() <= MEMBERS, Rejection::TooLarge(format!("it has more than {MEMBERS} members")));
        let too_long = || Rejection::TooLarge(format!("its bound or a weight has more than {BITS} bits"));
        let weights = match instance {
            InstanceRef::Graph(graph) => {
                require_clique(members, graph)?;
                members.iter().map(|&v| graph.weights()[v].clone()).collect_vec()
            }
            InstanceRef::Shares(shares) if shares.integers().1.bits() > BITS => return Err(too_long()),
            InstanceRef::Shares(shares) => members.iter().map(|&client| shares.share(client)).collect(),
            _ => {
                return Err(Rejection::malformed("calls have no periods"));
            }
        };
        let is_short = weights.iter().chain([bound]).all(|x| x.numer().bits().max(x.denom().bits()) <= BITS);
        ensure!(is_short, too_long());
        let is_falling = weights.iter().map(Ordered).is_sorted_by(|a, b| a >= b);
        ensure!(
            is_falling && weights.iter().all(Signed::is_positive),
            Rejection::malformed("the weights are not falling and positive")
        );
        ensure!(bound.is_positive(), Rejection::malformed("its bound is not positive"));
        let is_ave = problem == Problem::PerfectAve;
        let squares = weights.iter().map(|a| if is_ave { a * a } else { whole(0) }).collect_vec();
        // The AVE is at least 1 + (a q - 1)^2 / q, which is above 1 + a^2 q - 2 a.
        let longest = |a: &Rational| {
            if is_ave { longest_period(&(a * a), &(bound - whole(1) + a + a)) } else { longest_period(a, bound) }
        };
        let longest =
            weights.iter().map(|a| longest(a).to_u16().filter(|&period| period <= LONGEST)).collect::<Option<_>>();
        let longest =
            longest.ok_or_else(|| Rejection::TooLarge(format!("a member may have a period above {LONGEST}")))?;
        let costs = squares.iter().map(|square| to_whole(&(square * whole(ONE)).floor()).unwrap_or(0)).collect();
        // The costs sum to less than `MULTIPLIER`, so a larger budget would allow no more.
        let budget =
            if is_ave { to_whole(&(bound * whole(ONE)).ceil()).unwrap_or(u128::MAX).min(MULTIPLIER) } else { 0 };
        Ok(Self { squares, costs, bound, budget, longest, chosen: Vec::new(), deadline })
    }

    /// Periods that beat the bound, and of which no beginning `is_clash`, if the limits allow any.
    pub fn run<E: From<Rejection>>(
        &mut self,
        is_clash: &mut impl FnMut(&[u16]) -> Result<bool, E>,
    ) -> Result<Option<Vec<u16>>, E> {
        self.chosen.clear();
        let is_found = self.extend(self.longest.iter().map(|&longest| (1..=longest).collect()).collect(), is_clash)?;
        Ok(is_found.then(|| self.chosen.clone()))
    }

    /// `domains` are the periods that the members which have none yet can still have.
    fn extend<E: From<Rejection>>(
        &mut self,
        mut domains: Vec<Vec<u16>>,
        is_clash: &mut impl FnMut(&[u16]) -> Result<bool, E>,
    ) -> Result<bool, E> {
        if self.narrow(&mut domains)?.is_none() || is_clash(&self.chosen)? {
            return Ok(false);
        }
        let Some((own, rest)) = domains.split_first() else {
            self.deadline.spend(self.chosen.len() * 10_000)?;
            let terms = self.squares.iter().zip(&self.chosen).map(|(square, &period)| square * whole(period));
            return Ok(Ordered(&number::sum(&terms.collect_vec())) < Ordered(self.bound));
        };
        for &period in own.iter().rev() {
            self.chosen.push(period);
            let no_shorter = |domain: &Vec<u16>| domain[domain.partition_point(|&other| other < period)..].to_vec();
            if self.extend(rest.iter().map(no_shorter).collect(), is_clash)? {
                return Ok(true);
            }
            self.chosen.pop();
        }
        Ok(false)
    }

    /// Strikes the periods that are in no schedule which beats the bound. `None` if there is no such schedule.
    fn narrow(&self, domains: &mut [Vec<u16>]) -> Checked<Option<()>> {
        let size = domains.iter().map(Vec::len).sum::<usize>();
        self.deadline.spend(200 + 20 * (size + self.chosen.len().pow(2)))?;
        let spent: u128 = self.costs.iter().zip(&self.chosen).map(|(cost, &period)| cost * u128::from(period)).sum();
        let taken: u128 = self.chosen.iter().copied().map(frequency).sum();
        let (Some(left), Some(room)) = (self.budget.checked_sub(spent), ONE.checked_sub(taken)) else {
            return Ok(None);
        };
        let costs = &self.costs[self.chosen.len()..];
        // This multiplier is best where periods need not be whole.
        let roots: u128 = costs.iter().map(|cost| (cost * ONE).isqrt()).sum();
        let price = if self.budget == 0 {
            ONE
        } else {
            ((roots * ONE / room.max(1)).min(ONE << 10).pow(2) / ONE).min(MULTIPLIER)
        };
        let allowed = left * ONE + price * room;
        if strike(domains, costs, allowed, |period| price * frequency(period)).is_none() {
            return Ok(None);
        }
        let Some(limits) = self.limits() else { return Ok(None) };
        let periods = domains.iter().flatten().copied().sorted_unstable().dedup().collect_vec();
        let mut covered = vec![0; periods.last().map_or(0, |&longest| usize::from(longest) + 1)];
        for limit in limits {
            self.deadline.spend(30 * periods.len() + 30 * domains.iter().map(Vec::len).sum::<usize>())?;
            periods.iter().for_each(|&period| {
                covered[usize::from(period)] = if limit.covers(period) { frequency(period) } else { 0 }
            });
            domains.iter_mut().for_each(|domain| domain.retain(|&period| covered[usize::from(period)] <= limit.room));
            for further in FURTHER.map(|parts| price * parts / 128) {
                let penalty = |period: u16| price * frequency(period) + further * covered[usize::from(period)];
                if strike(domains, costs, allowed + further * limit.room, penalty).is_none() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(()))
    }

    /// The limits that the chosen periods set, unless they exceed one themselves.
    fn limits(&self) -> Option<Vec<Limit>> {
        let mut limits = Vec::new();
        for &anchor in self.chosen.iter().dedup() {
            for divisor in (1..=anchor / 2).filter(|&divisor| anchor.is_multiple_of(divisor)) {
                let limit = Limit { anchor, divisor, room: ONE - frequency(divisor) };
                let taken = self.chosen.iter().copied().filter(|&period| limit.covers(period)).map(frequency).sum();
                limits.push(Limit { room: limit.room.checked_sub(taken)?, ..limit });
            }
        }
        Some(limits)
    }
}

/// Each member pays its cost and the `penalty` of its period, and all together at most `allowed`. Strikes the periods
/// that cost too much even if the others pay the least that they can. `None` if that leaves none.
fn strike(domains: &mut [Vec<u16>], costs: &[u128], allowed: u128, penalty: impl Fn(u16) -> u128) -> Option<()> {
    let pays = |k: usize, period: u16| costs[k] * u128::from(period) * ONE + penalty(period);
    let least = |(k, domain): (usize, &Vec<u16>)| domain.iter().map(|&period| pays(k, period)).min();
    let least: Vec<u128> = domains.iter().enumerate().map(least).collect::<Option<_>>()?;
    let slack = allowed.checked_sub(least.iter().sum())?;
    domains.iter_mut().enumerate().for_each(|(k, domain)| domain.retain(|&period| pays(k, period) - least[k] <= slack));
    Some(())
}
