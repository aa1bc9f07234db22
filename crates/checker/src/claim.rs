//! What is claimed of a heuristic, as papers state it: `3/2`, `11/9 OPT + 6/9` or `floor(17/10 OPT)`.

use crate::error::{Error, Result, shorten};
use crate::number::{Ordered, Rational, parse_number};
use num_traits::{One, Signed, Zero};
use std::fmt;
use std::str::FromStr;

/// A bound on a heuristic's value that never falls as the optimum rises.
#[derive(Clone, Debug)]
pub enum Claimed {
    /// The ratio to the optimum is at most this.
    Ratio(Rational),
    /// The value is no worse than `factor` times the optimum plus `offset`, rounded.
    Affine { factor: Rational, offset: Rational, rounding: Rounding },
}

impl PartialEq for Claimed {
    fn eq(&self, other: &Self) -> bool {
        fn parts(claimed: &Claimed) -> (Ordered<&Rational>, Option<(Ordered<&Rational>, Rounding)>) {
            match claimed {
                Claimed::Ratio(ratio) => (Ordered(ratio), None),
                Claimed::Affine { factor, offset, rounding } => (Ordered(factor), Some((Ordered(offset), *rounding))),
            }
        }
        parts(self) == parts(other)
    }
}

impl Eq for Claimed {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    None,
    Floor,
    Ceil,
}

impl Claimed {
    /// Whether it allows the same ratio at every optimum.
    pub fn is_proportional(&self) -> bool {
        !matches!(self, Self::Affine { offset, rounding, .. } if !offset.is_zero() || *rounding != Rounding::None)
    }

    /// The worst value that it allows at this optimum. A ratio is read as for a minimum.
    pub fn allowed(&self, optimum: &Rational) -> Rational {
        match self {
            Self::Ratio(ratio) => ratio * optimum,
            Self::Affine { factor, offset, rounding } => match (factor * optimum + offset, rounding) {
                (exact, Rounding::None) => exact,
                (exact, Rounding::Floor) => exact.floor(),
                (exact, Rounding::Ceil) => exact.ceil(),
            },
        }
    }
}

impl FromStr for Claimed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.trim().to_lowercase().replace('−', "-");
        if !lower.contains("opt") {
            return parse_number(text).map(Self::Ratio);
        }
        affine(&lower).ok_or_else(|| {
            let forms = "3/2, '11/9 OPT + 6/9', 'floor(17/10 OPT)' or 'ceil(3.875 OPT)'";
            Error::input(format!("{:?} is not a claim: write it like {forms}", shorten(text)))
        })
    }
}

fn affine(text: &str) -> Option<Claimed> {
    let brackets = [
        ("floor", ["(", ")"], Rounding::Floor),
        ("ceil", ["(", ")"], Rounding::Ceil),
        ("", ["⌊", "⌋"], Rounding::Floor),
        ("", ["⌈", "⌉"], Rounding::Ceil),
    ];
    let rounded = brackets.into_iter().find_map(|(word, [open, close], rounding)| {
        let (inside, outside) = text.strip_prefix(word)?.trim_start().strip_prefix(open)?.rsplit_once(close)?;
        Some((inside, outside, rounding))
    });
    let (inside, outside, rounding) = rounded.unwrap_or((text, "", Rounding::None));
    let (before, after) = inside.split_once("opt")?;
    let factor = match before.trim() {
        "" => Rational::one(),
        before => bracketed(before.strip_suffix(['*', '·', '×']).unwrap_or(before))?,
    };
    // Only a whole number can be moved inside the rounding.
    let offset = term(after)? + term(outside).filter(Rational::is_integer)?;
    (!factor.is_negative()).then_some(Claimed::Affine { factor, offset, rounding })
}

/// Nothing, or a number after its sign.
fn term(text: &str) -> Option<Rational> {
    match text.trim().split_at_checked(1) {
        Some(("+", number)) => bracketed(number),
        Some(("-", number)) => bracketed(number).map(|number| -number),
        _ => text.trim().is_empty().then(Rational::zero),
    }
}

fn bracketed(text: &str) -> Option<Rational> {
    let text = text.trim();
    parse_number(text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text)).ok()
}

impl fmt::Display for Claimed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (factor, offset, rounding) = match self {
            Self::Ratio(ratio) => return ratio.fmt(f),
            Self::Affine { factor, offset, rounding } => (factor, offset, rounding),
        };
        let mut text = if factor.is_one() { "OPT".to_owned() } else { format!("{factor} OPT") };
        if !offset.is_zero() {
            text += &format!(" {} {}", if offset.is_negative() { '-' } else { '+' }, offset.abs());
        }
        match rounding {
            Rounding::None => f.write_str(&text),
            Rounding::Floor => write!(f, "floor({text})"),
            Rounding::Ceil => write!(f, "ceil({text})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::whole;

    #[test]
    fn reads_claims_as_papers_write_them() {
        for (text, shown, at_three) in [
            ("1.5", "3/2", "9/2"),
            ("11/9 OPT + 6/9", "11/9 OPT + 2/3", "13/3"),
            ("(11/9)*opt+(6/9)", "11/9 OPT + 2/3", "13/3"),
            ("floor(17/10 OPT)", "floor(17/10 OPT)", "5"),
            ("⌊1.7·OPT⌋", "floor(17/10 OPT)", "5"),
            ("ceil (3.875 OPT) + 1", "ceil(31/8 OPT + 1)", "13"),
            ("2OPT − 1", "2 OPT - 1", "5"),
            ("OPT", "OPT", "3"),
        ] {
            let claimed: Claimed = text.parse().unwrap();
            assert_eq!([claimed.to_string(), claimed.allowed(&whole(3)).to_string()], [shown, at_three]);
            assert_eq!(shown.parse::<Claimed>().unwrap(), claimed);
        }
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for text in
            ["OPT/2", "1 + 2 OPT", "2 OPT 1", "-1 OPT", "floor(OPT) + 1/2", "floor(2 OPT", "OPT + OPT", "1 1/2 OPT"]
        {
            assert!(text.parse::<Claimed>().unwrap_err().cause().contains("is not a claim"), "{text}");
        }
    }
}
