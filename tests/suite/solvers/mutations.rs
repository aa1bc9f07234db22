//! No change to a claim, a proof or an instance gets a false statement accepted.

use super::{Sample, Truth, ratio};
use certiopt::{Instance, Outcome, Problem, Verification, parse_number, verify};
use fastrand::Rng;
use serde_json::{Value, json};

fn accepted(result: &Value, instance: &Instance) -> Option<Outcome> {
    Outcome::from_json(&result.to_string(), instance)
        .ok()
        .filter(|outcome| verify(instance, outcome) == Ok(Verification::Certified))
}

/// Changes one number, or drops or repeats one item, somewhere in a value.
fn mutate(value: &mut Value, random: &mut Rng) {
    match value {
        Value::Object(fields) if !fields.is_empty() => {
            let k = random.usize(..fields.len());
            mutate(fields.values_mut().nth(k).unwrap(), random);
        }
        Value::Array(items) if !items.is_empty() => {
            let k = random.usize(..items.len());
            match random.u8(..8) {
                0 if items.len() > 1 => drop(items.remove(k)),
                1 => items.push(items[k].clone()),
                2 => items.swap(0, k),
                _ => mutate(&mut items[k], random),
            }
        }
        Value::Number(number) => {
            let old = number.as_u64().unwrap();
            *value = json!([old + 1, old.saturating_sub(1), old / 2, old * 2, 0, u64::MAX >> 1][random.usize(..6)]);
        }
        Value::String(text) => match parse_number(text) {
            Ok(old) => {
                *text = [&old + ratio(1, 1), &old - ratio(1, 1), &old * ratio(2, 1), -&old, ratio(0, 1)]
                    [random.usize(..5)]
                .to_string()
            }
            Err(_) => {
                let mut words = json!(text.split(' ').collect::<Vec<_>>());
                mutate(&mut words, random);
                *text =
                    words.as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ");
            }
        },
        _ => {}
    }
}

/// States something false of the instance, and tries the real proof and many mutants of it on that.
pub fn no_false_claim_passes(result: &Value, truth: &Truth, instance: &Instance, random: &mut Rng) {
    let with = |changes: Value| {
        let mut forged = result.clone();
        changes.as_object().unwrap().iter().for_each(|(key, value)| forged[key] = value.clone());
        forged
    };
    let is_maximising =
        ["qstab", "max-min", "admit-calls", "admit-data"].contains(&result["problem"].as_str().unwrap());
    let forgeries = match truth {
        Truth::Answer(yes) => vec![with(json!({"answer": !yes, "solution": null}))],
        Truth::Value(value) => {
            let hair = parse_number("1e-40").unwrap();
            let [past, short] =
                if is_maximising { [value - &hair, value + &hair] } else { [value + &hair, value - &hair] }
                    .map(|x| x.to_string());
            let (lower, upper) = if is_maximising { (None, Some(&past)) } else { (Some(&past), None) };
            let mut bound_only = with(
                json!({"status": "open", "answer": null, "value": null, "lower": lower, "upper": upper, "solution": null}),
            );
            for step in bound_only["proof"]["steps"].as_array_mut().unwrap() {
                step.as_object_mut()
                    .unwrap()
                    .values_mut()
                    .filter_map(|rule| rule.get_mut("bound"))
                    .for_each(|bound| *bound = json!(past));
            }
            let mut forgeries = vec![bound_only, with(json!({"value": short, "lower": short, "upper": short}))];
            forgeries.extend(result["answer"].as_bool().map(|yes| with(json!({"answer": !yes}))));
            forgeries
        }
    };
    for mut forged in forgeries {
        for round in 0..12 {
            assert!(accepted(&forged, instance).is_none(), "{forged} passes for {}", instance.to_json());
            mutate(forged.pointer_mut(if round % 4 == 3 { "/solution" } else { "/proof/steps" }).unwrap(), random);
        }
    }
}

/// Where a result is accepted for a slightly different instance, it is true of that instance too.
pub fn no_other_instance_is_misjudged(result: &Value, problem: Problem, sample: &impl Sample, random: &mut Rng) {
    let mut bound_only = result.clone();
    if result["value"].is_string() {
        let reached =
            if ["qstab", "max-min", "admit-calls", "admit-data"].contains(&problem.name()) { "lower" } else { "upper" };
        ["answer", "value", "solution", reached].into_iter().for_each(|field| bound_only[field] = Value::Null);
        bound_only["status"] = json!("open");
    }
    for _ in 0..3 {
        let other = sample.neighbour(problem, random);
        for Outcome { answer, lower, upper, .. } in
            [result, &bound_only].into_iter().filter_map(|result| accepted(result, &other.instance()))
        {
            let is_true = match other.truth(problem) {
                Truth::Answer(yes) => answer == Some(yes),
                Truth::Value(value) => {
                    lower.is_none_or(|lower| lower <= value) && upper.is_none_or(|upper| value <= upper)
                }
            };
            assert!(is_true, "{result} passes for {}", other.json());
        }
    }
}
