//! Runs a heuristic on sizes that are unknown, by concolic execution.
//!
//! Each size is a linear [`Form`]. A comparison of two forms is answered from one concrete point and recorded, so a
//! run yields a *cell*: a polyhedron, perhaps with strict sides, on all of which the heuristic does the same. Turning
//! the last comparison round and finding a point on its other side leads to the next cell, until none is left.

mod evidence;
mod form;
mod int;
mod machines;
mod rivals;
mod rules;
mod simplex;
mod tracer;

pub use evidence::{Cell, Shorter};
pub use form::Form;
pub use machines::MachineRule;
pub use rivals::{Rival, Rivals};
pub use rules::OnlineRule;
pub use simplex::{Basis, Row};
pub use tracer::{Tracer, Unfollowed};
