//! Periods first and offsets last, by logic-based Benders decomposition (Hooker).
//!
//! The checker's search proposes periods, one task after another, and ejection search gives them offsets. Where that
//! fails, the periods are cut down to a few that still have none. The SAT solver refutes those, and from then on they rule
//! out every list that holds them.

use super::offsets::{Offsets, Place, slots};
use super::{Tasks, decode};
use crate::engine::ejection::Ejection;
use crate::engine::sat::{self, Answer};
use crate::engine::{Go, Halt, Tactic};
use checker::number::{Ordered, Rational, larger, whole};
use checker::verify::encode;
use checker::verify::periodic::periods::{Search, holds};
use checker::verify::proof::{Clash, Exact, Periods, Step};
use itertools::Itertools;
use num_traits::ToPrimitive;

/// The work of one ejection search. More spares the SAT solver some lists that have offsets, and is lost on the others.
const EJECTION_WORK: u64 = 100_000;
/// So many targets each halve the gap, before one closes it. The search grows steeply with the target, so the early ones
/// cost little, and a solve that is cut short has their bounds.
const HALVINGS: usize = 3;

/// Finds offsets for lists of periods, or proves that there are none.
struct Oracle<'a> {
    clashes: Vec<Clash>,
    /// The last list that had offsets. The next one mostly begins like it.
    placed: Vec<Place>,
    tactic: &'a Tactic,
}

/// Closes the gap for the `members`, which all exclude each other. If they are all the tasks, it offers their schedules.
/// Otherwise they are a clique under `rigid`, and it stops at the best value that the clique has alone.
pub fn close(tasks: &Tasks, members: &[usize], tactic: &Tactic) -> Go {
    let members = tasks.order.iter().copied().filter(|v| members.contains(v)).collect_vec();
    let mut oracle = Oracle { clashes: Vec::new(), placed: Vec::new(), tactic };
    let (mut halvings, mut reached) = (0..HALVINGS, None::<Rational>);
    loop {
        let best =
            [tactic.incumbent(), reached.clone()].into_iter().flatten().map(Ordered).min().ok_or(Halt::Stopped)?.0;
        let bound = if halvings.next().is_some() { (best + tactic.bound()) / whole(2) } else { best };
        if Ordered(&bound) <= Ordered(&tactic.bound()) {
            return Ok(());
        }
        let found = tactic.with_deadline(|deadline| {
            Search::new(tactic.problem(), tactic.instance().view(), &members, &bound, deadline)?
                .run(&mut |periods| oracle.is_clash(periods))
        })?;
        if found.is_none() {
            tactic.prove(Step::Periods(Periods {
                bound: Exact(bound),
                members: members.clone(),
                clashes: oracle.clashes.clone(),
            }))?;
        } else if members.len() == tasks.order.len() {
            let mut all = vec![None; tasks.wanted.len()];
            members.iter().zip(&oracle.placed).for_each(|(&v, &place)| all[v] = Some(slots(place)));
            tactic.offer(Tasks::schedule(tactic.instance(), all))?;
        } else {
            let ratios = members.iter().zip(&oracle.placed).map(|(&v, place)| &tasks.wanted[v] * whole(place.0));
            reached = ratios.reduce(larger);
        }
    }
}

impl Oracle<'_> {
    fn is_clash(&mut self, periods: &[u16]) -> Go<bool> {
        self.tactic.tick(10 * periods.len() * self.clashes.len())?;
        if self.clashes.iter().any(|clash| holds(periods, &clash.periods)) {
            return Ok(true);
        }
        let same = self.placed.iter().zip(periods).take_while(|(place, period)| place.0 == u32::from(**period));
        if let Some(placed) = self.eject(periods, &self.placed[..same.count()])? {
            self.placed = placed;
            return Ok(false);
        }
        let mut core = periods.to_vec();
        for k in (0..periods.len() - 1).rev() {
            let period = core.remove(k);
            if self.eject(&core, &[])?.is_some() {
                core.insert(k, period);
            }
        }
        for periods in [&core[..], periods].into_iter().dedup() {
            let (formula, variables) = self.tactic.with_deadline(|deadline| encode::offsets(periods, deadline))?;
            match sat::decide(&formula, self.tactic, || true)? {
                Answer::Refuted(lrat) => {
                    self.clashes.push(Clash { periods: periods.to_vec(), lrat });
                    return Ok(true);
                }
                Answer::Satisfiable(valuation) => {
                    let place =
                        |k: usize| Some((periods[k].into(), decode(&variables, k, &valuation)?.offset.to_u32()?));
                    self.placed = (0..periods.len()).map(place).collect::<Option<_>>().ok_or(Halt::Stopped)?;
                }
                Answer::Dropped => return Err(Halt::Stopped),
            }
        }
        Ok(false)
    }

    /// Offsets for the periods, if a short search from those of the `first` finds any.
    fn eject(&self, periods: &[u16], first: &[Place]) -> Go<Option<Vec<Place>>> {
        let mut puzzle = Offsets::new(periods.iter().map(|&period| vec![period.into()]).collect(), |u, v| u != v);
        let mut search = Ejection::new((0..periods.len()).map(|k| first.get(k).copied()).collect(), 1);
        search.complete(&mut puzzle, 0..periods.len(), EJECTION_WORK, self.tactic)?;
        Ok(search.placed.into_iter().collect())
    }
}
