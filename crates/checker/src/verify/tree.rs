//! The walk through a branch tree that is stored in preorder.
//!
//! Each node takes the open case that is next, and leaves in its place cases that together cover it, or none if it rules
//! it out. So when no case is left, the root has no solution. A rule says what its cases and nodes are. That every case
//! gets a node, and every node a case, is settled here.

use super::rejection::{Checked, Rejection, ensure};

/// A node and the case that it is for.
pub struct Visit<'a, Node, Case> {
    /// The node's place in the list.
    pub number: usize,
    pub node: &'a Node,
    pub case: Case,
    /// The open cases whose nodes come after this subtree.
    pub waiting: &'a [Case],
}

/// `children` checks one node, and returns the cases that it leaves, in the order of their subtrees. If the nodes end
/// while a case is open, the rejection is `unfinished`.
pub fn walk<Node, Case>(
    nodes: &[Node],
    root: Case,
    unfinished: fn() -> Rejection,
    mut children: impl FnMut(Visit<Node, Case>) -> Checked<Vec<Case>>,
) -> Checked<()> {
    let mut open = vec![root];
    for (number, node) in nodes.iter().enumerate() {
        let case = open.pop().ok_or_else(|| Rejection::malformed("nodes follow the end of its tree"))?;
        let cases = children(Visit { number, node, case, waiting: &open })?;
        open.extend(cases.into_iter().rev());
    }
    ensure!(open.is_empty(), unfinished());
    Ok(())
}

/// The rejection for an unfinished tree in which the form of a node tells how many children it has.
pub fn lacks_child() -> Rejection {
    Rejection::malformed("its tree lacks a child")
}
