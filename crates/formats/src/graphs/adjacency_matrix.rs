//! Adjacency matrices: an entry that is not 0 is an edge. Blank lines part the graphs of a House of Graphs download.

use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::count_up;
use crate::text::input::Input;
use crate::text::matrix::{Entry, Matrix};
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;

/// Up to this size, a few edges with numbers beside them also make a square.
const LIKE_EDGES: usize = 4;

/// The matrices that are all of the file.
fn matrices<'a>(input: &Input<'a>) -> Option<Vec<Matrix<'a>>> {
    let several = || input.paragraphs().map(|text| Matrix::of(text).filter(Matrix::is_hollow)).collect();
    Matrix::of(input.text).map(|matrix| vec![matrix]).or_else(several).filter(|all| !all.is_empty())
}

fn is_binary(matrix: &Matrix) -> bool {
    matrix.entries().all(|(.., cell)| matches!(Entry::of(cell), Some(Entry::Zero | Entry::One)))
}

fn is_symmetric(matrix: &Matrix) -> bool {
    let cells = matrix.entries().map(|(.., cell)| cell).collect_vec();
    matrix.entries().all(|(u, v, cell)| cells[v * matrix.size() + u] == cell)
}

fn evidence(matrix: &Matrix, input: &Input) -> Fit {
    let size = matrix.size();
    if matrix.is_framed() {
        // pandas frames a few edges with the same numbers.
        let may_be_edges = size <= LIKE_EDGES && matrix.labels.as_deref().is_some_and(|all| count_up(all.iter()));
        let is_plain = || (size > 2 && is_binary(matrix)) || (matrix.is_hollow() && is_symmetric(matrix));
        return if may_be_edges && !is_plain() { Fit::Shaped } else { Fit::Checked };
    }
    // Words of bits are also numbers, unless the first starts with 0.
    let is_words = input.lines().nth(1).is_some_and(|row| row.bytes().all(|byte| byte.is_ascii_digit()));
    if (is_words && !matrix.is_hollow()) || matrix.entries().any(|(.., cell)| Entry::of(cell).is_none()) {
        return Fit::No;
    }
    if size > LIKE_EDGES {
        return Fit::Checked;
    }
    let is_symmetric = is_symmetric(matrix);
    match size {
        // `0 1` above `1 0` is the same graph as a list of edges, whose vertices have names.
        ..=2 => Fit::Checked
            .when(is_symmetric && matrix.is_hollow() && (input.suffix() == "mat" || input.text.contains("[["))),
        _ if is_binary(matrix) || (is_symmetric && (matrix.is_hollow() || size == LIKE_EDGES)) => Fit::Checked,
        _ => Fit::Shaped.when(matrix.is_hollow()),
    }
}

pub fn fit(input: &Input) -> Fit {
    let all = matrices(input).unwrap_or_default();
    all.iter().map(|matrix| evidence(matrix, input)).max().unwrap_or(Fit::No)
}

pub fn read(input: &Input) -> Result<Content> {
    let cause = "expected an adjacency matrix: as many rows as columns, with the same labels on both or none";
    let all = matrices(input).ok_or_else(|| input.error(input.first_line(), cause))?;
    Content::among(input, all.len(), &[], |input, position| read_graph(input, &all[position]))
}

fn read_graph(input: &Input, matrix: &Matrix) -> Result<Content> {
    let mut topology = Topology::numbered(limits::at_most(matrix.size(), limits::VERTICES, "vertices")?);
    if let Some(labels) = &matrix.labels {
        topology = Topology::default();
        labels.iter().try_for_each(|label| input.locate(label, topology.declare(label)).map(drop))?;
    }
    for (u, v, cell) in matrix.entries() {
        input.locate(cell, add_entry(input, &mut topology, [u, v], cell))?;
    }
    topology.orient_as_matrix(input);
    Ok(Content::Topology(topology))
}

/// Adds the edge that an entry of a matrix stands for, if any.
pub fn add_entry(input: &Input, topology: &mut Topology, ends: [usize; 2], cell: &str) -> Result<()> {
    let fault = match Entry::of_mark(cell) {
        Some(Entry::Zero) => return Ok(()),
        Some(Entry::One) => return topology.add_weighted(input, ends, Some("1")),
        Some(Entry::Positive) => return topology.add_weighted(input, ends, Some(cell)),
        Some(Entry::Negative) => "is negative, which may or may not mean an edge: write 1 or 0",
        None => "is not a number: write 1 or x for an edge, and 0 or nothing for none",
    };
    Err(Error::input(format!("the matrix entry {:?} {fault}", shorten(cell))))
}
