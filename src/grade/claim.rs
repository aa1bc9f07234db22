//! How far a value is from the optimum, and whether that settles a claim. Only certified bounds count.

use super::verdict::{Claim, Grade};
use crate::engine::Bounds;
use checker::claim::Claimed;
use checker::error::{Error, Result};
use checker::number::{Extended, Rational, whole};
use checker::problem::{Problem, Sense};
use checker::statement::Evidence;
use num_traits::Signed;
use std::borrow::Cow;

/// A problem, with the sense that it has on an instance.
#[derive(Clone, Copy)]
pub struct Objective {
    pub problem: Problem,
    pub sense: Sense,
}

impl Objective {
    /// Refuses a claim that says nothing about solutions.
    pub fn require_meaningful(self, claimed: &Claimed) -> Result<()> {
        let problem = self.problem;
        match (claimed, self.sense) {
            (_, Sense::Decide) => {
                Err(Error::input(format!("{problem} is a yes/no problem, so no ratio can be claimed")))
            }
            // A linear program's optimum may be negative.
            _ if matches!(problem, Problem::MaxMin | Problem::Linear) => Ok(()),
            (Claimed::Affine { factor, .. }, Sense::Maximise) if *factor > whole(1) => Err(Error::input(format!(
                "{problem} is maximised, so {claimed} would be the least value allowed; \
                 claim the ratio {factor}, or {} OPT",
                factor.recip()
            ))),
            _ => Ok(()),
        }
    }

    /// The best that the optimum can be, and the worst, which some solution reaches.
    fn ends(self, optimum: &Bounds) -> [Option<&Rational>; 2] {
        let [lower, upper] = [optimum.lower.as_ref(), optimum.upper.as_ref()];
        if self.sense == Sense::Maximise { [upper, lower] } else { [lower, upper] }
    }

    /// The least and the most that the ratio can be. For a linear program, both of its terms must be positive.
    pub fn ratio(self, value: &Extended, optimum: &Bounds) -> Option<[Extended; 2]> {
        let Some(value) = value.finite() else { return Some([Extended::Infinite, Extended::Infinite]) };
        let ([best, worst], one) = (self.ends(optimum), Extended::from(whole(1)));
        let smaller = if self.sense == Sense::Maximise { Some(value) } else { best };
        if self.problem == Problem::Linear && (optimum.unbounded || !smaller.is_some_and(Signed::is_positive)) {
            return None;
        }
        let against = |bound| match self.sense {
            Sense::Maximise => Extended::ratio(bound, value),
            _ => Extended::ratio(value, bound),
        };
        Some([worst.map_or(one.clone(), |worst| against(worst).max(one)), best.map_or(Extended::Infinite, against)])
    }

    /// For a linear program, the least and the most by which the value is worse than the optimum.
    pub fn difference(self, value: &Extended, optimum: &Bounds) -> Option<[Extended; 2]> {
        let value = value.finite().filter(|_| self.problem == Problem::Linear)?;
        let against = |bound: &Rational| {
            Extended::from(if self.sense == Sense::Maximise { bound - value } else { value - bound })
        };
        let ([best, worst], zero) = (self.ends(optimum), Extended::from(whole(0)));
        let least = if optimum.unbounded { Extended::Infinite } else { worst.map_or(zero.clone(), against).max(zero) };
        Some([least, best.map_or(Extended::Infinite, against)])
    }

    /// The verdict on a value, for an optimum within these bounds.
    pub fn settle(self, claimed: &Claimed, value: &Extended, optimum: &Bounds) -> Claim {
        if let (Claimed::Ratio(most), Some(ratio)) = (claimed, self.ratio(value, optimum)) {
            return Claim::of(&ratio, most);
        }
        let Some(value) = value.finite().filter(|_| !optimum.unbounded) else { return Claim::Violated };
        let [best, worst] = self.ends(optimum);
        if let Claimed::Ratio(most) = claimed {
            return self.settle_without_ratio(most, value, optimum);
        }
        // The better the optimum, the less the claim allows.
        let is_kept = |bound: Option<&Rational>| bound.map(|at| !self.sense.is_better(&claimed.allowed(at), value));
        match (is_kept(best), is_kept(worst)) {
            (Some(true), _) => Claim::Holds,
            (_, Some(false)) => Claim::Violated,
            _ => Claim::Open,
        }
    }

    /// An optimal solution keeps any ratio. Another breaks it if no factor turns the optimum into its value, or better.
    /// Where the optimum may be negative, a ratio claims nothing more.
    fn settle_without_ratio(self, most: &Rational, value: &Rational, optimum: &Bounds) -> Claim {
        let Some([least, largest]) = self.difference(&value.clone().into(), optimum) else { return Claim::Open };
        let (zero, [_, worst]) = (Extended::from(whole(0)), self.ends(optimum));
        let is_beyond =
            |worst: &Rational| self.sense == Sense::Maximise || self.sense.is_better(&(most * worst), value);
        if largest == zero {
            Claim::of(&[whole(1).into(), whole(1).into()], most)
        } else if least > zero
            && optimum.lower.as_ref().is_some_and(|own| !own.is_negative())
            && worst.is_some_and(is_beyond)
        {
            Claim::Violated
        } else {
            Claim::Open
        }
    }

    /// The verdict on a graded solution.
    pub fn judge(self, claimed: &Claimed, grade: &Grade) -> Option<Claim> {
        let grade = grade.certified_part(self.problem);
        match self.problem {
            // Its value is a ratio already, and its optimum is 1.
            Problem::MaxMin => Some(Claim::of(grade.ratio.as_ref()?, &claimed.allowed(&whole(1)))),
            _ => Some(self.settle(claimed, grade.value.as_ref()?, &grade.optimum)),
        }
    }
}

impl Grade {
    /// The grade without what rests on a solver's word. The bound that a checked solution reaches stays.
    pub(crate) fn certified_part(&self, problem: Problem) -> Cow<'_, Self> {
        if self.evidence == Evidence::Certified {
            return Cow::Borrowed(self);
        }
        let mut part = self.clone();
        if problem == Problem::Linear {
            part.optimum = Bounds::default();
        }
        *(if problem.sense() == Sense::Maximise { &mut part.optimum.upper } else { &mut part.optimum.lower }) = None;
        if let Some([least, most]) = &mut part.ratio {
            *most = Extended::Infinite;
            if problem == Problem::MaxMin {
                *least = whole(1).into();
            }
        }
        Cow::Owned(part)
    }
}
