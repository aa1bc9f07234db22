//! What `check` concludes, as data, as JSON and for a person.

use crate::console::{Exit, one_line};
use crate::engine::Bounds;
use crate::measure::Measures;
use checker::number::{Extended, Rational};
use checker::statement::Evidence;
use formats::decimal::{Towards, readable_extended};
use serde_json::{Value, json};
use std::fmt;

/// Whether a solution is valid, and how good it is.
#[derive(Clone, Debug)]
#[must_use]
pub enum Verdict {
    /// It is valid.
    Valid(Box<Grade>),
    /// It breaks a rule; this is the first violation.
    Invalid(String),
    /// Deciding its validity takes a solve, which reached a limit.
    Undecided(String),
}

/// The quality of a valid solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grade {
    /// Its value. A witness of a yes/no problem has none.
    pub value: Option<Extended>,
    /// What is known about the optimum.
    pub optimum: Bounds,
    /// Why that can be believed.
    pub evidence: Evidence,
    /// The least and the most that its ratio to the optimum can be. They are equal once the optimum is known.
    pub ratio: Option<[Extended; 2]>,
    /// For a linear program, the same for the amount by which it is worse than the optimum. It has a ratio only where
    /// the value and the optimum are both known to be positive.
    pub difference: Option<[Extended; 2]>,
    /// Whether the claimed ratio holds, if one was claimed.
    pub claim: Option<Claim>,
    pub(crate) measures: Measures,
}

/// Whether a ratio is at most the claimed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// It is.
    Holds,
    /// The bounds do not settle it.
    Open,
    /// It is larger.
    Violated,
}

impl Grade {
    /// The ratio, or else the difference.
    pub(crate) fn distance(&self) -> Option<&[Extended; 2]> {
        self.ratio.as_ref().or(self.difference.as_ref())
    }
}

impl Claim {
    pub(crate) fn of([least, most]: &[Extended; 2], claimed: &Rational) -> Self {
        let claimed = Extended::from(claimed.clone());
        match (*least > claimed, *most > claimed) {
            (true, _) => Self::Violated,
            (false, true) => Self::Open,
            (false, false) => Self::Holds,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        ["holds", "open", "violated"][self as usize]
    }

    pub(crate) fn exit(self) -> Exit {
        [Exit::Success, Exit::Open, Exit::Failure][self as usize]
    }
}

impl Verdict {
    pub(crate) fn exit(&self) -> Exit {
        match self {
            Self::Invalid(_) => Exit::Failure,
            Self::Undecided(_) => Exit::Open,
            Self::Valid(grade) => match (grade.claim, grade.distance()) {
                (Some(claim), _) => claim.exit(),
                (None, Some([least, most])) if least != most => Exit::Open,
                (None, _) => Exit::Success,
            },
        }
    }

    pub(crate) fn to_value(&self) -> Value {
        fn exact(x: Option<&impl ToString>) -> Value {
            x.map(ToString::to_string).into()
        }
        match self {
            Self::Invalid(message) => json!({"valid": false, "violation": {"message": message}}),
            Self::Undecided(message) => json!({"valid": null, "reason": message}),
            Self::Valid(grade) => {
                let Grade {
                    value,
                    optimum: Bounds { lower, upper, unbounded },
                    evidence,
                    ratio,
                    difference,
                    claim,
                    measures,
                } = &**grade;
                let mut optimum = json!({"lower": exact(lower.as_ref()), "upper": exact(upper.as_ref()), "evidence": evidence.name()});
                if *unbounded {
                    optimum["unbounded"] = true.into();
                }
                let ends =
                    |[least, most]: &[Extended; 2]| json!({"lower": least.to_string(), "upper": most.to_string()});
                let mut object = json!({
                    "valid": true,
                    "value": exact(value.as_ref()),
                    "optimum": grade.distance().map(|_| optimum),
                    "ratio": ratio.as_ref().map(ends),
                    "claim": claim.map(Claim::name),
                    "measures": measures,
                });
                if let Some(difference) = difference {
                    object["difference"] = ends(difference);
                }
                object
            }
        }
    }
}

fn interval([least, most]: [Option<Extended>; 2]) -> String {
    let shown = |x: &Option<Extended>, way: Towards| x.as_ref().map_or("unknown".into(), |x| way.readable_extended(x));
    if least == most {
        return shown(&least, Towards::Nearest);
    }
    format!("between {} and {}", shown(&least, Towards::Down), shown(&most, Towards::Up))
}

/// The verdict for a person, with the ratio first.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grade = match self {
            Self::Invalid(message) => return write!(f, "invalid: {}", one_line(message)),
            Self::Undecided(message) => return write!(f, "undecided: {message}"),
            Self::Valid(grade) => grade,
        };
        let Some([least, most]) = grade.distance() else { return write!(f, "valid: it is a witness") };
        let measure = if grade.ratio.is_some() { "ratio" } else { "difference" };
        write!(f, "valid: {measure} {}", interval([Some(least.clone()), Some(most.clone())]))?;
        if let Some(claim) = grade.claim {
            write!(f, "; the claim {}", ["holds", "stays open", "is violated"][claim as usize])?;
        }
        if let Some(value) = &grade.value {
            write!(f, "\nvalue    {}", readable_extended(value))?;
        }
        let bounds = [&grade.optimum.lower, &grade.optimum.upper].map(|x| x.clone().map(Extended::from));
        let basis = if grade.evidence == Evidence::Certified { "certified" } else { "on a solver's word" };
        write!(f, "\noptimum  {}, {basis}", if grade.optimum.unbounded { "unbounded".into() } else { interval(bounds) })
    }
}
