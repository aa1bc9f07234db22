//! Calls and items that a solution knows by their names. They keep their numbers from 1 beside those.

use super::numbering::Numbering;
use super::reader::{Reader, is_number, position};
use crate::Instance;
use crate::text::value::Value;
use checker::error::{Error, shorten};
use checker::instance::Names;
use itertools::Itertools;
use std::collections::{HashMap, HashSet};

impl<'a> Reader<'a> {
    /// The names of the calls or item types, unless they have only numbers.
    pub fn given_names(&self) -> Option<&'a Names> {
        let names = match self.instance {
            Instance::Calls(calls) => calls.names(),
            Instance::Packing(packing) => packing.names(),
            Instance::Jobs(jobs) => jobs.names(),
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

    /// A word that is the name of one call or item, and the number of another.
    pub fn name_like_a_number<'w, 'v>(&self, words: &'w [Value<'v>]) -> Option<&'w Value<'v>> {
        let names = self.given_names()?;
        let both = |word: &str| position(word, names).zip(position(word, &self.names));
        words.iter().find(|word| word.word().and_then(both).is_some_and(|(named, numbered)| named != numbered))
    }

    /// Why words that do not number everyone may not be meant as numbers at all.
    pub fn doubt_about_numbers(&self, words: &[Value]) -> Option<Error> {
        if let Some(word) = self.name_like_a_number(words) {
            let [one, _] = self.nouns();
            let cause = format!("{} is the name of one {one} and the number of another: use only names", word.text());
            return Some(self.refuse(word.at, cause));
        }
        let packing = self.packing().filter(|own| own.has_demands() && own.names().is_numbered())?;
        let uses = words.iter().map(|word| position(word.word()?, packing.names())).counts();
        let is_met = |(k, &demand): (usize, &u64)| uses.get(&Some(k)).map_or(0, |&count| count as u64) == demand;
        let cause = "these seem to be the numbers of item types, but each item of a demand has a number of its own: give \
                     sizes or patterns, or name the types";
        let first = words.first().filter(|_| packing.demands().iter().enumerate().all(is_met))?;
        Some(self.refuse(first.at, cause))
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
        let (mut left, all) = (HashMap::new(), words.iter().map(Value::text).collect::<HashSet<_>>());
        let has_second = |word: &Value| all.contains(&*format!("{} #2", word.text()));
        let take = |word: &Value| {
            let name = || shorten(word.text());
            match (find(word), self.instance) {
                (None, _) if self.is_nobody(word) => Ok(None),
                (None, _) => Err(self.invalid(word.at, format!("{:?} is not in the instance", name()))),
                (Some(_), _) if names.position(&format!("{} #2", word.text())).is_some() && !has_second(word) => {
                    let cause = format!(
                        "the instance has several rows called {0:?}: call the second \"{0} #2\", and so on",
                        name()
                    );
                    Err(self.refuse(word.at, cause))
                }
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
