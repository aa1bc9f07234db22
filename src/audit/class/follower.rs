//! Traces a user's function, and decides on which lists its [plain runs](super::plain) are held to the trace.
//! Arithmetic that rounds is refused wherever the trace meets it.

use super::members::{model, steps_of, without_gaps};
use super::plain::{Answer, Lapse, Plain};
use super::probes::{List, probes, staged_capacity};
use crate::audit::{Manner, Traced};
use crate::process::Fault;
use crate::trace::{Row, Tracer, Unfollowed};
use checker::class::Ends;
use checker::number::{common_denominator, whole};
use formats::{Instance, Solution};
use itertools::Itertools;
use std::sync::Arc;

/// A plain run takes several times as long as a traced one. So only this many cells get one, and then every so manieth.
const CHECKED_CELLS: (u64, u64) = (50_000, 16);
/// The same for the further runs, and for the watch on the traced one.
const CLOSELY_CHECKED_CELLS: (u64, u64) = (5000, 256);
/// A corner is tried in whole numbers if the capacity then has at most this many bits, so that sums fit a machine integer.
const CAPACITY_BITS: u64 = 40;
/// The probes that are traced both before and after the cells.
const REPEATED_PROBES: usize = 4;
/// An audit whose roundings make this many cells would take hours at the least, and its tree gigabytes.
const MOST_CELLS: u64 = 100_000_000;

/// Whether a cell of this number, from 0, is held to a plain run.
pub fn is_checked(cell: u64) -> bool {
    is_among(cell, CHECKED_CELLS)
}

fn is_among(cell: u64, (first, step): (u64, u64)) -> bool {
    cell < first || cell.is_multiple_of(step)
}

pub struct Follower<'a> {
    plain: Plain<'a>,
    /// The calls of the last traced run, as an instance.
    model: Option<(Vec<Ends>, Arc<Instance>)>,
    /// Whether the function had read the capacity when the probes were last begun.
    probed: Option<bool>,
    /// The comparisons and the answers of its first traces.
    first_traces: Option<Vec<(Vec<Row>, Vec<u64>)>>,
}

impl<'a> Follower<'a> {
    pub fn new(plain: Plain<'a>) -> Self {
        Self { plain, model: None, probed: None, first_traces: None }
    }

    /// Runs the function on unknown sizes, in the cell of this number.
    pub fn trace(&mut self, calls: &[Ends], tracer: &Tracer, cell: u64) -> Result<Answer, Lapse> {
        let instance = match self.model.take().filter(|(own, _)| own == calls) {
            Some((_, instance)) => instance,
            None => Arc::new(model(&self.plain.class, calls)?),
        };
        self.model = Some((calls.to_vec(), instance.clone()));
        let manner = Manner { is_watched: is_among(cell, CLOSELY_CHECKED_CELLS), ..self.plain.manner() };
        let traced = self.plain.function.trace(&instance, tracer, manner, (self.plain.limit)());
        let rounding = tracer.trail().rounding.take().filter(|_| !self.plain.is_exact);
        let is_by_size = matches!(traced, Ok(Traced::Text(_)));
        let starts = match (traced, rounding) {
            (Err(Fault::Stopped), _) => return Err(Lapse::Stopped),
            (Err(Fault::Timeout), _) if (self.plain.stop)() => return Err(Lapse::Stopped),
            // Exact arithmetic would not help where a size becomes a float.
            (Ok(Traced::Unfollowed(Unfollowed(why))), _) => Err(why),
            (_, Some(rounding)) => return Err(self.plain.refusal_of_floats(&rounding)?.into()),
            (Ok(Traced::Starts(starts)), _) => {
                Ok(Some(without_gaps(self.plain.problem, starts.into_iter().map_into().collect())))
            }
            (Ok(Traced::Text(text)), _) => {
                let read = Solution::parse(&text, self.plain.problem, &instance).ok().map(|own| own.0);
                // All calls of the model fit together, so this checks everything but the loads.
                Ok(read
                    .filter(|own| own.value(self.plain.problem, &instance).is_ok())
                    .and_then(|own| steps_of(self.plain.problem, own, &instance)))
            }
            (Err(Fault::Failed(why)), _) => Err(format!("it fails on a traced size, though not on a number: {why}")),
            (Err(Fault::Timeout), _) => Ok(None),
        };
        let why = match starts.map(|starts| starts.filter(|own: &Vec<u64>| own.len() == calls.len())) {
            Ok(Some(starts)) => {
                self.require_few_cells(calls, tracer, cell)?;
                return Ok(Answer { starts, is_by_size });
            }
            Ok(None) => "it gives no solution on traced sizes, though it does on numbers".into(),
            Err(why) => why,
        };
        // What is really a failure of the function may show itself only as a size in an error's message.
        let list = List { calls: calls.to_vec(), sizes: tracer.trail().point(calls.len()) };
        let is_at_fault = !self.plain.is_exact || !self.plain.has_solution(&list)?;
        Err(Lapse::Unfollowed(Unfollowed(why), is_at_fault.then_some(list)))
    }

    fn require_few_cells(&self, calls: &[Ends], tracer: &Tracer, cell: u64) -> Result<(), Unfollowed> {
        let is_due = (cell + 1).is_power_of_two();
        let cells = is_due.then(|| tracer.trail().cells_of_rounding(calls.len(), &MOST_CELLS.into())).flatten();
        cells.map_or(Ok(()), |cells| {
            Err(Unfollowed(format!(
                "it rounds sizes so finely that {} of them fall into some 10^{} cells, and the limit is {MOST_CELLS}. \
                 Sizes are exact, so they need no rounding",
                calls.len(),
                cells.to_string().len() - 1
            )))
        })
    }

    /// Holds the answer in the cell of this number to plain runs at a corner, where its weak sides are met with equality.
    pub fn check_cell(&self, calls: &[Ends], tracer: &Tracer, answer: &Answer, cell: u64) -> Result<(), Lapse> {
        if !is_checked(cell) {
            return Ok(());
        }
        let list = List { calls: calls.to_vec(), sizes: tracer.trail().point(calls.len()) };
        let capacity = Some(common_denominator(&list.sizes)).filter(|own| own.bits() <= CAPACITY_BITS);
        let count = if is_among(cell, CLOSELY_CHECKED_CELLS) { usize::MAX } else { 1 };
        self.plain
            .forms(&list, capacity.map(whole))
            .iter()
            .take(count)
            .try_for_each(|form| self.plain.check(form, answer))
    }

    /// Holds the function to its trace on each probe. It does so again only if the function has read the capacity since.
    pub fn check_probes(&mut self) -> Result<(), Lapse> {
        self.check_memory()?;
        loop {
            let reads_capacity = Some(self.plain.function.noticed().reads_capacity);
            if std::mem::replace(&mut self.probed, reads_capacity) == reads_capacity {
                return Ok(());
            }
            for ((capacity, list), number) in probes(&self.plain.class).zip(1..) {
                let Some(tracer) = Tracer::on(&list.sizes) else { continue };
                let answer = self.trace(&list.calls, &tracer, 0)?;
                if self.probed != Some(self.plain.function.noticed().reads_capacity) {
                    break;
                }
                let forms = self.plain.forms(&list, Some(staged_capacity(capacity, number)));
                forms.iter().try_for_each(|form| self.plain.check(form, &answer))?;
            }
        }
    }

    /// Requires that some long lists are traced as they were at first, however many calls have come between.
    fn check_memory(&mut self) -> Result<(), Lapse> {
        let mut traces = Vec::new();
        for (_, list) in probes(&self.plain.class).tail(REPEATED_PROBES) {
            let Some(tracer) = Tracer::on(&list.sizes) else { continue };
            let starts = self.trace(&list.calls, &tracer, 0)?.starts;
            traces.push((tracer.trail().rows().to_vec(), starts));
        }
        let is_same = *self.first_traces.get_or_insert_with(|| traces.clone()) == traces;
        if is_same {
            Ok(())
        } else {
            Err(Unfollowed("it does not do the same on a list as it did before".into()).into())
        }
    }
}
