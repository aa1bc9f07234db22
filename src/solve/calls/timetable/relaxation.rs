//! The time-indexed linear program: a column for each option of a call, and a row for each inequality at a time.
//!
//! It starts with no inequality, takes those that its solutions violate, and sets aside those that stay slack. Each call
//! also has an artificial column that stands for having no option, so the program always has a solution and prices.

use super::super::together::Traffic;
use super::cuts::{self, VIOLATION};
use crate::engine::lp::Lp;
use crate::engine::{Go, Tactic};
use checker::verify::calls::timetable::Options;
use checker::verify::proof::{Duals, Inequality};
use itertools::Itertools;

/// What it costs to have no option, against 1 for the largest loss by a rejection. More spoils the precision of the
/// prices.
const PENALTY: f64 = 200.0;
/// The largest loss by a rejection is priced at about this much. Longer prices lose less by rounding, and lengthen the
/// proof.
const PRICE_PARTS: u64 = 1 << 20;
/// A row is set aside after this many solves without a price. Fewer keep the program small, and bring more rows back.
const IDLE_SOLVES: usize = 12;
/// The most rows that are kept aside. Each is tested in every round.
const POOL: usize = 20_000;

struct Row {
    inequality: usize,
    time: u64,
    idle: usize,
}

pub struct Program<'a> {
    traffic: &'a Traffic,
    pub lp: Lp,
    pub inequalities: Vec<Inequality>,
    rows: Vec<Row>,
    pool: Vec<Row>,
    /// Each time at which a call can start, with the paths that can run then.
    times: Vec<(u64, Vec<usize>)>,
    /// The loss that costs 1.
    pub scale: u64,
    members: usize,
}

impl<'a> Program<'a> {
    pub fn new(options: &Options, traffic: &'a Traffic) -> Go<Self> {
        let members = &options.members;
        let scale = members.iter().filter_map(|member| member.loss).max().unwrap_or(1).max(1);
        let mut lp = Lp::new(&vec![1.0; members.len()])?;
        for (k, member) in members.iter().enumerate() {
            let loss = |option: usize| member.loss.filter(|_| option + 1 == member.options.end).unwrap_or(0);
            lp.add(member.options.clone().map(|option| (loss(option) as f64 / scale as f64, [(k, 1.0)])))?;
        }
        lp.add(members.iter().enumerate().map(|(k, member)| (member.loss.map_or(1.0, |_| PENALTY), [(k, 1.0)])))?;
        let paths =
            |time| (0..traffic.paths.all.len()).filter(|&path| !options.running(path, time).is_empty()).collect();
        let times = members.iter().flat_map(|member| member.starts.clone()).sorted_unstable().dedup();
        let (inequalities, rows, pool) = Default::default();
        let times = times.map(|time| (time, paths(time))).collect();
        Ok(Self { traffic, lp, inequalities, rows, pool, times, scale, members: members.len() })
    }

    /// Closes the columns that are not `open`.
    pub fn restrict(&mut self, open: &[bool]) -> Go {
        let demands = [vec![1.0; self.members], vec![-1.0; self.rows.len()]].concat();
        self.lp.shift(&demands, |column| open.get(column) != Some(&false))
    }

    pub fn solve(&mut self, tactic: &Tactic) -> Go {
        self.lp.solve(tactic)?;
        let priced = self.rows.iter_mut().zip(&self.lp.prices[self.members..]);
        priced.for_each(|(row, &price)| row.idle = if price > 0.0 { 0 } else { row.idle + 1 });
        Ok(())
    }

    /// The prices of the last solve, as whole numbers.
    pub fn duals(&self) -> Duals {
        let unit = PRICE_PARTS.div_ceil(self.scale);
        let dual = |(row, price): (&Row, &f64)| {
            let limit = self.inequalities[row.inequality].limit.max(1) as f64;
            (row.inequality, row.time, (price * (unit * self.scale) as f64 / limit).round() as u64)
        };
        let rows = self.rows.iter().zip(&self.lp.prices[self.members..]).map(dual);
        Duals { unit, rows: rows.filter(|row| row.2 > 0).collect() }
    }

    /// Sets aside the rows that have long been slack, once there are enough to pay for a new factorisation.
    pub fn purge(&mut self) -> Go {
        if self.rows.iter().filter(|row| row.idle > IDLE_SOLVES).count() * 8 <= self.rows.len() {
            return Ok(());
        }
        let [_, mut keep] = self.lp.basis()?;
        let idles = std::iter::repeat_n(0, self.members).chain(self.rows.iter().map(|row| row.idle));
        keep.iter_mut().zip(idles).for_each(|(is_basic, idle)| *is_basic = !*is_basic || idle <= IDLE_SOLVES / 2);
        self.lp.retain_rows(&keep)?;
        for (row, &keep) in std::mem::take(&mut self.rows).into_iter().zip(&keep[self.members..]) {
            if keep { self.rows.push(row) } else { self.pool.push(row) }
        }
        self.pool.drain(..self.pool.len().saturating_sub(POOL));
        Ok(())
    }

    /// Adds rows that the last solution violates, and tells whether there were any. A time gets the most violated of
    /// the rows that were set aside, or else its cliques, or else a facet.
    pub fn separate(&mut self, options: &Options, tactic: &Tactic) -> Go<bool> {
        let amount = |path: usize, time: u64| self.lp.primal[options.running(path, time)].iter().sum::<f64>();
        let mut amounts = vec![0.0; self.traffic.paths.all.len()];
        let (mut new, mut rest) = (Vec::new(), Vec::new());
        let mut pool = std::mem::take(&mut self.pool).into_iter().into_group_map_by(|row| row.time);
        for (time, paths) in &self.times {
            let point = paths.iter().map(|&path| (path, amount(path, *time))).collect_vec();
            point.iter().for_each(|&(path, amount)| amounts[path] = amount);
            let mut aside = pool.remove(time).unwrap_or_default();
            tactic.tick(20 * point.len() + 30 * aside.len())?;
            let fill = |row: &Row| {
                let Inequality { prices, limit } = &self.inequalities[row.inequality];
                prices.iter().map(|&(path, price)| amounts[path] * price as f64).sum::<f64>() / *limit as f64
            };
            let worst = aside.iter().map(fill).zip(0..).max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, k)) = worst.filter(|worst| worst.0 > 1.0 + VIOLATION) {
                new.push(Row { idle: 0, ..aside.remove(k) });
            } else {
                let mut cuts = cuts::cliques(&point, self.traffic, tactic)?;
                if cuts.is_empty() {
                    cuts.extend(cuts::facet(&point, self.traffic, tactic)?);
                }
                new.extend((0..cuts.len()).map(|k| Row {
                    inequality: self.inequalities.len() + k,
                    time: *time,
                    idle: 0,
                }));
                self.inequalities.extend(cuts);
            }
            rest.extend(aside);
        }
        self.pool = rest;
        self.lp.add_rows(new.iter().map(|row| {
            let Inequality { prices, limit } = &self.inequalities[row.inequality];
            let entries = move |&(path, price): &(usize, u64)| {
                options.running(path, row.time).map(move |option| (option, -(price as f64) / *limit as f64))
            };
            (-1.0, prices.iter().flat_map(entries))
        }))?;
        let is_any = !new.is_empty();
        self.rows.extend(new);
        Ok(is_any)
    }
}
