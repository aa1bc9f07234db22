//! Lists of the kinds on which a function is apt to differ from its trace: whole sizes at small and round capacities,
//! equal sizes, sizes near a simple part of the capacity, and bins that are filled exactly.

use checker::class::{Class, Ends};
use checker::number::{Rational, fraction};
use fastrand::Rng;
use itertools::Itertools;

/// The lists that are drawn.
const COUNT: usize = 2000;
/// Those with many divisors, those that people use, and one that no machine integer of 32 bits holds.
const CAPACITIES: [u64; 20] =
    [1, 2, 3, 4, 5, 6, 7, 9, 10, 10, 12, 20, 60, 100, 100, 100, 150, 1000, 1001, 6_000_000_000];
const DECIMAL_CAPACITIES: [u64; 3] = [10, 100, 1000];
/// A sum of floats that should be 1 is above it at most once in so many times, and a difference far more often.
const RARITY: usize = 20;
/// Sizes lie near the capacity over a number up to this.
const PARTS: u64 = 6;

/// One list in so many is tried at a capacity that need not be whole.
const PER_FRACTION: usize = 8;

/// The capacity at which the probe of this `number` is tried: the one that it was drawn for, or a quarter of that.
pub fn staged_capacity(capacity: u64, number: usize) -> Rational {
    fraction(capacity, if number.is_multiple_of(PER_FRACTION) { 4u64 } else { 1 })
}

/// A member of a class.
#[derive(Clone)]
pub struct List {
    pub calls: Vec<Ends>,
    pub sizes: Vec<Rational>,
}

/// The same lists each time, the short and simple ones first. Each follows a capacity at which its sizes are whole.
pub fn probes(class: &Class) -> impl Iterator<Item = (u64, List)> + use<> {
    drawn(class, COUNT, |length, random| {
        let capacity = CAPACITIES[random.usize(..CAPACITIES.len())];
        Some((capacity, whole_sizes(length, capacity, random)))
    })
}

/// Lists of decimal sizes that fill one bin exactly, and overfill it in floats, whether those are added up or taken off.
pub fn rounding_probes(class: &Class) -> impl Iterator<Item = (u64, List)> + use<> {
    drawn(class, COUNT * RARITY, |length, random| {
        let capacity = DECIMAL_CAPACITIES[random.usize(..DECIMAL_CAPACITIES.len())];
        let sizes = pieces(length, capacity, random);
        let floats = sizes.iter().map(|&size| size as f64 / capacity as f64);
        let overflows = floats.clone().sum::<f64>() > 1.0
            || (random.usize(..RARITY) == 0 && floats.fold(1.0, |room, size| room - size) < 0.0);
        (overflows && !sizes.contains(&0)).then_some((capacity, sizes))
    })
}

/// The lists that so many draws give. A draw is told the length, and gives a capacity with whole sizes.
fn drawn<D: FnMut(usize, &mut Rng) -> Option<(u64, Vec<u64>)>>(
    class: &Class,
    count: usize,
    mut draw: D,
) -> impl Iterator<Item = (u64, List)> + use<D> {
    let (mut random, ends) = (Rng::with_seed(0), class.next_calls(0, &[]));
    let with_calls = |_| {
        let length = random.usize(1..=class.calls).max(random.usize(1..=class.calls));
        let (capacity, mut sizes) = draw(length, &mut random)?;
        if class.decreasing {
            sizes.sort_unstable_by(|a, b| b.cmp(a));
        }
        Some((length, capacity, sizes, (0..length).map(|_| ends[random.usize(..ends.len())]).collect_vec()))
    };
    let list = |(_, capacity, sizes, calls): (_, u64, Vec<u64>, _)| {
        (capacity, List { calls, sizes: sizes.into_iter().map(|size| fraction(size, capacity)).collect() })
    };
    (0..count).filter_map(with_calls).sorted().dedup().map(list)
}

/// The capacity, cut at random into so many pieces.
fn pieces(count: usize, capacity: u64, random: &mut Rng) -> Vec<u64> {
    let cuts = (1..count).map(|_| random.u64(..capacity)).chain([0, capacity]);
    cuts.sorted().tuple_windows().map(|(from, to)| to - from).collect()
}

fn whole_sizes(length: usize, capacity: u64, random: &mut Rng) -> Vec<u64> {
    let near_a_part = |random: &mut Rng| (capacity / random.u64(1..=PARTS) + random.u64(..3)).saturating_sub(1);
    let largest = (capacity / random.u64(1..=3)).max(1);
    let sizes = match random.u8(..4) {
        0 => (0..length).map(|_| random.u64(1..=largest)).collect(),
        1 => (0..length).map(|_| near_a_part(random)).collect(),
        2 => {
            let few = [random.u64(1..=largest), near_a_part(random)];
            (0..length).map(|_| few[random.usize(..few.len())]).collect()
        }
        _ => {
            let mut sizes = Vec::new();
            while sizes.len() < length {
                let left = 1..=length - sizes.len();
                sizes.extend(pieces(random.usize(left.clone()).max(random.usize(left)), capacity, random));
            }
            random.shuffle(&mut sizes);
            sizes
        }
    };
    sizes.into_iter().map(|size: u64| size.clamp(1, capacity)).collect()
}
