//! Which options of a call a node splits, by pseudocosts with strong initialisation (Linderoth and Savelsbergh).
//!
//! A split is tried out once, and from then on its gains are estimated.

use super::{ROUNDING, Tree, placement};
use crate::engine::{Go, Halt};
use itertools::Itertools;

/// The splits of a node that are tried out, unless their gains are known. More give smaller trees and slower nodes.
const TRIALS: usize = 4;
/// A rise is divided by at least this amount, so that a lopsided split does not pass for a steep one.
const LEAST_EXCLUDED: f64 = 0.1;
/// Before any trial, a split by start or path is taken to gain this much of one by admission.
const LESSER_SPLIT: f64 = 0.3;

/// What a split divides the options of a call by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Feature {
    Admission,
    Start,
    Path,
}

pub struct Split {
    /// The call and the feature.
    key: (usize, Feature),
    /// The options of the first case, and the amount that the program gives them.
    pub listed: Vec<usize>,
    amount: f64,
}

/// The rises of the program's value in the two cases of a split, each over the amount that the case excluded.
pub type Gains = [f64; 2];

impl Tree<'_> {
    /// The options that are open in the two cases of a split.
    pub(super) fn cases(&self, split: &Split) -> [Vec<bool>; 2] {
        [true, false].map(|is_listed| {
            let mut open = self.open.clone();
            let own = self.options.members[split.key.0].options.clone();
            own.for_each(|option| open[option] &= split.listed.contains(&option) == is_listed);
            open
        })
    }

    /// For each call and feature, the most even split of what the program gives it, with the larger part first.
    pub(super) fn splits(&self) -> Vec<Split> {
        let mut splits = Vec::new();
        for (call, member) in self.options.members.iter().enumerate() {
            let amount = |listed: &[usize]| listed.iter().map(|&option| self.program.lp.primal[option]).sum::<f64>();
            let open = member.options.clone().filter(|&option| self.open[option]).collect_vec();
            let used = open.iter().copied().filter(|&option| self.program.lp.primal[option] > ROUNDING).collect_vec();
            for feature in [Feature::Admission, Feature::Start, Feature::Path].into_iter().filter(|_| used.len() > 1) {
                let rank = |option: usize| match (feature, placement(member, option)) {
                    (_, None) => u64::MAX,
                    (Feature::Admission, _) => 0,
                    (Feature::Start, Some((_, start))) => start,
                    (Feature::Path, Some((path, _))) => path as u64,
                };
                let ranks = used.iter().map(|&option| rank(option)).sorted().dedup();
                let ranks = ranks.filter(|&rank| rank < u64::MAX || feature == Feature::Admission);
                let divide = |(low, high): (u64, u64)| -> [Vec<usize>; 2] {
                    let middle = low + (high - low - 1) / 2;
                    <(_, _)>::into(open.iter().partition::<Vec<usize>, _>(|&&option| rank(option) <= middle))
                };
                let lesser = |parts: &[Vec<usize>; 2]| amount(&parts[0]).min(amount(&parts[1]));
                let Some([a, b]) = ranks.tuple_windows().map(divide).max_by(|a, b| lesser(a).total_cmp(&lesser(b)))
                else {
                    continue;
                };
                let share = amount(&a) / amount(&open);
                let (listed, amount) = if share >= 0.5 { (a, share) } else { (b, 1.0 - share) };
                splits.push(Split { key: (call, feature), listed, amount });
            }
        }
        splits
    }

    /// The split whose two cases raise the value most. `gap` is the rise that closes a node.
    pub(super) fn choose(&mut self, splits: Vec<Split>, value: f64, gap: f64) -> Go<Split> {
        let score = |rises: [f64; 2]| rises.iter().map(|rise| rise.clamp(ROUNDING, gap.max(ROUNDING))).product::<f64>();
        let excluded = |split: &Split| [1.0 - split.amount, split.amount];
        let estimate = |split: &Split| {
            let bulk =
                self.scaled.bulk(split.key.0) * if split.key.1 == Feature::Admission { 1.0 } else { LESSER_SPLIT };
            bulk * bulk * excluded(split).iter().product::<f64>()
        };
        let top = splits.iter().map(estimate).fold(0.0, f64::max);
        let known = |split: &Split| {
            self.gains.get(&split.key).map(|gains| score([0, 1].map(|case| gains[case] * excluded(split)[case])))
        };
        let best_known = splits.iter().filter_map(known).fold(ROUNDING, f64::max);
        let guess = |split: &Split| known(split).unwrap_or_else(|| 2.0 * best_known * estimate(split) / top);
        let mut ranked = splits.into_iter().map(|split| (guess(&split), split)).collect_vec();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(TRIALS);
        for (merit, split) in &mut ranked {
            if self.gains.contains_key(&split.key) {
                continue;
            }
            let mut rises = [0.0; 2];
            for (rise, case) in rises.iter_mut().zip(self.cases(split)) {
                self.program.restrict(&case)?;
                self.program.lp.solve(self.tactic)?;
                *rise = (self.program.lp.value - value).clamp(0.0, 2.0 * gap.max(ROUNDING));
            }
            self.gains.insert(split.key, [0, 1].map(|case| rises[case] / excluded(split)[case].max(LEAST_EXCLUDED)));
            *merit = score(rises);
        }
        ranked.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1).ok_or(Halt::Stopped)
    }
}
