//! The exact worst ratio of `greedy` and `dbls` over all real bandwidths, for unit durations on a star or a chain.
//! It rests on Z3's word, shares nothing with the tracing, and so serves to cross-check that.
//!
//! With unit durations both are first fit: each call takes the first step in which the calls before it leave room. One
//! formula asks whether some list makes first fit take g steps while a rival schedule takes t. For each t, g rises from
//! just above the best ratio so far until Z3 says no. Each yes is an instance, which is run and solved in the usual way.
//!
//! The formula has exactly the most calls allowed, and one that uses no link is absent. It loses nothing by asking for:
//! - the last call in step g, since a list can be cut after its first call there, and absent calls put before it;
//! - for `greedy`, a list sorted by step and within a step by bandwidth, since first fit then fills the steps alike;
//! - the rival's steps, and the links of a star, numbered in the order of their first use.

use super::members::member;
use super::witness;
use crate::audit::trial::Attempt;
use crate::audit::{Bench, Findings, Method, hunt};
use crate::engine::smt::{self, Answer, Values};
use checker::claim::Claimed;
use checker::class::{Class, Shape};
use checker::error::{Error, Result};
use checker::number::{self, Extended, fraction, whole};
use checker::problem::Problem;
use formats::Instance;
use itertools::{Itertools, iproduct};

/// Whether first fit can need `steps` where `rival` are enough.
///
/// Call i has the bandwidth `b_i`, and uses link l if `u_i_l`. It is in step s if `x_i_s`, and in the rival's if `y_i_s`.
#[derive(Clone, Copy)]
struct Question {
    shape: Shape,
    links: usize,
    calls: usize,
    by_bandwidth: bool,
    steps: usize,
    rival: usize,
}

/// An operator applied to `neutral` and the terms, which may be none.
fn apply(operator: &str, neutral: &str, terms: impl IntoIterator<Item = String>) -> String {
    format!("({operator} {neutral} {})", terms.into_iter().join(" "))
}

fn any(terms: impl IntoIterator<Item = String>) -> String {
    apply("or", "false", terms)
}

/// What the first `count` calls put on a link in one step of schedule `x` or `y`.
fn load(schedule: char, count: usize, link: usize, step: usize) -> String {
    apply("+", "0.0", (0..count).map(|i| format!("{schedule}w_{i}_{link}_{step}")))
}

impl Question {
    fn text(&self) -> String {
        let (mut text, mut facts) = (String::new(), Vec::new());
        for i in 0..self.calls {
            text += &format!("(declare-const b_{i} Real)\n");
            text.extend((0..self.links).map(|l| format!("(declare-const u_{i}_{l} Bool)\n")));
            facts.push(format!("(and (< 0.0 b_{i}) (<= b_{i} 1.0))"));
            facts.extend(self.path(i));
            facts.extend(self.first_fit(i));
            facts.extend(
                (1..self.rival).map(|s| format!("(=> y_{i}_{s} {})", any((0..i).map(|j| format!("y_{j}_{}", s - 1))))),
            );
        }
        for (schedule, steps) in [('x', self.steps), ('y', self.rival)] {
            self.schedule(schedule, steps, &mut text, &mut facts);
        }
        facts.push(format!("x_{}_{}", self.calls - 1, self.steps - 1));
        text + &facts.iter().map(|fact| format!("(assert {fact})")).join("\n")
    }

    /// Every call has one of the steps, and no link is overloaded.
    fn schedule(&self, name: char, steps: usize, text: &mut String, facts: &mut Vec<String>) {
        for (i, s) in iproduct!(0..self.calls, 0..steps) {
            *text += &format!("(declare-const {name}_{i}_{s} Bool)\n");
            facts.extend((0..s).map(|t| format!("(not (and {name}_{i}_{s} {name}_{i}_{t}))")));
            for l in 0..self.links {
                let (w, is_there) = (format!("{name}w_{i}_{l}_{s}"), format!("(and u_{i}_{l} {name}_{i}_{s})"));
                *text += &format!("(declare-const {w} Real)\n");
                facts.push(format!("(and (<= 0.0 {w}) (<= {w} b_{i}) (ite {is_there} (>= {w} b_{i}) (<= {w} 0.0)))"));
            }
        }
        facts.extend((0..self.calls).map(|i| any((0..steps).map(|s| format!("{name}_{i}_{s}")))));
        facts.extend(
            iproduct!(0..self.links, 0..steps).map(|(l, s)| format!("(<= {} 1.0)", load(name, self.calls, l, s))),
        );
    }

    /// The links of a call are at most two of a star, or a run of a chain.
    fn path(&self, i: usize) -> Vec<String> {
        let triples = iproduct!(0..self.links, 0..self.links, 0..self.links).filter(|(k, l, m)| k < l && l < m);
        if self.shape == Shape::Chain {
            return triples.map(|(k, l, m)| format!("(=> (and u_{i}_{k} u_{i}_{m}) u_{i}_{l})")).collect();
        }
        let in_order = |l: usize| format!("(=> u_{i}_{l} {})", any((0..=i).map(|j| format!("u_{j}_{}", l - 1))));
        let at_most_two = triples.map(|(k, l, m)| format!("(not (and u_{i}_{k} u_{i}_{l} u_{i}_{m}))"));
        at_most_two.chain((1..self.links).map(in_order)).collect()
    }

    /// A call is blocked in every step before its own, and stands in the right place of the list.
    fn first_fit(&self, i: usize) -> Vec<String> {
        let later = |call: usize, step: usize| any((step + 1..self.steps).map(|s| format!("x_{call}_{s}")));
        let blocked =
            |s| any((0..self.links).map(|l| format!("(and u_{i}_{l} (> (+ b_{i} {}) 1.0))", load('x', i, l, s))));
        let mut facts = (0..self.steps - 1).map(|s| format!("(=> {} {})", later(i, s), blocked(s))).collect_vec();
        match i.checked_sub(1) {
            Some(h) if self.by_bandwidth => facts.push(format!("(>= b_{h} b_{i})")),
            Some(h) => facts.extend(
                (0..self.steps)
                    .map(|s| format!("(=> x_{h}_{s} (or (and x_{i}_{s} (>= b_{h} b_{i})) {}))", later(i, s))),
            ),
            None => {}
        }
        facts
    }

    fn witness(&self, class: &Class, values: &Values) -> Result<Instance> {
        let call = |i: usize| {
            let used = (0..self.links).filter(|l| values.get(&format!("u_{i}_{l}")) == whole(1));
            let (first, last) = used.minmax().into_option()?;
            let from = match self.shape {
                Shape::Chain => first,
                Shape::Star | Shape::Packing | Shape::Jobs => usize::from(first < last) * (first + 1),
            };
            Some(((from, last + 1), values.get(&format!("b_{i}"))))
        };
        member(class, (0..self.calls).filter_map(call))
    }
}

/// Finds the worst list of at most `calls` calls.
pub fn cover(bench: &Bench, class: Class, findings: &mut Findings) -> Result<()> {
    let (Class { shape, links, calls, decreasing }, subject) = (class, &bench.subject);
    let name = subject.builtin()?.map(|builtin| builtin.algorithm.name);
    let is_for_ratio = bench.only.is_none() && matches!(subject.claim, None | Some(Claimed::Ratio(_)));
    if !matches!(name, Some("greedy" | "dbls")) || subject.problem != Problem::Makespan || !is_for_ratio {
        return Err(Error::input(
            "Z3 covers only the ratio of greedy and dbls for makespan, without --guarantee; leave out --backend",
        ));
    }
    findings.method = Method::Z3(class.to_string());
    let by_bandwidth = decreasing || name == Some("dbls");
    let mut question = Question { shape, links, calls, by_bandwidth, steps: 1, rival: 1 };
    let single = bench.attempt(&format!("one call of {class}"), member(&class, [((0, 1), whole(1))])?, None)?;
    findings.record(&single);
    let mut best = whole(1);
    while question.rival < calls && !findings.is_cut_short {
        question.steps =
            number::to_whole::<usize>(&(&best * whole(question.rival)).floor()).map_or(calls, |steps| steps) + 1;
        let answer =
            if question.steps > calls { Answer::Unsat } else { smt::ask(&question.text(), || bench.is_over())? };
        match answer {
            Answer::Sat(values) => {
                let attempt =
                    bench.attempt(&format!("Z3's witness in {class}"), question.witness(&class, &values)?, None)?;
                best = fraction(question.steps, question.rival);
                findings.is_cut_short = !confirms(&attempt, &best.clone().into())?;
                findings.record(&attempt);
            }
            Answer::Unsat => question.rival += 1,
            Answer::Unknown => findings.is_cut_short = true,
        }
    }
    hunt::tidy(bench, decreasing, findings)?;
    if findings.is_cut_short {
        return Ok(());
    }
    if findings.worst.as_ref().is_some_and(|worst| worst.row.ratio_lower > Some(best.clone().into())) {
        return Err(Error::internal(format!("Z3 ruled out ratios above {best}, but an instance has one")));
    }
    witness::generalise(bench, &[], findings)
}

/// Whether the checker certifies that a witness has the ratio. It is a fault of the formula if the witness cannot have it.
fn confirms(attempt: &Attempt, ratio: &Extended) -> Result<bool> {
    match attempt {
        Attempt::Stopped => Ok(false),
        Attempt::Done(trial) if trial.row.ratio_upper.as_ref() >= Some(ratio) => {
            Ok(trial.row.ratio_lower.as_ref() >= Some(ratio))
        }
        _ => Err(Error::internal(format!("Z3's witness does not have the ratio {ratio}"))),
    }
}
