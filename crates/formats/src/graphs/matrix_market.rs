//! Matrix Market: a banner, the sizes, and then each entry with its row and column (`coordinate`), or all entries
//! column by column (`array`). A symmetric matrix lists its lower triangle, and a general one is directed. An entry that is not 0 is an edge.

use super::adjacency_matrix::add_entry;
use super::edge_line::lines;
use crate::content::{Content, Fit};
use crate::limits;
use crate::text::input::{Input, after};
use crate::text::matrix::Entry;
use crate::topology::Topology;
use checker::error::{Error, Result, shorten};
use itertools::Itertools;

/// The rest of the first line, in lower case. Some collections start it with a single `%`.
fn banner(input: &Input) -> Option<String> {
    let comment = input.text.trim_start().strip_prefix('%')?.trim_start_matches(['%', ' ']);
    after(comment, "MatrixMarket").map(|rest| rest.lines().next().unwrap_or_default().to_lowercase())
}

pub fn fit(input: &Input) -> Fit {
    Fit::Marked.when(banner(input).is_some())
}

pub fn read(input: &Input) -> Result<Content> {
    let banner = banner(input).unwrap_or_default();
    let is_triangle = banner.contains("symmetric") || banner.contains("hermitian");
    let mut lines = lines(input);
    let shape = if banner.contains("array") { "\"ROWS COLUMNS\"" } else { "\"ROWS COLUMNS ENTRIES\"" };
    let sizes = lines.next().ok_or_else(|| input.cut_short(shape))?;
    let (rows, columns, declared) = match sizes.split_whitespace().take(4).collect_vec()[..] {
        [rows, columns] if banner.contains("array") => (rows, columns, None),
        [rows, columns, entries] => (rows, columns, Some(input.count(entries, limits::EDGES, "entries")?)),
        _ => return Err(input.error(sizes, format!("expected {shape}, found {:?}", shorten(sizes)))),
    };
    let count = input.count(rows, limits::VERTICES, "vertices")?;
    if input.count(columns, limits::VERTICES, "vertices")? != count {
        let cause = "is not square, so it is no adjacency matrix; bipartite and incidence matrices are not read";
        return Err(input.error(sizes, format!("a matrix of {rows} by {columns} {cause}")));
    }
    let mut topology = Topology::numbered(count);
    topology.direction = (!is_triangle).into();
    // The graph of a sparse matrix is the pattern of its entries, whatever their signs.
    let mut add = |(u, v), value: &str| {
        add_entry(input, &mut topology, [u, v], if input.as_network { value } else { value.trim_start_matches('-') })
    };
    let below = usize::from(banner.contains("skew"));
    let mut places = (0..count).flat_map(|v| (if is_triangle { v + below } else { 0 }..count).map(move |u| (u, v)));
    let mut listed = 0;
    for line in lines {
        let mut words = line.split_whitespace();
        let place = match declared {
            Some(_) => words.next_array().and_then(|ends: [&str; 2]| {
                let [u, v] = ends.map(|end| end.parse::<usize>().ok()?.checked_sub(1).filter(|&end| end < count));
                u.zip(v)
            }),
            None => places.next(),
        };
        let outside = || Error::input(format!("{:?} is no entry of a matrix with rows 1 to {count}", shorten(line)));
        // A complex entry is 0 only if both of its parts are.
        let value = words.find_or_first(|part| Entry::of(part) != Some(Entry::Zero)).unwrap_or("1");
        input.locate(line, place.ok_or_else(outside).and_then(|place| add(place, value)))?;
        listed += 1;
    }
    match declared {
        Some(declared) if declared != listed => {
            Err(input.error(sizes, format!("this line counts {declared} entries but the file lists {listed}")))
        }
        None if places.next().is_some() => Err(input.cut_short("the matrix is full")),
        _ => Ok(Content::Topology(topology)),
    }
}
