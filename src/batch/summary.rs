//! The summary with which a batch ends: a line for each algorithm and setting of its parameters, over all seeds.

use super::orders::Orders;
use crate::console::{Exit, indented, one_line};
use crate::grade::Claim;
use crate::record::{Cited, Row, RowEvidence, RowStatus, setting};
use checker::number::{Extended, Rational};
use checker::problem::Sense;
use formats::decimal::Towards;
use itertools::Itertools;
use num_traits::ToPrimitive;
use serde_json::json;
use std::collections::BTreeMap;
use std::fmt;

/// The characters to which a column is padded at most.
const WIDEST: usize = 60;

/// How a batch has ended: a line for each algorithm and setting of its parameters.
pub struct Summary {
    tallies: Vec<Tally>,
    /// For each entrant, the place of its tally.
    places: Vec<usize>,
    jobs: u64,
    records: Vec<Record>,
    contradictions: Vec<String>,
}

/// The best solution of an instance, where it beats the best published one.
struct Record {
    instance: String,
    value: Rational,
    cited: Rational,
    /// The algorithm that found it, or `None` for the search for the optimum.
    finder: Option<String>,
    file: String,
}

#[derive(Default)]
struct Tally {
    name: String,
    parameters: BTreeMap<String, String>,
    /// Rows of each status.
    counts: [u64; 4],
    /// Valid rows whose ratio is known only within bounds.
    open: u64,
    /// Rows that use a published bound.
    cited: u64,
    /// The largest lower end of a ratio, and its instance.
    worst: Option<(Extended, String)>,
    /// The same for the difference, in the rows that have no ratio.
    furthest: Option<(Extended, String)>,
    /// The sum and the number of those lower ends.
    ratios: (f64, u64),
    claim: Option<Claim>,
    seconds: f64,
    /// The first row that is not valid or violates a claim.
    trouble: Option<String>,
}

impl Tally {
    fn mean(&self) -> Option<f64> {
        (self.ratios.1 > 0).then(|| self.ratios.0 / self.ratios.1 as f64)
    }

    fn cells(&self) -> Vec<String> {
        let way = if self.open > 0 { Towards::Down } else { Towards::Nearest };
        let worst = self.worst.as_ref().map(|(ratio, _)| way.readable_extended(ratio));
        let mean =
            self.mean().map(|mean| Rational::from_float(mean).map_or(mean.to_string(), |mean| way.fixed(&mean, 4)));
        let rest = [worst, mean, self.claim.map(|claim| claim.name().into())];
        let counts = self.counts.iter().chain([&self.open, &self.cited]).map(u64::to_string);
        let name = one_line(setting(&self.name, &self.parameters));
        let cells = [name].into_iter().chain(counts).chain(rest.map(|cell| cell.unwrap_or("-".into())));
        cells.chain([format!("{:.2}", self.seconds)]).collect()
    }
}

impl Summary {
    pub(super) fn new(orders: &Orders, jobs: u64) -> Self {
        let (mut tallies, mut places) = (Vec::<Tally>::new(), Vec::new());
        for entrant in &orders.entrants {
            let (name, parameters) = (&entrant.subject.name, &entrant.variant.parameters);
            if tallies.last().is_none_or(|last| (&last.name, &last.parameters) != (name, parameters)) {
                tallies.push(Tally { name: name.clone(), parameters: parameters.clone(), ..Tally::default() });
            }
            places.push(tallies.len() - 1);
        }
        Self { tallies, places, jobs, records: Vec::new(), contradictions: Vec::new() }
    }

    pub(super) fn add_contradictions(&mut self, instance: &str, causes: Vec<String>) {
        self.contradictions.extend(causes.iter().map(|cause| format!("{instance}: {cause}, and is not used")));
    }

    /// Looks for a record among the rows of an instance, before the cited bounds are applied to them.
    pub(super) fn add_record<'a>(&mut self, cited: &Cited, rows: impl Iterator<Item = &'a Row>) {
        let mut best: Option<Record> = None;
        for row in rows {
            let sense = row.objective().sense;
            let reached = if sense == Sense::Maximise { &row.lower } else { &row.upper };
            let (Some(value), Some(cited)) = (reached, cited.best(sense)) else { continue };
            let is_own = row.value.as_ref().and_then(Extended::finite) == Some(value);
            let is_credited = is_own && best.as_ref().is_some_and(|best| best.finder.is_none() && best.value == *value);
            if is_credited || sense.is_better(value, best.as_ref().map_or(cited, |best| &best.value)) {
                best = Some(Record {
                    instance: row.instance.clone(),
                    value: value.clone(),
                    cited: cited.clone(),
                    finder: is_own.then(|| row.title()),
                    file: if is_own { &row.files.solution } else { &row.files.optimum }.clone().unwrap_or_default(),
                });
            }
        }
        self.records.extend(best);
    }

    /// The cited bounds that certified ones refute.
    pub fn contradictions(&self) -> &[String] {
        &self.contradictions
    }

    pub(super) fn add(&mut self, entrant: usize, row: &Row) {
        let tally = &mut self.tallies[self.places[entrant]];
        tally.cited += u64::from(row.evidence == Some(RowEvidence::Cited));
        tally.counts[row.status as usize] += 1;
        tally.open += u64::from(row.is_open());
        tally.claim = tally.claim.max(row.claim);
        tally.seconds += row.seconds;
        if let Some(ratio) = &row.ratio_lower {
            let rounded = ratio.finite().and_then(ToPrimitive::to_f64).unwrap_or(f64::INFINITY);
            tally.ratios = (tally.ratios.0 + rounded, tally.ratios.1 + 1);
            if tally.worst.as_ref().is_none_or(|(worst, _)| ratio > worst) {
                tally.worst = Some((ratio.clone(), row.instance.clone()));
            }
        }
        let is_furthest = |own: &&Extended| tally.furthest.as_ref().is_none_or(|(most, _)| *own > most);
        if let Some(difference) =
            row.difference_lower.as_ref().filter(|own| row.ratio_lower.is_none() && is_furthest(own))
        {
            tally.furthest = Some((difference.clone(), row.instance.clone()));
        }
        if tally.trouble.is_none() {
            tally.trouble = row
                .trouble()
                .map(|why| format!("{} on {}: {}", one_line(row.title()), one_line(&row.instance), indented(&why)));
        }
    }

    /// The jobs that have no row.
    pub fn missing(&self) -> u64 {
        self.jobs - self.tallies.iter().flat_map(|tally| tally.counts).sum::<u64>()
    }

    pub(crate) fn exit(&self) -> Exit {
        match self.tallies.iter().filter_map(|tally| tally.claim).max() {
            _ if self.missing() > 0 => Exit::Open,
            _ if self.tallies.iter().any(|tally| tally.trouble.is_some()) => Exit::Failure,
            claim => claim.map_or(Exit::Success, Claim::exit),
        }
    }

    /// What `batch --json` prints.
    pub fn to_json(&self) -> String {
        let tally = |tally: &Tally| {
            let count = |status: RowStatus| tally.counts[status as usize];
            json!({
                "algorithm": tally.name,
                "parameters": tally.parameters,
                "valid": count(RowStatus::Valid),
                "invalid": count(RowStatus::Invalid),
                "timeout": count(RowStatus::Timeout),
                "error": count(RowStatus::Error),
                "open": tally.open,
                "cited": tally.cited,
                "worst": tally.worst.as_ref().map(|(ratio, on)| json!({"ratio": ratio.to_string(), "instance": on})),
                "furthest": tally.furthest.as_ref().map(|(own, on)| json!({"difference": own.to_string(), "instance": on})),
                "mean_ratio": tally.mean(),
                "claim": tally.claim.map(Claim::name),
                "seconds": tally.seconds,
            })
        };
        let record = |Record { instance, value, cited, finder, file }: &Record| {
            let (value, cited) = (value.to_string(), cited.to_string());
            json!({"instance": instance, "value": value, "cited": cited, "algorithm": finder, "file": file})
        };
        json!({
            "jobs": self.jobs,
            "missing": self.missing(),
            "algorithms": self.tallies.iter().map(tally).collect_vec(),
            "records": self.records.iter().map(record).collect_vec(),
            "contradictions": self.contradictions,
        })
        .to_string()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = [
            "algorithm",
            "valid",
            "invalid",
            "timeout",
            "error",
            "open",
            "cited",
            "worst ratio",
            "mean",
            "claim",
            "seconds",
        ];
        let rows =
            [header.map(String::from).to_vec()].into_iter().chain(self.tallies.iter().map(Tally::cells)).collect_vec();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST);
        let widths = (0..header.len()).map(width).collect_vec();
        let has_cited = self.tallies.iter().any(|tally| tally.cited > 0);
        for row in &rows {
            let line = row
                .iter()
                .enumerate()
                .filter(|(column, _)| has_cited || header[*column] != "cited")
                .map(|(column, cell)| format!("{cell:0$}", widths[column]))
                .join("  ");
            writeln!(f, "{}", line.trim_end())?;
        }
        for Tally { name, furthest, .. } in &self.tallies {
            if let Some((difference, on)) = furthest {
                let difference = Towards::Down.readable_extended(difference);
                writeln!(
                    f,
                    "{}",
                    one_line(format!(
                        "{name}: where there is no ratio, the largest difference is {difference}, on {on}"
                    ))
                )?;
            }
        }
        self.tallies.iter().flat_map(|tally| &tally.trouble).try_for_each(|trouble| writeln!(f, "{trouble}"))?;
        self.contradictions.iter().try_for_each(|cause| writeln!(f, "contradiction on {}", one_line(cause)))?;
        for Record { instance, value, cited, finder, file } in &self.records {
            let finder = finder.as_deref().unwrap_or("the search for the optimum");
            let record = format!("new record on {instance}: {value} by {finder} beats the cited {cited}");
            writeln!(f, "{}; it is in {file}", one_line(record))?;
        }
        match self.missing() {
            0 => write!(f, "all {} jobs are done", self.jobs),
            missing => write!(f, "{missing} of {} jobs are missing; the same command resumes", self.jobs),
        }
    }
}
