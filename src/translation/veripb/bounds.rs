//! The frame of every proof, for an objective that is minimised.
//!
//! The result's solution shows the upper bound. For the lower one, a new variable `better` is defined to say that the
//! objective is below it. Each rule refutes that variable, and its definition then gives the bound.

use super::lines::{Id, Lines, terms, times};
use checker::error::Result;
use num_bigint::BigInt;
use num_traits::Signed;

/// The literal that says that the lower bound holds.
pub const BOUND_HOLDS: &str = "~better";

/// What is to be shown of a model.
pub struct Bounds {
    /// Coefficients and variables.
    pub objective: Vec<(BigInt, String)>,
    pub lower: BigInt,
    /// A value, and true literals from which unit propagation finds a solution that has it.
    pub upper: Option<(BigInt, Vec<String>)>,
}

impl Bounds {
    pub fn write_objective(&self, model: &mut Lines) -> Result<()> {
        model.line(format_args!("min: {} ;", terms(self.objective.iter().map(|(factor, x)| (factor, x)))))
    }

    /// The texts of the model and the proof. `refute` is given the constraint that `better` implies, and derives the
    /// clause [`BOUND_HOLDS`].
    pub fn prove(self, model: Lines, refute: impl FnOnce(&mut Lines, Id) -> Result<Id>) -> Result<Vec<String>> {
        let (Self { objective, lower, upper }, mut proof) = (self, model.proof());
        proof.line(format_args!("pseudo-Boolean proof version 3.0\nf {} ;", model.next() - 1))?;
        if let Some((_, literals)) = &upper {
            proof.line(format_args!("sol {} ;", literals.join(" ")))?;
        }
        let least: BigInt = objective.iter().map(|term| &term.0).filter(|factor| factor.is_negative()).sum();
        let bound = if lower <= least {
            proof.add(format_args!("rup >= 0"))?
        } else {
            let negated = terms(objective.iter().map(|(factor, x)| (-factor, x)));
            let better = proof.add(format_args!("red better ==> {negated} >= {} : better -> 0", 1 - &lower))?;
            let no_better = proof.add(format_args!("red better <== {negated} >= {} : better -> 1", 1 - &lower))?;
            let refuted = refute(&mut proof, better)?;
            proof.add_up([times(no_better, 1), times(refuted, &lower - least)])?
        };
        let upper = upper.map_or("INF".into(), |(value, _)| value.to_string());
        proof.line(format_args!("output NONE ;\nconclusion BOUNDS {lower} : {bound} {upper} ;"))?;
        proof.line(format_args!("end pseudo-Boolean proof ;"))?;
        Ok(vec![model.text, proof.text])
    }
}
