//! The line on standard error that shows how far a command is, and the warnings and notes above it.

use crate::console::{self, Event};
use crate::engine::Bounds;
use crate::solve::Settings;
use checker::number::Rational;
use formats::decimal::Towards;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// The time between two lines of a batch's progress where there is no terminal.
const LINE: Duration = Duration::from_secs(10);
/// The digits of a bound on the line.
const DIGITS: usize = 6;

/// It is drawn only on a terminal, and is cleared when the last settings that hold it are dropped.
fn line(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear)
}

/// These settings with a line for the bounds of a solve, or for the instances of an audit.
pub fn with_spinner(settings: Settings) -> Settings {
    let line = line("{spinner} {elapsed} {wide_msg}");
    let own = line.clone();
    let show = move |bounds: &Bounds| {
        let side = |x: &Option<Rational>, way: Towards| x.as_ref().map_or("?".into(), |x| way.decimal(x, DIGITS));
        own.set_message(match bounds {
            Bounds { lower: None, upper: None, .. } => "searching".into(),
            Bounds { lower, upper, .. } => {
                format!("between {} and {}", side(lower, Towards::Down), side(upper, Towards::Up))
            }
        });
        own.tick();
    };
    Settings { observer: Some(Arc::new(show)), ..settings }.with_listener(move |event| match event {
        // Unlike a message, a position is drawn only now and then, and costs nothing in between.
        Event::Progress { done, .. } => {
            if line.position() == 0 {
                line.set_message("auditing");
            }
            line.set_position(done);
        }
        event => line.suspend(|| console::tell(event)),
    })
}

/// These settings with a bar for the jobs of a batch. Without a terminal, their number is printed now and then.
pub fn with_bar(settings: Settings) -> Settings {
    let (bar, last_line) = (line("{wide_bar} {pos}/{len} jobs, {elapsed}"), Mutex::new(None::<Instant>));
    settings.with_listener(move |event| match event {
        Event::Progress { done, total: Some(total) } => {
            let mut last = last_line.lock().unwrap_or_else(PoisonError::into_inner);
            if last.is_none_or(|last| bar.is_hidden() && last.elapsed() >= LINE) {
                bar.suspend(|| console::note(format_args!("{done} of {total} jobs are done")));
                bar.set_length(total);
                *last = Some(Instant::now());
            }
            bar.set_position(done);
        }
        Event::Progress { .. } => {}
        event => bar.suspend(|| console::tell(event)),
    })
}
