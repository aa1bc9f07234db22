//! The prices of the root, which the program hands on to the sweep as they improve.

use checker::verify::proof::{Duals, Inequality};
use std::sync::{Arc, Mutex};

pub struct Prices {
    pub inequalities: Vec<Inequality>,
    pub duals: Duals,
    /// Whether no better ones will come.
    pub is_last: bool,
}

/// Where the linear program leaves its prices.
pub type Latest = Arc<Mutex<Arc<Prices>>>;

pub fn no_duals() -> Duals {
    Duals { unit: 1, rows: Vec::new() }
}

/// No prices yet.
pub fn latest() -> Latest {
    let prices = Prices { inequalities: Vec::new(), duals: no_duals(), is_last: false };
    Arc::new(Mutex::new(Arc::new(prices)))
}
