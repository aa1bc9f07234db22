//! Random changes to a draft, and the test that it is still of its family. Numbers stay on the grid and in the range
//! that samples of the family have shown, so a claim for bandwidths up to 1/2 is never refuted with a wider call.

use super::draft::{Draft, Item};
use crate::family::{Closure, is_forest};
use checker::number::{Ordered, Rational, common_denominator, fraction, whole};
use fastrand::Rng;
use itertools::Itertools;
use num_integer::Integer;

/// What is done to one item.
#[derive(Clone, Copy)]
enum Change {
    Drop,
    Copy,
    Add,
    Move,
    Replace,
    /// One of its numbers or edges is changed.
    Vary,
}

/// The changes, as often as they are drawn.
const CHANGES: [Change; 10] = {
    use Change::*;
    [Drop, Copy, Add, Move, Replace, Vary, Vary, Vary, Vary, Vary]
};

/// What a column of the samples holds.
pub struct Column {
    pub least: Rational,
    pub most: Rational,
    /// The step between two of its numbers.
    pub grain: Rational,
}

/// What a family's instances are made of.
pub struct Pool {
    pub closure: Closure,
    /// Whether its graphs are forests.
    pub is_acyclic: bool,
    items: Vec<Item>,
    columns: Vec<Column>,
    longest_interval: Option<Rational>,
    size: usize,
    /// A column that may hold any number above 0 and up to 1.
    real: Option<usize>,
}

impl Pool {
    pub fn new(samples: &[Draft], closure: Closure) -> Self {
        let items = samples.iter().flat_map(|sample| sample.items.iter().cloned()).collect_vec();
        let size = samples.iter().map(|sample| sample.items.len()).max().unwrap_or(0);
        let is_acyclic = closure == Closure::Acyclic;
        let closure = if is_acyclic { Closure::Free } else { closure };
        let mut pool =
            Self { closure, is_acyclic, items, columns: Vec::new(), longest_interval: None, size, real: None };
        samples.iter().for_each(|sample| pool.allow(sample));
        pool
    }

    /// Takes in the numbers of a member of the family.
    pub fn allow(&mut self, sample: &Draft) {
        for column in 0..sample.items.first().map_or(0, |item| item.cells.len()) {
            let known = self.columns.get(column).map(|own| [own.least.clone(), own.most.clone(), own.grain.clone()]);
            let one = sample.is_scale_free().then(|| whole(1));
            let cells = sample.items.iter().map(|item| &item.cells[column]).chain(&one);
            let ends = cells.clone().chain(known.iter().flat_map(|own| &own[..2])).minmax_by_key(|&cell| Ordered(cell));
            let Some((least, most)) = ends.into_option() else { continue };
            let grain = fraction(1, common_denominator(cells.chain(known.iter().map(|own| &own[2]))));
            let wider = Column { least: least.clone(), most: most.clone(), grain };
            self.columns.splice(column..self.columns.len().min(column + 1), [wider]);
        }
        self.longest_interval = self.longest_interval.take().max(sample.longest_interval());
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn column(&self, column: usize) -> &Column {
        &self.columns[column]
    }

    /// The most items of a draft.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether a draft keeps to the family's size and numbers.
    pub fn admits(&self, draft: &Draft) -> bool {
        let is_allowed = |(column, cell)| draft.is_label(column) || self.allows(column, cell);
        draft.items.len() <= self.size
            && draft.items.iter().all(|item| item.cells.iter().enumerate().all(is_allowed))
            && draft.longest_interval() <= self.longest_interval
            && (!self.is_acyclic || draft.edges.iter().all(|edges| is_forest(draft.items.len(), edges)))
    }

    /// Lets a column hold any number above 0 and up to 1.
    pub fn widen(&mut self, column: usize) {
        (self.columns[column].least, self.columns[column].most, self.real) = (whole(0), whole(1), Some(column));
    }

    /// Keeps drafts to this many items from now on.
    pub fn limit_size(&mut self, size: usize) {
        self.size = size;
    }

    /// The draft without the items that pass the limit on size.
    pub fn cut(&self, draft: &Draft) -> Draft {
        draft.select(&(0..draft.items.len().min(self.size)).collect_vec())
    }

    pub fn allows(&self, column: usize, number: &Rational) -> bool {
        let Column { least, most, grain } = &self.columns[column];
        (Ordered(least)..=Ordered(most)).contains(&Ordered(number))
            && (self.real == Some(column) || grain.denom().is_multiple_of(number.denom()))
    }

    /// The draft after one change, or now and then a few. It need not be an instance.
    pub fn mutate(&self, draft: &Draft, random: &mut Rng) -> Draft {
        let mut draft = self.change(draft, random);
        while random.u8(..3) == 0 {
            draft = self.change(&draft, random);
        }
        draft
    }

    fn change(&self, draft: &Draft, random: &mut Rng) -> Draft {
        let count = draft.items.len();
        if count == 0 {
            return draft.clone();
        }
        let (one, other, mut places) = (random.usize(..count), random.usize(..count), (0..count).collect_vec());
        let donor = &self.items[random.usize(..self.items.len())];
        let choice = match self.closure {
            Closure::Rigid => return draft.clone(),
            Closure::Hereditary if random.usize(..count) == 0 => Change::Drop,
            Closure::Hereditary => Change::Move,
            Closure::Free | Closure::Acyclic => CHANGES[random.usize(..CHANGES.len())],
        };
        match choice {
            Change::Drop if count > 1 => drop(places.remove(one)),
            Change::Copy | Change::Add if count < self.size => places.insert(other, one),
            Change::Move => {
                places.remove(one);
                places.insert(other, one);
            }
            _ => {}
        }
        let mut draft = draft.select(&places);
        let varied =
            self.columns.iter().positions(|column| Ordered(&column.least) != Ordered(&column.most)).collect_vec();
        match (choice, random.choice(varied)) {
            (Change::Drop | Change::Copy | Change::Move, _) => {}
            (_, column) if draft.edges.is_some() && (column.is_none() || random.bool()) => {
                draft.toggle_edge(one, other)
            }
            (Change::Add | Change::Replace, _) => draft.items[other] = donor.clone(),
            (_, Some(column)) => {
                let [own, peer, fresh] =
                    [&draft.items[one], &draft.items[other], donor].map(|item| &item.cells[column]);
                let number =
                    if draft.is_label(column) { fresh.clone() } else { self.vary(column, [own, peer, fresh], random) };
                if self.allows(column, &number) {
                    draft.items[one].cells[column] = number;
                }
            }
            (_, None) => {}
        }
        draft
    }

    /// Bad instances are made of near ties, so most new numbers lie close to an old one or to its complement.
    fn vary(&self, column: usize, [own, peer, fresh]: [&Rational; 3], random: &mut Rng) -> Rational {
        let Column { least, most, grain } = &self.columns[column];
        let steps = ((most - least) / grain).to_integer().bits().max(1);
        let nudge = grain * whole(num_bigint::BigInt::from(random.choice([-1, 1]).unwrap_or(1)) << random.u64(..steps));
        let near = grain * whole(random.i8(-1..=1));
        match random.u8(..8) {
            0 => fresh.clone(),
            1 => peer + near,
            2 => most - peer + near,
            3 => (if random.bool() { least } else { most }).clone(),
            _ => own + nudge,
        }
    }
}
