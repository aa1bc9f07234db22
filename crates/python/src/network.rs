//! The search for paths that the built-in algorithms use.

use crate::errors::guarded;
use certiopt::Rational;
use pyo3::prelude::*;

/// Links between nodes that go by their positions.
#[pyclass(frozen, module = "certiopt._native")]
pub struct Network(certiopt::Network);

#[pymethods]
impl Network {
    #[new]
    fn new(nodes: usize, links: Vec<(usize, usize)>, directed: bool) -> PyResult<Self> {
        guarded(|| {
            let mut network = certiopt::Network::new(directed);
            (0..nodes).try_for_each(|node| network.add_node(&node.to_string()).map(drop))?;
            for (from, to) in links {
                network.add_link(&from.to_string(), &to.to_string(), Rational::from_integer(1.into()))?;
            }
            Ok(Self(network))
        })
    }

    /// The nodes of a path with the fewest links.
    fn route(&self, from: usize, to: usize) -> PyResult<Option<Vec<usize>>> {
        guarded(|| Ok(self.0.shortest_path(from, to, |_| true).map(|links| self.0.nodes_along(from, &links))))
    }
}
