//! From the edges of a file to the links of a network: their directions, their capacities, and edges in parallel.
//!
//! A path is a list of nodes, so each further link between two nodes gets a node in its middle. Only where all calls
//! are equal, and fill each link exactly, do parallel links carry just what one link of their sum does.

use crate::LinkUse;
use crate::text::input::Input;
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result};
use checker::instance::{Call, Names, Network};
use checker::number::{Ordered, Rational};
use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

struct Link<'a> {
    ends: (usize, usize),
    capacity: Rational,
    id: Option<&'a String>,
}

/// What the links depend on.
#[derive(Clone, Copy)]
pub struct Links<'a> {
    pub input: &'a Input<'a>,
    pub topology: &'a Topology,
    pub calls: &'a [Call],
    /// The unit of the calls' bandwidths, if they state one.
    pub unit: Option<u64>,
}

impl<'a> Links<'a> {
    /// The edges that are no self-loops, with their capacities in the unit of the calls.
    fn listed(&self) -> Result<Vec<Link<'a>>> {
        let (Self { input, topology, .. }, given) = (*self, self.input.options.capacity.as_ref());
        let edges = || topology.edges().enumerate().filter(|(_, (u, v))| u != v);
        let stated = || edges().filter_map(|(edge, _)| topology.capacity(edge));
        let units = stated().map(|capacity| capacity.quantity.unit).unique().collect_vec();
        let unit = self.unit.or_else(|| units.iter().find_map(|&unit| unit));
        let is_converted = units.iter().flatten().any(|&own| own == 1 || Some(own) != unit);
        let missing = edges().count() - stated().count();
        let fault = match () {
            _ if given.is_some_and(|own| !own.is_positive()) => "--capacity must be positive".into(),
            _ if self.unit.is_none() && stated().any(|capacity| capacity.is_raw_speed) => {
                "LinkSpeedRaw is in bit/s, and the calls state no unit: state one, as in \"bandwidth (Gbps)\", or give \
                 --column capacity=LinkSpeedRaw for bit/s, or --ignore LinkSpeedRaw"
                    .into()
            }
            _ if is_converted && self.unit.is_none() && units.len() > 1 => {
                "the capacities are in several units: state that of the calls, as in \"bandwidth (Gbps)\"".into()
            }
            _ if is_converted && missing > 0 && given.is_none() => {
                format!("{missing} links state no capacity, where others do: give --capacity in the calls' unit")
            }
            _ if missing == 0
                && given.is_some_and(|own| stated().any(|link| link.quantity.amount_in(unit) != *own)) =>
            {
                "every link states its capacity, and that differs from --capacity: leave the option out".into()
            }
            _ => String::new(),
        };
        if !fault.is_empty() {
            return Err(Error::input(fault));
        }
        input.uses("--capacity");
        let capacity = |edge| topology.capacity(edge).map(|own| own.quantity.amount_in(unit)).or(given.cloned());
        let link = |(edge, ends)| Link {
            ends,
            capacity: capacity(edge).unwrap_or_else(Rational::one),
            id: topology.link_ids.get(edge),
        };
        Ok(edges().map(link).collect())
    }

    /// Drops each listing of an undirected link that mirrors an earlier one. Two that may be one for each direction
    /// are refused.
    fn without_mirrors(&self, links: Vec<Link<'a>>, names: &Names) -> Result<Vec<Link<'a>>> {
        let (direction, mut open) = (self.topology.direction, FxHashMap::<_, Vec<_>>::default());
        let mut is_mirror = |link: &Link| {
            let (back, own) = (open.entry((link.ends.1, link.ends.0)).or_default(), Ordered(link.capacity.clone()));
            let mirrored = back.iter().rposition(|other| *other == own).map(|k| back.swap_remove(k));
            open.entry(link.ends).or_default().extend(mirrored.is_none().then_some(own));
            mirrored.is_some()
        };
        let mirrors = links.iter().map(&mut is_mirror).collect_vec();
        let is_open = |ends| open.get(&ends).is_some_and(|own| !own.is_empty());
        let is_all_mirrored = open.values().all(Vec::is_empty);
        if !self.topology.link_ids.is_empty() || (direction == Direction::Undirected && !is_all_mirrored) {
            return Ok(links);
        }
        let is_doubtful = |(link, is_mirror): &(&Link, &bool)| match direction {
            Direction::BothEnds => is_open(link.ends) && is_open((link.ends.1, link.ends.0)),
            _ => **is_mirror || is_open((link.ends.1, link.ends.0)),
        };
        if let Some((link, _)) =
            links.iter().zip(&mirrors).find(is_doubtful).filter(|_| self.input.options.links.is_none())
        {
            let [u, v] = [link.ends.0, link.ends.1].map(|node| names.name(node));
            let advice = "give --links directed if each has its own capacity, or --links undirected if they share it";
            return Err(Error::input(format!("the link between {u} and {v} is listed in both directions: {advice}")));
        }
        Ok(links.into_iter().zip(mirrors).filter(|(_, is_mirror)| !is_mirror).map(|(link, _)| link).collect())
    }

    /// Whether parallel links carry just what one link of their sum does.
    fn adds_up(&self, links: &[Link]) -> bool {
        let bandwidth = self.calls.iter().map(|call| Ordered(&call.bandwidth)).all_equal_value();
        bandwidth
            .is_ok_and(|Ordered(own)| own.is_positive() && links.iter().all(|link| (&link.capacity / own).is_integer()))
    }

    /// The network, with its nodes in the order in which the links name them.
    pub fn network(&self, names: &Names) -> Result<Network> {
        let (input, usage) = (self.input, self.input.options.links);
        input.uses("--links");
        input.warnings.borrow_mut().extend(self.topology.loop_warning(names));
        let is_directed =
            usage.map_or(self.topology.direction == Direction::Directed, |own| own != LinkUse::Undirected);
        let mut links = if is_directed { self.listed()? } else { self.without_mirrors(self.listed()?, names)? };
        let listed: FxHashSet<_> = links.iter().map(|link| link.ends).collect();
        links.retain(|link| !link.capacity.is_zero());
        let pair = |(u, v): (usize, usize)| if is_directed { (u, v) } else { (u.min(v), u.max(v)) };
        let mut parallel = links.iter().map(|link| pair(link.ends)).counts();
        if parallel.len() < links.len() && self.adds_up(&links) {
            let mut sums = links.iter().map(|link| (pair(link.ends), link.capacity.clone())).into_grouping_map().sum();
            links.retain_mut(|link| sums.remove(&pair(link.ends)).map(|sum| link.capacity = sum).is_some());
            input.warn(
                "for these equal calls, parallel links carry what one link of their sum does, and are shown as one",
            );
            parallel.clear();
        }
        let hops = self.calls.iter().flat_map(|call| call.path.iter().flatten().copied().tuple_windows());
        if let Some((u, v)) = { hops }.find(|&hop| parallel.get(&pair(hop)).is_some_and(|&count| count > 1)) {
            let cause = "where links run in parallel: put a node in the middle of each, and name it in the paths";
            return Err(Error::input(format!("a path goes from {} to {}, {cause}", names.name(u), names.name(v))));
        }
        let (mut network, mut taken, mut seen) = (Network::new(is_directed), names.clone(), FxHashMap::default());
        for Link { ends: (u, v), capacity, id } in links {
            let mut stops = vec![names.name(u), names.name(v)];
            let number = *seen.entry(pair((u, v))).and_modify(|count| *count += 1).or_insert(1);
            if number > 1 {
                let id = id.cloned().unwrap_or_else(|| format!("{}-{} #{number}", stops[0], stops[1]));
                stops.insert(1, if taken.position(&id).is_some() { format!("{id} ({})", taken.len()) } else { id });
                if taken.push(&stops[1])? == names.len() {
                    input.warn(format!(
                        "a path takes a parallel link through a node in its middle, such as {:?}",
                        stops[1]
                    ));
                }
            }
            for (from, to) in stops.iter().tuple_windows() {
                network.add_link(from, to, capacity.clone())?;
                // Where the file lists the way back, that has its own capacity.
                if usage == Some(LinkUse::Bidirected) && !listed.contains(&(v, u)) {
                    network.add_link(to, from, capacity.clone())?;
                }
            }
        }
        Ok(network)
    }
}
