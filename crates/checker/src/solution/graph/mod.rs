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
    /// An independent set or a vertex cover, as the problem says.
    pub vertices: Option<Vec<usize>>,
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
        if let Some((u, v)) = graph.non_edge_in(&members) {
            let [u, v] = [u, v].map(|end| graph.name(end));
            return Err(Error::invalid(format!("the clique holds {u} and {v}, which do not conflict")));
        }
        Ok(Some(number::sum(members.iter().map(|&v| &graph.weights()[v]))))
    }

    /// The weight of the vertices. Those of an independent set, or those outside a cover, must not conflict.
    fn set_weight(&self, problem: Problem, graph: &Graph) -> Result<Rational> {
        let is_alone = !self.is_scheduled() && self.frequencies.is_none() && self.clique.is_none();
        let listed = self.vertices.as_ref().filter(|_| is_alone);
        let members = distinct(
            listed.ok_or_else(|| Error::invalid(format!("{problem} needs vertices and nothing else")))?,
            graph,
        )?;
        let mut is_independent = vec![problem == Problem::VertexCover; graph.len()];
        members.iter().for_each(|&v| is_independent[v] ^= true);
        if let Some((u, v)) = graph.conflict_in(&is_independent.into_iter().positions(|own| own).collect_vec()) {
            let [u, v] = [u, v].map(|end| graph.name(end));
            return Err(Error::invalid(match problem {
                Problem::VertexCover => format!("the cover holds neither end of the edge between {u} and {v}"),
                _ => format!("the set holds {u} and {v}, which conflict"),
            }));
        }
        Ok(number::sum(members.iter().map(|&v| &graph.weights()[v])))
    }

    pub(super) fn value(&self, problem: Problem, graph: &Graph) -> Result<Option<Extended>> {
        if problem.chooses_vertices() {
            return Ok(Some(self.set_weight(problem, graph)?.into()));
        }
        require!(
            self.vertices.is_none(),
            "a list of vertices is an independent set or a cover, and solves no {problem}"
        );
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
        // A colouring that promises no frequencies is valued by its length alone.
        let is_counted = self.frequencies.is_none()
            && matches!(
                (problem, form),
                (Problem::Chromatic, _) | (Problem::FractionalChromatic, Form::Sets(_) | Form::Colors(_))
            );
        let served = if is_counted { Vec::new() } else { cover.frequencies() };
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
            _ if is_counted => cover.total_if_covering(graph)?.into(),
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
