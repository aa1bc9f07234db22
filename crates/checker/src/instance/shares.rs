//! Clients that share one channel.
//!
//! On a broadcast disk a client is a page that is asked for with some probability, and the best share for it is in
//! proportion to the square root of that probability. An instance gives one of the two, and the other follows.

use super::Names;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{self, Rational};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::sync::{Arc, OnceLock};

/// The weight of the least likely page when square roots are rounded.
const ROOT_SCALE: u64 = 1_000_000_000;

/// Whole numbers and their sum.
type Scaled = (Vec<BigUint>, BigUint);

/// The share of a channel that each client requests. Clients are numbered from 0.
#[derive(Clone, Debug)]
pub struct Shares {
    names: Names,
    /// The long lists are shared, since every solve takes a copy of its instance.
    weights: Arc<[Rational]>,
    by_period: bool,
    probabilities: Option<Arc<[Rational]>>,
    integers: Arc<OnceLock<Scaled>>,
    demands: Arc<OnceLock<Scaled>>,
}

impl Shares {
    /// Clients with positive weights. Without `names` they are called 1 to n.
    pub fn from_weights(names: Option<Names>, weights: Vec<Rational>) -> Result<Self> {
        let names = Self::validate(names, &weights)?;
        number::require_common_scale(&weights, weights.len())?;
        let (integers, demands) = Default::default();
        Ok(Self { names, weights: weights.into(), by_period: false, probabilities: None, integers, demands })
    }

    fn validate(names: Option<Names>, weights: &[Rational]) -> Result<Names> {
        let count = limits::at_most(weights.len(), limits::CLIENTS, "clients")?;
        let names = names.unwrap_or_else(|| Names::numbered(count));
        if count == 0 {
            return Err(Error::input("the list of clients is empty"));
        }
        if names.len() != count {
            return Err(Error::input(format!("there are {} clients but {count} numbers", names.len())));
        }
        weights.iter().try_for_each(Self::require_positive)?;
        Ok(names)
    }

    /// Clients with positive periods; the period p is the weight 1/p.
    pub fn from_periods(names: Option<Names>, periods: Vec<Rational>) -> Result<Self> {
        let names = Self::validate(names, &periods)?;
        Ok(Self { by_period: true, ..Self::from_weights(Some(names), periods.iter().map(Rational::recip).collect())? })
    }

    /// Pages with positive access probabilities, which need not sum to 1. The weights are their square roots.
    pub fn from_probabilities(names: Option<Names>, probabilities: Vec<Rational>) -> Result<Self> {
        let Self { names, weights: probabilities, .. } = Self::from_weights(names, probabilities)?;
        let demands = scaled(&probabilities);
        let shares = Self::from_weights(Some(names), roots(&demands.0).into_iter().map(number::whole).collect())?;
        Ok(Self { probabilities: Some(probabilities), demands: Arc::new(demands.into()), ..shares })
    }

    /// The rule for one weight, period or probability, for readers that know its place in a file.
    pub fn require_positive(x: &Rational) -> Result<()> {
        if x.is_positive() {
            return Ok(());
        }
        Err(Error::input(format!("a share, period or probability must be positive, not {x}")))
    }

    /// The number of clients.
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Whether there is no client.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The names of the clients.
    pub fn names(&self) -> &Names {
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
    pub fn is_by_period(&self) -> bool {
        self.by_period
    }

    /// The periods, if the instance gave periods and all are whole.
    pub fn periods(&self) -> Option<Vec<BigUint>> {
        self.by_period.then(|| self.weights.iter().map(|w| number::to_whole(&w.recip())).collect()).flatten()
    }

    /// Whole numbers in proportion to the weights, and their sum: a share is the one over the other.
    pub fn integers(&self) -> (&[BigUint], &BigUint) {
        let (integers, total) = self.integers.get_or_init(|| scaled(&self.weights));
        (integers, total)
    }

    /// The access probabilities, if the instance gave them, before they are normalised to sum 1.
    pub fn probabilities(&self) -> Option<&[Rational]> {
        self.probabilities.as_deref()
    }

    /// Whole numbers in proportion to the access probabilities, and their sum. By default they are the weights squared.
    pub fn demands(&self) -> (&[BigUint], &BigUint) {
        let squares = || with_sum(self.integers().0.iter().map(|weight| weight * weight).collect());
        let (demands, total) = self.demands.get_or_init(squares);
        (demands, total)
    }

    /// No schedule has a smaller expected waiting time. This is (sum of sqrt p)^2 / 2 with the roots rounded down.
    ///
    /// A page with the fraction f of the slots waits at least 1 / (2f), and by Cauchy-Schwarz the sum of p / f is at
    /// least (sum of sqrt p)^2. With c the least p / w^2, each sqrt p is at least w sqrt c. So the bound holds
    /// whatever the weights w are, and loses nothing when they are the exact roots.
    pub fn least_waiting_time(&self) -> Rational {
        let ((weights, total), (demands, all_demand)) = (self.integers(), self.demands());
        let quotients = demands.iter().zip(weights).map(|(demand, weight)| (demand, weight * weight));
        let least = quotients.min_by(|(a, b), (c, d)| (*a * d).cmp(&(*c * b)));
        least.map_or_else(Rational::zero, |(demand, square)| {
            number::fraction(demand * total * total, square * all_demand * 2u8)
        })
    }

    /// The client's normalised share.
    pub fn share(&self, client: usize) -> Rational {
        let (integers, total) = self.integers();
        number::fraction(integers[client].clone(), total.clone())
    }
}

fn with_sum(integers: Vec<BigUint>) -> Scaled {
    let total = integers.iter().sum();
    (integers, total)
}

fn scaled(numbers: &[Rational]) -> Scaled {
    if numbers.iter().all(Rational::is_integer) {
        return with_sum(numbers.iter().map(|x| x.numer().magnitude().clone()).collect());
    }
    with_sum(number::to_integers(numbers).0)
}

/// Whole numbers in proportion to the square roots: exactly if there are such, and else rounded down on a scale
/// where the smallest is [`ROOT_SCALE`].
fn roots(demands: &[BigUint]) -> Vec<BigUint> {
    let Some(least) = demands.iter().min() else { return Vec::new() };
    // sqrt(d / least) is rational exactly when d * least is a square.
    let exact_root = |demand: &BigUint| {
        let product = demand * least;
        Some(product.sqrt()).filter(|root| root * root == product)
    };
    match demands.iter().map(exact_root).collect::<Option<Vec<_>>>() {
        Some(roots) => {
            let common = roots.iter().fold(least.clone(), |common, root| (root % &common).gcd(&common));
            roots.into_iter().map(|root| root / &common).collect()
        }
        None => demands.iter().map(|demand| (demand * ROOT_SCALE.pow(2) / least).sqrt()).collect(),
    }
}
