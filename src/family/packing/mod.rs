//! Random lists of items for bins.

use super::{Closure, Family, Parameters, Random};
use checker::error::{Error, Result};
use checker::instance::Packing;
use checker::number::{self, Ordered, fraction, whole};
use formats::{Instance, limits};
use rand::RngExt;

pub const FAMILIES: &[Family] = &[Family {
    name: "packing",
    closure: |_| Closure::Free,
    summary: "Items of uniformly random sizes, for bins of one capacity",
    parameters: &[
        ("items", "20", "number of items"),
        ("order", "any", "any, or decreasing for the largest items first"),
        ("capacity", "1", "of a bin; above 1, the sizes are whole"),
        ("min-size", "0", "least size; no size is 0"),
        ("max-size", "capacity", "largest size"),
        ("grain", "1000", "at the capacity 1, sizes are multiples of 1 over this"),
    ],
    build: uniform,
}];

fn uniform(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    const FINEST_GRAIN: usize = 1_000_000_000_000_000_000;
    let (count, capacity) =
        (parameters.count("items", 0..=limits::CALLS)?, parameters.count("capacity", 1..=FINEST_GRAIN)?);
    let grain = if capacity == 1 { parameters.count("grain", 1..=FINEST_GRAIN)? } else { 1 };
    let is_limited = parameters.text("max-size")? != "capacity";
    let (least, most) =
        (parameters.number("min-size")?, parameters.number(if is_limited { "max-size" } else { "capacity" })?);
    if least < whole(0) || Ordered(&least) > Ordered(&most) || most > whole(capacity) {
        return Err(Error::input(format!(
            "sizes need 0 <= min-size <= max-size <= {capacity}, not {least} and {most}"
        )));
    }
    if capacity > 1 && !(least.is_integer() && most.is_integer()) {
        return Err(Error::input(format!(
            "at the capacity {capacity} sizes are whole, and so are min-size and max-size"
        )));
    }
    let [low, high] = [(&least * whole(grain)).ceil().max(whole(1)), (&most * whole(grain)).floor()]
        .map(|multiple| number::to_whole::<u64>(&multiple).unwrap_or_default());
    if low > high {
        return Err(Error::input(format!(
            "no positive multiple of 1/{grain} lies between {least} and {most}; change grain"
        )));
    }
    let multiples = parameters.ordered((0..count).map(|_| random.random_range(low..=high)).collect())?;
    Packing::new(whole(capacity), multiples.into_iter().map(|multiple| fraction(multiple, grain)))
        .map(Instance::Packing)
}
