//! Grades a heuristic of one's own against certified optima: `cargo run --release --example grade_heuristic`.

use certiopt::{Audit, Calls, Error, Instance, Problem, Settings, Solution, Source, Subject};
use std::cmp::Reverse;

/// First fit by falling bandwidth, for calls of duration 1 on a tree.
fn widest_first(calls: &Calls) -> Vec<Option<u64>> {
    let network = calls.network();
    let unused: Vec<_> = network.links().iter().map(|link| link.capacity.clone()).collect();
    let mut free = vec![unused; calls.calls().len()];
    let mut starts = vec![0; calls.calls().len()];
    let mut order: Vec<_> = calls.calls().iter().enumerate().collect();
    order.sort_by_key(|(_, call)| Reverse(&call.bandwidth));
    for (i, call) in order {
        let path = network.shortest_path(call.from, call.to, |_| true).unwrap_or_default();
        starts[i] = free.iter().take_while(|step| path.iter().any(|&link| step[link] < call.bandwidth)).count();
        path.iter().for_each(|&link| free[starts[i]][link] -= &call.bandwidth);
    }
    starts.into_iter().map(|start| Some(start as u64)).collect()
}

fn main() -> Result<(), Error> {
    let heuristic = Subject::function(Problem::Makespan, "widest first", |instance| match instance {
        Instance::Calls(calls) => Solution::starts(instance, &widest_first(calls)),
        _ => Err(Error::input("it schedules calls")),
    });
    let audit = Audit::new(heuristic.claiming("4/3 OPT + 1".parse()?)?);
    println!("{}", audit.run(&Source::Family("star links=4 calls=16", 0, 10), &Settings::default())?);
    Ok(())
}
