//! A binary tree over the calls, in which the calls of a group have similar paths and bandwidths.
//!
//! Levels split by links or by bandwidth, as in a k-d tree. A group lists the links that all its calls use, so one full
//! link rules out the whole group. Busy links are split off first, since they are full most often. The shape affects
//! only speed, never a schedule.

use itertools::Itertools;

pub const NONE: u32 = u32::MAX;
pub const ROOT: usize = 1;
/// One link makes a cut alone if one member in so many uses it. Any other cut leaves at least half as many on each side.
const UNEVEN_PARTS: usize = 4;

/// Siblings are an even group and the next one.
pub struct Groups<T> {
    pairs: Vec<Pair<T>>,
    /// Lists that each end in [`NONE`].
    links: Vec<u32>,
    leaves: Vec<u32>,
}

/// A search reads both siblings, and with a million calls it waits for memory. So they share a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Pair<T>([Group<T>; 2]);

#[derive(Clone, Copy, Default)]
pub struct Group<T> {
    pub state: T,
    /// 0 above the root.
    pub parent: u32,
    /// 0 in a leaf, which holds one call.
    child: u32,
    /// The first of the shared links, and where the others are listed.
    link: u32,
    others: u32,
}

impl<T> Group<T> {
    pub fn first_child(&self) -> Option<usize> {
        (self.child > 0).then_some(self.child as usize)
    }
}

impl<T> std::ops::Index<usize> for Groups<T> {
    type Output = Group<T>;

    fn index(&self, group: usize) -> &Group<T> {
        &self.pairs[group / 2].0[group % 2]
    }
}

impl<T> std::ops::IndexMut<usize> for Groups<T> {
    fn index_mut(&mut self, group: usize) -> &mut Group<T> {
        &mut self.pairs[group / 2].0[group % 2]
    }
}

#[derive(Clone, Copy)]
struct Member {
    key: u32,
    call: u32,
    rank: u32,
    /// Its links that no group above has listed, as a part of those of the whole group.
    begin: usize,
    end: usize,
}

struct Builder<T> {
    built: Groups<T>,
    /// The number of all calls on each link.
    loads: Vec<u32>,
    /// Zero for every link between uses.
    tally: Vec<u32>,
    spare: Vec<u32>,
}

impl<T: Copy + Default> Groups<T> {
    /// Groups calls by the links that each must use, out of `links`, and by the ranks of their bandwidths.
    pub fn new(paths: Vec<Vec<u32>>, ranks: &[u32], links: usize) -> Self {
        let (mut members, mut used, mut loads) = (Vec::new(), Vec::new(), vec![0; links]);
        for ((path, &rank), call) in paths.into_iter().zip(ranks).zip(0..) {
            members.push(Member { key: 0, call, rank, begin: used.len(), end: used.len() + path.len() });
            used.extend(path);
        }
        used.iter().for_each(|&link| loads[link as usize] += 1);
        let mut built =
            Self { pairs: Vec::with_capacity(members.len()), links: vec![NONE], leaves: vec![0; members.len()] };
        built.pairs.push(Pair::default());
        let mut builder = Builder { built, loads, tally: vec![0; links], spare: Vec::new() };
        if !members.is_empty() {
            builder.fill(ROOT, &mut members, &mut used);
        }
        builder.built
    }

    pub fn leaf(&self, call: usize) -> usize {
        self.leaves[call] as usize
    }

    /// The links that every call of the group uses, without those that a group above lists.
    #[inline]
    pub fn shared(&self, group: usize) -> impl Iterator<Item = u32> {
        let Group { link, others, .. } = self[group];
        std::iter::once(link).chain(self.links[others as usize..].iter().copied()).take_while(|&link| link != NONE)
    }
}

impl<T: Copy + Default> Builder<T> {
    /// Fills in a group and all below it.
    fn fill(&mut self, group: usize, members: &mut [Member], links: &mut [u32]) {
        let (shared, others) = self.count(links, members.len());
        self.built[group].link = shared.first().map_or(NONE, |link| *link);
        if shared.len() > 1 {
            self.built[group].others = self.built.links.len() as u32;
            self.built.links.extend(shared[1..].iter().chain(&[NONE]));
        }
        if let [only] = members {
            self.built.leaves[only.call as usize] = group as u32;
            return;
        }
        // Whether a link lets a group pass depends on the bandwidths, so those are told apart right below it.
        let is_due = !shared.is_empty() && !members.iter().map(|own| own.rank).all_equal();
        let leading = if is_due || others.is_empty() {
            members.iter_mut().for_each(|member| member.key = member.rank);
            0
        } else {
            self.key_by_links(members, links, others)
        };
        members.sort_unstable_by_key(|member| member.key);
        let cut = if UNEVEN_PARTS * leading >= members.len() { leading } else { balanced_cut(members) };
        let [first_links, second_links] = self.arrange(members, cut, links, &shared);
        let (first, second) = members.split_at_mut(cut);
        let child = 2 * self.built.pairs.len();
        self.built[group].child = child as u32;
        self.built.pairs.push(Pair([Group { parent: group as u32, ..Group::default() }; 2]));
        self.fill(child, first, first_links);
        self.fill(child + 1, second, second_links);
    }

    /// The links that all members use, and each other link after its number of users.
    fn count(&mut self, links: &[u32], members: usize) -> (Vec<u32>, Vec<(u32, u32)>) {
        let mut used = Vec::new();
        for &link in links {
            if self.tally[link as usize] == 0 {
                used.push((0, link));
            }
            self.tally[link as usize] += 1;
        }
        used.iter_mut().for_each(|(users, link)| *users = std::mem::take(&mut self.tally[*link as usize]));
        (used.extract_if(.., |own| own.0 as usize == members).map(|own| own.1).collect(), used)
    }

    /// Keys each member by its first link, in an order that favours links which are busy, used by many members and not
    /// by nearly all. Returns the users of the first one.
    fn key_by_links(&mut self, members: &mut [Member], links: &[u32], mut others: Vec<(u32, u32)>) -> usize {
        let merit = |&(users, link): &(u32, u32)| {
            f64::from(self.loads[link as usize])
                * f64::from(users)
                * f64::from(members.len() as u32 - users).sqrt().sqrt()
        };
        others.sort_by_cached_key(|own| merit(own).to_bits());
        others.iter().zip(1..).for_each(|(own, place)| self.tally[own.1 as usize] = place);
        for member in members {
            let places = links[member.begin..member.end].iter().map(|&link| self.tally[link as usize]);
            member.key = u32::MAX - places.max().unwrap_or(0);
        }
        others.iter().for_each(|own| self.tally[own.1 as usize] = 0);
        others.last().map_or(0, |own| own.0 as usize)
    }

    /// Puts the links in the order of the members, without the shared ones, and divides them at the cut.
    fn arrange<'a>(
        &mut self,
        members: &mut [Member],
        cut: usize,
        links: &'a mut [u32],
        shared: &[u32],
    ) -> [&'a mut [u32]; 2] {
        shared.iter().for_each(|&link| self.tally[link as usize] = 1);
        self.spare.clear();
        let mut offset = 0;
        for (place, member) in members.iter_mut().enumerate() {
            offset = if place == cut { self.spare.len() } else { offset };
            let begin = self.spare.len() - offset;
            self.spare.extend(links[member.begin..member.end].iter().filter(|&&link| self.tally[link as usize] == 0));
            (member.begin, member.end) = (begin, self.spare.len() - offset);
        }
        shared.iter().for_each(|&link| self.tally[link as usize] = 0);
        links[..self.spare.len()].copy_from_slice(&self.spare);
        links[..self.spare.len()].split_at_mut(offset).into()
    }
}

/// The change of key nearest to the middle, or the middle itself if that would be too uneven.
fn balanced_cut(sorted: &[Member]) -> usize {
    let middle = sorted.len() / 2;
    let key = sorted[middle].key;
    let cuts = [sorted.partition_point(|own| own.key < key), sorted.partition_point(|own| own.key <= key)];
    let balanced = cuts.into_iter().filter(|&cut| 2 * UNEVEN_PARTS * cut.min(sorted.len() - cut) >= sorted.len());
    balanced.min_by_key(|cut| cut.abs_diff(middle)).unwrap_or(middle)
}
