//! Scheduling trees. A node serves its children in turn, so a leaf's period is the product of the degrees above it.

use super::Slots;
use crate::error::{Error, Result, require};
use crate::instance::Shares;
use num_bigint::BigUint;

/// A client, or an inner node by its position among a tree's inner nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    Client(usize),
    Inner(usize),
}

/// A tree that is built from the leaves up and stored flat, so that its depth costs no stack.
///
/// The root is the node that was joined last. A tree with no inner node is the first client alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree {
    children: Vec<Node>,
    /// Where the children of each inner node end.
    ends: Vec<usize>,
}

impl Tree {
    /// Adds an inner node above `children`, none of which has a parent yet.
    pub fn join(&mut self, children: impl IntoIterator<Item = Node>) -> Node {
        self.children.extend(children);
        self.ends.push(self.children.len());
        Node::Inner(self.ends.len() - 1)
    }

    pub fn root(&self) -> Node {
        self.ends.len().checked_sub(1).map_or(Node::Client(0), Node::Inner)
    }

    pub fn children(&self, inner: usize) -> &[Node] {
        let start = inner.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.children[start..self.ends[inner]]
    }

    /// The slots of each client, if every client is exactly one leaf.
    pub fn slots(&self, shares: &Shares) -> Result<Vec<Slots>> {
        let mut found = vec![None; shares.len()];
        let mut stack = vec![(self.root(), Slots { period: 1u8.into(), offset: BigUint::default() })];
        while let Some((node, slots)) = stack.pop() {
            match node {
                Node::Client(client) => {
                    require!(client < found.len(), "the tree is for more clients");
                    require!(
                        found[client].replace(slots).is_none(),
                        "client {} is in the tree twice",
                        shares.name(client)
                    );
                }
                Node::Inner(inner) => {
                    let children = self.children(inner);
                    require!(!children.is_empty(), "the tree has a node without children");
                    let period = &slots.period * children.len();
                    let turn = |k: usize| Slots { period: period.clone(), offset: &slots.period * k + &slots.offset };
                    stack.extend(children.iter().enumerate().map(|(k, &child)| (child, turn(k))));
                }
            }
        }
        let missing = |client| Error::invalid(format!("client {} is not in the tree", shares.name(client)));
        found.into_iter().enumerate().map(|(client, slots)| slots.ok_or_else(|| missing(client))).collect()
    }
}
