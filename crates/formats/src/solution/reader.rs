//! What every step of reading a solution needs: the text, the instance, the problem, and the meaning of one word.

use super::role::{Role, of_set};
use crate::Instance;
use crate::text::value::{Shape, Value};
use crate::text::{leftovers, unicode};
use checker::error::{Error, Result, shorten};
use checker::instance::{Names, Packing};
use checker::number::{self, Rational, parse_number};
use checker::problem::Problem;
use num_bigint::BigUint;
use std::borrow::Cow;
use std::cell::RefCell;

/// What programs print for "no value", beside nothing at all.
const NOTHING: [&str; 11] = ["null", "none", "nil", "nothing", "rejected", "idle", "-", "na", "n/a", "nan", "<na>"];

/// Where the text of a solution comes from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// From a user, who has said that the columns with these titles do not matter.
    New(&'a [String]),
    /// From a folder, whose row has its grade already. What was passed over then is passed over again.
    Stored,
}

pub struct Reader<'a> {
    pub origin: Origin<'a>,
    pub text: &'a str,
    pub instance: &'a Instance,
    /// The problem that the solution is for, if the caller knows it.
    pub problem: Option<Problem>,
    /// The vertices, the clients, or the numbers of the calls or items.
    pub names: Cow<'a, Names>,
    packing: Option<Cow<'a, Packing>>,
    pub warnings: RefCell<Vec<String>>,
}

/// The integer that a word spells, in its plain digits: `1` for `1.0` and for `1.000e+00`.
pub fn integer(word: &str) -> Option<String> {
    let is_numeric = word.starts_with(|c: char| c.is_ascii_digit() || c == '-') && !word.contains('/');
    is_numeric.then(|| parse_number(word).ok()).flatten().filter(Rational::is_integer).map(|x| x.to_string())
}

/// The position of the name that a word spells.
pub fn position(word: &str, names: &Names) -> Option<usize> {
    unicode::position(names, word).or_else(|| names.position(&integer(word)?))
}

pub fn is_number(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_digit()) && parse_number(word).is_ok()
}

/// The truth that a word spells.
pub fn flag(word: &str) -> Option<bool> {
    match &*integer(word).unwrap_or_else(|| word.to_ascii_lowercase()) {
        "1" | "true" | "np.true_" | "yes" => Some(true),
        "0" | "false" | "np.false_" | "no" => Some(false),
        _ => None,
    }
}

pub fn is_nothing(value: &Value) -> bool {
    value.word().is_some_and(|word| word.is_empty() || NOTHING.iter().any(|own| own.eq_ignore_ascii_case(word)))
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, problem: Option<Problem>, instance: &'a Instance, origin: Origin<'a>) -> Self {
        let names = match instance {
            Instance::Graph(graph) => Cow::Borrowed(graph.names()),
            Instance::Shares(shares) => Cow::Borrowed(shares.names()),
            _ => Cow::Owned(Names::numbered(instance.size())),
        };
        Self {
            origin,
            text,
            instance,
            problem,
            names,
            packing: match instance {
                Instance::Jobs(jobs) => Some(Cow::Borrowed(jobs.items())),
                _ => instance.view().as_packing().ok(),
            },
            warnings: RefCell::default(),
        }
    }

    /// The problem, under the name of the one that it is a case of.
    pub fn base(&self) -> Option<Problem> {
        self.problem.map(Problem::base)
    }

    pub fn is_new(&self) -> bool {
        matches!(self.origin, Origin::New(_))
    }

    /// Whether a column with this title may be left unused.
    pub fn may_drop(&self, title: &str) -> bool {
        let Origin::New(ignore) = self.origin else { return true };
        leftovers::is_ignored(ignore, title)
    }

    pub fn packing(&self) -> Option<&Packing> {
        self.packing.as_deref()
    }

    /// What one of the names is called, and what several are.
    pub fn nouns(&self) -> [&'static str; 2] {
        match self.instance {
            Instance::Graph(_) => ["vertex", "vertices"],
            Instance::Shares(_) => ["client", "clients"],
            Instance::Jobs(_) => ["job", "jobs"],
            _ if self.problem == Some(Problem::BinPacking) => ["item", "items"],
            _ => ["call", "calls"],
        }
    }

    /// The field for a list of vertices, which [`Role::Clique`] stands for under the problems on sets too.
    pub fn members_field(&self) -> &'static str {
        if self.problem.is_some_and(Problem::chooses_vertices) { "vertices" } else { "clique" }
    }

    /// The forms that values without a label may be in.
    pub fn aims(&self) -> &'static [Role] {
        use Problem::*;
        use Role::*;
        match (self.instance, self.base()) {
            (Instance::Graph(_), Some(Qstab | IndependentSet | VertexCover)) => &[Clique],
            (Instance::Graph(_), Some(Chromatic)) => &[Color],
            (Instance::Graph(_), Some(FractionalChromatic)) => &[Color, Set],
            (Instance::Graph(_), Some(Rigid | PFair)) => &[Color, Cycle, Period],
            (Instance::Graph(_), Some(_)) => &[Color, Cycle, Period, Set, Frequency],
            (Instance::Graph(_), None) => &[Color, Clique, Cycle, Period, Set, Frequency],
            (Instance::Shares(_), Some(Perfect)) => &[Cycle, Tree, Period, Offset],
            (Instance::Shares(_), _) => &[Cycle, Tree, Period],
            (Instance::Jobs(_), _) => &[Bin],
            _ if self.problem == Some(BinPacking) => &[Bin],
            (_, Some(Makespan) | None) if self.packing().is_some() => &[Start, Bin],
            _ => &[Start],
        }
    }

    /// The role of a title or a label, for this kind of instance.
    pub fn suited(&self, role: Role) -> Role {
        use Role::*;
        match (self.instance, role) {
            (Instance::Jobs(_), Machine) => Bin,
            (Instance::Jobs(_), ValueOf(Problem::Makespan)) => Value,
            (
                Instance::Jobs(_),
                Color | Start | Path | Period | Offset | Frequency | Slot | Set | Clique | Tree | Cycle,
            )
            | (_, Machine) => Unknown,
            (Instance::Graph(_), Bin | Start | Path | Tree | From | To) => Unknown,
            (Instance::Shares(_), Color | Bin | Start | Path | Frequency | Set | Clique | From | To) => Unknown,
            (
                Instance::Calls(_) | Instance::Packing(_),
                Color | Period | Offset | Frequency | Set | Clique | Tree | Cycle,
            ) => Unknown,
            (Instance::Calls(_), Bin) if self.packing().is_none() => Unknown,
            (Instance::Shares(_) | Instance::Calls(_) | Instance::Packing(_), Weight) => Size,
            _ => role,
        }
    }

    pub fn role(&self, title: &str) -> Role {
        let is_duration = matches!(self.instance, Instance::Jobs(_)) && title.trim().eq_ignore_ascii_case("duration");
        is_duration
            .then_some(Role::Size)
            .or_else(|| self.problem.and_then(|problem| of_set(title, problem)))
            .unwrap_or_else(|| self.suited(Role::of(title)))
    }

    pub fn is_name(&self, value: &Value) -> bool {
        value
            .word()
            .is_some_and(|word| position(word, &self.names).or_else(|| position(word, self.given_names()?)).is_some())
    }

    /// Whether it stands for nobody, as in an idle slot.
    pub fn is_nobody(&self, value: &Value) -> bool {
        is_nothing(value) && !self.is_name(value)
    }

    /// Whether it could be part of a solution, and is no word of a sentence.
    pub fn is_data(&self, value: &Value) -> bool {
        match &value.shape {
            Shape::Word(word) => {
                let is_node = || matches!(self.instance, Instance::Calls(own) if unicode::position(own.network().nodes(), word).is_some());
                let is_truth = || !word.eq_ignore_ascii_case("no") && flag(word).is_some();
                self.is_name(value) || is_number(word) || is_nothing(value) || is_truth() || is_node()
            }
            Shape::List(items) | Shape::Run(items) => {
                items.iter().filter(|item| item.is_quoted() || self.is_data(item)).count() * 2 >= items.len()
            }
            Shape::Map(_) => true,
        }
    }

    pub fn warn(&self, warning: impl Into<String>) {
        self.warnings.borrow_mut().push(warning.into());
    }

    /// An input error that points at `at`, a slice of the text.
    pub fn refuse(&self, at: &str, cause: impl Into<String>) -> Error {
        Error::input(cause).at_part(self.text, at)
    }

    /// The same for a solution that was understood, and is wrong.
    pub fn invalid(&self, at: &str, cause: impl Into<String>) -> Error {
        Error::invalid(cause).at_part(self.text, at)
    }

    /// The number of the line on which `at` starts.
    pub fn line_of(&self, at: &str) -> usize {
        let offset = at.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
    }

    pub fn number(&self, value: &Value) -> Result<Rational> {
        parse_number(value.text()).map_err(|error| error.at_part(self.text, value.at))
    }

    /// A whole number from 0, in the role of `what`; `None` for no value.
    pub fn natural(&self, value: &Value, what: Role) -> Result<Option<BigUint>> {
        let rule = || format!("the {} {} is not a whole number from 0", what.name(), shorten(value.text()));
        let read = || number::to_whole(&self.number(value)?).ok_or_else(|| self.invalid(value.at, rule()));
        (!is_nothing(value)).then(read).transpose()
    }
}
