//! The one error type: what went wrong, in which file, and where.

use std::fmt;

/// The result of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad usage, an unreadable file, or an instance that the request does not apply to.
    Input,
    /// A solution that can be read but breaks a rule of its problem.
    Invalid,
    /// A fault in this crate. It is never reported as an answer.
    Internal,
}

/// A failure, with its file and place where they are known.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    file: Option<String>,
    place: Option<Place>,
}

#[derive(Clone, Debug)]
struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    caret: usize,
}

/// Characters shown on either side of the place of an error.
const CONTEXT: usize = 50;

impl Error {
    fn new(kind: ErrorKind, cause: String) -> Self {
        Self(Box::new(Details { kind, cause, file: None, place: None }))
    }

    /// An error of the kind `Input`.
    pub fn input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause.into())
    }

    /// An error of the kind `Invalid`.
    pub fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, cause.into())
    }

    /// An error of the kind `Internal`.
    pub fn internal(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, cause.into())
    }

    /// `name` is not one of `known`; suggests the nearest, if half its letters are right.
    pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self::unknown_despite(what, name, known, &[])
    }

    /// The same, where `synonyms` pairs other words that a user may try with the known name that they mean.
    pub fn unknown_despite<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
        synonyms: &[(&'a str, &'a str)],
    ) -> Self {
        let known: Vec<&str> = known.into_iter().collect();
        let name = shorten(name);
        let lower = name.to_lowercase();
        let near = known.iter().map(|&own| (own, own)).chain(synonyms.iter().copied()).filter_map(|(word, meant)| {
            let distance = strsim::damerau_levenshtein(&lower, word);
            (2 * distance <= word.len().max(lower.len())).then_some((distance, meant))
        });
        let hint = near.min_by_key(|own| own.0).map_or(String::new(), |own| format!("; did you mean {:?}?", own.1));
        Self::input(format!("unknown {what} {name:?}{hint} (known: {})", known.join(", ")))
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Points at byte `offset` of `text`, unless a place is set already.
    pub fn at(mut self, text: &str, offset: usize) -> Self {
        if self.0.place.is_none() {
            let (before, after) = text.split_at(text.floor_char_boundary(offset));
            let left = before.rsplit('\n').next().unwrap_or_default();
            let column = left.chars().count();
            let caret = column.min(CONTEXT);
            let right = after.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(CONTEXT);
            let shown = left.chars().skip(column - caret).chain(right);
            self.0.place = Some(Place {
                line: before.matches('\n').count() + 1,
                column: column + 1,
                excerpt: shown.map(|c| if c.is_control() { ' ' } else { c }).collect(),
                caret,
            });
        }
        self
    }

    /// Points at `part`, which is a slice of `text`.
    pub fn at_part(self, text: &str, part: &str) -> Self {
        self.at(text, (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize))
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause alone, without file and place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { cause, file, place, .. } = &*self.0;
        if let Some(file) = file {
            write!(f, "{file}: ")?;
        }
        match place {
            None => write!(f, "{cause}"),
            Some(Place { line, column, excerpt, caret }) => {
                write!(f, "line {line}, column {column}: {cause}\n  | {excerpt}\n  | {:caret$}^", "")
            }
        }
    }
}

impl std::error::Error for Error {}

/// Cuts a user's text to a length that suits a message.
pub fn shorten(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

/// Returns an [`ErrorKind::Invalid`] error with the formatted message unless the condition holds.
#[macro_export]
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::error::Error::invalid(format!($($message)+)));
        }
    };
}
