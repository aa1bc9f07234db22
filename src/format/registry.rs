//! The table of instance formats, and the choice of one by name, suffix or content.

use super::input::{Content, Fit, Input};
use super::json::Json;
use super::{bpplib, dimacs, instance_json, orlib, rwa};
use crate::error::{Error, Result};
use itertools::Itertools;

/// One way to write an instance.
pub struct Format {
    pub name: &'static str,
    suffixes: &'static [&'static str],
    /// The options, of `pick`, `network` and `capacity`, that it has a use for.
    pub takes: &'static [&'static str],
    fit: fn(&Input) -> Fit,
    pub read: fn(&Input) -> Result<Content>,
}

const ON_NETWORK: &[&str] = &["network", "capacity", "pick"];

/// Of two formats that fit equally well, the earlier is taken.
#[rustfmt::skip]
pub const FORMATS: &[Format] = &[
    Format { name: "json", suffixes: &["json"], takes: &[], fit: fit_json, read: read_json },
    Format { name: "dimacs", suffixes: &["col", "clq", "dimacs", "b"], takes: &[], fit: dimacs::fit, read: dimacs::read },
    Format { name: "bpplib", suffixes: &["bpp"], takes: &[], fit: bpplib::fit, read: bpplib::read },
    Format { name: "orlib", suffixes: &[], takes: &["pick"], fit: orlib::fit, read: orlib::read },
    Format { name: "trf", suffixes: &["trf"], takes: ON_NETWORK, fit: rwa::fit_trf, read: rwa::read_trf },
    Format { name: "net", suffixes: &["net"], takes: &[], fit: rwa::fit_net, read: rwa::read_net },
];

fn fit_json(input: &Input) -> Fit {
    Fit::Sure.when(input.text.trim_start().starts_with('{'))
}

fn read_json(input: &Input) -> Result<Content> {
    instance_json::read(Json::parse(input.text)?, &mut input.warnings.borrow_mut()).map(Content::Instance)
}

/// The names of all formats.
pub fn names() -> impl Iterator<Item = &'static str> {
    FORMATS.iter().map(|format| format.name)
}

/// The format that `--format` names, or else the one that the content and the suffix point to.
pub fn choose(input: &Input) -> Result<&'static Format> {
    let by_suffix = |suffix: &str| FORMATS.iter().find(|format| format.suffixes.contains(&suffix));
    if let Some(name) = &input.options.format {
        let lower = name.to_lowercase();
        let named = FORMATS.iter().find(|format| format.name == lower).or_else(|| by_suffix(&lower));
        return named.ok_or_else(|| Error::unknown("format", name, names()));
    }
    let suffixed = by_suffix(&input.suffix());
    let mut possible = None;
    for format in suffixed.into_iter().chain(FORMATS) {
        match (format.fit)(input) {
            Fit::Sure => return Ok(format),
            Fit::Maybe => possible = possible.or(Some(format)),
            Fit::No => {}
        }
    }
    suffixed.or(possible).ok_or_else(|| {
        let fix = if input.as_network { "give the file its format's suffix" } else { "give --format" };
        let cause = format!("neither suffix nor content tells the format: {fix} ({})", names().join(", "));
        input.error(input.lines().next().unwrap_or(input.text), cause)
    })
}
