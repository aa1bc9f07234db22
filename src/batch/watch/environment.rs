//! The variables of the environment, any of which a command may read.

use crate::record::is_secret;
use regex_lite::Regex;
use std::sync::LazyLock;

/// The names of the variables that say where and how the user is logged in. They differ in each terminal and each job
/// of a cluster. One that is missing here costs a needless question, and never a stale row.
const OF_THE_SESSION: &str = r"(?x)
    ^(_+|PWD|OLDPWD|SHLVL|PS[0-9]|PROMPT.*|HOSTNAME|HOST|TMP|TMPDIR|TEMP|MAIL|LINES|COLUMNS|LS_COLORS|STY|WINDOW.*)$
    | ^(SSH|XDG|DBUS|TMUX|GNOME|KDE|KONSOLE|VTE|ITERM|KITTY|WEZTERM|ALACRITTY|VSCODE|JPY|PYTEST|SYSTEMD|JOURNAL)(_|$)
    | ^(SLURM|SLURMD|SBATCH|SRUN|PBS|LSB|PMI|PMIX)_
    | TERM($|_) | DISPLAY | XAUTHORITY | SESSION | KRB5 | _(PID|SOCK|TTY)$ | ^INVOCATION_ID$
    | \W # A shell does not pass such a name on.
";

/// The variables that are set and may matter. Secrets are left out, so that not even their digests are published.
pub fn variables() -> impl Iterator<Item = String> {
    static SESSION: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(OF_THE_SESSION).ok());
    let names = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
    names.filter(|name| !is_secret(name) && !SESSION.iter().any(|pattern| pattern.is_match(name)))
}
