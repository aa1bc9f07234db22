//! Independent sets and vertex covers on graphs that are too large for one search.

use crate::common::Scratch;
use crate::solvers::{certified, instance, optimum, ratio};
use certiopt::{Instance, Problem};
use fastrand::Rng;
use itertools::Itertools;
use serde_json::json;

/// The vertices of one part, all of whose sets are tried.
const PART: usize = 12;

fn graph(edges: &[[usize; 2]], weights: &[i64]) -> Instance {
    let edges = edges.iter().map(|edge| edge.map(|v| v + 1)).collect_vec();
    instance(json!({"kind": "graph", "vertices": weights.len(), "edges": edges, "weights": weights}))
}

fn heaviest(edges: &[[usize; 2]], weights: &[i64]) -> i64 {
    let sets = (0..1usize << weights.len()).filter(|set| edges.iter().all(|[u, v]| set >> u & set >> v & 1 == 0));
    sets.map(|set| weights.iter().enumerate().map(|(v, weight)| weight * (set >> v & 1) as i64).sum()).max().unwrap()
}

#[test]
fn many_small_parts_add_up() {
    for seed in 0..40 {
        let (random, mut edges, mut weights, mut best) = (&mut Rng::with_seed(seed), Vec::new(), Vec::new(), 0);
        for _ in 0..7 {
            let (density, is_bipartite) = (random.u8(30..200), random.u8(..3) == 0);
            let pairs = (0..PART).array_combinations().filter(|[u, v]| !is_bipartite || (u + v) % 2 == 1);
            let own = pairs.filter(|_| random.u8(..) < density).collect_vec();
            let heft = (0..PART).map(|_| if seed % 2 == 0 { 1 } else { random.i64(0..9) }).collect_vec();
            best += heaviest(&own, &heft);
            edges.extend(own.iter().map(|edge| edge.map(|v| v + weights.len())));
            weights.extend(heft);
        }
        let apart = (0..weights.len()).array_combinations().filter(|pair| !edges.contains(pair)).collect_vec();
        assert_eq!(optimum(Problem::IndependentSet, &graph(&edges, &weights)), ratio(best, 1), "seed {seed}");
        assert_eq!(optimum(Problem::MaxClique, &graph(&apart, &weights)), ratio(best, 1), "seed {seed}");
        let rest = ratio(weights.iter().sum::<i64>() - best, 1);
        assert_eq!(optimum(Problem::VertexCover, &graph(&edges, &weights)), rest, "seed {seed}");
    }
}

#[test]
fn intervals_and_arcs_have_the_optimum_of_their_edges() {
    for (seed, family) in (0..10).cartesian_product(["intervals", "arcs"]) {
        let given = certiopt::generate(&format!("{family} n=90 length=1/8 weights=random"), seed).unwrap();
        let Instance::Graph(own) = &given else { panic!("no graph") };
        let edges = own.edges().map(|(u, v)| [u + 1, v + 1]).collect_vec();
        let weights = own.weights().iter().map(ToString::to_string).collect_vec();
        let listed = instance(json!({"kind": "graph", "vertices": 90, "edges": edges, "weights": weights}));
        assert_eq!(optimum(Problem::IndependentSet, &given), optimum(Problem::IndependentSet, &listed));
    }
}

#[test]
fn a_hidden_set_with_one_vertex_of_each_clique_is_found() {
    let (groups, size, random) = (20, 10, &mut Rng::with_seed(1));
    let mut names = (0..groups * size).collect_vec();
    random.shuffle(&mut names);
    let is_edge = |&[u, v]: &[usize; 2]| u / size == v / size || ((u % size, v % size) != (0, 0) && random.u8(..) < 30);
    let edges =
        (0..groups * size).array_combinations().filter(is_edge).map(|edge| edge.map(|v| names[v])).collect_vec();
    assert_eq!(certified(Problem::IndependentSet, &graph(&edges, &vec![1; groups * size])).value, Some(ratio(20, 1)));
}

#[test]
fn every_command_takes_both_problems() {
    let scratch = Scratch::new();
    scratch.write("star.col", "p edge 4 3\ne 1 2\ne 1 3\ne 1 4\n");
    for (problem, algorithm, value, set) in
        [("independent-set", "min-degree", 3, json!([2, 3, 4])), ("vertex-cover", "local-ratio", 1, json!([1, 2]))]
    {
        scratch
            .run(&format!("solve {problem} star.col -o {problem}.json"))
            .exits(0)
            .says(&format!("{problem}: {value}; certified"));
        scratch.run(&format!("verify star.col {problem}.json")).exits(0);
        let found = scratch.run(&format!("run {algorithm} star.col")).exits(0).json();
        assert_eq!(found["vertices"], set);
        scratch.write("mine.json", found.to_string()).run(&format!("check {problem} star.col mine.json")).exits(0);
        scratch.run(&format!("report star.col mine.json --problem {problem} -o page.html")).exits(0);
        assert!(scratch.read("page.html").contains("vertices of the solution"));
        scratch.run(&format!("solve {problem} star.col --backend z3")).says(&format!("{problem}: {value};"));
        let plan = format!("problem = '{problem}'\ninstances = ['star.col']\nalgorithms = ['{algorithm}']");
        scratch.write("plan.toml", plan).run(&format!("batch plan.toml --out {problem}")).exits(0);
        scratch.run(&format!("verify {problem}")).exits(0);
        scratch.run(&format!("audit {problem} --algorithm {algorithm} --family gnp --count 20")).exits(0);
    }
}

#[test]
fn a_solution_shows_its_members_and_is_no_start_for_a_smaller_graph() {
    let [large, small] = ["cycle n=9", "cycle n=4"].map(|family| certiopt::generate(family, 0).unwrap());
    let outcome = certified(Problem::VertexCover, &large);
    assert_eq!(outcome.solution.as_ref().and_then(|own| own.members()).map(<[usize]>::len), Some(5));
    let mut resumed = certiopt::Solve::new(Problem::VertexCover);
    resumed.start = Some(outcome.into());
    assert!(resumed.run(&small, &Default::default()).unwrap_err().to_string().contains("not in the instance"));
}
