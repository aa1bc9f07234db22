//! Diving on the covering program, for colourings in which vertices ask for different numbers of colours.
//!
//! A dive fixes the whole uses of the program's sets, or else rounds one up, and solves again for what is still asked. Once
//! the program cannot beat the incumbent, it goes back some stages. Noise then leads it elsewhere, and the columns stay.

use super::core::Core;
use crate::engine::float::float;
use crate::engine::{Go, Tactic, weight};
use crate::solve::graph::cover::{self, Cover};
use crate::solve::graph::set_cover::Program;
use checker::number::{Rational, whole};
use checker::solution::WeightedSet;
use num_traits::{Signed, Zero};

/// Added at random to a set's use, so that dives differ. More would overrule the program.
const NOISE: f64 = 0.2;
/// How far a float may miss a whole number and still count as that.
const ROUNDING: f64 = 1e-6;
/// The fewest stages that a dive goes back. Fewer try one neighbourhood for longer.
const SHORTEST_RETREAT: usize = 4;
/// The search's share of the CPU falls as its work since the last gain grows past this.
const FADING_WORK: u64 = 50_000_000_000;

/// What a dive has fixed, and what the vertices then still ask for.
#[derive(Clone)]
struct Stage {
    fixed: Cover,
    left: Vec<Rational>,
}

pub fn search(tactic: &Tactic, core: &Core) -> Go {
    tactic.finds_only();
    let demands = core.conflicts.select(tactic.graph()?.weights());
    let mut program = Program::new(&core.conflicts, demands.clone(), tactic)?;
    let mut stages = vec![Stage { fixed: Cover::new(), left: demands }];
    let (mut random, mut gained, mut failures) = (fastrand::Rng::with_seed(1), 0, 0u64);
    while let Some(stage) = stages.last() {
        tactic.fade(FADING_WORK, gained, weight::EIGHTH);
        if !stage.left.iter().any(Signed::is_positive) {
            core.offer(tactic, vec![stage.fixed.clone()], true)?;
            gained = tactic.work();
            stages.truncate(1);
        } else if let Some(next) = descend(&mut program, stage, core, &mut random, tactic)? {
            stages.push(next);
        } else {
            // Every second failure goes back twice as far, every fourth four times, and so on.
            failures += 1;
            stages.truncate(stages.len().saturating_sub(SHORTEST_RETREAT << failures.trailing_zeros()).max(1));
        }
    }
    Ok(())
}

/// The next stage, unless the program shows that this one cannot beat the incumbent.
fn descend(
    program: &mut Program,
    stage: &Stage,
    core: &Core,
    random: &mut fastrand::Rng,
    tactic: &Tactic,
) -> Go<Option<Stage>> {
    program.set_demands(stage.left.clone())?;
    let spent = cover::total(&stage.fixed);
    let room = |level: Rational| float(&(level - &spent)) + ROUNDING;
    // What the program gives away early is never regained. So columns are sought until it is a colour below the bound at
    // first, and by less and less as the dive goes on.
    let goal = room(tactic.bound()) * (1.0 - float(&tactic.bound()).recip());
    while program.rough_step(goal, tactic)?.is_some_and(|value| value >= goal) {}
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
    let mut next = stage.clone();
    for set in chosen {
        for k in set.vertices.iter().filter_map(|v| core.conflicts.vertices.binary_search(v).ok()) {
            next.left[k] = (&next.left[k] - &set.weight).max(Rational::zero());
        }
        next.fixed.push(set);
    }
    tactic.tick(100 * (next.left.len() + next.fixed.len())).map(|()| Some(next))
}
