//! A file that stands for all the instances in it.

use super::Event;
use super::instance_file::announce;
use checker::error::Result;
use formats::{Instance, ReadOptions, Reading, display_name};
use std::path::Path;

/// One of the instances in a file.
pub struct Part {
    pub name: String,
    pub is_whole_file: bool,
    pub instance: Result<Instance>,
}

/// Reads each instance of a file, as [`announce`] tells. Where there are several, their names go on after a slash.
pub fn each_instance<'a>(
    path: &'a Path,
    name: String,
    options: &ReadOptions,
    told: &'a mut Vec<&'static str>,
    tell: &'a dyn Fn(Event),
) -> impl ExactSizeIterator<Item = Part> + use<'a> {
    Reading::each_in(path, options).into_iter().map(move |(label, reading)| {
        let suffix = label.map_or(String::new(), |label| format!("/{label}"));
        let instance = reading.map(|own| announce(own, &(display_name(path) + &suffix), told, tell));
        Part { name: name.clone() + &suffix, is_whole_file: suffix.is_empty(), instance }
    })
}
