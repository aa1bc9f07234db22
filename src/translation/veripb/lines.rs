//! The text of a model or a proof. VeriPB numbers the constraints as they come, and steps refer to them by number.

use checker::error::{Error, Result};
use itertools::Itertools;
use std::fmt::{Arguments, Display, Write};

/// The most terms in the constraints of a model. VeriPB takes some gigabytes to hold so many.
const MODEL_TERMS: u128 = 25_000_000;
/// The largest file.
const MEGABYTES: usize = 400;

/// The number of a constraint, from 1.
pub type Id = usize;

pub struct Lines {
    pub text: String,
    last: Id,
    /// What a message calls the file.
    what: &'static str,
}

impl Lines {
    /// An empty model, unless it would have too many terms.
    pub fn model(terms: u128) -> Result<Self> {
        if terms > MODEL_TERMS {
            return Err(Error::input(format!("the 0-1 model would have {terms} terms: the limit is {MODEL_TERMS}")));
        }
        Ok(Self { text: String::new(), last: 0, what: "0-1 model" })
    }

    /// An empty proof, whose numbers go on from those of this model.
    pub fn proof(&self) -> Self {
        Self { text: String::new(), last: self.last, what: "proof for VeriPB" }
    }

    /// The number that the next constraint gets.
    pub fn next(&self) -> Id {
        self.last + 1
    }

    /// Writes a line that adds no constraint.
    pub fn line(&mut self, line: Arguments) -> Result<()> {
        _ = writeln!(self.text, "{line}");
        if self.text.len() > MEGABYTES * 1_000_000 {
            return Err(Error::input(format!("the {} is too large: the limit is {MEGABYTES} MB", self.what)));
        }
        Ok(())
    }

    /// Opens a subproof or one of its goals, which adds the negation of what is to be shown.
    pub fn assume(&mut self, line: Arguments) -> Result<Id> {
        self.last += 1;
        self.line(line).map(|()| self.last)
    }

    /// Writes a constraint, or a step that derives one.
    pub fn add(&mut self, step: Arguments) -> Result<Id> {
        self.assume(format_args!("{step} ;"))
    }

    /// Writes an equation. It counts as two constraints, of which the first says "at least".
    pub fn add_equation(&mut self, equation: Arguments) -> Result<Id> {
        self.add(equation).inspect(|_| self.last += 1)
    }

    /// Derives a clause by reverse unit propagation over all constraints.
    pub fn propagate(&mut self, literals: impl IntoIterator<Item: Display>) -> Result<Id> {
        self.add(format_args!("rup {}", clause(literals)))
    }

    /// The same over the hinted constraints alone, which is quicker to check.
    pub fn propagate_over(&mut self, literals: impl IntoIterator<Item: Display>, hints: &[Id]) -> Result<Id> {
        self.add(format_args!("rup {} : ~ {}", clause(literals), hints.iter().format(" ")))
    }

    /// Derives the sum of one or more constraints.
    pub fn add_up(&mut self, summands: impl IntoIterator<Item: Display>) -> Result<Id> {
        self.add(format_args!("pol {}", sum(summands)))
    }

    pub fn delete(&mut self, constraints: &[Id]) -> Result<()> {
        if constraints.is_empty() {
            return Ok(());
        }
        self.line(format_args!("del id {} ;", constraints.iter().format(" ")))
    }

    /// Deletes what has been derived from `first` on, except the latest constraint, which it returns.
    pub fn keep_latest(&mut self, first: Id) -> Result<Id> {
        let latest = self.last;
        if first < latest {
            self.line(format_args!("del range {first} {latest} ;"))?;
        }
        Ok(latest)
    }
}

/// The left side of a constraint, from coefficients and literals.
pub fn terms(terms: impl IntoIterator<Item = (impl Display, impl Display)>) -> String {
    terms
        .into_iter()
        .format_with(" ", |(factor, literal), write| write(&format_args!("{factor} {literal}")))
        .to_string()
}

pub fn clause(literals: impl IntoIterator<Item: Display>) -> String {
    terms(literals.into_iter().map(|literal| (1, literal))) + " >= 1"
}

pub fn not(literal: &str) -> String {
    literal.strip_prefix('~').map_or_else(|| format!("~{literal}"), Into::into)
}

/// A positive multiple of a constraint, in reverse Polish notation.
pub fn times(constraint: Id, factor: impl Display) -> String {
    match factor.to_string().as_str() {
        "1" => constraint.to_string(),
        factor => format!("{constraint} {factor} *"),
    }
}

/// A sum in reverse Polish notation. It adds in pairs, since an addition takes as long as its longer operand.
pub fn sum(summands: impl IntoIterator<Item: Display>) -> String {
    let (mut text, mut count) = (String::new(), 0usize);
    for summand in summands {
        count += 1;
        _ = write!(text, "{}{summand}", if count > 1 { " " } else { "" });
        (0..count.trailing_zeros()).for_each(|_| text += " +");
    }
    (1..count.count_ones()).for_each(|_| text += " +");
    text
}
