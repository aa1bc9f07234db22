//! Finds towers of Mycielski's construction, which bound the colours of graphs without large cliques.
//!
//! Seen from the apex of a cone, the levels are the layers of a breadth-first search, and the graph under the cone is
//! the first layer with an edge inside it. So each vertex is tried as an apex, the search goes on in the most promising
//! bases, and the levels are then matched to the tower that it has found there.

use super::core::Core;
use crate::engine::{Go, Tactic};
use crate::solve::graph::Conflicts;
use crate::solve::graph::cover;
use crate::solve::graph::cover::Cover;
use checker::bits::Bits;
use checker::number::{self, Rational, largest, whole};
use checker::problem::Problem;
use checker::solution::WeightedSet;
use checker::verify::proof::{Cone, Mycielski, Step};
use itertools::Itertools;
use std::cmp::Reverse;

/// The most vertices. Trying them all as apexes takes a pass over the bit matrix for each.
const VERTICES: usize = 5_000;
/// The apexes that are followed in one graph, and the work after which only the best one is.
const APEXES: usize = 3;
const BRANCHING_WORK: u64 = 20_000_000;
/// The most sets times vertices of a tower's own cover. Each cone multiplies both.
const COVER_ENTRIES: usize = 5_000_000;

/// A tower over some vertices of `Conflicts`.
#[derive(Clone, Default)]
struct Tower {
    clique: Vec<usize>,
    cones: Vec<Cone>,
    images: Vec<usize>,
    /// The neighbours of each of its own vertices.
    neighbours: Vec<Vec<usize>>,
}

/// Proves the bound of the highest tower that it finds, unless that is just a clique, and tries its cover.
pub fn prove(tactic: &Tactic, core: &Core) -> Go {
    let conflicts = &core.conflicts;
    if conflicts.len() > VERTICES {
        return Ok(());
    }
    let Tower { clique, cones, images, .. } = highest(conflicts, &conflicts.set(0..conflicts.len()), tactic)?;
    if cones.is_empty() {
        return Ok(());
    }
    let lift = |Cone { levels, apex }| Cone {
        levels: levels.into_iter().map(|level| conflicts.lift(level)).collect(),
        apex: conflicts.vertices[apex],
    };
    let step = Mycielski { clique: conflicts.lift(clique), cones: cones.into_iter().map(lift).collect() };
    tactic.prove(Step::Mycielski(step.clone()))?;
    let Some(mut cover) = shortest_cover(&step).filter(|_| tactic.problem() != Problem::Chromatic) else {
        return Ok(());
    };
    let (graph, images) = (tactic.graph()?, conflicts.lift(images));
    let heaviest = largest(images.iter().map(|&v| &graph.weights()[v])).cloned().unwrap_or_default();
    for set in &mut cover {
        set.vertices = set.vertices.iter().map(|&i| images[i]).sorted().dedup().collect();
        set.weight *= &heaviest;
        tactic.tick(100 * set.vertices.len())?;
        // The graph may have conflicts that the tower lacks.
        if graph.conflict_in(&set.vertices).is_some() {
            return Ok(());
        }
    }
    let is_whole = images.iter().unique().count() == conflicts.len();
    core.offer(tactic, vec![cover], is_whole)
}

/// Tardif's optimal fractional colouring of the tower's own vertices, unless it has too many sets.
///
/// A set under a cone is repeated up to some level. The next level stays empty, and every second one after it is taken
/// whole, the apex counting as a level. With a total of f under the cone, each level's share is f - 1 times the one below.
fn shortest_cover(tower: &Mycielski) -> Option<Cover> {
    let mut width = tower.clique.len();
    let mut cover = (0..width).map(|i| WeightedSet { vertices: vec![i], weight: whole(1) }).collect_vec();
    for levels in tower.cones.iter().map(|cone| cone.levels.len() + 1) {
        let size = levels * width + 1;
        if cover.len() * levels * size > COVER_ENTRIES {
            return None;
        }
        let ratio = cover::total(&cover) - whole(1);
        let shares = std::iter::successors(Some(whole(1)), |share| Some(share * &ratio)).take(levels).collect_vec();
        let unit = number::sum(&shares).recip();
        let alternate = |first: usize| (first * width..size).filter(move |i| (i / width - first).is_multiple_of(2));
        let repeated = |(set, (last, share)): (&WeightedSet, (usize, &Rational))| {
            let copies = (0..=last).flat_map(|level| set.vertices.iter().map(move |i| level * width + i));
            WeightedSet { vertices: copies.chain(alternate(last + 2)).collect(), weight: &set.weight * share * &unit }
        };
        let mut raised = cover.iter().cartesian_product(shares.iter().enumerate()).map(repeated).collect_vec();
        raised.push(WeightedSet { vertices: alternate(1).collect(), weight: unit });
        (cover, width) = (raised, size);
    }
    Some(cover)
}

fn highest(conflicts: &Conflicts, open: &Bits, tactic: &Tactic) -> Go<Tower> {
    let mut best = Tower::of_clique(conflicts, open);
    let mut apexes = Vec::new();
    for apex in open.iter() {
        // A base right under the apex only grows a clique.
        if let Some((layers, edges)) = layers(conflicts, open, apex, tactic)?.filter(|(layers, _)| layers.len() > 1) {
            // A whole cone has as many vertices in each level as in its base.
            let widths = layers.iter().map(Bits::len);
            apexes.push((Reverse((widths.min(), edges)), apex, layers));
        }
    }
    apexes.sort_by_key(|apex| apex.0);
    for (k, (_, apex, mut layers)) in apexes.into_iter().take(APEXES).enumerate() {
        let Some(base) = layers.pop().filter(|_| k == 0 || tactic.work() < BRANCHING_WORK) else { break };
        let below = highest(conflicts, &base, tactic)?;
        if below.height() >= best.height() {
            best = below.raised(conflicts, &layers, apex, tactic)?.unwrap_or(best);
        }
    }
    Ok(best)
}

/// The layers around the apex up to the first with edges inside it, and the ends of those edges.
fn layers(conflicts: &Conflicts, open: &Bits, apex: usize, tactic: &Tactic) -> Go<Option<(Vec<Bits>, usize)>> {
    let (mut unseen, mut layer, mut layers) = (open.clone(), conflicts.rows[apex].and(open), Vec::new());
    unseen.remove(apex);
    while !layer.is_empty() {
        tactic.tick(100 + layer.len() * (10 + conflicts.len() / 32))?;
        unseen.subtract(&layer);
        let (mut next, mut ends) = (conflicts.set([]), 0);
        for v in layer.iter() {
            ends += conflicts.rows[v].shared(&layer);
            next.unite(&conflicts.rows[v]);
        }
        layers.push(std::mem::replace(&mut layer, next.and(&unseen)));
        if ends > 0 {
            return Ok(Some((layers, ends)));
        }
    }
    Ok(None)
}

impl Tower {
    fn of_clique(conflicts: &Conflicts, open: &Bits) -> Self {
        let (mut common, mut clique) = (open.clone(), Vec::new());
        while let Some(v) = common.iter().max_by_key(|&v| conflicts.rows[v].shared(&common)) {
            clique.push(v);
            common.intersect(&conflicts.rows[v]);
        }
        let neighbours = (0..clique.len()).map(|i| (0..clique.len()).filter(|&j| j != i).collect()).collect();
        Self { images: clique.clone(), clique, cones: Vec::new(), neighbours }
    }

    fn height(&self) -> usize {
        self.clique.len() + self.cones.len()
    }

    /// The tower with one more cone, if each of the layers, which are counted from the apex, has a level for it.
    fn raised(mut self, conflicts: &Conflicts, layers: &[Bits], apex: usize, tactic: &Tactic) -> Go<Option<Self>> {
        let (width, base) = (self.images.len(), self.neighbours.clone());
        let mut levels = Vec::new();
        for layer in layers.iter().rev() {
            let below = self.images.len() - width;
            let mut level = Vec::new();
            for around in &base {
                tactic.tick(around.len() * (10 + conflicts.len() / 64))?;
                let mut copies = layer.clone();
                around.iter().for_each(|&j| copies.intersect(&conflicts.rows[self.images[below + j]]));
                let Some(copy) = copies.first() else { return Ok(None) };
                level.push(copy);
            }
            for (i, around) in base.iter().enumerate() {
                self.neighbours[below + i].extend(around.iter().map(|j| below + width + j));
            }
            self.neighbours.extend(base.iter().map(|around| around.iter().map(|j| below + j).collect_vec()));
            self.images.extend(&level);
            levels.push(level);
        }
        let top = self.images.len();
        self.neighbours[top - width..].iter_mut().for_each(|around| around.push(top));
        self.neighbours.push((top - width..top).collect());
        self.images.push(apex);
        self.cones.push(Cone { levels, apex });
        Ok(Some(self))
    }
}
