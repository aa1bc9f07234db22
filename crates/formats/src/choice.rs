//! The choice of a file's format. A guess must never decide an answer.
//!
//! The problem says which kind of instance is wanted. Then `--format` decides, or a format's own keywords, or a suffix
//! that belongs to one format. Otherwise the file is read in each format of that kind whose counts or symmetry it
//! meets, or failing those in each whose shape it has. It is accepted if all that succeed agree.

use crate::content::{Content, Fit};
use crate::registry::{self, ALL_KINDS, FORMATS, Format};
use crate::text::input::Input;
use crate::text::leftovers;
use crate::topology::Topology;
use crate::{Instance, graphs, summary};
use checker::error::{Error, Result};
use checker::instance::Kind;
use itertools::Itertools;

/// What one format made of a file.
pub struct Attempt<'a> {
    pub format: &'static Format,
    pub content: Content,
    /// The file, with the warnings of this reading.
    pub input: Input<'a>,
}

/// The kinds of instance that the file may hold. A packing may stand for calls.
fn wanted(input: &Input, has_network: bool) -> &'static [Kind] {
    match input.options.problem.map(|problem| problem.kind()) {
        _ if input.as_network => &[Kind::Graph],
        Some(Kind::Graph) => &[Kind::Graph],
        Some(Kind::Shares) => &[Kind::Shares],
        Some(Kind::Linear) => &[Kind::Linear],
        Some(Kind::Jobs) => &[Kind::Jobs],
        None if input.options.machines.is_some() => &[Kind::Jobs],
        _ if has_network => &[Kind::Calls],
        Some(Kind::Calls) => &[Kind::Calls, Kind::Packing],
        Some(Kind::Packing) => &[Kind::Packing],
        None => ALL_KINDS,
    }
}

pub fn read<'a>(input: &Input<'a>, network: Option<&Topology>) -> Result<Attempt<'a>> {
    let wanted = wanted(input, network.is_some());
    let as_kind = |kind| Input { kind, ..input.clone() };
    let kinds = |format: &'static Format| wanted.iter().copied().filter(|kind| format.kinds.contains(kind));
    let fits = |format: &'static Format| kinds(format).map(move |kind| (format, kind, (format.fit)(&as_kind(kind))));
    let attempt = |format: &'static Format, kind| {
        let input = Input { format: format.title, ..as_kind(kind) };
        let content = format.read(&input, network)?;
        if !input.as_network && !matches!(content, Content::Several(_)) {
            input.require_used_options()?;
        }
        Ok(Attempt { format, content, input })
    };
    let among = |best: Vec<(&'static Format, Kind, Fit)>| {
        let tried = best.iter().map(|own| attempt(own.0, own.1).map_err(|error| (own.1, error)));
        let (readings, errors): (Vec<_>, Vec<_>) = tried.partition_result();
        // A reading that fails only for what it would leave out is still a reading.
        let is_rival = |own: &(Kind, Error)| {
            leftovers::asks_to_ignore(&own.1) && readings.iter().any(|reading: &Attempt| reading.input.kind == own.0)
        };
        if let Some(&(kind, _)) = errors.iter().find(|own| is_rival(own)) {
            let options = best.iter().filter(|own| own.1 == kind).map(|own| input.naming(own.0.name)).join(" or ");
            return Err(input.error(input.first_line(), format!("the file is ambiguous: give {options}")));
        }
        agreed(readings, input)?
            .ok_or_else(|| errors.into_iter().next().map_or_else(|| unknown(input, wanted), |own| own.1))
    };
    // A file of another kind is read as what it is, so that the problem can refuse it in those words.
    let only = |format: &'static Format| match kinds(format).at_most_one() {
        Ok(kind) => attempt(format, kind.unwrap_or(format.kinds[0])),
        Err(_) if format.name == "json" => attempt(format, wanted[0]),
        Err(_) => among(fits(format).max_set_by_key(|own| own.2)),
    };
    if let Some(name) = &input.options.format {
        return only(registry::named(name)?);
    }
    let suffix = input.suffix();
    let owner = FORMATS.iter().find(|format| format.suffixes.contains(&suffix.as_str()));
    let hinted = FORMATS.iter().find(|format| format.hints.contains(&suffix.as_str()));
    let mut found = Vec::new();
    for format in owner.into_iter().chain(FORMATS) {
        for own in fits(format).filter(|own| own.2 != Fit::No) {
            if own.2 == Fit::Marked {
                return attempt(format, own.1);
            }
            found.push(own);
        }
    }
    let is_marked =
        |format: &&Format| kinds_apart(format, wanted) && (format.fit)(&as_kind(format.kinds[0])) == Fit::Marked;
    if let Some(format) = FORMATS.iter().find(is_marked).or(owner) {
        return only(format);
    }
    graphs::unread::refuse(input)?;
    let best = found.into_iter().max_set_by_key(|own| own.2);
    match hinted.filter(|hinted| best.is_empty() || best.iter().any(|own| own.0.name == hinted.name)) {
        Some(format) => only(format),
        None => among(best).map_err(|error| {
            // The suffix of a format for one kind tells what a broken file was meant to be.
            hinted.filter(|format| format.kinds.len() == 1).and_then(|format| only(format).err()).unwrap_or(error)
        }),
    }
}

fn kinds_apart(format: &Format, wanted: &[Kind]) -> bool {
    !format.kinds.iter().any(|kind| wanted.contains(kind))
}

/// The first of the readings, unless another one differs from it.
fn agreed<'a>(readings: Vec<Attempt<'a>>, input: &Input) -> Result<Option<Attempt<'a>>> {
    if readings.len() > 1 {
        let instances = readings.iter().map(|reading| reading.content.clone().into_instances(&input.clone()));
        let instances: Vec<_> = instances.try_collect()?;
        if !instances.iter().map(|all| all.iter().map(Instance::to_json).collect_vec()).all_equal() {
            let mut described = (readings.iter().zip(&instances))
                .map(|(reading, all)| format!("{} ({})", reading.format.title, summary::of_instance(&all[0])));
            let options = match readings.iter().map(|reading| reading.input.kind).all_equal() {
                true => readings.iter().map(|reading| input.naming(reading.format.name)).join(" or "),
                false => "--problem NAME".into(),
            };
            let formats = described.join(" and as ");
            let cause = format!("from its first line on the file is ambiguous, since it reads as {formats}");
            return Err(input.error(input.first_line(), format!("{cause}: give {options}")));
        }
    }
    Ok(readings.into_iter().next())
}

fn unknown(input: &Input, wanted: &[Kind]) -> Error {
    let names = FORMATS.iter().filter(|format| !kinds_apart(format, wanted)).map(|format| format.name).join(", ");
    let what = if let [kind] = wanted { format!(" for the kind {:?}", kind.name()) } else { String::new() };
    let cause = format!("neither suffix nor content tells a format{what}: give {} ({names})", input.naming("NAME"));
    input.error(input.first_line(), cause)
}
