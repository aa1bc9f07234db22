//! The options of `run` for calls.

use super::Run;
use crate::algorithm::Algorithm;
use crate::heuristic::calls::{Rule, separator_size};
use checker::error::{Error, Result};
use checker::instance::Calls;
use checker::problem::Problem;
use formats::{Instance, Solution};

impl Run {
    /// The solution as JSON, and the size of the separator tree if the rule has one.
    pub(super) fn on_calls(
        &self,
        algorithm: &Algorithm,
        calls: &Calls,
        instance: &Instance,
    ) -> Result<(String, Option<String>)> {
        if algorithm.problem == Problem::BinPacking {
            return match self.online {
                Some(_) => Err(Error::input(format!("{} packs items, and --online is for calls", algorithm.name))),
                None => Ok((algorithm.run(instance)?.to_json(instance), None)),
            };
        }
        let rule = Rule::named(algorithm.name)?;
        let solution = Solution::from(rule.run(calls, self.online)?);
        let size = rule.uses_separators().then(|| separator_size(calls.network()));
        Ok((solution.to_json(instance), size.map(|size| format!("edge separator tree of size {size}"))))
    }
}
