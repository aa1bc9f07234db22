//! `run`, `generate` and `reshape` on clients that share one channel.

mod hard_cases;

use crate::common::Scratch;
use serde_json::{Value, json};

const THREE: &str = r#"{"kind": "shares", "weights": [3, 2, 1], "clients": ["news", "mail", "map"]}"#;

fn numbers(list: &Value) -> Vec<f64> {
    let number = |item: &Value| item.as_f64().or_else(|| item.as_str()?.parse().ok()).unwrap();
    list.as_array().unwrap().iter().map(number).collect()
}

fn generated(family: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("generate {family} -o in.json")).exits(0);
    scratch
}

#[test]
fn run_lists_the_cycle_and_draws_beside_its_json() {
    let done = Scratch::new().pipe("run opt-ave - --cycle --draw", THREE).exits(0);
    let expected = json!({
        "tree": ["news", ["mail", "map"]], "periods": [2, 4, 4], "offsets": [0, 1, 3],
        "cycle": ["news", "mail", "news", "map"]
    });
    assert_eq!(done.json(), expected);
    let drawing = "2 in turn\n├─ news: period 2, offset 0, ratio 1\n└─ 2 in turn\n   \
        ├─ mail: period 4, offset 1, ratio 1.333\n   └─ map: period 4, offset 3, ratio 0.667\n";
    assert_eq!(done.err, format!("read standard input as JSON: 3 clients\n{drawing}"));
}

#[test]
fn the_default_three_primes_instance_gives_the_papers_figures() {
    let scratch = generated("three-primes");
    let asked = numbers(&scratch.run("convert in.json").json()["periods"]);
    assert_eq!(asked, [&[6.0, 10.0, 15.0][..], &[30.0; 20]].concat());
    // Thirty times each share, with the period that the algorithm grants.
    let granted = |algorithm: &str| {
        let periods = numbers(&scratch.run(&format!("run {algorithm} in.json")).exits(0).json()["periods"]);
        asked.iter().map(|period| 30.0 / period).zip(periods)
    };
    let max = |algorithm| granted(algorithm).map(|(weight, period)| weight * period).fold(0.0, f64::max);
    let ave = |algorithm| granted(algorithm).map(|(weight, period)| weight * weight * period).sum::<f64>();
    assert_eq!([max("pseudo-opt-max"), max("opt-max")], [30.0 * 6.0 / 5.0, 30.0 * 16.0 / 15.0]);
    assert_eq!([ave("pseudo-opt-ave"), ave("opt-ave")], [900.0 * 457.0 / 450.0, 900.0 * 151.0 / 150.0]);
}

#[test]
fn what_would_not_finish_is_refused() {
    generated("uniform n=31").run("run opt-max in.json").exits(2).says("certiopt solve tree-max");
    let large = generated("uniform n=10000");
    large.run("run pseudo-opt-ave in.json").exits(2).says("certiopt run rr-bin-mixed-ave");
    large.run("run broadcast-greedy in.json").exits(2).says("10000 is too many pages");
    let halving = json!({"kind": "shares", "periods": (1..=41).map(|k| 1u64 << k).collect::<Vec<_>>()});
    Scratch::new().pipe("run bin-max - --cycle", &halving.to_string()).exits(2).says("has 1099511627776 slots");
    let coprime = json!({"kind": "shares", "periods": (1..=200_000).collect::<Vec<_>>()});
    Scratch::new().pipe("run bin-max -", &coprime.to_string()).exits(2).says("round them to whole weights");
}

#[test]
fn reshape_turns_each_form_into_each_other() {
    let scratch = Scratch::new();
    scratch.write("in.json", THREE);
    let forms = [
        ("tree", json!({"tree": [["map", "mail"], "news"]})),
        ("periods", json!({"periods": [2, 4, 4], "offsets": [1, 2, 0]})),
        ("cycle", json!({"cycle": ["map", "news", "mail", "news"]})),
    ];
    for (_, given) in &forms {
        for (form, expected) in &forms {
            let done = scratch.pipe(&format!("reshape in.json - --to {form}"), &given.to_string());
            assert_eq!(&done.exits(0).json(), expected);
        }
        scratch.pipe("reshape in.json - --to drawing", &given.to_string()).says("└─ news: period 2, offset 1");
    }
}

#[test]
fn periods_are_read_in_any_spelling_and_offsets_are_reduced() {
    let scratch = Scratch::new();
    scratch.write("in.json", THREE);
    for given in
        [r#"{"periods": ["2", 4.0, "8/2"], "offsets": [0, 1, 3]}"#, r#"{"periods": [2, 4, 4], "offsets": [2, 5, 3]}"#]
    {
        let done = scratch.pipe("reshape in.json - --to periods", given).exits(0);
        assert_eq!(done.json(), json!({"periods": [2, 4, 4], "offsets": [0, 1, 3]}));
    }
}

#[test]
fn reshape_says_why_a_form_does_not_exist() {
    let scratch = Scratch::new();
    scratch.write("in.json", THREE);
    for (solution, form, code, cause) in [
        (r#"{"periods": [6, 10, 15], "offsets": [0, 1, 2]}"#, "tree", 2, "parts the clients news, mail, map"),
        (r#"{"periods": [2, 4, 8], "offsets": [0, 1, 3]}"#, "tree", 2, "leaves slots idle"),
        (r#"{"periods": [2, 4, 4], "offsets": [0, 1, 2]}"#, "cycle", 1, "news and map both have slot 2"),
        (r#"{"cycle": ["news", "news", "mail", "map"]}"#, "periods", 1, "news is not served at equal distances"),
        (r#"{"cycle": ["news", "mail"]}"#, "cycle", 1, "map is never served"),
        (r#"{"tree": ["news", "mail", "news"]}"#, "drawing", 1, "news is in the tree twice"),
    ] {
        scratch.pipe(&format!("reshape in.json - --to {form}"), solution).exits(code).says(cause);
    }
}

#[test]
fn zipf_rounds_the_true_powers() {
    for theta in [0.0, 0.8, 1.0, 0.123456789, 2.5, -0.5] {
        let instance = Scratch::new().run(&format!("generate zipf n=300 theta={theta}")).exits(0).json();
        let rarest = if theta < 0.0 { 1.0 } else { 300.0 };
        for (weight, i) in numbers(&instance["weights"]).into_iter().zip(1..) {
            assert!((weight - 1e6 * (rarest / f64::from(i)).powf(theta)).abs() < 0.501, "theta={theta}, i={i}");
        }
    }
    let exact = Scratch::new().run("generate zipf n=3 theta=2 digits=exact as=probabilities").json();
    assert_eq!(exact, json!({"kind": "shares", "probabilities": ["1", "1/4", "1/9"]}));
}

#[test]
fn uniform_follows_its_seed() {
    let draw =
        |seed| numbers(&Scratch::new().run(&format!("generate uniform n=60 max=3 --seed {seed}")).json()["weights"]);
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
    let weights = draw(3);
    assert_eq!([1.0, 2.0, 3.0].map(|own| weights.iter().filter(|&&w| w == own).count()).iter().sum::<usize>(), 60);
}

#[test]
fn bad_parameters_and_probabilities_are_named() {
    for (family, cause) in [
        ("zipf theta=101", "from -100 to 100"),
        ("zipf digits=exact", "needs a whole theta"),
        ("uniform as=shares", "unknown value of as"),
        ("three-primes q=9", "3 divides it"),
        ("three-primes q=5", "three different primes"),
        ("three-primes pq=3", "no perfect schedule"),
    ] {
        Scratch::new().run(&format!("generate {family}")).exits(2).says(cause);
    }
    for (fields, cause) in [
        (r#""probabilities": [0.5, 0]"#, "must be positive, not 0"),
        (r#""probabilities": [1], "weights": [1]"#, "exactly one of"),
    ] {
        Scratch::new().pipe("run bin-ave -", &format!(r#"{{"kind": "shares", {fields}}}"#)).exits(2).says(cause);
    }
}
