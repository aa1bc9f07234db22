//! From the bytes of an instance file or a network file to what it holds.

use crate::choice::{self, Attempt};
use crate::content::Content;
use crate::graphs::dimacs;
use crate::networks::rwa;
use crate::options::Part;
use crate::text::files::{display_name, in_file};
use crate::text::input::Input;
use crate::text::{source, unicode, workbook};
use crate::topology::Topology;
use crate::{Instance, ReadOptions, summary};
use checker::error::Result;
use std::path::Path;
use std::sync::{Arc, OnceLock};

/// A file in memory. Its path gives the suffix, and stands in messages.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
}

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

    /// Each instance of a file. Where it holds several, each comes after its name, or else its number from 1.
    pub fn each_in(
        path: &Path,
        options: &ReadOptions,
    ) -> Box<dyn ExactSizeIterator<Item = (Option<String>, Result<Self>)>> {
        let (labels, bytes) = (Arc::<OnceLock<Vec<String>>>::default(), in_file(path, source::load(path)));
        let (path, options) = (path.to_owned(), options.clone());
        let read = move |part| {
            Self::of_bytes(bytes.as_ref().map_err(Clone::clone)?, &path, &ReadOptions { part, ..options.clone() })
        };
        match (read(Part::Listed(labels.clone())), labels.get()) {
            (Err(_), Some(labels)) => {
                Box::new(labels.clone().into_iter().enumerate().map(move |(k, label)| (Some(label), read(Part::At(k)))))
            }
            (only, _) => Box::new(std::iter::once((None, only))),
        }
    }

    pub fn of_bytes(bytes: &[u8], path: &Path, options: &ReadOptions) -> Result<Self> {
        let network = options.network.clone().or_else(|| rwa::namesake(path, options));
        let links = network.as_deref().map(|own| in_file(own, source::load(own))).transpose()?;
        let network = network.as_deref().zip(links.as_deref()).map(|(path, bytes)| File { path, bytes });
        Self::of_files(File { path, bytes }, network, options)
    }

    /// The same for calls whose links are in memory too.
    pub fn of_files(file: File, network: Option<File>, options: &ReadOptions) -> Result<Self> {
        let mut start = Input::new(file.path, "", options);
        let network = network.map(|own| read_network(own, &mut start)).transpose()?;
        parse(file, &start, network.as_ref(), |Attempt { format, content, input }| {
            let instance = content.into_instance(&input)?;
            input.warnings.borrow_mut().extend(unicode::lookalike_warning(instance.names()));
            let size = summary::of_instance(&instance);
            Ok(Self { instance, warnings: input.warnings.take(), format: format.title, size })
        })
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

/// Decodes the bytes, reads them in the format that fits, and gives what `finish` makes of it.
fn parse<T>(
    file: File,
    start: &Input,
    network: Option<&Topology>,
    finish: impl FnOnce(Attempt) -> Result<T>,
) -> Result<T> {
    let read = || {
        let (bytes, mut options) = (source::unpack(file.bytes)?, start.options.clone());
        let sheet = workbook::is_workbook(&bytes).then(|| workbook::sheet(&bytes, start)).transpose()?;
        if sheet.is_some() {
            (options.pick, options.encoding) = (None, None);
        }
        let bytes = sheet.as_ref().map_or(&*bytes, |text| text.as_bytes());
        let (text, matrix) = dimacs::split_binary(bytes).map_or((bytes, None), |(text, matrix)| (text, Some(matrix)));
        let text = unicode::composed(source::decode(text, options.encoding.as_deref())?);
        finish(choice::read(&Input { text: &text, matrix, options: &options, ..start.clone() }, network)?)
    };
    in_file(file.path, read())
}

/// The links for a list of calls, whose `Input` takes the warnings and the options that were used.
fn read_network(file: File, calls: &mut Input) -> Result<Topology> {
    let options = ReadOptions { format: calls.options.network_format.clone(), ..calls.options.clone() };
    let start = Input { as_network: true, ..Input::new(file.path, "", &options) };
    parse(file, &start, None, |Attempt { content, input, .. }| {
        calls.used = input.used.clone();
        input.warnings.take().iter().for_each(|warning| calls.warn(format!("{}: {warning}", display_name(file.path))));
        match content {
            Content::Topology(topology) => Ok(topology),
            Content::Instance(instance) => Topology::of(&instance),
        }
    })
}
