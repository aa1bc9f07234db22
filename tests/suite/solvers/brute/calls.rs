//! A few calls on a small network, solved over all starts and all simple paths.

use super::{Sample, Truth, in_parts, ratio};
use certiopt::Problem;
use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Value, json};

/// Later than any call of a sample needs to end.
const HORIZON: usize = 24;
/// The largest capacity, in tenths. With it every sum of data fits 63 bits.
const WIDEST: i64 = 1 << 40;

#[derive(Clone)]
struct Call {
    ends: (usize, usize),
    /// In tenths, like the capacities.
    bandwidth: i64,
    duration: usize,
    release: usize,
    path: Option<Vec<usize>>,
}

#[derive(Clone)]
pub struct Network {
    is_directed: bool,
    links: Vec<(usize, usize, i64)>,
    calls: Vec<Call>,
    delay: usize,
}

struct Search<'a> {
    network: &'a Network,
    problem: Problem,
    routes: Vec<Vec<Vec<usize>>>,
    profits: Vec<i64>,
    free: Vec<[i64; HORIZON]>,
    /// The least makespan, response, or profit of the rejected calls.
    best: i64,
}

impl Network {
    /// The same calls, if they are no more and no longer than in a random sample, and each fits every link.
    pub(super) fn of(calls: &certiopt::Calls) -> Option<Self> {
        let network = calls.network();
        let link = |own: &certiopt::Link| Some((own.from, own.to, in_parts(&own.capacity, 10, 1..=WIDEST)?));
        let links: Vec<_> = network.links().iter().map(link).collect::<Option<_>>()?;
        let narrowest = links.iter().map(|link| link.2).min()?;
        let call = |own: &certiopt::Call| {
            let (duration, release) = (own.duration as usize, own.release as usize);
            let (ends, bandwidth) = ((own.from, own.to), in_parts(&own.bandwidth, 10, 1..=narrowest)?);
            (duration.max(release) <= 3).then_some(Call { ends, bandwidth, duration, release, path: own.path.clone() })
        };
        let (is_directed, delay) = (network.is_directed(), in_parts(calls.delay(), 1, 0..=2)? as usize);
        let own = Self { is_directed, links, calls: calls.calls().iter().map(call).collect::<Option<_>>()?, delay };
        let is_small = network.nodes().len() <= 5 && (1..=6).contains(&own.calls.len());
        (is_small && own.calls.iter().all(|call| !own.paths(call.ends).is_empty())).then_some(own)
    }

    fn link(&self, u: usize, v: usize) -> Option<usize> {
        self.links.iter().position(|&(a, b, _)| (a, b) == (u, v) || (!self.is_directed && (b, a) == (u, v)))
    }

    fn paths(&self, (from, to): (usize, usize)) -> Vec<Vec<usize>> {
        let inner = (0..5).filter(|node| ![from, to].contains(node)).collect_vec();
        let paths = (0..=inner.len())
            .flat_map(|length| inner.iter().copied().permutations(length))
            .map(|inner| [vec![from], inner, vec![to]].concat());
        paths.filter(|path| path.windows(2).all(|hop| self.link(hop[0], hop[1]).is_some())).collect()
    }
}

impl Search<'_> {
    fn place(&mut self, i: usize, cost: i64) {
        let Some(call) = self.network.calls.get(i).filter(|_| cost < self.best) else {
            self.best = self.best.min(cost);
            return;
        };
        let is_admission = matches!(self.problem, Problem::AdmitCalls | Problem::AdmitData);
        let last =
            if is_admission { call.release + self.network.delay * call.duration } else { HORIZON - call.duration };
        for (start, route) in (call.release..=last).cartesian_product(self.routes[i].clone()) {
            let cells = route.into_iter().cartesian_product(start..start + call.duration).collect_vec();
            if cells.iter().all(|&(link, time)| self.free[link][time] >= call.bandwidth) {
                let own = if self.problem == Problem::Makespan { start + call.duration } else { start - call.release };
                cells.iter().for_each(|&(link, time)| self.free[link][time] -= call.bandwidth);
                self.place(i + 1, if is_admission { cost } else { cost.max(own as i64) });
                cells.iter().for_each(|&(link, time)| self.free[link][time] += call.bandwidth);
            }
        }
        if is_admission {
            self.place(i + 1, cost + self.profits[i]);
        }
    }
}

impl Sample for Network {
    fn random(_: Problem, random: &mut Rng) -> Self {
        let (nodes, is_directed) = (random.usize(2..=5), random.u8(..) < 64);
        let mut network = Self { is_directed, links: Vec::new(), calls: Vec::new(), delay: random.usize(..2) };
        let tree = (1..nodes).map(|v| (random.usize(..v), v)).flat_map(|(u, v)| [(u, v), (v, u)]).collect_vec();
        let chords = (0..random.usize(..3)).map(|_| (random.usize(..nodes), random.usize(..nodes))).collect_vec();
        for (u, v) in tree.into_iter().chain(chords) {
            if u != v && network.link(u, v).is_none() {
                network.links.push((u, v, [10, 10, 10, 13][random.usize(..4)]));
            }
        }
        let (longest, latest) = (random.usize(1..=3), random.usize(..2) * 3);
        for _ in 0..random.usize(3..=6) {
            let from = random.usize(..nodes);
            let ends = (from, (from + random.usize(1..nodes)) % nodes);
            let path = random.choice(network.paths(ends)).filter(|_| random.u8(..) < 48);
            let call = Call {
                ends,
                bandwidth: random.i64(3..=10),
                duration: random.usize(1..=longest),
                release: random.usize(..=latest),
                path,
            };
            let twin = network.calls.last().cloned().filter(|_| random.u8(..) < 64);
            network.calls.push(twin.unwrap_or(call));
        }
        network
    }

    fn neighbour(&self, _: Problem, random: &mut Rng) -> Self {
        let mut other = self.clone();
        let call = &mut other.calls[random.usize(..self.calls.len())];
        match random.u8(..5) {
            0 => other.links[random.usize(..self.links.len())].2 += 7,
            1 => call.bandwidth = 2,
            2 => call.duration = 1,
            3 => (call.release, call.path) = (0, None),
            _ => other.delay += 1,
        }
        other
    }

    fn json(&self) -> Value {
        let tenths = |x: i64| format!("{x}/10");
        let links = self
            .links
            .iter()
            .map(|&(from, to, capacity)| json!({"from": from, "to": to, "capacity": tenths(capacity)}));
        let calls = self.calls.iter().map(|Call { ends, bandwidth, duration, release, path }| {
            json!({"from": ends.0, "to": ends.1, "bandwidth": tenths(*bandwidth), "duration": duration, "release": release, "path": path})
        });
        json!({"kind": "calls", "directed": self.is_directed, "delay": self.delay, "links": links.collect_vec(), "calls": calls.collect_vec()})
    }

    fn truth(&self, problem: Problem) -> Truth {
        let links = |path: Vec<usize>| path.windows(2).map(|hop| self.link(hop[0], hop[1]).unwrap()).collect();
        let routes = |call: &Call| {
            call.path.clone().map_or_else(|| self.paths(call.ends), |path| vec![path]).into_iter().map(links).collect()
        };
        let data = |call: &Call| call.bandwidth * (call.duration * (self.paths(call.ends)[0].len() - 1)) as i64;
        let mut search = Search {
            network: self,
            problem,
            routes: self.calls.iter().map(routes).collect(),
            profits: self.calls.iter().map(|call| if problem == Problem::AdmitData { data(call) } else { 1 }).collect(),
            free: self.links.iter().map(|link| [link.2; HORIZON]).collect(),
            best: i64::MAX,
        };
        search.place(0, 0);
        let total: i64 = search.profits.iter().sum();
        Truth::Value(if matches!(problem, Problem::Makespan | Problem::Response) {
            ratio(search.best, 1)
        } else {
            ratio(total - search.best, total)
        })
    }
}
