//! The evidence at a leaf for identical machines: that no point of the cell has a much shorter schedule.
//!
//! It is branch and bound over the rival's machine for each job, the longest job first, with the durations left to a
//! linear program.

use super::simplex::{Basis, Row};
use super::tracer::Trail;
use checker::class::{Excess, Inequality, Node};
use checker::error::Result;
use checker::instance::{Constraint, Linear, Variable};
use checker::number::{Rational, whole};
use itertools::Itertools;

/// A schedule that does better than the heuristic's by some ratio, on some of a cell.
pub struct Rival {
    /// The sides of the cell.
    cell: Vec<Row>,
    jobs: usize,
    /// The jobs of the heuristic's busiest machine, and of each of the rival's, as bits.
    busiest: u32,
    sets: Vec<u32>,
}

/// A search of one cell.
pub struct Rivals<'a> {
    pub trail: &'a mut Trail,
    /// The heuristic's machine for each job.
    pub assigned: &'a [u64],
    pub machines: usize,
    /// Whether a rival must pass the ratio, or only reach it. Only a strict search gives a proof.
    pub is_strict: bool,
    pub is_over: &'a dyn Fn() -> bool,
}

fn row(inequality: &Inequality, is_strict: bool) -> Row {
    Row { is_strict: is_strict && inequality.is_strict, ..inequality.into() }
}

impl Rivals<'_> {
    /// The nodes that rule out every rival at this ratio. Otherwise there is one, or else the time is up.
    pub fn refute(&mut self, ratio: &Rational) -> Result<Vec<Node>, Option<Rival>> {
        let (mut nodes, start, height) = (Vec::new(), self.trail.basis.clone(), self.trail.rows.len());
        for (excess, given) in Excess::cases(self.assigned, self.machines, ratio) {
            let mut sets = Vec::new();
            if let Err(is_found) = self.assume(&given, &excess, &start, &mut sets, &mut nodes) {
                self.trail.rows.truncate(height);
                let (cell, jobs) = (self.trail.rows.clone(), self.assigned.len());
                return Err(is_found.then_some(Rival { cell, jobs, busiest: excess.busiest, sets }));
            }
        }
        Ok(nodes)
    }

    /// An error tells whether `sets` is a whole rival.
    fn assume(
        &mut self,
        given: &[Inequality],
        excess: &Excess,
        start: &Basis,
        sets: &mut Vec<u32>,
        nodes: &mut Vec<Node>,
    ) -> Result<(), bool> {
        let (height, mut vertex) = (self.trail.rows.len(), start.clone());
        self.trail.rows.extend(given.iter().map(|own| row(own, self.is_strict)));
        match vertex.satisfy(&self.trail.rows) {
            Ok(()) => self.branch(excess, &vertex, sets, nodes)?,
            Err(multipliers) => nodes.push(Node::Empty(multipliers)),
        }
        self.trail.rows.truncate(height);
        Ok(())
    }

    fn branch(
        &mut self,
        excess: &Excess,
        vertex: &Basis,
        sets: &mut Vec<u32>,
        nodes: &mut Vec<Node>,
    ) -> Result<(), bool> {
        let (placed, used) = (sets.iter().sum::<u32>(), sets.len());
        let free = (0..self.assigned.len()).rev().filter(|job| placed >> job & 1 == 0);
        let job = free.max_by(|&a, &b| vertex.compare(a, b)).ok_or(true)?;
        if (self.is_over)() {
            return Err(false);
        }
        nodes.push(Node::Place(job));
        for machine in 0..self.machines.min(used + 1) {
            sets.resize(used.max(machine + 1), 0);
            sets[machine] |= 1 << job;
            self.assume(&[excess.over(sets[machine])], excess, vertex, sets, nodes)?;
            sets[machine] ^= 1 << job;
        }
        sets.truncate(used);
        Ok(())
    }
}

impl Rival {
    /// The program whose optimum is the supremum of its ratio on the cell: the most that the busiest machine has to do on
    /// the closure of the cell, while the rival ends by 1.
    pub fn program(&self) -> Result<Linear> {
        let mut program = Linear::default().maximising(true);
        for job in 0..self.jobs {
            let cost = whole(self.busiest >> job & 1);
            program.add_variable(&job.to_string(), Variable { cost, ..Variable::continuous() })?;
        }
        // A side with a constant only fixes the scale.
        let sides = self.cell.iter().filter(|side| side.terms.iter().all(|term| term.0 > 0)).map(|side| {
            Constraint::at_least(side.terms.iter().map(|(i, coefficient)| (i - 1, whole(coefficient.big()))), whole(0))
        });
        let loads = self.sets.iter().map(|set| {
            let terms = (0..self.jobs).filter(|job| set >> job & 1 == 1).map(|job| (job, whole(1)));
            Constraint::at_most(terms, whole(1))
        });
        for (number, constraint) in sides.chain(loads).enumerate() {
            program.add_constraint(&number.to_string(), constraint)?;
        }
        Ok(program)
    }

    /// Durations in the cell at which it reaches this ratio, if there are any.
    pub fn durations(&self, ratio: &Rational) -> Option<Vec<Rational>> {
        let excess = Excess { busiest: self.busiest, ratio: ratio.clone() };
        let loads = self.sets.iter().map(|&set| row(&excess.over(set), false));
        let (rows, mut vertex) = (self.cell.iter().cloned().chain(loads).collect_vec(), Basis::new(self.jobs));
        vertex.satisfy(&rows).ok().map(|()| vertex.point(&rows, self.jobs))
    }
}
