//! The audit of a class with real sizes, from its first instance to its certificate.

use super::cells::{Explorer, Heuristic, Stop};
use super::follower::Follower;
use super::members::member;
use super::plain::Plain;
use super::target::Target;
use super::tree::Tree;
use super::witness;
use crate::audit::trial::Attempt;
use crate::audit::{Bench, Findings, Method, hunt};
use crate::record::Store;
use crate::trace::{MachineRule, OnlineRule, Unfollowed};
use checker::class::{Assumption, Class, Shape};
use checker::error::{Error, Result};
use checker::number::whole;
use checker::problem::Problem;
use formats::certificate::Certificate;

fn heuristic<'a>(bench: &Bench, class: &Class, function: Option<Follower<'a>>) -> Result<Heuristic<'a>> {
    let subject = &bench.subject;
    let builtin = subject.builtin()?.map(|builtin| builtin.algorithm);
    if class.shape == Shape::Jobs {
        if let Some(claimed) = subject.claim.as_ref().filter(|claimed| !claimed.is_proportional()) {
            return Err(Error::input(format!(
                "durations may be of any scale, so claim a plain ratio, and not {claimed}"
            )));
        }
    } else if class.links > 1
        && (subject.problem == Problem::BinPacking || builtin.is_some_and(|own| own.problem == Problem::BinPacking))
    {
        return Err(Error::input(format!("\"{class}\" has several links, so its members are no packings")));
    }
    let rule = builtin.and_then(|algorithm| OnlineRule::named(algorithm.name)).map(Heuristic::Rule);
    let for_jobs = builtin.and_then(|algorithm| MachineRule::named(algorithm.name)).map(Heuristic::Machines);
    let found = function.map(Heuristic::Function).or(rule).or(for_jobs);
    found.filter(|_| subject.problem.base() == class.problem() && bench.only.is_none()).ok_or_else(|| {
        Error::input(
            "real sizes are covered only for the makespan of greedy and dbls, of the rules for bins and machines, \
             and of Python functions, and without --guarantee; add grain=G to enumerate the multiples of 1/G, or use --family \
             with --hunt",
        )
    })
}

/// Finds the exact worst ratio of a class and proves it, unless a limit or a failure of the heuristic comes first.
pub fn cover(bench: &Bench, class: Class, store: Option<&Store>, findings: &mut Findings) -> Result<()> {
    let (limit, stop, exact_floats) = (|| bench.call_limit(), || bench.is_over(), bench.exact_floats);
    let problem = bench.subject.problem;
    let follower = |function| {
        Follower::new(Plain { function, problem, class, is_exact: exact_floats, limit: &limit, stop: &stop })
    };
    let (heuristic, name) =
        (heuristic(bench, &class, bench.subject.function.as_deref().map(follower))?, format!("a member of {class}"));
    findings.method = Method::Cells(class, None);
    let single = bench.attempt(&name, member(&class, [((0, 1), whole(1))])?, None)?;
    findings.record(&single);
    if !matches!(&single, Attempt::Done(trial) if trial.row.error.is_none()) {
        findings.is_cut_short = true;
        return Ok(());
    }
    let claims = witness::claims(bench, findings)?;
    let assumed = match &heuristic {
        Heuristic::Rule(rule) => rule.assumptions(&class),
        Heuristic::Machines(rule) => rule.assumptions(&class),
        Heuristic::Function(_) => Vec::new(),
    };
    let mut explorer = Explorer { bench, findings, heuristic, assumed, target: Target::new(claims), name };
    let grown = grow(&mut explorer, class, store);
    let Explorer { assumed, target: Target { ratio, claims, .. }, .. } = explorer;
    let tree = match grown {
        Ok(tree) => Some(tree),
        Err(Stop::Early) => None,
        Err(Stop::Unfollowed(why)) => return Err(unfollowed(bench, class, why)),
        Err(Stop::Failed(error)) => return Err(error),
    };
    findings.is_cut_short = tree.is_none();
    if class.shape != Shape::Jobs {
        hunt::tidy(bench, class.decreasing, findings)?;
    }
    let Some(tree) = tree else { return Ok(()) };
    let heuristic = bench.subject.name.clone();
    let certificate = Certificate { class, heuristic, assumed, exact_floats, ratio, claims };
    if !findings.is_within(&certificate) {
        return Err(unfollowed(
            bench,
            class,
            Unfollowed("it does worse on plain numbers than when it is traced".into()),
        ));
    }
    tree.conclude(&certificate)?;
    witness::generalise(bench, &certificate.bounds().collect::<Vec<_>>(), findings)?;
    findings.method = Method::Cells(class, Some(certificate));
    Ok(())
}

fn grow<'a>(explorer: &mut Explorer, class: Class, store: Option<&'a Store>) -> Result<Tree<'a>, Stop> {
    // The higher the ratio, the sooner an on-line rule's lists are cut off. Shorter lists find much of it cheaply.
    for calls in (1..class.calls).filter(|_| explorer.assumed.contains(&Assumption::Online)).collect::<Vec<_>>() {
        let shorter = Class { calls, ..class };
        explorer.explore(&shorter, &mut Tree::new(shorter, &explorer.assumed, None)?)?;
    }
    explorer.findings.cells = 0;
    let mut tree = Tree::new(class, &explorer.assumed, store)?;
    explorer.explore(&class, &mut tree).map(|()| tree)
}

fn unfollowed(bench: &Bench, class: Class, Unfollowed(why): Unfollowed) -> Error {
    let family =
        if matches!(class.shape, Shape::Packing | Shape::Jobs) { class } else { Class { decreasing: false, ..class } };
    Error::input(format!(
        "{} cannot be followed, so nothing is covered: {why}. A hunt takes any function: give family=\"{family}\" and \
         hunt=True in place of all",
        bench.subject.name
    ))
}
