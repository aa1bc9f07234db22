//! The waiting calls of a list, indexed to find the first that fits without a scan.
//!
//! A search walks down the tree of [`Groups`]. When a link that a whole group uses has no room for the group's least
//! bandwidth, the group goes to sleep behind that link, and no search sees it until the link has such room. Only
//! blocked calls sleep, so the first call that is awake and fits is the first of the whole list that fits.

use super::groups::Groups;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NONE: u32 = u32::MAX;

/// A list of calls, of which some wait. A barrier is a link, or any larger number that the caller gives a meaning.
pub struct Waiting {
    groups: Groups,
    list: Vec<usize>,
    /// What each call shows while it is awake.
    own: Vec<Awake>,
    awake: Vec<Awake>,
    /// The barrier of each sleeping group, and the rank that it must have room for.
    asleep: Vec<Option<(u32, u32)>>,
    /// The ranks and groups behind each barrier, with some that have left since.
    sleepers: Vec<BinaryHeap<Reverse<(u32, u32)>>>,
    count: usize,
}

/// The first place in the list and the least rank among the calls of a group that are awake.
#[derive(Clone, Copy, PartialEq)]
struct Awake {
    place: u32,
    rank: u32,
}

const NOBODY: Awake = Awake { place: NONE, rank: NONE };

impl Waiting {
    /// No call waits yet. `list` orders all calls, and `paths` gives the links that each must use, out of `links`.
    pub fn new(list: Vec<usize>, paths: Vec<Vec<u32>>, ranks: &[u32], links: usize) -> Self {
        let groups = Groups::new(paths, ranks, links);
        let mut own = vec![NOBODY; list.len()];
        list.iter().zip(0..).for_each(|(&call, place)| own[call] = Awake { place, rank: ranks[call] });
        let (awake, asleep) = (vec![NOBODY; groups.len()], vec![None; groups.len()]);
        Self { groups, list, own, awake, asleep, sleepers: vec![BinaryHeap::new(); links], count: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn insert(&mut self, call: usize) {
        self.count += 1;
        self.show(self.groups.leaf(call), self.own[call]);
    }

    /// Removes a call that [`Self::first`] has just returned.
    pub fn remove(&mut self, call: usize) {
        self.count -= 1;
        self.show(self.groups.leaf(call), NOBODY);
    }

    /// Puts a call that [`Self::first`] has just returned to sleep behind `barrier`.
    pub fn block(&mut self, call: usize, barrier: usize) {
        if barrier >= self.sleepers.len() {
            self.sleepers.resize(barrier + 1, BinaryHeap::new());
        }
        self.sleep(self.groups.leaf(call), barrier as u32);
        self.show(self.groups.leaf(call), NOBODY);
    }

    /// Wakes what `barrier` no longer blocks now that it has this `room`. Returns whether anything is left behind it.
    pub fn open(&mut self, barrier: usize, room: u32) -> bool {
        while let Some(&Reverse((rank, group))) = self.sleepers[barrier].peek().filter(|next| next.0.0 < room) {
            self.sleepers[barrier].pop();
            let group = group as usize;
            if self.asleep[group].take_if(|own| *own == (barrier as u32, rank)).is_some() {
                let awake = self.groups.children(group).map(|children| self.join(children));
                self.show(group, awake.unwrap_or_else(|| self.own[self.groups.call(group)]));
            }
        }
        !self.sleepers[barrier].is_empty()
    }

    /// The first call that is awake and has room on every link that it must use.
    pub fn first(&mut self, rooms: &[u32]) -> Option<usize> {
        let mut best = NONE;
        if !self.is_empty() {
            self.search(0, (NONE, NONE), rooms, &mut best);
        }
        self.list.get(best as usize).copied()
    }

    /// Lowers `best` to the first place in `group` that fits. `tightest` is the least room above, with its link.
    fn search(&mut self, group: usize, tightest: (u32, u32), rooms: &[u32], best: &mut u32) {
        let Awake { place, rank } = self.awake[group];
        if place >= *best {
            return;
        }
        let shared = self.groups.shared(group).iter();
        let tightest =
            shared.fold(
                tightest,
                |least, &link| {
                    if rooms[link as usize] < least.0 { (rooms[link as usize], link) } else { least }
                },
            );
        if rank >= tightest.0 {
            return self.sleep(group, tightest.1);
        }
        let Some([a, b]) = self.groups.children(group) else {
            *best = place;
            return;
        };
        for child in if self.awake[a].place < self.awake[b].place { [a, b] } else { [b, a] } {
            self.search(child, tightest, rooms, best);
        }
        self.awake[group] = self.join([a, b]);
    }

    fn sleep(&mut self, group: usize, barrier: u32) {
        let rank = std::mem::replace(&mut self.awake[group], NOBODY).rank;
        self.asleep[group] = Some((barrier, rank));
        self.sleepers[barrier as usize].push(Reverse((rank, group as u32)));
    }

    fn join(&self, children: [usize; 2]) -> Awake {
        let [a, b] = children.map(|child| self.awake[child]);
        Awake { place: a.place.min(b.place), rank: a.rank.min(b.rank) }
    }

    /// Sets what `group` shows and updates the groups above. One that sleeps wakes if it gains a smaller rank.
    fn show(&mut self, mut group: usize, awake: Awake) {
        self.awake[group] = awake;
        while let Some(parent) = self.groups.parent(group) {
            let awake = self.groups.children(parent).map_or(NOBODY, |children| self.join(children));
            if self.asleep[parent].map_or(self.awake[parent] == awake, |(_, rank)| awake.rank >= rank) {
                return;
            }
            (self.awake[parent], self.asleep[parent], group) = (awake, None, parent);
        }
    }
}
