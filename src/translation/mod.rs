//! Proofs in the formats of other people's checkers.

mod veripb;
mod vipr;

use crate::document::Document;
use checker::error::{Error, Result};
use checker::verify::{STACK_BYTES, Verification};
use formats::{Instance, verify};
use std::path::{Path, PathBuf};

/// The format of another checker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ProofFormat {
    /// VIPR 1.0, for linear programs
    Vipr,
    /// VeriPB 3.0, for colourings, cliques and bin packings: a 0-1 model and a proof of its bounds
    Veripb,
}

impl ProofFormat {
    /// The files of a proof in this format: the prefix with each of their suffixes.
    pub fn paths(self, prefix: &Path) -> Vec<PathBuf> {
        let suffixes: &[&str] = match self {
            Self::Vipr => &["vipr"],
            Self::Veripb => &["opb", "pbp"],
        };
        suffixes.iter().map(|suffix| prefix.with_added_extension(suffix)).collect()
    }
}

/// The texts of a result's proof for another checker, in the order of [`ProofFormat::paths`].
///
/// A result that does not verify is an error of the kind `Invalid`.
pub fn export_proof(instance: &Instance, result: &Document, format: ProofFormat) -> Result<Vec<String>> {
    let outcome = result.outcome(instance)?;
    let translate = || match verify(instance, &outcome) {
        Ok(Verification::Certified) => match (format, instance) {
            (ProofFormat::Vipr, Instance::Linear(program)) => vipr::text(program, &outcome).map(|text| vec![text]),
            (ProofFormat::Veripb, _) => veripb::texts(instance, &outcome),
            (ProofFormat::Vipr, _) => Err(Error::input(format!(
                "VIPR is for linear programs: `export` {} as one, and solve that",
                outcome.problem
            ))),
        },
        Ok(Verification::Unproved { gap }) => Err(Error::input(format!("the result is not certified: {gap}"))),
        Err(rejection) => Err(Error::invalid(format!("the result is rejected: {rejection}"))),
    };
    // A translation recurses as deep as its tree goes.
    let texts = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, translate);
        let thread = thread.map_err(|error| Error::internal(format!("no thread could be started: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    texts.map_err(|error| result.blame(error))
}
