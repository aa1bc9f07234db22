//! Bin packing as the OR-Library writes it: the number of instances, and for each a name, a line
//! `capacity items best`, and a size on each line. The best known value is not used.

use crate::content::{Content, Fit};
use crate::limits;
use crate::packings::bpplib;
use crate::text::input::{Input, integers};
use checker::error::Result;
use checker::number::parse_number;

pub fn fit(input: &Input) -> Fit {
    let mut lines = input.lines();
    let counted = lines.next().and_then(integers::<1>).is_some();
    let named = lines.next().is_some_and(|name| parse_number(name).is_err() && integers::<2>(name).is_none());
    Fit::Checked.when(counted && named && lines.next().is_some_and(|header| header.split_whitespace().count() == 3))
}

pub fn read(input: &Input) -> Result<Content> {
    let mut lines = input.lines();
    let first = lines.next().ok_or_else(|| input.cut_short("the number of instances"))?;
    let declared = input.count(first, limits::CALLS, "instances")?;
    let (mut names, mut bodies) = (Vec::new(), Vec::new());
    while let Some(name) = lines.next() {
        limits::at_most(names.len() + 1, limits::VERTICES, "instances")?;
        let shape = "the line \"CAPACITY ITEMS BEST\"";
        let [capacity, items, _] = input.words(lines.next().ok_or_else(|| input.cut_short(shape))?, shape)?;
        let count = input.count(items, limits::CALLS, "items")?;
        names.push(name);
        bodies.push((capacity, count, lines.clone()));
        lines.by_ref().take(count).for_each(drop);
    }
    if names.len() != declared {
        return Err(
            input.error(first, format!("this line counts {declared} instances but the file holds {}", names.len()))
        );
    }
    Content::among(input, names.len(), &names, |input, position| {
        let (capacity, count, mut sizes) = bodies[position].clone();
        bpplib::sizes(input, capacity, count, &mut sizes)
    })
}
