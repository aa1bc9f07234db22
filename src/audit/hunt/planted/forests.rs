//! Planted colourings of forests, which all have one with two colours. A change hangs a vertex elsewhere, or moves it in
//! the order.

use super::Bed;
use super::colouring::evenness;
use crate::audit::hunt::draft::Draft;
use crate::audit::hunt::mutate::Pool;
use crate::family::is_forest;
use checker::number::{Rational, whole};
use fastrand::Rng;
use formats::{Instance, Solution};
use itertools::Itertools;

pub struct Forests {
    sample: Draft,
    count: usize,
}

impl Forests {
    pub fn new(sample: &Draft, pool: &Pool) -> Option<Self> {
        (pool.size() > 1 && !sample.items.is_empty()).then(|| Self { sample: sample.clone(), count: pool.size() })
    }
}

impl Bed for Forests {
    type Plant = Draft;

    /// Each vertex hangs from a later one, so a rule that takes them in order meets the leaves first.
    fn sow(&self, random: &mut Rng) -> Draft {
        let mut forest = self.sample.with_items(vec![self.sample.items[0].clone(); self.count]);
        forest.edges = Some((0..self.count - 1).map(|v| (v, random.usize(v + 1..self.count))).collect());
        forest
    }

    fn mutate(&self, plant: &Draft, random: &mut Rng) -> Option<Draft> {
        let (one, other) = (random.usize(..self.count), random.usize(..self.count));
        if random.u8(..4) == 0 {
            let mut order = (0..self.count).filter(|&own| own != one).collect_vec();
            order.insert(other, one);
            return Some(plant.select(&order));
        }
        let mut changed = plant.clone();
        let edge = random.choice(changed.edges.as_mut()?.iter_mut())?;
        let kept = if random.bool() { edge.0 } else { edge.1 };
        *edge = (kept.min(other), kept.max(other));
        is_forest(self.count, changed.edges.as_ref()?).then_some(changed)
    }

    fn draft(&self, plant: &Draft) -> Draft {
        plant.clone()
    }

    fn value(&self, _: &Draft) -> Rational {
        whole(2)
    }

    fn nearness(&self, _: &Draft, _: &Instance, solution: &Solution) -> f64 {
        evenness(solution)
    }

    fn patience(&self) -> usize {
        self.count * self.count
    }
}
