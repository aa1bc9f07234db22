//! Steps from cell to cell, for a function that can be traced.
//!
//! A random change of a size mostly leaves every decision of the heuristic as it was. Turning one comparison round, and
//! asking a linear program for sizes that keep the planted schedule and as many of the other comparisons as possible,
//! always changes one. This also meets ties and exact sizes, which no random number does.

use super::draft::{BANDWIDTH, Draft};
use super::hunter::Hunter;
use super::planted::{Bed, Steps, Weight};
use crate::audit::trial::Trial;
use crate::audit::{Function, Manner, Traced};
use crate::trace::{Basis, Form, Row, Tracer};
use checker::error::Result;
use checker::number::Rational;
use checker::problem::Problem;
use itertools::Itertools;
use std::cmp::Reverse;
use std::sync::Arc;

/// Steps without a higher value after which a walk starts from a new plant.
const PATIENCE: usize = 60;
/// The most calls for which a step is still quick.
const MOST_CALLS: usize = 32;

fn at_most(form: Form, most: &Rational) -> Row {
    Row::at_least_zero(Form::constant(most).minus(&form))
}

impl Hunter<'_> {
    /// Walks from planted instances like `sample` until a violation, or until so many `runs` are spent.
    pub fn walk(&mut self, sample: &Draft, runs: &mut u64) -> Result<Option<Trial>> {
        let subject = &self.bench.subject;
        let suits = subject.problem.base() == Problem::Makespan && self.pool.size() <= MOST_CALLS;
        let Some(function) = subject.function.clone().filter(|_| suits) else { return Ok(None) };
        let Some(bed) = Steps::new(sample, &self.pool) else { return Ok(None) };
        while *runs > 0 && self.can_trace && !self.is_late() {
            *runs -= 1;
            let mut plant = bed.sow(&mut self.random);
            if self.decreasing {
                plant.sort_by_key(|piece| Reverse(piece.size));
            }
            let (draft, sizes) = (bed.draft(&plant), self.pool.column(BANDWIDTH));
            let mut fixed =
                (0..plant.len()).flat_map(|call| Row::between(call, &sizes.least, &sizes.most)).collect_vec();
            let ordered = (1..plant.len()).filter(|_| self.decreasing);
            fixed.extend(ordered.map(|call| Row::at_least_zero(Form::size(call - 1).minus(&Form::size(call)))));
            let users =
                plant.iter().enumerate().flat_map(|(i, own)| bed.links(own).iter().map(move |&l| ((own.step, l), i)));
            let capacities = bed.capacities().collect_vec();
            for ((_, link), calls) in users.into_group_map().into_iter().sorted() {
                let load = calls.into_iter().fold(Form::whole(0), |load, call| load.plus(&Form::size(call)));
                fixed.push(at_most(load, &capacities[link]));
            }
            if let Some(trial) = self.walk_from(&*function, draft, &fixed, &bed.value(&plant), runs)? {
                return Ok(Some(trial));
            }
        }
        Ok(None)
    }

    fn walk_from(
        &mut self,
        function: &dyn Function,
        mut draft: Draft,
        fixed: &[Row],
        planted: &Rational,
        runs: &mut u64,
    ) -> Result<Option<Trial>> {
        let (mut sides, mut level, mut idle) = (self.sides(function, &draft), 0.0, 0);
        while idle < PATIENCE && !sides.is_empty() && *runs > 0 && !self.is_late() {
            (idle, *runs) = (idle + 1, *runs - 1);
            let (turned, mut calls) = (self.random.usize(..sides.len()), (0..draft.items.len()).collect_vec());
            self.random.shuffle(&mut calls);
            let grain = &self.pool.column(BANDWIDTH).grain;
            let found = across(fixed, &sides, turned, calls.len());
            let Some(sizes) = found.and_then(|(rows, vertex)| on_grid(rows, vertex, &calls, grain)) else { continue };
            let mut candidate = draft.clone();
            candidate.items.iter_mut().zip(sizes).for_each(|(item, size)| item.cells[BANDWIDTH] = size);
            match self.weigh_planted(&candidate, planted)? {
                Weight::Violation(trial) => return Ok(Some(*trial)),
                Weight::Valid(value, ..) if value >= level => {
                    idle = if value > level { 0 } else { idle };
                    (sides, draft, level) = (self.sides(function, &candidate), candidate, value);
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// The sides of the draft's cell. There are none if the function cannot be followed, and then it is not tried again.
    fn sides(&mut self, function: &dyn Function, draft: &Draft) -> Vec<Row> {
        let sizes = draft.items.iter().map(|item| item.cells[BANDWIDTH].clone()).collect_vec();
        let (Some(tracer), Ok(instance)) = (Tracer::on(&sizes), draft.build()) else { return Vec::new() };
        let traced = function.trace(&Arc::new(instance), &tracer, Manner::default(), self.bench.call_limit());
        self.can_trace = matches!(traced, Ok(Traced::Starts(_) | Traced::Text(_)));
        if self.can_trace { tracer.trail().rows().to_vec() } else { Vec::new() }
    }
}

/// The other side of one side of a cell, with the sides before it and each later one that can be kept; and a vertex there.
fn across(fixed: &[Row], sides: &[Row], turned: usize, calls: usize) -> Option<(Vec<Row>, Basis)> {
    let (mut rows, mut vertex) = ([fixed, &sides[..turned], &[sides[turned].opposite()]].concat(), Basis::new(calls));
    vertex.satisfy(&rows).ok()?;
    for side in &sides[turned + 1..] {
        let mut moved = vertex.clone();
        rows.push(side.clone());
        match moved.satisfy(&rows) {
            Ok(()) => vertex = moved,
            Err(_) => drop(rows.pop()),
        }
    }
    Some((rows, vertex))
}

/// Multiples of `grain` that satisfy the rows, by diving: each size in turn is fixed at a multiple beside its value.
fn on_grid(mut rows: Vec<Row>, mut vertex: Basis, calls: &[usize], grain: &Rational) -> Option<Vec<Rational>> {
    let mut sizes = vertex.point(&rows, calls.len());
    for &call in calls {
        if sizes.iter().all(|size| (size / grain).is_integer()) {
            break;
        }
        let grains = &sizes[call] / grain;
        let fix = |multiple: Rational| {
            let (size, mut moved) = (multiple * grain, vertex.clone());
            let rows = [&rows[..], &Row::between(call, &size, &size)].concat();
            moved.satisfy(&rows).ok().map(|()| (rows, moved))
        };
        (rows, vertex) = [grains.round(), grains.floor(), grains.ceil()].into_iter().unique().find_map(fix)?;
        sizes = vertex.point(&rows, calls.len());
    }
    Some(sizes)
}
