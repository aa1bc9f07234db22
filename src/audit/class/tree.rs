//! A decision tree on its way to the checker, and to a folder if there is one. It is never held in memory.

use crate::record::{Staged, Store};
use checker::class::{Assumption, Class, Node, Replay};
use checker::error::{Error, Result};
use checker::verify::Rejection;
use formats::certificate::{Certificate, STATEMENT, TREE, write_node};

pub struct Tree<'a> {
    replay: Replay,
    file: Option<(&'a Store, Staged)>,
}

fn fault(rejection: Rejection) -> Error {
    Error::internal(format!("the checker rejects the decision tree: {rejection}"))
}

impl<'a> Tree<'a> {
    pub fn new(class: Class, assumed: &[Assumption], store: Option<&'a Store>) -> Result<Self> {
        let file = store.map(|store| store.stage().map(|staged| (store, staged))).transpose()?;
        Ok(Self { replay: Replay::new(class, assumed).map_err(fault)?, file })
    }

    pub fn extend(&mut self, nodes: impl IntoIterator<Item = Node>) -> Result<()> {
        for node in nodes {
            self.replay.push(&node).map_err(fault)?;
            if let Some((store, staged)) = &mut self.file {
                store.attempt(write_node(staged, &node))?;
            }
        }
        Ok(())
    }

    /// The optimum that the checker already grants every point of the present cell.
    pub fn floor(&self) -> usize {
        self.replay.floor()
    }

    /// Has the checker accept the statement, and only then puts the files in place.
    pub fn conclude(self, certificate: &Certificate) -> Result<()> {
        self.replay.finish().and_then(|worst| certificate.follows_from(&worst, &|| false)).map_err(fault)?;
        let Some((store, staged)) = self.file else { return Ok(()) };
        store.publish(staged, TREE)?;
        store.put(STATEMENT.into(), certificate.to_json() + "\n").map(drop)
    }
}
