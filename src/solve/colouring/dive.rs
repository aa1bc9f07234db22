//! Diving on the covering program, for colourings in which vertices ask for different numbers of colours.
//!
//! A dive fixes the whole uses of the program's sets, or else rounds one up, and solves again for what is still asked. It is
//! given up as soon as the program cannot beat the incumbent. Noise makes each dive another, and the columns stay.

use super::core::Core;
use crate::engine::float::float;
use crate::engine::{Go, Tactic, weight};
use crate::solve::graph::cover::Cover;
use crate::solve::graph::set_cover::Program;
use checker::number::{Rational, whole};
use checker::solution::WeightedSet;
use num_traits::{Signed, Zero};

/// Added at random to a set's use, so that dives differ. More would overrule the program.
const NOISE: f64 = 0.2;
/// How far a float may miss a whole number and still count as that.
const ROUNDING: f64 = 1e-6;
/// The search's share of the CPU falls as its work since the last gain grows past this.
const FADING_WORK: u64 = 50_000_000_000;

pub fn search(tactic: &Tactic, core: &Core) -> Go {
    tactic.finds_only();
    let demands = core.conflicts.select(tactic.graph()?.weights());
    let mut program = Program::new(&core.conflicts, demands.clone(), tactic)?;
    let (mut random, mut gained) = (fastrand::Rng::with_seed(1), 0);
    loop {
        tactic.fade(FADING_WORK, gained, weight::EIGHTH);
        if let Some(cover) = descend(&mut program, demands.clone(), core, &mut random, tactic)? {
            core.offer(tactic, vec![cover], true)?;
            gained = tactic.work();
        }
    }
}

/// A cover of the demands that is shorter than the incumbent, if this dive finds one.
fn descend(
    program: &mut Program,
    mut left: Vec<Rational>,
    core: &Core,
    random: &mut fastrand::Rng,
    tactic: &Tactic,
) -> Go<Option<Cover>> {
    let (mut fixed, mut spent) = (Cover::new(), Rational::zero());
    while left.iter().any(Signed::is_positive) {
        program.set_demands(left.clone())?;
        let room = |level: Rational| float(&(level - &spent)) + ROUNDING;
        // Columns are sought until the bound is in reach, since what the program gives away early is never regained.
        while program.rough_step(room(tactic.bound()), tactic)?.is_some_and(|value| value >= room(tactic.bound())) {}
        let used = program.rough_cover();
        let most = room(tactic.incumbent().unwrap_or_default() - whole(1)) + ROUNDING * used.len() as f64;
        if used.iter().map(|set| float(&set.weight)).sum::<f64>() > most {
            return Ok(None);
        }
        // One colour of each set is left open at first, which keeps more choices for the end.
        let spare = |set: &WeightedSet| WeightedSet { weight: set.weight.floor() - whole(1), ..set.clone() };
        let mut chosen: Cover = used.iter().map(spare).filter(|set| set.weight.is_positive()).collect();
        if chosen.is_empty() {
            let scored = used.into_iter().map(|set| (float(&set.weight).min(1.0) + NOISE * random.f64(), set));
            let Some((_, set)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(None) };
            chosen.push(WeightedSet { weight: whole(1), ..set });
        }
        for set in chosen {
            for k in set.vertices.iter().filter_map(|v| core.conflicts.vertices.binary_search(v).ok()) {
                left[k] = (&left[k] - &set.weight).max(Rational::zero());
            }
            spent += &set.weight;
            fixed.push(set);
        }
    }
    Ok(Some(fixed))
}
