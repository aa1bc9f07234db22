//! Saves an audit in its folder, without harm to what that holds.
//!
//! The audit is written as a draft, and takes the place of the last one only when it is whole. One that failed or was
//! cut short does not displace a finished one, a proof of a whole class is set aside and never removed, and no file is
//! touched that no audit wrote.

use super::covered::{COPIES, SUMMARY, summary_in};
use super::findings::Findings;
use super::request::Source;
use super::trial::{Trial, Trouble};
use crate::record::{Results, Store, Swap, digest};
use crate::solve::Settings;
use checker::error::Result;
use formats::certificate::{STATEMENT, TREE};
use itertools::Itertools;
use serde_json::Value;
use std::path::{Path, PathBuf};

const KIND: &str = "audit";
/// The subfolder for an audit that must not displace a finished one.
const UNFINISHED: &str = "unfinished";

/// The folder of an audit that is under way.
pub struct Archive {
    /// As the user named it.
    path: PathBuf,
    swap: Swap,
}

fn copies(label: &str) -> [String; 3] {
    COPIES.map(|copy| format!("{label}/{copy}.json"))
}

/// The files that the audit in a folder has written besides its rows. Its summary, which tells them, comes last.
fn own_files(folder: &Path) -> Vec<String> {
    let summary = summary_in(folder);
    let certificate = [STATEMENT, TREE].map(String::from).into_iter().filter(|_| !summary["certificate"].is_null());
    let smallest = copies("smallest").into_iter().filter(|_| !summary["smallest"].is_null());
    certificate.chain(smallest).chain(copies("worst")).chain([SUMMARY.into()]).collect()
}

fn is_finished(summary: &Value) -> bool {
    summary["finished"].as_bool().unwrap_or(summary.is_object() && summary["claim"] != "open")
}

impl Archive {
    pub fn claim(path: &Path, source: &Source) -> Result<Self> {
        let needed = match source {
            Source::Class(_) => [STATEMENT, TREE].map(String::from).to_vec(),
            Source::Hunt(..) => copies("smallest").to_vec(),
            _ => Vec::new(),
        };
        Ok(Self { path: path.into(), swap: Swap::begin(path, KIND, own_files, &needed)? })
    }

    /// Where the rows and the certificate go meanwhile.
    pub fn draft(&self) -> &Store {
        self.swap.draft()
    }

    /// Completes the draft, which has its rows, and puts it in place. Returns its folder.
    ///
    /// The user is warned of what became of the audit that was there, unless it was simply replaced.
    pub fn install(self, findings: &Findings, settings: &Settings) -> Result<PathBuf> {
        put_summary(self.draft(), findings)?;
        let Self { path, swap } = self;
        let (before, unfinished) = (summary_in(&path), path.join(UNFINISHED));
        if is_finished(&before) && !findings.is_finished() {
            Swap::copy(swap.draft().root(), &unfinished, KIND, own_files)?;
            let [kept, own] = [&path, &unfinished].map(|folder| folder.display());
            settings.warn(format_args!("{kept} keeps its finished audit, and this one is in {own}"));
            return Ok(unfinished);
        }
        let now = summary_in(swap.draft().root());
        let is_restated =
            ["problem", "algorithm", "claimed", "claim", "basis"].iter().all(|key| before[key] == now[key]);
        if before["scope"] == "all" && !is_restated {
            let mut names = (1u64..).map(|number| path.join(format!("earlier-{number}")));
            let aside = names.find(|name| !name.exists()).unwrap_or_default();
            Swap::copy(&path, &aside, KIND, own_files)?;
            settings.warn(format_args!("the proof that {} held is now in {}", path.display(), aside.display()));
        }
        swap.commit()?;
        Swap::clear(&unfinished, KIND, own_files);
        Ok(path)
    }
}

/// Writes the rows of a hunt or a class: the worst, and the smallest violation if that is another.
pub fn put_worst_rows(store: &Store, findings: &Findings) -> Result<()> {
    let (mut rows, trials) = (Results::new(store)?, findings.worst.iter().chain(&findings.smallest).collect_vec());
    trials.iter().try_for_each(|trial| rows.add(&trial.keep(store)?))?;
    rows.publish(KIND, trials.len() as u64)
}

fn put_summary(store: &Store, findings: &Findings) -> Result<()> {
    let put = |label: &str, trial: &Trial| {
        let optimum = trial.optimum.as_ref().map(|optimum| optimum.to_json(&trial.instance).into_bytes());
        let contents = [Some(trial.instance.to_json().into_bytes()), trial.solution_text(), optimum];
        let mut files = copies(label).into_iter().zip(contents).filter_map(|(name, content)| Some((name, content?)));
        files.try_for_each(|(name, content)| store.put(name, content).map(drop))
    };
    findings.worst().map_or(Ok(()), |worst| put("worst", worst))?;
    findings.smallest().map_or(Ok(()), |smallest| put("smallest", smallest))?;
    store.put(SUMMARY.into(), findings.to_json() + "\n").map(drop)
}

impl Findings {
    /// Keeps a violation or a failure that is in no folder yet, in one that is named after its instance.
    pub(crate) fn save_worst(&mut self, settings: &Settings) -> Result<()> {
        /// The digits of the instance's digest that go into the name.
        const DIGITS: usize = 8;
        let (word, worst) = match (self.trouble(), self.worst(), &self.folder) {
            (Trouble::Violation, Some(worst), None) => ("violation", worst),
            (Trouble::Failure, Some(worst), None) => ("failure", worst),
            _ => return Ok(()),
        };
        let path = PathBuf::from(format!("{word}-{}", &digest(worst.instance.to_json())[..DIGITS]));
        let archive = Archive { swap: Swap::begin(&path, KIND, own_files, &[])?, path };
        put_worst_rows(archive.draft(), self)?;
        archive.install(self, settings).map(|folder| self.folder = Some(folder))
    }
}
