//! Towers of Mycielski's construction, which need many colours without holding a large clique.
//!
//! A *cone* over a graph adds levels, each a copy of its vertices, and an apex. A copy conflicts with the copies of its
//! neighbours in the levels beside it, the graph itself being level 0, and the apex with the whole last level. Starting
//! from a clique of two or more, each cone needs one more colour (Mycielski 1955 for one level, Stiebitz 1985 for any
//! number). With r levels, a cone raises the fractional chromatic number f by 1 / Σ (f - 1)^k over k from 0 to r
//! (Tardif 2001).
//!
//! The step maps each vertex of the tower to one of the instance, and every conflict to a conflict. A schedule of the
//! instance is then one of the tower, also where two of its vertices have the same image.

use crate::instance::Graph;
use crate::limits;
use crate::number::{Rational, smallest, whole};
use crate::problem::Problem;
use crate::verify::Deadline;
use crate::verify::proof::{Cone, Mycielski, require_clique};
use crate::verify::rejection::{Checked, Rejection, ensure};
use crate::verify::rule::Fact;
use itertools::Itertools;
use num_traits::{One, Signed};

/// The most bits of the fractional bound, whose length each cone multiplies by its levels.
const BITS: u64 = 1 << 16;

pub fn check(step: &Mycielski, problem: Problem, graph: &Graph, deadline: &Deadline) -> Checked<Fact> {
    ensure!(step.clique.len() >= 2, Rejection::malformed("a tower starts from two vertices or more"));
    require_size(step.clique.len().saturating_mul(step.clique.len()) / 2)?;
    require_clique(&step.clique, graph)?;
    let mut images = step.clique.clone();
    let mut edges = (0..images.len()).flat_map(|j| (0..j).map(move |i| (i, j))).collect_vec();
    step.cones.iter().try_for_each(|cone| raise(&mut images, &mut edges, cone, graph, deadline))?;
    let lightest = smallest(images.iter().map(|&v| &graph.weights()[v])).filter(|weight| weight.is_positive());
    let lightest = lightest.ok_or_else(|| Rejection::malformed("its tower holds a vertex of weight 0"))?;
    Ok(Fact::Bound(match problem {
        Problem::Chromatic => whole(step.clique.len() + step.cones.len()),
        _ => step.cones.iter().try_fold(whole(step.clique.len()), |f, cone| raised(f, cone, deadline))? * lightest,
    }))
}

fn require_size(edges: usize) -> Checked<()> {
    ensure!(edges <= limits::EDGES, Rejection::TooLarge(format!("a tower has at most {} edges", limits::EDGES)));
    Ok(())
}

/// Adds a cone to the tower, whose vertices are numbered in the order of `images`.
fn raise(
    images: &mut Vec<usize>,
    edges: &mut Vec<(usize, usize)>,
    cone: &Cone,
    graph: &Graph,
    deadline: &Deadline,
) -> Checked<()> {
    let (width, old) = (images.len(), edges.len());
    let is_whole = cone.levels.iter().all(|level| level.len() == width);
    ensure!(is_whole, Rejection::malformed("a level needs one vertex for each of the tower below its cone"));
    require_size(old.saturating_mul(2 * cone.levels.len() + 1).saturating_add(width))?;
    images.extend(cone.levels.iter().flatten().chain([&cone.apex]));
    let is_known = images[width..].iter().all(|&v| v < graph.len());
    ensure!(is_known, Rejection::malformed("it names a vertex that the instance lacks"));
    let join = |edges: &mut Vec<_>, i: usize, j: usize| {
        deadline.spend(30)?;
        let pair = [images[i], images[j]];
        let apart = || format!("its tower joins {}, which do not conflict", graph.names().list(&pair));
        ensure!(graph.adjacent(pair[0], pair[1]), Rejection::refuted(apart(), pair.into()));
        edges.push((i, j));
        Ok(())
    };
    for below in (0..cone.levels.len()).map(|level| level * width) {
        for k in 0..old {
            let (i, j) = edges[k];
            join(edges, below + i, below + width + j)?;
            join(edges, below + j, below + width + i)?;
        }
    }
    let apex = images.len() - 1;
    (apex - width..apex).try_for_each(|last| join(edges, last, apex))
}

/// The fractional chromatic number of a cone over a graph that has `f`.
fn raised(f: Rational, cone: &Cone, deadline: &Deadline) -> Checked<Rational> {
    let bits = f.numer().bits() * (cone.levels.len() as u64 + 1);
    ensure!(bits <= BITS, Rejection::TooLarge(format!("the bound of a tower has at most {BITS} bits")));
    deadline.spend((bits * bits / 64) as usize)?;
    let (ratio, mut sum) = (&f - Rational::one(), Rational::one());
    for _ in &cone.levels {
        deadline.spend((bits * bits / 64) as usize)?;
        sum = sum * &ratio + Rational::one();
    }
    Ok(f + sum.recip())
}
