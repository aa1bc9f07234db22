//! Checks a whole folder again: every proof is replayed and every row is graded anew from the stored files.
//!
//! A timeout, a crash and a running time leave nothing to check, and are taken as recorded.

use crate::audit::{Subject, covered};
use crate::console::one_line;
use crate::engine::Bounds;
use crate::grade::Claim;
use crate::record::{
    COLUMNS, Cited, Finding, Folder, Row, RowEvidence, RowStatus, TABLE, digest, instance_name, narrow, parameter_cell,
};
use crate::review::{Acceptance, Review};
use crate::solve::Settings;
use checker::error::{Error, Result};
use checker::require;
use checker::verify::{Rejection, Stop, Verification};
use formats::{Instance, Outcome, verify_until};
use itertools::{EitherOrBoth, Itertools};

/// Rejections that are spelled out.
const SHOWN: usize = 20;

/// What the check of a folder found.
#[derive(Default)]
struct Recheck {
    rows: u64,
    /// Rows with neither a valid nor an invalid solution.
    unchecked: u64,
    /// Rows whose optimum rests on a solver's word.
    unproved: u64,
    /// Rows that use a published bound.
    cited: u64,
    citations: Citations,
    missing: u64,
    rejected: u64,
    reasons: Vec<String>,
    /// Rows that were not checked in time.
    late: u64,
    /// Whether the table and the number of jobs may be older than the rows, and so were not compared with them.
    is_amid_update: bool,
    /// The verdict on the certificate of a class.
    class: Option<Review>,
}

/// What the rows of the present instance certify and what they cite, since any of them may refute a cited bound.
#[derive(Default)]
struct Citations {
    instance: (String, Option<String>),
    certified: Bounds,
    cited: Option<Cited>,
}

impl Citations {
    /// Applies the bounds that a row cites to its new grade.
    fn apply(&mut self, stated: &Row, mut found: Row) -> Result<Row> {
        let instance = (stated.instance.clone(), stated.files.instance.clone());
        if self.instance != instance {
            *self = Self { instance, ..Self::default() };
        }
        narrow(&mut self.certified, &found);
        if let Some(cited) = &stated.cited {
            require!(cited.upper.is_none() || cited.lower <= cited.upper, "its cited bounds are out of order");
            require!(self.cited.get_or_insert_with(|| cited.clone()) == cited, "another row cites other bounds");
            cited.apply(&mut found);
        }
        let refuted = self.cited.clone().and_then(|mut cited| cited.drop_refuted(&self.certified).pop());
        refuted.map_or(Ok(found), |cause| Err(Error::invalid(cause)))
    }
}

/// The instance and the verified optimum of the last row, which the next rows are likely to share.
struct Basis {
    names: [Option<String>; 2],
    instance: Instance,
    optimum: Option<(Outcome, Verification)>,
}

/// What `stop` cuts off stays unproved.
pub fn recheck(folder: &Folder, stop: Stop) -> Result<Review> {
    let (rows, table) = folder.rows_and_table()?;
    let (mut found, mut basis) = (Recheck { is_amid_update: table.is_none(), ..Recheck::default() }, None);
    let unreadable = |error: csv::Error| Error::input(error.to_string()).in_file(folder.path().join(TABLE).display());
    let mut table = table.map(|file| csv::ReaderBuilder::new().flexible(true).from_reader(file));
    let header = table.as_mut().map(|table| table.headers().cloned()).transpose().map_err(unreadable)?;
    for pair in rows.zip_longest(table.iter_mut().flat_map(csv::Reader::records)) {
        let (row, record) = match pair {
            EitherOrBoth::Both(row, record) => (row?, Some(record.map_err(unreadable)?)),
            EitherOrBoth::Left(row) if found.is_amid_update => (row?, None),
            _ => {
                found.reject(format!("{TABLE} and results.jsonl differ in their number of rows"));
                break;
            }
        };
        found.rows += 1;
        let compared = header.as_ref().zip(record).map_or(Ok(()), |(header, record)| same_cells(&row, header, &record));
        if let Err(error) = compared.and_then(|()| found.check(folder, &row, &mut basis, stop)) {
            found.reject(format!("row {} ({} on {}): {error}", found.rows, row.title(), row.instance));
        }
    }
    let expected = folder.jobs().unwrap_or(found.rows);
    found.missing = expected.saturating_sub(found.rows);
    if found.rows > expected && !found.is_amid_update {
        found.reject(format!("there are {} rows for {expected} jobs", found.rows));
    }
    found.class = covered::recheck(folder, stop)?;
    Ok(Review { rows: Some(found.rows), ..Review::new(found.acceptance(), found.message()) })
}

/// Compares by the names of the columns, since another release may write more of them.
fn same_cells(row: &Row, header: &csv::StringRecord, record: &csv::StringRecord) -> Result<()> {
    for (place, name) in header.iter().enumerate() {
        let expected = COLUMNS.iter().find(|column| column.0 == name).map(|(_, cell)| cell(row));
        let expected = expected.or_else(|| row.parameters.get(name).map(|value| parameter_cell(value)));
        require!(expected.is_none() || expected.as_deref() == record.get(place), "its {name} differs in {TABLE}");
    }
    Ok(())
}

impl Basis {
    /// `None` if it is stopped first.
    fn load(folder: &Folder, row: &Row, names: [Option<String>; 2], stop: Stop) -> Result<Option<Self>> {
        let read = |text: &str| {
            require!(names[0] == Some(instance_name(&digest(text))), "the instance was changed after it was stored");
            Instance::from_json(text)
        };
        let instance = folder.load(names[0].as_deref(), read)?.ok_or_else(|| Error::invalid("it has no instance"))?;
        let Some(optimum) = folder.optimum(row, &instance)? else {
            return Ok(Some(Self { names, instance, optimum: None }));
        };
        match verify_until(&instance, &optimum, stop) {
            Ok(verification) => Ok(Some(Self { names, instance, optimum: Some((optimum, verification)) })),
            Err(Rejection::Abandoned) => Ok(None),
            Err(rejection) => Err(Error::invalid(format!("its optimum is rejected: {rejection}"))),
        }
    }

    fn grade(&self, folder: &Folder, row: &Row) -> Result<Row> {
        let subject = Subject::of(row);
        match (folder.solution(row, &self.instance), &self.optimum) {
            (_, Some((optimum, _))) if subject.is_optimum() && optimum.problem == row.problem => {
                subject.validate().map(|()| subject.label(&self.instance, optimum))
            }
            // Output that is stored and cannot be read is not valid either, and earlier releases called some invalid.
            (Err(error), _) if row.status == RowStatus::Invalid => {
                folder.load(row.files.solution.as_deref(), |_| Ok(()))?;
                Ok(subject.failed(RowStatus::Invalid, error.cause()))
            }
            (Err(error), _) => Err(error),
            (Ok(Some(solution)), Some((optimum, _))) if optimum.problem == row.problem => {
                subject.grade(&self.instance, &solution, optimum, &Settings::default())
            }
            (Ok(Some(solution)), None) if row.status == RowStatus::Invalid => {
                let fault = solution.value(row.problem, &self.instance).err();
                fault.map(|error| subject.unreadable(&error)).ok_or_else(|| Error::invalid("its solution is valid"))
            }
            _ => Err(Error::invalid("it lacks its solution or the optimum of its problem")),
        }
    }
}

fn same_grade(stated: &Row, found: &Row) -> Result<()> {
    let graded = [
        "status",
        "value",
        "lower",
        "upper",
        "ratio_lower",
        "ratio_upper",
        "difference_lower",
        "difference_upper",
        "answer",
        "evidence",
        "record",
    ];
    for (name, cell) in COLUMNS.iter().filter(|column| graded.contains(&column.0)) {
        require!(cell(stated) == cell(found), "its {name} is {:?}, not {:?}", cell(found), cell(stated));
    }
    require!(stated.maximises == found.maximises, "its sense is not that of its instance");
    // Such a row counts as unproved, whatever it says of its claims.
    if stated.evidence == Some(RowEvidence::Solver) {
        return Ok(());
    }
    let is_in = |list: &[Finding], one: &Finding| {
        list.iter().any(|own| (&own.source, &own.measured, own.claim) == (&one.source, &one.measured, one.claim))
    };
    // A later release may know more guarantees, and those that hold need not have been recorded.
    let unfounded = stated.guarantees.iter().filter(|one| !is_in(&found.guarantees, one));
    let hidden = found.guarantees.iter().filter(|one| one.claim == Claim::Violated && !is_in(&stated.guarantees, one));
    if let Some(finding) = unfounded.chain(hidden).next() {
        return Err(Error::invalid(format!("its verdict on {} does not follow", finding.source)));
    }
    let claim =
        if stated.claimed.is_some() { found.claim } else { stated.guarantees.iter().map(|own| own.claim).max() };
    require!(stated.claim == claim, "its verdict on the claim does not follow");
    Ok(())
}

impl Recheck {
    fn reject(&mut self, reason: String) {
        self.rejected += 1;
        self.reasons.extend((self.reasons.len() < SHOWN).then(|| one_line(reason)));
    }

    fn check(&mut self, folder: &Folder, row: &Row, last: &mut Option<Basis>, stop: Stop) -> Result<()> {
        if matches!(row.status, RowStatus::Timeout | RowStatus::Error) {
            self.unchecked += 1;
            return same_grade(row, &Subject::of(row).failed(row.status, ""));
        }
        if stop() {
            self.late += 1;
            return Ok(());
        }
        let names = [row.files.instance.clone(), row.files.optimum.clone()];
        let kept = last.take().filter(|basis| basis.names == names);
        *last = if kept.is_some() { kept } else { Basis::load(folder, row, names, stop)? };
        let Some(basis) = last else {
            self.late += 1;
            return Ok(());
        };
        require!(basis.instance.size() == row.size, "its size is {}, not {}", basis.instance.size(), row.size);
        self.unproved += u64::from(matches!(basis.optimum, Some((_, Verification::Unproved { .. }))));
        self.cited += u64::from(row.evidence == Some(RowEvidence::Cited));
        same_grade(row, &self.citations.apply(row, basis.grade(folder, row)?)?)
    }

    fn acceptance(&self) -> Acceptance {
        let is_unproved = self.unproved + self.cited + self.missing + self.late > 0 || self.is_amid_update;
        let of_rows = match () {
            _ if self.rejected > 0 => Acceptance::Rejected,
            _ if is_unproved => Acceptance::Unproved,
            _ => Acceptance::Accepted,
        };
        self.class.iter().map(|class| class.acceptance).fold(of_rows, Ord::max)
    }

    fn message(&self) -> String {
        let counts = [
            (self.rejected, "rejected"),
            (self.unproved, "resting on a solver's word"),
            (self.cited, "resting on cited bounds"),
            (self.missing, "missing, since the run is not complete"),
            (self.late, "not checked within the time limit"),
            (self.unchecked, "with a timeout or an error, taken as recorded"),
        ];
        let counts = counts.iter().filter(|own| own.0 > 0).map(|(count, what)| format!("; {count} {what}")).join("");
        let unchecked_table = self.is_amid_update.then(|| {
            format!("{TABLE} is not checked, since a run was replacing it; if that run was stopped, run it again")
        });
        [format!("{} row{}{counts}", self.rows, if self.rows == 1 { "" } else { "s" })]
            .iter()
            .chain(&self.reasons)
            .chain(&unchecked_table)
            .chain(self.class.iter().map(|class| &class.message))
            .join("\n")
    }
}
