//! Instances as JSON.

use crate::content::{Content, Fit};
use crate::graphs::listed;
use crate::networks::traffic::Traffic;
use crate::packings::items::Items;
use crate::text::fields::Field;
use crate::text::input::Input;
use crate::text::json::{Json, Object};
use crate::text::json_text::{self as text, list, object, string};
use crate::text::leftovers::{self, About, option};
use crate::text::units::Quantity;
use crate::topology::Topology;
use crate::{Instance, ReadOptions, limits, programs};
use checker::error::{Error, Result, shorten};
use checker::instance::{Call, Graph, Intervals, Jobs, Kind, Names, Shares};
use checker::number::{Rational, require_room};
use checker::problem::Problem;
use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use std::path::Path;

/// The fields of each kind. Where neither the file nor a problem says which it is, the first that has one is meant.
const FIELDS: [(Kind, &[&str]); 6] = [
    (Kind::Linear, programs::json::FIELDS),
    (Kind::Jobs, &["durations", "machines", "jobs", "kind"]),
    (Kind::Calls, &["links", "calls", "directed", "delay", "kind"]),
    (Kind::Packing, &["sizes", "items", "capacity", "demands", "kind"]),
    (Kind::Graph, &["vertices", "edges", "intervals", "circle", "weights", "kind"]),
    (Kind::Shares, &["weights", "periods", "probabilities", "clients", "kind"]),
];

impl Instance {
    /// Reads an instance from JSON text.
    pub fn from_json(text: &str) -> Result<Self> {
        let options = ReadOptions::default();
        let input = Input::new(Path::new(""), text.trim_start_matches('\u{FEFF}'), &options);
        read(&input, None)?.into_instance(&input)
    }

    /// The instance as JSON text.
    pub fn to_json(&self) -> String {
        write(self)
    }

    /// The JSON that a heuristic for `problem` is given: a packing for `bin-packing`, and calls for a problem on calls.
    pub fn to_json_for(&self, problem: Problem) -> Result<String> {
        Ok(match (self, problem.kind()) {
            (Self::Calls(calls), Kind::Packing) => write(&Self::Packing(calls.to_packing()?)),
            (Self::Packing(packing), Kind::Calls) => write(&Self::Calls(packing.as_calls()?.clone())),
            _ => write(self),
        })
    }
}

pub fn fit(input: &Input) -> Fit {
    const OWN: [&str; 12] = [
        "kind",
        "vertices",
        "edges",
        "intervals",
        "weights",
        "periods",
        "probabilities",
        "sizes",
        "items",
        "calls",
        "durations",
        "variables",
    ];
    // A graph6 line of 60 vertices starts with a brace too.
    let is_object = input.text.trim_start().starts_with('{') && input.text.contains(':');
    let has_own = || OWN.iter().any(|field| input.text.contains(&format!("\"{field}\"")));
    if is_object && has_own() { Fit::Marked } else { Fit::Shaped.when(is_object) }
}

pub fn read(input: &Input, network: Option<&Topology>) -> Result<Content> {
    let json = Json::parse(input.text)?;
    let kind = kind(input, json)?;
    let known = FIELDS.iter().find(|own| own.0 == kind).map_or(&[][..], |own| own.1);
    if kind == Kind::Packing && json.peek("sizes")?.is_none() && !input.choices().any(|own| own.0 == "sizes") {
        let advice = json
            .peek("items")?
            .map_or(String::new(), |_| format!(": if \"items\" has them, give {}", option("column", "sizes=items")));
        return Err(json.error(format!("the field \"sizes\" is missing{advice}")));
    }
    let fields = fields(input, json, known)?;
    json.locate(match kind {
        Kind::Graph => graph(input, &fields),
        Kind::Shares => shares(&fields).map(|shares| Content::Instance(Instance::Shares(shares))),
        Kind::Calls => calls(input, &fields, network),
        Kind::Packing => packing(input, &fields),
        Kind::Jobs => jobs(input, &fields),
        Kind::Linear => programs::json::read(&fields).map(|program| Content::Instance(Instance::Linear(program))),
    })
}

fn kind(input: &Input, json: Json) -> Result<Kind> {
    let kinds = FIELDS.map(|own| own.0);
    if let Some(kind) = json.peek("kind")? {
        let found = kinds.into_iter().find(|own| kind.text().is_ok_and(|name| name == own.name()));
        return kind.locate(found.ok_or(Error::unknown("kind", &kind.text()?, kinds.map(Kind::name))));
    }
    let wanted = if input.as_network { Some(Kind::Calls) } else { input.options.problem.map(Problem::kind) };
    let has = |field: &&str| json.peek(field).is_ok_and(|own| own.is_some());
    let shown = FIELDS.iter().find(|(_, fields)| fields[..3].iter().any(has)).map(|own| own.0);
    let kind = shown.filter(|&own| input.as_network || wanted.is_none_or(|wanted| wanted.is_like(own))).or(wanted);
    kind.ok_or_else(|| {
        json.error("an instance needs the field \"kind\": graph, shares, calls, packing, jobs or linear")
    })
}

/// The `known` fields of an object, under their own names or those of `--column`. Any other must be unable to matter.
fn fields<'a>(input: &Input, json: Json<'a>, known: &[&'static str]) -> Result<Object<'a>> {
    json.object_by(|key| {
        let chosen = known.iter().find(|field| Field(field).is_chosen(input, key));
        let own = || known.iter().find(|field| **field == key && !leftovers::is_ignored(&input.options.ignore, key));
        match chosen.or_else(own) {
            None if !leftovers::may_drop(input, About::Other, key) => {
                let open =
                    known.iter().filter(|own| json.peek(own).is_ok_and(|found| found.is_none()) && **own != "kind");
                Err(leftovers::refusal("field", &[key], &open.map(|own| Field(own)).collect_vec()))
            }
            field => Ok(field.copied()),
        }
    })
}

fn names(json: Json, limit: usize) -> Result<Names> {
    if !json.is_list() {
        return Ok(Names::numbered(json.count(limit as u64)? as usize));
    }
    let mut names = Names::default();
    json.each_of(limit, "names", |item| names.push(&item.name()?))?;
    Ok(names)
}

fn position(json: Json, names: &Names) -> Result<usize> {
    let name = json.name()?;
    names.position(&name).ok_or_else(|| json.error(format!("{:?} is not a vertex", shorten(&name))))
}

fn graph(input: &Input, fields: &Object) -> Result<Content> {
    let names = fields.read("vertices", |json| names(json, limits::VERTICES))?;
    let graph = match (fields.get("intervals"), fields.get("edges"), fields.get("circle")) {
        (Some(_), Some(edges), _) if !edges.list()?.is_empty() => {
            return Err(edges.error("give edges or intervals, not both"));
        }
        (Some(given), _, circle) => {
            let mut intervals = circle.unwrap_or(given).locate(Intervals::new(fields.read("circle", Json::number)?))?;
            given.each_of(limits::VERTICES, "vertices", |item| {
                item.pair().and_then(|[left, right]| intervals.push(left.number()?, right.number()?))
            })?;
            given.locate(Graph::from_intervals(names, intervals))?
        }
        (None, _, Some(circle)) => return Err(circle.error("a circle needs intervals")),
        (None, Some(edges), None) if names.is_none() && fields.get("weights").is_none() => {
            let mut topology = Topology::default();
            for edge in edges.items(limits::EDGES, "edges")? {
                let [u, v] = edge.pair()?.map(|end| end.locate(topology.node(&end.name()?)));
                topology.add_edge(u?, v?)?;
            }
            return listed::finish(topology, input);
        }
        (None, edges, None) => {
            let names = names.ok_or_else(|| Error::input("a graph needs the field \"vertices\" or \"intervals\""))?;
            let ends = |[u, v]: [Json; 2]| Ok((position(u, &names)?, position(v, &names)?));
            let mut edges = edges.map(|edges| edges.each(|edge| ends(edge.pair()?))).transpose()?.unwrap_or_default();
            let loops: Vec<usize> = edges.extract_if(.., |(u, v)| u == v).map(|(v, _)| v).collect();
            if !loops.is_empty() {
                input.warn(format!("dropped the self-loop at {}", names.list(&loops)));
            }
            Graph::from_edges(names, edges)?
        }
    };
    let weight = |json: Json| match json.number()? {
        weight if weight.is_negative() => Err(json.error(format!("the weight {weight} is negative"))),
        weight => Ok(weight),
    };
    Ok(Content::Instance(Instance::Graph(match fields.get("weights") {
        Some(weights) => {
            weights.locate(graph.with_weights(weights.each_of(limits::VERTICES, "vertices", weight)?))?
        }
        None => graph,
    })))
}

fn shares(fields: &Object) -> Result<Shares> {
    let names = fields.read("clients", |json| names(json, limits::CLIENTS))?;
    let (build, numbers): (fn(_, _) -> _, _) = match ["weights", "periods", "probabilities"].map(|key| fields.get(key))
    {
        [Some(weights), None, None] => (Shares::from_weights, weights),
        [None, Some(periods), None] => (Shares::from_periods, periods),
        [None, None, Some(probabilities)] => (Shares::from_probabilities, probabilities),
        _ => {
            return Err(Error::input(
                "shares need exactly one of the fields \"weights\", \"periods\" and \"probabilities\"",
            ));
        }
    };
    let mut bits = 0;
    let positive = |json: Json| {
        let x = json.number()?;
        bits += x.numer().bits() + x.denom().bits();
        Shares::require_positive(&x).and(require_room(bits)).map(|()| x)
    };
    numbers.locate(build(names, numbers.each_of(limits::CLIENTS, "clients", positive)?))
}

fn links(input: &Input, own: &Object) -> Result<Topology> {
    let mut topology = Topology::directed_as(own.read("directed", Json::boolean)?.map(Into::into).unwrap_or_default());
    own.require("links")?.each(|link| {
        let link = fields(input, link, &["from", "to", "capacity"])?;
        let [u, v] = ["from", "to"].map(|end| topology.node(&link.require(end)?.name()?));
        topology.add_link(u?, v?, link.read("capacity", Json::number)?.map(|own| Quantity::plain(own).into()))
    })?;
    Ok(topology)
}

fn calls<'a>(input: &'a Input<'a>, own: &Object<'a>, network: Option<&Topology>) -> Result<Content> {
    let mut traffic = match network.filter(|_| own.get("links").or(own.get("directed")).is_none()) {
        None if input.as_network => return links(input, own).map(Content::Topology),
        None => Traffic::new(input, links(input, own)?),
        network => Traffic::on(input, network)?,
    };
    traffic.delay = own.read("delay", Json::number)?.unwrap_or_default();
    own.require("calls")?.each_of(limits::CALLS, "calls", |json| {
        let call = fields(input, json, &["name", "from", "to", "bandwidth", "duration", "release", "path"])?;
        traffic.names.push_or_number(call.read("name", Json::name)?.as_deref())?;
        let node = |json: Json| json.locate(traffic.nodes.position(&json.name()?));
        let call = Call::unit(node(call.require("from")?)?, node(call.require("to")?)?)
            .with_bandwidth(call.read("bandwidth", Json::number)?.unwrap_or_else(Rational::one))
            .with_duration(call.read("duration", |json| json.count(limits::TIME))?.unwrap_or(1))
            .with_release(call.read("release", |json| json.count(limits::TIME))?.unwrap_or(0))
            .with_path(call.read("path", |json| json.each(node))?);
        traffic.push(call, None, json.raw())
    })?;
    traffic.finish()
}

fn packing(input: &Input, fields: &Object) -> Result<Content> {
    let capacity = fields.read("capacity", |json| Items::new(input, Some(json.number()?)))?;
    let mut packing = capacity.map_or_else(|| Items::new(input, None), Ok)?;
    let sizes = fields.require("sizes")?.each_of(limits::CALLS, "sizes", Ok)?;
    let one_each = |count: usize, what: &str| match count == sizes.len() {
        true => Ok(()),
        false => Err(Error::input(format!("there are {count} {what} for {} sizes", sizes.len()))),
    };
    let demands = fields.read("demands", |json| {
        let demands = json.each_of(limits::CALLS, "demands", |demand| demand.count(limits::ITEMS as u64))?;
        one_each(demands.len(), "demands").map(|()| demands)
    })?;
    let items = fields.read("items", |json| {
        let items = names(json, limits::CALLS)?;
        one_each(items.len(), "names of items").map(|()| items)
    })?;
    for (k, json) in sizes.iter().enumerate() {
        let (size, name) = (json.number()?, items.as_ref().map(|items| items.name(k)));
        let demand = demands.as_ref().map_or(1, |demands| demands[k]);
        json.locate(packing.push_type(size, demand, name.as_deref()))?;
    }
    Ok(packing.finish())
}

fn jobs(input: &Input, fields: &Object) -> Result<Content> {
    let machines = fields.read("machines", |json| json.count(limits::CALLS as u64))?;
    let durations =
        fields.require("durations")?.each_of(limits::CALLS, "jobs", |json| Jobs::require_positive(json.number()?))?;
    let names = fields.read("jobs", |json| names(json, limits::CALLS))?;
    crate::jobs::finish(input, machines.map(|count| count as usize), durations, names)
}

/// The instance on one line. Reading it gives the same instance.
fn write(instance: &Instance) -> String {
    let kind = ("kind", Some(string(instance.view().kind().name())));
    let all = |names: &Names| (!names.is_numbered()).then(|| text::names(names, 0..names.len()));
    // Whole ends, periods and sizes are JSON integers.
    let point = |x: &Rational| if x.is_integer() { x.to_string() } else { string(x) };
    match instance {
        Instance::Linear(program) => programs::json::write(program),
        Instance::Graph(graph) => {
            let (names, intervals) = (graph.names(), graph.intervals());
            object([
                kind,
                ("vertices", all(names).or_else(|| intervals.is_none().then(|| graph.len().to_string()))),
                ("edges", intervals.is_none().then(|| list(graph.edges().map(|(u, v)| text::names(names, [u, v]))))),
                ("circle", intervals.and_then(Intervals::circle).map(point)),
                ("intervals", intervals.map(|given| list(given.ends().iter().map(|(l, r)| list([l, r].map(point)))))),
                ("weights", graph.is_weighted().then(|| list(graph.weights().iter().map(string)))),
            ])
        }
        Instance::Shares(shares) => {
            let (field, numbers) = match shares.probabilities() {
                Some(probabilities) => ("probabilities", list(probabilities.iter().map(text::number))),
                None if shares.is_by_period() => ("periods", list(shares.weights().iter().map(|w| point(&w.recip())))),
                None => ("weights", list(shares.weights().iter().map(text::number))),
            };
            object([kind, (field, Some(numbers)), ("clients", all(shares.names()))])
        }
        Instance::Calls(calls) => {
            let (network, nodes) = (calls.network(), calls.network().nodes());
            let node = |node| Some(text::name(nodes, node));
            let links = network.links().iter().map(|link| {
                object([("from", node(link.from)), ("to", node(link.to)), ("capacity", Some(string(&link.capacity)))])
            });
            let requests = calls.calls().iter().enumerate().map(|(i, call)| {
                let name = (!calls.names().is_numbered()).then(|| calls.name(i));
                object([
                    ("name", name.filter(|name| *name != (i + 1).to_string()).map(string)),
                    ("from", node(call.from)),
                    ("to", node(call.to)),
                    ("bandwidth", Some(string(&call.bandwidth))),
                    ("duration", Some(call.duration.to_string())),
                    ("release", (call.release > 0).then(|| call.release.to_string())),
                    ("path", call.path.as_ref().map(|path| text::names(nodes, path.iter().copied()))),
                ])
            });
            object([
                kind,
                ("directed", network.is_directed().then(|| "true".into())),
                ("delay", (!calls.delay().is_zero()).then(|| string(calls.delay()))),
                ("links", Some(list(links))),
                ("calls", Some(list(requests))),
            ])
        }
        Instance::Jobs(jobs) => object([
            kind,
            ("machines", Some(jobs.machines().to_string())),
            ("durations", Some(list(jobs.durations().iter().map(point)))),
            ("jobs", all(jobs.names())),
        ]),
        Instance::Packing(packing) => object([
            kind,
            ("capacity", Some(point(packing.capacity()))),
            ("sizes", Some(list(packing.sizes().iter().map(point)))),
            ("demands", packing.has_demands().then(|| list(packing.demands()))),
            ("items", all(packing.names())),
        ]),
    }
}
