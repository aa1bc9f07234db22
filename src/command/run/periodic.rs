//! The options of `run` for clients that share one channel.

use super::Run;
use crate::algorithm::Algorithm;
use crate::reshape;
use checker::error::Result;
use checker::instance::Shares;
use checker::solution::Schedule;
use formats::Instance;

impl Run {
    /// The solution as JSON, and its drawing if that is asked for.
    pub(super) fn on_shares(
        &self,
        algorithm: &Algorithm,
        shares: &Shares,
        instance: &Instance,
    ) -> Result<(String, Option<String>)> {
        let (mut solution, mut drawing) = (algorithm.run(instance)?, None);
        if let Schedule::Shares(schedule) = &mut solution.schedule {
            if self.cycle {
                schedule.cycle = Some(reshape::to_cycle(schedule, shares)?);
            }
            drawing = self.draw.then(|| match reshape::to_tree(schedule, shares) {
                Ok(tree) => reshape::draw(&tree, shares),
                Err(error) => format!("warning: there is no tree to draw: {error}"),
            });
        }
        Ok((solution.to_json(instance), drawing))
    }
}
