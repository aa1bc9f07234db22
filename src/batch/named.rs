//! The files, folders and variables that a shell command names. What a command reads besides is found by [watching].
//!
//! [watching]: super::watch

use crate::record::digest;
use itertools::Itertools;
use regex_lite::{Captures, Regex};
use std::collections::HashMap;
use std::ffi::OsString;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// A file with one of these suffixes is taken for part of the command that names it.
const SCRIPTS: [&str; 10] = ["py", "sh", "rb", "pl", "js", "jl", "R", "lua", "awk", "jar"];
/// Folders that many programs share, so that a command which names one does not mean all that is in it.
const SHARED: [&str; 8] = ["bin", "sbin", "shims", "tmp", "scratch", "usr", "etc", "opt"];
/// Folders whose files are no stored content.
const VIRTUAL: [&str; 3] = ["/dev", "/proc", "/sys"];

static VARIABLE: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"\$\{?([A-Za-z_]\w*)\}?").ok());

pub fn is_script(path: &Path) -> bool {
    SCRIPTS.iter().any(|suffix| path.extension() == Some(suffix.as_ref()))
}

pub fn is_executable(file: &std::fs::Metadata) -> bool {
    file.is_file() && file.permissions().mode() & 0o111 != 0
}

fn is_program(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| is_executable(&file) || (file.is_file() && is_script(path)))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let quoted = line.split(['\'', '"']).skip(1).step_by(2);
    line.split(|c: char| c.is_whitespace() || ";|&()".contains(c)).chain(quoted)
}

/// The digests of the programs and scripts that a command names by their paths. Stored rows are found by this text.
pub fn scripts(line: &str, folder: &Path, digests: &mut HashMap<PathBuf, Option<String>>) -> String {
    let read =
        |path: PathBuf| digests.entry(path).or_insert_with_key(|path| std::fs::read(path).ok().map(digest)).clone();
    words(line).map(|word| folder.join(word)).filter(|path| is_program(path)).filter_map(read).collect()
}

/// The names of the files to which a command redirects its output.
pub fn outputs(line: &str) -> impl Iterator<Item = OsString> {
    let target = |rest: &str| {
        let word = rest.trim_start().split(|c: char| c.is_whitespace() || ";|&()<".contains(c)).next()?;
        Some(Path::new(word.trim_matches(['\'', '"'])).file_name()?.to_owned())
    };
    line.split('>').skip(1).filter_map(target)
}

/// The names of the variables that a command reads.
pub fn variables(line: &str) -> Vec<String> {
    VARIABLE.iter().flat_map(|pattern| pattern.captures_iter(line)).map(|found| found[1].to_owned()).collect()
}

/// The words of a command that may be paths, with its variables filled in, and the folders of Python's modules.
pub fn paths(line: &str) -> Vec<String> {
    let value = |found: &Captures| std::env::var(&found[1]).unwrap_or_default();
    let line = line.replace("~/", "$HOME/") + if line.contains("python") { " $PYTHONPATH" } else { "" };
    let line = VARIABLE.as_ref().map_or(line.as_str().into(), |pattern| pattern.replace_all(&line, value));
    let parts = words(&line).flat_map(|word| word.split(['=', ':', '<', '\'', '"']).chain([word]));
    parts.filter(|part| !part.is_empty()).map(String::from).unique().collect()
}

/// What is to be watched for one of the [`paths`]: a file, a folder, or a program with the folder that it is in.
pub fn places(word: &str, folder: &Path) -> Vec<PathBuf> {
    let on_path = || {
        let folders = std::env::var_os("PATH").filter(|_| !word.contains('/'))?;
        std::env::split_paths(&folders).map(|own| folder.join(own).join(word)).find(|own| is_program(own))
    };
    let found = folder.join(word).canonicalize().ok().or_else(|| on_path()?.canonicalize().ok());
    let Some(path) = found.filter(|path| !VIRTUAL.iter().any(|own| path.starts_with(own))) else { return Vec::new() };
    let is_own_folder = |own: &PathBuf| {
        let is_shared = own.file_name().is_none_or(|name| SHARED.iter().any(|shared| name == *shared));
        !is_shared && !own.starts_with("/usr") && !own.starts_with(folder) && Some(own) != std::env::home_dir().as_ref()
    };
    if path.is_dir() {
        return Vec::from_iter(Some(path).filter(is_own_folder));
    }
    let beside = path.parent().filter(|_| is_program(&path)).map(Path::to_owned).filter(is_own_folder);
    [path].into_iter().chain(beside).collect()
}
