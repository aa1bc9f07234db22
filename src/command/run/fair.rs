//! The options of `run` for conflict graphs.

use super::Run;
use crate::algorithm::Algorithm;
use crate::algorithm::fair::{CIRCULAR_ARC, circular_arc};
use crate::heuristic::fair::{Method, Timetable};
use checker::error::{Error, Result};
use checker::instance::Graph;
use formats::{Instance, Solution, json_text};

impl Run {
    /// The solution, or one slot of it, as JSON.
    pub(super) fn on_graph(&self, algorithm: &Algorithm, graph: &Graph, instance: &Instance) -> Result<String> {
        let (name, over) = (algorithm.name, self.over.as_deref().map(Method::named).transpose()?);
        let timetable = match (over, Method::named(name)) {
            (over, _) if name == CIRCULAR_ARC => circular_arc(graph, over.unwrap_or(Method::Sweep))?,
            (Some(_), _) => return Err(Error::input(format!("--over is for {CIRCULAR_ARC}, not for {name}"))),
            (None, Ok(method)) => Timetable::on_line(graph, method)?,
            (None, Err(_)) => {
                return Err(Error::input(format!(
                    "--slot is for the sweeps, rigid and {CIRCULAR_ARC}, not for {name}"
                )));
            }
        };
        let Some(time) = &self.slot else { return Ok(Solution::from(timetable.listed()?).to_json(instance)) };
        Ok(json_text::object([
            ("slot", Some(time.to_string())),
            ("period", Some(timetable.period().to_string())),
            ("vertices", Some(json_text::names(graph.names(), timetable.slot(time)))),
        ]))
    }
}
