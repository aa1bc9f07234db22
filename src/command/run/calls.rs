//! The options of `run` for calls.

use super::Run;
use crate::algorithm::Algorithm;
use crate::heuristic::calls::{Rule, separator_size};
use checker::error::Result;
use checker::instance::Calls;
use formats::{Instance, Solution};

impl Run {
    /// The solution as JSON, and the size of the separator tree if the rule has one.
    pub(super) fn on_calls(
        &self,
        algorithm: &Algorithm,
        calls: &Calls,
        instance: &Instance,
    ) -> Result<(String, Option<String>)> {
        let rule = Rule::named(algorithm.name)?;
        let solution = Solution::from(rule.run(calls, self.online)?);
        let size = rule.uses_separators().then(|| separator_size(calls.network()));
        Ok((solution.to_json(instance), size.map(|size| format!("edge separator tree of size {size}"))))
    }
}
