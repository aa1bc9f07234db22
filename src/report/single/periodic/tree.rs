//! Draws a scheduling tree from left to right, a row per leaf.
//!
//! A large tree is opened level by level until the rows run out, and what stays closed is drawn as a wedge.

use crate::report::draw::{Canvas, Font, MUTED, PAPER, Pen, hue, text_width, tint};
use crate::report::text::{brief, counted};
use checker::instance::Shares;
use checker::number::whole;
use checker::solution::{Node, Tree};
use num_bigint::BigUint;
use std::collections::{HashMap, VecDeque};

const ROWS: usize = 48;
const DEPTH: usize = 16;
const ROW: f64 = 19.0;

struct Drawing<'a> {
    tree: &'a Tree,
    shares: &'a Shares,
    /// The number of clients under each inner node.
    sizes: Vec<usize>,
    /// How many children of each open node are drawn.
    open: HashMap<usize, usize>,
    step: f64,
    /// Where the leaves are, and where their labels must end.
    leaves: f64,
    width: f64,
    canvas: Canvas,
}

pub fn draw(tree: &Tree, shares: &Shares, width: f64) -> Canvas {
    let mut sizes = Vec::new();
    if let Node::Inner(root) = tree.root() {
        (0..=root).for_each(|inner| sizes.push(clients(tree.children(inner), &sizes)));
    }
    let (open, depth) = opened(tree);
    let step = ((width - 210.0) / depth.max(1) as f64).min(70.0);
    let leaves = 10.0 + step * depth as f64;
    let mut drawing = Drawing { tree, shares, sizes, open, step, leaves, width, canvas: Canvas::default() };
    drawing.node(tree.root(), 10.0, &BigUint::from(1u8));
    drawing.canvas.height += 8.0;
    drawing.canvas
}

fn clients(nodes: &[Node], sizes: &[usize]) -> usize {
    nodes.iter().map(|node| if let Node::Inner(inner) = node { sizes[*inner] } else { 1 }).sum()
}

/// How many children of each node get a row, and the depth that this reaches.
fn opened(tree: &Tree) -> (HashMap<usize, usize>, usize) {
    let (mut open, mut rows, mut deepest) = (HashMap::new(), 1, 0);
    let mut queue = VecDeque::from([(tree.root(), 1)]);
    while let Some((node, depth)) = queue.pop_front() {
        let Node::Inner(inner) = node else { continue };
        let (children, room) = (tree.children(inner), ROWS + 1 - rows);
        let shown = if children.len() <= room { children.len() } else { (room / 2).min(8) };
        if depth > DEPTH || shown == 0 || shown < children.len().min(2) {
            continue;
        }
        rows += shown - usize::from(shown == children.len());
        open.insert(inner, shown);
        deepest = depth;
        queue.extend(children[..shown].iter().map(|&child| (child, depth + 1)));
    }
    (open, deepest)
}

impl Drawing<'_> {
    /// Draws a subtree in the next rows, and returns the point at which its parent's edge ends.
    fn node(&mut self, node: Node, x: f64, period: &BigUint) -> [f64; 2] {
        let slots = brief(&whole(period.clone()));
        let inner = match node {
            Node::Client(client) => {
                return self.row(Some(client), &self.shares.name(client), &format!("period {slots}"));
            }
            Node::Inner(inner) => inner,
        };
        let Some(&shown) = self.open.get(&inner) else {
            return self.row(None, &counted(self.sizes[inner], "client"), &format!("share 1/{slots}"));
        };
        let children = self.tree.children(inner);
        let longer = period * children.len();
        let mut ends: Vec<_> =
            children[..shown].iter().map(|&child| self.node(child, x + self.step, &longer)).collect();
        if shown < children.len() {
            let rest = counted(clients(&children[shown..], &self.sizes), "client");
            ends.push(self.row(None, &rest, &format!("in {} more branches", children.len() - shown)));
        }
        let y = (ends[0][1] + ends[ends.len() - 1][1]) / 2.0;
        ends.iter().for_each(|&end| self.canvas.line([[x, y], [x, end[1]], end], Pen::line(MUTED, 1.0)));
        let (degree, font) = (children.len().to_string(), Font::LABEL.sized(10.0).centred());
        let radius = (text_width(&degree, font) / 2.0 + 2.0).max(7.0);
        self.canvas.circle([x, y], radius, Pen::fill(PAPER).edged(MUTED, 1.0));
        self.canvas.text([x, y], &degree, font);
        [x - radius, y]
    }

    /// The row of a client, or of a closed subtree.
    fn row(&mut self, client: Option<usize>, name: &str, note: &str) -> [f64; 2] {
        let (x, y) = (self.leaves, self.canvas.height + ROW / 2.0);
        self.canvas.height += ROW;
        match client {
            Some(client) => self.canvas.rect([x, y - 5.5, 11.0, 11.0], Pen::fill(tint(client)).edged(hue(client), 1.0)),
            None => self.canvas.polygon([[x, y], [x + 12.0, y - 6.0], [x + 12.0, y + 6.0]], Pen::fill(MUTED)),
        }
        let room = self.width - x - 28.0 - text_width(note, Font::NOTE);
        self.canvas.label([x + 17.0, y], name, room, Font::LABEL);
        self.canvas.text([x + 17.0 + text_width(name, Font::LABEL).max(18.0).min(room) + 8.0, y], note, Font::NOTE);
        [x, y]
    }
}
