//! An instance of a plan, with what belongs to it by its name: its file, its published bounds, its solution files.

use super::earlier;
use super::orders::{Entrant, Method};
use super::plan::{Plan, files};
use super::template::INSTANCE;
use crate::console::{self, Event};
use crate::record::{Cited, Store, digest, instance_name, without_paths};
use crate::solve::Settings;
use checker::error::{Error, Result};
use formats::Instance;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub size: usize,
    /// Its digest, or why it cannot be used.
    pub content: Result<String, String>,
    pub cited: Option<Cited>,
    /// Its file, if a command takes that.
    pub file: Option<Result<Input, String>>,
    /// Where that is. Only the workers are told.
    #[serde(skip)]
    pub path: Option<PathBuf>,
    /// The stored copy of its solution file, for each entrant that is a pattern.
    pub solutions: BTreeMap<usize, Result<Input, String>>,
}

/// A file that a job depends on besides its instance.
#[derive(Clone, Serialize, Deserialize)]
pub struct Input {
    /// The instance's name, or that of the stored solution.
    pub name: String,
    pub digest: String,
}

pub fn stopped_early() -> Error {
    Error::input("stopped before all instances were read; no job was run")
}

/// Stores each instance of the plan with its solution files, and hands over its entry.
pub fn each_entry(
    plan: &Plan,
    store: &Store,
    settings: &Settings,
    mut take: impl FnMut(Entry, Option<&Instance>) -> Result<()>,
) -> Result<()> {
    let mut lister = Lister { plan, store, owners: HashMap::new() };
    let (mut uncited, mut example, folder) = (0u64, None, format!("{}/", plan.orders.folder.display()));
    plan.each_instance(store.root(), &|event| settings.tell(event), |name, file, instance| {
        let entry = match &instance {
            Ok(instance) => lister.entry(name, file, instance)?,
            Err(error) => {
                settings.tell(Event::Note(&format!("warning: {}", console::message(&error.clone().in_file(&name)))));
                let content =
                    Err(without_paths(error.to_string().replace(&folder, "").lines().next().unwrap_or_default()));
                Entry { name, size: 0, content, cited: None, file: None, path: None, solutions: BTreeMap::new() }
            }
        };
        if plan.known.is_some() && entry.cited.is_none() && instance.is_ok() {
            uncited += 1;
            example.get_or_insert_with(|| entry.name.clone());
        }
        take(entry, instance.as_ref().ok())
    })?;
    example.inspect(|name| {
        settings.warn(format_args!("no bounds are cited for {uncited} of the instances, such as {name}"))
    });
    Ok(())
}

/// The names that an instance goes by, the most exact first: `in/r1.5.col`, `r1.5.col`, `in/r1.5`, `r1.5`.
fn aliases(name: &str) -> Vec<&str> {
    let base = |name: &'_ str| name.rfind('/').map_or(0, |slash| slash + 1);
    let stems = std::iter::successors(Some(name), |name| {
        let (stem, suffix) = name.rsplit_once('.')?;
        (suffix.starts_with(char::is_alphabetic) && stem.len() > base(name)).then_some(stem)
    });
    stems.flat_map(|stem| [stem, &stem[base(stem)..]]).dedup().collect()
}

struct Lister<'a> {
    plan: &'a Plan,
    store: &'a Store,
    /// For each line of bounds and each solution file, the digest and the name of the instance that it was taken for.
    owners: HashMap<String, (String, String)>,
}

impl Lister<'_> {
    fn entry(&mut self, name: String, file: Option<&Path>, instance: &Instance) -> Result<Entry> {
        let (plan, entrants) = (self.plan, &self.plan.orders.entrants);
        let (content, json) = earlier::put_instance(self.store, plan, instance)?;
        let known = file
            .and_then(Path::to_str)
            .into_iter()
            .chain(aliases(&name))
            .find_map(|alias| Some((alias, plan.known.as_ref()?.get(alias)?)));
        if let Some((alias, _)) = known {
            self.assign(format!("the cited bounds of {alias:?}"), &content, &name)?;
        }
        let takes_file = entrants.iter().any(|own| matches!(own.method, Method::OnFile(_)));
        let path =
            takes_file.then(|| file.map_or_else(|| self.store.root().join(instance_name(&content)), Path::to_owned));
        let file = path.as_ref().map(|path| match file {
            _ if path.to_str().is_none() => Err(format!("the path of {name} is not UTF-8")),
            Some(file) => {
                std::fs::read(file).map(|bytes| Input::of(&name, &bytes)).map_err(|error| format!("{name}: {error}"))
            }
            None => Ok(Input::of(&name, json.as_bytes())),
        });
        let mut solutions = BTreeMap::new();
        for (place, entrant) in entrants.iter().enumerate() {
            if let Method::Files(pattern) = &entrant.method {
                solutions.insert(
                    place,
                    self.solution(pattern, entrant, &content, &name)?.map_err(|why| without_paths(&why)),
                );
            }
        }
        let cited = known.map(|(_, cited)| cited.clone());
        Ok(Entry { name, size: instance.size(), content: Ok(content), cited, file, path, solutions })
    }

    /// Refuses a short name that fits two different instances.
    fn assign(&mut self, what: String, content: &str, name: &str) -> Result<()> {
        match self.owners.entry(what.clone()).or_insert_with(|| (content.into(), name.into())) {
            (own, _) if own == content => Ok(()),
            (_, other) => Err(Error::input(format!("{what} could belong to {other} or to {name}; use the full names"))),
        }
    }

    /// Stores the one file that a pattern names for an instance, or tells why there is none.
    fn solution(
        &mut self,
        pattern: &str,
        entrant: &Entrant,
        content: &str,
        name: &str,
    ) -> Result<Result<Input, String>> {
        let (orders, names) = (&self.plan.orders, aliases(name));
        let filled = |alias: &str, escape: fn(&str) -> String| {
            let value = |slot: &str| if slot == INSTANCE { Some(alias.into()) } else { entrant.variant.value(slot) };
            let piece = |piece: &str| match piece.split_once('}').and_then(|(slot, rest)| Some((value(slot)?, rest))) {
                Some((value, rest)) => escape(&value) + rest,
                None => format!("{{{piece}"),
            };
            let mut pieces = pattern.split('{');
            let path = pieces.next().unwrap_or_default().to_owned() + &pieces.map(piece).join("");
            Path::new(&escape(&orders.folder.to_string_lossy())).join(path)
        };
        let matches = |alias: &&str| -> Result<Vec<PathBuf>> {
            Ok(match filled(alias, str::to_owned) {
                literal if literal.is_file() => vec![literal],
                _ => files(&filled(alias, glob::Pattern::escape).to_string_lossy())?.take(2).collect(),
            })
        };
        let shown = |path: &Path| path.strip_prefix(&orders.folder).unwrap_or(path).display().to_string();
        let found = names.iter().map(matches).find(|found| !found.as_ref().is_ok_and(Vec::is_empty));
        let path = match &found.transpose()?.unwrap_or_default()[..] {
            [] => {
                return Ok(Err(format!("there is no file {}", shown(&filled(names[names.len() - 1], str::to_owned)))));
            }
            [path] => path.clone(),
            [one, other, ..] => return Ok(Err(format!("both {} and {} match", shown(one), shown(other)))),
        };
        self.assign(format!("the solution {}", shown(&path)), content, name)?;
        let bytes = match path.metadata() {
            Ok(file) if file.len() > orders.caps.output => Err(format!("is longer than {} bytes", orders.caps.output)),
            Ok(file) if !file.is_file() => Err("is no regular file".into()),
            _ => std::fs::read(&path).map_err(|error| format!("cannot be read: {error}")),
        };
        Ok(match bytes {
            Ok(bytes) if bytes.trim_ascii().is_empty() => Err(format!("{} is empty", shown(&path))),
            Ok(bytes) => Ok(Input::of(&self.store.put_beside(content, "solution", &bytes)?, &bytes)),
            Err(why) => Err(format!("{} {why}", shown(&path))),
        })
    }
}

impl Input {
    pub fn of(name: &str, content: &[u8]) -> Self {
        Self { name: name.into(), digest: digest(content)[..16].into() }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_number_after_a_dot_is_part_of_the_name() {
        let names = ["a.b/r1.5c.col.gz", "r1.5c.col.gz", "a.b/r1.5c.col", "r1.5c.col", "a.b/r1.5c", "r1.5c"];
        assert_eq!(super::aliases(names[0]), names);
        assert_eq!(super::aliases("a.b/c"), ["a.b/c", "c"]);
    }
}
