//! The models of calls: who is admitted, on which links, and, in one of two ways, when.

mod grid;
mod order;
mod routes;

use super::{Formulation, Scope};
use crate::linear::{Assignment, LinearModel, Term, VALUE, Var, minus, plus};
use checker::error::{Error, Result};
use checker::instance::{Call, Calls, Route};
use checker::number::{self, Ordered, Rational, whole};
use checker::problem::Problem;
use checker::solution::CallSchedule;
use checker::verify::encode::latest_starts;
use itertools::Itertools;
use num_traits::Zero;

/// A time-indexed model is taken if it is no larger than this, or than this many ordering models.
const SMALL_GRID: usize = 100_000;
const GRID_FACTOR: usize = 4;
/// Up to this time a floating-point solver tells one step from the next.
const SHORT_HORIZON: u64 = 1 << 16;

/// How a model places calls in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Timing {
    /// A binary for each call and each start time that matters
    Grid,
    /// Binaries for each pair of calls; the size does not depend on the durations
    Order,
}

/// A call that some path can carry.
struct Member<'a> {
    /// Its position in the instance, from 1.
    label: usize,
    call: &'a Call,
    latest: u64,
    /// Whether it is admitted, where it may be rejected.
    admitted: Option<Var>,
    /// The links that it may take, each with a binary unless the route is forced.
    links: Vec<(usize, Option<Var>)>,
}

/// A link that not all of its possible users fit on at once.
struct Bottleneck<'a> {
    label: usize,
    capacity: &'a Rational,
    /// Places among the members, each with its binary for this link.
    users: Vec<(usize, Option<Var>)>,
}

/// What both ways of timing build on.
struct Traffic<'a> {
    problem: Problem,
    calls: &'a Calls,
    members: Vec<Member<'a>>,
    bottlenecks: Vec<Bottleneck<'a>>,
}

/// Reads the start of each member, admitted or not.
type Starts = Box<dyn Fn(&Assignment) -> Vec<Option<u64>>>;

pub fn build<'a>(problem: Problem, calls: &'a Calls, target: &Rational, scope: &Scope) -> Result<Formulation<'a>> {
    let most = if problem.is_admission() { whole(1) } else { target.clone() };
    let mut model = LinearModel::new(problem.sense(), &most, scope.room);
    let traffic = Traffic::new(&mut model, problem, calls, target)?;
    let grid = match scope.timing {
        Some(Timing::Order) => None,
        Some(Timing::Grid) => Some(grid::times(&traffic, scope.room).ok_or_else(|| {
            Error::input("too many start times matter for a time-indexed model; the ordering model does not list them")
        })?),
        None => {
            grid::times(&traffic, order::size(&traffic).saturating_mul(GRID_FACTOR).max(SMALL_GRID).min(scope.room))
        }
    };
    let starts = match grid {
        Some(times) => grid::add(&mut model, &traffic, &times),
        None => order::add(&mut model, &traffic),
    }?;
    Formulation::new(model, move |assignment| traffic.schedule(assignment, starts(assignment)))
}

impl<'a> Traffic<'a> {
    fn new(model: &mut LinearModel, problem: Problem, calls: &'a Calls, target: &Rational) -> Result<Self> {
        let latest = latest_starts(problem, calls, &(0..calls.len()).collect_vec(), &(target.floor() + whole(1)));
        let (mut members, mut hops) = (Vec::new(), 0);
        for (i, (call, latest)) in calls.calls().iter().zip(latest).enumerate() {
            let route = calls.route(i);
            if route == Route::Blocked {
                continue;
            }
            let admitted = problem.is_admission().then(|| model.binary(format!("admit_{}", i + 1)));
            let links = match route {
                Route::Forced(links) => links.into_iter().map(|link| (link, None)).collect(),
                _ => routes::add(model, calls, i, admitted)?,
            };
            hops += links.len();
            model.require_room(hops)?;
            // A call that cannot meet the target breaks its row on `value` wherever it starts.
            let latest = latest.unwrap_or(call.release).min(calls.horizon() - call.duration);
            members.push(Member { label: i + 1, call, latest, admitted, links });
        }
        let traffic = Self { problem, calls, bottlenecks: bottlenecks(calls, &members), members };
        if problem.is_admission() {
            model.notes.push("admit_I: call I is admitted.".into());
            traffic.count_admitted(model)?;
        } else if problem == Problem::Makespan {
            traffic.bound_by_loads(model)?;
        }
        if traffic.members.iter().any(Member::is_free) {
            model.notes.push("use_I_L: call I takes link L, forwards (forth_I_L) or backwards (back_I_L).".into());
        }
        Ok(traffic)
    }

    fn count_admitted(&self, model: &mut LinearModel) -> Result<()> {
        let profits = self.calls.profits(self.problem);
        if profits.iter().all(Zero::is_zero) {
            return model.equal("total".into(), [plus(VALUE)], whole(1));
        }
        model.define_value(self.members.iter().filter_map(|own| Some((profits[own.label - 1].clone(), own.admitted?))))
    }

    /// No link carries more than its capacity times the makespan. The other rows imply it, but only for whole values.
    fn bound_by_loads(&self, model: &mut LinearModel) -> Result<()> {
        for Bottleneck { label, capacity, users } in &self.bottlenecks {
            let load = |k: usize| &self.members[k].call.bandwidth * whole(self.members[k].call.duration);
            let forced = users.iter().filter(|user| user.1.is_none()).map(|user| load(user.0)).collect_vec();
            let terms = users.iter().filter_map(|&(k, used)| Some((load(k), used?))).chain([(-*capacity, VALUE)]);
            model.at_most(format!("load_{label}"), terms, -number::sum(&forced))?;
        }
        Ok(())
    }

    /// `value` is at least the end or the wait of a member that starts at the sum of the terms.
    fn bound_value(
        &self,
        model: &mut LinearModel,
        member: &Member,
        start: impl IntoIterator<Item = Term>,
    ) -> Result<()> {
        let (name, side) = match self.problem {
            Problem::Makespan => ("finish", -whole(member.call.duration)),
            Problem::Response => ("wait", whole(member.call.release)),
            _ => return Ok(()),
        };
        model.at_most(format!("{name}_{}", member.label), start.into_iter().chain([minus(VALUE)]), side)
    }

    fn last_start(&self) -> u64 {
        self.members.iter().map(|member| member.latest).max().unwrap_or(0)
    }

    fn is_short(&self) -> bool {
        self.members.iter().all(|member| member.latest + member.call.duration <= SHORT_HORIZON)
    }

    fn schedule(&self, assignment: &Assignment, found: Vec<Option<u64>>) -> Option<CallSchedule> {
        let (mut starts, mut paths) = (vec![None; self.calls.len()], vec![None; self.calls.len()]);
        let is_set = |binary: Option<Var>| binary.is_none_or(|x| assignment.is_set(x));
        let network = self.calls.network();
        for (member, start) in self.members.iter().zip(found).filter(|own| is_set(own.0.admitted)) {
            let mut links = member.links.iter().filter(|link| is_set(link.1)).map(|link| link.0).collect_vec();
            if member.is_free() {
                let is_taken = |link| links.binary_search(&link).is_ok();
                links = network.shortest_path(member.call.from, member.call.to, is_taken)?;
            }
            starts[member.label - 1] = Some(start?);
            paths[member.label - 1] = Some(network.nodes_along(member.call.from, &links));
        }
        Some(CallSchedule { starts, paths: Some(paths) })
    }
}

impl Member<'_> {
    fn is_free(&self) -> bool {
        self.links.iter().any(|link| link.1.is_some())
    }
}

/// Links of one capacity and the same forced users need the same rows, so only the first is kept.
fn bottlenecks<'a>(calls: &'a Calls, members: &[Member]) -> Vec<Bottleneck<'a>> {
    let uses = members.iter().enumerate().flat_map(|(k, own)| own.links.iter().map(move |&(link, x)| (link, (k, x))));
    let links = uses.into_group_map().into_iter().sorted_unstable();
    links
        .map(|(link, users)| Bottleneck { label: link + 1, capacity: &calls.network().links()[link].capacity, users })
        .filter(|link| {
            Ordered(number::sum(link.users.iter().map(|user| &members[user.0].call.bandwidth))) > Ordered(link.capacity)
        })
        .unique_by(|link| (link.capacity.numer(), link.capacity.denom(), link.users.clone()))
        .collect()
}
