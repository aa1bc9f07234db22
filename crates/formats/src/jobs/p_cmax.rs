//! The line `p p_cmax JOBS MACHINES`, followed by the durations and a 0. A line that starts with `c` is a comment.

use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::Input;
use checker::error::Result;
use checker::instance::Jobs;
use itertools::Itertools;

fn lines<'a>(input: &Input<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    input.lines().filter(|line| !line.starts_with(['c', 'C']))
}

pub fn fit(input: &Input) -> Fit {
    let name = lines(input).next().and_then(|line| line.split_whitespace().nth(1));
    Fit::Marked.when(name.is_some_and(|name| name.eq_ignore_ascii_case("p_cmax")))
}

pub fn read(input: &Input) -> Result<Content> {
    let (mut lines, shape) = (lines(input), "the line \"p p_cmax JOBS MACHINES\"");
    let first = lines.next().ok_or_else(|| input.cut_short(shape))?;
    let [_, _, count, machines] = input.words(first, shape)?;
    let (count, machines) =
        (input.count(count, limits::CALLS, "jobs")?, input.count(machines, limits::CALLS, "machines")?);
    let mut words = lines.flat_map(str::split_whitespace).collect_vec();
    // Without the closing 0, only the end of the line shows that the last duration is whole.
    if words.pop_if(|last| *last == "0").is_none() && !input.text.ends_with('\n') {
        return Err(input.cut_short("the closing 0"));
    }
    if words.len() != count {
        return Err(input.error(first, format!("this line counts {count} jobs, but the file has {}", words.len())));
    }
    let duration = |word| input.locate(word, Jobs::require_positive(input.number(word)?));
    input.locate(first, super::finish(input, Some(machines), words.into_iter().map(duration).try_collect()?, None))
}
