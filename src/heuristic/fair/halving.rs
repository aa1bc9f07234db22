//! The sweeps: halve the period again and again, and with it the turns of every task.
//!
//! A task with an odd number of turns in a block has a spare one, and [`Split`] deals the spare turns so that both halves
//! stay feasible. A block of odd length gets a dummy task over the whole line, whose half is the shorter one.
//! At depth d a task with s turns so has s / 2^d of them in every block, rounded either way. While that is at least 1
//! it misses no block, which gives the response time ceil(4/f). It also means that one bit a task describes a block,
//! so a single slot takes O(n log T) steps for the period T.

use super::counts::Counts;
use super::line::{self, Line};
use super::split::Split;
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

/// Drifts steer the choice between two valid splits and nothing else, so they are kept in multiples of 1 / `UNIT`.
const UNIT: i64 = 1 << 16;

/// A schedule of which any slot can be computed alone.
pub struct Sweep {
    pub counts: Counts,
    /// Whether splits are chosen by the potential function.
    steered: bool,
    whole: Block,
}

/// A run of slots, and the tasks that have a turn in it.
#[derive(Clone)]
struct Block {
    depth: u64,
    length: BigUint,
    tasks: Vec<Task>,
    /// The ends of `tasks` from left to right.
    ends: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Task {
    vertex: usize,
    /// Whether its turns in the block are its share rounded down, plus one.
    extra: bool,
    frequency: i64,
    /// Its drift at the start and at the end of the block.
    drifts: [i64; 2],
}

/// How a block is halved.
struct Halving {
    split: Split,
    /// The length of the first half less that of the second.
    lean: i64,
}

impl Task {
    /// Its drift between the halves, if its spare turn goes to `side`.
    fn middle_drift(&self, lean: i64, side: i64) -> i64 {
        (self.drifts[0] + self.drifts[1] + lean * self.frequency - side * UNIT) / 2
    }
}

impl Sweep {
    /// No point of `line` may carry more turns than the period has slots.
    pub fn new(line: &Line, counts: Counts, steered: bool) -> Self {
        let served = (0..line.spans.len()).filter(|&v| !counts.turns[v].is_zero());
        let frequency = |v: usize| (&counts.turns[v] * UNIT.unsigned_abs() / &counts.period).to_i64().unwrap_or(UNIT);
        let tasks: Vec<Task> =
            served.map(|vertex| Task { vertex, extra: false, frequency: frequency(vertex), drifts: [0; 2] }).collect();
        let ends = line::ends_in_order(&tasks.iter().map(|task| line.spans[task.vertex]).collect::<Vec<_>>());
        Self { whole: Block { depth: 0, length: counts.period.clone(), tasks, ends }, counts, steered }
    }

    /// The tasks served at `time`.
    pub fn slot(&self, time: &BigUint) -> Vec<usize> {
        let (mut block, mut offset) = (self.whole.clone(), time % &self.counts.period);
        while !block.length.is_one() {
            let halving = self.halve(&block);
            let first_length = halving.length(&block, 1);
            let side = if offset < first_length { 1 } else { -1 };
            if side < 0 {
                offset -= first_length;
            }
            block = self.half(&block, &halving, side);
        }
        block.vertices()
    }

    /// Every slot of one period.
    pub fn cycle(&self) -> Vec<Vec<usize>> {
        let (mut cycle, mut pending) = (Vec::new(), vec![self.whole.clone()]);
        while let Some(block) = pending.pop() {
            if block.length.is_one() {
                cycle.push(block.vertices());
            } else {
                let halving = self.halve(&block);
                pending.extend([-1, 1].map(|side| self.half(&block, &halving, side)));
            }
        }
        cycle
    }

    fn halve(&self, block: &Block) -> Halving {
        let is_odd = |task: &Task| self.counts.turns[task.vertex].bit(block.depth) != task.extra;
        let odd: Vec<bool> = block.tasks.iter().map(is_odd).collect();
        let uneven = block.length.bit(0);
        let split = Split::new(odd.len(), block.ends.iter().copied().filter(|end| odd[end / 2]), uneven);
        let mut halving = Halving { split, lean: uneven.into() };
        if self.steered {
            halving.steer(&block.tasks);
        }
        halving
    }

    /// The first half for side 1, and the second for -1.
    fn half(&self, block: &Block, halving: &Halving, side: i64) -> Block {
        let depth = block.depth + 1;
        let (mut tasks, mut places) = (Vec::with_capacity(block.tasks.len()), vec![None; block.tasks.len()]);
        for ((&(mut task), &spare), place) in block.tasks.iter().zip(&halving.split.sides).zip(&mut places) {
            task.drifts[usize::from(side > 0)] = task.middle_drift(halving.lean, spare);
            if spare != 0 {
                task.extra = spare == side;
            }
            if task.extra || self.counts.turns[task.vertex].bits() > depth {
                *place = Some(tasks.len());
                tasks.push(task);
            }
        }
        let ends = block.ends.iter().filter_map(|end| Some(2 * places[end / 2]? + end % 2)).collect();
        Block { depth, length: halving.length(block, side), tasks, ends }
    }
}

impl Block {
    fn vertices(&self) -> Vec<usize> {
        self.tasks.iter().map(|task| task.vertex).collect()
    }
}

impl Halving {
    fn length(&self, block: &Block, side: i64) -> BigUint {
        (&block.length >> 1) + u8::from(self.lean == side)
    }

    /// Turns each chain the way that makes the sum of the fourth powers of the drifts between the halves least.
    /// The dummy task turns with chain 0, and takes the shorter half along.
    fn steer(&mut self, tasks: &[Task]) {
        let option = |lean: i64| {
            let mut potentials = vec![[0u128; 2]; self.split.chain_count];
            for ((task, &side), &chain) in tasks.iter().zip(&self.split.sides).zip(&self.split.chains) {
                for (potential, side) in potentials[chain].iter_mut().zip([side, -side]) {
                    let square = u128::from(task.middle_drift(lean, side).unsigned_abs()).pow(2);
                    *potential = potential.saturating_add(square.saturating_mul(square));
                }
            }
            let mut reversed: Vec<bool> = potentials.iter().map(|[kept, turned]| turned < kept).collect();
            reversed[0] = lean < 0;
            let chosen = potentials.iter().zip(&reversed).map(|(both, &turned)| both[usize::from(turned)]);
            (chosen.fold(0, u128::saturating_add), lean, reversed)
        };
        let kept = option(self.lean);
        let (_, lean, reversed) = if self.lean == 0 { kept } else { kept.min(option(-self.lean)) };
        self.lean = lean;
        self.split.reverse(&reversed);
    }
}
