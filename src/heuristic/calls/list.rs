//! List scheduling: whenever a call ends or arrives, start every waiting call that fits, in the order of a list.
//!
//! An arrival joins the list at once, which is the merging variant of Feldmann et al., section 6.

use super::rooms::Rooms;
use super::router::Router;
use super::rows::Rows;
use super::simulator::{Moment, Scheduler};
use super::waiting::Waiting;
use checker::error::{Error, Result};
use checker::instance::{Calls, Route};

/// The rules of one of the two models of Feldmann et al.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Regime {
    /// Every call waits as long as it must, and a free route is a reasonable path.
    Scheduling,
    /// A call is rejected after its latest start, and a free route is any path.
    Admission,
}

/// The state of a list scheduler. It reads a duration only for the latest start of [`Regime::Admission`].
pub struct List<'a> {
    calls: &'a Calls,
    regime: Regime,
    index: Index<'a>,
    routings: Vec<Routing>,
}

/// How the first waiting call that fits is found. Both ways find the same one.
enum Index<'a> {
    Rows(Rows),
    /// The router is present if some route is free.
    Groups(Waiting, Option<Box<Router<'a>>>),
}

impl Index<'_> {
    fn remove(&mut self, call: usize) {
        match self {
            Self::Rows(rows) => rows.remove(call),
            Self::Groups(waiting, _) => waiting.remove(call),
        }
    }

    fn first(&mut self, rooms: &Rooms) -> Option<usize> {
        match self {
            Self::Rows(rows) => rows.first(rooms.rooms()),
            Self::Groups(waiting, _) => waiting.first(rooms.rooms()),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Routing {
    Forced,
    /// Any path within this region of the separator tree.
    Within(usize),
    Blocked,
}

impl<'a> List<'a> {
    /// `list` holds every call once.
    pub fn new(calls: &'a Calls, list: Vec<usize>, regime: Regime) -> Self {
        let (rooms, mut router) = (Rooms::new(calls), None);
        let classify = |i| match calls.route(i) {
            Route::Forced(links) => (Routing::Forced, links.iter().map(|&link| link as u32).collect()),
            Route::Blocked => (Routing::Blocked, Vec::new()),
            Route::Free(_) => {
                let router = router.get_or_insert_with(|| Box::new(Router::new(calls.network())));
                let region = match regime {
                    Regime::Scheduling => router.home(&calls.calls()[i], |link| rooms.fits(i, link)),
                    Regime::Admission => 0,
                };
                (Routing::Within(region), Vec::new())
            }
        };
        let (routings, paths): (_, Vec<_>) = (0..calls.len()).map(classify).unzip();
        let links = calls.network().links().len();
        let index = match router.is_none() && Rows::suit(&paths, links) {
            true => Index::Rows(Rows::new(list, paths, rooms.ranks(), links)),
            false => Index::Groups(Waiting::new(list, paths, rooms.ranks(), links), router),
        };
        Self { calls, regime, index, routings }
    }

    /// Starts call `i`, rejects it, or puts it to sleep.
    fn settle(&mut self, i: usize, now: &mut Moment<'_>) -> Result<()> {
        if self.regime == Regime::Admission && now.time() > self.calls.latest_start(i) {
            self.index.remove(i);
            return Ok(());
        }
        let links = match (self.routings[i], &mut self.index) {
            (Routing::Within(region), Index::Groups(waiting, Some(router))) => router
                .route(i, &self.calls.calls()[i], region, now.rooms())
                .map_err(|barrier| waiting.block(i, barrier)),
            _ => Ok(forced_links(self.calls, i)),
        };
        let Ok(links) = links else { return Ok(()) };
        self.index.remove(i);
        start_surely(now, i, links)
    }
}

impl Scheduler for List<'_> {
    fn arrive(&mut self, call: usize) {
        match &mut self.index {
            _ if self.routings[call] == Routing::Blocked => {}
            Index::Rows(rows) => rows.insert(call),
            Index::Groups(waiting, _) => waiting.insert(call),
        }
    }

    fn decide(&mut self, now: &mut Moment<'_>) -> Result<()> {
        let (freed, rooms) = (now.take_freed(), now.rooms());
        match &mut self.index {
            Index::Rows(rows) => freed.iter().for_each(|&link| rows.open(link, rooms.rooms())),
            Index::Groups(waiting, router) => {
                freed.iter().for_each(|&link| _ = waiting.open(link, rooms.rooms()[link]));
                if let Some(router) = router.as_mut().filter(|_| !freed.is_empty()) {
                    router.reopen(waiting, rooms);
                }
            }
        }
        while let Some(call) = self.index.first(now.rooms()) {
            self.settle(call, now)?;
        }
        Ok(())
    }
}

/// The links of call `i`; none unless exactly one path can carry it.
pub fn forced_links(calls: &Calls, i: usize) -> Vec<usize> {
    if let Route::Forced(links) = calls.route(i) { links } else { Vec::new() }
}

/// Starts a call that is known to fit on `links`.
pub fn start_surely(now: &mut Moment<'_>, call: usize, links: Vec<usize>) -> Result<()> {
    let started = now.occupy(call, links);
    started.then_some(()).ok_or_else(|| Error::internal(format!("call {} was chosen, but does not fit", call + 1)))
}
