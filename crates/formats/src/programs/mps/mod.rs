//! MPS, free or fixed. A file is read by its columns only where its words make no sense.

mod line;

use super::draft::{Draft, Limit, Side, unsupported};
use crate::content::{Content, Fit};
use crate::text::input::{Input, after};
use checker::error::{Error, Result, shorten};
use checker::instance::{Constraint, Variable};
use checker::number::{Rational, parse_number, whole};
use line::Section;
use num_traits::{Signed, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

/// PuLP writes the sense in a comment, and no `OBJSENSE`.
const PULP_SENSE: &str = "*SENSE:";

struct Row<'a> {
    name: &'a str,
    /// One of `N`, `L`, `G` and `E`.
    kind: u8,
    terms: Vec<(usize, Rational)>,
    side: Option<(Limit, &'a str)>,
    range: Option<Limit>,
}

#[derive(Default)]
struct Reader<'a> {
    draft: Draft<'a>,
    rows: Vec<Row<'a>>,
    positions: FxHashMap<&'a str, usize>,
    objective: Option<&'a str>,
    is_between_markers: bool,
    /// The pairs of a row and a column that have a coefficient.
    filled: FxHashSet<(usize, usize)>,
    /// The names of the right-hand side, the ranges and the bounds.
    sets: [Option<&'a str>; 3],
}

pub fn fit(input: &Input) -> Fit {
    let lines = input.text.lines().filter(|line| !line.starts_with('*') && !line.trim().is_empty());
    let mut sections = lines.map(|line| line::heading(line).ok().flatten().map(|own| own.0));
    /// `NAME`, and `OBJSENSE` and `OBJNAME` with a line each, may come before `ROWS`.
    const OPENING: usize = 6;
    let has_rows = sections.by_ref().take(OPENING).any(|own| own == Some(Section::Rows));
    Fit::Marked.when(has_rows && sections.any(|own| own == Some(Section::Columns)))
}

pub fn read(input: &Input) -> Result<Content> {
    let reader = Reader::of(input, |line| Ok(line.split_whitespace().collect())).or_else(|free| {
        // The reading that got further tells what is wrong.
        Reader::of(input, line::fixed_fields).map_err(|fixed| if fixed.0 > free.0 { fixed.1 } else { free.1 })
    });
    reader?.finish(input)
}

fn expected(shape: &str, words: &[&str]) -> Error {
    Error::input(format!("expected {shape}, found {:?}", shorten(&words.join(" "))))
}

fn maximises(word: &str) -> Result<bool> {
    match &*word.trim().to_lowercase() {
        "max" | "maximize" | "maximise" => Ok(true),
        "min" | "minimize" | "minimise" => Ok(false),
        _ => Err(expected("MAX or MIN", &[word])),
    }
}

impl<'a> Reader<'a> {
    /// An error comes with the offset of its line.
    fn of(input: &Input<'a>, fields: fn(&'a str) -> Result<Vec<&'a str>>) -> Result<Self, (usize, Error)> {
        let (mut reader, mut section) = (Self::default(), Section::Name);
        for line in input.text.lines().filter(|line| !line.trim().is_empty()) {
            let taken = reader.take(line, &mut section, fields);
            input.locate(line.trim_start(), taken).map_err(|error| (input.offset(line), error))?;
        }
        match section {
            Section::End | Section::Priorities => Ok(reader),
            _ => Err((input.text.len(), input.cut_short("ENDATA"))),
        }
    }

    fn take(
        &mut self,
        line: &'a str,
        section: &mut Section,
        fields: fn(&'a str) -> Result<Vec<&'a str>>,
    ) -> Result<()> {
        if let Some(sense) = after(line, PULP_SENSE).filter(|_| *section == Section::Name) {
            return maximises(sense).map(|own| self.draft.maximises = own);
        } else if line.starts_with('*') {
            return Ok(());
        }
        let (heading, has_ended) = (line::heading(line)?, matches!(section, Section::End | Section::Priorities));
        let rest = match heading {
            Some((Section::Priorities, _)) if !has_ended => return Err(Error::input("ENDATA must come first")),
            Some((next, rest)) if !has_ended || next == Section::Priorities => {
                *section = next;
                if rest.is_empty() || next == Section::Name {
                    return Ok(());
                }
                rest
            }
            None if *section != Section::End => line,
            _ => return Err(Error::input("the file goes on after ENDATA")),
        };
        match section {
            Section::Sense => maximises(rest).map(|own| self.draft.maximises = own),
            Section::Objective if self.objective.is_none() => {
                self.objective = Some(rest.trim());
                Ok(())
            }
            Section::Rows => self.row(&fields(line)?),
            Section::Columns => {
                let mut words = self.without_comment(&fields(line)?).to_vec();
                let is_continued = words.len().is_multiple_of(2) && line::has_blank_name(line);
                words.splice(..0, self.draft.columns.last().map(|last| last.name).filter(|_| is_continued));
                self.column(&words)
            }
            Section::Sides | Section::Ranges => self.sides(self.without_comment(&fields(line)?), *section),
            Section::Bounds => self.bound(self.without_comment(&fields(line)?)),
            Section::Priorities => Ok(()),
            _ => Err(expected("a section, such as ROWS", &[line.trim()])),
        }
    }

    /// A `$` where a name would stand starts a comment.
    fn without_comment<'w>(&self, words: &'w [&'a str]) -> &'w [&'a str] {
        let is_known = |word: &str| self.positions.contains_key(word) || self.draft.position(word).is_some();
        let start = (1..words.len()).find(|&k| words[k].starts_with('$') && !is_known(words[k]));
        &words[..start.unwrap_or(words.len())]
    }

    fn row(&mut self, words: &[&'a str]) -> Result<()> {
        let (kind, name) = match *words {
            [kind, name] => (kind, name),
            [kind, name, comment, ..] if comment.starts_with('$') => (kind, name),
            ["N", _, _, _, _, _] => return Err(unsupported("several objectives")),
            _ => return Err(expected("a row's type and its name", words)),
        };
        let &[kind @ (b'N' | b'L' | b'G' | b'E')] = kind.to_ascii_uppercase().as_bytes() else {
            return Err(expected("the type N, L, G or E", &[kind]));
        };
        if self.positions.insert(name, self.rows.len()).is_some() {
            return Err(Error::input(format!("the row {:?} is named twice", shorten(name))));
        }
        self.rows.push(Row { name, kind, terms: Vec::new(), side: None, range: None });
        Ok(())
    }

    fn row_named(&self, name: &str) -> Result<usize> {
        let missing = || Error::input(format!("the row {:?} is not listed under ROWS", shorten(name)));
        self.positions.get(name).copied().ok_or_else(missing)
    }

    fn column(&mut self, words: &[&'a str]) -> Result<()> {
        let is = |word: &str, marker: &str| word.trim_matches(['\'', '"']).eq_ignore_ascii_case(marker);
        if words.iter().any(|word| is(word, "SOSORG")) {
            return Err(unsupported("SOS constraints"));
        } else if let [_, marker, kind] = *words
            && is(marker, "MARKER")
            && (is(kind, "INTORG") || is(kind, "INTEND"))
        {
            self.is_between_markers = is(kind, "INTORG");
            return Ok(());
        } else if !matches!(words.len(), 3 | 5) {
            return Err(expected("a column, and once or twice a row and a number", words));
        }
        let (count, is_integer) = (self.draft.columns.len(), self.is_between_markers);
        let position = self.draft.intern(words[0])?;
        let was_integer = std::mem::replace(&mut self.draft.columns[position].variable.is_integer, is_integer);
        if position < count && was_integer != is_integer {
            return Err(Error::input(format!("the column {:?} is both inside and outside markers", shorten(words[0]))));
        }
        for pair in words[1..].chunks(2) {
            let row = self.row_named(pair[0])?;
            if !self.filled.insert((row, position)) {
                let [column, row] = [words[0], pair[0]].map(shorten);
                return Err(Error::input(format!("the column {column:?} has two coefficients in the row {row:?}")));
            }
            self.rows[row].terms.push((position, parse_number(pair[1])?));
        }
        Ok(())
    }

    /// A file may hold several right-hand sides, ranges or bounds, of which solvers take the first or all.
    fn require_one_set(&mut self, kind: usize, name: Option<&'a str>) -> Result<()> {
        match name.map(|name| (name, *self.sets[kind].get_or_insert(name))) {
            Some((name, first)) if name != first => Err(Error::input(format!(
                "{:?} is a second set beside {:?}, and solvers differ on which holds: keep one, or name them alike",
                shorten(name),
                shorten(first)
            ))),
            _ => Ok(()),
        }
    }

    fn sides(&mut self, words: &[&'a str], section: Section) -> Result<()> {
        if !(2..=5).contains(&words.len()) {
            return Err(expected("a set's name, and once or twice a row and a number", words));
        }
        let (set, pairs) = words.split_at(words.len() % 2);
        self.require_one_set(usize::from(section == Section::Ranges), set.first().copied())?;
        for pair in pairs.chunks(2) {
            let (row, limit) = (self.row_named(pair[0])?, Limit::parse(pair[1])?);
            let row = &mut self.rows[row];
            let is_repeated = match section {
                Section::Ranges if row.kind == b'N' => return Err(Error::input("a row of type N can have no range")),
                Section::Ranges => row.range.replace(limit).is_some(),
                _ => row.side.replace((limit, pair[1])).is_some(),
            };
            if is_repeated {
                return Err(Error::input(format!("the row {:?} is given twice here", shorten(pair[0]))));
            }
        }
        Ok(())
    }

    fn bound(&mut self, words: &[&'a str]) -> Result<()> {
        let kind = words.first().map(|kind| kind.to_ascii_uppercase()).unwrap_or_default();
        let takes_number = match &*kind {
            "UP" | "LO" | "FX" | "LI" | "UI" => true,
            "FR" | "MI" | "PL" | "BV" => false,
            "SC" | "SI" => return Err(unsupported("semi-continuous variables")),
            _ => return Err(expected("a bound of type UP, LO, FX, FR, MI, PL, BV, LI or UI", words)),
        };
        let (set, name, number) = match (takes_number, &words[1..]) {
            (_, &[set, name, number]) => (Some(set), name, number),
            (true, &[name, number]) => (None, name, number),
            (false, &[name, number]) if self.draft.position(number).is_none() && parse_number(number).is_ok() => {
                (None, name, number)
            }
            (false, &[set, name]) => (Some(set), name, "0"),
            (false, &[name]) => (None, name, "0"),
            _ => return Err(expected("a bound's type, a set's name, a column and a number", words)),
        };
        self.require_one_set(2, set)?;
        let missing = || Error::input(format!("the column {:?} is not listed under COLUMNS", shorten(name)));
        let (position, given) = (self.draft.position(name).ok_or_else(missing)?, Limit::parse(number)?);
        let [below, above] = [true, false].map(|is_negative| Some(Limit::Infinite { is_negative }));
        let Variable { lower, upper, .. } = &self.draft.columns[position].variable;
        let is_fixed_bit = lower == upper && [0, 1].iter().any(|&bit| *lower == Some(whole(bit)));
        let limits = match &*kind {
            // Gurobi writes a fixed binary as FX and then BV.
            "BV" if is_fixed_bit => [None, None],
            "UP" | "UI" => [None, Some(given)],
            "LO" | "LI" => [Some(given), None],
            "FX" => [Some(given.clone()), Some(given)],
            "FR" => [below, above],
            "MI" => [below, None],
            "PL" => [None, above],
            _ => [0, 1].map(|bound| Some(Limit::Finite(whole(bound)))),
        };
        self.draft.columns[position].variable.is_integer |= matches!(&*kind, "BV" | "LI" | "UI");
        let mut sides = [Side::Lower, Side::Upper].into_iter().zip(limits);
        sides.try_for_each(|(side, limit)| limit.map_or(Ok(()), |limit| self.draft.bound(position, side, limit, name)))
    }

    fn finish(self, input: &Input<'a>) -> Result<Content> {
        let Self { mut draft, rows, objective, .. } = self;
        let is_objective = |row: &Row| row.kind == b'N' && objective.is_none_or(|name| name == row.name);
        let chosen = rows.iter().position(is_objective);
        if let (Some(name), None) = (objective, chosen) {
            return Err(input.error(name, format!("the objective {:?} is no row of type N", shorten(name))));
        }
        for (position, row) in rows.into_iter().enumerate() {
            if Some(position) == chosen {
                draft.constant = -row.side.map_or(Ok(Rational::zero()), |(_, at)| input.number(at))?;
                row.terms.into_iter().for_each(|(column, cost)| draft.columns[column].variable.cost = cost);
            } else if row.kind != b'N' {
                let at = row.side.as_ref().map_or(row.name, |own| own.1);
                draft.rows.push((row.name, input.locate(at, row.into_constraint())?));
            }
        }
        // As in CPLEX, Gurobi, HiGHS and SCIP.
        let unlimited = draft.columns.iter_mut().filter(|own| own.variable.is_integer && own.stated == [None; 2]);
        let binaries = unlimited.map(|column| column.variable.upper = Some(whole(1))).count();
        if binaries > 0 {
            input.warn(format!("integer columns that BOUNDS does not list are read as binary: {binaries} of them"));
        }
        draft.finish(input, "add a bound of type MI or LO")
    }
}

impl Row<'_> {
    fn into_constraint(self) -> Result<Constraint> {
        let side = self.side.map_or(Limit::Finite(Rational::zero()), |own| own.0);
        let lower = if self.kind == b'L' { None } else { side.clone().on(Side::Lower)? };
        let upper = if self.kind == b'G' { None } else { side.on(Side::Upper)? };
        let Some(range) = self.range else { return Ok(Constraint { terms: self.terms, lower, upper }) };
        let (width, is_negative) = match range {
            Limit::Finite(range) => (Some(range.abs()), range.is_negative()),
            Limit::Infinite { is_negative } => (None, is_negative),
        };
        Ok(if self.kind == b'L' || (self.kind == b'E' && is_negative) {
            Constraint {
                terms: self.terms,
                lower: upper.as_ref().zip(width).map(|(upper, width)| upper - width),
                upper,
            }
        } else {
            Constraint {
                terms: self.terms,
                upper: lower.as_ref().zip(width).map(|(lower, width)| lower + width),
                lower,
            }
        })
    }
}
