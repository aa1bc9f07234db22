//! Items that a packing names by their sizes.

use super::numbering::Numbering;
use super::reader::Reader;
use super::stock::Stock;
use crate::text::value::Value;
use checker::error::shorten;
use checker::number::{Ordered, Rational, parse_number, ten_to, whole};
use itertools::Itertools;

/// The digits that a double is sure to keep. A size printed with as many may be off in the rest.
const FLOAT_DIGITS: usize = 15;

/// The size that a word spells, or the only one that it may be the float of.
fn size_in(Stock(stock): &Stock, word: &str) -> Option<Rational> {
    let size = parse_number(word).ok().filter(|size| *size > whole(0))?;
    if stock.contains_key(&Ordered(size.clone())) {
        return Some(size);
    }
    let is_float = word.contains('.') && word.bytes().filter(u8::is_ascii_digit).count() >= FLOAT_DIGITS;
    // A unit in the last of those digits is at most this.
    let error = &size / whole(ten_to(FLOAT_DIGITS - 1));
    let near = stock.range(Ordered(&size - &error)..=Ordered(&size + &error)).exactly_one().ok();
    near.filter(|_| is_float).map(|(size, _)| size.0.clone())
}

impl Reader<'_> {
    /// `None` unless the instance is a packing and most of the words are its sizes.
    pub fn by_size(&self, words: &[Value]) -> Option<Numbering> {
        let mut stock = Stock::of(self.packing()?);
        let sizes = words.iter().map(|word| size_in(&stock, word.word()?)).collect_vec();
        if sizes.iter().flatten().count() * 2 <= words.iter().filter(|word| !self.is_nobody(word)).count() {
            return None;
        }
        let take = |(word, size): (&Value, Option<Rational>)| match size {
            _ if self.is_nobody(word) => Ok(None),
            None => Err(self.invalid(word.at, format!("no item has the size {}", shorten(word.text())))),
            Some(size) => stock.take(size).map(Some).ok_or_else(|| {
                self.invalid(word.at, format!("it packs more items of size {} than there are", shorten(word.text())))
            }),
        };
        Some(Numbering { is_by_size: true, ..self.numbering(words.iter().zip(sizes).map(take).collect(), None) })
    }
}
