//! Calls in a network.

use super::{Names, Network};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{self, Ordered, Rational, whole};
use num_traits::{One, Signed};

/// A request for bandwidth between two nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Call {
    /// The node where it starts.
    pub from: usize,
    /// The node where it ends.
    pub to: usize,
    /// What it takes of every link on its path.
    pub bandwidth: Rational,
    /// How many time steps it lasts; at least 1.
    pub duration: u64,
    /// The earliest start.
    pub release: u64,
    /// The nodes of its path, if the instance fixes one.
    pub path: Option<Vec<usize>>,
}

impl Call {
    /// A call of bandwidth 1 and duration 1, released at 0, on any path.
    pub fn unit(from: usize, to: usize) -> Self {
        Self { from, to, bandwidth: Rational::one(), duration: 1, release: 0, path: None }
    }

    /// The same call with this bandwidth.
    pub fn with_bandwidth(self, bandwidth: Rational) -> Self {
        Self { bandwidth, ..self }
    }

    /// The same call for so many time steps.
    pub fn with_duration(self, duration: u64) -> Self {
        Self { duration, ..self }
    }

    /// The same call, released at this time.
    pub fn with_release(self, release: u64) -> Self {
        Self { release, ..self }
    }

    /// The same call along these nodes, or free to take any path.
    pub fn with_path(self, path: Option<Vec<usize>>) -> Self {
        Self { path, ..self }
    }
}

/// The paths that can carry a call, as lists of links.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    /// Exactly one.
    Forced(Vec<usize>),
    /// Several, of which this one has the fewest hops.
    Free(Vec<usize>),
    /// None.
    Blocked,
}

/// A network and a list of calls. A call without a name goes by its number from 1.
#[derive(Clone, Debug)]
pub struct Calls {
    network: Network,
    calls: Vec<Call>,
    names: Names,
    delay: Rational,
    last_release: u64,
    total_duration: u64,
}

impl Calls {
    /// No calls yet.
    pub fn new(network: Network) -> Self {
        let (calls, names, delay) = Default::default();
        Self { network, calls, names, delay, last_release: 0, total_duration: 0 }
    }

    /// Sets how long an admitted call may wait, as a multiple of its duration.
    pub fn set_delay(&mut self, delay: Rational) -> Result<()> {
        if delay.is_negative() {
            return Err(Error::input(format!("the delay {delay} is negative")));
        }
        self.delay = delay;
        Ok(())
    }

    /// Adds a call.
    pub fn push(&mut self, call: Call) -> Result<()> {
        self.push_named(call, None)
    }

    /// Adds a call that may have a name.
    pub fn push_named(&mut self, call: Call, name: Option<&str>) -> Result<()> {
        let number = limits::at_most(self.len() + 1, limits::CALLS, "calls")?;
        let refuse = |why: String| Error::input(format!("call {} {why}", name.unwrap_or(&number.to_string())));
        if call.from == call.to || call.from.max(call.to) >= self.network.nodes().len() {
            return Err(refuse("must join two different nodes of the network".into()));
        }
        if !call.bandwidth.is_positive() {
            return Err(refuse(format!("needs a positive bandwidth, not {}", call.bandwidth)));
        }
        if call.duration == 0 {
            return Err(refuse("needs a duration of at least 1, not 0".into()));
        }
        if let Some(path) = &call.path {
            self.network
                .links_along(path, call.from, call.to)
                .map_err(|why| refuse(format!("has a path that {why}")))?;
        }
        let last_release = self.last_release.max(call.release);
        let horizon = u128::from(last_release) + u128::from(self.total_duration) + u128::from(call.duration);
        limits::at_most(horizon, limits::TIME.into(), "time steps for the last release plus all durations")?;
        self.names.push_or_number(name)?;
        self.last_release = last_release;
        self.total_duration += call.duration;
        self.calls.push(call);
        Ok(())
    }

    /// The network.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The calls, in the order of the instance.
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// The name of call `i`.
    pub fn name(&self, i: usize) -> String {
        self.names.name(i)
    }

    /// The names of the calls.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The same calls, by their numbers alone.
    pub fn without_names(self) -> Self {
        Self { names: Names::numbered(self.len()), ..self }
    }

    /// The number of calls.
    pub fn len(&self) -> usize {
        self.calls.len()
    }

    /// Whether there is no call.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How long an admitted call may wait, as a multiple of its duration.
    pub fn delay(&self) -> &Rational {
        &self.delay
    }

    /// A time by which the calls end even if they run one after another.
    pub fn horizon(&self) -> u64 {
        self.last_release + self.total_duration
    }

    /// The last start that admission allows call `i`, or the limit on times if that is smaller.
    pub fn latest_start(&self, i: usize) -> u64 {
        let call = &self.calls[i];
        let latest = (&self.delay * whole(call.duration)).floor() + whole(call.release);
        number::to_whole(&latest).unwrap_or(u64::MAX).min(limits::TIME)
    }

    /// Whether `link` is wide enough for call `i` alone.
    pub fn fits(&self, i: usize, link: usize) -> bool {
        let (bandwidth, capacity) = (&self.calls[i].bandwidth, &self.network.links()[link].capacity);
        if capacity.is_one() { bandwidth.numer() <= bandwidth.denom() } else { Ordered(bandwidth) <= Ordered(capacity) }
    }

    /// Whether call `i` has one path, several or none.
    pub fn route(&self, i: usize) -> Route {
        let Call { from, to, path, .. } = &self.calls[i];
        let fits = |link| self.fits(i, link);
        let links = match path {
            Some(path) => {
                self.network.links_along(path, *from, *to).ok().filter(|links| links.iter().all(|&l| fits(l)))
            }
            None => self.network.shortest_path(*from, *to, fits),
        };
        match links {
            None => Route::Blocked,
            Some(links) if path.is_none() && self.network.has_detour(*from, &links, fits) => Route::Free(links),
            Some(links) => Route::Forced(links),
        }
    }

    /// Bandwidth times duration times the fewest hops between the call's ends; 0 if no path joins them.
    pub fn data(&self, i: usize) -> Rational {
        let call = &self.calls[i];
        let hops = self.network.shortest_path(call.from, call.to, |_| true).map_or(0, |links| links.len());
        &call.bandwidth * whole(u128::from(call.duration) * hops as u128)
    }

    /// `call 3 (a to b)`.
    pub fn describe(&self, i: usize) -> String {
        let (call, nodes) = (&self.calls[i], self.network.nodes());
        format!("call {} ({} to {})", self.name(i), nodes.name(call.from), nodes.name(call.to))
    }

    /// Refuses the instance if some call can never run.
    pub fn require_carriable(&self) -> Result<()> {
        let Some(i) = (0..self.len()).find(|&i| self.route(i) == Route::Blocked) else {
            return Ok(());
        };
        let call = &self.calls[i];
        let why = match self.network.shortest_path(call.from, call.to, |_| true) {
            Some(_) => {
                format!("its bandwidth {} exceeds the capacity of a link on every path it may take", call.bandwidth)
            }
            None => "no path joins its ends".into(),
        };
        Err(Error::input(format!("{} cannot be carried: {why}", self.describe(i))))
    }
}
