//! Reads a plan in TOML, and points at the place of each fault in it.

use super::builder::PlanBuilder;
use super::plan::{Cluster, Plan};
use crate::audit::Subject;
use crate::console::seconds;
use crate::size::bytes;
use checker::error::{Error, Result};
use checker::problem::Problem;
use formats::{DecimalMark, LinkUse, NodeKey, ReadOptions, display_name, read_text};
use itertools::Itertools;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use toml::{Spanned, Value};

type Text = Spanned<String>;
type Number = Option<Spanned<Value>>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Document {
    problem: Option<Text>,
    instances: Vec<Text>,
    families: Vec<Seeded>,
    algorithms: Vec<Text>,
    commands: BTreeMap<String, Text>,
    solutions: BTreeMap<String, Text>,
    persistent: Vec<Text>,
    seeds: Number,
    first_seed: Option<Spanned<u64>>,
    parameters: BTreeMap<String, Spanned<Vec<Spanned<Value>>>>,
    known: Option<Text>,
    optima: Option<PathBuf>,
    watched: Vec<Text>,
    unwatched: Vec<Text>,
    claim: Number,
    claims: BTreeMap<String, Spanned<Value>>,
    time_limit: Number,
    memory_limit: Number,
    output_limit: Number,
    optimum_time_limit: Number,
    optimum_memory_limit: Number,
    format: Option<String>,
    network: Option<PathBuf>,
    network_format: Option<String>,
    links: Option<LinkUse>,
    capacity: Number,
    capacity_from: Option<String>,
    machines: Option<usize>,
    nodes: Option<NodeKey>,
    decimal: Option<DecimalMark>,
    encoding: Option<String>,
    pick: Option<String>,
    ignore: Vec<String>,
    columns: BTreeMap<String, String>,
    slurm: Slurm,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Seeded {
    family: Text,
    seeds: Option<u64>,
    #[serde(default)]
    first_seed: u64,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Slurm {
    options: Vec<String>,
    tasks: Option<NonZeroU64>,
    patience: Number,
    file_delay: Number,
}

impl Plan {
    /// Reads a plan in TOML. Its paths and commands are relative to its folder.
    pub fn read(path: &Path) -> Result<Self> {
        Source(&read_text(path)?).plan(path).map_err(|error| error.in_file(display_name(path)))
    }
}

/// The text of a plan, to which errors point.
struct Source<'a>(&'a str);

impl Source<'_> {
    fn at<T, U>(&self, part: &Spanned<U>, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.at(self.0, part.span().start))
    }

    /// A number has its digits in the file, and never passes through a float.
    fn text(&self, value: &Spanned<Value>) -> String {
        match value.get_ref() {
            Value::String(text) => text.clone(),
            _ => self.0.get(value.span()).unwrap_or_default().replace('_', ""),
        }
    }

    fn number<T>(&self, value: Option<&Spanned<Value>>, read: fn(&str) -> Result<T>) -> Result<Option<T>> {
        value.map(|value| self.at(value, read(&self.text(value)))).transpose()
    }

    fn heuristics(&self, plan: &Document, problem: Problem, built: &mut PlanBuilder) -> Result<()> {
        if let Some(name) = plan.persistent.iter().find(|name| !plan.commands.contains_key(name.get_ref())) {
            let known = plan.commands.keys().map(String::as_str);
            return self.at(name, Err(Error::unknown("command of this plan", name.get_ref(), known)));
        }
        let builtins = plan.algorithms.iter().map(|name| (name.get_ref(), name));
        let mut names = Vec::new();
        for (name, place) in builtins.chain(&plan.commands).chain(&plan.solutions) {
            let [command, pattern] = [&plan.commands, &plan.solutions].map(|own| own.get(name).map(Spanned::get_ref));
            let persistent = plan.persistent.iter().any(|own| own.get_ref() == name);
            let mut subject = Subject { command: command.cloned(), persistent, ..Subject::new(problem, name) };
            if let Some(claim) = plan.claims.get(name).or(plan.claim.as_ref()) {
                subject = self.at(claim, self.text(claim).parse().and_then(|claimed| subject.claiming(claimed)))?;
            }
            let added = match pattern {
                Some(pattern) => built.add_solutions(subject, pattern),
                None => built.add_heuristic(subject),
            };
            self.at(place, added)?;
            names.push(name.as_str());
        }
        match plan.claims.iter().find(|(name, _)| !names.contains(&name.as_str())) {
            Some((name, claim)) => self.at(claim, Err(Error::unknown("algorithm of this plan", name, names))),
            None => Ok(()),
        }
    }

    fn variants(&self, plan: &Document, built: &mut PlanBuilder) -> Result<()> {
        let whole = |value: &Value| {
            let number = value.as_integer().and_then(|number| u64::try_from(number).ok());
            number.ok_or_else(|| Error::input("seeds are a count or a list, of whole numbers from 0"))
        };
        match (plan.seeds.as_ref().map(|seeds| (seeds, seeds.get_ref())), &plan.first_seed) {
            (None | Some((_, Value::Array(_))), Some(first)) => {
                self.at(first, Err(Error::input("first_seed goes with a count of seeds")))
            }
            (None, None) => Ok(()),
            (Some((seeds, Value::Array(list))), None) => {
                self.at(seeds, list.iter().map(whole).process_results(|list| built.set_seeds(list)).flatten())
            }
            (Some((seeds, count)), first) => {
                let first = first.as_ref().map_or(0, |first| *first.get_ref());
                self.at(seeds, whole(count).and_then(|count| built.set_seeds(first..first.saturating_add(count))))
            }
        }?;
        let word = |value: &Spanned<Value>| match value.get_ref() {
            Value::Array(_) | Value::Table(_) => {
                self.at(value, Err(Error::input("a parameter's value is a string, a number, true or false")))
            }
            _ => Ok(self.text(value)),
        };
        for (name, values) in &plan.parameters {
            self.at(values, built.add_parameter(name, values.get_ref().iter().map(word).try_collect()?))?;
        }
        Ok(())
    }

    fn cluster(&self, slurm: &Slurm) -> Result<Cluster> {
        Ok(Cluster {
            options: slurm.options.clone(),
            tasks: slurm.tasks.map(u64::from),
            patience: self.number(slurm.patience.as_ref(), seconds)?,
            file_delay: self.number(slurm.file_delay.as_ref(), seconds)?,
        })
    }

    fn limits(&self, plan: &Document, built: &mut PlanBuilder) -> Result<()> {
        if let Some(time) = &plan.time_limit {
            self.at(time, seconds(&self.text(time)).and_then(|time| built.set_time_limit(time)))?;
        }
        built.limits.memory = self.number(plan.memory_limit.as_ref(), bytes)?;
        built.limits.output = self.number(plan.output_limit.as_ref(), bytes)?;
        built.limits.optimum_time = self.number(plan.optimum_time_limit.as_ref(), seconds)?;
        built.limits.optimum_memory = self.number(plan.optimum_memory_limit.as_ref(), bytes)?;
        Ok(())
    }

    fn options(&self, plan: &Document) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        (options.format, options.pick, options.network) =
            (plan.format.clone(), plan.pick.clone(), plan.network.clone());
        (options.links, options.nodes, options.decimal) = (plan.links, plan.nodes, plan.decimal);
        (options.network_format, options.encoding) = (plan.network_format.clone(), plan.encoding.clone());
        options.capacity = self.number(plan.capacity.as_ref(), checker::number::parse_number)?;
        (options.capacity_from, options.ignore) = (plan.capacity_from.clone(), plan.ignore.clone());
        options.machines = plan.machines;
        options.columns = plan.columns.clone().into_iter().collect();
        Ok(options)
    }

    fn plan(&self, path: &Path) -> Result<Plan> {
        let plan: Document = toml::from_str(self.0).map_err(|error: toml::de::Error| {
            Error::input(error.message()).at(self.0, error.span().map_or(0, |span| span.start))
        })?;
        let problem = plan.problem.as_ref().ok_or_else(|| Error::input("the plan has no key \"problem\""))?;
        let problem = self.at(problem, problem.get_ref().parse())?;
        let folder = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        let mut built = PlanBuilder::new(problem, folder)?;
        path.file_name().into_iter().for_each(|name| built.add_input(name.as_ref()));
        plan.instances.iter().try_for_each(|given| self.at(given, built.add_files(given.get_ref())))?;
        for Seeded { family, seeds, first_seed } in &plan.families {
            self.at(family, built.add_family(family.get_ref(), *first_seed, seeds.unwrap_or(1)))?;
        }
        if let Some(file) = &plan.known {
            self.at(file, built.citations().map(drop))?;
            built.cite_file(file.get_ref().as_ref())?;
        }
        (built.options, built.cluster) = (self.options(&plan)?, self.cluster(&plan.slurm)?);
        built.optima.clone_from(&plan.optima);
        self.limits(&plan, &mut built)?;
        self.heuristics(&plan, problem, &mut built)?;
        self.variants(&plan, &mut built)?;
        plan.watched.iter().try_for_each(|path| self.at(path, built.watch(path.get_ref().as_ref())))?;
        plan.unwatched.iter().try_for_each(|pattern| self.at(pattern, built.unwatch(pattern.get_ref())))?;
        built.build()
    }
}
