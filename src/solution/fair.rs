//! Solutions on conflict graphs: their forms, validity and value.

use super::{Service, Slots};
use crate::error::{Error, Result, require};
use crate::instance::Graph;
use crate::number::{self, Extended, Rational, fraction, whole};
use crate::problem::Problem;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;

/// An independent set and how much time it gets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeightedSet {
    pub vertices: Vec<usize>,
    pub weight: Rational,
}

/// A solution in one or more forms. The first form present is valued, and the others must agree with it.
#[derive(Clone, Debug, Default)]
pub struct GraphSchedule {
    /// Frequencies that another form must show to be schedulable.
    pub frequencies: Option<Vec<Rational>>,
    pub sets: Option<Vec<WeightedSet>>,
    /// The colours of each vertex.
    pub colors: Option<Vec<Vec<u64>>>,
    pub cycle: Option<Vec<Vec<usize>>>,
    /// The period and offset of each vertex; `None` is never served.
    pub slots: Option<Vec<Option<Slots>>>,
    pub clique: Option<Vec<usize>>,
}

/// How much each vertex is served within a total time.
struct Cover {
    served: Vec<Rational>,
    total: Rational,
}

impl Cover {
    fn of(sets: &[WeightedSet], graph: &Graph, noun: &str, first: usize) -> Result<Self> {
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
        let unscale = |x: BigUint| fraction(x, scale.clone());
        Ok(Self { served: served.into_iter().map(unscale).collect(), total: unscale(weights.iter().sum()) })
    }

    fn frequencies(&self) -> Vec<Rational> {
        self.served.iter().map(|x| if x.is_zero() { x.clone() } else { x / &self.total }).collect()
    }

    fn require_covers(&self, graph: &Graph) -> Result<()> {
        for (v, (served, weight)) in self.served.iter().zip(graph.weights()).enumerate() {
            require!(served >= weight, "vertex {} gets {served} but asks for {weight}", graph.name(v));
        }
        Ok(())
    }
}

/// The members in order, each a vertex and none repeated.
fn distinct(members: &[usize], graph: &Graph) -> Result<Vec<usize>> {
    let members = members.iter().copied().sorted_unstable().collect_vec();
    require!(members.last().is_none_or(|&v| v < graph.len()), "the solution is for a larger graph");
    match members.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Error::invalid(format!("vertex {} is listed twice in one set", graph.name(pair[0])))),
        None => Ok(members),
    }
}

fn require_one_each<T>(list: &[T], what: &str, graph: &Graph) -> Result<()> {
    require!(list.len() == graph.len(), "there are {} {what} for {} vertices", list.len(), graph.len());
    Ok(())
}

/// The colour classes, each with the weight that `weigh` gives it.
fn classes(colors: &[Vec<u64>], graph: &Graph, weigh: impl Fn(&[usize]) -> Rational) -> Result<Cover> {
    require_one_each(colors, "colours", graph)?;
    let by_color = colors.iter().enumerate().flat_map(|(v, own)| own.iter().map(move |&c| (c, v))).into_group_map();
    let mut sets = Vec::new();
    for (color, vertices) in by_color.into_iter().sorted_unstable() {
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
    Ok(Cover { served: served.collect(), total: Rational::one() })
}

/// The largest `wanted` over `granted`, where wanting nothing counts as 0.
pub fn largest_shortfall(wanted: &[Rational], granted: &[Rational]) -> Extended {
    let ratios = wanted.iter().zip(granted).filter(|(w, _)| !w.is_zero()).map(|(w, f)| Extended::ratio(w, f));
    ratios.max().unwrap_or(Rational::zero().into())
}

impl GraphSchedule {
    pub fn from_sets(sets: Vec<WeightedSet>) -> Self {
        Self { sets: Some(sets), ..Self::default() }
    }

    /// Whether some form says when the vertices are served.
    pub fn is_scheduled(&self) -> bool {
        self.sets.is_some() || self.colors.is_some() || self.cycle.is_some() || self.slots.is_some()
    }

    /// What each form serves, once every form is found free of conflicts.
    fn covers(&self, problem: Problem, graph: &Graph) -> Result<Vec<Cover>> {
        let weigh = |class: &[usize]| match problem {
            Problem::FractionalChromatic => {
                class.iter().map(|&v| &graph.weights()[v]).max().cloned().unwrap_or_default()
            }
            _ => Rational::one(),
        };
        let covers = [
            self.sets.as_ref().map(|sets| Cover::of(sets, graph, "set", 1)),
            self.colors.as_ref().map(|colors| classes(colors, graph, weigh)),
            self.cycle.as_ref().map(|cycle| cycle_cover(cycle, graph)),
            self.slots.as_ref().map(|slots| rigid_cover(slots, graph)),
        ];
        require!(self.is_scheduled(), "{problem} needs sets, colors, a cycle, or periods with offsets");
        covers.into_iter().flatten().collect()
    }

    /// The frequency that each vertex is granted.
    pub fn granted(&self, graph: &Graph) -> Result<Vec<Rational>> {
        self.granted_by(&self.covers(Problem::Stab, graph)?, graph)
    }

    fn granted_by(&self, covers: &[Cover], graph: &Graph) -> Result<Vec<Rational>> {
        let granted = self.frequencies.clone().unwrap_or_else(|| covers[0].frequencies());
        require_one_each(&granted, "frequencies", graph)?;
        require!(!granted.iter().any(Signed::is_negative), "a frequency is negative");
        for cover in &covers[usize::from(self.frequencies.is_none())..] {
            for (v, served) in cover.frequencies().iter().enumerate() {
                let owed =
                    if self.frequencies.is_some() { &granted[v] } else { (&granted[v]).min(&graph.weights()[v]) };
                require!(
                    served >= owed,
                    "vertex {} is promised the frequency {owed} but served at {served}",
                    graph.name(v)
                );
            }
        }
        Ok(granted)
    }

    /// How regularly each vertex is served, if the solution says in which slots.
    pub fn services(&self, graph: &Graph) -> Option<Vec<Service>> {
        match (&self.cycle, &self.slots) {
            (Some(cycle), _) => Some(Service::in_cycle(cycle, graph.len())),
            (_, Some(slots)) => Some(slots.iter().map(|own| Service::in_slots(own.as_ref())).collect()),
            _ => None,
        }
    }

    /// The services of a schedule in time, which `problem` needs.
    fn timed(&self, problem: Problem, graph: &Graph) -> Result<Vec<Service>> {
        let schedule = match &self.colors {
            Some(colors) if self.cycle.is_none() && self.slots.is_none() => {
                let used = colors.iter().flatten().sorted_unstable().dedup();
                let class = |color| colors.iter().positions(|own| own.contains(color)).collect();
                Cow::Owned(Self { cycle: Some(used.map(class).collect()), ..Self::default() })
            }
            _ => Cow::Borrowed(self),
        };
        schedule
            .services(graph)
            .ok_or_else(|| Error::invalid(format!("{problem} needs a cycle, or periods with offsets")))
    }

    fn clique_weight(&self, graph: &Graph) -> Result<Option<Rational>> {
        let Some(clique) = &self.clique else { return Ok(None) };
        let members = distinct(clique, graph)?;
        for (k, &u) in members.iter().enumerate() {
            if let Some(&v) = members[..k].iter().find(|&&v| !graph.adjacent(u, v)) {
                return Err(Error::invalid(format!(
                    "the clique holds {} and {}, which do not conflict",
                    graph.name(v),
                    graph.name(u)
                )));
            }
        }
        Ok(Some(number::sum(members.iter().map(|&v| &graph.weights()[v]))))
    }

    pub(super) fn value(&self, problem: Problem, graph: &Graph) -> Result<Option<Extended>> {
        let clique = self.clique_weight(graph)?;
        if problem == Problem::Qstab {
            require!(!self.is_scheduled() && self.frequencies.is_none(), "qstab needs a clique and nothing else");
            return clique.map(|weight| Some(weight.into())).ok_or_else(|| Error::invalid("qstab needs a clique"));
        }
        let covers = self.covers(problem, graph)?;
        let granted = self.granted_by(&covers, graph)?;
        let weights = graph.weights();
        let counted = self.sets.is_some() || self.colors.is_some();
        Ok(Some(match problem {
            Problem::Chromatic => {
                require!(counted || self.cycle.is_some(), "chromatic needs sets, colors or a cycle");
                for (k, set) in self.sets.iter().flatten().enumerate() {
                    require!(
                        set.weight.is_integer(),
                        "set {} has the weight {}, which is not whole",
                        k + 1,
                        set.weight
                    );
                }
                covers[0].require_covers(graph)?;
                covers[0].total.clone().into()
            }
            Problem::FractionalChromatic if counted && self.frequencies.is_none() => {
                covers[0].require_covers(graph)?;
                covers[0].total.clone().into()
            }
            Problem::MaxMin => {
                let levels = granted.iter().zip(weights).filter(|(_, w)| !w.is_zero()).map(|(f, w)| f / w);
                levels.min().unwrap_or_default().into()
            }
            Problem::PFair => {
                for (v, Service { frequency, drift, .. }) in self.timed(problem, graph)?.iter().enumerate() {
                    require!(
                        *frequency == weights[v],
                        "vertex {} is served at {frequency}, not at {}",
                        graph.name(v),
                        weights[v]
                    );
                    require!(*drift < whole(1), "vertex {} drifts by {drift}", graph.name(v));
                }
                return Ok(None);
            }
            Problem::Rigid => {
                let services = self.timed(problem, graph)?;
                if let Some(v) = services.iter().position(|service| !service.is_rigid()) {
                    return Err(Error::invalid(format!("vertex {} is not served at equal distances", graph.name(v))));
                }
                largest_shortfall(weights, &services.into_iter().map(|service| service.frequency).collect_vec())
            }
            _ => largest_shortfall(weights, &granted),
        }))
    }
}
