//! The forms in which a schedule of a conflict graph can be given, and what each of them serves.

use super::{Service, Slots, WeightedSet};
use crate::error::{Error, Result};
use crate::instance::Graph;
use crate::number::{self, Rational, compare, fraction, largest, whole};
use crate::problem::Problem;
use crate::require;
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Sets(&'a [WeightedSet]),
    Colors(&'a [Vec<u64>]),
    Cycle(&'a [Vec<usize>]),
    Slots(&'a [Option<Slots>]),
}

impl Form<'_> {
    /// What it serves, if it is free of conflicts.
    pub fn cover(self, problem: Problem, graph: &Graph) -> Result<Cover> {
        let weigh = |class: &[usize]| match problem {
            Problem::FractionalChromatic => {
                largest(class.iter().map(|&v| &graph.weights()[v])).cloned().unwrap_or_default()
            }
            _ => Rational::one(),
        };
        match self {
            Self::Sets(sets) => Cover::of(sets, graph, "set", 1),
            Self::Colors(colors) => classes(colors, graph, weigh),
            Self::Cycle(cycle) => cycle_cover(cycle, graph),
            Self::Slots(slots) => rigid_cover(slots, graph),
        }
    }

    /// How regularly it serves each vertex, once [`Self::cover`] has accepted it. Colours take a slot each, in order.
    pub fn services(self, problem: Problem, graph: &Graph) -> Result<Vec<Service>> {
        match self {
            Self::Sets(_) => {
                Err(Error::invalid(format!("{problem} needs a cycle, or periods with offsets, and no sets")))
            }
            Self::Colors(colors) => {
                Ok(Service::in_cycle(&by_color(colors).map(|class| class.1).collect_vec(), graph.len()))
            }
            Self::Cycle(cycle) => Ok(Service::in_cycle(cycle, graph.len())),
            Self::Slots(slots) => Ok(slots.iter().map(|own| Service::in_slots(own.as_ref())).collect()),
        }
    }
}

fn by_color(colors: &[Vec<u64>]) -> impl Iterator<Item = (u64, Vec<usize>)> {
    let pairs = colors.iter().enumerate().flat_map(|(v, own)| own.iter().map(move |&color| (color, v)));
    pairs.into_group_map().into_iter().sorted_unstable()
}

/// How much each vertex is served within a total time.
pub struct Cover {
    /// These are in units of one over `scale`.
    served: Vec<Rational>,
    total: BigInt,
    scale: BigInt,
}

impl Cover {
    fn of(sets: &[WeightedSet], graph: &Graph, noun: &str, first: usize) -> Result<Self> {
        number::require_room_for_sums(sets.iter().map(|set| &set.weight), sets.len() + graph.len())?;
        let (weights, scale) = number::to_integers(&sets.iter().map(|set| set.weight.clone()).collect_vec());
        let mut served = vec![BigUint::zero(); graph.len()];
        for (k, (set, weight)) in sets.iter().zip(&weights).enumerate() {
            let k = k + first;
            require!(!set.weight.is_negative(), "{noun} {k} has the negative weight {}", set.weight);
            let members = distinct(&set.vertices, graph)?;
            if let Some((u, v)) = graph.conflict_in(&members) {
                return Err(Error::invalid(format!(
                    "{noun} {k} holds {} and {}, which conflict",
                    graph.name(u),
                    graph.name(v)
                )));
            }
            members.into_iter().for_each(|v| served[v] += weight);
        }
        let total = weights.iter().sum::<BigUint>().into();
        Ok(Self { served: served.into_iter().map(whole).collect(), total, scale: scale.into() })
    }

    pub fn frequencies(&self) -> Vec<Rational> {
        self.served
            .iter()
            .map(|x| if x.is_zero() { x.clone() } else { fraction(x.numer().clone(), x.denom() * &self.total) })
            .collect()
    }

    pub fn total_if_covering(self, graph: &Graph) -> Result<Rational> {
        for (v, (served, weight)) in self.served.into_iter().zip(graph.weights()).enumerate() {
            let (top, bottom) = served.into_raw();
            let served =
                Rational::new_raw(top, if bottom.is_one() { self.scale.clone() } else { bottom * &self.scale });
            let is_enough = compare(&served, weight).is_ge();
            require!(is_enough, "vertex {} gets {} but asks for {weight}", graph.name(v), served.reduced());
        }
        Ok(fraction(self.total, self.scale))
    }
}

/// The members in order, each a vertex and none repeated.
pub fn distinct(members: &[usize], graph: &Graph) -> Result<Vec<usize>> {
    let members = members.iter().copied().sorted_unstable().collect_vec();
    require!(members.last().is_none_or(|&v| v < graph.len()), "the solution is for a larger graph");
    match members.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Error::invalid(format!("vertex {} is listed twice in one set", graph.name(pair[0])))),
        None => Ok(members),
    }
}

pub fn require_one_each<T>(list: &[T], what: &str, graph: &Graph) -> Result<()> {
    require!(list.len() == graph.len(), "there are {} {what} for {} vertices", list.len(), graph.len());
    Ok(())
}

/// The colour classes, each with the weight that `weigh` gives it.
fn classes(colors: &[Vec<u64>], graph: &Graph, weigh: impl Fn(&[usize]) -> Rational) -> Result<Cover> {
    require_one_each(colors, "colours", graph)?;

    let mut sets = Vec::new();
    for (color, vertices) in by_color(colors) {
        if let Some((u, v)) = graph.conflict_in(&distinct(&vertices, graph)?) {
            return Err(Error::invalid(format!(
                "{} and {} conflict, yet both have colour {color}",
                graph.name(u),
                graph.name(v)
            )));
        }
        sets.push(WeightedSet { weight: weigh(&vertices), vertices });
    }
    Cover::of(&sets, graph, "colour", 0)
}

fn cycle_cover(cycle: &[Vec<usize>], graph: &Graph) -> Result<Cover> {
    require!(!cycle.is_empty(), "the cycle has no slots");
    let sets = cycle.iter().map(|slot| WeightedSet { vertices: slot.clone(), weight: Rational::one() });
    Cover::of(&sets.collect_vec(), graph, "slot", 0)
}

fn rigid_cover(slots: &[Option<Slots>], graph: &Graph) -> Result<Cover> {
    require_one_each(slots, "periods", graph)?;
    for (u, v) in graph.edges() {
        if let (Some(a), Some(b)) = (&slots[u], &slots[v])
            && let Some(slot) = a.first_shared(b)
        {
            return Err(Error::invalid(format!(
                "{} and {} conflict, yet both have slot {slot}",
                graph.name(u),
                graph.name(v)
            )));
        }
    }
    let served =
        slots.iter().map(|own| own.as_ref().map_or_else(Rational::zero, |own| fraction(1, own.period.clone())));
    Ok(Cover { served: served.collect(), total: BigInt::one(), scale: BigInt::one() })
}
