//! `p-fair` by bounded model checking: a formula for the first slots, unrolled further until it is refuted or complete.
//!
//! With drift below 1 the counts are exact after every common period of the weights, so one period decides. A refutation
//! often needs far fewer slots, which is why the formula starts short.

use super::windows;
use crate::engine::sat::Valuation;
use crate::engine::{Go, Tactic, weight};
use crate::solve::clausal::{self, Question};
use crate::solve::graph::{Conflicts, clique, sets_in_grid};
use checker::instance::Graph;
use checker::number::{self, Rational};
use checker::solution::GraphSchedule;
use checker::verify::encode::Variables;
use checker::verify::proof::Refutation;
use formats::Solution;
use itertools::Itertools;
use num_traits::{ToPrimitive, Zero};
use std::sync::Arc;

/// The slots of the first formula, and the factor to the next. A large factor wastes little on formulas that decide
/// nothing, and may overshoot the shortest that can be refuted.
const FIRST_SLOTS: u64 = 64;
const GROWTH: u64 = 8;

struct Drift {
    members: Vec<usize>,
    period: u64,
}

pub fn solve(tactic: &Tactic, conflicts: &Arc<Conflicts>, graph: &Graph) -> Go {
    let members = graph.weights().iter().positions(|weight| !weight.is_zero()).collect_vec();
    let question = Drift { period: number::common_denominator(graph.weights()).to_u64().unwrap_or(u64::MAX), members };
    let (own, period) = (conflicts.clone(), question.period);
    tactic.spawn(weight::FULL, move |tactic| windows::search(tactic, &own, period));
    let cliques = clique::heavy(conflicts, graph, &question.members, tactic)?;
    let mut slots = FIRST_SLOTS;
    loop {
        let step = Refutation {
            slots: Some(slots.min(question.period)),
            cliques: cliques.clone(),
            ..clausal::step(None, question.members(tactic, None)?)
        };
        if clausal::ask(tactic, &question, step, || true)? || slots >= question.period {
            return Ok(());
        }
        slots *= GROWTH;
    }
}

impl Question for Drift {
    const IS_WHOLE: bool = false;

    fn members(&self, _: &Tactic, _: Option<&Rational>) -> Go<Vec<usize>> {
        Ok(self.members.clone())
    }

    fn solution(
        &self,
        _: &Tactic,
        step: &Refutation,
        variables: Variables,
        valuation: &Valuation,
    ) -> Go<Option<Solution>> {
        let Variables::Grid(grid) = variables else { return Ok(None) };
        let mut cycle = sets_in_grid(&step.members, &grid, valuation);
        cycle.resize(cycle.len().max(1), Vec::new());
        Ok((step.slots == Some(self.period)).then(|| GraphSchedule { cycle: Some(cycle), ..Default::default() }.into()))
    }
}
