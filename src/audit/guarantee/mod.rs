//! The published guarantees as data: for whom, under which condition, in which exact form.

mod calls;
mod colouring;
mod fair;
mod independent_sets;
mod limit;
mod machines;
mod packing;
mod periodic;

use super::Builtin;
use crate::algorithm::Algorithm;
use crate::grade::{Claim, Grade};
use crate::record::Finding;
use checker::claim::{Claimed, Rounding};
use checker::number::{Extended, Rational, whole};
use checker::problem::Problem;
use checker::solution::Schedule;
use formats::{Instance, Solution};
use limit::Limit;

/// One row of the table that `list`, `check`, `audit` and `batch` read.
pub struct Guarantee {
    pub algorithms: &'static [&'static str],
    /// The problems under which it is tested.
    pub problems: &'static [Problem],
    /// The paper and the place in it. No two guarantees of one algorithm share it.
    pub source: &'static str,
    pub condition: &'static str,
    pub statement: &'static str,
    rule: Rule,
}

/// What a guarantee asks of a case; `None` if its condition is not met.
enum Rule {
    /// For calls that are all released at 0, whatever their bandwidths.
    AnyBandwidth(fn(&calls::Facts) -> Option<Form>),
    /// For calls that are all released at 0.
    Batch(fn(&calls::Facts) -> Option<Form>),
    /// For calls with any release times.
    Online(fn(&calls::Facts) -> Option<Form>),
    /// For a packing, whatever its sizes.
    AnySize(fn(&Case) -> Option<Form>),
    Other(fn(&Case) -> Option<Form>),
}

enum Form {
    /// The ratio to the optimum is at most this.
    Ratio(Limit),
    /// The value is at most this function of the optimum.
    Value(Claimed),
    /// A quantity, which lies between the first two numbers, is at most the third.
    Measure([Extended; 2], Rational),
}

impl Form {
    fn ratio(limit: Rational) -> Self {
        Self::Ratio(limit.into())
    }

    /// The value is at most this times the optimum, rounded up.
    fn ceiling(factor: Rational) -> Self {
        Self::Value(Claimed::Affine { factor, offset: whole(0), rounding: Rounding::Ceil })
    }

    fn measure(quantity: Extended, limit: Rational) -> Self {
        Self::Measure([quantity.clone(), quantity], limit)
    }
}

/// A valid solution of a built-in algorithm, with its grade.
pub struct Case<'a> {
    pub builtin: Builtin,
    pub problem: Problem,
    pub instance: &'a Instance,
    pub solution: &'a Solution,
    pub grade: &'a Grade,
}

impl Guarantee {
    fn all() -> impl Iterator<Item = &'static Self> {
        [
            fair::GUARANTEES,
            colouring::GUARANTEES,
            independent_sets::GUARANTEES,
            periodic::GUARANTEES,
            calls::GUARANTEES,
            packing::GUARANTEES,
            machines::GUARANTEES,
        ]
        .into_iter()
        .flatten()
    }

    /// The guarantees of an algorithm.
    pub fn of(algorithm: &Algorithm) -> impl Iterator<Item = &'static Self> {
        Self::all().filter(|own| own.algorithms.contains(&algorithm.name) && own.problems[0].kind() == algorithm.kind())
    }

    /// Whether it is tested under `problem`.
    pub fn is_for(&self, problem: Problem) -> bool {
        self.problems.contains(&problem) || self.problems.contains(&problem.base())
    }

    fn judge(&self, form: Form, grade: &Grade) -> Option<Finding> {
        // The ends of the measured range, each with its limit. The first is the most favourable.
        let [(least, generous), (most, strict)] = match form {
            Form::Ratio(limit) => grade.ratio.clone()?.map(|end| (end, limit.clone())),
            Form::Measure(ends, limit) => ends.map(|end| (end, limit.clone().into())),
            Form::Value(claimed) => {
                // The value over a bound on the optimum is an end of the ratio, and so is compared with this.
                let as_ratio = |optimum: &Option<Rational>| match optimum {
                    Some(optimum) if *optimum > whole(0) => (claimed.allowed(optimum) / optimum).into(),
                    _ => claimed.allowed(&whole(1)).into(),
                };
                let [least, most] = grade.ratio.clone()?;
                [(least, as_ratio(&grade.optimum.upper)), (most, as_ratio(&grade.optimum.lower))]
            }
        };
        let claim = match (generous.allows(&least), strict.allows(&most)) {
            (false, _) => Claim::Violated,
            (true, false) => Claim::Open,
            (true, true) => Claim::Holds,
        };
        let (source, statement, strain) = (self.source.into(), self.statement.into(), generous.strain(&least));
        Some(Finding { source, statement, measured: least, allowed: generous.to_string(), strain, claim })
    }
}

impl Case<'_> {
    /// Tests each guarantee that applies.
    pub fn findings(&self) -> Vec<Finding> {
        let grade = self.grade.certified_part(self.problem);
        self.forms().into_iter().filter_map(|(guarantee, form)| guarantee.judge(form, &grade)).collect()
    }

    /// The guarantees that apply whatever the sizes are, and so to a whole class if to one of its members.
    fn forms_for_all_sizes(&self) -> impl Iterator<Item = (&'static Guarantee, Form)> {
        self.forms().into_iter().filter(|own| matches!(own.0.rule, Rule::AnyBandwidth(_) | Rule::AnySize(_)))
    }

    /// Those of them that the worst ratio of a class need not settle.
    pub fn claims_for_all_sizes(&self) -> Vec<Claimed> {
        let claim = |(_, form)| if let Form::Value(claimed) = form { Some(claimed) } else { None };
        self.forms_for_all_sizes().filter_map(claim).collect()
    }

    /// The findings for a whole class, given that no member has a larger ratio than this case or violates `proved`.
    pub fn findings_for_all_sizes(&self, proved: &[Claimed]) -> Vec<Finding> {
        let carried = |(guarantee, form): (&Guarantee, Form)| {
            let follows = match (&form, &self.grade.ratio) {
                (Form::Value(claimed), _) if proved.contains(claimed) => true,
                (Form::Value(Claimed::Affine { factor, offset, .. }), Some([_, most])) => {
                    *offset >= whole(0) && *most <= factor.clone().into()
                }
                // The supremum of a class of jobs may be above the ratio of every member.
                (Form::Ratio(limit), _) if self.problem == Problem::IdenticalMachines => {
                    proved.iter().any(|own| limit.allows(&own.allowed(&whole(1)).into()))
                }
                _ => true,
            };
            let finding = guarantee.judge(form, self.grade)?;
            Some(Finding { claim: finding.claim.max(if follows { Claim::Holds } else { Claim::Open }), ..finding })
        };
        self.forms_for_all_sizes().filter_map(carried).collect()
    }

    fn forms(&self) -> Vec<(&'static Guarantee, Form)> {
        let facts = match &self.solution.schedule {
            Schedule::Calls(schedule) => {
                self.instance.view().as_calls().ok().and_then(|calls| calls::Facts::new(self.builtin, calls, schedule))
            }
            _ => None,
        };
        let form = |guarantee: &Guarantee| match guarantee.rule {
            Rule::AnyBandwidth(rule) | Rule::Batch(rule) => rule(facts.as_ref().filter(|facts| !facts.has_arrivals)?),
            Rule::Online(rule) => rule(facts.as_ref()?),
            Rule::AnySize(rule) | Rule::Other(rule) => rule(self),
        };
        let own = Guarantee::of(self.builtin.algorithm).filter(|own| own.is_for(self.problem));
        own.filter_map(|guarantee| Some((guarantee, form(guarantee)?))).collect()
    }
}

/// Rows of the table: algorithms, problems, source, condition, statement and rule.
macro_rules! guarantees {
    ($($algorithms:expr, [$($problem:ident)*] $source:literal $condition:literal $statement:literal $kind:ident($rule:expr);)*) => {
        pub const GUARANTEES: &[super::Guarantee] = &[$(super::Guarantee {
            algorithms: &$algorithms,
            problems: &[$(checker::problem::Problem::$problem),*],
            source: $source,
            condition: $condition,
            statement: $statement,
            rule: super::Rule::$kind($rule),
        }),*];
    };
}
use guarantees;

#[cfg(test)]
mod tests;
