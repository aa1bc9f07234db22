//! The items of a packing, as every format lists them.

use crate::content::Content;
use crate::text::input::Input;
use crate::text::spelling::{self, Spelling};
use crate::{Instance, ReadOptions, limits};
use checker::error::{Error, Result};
use checker::instance::Packing;
use checker::number::{Ordered, Rational, require_room};
use num_traits::Signed;

/// A packing that is being collected.
pub struct Items<'a> {
    input: &'a Input<'a>,
    spelling: Spelling,
    packing: Packing,
    /// The length of the sizes so far.
    bits: u64,
}

impl<'a> Items<'a> {
    /// The capacity is the one that the file states, or else that of the options. They must not differ.
    pub fn new(input: &'a Input<'a>, stated: Option<Rational>) -> Result<Self> {
        let ReadOptions { capacity: given, default_capacity, decimal, .. } = input.options;
        input.uses("--capacity");
        if let Some((stated, given)) =
            stated.as_ref().zip(given.as_ref()).filter(|own| Ordered(own.0) != Ordered(own.1))
        {
            return Err(Error::input(format!(
                "the file states the capacity {stated}, which differs from --capacity {given}"
            )));
        }
        let capacity = stated.or(given.clone()).or(default_capacity.clone());
        let capacity =
            capacity.ok_or_else(|| Error::input("these sizes need the capacity of a bin: give --capacity NUMBER"))?;
        Ok(Self { input, spelling: Spelling::new(*decimal, false), packing: Packing::new(capacity, [])?, bits: 0 })
    }

    /// The same for a capacity that is a word of the file.
    pub fn under(input: &'a Input<'a>, capacity: &str) -> Result<Self> {
        let spelling = Spelling::new(input.options.decimal, false);
        input.locate(capacity, Self::new(input, Some(number(input, &spelling, capacity)?)))
    }

    /// Adds an item whose size is a word of the file.
    pub fn push(&mut self, size: &str) -> Result<()> {
        let number = number(self.input, &self.spelling, size)?;
        self.input.locate(size, self.packing.push(number, 1, None))
    }

    /// Adds the items of a size and a demand that are words of the file.
    pub fn push_demand(&mut self, size: &str, demand: &str) -> Result<()> {
        let demand = self.input.count(demand, limits::ITEMS, "items")?;
        let number = number(self.input, &self.spelling, size)?;
        self.input.locate(size, self.push_type(number, demand as u64, None))
    }

    /// Adds an item type, unless it is a blank one: without a demand, and without a size that an item could have.
    pub fn push_type(&mut self, size: Rational, demand: u64, name: Option<&str>) -> Result<()> {
        self.bits += size.numer().bits() + size.denom().bits();
        require_room(self.bits)?;
        if demand == 0 && !size.is_positive() { Ok(()) } else { self.packing.push(size, demand, name) }
    }

    pub fn finish(self) -> Content {
        Content::Instance(Instance::Packing(self.packing))
    }
}

fn number(input: &Input, spelling: &Spelling, word: &str) -> Result<Rational> {
    input.locate(word, spelling.number(word, || spelling::marks_in(input.text.split_whitespace())))
}
