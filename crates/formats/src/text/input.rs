//! What a format's reader works on: the text, the options, and helpers whose errors point at the offending word.

use crate::ReadOptions;
use checker::error::{Error, Result, shorten};
use checker::instance::Kind;
use checker::number::{self, Rational, parse_number};
use itertools::Itertools;
use std::cell::RefCell;
use std::path::Path;

/// One file that is being read.
#[derive(Clone)]
pub struct Input<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    /// The bits that follow the text in a binary DIMACS file.
    pub matrix: Option<&'a [u8]>,
    pub options: &'a ReadOptions,
    /// The kind of instance that is looked for in it. Links are a graph.
    pub kind: Kind,
    /// Whether the file was given as the links for a list of calls.
    pub as_network: bool,
    /// Whether a file with several instances stands for all of them, unless one is picked.
    pub takes_all: bool,
    /// The title of the format that it is read in.
    pub format: &'static str,
    pub warnings: RefCell<Vec<String>>,
    /// The options that have had an effect, and the fields of `--column` that have.
    pub used: RefCell<Vec<String>>,
}

impl<'a> Input<'a> {
    pub fn new(path: &'a Path, text: &'a str, options: &'a ReadOptions) -> Self {
        let (matrix, as_network, takes_all, format, warnings, used) = Default::default();
        Self { path, text, options, kind: Kind::Graph, matrix, as_network, takes_all, format, warnings, used }
    }

    pub fn uses(&self, option: &str) {
        let mut used = self.used.borrow_mut();
        if !used.iter().any(|own| own == option) {
            used.push(option.into());
        }
    }

    /// The fields and titles that `--column` gives for this file. Calls and their links may have titles in common.
    pub fn choices(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let given = self.options.columns.iter().map(|(field, title)| (&**field, &**title));
        let all = given.chain(self.options.capacity_from.as_deref().map(|title| ("capacity", title)));
        all.filter(|&(field, _)| match self.kind {
            Kind::Calls => field != "capacity",
            _ => !self.as_network || ["from", "to", "neighbours", "capacity"].contains(&field),
        })
    }

    /// Refuses an option that was given in vain, since it says something that the file does not.
    pub fn require_used_options(&self) -> Result<()> {
        let ReadOptions { network, network_format, links, capacity, capacity_from, machines, pick, columns, .. } =
            self.options;
        let (used, title) =
            (self.used.borrow(), |title: &str| format!("no column or attribute {:?} to use", shorten(title)));
        let options = [
            ("--network", network.is_some()),
            ("--network-format", network_format.is_some()),
            ("--links", links.is_some()),
            ("--capacity", capacity.is_some()),
            ("--machines", machines.is_some()),
            ("--pick", pick.as_ref().is_some_and(|pick| pick != "1")),
        ];
        let options = options.into_iter().filter(|own| own.1).map(|(name, _)| (name, format!("no use for {name}")));
        let fields = columns.iter().map(|(field, own)| (&**field, format!("{} for the field {field:?}", title(own))));
        let mut given = options.chain(fields).chain(capacity_from.iter().map(|own| ("capacity", title(own))));
        match given.find(|(name, _)| !used.iter().any(|own| own == name)) {
            Some((_, fault)) => Err(Error::input(format!("the file reads as {}, and has {fault}", self.format))),
            None => Ok(()),
        }
    }

    /// Whether the user named the format, which settles the doubts about the format and no others.
    pub fn is_named(&self) -> bool {
        self.options.format.is_some()
    }

    /// The option that names `format` for this file.
    pub fn naming(&self, format: &str) -> String {
        format!("--{}format {format}", if self.as_network { "network-" } else { "" })
    }

    /// Where `part`, a slice of the text, starts.
    pub fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// The file's suffix in lower case, under any `.gz`.
    pub fn suffix(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, suffix)| suffix).to_owned()
    }

    pub fn warn(&self, warning: impl Into<String>) {
        self.warnings.borrow_mut().push(warning.into());
    }

    /// An input error that points at `part`, a slice of the text.
    pub fn error(&self, part: &str, cause: impl Into<String>) -> Error {
        Error::input(cause).at_part(self.text, part)
    }

    /// Points an error at `part`, unless it has a place already.
    pub fn locate<T>(&self, part: &str, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at_part(self.text, part))
    }

    /// An error at the end of the text.
    pub fn cut_short(&self, missing: &str) -> Error {
        Error::input(format!("the file ends before {missing}")).at(self.text, self.text.trim_end().len())
    }

    /// The trimmed lines, without blank ones and `#` comments.
    pub fn lines(&self) -> impl DoubleEndedIterator<Item = &'a str> + Clone + use<'a> {
        self.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
    }

    /// The first of those lines, or the whole text if there is none.
    pub fn first_line(&self) -> &'a str {
        self.lines().next().unwrap_or(self.text)
    }

    /// The start of the text, in which a format's keywords are looked for.
    pub fn head(&self) -> &'a str {
        const BYTES: usize = 4096;
        &self.text[..self.text.floor_char_boundary(BYTES)]
    }

    /// The runs of lines between blank ones.
    pub fn paragraphs(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let mut rest = self.text;
        std::iter::from_fn(move || {
            rest = rest.trim_start();
            let length = rest.split_inclusive('\n').take_while(|line| !line.trim().is_empty()).map(str::len).sum();
            let paragraph;
            (paragraph, rest) = rest.split_at(length);
            (length > 0).then_some(paragraph)
        })
    }

    /// The words of a line that must have `N`; `shape` describes them.
    pub fn words<const N: usize>(&self, line: &'a str, shape: &str) -> Result<[&'a str; N]> {
        let words = line.split_whitespace().collect_array();
        words.ok_or_else(|| self.error(line, format!("expected {shape}, found {:?}", shorten(line))))
    }

    pub fn number(&self, word: &str) -> Result<Rational> {
        self.locate(word, parse_number(word))
    }

    /// A number of `what`, from 0 to `limit`.
    pub fn count(&self, word: &str, limit: usize, what: &str) -> Result<usize> {
        let count = self.number(word)?;
        if count > number::whole(limit) {
            return Err(self.error(word, format!("{} is too many {what}: the limit is {limit}", shorten(word))));
        }
        number::to_whole(&count).ok_or_else(|| self.error(word, format!("{} is not a number of {what}", shorten(word))))
    }

    /// The position of the instance that `--pick` asks for, by its name or its number from 1.
    pub fn pick(&self, count: usize, names: &[&str]) -> Result<usize> {
        self.uses("--pick");
        let choices = match names {
            [first, .., last] => {
                format!("a name ({} to {}) or a number from 1 to {count}", shorten(first), shorten(last))
            }
            _ => format!("a number from 1 to {count}"),
        };
        match self.options.pick.as_deref() {
            _ if count == 0 => Err(Error::input("the file holds no instance")),
            None if count == 1 => Ok(0),
            None => Err(Error::input(format!("the file holds {count} instances: give --pick NAME, with {choices}"))),
            Some(wanted) => (names.iter().position(|name| *name == wanted))
                .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)))
                .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&position| position < count))
                .ok_or_else(|| Error::input(format!("the file holds no instance {wanted:?}: pick {choices}"))),
        }
    }
}

/// The whole numbers that make up a line, if it is `N` of them.
pub fn integers<const N: usize>(line: &str) -> Option<[usize; N]> {
    let words: [&str; N] = line.split_whitespace().collect_array()?;
    words.into_iter().map_while(|word| word.parse().ok()).collect_array()
}

/// The rest of `text`, if it starts with `prefix` in any letter case.
pub fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len()).filter(|(head, _)| head.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}
