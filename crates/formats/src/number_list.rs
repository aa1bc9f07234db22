//! A plain list of weights, sizes or durations: one on each line, all on one, or in rows. It is read as a table of one column.

use crate::content::{Content, Fit};
use crate::jobs::{self, job_table};
use crate::packings::{bpplib, item_table};
use crate::text::input::{Input, integers};
use crate::text::table::{Column, Table};
use crate::text::{spelling, units};
use crate::{DecimalMark, share_table};
use checker::error::Result;
use checker::instance::Kind;
use checker::number::{parse_number, whole};
use itertools::Itertools;

/// The lines, without the brackets of a list that a program printed.
fn lines<'a>(input: &Input<'a>) -> impl DoubleEndedIterator<Item = &'a str> + Clone + use<'a> {
    let bare = input.lines().map(|line| line.trim_matches(['[', ']', ',', ';', '"']).trim());
    bare.filter(|line| !line.is_empty())
}

/// The numbers as they are written. Spaces and commas part them only in a single line, or in a list in brackets.
fn words<'a>(input: &Input<'a>) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
    let is_listed = input.first_line().starts_with('[') && input.text.matches('[').nth(1).is_none();
    let is_single = is_listed || lines(input).nth(1).is_none();
    lines(input).flat_map(move |line| {
        let by_comma =
            is_listed || (is_single && !line.contains([';', ' ', '\t']) && line.matches(',').nth(1).is_some());
        let is_gap = move |c: char| matches!(c, ';' | '\t') || (by_comma && c == ',') || (is_single && c == ' ');
        line.split(is_gap).map(|word| word.trim().trim_end_matches(',')).filter(|word| !word.is_empty())
    })
}

pub fn fit(input: &Input) -> Fit {
    let is_told = input.kind == Kind::Jobs || input.options.problem.is_some_and(|problem| problem.kind() == input.kind);
    let is_row = lines(input).nth(1).is_none();
    // Without a problem, lines such as `1 200` are edges, though a space may also group thousands.
    let is_column = || lines(input).take(2).all(|line| integers::<2>(line).is_none());
    let is_wanted = is_told || (input.options.problem.is_none() && (is_row || is_column()));
    let is_numeric = |word: &str| word.starts_with(|c: char| c.is_numeric() || matches!(c, '.' | '-' | '+'));
    Fit::Shaped.when(
        is_wanted
            && jobs::is_plausible(input)
            && words(input).next().is_some_and(is_numeric)
            && !input.text.contains('{'),
    )
}

/// Whether lines such as `100 100 700` may be rows of numbers: they are equally long, and no group starts with 0.
fn may_be_rows(input: &Input) -> bool {
    let lengths = || lines(input).map(|line| line.split([' ', '\t', ';']).filter(|word| !word.is_empty()).count());
    let (Some(first @ 2..), Some(_)) = (lengths().next(), lengths().nth(1)) else { return false };
    let is_padded = |word: &str| word.starts_with('0') && word[1..].starts_with(|c: char| c.is_ascii_digit());
    let is_size =
        |line| input.kind == Kind::Packing && (units::size(line).1.is_some() || spelling::mixed(line).is_some());
    let is_grouped = lengths().rev().skip(1).all(|length| length == first)
        && lengths().all(|length| length <= first)
        && !lines(input).flat_map(str::split_whitespace).any(is_padded);
    !input.first_line().starts_with('[') && is_grouped && !lines(input).any(is_size)
}

/// Why the list may be something else, and what to give then.
fn doubt(input: &Input) -> Option<&'static str> {
    let is_pair =
        |word: &str| word.split_once(',').is_some_and(|(u, v)| [u, v].iter().all(|end| end.parse::<u32>().is_ok()));
    let top = words(input).take(2).filter_map(|word| parse_number(word).ok()).collect_vec();
    let is_headed = |capacity| top.contains(capacity) || top.first() == Some(&whole(words(input).count() - 1));
    let is_nested = input.text.matches('[').nth(1).is_some();
    Some(match () {
        _ if may_be_rows(input)
            || is_nested
            || lines(input).nth(1).is_some() && input.first_line().contains([';', '\t']) =>
        {
            "the lines are ambiguous, since they may hold several numbers each, or a table, or groups of thousands: add a \
             header, or give --format rows for several numbers on each line, or --format numbers for one"
        }
        _ if input.options.decimal.is_none()
            && lines(input).all(is_pair)
            && !lines(input).all(|own| own.starts_with("0,")) =>
        {
            "this may be one number with a decimal comma or two numbers: give --decimal comma, or add a header"
        }
        _ if input.kind == Kind::Jobs => return None,
        _ if bpplib::fit(input) != Fit::No || input.options.capacity.as_ref().is_some_and(is_headed) => {
            "the first numbers may be a count or a capacity: delete those, or if all are alike give --format numbers"
        }
        _ => return None,
    })
}

/// Refuses jobs whose first number counts the others, or one of whose first two does.
fn require_no_counts(input: &Input) -> Result<()> {
    if input.kind != Kind::Jobs || input.first_line().starts_with('[') {
        return Ok(());
    }
    let all = || lines(input).flat_map(|line| line.split([' ', '\t', ';', ','])).filter(|word| !word.is_empty());
    let (top, count) = (all().take(2).map(str::parse::<usize>).collect_vec(), all().count());
    let counts = |place: usize, heading: usize| {
        top.get(place).is_some_and(|own| own.as_ref().ok() == count.checked_sub(heading).as_ref())
    };
    if count > 2 && (counts(0, 1) || counts(0, 2) || counts(1, 2)) {
        let cause = "the first numbers may count the jobs or the machines: delete those, or if all are durations give --format numbers";
        return Err(input.error(input.first_line(), cause));
    }
    Ok(())
}

pub fn read(input: &Input) -> Result<Content> {
    if !input.is_named() {
        require_no_counts(input)?;
    }
    match doubt(input) {
        Some(cause) if !input.is_named() => Err(input.error(input.first_line(), cause)),
        _ if may_be_rows(input) && !words(input).all(spelling::is_number) => read_rows(input),
        _ => read_column(input, words(input).collect()),
    }
}

/// Numbers that stand several to a line, and in which no space groups thousands.
pub fn read_rows(input: &Input) -> Result<Content> {
    let widths = lines(input).map(|line| line.split_whitespace().count()).next_tuple();
    if widths.is_some_and(|(first, second)| first < second) {
        require_no_counts(input)?;
    }
    let words = lines(input).flat_map(|line| {
        let by_comma = !line.contains([';', ' ', '\t']) && input.options.decimal != Some(DecimalMark::Comma);
        line.split(move |c| matches!(c, ';' | '\t' | ' ' | '[' | ']') || (by_comma && c == ','))
    });
    read_column(input, words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty()).collect())
}

fn read_column<'a>(input: &'a Input<'a>, words: Vec<&'a str>) -> Result<Content> {
    let column = Column::new(if input.kind == Kind::Jobs { "duration" } else { "weight" }, words.clone(), false);
    let mut table = Table::new(input, input.first_line(), words, vec![column], input.text.contains(';'));
    match input.kind {
        Kind::Packing => item_table::read(&mut table),
        Kind::Jobs => job_table::read(&mut table),
        _ => share_table::read(&mut table),
    }
}
