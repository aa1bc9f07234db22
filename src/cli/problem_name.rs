//! The argument that names a problem.

use checker::problem::Problem;
use clap::builder::{PossibleValue, TypedValueParser};
use std::ffi::OsStr;

/// Lists the problems in `--help`, and answers an unknown name as the library does, which knows their synonyms.
#[derive(Clone)]
pub struct ProblemName;

impl TypedValueParser for ProblemName {
    type Value = Problem;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        name: &OsStr,
    ) -> clap::error::Result<Problem> {
        (|name: &str| name.parse::<Problem>()).parse_ref(command, arg, name)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Problem::ALL.iter().map(|problem| PossibleValue::new(problem.name()).help(problem.summary()))))
    }
}
