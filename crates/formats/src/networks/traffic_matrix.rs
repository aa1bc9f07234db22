//! Traffic matrices: the entry in row u and column v is the bandwidth of a call of duration 1 from u to v.
//! Traffic within one node takes no link.

use super::traffic::Traffic;
use crate::content::{Content, Fit};
use crate::text::input::Input;
use crate::text::matrix::{Entry, Matrix};
use crate::text::spelling::{self, Spelling};
use crate::text::units;
use crate::topology::Topology;
use checker::error::Result;
use checker::instance::Call;
use itertools::Itertools;
use num_traits::Zero;

pub fn fit(input: &Input) -> Fit {
    let is_traffic = |matrix: Matrix| matrix.is_framed() || matrix.is_hollow();
    Fit::Checked.when(input.options.network.is_some() && Matrix::of(input.text).is_some_and(is_traffic))
}

pub fn read(input: &Input, network: Option<&Topology>) -> Result<Content> {
    let cause = "expected a traffic matrix: as many rows as columns, with the same labels on both or none";
    let matrix = Matrix::of(input.text).ok_or_else(|| input.error(input.first_line(), cause))?;
    let mut traffic = Traffic::on(input, network)?;
    let nodes: Vec<usize> = match &matrix.labels {
        Some(labels) => labels.iter().map(|label| input.locate(label, traffic.nodes.position(label))).try_collect()?,
        None => traffic.nodes.numbered(matrix.size()).ok_or_else(|| {
            let cause = "the nodes of the network are not numbered as the rows of the traffic matrix are";
            input.error(input.first_line(), format!("{cause}: label the rows and columns with their names"))
        })?,
    };
    let spelling = Spelling::new(input.options.decimal, input.text.contains(';'));
    let number = |word: &str| spelling.number(word, || spelling::marks_in(matrix.entries().map(|(.., cell)| cell)));
    for (u, v, cell) in matrix.entries().filter(|&(u, v, cell)| u != v && Entry::of(cell) != Some(Entry::Zero)) {
        let rate = input.locate(cell, units::rate(matrix.corner, cell, number))?;
        if !rate.amount.is_zero() {
            traffic.push(Call::unit(nodes[u], nodes[v]).with_bandwidth(rate.amount), rate.unit, cell)?;
        }
    }
    traffic.finish()
}
