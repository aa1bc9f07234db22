//! Mycielski's own argument (1955), for towers whose cones have at most one level.
//!
//! Swap colours until the apex has the last one. No copy has it then. A vertex below the cone that has it can take its
//! copy's colour, since the copy has all its neighbours. New variables define that colouring, which has one colour less,
//! and its constraints follow by unit propagation. So the cones come off one by one. Each vertex of the clique is then
//! an apex without a level, until no colour is left.

use crate::translation::veripb::assignment::{Assignment, row, variable};
use crate::translation::veripb::bounds::BOUND_HOLDS;
use crate::translation::veripb::lines::{Id, Lines, not};
use checker::error::{Error, Result};
use checker::verify::proof::Mycielski;
use itertools::Itertools;

pub fn require_one_level(step: &Mycielski) -> Result<()> {
    if step.cones.iter().any(|cone| cone.levels.len() > 1) {
        return Err(Error::input("a cone of several levels rests on a topological theorem"));
    }
    Ok(())
}

/// A cone, by the places of its vertices in the tower.
struct Cone {
    apex: usize,
    /// The vertices and edges below it, if it has a level. The copy of each vertex is so many places on.
    below: Option<(usize, usize)>,
}

/// Derives [`BOUND_HOLDS`].
pub fn refute(proof: &mut Lines, assignment: &Assignment, step: &Mycielski) -> Result<Id> {
    let mut names = step.clique.iter().map(|&v| row(v)).collect_vec();
    let mut cones = (0..names.len()).map(|apex| Cone { apex, below: None }).collect_vec();
    let mut edges: Vec<(usize, usize)> = (0..names.len()).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    for cone in &step.cones {
        let (width, old) = (names.len(), edges.len());
        names.extend(cone.levels.iter().flatten().chain([&cone.apex]).map(|&v| row(v)));
        let (apex, has_level) = (names.len() - 1, !cone.levels.is_empty());
        if has_level {
            edges.extend(edges.iter().flat_map(|&(u, v)| [(u, width + v), (v, width + u)]).collect_vec());
        }
        edges.extend((apex - width..apex).map(|last| (last, apex)));
        cones.push(Cone { apex, below: has_level.then_some((width, old)) });
    }

    assignment.empty_classes_after(proof, assignment.allowed)?;
    let mut defined = Vec::new();
    for (cone, last) in cones.iter().rev().zip((1..=assignment.allowed).rev()) {
        let apex = |colour: usize| variable(&names[cone.apex], colour);
        for colour in 1..last {
            assignment.swap(proof, &[not(&apex(colour)), apex(last)], [colour, last], &defined)?;
        }
        proof.propagate([BOUND_HOLDS, &apex(last)])?;
        if let Some((width, old)) = cone.below {
            names = recolour(proof, &names[..width], &names[width..], &edges[..old], last)?;
            defined.extend_from_slice(&names);
        }
    }
    proof.propagate([BOUND_HOLDS])
}

/// Defines a colouring of the vertices that avoids the colour `last`, and returns the names of its variables.
fn recolour(
    proof: &mut Lines,
    vertices: &[String],
    copies: &[String],
    edges: &[(usize, usize)],
    last: usize,
) -> Result<Vec<String>> {
    let names = (1..=vertices.len()).map(|place| format!("m{last}v{place}")).collect_vec();
    for ((name, vertex), copy) in names.iter().zip(vertices).zip(copies) {
        for colour in 1..last {
            let has = variable(name, colour);
            let keeps_or_takes = format!("2 {vertex}_{colour} 1 {vertex}_{last} 1 {copy}_{colour} >= 2");
            proof.add(format_args!("red {has} ==> {keeps_or_takes} : {has} 0"))?;
            proof.add(format_args!("red {has} <== {keeps_or_takes} : {has} 1"))?;
        }
        proof.propagate((1..last).map(|colour| variable(name, colour)).chain([BOUND_HOLDS.into()]))?;
    }
    for (&(u, v), colour) in edges.iter().cartesian_product(1..last) {
        let literals = [&names[u], &names[v], &vertices[u]].map(|name| not(&variable(name, colour)));
        let if_kept = proof.propagate(&literals)?;
        proof.propagate(&literals[..2])?;
        proof.keep_latest(if_kept)?;
    }
    Ok(names)
}
