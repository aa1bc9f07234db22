//! The seeds and parameters of a plan. An algorithm runs once for each combination of those that it takes.

use crate::record::COLUMNS;
use checker::error::{Error, Result, shorten};
use formats::limits::at_most;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const SEED: &str = "seed";
/// Runs on one instance. Their rows are in memory together.
pub const RUNS: u64 = 100_000;
/// The fields of a row that are no columns of `results.csv`, but that a data frame may have.
const OTHER_FIELDS: [&str; 5] = ["ratio", "command", "parameters", "cited", "files"];

#[derive(Default)]
pub struct Sweep {
    seeds: Vec<u64>,
    parameters: BTreeMap<String, Vec<String>>,
}

/// The seed and the values of one run.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Variant {
    pub seed: Option<u64>,
    pub parameters: BTreeMap<String, String>,
}

impl Variant {
    pub fn value(&self, name: &str) -> Option<String> {
        if name == SEED { self.seed.map(|seed| seed.to_string()) } else { self.parameters.get(name).cloned() }
    }

    /// Each name with its value.
    pub fn values(&self) -> impl Iterator<Item = (&str, String)> {
        self.parameters.keys().map(String::as_str).chain([SEED]).filter_map(|name| Some((name, self.value(name)?)))
    }
}

impl Sweep {
    pub fn set_seeds(&mut self, seeds: impl Iterator<Item = u64>) -> Result<()> {
        self.seeds = seeds.take(RUNS as usize + 1).collect();
        match self.seeds.iter().duplicates().next() {
            _ if self.seeds.is_empty() => Err(Error::input("there must be at least one seed")),
            _ if self.seeds.len() as u64 > RUNS => Err(Error::input(format!("there can be at most {RUNS} seeds"))),
            Some(seed) => Err(Error::input(format!("the seed {seed} is given twice"))),
            None => Ok(()),
        }
    }

    pub fn add_parameter(&mut self, name: &str, values: Vec<String>) -> Result<()> {
        let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(is_in_name);
        let is_taken = COLUMNS.iter().any(|column| column.0 == name) || OTHER_FIELDS.contains(&name);
        let cause = match values.iter().duplicates().next() {
            _ if !is_word => "needs a name of letters, digits, _ and -, with a letter first".into(),
            _ if name == SEED => "is filled by the key \"seeds\"; choose another name".into(),
            _ if is_taken => "has the name of a column of the results; choose another".into(),
            _ if values.is_empty() => "has no values".into(),
            _ if values.iter().any(|value| value.contains('\0')) => "has a value with a NUL".into(),
            Some(value) => format!("has the value {:?} twice", shorten(value)),
            None => {
                self.parameters.insert(name.into(), values);
                return Ok(());
            }
        };
        Err(Error::input(format!("the parameter {:?} {cause}", shorten(name))))
    }

    /// The parameters, and then `seed` if there are seeds.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parameters.keys().map(String::as_str).chain(self.seeds.first().map(|_| SEED))
    }

    /// Every combination of what an algorithm `takes`. The seed changes fastest.
    pub fn variants(&self, takes: impl Fn(&str) -> bool) -> Result<Vec<Variant>> {
        let taken = self.parameters.iter().filter(|(name, _)| takes(name)).collect_vec();
        let mut seeds = self.seeds.iter().filter(|_| takes(SEED)).copied().map(Some).collect_vec();
        seeds.resize(seeds.len().max(1), None);
        let count = taken.iter().fold(seeds.len() as u64, |count, own| count.saturating_mul(own.1.len() as u64));
        at_most(count, RUNS, "runs on one instance")?;
        let choices = taken.iter().map(|&(name, values)| values.iter().map(move |value| (name.clone(), value.clone())));
        let variant = |(chosen, seed): (Vec<_>, _)| Variant { seed, parameters: chosen.into_iter().collect() };
        Ok(choices.multi_cartesian_product().cartesian_product(seeds).map(variant).collect())
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-')
}
