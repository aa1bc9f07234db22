//! A heuristic that runs within the process of the audit.

use crate::process::Fault;
use crate::trace::{Tracer, Unfollowed};
use checker::error::Result;
use formats::{Instance, Solution};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A heuristic within the program that calls the audit, such as a Python function.
pub trait Function: Send + Sync {
    /// Its solution as the text that a command would print. It is called on the audit's own thread.
    fn call(&self, instance: &Instance, manner: Manner, limit: Duration) -> Result<String, Fault>;

    /// Calls it on calls like those of `instance`, whose bandwidths are the unknown sizes of `tracer`.
    fn trace(
        &self,
        instance: &Arc<Instance>,
        tracer: &Tracer,
        manner: Manner,
        limit: Duration,
    ) -> Result<Traced, Fault>;

    /// What its calls so far have shown.
    fn noticed(&self) -> Noticed;
}

/// How a function is called. By default, as a user would.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    /// Its arithmetic with floats is done exactly.
    pub is_exact: bool,
    /// Equal sizes are one object.
    pub shares_sizes: bool,
    /// It is watched for random numbers and the clock.
    pub is_watched: bool,
}

/// What a function has been seen to read besides the sizes.
#[derive(Default)]
pub struct Noticed {
    /// Whether a traced call has asked for a capacity.
    pub reads_capacity: bool,
    /// Where and how a watched call has used an input that is not its instance.
    pub other_input: Option<String>,
}

/// How a traced call ended.
pub enum Traced {
    /// With a time step or a bin for each call.
    Starts(Vec<u32>),
    /// With a solution in another form, in which each size is that of the instance.
    Text(String),
    /// With something that the tracer cannot follow.
    Unfollowed(Unfollowed),
}

/// A function in Rust.
pub struct Closure<F>(pub F);

impl<F: Fn(&Instance) -> Result<Solution> + Send + Sync> Function for Closure<F> {
    fn call(&self, instance: &Instance, _: Manner, limit: Duration) -> Result<String, Fault> {
        let began = Instant::now();
        let solution = self.0(instance).map_err(|error| Fault::Failed(error.to_string()))?;
        if began.elapsed() > limit { Err(Fault::Timeout) } else { Ok(solution.to_json(instance)) }
    }

    fn trace(&self, _: &Arc<Instance>, _: &Tracer, _: Manner, _: Duration) -> Result<Traced, Fault> {
        Ok(Traced::Unfollowed(Unfollowed("a function in Rust cannot be run on unknown sizes".into())))
    }

    fn noticed(&self) -> Noticed {
        Noticed::default()
    }
}
