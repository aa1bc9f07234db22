//! An instance's size in a few words, by which a person can tell that a file was understood.

use crate::Instance;
use checker::error::shorten;

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// Such as `4 vertices, 6 edges`.
pub fn of_instance(instance: &Instance) -> String {
    match instance {
        Instance::Graph(graph) => {
            let weighted = if graph.is_weighted() { ", with weights" } else { "" };
            if graph.intervals().is_some() {
                return counted(graph.len(), "interval", "intervals") + weighted;
            }
            let edges = counted(graph.edges().count(), "edge", "edges");
            format!("{}, {edges}{weighted}", counted(graph.len(), "vertex", "vertices"))
        }
        Instance::Shares(shares) => counted(shares.len(), "client", "clients"),
        Instance::Calls(calls) => {
            let network = calls.network();
            let directed = if network.is_directed() { "directed " } else { "" };
            let links = counted(network.links().len(), &format!("{directed}link"), &format!("{directed}links"));
            let nodes = counted(network.nodes().len(), "node", "nodes");
            format!("{}, {nodes}, {links}", counted(calls.len(), "call", "calls"))
        }
        Instance::Linear(program) => {
            let integers = program.variables().iter().filter(|own| own.is_integer).count();
            let (variables, rows) = (counted(program.len(), "variable", "variables"), program.constraints().len());
            let sense = if program.maximises() { "maximised" } else { "minimised" };
            format!("{variables} ({integers} integer), {}, {sense}", counted(rows, "row", "rows"))
        }
        Instance::Jobs(jobs) => {
            format!("{}, {}", counted(instance.size(), "job", "jobs"), counted(jobs.machines(), "machine", "machines"))
        }
        Instance::Packing(packing) => {
            let capacity = shorten(&packing.capacity().to_string());
            format!("{}, capacity {capacity}", counted(packing.item_count(), "item", "items"))
        }
    }
}
