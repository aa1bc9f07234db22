//! The guarantee of the greedy colourings.

use super::{Case, Form, guarantees};
use checker::number::whole;
use formats::Instance;

guarantees! {
    ["first-fit", "dsatur"], [Chromatic] "Greedy colouring" "no weights"
        "at most one colour more than the largest degree" Other(by_degree);
}

fn by_degree(case: &Case) -> Option<Form> {
    let graph = match case.instance {
        Instance::Graph(graph) if !graph.is_weighted() => graph,
        _ => return None,
    };
    let degree = (0..graph.len()).map(|v| graph.neighbours(v).count()).max()?;
    Some(Form::measure(case.grade.value.clone()?, whole(degree + 1)))
}
