//! Slurm's commands: how they are called, and what their output and their refusals mean.

use checker::error::Error;
use std::process::{Command, Stdio};

/// Variables that would filter what `squeue` lists and `scancel` ends, or change the form of their output.
const FILTERS: [&str; 3] = ["SQUEUE_", "SCANCEL_", "SLURM_CLUSTERS"];
/// Slurm's words for a controller that does not answer. A request that met one may still have arrived.
const SILENCES: [&str; 5] =
    ["Unable to contact", "Socket timed out", "standby mode", "Zero Bytes", "temporarily unavailable"];
/// Its words for a request that it has turned down because too many came at once.
const THROTTLED: [&str; 1] = ["rate limit"];
/// Its words for an array that has too many tasks: `AssocMaxSubmitJobLimit`, `QOSMaxSubmitJobPerUserLimit` and others.
const TOO_MANY: [&str; 3] = ["SubmitJob", "job submit limit", "Invalid job array specification"];
/// Its words for memory that no node has, as on a cluster that keeps no account of memory.
const TOO_LARGE: [&str; 2] = ["Memory specification can not be satisfied", "node configuration is not available"];

/// A command that could not be run, or that failed.
pub struct Refusal {
    pub error: Error,
    /// Whether the program is there.
    pub has_run: bool,
}

impl Refusal {
    fn says(&self, words: &[&str]) -> bool {
        self.has_run && words.iter().any(|own| self.error.cause().to_lowercase().contains(&own.to_lowercase()))
    }

    pub fn is_silence(&self) -> bool {
        self.says(&SILENCES)
    }

    pub fn is_throttled(&self) -> bool {
        self.says(&THROTTLED)
    }

    /// Whether asking again may help.
    pub fn may_pass(&self) -> bool {
        self.is_silence() || self.is_throttled()
    }

    pub fn is_for_too_many_tasks(&self) -> bool {
        self.says(&TOO_MANY)
    }

    pub fn is_for_memory(&self) -> bool {
        self.says(&TOO_LARGE)
    }
}

/// Runs one of Slurm's commands and returns its output.
fn ask(command: &mut Command) -> Result<String, Refusal> {
    let program = command.get_program().to_string_lossy().into_owned();
    let (cause, has_run) = match command.stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => return Ok(String::from_utf8_lossy(&output.stdout).into()),
        Ok(output) => (format!("{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim()), true),
        Err(error) => (format!("--slurm needs {program}, which cannot be run: {error}"), false),
    };
    Err(Refusal { error: Error::input(cause), has_run })
}

/// A command for this cluster, or for the local one, that the user's own defaults do not reach.
fn unfiltered(program: &str, cluster: Option<&str>) -> Command {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        if FILTERS.iter().any(|start| name.as_encoded_bytes().starts_with(start.as_bytes())) {
            command.env_remove(name);
        }
    }
    command.args(cluster.map(|name| format!("--clusters={name}")));
    command
}

fn on_own_jobs(program: &str, name: &str, cluster: Option<&str>) -> Command {
    let mut command = unfiltered(program, cluster);
    // SAFETY: `getuid` has no preconditions.
    command.arg(format!("--name={name}")).arg(format!("--user={}", unsafe { libc::getuid() }));
    command
}

/// The state and the reason of each queued job of this name.
pub fn queue(name: &str, cluster: Option<&str>) -> Result<Vec<(String, String)>, Refusal> {
    let listed = ask(on_own_jobs("squeue", name, cluster).args(["--noheader", "--all", "--format=%i|%T|%r"]))?;
    // With `--clusters`, a line may name the cluster even though no header is wanted.
    let jobs = listed.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("CLUSTER:"));
    let state = |line: &str| {
        let mut fields = line.splitn(3, '|').skip(1).map(String::from);
        (fields.next().unwrap_or_default(), fields.next().unwrap_or_default())
    };
    Ok(jobs.map(state).collect())
}

pub fn cancel(name: &str, cluster: Option<&str>) -> Result<(), Refusal> {
    ask(&mut on_own_jobs("scancel", name, cluster)).map(drop)
}

/// The most tasks that the cluster allows in an array, if it tells. `scontrol` can ask only one cluster.
pub fn array_limit(cluster: Option<&str>) -> Result<Option<u64>, Refusal> {
    let cluster = cluster.filter(|names| !names.contains(',') && *names != "all");
    let config = ask(unfiltered("scontrol", cluster).args(["show", "config"]))?.replace(' ', "");
    let limit = |setting: &str| {
        let (_, value) = setting.split_once("MaxArraySize=").or(setting.split_once("max_array_tasks="))?;
        value.parse::<u64>().ok()
    };
    Ok(config.split(['\n', ',']).filter_map(limit).min())
}

/// Returns the array's number, and its cluster if `sbatch --parsable` names one.
pub fn submit(sbatch: &mut Command) -> Result<(String, Option<String>), Refusal> {
    let printed = ask(sbatch.env_remove("SBATCH_WAIT"))?;
    // A site's wrapper may print lines of its own.
    let is_number = |id: &str| id.parse::<u64>().is_ok();
    let answers = printed.lines().map(|line| line.trim().split_once(';').unwrap_or((line.trim(), "")));
    let (id, cluster) = answers.rev().find(|(id, _)| is_number(id)).unwrap_or((printed.trim(), ""));
    Ok((id.into(), Some(cluster.into()).filter(|_| !cluster.is_empty())))
}

/// The clusters that the user's options for `sbatch`, or else their variables, name.
pub fn clusters_asked_for(options: &[String]) -> Option<String> {
    let named = |(place, option): (usize, &String)| match option.as_str() {
        "-M" | "--clusters" | "--cluster" => options.get(place + 1).cloned(),
        _ => ["--clusters=", "--cluster=", "-M"].iter().find_map(|start| option.strip_prefix(start)).map(Into::into),
    };
    let variable = || ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].iter().find_map(|name| std::env::var(name).ok());
    options.iter().enumerate().rev().find_map(named).or_else(variable).filter(|names| !names.is_empty())
}

/// Whether the user has asked for memory. Slurm refuses two ways of doing that at once.
pub fn has_memory(options: &[String]) -> bool {
    let is_memory =
        |option: &String| option == "--mem" || option.starts_with("--mem=") || option.starts_with("--mem-per-");
    options.iter().any(is_memory)
        || ["NODE", "CPU", "GPU"].iter().any(|unit| std::env::var_os(format!("SBATCH_MEM_PER_{unit}")).is_some())
}
