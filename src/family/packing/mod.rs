//! Random lists of items for bins of capacity 1.

use super::{Closure, Family, Parameters, Random};
use checker::error::{Error, Result};
use checker::instance::Packing;
use checker::number::{self, Ordered, fraction, whole};
use formats::{Instance, limits};
use itertools::Itertools;
use rand::RngExt;

pub const FAMILIES: &[Family] = &[Family {
    name: "packing",
    closure: |_| Closure::Free,
    summary: "Items of uniformly random sizes, for bins of capacity 1",
    parameters: &[
        ("items", "20", "number of items"),
        ("order", "any", "any, or decreasing for the largest items first"),
        ("min-size", "0", "least size; no size is 0"),
        ("max-size", "1", "largest size"),
        ("grain", "1000", "sizes are multiples of 1 over this"),
    ],
    build: uniform,
}];

fn uniform(parameters: &Parameters, random: &mut Random) -> Result<Instance> {
    const FINEST_GRAIN: usize = 1_000_000_000_000_000_000;
    let (count, grain) = (parameters.count("items", 0..=limits::CALLS)?, parameters.count("grain", 1..=FINEST_GRAIN)?);
    let (least, most) = (parameters.number("min-size")?, parameters.number("max-size")?);
    if least < whole(0) || Ordered(&least) > Ordered(&most) || most > whole(1) {
        return Err(Error::input(format!("sizes need 0 <= min-size <= max-size <= 1, not {least} and {most}")));
    }
    let [low, high] = [(&least * whole(grain)).ceil().max(whole(1)), (&most * whole(grain)).floor()]
        .map(|multiple| number::to_whole::<u64>(&multiple).unwrap_or_default());
    if low > high {
        return Err(Error::input(format!(
            "no positive multiple of 1/{grain} lies between {least} and {most}; change grain"
        )));
    }
    let mut multiples = (0..count).map(|_| random.random_range(low..=high)).collect_vec();
    match parameters.text("order")? {
        "any" => {}
        "decreasing" => multiples.sort_unstable_by(|a, b| b.cmp(a)),
        other => return Err(Error::unknown("order", other, ["any", "decreasing"])),
    }
    Packing::new(whole(1), multiples.into_iter().map(|multiple| fraction(multiple, grain))).map(Instance::Packing)
}
