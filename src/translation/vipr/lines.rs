//! VIPR's numbered constraints, as text.

use checker::number::Rational;
use itertools::Itertools;
use num_traits::Zero;
use std::collections::BTreeMap;
use std::fmt::{Arguments, Display, Write};

/// Constraints by number, each with its multiplier.
pub type Sum = Vec<(usize, Rational)>;

pub struct Lines {
    pub text: String,
    first: usize,
    count: usize,
}

/// The number of entries, and each position with its number.
pub fn vector(entries: impl Iterator<Item = (usize, impl Display)>) -> String {
    let entries = entries.collect_vec();
    format!(
        "{}{}",
        entries.len(),
        entries.iter().format_with("", |(position, x), f| f(&format_args!(" {position} {x}")))
    )
}

impl Lines {
    /// The first line gets this number.
    pub fn from(first: usize) -> Self {
        Self { text: String::new(), first, count: 0 }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of the next line.
    pub fn next(&self) -> usize {
        self.first + self.count
    }

    pub fn push(&mut self, line: Arguments) -> usize {
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{line}");
        self.count += 1;
        self.next() - 1
    }

    /// A derived constraint: its sense, side and terms, and the reason for it.
    pub fn derive(&mut self, constraint: impl Display, reason: impl Display) -> usize {
        let number = self.next();
        self.push(format_args!("D{number} {constraint} {{ {reason} }} -1"))
    }

    /// One that follows from a sum of others.
    pub fn combine(&mut self, constraint: impl Display, sum: Sum) -> usize {
        let mut merged = BTreeMap::<usize, Rational>::new();
        for (number, multiplier) in sum {
            merged.entry(number).and_modify(|own| *own += &multiplier).or_insert(multiplier);
        }
        self.derive(constraint, format_args!("lin {}", vector(merged.into_iter().filter(|own| !own.1.is_zero()))))
    }
}
