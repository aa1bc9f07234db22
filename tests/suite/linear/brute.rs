//! Small random programs, solved by trying every value of the integers and eliminating the rest (Fourier and Motzkin).

use crate::solvers::ratio;
use certiopt::{Constraint, Instance, Linear, Outcome, Rational, Variable};
use fastrand::Rng;
use itertools::Itertools;
use num_traits::{Signed, Zero};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    Unbounded,
    Optimum(Rational),
    Infeasible,
}

impl Truth {
    pub fn of(outcome: &Outcome) -> Self {
        let none = if outcome.unbounded { Self::Unbounded } else { Self::Infeasible };
        outcome.value.clone().map_or(none, Self::Optimum)
    }
}

/// Few distinct numbers make ties, and a `hair` on some makes ones that floats cannot tell from ties.
pub fn random(random: &mut Rng, integers: usize, continuous: usize, hair: &Rational) -> Instance {
    let (mut other, is_fractional) = (random.fork(), random.bool());
    let mut number = |size: i64| {
        let plain = ratio(other.i64(-size..=size), if is_fractional { other.i64(1..=3) } else { 1 });
        plain + hair * ratio(other.i64(-4..=4) / 4, 1)
    };
    let mut program = Linear::default().maximising(random.bool()).with_constant(number(3));
    for k in 0..integers + continuous {
        let (lower, is_integer) = (number(1), k < integers);
        let upper = &lower + number(2).abs() + ratio(1, 1);
        let [lower, upper] = [lower, upper].map(|bound| (is_integer || random.u8(..3) > 0).then_some(bound));
        program.add_variable(&format!("x{k}"), Variable { cost: number(5), lower, upper, is_integer }).unwrap();
    }
    for k in 0..random.usize(..=4) {
        let terms = (0..program.len()).filter(|_| random.u8(..4) > 0).map(|k| (k, number(6))).collect();
        let (lower, upper) = (number(4) - ratio(1, 1), number(4) + ratio(3, 1));
        let [lower, upper] = match random.u8(..8) {
            0 => [Some(lower.clone()), Some(lower)],
            1 => [Some(lower), Some(upper)],
            2..5 => [Some(lower), None],
            _ => [None, Some(upper)],
        };
        program.add_constraint(&format!("r{k}"), Constraint { terms, lower, upper }).unwrap();
    }
    Instance::Linear(program)
}

/// Coefficients for the variables and for the objective's value, and a constant. They sum to at least 0.
type Inequality = Vec<Rational>;

fn eliminate(system: Vec<Inequality>, variable: usize) -> Vec<Inequality> {
    let with = |sign: i64| system.iter().filter(move |row| row[variable].signum() == ratio(sign, 1));
    let combine = |(up, down): (&Inequality, &Inequality)| {
        up.iter().zip(down).map(|(a, b)| a / &up[variable] - b / &down[variable]).collect()
    };
    with(0).cloned().chain(with(1).cartesian_product(with(-1)).map(combine)).collect()
}

/// The least value that a system in the objective's value alone allows.
fn least(system: &[Inequality], value: usize) -> Truth {
    if system.iter().any(|row| row[value].is_zero() && row[value + 1].is_negative()) {
        return Truth::Infeasible;
    }
    let floors = system.iter().filter(|row| row[value].is_positive()).map(|row| -&row[value + 1] / &row[value]);
    floors.max().map_or(Truth::Unbounded, Truth::Optimum)
}

pub fn truth(instance: &Instance) -> Truth {
    let Instance::Linear(program) = instance else { unreachable!() };
    let (count, variables, sign) =
        (program.len(), program.variables(), ratio(if program.maximises() { -1 } else { 1 }, 1));
    let mut system =
        vec![variables.iter().map(|own| -&own.cost * &sign).chain([ratio(1, 1), ratio(0, 1)]).collect_vec()];
    let alone = |(k, own): (usize, &Variable)| Constraint {
        terms: vec![(k, ratio(1, 1))],
        lower: own.lower.clone(),
        upper: own.upper.clone(),
    };
    for row in variables.iter().enumerate().map(alone).chain(program.constraints().iter().cloned()) {
        for (side, sign) in [(row.lower, ratio(1, 1)), (row.upper, ratio(-1, 1))] {
            let Some(side) = side else { continue };
            let mut own = vec![ratio(0, 1); count + 2];
            row.terms.iter().for_each(|(k, a)| own[*k] = a * &sign);
            own[count + 1] = -side * sign;
            system.push(own);
        }
    }
    let (integers, continuous): (Vec<_>, Vec<_>) = (0..count).partition(|&k| variables[k].is_integer);
    let system = continuous.into_iter().fold(system, eliminate);
    let range = |&k: &usize| {
        let whole = |bound: Rational| i64::try_from(bound.to_integer()).unwrap();
        whole(variables[k].lower.as_ref().unwrap().floor())..=whole(variables[k].upper.as_ref().unwrap().floor())
    };
    let at = |values: Vec<i64>| {
        let mut fixed = system.clone();
        for row in &mut fixed {
            let known: Rational = integers.iter().zip(&values).map(|(&k, &x)| &row[k] * ratio(x, 1)).sum();
            row[count + 1] += known;
        }
        least(&fixed, count)
    };
    match integers.iter().map(range).multi_cartesian_product().map(at).min().unwrap() {
        Truth::Optimum(value) => Truth::Optimum(value * sign + program.constant()),
        other => other,
    }
}
