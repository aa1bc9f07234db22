//! The checker that a proof is meant for, which limits the rules that a solve may use.

use checker::error::{Error, Result};
use checker::instance::InstanceRef;
use checker::problem::Problem;
use checker::verify::proof::Step;

/// The most intervals that certiopt-lean reads.
const LEAN_INTERVALS: usize = 5_000;

/// A program that is to accept a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Checker {
    /// certiopt-verify, which knows every rule
    #[default]
    Rust,
    /// certiopt-lean, which is formally verified and knows fewer rules
    Lean,
}

impl Checker {
    /// Refuses a question that this checker cannot be asked.
    pub(crate) fn require_known(self, problem: Problem, instance: InstanceRef) -> Result<()> {
        use Problem::*;
        let unknown = match (problem.base(), instance) {
            _ if self == Self::Rust => return Ok(()),
            (TreeMax | TreeAve, InstanceRef::Shares(shares)) if shares.probabilities().is_some() => {
                "shares that are given as probabilities".into()
            }
            (_, InstanceRef::Graph(graph)) if graph.intervals().is_some() && graph.len() > LEAN_INTERVALS => {
                format!("a graph of more than {LEAN_INTERVALS} intervals")
            }
            (FractionalChromatic | Stab | Chromatic | Qstab | IndependentSet | VertexCover, _)
            | (TreeMax | TreeAve | Makespan | IdenticalMachines | Linear, _) => return Ok(()),
            _ => format!("the problem {problem}"),
        };
        Err(Error::input(format!("certiopt-lean does not know {unknown}: solve it for the default checker")))
    }

    /// Whether it knows the rule of a step, for a problem that it knows.
    pub(crate) fn knows(self, step: &Step, problem: Problem, instance: InstanceRef) -> bool {
        use Step::*;
        match step {
            _ if self == Self::Rust => true,
            Covering(_) | Mycielski(_) | Cliques(_) | Cover(_) | Independent(_) | Relaxation(_) | Density(_)
            | Merges(_) | Splits(_) | Packing(_) | Flow(_) | Stock(_) | Branching(_) | Pigeonhole(_)
            | Derivation(_) | Ray(_) => true,
            Routing(_) | Timetable(_) | Orders(_) => {
                matches!(instance, InstanceRef::Calls(calls) if calls.require_packing().is_err())
            }
            Refutation(_) => problem == Problem::Chromatic,
            Bins(bins) => bins.steps.iter().all(|step| self.knows(step, Problem::BinPacking, instance)),
            Bottlenecks(_) | Congestion(_) | Periods(_) | Sweep(_) => false,
        }
    }
}
