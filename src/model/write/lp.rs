//! The CPLEX LP format.

use super::wrapped;
use crate::linear::{Domain, LinearModel, Relation, Row, VALUE};
use checker::problem::Sense;
use num_traits::{One, Signed};

pub fn lines(model: &LinearModel) -> Vec<String> {
    let sense = if model.sense == Sense::Maximise { "Maximize" } else { "Minimize" };
    let mut lines = vec![sense.into(), objective(model), "Subject To".into()];
    lines.extend(model.plain_rows().map(|row| constraint(model, &row)));
    if model.plain_rows().next().is_none() {
        // GLPK refuses a model without rows.
        lines.push(" always: + value >= 0".into());
    }
    lines.push("Bounds".into());
    let bounded = model.variables.iter().filter(|x| x.domain != Domain::Binary);
    lines.extend(bounded.map(|x| format!(" {} <= {} <= {}", x.lower, x.name, x.upper)));
    for (section, domain) in [("Generals", Domain::Integer), ("Binaries", Domain::Binary)] {
        let mut names = model.variables.iter().filter(|x| x.domain == domain).map(|x| x.name.clone()).peekable();
        if names.peek().is_some() {
            lines.extend([section.into(), wrapped(String::new(), names)]);
        }
    }
    lines.push("End".into());
    lines
}

/// It also names the variables that are in no row, since a name that first comes under the bounds may be a misspelt one.
fn objective(model: &LinearModel) -> String {
    let mut is_used = vec![false; model.variables.len()];
    is_used[VALUE.0] = true;
    model.plain_rows().for_each(|row| row.terms.iter().for_each(|(_, x)| is_used[x.0] = true));
    let unused = model.variables.iter().zip(is_used).filter(|own| !own.1);
    wrapped(" objective: value".into(), unused.map(|(x, _)| format!("+ 0 {}", x.name)))
}

fn constraint(model: &LinearModel, row: &Row) -> String {
    let terms = row.terms.iter().map(|(coefficient, x)| {
        let (sign, size) = (if coefficient.is_negative() { '-' } else { '+' }, coefficient.magnitude());
        let name = &model.variables[x.0].name;
        if size.is_one() { format!("{sign} {name}") } else { format!("{sign} {size} {name}") }
    });
    let relation = match row.relation {
        Relation::AtMost => "<=",
        Relation::AtLeast => ">=",
        Relation::Equal => "=",
    };
    wrapped(format!(" {}:", row.name), terms.chain([format!("{relation} {}", row.side)]))
}
