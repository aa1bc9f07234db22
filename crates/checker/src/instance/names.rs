//! Names of vertices, clients, items, calls and nodes. Everything else refers to them by position, from 0.

use crate::error::{Error, Result, shorten};
use std::collections::HashMap;

/// Distinct names in order. The names 1 to n take no memory.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// How many leading names are their own number.
    numbered: usize,
    rest: Vec<String>,
    positions: HashMap<String, usize>,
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
        self.rest.is_empty()
    }

    pub fn name(&self, position: usize) -> String {
        match position.checked_sub(self.numbered) {
            Some(k) => self.rest[k].clone(),
            None => (position + 1).to_string(),
        }
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        match own_number(name) {
            Some(number) if number <= self.numbered => Some(number - 1),
            _ => self.positions.get(name).copied(),
        }
    }

    /// The position of `name`, which is appended if it is new.
    pub fn intern(&mut self, name: &str) -> usize {
        if let Some(position) = self.position(name) {
            return position;
        }
        let position = self.len();
        if self.is_numbered() && own_number(name) == Some(position + 1) {
            self.numbered += 1;
        } else {
            self.positions.insert(name.to_owned(), position);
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

/// The positive number that prints exactly as `name`.
fn own_number(name: &str) -> Option<usize> {
    name.starts_with(|c| matches!(c, '1'..='9')).then(|| name.parse().ok()).flatten()
}
