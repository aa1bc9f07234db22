//! Units of bandwidth, time and size, in a column's title (`capacity (Mbps)`, `duration_ms`) or after a number (`10G`).

use checker::error::Result;
use checker::number::{Rational, fraction};

/// A number with its unit, if it states one: in bits per second, or in nanoseconds.
#[derive(Clone)]
pub struct Quantity {
    pub amount: Rational,
    pub unit: Option<u64>,
}

impl Quantity {
    pub fn plain(amount: Rational) -> Self {
        Self { amount, unit: None }
    }

    /// The amount in another unit. Where either is unknown, they are taken to be the same.
    pub fn amount_in(&self, unit: Option<u64>) -> Rational {
        match (self.unit, unit) {
            (Some(own), Some(other)) if own != other => &self.amount * fraction(own, other),
            _ => self.amount.clone(),
        }
    }
}

/// Reads a bandwidth, whose unit is in its cell or else in `title`.
pub fn rate(title: &str, cell: &str, number: impl FnOnce(&str) -> Result<Rational>) -> Result<Quantity> {
    let digits = cell.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '/');
    let own = rate_unit(&cell[digits.len()..]).or_else(|| bare_prefix(&cell[digits.len()..]));
    let amount = number(if own.is_some() { digits.trim_end() } else { cell })?;
    Ok(Quantity { amount, unit: own.or_else(|| rate_in(title)) })
}

/// The bits per second of the unit that a title names.
pub fn rate_in(title: &str) -> Option<u64> {
    let in_brackets = bracketed(title).and_then(|unit| rate_unit(unit).or_else(|| bare_prefix(unit)));
    in_brackets.or_else(|| endings(title).find_map(rate_unit))
}

/// The nanoseconds of the unit that a title names.
pub fn time_in(title: &str) -> Option<u64> {
    bracketed(title).and_then(time_unit).or_else(|| endings(title).filter(is_plainly_time).find_map(time_unit))
}

/// The title without a unit at its end: `capacity` for `capacity in Mbit/s`.
pub fn without_unit(title: &str) -> &str {
    let is_unit = |ending: &&str| rate_unit(ending).is_some() || is_plainly_time(ending) || is_size(ending);
    let Some(unit) = endings(title).filter(|ending| ending.len() < title.len()).find(is_unit) else { return title };
    let name = title[..title.len() - unit.len()].trim_end_matches([' ', '_', '-', '/', ',']);
    name.strip_suffix(" in").or_else(|| name.strip_suffix("_in")).unwrap_or(name)
}

/// The number and the unit of a size such as `1800 mm` or `12"`.
pub fn size(cell: &str) -> (&str, Option<&str>) {
    let digits = cell.trim_end_matches(|c: char| c.is_alphabetic() || matches!(c, '"' | '\'' | '\u{2033}'));
    let unit = &cell[digits.len()..];
    if digits.is_empty() || !is_size(unit) { (cell, None) } else { (digits.trim_end(), Some(unit)) }
}

fn is_size(unit: &str) -> bool {
    const UNITS: &str = "mm cm m km in inch inches \" \u{2033} ft ' g kg lb lbs ml l kb mb gb tb";
    unit != "M" && unit != "G" && UNITS.split(' ').any(|own| own.eq_ignore_ascii_case(unit))
}

/// The unit that a title names, as it is written. It need not be a known one.
pub fn written_in(title: &str) -> Option<&str> {
    let ending = title[without_unit(title).len()..].rsplit([' ', '_', '-', ',']).next().unwrap_or_default();
    bracketed(title).or(Some(ending)).filter(|unit| !unit.is_empty())
}

fn bracketed(title: &str) -> Option<&str> {
    let unit = title.split(['(', '[', ')', ']']).nth(1)?.trim();
    Some(unit.strip_prefix("in ").unwrap_or(unit))
}

/// The ends of a title that start with a word and are short enough for a unit, the longest first.
fn endings(title: &str) -> impl Iterator<Item = &str> {
    const LONGEST: usize = "megabytes per second".len();
    let starts = title.floor_char_boundary(title.len().saturating_sub(LONGEST))..title.len();
    starts.filter_map(|start| title.split_at_checked(start)).filter_map(|(before, ending)| {
        let is_hump = before.ends_with(char::is_lowercase) && ending.starts_with(char::is_uppercase);
        (is_hump || !before.ends_with(char::is_alphabetic)).then_some(ending)
    })
}

fn prefix(name: &str) -> Option<u64> {
    const PREFIXES: [[&str; 3]; 4] =
        [["k", "kilo", "ki"], ["m", "mega", "mi"], ["g", "giga", "gi"], ["t", "tera", "ti"]];
    let scale = |(power, names): (u32, [&str; 3])| {
        names.contains(&name).then(|| if name == names[2] { 1024_u64.pow(power) } else { 1000_u64.pow(power) })
    };
    if name.is_empty() { Some(1) } else { (1..).zip(PREFIXES).find_map(scale) }
}

/// The `G` of `10G`.
fn bare_prefix(unit: &str) -> Option<u64> {
    ["k", "K", "M", "G", "T"].contains(&unit).then(|| prefix(&unit.to_lowercase())).flatten()
}

fn rate_unit(unit: &str) -> Option<u64> {
    const PER_SECOND: [&str; 8] = ["/s", "/sec", "ps", "_s", "_per_s", "_per_sec", "persec", " per second"];
    let lower = unit.to_ascii_lowercase();
    let per_second = PER_SECOND.iter().filter_map(|per| lower.strip_suffix(per)).min_by_key(|size| size.len());
    let size = per_second.unwrap_or(&lower);
    if let Some(rest) = size.strip_suffix("bit").or_else(|| size.strip_suffix("bits")) {
        return prefix(rest);
    }
    let size = per_second?;
    if let Some(rest) = size.strip_suffix("byte").or_else(|| size.strip_suffix("bytes")) {
        return Some(8 * prefix(rest)?);
    }
    // `MB/s` and `MBps` count bytes, but `MBPS` is `Mbps` in capitals.
    let scale = prefix(size.strip_suffix('b')?)?;
    Some(if unit[..size.len()].ends_with('B') && !unit.ends_with("PS") { 8 * scale } else { scale })
}

/// Outside brackets, `min` may be a minimum and a letter may be anything.
fn is_plainly_time(ending: &&str) -> bool {
    !["min", "h", "d"].contains(&ending.to_lowercase().as_str()) && time_unit(ending).is_some()
}

fn time_unit(unit: &str) -> Option<u64> {
    const SECOND: u64 = 1_000_000_000;
    Some(match unit.to_lowercase().as_str() {
        "ns" | "nanoseconds" => 1,
        "us" | "\u{B5}s" | "\u{3BC}s" | "microseconds" => SECOND / 1_000_000,
        "ms" | "msec" | "milliseconds" => SECOND / 1000,
        "s" | "sec" | "secs" | "seconds" => SECOND,
        "min" | "mins" | "minutes" => 60 * SECOND,
        "h" | "hr" | "hrs" | "hours" => 60 * 60 * SECOND,
        "d" | "days" => 24 * 60 * 60 * SECOND,
        _ => return None,
    })
}
