//! Nodes and links, and paths between them.

use super::Names;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::Rational;
use num_traits::Signed;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::sync::OnceLock;

/// A link between two nodes. In an undirected network both directions share its capacity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Link {
    /// The node at one end; in a directed network, the tail.
    pub from: usize,
    /// The node at the other end.
    pub to: usize,
    /// The bandwidth that it carries at once.
    pub capacity: Rational,
}

/// Nodes joined by links. Both are numbered from 0.
#[derive(Clone, Debug)]
pub struct Network {
    directed: bool,
    nodes: Names,
    links: Vec<Link>,
    exits: Vec<Vec<(usize, usize)>>,
    by_ends: FxHashMap<(usize, usize), usize>,
    forest: OnceLock<Option<Forest>>,
}

/// The parent and depth of each node. A root is its own parent.
type Forest = Vec<(usize, usize)>;

impl Network {
    /// No nodes and no links yet.
    pub fn new(directed: bool) -> Self {
        let (nodes, links, exits, by_ends, forest) = Default::default();
        Self { directed, nodes, links, exits, by_ends, forest }
    }

    /// The node called `name`, which is added if it is new.
    pub fn add_node(&mut self, name: &str) -> Result<usize> {
        let node = self.nodes.intern(name);
        self.exits.resize(limits::at_most(self.nodes.len(), limits::VERTICES, "nodes")?, Vec::new());
        self.forest.take();
        Ok(node)
    }

    /// Adds a link and its ends. A path is a list of nodes, so two links cannot join the same pair.
    pub fn add_link(&mut self, from: &str, to: &str, capacity: Rational) -> Result<usize> {
        let link = limits::at_most(self.links.len() + 1, limits::EDGES, "links")? - 1;
        let (u, v) = (self.add_node(from)?, self.add_node(to)?);
        let fault = if u == v {
            "joins a node to itself".into()
        } else if self.link_between(u, v).is_some() {
            "is listed twice".into()
        } else if !capacity.is_positive() {
            format!("needs a positive capacity, not {capacity}")
        } else {
            for (a, b) in [(u, v), (v, u)].into_iter().take(if self.directed { 1 } else { 2 }) {
                self.exits[a].push((b, link));
                self.by_ends.insert((a, b), link);
            }
            self.links.push(Link { from: u, to: v, capacity });
            return Ok(link);
        };
        Err(Error::input(format!("link {from}-{to} {fault}")))
    }

    /// Whether links run one way.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// The names of the nodes.
    pub fn nodes(&self) -> &Names {
        &self.nodes
    }

    /// The links, in the order of the instance.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The `(next node, link)` pairs by which a path can leave `node`, in the order of the links.
    pub fn exits(&self, node: usize) -> &[(usize, usize)] {
        &self.exits[node]
    }

    /// The link that leads from one node to the other.
    pub fn link_between(&self, from: usize, to: usize) -> Option<usize> {
        self.by_ends.get(&(from, to)).copied()
    }

    /// `a-b`, or `a->b` in a directed network.
    pub fn link_name(&self, link: usize) -> String {
        let Link { from, to, .. } = self.links[link];
        format!("{}{}{}", self.nodes.name(from), if self.directed { "->" } else { "-" }, self.nodes.name(to))
    }

    /// The links along a list of nodes, or why it is no simple path from `from` to `to`.
    pub fn links_along(&self, path: &[usize], from: usize, to: usize) -> Result<Vec<usize>, String> {
        let name = |node| self.nodes.name(node);
        if path.iter().any(|&node| node >= self.nodes.len()) {
            return Err("leaves the network".into());
        }
        if (path.first(), path.last()) != (Some(&from), Some(&to)) {
            return Err(format!("does not lead from {} to {}", name(from), name(to)));
        }
        let mut sorted = path.to_vec();
        sorted.sort_unstable();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!("visits {} twice", name(pair[0])));
        }
        let missing = |u, v| format!("goes from {} to {}, where there is no link", name(u), name(v));
        path.windows(2).map(|hop| self.link_between(hop[0], hop[1]).ok_or_else(|| missing(hop[0], hop[1]))).collect()
    }

    /// The nodes met on following `links` from `from`.
    pub fn nodes_along(&self, from: usize, links: &[usize]) -> Vec<usize> {
        let mut nodes = vec![from];
        for &link in links {
            nodes.push(self.links[link].from + self.links[link].to - nodes[nodes.len() - 1]);
        }
        nodes
    }

    /// Whether there is no cycle once directions are ignored and opposite links merged.
    pub fn is_forest(&self) -> bool {
        self.forest().is_some()
    }

    fn forest(&self) -> Option<&Forest> {
        let build = || {
            let mut around = vec![Vec::new(); self.nodes.len()];
            for link in &self.links {
                around[link.from].push(link.to);
                around[link.to].push(link.from);
            }
            let mut forest = vec![None; around.len()];
            for root in 0..around.len() {
                let mut stack = Vec::from_iter(forest[root].is_none().then_some((root, root, 0)));
                while let Some((node, parent, depth)) = stack.pop() {
                    match forest[node].replace((parent, depth)) {
                        Some((known, _)) if known != parent => return None,
                        Some(_) => {}
                        None => {
                            stack.extend(around[node].iter().filter(|&&v| v != parent).map(|&v| (v, node, depth + 1)))
                        }
                    }
                }
            }
            forest.into_iter().collect()
        };
        self.forest.get_or_init(build).as_ref()
    }

    /// The links of a path with fewest hops among those that use only `usable` links.
    pub fn shortest_path(&self, from: usize, to: usize, usable: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
        if let Some(forest) = self.forest() {
            return self.forest_path(forest, from, to).filter(|links| links.iter().all(|&link| usable(link)));
        }
        let mut came_by = vec![None; self.nodes.len()];
        let mut queue = VecDeque::from([from]);
        while from != to && came_by[to].is_none() {
            let node = queue.pop_front()?;
            for &(next, link) in &self.exits[node] {
                if next != from && came_by[next].is_none() && usable(link) {
                    came_by[next] = Some((node, link));
                    queue.push_back(next);
                }
            }
        }
        let mut links: Vec<usize> =
            std::iter::successors(came_by[to], |&(node, _)| came_by[node]).map(|hop| hop.1).collect();
        links.reverse();
        Some(links)
    }

    fn forest_path(&self, forest: &Forest, mut from: usize, mut to: usize) -> Option<Vec<usize>> {
        let (mut up, mut down) = (Vec::new(), Vec::new());
        while from != to {
            if forest[from].1 >= forest[to].1 {
                up.push(self.link_between(from, forest[from].0)?);
                from = forest[from].0;
            } else {
                down.push(self.link_between(forest[to].0, to)?);
                to = forest[to].0;
            }
        }
        up.extend(down.into_iter().rev());
        Some(up)
    }

    /// Whether another simple path of `usable` links joins the ends of `links`, which starts at `from`.
    ///
    /// Any other path leaves this one at some node and next meets it further on.
    pub fn has_detour(&self, from: usize, links: &[usize], usable: impl Fn(usize) -> bool) -> bool {
        if self.is_forest() {
            return false;
        }
        let path = self.nodes_along(from, links);
        let mut place = vec![None; self.nodes.len()];
        for (k, &node) in path.iter().enumerate() {
            place[node] = Some(k);
        }
        let mut seen = vec![false; self.nodes.len()];
        for (k, &own) in links.iter().enumerate() {
            let mut stack = vec![path[k]];
            while let Some(node) = stack.pop() {
                for &(next, _) in self.exits[node].iter().filter(|&&(_, link)| link != own && usable(link)) {
                    match place[next] {
                        Some(later) if later > k => return true,
                        None if !std::mem::replace(&mut seen[next], true) => stack.push(next),
                        _ => {}
                    }
                }
            }
        }
        false
    }
}
