//! A balanced binary tree over the calls, in which the calls of a group have similar paths and bandwidths.
//!
//! Levels split by links and by bandwidth in turn, as in a k-d tree. A group lists the links that all its calls use,
//! so one full link rules out the whole group. The shape affects only speed, never a schedule.

use itertools::Itertools;
use std::ops::Range;

/// The groups in preorder, so that the root is 0 and a first child follows its parent.
pub struct Groups {
    groups: Vec<Group>,
    links: Vec<u32>,
    leaves: Vec<usize>,
}

struct Group {
    parent: u32,
    /// 0 in a leaf, which holds one call.
    second_child: u32,
    /// One of its calls.
    call: u32,
    shared: Range<usize>,
}

struct Builder<'a> {
    built: Groups,
    /// The links of each call that no group above has listed.
    paths: Vec<Vec<u32>>,
    ranks: &'a [u32],
    /// Zero for every link between uses.
    tally: Vec<u32>,
}

impl Groups {
    /// Groups calls by the links that each must use, out of `links`, and by the ranks of their bandwidths.
    pub fn new(paths: Vec<Vec<u32>>, ranks: &[u32], links: usize) -> Self {
        let mut members = (0..paths.len()).map(|call| (0, call)).collect_vec();
        let built = Self { groups: Vec::new(), links: Vec::new(), leaves: vec![0; paths.len()] };
        let mut builder = Builder { built, paths, ranks, tally: vec![0; links] };
        if !members.is_empty() {
            builder.add(&mut members, 0, false);
        }
        builder.built
    }

    pub fn len(&self) -> usize {
        self.groups.len()
    }

    pub fn leaf(&self, call: usize) -> usize {
        self.leaves[call]
    }

    pub fn call(&self, leaf: usize) -> usize {
        self.groups[leaf].call as usize
    }

    pub fn parent(&self, group: usize) -> Option<usize> {
        (group > 0).then(|| self.groups[group].parent as usize)
    }

    pub fn children(&self, group: usize) -> Option<[usize; 2]> {
        let second = self.groups[group].second_child as usize;
        (second > 0).then_some([group + 1, second])
    }

    /// The links that every call of the group uses, without those that a group above lists.
    pub fn shared(&self, group: usize) -> &[u32] {
        &self.links[self.groups[group].shared.clone()]
    }
}

impl Builder<'_> {
    /// Adds the group of `members`, each a sort key and a call, with all groups below it.
    fn add(&mut self, members: &mut [(u32, usize)], parent: usize, by_bandwidth: bool) {
        let (group, begin) = (self.built.len(), self.built.links.len());
        let others = self.list_shared(members);
        let shared = begin..self.built.links.len();
        self.built.groups.push(Group { parent: parent as u32, second_child: 0, call: members[0].1 as u32, shared });
        if let [(_, call)] = *members {
            self.built.leaves[call] = group;
            self.paths[call] = Vec::new();
            return;
        }
        members.iter_mut().for_each(|(key, call)| *key = self.ranks[*call]);
        if !others.is_empty() && (!by_bandwidth || members.iter().all(|member| member.0 == members[0].0)) {
            self.key_by_links(members, others);
        }
        members.sort_unstable();
        let (first, second) = members.split_at_mut(balanced_cut(members));
        self.add(first, group, !by_bandwidth);
        self.built.groups[group].second_child = self.built.len() as u32;
        self.add(second, group, !by_bandwidth);
    }

    /// Moves the links that all members use into the tree. Returns each other link after its number of users.
    fn list_shared(&mut self, members: &[(u32, usize)]) -> Vec<(u32, u32)> {
        let (mut used, all) = (Vec::new(), members.len() as u32);
        for &link in members.iter().flat_map(|member| &self.paths[member.1]) {
            if self.tally[link as usize] == 0 {
                used.push((0, link));
            }
            self.tally[link as usize] += 1;
        }
        if used.iter().any(|&(_, link)| self.tally[link as usize] == all) {
            members.iter().for_each(|member| self.paths[member.1].retain(|&link| self.tally[link as usize] < all));
        }
        used.iter_mut().for_each(|(users, link)| *users = std::mem::take(&mut self.tally[*link as usize]));
        self.built.links.extend(used.extract_if(.., |own| own.0 == all).map(|own| own.1));
        used
    }

    /// Orders the links by how evenly each splits the members, and keys each member by its first link in that order.
    fn key_by_links(&mut self, members: &mut [(u32, usize)], mut links: Vec<(u32, u32)>) {
        links.sort_unstable_by_key(|&(users, link)| ((2 * users).abs_diff(members.len() as u32), link));
        links.iter().zip(0..).for_each(|(own, place)| self.tally[own.1 as usize] = place);
        for (key, call) in members {
            *key = self.paths[*call].iter().map(|&link| self.tally[link as usize]).min().unwrap_or(u32::MAX);
        }
        links.iter().for_each(|own| self.tally[own.1 as usize] = 0);
    }
}

/// The change of key nearest to the middle, or the middle itself if that would leave a side with under an eighth.
fn balanced_cut(sorted: &[(u32, usize)]) -> usize {
    let middle = sorted.len() / 2;
    let key = sorted[middle].0;
    let cuts = [sorted.partition_point(|own| own.0 < key), sorted.partition_point(|own| own.0 <= key)];
    let balanced = cuts.into_iter().filter(|&cut| 8 * cut.min(sorted.len() - cut) >= sorted.len());
    balanced.min_by_key(|cut| cut.abs_diff(middle)).unwrap_or(middle)
}
