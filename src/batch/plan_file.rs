//! Reads a plan in TOML. Everything but the instances themselves is validated here, before any job runs.

use super::known::Known;
use super::orders::{Heuristic, Limits, Orders, job_seconds};
use super::plan::{Cluster, Plan, Seeds, files, seeds};
use super::variants::Sweep;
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
    nodes: Option<NodeKey>,
    decimal: Option<DecimalMark>,
    encoding: Option<String>,
    pick: Option<String>,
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
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path)?;
        let folder = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        let folder = folder.canonicalize().map_err(|error| Error::input(format!("its folder cannot be read: {error}")));
        let plan = folder.and_then(|folder| Source(&text).plan(folder));
        let mut plan = plan.map_err(|error| error.in_file(display_name(path)))?;
        plan.add_input(path);
        Ok(plan)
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

    fn heuristics(&self, plan: &Document, problem: Problem) -> Result<Vec<Heuristic>> {
        if let Some(name) = plan.persistent.iter().find(|name| !plan.commands.contains_key(name.get_ref())) {
            let known = plan.commands.keys().map(String::as_str);
            return self.at(name, Err(Error::unknown("command of this plan", name.get_ref(), known)));
        }
        let builtins = plan.algorithms.iter().map(|name| (name.get_ref(), name));
        let (mut heuristics, mut names) = (Vec::new(), Vec::new());
        for (name, place) in builtins.chain(&plan.commands).chain(&plan.solutions) {
            let tables = [&plan.commands, &plan.solutions].map(|table| table.get(name).map(Spanned::get_ref));
            if names.contains(&name.as_str()) {
                return self.at(place, Err(Error::input(format!("{name:?} names two algorithms"))));
            }
            let persistent = plan.persistent.iter().any(|own| own.get_ref() == name);
            let claiming = |claim| {
                let subject = Subject { command: tables[0].cloned(), persistent, claim, ..Subject::new(problem, name) };
                let heuristic = match tables[1] {
                    Some(pattern) => Heuristic::files(subject, pattern)?,
                    None => Heuristic::Plain(subject),
                };
                heuristic.validate().map(|()| heuristic)
            };
            let unclaimed = self.at(place, claiming(None))?;
            heuristics.push(match plan.claims.get(name).or(plan.claim.as_ref()) {
                Some(claim) => self.at(claim, claiming(self.number(Some(claim), str::parse)?))?,
                None => unclaimed,
            });
            names.push(name.as_str());
        }
        match plan.claims.iter().find(|(name, _)| !names.contains(&name.as_str())) {
            _ if names.is_empty() => Err(Error::input("the plan has neither algorithms nor commands nor solutions")),
            Some((name, claim)) => self.at(claim, Err(Error::unknown("algorithm of this plan", name, names))),
            None => Ok(heuristics),
        }
    }

    fn sweep(&self, plan: &Document) -> Result<Sweep> {
        let mut sweep = Sweep::default();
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
                self.at(seeds, list.iter().map(whole).process_results(|list| sweep.set_seeds(list)).flatten())
            }
            (Some((seeds, count)), first) => {
                let first = first.as_ref().map_or(0, |first| *first.get_ref());
                self.at(seeds, whole(count).and_then(|count| sweep.set_seeds(first..first.saturating_add(count))))
            }
        }?;
        let word = |value: &Spanned<Value>| match value.get_ref() {
            Value::Array(_) | Value::Table(_) => {
                self.at(value, Err(Error::input("a parameter's value is a string, a number, true or false")))
            }
            _ => Ok(self.text(value)),
        };
        for (name, values) in &plan.parameters {
            self.at(values, sweep.add_parameter(name, values.get_ref().iter().map(word).try_collect()?))?;
        }
        Ok(sweep)
    }

    fn cluster(&self, slurm: &Slurm) -> Result<Cluster> {
        Ok(Cluster {
            options: slurm.options.clone(),
            tasks: slurm.tasks.map(u64::from),
            patience: self.number(slurm.patience.as_ref(), seconds)?,
            file_delay: self.number(slurm.file_delay.as_ref(), seconds)?,
        })
    }

    fn orders(&self, plan: &Document, problem: Problem, folder: PathBuf) -> Result<Orders> {
        let limits = Limits {
            time: self.number(plan.time_limit.as_ref(), job_seconds)?,
            memory: self.number(plan.memory_limit.as_ref(), bytes)?,
            output: self.number(plan.output_limit.as_ref(), bytes)?,
            optimum_time: self.number(plan.optimum_time_limit.as_ref(), seconds)?,
            optimum_memory: self.number(plan.optimum_memory_limit.as_ref(), bytes)?,
        };
        let optima = plan.optima.as_ref().map(|optima| folder.join(optima));
        Ok(Orders { optima, ..Orders::new(self.heuristics(plan, problem)?, &self.sweep(plan)?, folder, &limits)? })
    }

    fn pattern(&self, given: &Text, folder: &Path) -> Result<String> {
        let escaped = |path: &Path| glob::Pattern::escape(&path.to_string_lossy());
        let pattern = match folder.join(given.get_ref()) {
            literal if literal.exists() => escaped(&literal),
            _ => Path::new(&escaped(folder)).join(given.get_ref()).to_string_lossy().into(),
        };
        let found = files(&pattern).and_then(|mut files| {
            files.next().ok_or_else(|| Error::input(format!("no file matches {:?}", given.get_ref())))
        });
        self.at(given, found.map(|_| pattern))
    }

    fn family(&self, seeded: &Seeded, problem: Problem) -> Result<Seeds> {
        self.at(&seeded.family, seeds(problem, seeded.family.get_ref(), seeded.first_seed, seeded.seeds.unwrap_or(1)))
    }

    fn plan(&self, folder: PathBuf) -> Result<Plan> {
        let plan: Document = toml::from_str(self.0).map_err(|error: toml::de::Error| {
            Error::input(error.message()).at(self.0, error.span().map_or(0, |span| span.start))
        })?;
        let problem = plan.problem.as_ref().ok_or_else(|| Error::input("the plan has no key \"problem\""))?;
        let problem = self.at(problem, problem.get_ref().parse())?;
        let patterns: Vec<_> = plan.instances.iter().map(|given| self.pattern(given, &folder)).try_collect()?;
        let families: Vec<_> = plan.families.iter().map(|seeded| self.family(seeded, problem)).try_collect()?;
        if patterns.is_empty() && families.iter().all(|(_, seeds)| seeds.is_empty()) {
            return Err(Error::input("the plan has neither instances nor families"));
        }
        let network = plan.network.as_ref().map(|network| folder.join(network));
        let mut options = ReadOptions::default();
        (options.format, options.pick, options.network) = (plan.format.clone(), plan.pick.clone(), network);
        (options.links, options.nodes, options.decimal) = (plan.links, plan.nodes, plan.decimal);
        (options.network_format, options.encoding) = (plan.network_format.clone(), plan.encoding.clone());
        options.capacity = self.number(plan.capacity.as_ref(), checker::number::parse_number)?;
        options.capacity_from = plan.capacity_from.clone();
        let known = plan.known.as_ref().map(|file| {
            let mut known = self.at(file, Known::new(problem))?;
            known.add_file(&folder.join(file.get_ref())).map(|()| known)
        });
        let (known, cluster) = (known.transpose()?, self.cluster(&plan.slurm)?);
        let orders = self.orders(&plan, problem, folder)?;
        let inputs = plan.known.iter().map(|file| file.get_ref().into()).chain(options.network.clone()).collect();
        let (given, watched, unwatched) = Default::default();
        let mut whole =
            Plan { orders, cluster, known, problem, patterns, given, families, options, inputs, watched, unwatched };
        plan.watched.iter().try_for_each(|path| self.at(path, whole.watch(path.get_ref().as_ref())))?;
        plan.unwatched.iter().try_for_each(|pattern| self.at(pattern, whole.unwatch(pattern.get_ref())))?;
        Ok(whole)
    }
}
