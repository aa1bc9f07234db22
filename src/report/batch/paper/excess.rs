//! The excess over the optimum in percent: a row for each group of instances and each algorithm.

use super::matrix::{Line, Matrix};
use crate::record::RowStatus;
use crate::report::batch::ratios::Ratio;
use crate::report::table::{Cell, Datum, Span, Table};
use checker::number::{Extended, whole};
use itertools::Itertools;

const NAMES: [&str; 3] = ["group", "algorithm", "evidence"];
const FIELDS: [&str; 6] = ["runs", "failed", "mean_lower", "mean_upper", "worst_lower", "worst_upper"];
const NOTE: &str = "The excess is the ratio to the optimum, less 1, in percent. Runs whose optimum is not certified have \
                    their own rows, in italics.";

fn percent(ratio: Extended) -> Extended {
    ratio.finite().map_or(Extended::Infinite, |own| ((own - whole(1)) * whole(100)).into())
}

pub fn table(matrix: &Matrix) -> Table {
    let mut table = Table {
        name: "excess",
        note: NOTE.into(),
        spans: vec![Span::new("", &NAMES), Span::new("", &["runs", "failed", "mean excess %", "worst excess %"])],
        is_grouped: true,
        fields: NAMES.into_iter().chain(FIELDS).map(String::from).collect(),
        ..Table::default()
    };
    for lines in matrix.lines.chunk_by(|a, b| a.group == b.group) {
        let group = if matrix.is_grouped { lines[0].group } else { "all" };
        let by_standing = lines.iter().into_group_map_by(|line| line.standing).into_iter().sorted_by_key(|own| own.0);
        for ((standing, lines), (k, algorithm)) in by_standing.cartesian_product(matrix.algorithms.iter().enumerate()) {
            let runs = || lines.iter().flat_map(|line: &&Line| line.runs[k].iter().map(move |row| (line, row)));
            let excesses = runs().filter_map(|(line, row)| line.ratio(row)).map(|ends| ends.map(percent)).collect_vec();
            let (Some(mean), Some(worst)) = (Ratio::mean(&excesses), Ratio::worst(&excesses)) else { continue };
            let counts = [runs().count(), runs().filter(|own| own.1.status != RowStatus::Valid).count()];
            let apart = |cell: Cell| cell.uncertified(standing.is_uncertified());
            let mut cells = vec![Cell::text(group), Cell::text(*algorithm), apart(Cell::text(standing.name()))];
            cells.extend([
                Cell::count(counts[0]),
                Cell::count(counts[1]).alarming(counts[1] > 0),
                apart(mean.cell()),
                apart(worst.cell()),
            ]);
            let mut data = [group, algorithm, standing.name()].map(Datum::text).to_vec();
            data.extend(
                counts.map(Datum::Count).into_iter().chain([mean, worst].iter().flat_map(|own| Ratio::data(Some(own)))),
            );
            table.push(cells, data);
        }
    }
    table
}
