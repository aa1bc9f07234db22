//! The options of `run` for clients that share one channel.

use crate::console;
use crate::error::Result;
use crate::heuristic::Algorithm;
use crate::instance::Instance;
use crate::solution::Schedule;

#[derive(clap::Args, Default, PartialEq)]
#[group(skip)]
#[command(next_help_heading = "Options for shares")]
pub struct Options {
    /// Also list the cycle, slot by slot
    #[arg(long)]
    cycle: bool,
    /// Also draw the tree, on standard error
    #[arg(long)]
    draw: bool,
}

impl Options {
    /// The text that `run` prints.
    pub fn run(&self, algorithm: &Algorithm, instance: &Instance) -> Result<String> {
        let mut solution = algorithm.run(instance)?;
        if let (Schedule::Shares(schedule), Instance::Shares(shares)) = (&mut solution.0, instance) {
            if self.cycle {
                schedule.cycle = Some(schedule.to_cycle(shares)?);
            }
            if self.draw {
                match schedule.to_tree(shares) {
                    Ok(tree) => console::note(tree.draw(shares)),
                    Err(error) => console::note(format_args!("warning: there is no tree to draw: {error}")),
                }
            }
        }
        Ok(solution.to_json(instance))
    }
}
