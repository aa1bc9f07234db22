//! The layout of the steps for linear programs. Their numbers are for the rows and the objective in whole numbers.

use super::Exact;
use crate::limits;
use crate::number::integer::Int;
use serde::de::{self, Deserializer};
use serde::{Deserialize, Serialize, Serializer};
use std::fmt;
use std::sync::Arc;

/// No solution is better than `bound`. Without a bound, there is no solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Derivation {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bound: Option<Exact>,
    pub nodes: Arc<Vec<Inference>>,
}

/// A node of a derivation, which lists them in preorder.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Inference {
    /// The subtree in which the variable is at most the number follows, and then the one in which it is more.
    Branch(usize, Whole),
    /// The subtree in which the inequality is false follows, and then the one in which it is true. In each, that is a row.
    Split(Halfspace),
    /// The subtree that proves the inequality follows, and then one in which it is a row.
    Cut(Halfspace),
    /// One subtree follows, with the bounds that these rows imply in turn.
    Propagate(Vec<usize>),
    /// One subtree follows, without the values of integer variables that the multipliers rule out.
    Fix(Multipliers),
    Leaf(Multipliers),
}

/// The sum of the terms is at least `side`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Halfspace {
    pub terms: Vec<(usize, Whole)>,
    pub side: Whole,
}

/// Dual values of rows, as multiples of one over `unit`. With the unit 0 they are a Farkas ray.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Multipliers {
    pub unit: Whole,
    pub rows: Vec<(usize, Whole)>,
}

/// How much each variable changes in one step along a ray.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ray {
    pub direction: Vec<(usize, Whole)>,
}

/// A whole number. One that does not fit 64 bits is written as a string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Whole(pub Int);

impl Serialize for Whole {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(&self.0) {
            Ok(short) => serializer.serialize_i64(short),
            Err(_) => serializer.collect_str(&self.0),
        }
    }
}

impl<'a> Deserialize<'a> for Whole {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Digits).map(Self)
    }
}

struct Digits;

impl de::Visitor<'_> for Digits {
    type Value = Int;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a whole number, as a string if it does not fit 64 bits")
    }

    fn visit_i64<E>(self, number: i64) -> Result<Int, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Int, E> {
        Ok(number.into())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Int, E> {
        limits::at_most(text.len(), limits::DIGITS, "digits").map_err(E::custom)?;
        text.parse().map_err(E::custom)
    }
}
