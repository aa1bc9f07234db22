//! The values of a linear program's variables: a dict, a list, or the solution file of HiGHS, SCIP, Gurobi or CBC.
//!
//! A variable that is left out is 0. So every line must be understood, or else a value would be lost unseen. The
//! objective that a solver states is passed over, since it is rounded and the true one is computed anyway.

use super::Solution;
use super::reader::is_number;
use crate::text::input::after;
use crate::text::unicode;
use crate::text::value::{self, Value};
use checker::error::{Error, Result, shorten};
use checker::instance::Names;
use checker::number::{Rational, parse_number, whole};
use checker::solution::Schedule;
use itertools::Itertools;

/// How the lines start on which solvers say how a solve went.
const REPORTS: [&str; 4] = ["solution status:", "objective value:", "=obj=", "# objective value"];
/// How they say that there is no solution.
const FAILURES: [&str; 2] = ["no solution available", "=infeas="];
const HIGHS_VALUES: &str = "# Primal solution values";
/// The columns of HiGHS's readable style that stand before the value, and the width of the value's own.
const HIGHS_TITLES: &str = "Index Status Lower Upper Primal Dual";
const HIGHS_WIDTH: usize = 12;

/// The values that have been read so far.
pub struct Values<'a> {
    names: &'a Names,
    given: Vec<Option<Rational>>,
}

impl<'a> Values<'a> {
    pub fn new(names: &'a Names) -> Self {
        Self { names, given: vec![None; names.len()] }
    }

    pub fn set(&mut self, name: &str, value: Rational) -> Result<()> {
        let unknown = || Error::invalid(format!("{:?} is not a variable of the program", shorten(name)));
        match self.given[unicode::position(self.names, name).ok_or_else(unknown)?].replace(value) {
            Some(_) => Err(Error::input(format!("the variable {:?} is given twice", shorten(name)))),
            None => Ok(()),
        }
    }

    pub fn finish(self) -> Solution {
        Schedule::Values(self.given.into_iter().map(Option::unwrap_or_default).collect()).into()
    }

    fn set_all<'t>(&mut self, text: &str, mut pairs: impl Iterator<Item = Result<(&'t str, &'t str)>>) -> Result<()> {
        pairs.try_for_each(|pair| {
            let (name, word) = pair?;
            let value = parse_number(word).map_err(|error| error.at_part(text, word))?;
            self.set(name, value).map_err(|error| error.at_part(text, word))
        })
    }

    fn set_in_order(&mut self, numbers: Vec<Rational>) -> Result<()> {
        let (count, wanted) = (numbers.len(), self.given.len());
        checker::require!(count == wanted, "there are {count} values for {wanted} variables");
        self.given = numbers.into_iter().map(Some).collect();
        Ok(())
    }

    /// A dict or a list, perhaps under `values`, or Gurobi's JSON.
    fn set_printed(&mut self, text: &str, whole: &Value) -> Result<()> {
        let number = |value: &Value| {
            let word = [("true", "1"), ("false", "0")].iter().find(|own| own.0.eq_ignore_ascii_case(value.text()));
            parse_number(word.map_or(value.text(), |own| own.1)).map_err(|error| error.at_part(text, value.at))
        };
        let mut set =
            |name: &Value, value| self.set(name.text(), number(value)?).map_err(|error| error.at_part(text, name.at));
        if let (Some(_), Some(variables)) = (whole.get(&["SolutionInfo"]), whole.get(&["Vars"])) {
            return variables.items().iter().try_for_each(|own| match (own.get(&["VarName"]), own.get(&["X"])) {
                (Some(name), Some(value)) => set(name, value),
                _ => Err(Error::input("expected VarName and X").at_part(text, own.at)),
            });
        }
        match whole.pairs() {
            Some([(key, inner)]) if key.text() == "values" && inner.word().is_none() => self.set_printed(text, inner),
            Some(pairs) => pairs.iter().try_for_each(|(name, value)| set(name, value)),
            None => self.set_in_order(whole.items().iter().map(number).try_collect()?),
        }
    }

    /// A name and its number, parted by spaces or by one of `=`, `:`, `,` and `;`. SCIP adds the cost in brackets.
    fn pair<'t>(&self, line: &'t str) -> Option<(&'t str, &'t str)> {
        let is_gap = |c: char| c.is_whitespace() || "=:,;".contains(c);
        let line = line.rsplit_once("(obj:").map_or(line, |own| own.0).trim_end();
        let (before, number) = line.rsplit_once(is_gap)?;
        let name = before.trim_end();
        let bare = name.trim_end_matches(is_gap).trim_matches(['"', '\'']);
        Some((if self.names.position(name).is_some() { name } else { bare }, number))
    }

    fn set_lines(&mut self, text: &str) -> Result<()> {
        let is_report = |line: &str| REPORTS.iter().any(|start| after(line, start).is_some());
        let is_variable = |line: &str| self.pair(line).is_some_and(|own| self.names.position(own.0).is_some());
        let is_data = |line: &&str| is_variable(line) || !(line.starts_with('#') || is_report(line));
        let mut lines = lines(text).filter(is_data).collect_vec();
        let words = || lines.iter().flat_map(|line| line.split([' ', '\t', ','])).filter(|word| !word.is_empty());
        if lines.is_empty() && !text.lines().any(is_report) {
            return Err(Error::input("the file holds no values"));
        } else if !lines.is_empty() && !lines.iter().all(|line| is_variable(line)) && words().all(is_number) {
            return self.set_in_order(words().map(parse_number).try_collect()?);
        }
        let is_header = |line: &str| !is_variable(line) && self.pair(line).is_some_and(|own| !is_number(own.1));
        if lines.len() > 1 && is_header(lines[0]) && lines[0].contains([',', ';', '\t']) {
            lines.remove(0);
        }
        let pair = |line| self.pair(line).ok_or_else(|| expected(text, line, "a variable and its value"));
        self.set_all(text, lines.into_iter().map(pair).collect_vec().into_iter())
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn expected(text: &str, line: &str, shape: &str) -> Error {
    Error::input(format!("expected {shape}, found {:?}", shorten(line))).at_part(text, line)
}

fn no_solution(text: &str, line: &str) -> Error {
    Error::input("the solver wrote that it has no solution").at_part(text, line)
}

fn last_word(line: &str) -> Option<(&str, &str)> {
    line.rsplit_once(char::is_whitespace).map(|(before, word)| (before.trim_end(), word))
}

/// HiGHS's default style. In its sparse one the count is negative, and each line ends with the column's number.
fn highs<'t>(text: &'t str, rest: &'t str) -> Result<Vec<Result<(&'t str, &'t str)>>> {
    let mut rest = lines(rest).skip_while(|line| !line.starts_with('#'));
    let heading = rest.next().and_then(|line| line.strip_prefix("# Columns "));
    let heading = heading.ok_or_else(|| no_solution(text, text))?;
    let count: isize = heading
        .trim_end_matches("sparse")
        .trim()
        .parse()
        .map_err(|_| expected(text, heading, "a number of columns"))?;
    let pair = |line: &'t str| last_word(if count < 0 { last_word(line)?.0 } else { line });
    let listed = rest.take(count.unsigned_abs()).take_while(|line| !line.starts_with("# ")).collect_vec();
    if listed.len() != count.unsigned_abs() {
        return Err(expected(text, heading, &format!("{} columns, as many as are listed", listed.len())));
    }
    Ok(listed
        .into_iter()
        .map(|line| pair(line).ok_or_else(|| expected(text, line, "a column and its value")))
        .collect())
}

/// HiGHS's readable style, in which a cell may be blank. So the value is found under its title.
fn highs_table<'t>(text: &'t str, titles: &str) -> Vec<Result<(&'t str, &'t str)>> {
    let end = titles.find("Primal").unwrap_or_default() + "Primal".len();
    let pair = |line: &'t str| {
        let is_aligned = line.get(end..)?.starts_with(' ');
        let (_, value) = last_word(line.get(end.saturating_sub(HIGHS_WIDTH + 1)..end)?)?;
        is_aligned.then_some((last_word(line.trim_end())?.1, value))
    };
    let listed = text.lines().skip(2).take_while(|line| line.trim() != "Rows");
    listed.map(|line| pair(line).ok_or_else(|| expected(text, line, "a column under HiGHS's titles"))).collect()
}

/// CBC's lines have a number, a name, a value and a reduced cost. If it lists the rows, they come first.
fn cbc(text: &str) -> Vec<Result<(&str, &str)>> {
    let fields = |line| -> Option<(usize, &str, &str)> {
        let (number, rest) = str::trim_start_matches(line, ['*', ' ']).split_once(' ')?;
        let (name, value) = last_word(last_word(rest)?.0)?;
        Some((number.parse().ok()?, name.trim(), value))
    };
    let all = lines(text).skip(1).map(|line| fields(line).ok_or_else(|| expected(text, line, "a line of CBC's")));
    let all = all.collect_vec();
    let restart = all.windows(2).position(|pair| matches!(pair, [Ok(before), Ok(own)] if own.0 <= before.0));
    all.into_iter().skip(restart.map_or(0, |at| at + 1)).map(|line| line.map(|own| (own.1, own.2))).collect()
}

pub fn read(text: &str, names: &Names) -> Result<Solution> {
    let (mut values, first) = (Values::new(names), lines(text).next().unwrap_or_default());
    let titles = text.lines().nth(1).filter(|line| line.split_whitespace().join(" ").starts_with(HIGHS_TITLES));
    if let Some(line) = lines(text).find(|line| FAILURES.iter().any(|start| after(line, start).is_some())) {
        return Err(no_solution(text, line));
    } else if let Some((_, rest)) = text.split_once(HIGHS_VALUES) {
        values.set_all(text, highs(text, rest)?.into_iter())?;
    } else if let Some(titles) = titles {
        values.set_all(text, highs_table(text, titles).into_iter())?;
    } else if first.contains(" - objective value") {
        values.set_all(text, cbc(text).into_iter())?;
    } else if first.starts_with(['{', '[']) || first.starts_with("array(") {
        let [whole] = &value::parse(text, text)?[..] else { return Err(expected(text, first, "one dict or list")) };
        values.set_printed(text, whole)?;
    } else {
        values.set_lines(text)?;
        // Gurobi's LP file has this variable for the objective's constant, and its solution file lists all others.
        let is_gurobi = lines(text).any(|line| line.starts_with("# Objective value ="));
        if let Some(position) = names.position("Constant").filter(|_| is_gurobi) {
            values.given[position].get_or_insert(whole(1));
        }
    }
    Ok(values.finish())
}
