//! From the bytes of an instance file or a network file to what it holds.

use crate::content::Content;
use crate::graphs::dimacs;
use crate::networks::traffic;
use crate::registry::Format;
use crate::text::files::{display_name, in_file};
use crate::text::input::Input;
use crate::text::{source, unicode};
use crate::topology::Topology;
use crate::{Instance, ReadOptions, choice, summary};
use checker::error::Result;
use std::borrow::Cow;
use std::path::Path;

/// An instance, with what a person should be told about its file.
pub struct Reading {
    pub instance: Instance,
    pub warnings: Vec<String>,
    /// Such as `edge list`.
    pub format: &'static str,
    /// Such as `4 vertices, 6 edges`.
    pub size: String,
}

impl Reading {
    pub fn of_file(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::of_bytes(&in_file(path, source::load(path))?, path, options)
    }

    pub fn of_bytes(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self> {
        in_file(path, parse(bytes, path, options, false, Self::finish))
    }

    fn finish(content: Content, format: &Format, input: &Input) -> Result<Self> {
        let instance = match content {
            Content::Instance(Instance::Calls(calls)) if input.is_unused("links") => {
                traffic::relink(input, &calls)?.into_instance(input)?
            }
            content => content.into_instance(input)?,
        };
        input.warnings.borrow_mut().extend(unicode::lookalike_warning(instance.names()));
        for option in input.unused_options() {
            input.warn(format!("--{option} has no effect on this file, which was read as {}", format.name));
        }
        let size = summary::of_instance(&instance);
        Ok(Self { instance, warnings: input.warnings.take(), format: format.title, size })
    }
}

impl Instance {
    /// Reads a file in any supported format, with warnings about what was dropped.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<(Self, Vec<String>)> {
        Reading::of_file(path.as_ref(), options).map(|reading| (reading.instance, reading.warnings))
    }

    /// The same for a file that is in memory already.
    ///
    /// `name` gives the suffix, stands in messages, and tells where to look for the `.net` of a `.trf` file.
    ///
    /// ```
    /// # mod certiopt { pub use {certiopt_formats::Instance, checker::error::Error}; }
    /// let (graph, warnings) = certiopt::Instance::from_bytes(b"p edge 3 1\ne 1 2\n", "g.col", &Default::default())?;
    /// assert_eq!((graph.size(), warnings.len()), (3, 0));
    /// # Ok::<(), certiopt::Error>(())
    /// ```
    pub fn from_bytes(bytes: &[u8], name: impl AsRef<Path>, options: &ReadOptions) -> Result<(Self, Vec<String>)> {
        Reading::of_bytes(bytes, name.as_ref(), options).map(|reading| (reading.instance, reading.warnings))
    }
}

/// Decodes the bytes, reads them in the format that fits, and gives what `finish` makes of it.
fn parse<T>(
    bytes: &[u8],
    path: &Path,
    options: &ReadOptions,
    as_network: bool,
    finish: impl FnOnce(Content, &Format, &Input) -> Result<T>,
) -> Result<T> {
    let bytes = source::unpack(Cow::Borrowed(bytes))?;
    let (text, matrix) = dimacs::split_binary(&bytes).map_or((&*bytes, None), |(text, matrix)| (text, Some(matrix)));
    let mut warnings = Vec::new();
    let text = unicode::composed(source::decode(text.into(), options.encoding.as_deref(), &mut warnings)?);
    let input = Input { matrix, as_network, warnings: warnings.into(), ..Input::new(path, &text, options) };
    let reading = choice::read(&input, read_network)?;
    finish(reading.content, reading.format, &reading.input)
}

/// The links for the list of calls in `calls`, which also takes the warnings.
fn read_network(path: &Path, calls: &Input) -> Result<Topology> {
    calls.uses(&["network", "network-format"]);
    let options = ReadOptions { format: calls.options.network_format.clone(), network: None, ..calls.options.clone() };
    let finish = |content, _: &Format, links: &Input| {
        calls.uses(&links.used.borrow());
        links.warnings.take().iter().for_each(|warning| calls.warn(format!("{}: {warning}", display_name(path))));
        match content {
            Content::Topology(topology) => Ok(topology),
            other => Topology::of(&other.into_instance(links)?),
        }
    };
    in_file(path, source::load(path).and_then(|bytes| parse(&bytes, path, &options, true, finish)))
}
