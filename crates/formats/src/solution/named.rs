//! Calls and items that a solution knows by their names. They keep their numbers from 1 beside those.

use super::numbering::Numbering;
use super::reader::{Reader, is_number, position};
use super::value::Value;
use crate::Instance;
use checker::error::shorten;
use checker::instance::Names;
use std::collections::HashMap;

impl<'a> Reader<'a> {
    /// The names of the calls or item types, unless they have only numbers.
    pub fn given_names(&self) -> Option<&'a Names> {
        let names = match self.instance {
            Instance::Calls(calls) => calls.names(),
            Instance::Packing(packing) => packing.names(),
            _ => return None,
        };
        Some(names).filter(|names| !names.is_numbered())
    }

    /// What a message calls the vertex, client, call or item at this position.
    pub fn name(&self, position: usize) -> String {
        match (self.given_names(), self.instance) {
            (Some(names), Instance::Packing(packing)) => names.name(packing.type_of(position)),
            (names, _) => names.unwrap_or(&self.names).name(position),
        }
    }

    /// The words as such names, if most are, or one that is no number. Each use of a type's name takes its next item.
    pub fn by_given_name(&self, words: &[Value]) -> Option<Numbering> {
        let names = self.given_names()?;
        let find = |word: &Value| position(word.word()?, names);
        let known = || words.iter().filter(|word| find(word).is_some());
        let is_mostly_known = known().count() * 2 > words.iter().filter(|word| !self.is_nobody(word)).count();
        if !is_mostly_known && known().all(|word| is_number(word.text())) {
            return None;
        }
        let mut left = HashMap::new();
        let take = |word: &Value| {
            let name = || shorten(word.text());
            match (find(word), self.instance) {
                (None, _) if self.is_nobody(word) => Ok(None),
                (None, _) => Err(self.invalid(word.at, format!("{:?} is not in the instance", name()))),
                (Some(k), Instance::Packing(packing)) => {
                    let item = left.entry(k).or_insert_with(|| packing.items_of(k)).next();
                    let excess =
                        || format!("it packs more of item {} than the {} there are", name(), packing.demands()[k]);
                    item.map(Some).ok_or_else(|| self.invalid(word.at, excess()))
                }
                (call, _) => Ok(call),
            }
        };
        Some(self.numbering(words.iter().map(take).collect(), None))
    }
}
