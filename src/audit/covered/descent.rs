//! Follows one member of a class down a decision tree, while the checker replays the tree.

use checker::class::{Assumption, Node, Replay, Shape};
use checker::error::{Error, Result};
use checker::instance::Call;
use checker::number::{Extended, Ordered, Rational, compare, largest, sum, to_integers, whole};
use formats::Instance;
use formats::certificate::Certificate;
use itertools::Itertools;
use num_bigint::BigInt;
use std::cmp::Reverse;

pub struct Descent {
    /// The list as the tree knows it: the links of each call as bits, and the sizes after their common denominator.
    paths: Vec<u32>,
    point: Vec<BigInt>,
    /// The value at its leaf, and the calls that the leaf does not see.
    leaf: Option<(Rational, u64)>,
    /// The durations of jobs, in the order of the tree.
    durations: Vec<Rational>,
}

/// How much of a recorded run the tree confirms.
pub enum Agreement {
    Whole,
    /// The leaf of an on-line rule ends before the list does.
    Beginning,
    None,
}

/// Numbers the links in the order of their first use.
fn relabelled(paths: &[u32]) -> Vec<u32> {
    let links = |path: u32| (0..u32::BITS).filter(move |link| path >> link & 1 == 1);
    let order = paths.iter().flat_map(|&path| links(path)).unique().collect_vec();
    paths.iter().map(|path| order.iter().positions(|link| path >> link & 1 == 1).map(|k| 1 << k).sum()).collect()
}

impl Descent {
    pub fn new(Certificate { class, assumed, .. }: &Certificate, member: &Instance) -> Result<Self> {
        if let Instance::Jobs(jobs) = member {
            let mut durations = jobs.durations().to_vec();
            if class.is_sorted(assumed) {
                durations.sort_by(|a, b| compare(b, a));
            }
            let sizes = to_integers(&durations).0;
            let point = sizes.iter().max().into_iter().chain(&sizes).cloned().map(BigInt::from).collect();
            return Ok(Self { paths: vec![1; durations.len()], point, leaf: None, durations });
        }
        let Ok(calls) = member.view().as_calls() else { return Err(Error::invalid("the witness has no calls")) };
        let mut list: Vec<&Call> = calls.calls().iter().collect();
        if class.is_sorted(assumed) {
            list.sort_by_key(|&call| Reverse(Ordered(&call.bandwidth)));
        }
        let mut paths = list.iter().map(|call| class.path((call.from, call.to))).collect_vec();
        if class.shape == Shape::Star && assumed.contains(&Assumption::Symmetric) {
            paths = relabelled(&paths);
        }
        let (sizes, denominator) = to_integers(&list.iter().map(|call| call.bandwidth.clone()).collect_vec());
        Ok(Self {
            paths,
            point: [denominator].into_iter().chain(sizes).map(BigInt::from).collect(),
            leaf: None,
            durations: Vec::new(),
        })
    }

    pub fn visit(&mut self, case: &Replay, node: &Node) {
        let is_reached = || self.leaf.is_none() && case.covers(&self.paths, &self.point);
        match node {
            Node::Output { starts, .. } if is_reached() => {
                let steps = starts.iter().max().map_or(0, |last| last.saturating_add(1));
                self.leaf = Some((whole(steps), self.paths.len().saturating_sub(starts.len()) as u64));
            }
            Node::Assign { machines, .. } if is_reached() => {
                let loads = machines.iter().zip(&self.durations).into_group_map().into_values().map(sum);
                self.leaf = largest(loads).map(|makespan| (makespan, 0));
            }
            _ => {}
        }
    }

    /// Compares the leaf with a run that has this value.
    pub fn agreement(&self, value: Option<&Extended>) -> Agreement {
        let Some((seen, unseen)) = self.leaf.clone() else { return Agreement::None };
        match (0..=unseen).any(|more| value == Some(&(&seen + whole(more)).into())) {
            true if unseen == 0 => Agreement::Whole,
            true => Agreement::Beginning,
            false => Agreement::None,
        }
    }
}
