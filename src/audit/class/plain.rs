//! Runs a user's function as a user would, and holds that to its trace.
//!
//! A trace sees only the operators that are applied to sizes. It does not see the types or the identities of the numbers,
//! what the function works out from the capacity alone, or any other input. So the function is also run on fractions, on
//! one object for equal sizes, and on whole numbers at other capacities. Meanwhile it is watched for random numbers.

use super::members::{steps_of, with_capacity};
use super::probes::{List, probes, rounding_probes};
use crate::audit::{Function, Manner};
use crate::process::Fault;
use crate::trace::Unfollowed;
use checker::class::{Class, Shape};
use checker::error::{Error, ErrorKind};
use checker::number::{Rational, whole};
use checker::problem::Problem;
use checker::verify::Stop;
use formats::Solution;
use itertools::Itertools;
use std::time::Duration;

/// Why a function was not followed to the end.
pub enum Lapse {
    Stopped,
    /// With a member of the class on which the function may fail outright.
    Unfollowed(Unfollowed, Option<List>),
    Failed(Error),
}

impl From<Error> for Lapse {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Unfollowed> for Lapse {
    fn from(why: Unfollowed) -> Self {
        Self::Unfollowed(why, None)
    }
}

/// What a traced run has answered.
#[derive(Default)]
pub struct Answer {
    pub starts: Vec<u64>,
    /// Whether it may have named the calls by their sizes, so that equal ones can change places.
    pub is_by_size: bool,
}

/// One way to put a list before the function.
#[derive(Clone)]
pub struct Staging<'a> {
    list: &'a List,
    capacity: Rational,
    manner: Manner,
}

/// A function, with how it is to be called.
pub struct Plain<'a> {
    pub function: &'a dyn Function,
    pub problem: Problem,
    pub class: Class,
    pub is_exact: bool,
    /// The time for a call that begins now.
    pub limit: &'a dyn Fn() -> Duration,
    pub stop: Stop<'a>,
}

impl Plain<'_> {
    pub fn manner(&self) -> Manner {
        Manner { is_exact: self.is_exact, ..Manner::default() }
    }

    /// Whether it gives a solution as it is, with any floats that it has.
    pub fn has_solution(&self, list: &List) -> Result<bool, Lapse> {
        Ok(matches!(self.run(&Staging { list, capacity: whole(1), manner: Manner::default() })?, Ok(Some(_))))
    }

    /// The list as it is, with equal sizes as one object, and at another `capacity` if the function reads that. Jobs
    /// are always tried at that scale too.
    pub fn forms<'b>(&self, list: &'b List, capacity: Option<Rational>) -> Vec<Staging<'b>> {
        let sees_scale = || self.class.shape == Shape::Jobs || self.function.noticed().reads_capacity;
        let other = capacity.filter(|own| *own != whole(1) && sees_scale());
        let has_equals = !list.sizes.iter().all_unique();
        let form = |(capacity, shares_sizes): (Rational, bool)| {
            let manner = Manner { shares_sizes, is_watched: true, ..self.manner() };
            Staging { list, capacity, manner }
        };
        let sharing = [false].into_iter().chain(has_equals.then_some(true));
        [whole(1)].into_iter().chain(other).cartesian_product(sharing).map(form).collect()
    }

    /// The steps that a plain run gives, or why it gives none. `None` if what it returns cannot be read without a guess.
    fn run(&self, form: &Staging) -> Result<Result<Option<Vec<u64>>, String>, Lapse> {
        let instance = with_capacity(&self.class, form.list.calls.iter().copied().zip(form.sizes()), &form.capacity)?;
        let answer = self.function.call(&instance, form.manner, (self.limit)());
        if let Some(how) = self.function.noticed().other_input {
            return Err(Unfollowed(format!("{how}, so it need not do the same each time")).into());
        }
        Ok(match answer {
            _ if (self.stop)() => return Err(Lapse::Stopped),
            Err(Fault::Stopped) => return Err(Lapse::Stopped),
            Err(Fault::Timeout) => Err("does not end".into()),
            Err(Fault::Failed(why)) => Err(format!("fails with {}", why.lines().last().unwrap_or_default())),
            Ok(text) => match Solution::parse(&text, self.problem, &instance) {
                Ok((solution, _)) => {
                    steps_of(self.problem, solution, &instance).map(Some).ok_or("leaves something out".into())
                }
                // Whole sizes can be ambiguous where fractions are not.
                Err(error) if error.kind() == ErrorKind::Input && form.capacity != whole(1) => Ok(None),
                Err(error) => Err(format!("gives no solution ({})", error.cause())),
            },
        })
    }

    pub fn check(&self, form: &Staging, answer: &Answer) -> Result<(), Lapse> {
        let List { calls, sizes } = form.list;
        let spelled = |starts: &[u64]| starts.iter().copied().zip(sizes).zip(calls).sorted().collect_vec();
        let is_alike = |starts: &[u64]| {
            starts == answer.starts
                || (answer.is_by_size && starts.len() == calls.len() && spelled(starts) == spelled(&answer.starts))
        };
        // Bins of such sizes cannot be told from bins of item numbers.
        let is_ambiguous =
            answer.is_by_size && form.sizes().all(|size| size.is_integer() && size <= whole(calls.len()));
        let mut is_tie = false;
        let does = match self.run(form)? {
            Ok(_) if is_ambiguous && form.capacity != whole(1) => return Ok(()),
            Ok(Some(starts)) if !is_alike(&starts) => {
                is_tie = starts.len() == calls.len() && spelled(&starts) == spelled(&answer.starts);
                format!("answers {starts:?}")
            }
            Ok(_) => return Ok(()),
            Err(does) => does,
        };
        let is_scaled = form.capacity != whole(1);
        let cause = match () {
            _ if is_tie && is_scaled => {
                "Equal sizes have changed places: give numpy's and pandas' sorts kind=\"stable\""
            }
            _ if is_scaled && self.class.shape == Shape::Jobs => {
                "It must do the same at every scale, and on whole numbers: look for / on them, and for an array of integers"
            }
            _ if is_scaled && self.is_exact => "It reads the capacity, so it must do the same at every scale",
            _ if is_scaled => {
                "It reads the capacity, so it must do the same at every scale: look for a tolerance or another \
                 constant that does not scale, for int, // or / on the capacity, and for an array of integers"
            }
            _ if form.manner.shares_sizes => "It seems to tell sizes apart by id or is",
            _ => "It seems to have a memory, or to look at the type or the identity of a size",
        };
        let why = format!(
            "on {} it {does}, and its trace {:?}, which is not the same. {cause}",
            self.shown(form),
            answer.starts
        );
        Err(Lapse::Unfollowed(Unfollowed(why), (!is_scaled).then(|| form.list.clone())))
    }

    fn shown(&self, form: &Staging) -> String {
        let shared = if form.manner.shares_sizes { ", where equal sizes are one object," } else { "" };
        match self.class.shape {
            Shape::Jobs => format!("the durations {}{shared}", form.sizes().join(", ")),
            _ => format!("the sizes {} with the capacity {}{shared}", form.sizes().join(", "), form.capacity),
        }
    }

    /// Tells where the function would round, and shows a list on which that changes its answer if a probe is one.
    pub fn refusal_of_floats(&self, rounding: &str) -> Result<Unfollowed, Lapse> {
        let mut example = String::new();
        'search: for (capacity, list) in rounding_probes(&self.class).chain(probes(&self.class)) {
            for mut form in self.forms(&list, Some(whole(capacity))) {
                form.manner.is_watched = false;
                let exactly = Staging { manner: Manner { is_exact: true, ..form.manner }, ..form.clone() };
                if let (Ok(Some(rounded)), Ok(Some(exact))) = (self.run(&form)?, self.run(&exactly)?)
                    && rounded != exact
                {
                    let changes_value = rounded.iter().max() != exact.iter().max();
                    if changes_value || example.is_empty() {
                        example = format!(
                            " On {} it answers {rounded:?}, and with exact arithmetic {exact:?}.",
                            self.shown(&form)
                        );
                    }
                    if changes_value {
                        break 'search;
                    }
                }
            }
        }
        Ok(Unfollowed(format!(
            "{rounding}.{example} Or give exact_floats=True, to prove the function with exact arithmetic in place of \
             its floats"
        )))
    }
}

impl Staging<'_> {
    fn sizes(&self) -> impl Iterator<Item = Rational> {
        self.list.sizes.iter().map(|size| size * &self.capacity)
    }
}
