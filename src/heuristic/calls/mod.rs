//! Call scheduling and admission: the algorithms of Feldmann et al. and of Erlebach and Jansen.

mod adversary;
mod groups;
mod list;
mod rooms;
mod router;
mod rows;
mod rule;
mod separator;
mod shape;
mod simulator;
mod staged;
mod steady;
#[cfg(test)]
mod tests;
mod waiting;

pub use adversary::{Adversary, binary_tree};
pub use rule::{Online, Rule};
pub use shape::{is_chain, is_star, is_tree};
pub use simulator::{Moment, Request, Scheduler, Simulation};

use checker::instance::Network;

/// The size of the edge separator tree that `greedy` routes by, as in Theorem 3.5 of Feldmann et al.
pub fn separator_size(network: &Network) -> usize {
    separator::SeparatorTree::new(network).size()
}
