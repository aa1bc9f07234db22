//! The outcome of reading an instance.

use crate::text::input::Input;
use crate::text::unicode;
use crate::{Instance, summary};

/// An instance, with what a person should be told about its file.
#[derive(Clone)]
pub struct Reading {
    pub instance: Instance,
    pub warnings: Vec<String>,
    /// Such as `edge list`.
    pub format: &'static str,
    /// Such as `4 vertices, 6 edges`.
    pub size: String,
}

impl Reading {
    pub(crate) fn new(instance: Instance, input: &Input) -> Self {
        input.warnings.borrow_mut().extend(unicode::lookalike_warning(instance.names()));
        Self { size: summary::of_instance(&instance), instance, warnings: input.warnings.take(), format: input.format }
    }
}
