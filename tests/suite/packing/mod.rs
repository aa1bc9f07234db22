//! Bin packing under its own name: its rules, its messages, and claims as papers state them.

mod demands;
mod names;
mod released;

use crate::common::Scratch;
use crate::solvers::certified;
use certiopt::{Instance, Problem, Rational, generate, run};
use serde_json::Value;

fn sizes(instance: &Instance) -> Vec<Rational> {
    let Instance::Packing(packing) = instance else { panic!("the family gives no packing") };
    packing.sizes().to_vec()
}

/// The rule by its definition: every open bin is looked at.
fn by_definition(rule: &str, sizes: &[Rational]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    if rule.ends_with("decreasing") {
        order.sort_by(|&a, &b| sizes[b].cmp(&sizes[a]));
    }
    let (mut loads, mut bins) = (Vec::<Rational>::new(), vec![0; sizes.len()]);
    for i in order {
        let mut roomy = (0..loads.len()).filter(|&bin| &loads[bin] + &sizes[i] <= Rational::from_integer(1.into()));
        let chosen = match &rule[..4] {
            "next" => roomy.find(|bin| bin + 1 == loads.len()),
            "firs" => roomy.next(),
            "best" => roomy.min_by_key(|&bin| -&loads[bin]),
            _ => roomy.min_by_key(|&bin| &loads[bin]),
        };
        bins[i] = chosen.unwrap_or(loads.len());
        loads.resize(loads.len().max(bins[i] + 1), Rational::default());
        loads[bins[i]] += &sizes[i];
    }
    bins
}

#[test]
fn each_rule_follows_its_definition() {
    for seed in 0..200 {
        let instance = generate(&format!("packing items={} grain=8", seed % 20), seed).unwrap();
        for rule in ["next-fit", "first-fit", "best-fit", "worst-fit", "first-fit-decreasing", "best-fit-decreasing"] {
            let packed: Value = serde_json::from_str(&run(rule, &instance).unwrap().to_json(&instance)).unwrap();
            assert_eq!(packed["starts"], Value::from(by_definition(rule, &sizes(&instance))), "{rule}, seed {seed}");
        }
    }
}

#[test]
fn the_two_names_have_the_optima_of_their_bases() {
    for seed in 0..20 {
        let (items, graph) = (generate("packing items=9", seed).unwrap(), generate("gnp n=9", seed).unwrap());
        assert_eq!(certified(Problem::BinPacking, &items).value, certified(Problem::Makespan, &items).value);
        let clique = certified(Problem::MaxClique, &graph);
        assert_eq!((clique.value, clique.answer), (certified(Problem::Qstab, &graph).value, None));
    }
}

fn with_items() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("four.bpp", "4\n10\n6\n4\n7\n3\n");
    scratch.write("three.json", r#"{"starts": [1, 1, 5, 9]}"#);
    scratch
}

#[test]
fn messages_speak_of_items_and_bins() {
    let scratch = with_items();
    scratch.run("solve bin-packing four.bpp").exits(0).says("bin-packing: 2; certified").says("holds 10: items 1, 2");
    scratch.run("check bin-packing four.bpp three.json").exits(0).says("ratio 3/2").says("bin_loads: [10, 7, 3]");
    scratch.write("full.json", r#"{"starts": [2, 2, 0, 2]}"#);
    scratch.run("check bin-packing four.bpp full.json").exits(1).says("bin 2 holds 13: items 1, 2, 4");
    scratch.write("wide.bpp", "2\n10\n6\n11\n");
    scratch.run("solve bin-packing wide.bpp").exits(2).says("item 2 has the size 11");
    scratch.run("generate star -o star.json").exits(0);
    scratch.run("solve bin-packing star.json").exits(2).says("no bin packing");
    scratch.run("run ffd star.json").exits(2).says("no bin packing");
}

#[test]
fn a_claim_may_have_an_offset_and_a_rounding() {
    let scratch = with_items();
    for (claim, exit) in
        [("OPT+1", 0), ("11/9OPT+6/9", 0), ("11/9OPT+1/2", 1), ("ceil(1.1OPT)", 0), ("floor(1.4OPT)", 1)]
    {
        scratch.run(&format!("check bin-packing four.bpp three.json --claim {claim}")).exits(exit);
    }
    scratch.write("triangle.col", "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n");
    scratch.write("pair.json", r#"{"clique": [1, 2]}"#);
    for (claim, exit) in [("OPT-1", 0), ("3/4OPT", 1), ("floor(3/4OPT)", 0), ("2OPT", 2)] {
        scratch.run(&format!("check max-clique triangle.col pair.json --claim {claim}")).exits(exit);
    }
    scratch.write(
        "plan.toml",
        "problem = 'bin-packing'\ninstances = ['four.bpp']\nalgorithms = ['ffd']\nclaim = 'OPT - 1'",
    );
    scratch.run("batch plan.toml --out rows").exits(1).says("against OPT - 1");
    scratch.run("verify rows").exits(0);
}

#[test]
fn a_solvers_word_settles_no_claim() {
    let scratch = with_items();
    scratch.write(
        "word.json",
        r#"{"format": "certiopt-result/1", "problem": "bin-packing", "status": "solved", "evidence": "solver",
            "value": "3", "lower": "3", "upper": "3", "solution": {"starts": [0, 0, 1, 2]}}"#,
    );
    for claim in ["--claim 1", "--claim OPT", "--algorithm ffd"] {
        scratch.run(&format!("check bin-packing four.bpp three.json --optimum word.json {claim}")).exits(3);
    }
}
