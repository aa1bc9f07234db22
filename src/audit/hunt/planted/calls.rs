//! Planted packings and calls: a few full bins, or time steps, are cut into pieces.
//!
//! The classic worst cases cut all bins alike, into pieces just above 1/2, 1/3 and 1/7, and list the small ones first.
//! A plant is drawn in that manner, and a change keeps every bin within its capacity by taking from the other pieces.

use super::Bed;
use crate::audit::hunt::draft::{BANDWIDTH, DURATION, Draft, Item, RELEASE};
use crate::audit::hunt::mutate::Pool;
use crate::engine::float::float;
use checker::instance::Route;
use checker::number::{Rational, to_whole, whole};
use checker::solution::Schedule;
use fastrand::Rng;
use formats::{Instance, Solution};
use itertools::Itertools;

/// A piece is often near the capacity over one of these, and then off by one of those many grains.
const PARTS: [i64; 8] = [2, 2, 2, 3, 3, 4, 4, 7];
const MARGINS: [i64; 6] = [1, 1, 1, 2, 0, -1];
/// The calls of the samples whose routes are used.
const ROUTES: usize = 256;
/// Sizes in grains stay below this, so that sums of them fit 64 bits.
const MOST_GRAINS: i64 = 1 << 36;

/// Calls of one duration and one release, in a few steps of that duration.
pub struct Steps {
    sample: Draft,
    /// A call on each route that may be used, with its links.
    routes: Vec<(Item, Vec<usize>)>,
    grain: Rational,
    /// In grains, as all sizes are.
    capacities: Vec<i64>,
    least: i64,
    most: i64,
    count: usize,
}

#[derive(Clone, Copy)]
pub struct Piece {
    pub size: i64,
    route: usize,
    pub step: usize,
}

impl Steps {
    pub fn new(sample: &Draft, pool: &Pool) -> Option<Self> {
        let mut sample = sample.clone();
        sample.items = pool.items().iter().take(ROUTES).cloned().collect();
        let instance = sample.build().ok()?;
        let calls = instance.view().as_calls().ok()?;
        let route = |(i, item): (usize, &Item)| {
            let (Route::Forced(links) | Route::Free(links)) = calls.route(i) else { return None };
            let mut item = item.clone();
            [DURATION, RELEASE].into_iter().for_each(|column| item.cells[column] = pool.column(column).least.clone());
            Some((item, links))
        };
        let (routes, sizes) = (sample.items.iter().enumerate().filter_map(route).collect_vec(), pool.column(BANDWIDTH));
        let grains = |x: &Rational| to_whole::<i64>(&(x / &sizes.grain).floor()).filter(|&own| own < MOST_GRAINS);
        let capacities = calls.network().links().iter().map(|link| grains(&link.capacity)).collect::<Option<_>>()?;
        let (least, most, grain) = (grains(&sizes.least)?.max(1), grains(&sizes.most)?, sizes.grain.clone());
        (!routes.is_empty() && pool.size() > 1).then_some(Self {
            sample,
            routes,
            grain,
            capacities,
            least,
            most,
            count: pool.size(),
        })
    }

    pub fn links(&self, piece: &Piece) -> &[usize] {
        &self.routes[piece.route].1
    }

    /// The capacity of each link.
    pub fn capacities(&self) -> impl Iterator<Item = Rational> {
        self.capacities.iter().map(|&grains| whole(grains) * &self.grain)
    }

    /// What the pieces leave free on the route of `piece`, in its step.
    fn room(&self, pieces: &[Piece], piece: &Piece) -> i64 {
        let on = |link| pieces.iter().filter(move |own| own.step == piece.step && self.links(own).contains(&link));
        let free = |&link: &usize| self.capacities[link] - on(link).map(|own| own.size).sum::<i64>();
        self.links(piece).iter().map(free).min().unwrap_or(0)
    }

    fn telling_size(&self, piece: &Piece, random: &mut Rng) -> i64 {
        let capacity = self.room(&[], piece);
        let size = match random.u8(..5) {
            0 => random.i64(0..=capacity / 2),
            _ => capacity / PARTS[random.usize(..PARTS.len())] + MARGINS[random.usize(..MARGINS.len())],
        };
        size.clamp(self.least, self.most)
    }

    /// Makes the piece at `place` fit by taking from others of its step, or else lets one of them fill what is free.
    fn mend(&self, mut pieces: Vec<Piece>, place: usize, random: &mut Rng) -> Option<Vec<Piece>> {
        let piece = pieces[place];
        let is_mate =
            |own: &Piece| own.step == piece.step && self.links(own).iter().any(|l| self.links(&piece).contains(l));
        let mut mates = pieces.iter().positions(is_mate).filter(|&mate| mate != place).collect_vec();
        random.shuffle(&mut mates);
        let fills = random.bool();
        for mate in mates {
            let room = self.room(&pieces, &pieces[mate]);
            if room < 0 || fills {
                pieces[mate].size = (pieces[mate].size + room).clamp(self.least, self.most);
            }
        }
        (self.room(&pieces, &piece) >= 0 && (self.least..=self.most).contains(&piece.size)).then_some(pieces)
    }

    fn length(pieces: &[Piece]) -> usize {
        pieces.iter().map(|piece| piece.step + 1).max().unwrap_or(1)
    }
}

impl Bed for Steps {
    type Plant = Vec<Piece>;

    fn sow(&self, random: &mut Rng) -> Vec<Piece> {
        // A ratio is easiest to raise at a small optimum, so the smaller of two draws is taken.
        let length = (0..2).map(|_| random.usize(2..=(self.count / 2).max(2))).min().unwrap_or(2);
        let mut pieces = Vec::new();
        let mut first_round = 0;
        for _ in 0..2 * self.count {
            let mut piece = Piece { size: 0, route: random.usize(..self.routes.len()), step: 0 };
            piece.size = self.telling_size(&piece, random);
            let (is_in_all, keeps_route) = (random.u8(..4) > 0, random.bool());
            for step in 0..length {
                piece = Piece {
                    step,
                    route: if keeps_route { piece.route } else { random.usize(..self.routes.len()) },
                    ..piece
                };
                let has_space = pieces.len() + length < self.count && self.room(&pieces, &piece) >= piece.size;
                pieces.extend((has_space && (is_in_all || random.bool())).then_some(piece));
            }
            first_round = if first_round == 0 { pieces.len() } else { first_round };
        }
        for step in 0..length {
            let mut rest = Piece { size: 0, route: random.usize(..self.routes.len()), step };
            rest.size = self.room(&pieces, &rest).min(self.most);
            pieces.extend((rest.size >= self.least).then_some(rest));
        }
        pieces.reverse();
        let before_first_round = pieces.len() - first_round;
        match random.u8(..4) {
            0 => {}
            1 => pieces.sort_by_key(|piece| piece.size),
            2 => random.shuffle(&mut pieces[..before_first_round]),
            _ => random.shuffle(&mut pieces),
        }
        pieces
    }

    fn mutate(&self, plant: &Vec<Piece>, random: &mut Rng) -> Option<Vec<Piece>> {
        let (mut pieces, one, other) = (plant.clone(), random.choice(0..plant.len())?, random.choice(0..plant.len())?);
        let nudge = (1 << random.u32(..=self.most.ilog2())) * if random.bool() { 1 } else { -1 };
        match random.u8(..9) {
            0 | 1 => {
                pieces.remove(one);
                pieces.insert(other, plant[one]);
                return Some(pieces);
            }
            2 => pieces[one].step = plant[other].step,
            3 if pieces.len() < self.count => pieces.insert(one, Piece { size: self.least, ..plant[other] }),
            3 => pieces[one].route = random.usize(..self.routes.len()),
            4 | 5 => pieces[one].size = self.telling_size(&plant[one], random),
            6 => pieces[one].size = plant[other].size + random.i64(-1..=1),
            7 => pieces[one].size = self.room(&[], &plant[one]) - plant[other].size + random.i64(-1..=1),
            _ => pieces[one].size += nudge,
        }
        self.mend(pieces, one, random)
    }

    fn draft(&self, plant: &Vec<Piece>) -> Draft {
        let item = |piece: &Piece| {
            let mut item = self.routes[piece.route].0.clone();
            item.cells[BANDWIDTH] = &self.grain * whole(piece.size);
            item
        };
        self.sample.with_items(plant.iter().map(item).collect())
    }

    fn value(&self, plant: &Vec<Piece>) -> Rational {
        let cells = &self.routes[0].0.cells;
        &cells[RELEASE] + &cells[DURATION] * whole(Self::length(plant))
    }

    /// The more that lies in the bins beyond the planted number, the sooner one more is needed.
    fn nearness(&self, plant: &Vec<Piece>, instance: &Instance, solution: &Solution) -> f64 {
        let (Ok(calls), Schedule::Calls(schedule)) = (instance.view().as_calls(), &solution.schedule) else {
            return 0.0;
        };
        let sizes = schedule.admitted().map(|(i, start)| (start, float(&calls.calls()[i].bandwidth)));
        let loads = sizes.into_grouping_map().sum().into_values().sorted_by(|a, b| b.total_cmp(a));
        let beyond = loads.skip(Self::length(plant)).sum::<f64>() / (float(&self.grain) * self.capacities[0] as f64);
        beyond / (1.0 + beyond)
    }
}
