//! `certiopt batch`.

use crate::console::Exit;
use crate::error::{Error, Result};

#[derive(clap::Args)]
pub struct Command {}

impl Command {
    pub fn run(self) -> Result<Exit> {
        Err(Error::internal("batch is not implemented"))
    }
}
