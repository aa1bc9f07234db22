//! The record of one run's choices, and the step from one cell to the next.
//!
//! A heuristic cannot be resumed in the middle, so each cell takes a run from the start. The choices that it shares
//! with the run before must come in the same order, and are answered from the record.

use super::form::{Form, Terms};
use super::int::Int;
use super::simplex::{Basis, Row};
use checker::class::{Assumption, Class, Ends, Node, Shape};
use checker::number::{Rational, whole};
use itertools::Itertools;
use num_bigint::BigInt;
use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The most comparisons of one run. A loop that subtracts a size until nothing is left has no bound at all.
const COMPARISONS: usize = 20_000;

/// Why a heuristic cannot be followed, as a clause about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfollowed(
    /// Such as `it makes too many comparisons`.
    pub String,
);

#[derive(Clone)]
enum Question {
    /// Whether the sum of the terms is above 0.
    Above { terms: Terms, answer: bool, is_last_answer: bool },
    /// Which call comes next, if any. The answer is the last of those that are left.
    Next { left: Vec<Option<Ends>> },
}

#[derive(Clone)]
struct Choice {
    question: Question,
    /// How many rows there were before it, and a vertex whose tight rows are among those.
    height: usize,
    basis: Arc<Basis>,
}

/// The choices of the present run.
pub struct Trail {
    choices: Vec<Choice>,
    /// How many of them this run has come to.
    reached: usize,
    /// The sides of the cell, in the order of the checker's stack.
    pub(super) rows: Vec<Row>,
    /// How many of them bound the region that is explored, and are no answers of this run.
    given: usize,
    /// Each form that this run has rounded to a whole number, after the number of rows that there were before.
    floors: Vec<(usize, Form)>,
    /// A point of the cell.
    pub(super) basis: Arc<Basis>,
    /// The nodes of the tree that have not been taken yet.
    pub nodes: Vec<Node>,
    /// Where and how a plain run would first compute with a float, if it would.
    pub rounding: Option<String>,
}

/// A trail that the numbers of a heuristic share.
#[derive(Clone)]
pub struct Tracer {
    trail: Arc<Mutex<Trail>>,
    /// Whether the sizes stand for all their multiples, so that none may be compared with a constant.
    is_scale_free: bool,
}

impl Tracer {
    /// A run whose comparisons are answered from this vertex.
    fn at(basis: Basis) -> Self {
        let (choices, reached, rows, given, floors, nodes, rounding) = Default::default();
        let trail = Trail { choices, reached, rows, given, floors, basis: basis.into(), nodes, rounding };
        Self { trail: Arc::new(trail.into()), is_scale_free: false }
    }

    /// The same for the sizes of this class.
    pub(crate) fn for_class(self, class: &Class) -> Self {
        Self { is_scale_free: class.shape == Shape::Jobs, ..self }
    }

    /// Refuses what depends on the scale, where the sizes stand for all their multiples.
    pub fn require_scale(&self, how: &str) -> Result<(), Unfollowed> {
        match self.is_scale_free {
            true => Err(Unfollowed(format!("it {how}, so it need not do the same at every scale"))),
            false => Ok(()),
        }
    }

    /// The first of the runs that cover all sizes of so many `calls`.
    pub fn anywhere(calls: usize) -> Self {
        Self::at(Basis::new(calls))
    }

    /// A run whose comparisons are answered from these sizes, unless one is not above 0 and up to 1.
    pub fn on(sizes: &[Rational]) -> Option<Self> {
        let rows = sizes.iter().enumerate().flat_map(|(call, size)| Row::between(call, size, size)).collect_vec();
        let mut point = Basis::new(sizes.len());
        point.satisfy(&rows).ok().map(|()| Self::at(point))
    }

    /// The first of the runs that cover the sizes of so many `calls` which satisfy the rows, if any do.
    pub(crate) fn within(rows: Vec<Row>, calls: usize) -> Option<Self> {
        let mut point = Basis::new(calls);
        let tracer = point.satisfy(&rows).ok().map(|()| Self::at(point))?;
        let mut trail = tracer.trail();
        (trail.given, trail.rows) = (rows.len(), rows);
        drop(trail);
        Some(tracer)
    }

    /// Sizes for so many calls that lead to all the answers so far.
    pub fn point(&self, calls: usize) -> Vec<Rational> {
        self.trail().point(calls)
    }

    /// Notes the `place` at which a plain run would round, unless one is noted already.
    pub fn note_rounding(&self, place: impl FnOnce() -> String) {
        if self.trail().rounding.is_none() {
            let place = place();
            self.trail().rounding = Some(place);
        }
    }

    /// The trail itself.
    pub(crate) fn trail(&self) -> MutexGuard<'_, Trail> {
        self.trail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether `a` is above `b`.
    pub fn is_above(&self, a: &Form, b: &Form) -> Result<bool, Unfollowed> {
        let difference = a.minus(b);
        if let [(0, _), _, ..] = difference.terms[..] {
            self.require_scale("compares a duration with a constant other than 0 and math.inf")?;
        }
        difference.is_always_above().map_or_else(|| self.trail().ask(difference.terms), Ok)
    }

    /// Whether `a` and `b` are equal.
    pub fn is_equal(&self, a: &Form, b: &Form) -> Result<bool, Unfollowed> {
        Ok(!self.is_above(a, b)? && !self.is_above(b, a)?)
    }

    /// The largest whole number that is not above the form, by bisection.
    pub fn floor(&self, form: &Form) -> Result<BigInt, Unfollowed> {
        if form.as_constant().is_none() {
            self.require_scale("rounds a duration")?;
        }
        let mut trail = self.trail();
        let height = trail.height();
        trail.floors.push((height, form.clone()));
        drop(trail);
        last_floor(form, |whole_number| Ok(!self.is_above(&whole_number, form)?))
    }
}

/// The largest whole number in the range of a form that `is_reached`, by bisection.
fn last_floor<E>(form: &Form, mut is_reached: impl FnMut(Form) -> Result<bool, E>) -> Result<BigInt, E> {
    let [mut least, mut most] = form.range().map(|end: Rational| end.floor().to_integer());
    while least < most {
        let middle: BigInt = (&least + &most + 1) >> 1;
        if is_reached(Form::constant(&whole(middle.clone())))? {
            least = middle;
        } else {
            most = middle - 1;
        }
    }
    Ok(least)
}

fn wavering() -> Unfollowed {
    Unfollowed("it does not make the same comparisons each time it gets the same sizes".into())
}

impl Trail {
    /// The rows that hold at this point of the run.
    fn height(&self) -> usize {
        self.choices.get(self.reached).map_or(self.rows.len(), |choice| choice.height)
    }

    /// Into how many cells this run's roundings alone would cut the sizes of so many `calls`, if that is `many` or more.
    ///
    /// This is Knuth's estimate of a tree: the product of the numbers of ways to go on, along one path.
    pub fn cells_of_rounding(&self, calls: usize, many: &BigInt) -> Option<BigInt> {
        let at_most = |(_, form): &(usize, Form)| {
            let [least, most] = form.range();
            (most.floor() - least.floor()).to_integer() + 1
        };
        let exactly = |(height, form): &(usize, Form)| {
            let highest = |form: &Form| {
                let is_reached = |number: Form| {
                    let rows = [&self.rows[..*height], &[Row::at_least_zero(form.minus(&number))]].concat();
                    Ok::<_, Infallible>(Basis::new(calls).satisfy(&rows).is_ok())
                };
                last_floor(form, is_reached).unwrap_or_default()
            };
            (highest(form) + highest(&Form::whole(0).minus(form)) + 1u8).max(1.into())
        };
        let is_many = |count: &BigInt| count >= many;
        is_many(&self.floors.iter().map(at_most).product())
            .then(|| self.floors.iter().map(exactly).product())
            .filter(is_many)
    }

    fn ask(&mut self, terms: Terms) -> Result<bool, Unfollowed> {
        if self.given > 0 {
            let above = Row { terms: terms.clone(), is_strict: true };
            if let Some(side) =
                [above.opposite(), above].into_iter().find(|side| self.rows[..self.given].contains(side))
            {
                return Ok(side.is_strict);
            }
        }
        self.reached += 1;
        match self.choices.get(self.reached - 1).map(|choice| &choice.question) {
            Some(Question::Above { terms: asked, answer, .. }) if *asked == terms => return Ok(*answer),
            Some(_) => return Err(wavering()),
            None if self.reached > COMPARISONS => {
                return Err(Unfollowed(format!(
                    "it makes over {COMPARISONS} comparisons, as sizes can be as small as any"
                )));
            }
            None => {}
        }
        let answer = self.basis.sign(&terms, false).is_gt();
        let exact = terms.iter().map(|(i, coefficient)| (*i, coefficient.big())).collect();
        self.nodes.push(Node::Compare { terms: exact, is_above_first: answer });
        let above = Row { terms: terms.clone(), is_strict: true };
        self.choose(Question::Above { terms, answer, is_last_answer: false });
        self.rows.push(if answer { above } else { above.opposite() });
        Ok(answer)
    }

    fn choose(&mut self, question: Question) {
        self.choices.push(Choice { question, height: self.rows.len(), basis: self.basis.clone() });
    }

    /// The call of the class that follows `calls`, or none if the list ends.
    pub fn next_call(&mut self, class: &Class, assumed: &[Assumption], calls: &[Ends]) -> Option<Ends> {
        if calls.len() == class.calls {
            return None;
        }
        self.reached += 1;
        if self.reached > self.choices.len() {
            let used = calls.iter().fold(0, |used, &ends| used | class.path(ends));
            let more = class.next_calls(used, assumed).into_iter().map(Some);
            let left = (!calls.is_empty()).then_some(None).into_iter().chain(more).rev().collect();
            self.nodes.push(Node::More);
            self.choose(Question::Next { left });
        }
        let Choice { question: Question::Next { left }, height, .. } = &self.choices[self.reached - 1] else {
            return None;
        };
        let next = (*left.last()?)?;
        if *height == self.rows.len() {
            let before = if class.is_sorted(assumed) { calls.len() } else { 0 };
            self.rows
                .push(Row { terms: vec![(before, Int::ONE), (calls.len() + 1, Int::Small(-1))], is_strict: false });
        }
        Some(next)
    }

    /// Whether the run has come to all the choices that it shares with the one before.
    pub fn is_on_new_ground(&self) -> bool {
        self.reached == self.choices.len()
    }

    /// Refuses a run that ended early.
    pub fn require_complete(&self) -> Result<(), Unfollowed> {
        if self.is_on_new_ground() { Ok(()) } else { Err(wavering()) }
    }

    /// The sides of the cell.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The first `calls` sizes of a point of the cell.
    pub fn point(&self, calls: usize) -> Vec<Rational> {
        self.basis.point(&self.rows, calls)
    }

    /// Prepares the run for the next cell that has a point, and tells whether there is one.
    pub fn advance(&mut self) -> bool {
        self.reached = 0;
        self.floors.clear();
        while let Some(Choice { question, height, basis }) = self.choices.last_mut() {
            let mut vertex = match question {
                Question::Above { answer, is_last_answer: is_last @ false, .. } => {
                    (*answer, *is_last) = (!*answer, true);
                    self.rows.truncate(*height + 1);
                    self.rows[*height] = self.rows[*height].opposite();
                    Basis::clone(basis)
                }
                Question::Next { left } if left.len() > 1 => {
                    left.pop();
                    self.rows.truncate(*height);
                    self.basis = basis.clone();
                    return true;
                }
                _ => {
                    self.choices.pop();
                    continue;
                }
            };
            match vertex.satisfy(&self.rows) {
                Ok(()) => {
                    self.basis = Arc::new(vertex);
                    return true;
                }
                Err(multipliers) => self.nodes.push(Node::Empty(multipliers)),
            }
        }
        false
    }
}
