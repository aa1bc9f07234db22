//! The fields of an instance, and which column or attribute holds each: the one that `--column` names, or else the
//! one with a usual title.

use super::input::Input;
use super::units;

/// The usual titles of a field, its own name first. One that ends in `*` may go on as in `item_id` or `Source node`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Field(pub &'static str);

pub const FROM: Field = Field("from* source* src* origin*");
pub const TO: Field = Field("to* target* dst* dest* destination*");
pub const WEIGHT: Field = Field("weight");

/// `Release_Time (ms)` and `release_time_ms` are `releasetime`.
pub fn fold(title: &str) -> String {
    let name = units::without_unit(title.split(['(', '[']).next().unwrap_or_default().trim_end());
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether an option's word means this title. Letter case and the unit may be left out.
pub fn means(word: &str, title: &str) -> bool {
    word == title || (!fold(title).is_empty() && [title.to_lowercase(), fold(title)].contains(&word.to_lowercase()))
}

impl Field {
    pub fn name(self) -> &'static str {
        self.0.split([' ', '*']).next().unwrap_or_default()
    }

    /// The place of a title among the usual ones.
    pub fn place(self, title: &str) -> Option<usize> {
        const ENDINGS: [&str; 8] = ["", "id", "name", "no", "number", "node", "nodeid", "vertex"];
        let folded = fold(title);
        let place = |(k, own): (usize, &str)| {
            let (stem, endings) = own.strip_suffix('*').map_or((own, &["", "s"][..]), |stem| (stem, &ENDINGS));
            let ending = folded.strip_prefix(stem)?;
            endings.iter().position(|own| *own == ending).map(|second| k * ENDINGS.len() + second)
        };
        self.0.split(' ').enumerate().find_map(place)
    }

    /// Whether `--column` says that this title holds the field.
    pub fn is_chosen(self, input: &Input, title: &str) -> bool {
        let choice = input.choices().find(|&(field, own)| means(own, title) && self.place(field).is_some());
        choice.inspect(|(field, _)| input.uses(field)).is_some()
    }

    /// How well a title suits the field, from 0 for the best.
    pub fn rank(self, input: &Input, title: &str) -> Option<usize> {
        if input.choices().any(|(_, own)| means(own, title)) {
            return self.is_chosen(input, title).then_some(0);
        }
        self.place(title).filter(|_| !input.options.ignore.iter().any(|own| means(own, title))).map(|place| place + 1)
    }
}
