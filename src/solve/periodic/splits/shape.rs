//! From numbers of splits to a tree.

use checker::solution::{Node, Tree};
use checker::verify::periodic::splits::Items;
use std::collections::BTreeMap;
use std::ops::Range;

/// The tree in which so many nodes of each period have each degree, with the items of a case on its shortest periods.
///
/// The splits come by rising period. Leaves that are left over are cut off, which only shortens periods.
pub fn tree(items: &Items, case: usize, splits: impl Iterator<Item = (u16, u16, usize)>) -> Option<Tree> {
    let (mut children, mut leaves) = (vec![Range::default()], BTreeMap::from([(1, vec![0])]));
    for (period, degree, count) in splits {
        for _ in 0..count {
            let (node, own) = (leaves.get_mut(&period)?.pop()?, children.len()..children.len() + usize::from(degree));
            children.resize(own.end, 0..0);
            leaves.entry(period * degree).or_default().extend(own.clone());
            children[node] = own;
        }
    }
    let (mut tree, mut nodes, mut leaves) =
        (Tree::default(), vec![None; children.len()], leaves.into_values().flatten());
    for &item in items.cases[case].iter().rev() {
        nodes[leaves.next()?] = Some(unfold(items, item, &mut tree));
    }
    for (node, own) in children.into_iter().enumerate().rev() {
        nodes[node] = match nodes[own].iter().flatten().copied().collect::<Vec<_>>()[..] {
            [] => nodes[node],
            [only] => Some(only),
            ref several => Some(tree.join(several.to_vec())),
        };
    }
    Some(tree)
}

fn unfold(items: &Items, item: usize, tree: &mut Tree) -> Node {
    let parts: Vec<Node> = items.all[item].parts.iter().map(|&part| unfold(items, part, tree)).collect();
    if parts.is_empty() { Node::Client(item) } else { tree.join(parts) }
}
