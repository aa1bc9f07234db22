//! The rules for scheduling and admitting calls in a network.

pub(super) mod congestion;
pub(super) mod flow;
pub mod orders;
pub mod routing;
pub mod time_sweep;
pub mod timetable;
