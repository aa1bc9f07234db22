//! No result crashes the checker or exhausts its memory, and what it certifies of a small instance is true.
//!
//! An input is an instance as JSON on its first line, and then a result.

#![no_main]

// The random samples in it serve only the test suite.
#[allow(dead_code)]
#[path = "../../tests/suite/solvers/brute/mod.rs"]
mod brute;

use certiopt::{Instance, Outcome, Verification};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some((instance, result)) = text.split_once('\n')
        && let Ok(instance) = Instance::from_json(instance)
        && let Ok(outcome) = Outcome::from_json(result, &instance)
        && certiopt::verify(&instance, &outcome) == Ok(Verification::Certified)
        && let Some(truth) = brute::truth(outcome.problem, &instance)
    {
        assert!(truth.allows(&outcome), "brute force finds {truth:?}, but the checker accepts {outcome}");
    }
});
