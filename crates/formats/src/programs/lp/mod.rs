//! The CPLEX LP format, as CPLEX, Gurobi, HiGHS, SCIP, GLPK, PuLP and Pyomo write it.

mod tokens;

use super::draft::{Draft, Limit, Side, is_infinity, unsupported};
use crate::content::{Content, Fit};
use crate::text::input::Input;
use checker::error::{Error, Result, shorten};
use checker::instance::Constraint;
use checker::number::{Ordered, Rational, parse_number, whole};
use itertools::Itertools;
use num_traits::{One, Zero};
use tokens::{Kind, Relation, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Objective {
        maximises: bool,
    },
    Rows,
    Bounds,
    Integers,
    Binaries,
    /// It is refused unless it is empty.
    Unsupported(&'static str),
    End,
}

/// The headings, with their words joined by `_`. One that starts another comes after it.
const HEADINGS: [(&str, Section); 12] = [
    ("maximize maximise maximum max", Section::Objective { maximises: true }),
    ("minimize minimise minimum min", Section::Objective { maximises: false }),
    ("subject_to such_that st s.t. st. s.t lazy_constraints", Section::Rows),
    ("general_constraints gencons", Section::Unsupported("general constraints")),
    ("bounds bound", Section::Bounds),
    ("generals general gen integers integer int", Section::Integers),
    ("binaries binary bin", Section::Binaries),
    ("semi_-_continuous semis semi", Section::Unsupported("semi-continuous variables")),
    ("sos sos1 sos2", Section::Unsupported("SOS constraints")),
    ("user_cuts", Section::Unsupported("user cuts")),
    ("pwlobj pwl", Section::Unsupported("piecewise linear functions")),
    ("end", Section::End),
];

/// The section whose heading starts the tokens, and the number of its words.
fn heading(tokens: &[Token]) -> Option<(Section, usize)> {
    let starts = |spelling: &&str| {
        spelling
            .split('_')
            .enumerate()
            .all(|(k, word)| tokens.get(k).is_some_and(|own| own.text.eq_ignore_ascii_case(word)))
    };
    HEADINGS.iter().find_map(|(all, section)| Some((*section, all.split(' ').find(starts)?.split('_').count())))
}

pub fn fit(input: &Input) -> Fit {
    let first = tokens::skip_gaps(input.text).split_whitespace().next().unwrap_or_default();
    let opening = heading(&[Token { kind: Kind::Name, text: first.trim_end_matches(':'), starts_line: true }]);
    let last = input.text.lines().rev().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('\\'));
    let ends = last.is_some_and(|line| line.eq_ignore_ascii_case("end"));
    Fit::Marked.when(matches!(opening, Some((Section::Objective { .. }, _))) && ends)
}

pub fn read(input: &Input) -> Result<Content> {
    let opening = tokens::skip_gaps(input.text);
    let has_colon =
        opening.split_once(':').is_some_and(|(word, _)| ["max", "min"].contains(&&*word.trim().to_lowercase()));
    if opening.starts_with("/*") || opening.starts_with("//") || has_colon {
        let cause = "this is lp_solve's LP format, which differs from that of CPLEX: write it as MPS, with -wfmps";
        return Err(input.error(opening, cause));
    }
    let tokens = tokens::of(input)?;
    let mut parser = Parser { input, rest: &tokens, draft: Draft::default(), binaries: Vec::new() };
    parser.sections()?;
    let Parser { mut draft, binaries, .. } = parser;
    if let Some((name, cause)) = draft.columns.iter().find_map(|own| Some((own.name, run_together(own.name, &draft)?)))
    {
        return Err(input.error(name, format!("{:?} would be read as one variable: {cause}", shorten(name))));
    }
    for position in binaries {
        let variable = &mut draft.columns[position].variable;
        variable.lower = variable.lower.take().filter(|own| *own > whole(0)).or(Some(whole(0)));
        variable.upper = variable.upper.take().filter(|own| Ordered(own) < Ordered(whole(1))).or(Some(whole(1)));
    }
    draft.finish(input, "write -inf <= before it, or another lower bound")
}

/// Why a name is likely an expression or a list. The format allows `/`, `,` and `;` in names.
fn run_together(name: &str, draft: &Draft) -> Option<&'static str> {
    let mut depth = 0;
    let is_gap = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && ",;/".contains(c)
    };
    let parts = name.split(is_gap).collect_vec();
    let is_divided = name.rsplit_once('/').is_some_and(|own| parse_number(own.1).is_ok());
    let has_variable = parts.len() > 1 && parts.iter().any(|part| part.is_empty() || draft.position(part).is_some());
    match is_divided {
        true => Some("put the factor first, as in 1/2 x"),
        false => has_variable.then_some("only spaces and signs may part variables, and only a new line may part rows"),
    }
}

struct Parser<'a, 't> {
    input: &'t Input<'a>,
    rest: &'t [Token<'a>],
    draft: Draft<'a>,
    binaries: Vec<usize>,
}

/// Terms, and a constant.
type Sum = (Vec<(usize, Rational)>, Rational);

impl<'a> Parser<'a, '_> {
    fn expected(&self, what: &str) -> Error {
        match self.rest.first() {
            Some(found) => self.input.error(found.text, format!("expected {what}, found {:?}", shorten(found.text))),
            None => self.input.cut_short(what),
        }
    }

    fn kind_at(&self, ahead: usize) -> Option<Kind> {
        self.rest.get(ahead).map(|token| token.kind)
    }

    fn take(&mut self, kind: Kind) -> Option<&'a str> {
        let (first, rest) = self.rest.split_first().filter(|own| own.0.kind == kind)?;
        self.rest = rest;
        Some(first.text)
    }

    /// The heading that comes next. A word such as `bin` is a name where the line goes on as a row or a bound does.
    fn heading(&self) -> Result<Option<(Section, usize)>> {
        let Some(first) = self.rest.first().filter(|first| first.starts_line) else { return Ok(None) };
        let Some((section, length)) = heading(self.rest) else { return Ok(None) };
        let next = self.rest.get(length).filter(|next| !next.starts_line);
        let opens_sum = matches!(section, Section::Objective { .. } | Section::Rows);
        let is_variable = length == 1 && self.draft.position(first.text).is_some();
        match next.map(|next| (next.kind, next.text)) {
            Some((Kind::Colon, _)) if self.rest.get(length + 1).is_none_or(|own| own.starts_line) => match opens_sum {
                true => Ok(Some((section, length + 1))),
                false => Err(self
                    .input
                    .error(first.text, "this may be a heading, or a row's name: drop the colon, or rename the row")),
            },
            Some((Kind::Colon | Kind::Relation(_), _)) => Ok(None),
            Some((Kind::Sign, _)) if is_variable || !opens_sum => Ok(None),
            Some((_, word)) if is_variable && word.eq_ignore_ascii_case("free") => Ok(None),
            _ if is_variable && self.rest.len() > 1 => {
                let cause =
                    format!("{:?} may be the variable of that name, or a heading: rename the variable", first.text);
                Err(self.input.error(first.text, cause))
            }
            _ => Ok(Some((section, length))),
        }
    }

    fn sections(&mut self) -> Result<()> {
        let Some((Section::Objective { maximises }, length)) = self.heading()? else {
            return Err(self.expected("Minimize or Maximize (or else give --format)"));
        };
        (self.rest, self.draft.maximises) = (&self.rest[length..], maximises);
        self.objective()?;
        let mut section = Section::Objective { maximises };
        while section != Section::End {
            let at = self.rest.first().ok_or_else(|| self.input.cut_short("the line End"))?.text;
            let read = match (self.heading()?, section) {
                (Some((Section::Objective { .. }, _)), _) => Err(unsupported("several objectives")),
                (Some((next, length)), _) => {
                    (self.rest, section) = (&self.rest[length..], next);
                    Ok(())
                }
                (None, Section::Rows) => self.row(),
                (None, Section::Bounds) => self.bound(),
                (None, Section::Integers | Section::Binaries) => self.integer(section),
                (None, Section::Unsupported(what)) => Err(unsupported(what)),
                (None, _) => Err(self.expected("a sign, or the heading Subject To")),
            };
            self.input.locate(at, read)?;
        }
        self.rest.first().map_or(Ok(()), |more| Err(self.input.error(more.text, "the file goes on after End")))
    }

    /// The name of a row or of the objective, which may also start with a digit.
    fn label(&mut self) -> Result<&'a str> {
        let length = match [0, 1, 2].map(|ahead| self.kind_at(ahead)) {
            _ if self.heading()?.is_some() => return Ok(""),
            [Some(Kind::Name | Kind::Number), Some(Kind::Colon), _] => 1,
            [Some(Kind::Number), Some(Kind::Name), Some(Kind::Colon)] if !self.rest[1].starts_line => 2,
            _ => return Ok(""),
        };
        let [from, to] = [0, length].map(|k| self.input.offset(self.rest[k].text));
        self.rest = &self.rest[length + 1..];
        Ok(self.input.text[from..to].trim())
    }

    fn objective(&mut self) -> Result<()> {
        if self.rest.get(2).is_some_and(|own| own.text.eq_ignore_ascii_case("objectives")) {
            return self.input.locate(self.rest[0].text, Err(unsupported("several objectives")));
        }
        self.label()?;
        let (terms, constant) = self.sum()?;
        terms.into_iter().for_each(|(position, cost)| self.draft.columns[position].variable.cost += cost);
        self.draft.constant = constant;
        Ok(())
    }

    /// Whether the signs that come next make a minus, if there are any.
    fn signs(&mut self) -> Option<bool> {
        std::iter::from_fn(|| self.take(Kind::Sign)).map(|sign| sign != "+").reduce(|one, other| one != other)
    }

    fn sum(&mut self) -> Result<Sum> {
        let (mut terms, mut constant) = (Vec::new(), Rational::zero());
        for is_first in std::iter::once(true).chain(std::iter::repeat(false)) {
            let sign = self.signs();
            let starts_term = matches!(self.kind_at(0), Some(Kind::Name | Kind::Number));
            if sign.is_none() && !(is_first && starts_term && self.heading()?.is_none()) {
                break;
            }
            let number = self.take(Kind::Number).map(|word| self.input.number(word)).transpose()?;
            let needs_name = number.is_none() || self.take(Kind::Times).is_some();
            let name = if needs_name || self.heading()?.is_none() { self.take(Kind::Name) } else { None };
            let size = number.unwrap_or_else(Rational::one);
            let coefficient = if sign == Some(true) { -size } else { size };
            match name {
                Some(name) if self.kind_at(0) == Some(Kind::Times) => {
                    return self.input.locate(name, Err(unsupported("quadratic terms, and factors after a variable,")));
                }
                Some(name) if is_infinity(name) || name.eq_ignore_ascii_case("nan") => {
                    return Err(self.input.error(name, format!("{name:?} is neither a coefficient nor a variable")));
                }
                Some(name) => terms.push((self.draft.intern(name)?, coefficient)),
                None if needs_name => return Err(self.expected("a variable")),
                None => constant += coefficient,
            }
        }
        Ok((terms, constant))
    }

    /// The number or the infinity that comes next, with its signs.
    fn limit(&mut self) -> Result<Limit> {
        let is_negative = self.signs() == Some(true);
        let is_limit = |token: &&Token| token.kind == Kind::Number || is_infinity(token.text);
        let token = *self.rest.first().filter(is_limit).ok_or_else(|| self.expected("a number"))?;
        self.rest = &self.rest[1..];
        let limit = self.input.locate(token.text, Limit::parse(token.text))?;
        Ok(if is_negative { limit.negated() } else { limit })
    }

    fn relation(&mut self) -> Option<Relation> {
        let Some(kind @ Kind::Relation(relation)) = self.kind_at(0) else { return None };
        self.take(kind).map(|_| relation)
    }

    /// The sides in `limit relation` before the variables, if that is what comes next.
    fn leading_sides(&mut self) -> Result<Vec<(Side, Limit)>> {
        let signs = self.rest.iter().take_while(|token| token.kind == Kind::Sign).count();
        let is_limit = self.rest.get(signs).is_some_and(|token| token.kind == Kind::Number || is_infinity(token.text));
        if !is_limit || !matches!(self.kind_at(signs + 1), Some(Kind::Relation(_))) {
            return Ok(Vec::new());
        }
        let limit = self.limit()?;
        Ok(self.relation().map_or(Vec::new(), |relation| sides(relation, [Side::Lower, Side::Upper], limit)))
    }

    /// Adds the sides in `relation limit` after the variables, which must be there if there are none yet.
    fn trailing_sides(&mut self, mut found: Vec<(Side, Limit)>) -> Result<Vec<(Side, Limit)>> {
        match self.relation() {
            Some(relation) => found.extend(sides(relation, [Side::Upper, Side::Lower], self.limit()?)),
            None if found.is_empty() => return Err(self.expected("a sign, or one of <=, >= and =")),
            None => {}
        }
        if !found.iter().map(|own| own.0 as usize).all_unique() {
            return Err(Error::input("the two relations of a range must both be <=, or both >="));
        }
        // Otherwise `x >= 2 y` would be read as two statements.
        let is_apart = self.rest.first().is_none_or(|next| next.starts_line) || self.kind_at(1) == Some(Kind::Colon);
        if is_apart {
            Ok(found)
        } else {
            Err(self.expected("the end of the line, as only a number may follow a relation"))
        }
    }

    fn row(&mut self) -> Result<()> {
        let (name, leading) = (self.label()?, self.leading_sides()?);
        let (terms, constant) = self.sum()?;
        if self.kind_at(0) == Some(Kind::Colon) && self.kind_at(1) == Some(Kind::Colon) {
            return Err(unsupported("SOS constraints"));
        }
        let mut constraint = Constraint { terms, ..Constraint::default() };
        for (side, limit) in self.trailing_sides(leading)? {
            let own = if side == Side::Lower { &mut constraint.lower } else { &mut constraint.upper };
            *own = limit.on(side)?.map(|number| if constant.is_zero() { number } else { number - &constant });
        }
        self.draft.rows.push((name, constraint));
        Ok(())
    }

    /// A variable of the objective or a row. A new name may be a misspelt one, which would leave the real variable
    /// without its bound or its type.
    fn variable(&mut self) -> Result<(usize, &'a str)> {
        let name = self.take(Kind::Name).ok_or_else(|| self.expected("a variable"))?;
        let unknown = || {
            let cause =
                self.slip(name).unwrap_or("correct it, or if it is meant add it to the objective with the factor 0");
            self.input.error(name, format!("{:?} is in no row and not in the objective: {cause}", shorten(name)))
        };
        Ok((self.draft.position(name).ok_or_else(unknown)?, name))
    }

    /// What such a name is likely meant as.
    fn slip(&self, name: &str) -> Option<&'static str> {
        /// The headings that are long enough to be misspelt.
        const LETTERS: usize = 6;
        let (lower, is_known) = (name.to_lowercase(), |name: &str| self.draft.position(name).is_some());
        let mut headings = HEADINGS.iter().flat_map(|own| own.0.split(' ')).filter(|own| own.len() >= LETTERS);
        if name.starts_with(['#', '%']) {
            Some("a comment starts with a backslash")
        } else if ["continuous", "real", "reals", "free"].contains(&&*lower) {
            Some("there is no such heading; variables are continuous by default, and `x free` belongs under Bounds")
        } else if is_known(&lower) || is_known(&name.to_uppercase()) {
            Some("it differs only in case from a name that is")
        } else if headings.any(|heading| strsim::osa_distance(heading, &lower) <= 1)
            && !lower.ends_with(|c: char| c.is_ascii_digit())
        {
            Some("it looks like a heading, and is none")
        } else {
            run_together(name, &self.draft)
        }
    }

    fn bound(&mut self) -> Result<()> {
        let (leading, (position, name)) = (self.leading_sides()?, self.variable()?);
        let is_free = leading.is_empty() && self.rest.first().is_some_and(|own| own.text.eq_ignore_ascii_case("free"));
        let found = if is_free {
            self.rest = &self.rest[1..];
            [Side::Lower, Side::Upper].map(|side| (side, Limit::Infinite { is_negative: side == Side::Lower })).into()
        } else {
            self.trailing_sides(leading)?
        };
        found.into_iter().try_for_each(|(side, limit)| self.draft.bound(position, side, limit, name))
    }

    fn integer(&mut self, section: Section) -> Result<()> {
        let position = self.variable()?.0;
        self.draft.columns[position].variable.is_integer = true;
        self.binaries.extend((section == Section::Binaries).then_some(position));
        Ok(())
    }
}

/// The sides that a relation sets, where `<=` sets the first and `>=` the second.
fn sides(relation: Relation, [at_most, at_least]: [Side; 2], limit: Limit) -> Vec<(Side, Limit)> {
    match relation {
        Relation::AtMost => vec![(at_most, limit)],
        Relation::AtLeast => vec![(at_least, limit)],
        Relation::Equal => vec![(at_most, limit.clone()), (at_least, limit)],
    }
}
