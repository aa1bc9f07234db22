//! Solutions in certiopt's own JSON, which it writes and which results hold.
//!
//! A file of the wrong shape is an input error. A value that the instance rules out, such as an unknown
//! name or a negative start, makes the solution invalid.

use super::values::Values;
use crate::programs;
use crate::text::json::{Json, Object};
use crate::text::json_text::{self as text, list, nullable, object, string};
use crate::text::unicode;
use crate::{Instance, Solution, limits};
use checker::error::{Error, Result, shorten};
use checker::instance::Names;
use checker::number::Rational;
use checker::solution::{
    CallSchedule, GraphSchedule, Node, Pattern, PeriodicSchedule, Schedule, Slots, Tree, WeightedSet,
};
use checker::{number, require};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

/// What is said of a name that is not known.
pub const UNKNOWN: &str = "is not in the instance";

pub fn is_result(json: Json) -> bool {
    // The search for the word spares a large solution one pass of the parser.
    json.raw().contains("format")
        && json.peek("format").is_ok_and(|format| format.is_some_and(|own| own.text().is_ok()))
}

/// Reads a solution, or the solution inside a result.
pub fn read(json: Json, instance: &Instance) -> Result<Solution> {
    if is_result(json) {
        let inner = json.peek("solution")?.filter(|inner| !inner.is_null());
        return read_bare(inner.ok_or_else(|| json.error("this result holds no solution"))?, instance);
    }
    read_bare(json, instance)
}

pub fn read_bare(json: Json, instance: &Instance) -> Result<Solution> {
    json.locate(match instance {
        Instance::Linear(program) => {
            let mut values = Values::new(program.names());
            for (name, value) in json.object(&["values"])?.require("values")?.pairs()? {
                name.locate(values.set(&name.name_as_written()?, value.number()?))?;
            }
            Ok(values.finish())
        }
        Instance::Graph(graph) => {
            let known = ["sets", "colors", "cycle", "periods", "offsets", "frequencies", "clique", "vertices"];
            graph_schedule(&json.object(&known)?, graph.names()).map(Into::into)
        }
        Instance::Shares(shares) => {
            periodic_schedule(&json.object(&["tree", "periods", "offsets", "cycle"])?, shares.names()).map(Into::into)
        }
        Instance::Jobs(_) => {
            let machines = json.object(&["machines"])?.require("machines")?;
            Ok(CallSchedule {
                starts: machines.each(|json| json.nullable(|json| natural(json, "a machine")))?,
                paths: None,
            }
            .into())
        }
        Instance::Calls(_) | Instance::Packing(_) => {
            let fields = json.object(&["starts", "paths", "patterns"])?;
            match fields.get("patterns") {
                Some(patterns) if fields.get("starts").or(fields.get("paths")).is_some() => {
                    Err(patterns.error("give patterns or a bin for each item, not both"))
                }
                Some(patterns) => patterns.each(pattern).map(|all| Schedule::Patterns(all).into()),
                None => call_schedule(&fields, instance).map(Into::into),
            }
        }
    })
}

fn position(json: Json, names: &Names) -> Result<usize> {
    let name = json.name_as_written()?;
    json.locate(
        unicode::position(names, &name).ok_or_else(|| Error::invalid(format!("{:?} {UNKNOWN}", shorten(&name)))),
    )
}

fn natural<T: TryFrom<BigInt>>(json: Json, what: &str) -> Result<T> {
    let rule = || {
        Error::invalid(format!(
            "{} cannot be {what}: it must be a whole number from 0, within the limits",
            shorten(json.raw())
        ))
    };
    number::to_whole(&json.number()?).ok_or_else(rule)
}

fn slots(fields: &Object) -> Result<Option<Vec<Option<Slots>>>> {
    if fields.get("periods").or(fields.get("offsets")).is_none() {
        return Ok(None);
    }
    let column = |name, what| fields.require(name)?.each(|item| item.nullable(|item| natural::<BigUint>(item, what)));
    let (periods, offsets) = (column("periods", "a period")?, column("offsets", "an offset")?);
    require!(periods.len() == offsets.len(), "there are {} periods but {} offsets", periods.len(), offsets.len());
    let both = periods.into_iter().zip(offsets).zip(1..).map(|(pair, k): (_, usize)| match pair {
        (Some(period), Some(offset)) if !period.is_zero() => Ok(Some(Slots { offset: offset % &period, period })),
        (None, None) => Ok(None),
        _ => Err(Error::invalid(format!("entry {k} needs a period of at least 1 and an offset"))),
    });
    both.collect::<Result<_>>().map(Some)
}

/// The usual case of [`slots`] in one pass: machine integers, each offset below its period.
fn plain_slots(fields: &Object) -> Option<Vec<Slots>> {
    let column = |name| serde_json::from_str::<Vec<u64>>(fields.get(name)?.raw()).ok();
    let (periods, offsets) = (column("periods")?, column("offsets")?);
    let pairs = || periods.iter().zip(&offsets);
    let is_plain = periods.len() == offsets.len() && pairs().all(|(period, offset)| offset < period);
    is_plain.then(|| pairs().map(|(&period, &offset)| Slots { period: period.into(), offset: offset.into() }).collect())
}

fn graph_schedule(fields: &Object, names: &Names) -> Result<GraphSchedule> {
    let members = |json: Json| json.each(|item| position(item, names));
    let set = |json: Json| {
        let set = json.object(&["vertices", "weight"])?;
        Ok(WeightedSet { vertices: members(set.require("vertices")?)?, weight: set.require("weight")?.number()? })
    };
    let color = |json: Json| natural(json, "a colour");
    let colors = |json: Json| if json.is_list() { json.each(color) } else { Ok(Vec::from_iter(json.nullable(color)?)) };
    let slot = |json: Json| {
        if json.is_list() { members(json) } else { Ok(Vec::from_iter(json.nullable(|v| position(v, names))?)) }
    };
    Ok(GraphSchedule {
        frequencies: fields.read("frequencies", |json| json.each(Json::number))?,
        sets: fields.read("sets", |json| json.each_of(limits::LISTED_SLOTS, "sets", set))?,
        colors: fields.read("colors", |json| json.each(colors))?,
        cycle: fields.read("cycle", |json| json.each_of(limits::LISTED_SLOTS, "slots of a cycle", slot))?,
        slots: slots(fields)?,
        clique: fields.read("clique", members)?,
        vertices: fields.read("vertices", members)?,
    })
}

fn tree(json: Json, names: &Names) -> Result<Tree> {
    let mut tree = Tree::default();
    let (mut pending, mut opened) = (Vec::new(), Vec::new());
    for token in json.tokens() {
        match token.raw() {
            "[" => opened.push(pending.len()),
            "]" => {
                let node = tree.join(pending.drain(opened.pop().unwrap_or(0)..));
                pending.push(node);
            }
            _ => pending.push(Node::Client(position(token, names)?)),
        }
    }
    if pending != [tree.root()] {
        tree.join(pending);
    }
    Ok(tree)
}

fn periodic_schedule(fields: &Object, names: &Names) -> Result<PeriodicSchedule> {
    let slot = |json: Json| {
        let clients = if json.is_list() { json.list()? } else { vec![json] };
        require!(clients.len() <= 1, "a slot of the channel holds {} clients", clients.len());
        clients.first().map_or(Ok(None), |client| client.nullable(|client| position(client, names)))
    };
    let all_served = |slots: Vec<Option<Slots>>| {
        slots.into_iter().collect::<Option<_>>().ok_or_else(|| Error::invalid("a client has no period"))
    };
    Ok(PeriodicSchedule {
        tree: fields.read("tree", |json| tree(json, names))?,
        slots: match plain_slots(fields) {
            None => slots(fields)?.map(all_served).transpose()?,
            plain => plain,
        },
        cycle: fields.read("cycle", |json| json.each_of(limits::LISTED_SLOTS, "slots of a cycle", slot))?,
    })
}

fn pattern(json: Json) -> Result<Pattern> {
    let fields = json.object(&["count", "sizes"])?;
    let count = fields.require("count")?;
    Ok(Pattern { count: count.locate(natural(count, "a count"))?, sizes: fields.require("sizes")?.each(Json::number)? })
}

/// The field that has an entry for each call, item or job.
pub fn starts_field(instance: &Instance) -> &'static str {
    if let Instance::Jobs(_) = instance { "machines" } else { "starts" }
}

/// The nodes that a path may pass. Those of a packing are the ends of its link.
pub fn nodes(instance: &Instance) -> Result<&Names> {
    Ok(instance.view().as_calls()?.network().nodes())
}

fn call_schedule(fields: &Object, instance: &Instance) -> Result<CallSchedule> {
    let path = |json: Json| json.nullable(|json| json.each(|node| position(node, nodes(instance)?)));
    Ok(CallSchedule {
        starts: fields.require("starts")?.each(|json| json.nullable(|json| natural(json, "a start")))?,
        paths: fields.read("paths", |json| json.each(path))?,
    })
}

fn write_tree(tree: &Tree, names: &Names) -> String {
    let mut out = String::new();
    // `None` closes a list.
    let mut stack = vec![Some(tree.root())];
    while let Some(item) = stack.pop() {
        if item.is_some() && !out.is_empty() && !out.ends_with('[') {
            out += ", ";
        }
        match item {
            None => out.push(']'),
            Some(Node::Client(client)) => out += &text::name(names, client),
            Some(Node::Inner(inner)) => {
                out.push('[');
                stack.push(None);
                stack.extend(tree.children(inner).iter().rev().copied().map(Some));
            }
        }
    }
    out
}

fn write_slots<'a>(
    slots: Option<impl Iterator<Item = Option<&'a Slots>> + Clone>,
) -> [(&'static str, Option<String>); 2] {
    [
        ("periods", slots.clone().map(|all| list(all.map(|own| text::natural(own.map(|own| &own.period)))))),
        ("offsets", slots.map(|all| list(all.map(|own| text::natural(own.map(|own| &own.offset)))))),
    ]
}

/// The solution on one line.
pub fn write(solution: &Solution, instance: &Instance) -> String {
    let has_paths = matches!(&solution.schedule, Schedule::Calls(own) if own.paths.is_some());
    let names = has_paths.then(|| nodes(instance).ok()).flatten().unwrap_or(instance.names());
    let members = |positions: &Vec<usize>| text::names(names, positions.iter().copied());
    match &solution.schedule {
        Schedule::Values(values) => {
            let stated = values.iter().enumerate().filter(|(_, value)| !value.is_zero());
            object([("values", Some(programs::json::by_name(stated, names)))])
        }
        Schedule::Graph(GraphSchedule { frequencies, sets, colors, cycle, slots, clique, vertices }) => {
            let set = |set: &WeightedSet| {
                object([("vertices", Some(members(&set.vertices))), ("weight", Some(string(&set.weight)))])
            };
            let own_colors = |own: &Vec<u64>| if own.len() == 1 { own[0].to_string() } else { list(own) };
            let [periods, offsets] = write_slots(slots.as_ref().map(|slots| slots.iter().map(Option::as_ref)));
            object([
                ("frequencies", frequencies.as_ref().map(|all| list(all.iter().map(string)))),
                ("sets", sets.as_ref().map(|all| list(all.iter().map(set)))),
                ("colors", colors.as_ref().map(|all| list(all.iter().map(own_colors)))),
                ("cycle", cycle.as_ref().map(|all| list(all.iter().map(members)))),
                periods,
                offsets,
                ("clique", clique.as_ref().map(members)),
                ("vertices", vertices.as_ref().map(members)),
            ])
        }
        Schedule::Shares(PeriodicSchedule { tree, slots, cycle }) => {
            let [periods, offsets] = write_slots(slots.as_ref().map(|slots| slots.iter().map(Some)));
            let slot = |client: &Option<usize>| nullable(client.map(|client| text::name(names, client)));
            let cycle = cycle.as_ref().map(|all| list(all.iter().map(slot)));
            object([("tree", tree.as_ref().map(|tree| write_tree(tree, names))), periods, offsets, ("cycle", cycle)])
        }
        Schedule::Calls(CallSchedule { starts, paths }) => object([
            (starts_field(instance), Some(list(starts.iter().map(|start| nullable(*start))))),
            ("paths", paths.as_ref().map(|all| list(all.iter().map(|path| nullable(path.as_ref().map(members)))))),
        ]),
        Schedule::Patterns(patterns) => {
            let size = |x: &Rational| if x.is_integer() { x.to_string() } else { string(x) };
            let pattern = |Pattern { count, sizes }: &Pattern| {
                object([("count", Some(count.to_string())), ("sizes", Some(list(sizes.iter().map(size))))])
            };
            object([("patterns", Some(list(patterns.iter().map(pattern))))])
        }
    }
}
