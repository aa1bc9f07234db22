//! Solutions on conflict graphs: their forms, validity and value.

mod form;
mod service;

pub use service::Service;

use super::Slots;
use crate::error::{Error, Result};
use crate::instance::Graph;
use crate::number::{self, Extended, Rational, compare, smaller, smallest, whole};
use crate::problem::Problem;
use crate::require;
use form::{Form, distinct, require_one_each};
use itertools::Itertools;

use num_traits::{Signed, Zero};

/// An independent set and how much time it gets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeightedSet {
    pub vertices: Vec<usize>,
    pub weight: Rational,
}

/// A solution in one or more forms. Each must be valid on its own, and the worst gives the value.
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

    /// The forms that say when the vertices are served. There must be one.
    fn forms(&self, problem: Problem) -> Result<impl Iterator<Item = Form<'_>>> {
        require!(self.is_scheduled(), "{problem} needs sets, colors, a cycle, or periods with offsets");
        let Self { sets, colors, cycle, slots, .. } = self;
        let forms = [
            sets.as_deref().map(Form::Sets),
            colors.as_deref().map(Form::Colors),
            cycle.as_deref().map(Form::Cycle),
            slots.as_deref().map(Form::Slots),
        ];
        Ok(forms.into_iter().flatten())
    }

    /// The frequency that each vertex is granted by every form.
    pub fn granted(&self, graph: &Graph) -> Result<Vec<Rational>> {
        let each = self
            .forms(Problem::Stab)?
            .map(|form| self.promised(form.cover(Problem::Stab, graph)?.frequencies(), graph));
        let least = |a: Vec<Rational>, b: Vec<Rational>| a.into_iter().zip(b).map(|(a, b)| smaller(a, b)).collect();
        Ok(each.process_results(|all| all.reduce(least))?.unwrap_or_default())
    }

    /// The stated frequencies, which must be `served`; or those served, if none are stated.
    fn promised(&self, served: Vec<Rational>, graph: &Graph) -> Result<Vec<Rational>> {
        let Some(stated) = &self.frequencies else { return Ok(served) };
        require_one_each(stated, "frequencies", graph)?;
        for (v, (stated, served)) in stated.iter().zip(served).enumerate() {
            require!(!stated.is_negative(), "vertex {} has the negative frequency {stated}", graph.name(v));
            require!(
                compare(&served, stated).is_ge(),
                "vertex {} is promised the frequency {stated} but served at {served}",
                graph.name(v)
            );
        }
        Ok(stated.clone())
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
        if problem.base() == Problem::Qstab {
            require!(!self.is_scheduled() && self.frequencies.is_none(), "{problem} needs a clique and nothing else");
            return clique
                .map(|weight| Some(weight.into()))
                .ok_or_else(|| Error::invalid(format!("{problem} needs a clique")));
        }
        let values: Vec<_> = self.forms(problem)?.map(|form| self.value_of(form, problem, graph)).try_collect()?;
        Ok(if problem == Problem::MaxMin { values.into_iter().min() } else { values.into_iter().max() }.flatten())
    }

    fn value_of(&self, form: Form, problem: Problem, graph: &Graph) -> Result<Option<Extended>> {
        let cover = form.cover(problem, graph)?;
        let served = cover.frequencies();
        let (granted, weights) = (self.promised(served.clone(), graph)?, graph.weights());
        Ok(Some(match (problem, form) {
            (Problem::Chromatic, Form::Slots(_)) => {
                return Err(Error::invalid("chromatic needs sets, colors or a cycle"));
            }
            (Problem::Chromatic, _) => {
                for (set, k) in self.sets.iter().flatten().zip(1..) {
                    require!(set.weight.is_integer(), "set {k} has the weight {}, which is not whole", set.weight);
                }
                cover.total_if_covering(graph)?.into()
            }
            (Problem::FractionalChromatic, Form::Sets(_) | Form::Colors(_)) if self.frequencies.is_none() => {
                cover.total_if_covering(graph)?.into()
            }
            (Problem::MaxMin, _) => {
                let levels = granted.iter().zip(weights).filter(|(_, w)| !w.is_zero()).map(|(f, w)| f / w);
                smallest(levels).unwrap_or_default().into()
            }
            (Problem::PFair, _) => {
                for (v, Service { frequency, drift, .. }) in form.services(problem, graph)?.iter().enumerate() {
                    require!(
                        compare(frequency, &weights[v]).is_eq(),
                        "vertex {} is served at {frequency}, not at {}",
                        graph.name(v),
                        weights[v]
                    );
                    require!(*drift < whole(1), "vertex {} drifts by {drift}", graph.name(v));
                }
                return Ok(None);
            }
            (Problem::Rigid, _) => {
                if let Some(v) = form.services(problem, graph)?.iter().position(|service| !service.is_rigid()) {
                    return Err(Error::invalid(format!("vertex {} is not served at equal distances", graph.name(v))));
                }
                largest_shortfall(weights, &served)
            }
            _ => largest_shortfall(weights, &granted),
        }))
    }
}
