//! From the bytes of an instance file or a network file to what it holds.

use crate::choice::{self, Attempt};
use crate::content::Content;
use crate::graphs::dimacs;
use crate::networks::rwa;
use crate::reading::Reading;
use crate::text::files::{display_name, in_file};
use crate::text::input::Input;
use crate::text::{source, unicode, workbook};
use crate::topology::Topology;
use crate::{Instance, ReadOptions};
use checker::error::Result;
use std::path::Path;

/// A file in memory. Its path gives the suffix, and stands in messages.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
}

impl Reading {
    pub fn of_file(path: &Path, options: &ReadOptions) -> Result<Self> {
        Self::of_bytes(&in_file(path, source::load(path))?, path, options)
    }

    /// Each instance of a file. Where it holds several, each comes after its name, or else its number from 1.
    pub fn each_in(path: &Path, options: &ReadOptions) -> Vec<(Option<String>, Result<Self>)> {
        let start = Input { takes_all: true, ..Input::new(path, "", options) };
        let each = |Attempt { content, input, .. }: Attempt| match content {
            Content::Several(all) => Ok(all.into_iter().map(|own| (Some(own.0), in_file(path, own.1))).collect()),
            only => Ok(vec![(None, Ok(only.into_reading(&input)?))]),
        };
        let all = in_file(path, source::load(path)).and_then(|bytes| parse_on_stored_network(&bytes, start, each));
        all.unwrap_or_else(|error| vec![(None, Err(error))])
    }

    pub fn of_bytes(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self> {
        parse_on_stored_network(bytes, Input::new(path, "", options), |own| own.content.into_reading(&own.input))
    }

    /// The same for calls whose links are in memory too.
    pub fn of_files(file: File, network: Option<File>, options: &ReadOptions) -> Result<Self> {
        parse(file.bytes, Input::new(file.path, "", options), network, |own| own.content.into_reading(&own.input))
    }
}

impl Instance {
    /// Reads a file in any supported format, with warnings about what may be a mistake.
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

/// Parses with the links of the file that the options name, or else of the namesake of a list of lightpaths.
fn parse_on_stored_network<T>(bytes: &[u8], start: Input, finish: impl FnOnce(Attempt) -> Result<T>) -> Result<T> {
    let network = start.options.network.clone().or_else(|| rwa::namesake(start.path, start.options));
    let links = network.as_deref().map(|own| in_file(own, source::load(own))).transpose()?;
    parse(bytes, start, network.as_deref().zip(links.as_deref()).map(|(path, bytes)| File { path, bytes }), finish)
}

/// Decodes the bytes, reads them in the format that fits, and gives what `finish` makes of it.
fn parse<T>(
    bytes: &[u8],
    mut start: Input,
    network: Option<File>,
    finish: impl FnOnce(Attempt) -> Result<T>,
) -> Result<T> {
    let network = network.map(|own| read_network(own, &mut start)).transpose()?;
    let read = || {
        let (bytes, mut options) = (source::unpack(bytes)?, start.options.clone());
        let sheet = workbook::is_workbook(&bytes).then(|| workbook::sheet(&bytes, &start)).transpose()?;
        if sheet.is_some() {
            (options.pick, options.encoding) = (None, None);
        }
        let bytes = sheet.as_ref().map_or(&*bytes, |text| text.as_bytes());
        let (text, matrix) = dimacs::split_binary(bytes).map_or((bytes, None), |(text, matrix)| (text, Some(matrix)));
        let text = unicode::composed(source::decode(text, options.encoding.as_deref())?);
        finish(choice::read(&Input { text: &text, matrix, options: &options, ..start.clone() }, network.as_ref())?)
    };
    in_file(start.path, read())
}

/// The links for a list of calls, whose `Input` takes the warnings and the options that were used.
fn read_network(file: File, calls: &mut Input) -> Result<Topology> {
    let options = ReadOptions { format: calls.options.network_format.clone(), ..calls.options.clone() };
    let start = Input { as_network: true, ..Input::new(file.path, "", &options) };
    parse(file.bytes, start, None, |Attempt { content, input, .. }| {
        calls.used = input.used.clone();
        input.warnings.take().iter().for_each(|warning| calls.warn(format!("{}: {warning}", display_name(file.path))));
        match content {
            Content::Topology(topology) => Ok(topology),
            other => Topology::of(&other.into_instance(&input)?),
        }
    })
}
