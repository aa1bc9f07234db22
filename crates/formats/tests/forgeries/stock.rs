//! The rule `stock`.

use super::*;

#[test]
fn prices_are_for_the_sizes_from_the_largest() {
    let order = json!({"kind": "packing", "capacity": 10, "sizes": [4, 6, 9, 4], "demands": [5, 1e17, 0, 4e17]});
    let stock =
        |prices: Value, limit: u64| step("bin-packing", &order, json!({"stock": {"prices": prices, "limit": limit}}));
    assert_eq!(stock(json!([[0, 1], [1, 1]]), 2), bound("250000000000000003"));
    assert_rejected!(stock(json!([[0, 2], [1, 1]]), 2), False, "sizes 6, 4");
    assert_rejected!(stock(json!([[1, 2]]), 3), False, "sizes 4, 4");
    assert_rejected!(stock(json!([[1, 1], [1, 1]]), 2), Malformed, "twice");
    assert_rejected!(stock(json!([[2, 1]]), 2), Malformed, "lacks");
    assert_rejected!(stock(json!([[0, 1]]), 0), Malformed, "limit is 0");
    assert_rejected!(stock(json!([[0, u64::MAX]]), 1), TooLarge, "2^60");
    let forged = json!({"stock": {"prices": [[0, 1]], "limit": 1}});
    assert_eq!(step("makespan", &three_calls(false), forged.clone()), bound("3"));
    assert_rejected!(step("makespan", &three_calls(true), forged.clone()), Malformed, "needs a packing");
    assert_rejected!(step("response", &three_calls(false), forged), Malformed, "does not apply");
}

/// The highest price of the items from these types that fit the room. A type is a size, a demand and a price.
fn highest_price(types: &[[u64; 3]], room: u64) -> u64 {
    let Some((&[size, demand, price], rest)) = types.split_first() else { return 0 };
    (0..=demand.min(room / size))
        .map(|copies| copies * price + highest_price(rest, room - copies * size))
        .max()
        .unwrap()
}

#[test]
fn just_the_limits_that_hold_are_accepted() {
    for seed in 0..300 {
        let random = &mut fastrand::Rng::with_seed(seed);
        // A large capacity makes the checker round the sizes in its table.
        let unit = if seed % 2 == 0 { 1 } else { 100_000 };
        let mut draw = |k: u64| [(5 - k) * 6 * unit + random.u64(..6 * unit), random.u64(1..9), random.u64(1..50)];
        let types = [0, 1, 2, 3, 4].map(&mut draw);
        let (capacity, column) = (40 * unit, |k: usize| types.map(|own| own[k]));
        let order = json!({"kind": "packing", "capacity": capacity, "sizes": column(0), "demands": column(1)});
        let prices: Vec<_> = column(2).into_iter().enumerate().collect();
        let holds = |limit| step("bin-packing", &order, json!({"stock": {"prices": prices, "limit": limit}})).is_ok();
        let most = highest_price(&types, capacity);
        assert!(holds(most) && !holds(most - 1), "seed {seed}");
    }
}
