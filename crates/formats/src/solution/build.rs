//! Solutions that a program puts together. Each goes through the reader of solution files, and is held to its limits.

use super::Solution;
use crate::Instance;
use checker::error::{Error, Result};
use checker::number::Rational;
use checker::problem::Problem;
use itertools::Itertools;
use serde_json::{Value, json};

impl Solution {
    /// A colour for each vertex of a graph, in the order of the instance.
    pub fn colouring(instance: &Instance, colours: &[u64]) -> Result<Self> {
        Self::with_fields(&json!({"colors": colours}), Problem::Chromatic, instance)
    }

    /// A clique, by the positions of its vertices.
    pub fn clique(instance: &Instance, vertices: &[usize]) -> Result<Self> {
        Self::with_fields(&json!({"clique": names(instance, vertices)?}), Problem::MaxClique, instance)
    }

    /// An independent set or a vertex cover, by the positions of its vertices.
    pub fn vertices(instance: &Instance, vertices: &[usize]) -> Result<Self> {
        Self::with_fields(&json!({"vertices": names(instance, vertices)?}), Problem::IndependentSet, instance)
    }

    /// A bin for each item of a packing.
    pub fn packing(instance: &Instance, bins: &[u64]) -> Result<Self> {
        Self::with_fields(&json!({"bins": bins}), Problem::BinPacking, instance)
    }

    /// A machine for each job.
    pub fn machines(instance: &Instance, machines: &[u64]) -> Result<Self> {
        Self::with_fields(&json!({"machines": machines}), Problem::IdenticalMachines, instance)
    }

    /// A start for each call, or `None` for one that is rejected. Each call must have only one route.
    pub fn starts(instance: &Instance, starts: &[Option<u64>]) -> Result<Self> {
        Self::with_fields(&json!({"starts": starts}), Problem::Makespan, instance)
    }

    /// For each call that is not rejected, its start and the positions of the nodes on its path.
    pub fn routes(instance: &Instance, routes: &[Option<(u64, Vec<usize>)>]) -> Result<Self> {
        let starts = routes.iter().map(|route| route.as_ref().map(|route| route.0)).collect_vec();
        let path = |route: &Option<(u64, Vec<usize>)>| route.as_ref().map(|own| names(instance, &own.1)).transpose();
        let paths: Vec<_> = routes.iter().map(path).try_collect()?;
        Self::with_fields(&json!({"starts": starts, "paths": paths}), Problem::Makespan, instance)
    }

    /// A period and an offset for each client, or for each vertex of a graph.
    pub fn periods(instance: &Instance, slots: &[(u64, u64)]) -> Result<Self> {
        let (periods, offsets): (Vec<_>, Vec<_>) = slots.iter().copied().unzip();
        let problem = if let Instance::Graph(_) = instance { Problem::Rigid } else { Problem::PerfectMax };
        Self::with_fields(&json!({"periods": periods, "offsets": offsets}), problem, instance)
    }

    /// A value for each variable of a linear program, in the order of the instance.
    pub fn of_values(instance: &Instance, values: &[Rational]) -> Result<Self> {
        Self::with_fields(&json!(values.iter().map(ToString::to_string).collect_vec()), Problem::Linear, instance)
    }

    fn with_fields(fields: &Value, problem: Problem, instance: &Instance) -> Result<Self> {
        Ok(Self::parse(&fields.to_string(), problem, instance)?.0)
    }
}

fn names(instance: &Instance, positions: &[usize]) -> Result<Vec<String>> {
    let names = super::json::nodes(instance).unwrap_or(instance.names());
    let missing = |position| Error::invalid(format!("there is no position {position} among {}", names.len()));
    positions.iter().map(|&own| if own < names.len() { Ok(names.name(own)) } else { Err(missing(own)) }).collect()
}
