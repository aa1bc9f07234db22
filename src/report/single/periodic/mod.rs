//! The part of a page that shows schedules of one channel: the tree, the cycle, and the shares.

mod tree;

use super::Panel;
use super::grants::{self, Grants};
use crate::report::draw::{ALARM, Canvas, FAINT, Font, PAPER, Pen, side_by_side, text_width, tint};
use crate::report::page::Page;
use crate::report::text::brief;
use crate::reshape;
use checker::instance::Shares;
use checker::number::{Rational, fraction, whole};
use checker::solution::{PeriodicSchedule, Slots};
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// The most slots that are drawn.
const SLOTS: usize = 120;
/// The most clients that are compared in pairs to find a collision.
const PAIRED: usize = 1000;

/// When the clients are served, taken from the solution as it stands.
enum Service<'a> {
    Periodic(Vec<Slots>),
    Listed(&'a [Option<usize>]),
}

impl<'a> Service<'a> {
    fn of(schedule: &'a PeriodicSchedule, shares: &Shares) -> Option<Self> {
        let slots = schedule.slots.clone().or_else(|| schedule.tree.as_ref()?.slots(shares).ok());
        match slots.filter(|slots| slots.len() == shares.len()) {
            Some(slots) => Some(Self::Periodic(slots)),
            None => schedule.cycle.as_deref().filter(|cycle| !cycle.is_empty()).map(Self::Listed),
        }
    }

    fn granted(&self, clients: usize) -> Vec<Rational> {
        match self {
            Self::Periodic(slots) => slots.iter().map(|own| fraction(1, own.period.clone())).collect(),
            Self::Listed(cycle) => {
                let counts = cycle.iter().flatten().counts();
                (0..clients).map(|client| fraction(counts.get(&client).copied().unwrap_or(0), cycle.len())).collect()
            }
        }
    }

    /// The length of the cycle, unless it is beyond 2^64.
    fn length(&self) -> Option<BigUint> {
        let grow = |all: BigUint, own: &Slots| Some(all.lcm(&own.period)).filter(|all| all.bits() <= 64);
        match self {
            Self::Periodic(slots) => slots.iter().dedup_by(|a, b| a.period == b.period).try_fold(1u8.into(), grow),
            Self::Listed(cycle) => Some(cycle.len().into()),
        }
    }

    fn first_collision(&self) -> Option<BigUint> {
        let Self::Periodic(slots) = self else { return None };
        let slots = &slots[..slots.len().min(PAIRED)];
        slots.iter().enumerate().flat_map(|(k, a)| slots[..k].iter().filter_map(move |b| a.first_shared(b))).min()
    }

    /// The clients of `count` slots from `first` on.
    fn window(&self, first: &BigUint, count: usize) -> Vec<Vec<usize>> {
        let slots = match self {
            Self::Listed(cycle) => return cycle.iter().take(count).map(|&slot| Vec::from_iter(slot)).collect(),
            Self::Periodic(slots) => slots,
        };
        let mut window = vec![Vec::new(); count];
        for (client, Slots { period, offset }) in slots.iter().enumerate() {
            let wait = (offset + period - first % period) % period;
            let [wait, period] = [&wait, period].map(|x| x.to_usize().unwrap_or(count));
            window.iter_mut().skip(wait).step_by(period).for_each(|slot| slot.push(client));
        }
        window
    }
}

pub fn describe(page: &mut Page, shares: &Shares, panels: &[Panel<PeriodicSchedule>]) {
    let tree = |schedule: &PeriodicSchedule| schedule.tree.clone().or_else(|| reshape::to_tree(schedule, shares).ok());
    let trees = panels.iter().filter_map(|panel| Some((panel.heading, tree(panel.schedule)?))).collect_vec();
    if !trees.is_empty() {
        let caption = "The tree. A node serves its branches in turn and shows their number, so a client's period is \
                       the product of the numbers on its path. A wedge stands for several clients.";
        page.figure("tree", caption, &side_by_side(trees, 2, |tree, width| tree::draw(&tree, shares, width)));
    }
    let services = panels.iter().filter_map(|panel| Some((panel.heading, Service::of(panel.schedule, shares)?)));
    let services = services.collect_vec();
    if !services.is_empty() {
        let panels = services.iter().map(|(heading, service)| (*heading, (service, heading.is_alarm)));
        let canvas = side_by_side(panels, 1, |(service, is_invalid), width| cycle(service, is_invalid, shares, width));
        page.figure("cycle", "The cycle, slot by slot. An empty slot is idle.", &canvas);
    }
    let grants = Grants {
        noun: "client",
        quantity: "share",
        names: shares.names(),
        requested: (0..shares.len()).map(|client| shares.share(client)).collect(),
        granted: services.iter().map(|(heading, service)| (*heading, service.granted(shares.len()))).collect(),
    };
    grants::describe(page, &grants);
}

fn cycle(service: &Service, is_invalid: bool, shares: &Shares, width: f64) -> Canvas {
    const HEIGHT: f64 = 24.0;
    let font = Font::LABEL.sized(11.0).centred();
    let length = service.length();
    let collision = is_invalid.then(|| service.first_collision()).flatten();
    let first = collision.map_or_else(BigUint::zero, |slot| &slot - &slot % SLOTS);
    let count = length.as_ref().and_then(|length| (length - &first).to_usize()).unwrap_or(SLOTS).min(SLOTS);
    let window = service.window(&first, count);
    let name = |slot: &[usize]| slot.iter().take(3).map(|&client| shares.name(client)).join("+");
    let widest = window.iter().map(|slot| text_width(&name(slot), font)).fold(0.0, f64::max);
    let per_row = [30, 20, 15].into_iter().find(|&k| (width - 50.0) / k as f64 >= widest + 6.0).unwrap_or(10);
    let step = (width - 50.0) / per_row as f64;
    let mut canvas = Canvas::of_height(count.div_ceil(per_row) as f64 * (HEIGHT + 4.0) + 20.0);
    for (k, slot) in window.iter().enumerate() {
        let (x, y) = (50.0 + (k % per_row) as f64 * step, (k / per_row) as f64 * (HEIGHT + 4.0));
        let time = brief(&whole(&first + k));
        if k % per_row == 0 {
            canvas.label([42.0, y + HEIGHT / 2.0], &time, 56.0, Font::NOTE.ending());
        }
        let (pen, font) = match slot[..] {
            [] => (Pen::fill(FAINT), font),
            [client] => (Pen::fill(tint(client)), font),
            _ => (Pen::fill(PAPER).edged(ALARM, 2.0), font.coloured(ALARM)),
        };
        canvas.tipped(&format!("slot {time}: {}", shares.names().list(slot)), |canvas| {
            canvas.rect([x, y, step - 2.0, HEIGHT], pen);
            canvas.label([x + step / 2.0 - 1.0, y + HEIGHT / 2.0], &name(slot), step - 4.0, font);
        });
    }
    let mut note = match length {
        Some(length) if length == count.into() => format!("The cycle has {length} slots."),
        Some(length) => format!("{count} of the cycle's {length} slots."),
        None => format!("{count} slots of a cycle of more than 2^64."),
    };
    if window.iter().any(|slot| slot.len() > 1) {
        note += " ✕ An outlined slot is given to several clients.";
    }
    canvas.text([50.0, canvas.height - 12.0], &note, Font::NOTE);
    canvas
}
