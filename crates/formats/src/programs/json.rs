//! Linear programs as JSON.

use crate::limits;
use crate::text::json::{Json, Object};
use crate::text::json_text::{list, nullable, object, string};
use checker::error::{Error, Result, shorten};
use checker::instance::{Constraint, Linear, Names, Variable};
use checker::number::Rational;
use itertools::Itertools;
use num_traits::Zero;

pub const FIELDS: &[&str] = &["variables", "constraints", "sense", "constant", "kind"];

pub fn read(fields: &Object) -> Result<Linear> {
    let sense = |json: Json| match &*json.text()? {
        "min" => Ok(false),
        "max" => Ok(true),
        other => Err(Error::unknown("sense", other, ["min", "max"])),
    };
    let mut program = Linear::default()
        .maximising(fields.read("sense", sense)?.unwrap_or(false))
        .with_constant(fields.read("constant", Json::number)?.unwrap_or_default());
    fields.require("variables")?.each_of(limits::VARIABLES, "variables", |json| {
        let own = json.object(&["name", "cost", "lower", "upper", "integer"])?;
        let variable = Variable {
            cost: own.read("cost", Json::number)?.unwrap_or_default(),
            lower: json.peek("lower")?.map_or(Ok(Some(Rational::zero())), |lower| lower.nullable(Json::number))?,
            upper: own.read("upper", Json::number)?,
            is_integer: own.read("integer", Json::boolean)?.unwrap_or(false),
        };
        program.add_variable(&own.require("name")?.name()?, variable)
    })?;
    fields.read("constraints", |all| all.each_of(limits::VARIABLES, "rows", |json| add_row(&mut program, json)))?;
    Ok(program)
}

fn add_row(program: &mut Linear, json: Json) -> Result<()> {
    let own = json.object(&["name", "terms", "lower", "upper"])?;
    let term = |(key, coefficient): (Json, Json)| {
        let name = key.name()?;
        let position = program.names().position(&name);
        Ok((
            position.ok_or_else(|| key.error(format!("{:?} is not a variable", shorten(&name))))?,
            coefficient.number()?,
        ))
    };
    let terms: Vec<_> = own.require("terms")?.pairs()?.map(term).collect::<Result<_>>()?;
    if let Some(twice) = terms.iter().map(|term| term.0).duplicates().next() {
        return Err(json.error(format!("the variable {:?} is given twice", shorten(&program.names().name(twice)))));
    }
    let (lower, upper) = (own.read("lower", Json::number)?, own.read("upper", Json::number)?);
    let name = own.read("name", Json::name)?.unwrap_or_else(|| format!("#{}", program.constraints().len() + 1).into());
    program.add_constraint(&name, Constraint { terms, lower, upper })
}

/// An object with a number for each of these variables.
pub fn by_name<'a>(numbers: impl Iterator<Item = (usize, &'a Rational)>, names: &Names) -> String {
    let entries =
        numbers.format_with(", ", |(position, x), f| f(&format_args!("{}: \"{x}\"", string(names.name(position)))));
    format!("{{{entries}}}")
}

pub fn write(program: &Linear) -> String {
    let limit = |x: &Option<Rational>| Some(nullable(x.as_ref().map(string)));
    let variables = program.variables().iter().enumerate().map(|(position, own)| {
        object([
            ("name", Some(string(program.names().name(position)))),
            ("cost", Some(string(&own.cost))),
            ("lower", limit(&own.lower)),
            ("upper", limit(&own.upper)),
            ("integer", Some(own.is_integer.to_string())),
        ])
    });
    let constraints = program.constraints().iter().enumerate().map(|(position, own)| {
        object([
            ("name", Some(string(program.row_names().name(position)))),
            ("terms", Some(by_name(own.terms.iter().map(|term| (term.0, &term.1)), program.names()))),
            ("lower", limit(&own.lower)),
            ("upper", limit(&own.upper)),
        ])
    });
    object([
        ("kind", Some(string("linear"))),
        ("sense", Some(string(if program.maximises() { "max" } else { "min" }))),
        ("constant", Some(string(program.constant()))),
        ("variables", Some(list(variables))),
        ("constraints", Some(list(constraints))),
    ])
}
