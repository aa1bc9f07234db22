//! Closes a cell of a class of jobs. Its ratio is one of linear forms, so the supremum over the cell is the optimum of a
//! linear program, and no point of the cell need have it.

use super::cells::{Explorer, Run, Stop};
use super::probes::List;
use super::tree::Tree;
use crate::solve::{Settings, solve};
use crate::trace::{Rival, Rivals};
use checker::class::Node;
use checker::error::Error;
use checker::number::{Rational, common_denominator, whole};
use checker::problem::Problem;
use checker::solution::machines::require_machines;
use formats::Instance;

/// Where no instance has the supremum, the witness comes within one part in this many of it.
const NEARNESS: u32 = 1000;

impl Explorer<'_> {
    pub(super) fn close_jobs(&mut self, run: &Run, tree: &mut Tree) -> Result<(), Stop> {
        let (assigned, machines) = (&run.answer.starts, run.class.links);
        if assigned.len() != run.calls.len() || require_machines(assigned.iter().copied(), machines).is_err() {
            return Err(self.confront(run, run.corner()));
        }
        self.cross_check(run)?;
        tree.extend(run.tracer.trail().nodes.drain(..))?;
        let bench = self.bench;
        // Until some instance has the ratio, one that only reaches it is news too.
        let mut is_strict = self.has_witness();
        loop {
            let (ratio, is_over) = (self.target.ratio.clone(), &|| bench.is_over());
            let found =
                Rivals { trail: &mut run.tracer.trail(), assigned, machines, is_strict, is_over }.refute(&ratio);
            match found {
                Ok(nodes) if is_strict => {
                    return Ok(
                        tree.extend([Node::Assign { machines: assigned.clone(), ratio }].into_iter().chain(nodes))?
                    );
                }
                Ok(_) => is_strict = true,
                Err(rival) => {
                    self.raise_to(run, &rival.ok_or(Stop::Early)?)?;
                    is_strict = self.has_witness();
                }
            }
        }
    }

    fn has_witness(&self) -> bool {
        self.findings.highest_ratio() >= Some(&self.target.ratio.clone().into())
    }

    /// Raises the target to the supremum against this rival, and grades an instance that has it or comes near.
    fn raise_to(&mut self, run: &Run, rival: &Rival) -> Result<(), Stop> {
        let solved = solve(Problem::Linear, &Instance::Linear(rival.program()?), &Settings::default().with_threads(1))?;
        let supremum = solved.value.ok_or_else(|| Error::internal("the ratio on a cell has no supremum"))?;
        // The witness must violate each claim that the supremum does.
        let broken = self.target.claims.iter().map(|claimed| claimed.allowed(&whole(1))).filter(|own| *own < supremum);
        let gap = broken.map(|own| (&supremum - own) / whole(2)).fold(&supremum / whole(NEARNESS), Ord::min);
        let at = |ratio: Rational| Some((rival.durations(&ratio)?, ratio));
        let found = at(supremum.clone()).or_else(|| at(&supremum - gap));
        let (durations, promised) = found.ok_or_else(|| Error::internal("no point of a cell is near its supremum"))?;
        let scale = whole(common_denominator(&durations));
        let sizes: Vec<_> = durations.iter().map(|own| own * &scale).collect();
        let row = self.attempt(run.class, List { calls: run.calls.clone(), sizes })?.row;
        if row.ratio_upper < Some(promised.clone().into()) {
            return Err(self.confront(run, durations));
        }
        self.target.admit_ratio(supremum);
        // Only a solve that was cut short can miss the schedule that is known to exist.
        if row.ratio_lower < Some(promised.into()) { Err(Stop::Early) } else { Ok(()) }
    }
}
