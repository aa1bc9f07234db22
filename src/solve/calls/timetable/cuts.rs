//! Local cuts (Applegate, Bixby, Chvátal and Cook): inequalities for the paths that run at one time.
//!
//! In a schedule those paths fit together, so a fractional point must be a mixture of sets that do. Heavy cliques are the
//! quick test. The full one covers the point with such sets, and if that takes more than one unit, the prices of the cover
//! are a cut. Each cut is then lifted to the paths that the point does not use.

use super::super::cover::{self, TOLERANCE};
use super::super::together::Traffic;
use crate::engine::{Go, Tactic};
use checker::verify::proof::Inequality;
use itertools::Itertools;

/// A cut must be violated by this share of its limit. Weaker ones enlarge the program and hardly move its bound.
pub const VIOLATION: f64 = 0.02;
/// The most paths of a point that a cover is made for, the fullest first. Its cost grows steeply with them.
const COVERED_PATHS: usize = 32;
/// The work of one search for a set.
const SEARCH_WORK: u64 = 300_000;
/// Prices are scaled to whole numbers by the least factor up to this one that suits them all, or else rounded.
const DENOMINATOR: u64 = 60;

/// The paths that can run at one time, in increasing order, each with the amount that does.
pub type Point = [(usize, f64)];

fn fullest_first(point: &Point) -> Vec<(usize, f64)> {
    point.iter().copied().sorted_by(|a, b| b.1.total_cmp(&a.1)).collect()
}

/// Violated cliques, each grown greedily from a path that is in none of those before.
pub fn cliques(point: &Point, traffic: &Traffic, tactic: &Tactic) -> Go<Vec<Inequality>> {
    let (order, mut cuts) = (fullest_first(point), Vec::<Inequality>::new());
    let used = order.partition_point(|entry| entry.1 > TOLERANCE);
    tactic.tick(30 * order.len() + 5 * used * used)?;
    for &(seed, amount) in &order[..used] {
        if cuts.iter().any(|cut| cut.prices.contains(&(seed, 1))) {
            continue;
        }
        let (mut clique, mut total) = (vec![seed], amount);
        for &(path, amount) in &order {
            if amount <= TOLERANCE && total <= 1.0 + VIOLATION {
                break;
            }
            if clique.iter().all(|&other| traffic.clashes[path].contains(other)) {
                clique.push(path);
                total += amount;
            }
        }
        if total > 1.0 + VIOLATION {
            cuts.push(Inequality { prices: clique.into_iter().sorted().map(|path| (path, 1)).collect(), limit: 1 });
        }
    }
    Ok(cuts)
}

/// The most violated inequality, if the point is far enough from every mixture of sets.
pub fn facet(point: &Point, traffic: &Traffic, tactic: &Tactic) -> Go<Option<Inequality>> {
    let order = fullest_first(point);
    let used = order.iter().copied().take_while(|entry| entry.1 > TOLERANCE).take(COVERED_PATHS);
    let Some(mut prices) = cover(&used.sorted_by_key(|entry| entry.0).collect_vec(), traffic, tactic)? else {
        return Ok(None);
    };
    let suits =
        |factor: &u64| prices.iter().map(|entry| entry.1 * *factor as f64).all(|x| (x - x.round()).abs() < 1e-5);
    let factor = (1..DENOMINATOR).find(suits).unwrap_or(DENOMINATOR) as f64;
    prices.iter_mut().for_each(|entry| entry.1 = (entry.1 * factor).round());
    prices.retain(|entry| entry.1 > 0.0);
    let heaviest = traffic.heaviest(&prices, None, 0.0, SEARCH_WORK, tactic)?;
    let amount = |path: usize| point.binary_search_by_key(&path, |entry| entry.0).map_or(0.0, |k| point[k].1);
    let total: f64 = prices.iter().map(|&(path, price)| price * amount(path)).sum();
    if !heaviest.is_sure || total <= heaviest.price * (1.0 + VIOLATION) {
        return Ok(None);
    }
    // Sequential lifting: each further path gets the price that the heaviest set beside it leaves.
    let mut tight = heaviest.sets.into_iter().last().into_iter().collect_vec();
    for (path, _) in order {
        let Err(place) = prices.binary_search_by_key(&path, |entry| entry.0) else { continue };
        if tight.iter().any(|set| traffic.first_fit(set.iter().copied().chain([path])).len() > set.len()) {
            continue;
        }
        let rest = traffic.heaviest(&prices, Some(path), 0.0, SEARCH_WORK, tactic)?;
        if rest.is_sure && rest.price < heaviest.price {
            prices.insert(place, (path, heaviest.price - rest.price));
        } else if rest.is_sure {
            tight.extend(rest.sets.into_iter().last());
        }
    }
    let prices = prices.into_iter().map(|(path, price)| (path, price as u64)).collect();
    Ok(Some(Inequality { prices, limit: heaviest.price as u64 }))
}

/// The prices of a least cover of the point, unless that is short.
fn cover(point: &Point, traffic: &Traffic, tactic: &Tactic) -> Go<Option<Vec<(usize, f64)>>> {
    let priced = |prices: &[f64]| point.iter().zip(prices).map(|(entry, &price)| (entry.0, price)).collect_vec();
    let rows = |set: Vec<usize>| set.iter().map(|path| point.partition_point(|entry| entry.0 < *path)).collect_vec();
    let improving_set = |prices: &[f64]| {
        let order = fullest_first(&priced(prices)).into_iter().map(|entry| entry.0).collect_vec();
        let set = rows(traffic.first_fit(order.iter().copied()));
        if set.iter().map(|&row| prices[row]).sum::<f64>() >= 1.0 + VIOLATION {
            return Ok(Some(set));
        }
        let found = traffic.heaviest(&priced(prices), None, 1.0 + TOLERANCE, SEARCH_WORK, tactic)?;
        Ok(found.sets.into_iter().last().map(|best| rows(traffic.first_fit(best.into_iter().chain(order)))))
    };
    let demands = point.iter().map(|entry| entry.1).collect();
    Ok(cover::prices(demands, 1.0 + VIOLATION, tactic, improving_set)?.map(|prices| priced(&prices)))
}
