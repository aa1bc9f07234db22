//! A linear program while its file is read, and the conventions that MPS and LP files share.

use crate::Instance;
use crate::content::Content;
use crate::limits;
use crate::text::input::Input;
use checker::error::{Error, Result, shorten};
use checker::instance::{Constraint, Linear, Variable};
use checker::number::{Ordered, Rational, parse_number, ten_to, whole};
use num_traits::Signed;
use rustc_hash::FxHashMap;

/// Solvers write "no limit" as ten to the first of these powers, or to the second and above.
const INFINITE_POWERS: [usize; 2] = [20, 30];

/// A bound or a side as a file writes it.
#[derive(Clone)]
pub enum Limit {
    Finite(Rational),
    Infinite { is_negative: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

pub fn is_infinity(word: &str) -> bool {
    ["inf", "infinity"].iter().any(|own| own.eq_ignore_ascii_case(word.trim_start_matches(['+', '-'])))
}

impl Limit {
    /// A number that is written out in full is never taken for infinite.
    pub fn parse(word: &str) -> Result<Self> {
        let infinite = Self::Infinite { is_negative: word.starts_with('-') };
        if is_infinity(word) {
            return Ok(infinite);
        }
        let number = parse_number(word)?;
        let stands_for_infinity = word.contains(['e', 'E']) && number.is_integer() && {
            let [exactly, from] = INFINITE_POWERS.map(|power| whole(ten_to(power)));
            number.abs() == exactly || number.abs() >= from
        };
        Ok(if stands_for_infinity { infinite } else { Self::Finite(number) })
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Finite(number) => Self::Finite(-number),
            Self::Infinite { is_negative } => Self::Infinite { is_negative: !is_negative },
        }
    }

    /// The number, or `None` for no limit on this side.
    pub fn on(self, side: Side) -> Result<Option<Rational>> {
        match self {
            Self::Finite(number) => Ok(Some(number)),
            Self::Infinite { is_negative } if is_negative == (side == Side::Lower) => Ok(None),
            Self::Infinite { .. } => Err(Error::input(
                "this stands for infinity, which nothing can reach: if a number is meant, write out all its digits",
            )),
        }
    }
}

pub struct Column<'a> {
    pub name: &'a str,
    pub variable: Variable,
    /// Where the file gives its lower and its upper bound.
    pub stated: [Option<&'a str>; 2],
}

#[derive(Default)]
pub struct Draft<'a> {
    pub maximises: bool,
    pub constant: Rational,
    pub columns: Vec<Column<'a>>,
    positions: FxHashMap<&'a str, usize>,
    /// A row without a name has an empty one.
    pub rows: Vec<(&'a str, Constraint)>,
}

/// The refusal of a part that is not linear.
pub fn unsupported(what: &str) -> Error {
    Error::input(format!("{what} are not supported: only linear rows over continuous and integer variables are"))
}

impl<'a> Draft<'a> {
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The position of a variable, which is added if it is new.
    pub fn intern(&mut self, name: &'a str) -> Result<usize> {
        let count = self.columns.len();
        let position = *self.positions.entry(name).or_insert(count);
        if position == count {
            limits::at_most(count + 1, limits::VARIABLES, "variables")?;
            self.columns.push(Column { name, variable: Variable::continuous(), stated: [None; 2] });
        }
        Ok(position)
    }

    /// Sets a bound that the file gives at `at`. Solvers differ on which of two finite ones holds, so two are refused.
    pub fn bound(&mut self, position: usize, side: Side, limit: Limit, at: &'a str) -> Result<()> {
        let Column { name, variable, stated } = &mut self.columns[position];
        let (own, new) = (if side == Side::Lower { &mut variable.lower } else { &mut variable.upper }, limit.on(side)?);
        if stated[side as usize].replace(at).is_some()
            && own.is_some()
            && own.as_ref().map(Ordered) != new.as_ref().map(Ordered)
        {
            let side = if side == Side::Lower { "lower" } else { "upper" };
            let cause =
                format!("has another {side} bound already, and solvers differ on which holds: give each side once");
            return Err(Error::input(format!("the variable {:?} {cause}", shorten(name))));
        }
        *own = new;
        Ok(())
    }

    /// Refuses a negative upper bound alone, which some solvers read as infeasible and others as free below.
    fn require_stated_floors(&self, input: &Input, advice: &str) -> Result<()> {
        for Column { name, variable, stated } in &self.columns {
            if let ([None, Some(at)], true) = (stated, variable.upper.as_ref().is_some_and(Signed::is_negative)) {
                let cause = "has a negative upper bound and no lower one, which solvers read differently";
                return Err(input.error(at, format!("the variable {:?} {cause}: {advice}", shorten(name))));
            }
        }
        Ok(())
    }

    /// `advice` says how the format writes that a variable has no lower bound.
    pub fn finish(self, input: &Input, advice: &str) -> Result<Content> {
        self.require_stated_floors(input, advice)?;
        let mut program = Linear::default().maximising(self.maximises).with_constant(self.constant);
        for Column { name, variable, .. } in self.columns {
            input.locate(name, program.add_variable(name, variable))?;
        }
        for (number, (name, constraint)) in (1usize..).zip(self.rows) {
            let is_free = |name: &str| !name.is_empty() && program.row_names().position(name).is_none();
            let mut own = name.to_owned();
            while !is_free(&own) {
                own = format!("{own} #{number}").trim_start().into();
            }
            program.add_constraint(&own, constraint)?;
        }
        Ok(Content::Instance(Instance::Linear(program)))
    }
}
