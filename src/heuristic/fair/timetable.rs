//! Schedules that are known slot by slot, and listed only when they are short enough.

use super::counts::Counts;
use super::halving::Sweep;
use super::line::{self, Line};
use super::{circular, recognition, rigid, water_fill};
use checker::error::{Error, Result};
use checker::instance::Graph;
use checker::number::Rational;
use checker::solution::{GraphSchedule, Slots};
use formats::limits;
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

/// Names in all the slots of a cycle that is listed.
const LISTED_TURNS: usize = 20 * limits::LISTED_SLOTS;

/// An algorithm that schedules an interval graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Sweep,
    SweepLowDrift,
    SweepDyadic,
    Rigid,
}

impl Method {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Sweep => "sweep",
            Self::SweepLowDrift => "sweep-low-drift",
            Self::SweepDyadic => "sweep-dyadic",
            Self::Rigid => "rigid",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        let all = [Self::Sweep, Self::SweepLowDrift, Self::SweepDyadic, Self::Rigid];
        let found = all.into_iter().find(|method| method.name() == name);
        found.ok_or_else(|| Error::unknown("interval algorithm", name, all.map(Self::name)))
    }

    fn apply(self, line: &Line, frequencies: &[Rational]) -> Result<Timetable> {
        let counts = match self {
            Self::Sweep | Self::SweepLowDrift => Counts::exact(frequencies)?,
            Self::SweepDyadic | Self::Rigid => Counts::dyadic(frequencies)?,
        };
        Ok(match self {
            Self::Rigid => Timetable::Rigid(rigid::schedule(line, &counts)?),
            _ => Timetable::Swept(Sweep::new(line, counts, self == Self::SweepLowDrift)),
        })
    }
}

/// A schedule that repeats for ever.
pub enum Timetable {
    Swept(Sweep),
    Rigid(Vec<Option<Slots>>),
    /// One schedule in the even slots and another in the odd ones.
    Alternating(Box<[Self; 2]>),
}

impl Timetable {
    /// Schedules the weights of an interval graph, or without weights its max-min fair frequencies.
    pub fn on_line(graph: &Graph, method: Method) -> Result<Self> {
        let line = recognition::line_of(graph)?;
        if graph.is_weighted() {
            line::require_light(graph, Some(&line))?;
            method.apply(&line, graph.weights())
        } else {
            method.apply(&line, &water_fill::fill(&line, graph.weights())?)
        }
    }

    /// The same for arcs, at half the rate unless they leave a point of the circle free.
    /// If they leave none and have no weights, `fair` is asked for their max-min fair frequencies.
    pub fn on_circle(graph: &Graph, method: Method, fair: impl FnOnce() -> Result<Vec<Rational>>) -> Result<Self> {
        let Some(arcs) = graph.intervals() else {
            let hint = |error: Error| {
                Error::input(format!("{}; give the arcs as \"circle\" and \"intervals\"", error.cause()))
            };
            recognition::line_of(graph).map_err(hint)?;
            return Self::on_line(graph, method);
        };
        let (line, through) = circular::cut(arcs.ranks());
        if !through.contains(&true) {
            return Self::on_line(graph, method);
        }
        let frequencies = if graph.is_weighted() {
            line::require_light(graph, None)?;
            graph.weights().to_vec()
        } else {
            fair()?
        };
        // On the line the cut arcs all lie on one point, so it serves as their clique too.
        let part = |cut: bool| {
            let own =
                frequencies.iter().zip(&through).map(|(f, &own)| if own == cut { f.clone() } else { Rational::zero() });
            method.apply(&line, &own.collect_vec())
        };
        Ok(Self::alternate(part(false)?, part(true)?))
    }

    fn alternate(even: Self, odd: Self) -> Self {
        let (Self::Rigid(even), Self::Rigid(odd)) = (&even, &odd) else {
            return Self::Alternating(Box::new([even, odd]));
        };
        let stretch = |own: &Option<Slots>, parity: u8| {
            own.as_ref().map(|own| Slots { period: &own.period * 2u8, offset: &own.offset * 2u8 + parity })
        };
        Self::Rigid(even.iter().zip(odd).map(|(even, odd)| stretch(even, 0).or_else(|| stretch(odd, 1))).collect())
    }

    /// The number of slots after which it repeats.
    pub fn period(&self) -> BigUint {
        match self {
            Self::Swept(sweep) => sweep.counts.period.clone(),
            Self::Rigid(slots) => slots.iter().flatten().fold(BigUint::one(), |all, own| all.lcm(&own.period)),
            Self::Alternating(parts) => parts[0].period().lcm(&parts[1].period()) * 2u8,
        }
    }

    /// The tasks served at `time`, in the order of the instance.
    pub fn slot(&self, time: &BigUint) -> Vec<usize> {
        match self {
            Self::Swept(sweep) => sweep.slot(time),
            Self::Rigid(slots) => {
                slots.iter().positions(|own| own.as_ref().is_some_and(|own| time % &own.period == own.offset)).collect()
            }
            Self::Alternating(parts) => parts[usize::from(time.is_odd())].slot(&(time >> 1)),
        }
    }

    /// The turns of all tasks in `length` slots, a multiple of the period.
    fn turns(&self, length: usize) -> BigUint {
        match self {
            Self::Swept(sweep) => sweep.counts.turns.iter().sum::<BigUint>() * length / &sweep.counts.period,
            Self::Rigid(slots) => slots.iter().flatten().map(|own| length / &own.period).sum(),
            Self::Alternating(parts) => parts.iter().map(|part| part.turns(length / 2)).sum(),
        }
    }

    /// The first `length` slots, a multiple of the period.
    fn cycle(&self, length: usize) -> Vec<Vec<usize>> {
        match self {
            Self::Swept(sweep) => sweep.cycle().iter().cycle().take(length).cloned().collect(),
            Self::Rigid(slots) => {
                let mut cycle = vec![Vec::new(); length];
                let small = |own: &Slots| own.offset.to_usize().zip(own.period.to_usize());
                for (v, (offset, period)) in
                    slots.iter().enumerate().filter_map(|(v, own)| Some((v, small(own.as_ref()?)?)))
                {
                    cycle.iter_mut().skip(offset).step_by(period).for_each(|slot| slot.push(v));
                }
                cycle
            }
            Self::Alternating(parts) => {
                parts[0].cycle(length / 2).into_iter().interleave(parts[1].cycle(length / 2)).collect()
            }
        }
    }

    /// The periods and offsets, if the schedule is rigid by construction.
    pub fn periodic(&self) -> GraphSchedule {
        let slots = if let Self::Rigid(slots) = self { Some(slots.clone()) } else { None };
        GraphSchedule { slots, ..GraphSchedule::default() }
    }

    /// One whole cycle. A rigid schedule adds its periods and offsets, and they stand alone if the cycle is too long.
    pub fn listed(&self) -> Result<GraphSchedule> {
        match self.listable_period() {
            Ok(length) => Ok(GraphSchedule { cycle: Some(self.cycle(length)), ..self.periodic() }),
            Err(_) if matches!(self, Self::Rigid(_)) => Ok(self.periodic()),
            Err(why) => {
                Err(Error::input(format!("the cycle is too long to list: {why}; ask for one slot with --slot T")))
            }
        }
    }

    fn listable_period(&self) -> Result<usize, String> {
        let period = self.period();
        let Some(length) = period.to_usize().filter(|&length| length <= limits::LISTED_SLOTS) else {
            let digits = period.to_string();
            let size = if digits.len() > 30 { format!("a {}-digit number of", digits.len()) } else { digits };
            return Err(format!("it has {size} slots, and the limit is {}", limits::LISTED_SLOTS));
        };
        match self.turns(length) {
            turns if turns > LISTED_TURNS.into() => {
                Err(format!("it has {turns} turns, and the limit is {LISTED_TURNS}"))
            }
            _ => Ok(length),
        }
    }
}
