//! File formats, one to a file, and the entry points that choose between them.

pub mod instance_json;
pub mod json;
pub mod json_text;
pub mod solution_json;

mod bpplib;
mod dimacs;
mod edge_list;
mod gml;
mod graph6;
mod graphml;
mod input;
mod instance_table;
mod number_list;
mod options;
mod orlib;
mod registry;
mod rwa;
mod sndlib;
mod solution_table;
mod source;
mod spelling;
mod table;
mod topology;
mod traffic;
mod xml;

pub use options::{DecimalMark, NodeKey, ReadOptions};

use crate::error::Result;
use crate::instance::Instance;
use crate::solution::Solution;
use input::{Content, Input};
use json::Json;
use std::borrow::Cow;
use std::path::Path;
use topology::Topology;

/// The name of a path in messages.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// The text of a file, or of standard input for `-`, decompressed and decoded.
pub fn read_text(path: &Path) -> Result<String> {
    in_file(path, source::load(path).and_then(|bytes| text_of(bytes.into())).map(Cow::into_owned))
}

fn text_of(bytes: Cow<[u8]>) -> Result<Cow<str>> {
    source::decode(source::unpack(bytes)?, None, &mut Vec::new())
}

fn in_file<T>(path: &Path, result: Result<T>) -> Result<T> {
    result.map_err(|error| error.in_file(display_name(path)))
}

/// Decodes the bytes, reads them in the format that fits, and gives what `finish` makes of it, with the warnings.
fn parse<T>(
    bytes: Cow<[u8]>,
    path: &Path,
    options: &ReadOptions,
    as_network: bool,
    finish: impl FnOnce(Content, &Input) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let bytes = source::unpack(bytes)?;
    let (text, matrix) = dimacs::split_binary(&bytes).map_or((&*bytes, None), |(text, matrix)| (text, Some(matrix)));
    let mut warnings = Vec::new();
    let text = source::decode(text.into(), options.encoding.as_deref(), &mut warnings)?;
    let input = Input { matrix, as_network, warnings: warnings.into(), ..Input::new(path, &text, options) };
    let format = registry::choose(&input)?;
    let value = finish((format.read)(&input)?, &input)?;
    for option in input.unused_options() {
        input.warn(format!("--{option} has no effect on this file, which was read as {}", format.name));
    }
    Ok((value, input.warnings.into_inner()))
}

/// The links for the list of calls in `calls`, which also takes the warnings.
fn read_network(path: &Path, calls: &Input) -> Result<Topology> {
    calls.uses(&["network", "pick"]);
    let options = ReadOptions { format: None, network: None, capacity: None, ..calls.options.clone() };
    let finish = |content, _: &Input| match content {
        Content::Topology(topology) => Ok(topology),
        Content::Instance(instance) => Topology::of(&instance),
    };
    let parsed = source::load(path).and_then(|bytes| parse(bytes.into(), path, &options, true, finish));
    let (topology, warnings) = in_file(path, parsed)?;
    warnings.iter().for_each(|warning| calls.warn(format!("{}: {warning}", display_name(path))));
    Ok(topology)
}

impl Instance {
    /// Reads a file in any supported format, with warnings about what was dropped.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<(Self, Vec<String>)> {
        let path = path.as_ref();
        Self::from_bytes(&in_file(path, source::load(path))?, path, options)
    }

    /// The same for a file that is in memory already.
    ///
    /// `name` gives the suffix, stands in messages, and tells where to look for the `.net` of a `.trf` file.
    ///
    /// ```
    /// let (graph, warnings) = certiopt::Instance::from_bytes(b"p edge 3 1\ne 1 2\n", "g.col", &Default::default())?;
    /// assert_eq!((graph.size(), warnings.len()), (3, 0));
    /// # Ok::<(), certiopt::Error>(())
    /// ```
    pub fn from_bytes(bytes: &[u8], name: impl AsRef<Path>, options: &ReadOptions) -> Result<(Self, Vec<String>)> {
        let finish = |content, input: &Input| match content {
            Content::Instance(instance) => Ok(instance),
            Content::Topology(topology) => topology.into_graph(input).map(Self::Graph),
        };
        in_file(name.as_ref(), parse(bytes.into(), name.as_ref(), options, false, finish))
    }

    /// Reads an instance from JSON text.
    pub fn from_json(text: &str) -> Result<Self> {
        instance_json::read(Json::parse(text)?, &mut Vec::new())
    }

    /// The instance as JSON text.
    pub fn to_json(&self) -> String {
        instance_json::write(self)
    }
}

impl Solution {
    /// Reads a solution or a result file for `instance`.
    pub fn read(path: impl AsRef<Path>, instance: &Instance) -> Result<Self> {
        let path = path.as_ref();
        in_file(path, Self::from_text(&read_text(path)?, instance))
    }

    /// The same for bytes in memory, such as a heuristic's output.
    pub fn from_bytes(bytes: &[u8], instance: &Instance) -> Result<Self> {
        Self::from_text(&text_of(bytes.into())?, instance)
    }

    /// Reads JSON or a table.
    pub(crate) fn from_text(text: &str, instance: &Instance) -> Result<Self> {
        if text.trim_start().starts_with(['{', '[']) {
            return Self::from_json(text, instance);
        }
        solution_table::read(&Input::new(Path::new(""), text, &ReadOptions::default()), instance)
    }

    /// Reads a solution, or the solution inside a result, from JSON text.
    pub fn from_json(text: &str, instance: &Instance) -> Result<Self> {
        solution_json::read(Json::parse(text)?, instance)
    }

    /// The solution as JSON text, with the names of `instance`, which must be the one it belongs to.
    pub fn to_json(&self, instance: &Instance) -> String {
        solution_json::write(self, instance)
    }
}
