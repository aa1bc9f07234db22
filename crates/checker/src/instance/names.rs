//! Names of vertices, clients, items, calls and nodes. Everything else refers to them by position, from 0.

use crate::error::{Error, Result, shorten};
use rustc_hash::FxHashMap;
use std::collections::HashMap;

/// Distinct names in order. The names 1 to n, or 0 to n - 1, take no memory.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// How many leading names count up, and whether they do from 0.
    numbered: usize,
    is_from_zero: bool,
    rest: Vec<String>,
    positions: Box<Positions>,
}

/// Where the other names are. Those that are numbers are quicker to find as such.
#[derive(Clone, Debug, Default)]
struct Positions {
    texts: HashMap<String, usize>,
    numbers: FxHashMap<usize, usize>,
}

impl Names {
    /// The names 1 to `count`.
    pub fn numbered(count: usize) -> Self {
        Self { numbered: count, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.numbered + self.rest.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the names are 1 to n, in order.
    pub fn is_numbered(&self) -> bool {
        self.rest.is_empty() && !self.is_from_zero
    }

    /// A position past the end, as a solution of another instance may have, gets a text that names nobody.
    pub fn name(&self, position: usize) -> String {
        match position.checked_sub(self.numbered) {
            Some(k) => self.rest.get(k).cloned().unwrap_or_else(|| format!("(position {position})")),
            None => (position + usize::from(!self.is_from_zero)).to_string(),
        }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        let Some(number) = own_number(name) else { return self.positions.texts.get(name).copied() };
        self.counted(number)
            .filter(|&position| position < self.numbered)
            .or_else(|| self.positions.numbers.get(&number).copied())
    }

    /// The position that this number would have if all counted up.
    fn counted(&self, number: usize) -> Option<usize> {
        number.checked_sub((!self.is_from_zero).into())
    }

    /// The position of `name`, which is appended if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        if let Some(position) = self.position(name) {
            return position;
        }
        let position = self.len();
        self.is_from_zero |= position == 0 && name == "0";
        if self.rest.is_empty() && own_number(name).and_then(|number| self.counted(number)) == Some(position) {
            self.numbered += 1;
        } else {
            match own_number(name) {
                Some(number) => self.positions.numbers.insert(number, position),
                None => self.positions.texts.insert(name.to_owned(), position),
            };
            self.rest.push(name.to_owned());
        }
        position
    }

    /// Appends a name that must be new.
    pub fn push(&mut self, name: &str) -> Result<usize> {
        match self.position(name) {
            Some(_) => Err(Error::input(format!("the name {:?} is used twice", shorten(name)))),
            None => Ok(self.intern(name)),
        }
    }

    /// Appends a new name, or else the number of its position.
    pub fn push_or_number(&mut self, name: Option<&str>) -> Result<()> {
        match name {
            None if self.is_numbered() => self.numbered += 1,
            None => _ = self.push(&(self.len() + 1).to_string())?,
            Some(name) => _ = self.push(name)?,
        }
        Ok(())
    }

    /// The names at `positions`, for a message; a long list is cut short.
    pub fn list(&self, positions: &[usize]) -> String {
        const SHOWN: usize = 30;
        let mut names: Vec<String> = positions.iter().take(SHOWN).map(|&p| self.name(p)).collect();
        if positions.len() > SHOWN {
            names.push(format!("and {} more", positions.len() - SHOWN));
        }
        names.join(", ")
    }
}

/// The number that prints exactly as `name`.
fn own_number(name: &str) -> Option<usize> {
    (name == "0" || name.starts_with(|c| matches!(c, '1'..='9'))).then(|| name.parse().ok()).flatten()
}
