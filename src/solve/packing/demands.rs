//! Where a packing with its demands meets the searches, which take it item by item as calls on one link.

use crate::engine::{Go, Tactic};
use crate::heuristic::packing::{Fit, Rule};
use checker::instance::{InstanceRef, Packing};
use formats::Instance;

/// The instance that a solve works on. A packing stays one only if its items are too many to list.
pub fn searched(instance: &Instance) -> Instance {
    match instance.view().item_by_item() {
        Ok(InstanceRef::Calls(calls)) => Instance::Calls(calls.clone()),
        _ => instance.clone(),
    }
}

/// All that is tried on such a packing: the rules that work on whole demands. Its bound is the total size.
pub fn cheap(tactic: &Tactic, packing: &Packing) -> Go {
    let mut found = [Fit::First, Fit::Best].into_iter().flat_map(|fit| Rule { fit, is_decreasing: true }.run(packing));
    found.try_for_each(|patterns| tactic.offer(patterns).map(drop))
}
