//! Finds the work on an instance in folders that hold it as calls without names.
//!
//! A subfolder is named after its instance's JSON. Release 0.1.0 stored a packing as calls, and kept no names of items or
//! calls, so the same file has another digest in its folders.

use super::plan::Plan;
use crate::record::{Store, beside, digest, instance_name, list};
use crate::storage;
use checker::error::Result;
use formats::Instance;
use std::fs;
use std::path::Path;

/// Stores an instance, and returns the digest and the JSON that it is stored under.
///
/// One without names goes on in its earlier subfolder. Names can change what a solution means, so one that has them
/// takes only the optima from there.
pub fn put_instance(store: &Store, plan: &Plan, instance: &Instance) -> Result<(String, String)> {
    let (json, holds) = (instance.to_json(), |content: &str| store.root().join(instance_name(content)).exists());
    let is_named = match instance {
        Instance::Packing(packing) => !packing.names().is_numbered(),
        Instance::Calls(calls) if !calls.names().is_numbered() => true,
        _ => return Ok((store.put_instance(&json)?, json)),
    };
    let calls = (!holds(&digest(&json))).then(|| instance.view().as_calls().ok()).flatten();
    let Some(earlier) = calls.map(|calls| Instance::Calls(calls.clone().without_names()).to_json()) else {
        return Ok((store.put_instance(&json)?, json));
    };
    let old = digest(&earlier);
    if holds(&old) && !is_named {
        return Ok((store.put_instance(&earlier)?, earlier));
    }
    // These copies have no seals, so each is verified before it is used.
    let new = store.put_instance(&json)?;
    for (file, content) in results(&store.root().join(beside(&old, "")), plan) {
        store.put(beside(&new, &file), content)?;
    }
    if let Some(optima) = plan.orders.optima.as_ref().filter(|_| !store.is_dry()) {
        let to = optima.join(&new);
        for (file, content) in results(&optima.join(&old), plan).filter(|(file, _)| !to.join(file).exists()) {
            // A shared folder that cannot be written only costs a solve.
            let _ = fs::create_dir_all(&to).map(|()| storage::replace(&to.join(file), &content));
        }
    }
    Ok((new, json))
}

/// The name and the content of each result for the plan's problem in the subfolder of an instance.
fn results(folder: &Path, plan: &Plan) -> impl Iterator<Item = (String, Vec<u8>)> {
    let start = format!("{}.", plan.problem);
    let files = list(folder).into_iter().filter(move |file| file.starts_with(&start) && file.ends_with(".json"));
    files.filter_map(move |file| fs::read(folder.join(&file)).ok().map(|content| (file, content)))
}
