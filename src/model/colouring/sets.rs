//! Covering by the maximal independent sets, each with the time that it gets.
//!
//! Every independent set lies in a maximal one, which serves no vertex less. The sets are listed by Bron and Kerbosch's
//! search with a pivot.

use crate::linear::{Domain, LinearModel, VALUE, Var, minus, plus};
use crate::model::Formulation;
use crate::model::tasks::Tasks;
use checker::bits::Bits;
use checker::error::{Error, Result};
use checker::number::whole;
use checker::problem::Problem;
use checker::solution::{GraphSchedule, WeightedSet};
use formats::limits;
use itertools::Itertools;
use num_traits::Signed;

/// The most sets that are listed, and the most vertices.
const SETS: usize = 100_000;
const VERTICES: usize = 2_000;
/// Operations on words that the search may take.
const EFFORT: usize = 2_000_000_000;

pub fn build<'a>(mut model: LinearModel, problem: Problem, tasks: &Tasks, with_dual: bool) -> Result<Formulation<'a>> {
    let sets = maximal_sets(tasks, &model)?;
    model.notes.push("time_S: the weight of the maximal independent set S. The rows cover_V show its members.".into());
    let domain = if problem == Problem::Chromatic { Domain::Integer } else { Domain::Real };
    let longest = if problem == Problem::MaxMin { 1.into() } else { model.variables[VALUE.0].upper.clone() };
    let times = (1..=sets.len()).map(|s| model.variable(format!("time_{s}"), domain, 0, longest.clone())).collect_vec();
    let mut covers = vec![Vec::new(); tasks.vertices.len()];
    sets.iter().zip(&times).for_each(|(set, &time)| set.iter().for_each(|&k| covers[k].push(time)));
    if problem == Problem::MaxMin {
        model.notes.push("This is the first level: the least frequency over weight.".into());
        model.equal("total".into(), times.iter().copied().map(plus), whole(1))?;
    } else {
        model.define_value(times.iter().copied().map(plus))?;
    }
    for (k, (cover, weight)) in covers.into_iter().zip(&tasks.weights).enumerate() {
        let (name, served) = (format!("cover_{}", tasks.label(k)), cover.into_iter().map(plus));
        match problem {
            Problem::MaxMin => model.at_least(name, served.chain([(-weight, VALUE)]), whole(0)),
            _ => model.at_least(name, served, weight.clone()),
        }?;
    }
    if with_dual {
        add_dual(&mut model, tasks, &sets)?;
    }
    let vertices = tasks.vertices.clone();
    Formulation::new(model, move |assignment| {
        let weighted = |(set, &time): (&Vec<usize>, &Var)| {
            let weight = Some(assignment.value(time)).filter(|weight| weight.is_positive())?.clone();
            Some(WeightedSet { vertices: set.iter().map(|&k| vertices[k]).sorted_unstable().collect(), weight })
        };
        Some(GraphSchedule::from_sets(sets.iter().zip(&times).filter_map(weighted).collect()))
    })
}

/// Prices under which no set is priced above 1, and the weights are priced at `value`: no cover is lighter than that.
fn add_dual(model: &mut LinearModel, tasks: &Tasks, sets: &[Vec<usize>]) -> Result<()> {
    let prices = tasks.vertices.iter().map(|v| model.variable(format!("price_{}", v + 1), Domain::Real, 0, 1));
    let prices = prices.collect_vec();
    for (s, set) in sets.iter().enumerate() {
        model.at_most(format!("worth_{}", s + 1), set.iter().map(|&k| plus(prices[k])), whole(1))?;
    }
    model.at_least("dual".into(), tasks.weights.iter().cloned().zip(prices).chain([minus(VALUE)]), whole(0))
}

fn maximal_sets(tasks: &Tasks, model: &LinearModel) -> Result<Vec<Vec<usize>>> {
    let count = limits::at_most(tasks.vertices.len(), VERTICES, "vertices to list the maximal independent sets")?;
    let mut closed: Vec<Bits> = (0..count).map(|k| Bits::of(count, [k])).collect();
    tasks.conflicts.iter().flat_map(|&(j, k)| [(j, k), (k, j)]).for_each(|(j, k)| closed[j].insert(k));
    let mut search = Search { closed, model, current: Vec::new(), sets: Vec::new(), entries: 0, effort: 0 };
    search.extend(Bits::of(count, 0..count), Bits::of(count, []))?;
    Ok(search.sets)
}

struct Search<'a> {
    /// Each vertex with its neighbours.
    closed: Vec<Bits>,
    model: &'a LinearModel,
    current: Vec<usize>,
    sets: Vec<Vec<usize>>,
    entries: usize,
    effort: usize,
}

impl Search<'_> {
    /// Lists the maximal sets that add to the current one some of `open` and none of `done`.
    fn extend(&mut self, mut open: Bits, mut done: Bits) -> Result<()> {
        self.effort += (open.len() + done.len() + 20) * (self.closed.len() / 64 + 4);
        if self.sets.len() > SETS || self.effort > EFFORT || self.model.require_room(self.entries).is_err() {
            return Err(Error::input(format!(
                "the model has a variable for each maximal independent set, and this graph has too many to list: \
                 the limit is {SETS}, or fewer if they are large. `certiopt solve` needs no such list"
            )));
        }
        let Some(pivot) = open.iter().chain(done.iter()).min_by_key(|&v| open.shared(&self.closed[v])) else {
            self.entries += self.current.len() + 2;
            self.sets.push(self.current.clone());
            return Ok(());
        };
        for v in open.and(&self.closed[pivot]).iter() {
            self.current.push(v);
            self.extend(open.without(&self.closed[v]), done.without(&self.closed[v]))?;
            self.current.pop();
            open.remove(v);
            done.insert(v);
        }
        Ok(())
    }
}
