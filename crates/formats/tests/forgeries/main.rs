//! Each rule with a true step, and with forged ones that it must reject for the right reason.

use certiopt_formats::{Instance, Outcome, Solution, verify};
use checker::number::parse_number;
use checker::verify::{Deadline, Fact, Rejection, Verification, apply};
use serde_json::{Value, json};

fn five_cycle() -> Value {
    json!({"kind": "graph", "vertices": 5, "edges": [[1, 2], [2, 3], [3, 4], [4, 5], [5, 1]]})
}

/// Three calls of bandwidth 3/5 from a to b, on one link or on a triangle.
fn three_calls(is_triangle: bool) -> Value {
    let links = [json!({"from": "a", "to": "b"}), json!({"from": "a", "to": "c"}), json!({"from": "c", "to": "b"})];
    json!({"kind": "calls", "links": links[..if is_triangle { 3 } else { 1 }], "calls": vec![json!({"from": "a", "to": "b", "bandwidth": 0.6}); 3]})
}

fn step(problem: &str, instance: &Value, step: Value) -> Result<Fact, Rejection> {
    let instance = Instance::from_json(&instance.to_string()).unwrap();
    apply(&serde_json::from_value(step).unwrap(), problem.parse().unwrap(), instance.view(), &Deadline::new(&|_| true))
}

fn bound(text: &str) -> Result<Fact, Rejection> {
    Ok(Fact::Bound(parse_number(text).unwrap()))
}

macro_rules! assert_rejected {
    ($checked:expr, $variant:ident, $text:literal) => {
        match $checked {
            Err(rejection @ Rejection::$variant(_)) => assert!(rejection.to_string().contains($text), "{rejection}"),
            other => panic!("{other:?}"),
        }
    };
}

mod independent;
mod linear;
mod machines;
mod orders;
mod paths;
mod periods;
mod splits;
mod stock;

fn ones(vertices: &[usize], limit: &str) -> Value {
    json!({"prices": vertices.iter().map(|v| json!([v, "1"])).collect::<Vec<_>>(), "limit": limit})
}

#[test]
fn covering() {
    let on_cycle = |problem, covering| step(problem, &five_cycle(), json!({"covering": covering}));
    assert_eq!(on_cycle("stab", ones(&[0, 1, 2, 3, 4], "2")), bound("5/2"));
    assert_eq!(on_cycle("chromatic", ones(&[0, 1, 2, 3, 4], "2")), bound("3"));
    assert_eq!(on_cycle("max-min", ones(&[0, 1, 2, 3, 4], "2")), bound("2/5"));
    assert_rejected!(on_cycle("stab", ones(&[0, 1, 2], "1")), False, "set 1, 3");
    assert_rejected!(on_cycle("stab", ones(&[0, 0, 0], "1")), Malformed, "twice");
    assert_rejected!(on_cycle("stab", ones(&[5], "1")), Malformed, "lacks");
    assert_rejected!(on_cycle("stab", ones(&[0], "0")), Malformed, "positive");
    assert_rejected!(on_cycle("qstab", ones(&[0], "1")), Malformed, "does not apply");
    // One unit in 10^40 is far below what the search's machine integers see.
    let big = format!("1{:040}", 0);
    let close =
        |limit: String| on_cycle("stab", json!({"prices": [[0, big], [2, format!("1{:040}", 1)]], "limit": limit}));
    assert_eq!(close(format!("2{:040}", 1)), bound("1"));
    assert_rejected!(close(format!("2{:040}", 0)), False, "set 1, 3");
}

#[test]
fn bottlenecks() {
    let path = json!({"kind": "graph", "vertices": 3, "edges": [[1, 2], [2, 3]]});
    let fair = |frequencies: [&str; 3], levels: Value| {
        step("max-min", &path, json!({"bottlenecks": {"frequencies": frequencies, "levels": levels}}))
    };
    let edges = json!([ones(&[0, 1], "1"), ones(&[1, 2], "1")]);
    assert!(matches!(fair(["1/2"; 3], edges.clone()), Ok(Fact::Fair { .. })));
    assert_rejected!(fair(["2/3", "1/3", "2/3"], edges.clone()), False, "vertex 2 from rising");
    assert_rejected!(fair(["1/2", "1/2", "1/3"], edges), False, "inequality 2");
    assert_rejected!(fair(["1/3"; 3], json!([ones(&[0, 1, 2], "1")])), False, "priced above");
}

#[test]
fn cliques() {
    assert_eq!(step("qstab", &five_cycle(), json!({"cliques": {"bound": "2"}})), bound("2"));
    assert_rejected!(step("qstab", &five_cycle(), json!({"cliques": {"bound": "1.999"}})), False, "is heavier");
}

#[test]
fn density() {
    let shares = json!({"kind": "shares", "weights": [3, 2, 1]});
    let below = |c: &str| step("perfect-max", &shares, json!({"density": {"bound": c, "members": [0, 1, 2]}}));
    assert_eq!(below("1"), bound("1"));
    assert_rejected!(below("1.001"), False, "all the slots");
    assert_rejected!(
        step("rigid", &five_cycle(), json!({"density": {"bound": "3", "members": [0, 1, 2]}})),
        False,
        "do not conflict"
    );
}

#[test]
fn merges() {
    let shares =
        json!({"kind": "shares", "weights": [5, 3, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]});
    for (problem, optimum) in [("tree-max", "16/15"), ("tree-ave", "151/150")] {
        let above = parse_number(optimum).unwrap() + parse_number("1e-50").unwrap();
        for split_below in [0, 2, 5, 8] {
            let below = |c: String| step(problem, &shares, json!({"merges": {"bound": c, "split_below": split_below}}));
            assert_eq!(below(optimum.into()), bound(optimum));
            assert_rejected!(below(above.to_string()), False, "better tree");
        }
    }
    assert_rejected!(
        step("tree-max", &shares, json!({"merges": {"bound": "1", "split_below": 1000}})),
        TooLarge,
        "period"
    );
}

#[test]
fn flow() {
    let lengths = |lengths: Value, members: Value| {
        step("makespan", &three_calls(true), json!({"flow": {"lengths": lengths, "members": members}}))
    };
    // A length on one link says nothing, because the calls can go round it.
    assert_eq!(lengths(json!([[0, 1]]), json!([0, 1, 2])), bound("0"));
    assert_eq!(lengths(json!([[0, 1], [1, 1]]), json!([0, 1, 2])), bound("1"));
    assert_rejected!(lengths(json!([[0, 1], [1, 1]]), json!([0, 1, 2, 0, 1, 2])), Malformed, "twice");
    assert_rejected!(lengths(json!([[0, 0]]), json!([0])), Malformed, "positive length");
}

#[test]
fn packing() {
    let priced = |is_triangle, links: Value, price: u64| {
        let packing = json!({"links": links, "prices": [[0, price], [1, price], [2, price]], "limit": 1});
        step("makespan", &three_calls(is_triangle), json!({"packing": packing}))
    };
    assert_eq!(priced(false, json!([0]), 1), bound("3"));
    assert_rejected!(priced(false, json!([0]), 2), False, "can run together");
    assert_rejected!(priced(false, json!([]), 1), False, "calls 1, 2, 3");
    assert_rejected!(priced(true, json!([0]), 1), False, "calls 1, 2, 3");
    assert_rejected!(priced(false, json!([0]), u64::MAX), TooLarge, "price");
}

#[test]
fn congestion() {
    let priced = |is_triangle, time: u64, unit: &str| {
        step("admit-calls", &three_calls(is_triangle), json!({"congestion": {"prices": [[0, time, 1]], "unit": unit}}))
    };
    assert_eq!(priced(false, 0, "5/9"), bound("1/3"));
    // A price that the calls avoid, in time or by another path, only adds to the bound.
    assert_eq!(priced(false, 1, "5/9"), bound("4/3"));
    assert_eq!(priced(true, 0, "5/9"), bound("4/3"));
    assert_rejected!(priced(false, 0, "-1"), Malformed, "not positive");
}

#[test]
fn refutation() {
    let edge = json!({"kind": "graph", "vertices": 2, "edges": [[1, 2]]});
    let refute = |c: &str, lrat: &str| {
        step("chromatic", &edge, json!({"refutation": {"bound": c, "members": [0, 1], "lrat": lrat}}))
    };
    // With one colour, clauses 2 and 3 give it to each vertex and clause 7 forbids that.
    assert_eq!(refute("2", "8 2 0 2 0\n9 0 8 3 7 0\n"), bound("2"));
    assert_rejected!(refute("2", "8 0 2 3 0\n"), Refutation, "no conflict");
    assert_rejected!(refute("2", "8 0 7 2 3 0\n"), Refutation, "not a unit");
    assert_rejected!(refute("2", "8 0 8 0\n"), Refutation, "no clause 8");
    assert_rejected!(refute("2", "8 0 -2 0\n"), Refutation, "no clause -2");
    assert_rejected!(refute("2", "8 -2147483648 0 2 0\n"), Refutation, "no variable");
    assert_rejected!(refute("2", "8 2 0 2 0\n"), Refutation, "without the empty clause");
    assert_rejected!(refute("3", "8 0 2 3 7 0\n"), Refutation, "number");
    assert_rejected!(refute("1000000000000", ""), TooLarge, "literals");
    assert_rejected!(
        step("p-fair", &edge, json!({"refutation": {"members": [0], "slots": u64::MAX, "lrat": ""}})),
        TooLarge,
        "literals"
    );
    assert_rejected!(
        step("stab", &edge, json!({"refutation": {"bound": "3", "members": [], "lrat": ""}})),
        Malformed,
        "no formula"
    );
}

fn bins(capacity: u64, sizes: &[u64]) -> Value {
    let calls: Vec<_> = sizes.iter().map(|size| json!({"from": "a", "to": "b", "bandwidth": size})).collect();
    json!({"kind": "calls", "links": [{"from": "a", "to": "b", "capacity": capacity}], "calls": calls})
}

fn leaf(kinds: &[usize], limit: u64) -> Value {
    json!({"leaf": {"prices": kinds.iter().map(|kind| [*kind, 1]).collect::<Vec<_>>(), "limit": limit}})
}

#[test]
fn branching_on_colours() {
    let tree = |bound: u64, nodes: &[Value]| {
        step(
            "chromatic",
            &five_cycle(),
            json!({"branching": {"bound": bound, "members": [0, 1, 2, 3, 4], "nodes": nodes}}),
        )
    };
    // Vertices 0 and 2 together form a triangle with 3 and 4, and apart one with 1.
    let (pair, joined, parted) = (json!({"pair": [0, 2]}), leaf(&[3, 4, 5], 1), leaf(&[0, 1, 2], 1));
    let nodes = [pair.clone(), joined.clone(), parted.clone()];
    assert_eq!(tree(3, &nodes), bound("3"));
    assert_rejected!(tree(4, &nodes), False, "do not exceed what 3 sets");
    assert_rejected!(tree(0, &nodes), Malformed, "bound is 0");
    assert_rejected!(tree(3, &nodes[..2]), Malformed, "lacks a child");
    assert_rejected!(tree(3, &[]), Malformed, "lacks a child");
    assert_rejected!(tree(3, &[&nodes[..], &nodes[2..]].concat()), Malformed, "follow the end");
    // Each leaf under other decisions than its own.
    assert_rejected!(tree(3, &nodes[2..]), False, "set of kinds 0, 2");
    assert_rejected!(tree(3, &[pair.clone(), parted.clone(), parted.clone()]), False, "node 1 do not exceed");
    assert_rejected!(tree(3, &[pair, joined.clone(), joined.clone()]), Malformed, "lacks");
    assert_rejected!(tree(3, &[json!({"pair": [0, 3]}), joined.clone(), parted.clone()]), False, "node 1");
    assert_rejected!(tree(3, &[json!({"pair": [0, 0]}), joined, parted]), Malformed, "kind 0 lacks");
}

#[test]
fn branching_with_cuts() {
    let instance = bins(100, &[39, 38, 37, 36, 35, 34, 40]);
    let priced = |limit: u64, cut: Value| {
        let leaf = json!({"prices": [[0, 1], [1, 1], [2, 1]], "cuts": [cut], "limit": limit});
        step(
            "makespan",
            &instance,
            json!({"branching": {"bound": 2, "members": [0, 1, 2], "link": 0, "nodes": [{"leaf": leaf}]}}),
        )
    };
    let cut = |kinds: &[usize], divisor: u64, price: u64| json!({"kinds": kinds, "divisor": divisor, "price": price});
    assert_eq!(priced(1, cut(&[0, 1, 2], 2, 1)), bound("2"));
    assert_rejected!(priced(1, cut(&[0, 1, 2], 1, 1)), False, "do not exceed");
    assert_rejected!(priced(1, cut(&[0, 1, 2], 2, 2)), False, "do not exceed");
    assert_rejected!(priced(1, cut(&[0, 1, 2], 0, 1)), Malformed, "positive divisor");
    assert_rejected!(priced(1, cut(&[0, 1, 3], 2, 1)), Malformed, "kinds that exist");
    assert_rejected!(priced(1, cut(&[0], 2, u64::MAX)), TooLarge, "highest price");

    // Seven items of which no three share a bin, with room to spare. Only the cut tells a pair from two single items.
    let all = [0, 1, 2, 3, 4, 5, 6];
    let seven = |cut: Value| {
        let leaf = json!({"prices": all.map(|kind| [kind, 2]), "cuts": [cut], "limit": 3});
        step(
            "makespan",
            &instance,
            json!({"branching": {"bound": 4, "members": all, "link": 0, "nodes": [{"leaf": leaf}]}}),
        )
    };
    assert_eq!(seven(cut(&all, 2, 1)), bound("4"));
    assert_rejected!(seven(cut(&all, 3, 1)), False, "above the limit");
    assert_rejected!(seven(cut(&all, 2, 0)), False, "above the limit");
    assert_rejected!(seven(cut(&all[1..], 2, 1)), False, "above the limit");
}

#[test]
fn branching_with_forced_bins() {
    // The leaf claims that no bin holds two items of the kinds that are `left`.
    let forced = |sizes: &[u64], bound: u64, forced: Value, left: &[usize]| {
        let members: Vec<_> = (0..sizes.len()).collect();
        let tree = json!({"bound": bound, "members": members, "link": 0, "forced": forced, "nodes": [leaf(left, 1)]});
        step("makespan", &bins(20, sizes), json!({"branching": tree}))
    };
    assert_eq!(forced(&[14, 12, 11, 6], 3, json!([[0, 3]]), &[1, 2]), bound("3"));
    assert_rejected!(forced(&[14, 12, 11, 6], 3, json!([[1, 3]]), &[0, 2]), False, "not exactly full");
    assert_rejected!(forced(&[14, 12, 11, 6], 3, json!([[0, 3], [0, 3]]), &[1, 2]), Malformed, "kind 0 lacks");
    assert_rejected!(forced(&[14, 12, 11, 6], 1, json!([[0, 3]]), &[1, 2]), Malformed, "more bins than");
    assert_rejected!(forced(&[14, 12, 11, 6], 3, json!([[0]]), &[1, 2]), Malformed, "two or three");
    // These fit into three bins, but not if 10, 6 and 4 share one.
    assert_rejected!(forced(&[15, 13, 10, 9, 6, 4], 4, json!([[2, 4, 5]]), &[0, 1, 3]), False, "not the only way");
    assert_eq!(forced(&[15, 13, 11, 10, 6, 4], 4, json!([[3, 4, 5]]), &[0, 1, 2]), bound("4"));
}

#[test]
fn a_tree_counts_only_calls_that_must_use_its_link() {
    let tree = json!({"branching": {"bound": 3, "members": [0, 1, 2], "link": 0, "nodes": [leaf(&[0], 1)]}});
    assert_eq!(step("makespan", &three_calls(false), tree.clone()), bound("3"));
    assert_rejected!(step("makespan", &three_calls(true), tree.clone()), Malformed, "not forced");
    assert_rejected!(step("admit-calls", &three_calls(false), tree), Malformed, "does not apply");
}

#[test]
fn mycielski() {
    let tower = |problem, graph: &Value, clique: Value, cones: Value| {
        step(problem, graph, json!({"mycielski": {"clique": clique, "cones": cones}}))
    };
    let on_cycle = |problem, cones| tower(problem, &five_cycle(), json!([0, 1]), cones);
    let cone = json!([{"levels": [[2, 4]], "apex": 3}]);
    assert_eq!(on_cycle("chromatic", cone.clone()), bound("3"));
    assert_eq!(on_cycle("stab", cone.clone()), bound("5/2"));
    // A longer odd cycle maps onto this one, and proves less.
    assert_eq!(on_cycle("stab", json!([{"levels": [[0, 1], [2, 4]], "apex": 3}])), bound("7/3"));
    assert_rejected!(on_cycle("chromatic", json!([{"levels": [], "apex": 2}])), False, "do not conflict");
    assert_rejected!(on_cycle("chromatic", json!([{"levels": [[4, 2]], "apex": 3}])), False, "do not conflict");
    assert_rejected!(on_cycle("chromatic", json!([{"levels": [[2]], "apex": 3}])), Malformed, "one vertex for each");
    assert_rejected!(on_cycle("chromatic", json!([{"levels": [[2, 4]], "apex": 5}])), Malformed, "lacks");
    assert_rejected!(tower("chromatic", &five_cycle(), json!([0, 2]), json!([])), False, "do not conflict");
    // A single vertex has no edge to carry the argument.
    let lone = json!([{"levels": [[0]], "apex": 1}]);
    assert_rejected!(tower("chromatic", &five_cycle(), json!([0]), lone), Malformed, "two vertices");
    let mut weighted = five_cycle();
    weighted["weights"] = json!([1, 1, 1, "1/2", 1]);
    assert_eq!(tower("stab", &weighted, json!([0, 1]), cone.clone()), bound("5/4"));
    weighted["weights"][3] = json!(0);
    assert_rejected!(tower("chromatic", &weighted, json!([0, 1]), cone), Malformed, "weight 0");
}

#[test]
fn cover() {
    let covered = |sets: &[[usize; 2]], parts: &str| {
        let sets: Vec<_> = sets.iter().map(|set| json!([set, "1"])).collect();
        step("qstab", &five_cycle(), json!({"cover": {"sets": sets, "parts": parts}}))
    };
    let sets = [[0, 2], [1, 3], [2, 4], [3, 0], [4, 1]];
    assert_eq!(covered(&sets, "2"), bound("2"));
    assert_rejected!(covered(&sets, "3"), False, "not covered");
    assert_rejected!(covered(&sets[1..], "2"), False, "vertex 1 is not covered");
    assert_rejected!(covered(&[[0, 1], [2, 3], [4, 0]], "1"), False, "which conflict");
    assert_rejected!(covered(&[[0, 0]], "1"), Malformed, "twice");
    assert_rejected!(covered(&sets, "0"), Malformed, "positive");
}

#[test]
fn the_search_for_cliques_is_exact_on_one_core_and_on_several() {
    /// The size of a largest clique within `open`, by plain enumeration.
    fn largest(rows: &[u128], mut open: u128) -> usize {
        let mut best = 0;
        while open.count_ones() as usize > best {
            let v = open.trailing_zeros() as usize;
            open &= open - 1;
            best = best.max(1 + largest(rows, open & rows[v]));
        }
        best
    }
    for seed in 0..90 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (count, density) = [(24, 0.85), (45, 0.7), (70, 0.55), (120, 0.4)][seed as usize % 4];
        let pairs = (0..count).flat_map(|u| (0..u).map(move |v| (u, v)));
        let edges: Vec<_> = pairs.filter(|_| random.f64() < density).collect();
        let mut rows = vec![0u128; count];
        edges.iter().for_each(|&(u, v)| rows[v] |= 1 << u);
        let size = largest(&rows, (1 << count) - 1);
        let edges: Vec<_> = edges.iter().map(|&(u, v)| [u + 1, v + 1]).collect();
        let graph =
            Instance::from_json(&json!({"kind": "graph", "vertices": count, "edges": edges}).to_string()).unwrap();
        for cores in [1, 3] {
            let at_most = |size: usize| {
                let step = serde_json::from_value(json!({"cliques": {"bound": size.to_string()}})).unwrap();
                apply(&step, "qstab".parse().unwrap(), graph.view(), &Deadline::new(&|_| true).with_cores(cores))
            };
            assert_eq!(at_most(size), bound(&size.to_string()), "seed {seed}");
            assert_rejected!(at_most(size - 1), False, "is heavier");
        }
    }
}

#[test]
fn a_huge_bound_is_declined_before_its_periods_are_tried() {
    let shares = json!({"kind": "shares", "weights": [4, 4, 3, 1]});
    let refutation = json!({"refutation": {"bound": "13712", "members": [0, 1, 2, 3], "lrat": ""}});
    assert_rejected!(step("perfect-ave", &shares, refutation), TooLarge, "period above 20000");
}

#[test]
fn every_form_of_a_solution_counts() {
    let edge =
        Instance::from_json(r#"{"kind": "graph", "vertices": 2, "edges": [[1, 2]], "weights": [0.5, 0.5]}"#).unwrap();
    let value = |problem: &str, others: &str| {
        let solution =
            Solution::from_json(&format!(r#"{{"cycle": [[1], [2]], "frequencies": [0, 0], {others}}}"#), &edge)
                .unwrap();
        solution
            .value(problem.parse().unwrap(), &edge)
            .map(|value| value.map(|value| value.to_string()))
            .map_err(|error| error.cause().to_owned())
    };
    assert_eq!(value("rigid", r#""periods": [2, 2], "offsets": [0, 1]"#), Ok(Some("1".into())));
    assert_eq!(value("rigid", r#""periods": [2, 1000], "offsets": [0, 1]"#), Ok(Some("500".into())));
    assert_eq!(
        value("p-fair", r#""periods": [2, null], "offsets": [0, null]"#),
        Err("vertex 2 is served at 0, not at 1/2".into())
    );
    assert_eq!(value("chromatic", r#""colors": [null, null]"#), Err("vertex 1 gets 0 but asks for 1/2".into()));
}

#[test]
fn statement() {
    let instance = Instance::from_json(&five_cycle().to_string()).unwrap();
    let sets = [[1, 3], [2, 4], [3, 5], [4, 1], [5, 2]].map(|vertices| json!({"vertices": vertices, "weight": "1/2"}));
    let stated = |changes: Value| {
        let mut result = json!({
            "format": "certiopt-result/1", "problem": "stab", "status": "solved", "evidence": "certified", "answer": false,
            "value": "5/2", "lower": "5/2", "upper": "5/2", "solution": {"sets": sets},
            "proof": {"version": 1, "steps": [{"covering": ones(&[0, 1, 2, 3, 4], "2")}]},
        });
        changes.as_object().unwrap().iter().for_each(|(key, value)| result[key] = value.clone());
        verify(&instance, &Outcome::from_json(&result.to_string(), &instance).unwrap())
    };
    assert_eq!(stated(json!({})), Ok(Verification::Certified));
    assert_eq!(stated(json!({"status": "open", "value": null, "lower": "2"})), Ok(Verification::Certified));
    assert!(
        matches!(stated(json!({"evidence": "solver", "proof": null})), Ok(Verification::Unproved { gap }) if gap.contains("only 1 is proved"))
    );
    assert_rejected!(stated(json!({"proof": null})), Unsupported, "only 1 is proved");
    assert_rejected!(stated(json!({"answer": true})), Unsupported, "the answer");
    assert_rejected!(stated(json!({"value": "2"})), Unsupported, "one value");
    assert_rejected!(stated(json!({"status": "open"})), Unsupported, "no value");
    assert_rejected!(stated(json!({"value": "2", "lower": "2", "upper": "2"})), Unsupported, "the value 5/2");
    assert_rejected!(stated(json!({"solution": null})), Unsupported, "no solution");
    assert_rejected!(stated(json!({"solution": {"colors": [0, 1, 0, 1, 0]}})), InvalidSolution, "colour 0");
}

#[test]
fn a_deadline_ends_a_proof_of_many_cheap_steps() {
    let instance = Instance::from_json(&five_cycle().to_string()).unwrap();
    let steps = vec![json!({"covering": ones(&[0], "1")}); 3];
    let result = json!({"format": "certiopt-result/1", "problem": "stab", "status": "open", "evidence": "certified",
        "proof": {"version": 1, "steps": steps}});
    let outcome = Outcome::from_json(&result.to_string(), &instance).unwrap();
    assert_eq!(verify(&instance, &outcome), Ok(Verification::Certified));
    assert_eq!(certiopt_formats::verify_until(&instance, &outcome, &|| true), Err(Rejection::Abandoned));
}
