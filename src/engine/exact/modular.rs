//! Sparse Gaussian elimination modulo a prime, with pivots by Markowitz's rule. No pivot is ever too small here.

use crate::engine::{Go, Tactic};
use checker::number::integer::{Int, is_negative};
use itertools::{EitherOrBoth, Itertools};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A Mersenne prime, so that reducing takes shifts.
pub const PRIME: u64 = (1 << BITS) - 1;
pub const BITS: usize = 61;

/// `(index, residue)` entries.
type Sparse = Vec<(u32, u64)>;

struct Pivot {
    row: usize,
    column: usize,
    inverse: u64,
    /// The multiple of this row that was added to each later row.
    lower: Sparse,
    /// The negated rest of this row.
    upper: Sparse,
}

/// The steps of an elimination. Rows and columns that depend on the others have no pivot.
pub struct Factors {
    steps: Vec<Pivot>,
    pub entries: usize,
}

/// `sum + a * b`, reduced.
#[inline]
fn multiply_add(sum: u64, a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b) + u128::from(sum);
    let folded = (product as u64 & PRIME) + (product >> BITS) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

pub fn residue(x: &Int) -> u64 {
    let size = x.as_sign_words().1.iter().rev().fold(0, |high, &word| {
        ((u128::from(high) << dashu_int::Word::BITS | u128::from(word)) % u128::from(PRIME)) as u64
    });
    if is_negative(x) && size != 0 { PRIME - size } else { size }
}

/// By Fermat's little theorem.
fn inverse(x: u64) -> u64 {
    if x == 1 || x == PRIME - 1 {
        return x;
    }
    let step =
        |power, bit| multiply_add(0, multiply_add(0, power, power), if (PRIME - 2) >> bit & 1 == 1 { x } else { 1 });
    (0..BITS).rev().fold(1, step)
}

/// The rows that have no pivot yet.
struct Active {
    rows: Vec<Sparse>,
    /// The rows that each column is or was in, and how many it is in.
    holders: Vec<Vec<u32>>,
    counts: Vec<usize>,
    /// Rows and columns by their lengths, with outdated entries among them.
    short_rows: BinaryHeap<Reverse<(usize, usize)>>,
    short_columns: BinaryHeap<Reverse<(usize, usize)>>,
}

fn shortest(heap: &mut BinaryHeap<Reverse<(usize, usize)>>, length: impl Fn(usize) -> usize) -> Option<usize> {
    loop {
        let &Reverse((noted, index)) = heap.peek()?;
        if noted > 0 && noted == length(index) {
            return Some(index);
        }
        heap.pop();
    }
}

fn entry(row: &Sparse, column: usize) -> Option<u64> {
    row.binary_search_by_key(&(column as u32), |own| own.0).ok().map(|at| row[at].1)
}

impl Active {
    /// The better of the best entry in the shortest row, and the best in the shortest column.
    fn choose(&mut self) -> Option<(usize, usize)> {
        let row = shortest(&mut self.short_rows, |row| self.rows[row].len())?;
        let column = shortest(&mut self.short_columns, |column| self.counts[column])?;
        let in_row = self.rows[row].iter().map(|own| (row, own.0 as usize));
        let holders = self.holders[column].iter().map(|&row| (row as usize, column));
        let in_column = holders.filter(|&(row, _)| entry(&self.rows[row], column).is_some());
        in_row.chain(in_column).min_by_key(|&(row, column)| (self.rows[row].len() - 1) * (self.counts[column] - 1))
    }

    fn eliminate(&mut self, row: usize, column: usize) -> Pivot {
        let pivot = std::mem::take(&mut self.rows[row]);
        let (inverse, mut lower) = (inverse(entry(&pivot, column).unwrap_or_default()), Sparse::new());
        for other in std::mem::take(&mut self.holders[column]) {
            let Some(own) = entry(&self.rows[other as usize], column) else { continue };
            let (factor, before) =
                (multiply_add(0, PRIME - own, inverse), std::mem::take(&mut self.rows[other as usize]));
            let mut after = Sparse::with_capacity(before.len() + pivot.len());
            for pair in before.into_iter().merge_join_by(&pivot, |own, added| own.0.cmp(&added.0)) {
                match pair {
                    EitherOrBoth::Left(own) => after.push(own),
                    EitherOrBoth::Right(&(k, a)) => {
                        self.holders[k as usize].push(other);
                        self.counts[k as usize] += 1;
                        after.push((k, multiply_add(0, factor, a)));
                    }
                    EitherOrBoth::Both((k, own), &(_, a)) => match multiply_add(own, factor, a) {
                        0 => self.counts[k as usize] -= 1,
                        sum => after.push((k, sum)),
                    },
                }
            }
            self.short_rows.push(Reverse((after.len(), other as usize)));
            self.rows[other as usize] = after;
            lower.push((other, factor));
        }
        for &(k, _) in &pivot {
            self.counts[k as usize] -= 1;
            self.short_columns.push(Reverse((self.counts[k as usize], k as usize)));
        }
        let upper = pivot.into_iter().filter(|own| own.0 as usize != column).map(|(k, a)| (k, PRIME - a)).collect();
        Pivot { row, column, inverse, lower, upper }
    }
}

impl Factors {
    /// Each row has its entries in the order of the columns.
    pub fn of(rows: &[Vec<(usize, &Int)>], columns: usize, tactic: &Tactic) -> Go<Self> {
        let reduced = |row: &Vec<(usize, &Int)>| {
            row.iter().map(|own| (own.0 as u32, residue(own.1))).filter(|own| own.1 != 0).collect()
        };
        let (rows, mut holders): (Vec<Sparse>, _) = (rows.iter().map(reduced).collect(), vec![Vec::new(); columns]);
        for (number, row) in rows.iter().enumerate() {
            row.iter().for_each(|own| holders[own.0 as usize].push(number as u32));
        }
        let counts = holders.iter().map(Vec::len).collect_vec();
        let short_rows = rows.iter().map(Vec::len).zip(0..).map(Reverse).collect();
        let short_columns = counts.iter().copied().zip(0..).map(Reverse).collect();
        let (mut active, mut steps) = (Active { rows, holders, counts, short_rows, short_columns }, Vec::new());
        while let Some((row, column)) = active.choose() {
            let step = active.eliminate(row, column);
            tactic.tick(300 + 10 * (step.lower.len() + 1) * step.upper.len())?;
            steps.push(step);
        }
        Ok(Self { entries: steps.iter().map(|step| 1 + step.lower.len() + step.upper.len()).sum(), steps })
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.steps.iter().map(|step| (step.row, step.column))
    }

    /// The solution of the system, which must be square and have a pivot in every row.
    pub fn solve(&self, mut right: Vec<u64>) -> Vec<u64> {
        for step in &self.steps {
            let own = right[step.row];
            scatter(&step.lower, own, &mut right);
        }
        let mut solution = vec![0; right.len()];
        for step in self.steps.iter().rev() {
            solution[step.column] = multiply_add(0, gather(&step.upper, &solution, right[step.row]), step.inverse);
        }
        solution
    }

    /// The same for the transposed matrix.
    pub fn solve_transposed(&self, mut right: Vec<u64>) -> Vec<u64> {
        let mut solution = vec![0; right.len()];
        for step in &self.steps {
            solution[step.row] = multiply_add(0, right[step.column], step.inverse);
            scatter(&step.upper, solution[step.row], &mut right);
        }
        for step in self.steps.iter().rev() {
            solution[step.row] = gather(&step.lower, &solution, solution[step.row]);
        }
        solution
    }
}

fn scatter(entries: &Sparse, factor: u64, sums: &mut [u64]) {
    if factor != 0 {
        entries.iter().for_each(|&(k, a)| sums[k as usize] = multiply_add(sums[k as usize], factor, a));
    }
}

/// `start` plus the products. As many of them as fit 128 bits are summed before they are reduced.
fn gather(entries: &Sparse, values: &[u64], start: u64) -> u64 {
    entries.chunks(1 << (u128::BITS as usize - 2 * BITS)).fold(start, |sum, chunk| {
        let total: u128 = chunk.iter().map(|&(k, a)| u128::from(values[k as usize]) * u128::from(a)).sum();
        let folded = (total & u128::from(PRIME)) + (total >> BITS);
        multiply_add(sum + (folded >> BITS) as u64, folded as u64 & PRIME, 1)
    })
}
