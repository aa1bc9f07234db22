//! Call schedules: their validity and value.

use crate::error::{Error, Result};
use crate::instance::{Calls, Load, Loads, Route};
use crate::number::{self, Rational, fraction, whole};
use crate::problem::Problem;
use crate::{limits, require, with_loads};
use itertools::Itertools;
use num_traits::{One, Signed, Zero};

/// When each call starts, and on which path.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CallSchedule {
    /// `None` is a rejected call.
    pub starts: Vec<Option<u64>>,
    /// The nodes of each path. An entry, or the whole list, may be missing where the route is forced.
    pub paths: Option<Vec<Option<Vec<usize>>>>,
}

/// A link that carries more than its capacity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overload {
    pub link: usize,
    pub time: u64,
    /// The calls on the link at that time.
    pub calls: Vec<usize>,
}

impl Calls {
    /// What admitting each call adds to the value of an admission problem. They sum to 1, unless all are 0.
    pub fn profits(&self, problem: Problem) -> Vec<Rational> {
        let amount = |i| if problem == Problem::AdmitData { self.data(i) } else { Rational::one() };
        let amounts: Vec<Rational> = (0..self.len()).map(amount).collect();
        let total = number::sum(&amounts);
        if total.is_positive() { amounts.into_iter().map(|amount| amount / &total).collect() } else { amounts }
    }
}

impl CallSchedule {
    /// The links that call `i` takes.
    pub fn links(&self, calls: &Calls, i: usize) -> Result<Vec<usize>> {
        let (call, network) = (&calls.calls()[i], calls.network());
        let refuse = |why: &str| Error::invalid(format!("{} {why}", calls.describe(i)));
        let given = self.paths.as_ref().and_then(|paths| paths.get(i)?.as_ref());
        if given.is_some() && call.path.is_some() && given != call.path.as_ref() {
            return Err(refuse("leaves the path that the instance fixes"));
        }
        if let Some(path) = given.or(call.path.as_ref()) {
            return network
                .links_along(path, call.from, call.to)
                .map_err(|why| refuse(&format!("has a path that {why}")));
        }
        match calls.route(i) {
            Route::Forced(links) => Ok(links),
            Route::Free(_) => Err(refuse("can take several paths, and the solution gives none")),
            Route::Blocked => Err(refuse("is scheduled, but no path can carry it")),
        }
    }

    /// The admitted calls with their starts.
    pub fn admitted(&self) -> impl Iterator<Item = (usize, u64)> + Clone + '_ {
        self.starts.iter().enumerate().filter_map(|(i, start)| Some((i, (*start)?)))
    }

    pub(super) fn require_in_time(&self, problem: Problem, calls: &Calls) -> Result<()> {
        require!(self.starts.len() == calls.len(), "there are {} starts for {} calls", self.starts.len(), calls.len());
        let paths = self.paths.as_ref().map_or(calls.len(), Vec::len);
        require!(paths == calls.len(), "there are {paths} paths for {} calls", calls.len());
        for (i, (start, call)) in self.starts.iter().zip(calls.calls()).enumerate() {
            let Some(start) = *start else {
                require!(problem.is_admission(), "{} is not scheduled", calls.describe(i));
                continue;
            };
            let latest = if problem.is_admission() { calls.latest_start(i) } else { limits::TIME };
            require!(
                start >= call.release,
                "{} starts at {start}, before its release at {}",
                calls.describe(i),
                call.release
            );
            require!(start <= latest, "{} starts at {start}, after its latest start at {latest}", calls.describe(i));
        }
        Ok(())
    }

    /// The earliest overload. There must be one start per call, none past the limit on times.
    pub fn first_overload(&self, calls: &Calls) -> Result<Option<Overload>> {
        let Some((link, time)) = with_loads!(calls, |loads| self.sweep(calls, loads))? else {
            return Ok(None);
        };
        let running = self.admitted().filter(|&(i, start)| (start..start + calls.calls()[i].duration).contains(&time));
        let on_link =
            running.map(|(i, _)| i).filter(|&i| self.links(calls, i).is_ok_and(|links| links.contains(&link)));
        Ok(Some(Overload { link, time, calls: on_link.collect() }))
    }

    fn sweep<L: Load>(&self, calls: &Calls, loads: Loads<L>) -> Result<Option<(usize, u64)>> {
        let Loads { bandwidths, capacities: mut free } = loads;
        // At equal times an end sorts before a start.
        let events =
            self.admitted().flat_map(|(i, start)| [(start, true, i), (start + calls.calls()[i].duration, false, i)]);
        let mut held = vec![Vec::new(); calls.len()];
        for (time, is_start, i) in events.sorted_unstable() {
            if !is_start {
                std::mem::take(&mut held[i]).into_iter().for_each(|link: usize| free[link] += &bandwidths[i]);
                continue;
            }
            held[i] = self.links(calls, i)?;
            for &link in &held[i] {
                if free[link] < bandwidths[i] {
                    return Ok(Some((link, time)));
                }
                free[link] -= &bandwidths[i];
            }
        }
        Ok(None)
    }

    /// The objective of `problem`, whether or not the schedule is valid.
    pub fn objective(&self, problem: Problem, calls: &Calls) -> Rational {
        let list = calls.calls();
        match problem {
            Problem::Response => whole(self.admitted().map(|(i, start)| start - list[i].release).max().unwrap_or(0)),
            Problem::AdmitCalls if list.is_empty() => Rational::one(),
            Problem::AdmitCalls => fraction(self.admitted().count(), list.len()),
            Problem::AdmitData if self.starts.iter().all(Option::is_some) => Rational::one(),
            Problem::AdmitData => {
                let data = (0..list.len()).map(|i| calls.data(i)).collect_vec();
                let (admitted, offered) = (number::sum(self.admitted().map(|(i, _)| &data[i])), number::sum(&data));
                if offered.is_zero() { Rational::one() } else { admitted / offered }
            }
            _ => whole(self.admitted().map(|(i, start)| start + list[i].duration).max().unwrap_or(0)),
        }
    }

    pub(super) fn value(&self, problem: Problem, calls: &Calls) -> Result<Rational> {
        self.require_in_time(problem, calls)?;
        let Some(Overload { link, time, calls: on_link }) = self.first_overload(calls)? else {
            return Ok(self.objective(problem, calls));
        };
        Err(Error::invalid(format!(
            "link {} carries {} at time {time}: calls {}; its capacity is {}",
            calls.network().link_name(link),
            number::sum(on_link.iter().map(|&i| &calls.calls()[i].bandwidth)),
            calls.names().list(&on_link),
            calls.network().links()[link].capacity,
        )))
    }
}
