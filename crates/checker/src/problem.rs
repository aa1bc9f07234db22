//! The table of problems.

use crate::error::{Error, Result};
use crate::instance::{InstanceRef, Kind};
use crate::number::{Ordered, Rational, require_common_scale};
use num_traits::{One, Zero};
use std::fmt;
use std::str::FromStr;

/// What a problem asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Minimise,
    Maximise,
    /// A yes or a no, and no value.
    Decide,
}

impl Sense {
    /// Whether the value `a` is strictly better than `b`.
    pub fn is_better(self, a: &Rational, b: &Rational) -> bool {
        if self == Self::Maximise { Ordered(a) > Ordered(b) } else { Ordered(a) < Ordered(b) }
    }
}

macro_rules! problems {
    ($($variant:ident $name:literal $kind:ident $sense:ident $summary:literal)*) => {
        /// A question about an instance.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Problem { $(#[doc = $summary] $variant,)* }

        impl Problem {
            /// Every problem.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            fn row(self) -> (&'static str, Kind, Sense, &'static str) {
                match self { $(Self::$variant => ($name, Kind::$kind, Sense::$sense, $summary),)* }
            }
        }
    };
}

problems! {
    FractionalChromatic "fractional-chromatic" Graph Minimise "Least total weight of independent sets that cover the weights"
    Stab "stab" Graph Minimise "Whether the weights can be scheduled as frequencies"
    Qstab "qstab" Graph Maximise "The heaviest clique, and whether it weighs at most 1"
    MaxMin "max-min" Graph Maximise "The max-min fair frequencies"
    Chromatic "chromatic" Graph Minimise "Fewest colours; a whole weight asks for that many"
    PFair "p-fair" Graph Decide "Whether a schedule meets the weights with drift below 1"
    Rigid "rigid" Graph Minimise "Least c for which a rigid schedule grants every weight divided by c"
    TreeMax "tree-max" Shares Minimise "Least MAX over scheduling trees"
    TreeAve "tree-ave" Shares Minimise "Least AVE over scheduling trees"
    PerfectMax "perfect-max" Shares Minimise "Least MAX over all perfectly periodic schedules"
    PerfectAve "perfect-ave" Shares Minimise "Least AVE over all perfectly periodic schedules"
    Perfect "perfect" Shares Decide "Whether offsets exist for the given periods"
    Broadcast "broadcast" Shares Minimise "Least expected waiting time of any cycle, periodic or not"
    Makespan "makespan" Calls Minimise "Least finishing time of all calls"
    Response "response" Calls Minimise "Least maximum wait between release and start"
    AdmitCalls "admit-calls" Calls Maximise "Largest share of the calls admitted within the delay"
    AdmitData "admit-data" Calls Maximise "Largest share of the data admitted within the delay"
    BinPacking "bin-packing" Packing Minimise "Fewest bins that hold all items"
    MaxClique "max-clique" Graph Maximise "The largest clique; with weights, the heaviest"
    IndependentSet "independent-set" Graph Maximise "The largest set of vertices without a conflict; with weights, the heaviest"
    VertexCover "vertex-cover" Graph Minimise "The smallest set of vertices that meets every edge; with weights, the lightest"
    IdenticalMachines "identical-machines" Jobs Minimise "Least makespan of jobs on identical machines"
    Linear "linear" Linear Minimise "The optimum of a linear or mixed-integer program"
}

impl Problem {
    /// Its name on the command line and in files.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// The kind of instance that it takes.
    pub fn kind(self) -> Kind {
        self.row().1
    }

    /// Whether its value is minimised or maximised, or it has none. A linear program may say otherwise.
    pub fn sense(self) -> Sense {
        self.row().2
    }

    /// The same on an instance.
    pub fn sense_on(self, instance: InstanceRef) -> Sense {
        match instance {
            InstanceRef::Linear(program) if program.maximises() => Sense::Maximise,
            _ => self.sense(),
        }
    }

    /// The question in a line.
    pub fn summary(self) -> &'static str {
        self.row().3
    }

    /// The problem whose solutions, values and proof rules this one shares; for most, the problem itself.
    pub fn base(self) -> Self {
        match self {
            Self::BinPacking => Self::Makespan,
            Self::MaxClique => Self::Qstab,
            _ => self,
        }
    }

    /// Whether the value `a` is strictly better than `b`, in the problem's own [sense](Self::sense).
    pub fn is_better(self, a: &Rational, b: &Rational) -> bool {
        self.sense().is_better(a, b)
    }

    /// The answer that bounds give, for the problems that ask whether their value is at most 1.
    pub fn answer(self, lower: Option<&Rational>, upper: Option<&Rational>) -> Option<bool> {
        let one = Rational::one();
        let (yes, no) = (upper.is_some_and(|upper| *upper <= one), lower.is_some_and(|lower| *lower > one));
        (matches!(self, Self::Stab | Self::Qstab) && (yes || no)).then_some(yes)
    }

    /// Whether a solution is an independent set or a vertex cover.
    pub fn chooses_vertices(self) -> bool {
        matches!(self, Self::IndependentSet | Self::VertexCover)
    }

    /// Whether calls may be rejected.
    pub fn is_admission(self) -> bool {
        matches!(self, Self::AdmitCalls | Self::AdmitData)
    }

    /// Refuses an instance on which the question has no meaning.
    pub fn accepts(self, instance: InstanceRef) -> Result<()> {
        let refuse = |why: String| Err(Error::input(format!("{self} {why}")));
        if self == Self::BinPacking && !instance.kind().is_like(self.kind()) {
            let kind = instance.kind().name();
            return refuse(format!(
                "needs items, but this instance is of kind {kind:?}; a list of sizes needs the header \"size\", or \"size,demand\", and a capacity"
            ));
        }
        instance.expect(self.kind(), self.name())?;
        if let InstanceRef::Graph(graph) = instance {
            require_common_scale(graph.weights(), graph.len())?;
        }
        match (self, instance) {
            (Self::Chromatic, InstanceRef::Graph(graph)) => {
                match graph.weights().iter().position(|w| !w.is_integer()) {
                    Some(v) => {
                        refuse(format!("needs whole weights, but vertex {} has {}", graph.name(v), graph.weights()[v]))
                    }
                    None => Ok(()),
                }
            }
            (Self::MaxMin, InstanceRef::Graph(graph)) if graph.weights().iter().all(Zero::is_zero) => {
                refuse("needs a vertex of positive weight".into())
            }
            (Self::Perfect, InstanceRef::Shares(shares)) if shares.periods().is_none() => {
                refuse("needs whole periods, not weights; perfect-max and perfect-ave take weights".into())
            }
            (_, InstanceRef::Linear(program)) => program.scaled().map(drop),
            (Self::BinPacking, InstanceRef::Calls(calls)) => calls.require_packing(),
            (Self::BinPacking, InstanceRef::Packing(packing)) => packing.require_fitting(),
            (_, InstanceRef::Packing(_)) => self.accepts(instance.item_by_item()?),
            (_, InstanceRef::Calls(calls)) if !self.is_admission() => calls.require_carriable(),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What else the literature calls the problems, for the hint after an unknown name.
const SYNONYMS: &[(&str, &str)] = &[
    ("coloring", "chromatic"),
    ("graph-coloring", "chromatic"),
    ("vertex-coloring", "chromatic"),
    ("fractional-coloring", "fractional-chromatic"),
    ("clique", "max-clique"),
    ("mis", "independent-set"),
    ("stable-set", "independent-set"),
    ("bpp", "bin-packing"),
    ("cutting-stock", "bin-packing"),
    ("p||cmax", "identical-machines"),
    ("parallel-machines", "identical-machines"),
    ("lp", "linear"),
    ("mip", "linear"),
    ("milp", "linear"),
    ("integer-program", "linear"),
    ("knapsack", "linear"),
];

impl FromStr for Problem {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|p| p.name() == name);
        found.ok_or_else(|| Error::unknown_despite("problem", name, Self::ALL.iter().map(|p| p.name()), SYNONYMS))
    }
}
