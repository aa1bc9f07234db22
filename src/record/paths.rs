//! Keeps absolute paths and secrets out of folders and pages, which people publish.

use formats::display_name;
use regex_lite::{Captures, Regex};
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// How the name of a variable or an option ends that holds a secret.
const SECRET: &str = r"(?i:token|secret|password|passwd|credentials?|(?:api|access|secret|private|license)[_-]?key)";

/// Whether a variable of this name holds a secret.
pub fn is_secret(name: &str) -> bool {
    static NAME: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(&format!("{SECRET}$")).ok());
    NAME.iter().any(|pattern| pattern.is_match(name))
}

/// Hides the value in `TOKEN=value` and in `--token value`.
fn without_secrets(text: &str) -> Cow<'_, str> {
    static SETTING: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(&format!(r#"({SECRET}=|--[\w-]*{SECRET} +)(?:'[^']*'|"[^"]*"|[^\s'";&|$]+)"#)).ok()
    });
    let pattern = SETTING.as_ref().filter(|_| text.contains(['=', '-']));
    pattern.map_or(text.into(), |pattern| pattern.replace_all(text, "${1}..."))
}

/// A text with each path in the present folder made relative, each other absolute path cut to its last part, and the
/// values of secrets hidden.
pub fn without_paths(text: &str) -> String {
    let text = &*without_secrets(text);
    static PATH: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r#"(^|[^\w./~$})*?\]-]|-[A-Za-z]|//)(/[^/\s'"`:;,()]+)(/[^\s'"`:;,()]*)"#).ok());
    let (Some(pattern), true) = (&*PATH, text.contains('/')) else { return text.into() };
    // These two are found whole, whatever characters they have.
    let homes = [(std::env::current_dir().ok(), ""), (std::env::home_dir(), "~/")];
    let homes = homes.into_iter().filter_map(|(home, short)| Some((home.filter(|own| own.parent().is_some())?, short)));
    let text = homes.fold(text.to_owned(), |text, (home, short)| text.replace(&format!("{}/", home.display()), short));
    let shorten = |found: &Captures| match &found[2] {
        top if top == "/dev" || !Path::new(top).is_dir() => found[0].to_owned(),
        "/home" | "/Users" if !found[3].trim_matches('/').contains('/') => format!("{}~", &found[1]),
        _ => format!("{}.../{}", &found[1], found[3].trim_end_matches('/').rsplit('/').next().unwrap_or_default()),
    };
    pattern.replace_all(&text, shorten).into()
}

/// Gives files names that tell them apart, and that are not absolute.
pub struct Namer {
    folder: PathBuf,
    /// The deepest folder that holds all the files which lie elsewhere.
    elsewhere: PathBuf,
}

impl Namer {
    /// For these files, of which those in `folder` are named from there.
    pub fn new<P: AsRef<Path>>(folder: &Path, files: impl Iterator<Item = P>) -> Self {
        let is_elsewhere = |file: &P| file.as_ref().is_absolute() && !file.as_ref().starts_with(folder);
        let parents = files.filter(is_elsewhere).filter_map(|file| file.as_ref().parent().map(Path::to_owned));
        let common = |a: PathBuf, b: PathBuf| a.iter().zip(&b).take_while(|(a, b)| a == b).map(|own| own.0).collect();
        Self { folder: folder.into(), elsewhere: parents.reduce(common).unwrap_or_default() }
    }

    /// The same for the present folder.
    pub fn here<P: AsRef<Path>>(files: impl Iterator<Item = P>) -> Self {
        Self::new(&std::env::current_dir().unwrap_or_default(), files)
    }

    pub fn name(&self, file: &Path) -> String {
        match (file.strip_prefix(&self.folder), file.strip_prefix(&self.elsewhere)) {
            (Ok(within), _) => display_name(within),
            (_, Ok(within)) if file.is_absolute() => format!(".../{}", within.display()),
            _ => display_name(file),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_absolute_paths_are_cut() {
        let here = std::env::current_dir().unwrap();
        for (text, expected) in [
            (format!("File \"{}/a b/x.py\", line 3", here.display()), "File \"a b/x.py\", line 3"),
            ("/usr/bin/python3 --in=/tmp/me/in.txt -I/usr/me/lib/".into(), ".../python3 --in=.../in.txt -I.../lib"),
            ("cannot open '/tmp/me/x': gone".into(), "cannot open '.../x': gone"),
            ("MY_TOKEN=abc sh h --api-key 'a b' --tokens=3".into(), "MY_TOKEN=... sh h --api-key ... --tokens=3"),
            ("cd /home/someone".into(), "cd ~"),
        ] {
            assert_eq!(without_paths(&text), expected);
        }
        for text in ["3/2 of a/tmp/b, ../tmp/c and $D/tmp/d", "awk '/no such/x' 2> /dev/null", "sed s/usr/a/"] {
            assert_eq!(without_paths(text), text);
        }
    }

    #[test]
    fn files_from_elsewhere_keep_what_tells_them_apart() {
        let files = ["/plan/in/a.col", "in/b.col", "/data/sets/x/a.col", "/data/sets/y/a.col"].map(Path::new);
        let namer = Namer::new(Path::new("/plan"), files.iter());
        assert_eq!(files.map(|file| namer.name(file)), ["in/a.col", "in/b.col", ".../x/a.col", ".../y/a.col"]);
    }
}
