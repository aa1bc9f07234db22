//! The released items that no example in the manual uses, with their signatures. If this file stops compiling, so do users' programs.

use certiopt::online::{Moment, Request};
use certiopt::{
    Backend, Bounds, Call, Calls, Claim, Counterexample, DecimalMark, Error, ErrorKind, Evidence, Extended, Grade,
    Graph, Instance, Link, Network, NodeKey, Outcome, Problem, Rational, ReadOptions, Rejection, Settings, Shares,
    Solution, Status, Verdict, Verification,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

type Result<T> = std::result::Result<T, Error>;
type Read = Result<(Instance, Vec<String>)>;
type Usable = fn(usize) -> bool;
type Observer = Arc<dyn Fn(&Bounds) + Send + Sync>;

/// Each function has the type beside it.
macro_rules! signatures {
    ($($function:expr => $signature:ty;)*) => { $(const _: $signature = $function;)* };
}

/// Each type has the public fields beside it.
macro_rules! fields {
    ($($owner:ty { $($field:ident: $kind:ty),* })*) => {
        $($(const _: for<'a> fn(&'a $owner) -> &'a $kind = |owner| &owner.$field;)*)*
    };
}

/// Each of the types has all of the traits.
macro_rules! traits {
    ($([$($bound:tt)*]: $($kind:ty),*;)*) => {
        $(const _: () = {
            const fn has<T: $($bound)*>() {}
            $(has::<$kind>();)*
        };)*
    };
}

signatures! {
    certiopt::run => fn(&str, &Instance) -> Result<Solution>;

    Error::kind => fn(&Error) -> ErrorKind;
    Error::cause => fn(&Error) -> &str;
    Extended::finite => fn(&Extended) -> Option<&Rational>;
    Problem::name => fn(Problem) -> &'static str;
    Settings::with_time_limit => fn(Settings, Duration) -> Settings;
    Settings::with_threads => fn(Settings, usize) -> Settings;
    Settings::with_backend => fn(Settings, Backend) -> Settings;

    Instance::read => fn(PathBuf, &ReadOptions) -> Read;
    Instance::from_bytes => fn(&[u8], PathBuf, &ReadOptions) -> Read;
    Instance::from_json => fn(&str) -> Result<Instance>;
    Instance::to_json => fn(&Instance) -> String;
    Instance::size => fn(&Instance) -> usize;
    Instance::Graph => fn(Graph) -> Instance;
    Instance::Shares => fn(Shares) -> Instance;
    Instance::Calls => fn(Calls) -> Instance;
    Solution::read => fn(PathBuf, &Instance) -> Result<Solution>;
    Solution::from_bytes => fn(&[u8], &Instance) -> Result<Solution>;
    Solution::from_json => fn(&str, &Instance) -> Result<Solution>;
    Solution::to_json => fn(&Solution, &Instance) -> String;
    Outcome::read => fn(PathBuf, &Instance) -> Result<Outcome>;
    Outcome::from_json => fn(&str, &Instance) -> Result<Outcome>;
    Outcome::to_json => fn(&Outcome, &Instance) -> String;

    Graph::name => fn(&Graph, usize) -> String;
    Graph::weights => fn(&Graph) -> &[Rational];
    Graph::adjacent => fn(&Graph, usize, usize) -> bool;
    |graph, v| graph.neighbours(v).next() => fn(&Graph, usize) -> Option<usize>;
    Shares::name => fn(&Shares, usize) -> String;
    Shares::weights => fn(&Shares) -> &[Rational];
    Calls::network => fn(&Calls) -> &Network;
    Calls::calls => fn(&Calls) -> &[Call];
    Network::is_directed => fn(&Network) -> bool;
    Network::links => fn(&Network) -> &[Link];
    Network::exits => fn(&Network, usize) -> &[(usize, usize)];
    Network::shortest_path => fn(&Network, usize, usize, Usable) -> Option<Vec<usize>>;

    Moment::time => fn(&Moment<'static>) -> u64;
    Moment::network => fn(&Moment<'static>) -> &'static Network;
    Moment::request => fn(&Moment<'static>, usize) -> Result<Request<'static>>;
    Moment::has_room => fn(&Moment<'static>, usize, usize) -> bool;
    Moment::start => fn(&mut Moment<'static>, usize) -> Result<bool>;
    Moment::start_along => fn(&mut Moment<'static>, usize, &[usize]) -> Result<bool>;
    Moment::wake_at => fn(&mut Moment<'static>, u64) -> Result<()>;

    Rejection::WrongInstance => fn(String) -> Rejection;
    Rejection::InvalidSolution => fn(String) -> Rejection;
    Rejection::Unsupported => fn(String) -> Rejection;
    Rejection::Malformed => fn(String) -> Rejection;
    Rejection::False => fn(Counterexample) -> Rejection;
    Rejection::Refutation => fn(String) -> Rejection;
    Rejection::TooLarge => fn(String) -> Rejection;
    Rejection::Abandoned => Rejection;
    [ErrorKind::Input, ErrorKind::Invalid, ErrorKind::Internal] => [ErrorKind; 3];
    [Backend::Auto, Backend::Ilp, Backend::Z3] => [Backend; 3];
    Verdict::Valid => fn(Box<Grade>) -> Verdict;
    Extended::Finite => fn(num_rational::BigRational) -> Extended;
}

/// These enums are exhaustive, so a new variant would break a user's `match`.
const _: fn(Status, Evidence, Claim, NodeKey, DecimalMark) = |status, evidence, claim, key, mark| {
    let (Status::Solved | Status::Open) = status;
    let (Evidence::Certified | Evidence::Solver) = evidence;
    let (Claim::Holds | Claim::Open | Claim::Violated) = claim;
    let (NodeKey::Id | NodeKey::Label) = key;
    let (DecimalMark::Point | DecimalMark::Comma) = mark;
};
const _: fn(Extended, Verification, Verdict) -> [Option<String>; 2] = |number, verification, verdict| {
    let (Extended::Finite(_) | Extended::Infinite) = number;
    let gap = match verification {
        Verification::Certified => None,
        Verification::Unproved { gap } => Some(gap),
    };
    match verdict {
        Verdict::Valid(_) => [gap, None],
        Verdict::Invalid(cause) | Verdict::Undecided(cause) => [gap, Some(cause)],
    }
};

fields! {
    Bounds { lower: Option<Rational>, upper: Option<Rational> }
    Call { from: usize, to: usize, bandwidth: Rational, duration: u64, release: u64, path: Option<Vec<usize>> }
    Grade {
        value: Option<Extended>, optimum: Bounds, evidence: Evidence, ratio: Option<[Extended; 2]>, claim: Option<Claim>
    }
    Link { from: usize, to: usize, capacity: Rational }
    Outcome {
        problem: Problem, status: Status, evidence: Evidence, answer: Option<bool>, value: Option<Rational>,
        lower: Option<Rational>, upper: Option<Rational>, solution: Option<Solution>, elapsed: Duration
    }
    ReadOptions {
        format: Option<String>, network: Option<PathBuf>, capacity: Option<Rational>, pick: Option<String>,
        nodes: Option<NodeKey>, decimal: Option<DecimalMark>, encoding: Option<String>
    }
    Request<'static> { from: usize, to: usize, bandwidth: &'static Rational, path: Option<&'static [usize]> }
    Settings {
        time_limit: Option<Duration>, threads: Option<usize>, memory_limit: Option<u64>, backend: Backend,
        interrupt: Arc<AtomicBool>, observer: Option<Observer>
    }
}

traits! {
    [Clone + Debug + Send + Sync]: Instance, Graph, Shares, Calls, Network, Link, Solution, Outcome, Verdict, Grade;
    [Clone + Debug + Eq]: Bounds, Call, Counterexample, Extended, Rejection, Verification;
    [Copy + Debug + Eq]: Backend, Claim, DecimalMark, ErrorKind, Evidence, NodeKey, Problem, Status;
    [Copy + Debug]: Request<'static>;
    [Clone + Default + Send + Sync]: Backend, Bounds, ReadOptions, Settings;
    [Clone + std::error::Error + Send + Sync]: Counterexample, Error, Rejection;
    [Display]: Extended, Outcome, Problem, Verdict;
    [Ord]: Claim, Extended;
    [Hash]: Call, Problem;
    [From<Rational>]: Extended;
    [clap::Args]: ReadOptions;
    [clap::ValueEnum]: Backend, DecimalMark, NodeKey;
}
