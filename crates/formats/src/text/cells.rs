//! The cells of a record, as slices of the text. `csv_core` follows the quotation marks.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};
use itertools::Either;
use std::borrow::Cow;
use std::sync::LazyLock;

/// A semicolon comes first, so that a table of one column may have decimal commas.
pub const SEPARATORS: [u8; 5] = [b';', b',', b'\t', b'|', b' '];

static READERS: LazyLock<[Reader; 5]> = LazyLock::new(|| {
    SEPARATORS.map(|by| ReaderBuilder::new().delimiter(by).terminator(Terminator::Any(b'\n')).nfa(true).build())
});

/// Takes the first record of `text`, and leaves its cells in `cells` as they are written.
pub fn record<'a>(text: &mut &'a str, separator: u8, cells: &mut Vec<&'a str>) -> &'a str {
    let (mut record, mut rest) = text.split_once('\n').unwrap_or((text, &text[text.len()..]));
    cells.clear();
    if separator == b' ' {
        cells.extend(words(record));
    } else if record.contains('"') {
        (record, rest) = text.split_at(quoted_record(text, separator, cells));
    } else {
        cells.extend(record.split(char::from(separator)));
    }
    *text = rest;
    record.trim_end_matches(['\r', '\n'])
}

/// Adds the cells of a record that may run over several lines, and gives its length.
fn quoted_record<'a>(text: &'a str, separator: u8, cells: &mut Vec<&'a str>) -> usize {
    let mut reader = READERS[SEPARATORS.iter().position(|&own| own == separator).unwrap_or_default()].clone();
    let (mut start, mut end, mut unused) = (0, 0, [0; 256]);
    loop {
        if start == end {
            end = text.len() - text[end..].trim_start_matches(' ').len();
        }
        let (result, length, _) = reader.read_field(&text.as_bytes()[end..], &mut unused);
        end += length;
        match result {
            ReadFieldResult::Field { record_end } => {
                cells.push(&text[start..end - usize::from(length > 0)]);
                start = end;
                if record_end {
                    return end;
                }
            }
            ReadFieldResult::End => return end,
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
        }
    }
}

/// A cell without the spaces around it.
pub fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'))
}

/// The same without its quotation marks too.
pub fn inside(cell: &str) -> &str {
    let cell = trim(cell);
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, trim)
}

/// What a cell says.
pub fn content(cell: &str) -> Cow<'_, str> {
    let text = inside(cell);
    if text.contains("\"\"") { text.replace("\"\"", "\"").into() } else { text.into() }
}

/// The first of tab, semicolon and comma that the line has outside quotation marks and brackets, or else a space.
pub fn separator(line: &str) -> u8 {
    [b'\t', b';', b','].into_iter().find(|&by| outside(line, |byte| byte == by).is_some()).unwrap_or(b' ')
}

/// The first wanted byte outside quotation marks and brackets.
fn outside(text: &str, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let (mut is_quoted, mut depth, mut before) = (false, 0_usize, b' ');
    text.bytes().position(|byte| {
        match byte {
            // After a digit, it stands for inches.
            b'"' => is_quoted = !is_quoted && !before.is_ascii_alphanumeric(),
            b'(' | b'[' | b'{' if !is_quoted => depth += 1,
            b')' | b']' | b'}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        before = byte;
        !is_quoted && depth == 0 && is_wanted(byte)
    })
}

/// What stands between the spaces of a line.
fn words(mut rest: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let word = rest.trim_start();
        let length = outside(word, |byte| byte.is_ascii_whitespace()).unwrap_or(word.len());
        rest = &word[length..];
        (length > 0).then(|| &word[..length])
    })
}

/// The cells of one line, trimmed and without their quotation marks.
pub fn cells(mut line: &str, separator: u8) -> impl Iterator<Item = &str> + Clone {
    if separator == b' ' {
        return Either::Left(words(line).map(inside));
    }
    let mut all = Vec::new();
    record(&mut line, separator, &mut all);
    Either::Right(all.into_iter().map(inside))
}

/// The cells that are not empty, under the line's own separator.
pub fn filled(line: &str) -> impl Iterator<Item = &str> + Clone {
    cells(line, separator(line)).filter(|cell| !cell.is_empty())
}

/// The items of a cell such as `a b c`, `a>b>c` or `[1, 2, 3]`, cut so that all are `known` if that can be done.
pub fn items(cell: &str, known: impl Fn(&str) -> bool) -> Vec<&str> {
    if known(cell) {
        return vec![cell];
    }
    let mut cuts =
        ["->", ">", ";", "|", ",", " ", "-"].into_iter().filter(|by| cell.contains(by)).map(|by| cut(cell, by));
    let all_known = cuts.clone().find(|items| items.iter().all(|item| known(item)));
    all_known.or_else(|| cuts.next()).unwrap_or_else(|| cut(cell, "\n"))
}

/// The items between the separators, without the brackets around them all or the quotation marks around each.
pub fn cut<'a>(cell: &'a str, separator: &str) -> Vec<&'a str> {
    let bare = cell.strip_prefix(['[', '(', '{']).and_then(|rest| rest.strip_suffix([']', ')', '}'])).unwrap_or(cell);
    bare.split(separator).map(|item| item.trim().trim_matches(['\'', '"'])).filter(|item| !item.is_empty()).collect()
}

/// Whether the word is a whole number in digits alone.
pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the words count up from 0 or from 1.
pub fn count_up<T: AsRef<str>>(words: impl Iterator<Item = T> + Clone) -> bool {
    [0, 1].into_iter().any(|first: usize| (first..).zip(words.clone()).all(|(k, word)| word.as_ref().parse() == Ok(k)))
}
