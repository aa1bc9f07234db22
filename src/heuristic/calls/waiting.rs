//! The waiting calls of a list, indexed to find the first that fits without a scan.
//!
//! A search walks down the tree of [`Groups`]. When a link that a whole group uses has no room for the group's least
//! bandwidth, the group goes to sleep behind that link, and no search sees it until the link has such room. Only
//! blocked calls sleep, so the first call that is awake and fits is the first of the whole list that fits.

use super::groups::{Groups, NONE, ROOT};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A list of calls, of which some wait. A barrier is a link, or any larger number that the caller gives a meaning.
pub struct Waiting {
    groups: Groups<State>,
    list: Vec<usize>,
    /// What each call shows while it is awake.
    own: Vec<Awake>,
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

#[derive(Clone, Copy)]
struct State {
    /// While the group sleeps, this is what it showed before, and its barrier must have room for that rank.
    awake: Awake,
    barrier: u32,
}

impl Default for State {
    fn default() -> Self {
        Self { awake: NOBODY, barrier: NONE }
    }
}

impl State {
    fn shown(&self) -> Awake {
        if self.barrier == NONE { self.awake } else { NOBODY }
    }
}

impl Waiting {
    /// No call waits yet. `list` orders all calls, and `paths` gives the links that each must use, out of `links`.
    pub fn new(list: Vec<usize>, paths: Vec<Vec<u32>>, ranks: &[u32], links: usize) -> Self {
        let groups = Groups::new(paths, ranks, links);
        let mut own = vec![NOBODY; list.len()];
        list.iter().zip(0..).for_each(|(&call, place)| own[call] = Awake { place, rank: ranks[call] });
        Self { groups, list, own, sleepers: vec![BinaryHeap::new(); links], count: 0 }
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
        self.update_above(self.groups.leaf(call));
    }

    /// Wakes what `barrier` no longer blocks now that it has this `room`. Returns whether anything is left behind it.
    pub fn open(&mut self, barrier: usize, room: u32) -> bool {
        while let Some(&Reverse((rank, group))) = self.sleepers[barrier].peek().filter(|next| next.0.0 < room) {
            self.sleepers[barrier].pop();
            let (group, own) = (group as usize, self.groups[group as usize]);
            if (own.state.barrier, own.state.awake.rank) == (barrier as u32, rank) {
                self.show(group, own.first_child().map_or(own.state.awake, |child| self.join(child)));
            }
        }
        !self.sleepers[barrier].is_empty()
    }

    /// The first call that is awake and has room on every link that it must use.
    pub fn first(&mut self, rooms: &[u32]) -> Option<usize> {
        let mut best = NONE;
        self.search(ROOT, (NONE, NONE), rooms, &mut best);
        self.list.get(best as usize).copied()
    }

    /// Lowers `best` to the first place in `group` that fits. `tightest` is the least room above, with its link.
    fn search(&mut self, group: usize, tightest: (u32, u32), rooms: &[u32], best: &mut u32) {
        let Awake { place, rank } = self.groups[group].state.shown();
        if place >= *best {
            return;
        }
        let tighter = |least: (u32, u32), link: u32| {
            if rooms[link as usize] < least.0 { (rooms[link as usize], link) } else { least }
        };
        let tightest = self.groups.shared(group).fold(tightest, tighter);
        if rank >= tightest.0 {
            return self.sleep(group, tightest.1);
        }
        let Some(child) = self.groups[group].first_child() else {
            *best = place;
            return;
        };
        let earlier = usize::from(self.groups[child + 1].state.shown().place < self.groups[child].state.shown().place);
        self.search(child + earlier, tightest, rooms, best);
        self.search(child + 1 - earlier, tightest, rooms, best);
        self.groups[group].state.awake = self.join(child);
    }

    fn sleep(&mut self, group: usize, barrier: u32) {
        self.groups[group].state.barrier = barrier;
        self.sleepers[barrier as usize].push(Reverse((self.groups[group].state.awake.rank, group as u32)));
    }

    /// What a group and its sibling show together.
    fn join(&self, group: usize) -> Awake {
        let [a, b] = [group, group ^ 1].map(|own| self.groups[own].state.shown());
        Awake { place: a.place.min(b.place), rank: a.rank.min(b.rank) }
    }

    fn show(&mut self, group: usize, awake: Awake) {
        self.groups[group].state = State { awake, barrier: NONE };
        self.update_above(group);
    }

    /// A group above that sleeps wakes if it gains a smaller rank.
    fn update_above(&mut self, mut group: usize) {
        while group != ROOT {
            let (awake, parent) = (self.join(group), self.groups[group].parent as usize);
            let state = &mut self.groups[parent].state;
            if state.barrier != NONE && awake.rank >= state.awake.rank {
                return;
            }
            if state.awake == awake {
                return;
            }
            (*state, group) = (State { awake, barrier: NONE }, parent);
        }
    }
}
