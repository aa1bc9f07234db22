//! The verdict on the certificate in a folder, for which the checker alone is enough.

use super::Exit;
use checker::class::{Node, Replay};
use checker::error::{Error, Result};
use checker::verify::{Rejection, Stop};
use formats::certificate::{Certificate, TREE};
use std::path::Path;

/// Replays the tree, and tells what it proves or why it does not.
pub fn judge(
    folder: &Path,
    certificate: &Certificate,
    stop: Stop,
    watch: &mut dyn FnMut(&Replay, &Node),
) -> Result<(Exit, String)> {
    let Err((rejection, line)) = certificate.verify(folder, stop, watch)? else {
        return Ok((Exit::Success, certificate.to_string()));
    };
    let place = format!("{}{}", folder.join(TREE).display(), line.map_or(String::new(), |own| format!(": line {own}")));
    match rejection {
        Rejection::Abandoned => Ok((Exit::Open, "the time limit ended the check of the decision tree".into())),
        Rejection::TooLarge(_) => Err(Error::input(rejection.to_string()).in_file(place)),
        _ => Ok((Exit::Failure, format!("{place}: {rejection}"))),
    }
}
