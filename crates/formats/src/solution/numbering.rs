//! From the words that a solution has for vertices, clients or calls to their positions in the instance.
//!
//! The words are judged together. They are names; or they number all of an instance that counts from 1 from 0, or the
//! other way round; or they show a mistake of that kind, which is no fault of the heuristic and so is never "invalid".

use super::reader::{Reader, integer, position};
use crate::Instance;
use crate::text::value::Value;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;

/// Who each word stands for; `None` is nobody.
pub type Positions = Vec<Option<usize>>;

/// One way to understand the words.
pub struct Numbering {
    pub positions: Result<Positions>,
    /// Whether everyone in the instance is among them.
    pub covers: bool,
    /// Whether the words are sizes of items.
    pub is_by_size: bool,
    /// What was assumed, unless they are plain names.
    pub note: Option<String>,
}

impl Reader<'_> {
    pub fn numbering(&self, positions: Result<Positions>, note: Option<String>) -> Numbering {
        let covers = positions.as_ref().is_ok_and(|all| all.iter().flatten().unique().count() == self.names.len());
        Numbering { positions, covers, is_by_size: false, note }
    }

    /// Looks each word up, and gives the first that is not found.
    fn look_up<'v>(
        &self,
        words: &'v [Value<'v>],
        find: impl Fn(&str) -> Option<usize>,
    ) -> Result<Positions, &'v Value<'v>> {
        let one = |word: &'v Value| match self.is_nobody(word) {
            true => Ok(None),
            false => word.word().and_then(&find).map(Some).ok_or(word),
        };
        words.iter().map(one).collect()
    }

    /// The words as names. Calls and items that have names go by their numbers only where those fit better.
    pub fn by_name(&self, words: &[Value]) -> Numbering {
        match self.by_given_name(words) {
            Some(named) if named.covers => named,
            named => match (self.by_plain_name(words), named) {
                (numbered, _) if numbered.covers && (!self.is_new() || self.name_like_a_number(words).is_none()) => {
                    numbered
                }
                (numbered, Some(_)) if numbered.covers => {
                    self.doubt_about_numbers(words).map_or(numbered, |why| self.numbering(Err(why), None))
                }
                (_, Some(named)) => named,
                (numbered, None) => {
                    self.doubt_about_numbers(words).map_or(numbered, |why| self.numbering(Err(why), None))
                }
            },
        }
    }

    /// The words as [`Self::names`], or else as the numbers of everyone from the other start.
    pub fn by_plain_name(&self, words: &[Value]) -> Numbering {
        let stranger = match self.look_up(words, |word| position(word, &self.names)) {
            Ok(positions) => return self.numbering(Ok(positions), None),
            Err(stranger) => stranger,
        };
        let shifted = [(0, 1), (1, 0)].into_iter().find_map(|(theirs, ours): (usize, usize)| {
            let find = |word: &str| {
                let place = index(word)?.checked_sub(theirs).filter(|&place| place < self.names.len())?;
                self.names.position(&(place + ours).to_string())
            };
            let [_, all] = self.nouns();
            let note =
                format!("it numbers the {all} from {theirs} and the instance from {ours}: {theirs} was read as {ours}");
            Some(self.numbering(Ok(self.look_up(words, find).ok()?), Some(note))).filter(|found| found.covers)
        });
        shifted.unwrap_or_else(|| self.numbering(Err(self.explain(stranger, words)), None))
    }

    /// The words as places in the order of the instance, counted from `first`.
    pub fn by_place(&self, words: &[Value], first: usize) -> Option<Numbering> {
        let find = |word: &str| index(word)?.checked_sub(first).filter(|&place| place < self.names.len());
        Some(self.numbering(Ok(self.look_up(words, find).ok()?), None))
    }

    /// Whether most of the words are different names, give or take 1, so that they may be meant as names.
    pub fn resembles_names(&self, words: &[Value]) -> bool {
        let is_near = |word: &&Value| self.is_name(word) || index(word.text()).is_some_and(|k| k <= self.names.len());
        let distinct = words.iter().filter(is_near).unique_by(|word| word.text()).count();
        distinct * 2 > words.len().min(self.names.len())
    }

    /// Whether the instance may be an edge list that lost its isolated vertices.
    pub fn may_lack_isolated(&self) -> bool {
        matches!(self.instance, Instance::Graph(graph) if (0..graph.len()).all(|v| graph.neighbours(v).next().is_some()))
    }

    /// Why `stranger`, one of the `words`, is not in the instance.
    fn explain(&self, stranger: &Value, words: &[Value]) -> Error {
        let ([one, all], count) = (self.nouns(), self.names.len());
        let fact = format!("{:?} is not in the instance", shorten(stranger.text()));
        let known = words.iter().filter_map(|word| position(word.word()?, &self.names)).unique().count();
        let has = |number: usize| self.names.position(&number.to_string()).is_some();
        let is_numeric =
            words.iter().all(|word| self.is_nobody(word) || index(word.text()).is_some_and(|k| k <= count));
        let has_zero = words.iter().any(|word| index(word.text()) == Some(0));
        let cause = match () {
            _ if stranger.word().is_none() => format!("expected one {one}, found {}", shorten(stranger.at)),
            _ if known == count && self.may_lack_isolated() => {
                let or_zero = if has_zero && !has(0) { ", or count from 1 and not from 0" } else { "" };
                format!("{fact}, though all of its vertices are there: {ISOLATED}{or_zero}")
            }
            _ if has_zero && !has(0) && has(1) => {
                format!(
                    "{fact}: the solution seems to count from 0, but {all} count from 1 here; add 1 to their numbers"
                )
            }
            _ if is_numeric && !has_zero && has(0) && index(stranger.text()) == Some(count) => {
                format!(
                    "{fact}: the solution seems to count from 1, but {all} count from 0 here; take 1 from their numbers"
                )
            }
            _ if is_numeric && known == 0 && count > 0 => {
                let example = shorten(&self.names.name(0));
                format!("{fact}: the solution numbers the {all}, from 0 or 1, but they have names such as {example:?}")
            }
            _ => return self.invalid(stranger.at, fact),
        };
        self.refuse(stranger.at, cause)
    }
}

/// What to do about vertices that the solution has and the instance lacks.
pub const ISOLATED: &str = "the graph's file may have lost its isolated vertices, so give each a line of its own there";

fn index(word: &str) -> Option<usize> {
    word.parse().ok().or_else(|| integer(word)?.parse().ok())
}
