//! `run`, with the options for each kind of instance.

mod calls;
mod fair;
mod periodic;

use crate::algorithm::Algorithm;
use crate::heuristic::calls::Online;
use checker::error::{Error, Result, shorten};
use checker::instance::Kind;
use checker::number::{self, parse_number};
use formats::Instance;
use num_bigint::BigUint;

const FOR_GRAPHS: &str = "Options for conflict graphs";
const FOR_SHARES: &str = "Options for shares";
const FOR_CALLS: &str = "Options for calls";

/// The options of a built-in algorithm. Without any, [`run`](crate::run) gives the solution itself.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct Run {
    /// Print only the tasks of slot T, counted from 0, however long the cycle is
    #[arg(long, value_name = "T", value_parser = time, help_heading = FOR_GRAPHS)]
    pub slot: Option<BigUint>,
    /// The interval algorithm under circular-arc: sweep (the default), sweep-low-drift, sweep-dyadic or rigid
    #[arg(long, value_name = "NAME", help_heading = FOR_GRAPHS)]
    pub over: Option<String>,
    /// Also list the cycle, slot by slot
    #[arg(long, help_heading = FOR_SHARES)]
    pub cycle: bool,
    /// Also draw the tree, on standard error
    #[arg(long, help_heading = FOR_SHARES)]
    pub draw: bool,
    /// How to take calls that arrive later (by default merge; batch for split-greedy and lsl)
    #[arg(long, value_name = "HOW", help_heading = FOR_CALLS)]
    pub online: Option<Online>,
}

/// The output of a [`Run`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ran {
    /// The solution, or the one slot that was asked for.
    pub json: String,
    /// A drawing or a remark for a person.
    pub note: Option<String>,
}

fn time(text: &str) -> Result<BigUint> {
    let refusal = || Error::input(format!("{} is not a whole number from 0", shorten(text)));
    number::to_whole(&parse_number(text)?).ok_or_else(refusal)
}

impl Run {
    /// Runs the built-in algorithm of this name.
    pub fn run(&self, algorithm: &str, instance: &Instance) -> Result<Ran> {
        let algorithm = Algorithm::named(algorithm, instance.view().kind())?;
        let given = [
            (Kind::Graph, self.slot.is_some() || self.over.is_some()),
            (Kind::Shares, self.cycle || self.draw),
            (Kind::Calls, self.online.is_some()),
        ];
        if let Some((kind, _)) = given.iter().find(|&&(kind, given)| given && kind != algorithm.kind()) {
            let (name, kind) = (algorithm.name, kind.name());
            return Err(Error::input(format!("{name} takes none of the options for instances of kind {kind:?}")));
        }
        let (json, note) = match instance {
            Instance::Graph(graph) if given[0].1 => (self.on_graph(algorithm, graph, instance)?, None),
            Instance::Shares(shares) => self.on_shares(algorithm, shares, instance)?,
            Instance::Calls(_) | Instance::Packing(_) if algorithm.kind() == Kind::Calls => {
                self.on_calls(algorithm, instance.view().as_calls()?, instance)?
            }
            _ => (algorithm.run(instance)?.to_json(instance), None),
        };
        Ok(Ran { json, note })
    }
}
