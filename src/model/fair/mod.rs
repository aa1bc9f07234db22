//! One period of a schedule with drift below 1.
//!
//! After t slots a task of frequency f has been served floor(f t) times or, unless f t is whole, once more. At the
//! common denominator every count is exact, so the slots up to there repeat.

use crate::linear::{LinearModel, Var, minus, plus};
use crate::model::Formulation;
use crate::model::tasks::Tasks;
use checker::error::Result;
use checker::number::{self, whole};
use checker::solution::GraphSchedule;
use num_traits::ToPrimitive;

pub fn build<'a>(mut model: LinearModel, tasks: Tasks) -> Result<Formulation<'a>> {
    let period = number::common_denominator(&tasks.weights);
    model.require_room(&period * (5 * tasks.vertices.len() + 2 * tasks.conflicts.len()))?;
    let period = period.to_usize().unwrap_or_default();
    model.notes.push("serve_V_T: vertex V has slot T. ahead_V_T: in T slots it is served floor(f T) + 1 times.".into());
    let mut served: Vec<Vec<Var>> = Vec::new();
    for (k, frequency) in tasks.weights.iter().enumerate() {
        let (v, mut was_ahead) = (tasks.label(k), None);
        served.push((0..period).map(|t| model.binary(format!("serve_{v}_{t}"))).collect());
        for (t, &serve) in served[k].iter().enumerate() {
            let (before, after) = (frequency * whole(t), frequency * whole(t + 1));
            let ahead = (!after.is_integer()).then(|| model.binary(format!("ahead_{v}_{}", t + 1)));
            let terms = [Some(plus(serve)), was_ahead.map(plus), ahead.map(minus)];
            model.equal(format!("count_{v}_{t}"), terms.into_iter().flatten(), after.floor() - before.floor())?;
            was_ahead = ahead;
        }
    }
    for &(j, k) in &tasks.conflicts {
        for (t, (&first, &second)) in served[j].iter().zip(&served[k]).enumerate() {
            let name = format!("once_{}_{}_{t}", tasks.label(j), tasks.label(k));
            model.at_most(name, [plus(first), plus(second)], whole(1))?;
        }
    }
    Formulation::new(model, move |assignment| {
        let members = || tasks.vertices.iter().zip(&served);
        let slot = |t: usize| members().filter(|own| assignment.is_set(own.1[t])).map(|own| *own.0).collect();
        Some(GraphSchedule { cycle: Some((0..period).map(slot).collect()), ..GraphSchedule::default() })
    })
}
