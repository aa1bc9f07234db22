//! VeriPB, the checker for pseudo-Boolean proofs (Bogaerts, Gocht, McCreesh and Nordström), in its format 3.0.
//!
//! The model is the textbook 0-1 program of the instance, and is all that a reader must trust. Whatever else a rule needs,
//! such as new variables or an order among the colours, is derived in the proof. `docs/veripb.md` states the models.

mod assignment;
mod bounds;
mod cliques;
mod colouring;
mod dual;
mod independent;
mod knapsack;
mod lines;
mod packing;
mod refusal;

use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::{Instance, Outcome};

/// The model and the proof of a result that the checker has accepted.
pub fn texts(instance: &Instance, outcome: &Outcome) -> Result<Vec<String>> {
    use Problem::*;
    match (outcome.problem, instance) {
        (Chromatic, Instance::Graph(graph)) => colouring::texts(graph, outcome),
        (MaxClique | Qstab | IndependentSet | VertexCover, Instance::Graph(graph)) => cliques::texts(graph, outcome),
        (BinPacking, _) => packing::texts(&*instance.view().as_packing()?, outcome),
        (problem, _) => Err(Error::input(format!(
            "the problem {problem} cannot be translated for VeriPB, only \
             chromatic, max-clique, qstab, independent-set, vertex-cover and bin-packing"
        ))),
    }
}
