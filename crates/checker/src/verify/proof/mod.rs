//! The layout of a proof. Vertices, clients, calls and links are given by position, from 0.

pub mod linear;

use super::rejection::{Checked, Rejection, ensure};
use crate::instance::Graph;
use crate::number::{Rational, parse_number};
use itertools::Itertools;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Independent steps, each of which proves one fact about the instance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    version: u64,
    pub steps: Vec<Step>,
}

impl Proof {
    /// The versions that are read. Each has the rules of the one before.
    pub const VERSIONS: std::ops::RangeInclusive<u64> = 1..=3;

    /// A proof of the latest version.
    pub fn of(steps: Vec<Step>) -> Self {
        Self { version: *Self::VERSIONS.end(), steps }
    }

    /// The most that any of its steps leaves to the checker.
    pub fn checking(&self) -> Checking {
        self.steps.iter().map(Step::checking).max().unwrap_or(Checking::Replay)
    }
}

impl Default for Proof {
    fn default() -> Self {
        Self::of(Vec::new())
    }
}

/// One use of a rule. Each rule has its own file in `rule/`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    Covering(Covering),
    Bottlenecks(Bottlenecks),
    Cliques(Cliques),
    Density(Density),
    Merges(Merges),
    Packing(Packing),
    Flow(Flow),
    Congestion(Congestion),
    Refutation(Refutation),
    Branching(Branching),
    Mycielski(Mycielski),
    Cover(Cover),
    Routing(Routing),
    Timetable(Timetable),
    Periods(Periods),
    Splits(Splits),
    Sweep(Sweep),
    Orders(Orders),
    Stock(Stock),
    Independent(Independent),
    Relaxation(Relaxation),
    Bins(Bins),
    Pigeonhole(Pigeonhole),
    Derivation(linear::Derivation),
    Ray(linear::Ray),
}

/// How much of the argument for a step is in the file, and how much the checker must search for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Checking {
    /// The step holds the whole argument. Checking it takes polynomial time.
    Replay,
    /// The step holds prices or a branch tree. The checker replays those, and confirms by exhaustive search that no set
    /// exceeds the prices, or lists the first cases of the tree.
    ReplayAndSearch,
    /// The step holds a bound and some hints. The checker searches for a better solution, which can take as long as the
    /// solve did.
    Search,
}

/// What the checker did, to follow "the checker".
impl std::fmt::Display for Checking {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Replay => "replayed the proof",
            Self::ReplayAndSearch => "replayed the proof, and searched to confirm its parts",
            Self::Search => "searched for a better solution, and found none",
        })
    }
}

impl Step {
    pub fn checking(&self) -> Checking {
        use Step::*;
        match self {
            Density(_) | Flow(_) | Congestion(_) | Refutation(_) | Mycielski(_) | Cover(_) | Relaxation(_)
            | Pigeonhole(_) | Derivation(_) | Ray(_) => Checking::Replay,
            Covering(_) | Bottlenecks(_) | Packing(_) | Routing(_) | Branching(_) | Timetable(_) | Splits(_)
            | Stock(_) => Checking::ReplayAndSearch,
            Bins(step) => step.steps.iter().map(Self::checking).max().unwrap_or(Checking::Replay),
            Independent(step) if step.parts.is_empty() => Checking::Replay,
            Independent(_) => Checking::ReplayAndSearch,
            Cliques(_) | Merges(_) | Periods(_) | Sweep(_) | Orders(_) => Checking::Search,
        }
    }
}

/// A node of a branch tree.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Node {
    /// Two kinds. The subtree in which they are joined follows, and then the one in which they are parted.
    Pair([usize; 2]),
    Leaf(Leaf),
}

/// A node of a branch tree for calls.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fork {
    /// Some options of one member. The subtree in which it takes one of them follows, and then the one with the others.
    Split(Vec<usize>),
    /// One subtree follows, without the options that the dual values rule out.
    Fix(Duals),
    Leaf(Duals),
}

/// A node of a branch tree for scheduling trees.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Move {
    /// A period, a degree and a count. The subtree with more such splits follows, and then the one with no more.
    Branch(u16, u16, u16),
    /// One subtree follows, unless the prices rule out every tree.
    Prices(Prices),
}

/// A change of the weights of a graph that lowers its heaviest independent set by at most a known amount.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reduction {
    /// Takes an amount off each member of a clique.
    Clique(Vec<usize>, Exact),
    /// The first vertex loses its weight, since the second can take its place in any independent set.
    Dominated(usize, usize),
}

/// A node of a branch tree for independent sets. A dual value is an amount for one of the step's cliques.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Choice {
    /// Some vertices. The subtree in which the set holds one of them follows, and then the one in which it holds none.
    Split(Vec<usize>),
    /// One subtree follows, without the vertices that the dual values rule out.
    Fix(Vec<(usize, Exact)>),
    Leaf(Vec<(usize, Exact)>),
}

/// An exact number, written as a string.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exact(pub Rational);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'a> Deserialize<'a> for Exact {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        // A short exponent can stand for a long number, so a proof could outgrow its file.
        if text.contains(['e', 'E']) {
            return Err(serde::de::Error::custom("a number in a proof has no exponent"));
        }
        parse_number(&text).map(Self).map_err(|error| serde::de::Error::custom(error.cause()))
    }
}

macro_rules! layouts {
    ($($(#[$doc:meta])* $name:ident { $($(#[$meta:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $name { $($(#[$meta])* pub $field: $type,)* }
    )*};
}

layouts! {
    /// No independent set has prices that sum to more than `limit`. All are whole numbers.
    Covering {
        prices: Vec<(usize, Exact)>,
        limit: Exact,
    }
    /// No task can rise above `frequencies` unless one that is no better off falls.
    Bottlenecks {
        frequencies: Vec<Exact>,
        levels: Vec<Covering>,
    }
    /// No clique weighs more than `bound`. Under the problems on independent sets, no such set does.
    Cliques {
        bound: Exact,
    }
    /// To do better than `bound`, the members need more than all the slots.
    Density {
        bound: Exact,
        members: Vec<usize>,
    }
    /// No sequence of merges gives a tree that is better than `bound`.
    Merges {
        bound: Exact,
        /// The search takes one case for each way to split the nodes with a period below this.
        split_below: u64,
    }
    /// No numbers of splits give a tree that is better than `bound`.
    Splits {
        bound: Exact,
        /// The least demanding clients are merged until no node can have a longer period.
        longest: u16,
        nodes: Vec<Move>,
    }
    /// The price of a tree's root, and dual values of the bounds on splits. Each is a period, a degree and the value.
    Prices {
        root: i64,
        #[serde(rename = "tolls")]
        duals: Vec<(u16, u16, i64)>,
    }
    /// No calls that fit on `links` together have prices that sum to more than `limit`.
    Packing {
        links: Vec<usize>,
        prices: Vec<(usize, u64)>,
        limit: u64,
    }
    /// No items that fit one bin have prices that sum to more than `limit`. Each price is for a size, counted from the
    /// largest.
    Stock {
        prices: Vec<(usize, u64)>,
        limit: u64,
    }
    /// Of so many of the longest jobs, some machines must take one more than the others.
    Pigeonhole {
        longest: usize,
    }
    /// By these steps for bin packing, the jobs need more bins of this capacity than there are machines.
    Bins {
        capacity: Exact,
        steps: Vec<Step>,
    }
    /// No independent set weighs more than the reductions take, plus the limits of the parts, plus what is left of the
    /// other weights. All amounts are multiples of one over the weights' least common denominator.
    Independent {
        reductions: Vec<Reduction>,
        parts: Vec<Part>,
    }
    /// No independent set weighs more than `limit`, in the unit of the rule `independent`.
    Relaxation {
        limit: Exact,
        cliques: Vec<Vec<usize>>,
        nodes: Vec<Choice>,
    }
    /// No independent set of the members weighs more than `limit` after the reductions.
    Part {
        members: Vec<usize>,
        limit: Exact,
        /// Whether the checker eliminates the members in their order, and does not search.
        eliminate: bool,
    }
    /// The members' shortest paths under `lengths` take up this much of the network.
    Flow {
        lengths: Vec<(usize, u64)>,
        members: Vec<usize>,
    }
    /// A unit of bandwidth on a link at a time costs `price * unit`; entries are `(link, time, price)`.
    Congestion {
        prices: Vec<(usize, u64, u64)>,
        unit: Exact,
    }
    /// The formula for "the members do better than `bound`", or "have a witness", is unsatisfiable.
    Refutation {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        bound: Option<Exact>,
        members: Vec<usize>,
        /// For `p-fair`: the number of slots that are encoded.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        slots: Option<u64>,
        /// For `p-fair`: cliques whose counting constraints are added.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        cliques: Vec<Vec<usize>>,
        lrat: String,
    }
    /// The members need `bound` colours, or `bound` bins on the link.
    Branching {
        bound: u64,
        members: Vec<usize>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        link: Option<usize>,
        /// Bins, as lists of kinds, that are set aside before the tree starts.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        forced: Vec<Vec<usize>>,
        nodes: Vec<Node>,
    }
    /// No set has prices that, less those of its cuts, sum to more than `limit`.
    Leaf {
        prices: Vec<(usize, u64)>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        cuts: Vec<Cut>,
        limit: u64,
    }
    /// Lowers the price of a set by `price` for every `divisor` items of these kinds. A kind counts as often as it is
    /// listed.
    Cut {
        kinds: Vec<usize>,
        divisor: u64,
        price: u64,
    }
    /// Calls that can run together, on any paths, have prices that sum to at most `limit`.
    Routing {
        prices: Vec<(usize, u64)>,
        limit: u64,
    }
    /// The members have no schedule that is better than `bound`.
    Timetable {
        bound: Exact,
        members: Vec<usize>,
        inequalities: Vec<Inequality>,
        nodes: Vec<Fork>,
    }
    /// The members alone lose too much for a schedule to beat `bound`. The dual values only shorten the search.
    Sweep {
        bound: Exact,
        members: Vec<usize>,
        inequalities: Vec<Inequality>,
        #[serde(rename = "charges")]
        duals: Duals,
    }
    /// The members alone have no schedule that is better than `bound`. Valid energies only shorten the search.
    Orders {
        bound: Exact,
        members: Vec<usize>,
        /// Whether the search runs against time.
        backward: bool,
        energies: Vec<Energy>,
    }
    /// A price for each member, such that those which can run together have at most 2^16 in all. It counts what must run
    /// before `time`, or from then on in a backward search.
    Energy {
        prices: Vec<u32>,
        time: u64,
    }
    /// Paths that can run together have prices that sum to at most `limit`.
    Inequality {
        prices: Vec<(usize, u64)>,
        limit: u64,
    }
    /// Each row is an inequality, a time and a dual value. A rejection costs `unit` times what it loses.
    Duals {
        unit: u64,
        rows: Vec<(usize, u64, u64)>,
    }
    /// No periods of the members that are better than `bound` have offsets.
    Periods {
        bound: Exact,
        members: Vec<usize>,
        clashes: Vec<Clash>,
    }
    /// The formula for offsets of tasks with these periods, which all exclude each other, is unsatisfiable.
    Clash {
        periods: Vec<u16>,
        lrat: String,
    }
    /// The graph holds the image of a tower of cones over this clique.
    Mycielski {
        clique: Vec<usize>,
        cones: Vec<Cone>,
    }
    /// Each level has a vertex for each one of the tower so far.
    Cone {
        levels: Vec<Vec<usize>>,
        apex: usize,
    }
    /// These independent sets, each for an amount of time in so many `parts` of a unit, cover the weights.
    Cover {
        sets: Vec<(Vec<usize>, Exact)>,
        parts: Exact,
    }
}

/// Requires positions that are distinct and below `count`.
pub(super) fn positions(list: impl IntoIterator<Item = usize>, count: usize, what: &str) -> Checked<()> {
    let sorted = list.into_iter().sorted_unstable().collect_vec();
    ensure!(
        sorted.last().is_none_or(|&last| last < count),
        Rejection::malformed(format!("it names a {what} that the instance lacks"))
    );
    ensure!(sorted.windows(2).all(|pair| pair[0] < pair[1]), Rejection::malformed(format!("it names a {what} twice")));
    Ok(())
}

/// Requires distinct vertices that conflict in pairs.
pub(super) fn require_clique(members: &[usize], graph: &Graph) -> Checked<()> {
    positions(members.iter().copied(), graph.len(), "vertex")?;
    let apart = graph.non_edge_in(members).map(<[_; 2]>::from);
    let pair = apart.into_iter().flatten().collect_vec();
    ensure!(
        pair.is_empty(),
        Rejection::refuted(format!("its clique holds {}, which do not conflict", graph.names().list(&pair)), pair)
    );
    Ok(())
}
