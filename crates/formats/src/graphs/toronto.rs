//! The `.stu` files of the Toronto exam timetabling benchmark (Carter, Laporte and Lee): a line lists the exams of one
//! student, and so they all conflict. Exams are numbers of four digits, and `0012` is the vertex 12.

use super::listed;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::cells::is_digits;
use crate::text::input::Input;
use crate::topology::Topology;
use checker::error::Result;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// A graph that is given by groups of vertices which all conflict.
#[derive(Default)]
pub struct Groups {
    pub topology: Topology,
    joined: FxHashSet<(u32, u32)>,
    pairs: usize,
}

impl Groups {
    pub fn join(&mut self, members: &[usize]) -> Result<()> {
        self.pairs += members.len() * members.len().saturating_sub(1) / 2;
        limits::at_most(self.pairs, limits::IMPLIED_EDGES, "pairs of exams")?;
        let all =
            members.iter().enumerate().flat_map(|(k, &u)| members[..k].iter().map(move |&v| (u.min(v), u.max(v))));
        all.filter(|&(u, v)| u != v && self.joined.insert((u as u32, v as u32)))
            .try_for_each(|(u, v)| self.topology.add_edge(u, v))
    }
}

fn exams(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(|c: char| c.is_whitespace() || matches!(c, ',' | ';')).filter(|exam| !exam.is_empty())
}

pub fn fit(input: &Input) -> Fit {
    let is_padded = input.lines().flat_map(exams).all(|exam| exam.len() == 4 && is_digits(exam));
    // Pairs alone are an edge list, and a third number without a leading zero may be a weight.
    let is_student = |line| exams(line).skip(2).any(|exam| exam.starts_with('0'));
    let is_mixed = || input.lines().map(|line| exams(line).count()).minmax().into_option() == Some((1, 2));
    Fit::Checked.when(is_padded && (input.lines().any(is_student) || (input.text.starts_with('0') && is_mixed())))
}

pub fn read(input: &Input) -> Result<Content> {
    let is_enrolment = |line| {
        exams(line).collect_array().is_some_and(|[student, exam]| {
            student.starts_with('s') && is_digits(&student[1..]) && !exam.starts_with('s')
        })
    };
    if !input.is_named() && input.lines().all(is_enrolment) {
        let cause = "the lines seem to pair a student with an exam: write the header student,exam above them, and rename the file";
        return Err(input.error(input.first_line(), cause));
    }
    let mut graph = Groups::default();
    for line in input.lines() {
        let number = |exam: &str| exam.parse::<u64>().map_or_else(|_| exam.to_owned(), |number| number.to_string());
        let taken: Result<Vec<_>> = exams(line).map(|exam| graph.topology.node(&number(exam))).collect();
        input.locate(line, taken.and_then(|taken| graph.join(&taken)))?;
    }
    listed::require_alike(&graph.topology, input, "toronto")?;
    listed::finish(graph.topology, input)
}
