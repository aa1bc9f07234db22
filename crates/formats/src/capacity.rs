//! The capacity among the attributes of a link. Every graph format asks here, so all know the same names and units.

use crate::text::fields::Field;
use crate::text::input::Input;
use crate::text::leftovers::{self, About};
use crate::text::spelling::Spelling;
use crate::text::units::{self, Quantity};
use checker::error::Result;
use checker::number::{parse_number, whole};
use itertools::Itertools;

pub const CAPACITY: Field = Field("capacity linkcapacity cap linkspeedraw bandwidth linkbandwidth bw speed datarate");
/// The Internet Topology Zoo's attribute in bits per second, and those that say the same in words.
const RAW_SPEED: &str = "LinkSpeedRaw";
const SPEED_IN_WORDS: Field = Field("linkspeed linklabel linknote");
/// What a number goes by that has no name in its file, such as the third on a line of an edge list.
pub const UNNAMED: &str = "weight";

/// A capacity that a file states.
#[derive(Clone)]
pub struct Capacity {
    pub quantity: Quantity,
    /// Whether it is a `LinkSpeedRaw` that nobody asked for, and that may not be in the unit of the calls.
    pub is_raw_speed: bool,
}

impl From<Quantity> for Capacity {
    fn from(quantity: Quantity) -> Self {
        Self { quantity, is_raw_speed: false }
    }
}

/// Whether it is the number 1, which as a capacity would change nothing.
pub fn is_one(word: &str) -> bool {
    parse_number(word).is_ok_and(|number| number == whole(1))
}

/// The capacity among the names and values of all of a link's attributes. Without one, no number may be left over.
pub fn among(input: &Input, attributes: &[(impl AsRef<str>, impl AsRef<str>)]) -> Result<Option<Capacity>> {
    let all = || attributes.iter().map(|(name, value)| (name.as_ref(), value.as_ref())).filter(|own| !own.1.is_empty());
    if let Some((_, name, value)) = all().filter_map(|own| Some((CAPACITY.rank(input, own.0)?, own.0, own.1))).min() {
        let number = |word: &str| Spelling::new(input.options.decimal, false).number(word, || [false; 2]);
        return Ok(Some(named(input, name, units::rate(name, value, number)?)));
    }
    let has_raw_speed = all().any(|(name, _)| name.eq_ignore_ascii_case(RAW_SPEED));
    let is_left = |&(name, value): &(&str, &str)| {
        let is_number =
            value.trim_start_matches(['-', '.']).starts_with(|c: char| c.is_ascii_digit() || "[{".contains(c));
        // A drawing shows a link's capacity as its label.
        let is_caption = name.eq_ignore_ascii_case("label") && !leftovers::is_ignored(&input.options.ignore, name);
        let is_known =
            leftovers::may_drop(input, About::Edge, name) || (has_raw_speed && SPEED_IN_WORDS.place(name).is_some());
        is_number && !is_one(value) && (is_caption || !is_known)
    };
    match all().filter(is_left).map(|(name, _)| name).collect_vec()[..] {
        [] => Ok(None),
        ref names => Err(leftovers::refusal("attribute", names, &[CAPACITY])),
    }
}

/// The capacity that stands under this name.
pub fn named(input: &Input, name: &str, quantity: Quantity) -> Capacity {
    let is_raw = name.eq_ignore_ascii_case(RAW_SPEED);
    let quantity = Quantity { unit: quantity.unit.or(is_raw.then_some(1)), ..quantity };
    Capacity { quantity, is_raw_speed: is_raw && !CAPACITY.is_chosen(input, name) }
}
