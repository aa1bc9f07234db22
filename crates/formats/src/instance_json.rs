//! Instances as JSON.

use crate::text::json::{Json, Object};
use crate::text::json_text::{self as text, list, object, string};
use crate::{Instance, limits};
use checker::error::{Error, Result, shorten};
use checker::instance::{Call, Calls, Graph, Intervals, Kind, Names, Network, Packing, Shares};
use checker::number::{Rational, require_room};
use checker::problem::Problem;
use num_traits::{One, Signed, Zero};

impl Instance {
    /// Reads an instance from JSON text.
    pub fn from_json(text: &str) -> Result<Self> {
        read(Json::parse(text)?, &mut Vec::new())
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

/// Reads an instance, and adds to `warnings` what it dropped.
pub fn read(json: Json, warnings: &mut Vec<String>) -> Result<Instance> {
    let kinds = ["graph", "shares", "calls", "packing"];
    let kind = json
        .peek("kind")?
        .ok_or_else(|| json.error("an instance needs the field \"kind\": graph, shares, calls or packing"))?;
    json.locate(match kind.text()?.as_ref() {
        "graph" => graph(&json.object(&["kind", "vertices", "edges", "weights", "intervals", "circle"])?, warnings)
            .map(Instance::Graph),
        "shares" => {
            shares(&json.object(&["kind", "weights", "periods", "probabilities", "clients"])?).map(Instance::Shares)
        }
        "calls" => calls(&json.object(&["kind", "directed", "delay", "links", "calls"])?).map(Instance::Calls),
        "packing" => packing(&json.object(&["kind", "capacity", "sizes", "demands", "items"])?).map(Instance::Packing),
        other => kind.locate(Err(Error::unknown("kind", other, kinds))),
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

fn position(json: Json, names: &Names, what: &str) -> Result<usize> {
    let name = json.name()?;
    names.position(&name).ok_or_else(|| json.error(format!("{:?} is not {what}", shorten(&name))))
}

fn graph(fields: &Object, warnings: &mut Vec<String>) -> Result<Graph> {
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
        (None, edges, None) => {
            let names = names.ok_or_else(|| Error::input("a graph needs the field \"vertices\" or \"intervals\""))?;
            let ends = |[u, v]: [Json; 2]| Ok((position(u, &names, "a vertex")?, position(v, &names, "a vertex")?));
            let mut edges = edges.map(|edges| edges.each(|edge| ends(edge.pair()?))).transpose()?.unwrap_or_default();
            let loops: Vec<usize> = edges.extract_if(.., |(u, v)| u == v).map(|(v, _)| v).collect();
            if !loops.is_empty() {
                warnings.push(format!("dropped the self-loop at {}", names.list(&loops)));
            }
            Graph::from_edges(names, edges)?
        }
    };
    let weight = |json: Json| match json.number()? {
        weight if weight.is_negative() => Err(json.error(format!("the weight {weight} is negative"))),
        weight => Ok(weight),
    };
    match fields.get("weights") {
        Some(weights) => weights.locate(graph.with_weights(weights.each_of(limits::VERTICES, "vertices", weight)?)),
        None => Ok(graph),
    }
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

fn calls(fields: &Object) -> Result<Calls> {
    let mut network = Network::new(fields.read("directed", Json::boolean)?.unwrap_or(false));
    fields.require("links")?.each(|link| {
        let link = link.object(&["from", "to", "capacity"])?;
        let capacity = link.read("capacity", Json::number)?.unwrap_or_else(Rational::one);
        network.add_link(&link.require("from")?.name()?, &link.require("to")?.name()?, capacity)
    })?;
    let mut calls = Calls::new(network);
    fields.read("delay", |delay| calls.set_delay(delay.number()?))?;
    fields.require("calls")?.each_of(limits::CALLS, "calls", |call| {
        let call = call.object(&["name", "from", "to", "bandwidth", "duration", "release", "path"])?;
        let node = |json| position(json, calls.network().nodes(), "a node of any link");
        calls.push_named(
            Call::unit(node(call.require("from")?)?, node(call.require("to")?)?)
                .with_bandwidth(call.read("bandwidth", Json::number)?.unwrap_or_else(Rational::one))
                .with_duration(call.read("duration", |json| json.count(limits::TIME))?.unwrap_or(1))
                .with_release(call.read("release", |json| json.count(limits::TIME))?.unwrap_or(0))
                .with_path(call.read("path", |json| json.each(node))?),
            call.read("name", Json::name)?.as_deref(),
        )
    })?;
    Ok(calls)
}

fn packing(fields: &Object) -> Result<Packing> {
    let (capacity, sizes) = (fields.require("capacity")?, fields.require("sizes")?);
    let mut packing = capacity.locate(Packing::new(capacity.number()?, []))?;
    let sizes = sizes.each_of(limits::CALLS, "sizes", Ok)?;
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
    let mut bits = 0;
    for (k, json) in sizes.iter().enumerate() {
        let (size, name) = (json.number()?, items.as_ref().map(|items| items.name(k)));
        bits += size.numer().bits() + size.denom().bits();
        let demand = demands.as_ref().map_or(1, |demands| demands[k]);
        json.locate(require_room(bits).and_then(|()| packing.push(size, demand, name.as_deref())))?;
    }
    Ok(packing)
}

/// The instance on one line. Reading it gives the same instance.
pub fn write(instance: &Instance) -> String {
    let kind = ("kind", Some(string(instance.view().kind().name())));
    let all = |names: &Names| (!names.is_numbered()).then(|| text::names(names, 0..names.len()));
    // Whole ends, periods and sizes are JSON integers.
    let point = |x: &Rational| if x.is_integer() { x.to_string() } else { string(x) };
    match instance {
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
        Instance::Packing(packing) => object([
            kind,
            ("capacity", Some(point(packing.capacity()))),
            ("sizes", Some(list(packing.sizes().iter().map(point)))),
            ("demands", packing.has_demands().then(|| list(packing.demands()))),
            ("items", all(packing.names())),
        ]),
    }
}
