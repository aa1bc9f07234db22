//! The rule `independent`, and the rule `cliques` on independent sets and on sparse graphs.

use super::*;
use itertools::Itertools;

fn independent(problem: &str, graph: &Value, reductions: Value, parts: Value) -> Result<Fact, Rejection> {
    step(problem, graph, json!({"independent": {"reductions": reductions, "parts": parts}}))
}

fn part(members: &[usize], limit: u64, eliminate: bool) -> Value {
    json!({"members": members, "limit": limit.to_string(), "eliminate": eliminate})
}

#[test]
fn a_reduction_needs_its_edges() {
    let reduce = |problem, reduction: Value| independent(problem, &five_cycle(), json!([reduction]), json!([]));
    assert_eq!(reduce("independent-set", json!({"clique": [[0, 1], "1"]})), bound("4"));
    assert_eq!(reduce("vertex-cover", json!({"clique": [[0, 1], "1"]})), bound("1"));
    assert_eq!(reduce("max-clique", json!({"clique": [[0, 2], "1"]})), bound("4"));
    assert_rejected!(reduce("max-clique", json!({"clique": [[0, 1], "1"]})), False, "do not conflict");
    assert_rejected!(reduce("independent-set", json!({"clique": [[0, 2], "1"]})), False, "do not conflict");
    assert_rejected!(reduce("independent-set", json!({"clique": [[0, 0], "1"]})), Malformed, "twice");
    assert_rejected!(reduce("independent-set", json!({"clique": [[0, 1], "-1"]})), Malformed, "whole numbers");
    assert_rejected!(reduce("independent-set", json!({"dominated": [0, 1]})), False, "cannot take the place");
    assert_rejected!(reduce("independent-set", json!({"dominated": [0, 0]})), Malformed, "twice");
    assert_rejected!(reduce("independent-set", json!({"dominated": [0, 5]})), Malformed, "lacks");
    assert_rejected!(reduce("chromatic", json!({"dominated": [0, 1]})), Malformed, "does not apply");
    let edge = json!({"kind": "graph", "vertices": 2, "edges": [[1, 2]], "weights": ["1/2", "1/3"]});
    let drop = |pair: [usize; 2]| independent("independent-set", &edge, json!([{"dominated": pair}]), json!([]));
    assert_eq!(drop([1, 0]), bound("1/2"));
    assert_rejected!(drop([0, 1]), False, "cannot take the place");
}

#[test]
fn a_part_needs_its_limit() {
    for eliminate in [false, true] {
        let with = |members: &[usize], limit| {
            independent("independent-set", &five_cycle(), json!([]), json!([part(members, limit, eliminate)]))
        };
        assert_eq!(with(&[3, 1, 0, 4, 2], 2), bound("2"));
        assert_eq!(with(&[0, 1], 1), bound("4"));
        assert_rejected!(with(&[0, 1, 2, 3, 4], 1), False, "exceeds the limit");
        assert_rejected!(with(&[0, 0], 1), Malformed, "twice");
    }
    let star = json!({"kind": "graph", "vertices": 40, "edges": (2..=40).map(|v| [1, v]).collect_vec()});
    let hub_first = json!([part(&(0..40).collect_vec(), 39, true)]);
    assert_rejected!(independent("independent-set", &star, json!([]), hub_first), TooLarge, "tables");
    assert_eq!(step("vertex-cover", &five_cycle(), json!({"cliques": {"bound": "2"}})), bound("3"));
    assert_rejected!(step("independent-set", &five_cycle(), json!({"cliques": {"bound": "1"}})), False, "is heavier");
}

fn random_graph(count: usize, density: u8, random: &mut fastrand::Rng) -> (Vec<[usize; 2]>, Vec<u64>, Value) {
    let edges = (0..count).array_combinations().filter(|_| random.u8(..) < density).collect_vec();
    let weights = (0..count).map(|_| random.u64(0..5)).collect_vec();
    let named = edges.iter().map(|edge| edge.map(|v| v + 1)).collect_vec();
    let graph = json!({"kind": "graph", "vertices": count, "edges": named, "weights": weights});
    (edges, weights, graph)
}

#[test]
fn no_steps_prove_less_than_the_heaviest_set() {
    const COUNT: usize = 9;
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (edges, weights, graph) = random_graph(COUNT, random.u8(40..220), random);
        let sets = (0..COUNT).powerset().filter(|set| edges.iter().all(|edge| !edge.iter().all(|v| set.contains(v))));
        let most: u64 = sets.map(|set| set.iter().map(|&v| weights[v]).sum()).max().unwrap();
        let mut order = (0..COUNT).collect_vec();
        random.shuffle(&mut order);
        let mut reductions = Vec::new();
        for round in 0..30 {
            let least = |eliminate| {
                let proves = |limit| {
                    independent("independent-set", &graph, json!(reductions), json!([part(&order, limit, eliminate)]))
                };
                (0..).find_map(|limit| proves(limit).ok()).unwrap()
            };
            let Fact::Bound(proved) = least(round % 2 == 0) else { panic!("no bound") };
            let most = parse_number(&most.to_string()).unwrap();
            assert!(proved >= most && (round > 0 || proved == most), "seed {seed}");
            let ends = [(); 2].map(|()| random.usize(..COUNT));
            reductions.push(if round % 4 == 3 { json!({"clique": [ends, "1"]}) } else { json!({"dominated": ends}) });
            if independent("independent-set", &graph, json!(reductions), json!([])).is_err() {
                reductions.pop();
            }
        }
    }
}

#[test]
fn the_heaviest_clique_of_a_sparse_graph_is_the_least_bound() {
    for seed in 0..40 {
        let (edges, weights, graph) = random_graph(200, 12, &mut fastrand::Rng::with_seed(seed));
        let (mut cliques, mut most) = (vec![Vec::new()], 0);
        while let Some(clique) = cliques.pop() {
            most = most.max(clique.iter().map(|&v| weights[v]).sum());
            let joins = |v: &usize| clique.iter().all(|&u| edges.binary_search(&[u, *v]).is_ok());
            cliques.extend((0..200).filter(joins).map(|v| [&clique[..], &[v]].concat()));
        }
        let holds = |bound: u64| step("max-clique", &graph, json!({"cliques": {"bound": bound.to_string()}})).is_ok();
        assert!(holds(most) && !holds(most - 1), "seed {seed}");
    }
}

#[test]
fn a_tree_must_close_every_case() {
    let edges = json!([[0, 1], [1, 2], [2, 3], [3, 4], [0, 4]]);
    let tree = |limit: &str, cliques: &Value, nodes: Value| {
        step(
            "independent-set",
            &five_cycle(),
            json!({"relaxation": {"limit": limit, "cliques": cliques, "nodes": nodes}}),
        )
    };
    let duals = |cliques: &[usize], parts: u64| {
        json!(cliques.iter().map(|k| json!([k, (parts << 19).to_string()])).collect_vec())
    };
    let halves = duals(&[0, 1, 2, 3, 4], 1);
    assert_eq!(tree("2", &edges, json!([{"leaf": halves}])), bound("2"));
    assert_rejected!(tree("1", &edges, json!([{"leaf": halves}])), False, "leave a heavier set");
    let (with, without) = (json!({"leaf": duals(&[2], 2)}), json!({"leaf": duals(&[1, 3], 2)}));
    assert_eq!(tree("2", &edges, json!([{"split": [0]}, with, without])), bound("2"));
    assert_rejected!(tree("2", &edges, json!([{"split": [0]}, without, with])), False, "node 1");
    assert_rejected!(tree("2", &edges, json!([{"split": [0]}, with])), Malformed, "lacks a child");
    assert_rejected!(tree("2", &edges, json!([{"split": []}, with, without])), False, "node 2");
    assert_rejected!(tree("1", &edges, json!([{"fix": halves}, {"leaf": []}])), False, "node 1");
    assert_rejected!(tree("1", &json!([[0, 1, 2, 3, 4]]), json!([{"leaf": duals(&[0], 2)}])), False, "do not conflict");
    assert_rejected!(tree("2", &edges, json!([{"leaf": [[0, "-1"]]}])), Malformed, "whole numbers");
    assert_rejected!(tree("2", &edges, json!([{"leaf": duals(&[5], 2)}])), Malformed, "lacks");
}

#[test]
fn a_long_number_is_not_copied_for_every_vertex() {
    const COUNT: usize = 100_000;
    let long = format!("1{}", "0".repeat(50_000));
    let plain = json!({"kind": "graph", "vertices": COUNT});
    let cover = json!({"cover": {"sets": [[(0..COUNT).collect_vec(), long]], "parts": "1"}});
    assert_rejected!(step("max-clique", &plain, cover), TooLarge, "bits in all");
    let instance = Instance::from_json(&plain.to_string()).unwrap();
    let sets = json!({"sets": [{"vertices": (1..=COUNT).collect_vec(), "weight": long}]});
    let value =
        Solution::from_json(&sets.to_string(), &instance).unwrap().value("chromatic".parse().unwrap(), &instance);
    assert!(value.unwrap_err().cause().contains("bits in all"));
    let weights = (0..COUNT).map(|v| if v == 0 { format!("1/{long}") } else { "1".into() }).collect_vec();
    let fine =
        Instance::from_json(&json!({"kind": "graph", "vertices": COUNT, "weights": weights}).to_string()).unwrap();
    assert!(checker::problem::Problem::MaxClique.accepts(fine.view()).unwrap_err().cause().contains("bits in all"));
}
