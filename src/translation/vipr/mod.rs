//! VIPR, the certificates of exact SCIP (Cheung, Gleixner and Steffy).
//!
//! The file states the user's own rows and bounds. VIPR has no constant in the objective, and its cutoff is for a minimum.
//! So the constant is left out and a maximum is negated, which the opening comment says.

mod derivation;
mod lines;

use checker::error::{Error, Result};
use checker::instance::{Linear, Names};
use checker::number::{Ordered, Rational, whole};
use checker::verify::proof::Step;
use derivation::Reasons;
use formats::Outcome;
use itertools::Itertools;
use lines::{Lines, vector};
use num_traits::Zero;

/// A name as one word. The file refers to everything by position, so it need not be unique.
fn word(names: &Names, position: usize) -> String {
    names.name(position).chars().map(|c| if c.is_ascii_graphic() { c } else { '_' }).collect()
}

fn stated<'a>(numbers: impl Iterator<Item = &'a Rational>, sign: &Rational) -> String {
    vector(numbers.enumerate().filter(|own| !own.1.is_zero()).map(|(position, x)| (position, x * sign)))
}

/// The constraints of the program, the bounds first, and which of them each side of a variable or a row is.
fn constraints(program: &Linear) -> (Lines, usize, Reasons) {
    let mut lines = Lines::from(0);
    let mut add = |name: String, terms: String, sides: [&Option<Rational>; 2]| match sides {
        [Some(lower), Some(upper)] if Ordered(lower) == Ordered(upper) => {
            [lines.push(format_args!("{name} E {lower} {terms}")); 2]
        }
        _ => [('G', sides[0]), ('L', sides[1])].map(|(sense, side)| {
            side.as_ref().map_or(usize::MAX, |side| lines.push(format_args!("{name} {sense} {side} {terms}")))
        }),
    };
    let variables = program.variables().iter().enumerate();
    let bounds = variables
        .map(|(k, own)| add(word(program.names(), k), format!("1 {k} 1"), [&own.lower, &own.upper]))
        .collect_vec();
    let count = bounds.iter().flatten().filter(|&&number| number != usize::MAX).dedup().count();
    let rows = program.constraints().iter().enumerate().map(|(k, own)| {
        (
            add(word(program.row_names(), k), vector(own.terms.iter().cloned()), [&own.lower, &own.upper]),
            whole(own.scale()),
        )
    });
    let rows = rows.collect();
    (lines, count, Reasons { bounds, rows })
}

/// The certificate of a result that the checker has accepted.
pub fn text(program: &Linear, outcome: &Outcome) -> Result<String> {
    let sign = whole(if program.maximises() { -1 } else { 1 });
    let own = |value: &Rational| (value - program.constant()) * &sign;
    let derivations =
        outcome.proof.steps.iter().filter_map(|step| if let Step::Derivation(step) = step { Some(step) } else { None });
    let step =
        derivations.max_by_key(|step| (step.bound.is_none(), step.bound.as_ref().map(|bound| Ordered(own(&bound.0)))));
    let why =
        if outcome.unbounded { "VIPR cannot state that a program is unbounded" } else { "the result proves no bound" };
    let step = step.ok_or_else(|| Error::input(why))?;

    let values = outcome.solution.as_ref().and_then(|solution| solution.values());
    let reached = if program.maximises() { &outcome.lower } else { &outcome.upper };
    let (rows, bounds, reasons) = constraints(program);
    let derived = derivation::translate(program, step, reached.as_ref(), reasons, rows.next())?;
    let integers = program.variables().iter().positions(|variable| variable.is_integer).collect_vec();
    let negated = if program.maximises() { "less" } else { "plus" };
    Ok([
        format!("% The objective of the program is {} {negated} that of this file.", program.constant()),
        format!("VER 1.0\nVAR {}", program.len()),
        (0..program.len()).map(|position| word(program.names(), position)).join(" "),
        format!("INT {}\n{}", integers.len(), integers.iter().join(" ")),
        format!("OBJ min\n{}", stated(program.variables().iter().map(|variable| &variable.cost), &sign)),
        format!("CON {} {bounds}", rows.count()),
        rows.text,
        match &step.bound {
            None => "RTP infeas".into(),
            Some(bound) => {
                format!("RTP range {} {}", own(&bound.0), reached.as_ref().map_or("inf".into(), |x| own(x).to_string()))
            }
        },
        values.map_or("SOL 0".into(), |values| format!("SOL 1\nbest {}", stated(values.iter(), &whole(1)))),
        format!("DER {}", derived.count()),
        derived.text,
    ]
    .join("\n"))
}
