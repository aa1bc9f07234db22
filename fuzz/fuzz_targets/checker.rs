//! No result crashes the checker or exhausts its memory.
//!
//! An input is an instance as JSON on its first line, and then a result.

#![no_main]

use certiopt::{Instance, Outcome};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some((instance, result)) = text.split_once('\n')
        && let Ok(instance) = Instance::from_json(instance)
        && let Ok(outcome) = Outcome::from_json(result, &instance)
    {
        let _ = certiopt::verify(&instance, &outcome);
    }
});
