//! Holds a function to a stored certificate, so that a referee need not believe that the tree is the author's function.
//!
//! The function is traced within each cell of the tree. Where it makes a comparison that the cell leaves open, both
//! sides are followed. So it is shown to give the tree's output on the whole cell, and not only at a few points.

use super::follower::Follower;
use super::plain::{Lapse, Plain};
use crate::audit::Function;
use crate::record::Folder;
use crate::review::{Acceptance, Review};
use crate::trace::{Row, Tracer, Unfollowed};
use checker::class::{Class, Node, Replay};
use checker::error::{Error, Result};
use checker::verify::Stop;
use formats::certificate::Certificate;
use itertools::Itertools;
use std::cell::OnceCell;
use std::time::Duration;

/// The time for one call of the function.
const CALL_TIME: Duration = Duration::from_secs(10);

/// The verdict with its reason, for a folder that has been verified.
pub fn referee(folder: &Folder, function: &dyn Function, stop: Stop) -> Result<Review> {
    let refuse = |cause: &str| Err(Error::input(cause).in_file(folder.path().display()));
    let (true, Some(row)) = (Certificate::is_in(folder.path()), folder.rows()?.next().transpose()?) else {
        return refuse("holds no certificate of a class, to which a function could be held");
    };
    let certificate = Certificate::read(folder.path())?;
    if !certificate.assumed.is_empty() {
        return refuse("holds the certificate of a built-in algorithm, and not of a function");
    }
    let (class, is_exact) = (certificate.class, certificate.exact_floats);
    let mut follower =
        Follower::new(Plain { function, problem: row.problem, class, is_exact, limit: &|| CALL_TIME, stop });
    let (lapse, mut cells) = (OnceCell::new(), 0);
    let mut visit = |case: &Replay, node: &Node| {
        let (Node::Output { starts, .. } | Node::Assign { machines: starts, .. }) = node else { return };
        follow(&mut follower, &class, case, starts, cells).unwrap_or_else(|why| _ = lapse.set(why));
        cells += 1;
    };
    let is_whole = certificate.verify(folder.path(), &|| lapse.get().is_some() || stop(), &mut visit)?.is_ok();
    let ended = lapse.into_inner().or((!is_whole).then_some(Lapse::Stopped));
    let arithmetic = if is_exact { " with exact arithmetic" } else { "" };
    Ok(match ended.map_or_else(|| follower.check_probes(), Err) {
        Ok(()) => Review::new(
            Acceptance::Accepted,
            format!("The given function{arithmetic} has the tree's output on all of its {cells} cells."),
        ),
        Err(Lapse::Stopped) => Review::new(Acceptance::Unproved, "the check of the function was cut short"),
        Err(Lapse::Unfollowed(Unfollowed(why), _)) => {
            Review::new(Acceptance::Rejected, format!("the certificate is not of this function: {why}"))
        }
        Err(Lapse::Failed(error)) => return Err(error),
    })
}

/// Requires that the function answers with these `starts` on all of the case at hand, which is the cell of this number.
fn follow(follower: &mut Follower, class: &Class, case: &Replay, starts: &[u64], cell: u64) -> Result<(), Lapse> {
    let ((paths, sides), ends) = (case.cell(), class.next_calls(0, &[]));
    let calls =
        paths.iter().filter_map(|&path| ends.iter().copied().find(|&own| class.path(own) == path)).collect_vec();
    let Some(tracer) = Tracer::within(sides.iter().map(Row::from).collect(), calls.len()) else { return Ok(()) };
    let tracer = tracer.for_class(class);
    loop {
        let answer = follower.trace(&calls, &tracer, cell)?;
        tracer.trail().require_complete()?;
        if answer.starts != starts {
            let sizes = tracer.trail().point(calls.len()).iter().join(", ");
            return Err(Unfollowed(format!(
                "on the sizes {sizes} it answers {:?}, and the tree {starts:?}",
                answer.starts
            ))
            .into());
        }
        follower.check_cell(&calls, &tracer, &answer, cell)?;
        if !tracer.trail().advance() {
            return Ok(());
        }
    }
}
