//! Clients that share one channel.

use super::Names;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{self, Rational};
use num_bigint::BigUint;
use num_traits::Signed;
use std::sync::OnceLock;

/// The share of a channel that each client requests. Clients are numbered from 0.
#[derive(Clone, Debug)]
pub struct Shares {
    names: Names,
    weights: Vec<Rational>,
    by_period: bool,
    integers: OnceLock<(Vec<BigUint>, BigUint)>,
}

impl Shares {
    /// Clients with positive weights. Without `names` they are called 1 to n.
    pub(crate) fn from_weights(names: Option<Names>, weights: Vec<Rational>) -> Result<Self> {
        let count = limits::at_most(weights.len(), limits::CLIENTS, "clients")?;
        let names = names.unwrap_or_else(|| Names::numbered(count));
        if count == 0 {
            return Err(Error::input("the list of clients is empty"));
        }
        if names.len() != count {
            return Err(Error::input(format!("there are {} clients but {count} numbers", names.len())));
        }
        weights.iter().try_for_each(Self::require_positive)?;
        Ok(Self { names, weights, by_period: false, integers: OnceLock::new() })
    }

    /// Clients with positive periods; the period p is the weight 1/p.
    pub(crate) fn from_periods(names: Option<Names>, periods: Vec<Rational>) -> Result<Self> {
        let shares = Self::from_weights(names, periods)?;
        Ok(Self { weights: shares.weights.iter().map(Rational::recip).collect(), by_period: true, ..shares })
    }

    /// The rule for one weight or period, for readers that know its place in a file.
    pub(crate) fn require_positive(x: &Rational) -> Result<()> {
        if x.is_positive() { Ok(()) } else { Err(Error::input(format!("a share or period must be positive, not {x}"))) }
    }

    pub(crate) fn len(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn names(&self) -> &Names {
        &self.names
    }

    /// The name of a client.
    pub fn name(&self, client: usize) -> String {
        self.names.name(client)
    }

    /// The weights as given, before they are normalised to sum 1.
    pub fn weights(&self) -> &[Rational] {
        &self.weights
    }

    /// Whether the instance gave periods and not weights.
    pub(crate) fn is_by_period(&self) -> bool {
        self.by_period
    }

    /// The periods, if the instance gave periods and all are whole.
    pub(crate) fn periods(&self) -> Option<Vec<BigUint>> {
        self.by_period.then(|| self.weights.iter().map(|w| number::to_whole(&w.recip())).collect()).flatten()
    }

    /// Whole numbers in proportion to the weights, and their sum: a share is the one over the other.
    pub(crate) fn integers(&self) -> (&[BigUint], &BigUint) {
        let (integers, total) = self.integers.get_or_init(|| {
            let integers = number::to_integers(&self.weights).0;
            let total = integers.iter().sum();
            (integers, total)
        });
        (integers, total)
    }

    /// The client's normalised share.
    pub(crate) fn share(&self, client: usize) -> Rational {
        let (integers, total) = self.integers();
        number::fraction(integers[client].clone(), total.clone())
    }
}
