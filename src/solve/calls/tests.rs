//! The exact searches, each alone, against brute force on calls around a ring of four nodes.

use super::timetable::prices::latest;
use super::together::Traffic;
use super::*;
use crate::engine::{Board, lock};
use checker::number::{Rational, fraction, whole};
use checker::verify::calls::routing::Paths;
use checker::verify::calls::time_sweep::decide;
use checker::verify::calls::timetable::Options;
use checker::verify::proof::{Exact, Orders, Step};
use checker::verify::{Deadline, Fact, apply};
use formats::{Instance, Outcome};
use serde_json::json;

const NODES: usize = 4;
const CAPACITY: i64 = 10;
const HORIZON: usize = 20;

#[derive(Clone, Debug)]
struct Call {
    from: usize,
    hops: usize,
    size: i64,
    duration: usize,
}

fn random_calls(random: &mut fastrand::Rng, longest: usize) -> Vec<Call> {
    let call = |_| Call {
        from: random.usize(..NODES),
        hops: random.usize(1..=2),
        size: random.i64(4..=10),
        duration: random.usize(1..=longest),
    };
    (0..7).map(call).collect()
}

fn instance(calls: &[Call]) -> Instance {
    let links = (0..NODES).map(|v| json!({"from": v, "to": (v + 1) % NODES, "capacity": CAPACITY}));
    let call = |call: &Call| json!({"from": call.from, "to": (call.from + call.hops) % NODES, "bandwidth": call.size, "duration": call.duration});
    let calls = calls.iter().map(call).collect_vec();
    Instance::from_json(&json!({"kind": "calls", "delay": 1, "links": links.collect_vec(), "calls": calls}).to_string())
        .unwrap()
}

/// Whether all but `rejections` of the calls fit, each with a start below `late(call)`.
fn fits(calls: &[Call], rejections: usize, late: &dyn Fn(&Call) -> usize, free: [[i64; HORIZON]; NODES]) -> bool {
    let Some((call, rest)) = calls.split_first() else { return true };
    let takes = |(links, start): (std::ops::Range<usize>, usize)| {
        let mut free = free;
        let cells = links.cartesian_product(start..start + call.duration);
        cells.for_each(|(hop, time)| free[(call.from + hop) % NODES][time] -= call.size);
        free.as_flattened().iter().all(|&room| room >= 0) && fits(rest, rejections, late, free)
    };
    [0..call.hops, call.hops..NODES].into_iter().cartesian_product(0..late(call)).any(takes)
        || (rejections > 0 && fits(rest, rejections - 1, late, free))
}

fn optimum(problem: Problem, calls: &[Call]) -> Rational {
    let least = |holds: &dyn Fn(usize) -> bool| (0..HORIZON).find(|&k| holds(k)).unwrap();
    let empty = [[CAPACITY; HORIZON]; NODES];
    match problem {
        Problem::Makespan => {
            whole(least(&|end| fits(calls, 0, &|call| (end + 1).saturating_sub(call.duration), empty)))
        }
        Problem::Response => whole(least(&|wait| fits(calls, 0, &|_| wait + 1, empty))),
        _ => {
            whole(1)
                - fraction(least(&|rejections| fits(calls, rejections, &|call| call.duration + 1, empty)), calls.len())
        }
    }
}

/// The result of one search, from the schedule that runs one call at a time.
fn alone(problem: Problem, calls: &[Call], search: impl FnOnce(&Tactic, &Arc<ScaledCalls>) -> Go) -> Outcome {
    run(problem, instance(calls), search)
}

fn run(problem: Problem, instance: Instance, search: impl FnOnce(&Tactic, &Arc<ScaledCalls>) -> Go) -> Outcome {
    let board = Arc::new(Board::new(problem, instance, Some(1), Box::new(|_| false)));
    Tactic::run_here(&board, 20_000_000_000, |tactic| {
        tactic.offer(one_by_one(problem, tactic.calls()?))?;
        search(tactic, &Arc::new(ScaledCalls::new(tactic.calls()?, tactic)?))
    });
    board.join();
    board.outcome(|solution, _| solution).unwrap()
}

#[test]
fn the_tree_reaches_the_optimum_and_proves_nothing_false_of_a_neighbour() {
    let mut trees = 0;
    for (seed, problem) in (0..40).cartesian_product([Problem::Makespan, Problem::Response, Problem::AdmitCalls]) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let mut calls = random_calls(random, 2);
        let outcome = alone(problem, &calls, |tactic, scaled| {
            timetable::close(tactic, scaled, &Traffic::new(tactic)?, &latest())
        });
        assert_eq!(outcome.value, Some(optimum(problem, &calls)), "{problem} of {calls:?}");
        calls[random.usize(..7)].size = 2;
        for step in &outcome.proof.steps {
            trees += usize::from(matches!(step, Step::Timetable(tree) if !tree.inequalities.is_empty()));
            if let Ok(Fact::Bound(bound)) = apply(step, problem, instance(&calls).view(), &Deadline::new(&|_| true)) {
                assert!(!problem.is_better(&optimum(problem, &calls), &bound), "{problem} of {calls:?}");
            }
        }
    }
    assert!(trees > 40, "only {trees} proofs need an inequality");
}

#[test]
fn the_orders_reach_the_optimum_and_prove_no_more() {
    let mut proofs = 0;
    for (seed, problem) in (0..60).cartesian_product([Problem::Makespan, Problem::Response]) {
        let calls = random_calls(&mut fastrand::Rng::with_seed(seed), 3);
        let optimum = optimum(problem, &calls);
        let outcome =
            alone(problem, &calls, |tactic, scaled| orders::close(tactic, scaled, &Traffic::new(tactic)?, Style::Best));
        assert_eq!(outcome.value.as_ref(), Some(&optimum), "{problem} of {calls:?}");
        for step in outcome.proof.steps {
            let Step::Orders(step) = step else { panic!("only this rule was used") };
            let holds = |bound: Rational, members: Vec<usize>| {
                let step = Step::Orders(Orders { bound: Exact(bound), members, backward: true, energies: Vec::new() });
                apply(&step, problem, instance(&calls).view(), &Deadline::new(&|_| true)).is_ok()
            };
            assert!(holds(optimum.clone(), step.members), "{problem} of {calls:?}");
            assert!(!holds(&optimum + whole(1), (0..calls.len()).collect()), "{problem} of {calls:?}");
            proofs += 1;
        }
    }
    assert!(proofs > 60, "only {proofs} optima need a proof");
}

#[test]
fn the_sweeps_reach_the_optimum_of_admission_or_bound_it() {
    let (problem, mut priced, mut settled) = (Problem::AdmitCalls, 0, 0);
    for seed in 0..80 {
        let (calls, latest) = (random_calls(&mut fastrand::Rng::with_seed(seed), 3), latest());
        let optimum = Some(optimum(problem, &calls));
        let swept = || alone(problem, &calls, |tactic, scaled| time_sweep::close(tactic, scaled, &latest)).value;
        assert_eq!(swept(), optimum, "{calls:?}");
        alone(problem, &calls, |tactic, scaled| timetable::close(tactic, scaled, &Traffic::new(tactic)?, &latest));
        priced += usize::from(!lock(&latest).duals.rows.is_empty());
        assert_eq!(swept(), optimum, "{calls:?}");
        let bounded = alone(problem, &calls, widest::search);
        assert!(bounded.lower <= optimum && optimum <= bounded.upper, "{calls:?}");
        settled += usize::from(bounded.value.is_some());
    }
    assert!(priced > 20 && settled > 20, "{priced} sweeps had prices, and the widest calls settled {settled}");
}

/// Sweeps that are narrow at first take many turns, and each sets aside what the others have shown.
#[test]
fn sweeps_from_both_ends_agree_with_one_that_keeps_every_state() {
    let (deadline, members) = (Deadline::new(&|_| true), (0..18).collect_vec());
    for (seed, problem) in (0..60).cartesian_product([Problem::AdmitCalls, Problem::AdmitData]) {
        let mut random = fastrand::Rng::with_seed(seed);
        let links = (0..NODES).map(|v| json!({"from": v, "to": (v + 1) % NODES, "capacity": CAPACITY})).collect_vec();
        let call = |_| {
            let (from, hops, size) = (random.usize(..NODES), random.usize(1..=2), random.u64(4..=10));
            let (duration, release) = (random.u64(1..=4), random.u64(..8));
            json!({"from": from, "to": (from + hops) % NODES, "bandwidth": size, "duration": duration, "release": release})
        };
        let calls = members.iter().map(call).collect_vec();
        let instance = json!({"kind": "calls", "delay": seed % 2, "links": links, "calls": calls});
        let (instance, latest) = (Instance::from_json(&instance.to_string()).unwrap(), latest());
        let unpriced = lock(&latest).clone();
        run(problem, instance.clone(), |tactic, scaled| {
            timetable::close(tactic, scaled, &Traffic::new(tactic)?, &latest)
        });
        let Instance::Calls(calls) = &instance else { unreachable!() };
        let paths = Paths::of(calls, &members, &deadline).unwrap();
        let mut options = Options::new(problem, calls, &members, &paths, &whole(0)).unwrap();
        let loss = |options: &Options, chosen: Vec<usize>| {
            let rejected =
                options.members.iter().filter(|own| !chosen.iter().any(|option| own.options.contains(option)));
            rejected.filter_map(|own| own.loss).sum::<u64>() as i64
        };
        let best = time_sweep::narrow(&paths, &options, &unpriced.duals, &[], usize::MAX, &deadline).unwrap();
        let least = loss(&options, best.unwrap());
        for (prices, width) in [unpriced, lock(&latest).clone()].into_iter().cartesian_product([1, 2, 5]) {
            for (allowed, expected) in [(least, Some(least)), (least - 1, None)] {
                options.allowed = allowed;
                let found = decide(&paths, &options, &prices.duals, &prices.inequalities, width, &deadline).unwrap();
                assert_eq!(found.map(|chosen| loss(&options, chosen)), expected, "{problem} with seed {seed}");
            }
        }
    }
}

#[test]
fn a_few_crowded_calls_refute_a_schedule_for_all() {
    let call = |k: usize| Call { from: k % NODES, hops: 1, size: 1, duration: 1 };
    let calls = [vec![Call { size: 6, duration: 2, ..call(0) }; 3], (0..13).map(call).collect()].concat();
    let outcome = alone(Problem::Makespan, &calls, |tactic, scaled| {
        orders::close(tactic, scaled, &Traffic::new(tactic)?, Style::Best)
    });
    assert_eq!(outcome.value, Some(whole(4)));
    assert!(matches!(&outcome.proof.steps[..], [Step::Orders(step)] if step.members.len() == 3));
}
