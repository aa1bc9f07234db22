//! `verify` for the folder of a batch or an audit.

use crate::audit::{Function, referee};
use crate::batch::recheck;
use crate::record::Folder;
use crate::review::{Acceptance, Review};
use checker::error::Result;
use std::path::Path;

impl Review {
    /// Replays every proof in the folder of a batch or an audit and grades each row anew, until `stop` says so.
    ///
    /// A `function` must also give the output of the folder's certificate, in each of its cells.
    pub fn of_folder(path: &Path, function: Option<&dyn Function>, stop: &dyn Fn() -> bool) -> Result<Self> {
        let folder = Folder::open(path)?;
        let found = recheck(&folder, stop)?;
        let Some(function) = function.filter(|_| found.acceptance == Acceptance::Accepted) else { return Ok(found) };
        let held = referee(&folder, function, stop)?;
        Ok(match held.acceptance {
            Acceptance::Accepted => Self { message: format!("{}\n{}", found.message, held.message), ..found },
            _ => held,
        })
    }
}
