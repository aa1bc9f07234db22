//! Families of clients that share one channel.

mod three_primes;
mod zipf;

use super::{Closure, Family, Parameters, Random};
use checker::error::{Error, Result};
use checker::instance::Shares;
use checker::number::{Rational, whole};
use formats::{Instance, limits};
use rand::RngExt;

const CLIENTS: (&str, &str, &str) = ("n", "10", "clients");
const FIELD: (&str, &str, &str) = ("as", "weights", "what the numbers are: weights, or a broadcast's probabilities");

pub const FAMILIES: &[Family] = &[
    Family {
        name: "zipf",
        closure: |_| Closure::Rigid,
        summary: "Client i asks for a share in proportion to i^-theta",
        parameters: &[
            CLIENTS,
            ("theta", "0.8", "the skew, any fraction from -100 to 100"),
            ("digits", "6", "the smallest number is 10^digits and the rest are rounded; or exact, for a whole theta"),
            FIELD,
        ],
        build: |parameters, _| instance(parameters, zipf::numbers(parameters)?),
    },
    Family {
        name: "uniform",
        closure: |_| Closure::Free,
        summary: "Each client asks for a share that is drawn uniformly at random",
        parameters: &[CLIENTS, ("max", "1000000", "the numbers are whole, from 1 to this"), FIELD],
        build: uniform,
    },
    Family {
        name: "three-primes",
        closure: |_| Closure::Rigid,
        summary: "Periods pq, pr, qr and pqr that a perfect schedule meets exactly and no tree does",
        parameters: &[
            ("p", "2", "a prime"),
            ("q", "3", "another prime"),
            ("r", "5", "a third prime"),
            ("pq", "1", "clients of period pq"),
            ("pr", "1", "clients of period pr"),
            ("qr", "1", "clients of period qr; those of period pqr fill the channel"),
        ],
        build: |parameters, _| three_primes::build(parameters),
    },
];

fn clients(parameters: &Parameters) -> Result<usize> {
    parameters.count("n", 1..=limits::CLIENTS)
}

fn instance(parameters: &Parameters, numbers: Vec<Rational>) -> Result<Instance> {
    let shares = match parameters.text("as")? {
        "weights" => Shares::from_weights(None, numbers),
        "probabilities" => Shares::from_probabilities(None, numbers),
        other => Err(Error::unknown("value of as", other, ["weights", "probabilities"])),
    };
    shares.map(Instance::Shares)
}

fn uniform(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    let largest = parameters.count("max", 1..=usize::MAX)? as u64;
    instance(parameters, (0..clients(parameters)?).map(|_| whole(random.random_range(1..=largest))).collect())
}
