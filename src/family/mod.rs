//! Instance generators. The same family, parameters and seed give the same instance on every machine.

pub mod calls;
mod colouring;
pub mod fair;
mod machines;
mod packing;
pub mod periodic;

pub use colouring::is_forest;

use checker::error::{Error, Result};
use checker::number::{self, Rational, parse_number};
use formats::Instance;
use rand::SeedableRng;
use std::ops::RangeInclusive;

/// The random source of every family.
pub type Random = rand_chacha::ChaCha8Rng;

/// One row of the table that `generate`, `list`, `audit` and `batch` read.
pub struct Family {
    pub name: &'static str,
    pub summary: &'static str,
    /// Each key with its default and its meaning.
    pub parameters: &'static [(&'static str, &'static str, &'static str)],
    pub build: fn(&Parameters, &mut Random) -> Result<Instance>,
    pub closure: fn(&Parameters) -> Closure,
}

/// The changes under which an instance stays in its family, where fewer items, calls, vertices or links count as in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    /// None: the family is a construction.
    Rigid,
    /// Dropping and reordering.
    Hereditary,
    /// These, other edges, and any numbers on the grid and in the range of the family's own.
    Free,
    /// The same, as long as the graph has no cycle.
    Acyclic,
}

/// The value of each of a family's keys.
pub struct Parameters(Vec<(&'static str, String)>);

impl Parameters {
    pub fn text(&self, key: &str) -> Result<&str> {
        let found = self.0.iter().find(|(own, _)| *own == key).map(|(_, value)| value.as_str());
        found.ok_or_else(|| Error::internal(format!("the family does not declare {key}")))
    }

    pub fn number(&self, key: &str) -> Result<Rational> {
        parse_number(self.text(key)?).map_err(|error| Error::input(format!("{key}: {}", error.cause())))
    }

    /// The numbers as the key `order` asks for them.
    fn ordered(&self, mut numbers: Vec<u64>) -> Result<Vec<u64>> {
        match self.text("order")? {
            "any" => {}
            "decreasing" => numbers.sort_unstable_by(|a, b| b.cmp(a)),
            other => return Err(Error::unknown("order", other, ["any", "decreasing"])),
        }
        Ok(numbers)
    }

    /// A whole number within `range`.
    pub fn count(&self, key: &str, range: RangeInclusive<usize>) -> Result<usize> {
        let text = self.text(key)?;
        let count = number::to_whole(&self.number(key)?).filter(|count| range.contains(count));
        count.ok_or_else(|| {
            Error::input(format!("{key}={text} must be a whole number from {} to {}", range.start(), range.end()))
        })
    }
}

impl Family {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        [
            colouring::FAMILIES,
            fair::FAMILIES,
            periodic::FAMILIES,
            calls::FAMILIES,
            packing::FAMILIES,
            machines::FAMILIES,
        ]
        .into_iter()
        .flatten()
    }

    pub fn named(name: &str) -> Result<&'static Self> {
        Self::all()
            .find(|family| family.name == name)
            .ok_or_else(|| Error::unknown("family", name, Self::all().map(|family| family.name)))
    }

    /// Builds the instance for `KEY=VALUE` settings.
    pub fn generate<'a>(&self, settings: impl IntoIterator<Item = &'a str>, seed: u64) -> Result<Instance> {
        (self.build)(&self.parameters(settings)?, &mut Random::seed_from_u64(seed))
    }

    fn parameters<'a>(&self, settings: impl IntoIterator<Item = &'a str>) -> Result<Parameters> {
        let mut values: Vec<_> = self.parameters.iter().map(|&(key, default, _)| (key, default.to_owned())).collect();
        for setting in settings {
            let (key, value) =
                setting.split_once('=').ok_or_else(|| Error::input(format!("{setting:?} is not KEY=VALUE")))?;
            let unknown =
                || Error::unknown(&format!("{} parameter", self.name), key, self.parameters.iter().map(|own| own.0));
            values.iter_mut().find(|(own, _)| *own == key).ok_or_else(unknown)?.1 = value.to_owned();
        }
        Ok(Parameters(values))
    }
}

/// Generates an instance from a description such as `"cycle n=5"`, as `certiopt generate` does.
pub fn generate(description: &str, seed: u64) -> Result<Instance> {
    let mut words = description.split_whitespace();
    Family::named(words.next().unwrap_or_default())?.generate(words, seed)
}

/// The changes that keep an instance in the family of this description.
pub fn closure(description: &str) -> Result<Closure> {
    let mut words = description.split_whitespace();
    let family = Family::named(words.next().unwrap_or_default())?;
    family.parameters(words).map(|parameters| (family.closure)(&parameters))
}
