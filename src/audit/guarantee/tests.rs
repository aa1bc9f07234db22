//! The exact comparisons, and the table's own consistency.

use super::limit::{Limit, log2_between};
use super::*;
use checker::number::{fraction, parse_number};
use itertools::Itertools;
use num_bigint::BigUint;

#[test]
fn logarithms_agree_with_powers() {
    for (n, top, bottom) in itertools::iproduct!(2..20usize, 1..60u32, 1..14u32) {
        let by_powers = BigUint::from(2u8).pow(top) <= BigUint::from(n).pow(bottom);
        assert_eq!(Limit::logarithm(whole(1), n).allows(&fraction(top, bottom).into()), by_powers);
    }
}

#[test]
fn logarithms_are_compared_past_any_float() {
    let limit = Limit { factor: whole(5), argument: 3, offset: whole(1) };
    let near = |digits| (parse_number(digits).unwrap() * whole(5) + whole(1)).into();
    assert!(limit.allows(&near("1.584962500721156181453738943947")));
    assert!(!limit.allows(&near("1.584962500721156181453738943948")));
    assert!(!limit.allows(&Extended::Infinite));
    assert_eq!((limit.to_string().as_str(), log2_between(8, 4)), ("5 log2 3 + 1", [whole(3), whole(3)]));
}

#[test]
fn a_ceiling_is_no_plain_ratio() {
    let verdict = |value: u32, lower: u32, upper: u32| {
        let grade = Grade {
            value: Some(whole(value).into()),
            optimum: crate::Bounds::between(Some(whole(lower)), Some(whole(upper))),
            difference: None,
            evidence: crate::Evidence::Certified,
            ratio: Some([upper, lower].map(|optimum| fraction(value, optimum).into())),
            claim: None,
            measures: Default::default(),
        };
        calls::GUARANTEES[0].judge(Form::ceiling(fraction(8, 3)), &grade).unwrap().claim
    };
    assert_eq!([verdict(6, 2, 2), verdict(7, 2, 2), verdict(7, 2, 3)], [Claim::Holds, Claim::Violated, Claim::Open]);
}

#[test]
fn the_table_names_real_algorithms_and_each_source_once() {
    let all = Guarantee::all().collect_vec();
    assert!(all.iter().map(|guarantee| guarantee.source).all_unique());
    for guarantee in all {
        for name in guarantee.algorithms {
            let algorithm = Algorithm::named(name, guarantee.problems[0].kind()).unwrap();
            assert!(
                algorithm.name == *name && guarantee.problems.iter().all(|own| own.kind().is_like(algorithm.kind()))
            );
        }
    }
}
