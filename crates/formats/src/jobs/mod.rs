//! The formats of jobs for identical machines.

pub mod job_table;
pub mod p_cmax;

use crate::Instance;
use crate::content::Content;
use crate::text::input::Input;
use checker::error::{Error, Result};
use checker::instance::{Jobs, Kind, Names};
use checker::number::Rational;

/// Whether a table or a list may be read as this kind. Nothing in one shows that it is of jobs, so the user must.
pub fn is_plausible(input: &Input) -> bool {
    input.kind != Kind::Jobs || input.options.problem.is_some() || input.options.machines.is_some()
}

/// The number of machines is the one that the file states, or else that of the options. They must not differ.
pub fn finish(input: &Input, stated: Option<usize>, durations: Vec<Rational>, names: Option<Names>) -> Result<Content> {
    input.uses("--machines");
    let given = input.options.machines;
    if let Some((stated, given)) = stated.zip(given).filter(|own| own.0 != own.1) {
        return Err(Error::input(format!("the file states {stated} machines, which differs from --machines {given}")));
    }
    let machines =
        stated.or(given).ok_or_else(|| Error::input("these jobs need a number of machines: give --machines M"))?;
    Ok(Content::Instance(Instance::Jobs(Jobs::new(machines, durations, names)?)))
}
