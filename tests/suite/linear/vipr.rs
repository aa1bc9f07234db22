//! Holds an exported certificate to VIPR's specification, with no code of the checker.

use certiopt::{Instance, Outcome, ProofFormat, Rational, export_proof, parse_number};
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use std::str::SplitWhitespace;

type Vector = BTreeMap<usize, Rational>;

/// The sense is 1 for at least, -1 for at most, and 0 for equal.
#[derive(Clone, Debug)]
struct Constraint {
    sense: i32,
    side: Rational,
    terms: Vector,
    assumptions: BTreeSet<usize>,
}

impl Constraint {
    fn holds_at(&self, sum: &Rational) -> bool {
        [0, self.sense].contains(&(sum.cmp(&self.side) as i32))
    }

    fn is_absurd(&self) -> bool {
        self.terms.is_empty() && !self.holds_at(&Rational::zero())
    }

    fn dominates(&self, other: &Self) -> bool {
        self.is_absurd()
            || (self.terms == other.terms && [0, other.sense].contains(&self.sense) && other.holds_at(&self.side))
    }
}

struct File<'a> {
    words: SplitWhitespace<'a>,
    integers: BTreeSet<usize>,
    objective: Vector,
    known: Vec<Constraint>,
}

fn dot(terms: &Vector, point: &Vector) -> Rational {
    terms.iter().filter_map(|(k, a)| Some(a * point.get(k)?)).sum()
}

impl<'a> File<'a> {
    fn word(&mut self) -> &'a str {
        self.words.next().unwrap()
    }

    fn count(&mut self) -> usize {
        self.word().parse().unwrap()
    }

    fn section(&mut self, name: &str) -> &'a str {
        assert_eq!(self.word(), name);
        self.word()
    }

    fn vector(&mut self) -> Vector {
        let Ok(count) = self.word().parse() else { return self.objective.clone() };
        (0usize..count).map(|_| (self.count(), parse_number(self.word()).unwrap())).collect()
    }

    fn constraint(&mut self) -> Constraint {
        let (_, sense, side) =
            (self.word(), "LEG".find(self.word()).unwrap() as i32 - 1, parse_number(self.word()).unwrap());
        Constraint { sense, side, terms: self.vector(), assumptions: BTreeSet::new() }
    }

    fn is_whole(&self, terms: &Vector) -> bool {
        terms.iter().all(|(k, a)| a.is_integer() && self.integers.contains(k))
    }

    fn sum(&mut self) -> Constraint {
        let mut sum =
            Constraint { sense: 0, side: Rational::zero(), terms: Vector::new(), assumptions: BTreeSet::new() };
        for (number, multiplier) in self.vector() {
            let own = &self.known[number];
            let sense = if multiplier.is_positive() { own.sense } else { -own.sense };
            assert!(sense * sum.sense >= 0);
            (sum.sense, sum.side) = ((sum.sense + sense).signum(), sum.side + &multiplier * &own.side);
            own.terms.iter().for_each(|(k, a)| *sum.terms.entry(*k).or_default() += &multiplier * a);
            sum.assumptions.extend(&own.assumptions);
        }
        sum.terms.retain(|_, a| !a.is_zero());
        sum
    }

    fn derive(&mut self, best: Option<&Rational>) {
        let mut stated = self.constraint();
        match self.section("{") {
            "asm" => stated.assumptions = [self.known.len()].into(),
            "sol" => assert!(stated.terms == self.objective && stated.sense == -1 && stated.side >= *best.unwrap()),
            "uns" => {
                let [one, below, other, above] = [(); 4].map(|()| self.count());
                for (case, assumption) in [(one, below), (other, above)] {
                    assert!(self.known[case].dominates(&stated));
                    stated.assumptions.extend(self.known[case].assumptions.iter().filter(|own| **own != assumption));
                }
                let [below, above] = [below, above].map(|number| &self.known[number]);
                assert!(
                    below.terms == above.terms && self.is_whole(&below.terms) && (below.sense, above.sense) == (-1, 1)
                );
                assert!(below.side.is_integer() && (&above.side - &below.side).is_one());
            }
            rule => {
                let mut sum = self.sum();
                if rule == "rnd" {
                    assert!(self.is_whole(&sum.terms) && sum.sense != 0);
                    sum.side = if sum.sense > 0 { sum.side.ceil() } else { sum.side.floor() };
                }
                assert!(sum.dominates(&stated), "{sum:?} against {stated:?}");
                stated.assumptions = sum.assumptions;
            }
        }
        self.section("}");
        self.known.push(stated);
    }
}

/// Asserts that the certificate proves what a solved result states.
pub fn confirm(instance: &Instance, outcome: &Outcome) {
    let exported = export_proof(instance, &outcome.clone().into(), ProofFormat::Vipr);
    if outcome.unbounded {
        return assert!(exported.unwrap_err().cause().contains("unbounded"));
    }
    let (Instance::Linear(program), text) = (instance, exported.unwrap().remove(0)) else { unreachable!() };
    let words = text.split_once("VER 1.0").unwrap().1.split_whitespace();
    let mut file = File { words, integers: BTreeSet::new(), objective: Vector::new(), known: Vec::new() };
    (0..file.section("VAR").parse().unwrap()).for_each(|_: usize| _ = file.word());
    file.integers = (0..file.section("INT").parse().unwrap()).map(|_: usize| file.count()).collect();
    assert_eq!(file.section("OBJ"), "min");
    file.objective = file.vector();
    let (count, _) = (file.section("CON").parse().unwrap(), file.count());
    file.known = (0..count).map(|_: usize| file.constraint()).collect();
    let range = (file.section("RTP") == "range").then(|| [(); 2].map(|()| parse_number(file.word()).unwrap()));
    let best = (file.section("SOL") == "1").then(|| (file.word(), file.vector()).1).map(|point| {
        assert!(file.known.iter().all(|own| own.holds_at(&dot(&own.terms, &point))));
        dot(&file.objective, &point)
    });
    (0..file.section("DER").parse().unwrap()).for_each(|_: usize| file.derive(best.as_ref()));

    let last = file.known.last().unwrap();
    let wanted = outcome
        .value
        .as_ref()
        .map(|value| if program.maximises() { program.constant() - value } else { value - program.constant() });
    assert_eq!((&best, range), (&wanted, wanted.clone().map(|value| [value.clone(), value])));
    let goal =
        wanted.map(|side| Constraint { sense: 1, side, terms: file.objective.clone(), assumptions: BTreeSet::new() });
    assert!(last.assumptions.is_empty() && goal.map_or(last.is_absurd(), |goal| last.dominates(&goal)));
}
