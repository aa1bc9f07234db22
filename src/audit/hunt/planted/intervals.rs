//! Planted colourings of intervals: they lie on a few tracks, and each lasts until the next one on its track.

use super::Bed;
use super::colouring::evenness;
use crate::audit::hunt::draft::Draft;
use crate::audit::hunt::mutate::Pool;
use checker::number::{Rational, to_whole, whole};
use fastrand::Rng;
use formats::{Instance, Solution};
use itertools::Itertools;

/// The most intervals and tracks. The ratio of a greedy rule is highest with few tracks.
const MOST_INTERVALS: usize = 200;
const TRACKS: usize = 4;
/// The steps of the line for each interval.
const STEPS: usize = 3;

pub struct Tracks {
    sample: Draft,
    count: usize,
    /// Where the line starts, its steps, and the most steps of one interval.
    origin: Rational,
    step: Rational,
    steps: usize,
    longest: usize,
}

/// A track, and the step at which an interval starts.
type Start = (usize, usize);

impl Tracks {
    /// Only for intervals on a line, without weights.
    pub fn new(sample: &Draft, pool: &Pool) -> Option<Self> {
        let Instance::Graph(graph) = sample.model() else { return None };
        graph.line().filter(|_| !graph.is_weighted() && (2..=MOST_INTERVALS).contains(&pool.size()))?;
        let (lefts, rights) = (pool.column(0), pool.column(1));
        let (origin, step) = (lefts.least.clone().max(&rights.least - &rights.grain), rights.grain.clone());
        let steps = to_whole::<usize>(&((&lefts.most - &origin) / &step).floor())?.min(STEPS * pool.size());
        let longest = to_whole::<usize>(&(sample.longest_interval()? / &step).floor())?;
        (steps > 0 && longest > 0).then(|| Self {
            sample: sample.clone(),
            count: pool.size(),
            origin,
            step,
            steps,
            longest,
        })
    }
}

impl Bed for Tracks {
    type Plant = Vec<Start>;

    fn sow(&self, random: &mut Rng) -> Self::Plant {
        let most = random.usize(2..=TRACKS);
        let tracks = random.usize(2..=most);
        let mut all = (0..tracks).cartesian_product(0..self.steps).collect_vec();
        random.shuffle(&mut all);
        all.truncate(self.count);
        all
    }

    fn mutate(&self, plant: &Self::Plant, random: &mut Rng) -> Option<Self::Plant> {
        let (mut changed, place) = (plant.clone(), random.usize(..plant.len()));
        if random.bool() {
            let moved = changed.remove(place);
            changed.insert(random.usize(..plant.len()), moved);
        } else {
            let start = (plant[random.usize(..plant.len())].0, random.usize(..self.steps));
            changed[place] = Some(start).filter(|own| !plant.contains(own))?;
        }
        Some(changed)
    }

    fn draft(&self, plant: &Self::Plant) -> Draft {
        let item = |&(track, left): &Start| {
            let later = plant.iter().filter(|own| own.0 == track && own.1 > left).map(|own| own.1);
            let right = later.fold(self.steps.min(left + self.longest), usize::min);
            let mut item = self.sample.items[0].clone();
            item.cells = [left, right].map(|end| &self.origin + &self.step * whole(end)).into();
            item
        };
        self.sample.with_items(plant.iter().map(item).collect())
    }

    fn value(&self, plant: &Self::Plant) -> Rational {
        whole(plant.iter().map(|own| own.0).unique().count())
    }

    fn nearness(&self, _: &Self::Plant, _: &Instance, solution: &Solution) -> f64 {
        evenness(solution)
    }

    fn patience(&self) -> usize {
        self.count * self.count
    }
}
