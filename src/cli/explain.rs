//! A result for a person: the statement, the solution in the user's names, and what the bound rests on.

use super::limits::Limits;
use crate::console::one_line;
use crate::reshape;
use crate::solve::decide_stab;
use checker::instance::{Calls, Graph, Names, Packing, Shares};
use checker::number::{self, Ordered, Rational};
use checker::problem::Problem;
use checker::solution::machines::loads;
use checker::solution::{CallSchedule, GraphSchedule, PeriodicSchedule, Schedule, Slots};
use checker::verify::proof::linear::Inference;
use checker::verify::proof::{Covering, Step};
use formats::decimal::{brief, decimal, readable};
use formats::{Instance, Outcome};
use itertools::Itertools;
use num_traits::Zero;
use std::time::{Duration, Instant};

/// The most lines of one list.
const LINES: usize = 24;

pub fn outcome(outcome: &Outcome, instance: &Instance, limits: &Limits) -> String {
    let mut lines = vec![outcome.to_string()];
    for step in &outcome.proof.steps {
        if let (Step::Covering(step), Instance::Graph(graph)) = (step, instance) {
            lines.extend(inequality(step, outcome.problem, graph));
            continue;
        }
        lines.push(match (step, instance) {
            (Step::Flow(_), _) if outcome.problem == Problem::BinPacking => "The bound rests on the total size.".into(),
            (Step::Packing(_), _) if outcome.problem == Problem::BinPacking => {
                "The bound rests on which items fit into one bin.".into()
            }
            _ if outcome.unbounded || outcome.problem == Problem::Linear && outcome.answer == Some(false) => {
                format!("That rests on {}.", basis(step, instance))
            }
            _ => format!("The bound rests on {}.", basis(step, instance)),
        });
    }
    if matches!(instance, Instance::Shares(shares) if shares.probabilities().is_some())
        && outcome.problem != Problem::Broadcast
    {
        lines.push(
            "The shares are the probabilities' square roots, rounded to ten digits where they are irrational.".into(),
        );
    }
    if outcome.problem == Problem::Qstab && outcome.answer == Some(true) {
        lines.push(beyond_cliques(instance, limits));
    }
    lines.extend(match (outcome.solution.as_ref().map(|solution| &solution.schedule), instance) {
        (Some(Schedule::Graph(schedule)), Instance::Graph(graph)) => graph_schedule(schedule, graph),
        (Some(Schedule::Shares(schedule)), Instance::Shares(shares)) => periodic_schedule(schedule, shares),
        (Some(Schedule::Calls(schedule)), Instance::Jobs(jobs)) => {
            let row = |(machine, own, load): (_, Vec<_>, _)| {
                format!("machine {machine} ends at {load}: jobs {}", jobs.names().list(&own))
            };
            section("Schedule", loads(schedule, jobs).into_iter().map(row))
        }
        (Some(Schedule::Calls(schedule)), _) if outcome.problem == Problem::BinPacking => {
            instance.view().as_packing().map(|packing| bins(schedule, &packing)).unwrap_or_default()
        }
        (Some(Schedule::Calls(schedule)), _) => {
            instance.view().as_calls().map(|calls| call_schedule(schedule, calls)).unwrap_or_default()
        }
        (Some(Schedule::Values(values)), Instance::Linear(program)) => {
            let stated = values.iter().enumerate().filter(|(_, value)| !value.is_zero()).collect_vec();
            let line = |(position, value)| format!("{} = {}", program.names().name(position), brief(value));
            section("Values that are not 0", stated.into_iter().map(line))
        }
        (Some(Schedule::Patterns(all)), _) => {
            section("Patterns", all.iter().map(|own| format!("{} x [{}]", own.count, own.sizes.iter().join(", "))))
        }
        _ => Vec::new(),
    });
    lines.iter().map(one_line).join("\n")
}

fn section(title: &str, rows: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let hidden = rows.len().saturating_sub(LINES);
    let more = (hidden > 0).then(|| format!("and {hidden} more; --json lists them"));
    [format!("{title}:")].into_iter().chain(rows.take(LINES).chain(more).map(|row| format!("  {row}"))).collect()
}

/// The valid inequality, with the vertices of one coefficient together.
fn inequality(step: &Covering, problem: Problem, graph: &Graph) -> Vec<String> {
    let groups =
        step.prices.iter().sorted_by_key(|(_, price)| Ordered(&price.0)).rev().chunk_by(|(_, price)| Ordered(&price.0));
    let groups = groups.into_iter().map(|(price, own)| (price.0, own.map(|(v, _)| *v).collect_vec())).collect_vec();
    if problem == Problem::Chromatic && step.prices.len() > LINES
        || groups.len() > LINES
        || step.limit.0.numer().bits() > 40
    {
        let count = step.prices.len();
        return vec![format!("The bound rests on prices for {count} vertices that no independent set exceeds.")];
    }
    let term = |(price, vertices): &(&Rational, Vec<usize>)| {
        let sum = vertices.iter().sorted().map(|&v| format!("f({})", graph.name(v))).join(" + ");
        if **price == number::whole(1) { sum } else { format!("{price} ({sum})") }
    };
    let asked = number::sum(&step.prices.iter().map(|(v, price)| &price.0 * &graph.weights()[*v]).collect_vec());
    let verdict =
        if problem == Problem::Stab && Ordered(&asked) > Ordered(&step.limit.0) { "violate it with" } else { "give" };
    let subject = match problem {
        Problem::Chromatic => "With f(v) = 1 if v has the colour and 0 if not, every colour satisfies",
        _ => "The frequencies f of every schedule satisfy",
    };
    let line = |(place, group)| {
        let end = if place + 1 == groups.len() { format!(" <= {}", step.limit.0) } else { String::new() };
        format!("  {}{}{end}", if place == 0 { "" } else { "+ " }, term(group))
    };
    let last = match problem {
        Problem::Chromatic => {
            let colours = (&asked / &step.limit.0).ceil();
            format!("Over all colours the left side sums to {}, so there are at least {colours}.", readable(&asked))
        }
        _ => format!("and the weights {verdict} {}.", readable(&asked)),
    };
    [subject.into()].into_iter().chain(groups.iter().enumerate().map(line)).chain([last]).collect()
}

fn basis(step: &Step, instance: &Instance) -> String {
    let links = |links: Vec<usize>| match instance {
        Instance::Calls(calls) if links.len() == 1 => format!("link {}", calls.network().link_name(links[0])),
        _ => format!("{} links", links.len()),
    };
    match step {
        Step::Covering(_) => "a valid inequality".into(),
        Step::Bottlenecks(step) => {
            format!("tight inequalities ({} in all) that keep every task from rising", step.levels.len())
        }
        Step::Cliques(_) => "an exhaustive search".into(),
        Step::Relaxation(step) => {
            format!("a branch tree of {} nodes over {} cliques", step.nodes.len(), step.cliques.len())
        }
        Step::Bins(step) => {
            format!("a packing: the jobs need more bins of the capacity {} than there are machines", step.capacity.0)
        }
        Step::Pigeonhole(step) => {
            format!("counting: how many of the {} longest jobs must share a machine", step.longest)
        }
        Step::Stock(step) => format!("prices for {} sizes that no bin exceeds", step.prices.len()),
        Step::Independent(step) => format!("{} reductions and {} parts", step.reductions.len(), step.parts.len()),
        Step::Density(_) => "counting: shorter periods would need more than all the slots".into(),
        Step::Merges(_) => "an exhaustive search of the merges".into(),
        Step::Splits(step) => format!("a branch tree of {} nodes over the numbers of splits", step.nodes.len()),
        Step::Packing(step) => format!("which calls fit together on {}", links(step.links.clone())),
        Step::Flow(step) => format!("the load of {}", links(step.lengths.iter().map(|entry| entry.0).collect())),
        Step::Congestion(step) => format!("prices on {} pairs of a link and a time", step.prices.len()),
        Step::Branching(step) => format!("a branch tree of {} nodes", step.nodes.len()),
        Step::Mycielski(step) => {
            format!("{} steps of Mycielski's construction over a clique of {}", step.cones.len(), step.clique.len())
        }
        Step::Routing(step) => format!("which of {} calls can run together on any paths", step.prices.len()),
        Step::Timetable(step) => format!("a branch tree of {} nodes over starts and paths", step.nodes.len()),
        Step::Orders(step) => format!("an exhaustive search of the orders in which {} calls start", step.members.len()),
        Step::Sweep(_) => "an exhaustive sweep through time".into(),
        Step::Periods(step) => format!("a search over the periods of {} tasks", step.members.len()),
        Step::Cover(step) => format!("a cover by {} independent sets", step.sets.len()),
        Step::Derivation(step) => {
            let count = |is_it: fn(&&Inference) -> bool| step.nodes.iter().filter(is_it).count();
            match (count(|node| matches!(node, Inference::Leaf(_))), count(|node| matches!(node, Inference::Cut(_)))) {
                (1, 0) if step.bound.is_some() => "a dual solution".into(),
                (1, 0) => "a combination of the rows that nothing meets".into(),
                (leaves, cuts) => format!("a tree with {leaves} leaves and {cuts} cuts"),
            }
        }
        Step::Ray(step) => format!("a ray along which {} of the variables change", step.direction.len()),
        Step::Refutation(step) => format!("a refutation in {} steps", step.lrat.lines().count()),
    }
}

/// Whether weights that pass every clique can also be scheduled.
fn beyond_cliques(instance: &Instance, limits: &Limits) -> String {
    const LONGEST: Duration = Duration::from_secs(5);
    let limits = Limits {
        time_limit: Some(limits.time_limit.map_or(LONGEST, |limit| (limit / 2).min(LONGEST / 10))),
        ..limits.clone()
    };
    match decide_stab(instance, &limits.settings(Instant::now())) {
        Ok(Outcome { answer: Some(true), .. }) => {
            "The weights are in QSTAB and also in STAB: they can be scheduled.".into()
        }
        Ok(Outcome { answer: Some(false), lower: Some(time), .. }) => {
            format!("The weights are in QSTAB but not in STAB: a schedule needs at least {time} of the time.")
        }
        _ => "The weights are in QSTAB; `solve stab` tells whether they are in STAB too.".into(),
    }
}

fn slot_row(name: String, slots: Option<&Slots>) -> String {
    slots.map_or(format!("{name}: never"), |slots| format!("{name}: period {}, offset {}", slots.period, slots.offset))
}

fn graph_schedule(schedule: &GraphSchedule, graph: &Graph) -> Vec<String> {
    let GraphSchedule { frequencies, sets, cycle, slots, clique, vertices, .. } = schedule;
    let braced = |members: &Vec<usize>| format!("{{{}}}", graph.names().list(members));
    let short = |x: &Rational| if x.denom().bits() > 60 { format!("about {}", decimal(x, 9)) } else { x.to_string() };
    let sections = [
        frequencies.as_ref().map(|all| {
            section("Frequencies", all.iter().enumerate().map(|(v, f)| format!("{}: {}", graph.name(v), short(f))))
        }),
        sets.as_ref().map(|all| {
            section(
                "Independent sets",
                all.iter().map(|set| format!("{} x {}", short(&set.weight), braced(&set.vertices))),
            )
        }),
        cycle
            .as_ref()
            .map(|all| section("Cycle", all.iter().enumerate().map(|(t, slot)| format!("slot {t}: {}", braced(slot))))),
        slots
            .as_ref()
            .map(|all| section("Slots", all.iter().enumerate().map(|(v, own)| slot_row(graph.name(v), own.as_ref())))),
        clique.as_ref().map(|clique| vec![format!("Clique: {}", braced(clique))]),
        vertices.as_ref().map(|members| vec![format!("Vertices: {}", braced(members))]),
    ];
    sections.into_iter().flatten().flatten().collect()
}

fn periodic_schedule(schedule: &PeriodicSchedule, shares: &Shares) -> Vec<String> {
    match schedule {
        PeriodicSchedule { tree: Some(tree), .. } => reshape::draw(tree, shares).lines().map(String::from).collect(),
        PeriodicSchedule { slots: Some(all), .. } => {
            section("Slots", all.iter().enumerate().map(|(i, own)| slot_row(shares.name(i), Some(own))))
        }
        PeriodicSchedule { cycle, .. } => {
            cycle.iter().map(|cycle| format!("A cycle of {} slots; --json lists it.", cycle.len())).collect()
        }
    }
}

fn call_schedule(schedule: &CallSchedule, calls: &Calls) -> Vec<String> {
    let row = |(i, start): (usize, &Option<u64>)| {
        let Some(start) = start else { return format!("{}: rejected", calls.describe(i)) };
        let path = schedule.paths.as_ref().and_then(|paths| paths[i].as_ref());
        let by = path.map_or(String::new(), |path| format!(" along {}", calls.network().nodes().list(path)));
        format!("{}: from {start} to {}{by}", calls.describe(i), start + calls.calls()[i].duration)
    };
    section("Schedule", schedule.starts.iter().enumerate().map(row))
}

fn bins(schedule: &CallSchedule, packing: &Packing) -> Vec<String> {
    let row = |(bin, items): (u64, Vec<usize>)| {
        let types = items.iter().map(|&item| packing.type_of(item)).collect_vec();
        let listed = match packing.names().is_numbered() {
            true => Names::numbered(packing.item_count()).list(&items),
            false => packing.names().list(&types),
        };
        format!("bin {bin} holds {}: items {listed}", number::sum(types.iter().map(|&k| &packing.sizes()[k])))
    };
    section("Packing", schedule.admitted().map(|(i, bin)| (bin, i)).into_group_map().into_iter().sorted().map(row))
}
