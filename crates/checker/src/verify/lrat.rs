//! Checks a clausal refutation in LRAT form, restricted to unit propagation.
//!
//! Each line adds a clause: `id literals 0 hints 0`. With the clause's literals assumed false, every hint but the last
//! must have exactly one literal left, which becomes true, and the last must have none.

use super::Deadline;
use super::encode::Formula;
use super::rejection::{Checked, Rejection, ensure};
use crate::error::shorten;

/// Accepts when `text` derives the empty clause from `formula`.
pub fn check(mut formula: Formula, text: &str, deadline: &Deadline) -> Checked<()> {
    let variables = formula.variables();
    let mut truth = Assignment { signs: vec![0; variables + 1], trail: Vec::new() };
    let mut clause = Vec::new();
    for (line, number) in text.lines().zip(1usize..) {
        deadline.spend(20 * line.len())?;
        let fail = |why: String| Rejection::Refutation(format!("line {number}: {why}"));
        let mut words = line.split_ascii_whitespace();
        let mut next = || {
            let word = words.next().ok_or_else(|| fail("it ends too soon".into()))?;
            word.parse::<i32>().map_err(|_| fail(format!("{:?} is no literal or clause number", shorten(word))))
        };
        let id = formula.len() + 1;
        ensure!(usize::try_from(next()?) == Ok(id), fail(format!("its clause must have the number {id}")));
        clause.clear();
        truth.clear();
        let mut conflict = false;
        while let literal @ (..=-1 | 1..) = next()? {
            ensure!(
                literal.unsigned_abs() as usize <= variables,
                fail(format!("the formula has no variable {literal}"))
            );
            // A clause that holds a literal and its negation is true outright.
            conflict |= truth.sign(literal) > 0;
            truth.set(-literal);
            clause.push(literal);
        }
        while let hint @ (..=-1 | 1..) = next()? {
            ensure!((1..id).contains(&(hint.max(0) as usize)), fail(format!("there is no clause {hint} yet")));
            if conflict {
                continue;
            }
            let mut left =
                formula.clause(hint as usize - 1).iter().copied().filter(|&literal| truth.sign(literal) >= 0);
            match left.next() {
                None => conflict = true,
                Some(unit) if left.all(|other| other == unit) => truth.set(unit),
                Some(_) => return Err(fail(format!("clause {hint} is not a unit"))),
            }
        }
        ensure!(conflict, fail("its hints reach no conflict".into()));
        if clause.is_empty() {
            return Ok(());
        }
        formula.append(&clause);
    }
    Err(Rejection::Refutation("it ends without the empty clause".into()))
}

struct Assignment {
    /// 1 for true, -1 for false and 0 for neither.
    signs: Vec<i8>,
    trail: Vec<usize>,
}

impl Assignment {
    fn sign(&self, literal: i32) -> i8 {
        self.signs[literal.unsigned_abs() as usize] * literal.signum() as i8
    }

    fn set(&mut self, literal: i32) {
        let variable = literal.unsigned_abs() as usize;
        self.signs[variable] = literal.signum() as i8;
        self.trail.push(variable);
    }

    fn clear(&mut self) {
        self.trail.drain(..).for_each(|variable| self.signs[variable] = 0);
    }
}
