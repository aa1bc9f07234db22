//! Which files are watched for the commands of a plan: all in its folder and in the places that they name, except for
//! what cannot be part of a heuristic.

use super::environment;
use crate::batch::named;
use crate::batch::orders::Method;
use crate::batch::patterns::Patterns;
use crate::batch::plan::{Plan, files};
use crate::record::{LOCK, MARK, ROWS, STORE, Store, TABLE};
use checker::error::{Error, Result};
use itertools::Itertools;
use std::collections::{BTreeMap, HashSet};
use std::ffi::OsString;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// The most files of one place.
const FILES: usize = 500_000;
/// The ends of the names of documents, figures, logs, caches and editors' copies.
const INERT: [&str; 19] = [
    ".md",
    ".html",
    ".pdf",
    ".tex",
    ".bib",
    ".ipynb",
    ".svg",
    ".png",
    ".jpg",
    ".log",
    ".out",
    ".err",
    ".pyc",
    ".swp",
    ".swx",
    "~",
    "#",
    ".DS_Store",
    "__pycache__",
];
/// The folders in which version control, editors and package managers keep their own state.
const OF_TOOLS: [&str; 9] =
    [".git", ".hg", ".svn", ".jj", ".idea", ".vscode", ".ipynb_checkpoints", ".cache", ".snakemake"];
/// A hidden folder with one of these is a cache or a Python environment.
const MARKS_OF_TOOLS: [&str; 3] = ["CACHEDIR.TAG", "pyvenv.cfg", "conda-meta"];
/// The other forms in which a report writes each of its tables.
const BESIDE_A_TABLE: [&str; 3] = ["html", "md", "tex"];
/// What a batch writes, for one whose folder is the plan's own.
const RESULTS: [&str; 6] = [MARK, LOCK, ROWS, TABLE, STORE, "slurm"];

pub struct Scope<'a> {
    pub folder: &'a Path,
    /// The files and folders, by the word that leads to them. The plan's folder has none.
    pub places: BTreeMap<String, PathBuf>,
    pub variables: Vec<String>,
    pub unwatched: Patterns,
    /// The files that have their own place in a job's key.
    pub inputs: HashSet<PathBuf>,
    /// The folders that the run itself fills.
    own: Vec<PathBuf>,
    /// The names of the files to which a command prints, and the files to which this process does.
    outputs: HashSet<OsString>,
    streams: Vec<(u64, u64)>,
}

/// In the user's home, every hidden folder is some program's own.
fn is_of_a_tool(folder: &Path, name: &str) -> bool {
    name.starts_with('.')
        && (OF_TOOLS.contains(&name)
            || MARKS_OF_TOOLS.iter().any(|mark| folder.join(mark).exists())
            || folder.parent() == std::env::home_dir().as_deref())
}

impl<'a> Scope<'a> {
    pub fn of(plan: &'a Plan, store: &Store) -> Result<Self> {
        let (orders, folder) = (&plan.orders, plan.orders.folder.as_path());
        let lines = orders.entrants.iter().filter_map(|entrant| orders.command(entrant)).collect_vec();
        let mut places = BTreeMap::from([(String::new(), folder.to_owned())]);
        for word in lines.iter().flat_map(|line| named::paths(line)).unique() {
            places.extend(
                named::places(&word, folder).into_iter().zip(0..).map(|(path, k)| (format!("{k} {word}"), path)),
            );
        }
        places.extend(plan.watched.iter().map(|path| (path.display().to_string(), folder.join(path))));
        let mut unwatched = plan.unwatched.clone();
        for entrant in orders.entrants.iter().unique_by(|entrant| &entrant.subject.name) {
            if let Method::Files(pattern) = &entrant.method {
                unwatched.add(&pattern.split(['{', '}']).step_by(2).join("*").replace("**", "*").replace("**", "*"))?;
            }
        }
        let matched: Vec<_> = plan.patterns.iter().map(|pattern| files(pattern)).flatten_ok().try_collect()?;
        let inputs = matched.iter().chain(plan.given.iter().flat_map(|given| &given.file)).chain(&plan.inputs);
        let set = environment::variables().filter(|name| !unwatched.cover(&folder.join(name), folder));
        let variables = lines.iter().flat_map(|line| named::variables(line)).chain(set).unique().collect();
        let streams = ["/dev/stdout", "/dev/stderr"].iter().flat_map(std::fs::metadata);
        Ok(Self {
            folder,
            places,
            variables,
            unwatched,
            inputs: inputs
                .map(|file| folder.join(file))
                .flat_map(|file| file.canonicalize().into_iter().chain([file]))
                .collect(),
            own: orders
                .optima
                .iter()
                .flat_map(|optima| optima.canonicalize())
                .chain([store.root().to_owned()])
                .collect(),
            outputs: lines.iter().flat_map(|line| named::outputs(line)).collect(),
            streams: streams.map(|file| (file.dev(), file.ino())).collect(),
        })
    }

    /// Whether a file is plainly one that the run writes.
    pub fn is_output(&self, path: &Path, file: &Metadata) -> bool {
        path.file_name().is_some_and(|name| self.outputs.contains(name))
            || self.streams.contains(&(file.dev(), file.ino()))
    }

    fn is_watched(&self, entry: &DirEntry) -> bool {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy());
        let is_inert = || {
            let is_result = RESULTS.contains(&&*name) && path.with_file_name(MARK).exists();
            let is_other = entry.file_type().is_dir()
                && (is_of_a_tool(path, &name) || self.own.iter().any(|own| own == path) || path.join(MARK).exists());
            let is_document = INERT.iter().any(|end| name.ends_with(end)) || name.starts_with(".certiopt-");
            let is_table = name.ends_with(".csv") && BESIDE_A_TABLE.iter().all(|own| path.with_extension(own).exists());
            is_result
                || is_other
                || is_table
                || (is_document && !entry.metadata().is_ok_and(|file| named::is_executable(&file)))
        };
        !self.unwatched.cover(path, self.folder) && (entry.depth() == 0 || !is_inert())
    }

    /// The watched files of a place.
    pub fn files(&self, place: &Path) -> Result<Vec<(PathBuf, Metadata)>> {
        let is_new = |entry: &DirEntry| entry.path() != self.folder || entry.depth() == 0;
        let entries =
            WalkDir::new(place).follow_links(true).into_iter().filter_entry(|own| is_new(own) && self.is_watched(own));
        let files = entries.flatten().filter(|entry| entry.file_type().is_file());
        let found = files
            .filter_map(|entry| Some((entry.path().to_owned(), entry.metadata().ok()?)))
            .take(FILES + 1)
            .collect_vec();
        if found.len() > FILES {
            let cause =
                format!("has over {FILES} files, which are too many to watch for changes; list some under `unwatched`");
            return Err(Error::input(cause).in_file(place.display()));
        }
        Ok(found)
    }
}
