//! A model as text. Every number is an integer in full, and users' names appear only in comments.

mod lp;
mod mps;
pub mod smt;

use super::LinearModel;
use num_bigint::BigInt;

/// The characters of a comment that are kept. Some readers refuse long lines.
const COMMENT: usize = 200;
/// Beyond this, the usual tolerances of a floating-point solver hide a whole unit.
const TOLERATED: u64 = 1_000_000_000;

/// A file format for models.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// CPLEX LP
    Lp,
    /// Free MPS
    Mps,
    /// SMT-LIB 2, with Z3's commands for the objective
    Smt2,
}

impl Format {
    /// The file, without its last newline.
    pub(crate) fn text(self, model: &LinearModel) -> String {
        let (mark, body) = match self {
            Self::Lp => ('\\', lp::lines(model)),
            Self::Mps => ('*', mps::lines(model)),
            Self::Smt2 => (';', smt::lines(model)),
        };
        let comments = model.notes.iter().map(|note| format!("{mark} {}", printable(note)));
        comments.chain(body).collect::<Vec<_>>().join("\n")
    }

    /// Why the solvers that read this format may get the model wrong.
    pub(crate) fn warning(self, model: &LinearModel) -> Option<String> {
        let largest = if self == Self::Smt2 { return None } else { model.largest_number() };
        let danger = if largest > BigInt::from(1u64 << f64::MANTISSA_DIGITS) {
            "more than a double holds, so a floating-point solver will read another model"
        } else if largest > BigInt::from(TOLERATED) {
            "so a floating-point solver's tolerances may change the optimum"
        } else {
            return None;
        };
        let digits = largest.to_string().len();
        Some(format!("the file is exact, but has numbers of {digits} digits, {danger}; --to smt2 is read exactly"))
    }
}

/// One line of printable ASCII, so that no text can end its comment.
fn printable(note: &str) -> String {
    let mut line = String::new();
    for c in note.chars() {
        if line.len() >= COMMENT {
            return line + "...";
        }
        if c == ' ' || c.is_ascii_graphic() { line.push(c) } else { line.extend(c.escape_default()) }
    }
    line
}

/// The words after `first`, on lines that are short and, after the first, indented.
fn wrapped(first: String, words: impl IntoIterator<Item = String>) -> String {
    const WIDTH: usize = 100;
    let (mut text, mut line_start) = (first, 0);
    for word in words {
        if text.len() - line_start + word.len() >= WIDTH {
            line_start = text.len() + 1;
            text.push_str("\n  ");
        }
        text.push(' ');
        text.push_str(&word);
    }
    text
}
