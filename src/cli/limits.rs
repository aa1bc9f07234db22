//! The options that limit a solve, and the signals that stop one.

use super::progress;
use crate::console::seconds;
use crate::size::bytes;
use crate::solve::Settings;
use crate::system;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Once, OnceLock};
use std::time::{Duration, Instant};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop with certified bounds after this long; 0 gives the cheap bounds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Cores to use [default: all]; with 1 a solved result is the same on every run
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Stop with certified bounds at this much memory, such as 500M or 8G; a bare number is in GB
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = bytes)]
    pub memory_limit: u64,
}

impl Limits {
    /// The settings for a command that began at `began`, with a progress line if standard error is a terminal.
    pub fn settings(&self, began: Instant) -> Settings {
        let settings = Settings {
            time_limit: self.time_limit,
            threads: self.threads.map(usize::from),
            memory_limit: Some(self.memory_limit),
            interrupt: interrupt_or_hangup(),
            abandons_threads: true,
            ..Settings::default()
        };
        progress::with_spinner(settings.since(began))
    }
}

/// The flag that Ctrl-C and SIGTERM set from the first call on. A second Ctrl-C ends the process at once.
pub fn interrupt() -> Arc<AtomicBool> {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    let install = || {
        let flag = Arc::new(AtomicBool::new(false));
        // Without a handler the signal keeps its default effect, which is all that could be done about a failure.
        let _ = signal_hook::flag::register_conditional_shutdown(SIGINT, 130, flag.clone());
        for signal in [SIGINT, SIGTERM] {
            let _ = signal_hook::flag::register(signal, flag.clone());
        }
        flag
    };
    FLAG.get_or_init(install).clone()
}

/// The same flag, which from now on a lost terminal sets too, unless `nohup` has said to ignore that.
pub fn interrupt_or_hangup() -> Arc<AtomicBool> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        if !system::is_ignored(SIGHUP) {
            let _ = signal_hook::flag::register(SIGHUP, interrupt());
        }
    });
    interrupt()
}
