//! The covering program of a branch tree: one linear program that follows the search from node to node.
//!
//! It has a row for each kind and each cut. A column that a decision rules out is fixed at 0, and deleted only once it
//! has left the basis, so that the simplex method always has a warm start. Each kind also has an artificial column that
//! costs more than all sets together, which keeps the program feasible.

use super::cuts::{self, Triple};
use crate::engine::covering::Column;
use crate::engine::lp::Lp;
use crate::engine::{Go, Tactic};
use checker::verify::branching::Kinds;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// A smaller use of a column, or price of a cut, is a rounding of 0.
const NEGLIGIBLE: f64 = 1e-9;
/// Idle columns that are kept for each row. More save pricing them again, and slow each pivot.
const SPARE_PER_ROW: usize = 2;
/// The most cuts in the program, and the most that one round adds. Each one that binds makes pricing harder.
const CUTS: usize = 100;
const CUTS_PER_ROUND: usize = 20;

/// The dual solution.
pub struct Prices {
    pub kinds: Vec<f64>,
    /// A set has the coefficient 1 for every two items of the listed kinds.
    pub cuts: Vec<(Vec<usize>, f64)>,
}

enum Row {
    Kind(usize),
    Cut(Triple),
}

enum Variable {
    Artificial,
    Live(Column),
    Dead,
}

pub struct Master {
    lp: Lp,
    rows: Vec<Row>,
    /// The row of each kind. A row outlasts its kind, and serves the next with the same number.
    row_of: Vec<usize>,
    variables: Vec<Variable>,
    known: FxHashSet<Column>,
    /// The items of each kind, as kinds that the root has, and those kinds' demands at the root.
    parts: Vec<Vec<usize>>,
    first_demands: Vec<u64>,
    /// Whether each variable and row was basic after the last solve.
    basis: [Vec<bool>; 2],
}

fn holds([a, b]: [usize; 2], column: &Column) -> bool {
    let count = |kind: usize| column.iter().find(|entry| entry.0 == kind).map_or(0, |entry| entry.1);
    count(a) > u32::from(a == b) && count(b) > 0
}

/// The column with one item less of each listed kind.
fn without(column: &Column, kinds: &[usize]) -> Column {
    let fewer = |&(kind, count): &(usize, u32)| (kind, count - kinds.iter().filter(|&&k| k == kind).count() as u32);
    column.iter().map(fewer).filter(|entry| entry.1 > 0).collect()
}

impl Master {
    pub fn new(kinds: &Kinds) -> Go<Self> {
        let count = kinds.count();
        let mut lp = Lp::new(&vec![0.0; count])?;
        lp.add((0..count).map(|row| (kinds.sets as f64 + 1.0, [(row, 1.0)])))?;
        Ok(Self {
            lp,
            rows: (0..count).map(Row::Kind).collect(),
            row_of: (0..count).collect(),
            variables: (0..count).map(|_| Variable::Artificial).collect(),
            known: FxHashSet::default(),
            parts: (0..count).map(|kind| vec![kind]).collect(),
            first_demands: kinds.demands.clone(),
            basis: Default::default(),
        })
    }

    /// The items of a set, as kinds that the root has.
    pub fn items<'a>(&'a self, column: &'a Column) -> impl Iterator<Item = usize> + 'a {
        column
            .iter()
            .flat_map(|&(kind, count)| std::iter::repeat_n(&self.parts[kind], count as usize))
            .flatten()
            .copied()
    }

    /// A name for a pair that means the same in every node.
    pub fn origin(&self, pair: [usize; 2]) -> [usize; 2] {
        let [a, b] = pair.map(|kind| self.parts[kind][0]);
        [a.min(b), a.max(b)]
    }

    fn coefficient(&self, cut: &Triple, column: &Column) -> Option<f64> {
        (self.items(column).filter(|item| cut.contains(item)).count() >= 2).then_some(-1.0)
    }

    /// Adds the columns that are new and waste little enough, and tells whether there were any.
    pub fn add(&mut self, columns: impl IntoIterator<Item = Column>, kinds: &Kinds) -> Go<bool> {
        let least = i128::from(kinds.capacity) - kinds.waste();
        let size = |column: &Column| column.iter().map(|&(kind, n)| kinds.sizes[kind] * u64::from(n)).sum::<u64>();
        let proper = columns.into_iter().filter(|column| !column.is_empty() && i128::from(size(column)) >= least);
        let fresh = proper.filter(|column| self.known.insert(column.clone())).collect_vec();
        let entries = |column: &Column| {
            let in_cuts = self.cuts().filter_map(|(row, cut)| Some((row, self.coefficient(cut, column)?)));
            (1.0, column.iter().map(|&(kind, count)| (self.row_of[kind], count.into())).chain(in_cuts).collect_vec())
        };
        let entries = fresh.iter().map(entries).collect_vec();
        let any = !fresh.is_empty();
        if any {
            self.lp.add(entries)?;
            self.variables.extend(fresh.into_iter().map(Variable::Live));
        }
        Ok(any)
    }

    fn cuts(&self) -> impl Iterator<Item = (usize, &Triple)> {
        let rows = self.rows.iter().enumerate();
        rows.filter_map(|(k, row)| if let Row::Cut(cut) = row { Some((k, cut)) } else { None })
    }

    fn live(&self) -> impl Iterator<Item = (usize, &Column)> {
        let variables = self.variables.iter().enumerate();
        variables.filter_map(|(j, own)| if let Variable::Live(column) = own { Some((j, column)) } else { None })
    }

    /// The columns of the last solution, with their use.
    pub fn used(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.live().map(|(j, column)| (column, self.lp.primal[j])).filter(|&(_, amount)| amount > NEGLIGIBLE)
    }

    /// The columns that the other child of this node should start from.
    pub fn promising(&self) -> Vec<Column> {
        let best = self.live().sorted_by(|a, b| self.lp.reduced[a.0].total_cmp(&self.lp.reduced[b.0]));
        best.take((1 + SPARE_PER_ROW) * self.rows.len()).map(|(_, column)| column.clone()).collect()
    }

    fn kill(&mut self, is_ruled_out: impl Fn(&Column) -> bool) {
        for variable in &mut self.variables {
            if let Variable::Live(column) = variable
                && is_ruled_out(column)
            {
                self.known.remove(column);
                *variable = Variable::Dead;
            }
        }
    }

    /// Follows `kinds`, in which the pair has just been joined.
    pub fn join(&mut self, pair: [usize; 2], kinds: &Kinds) -> Go {
        let new = kinds.count() - 1;
        self.parts.push([&self.parts[pair[0]][..], &self.parts[pair[1]]].concat());
        if new == self.row_of.len() {
            self.lp.add_rows([(1.0, [])])?;
            self.lp.add([(kinds.sets as f64 + 1.0, [(self.rows.len(), 1.0)])])?;
            self.row_of.push(self.rows.len());
            self.rows.push(Row::Kind(new));
            self.variables.push(Variable::Artificial);
        }
        let trimmed = |column: &Column| {
            let counts = column.iter().map(|&(kind, count)| (kind, u64::from(count).min(kinds.demands[kind]) as u32));
            counts.filter(|entry| entry.1 > 0).collect_vec()
        };
        let joined = self.live().filter(|(_, column)| holds(pair, column));
        let joined = joined.map(|(_, column)| [without(column, &pair), vec![(new, 1)]].concat());
        let split = self.used().filter(|(column, _)| !holds(pair, column)).map(|(column, _)| trimmed(column));
        let columns = joined.chain(split).collect_vec();
        self.kill(|column| column.iter().any(|&(kind, count)| u64::from(count) > kinds.demands[kind]));
        self.add(columns, kinds).map(drop)
    }

    /// Follows `kinds`, in which the pair that was joined has now been parted.
    pub fn part(&mut self, pair: [usize; 2], promising: Vec<Column>, kinds: &Kinds) -> Go {
        self.parts.pop();
        self.kill(|column| column.last().is_some_and(|entry| entry.0 >= kinds.count()) || holds(pair, column));
        let either = |column: Column| match holds(pair, &column) {
            true => pair.iter().map(|&kind| without(&column, &[kind])).filter(|rest| !holds(pair, rest)).collect(),
            false => vec![column],
        };
        self.add(promising.into_iter().flat_map(either), kinds).map(drop)
    }

    /// Gives the program the node's demands, and drops the columns that are dead.
    pub fn enter(&mut self, kinds: &Kinds) -> Go {
        self.purge(|_, variable| matches!(variable, Variable::Dead))?;
        let lower = |row: &Row| match row {
            Row::Kind(kind) => kinds.demands.get(*kind).map_or(0.0, |&demand| demand as f64),
            Row::Cut(_) => -1.0,
        };
        self.lp.shift(&self.rows.iter().map(lower).collect_vec(), |j| !matches!(self.variables[j], Variable::Dead))
    }

    /// Deletes the unwanted variables, unless they are basic.
    fn purge(&mut self, is_unwanted: impl Fn(usize, &Variable) -> bool) -> Go {
        self.basis[0].resize(self.variables.len(), false);
        let keep = self.variables.iter().enumerate().map(|(j, own)| self.basis[0][j] || !is_unwanted(j, own));
        let keep = keep.collect_vec();
        if keep.iter().all(|&keep| keep) {
            return Ok(());
        }
        let marked = std::mem::take(&mut self.variables).into_iter().zip(std::mem::take(&mut self.basis[0]));
        for ((variable, is_basic), &keep) in marked.zip(&keep) {
            if keep {
                self.variables.push(variable);
                self.basis[0].push(is_basic);
            } else if let Variable::Live(column) = variable {
                self.known.remove(&column);
            }
        }
        self.lp.retain(&keep)
    }

    /// Solves the program, and returns its value. After progress, drops the least promising columns if there are many.
    pub fn solve(&mut self, tactic: &Tactic) -> Go<f64> {
        let before = self.lp.value;
        self.lp.solve(tactic)?;
        self.basis = self.lp.basis()?;
        let kept = (1 + SPARE_PER_ROW) * self.rows.len();
        if self.known.len() > 2 * kept && (self.lp.value - before).abs() > NEGLIGIBLE {
            let costs = self.live().map(|(j, _)| self.lp.reduced[j]).sorted_by(f64::total_cmp).collect_vec();
            let is_costly = self.lp.reduced.iter().map(|&cost| cost > costs[kept].max(NEGLIGIBLE)).collect_vec();
            self.purge(|j, variable| is_costly[j] && !matches!(variable, Variable::Artificial))?;
        }
        Ok(self.lp.value)
    }

    pub fn prices(&self, kinds: &Kinds) -> Prices {
        let listed = |cut: &Triple| {
            let present = (0..kinds.count()).filter(|&kind| kinds.demands[kind] > 0);
            present
                .flat_map(|kind| self.parts[kind].iter().filter(|item| cut.contains(item)).map(move |_| kind))
                .collect()
        };
        let binding = self.cuts().filter(|&(row, _)| self.lp.prices[row] > NEGLIGIBLE);
        Prices {
            kinds: self.row_of[..kinds.count()].iter().map(|&row| self.lp.prices[row]).collect(),
            cuts: binding.map(|(row, cut)| (listed(cut), self.lp.prices[row])).collect(),
        }
    }

    /// Replaces the cuts that do not bind by some that the last solution violates, and tells whether there were any.
    pub fn separate(&mut self, tactic: &Tactic) -> Go<bool> {
        let single = |column| self.items(column).filter(|&item| self.first_demands[item] == 1).sorted().collect_vec();
        let sets = self.used().map(|(column, amount)| (single(column), amount)).collect_vec();
        let keep =
            self.rows.iter().zip(&self.basis[1]).map(|(row, &is_slack)| !is_slack || matches!(row, Row::Kind(_)));
        let keep = keep.collect_vec();
        let room = CUTS.saturating_sub(self.cuts().filter(|&(row, _)| keep[row]).count());
        let violated = cuts::violated(&sets, room.min(CUTS_PER_ROUND), tactic)?;
        if violated.is_empty() {
            return Ok(false);
        }
        self.lp.retain_rows(&keep)?;
        let mut marks = keep.iter();
        self.rows.retain(|_| marks.next() == Some(&true));
        self.row_of = self.rows.iter().positions(|row| matches!(row, Row::Kind(_))).collect();
        for cut in violated {
            let entries =
                self.live().filter_map(|(j, column)| Some((j, self.coefficient(&cut, column)?))).collect_vec();
            self.lp.add_rows([(-1.0, entries)])?;
            self.rows.push(Row::Cut(cut));
        }
        Ok(true)
    }
}
