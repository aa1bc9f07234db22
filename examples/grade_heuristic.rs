//! Grades a heuristic of one's own against certified optima: `cargo run --release --example grade_heuristic`.

use certiopt::{Calls, Error, Instance, Problem, Settings, Solution, Verdict, check, generate, parse_number};
use std::cmp::Reverse;

/// First fit by falling bandwidth, for calls of duration 1 on a tree.
fn widest_first(calls: &Calls) -> Vec<usize> {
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
    starts
}

fn main() -> Result<(), Error> {
    let claim = parse_number("4/3")?;
    for seed in 0..10 {
        let instance = generate("star links=4 calls=16", seed)?;
        let Instance::Calls(calls) = &instance else { continue };
        let solution = Solution::from_json(&format!(r#"{{"starts": {:?}}}"#, widest_first(calls)), &instance)?;
        match check(Problem::Makespan, &instance, &solution, None, &Settings::default())? {
            Verdict::Valid(grade) => {
                let Some([_, ratio]) = grade.ratio else { continue };
                let remark = if ratio > claim.clone().into() { ", above the claim" } else { "" };
                println!("seed {seed}: ratio {ratio}{remark}");
            }
            other => println!("seed {seed}: {other}"),
        }
    }
    Ok(())
}
