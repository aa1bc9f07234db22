//! The state of a branch tree: what is to be split into sets, under the decisions taken so far.

use crate::instance::{Calls, Graph, Packing, Route};
use crate::number::to_whole;
use crate::verify::Deadline;
use crate::verify::proof::positions;
use crate::verify::rejection::{Checked, Rejection, ensure};
use itertools::Itertools;

/// The most items or colour requests. With prices of 40 bits, every sum then fits 64.
const ITEMS: u64 = 100_000;
/// The most conflicts that are stored, each counted at both ends.
const CONFLICTS: usize = 50_000_000;

/// Items that are alike form a kind. A *set* is a bin or a colour class: it holds no more than the capacity, and no
/// two items whose kinds conflict.
#[derive(Clone)]
pub struct Kinds {
    pub sizes: Vec<u64>,
    /// How many items each kind has.
    pub demands: Vec<u64>,
    /// A kind that conflicts with itself has at most one item in a set.
    pub conflicts: Vec<Vec<usize>>,
    pub capacity: u64,
    /// The most sets that may be used.
    pub sets: u64,
    stored: usize,
}

fn too_long() -> Rejection {
    Rejection::TooLarge("the rule needs sizes that fit 62 bits on one denominator".into())
}

fn require_few(items: u64) -> Checked<()> {
    ensure!(items <= ITEMS, Rejection::TooLarge(format!("a branch tree is for at most {ITEMS} items")));
    Ok(())
}

impl Kinds {
    /// One kind for each member, of size 0, with an item for each colour that it asks for.
    pub fn of_vertices(graph: &Graph, members: &[usize], sets: u64, deadline: &Deadline) -> Checked<Self> {
        positions(members.iter().copied(), graph.len(), "vertex")?;
        let demand = |&v: &usize| to_whole(&graph.weights()[v].floor()).unwrap_or(u64::MAX).min(ITEMS + 1);
        let demands = members.iter().map(demand).collect_vec();
        require_few(demands.iter().sum::<u64>().max(members.len() as u64))?;
        let mut place = vec![None; graph.len()];
        members.iter().enumerate().for_each(|(k, &v)| place[v] = Some(k));
        let sizes = vec![0; members.len()];
        let mut kinds = Self { sizes, demands, conflicts: Vec::new(), capacity: 0, sets, stored: 0 };
        for (k, &v) in members.iter().enumerate() {
            deadline.spend(20 + graph.len())?;
            kinds.conflicts.push(graph.neighbours(v).filter_map(|u| place[u]).chain([k]).collect());
            kinds.store(kinds.conflicts[k].len())?;
        }
        Ok(kinds)
    }

    /// One kind for each bandwidth of the members, the widest first. They must all be forced over the link.
    pub fn of_calls(calls: &Calls, members: &[usize], link: usize, sets: u64, deadline: &Deadline) -> Checked<Self> {
        positions(members.iter().copied(), calls.len(), "call")?;
        positions([link], calls.network().links().len(), "link")?;
        require_few(members.len() as u64)?;
        for &i in members {
            deadline.spend(20 * (calls.network().links().len() + 1))?;
            let uses_link = matches!(calls.route(i), Route::Forced(route) if route.contains(&link));
            ensure!(uses_link, Rejection::malformed("a member is not forced over its link"));
        }
        deadline.spend(100 * calls.len())?;
        let loads = calls.integer_loads().ok_or_else(too_long)?;
        let sizes = members.iter().map(|&i| loads.bandwidths[i].unsigned_abs()).sorted().rev();
        let (demands, sizes): (Vec<_>, Vec<_>) = sizes.dedup_with_count().map(|(n, size)| (n as u64, size)).unzip();
        let (conflicts, capacity) = (vec![Vec::new(); sizes.len()], loads.capacities[link].unsigned_abs());
        Ok(Self { sizes, demands, conflicts, capacity, sets, stored: 0 })
    }

    /// One kind for each type of a packing, with so many sets that each may waste all its room.
    pub fn of_sizes(packing: &Packing) -> Checked<Self> {
        let loads = packing.integer_loads().ok_or_else(too_long)?;
        let (sizes, capacity) =
            (loads.bandwidths.iter().map(|size| size.unsigned_abs()).collect_vec(), loads.capacities[0]);
        let (demands, conflicts) = (packing.demands().to_vec(), vec![Vec::new(); sizes.len()]);
        Ok(Self { sizes, demands, conflicts, capacity: capacity.unsigned_abs(), sets: u64::MAX, stored: 0 })
    }

    /// The most items of a kind that one set can hold: as many as fit, and no more than there are.
    pub fn fitting(&self, kind: usize) -> u64 {
        self.demands[kind].min(self.capacity / self.sizes[kind])
    }

    fn store(&mut self, count: usize) -> Checked<()> {
        self.stored += count;
        ensure!(self.stored <= CONFLICTS, Rejection::TooLarge(format!("a branch tree keeps {CONFLICTS} conflicts")));
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// The room that all sets together leave empty, and so the most that one of them can. Negative if nothing fits.
    pub fn waste(&self) -> i128 {
        let total: i128 = self.sizes.iter().zip(&self.demands).map(|(&s, &d)| i128::from(s) * i128::from(d)).sum();
        i128::from(self.sets) * i128::from(self.capacity) - total
    }

    /// Takes one item of each listed kind away.
    pub fn take(&mut self, items: &[usize]) -> Checked<()> {
        for &kind in items {
            let demand = self.demands.get_mut(kind).filter(|demand| **demand > 0);
            *demand.ok_or_else(|| Rejection::malformed(format!("it takes an item that kind {kind} lacks")))? -= 1;
        }
        Ok(())
    }

    /// The case that some set holds an item of `a` and one of `b`: the two become the only item of a new kind.
    pub fn join(&mut self, [a, b]: [usize; 2]) -> Checked<()> {
        self.take(&[a, b])?;
        let inherited = self.conflicts[a].iter().chain(&self.conflicts[b]).copied();
        let inherited = inherited.filter(|&kind| self.demands[kind] > 0).sorted_unstable().dedup().collect_vec();
        self.store(2 * inherited.len())?;
        let new = self.count();
        inherited.iter().for_each(|&kind| self.conflicts[kind].push(new));
        self.conflicts.push(inherited);
        self.sizes.push(self.sizes[a] + self.sizes[b]);
        self.demands.push(1);
        Ok(())
    }

    /// Takes back the latest decision, which joined this pair.
    pub fn undo_join(&mut self, [a, b]: [usize; 2]) {
        for kind in self.conflicts.pop().unwrap_or_default() {
            self.conflicts[kind].pop();
            self.stored -= 2;
        }
        self.sizes.pop();
        self.demands.pop();
        self.demands[a] += 1;
        self.demands[b] += 1;
    }

    /// The other case: no set holds an item of `a` and one of `b`.
    pub fn part(&mut self, [a, b]: [usize; 2]) {
        self.conflicts[a].push(b);
        self.conflicts[b].push(a);
    }

    /// Takes back the latest decision, which parted this pair.
    pub fn undo_part(&mut self, [a, b]: [usize; 2]) {
        self.conflicts[b].pop();
        self.conflicts[a].pop();
    }
}
