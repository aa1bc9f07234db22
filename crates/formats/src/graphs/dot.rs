//! Graphviz's DOT. An edge statement is a chain, each of whose links joins every node on its left to every node on its
//! right: `a -- {b c} -- d`.
//!
//! As in Graphviz, a statement repeats an edge if the graph is `strict` or the edge has the same `key`. A subgraph is
//! known by its name within its parent, and keeps its nodes and defaults when it is opened again.

use super::dot_tokens::Tokens;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::Result;
use itertools::Itertools;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

type Attributes<'a> = BTreeMap<Cow<'a, str>, Cow<'a, str>>;

/// What `node [...]` and `edge [...]` have set.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

/// A graph or a subgraph, with the defaults that it has set itself.
#[derive(Default)]
struct Scope<'a> {
    defaults: Defaults<'a>,
    members: BTreeSet<usize>,
    subgraphs: HashMap<Cow<'a, str>, Scope<'a>>,
}

#[derive(Clone, Copy)]
struct Opening {
    is_strict: bool,
    is_directed: bool,
}

struct Parser<'a> {
    input: &'a Input<'a>,
    tokens: Tokens<'a>,
    opening: Opening,
    topology: Topology,
    /// A later statement may change the attributes of a node, and those of a link.
    nodes: Vec<(&'a str, Attributes<'a>)>,
    links: Vec<(&'a str, [usize; 2], Attributes<'a>)>,
    repeatable: HashMap<([usize; 2], Cow<'a, str>), usize>,
    /// The edges, memberships and attributes that subgraphs and defaults have stood for.
    implied: usize,
}

/// Reads `strict digraph NAME {`.
fn opening<'a>(tokens: &mut Tokens<'a>) -> Result<(Cow<'a, str>, Opening)> {
    let opening = Opening { is_strict: tokens.accept("strict")?, is_directed: tokens.accept("digraph")? };
    if !opening.is_directed {
        tokens.expect("graph")?;
    }
    let name = if tokens.has_id() { tokens.id()? } else { "".into() };
    tokens.expect("{").map(|()| (name, opening))
}

pub fn fit(input: &Input) -> Fit {
    Fit::Marked.when(Tokens::new(input).and_then(|mut tokens| opening(&mut tokens)).is_ok())
}

pub fn read(input: &Input) -> Result<Content> {
    let (mut tokens, mut names, mut starts) = (Tokens::new(input)?, Vec::new(), Vec::new());
    while !tokens.next.is_empty() {
        limits::at_most(names.len() + 1, limits::VERTICES, "graphs")?;
        let (name, opening) = opening(&mut tokens)?;
        names.push(name);
        starts.push((tokens, opening));
        let mut depth = 1;
        while depth > 0 {
            match tokens.advance()? {
                "" => return tokens.unexpected("\"}\""),
                token => depth += i64::from(token == "{") - i64::from(token == "}"),
            }
        }
        tokens.accept(";")?;
    }
    let names = names.iter().map(AsRef::as_ref).take_while(|name: &&str| !name.is_empty()).collect_vec();
    Content::among(input, starts.len(), &names, |input, position| read_graph(input, starts[position]))
}

fn read_graph<'a>(input: &'a Input<'a>, (tokens, opening): (Tokens<'a>, Opening)) -> Result<Content> {
    let topology = Topology { prefers_ids: true, ..Topology::directed_as(opening.is_directed.into()) };
    let (nodes, links, repeatable) = Default::default();
    let mut parser = Parser { input, tokens, opening, topology, nodes, links, repeatable, implied: 0 };
    parser.block(&mut Scope::default(), Defaults::default(), 1)?;
    let Parser { mut topology, nodes, links, .. } = parser;
    for (node, (place, all)) in nodes.into_iter().enumerate() {
        let all = all.into_iter().filter(|(_, value)| value != "\\N").collect_vec();
        input.locate(place, topology.describe(input, node, &all))?;
    }
    for (place, ends, all) in links {
        input.locate(place, topology.add_described(input, ends, &all.into_iter().collect_vec()))?;
    }
    Ok(Content::Topology(topology))
}

impl<'a> Parser<'a> {
    /// Reads statements up to the closing brace. `defaults` are those of the enclosing graphs.
    fn block(&mut self, scope: &mut Scope<'a>, mut defaults: Defaults<'a>, depth: usize) -> Result<()> {
        limits::at_most(depth, limits::RECURSION, "levels of nesting")?;
        defaults.node.extend(scope.defaults.node.clone());
        defaults.edge.extend(scope.defaults.edge.clone());
        self.imply(defaults.node.len() + defaults.edge.len())?;
        while !self.tokens.accept("}")? {
            let start = self.tokens.next;
            self.input.locate(start, self.statement(scope, &mut defaults, depth))?;
        }
        Ok(())
    }

    fn statement(&mut self, scope: &mut Scope<'a>, defaults: &mut Defaults<'a>, depth: usize) -> Result<()> {
        let mut ahead = self.tokens;
        if ahead.has_id() && ahead.id().is_ok() && ahead.accept("=")? {
            self.tokens = ahead;
            self.tokens.id()?;
        } else if self.tokens.accept("node")? {
            let given = self.attributes()?;
            defaults.node.extend(given.clone());
            scope.defaults.node.extend(given);
        } else if self.tokens.accept("edge")? {
            let given = self.attributes()?;
            defaults.edge.extend(given.clone());
            scope.defaults.edge.extend(given);
        } else if self.tokens.accept("graph")? {
            self.attributes()?;
        } else if !self.tokens.accept(";")? {
            self.chain(scope, defaults, depth)?;
        }
        Ok(())
    }

    fn chain(&mut self, scope: &mut Scope<'a>, defaults: &Defaults<'a>, depth: usize) -> Result<()> {
        let is_subgraph = self.tokens.next == "{" || self.tokens.next.eq_ignore_ascii_case("subgraph");
        let (start, mut groups) = (self.tokens.next, vec![self.group(scope, defaults, depth)?]);
        while self.tokens.accept("--")? || self.tokens.accept("->")? {
            groups.push(self.group(scope, defaults, depth)?);
        }
        let given = self.attributes()?;
        if groups.len() == 1 && !is_subgraph {
            self.imply(groups[0].len().saturating_sub(1) * given.len())?;
            groups[0].iter().for_each(|&node| self.nodes[node].1.extend(given.clone()));
        }
        for (left, right) in groups.iter().tuple_windows() {
            self.imply((left.len() * right.len()).saturating_sub(1))?;
            for (&u, &v) in left.iter().cartesian_product(right) {
                self.join(start, [u, v], defaults, &given)?;
            }
        }
        scope.members.extend(groups.into_iter().flatten().filter(|_| depth > 1));
        Ok(())
    }

    fn join(
        &mut self,
        place: &'a str,
        ends: [usize; 2],
        defaults: &Defaults<'a>,
        given: &Attributes<'a>,
    ) -> Result<()> {
        let [u, v] = ends;
        if !self.input.as_network {
            return self.topology.add_edge(u, v);
        }
        self.imply(defaults.edge.len() + given.len())?;
        let key = if self.opening.is_strict { Some("".into()) } else { given.get("key").cloned() };
        let pair = if self.opening.is_directed { ends } else { [u.min(v), u.max(v)] };
        let link = key.map_or(self.links.len(), |key| *self.repeatable.entry((pair, key)).or_insert(self.links.len()));
        self.links.extend((link == self.links.len()).then(|| (place, ends, defaults.edge.clone())));
        self.links[link].2.extend(given.clone());
        Ok(())
    }

    fn imply(&mut self, count: usize) -> Result<()> {
        let what = "edges between subgraphs and copies of attributes";
        limits::at_most(self.implied + count, limits::IMPLIED_EDGES, what).map(|all| self.implied = all)
    }

    /// The nodes of a subgraph, or of a list `a, b:port`.
    fn group(&mut self, scope: &mut Scope<'a>, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<usize>> {
        let has_keyword = self.tokens.accept("subgraph")?;
        if has_keyword || self.tokens.next == "{" {
            let (name, mut unnamed) = (self.tokens.has_id().then(|| self.tokens.id()).transpose()?, Scope::default());
            self.tokens.expect("{")?;
            let inner = name.map_or(&mut unnamed, |name| scope.subgraphs.entry(name).or_default());
            self.imply(inner.members.len())?;
            self.block(inner, defaults.clone(), depth + 1)?;
            return Ok(inner.members.iter().copied().collect());
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.tokens.accept(",")? {
            let place = self.tokens.next;
            let node = self.topology.node(&self.tokens.id()?)?;
            if node == self.nodes.len() {
                self.imply(defaults.node.len())?;
                self.nodes.push((place, defaults.node.clone()));
            }
            while self.tokens.accept(":")? {
                self.tokens.id()?;
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// Reads any lists `[name=value, ...]`.
    fn attributes(&mut self) -> Result<Attributes<'a>> {
        let mut all = Attributes::new();
        while self.tokens.accept("[")? {
            while !self.tokens.accept("]")? {
                let name = self.tokens.id()?;
                all.insert(name, if self.tokens.accept("=")? { self.tokens.id()? } else { "true".into() });
                let _ = self.tokens.accept(",")? || self.tokens.accept(";")?;
            }
        }
        Ok(all)
    }
}
