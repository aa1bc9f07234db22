//! SNDlib networks, native or in XML. A demand is a call of duration 1 whose bandwidth is its value times its
//! routing unit.
//!
//! Links have their pre-installed capacity. Costs and modules that could be bought do not matter.

use crate::content::{Content, Fit};
use crate::limits;
use crate::networks::traffic::Traffic;
use crate::text::input::{Input, after};
use crate::text::leftovers::{self, About};
use crate::text::units::Quantity;
use crate::text::xml::{self, attribute, children, content, place};
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result, shorten};
use checker::instance::Call;
use checker::number::parse_number;
use itertools::Itertools;
use num_traits::{Signed, Zero};

const ADMISSIBLE: &str = "admissible_paths";
const LONGEST: &str = "max_path_length";

/// What either form of the file has listed so far.
#[derive(Default)]
struct Listing<'a> {
    topology: Topology,
    demands: Vec<(Call, &'a str, String)>,
    unbuilt_links: usize,
    /// The title and place of a limit on the paths of demands.
    path_limits: Vec<(&'static str, &'a str)>,
}

impl<'a> Listing<'a> {
    fn link(&mut self, id: &str, ends: [&str; 2], installed: &str) -> Result<()> {
        let [u, v] = ends.map(|end| self.topology.declared(end));
        let capacity = Some(parse_number(installed)?).filter(|capacity| !capacity.is_zero());
        self.unbuilt_links += usize::from(capacity.is_none());
        self.topology.link_ids.push(id.into());
        self.topology.add_link(u?, v?, capacity.map(|capacity| Quantity::plain(capacity).into()))
    }

    fn demand(&mut self, id: &str, ends: [&str; 2], [unit, value]: [&str; 2], place: &'a str) -> Result<()> {
        limits::at_most(self.demands.len() + 1, limits::CALLS, "demands")?;
        let [from, to] = ends.map(|end| self.topology.declared(end));
        let unit = parse_number(unit)?;
        if !unit.is_positive() {
            return Err(Error::input(format!("the routing unit {unit} is not positive")));
        }
        self.demands.push((Call::unit(from?, to?).with_bandwidth(unit * parse_number(value)?), place, id.into()));
        Ok(())
    }

    /// A file does not say whether its links are directed. They are where it lists each of them in both directions.
    fn orient(&mut self, input: &Input) -> Result<()> {
        let arcs = self.topology.edges().filter(|(u, v)| u != v).counts();
        let is_mirrored = arcs.iter().all(|(&(u, v), count)| arcs.get(&(v, u)) == Some(count));
        if input.options.links.is_some() || arcs.is_empty() || !is_mirrored {
            return Ok(());
        }
        if arcs.len() == 2 {
            return Err(Error::input(
                "the links may be parallel, or one for each direction: give --links undirected or --links directed",
            ));
        }
        self.topology.direction = Direction::Directed;
        Ok(())
    }

    fn finish(mut self, input: &'a Input) -> Result<Content> {
        if self.topology.ids.is_empty() {
            return Err(input.cut_short("it lists any node"));
        }
        self.orient(input)?;
        if self.unbuilt_links > 0 && input.options.capacity.is_none() {
            let count = self.unbuilt_links;
            return Err(Error::input(format!("{count} links have no pre-installed capacity: give --capacity NUMBER")));
        } else if input.as_network {
            return Ok(Content::Topology(self.topology));
        }
        self.path_limits.retain(|(title, _)| !leftovers::may_drop(input, About::Other, title));
        if let Some(&(_, place)) = self.path_limits.first() {
            let titles = self.path_limits.iter().map(|own| own.0).unique().collect_vec();
            return input.locate(place, Err(leftovers::refusal("limit", &titles, &[])));
        }
        // Such demands take no link.
        self.demands.retain(|(call, ..)| !call.bandwidth.is_zero() && call.from != call.to);
        let mut traffic = Traffic::new(input, self.topology);
        if self.demands.iter().map(|own| &own.2).all_unique() && self.demands.iter().all(|own| !own.2.is_empty()) {
            self.demands.iter().for_each(|own| _ = traffic.names.intern(&own.2));
        }
        self.demands.into_iter().try_for_each(|(call, place, _)| traffic.push(call, None, place))?;
        traffic.finish()
    }
}

pub fn fit(input: &Input) -> Fit {
    let is_native = input.lines().next().is_some_and(|line| after(line, "?SNDlib").is_some() || line == "NODES (");
    Fit::Marked.when(is_native || xml::opens_with(input, "networkStructure"))
}

pub fn read(input: &Input) -> Result<Content> {
    if input.text.trim_start().starts_with('<') { read_xml(input) } else { read_native(input) }?.finish(input)
}

fn read_native<'a>(input: &Input<'a>) -> Result<Listing<'a>> {
    let mut listing = Listing::default();
    let uncommented = input.lines().map(|line| line.split('#').next().unwrap_or_default().trim_end());
    let mut lines = uncommented.filter(|line| !line.starts_with('?'));
    while let Some(opening) = lines.next() {
        let Some((name, rest @ ("" | ")"))) = opening.split_once('(').map(|(name, rest)| (name.trim(), rest.trim()))
        else {
            return Err(
                input.error(opening, format!("expected a section like \"NODES (\", found {:?}", shorten(opening)))
            );
        };
        let (section, mut depth) = (name.to_uppercase(), usize::from(rest.is_empty()));
        if !["META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"].contains(&section.as_str()) {
            return Err(input.error(name, format!("a network has no section {:?}", shorten(name))));
        }
        while depth > 0 {
            let line = lines.next().ok_or_else(|| input.cut_short(&format!("the section {name} is closed")))?;
            match section.as_str() {
                _ if line == ")" => depth -= 1,
                "META" => {}
                "ADMISSIBLE_PATHS" => {
                    listing.path_limits.push((ADMISSIBLE, line));
                    depth = (depth + line.matches('(').count()).saturating_sub(line.matches(')').count());
                }
                _ => input.locate(line, entry(&section, line, &mut listing))?,
            }
        }
    }
    Ok(listing)
}

fn entry<'a>(section: &str, line: &'a str, listing: &mut Listing<'a>) -> Result<()> {
    let words = line.split(|c: char| c.is_whitespace() || matches!(c, '(' | ')')).filter(|word| !word.is_empty());
    let shape = match (section, &words.take(7).collect_vec()[..]) {
        ("NODES", &[id] | &[id, _, _]) => return listing.topology.declare(id).map(drop),
        ("LINKS", &[id, u, v, installed, _, _, _]) => return listing.link(id, [u, v], installed),
        ("DEMANDS", &[id, from, to, unit, value, length]) => {
            listing.path_limits.extend((!length.eq_ignore_ascii_case("UNLIMITED")).then_some((LONGEST, length)));
            return listing.demand(id, [from, to], [unit, value], line);
        }
        ("NODES", _) => "ID ( LONGITUDE LATITUDE )",
        ("LINKS", _) => "ID ( FROM TO ) CAPACITY, three costs and ( MODULES )",
        _ => "ID ( FROM TO ) UNIT VALUE LENGTH",
    };
    Err(Error::input(format!("expected {shape}, found {:?}", shorten(line))))
}

fn read_xml<'a>(input: &Input<'a>) -> Result<Listing<'a>> {
    let (document, mut listing) = (xml::parse(input)?, Listing::default());
    for element in document.descendants() {
        let field = |parent, name| {
            let text = children(parent, name).find_map(content);
            text.ok_or_else(|| Error::input(format!("the element <{name}> is missing here")))
        };
        let ends = || Ok::<_, Error>((field(element, "source")?, field(element, "target")?));
        let mut add = || match element.tag_name().name() {
            "node" => listing.topology.declare(attribute(element, "id")?).map(drop),
            "link" => {
                let ((u, v), module) = (ends()?, children(element, "preInstalledModule").next());
                let installed = module.map_or(Ok("0".into()), |module| field(module, "capacity"))?;
                listing.link(element.attribute("id").unwrap_or("link"), [&u, &v], &installed)
            }
            "demand" => {
                let ((from, to), unit) = (ends()?, field(element, "routingUnit").unwrap_or("1".into()));
                listing.demand(
                    element.attribute("id").unwrap_or_default(),
                    [&from, &to],
                    [&unit, &field(element, "demandValue")?],
                    place(element),
                )
            }
            name => {
                let limit =
                    [("admissiblePath", ADMISSIBLE), ("maxPathLength", LONGEST)].into_iter().find(|own| own.0 == name);
                listing.path_limits.extend(limit.map(|(_, title)| (title, place(element))));
                Ok(())
            }
        };
        input.locate(place(element), add())?;
    }
    Ok(listing)
}
