//! Clauses over numbered variables.

use crate::limits;
use crate::verify::Deadline;
use crate::verify::rejection::{Checked, Rejection, ensure};

/// A variable's number, negated for its negation.
pub type Literal = i32;
/// Variable 1, which the first clause asserts.
pub const TRUE: Literal = 1;
pub const FALSE: Literal = -1;

/// A list of clauses.
pub struct Formula {
    literals: Vec<Literal>,
    /// Where each clause starts, and where the last one ends.
    starts: Vec<usize>,
    variables: Literal,
}

impl Formula {
    pub(super) fn new() -> Self {
        Self { literals: vec![TRUE], starts: vec![0, 1], variables: 1 }
    }

    pub fn variables(&self) -> usize {
        self.variables as usize
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The clause at a position, from 0.
    pub fn clause(&self, position: usize) -> &[Literal] {
        &self.literals[self.starts[position]..self.starts[position + 1]]
    }

    pub(in crate::verify) fn append(&mut self, clause: &[Literal]) {
        self.literals.extend_from_slice(clause);
        self.starts.push(self.literals.len());
    }
}

/// Adds to a formula, and keeps both the formula and the work within the limit.
pub struct Builder<'a> {
    formula: &'a mut Formula,
    spent: usize,
    deadline: &'a Deadline<'a>,
}

impl<'a> Builder<'a> {
    pub fn new(formula: &'a mut Formula, deadline: &'a Deadline) -> Self {
        Self { formula, spent: 0, deadline }
    }

    /// Counts as much work or memory as so many literals take. It comes before any loop or table whose size a proof
    /// controls.
    pub fn spend(&mut self, literals: usize) -> Checked<()> {
        self.spent = self.spent.saturating_add(literals);
        ensure!(
            self.spent <= limits::LITERALS,
            Rejection::TooLarge(format!("its formula passes {} literals", limits::LITERALS))
        );
        self.deadline.spend(10 * literals)
    }

    pub fn variable(&mut self) -> Checked<Literal> {
        self.spend(1)?;
        self.formula.variables += 1;
        Ok(self.formula.variables)
    }

    pub fn variables(&mut self, count: usize) -> Checked<Vec<Literal>> {
        (0..count).map(|_| self.variable()).collect()
    }

    /// Adds a clause without its `FALSE` literals, unless it holds `TRUE`.
    pub fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) -> Checked<()> {
        let Formula { literals: all, starts, .. } = &mut *self.formula;
        let start = all.len();
        all.extend(literals.into_iter().filter(|&literal| literal != FALSE));
        let length = all.len() - start;
        if all[start..].contains(&TRUE) {
            all.truncate(start);
        } else {
            starts.push(all.len());
        }
        self.spend(length.max(1))
    }

    /// A literal that is true exactly when both are.
    pub fn both(&mut self, a: Literal, b: Literal) -> Checked<Literal> {
        match (a, b) {
            (TRUE, other) | (other, TRUE) => Ok(other),
            (FALSE, _) | (_, FALSE) => Ok(FALSE),
            _ if a == -b => Ok(FALSE),
            _ => {
                let both = self.variable()?;
                self.clause([-a, -b, both])?;
                self.clause([-both, a])?;
                self.clause([-both, b])?;
                Ok(both)
            }
        }
    }

    /// A literal that is true exactly when either is.
    pub fn either(&mut self, a: Literal, b: Literal) -> Checked<Literal> {
        Ok(-self.both(-a, -b)?)
    }
}
