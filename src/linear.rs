//! An exact mixed-integer linear model.
//!
//! Every variable lies between two integers and every row is scaled to integers, so a model can be written without
//! rounding. The objective is always the one variable `value`, which rows tie to the problem's value.

use checker::error::{Error, Result};
use checker::instance::{self, Constraint, Linear};
use checker::number::{self, Rational, to_whole, whole};
use checker::problem::Sense;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;

/// The position of a variable in its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

/// The objective. A yes/no problem fixes it at 0.
pub const VALUE: Var = Var(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Binary,
    Integer,
    Real,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub domain: Domain,
    pub lower: BigInt,
    pub upper: BigInt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

/// A coefficient and its variable.
pub type Term = (Rational, Var);

/// The term `+ x`.
pub fn plus(x: Var) -> Term {
    (whole(1), x)
}

/// The term `- x`.
pub fn minus(x: Var) -> Term {
    (whole(-1), x)
}

/// The terms with their signs changed.
pub fn negated(terms: impl IntoIterator<Item = Term>) -> impl Iterator<Item = Term> {
    terms.into_iter().map(|(coefficient, x)| (-coefficient, x))
}

#[derive(Clone, Debug)]
pub struct Row {
    pub name: String,
    /// At least one, and each variable once.
    pub terms: Vec<(BigInt, Var)>,
    pub relation: Relation,
    pub side: BigInt,
    /// A binary that is not among the terms. The row, an `AtMost`, holds only when that is set.
    pub when: Option<Var>,
}

#[derive(Clone, Debug)]
pub struct LinearModel {
    pub sense: Sense,
    /// Comments, which may hold any text.
    pub notes: Vec<String>,
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
    /// Variables and coefficients so far, a long number counting once for every 64 bits.
    entries: usize,
    room: usize,
}

impl LinearModel {
    /// A model of at most `room` entries, with `value` between 0 and `most` rounded up.
    pub fn new(sense: Sense, most: &Rational, room: usize) -> Self {
        let (lower, upper) = (BigInt::ZERO, most.ceil().to_integer());
        let value = Variable { name: "value".into(), domain: Domain::Real, lower, upper };
        Self { sense, notes: Vec::new(), variables: vec![value], rows: Vec::new(), entries: 1, room }
    }

    pub fn entries(&self) -> usize {
        self.entries
    }

    /// Refuses to go on if this many more entries would not fit.
    pub fn require_room(&self, more: impl Into<BigInt>) -> Result<()> {
        if more.into() + self.entries <= BigInt::from(self.room) {
            return Ok(());
        }
        Err(Error::input(format!("the model would pass the limit of {} variables and coefficients", self.room)))
    }

    pub fn variable(
        &mut self,
        name: String,
        domain: Domain,
        lower: impl Into<BigInt>,
        upper: impl Into<BigInt>,
    ) -> Var {
        let upper = upper.into();
        self.entries += words(&upper);
        self.variables.push(Variable { name, domain, lower: lower.into(), upper });
        Var(self.variables.len() - 1)
    }

    pub fn binary(&mut self, name: String) -> Var {
        self.variable(name, Domain::Binary, 0, 1)
    }

    pub fn at_most(&mut self, name: String, terms: impl IntoIterator<Item = Term>, side: Rational) -> Result<()> {
        self.push(name, terms, Relation::AtMost, side, None)
    }

    pub fn at_least(&mut self, name: String, terms: impl IntoIterator<Item = Term>, side: Rational) -> Result<()> {
        self.push(name, terms, Relation::AtLeast, side, None)
    }

    pub fn equal(&mut self, name: String, terms: impl IntoIterator<Item = Term>, side: Rational) -> Result<()> {
        self.push(name, terms, Relation::Equal, side, None)
    }

    /// A row that holds when the binary `when` is set, or always if there is none.
    pub fn at_most_when(
        &mut self,
        when: Option<Var>,
        name: String,
        terms: impl IntoIterator<Item = Term>,
        side: Rational,
    ) -> Result<()> {
        self.push(name, terms, Relation::AtMost, side, when)
    }

    /// `later` is at least `earlier + gap` when the binary `when` is set. The row is named after that binary.
    pub fn separate(&mut self, when: Var, suffix: &str, earlier: Var, gap: u64, later: Var) -> Result<()> {
        let name = format!("{}_{suffix}", self.variables[when.0].name);
        self.at_most_when(Some(when), name, [plus(earlier), minus(later)], -whole(gap))
    }

    /// Makes `value` the sum of the terms.
    pub fn define_value(&mut self, terms: impl IntoIterator<Item = Term>) -> Result<()> {
        self.equal("total".into(), negated(terms).chain([plus(VALUE)]), whole(0))
    }

    fn push(
        &mut self,
        name: String,
        terms: impl IntoIterator<Item = Term>,
        relation: Relation,
        side: Rational,
        when: Option<Var>,
    ) -> Result<()> {
        let mut terms = terms.into_iter().sorted_by_key(|term| term.1).collect_vec();
        terms.dedup_by(|next, kept| (next.1 == kept.1).then(|| kept.0 += &next.0).is_some());
        terms.retain(|term| !term.0.is_zero());
        if terms.is_empty() {
            // No format has an empty row. A true one is dropped, and a false one asks for a negative value.
            let holds = match relation {
                Relation::AtMost => !side.is_negative(),
                Relation::AtLeast => !side.is_positive(),
                Relation::Equal => side.is_zero(),
            };
            return if holds { Ok(()) } else { self.at_most_when(when, name, [plus(VALUE)], whole(-1)) };
        }
        let scale = number::common_denominator(terms.iter().map(|term| &term.0).chain([&side]));
        let size: usize = terms.iter().map(|term| words(term.0.numer()) + words(&scale) - 1).sum();
        self.require_room(size)?;
        self.entries += size;
        let scaled = |x: Rational| {
            let (top, bottom) = x.into_raw();
            if scale.is_one() { top } else { top * scale.div_floor(&bottom) }
        };
        let terms = terms.into_iter().map(|(coefficient, x)| (scaled(coefficient), x)).collect();
        self.rows.push(Row { name, terms, relation, side: scaled(side), when });
        Ok(())
    }

    /// The rows without conditions. While its binary is 0, a row is loosened by as much as the bounds let it be broken.
    pub fn plain_rows(&self) -> impl Iterator<Item = Cow<'_, Row>> {
        self.rows.iter().filter_map(|row| {
            let Some(when) = row.when else { return Some(Cow::Borrowed(row)) };
            let largest = |(coefficient, x): &(BigInt, Var)| {
                let Variable { lower, upper, .. } = &self.variables[x.0];
                coefficient * if coefficient.is_positive() { upper } else { lower }
            };
            let most: BigInt = row.terms.iter().map(largest).sum();
            (most > row.side).then(|| {
                let mut plain = row.clone();
                plain.terms.push((&most - &row.side, when));
                Cow::Owned(Row { side: most, when: None, ..plain })
            })
        })
    }

    /// The same model as an instance of the problem `linear`.
    pub fn to_program(&self) -> Result<Linear> {
        let mut program = Linear::default().maximising(self.sense == Sense::Maximise);
        for (position, Variable { name, domain, lower, upper }) in self.variables.iter().enumerate() {
            let [lower, upper] = [lower, upper].map(|bound| Some(whole(bound.clone())));
            let cost = whole(u8::from(position == VALUE.0));
            program
                .add_variable(name, instance::Variable { cost, lower, upper, is_integer: *domain != Domain::Real })?;
        }
        for row in self.plain_rows() {
            let terms = row.terms.iter().map(|(coefficient, x)| (x.0, whole(coefficient.clone()))).collect();
            let side = |other| (row.relation != other).then(|| whole(row.side.clone()));
            program.add_constraint(
                &row.name,
                Constraint { terms, lower: side(Relation::AtMost), upper: side(Relation::AtLeast) },
            )?;
        }
        Ok(program)
    }

    /// The size of the largest number in the bounds and the plain rows.
    pub fn largest_number(&self) -> BigInt {
        let bounds = self.variables.iter().map(|x| x.lower.abs().max(x.upper.abs()));
        let in_row = |row: Cow<Row>| row.terms.iter().map(|term| term.0.abs()).fold(row.side.abs(), Ord::max);
        bounds.chain(self.plain_rows().map(in_row)).max().unwrap_or_default()
    }
}

fn words(number: &BigInt) -> usize {
    1 + number.bits() as usize / 64
}

/// A value for each variable of a model.
#[derive(Clone, Debug)]
pub struct Assignment(pub Vec<Rational>);

impl Assignment {
    pub fn value(&self, x: Var) -> &Rational {
        &self.0[x.0]
    }

    pub fn is_set(&self, x: Var) -> bool {
        self.value(x).is_one()
    }

    /// The value as a whole number of type `T`, if it is one.
    pub fn whole<T: TryFrom<BigInt>>(&self, x: Var) -> Option<T> {
        to_whole(self.value(x))
    }

    /// The option whose binary is set.
    pub fn chosen<'a, T>(&self, options: &'a [(T, Var)]) -> Option<&'a T> {
        options.iter().find(|option| self.is_set(option.1)).map(|option| &option.0)
    }
}
