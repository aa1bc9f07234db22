//! The rows of a table that only add up the others.
//!
//! A total shows in its value, in any language. But of the shares 1, 1 and 2 the last is the sum of the others too, so
//! the label has a say: a sum under a word for "total" is dropped, and one under another name is refused, unless
//! name and numbers make a coincidence likely.

use super::input::Input;
use super::spelling::is_number;
use super::table::{Column, Table};
use checker::error::{Result, shorten};
use checker::number::{self, Ordered, Rational, whole};
use itertools::Itertools;
use num_traits::{Signed, Zero};
use std::borrow::Cow;

/// What spreadsheets and people call a total.
const WORDS: &str = "total totals subtotal grandtotal sum overall all totale totali totales totaux totaal eindtotaal totalt \
    totalsumma summe gesamt gesamtsumme gesamtergebnis insgesamt zwischensumme ergebnis suma summa soma somme somma \
    ensemble sammanlagt ialt razem ogółem łącznie celkem celkom spolu součet összesen összeg végösszeg yhteensä kokku \
    kopā viso toplam ukupno skupaj jumlah tổng итого итог всего сумма всього разом общо укупно σύνολο σ ∑ 合计 总计 小计 \
    总和 合計 總計 総計 小計 計 합계 총계 المجموع مجموع الإجمالي جمع סהכ कुल योग รวม";
/// What else a last row may tell about the others.
const SUMMARIES: [&str; 10] =
    ["average", "avg", "mean", "median", "maximum", "minimum", "optimum", "makespan", "machines", "capacity"];
/// Numbers this small, in their largest common unit, often add up by chance, as 2, 3 and 5 do.
const SMALL: u8 = 5;
/// A total of rounded numbers misses their sum by less than one part in this many.
const ROUNDING: u8 = 100;

/// One row.
struct Entry<'a> {
    line: &'a str,
    /// `None` where the table has no labels at all.
    label: Option<Cow<'a, str>>,
    number: &'a Rational,
}

/// The rows that are no totals of these numbers. Without `by_value` only the label can make a row one.
pub fn other_rows(table: &Table, names: &Option<Column>, numbers: &[Rational], by_value: bool) -> Result<Vec<usize>> {
    let label = |row| {
        let other = || table.columns.iter().filter_map(|own| own.text(row)).find(|text| !is_number(text));
        names.as_ref().and_then(|own| own.text(row)).or_else(other).or(names.as_ref().map(|_| "".into()))
    };
    let is_summary =
        |&row: &usize| label(row).is_some_and(|own| matches!(&words(&own)[..], [word] if SUMMARIES.contains(&&**word)));
    if let Some(last) = table.rows().last().filter(|&row| row > 0 && is_summary(&row)) {
        let cause = "the last row seems to be about the others: delete it, or else give it another name";
        return Err(table.input.error(table.lines[last], cause));
    }
    let rows = table.rows().map(|row| Entry { line: table.lines[row], label: label(row), number: &numbers[row] });
    Ok(find(table.input, &rows.collect_vec(), by_value)?.into_iter().positions(|is_total| !is_total).collect())
}

fn words(label: &str) -> Vec<String> {
    let lower = label.to_lowercase().replace(['"', '\u{5F4}'], "");
    lower
        .split(|c: char| c.is_whitespace() || c.is_ascii_punctuation() || c == '：')
        .filter(|word| !word.is_empty())
        .map(Into::into)
        .collect()
}

/// Tells of each row whether it is a total.
fn find(input: &Input, rows: &[Entry], by_value: bool) -> Result<Vec<bool>> {
    let known: std::collections::HashSet<_> = WORDS.split_whitespace().collect();
    let mut is_total = vec![false; rows.len()];
    // The sum of the rows up to `summed`, and the part of it and the number of rows since the last total.
    let (mut summed, mut above, mut section, mut section_rows) = (0, Rational::zero(), Rational::zero(), 0);
    let mut may_add = None;
    for (k, row) in rows.iter().enumerate() {
        let Some(label) = row.label.as_deref() else { continue };
        let (words, is_last) = (words(label), k + 1 == rows.len());
        let is_called_total = words.iter().any(|word| known.contains(word.as_str()));
        let number = Ordered(row.number);
        let is_largest =
            || rows[..k].iter().zip(&is_total).all(|(other, &total)| total || Ordered(other.number) < number);
        if !(is_called_total || (is_last && (by_value || label.is_empty()) && k > 1 && is_largest())) {
            continue;
        }
        may_add.get_or_insert_with(|| number::require_common_scale(rows.iter().map(|row| row.number), 1)).clone()?;
        let added = number::sum(rows[summed..k].iter().map(|row| row.number));
        (above, section, section_rows, summed) = (above + &added, section + added, section_rows + k - summed, k);
        let is_plain_word = matches!(&words[..], [word] if word == "total" || word == "sum");
        let is_sum = match k {
            0 => rows.len() > 2 && number == Ordered(number::sum(rows[1..].iter().map(|row| row.number))),
            1 => is_plain_word && number == Ordered(&above),
            _ => number == Ordered(&above) || (is_called_total && section_rows > 1 && number == Ordered(&section)),
        };
        let shown = shorten(label);
        if is_sum && (is_called_total || label.is_empty()) {
            input.warn(format!("dropped the row {shown:?}, which is the sum of other rows"));
            (is_total[k], summed, section, section_rows) = (true, k + 1, Rational::zero(), 0);
        } else if is_sum && is_coincidence(rows) {
            input.warn(format!(
                "kept the row {shown:?}, which is the sum of the rows above; if it is a total, delete it"
            ));
        } else if is_sum {
            let fix = "delete the row if it is a total, or move it up if it is not";
            return Err(input.error(row.line, format!("{shown:?} is the sum of the rows above: {fix}")));
        } else if is_called_total {
            let is_near = Ordered((row.number - &above).abs() * whole(ROUNDING)) <= Ordered(&above);
            let is_all_total =
                words.iter().all(|word| word != "all" && (word == "grand" || known.contains(word.as_str())));
            if (is_plain_word && !is_total.contains(&true)) || (is_last && k > 1 && (is_near || is_all_total)) {
                let cause = "is not the sum of the rows above: delete the row, or rename it if it is no total";
                return Err(input.error(row.line, format!("{shown:?} {cause}")));
            }
        }
    }
    Ok(is_total)
}

/// Whether the last row, which is the sum of the others, is likely to be a row like them.
fn is_coincidence(rows: &[Entry]) -> bool {
    let (last, others) = (&rows[rows.len() - 1], &rows[..rows.len() - 1]);
    // `a`, `b` and `c` are of one series, and so are `task9` and `task10`, and `Client A` and `Client B`.
    let series = |row: &Entry| {
        let label = row.label.as_deref().unwrap_or_default();
        let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
        if stem.len() < label.len() { stem } else { &label[..label.floor_char_boundary(label.len().saturating_sub(1))] }
            .to_owned()
    };
    if let Ok(common) = others.iter().map(series).all_equal_value() {
        return common == series(last);
    }
    let is_whole = |sum: &Rational| [1, 100].map(whole).contains(sum);
    let parts = others.iter().map(|row| row.number / last.number).collect_vec();
    let is_halves = parts.iter().all(|part| part.numer().bits() == 1 && part.denom().magnitude().count_ones() == 1);
    let is_simple = is_halves || number::common_denominator(&parts) <= SMALL.into();
    !is_whole(last.number) && (is_simple || is_whole(&(last.number * whole(2))))
}
