//! The certificate of a heuristic on a whole class: a statement in one file, and its decision tree in another.
//! `docs/class-certificates.md` specifies both.

mod tree;

pub use tree::write_node;

use crate::json::Json;
use crate::read_text;
use checker::claim::Claimed;
use checker::class::{Assumption, Class, Node, Replay, Shape, WorstCases};
use checker::error::{Error, Result};
use checker::number::{Rational, parse_number};
use checker::verify::{Rejection, Stop};
use itertools::Itertools;
use serde_json::json;
use std::fmt;
use std::path::Path;

const FORMAT: &str = "certiopt-class/2";
/// It leaves the capacity and the type of the sizes unsaid, and calls `exact_floats` by the name `rounds`.
const FIRST_FORMAT: &str = "certiopt-class/1";
/// What every class has, and a statement says for the reader's sake.
const SETTING: [(&str, &str); 2] = [("capacity", "1"), ("sizes", "exact fractions")];
pub const STATEMENT: &str = "certificate.json";
pub const TREE: &str = "tree.txt";

/// What a tree is said to prove.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    pub class: Class,
    /// What the tree was recorded from. Nothing checks this.
    pub heuristic: String,
    pub assumed: Vec<Assumption>,
    /// Whether the tree is that of the heuristic with exact arithmetic in place of its floats.
    pub exact_floats: bool,
    /// No member has a larger ratio.
    pub ratio: Rational,
    /// Further bounds that every member keeps.
    pub claims: Vec<Claimed>,
}

impl Certificate {
    /// Whether a folder has the statement of one.
    pub fn is_in(folder: &Path) -> bool {
        folder.join(STATEMENT).exists()
    }

    /// Reads the statement in a folder. This does not verify it.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(STATEMENT);
        Self::from_json(&read_text(&path)?).map_err(|error| error.in_file(path.display()))
    }

    pub fn from_json(text: &str) -> Result<Self> {
        let json = Json::parse(text)?;
        let format = json.peek("format")?.ok_or_else(|| json.error("this is no certificate: it has no format"))?;
        let (floats, setting) = match &*format.text()? {
            FORMAT => ("exact_floats", &SETTING[..]),
            FIRST_FORMAT => ("rounds", &[][..]),
            other => return format.locate(Err(Error::unknown("format", other, [FORMAT, FIRST_FORMAT]))),
        };
        let common = ["format", "class", "heuristic", "assumed", floats, "ratio", "claims"];
        let names = common.into_iter().chain(setting.iter().map(|own| own.0)).collect_vec();
        let fields = json.object(&names)?;
        for (name, value) in setting {
            let field = fields.require(name)?;
            if field.text()? != *value {
                return Err(field.error(format!("the {name} of a class must be {value:?}")));
            }
        }
        let ratio = fields.require("ratio")?;
        Ok(Self {
            class: fields.require("class")?.deserialize()?,
            heuristic: fields.require("heuristic")?.text()?.into(),
            assumed: fields.require("assumed")?.deserialize()?,
            exact_floats: fields.require(floats)?.boolean()?,
            ratio: ratio.locate(parse_number(&ratio.text()?))?,
            claims: fields.require("claims")?.each(|claim| claim.locate(claim.text()?.parse()))?,
        })
    }

    pub fn to_json(&self) -> String {
        let Self { class, heuristic, assumed, exact_floats, ratio, claims } = self;
        let claims = claims.iter().map(Claimed::to_string).collect_vec();
        let [(capacity, one), (sizes, fractions)] = SETTING;
        json!({"format": FORMAT, "class": class, capacity: one, sizes: fractions,
            "heuristic": heuristic, "assumed": assumed, "exact_floats": exact_floats,
            "ratio": ratio.to_string(), "claims": claims})
        .to_string()
    }

    /// Replays the tree in `folder`, and holds the statement to it. A rejection comes with its line of the tree, if any.
    /// `watch` is shown each node with the case that it is for.
    pub fn verify(
        &self,
        folder: &Path,
        stop: Stop,
        watch: &mut dyn FnMut(&Replay, &Node),
    ) -> Result<Result<(), (Rejection, Option<u64>)>> {
        let mut replay = match Replay::new(self.class, &self.assumed) {
            Ok(replay) => replay,
            Err(rejection) => return Ok(Err((rejection, None))),
        };
        for (node, line) in tree::nodes(&folder.join(TREE))?.zip(1..) {
            if stop() {
                return Ok(Err((Rejection::Abandoned, None)));
            }
            let node = node?;
            watch(&replay, &node);
            if let Err(rejection) = replay.push(&node) {
                return Ok(Err((rejection, Some(line))));
            }
        }
        Ok(replay.finish().and_then(|worst| self.follows_from(&worst, stop)).map_err(|rejection| (rejection, None)))
    }

    /// Holds the statement to what a tree has proved.
    pub fn follows_from(&self, worst: &WorstCases, stop: Stop) -> Result<(), Rejection> {
        self.bounds().try_for_each(|own| if stop() { Err(Rejection::Abandoned) } else { worst.keep(&own) })
    }

    /// The ratio and the claims.
    pub fn bounds(&self) -> impl Iterator<Item = Claimed> {
        [Claimed::Ratio(self.ratio.clone())].into_iter().chain(self.claims.iter().cloned())
    }

    /// What a reader must still take on trust, in sentences.
    pub fn caveats(&self) -> String {
        let setting = if self.class.shape == Shape::Jobs { "durations" } else { "the capacity 1, and of sizes" };
        let mut text = format!(
            "It speaks of {setting} that are exact fractions. \
             That the tree is {:?} rests on the tracing, which only a run of the function can test.",
            self.heuristic
        );
        if !self.assumed.is_empty() {
            text += &format!(" The tree takes for granted that it {}.", self.assumed.iter().join(", and that it "));
        }
        if self.exact_floats {
            text += " It speaks of the function with exact arithmetic in place of its floats, and not of a run that rounds.";
        }
        text
    }
}

/// What is proved once the tree is accepted.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let claims = self.claims.iter().map(|claimed| format!(" and keeps the claim {claimed}")).join("");
        write!(
            f,
            "the decision tree covers all of \"{}\", is valid on it, has a ratio of at most {}",
            self.class, self.ratio
        )?;
        write!(f, "{claims}. {}", self.caveats())
    }
}
