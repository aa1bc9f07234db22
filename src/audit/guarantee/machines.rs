//! The known guarantees of the classic rules for identical machines.

use super::{Case, Form, guarantees};
use crate::heuristic::machines::HALVINGS;
use checker::number::{Rational, fraction};
use formats::Instance;

guarantees! {
    ["list-scheduling"], [IdenticalMachines] "Graham 1966" "any jobs on m machines" "ratio at most 2 - 1/m"
        AnySize(|case| ratio(case, |m| fraction(2 * m - 1, m)));
    ["lpt"], [IdenticalMachines] "Graham 1969" "any jobs on m machines" "ratio at most 4/3 - 1/(3m)"
        AnySize(|case| ratio(case, |m| fraction(4 * m - 1, 3 * m)));
    ["multifit"], [IdenticalMachines] "Coffman-Garey-Johnson 1978; Yue 1990" "any jobs on m machines"
        "ratio at most 1/128 above 8/7 for m = 2, 15/13 for 3, 20/17 for 4 to 7, and else 13/11"
        AnySize(|case| ratio(case, |m| multifit_limit(m) + fraction(1, 1 << HALVINGS)));
}

fn ratio(case: &Case, limit: fn(usize) -> Rational) -> Option<Form> {
    let Instance::Jobs(jobs) = case.instance else { return None };
    Some(Form::ratio(limit(jobs.machines())))
}

fn multifit_limit(machines: usize) -> Rational {
    match machines {
        ..=2 => fraction(8, 7),
        3 => fraction(15, 13),
        4..=7 => fraction(20, 17),
        _ => fraction(13, 11),
    }
}
