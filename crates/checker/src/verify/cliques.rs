//! The checker's own exhaustive search for a large clique, where all vertices weigh the same.
//!
//! A clique has at most one vertex in each colour class. So if `floor` classes cover some vertices, a larger clique
//! holds one of the others, and the search branches on those. One of them is spared if taking it leaves no way to take
//! a vertex from each of a few classes: these and the vertex then yield no more than the classes alone, provided that
//! no class is used for that twice (the MaxSAT bound of Li and Quan).

use super::rejection::{Checked, Rejection};
use super::{Deadline, STACK_BYTES};
use crate::bits::{Bits, Words};
use itertools::Itertools;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// A node stops trying to spare vertices after this many failures. More prune little, and each costs a propagation.
const FAILURES: usize = 3;
/// A smaller graph is searched in less time than other threads take to start.
const SHARED_VERTICES: usize = 100;
/// How often the caller's deadline beats while it waits for other threads.
const WAIT: Duration = Duration::from_millis(1);

type Clique = Option<Vec<usize>>;

/// A clique of more than `floor` vertices, if there is one. No row holds its own vertex.
pub fn larger_than(rows: &[Bits], floor: usize, deadline: &Deadline) -> Checked<Clique> {
    let all = Bits::of(rows.len(), 0..rows.len());
    if floor == 0 || deadline.cores == 1 || rows.len() < SHARED_VERTICES {
        return renumbered(rows, &all, floor, deadline, &mut 0);
    }
    let order = degeneracy_order(rows, &all, deadline)?;
    let mut root = Search::<Vec<u64>>::new(order.len(), &in_order(rows, &all, &order), deadline)?;
    let branches = root.branches(&all, floor);
    // The threads take the branches one by one, the largest first.
    let (rows, covered, branches) = (&root.rows, all.without(&branches), branches.iter().collect_vec());
    let (taken, is_over) = (AtomicUsize::new(0), AtomicBool::new(false));
    let work = |deadline: &Deadline| {
        while let Some(k) = branches.len().checked_sub(taken.fetch_add(1, Relaxed) + 1) {
            let mut open = covered.clone();
            branches[..k].iter().for_each(|&v| open.insert(v));
            open.intersect(&rows[branches[k]]);
            deadline.spend(100 + k)?;
            if let Some(clique) = renumbered(rows, &open, floor - 1, deadline, &mut 0)? {
                return Ok(Some(clique.into_iter().chain([branches[k]]).map(|v| order[v]).collect()));
            }
        }
        Ok(None)
    };
    std::thread::scope(|scope| {
        let (sender, ends) = channel::<Checked<Clique>>();
        for sender in vec![sender; deadline.cores] {
            let run = || work(&Deadline::new(&|_| !is_over.load(Relaxed)));
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            // A thread that cannot be started leaves its share to the others, and in the end to this one.
            _ = thread.spawn_scoped(scope, move || sender.send(run()));
        }
        let wait = || loop {
            match ends.recv_timeout(WAIT) {
                Ok(Ok(None)) => {}
                Ok(end) => return end,
                Err(RecvTimeoutError::Timeout) => deadline.spend(WAIT.as_nanos() as usize)?,
                Err(RecvTimeoutError::Disconnected) => return work(deadline),
            }
        };
        let end: Result<Clique, Rejection> = wait();
        is_over.store(true, Relaxed);
        end
    })
}

/// The order in which each vertex has the fewest neighbours among itself and those before it.
fn degeneracy_order<W: Words>(rows: &[Bits<W>], open: &Bits<W>, deadline: &Deadline) -> Checked<Vec<usize>> {
    let mut order = open.iter().map(|v| (rows[v].shared(open), v)).collect_vec();
    for end in (1..order.len()).rev() {
        deadline.spend(3 * end)?;
        let least = order[..=end].iter().position_min_by_key(|entry| entry.0).unwrap_or(end);
        order.swap(least, end);
        let row = &rows[order[end].1];
        order[..end].iter_mut().for_each(|(degree, v)| *degree -= usize::from(row.contains(*v)));
    }
    Ok(order.into_iter().map(|entry| entry.1).collect())
}

/// Writes the row of the k-th vertex of `order`, with the vertices of `open` numbered by their places there.
fn in_order<W: Words>(rows: &[Bits<W>], open: &Bits<W>, order: &[usize]) -> impl Fn(usize, &mut [u64]) {
    let mut place = vec![0; rows.len()];
    order.iter().enumerate().for_each(|(k, &v)| place[v] = k);
    move |k, row| rows[order[k]].and(open).iter().for_each(|u| row[place[u] / 64] |= 1 << (place[u] % 64))
}

/// Searches `open` as a graph of its own, whose order suits it and whose sets take fewer words. Counts the `nodes`.
fn renumbered<W: Words>(
    rows: &[Bits<W>],
    open: &Bits<W>,
    floor: usize,
    deadline: &Deadline,
    nodes: &mut usize,
) -> Checked<Clique> {
    if open.len() <= floor {
        return Ok(None);
    }
    let order = degeneracy_order(rows, open, deadline)?;
    let search = match order.len().div_ceil(64) {
        1 => Search::<[u64; 1]>::run,
        2 => Search::<[u64; 2]>::run,
        3 => Search::<[u64; 3]>::run,
        4 => Search::<[u64; 4]>::run,
        5..=8 => Search::<[u64; 8]>::run,
        _ => Search::<Vec<u64>>::run,
    };
    let found = search(order.len(), &in_order(rows, open, &order), floor, deadline, nodes)?;
    Ok(found.map(|clique| clique.iter().map(|&k| order[k]).collect()))
}

struct Search<'a, W> {
    rows: Vec<Bits<W>>,
    /// The colour classes of the latest node that have not been used to spare a vertex.
    classes: Vec<Bits<W>>,
    /// During a propagation, what the vertex that each class was left with rules out.
    ruled_out: Vec<Bits<W>>,
    nodes: usize,
    deadline: &'a Deadline<'a>,
}

impl<'a, W: Words> Search<'a, W> {
    fn new(count: usize, neighbours: &dyn Fn(usize, &mut [u64]), deadline: &'a Deadline) -> Checked<Self> {
        let row = |k: usize| deadline.spend(2 * count).map(|()| Bits::filled(count, |words| neighbours(k, words)));
        let rows = (0..count).map(row).collect::<Checked<_>>()?;
        Ok(Self { rows, classes: Vec::new(), ruled_out: Vec::new(), nodes: 0, deadline })
    }

    fn run(
        count: usize,
        neighbours: &dyn Fn(usize, &mut [u64]),
        floor: usize,
        deadline: &'a Deadline,
        nodes: &mut usize,
    ) -> Checked<Clique> {
        let mut search = Self::new(count, neighbours, deadline)?;
        let found = search.descend(Bits::of(count, 0..count), floor);
        *nodes += search.nodes;
        found
    }

    fn descend(&mut self, mut open: Bits<W>, floor: usize) -> Checked<Clique> {
        if floor == 0 {
            return Ok(open.first().map(|v| vec![v]));
        }
        self.nodes += 1;
        self.deadline.spend(100 + floor * (10 + self.rows.len() / 8))?;
        let branches = self.branches(&open, floor);
        open.subtract(&branches);
        let mut effort = 0;
        for v in branches.iter() {
            let (child, before) = (open.and(&self.rows[v]), self.nodes);
            // Renumbering costs about a node for each vertex, so it pays where the last branch took more.
            let found = if effort > floor && effort >= child.len() {
                renumbered(&self.rows, &child, floor - 1, self.deadline, &mut self.nodes)?
            } else {
                self.descend(child, floor - 1)?
            };
            if let Some(mut clique) = found {
                clique.push(v);
                return Ok(Some(clique));
            }
            effort = self.nodes - before;
            open.insert(v);
        }
        Ok(None)
    }

    /// Some vertices without which `open` has no clique of more than `floor`.
    fn branches(&mut self, open: &Bits<W>, floor: usize) -> Bits<W> {
        let mut left = open.clone();
        self.classes.clear();
        while self.classes.len() < floor {
            if left.is_empty() {
                return left;
            }
            let mut class = left.clone();
            class.thin(|v| &self.rows[v]);
            left.subtract(&class);
            self.classes.push(class);
        }
        let mut failures = 0;
        for v in left.clone().iter() {
            if self.spare(v) {
                left.remove(v);
            } else {
                failures += 1;
                if failures == FAILURES {
                    break;
                }
            }
        }
        left
    }

    /// Unit propagation from `v`. If it empties a class, drops the classes that this rests on and returns true.
    fn spare(&mut self, v: usize) -> bool {
        let mut alive = self.rows[v].clone();
        // The classes that have had their one vertex taken come first, in that order.
        self.ruled_out.clear();
        let (mut k, mut quiet) = (0, 0);
        while quiet < self.classes.len() - self.ruled_out.len() {
            k = if k < self.classes.len() { k } else { self.ruled_out.len() };
            let choices = self.classes[k].and(&alive);
            if choices.has_several() {
                quiet += 1;
            } else if let Some(only) = choices.first() {
                self.classes.swap(k, self.ruled_out.len());
                self.ruled_out.push(alive.without(&self.rows[only]));
                alive.intersect(&self.rows[only]);
                quiet = 0;
            } else {
                let mut needed = self.classes.swap_remove(k);
                for unit in (0..self.ruled_out.len()).rev() {
                    if !self.ruled_out[unit].and(&needed).is_empty() {
                        needed.unite(&self.classes.swap_remove(unit));
                    }
                }
                return true;
            }
            k += 1;
        }
        false
    }
}
