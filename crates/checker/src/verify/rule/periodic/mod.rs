//! The rules for perfectly periodic schedules and scheduling trees. `rigid` uses `density` and `periods` too.

pub(super) mod density;
pub(super) mod merges;
pub mod periods;
pub mod splits;
