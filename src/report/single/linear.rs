//! The solutions of a linear program side by side: their values, and how much room each leaves in each row.

use super::{Panel, listing};
use crate::report::page::Page;
use crate::report::table::Cell;
use checker::instance::Linear;
use checker::number::{self, Ordered, Rational};
use itertools::Itertools;
use num_traits::Zero;

fn limit(bound: &Option<Rational>) -> Cell {
    bound.clone().map(Cell::number).unwrap_or_default()
}

/// A number, which is marked if it is out of its limits.
fn within(value: Rational, [lower, upper]: [&Option<Rational>; 2], must_be_whole: bool) -> Cell {
    let is_wrong = lower.as_ref().is_some_and(|lower| Ordered(&value) < Ordered(lower))
        || upper.as_ref().is_some_and(|upper| Ordered(&value) > Ordered(upper))
        || (must_be_whole && !value.is_integer());
    Cell::number(value).alarming(is_wrong)
}

pub fn describe(page: &mut Page, program: &Linear, panels: &[Panel<Vec<Rational>>]) {
    let panels = panels.iter().filter(|panel| panel.schedule.len() == program.len()).collect_vec();
    let header = |own: &[&str]| {
        own.iter().map(ToString::to_string).chain(panels.iter().map(|panel| panel.heading.title.clone())).collect_vec()
    };
    page.heading("Variables and rows");
    page.paragraph("The variables that are not 0 in some solution come first. Under each solution, a row has its sum.");
    let order =
        (0..program.len()).sorted_by_key(|&k| panels.iter().all(|panel| panel.schedule[k].is_zero())).collect_vec();
    listing(page, "variable", &header(&["variable", "type", "cost", "lower", "upper"]), order.len(), |place| {
        let (position, own) = (order[place], &program.variables()[order[place]]);
        let kind = if own.is_integer { "integer" } else { "continuous" };
        let given = [Cell::text(program.names().name(position)), Cell::text(kind), Cell::number(own.cost.clone())];
        let values = panels
            .iter()
            .map(|panel| within(panel.schedule[position].clone(), [&own.lower, &own.upper], own.is_integer));
        given.into_iter().chain([limit(&own.lower), limit(&own.upper)]).chain(values).collect()
    });
    listing(page, "row", &header(&["row", "lower", "upper"]), program.constraints().len(), |position| {
        let own = &program.constraints()[position];
        let sum = |values: &[Rational]| {
            let used = own.terms.iter().filter(|term| !values[term.0].is_zero()).map(|(k, a)| (a, &values[*k]));
            number::sum(
                &used.map(|(a, x)| Rational::new_raw(a.numer() * x.numer(), a.denom() * x.denom())).collect_vec(),
            )
        };
        let sums = panels.iter().map(|panel| within(sum(panel.schedule), [&own.lower, &own.upper], false));
        [Cell::text(program.row_names().name(position)), limit(&own.lower), limit(&own.upper)]
            .into_iter()
            .chain(sums)
            .collect()
    });
}
