//! Graphs as tables. The titles say what a row is: an edge, a vertex with its neighbours, an interval, or a student
//! with an exam. Rows under titles that say none of these are not guessed at.

use super::intervals::{self, END, START, is_time};
use super::listed;
use super::toronto::Groups;
use crate::capacity::{self, CAPACITY};
use crate::content::Content;
use crate::text::cells::{self, is_digits};
use crate::text::fields::{FROM, Field, TO, WEIGHT, fold};
use crate::text::header::Header;
use crate::text::input::Input;
use crate::text::leftovers::{About, is_ignored, option, refusal};
use crate::text::matrix::Entry;
use crate::text::spelling::is_number;
use crate::text::table::{Column, Table};
use crate::text::units;
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result};
use itertools::Itertools;

const VERTEX: Field = Field("vertex* node* exam* course* module* exams courses");
const GROUP: Field = Field("group student*");
const NEIGHBOURS: Field = Field(
    "neighbours neighbour neighbor adjacent adjacentto adjacency border conflict conflictswith clashes clasheswith \
     incompatible incompatiblewith connectedto linkedto",
);

/// The titles of two ends, and the ways in which such titles end.
const PAIRS: [[&str; 2]; 8] = [
    ["u", "v"],
    ["i", "j"],
    ["head", "tail"],
    ["tail", "head"],
    ["row", "col"],
    ["parent", "child"],
    ["von", "nach"],
    ["startnode", "endnode"],
];
const ENDINGS: [[&str; 2]; 7] =
    [["1", "2"], ["0", "1"], ["a", "b"], ["i", "j"], ["u", "v"], ["from", "to"], ["source", "target"]];

/// Whether two titles are those of the two ends of an edge, as `node1` and `node2` are.
pub fn are_ends(first: &str, second: &str) -> bool {
    let titles = [first, second].map(fold);
    let is_stem = |stem: &str| {
        !stem.is_empty() && NEIGHBOURS.place(stem).is_none() && !["time", "date", "t", "x"].contains(&stem)
    };
    let is_pair = |[a, b]: &[&str; 2]| {
        let stems = titles[0].strip_suffix(a).zip(titles[1].strip_suffix(b));
        let stems = stems.or_else(|| titles[0].strip_prefix(a).zip(titles[1].strip_prefix(b)).filter(|_| a.len() > 1));
        stems.is_some_and(|(own, other)| own == other && is_stem(own))
    };
    PAIRS.contains(&[&titles[0], &titles[1]])
        || ENDINGS.iter().any(is_pair)
        || FROM.place(first).and(TO.place(second)).is_some()
}

/// The place of two titles that name the ends, unless the first line may be an edge like those below it.
fn pair(header: &Header) -> Option<usize> {
    let titles = &header.titles;
    let start = usize::from(titles.first()?.is_empty());
    let ends = |k: usize| header.rows().flat_map(move |row| row.into_iter().skip(k).take(2));
    // pandas numbers the columns that have no titles.
    if titles[start..] == ["0", "1"] {
        return Some(start)
            .filter(|_| start == 1 || header.is_of_records() || (ends(0).next().is_some() && !ends(0).any(is_number)));
    }
    let is_above_numbers = |k| ends(k).next().is_some() && ends(k).take(2).all(is_digits);
    let is_plain = titles[start..] == ["a", "b"] && is_above_numbers(start);
    let k = (0..titles.len() - 1).find(|&k| are_ends(&titles[k], &titles[k + 1])).or(is_plain.then_some(start))?;
    // The titles of a matrix are also the labels of its rows.
    let is_matrix =
        titles.len() > 2 && header.rows().next().is_some_and(|row| titles[1..].iter().any(|own| own == row[0]));
    let has_third =
        titles.get(k + 2).is_some_and(|own| fold(own).replace('3', "1").replace('2', "0") == fold(&titles[k]));
    if (is_matrix && k > 0) || has_third || titles.iter().any(|title| is_number(title)) {
        return None;
    }
    let (title, stem) = (&titles[k], titles[k].trim_end_matches(|c: char| c.is_ascii_digit()));
    let is_alike = |name: &str| {
        let is_sibling = name.len() == title.len() && name.get(..title.len() - 1) == title.get(..title.len() - 1);
        name == titles[k + 1] || is_sibling || (stem.len() < title.len() && name.starts_with(stem))
    };
    Some(k).filter(|_| header.is_of_records() || is_above_numbers(k) || !ends(k).any(is_alike))
}

pub fn find<'a>(input: &'a Input) -> Option<Header<'a>> {
    let has_ends = |header: &Header| header.has(FROM) && header.has(TO);
    let is_other = |own: &Header| {
        let is_graph = (own.has(START) && own.has(END)) || (own.has(GROUP) && own.has(VERTEX));
        !own.is_commented() && ((is_graph && !input.as_network) || (own.titles.len() > 1 && own.has(NEIGHBOURS)))
    };
    // A comment is a header only in these very words, and SNAP's `# FromNodeId ToNodeId` stays a comment.
    let is_plain = |own: &Header| {
        !own.is_commented() || own.titles.iter().any(|title| ["from", "source"].contains(&&*fold(title)))
    };
    let known = [FROM, TO, NEIGHBOURS, VERTEX, GROUP, START, END, CAPACITY];
    let by_pair = || {
        let mut header = Header::first(input)?;
        let k = pair(&header)?;
        header.titles.splice(k..k + 2, [FROM, TO].map(|field| field.name().into()));
        Some(header).filter(has_ends)
    };
    let by_ends = Header::find(input, &known, |own| has_ends(own) && is_plain(own));
    by_ends.or_else(by_pair).or_else(|| Header::find(input, &known, is_other))
}

pub fn read(input: &Input, mut header: Header) -> Result<Content> {
    let is_edges = header.has(FROM) && header.has(TO);
    match () {
        _ if !is_edges && header.has(START) && header.has(END) && !input.as_network => {
            let [start, end] =
                [START, END].map(|field| header.titles[header.position(field).unwrap_or_default()].clone());
            let are_times = header.rows().next().is_some_and(|row| row.into_iter().any(is_time));
            if fold(&start) == "start" && !are_times && !START.is_chosen(input, &start) {
                return Err(input.error(header.line, edges_or_intervals(&start, &end)));
            }
            header.read(About::Vertex, intervals::read)
        }
        _ if !is_edges && header.has(GROUP) && header.has(VERTEX) => header.read(About::Other, read_groups),
        _ if !is_edges && header.has(NEIGHBOURS) => {
            header.has_long_rows = header.position(NEIGHBOURS) == Some(header.titles.len() - 1);
            header.read(About::Vertex, read_neighbours)
        }
        _ => header.read(About::Edge, read_edges),
    }
}

fn edges_or_intervals(first: &str, second: &str) -> String {
    let choice = |fields: [Field; 2]| {
        fields
            .iter()
            .zip([first, second])
            .map(|(field, own)| option("column", &format!("{}={own}", field.name())))
            .join(" ")
    };
    format!(
        "the rows may be edges or intervals: for edges give {}, and for intervals {}",
        choice([FROM, TO]),
        choice([START, END])
    )
}

/// The vertex in a cell, if there is one. R puts every name in quotation marks, so there a bare `NA` is none.
fn vertex(table: &Table, topology: &mut Topology, column: &Column, row: usize) -> Result<Option<usize>> {
    let is_missing = listed::is_missing(column.cells[row]);
    let is_marked = table.header.starts_with(['"', '[', '{']);
    let node = |name: &str| match is_missing {
        true if is_marked => Ok(None),
        true => Err(listed::missing_value(name)),
        false => topology.node(name).map(Some),
    };
    Ok(table.read(column, row, node)?.flatten())
}

/// Adds the vertices of a row, and gives them if there are two.
fn ends(table: &Table, topology: &mut Topology, columns: [&Column; 2], row: usize) -> Result<Option<[usize; 2]>> {
    let [u, v] = columns.map(|column| vertex(table, topology, column, row));
    let (u, v, line) = (u?, v?, table.lines[row]);
    let is_vertex = |node| {
        listed::is_lone_vertex(&topology.ids.name(node), line.trim() != columns[0].cells[row] || !line.contains(' '))
    };
    match (u, v) {
        (Some(u), Some(v)) => Ok(Some([u, v])),
        (Some(lone), None) if is_vertex(lone) && !table.input.as_network => Ok(None),
        _ => Err(table
            .input
            .error(line, "expected the two ends of an edge, or a vertex alone in the first of their columns")),
    }
}

fn read_edges(table: &mut Table) -> Result<Content> {
    let (input, mut topology) = (table.input, Topology::default());
    let (from, to) = table.take(FROM).zip(table.take(TO)).ok_or_else(|| table.lacks(&[FROM, TO]))?;
    let is_told = TO.is_chosen(input, &to.title);
    if !is_told && !input.as_network && may_be_intervals(table, [&from, &to]) {
        return Err(input.error(table.header, edges_or_intervals(&from.title, &to.title)));
    }
    let capacities = input.as_network.then(|| table.take_numbers(CAPACITY)).flatten();
    // Gephi says so of each edge.
    let is_direction = |text: &str| ["directed", "undirected"].iter().any(|own| own.eq_ignore_ascii_case(text));
    let directions = table.columns.extract_if(.., |own| own.texts().all(|text| is_direction(&text))).last();
    let mut edges = Vec::new();
    for row in table.rows() {
        let Some([u, v]) = ends(table, &mut topology, [&from, &to], row)? else { continue };
        if let Some(direction) = directions.as_ref().and_then(|own| own.text(row)) {
            input.locate(
                table.lines[row],
                topology.direct_next_edge(input, direction.eq_ignore_ascii_case("directed")),
            )?;
        }
        let rate = |own: &Column, cell: &str| {
            Ok(capacity::named(input, &own.title, units::rate(&own.title, cell, |number| table.number(own, number))?))
        };
        let capacity = capacities.as_ref().map_or(Ok(None), |own| table.read(own, row, |cell| rate(own, cell)))?;
        input.locate(table.lines[row], topology.add_link(u, v, capacity))?;
        edges.push(row);
    }
    if input.options.capacity.is_none() {
        table.require_no_gaps(&capacities, edges.iter().copied())?;
    }
    let is_weight = |text: &str| match input.as_network {
        true => capacity::is_one(text),
        false => is_number(text) && Entry::of(text) != Some(Entry::Zero),
    };
    let is_weights = |own: &Column| {
        let is_plain = !input.as_network || WEIGHT.place(&own.title).is_some();
        is_plain && edges.iter().all(|&row| own.text(row).is_some_and(|text| is_weight(&text)))
    };
    table.columns.retain(|own| !is_weights(own));
    if !is_told {
        let [list, name] = ["neighbours", "to"].map(|field| option("column", &format!("{field}={}", to.title)));
        topology = listed::split_lists(topology, input, false, &format!("give {list} for lists, or {name} for names"))?;
    }
    listed::finish(topology, input)
}

/// Whether the ends are times, or are increasing numbers beside a name for each row.
fn may_be_intervals(table: &Table, [from, to]: [&Column; 2]) -> bool {
    let rows = || from.texts().zip(to.texts());
    let is_increasing = || rows().all(|(u, v)| u.parse::<u64>().is_ok_and(|u| v.parse().is_ok_and(|v: u64| u < v)));
    let is_named = table.columns.iter().any(|own| Field("name title").place(&own.title).is_some());
    !table.lines.is_empty() && (rows().all(|(u, v)| is_time(&u) && is_time(&v)) || (is_named && is_increasing()))
}

fn read_neighbours(table: &mut Table) -> Result<Content> {
    let (input, mut topology) = (table.input, Topology::directed_as(Direction::BothEnds));
    let place = |field: Field| table.columns.iter().position(|own| field.rank(input, &own.title).is_some());
    // A weight after the neighbours may be that of the edge.
    let is_chosen = table.columns.iter().any(|own| WEIGHT.is_chosen(input, &own.title));
    let weights = (is_chosen || place(WEIGHT) < place(NEIGHBOURS)).then(|| table.take_numbers(WEIGHT)).flatten();
    let neighbours = table.take(NEIGHBOURS).ok_or_else(|| table.lacks(&[NEIGHBOURS]))?;
    let titled = |table: &Table| table.columns.iter().positions(|own| !own.title.is_empty()).exactly_one().ok();
    let only = |table: &mut Table<'_>| titled(table).or((table.columns.len() == 1).then_some(0));
    let vertices =
        table.take(VERTEX).or_else(|| table.take(FROM)).or_else(|| only(table).map(|k| table.columns.remove(k)));
    let vertices = vertices.ok_or_else(|| table.lacks(&[VERTEX]))?;
    let is_count = |text: &str| is_digits(text) || Entry::of_mark(text).is_some();
    if !table.lines.is_empty()
        && neighbours.texts().all(|text| is_count(&text))
        && neighbours.texts().any(|text| !text.is_empty() && !vertices.texts().contains(&text))
        && !vertices.texts().any(|text| is_count(&text))
    {
        return Err(input
            .error(table.header, format!("the column {:?} holds counts or flags, and no vertices", neighbours.title)));
    }
    for row in table.rows() {
        if let Some([u, v]) = ends(table, &mut topology, [&vertices, &neighbours], row)? {
            topology.add_edge(u, v)?;
        }
        if let Some(own) = &weights {
            let node = table.require(&vertices, row, |name| topology.node(name))?;
            table.read(own, row, |cell| topology.set_weight(node, table.number(own, cell)?))?;
        }
    }
    listed::finish(
        listed::split_lists(
            topology,
            input,
            true,
            "put commas between the names of a list, and give each vertex a row",
        )?,
        input,
    )
}

/// The vertices of a group, such as the exams of one student, all conflict.
fn read_groups(table: &mut Table) -> Result<Content> {
    let (groups, members) = table.take(GROUP).zip(table.take(VERTEX)).ok_or_else(|| table.lacks(&[GROUP, VERTEX]))?;
    // Such a column numbers the rows, or goes with one of the two. Otherwise it may tell two of one name apart.
    let goes_with = |id: &Column, own: &Column| own.texts().zip(id.texts()).unique().map(|pair| pair.0).all_unique();
    let is_doubtful = |id: &&Column| {
        let is_named = Field("id").place(&id.title).is_some() && !is_ignored(&table.input.options.ignore, &id.title);
        is_named && !id.texts().all_unique() && !goes_with(id, &groups) && !goes_with(id, &members)
    };
    if let Some(id) = table.columns.iter().find(is_doubtful) {
        return table.input.locate(table.header, Err(refusal("column", &[&id.title], &[GROUP])));
    }
    let (mut graph, mut all) = (Groups::default(), Vec::new());
    for row in table.rows() {
        let group = table.require(&groups, row, |group| Ok(group.to_owned()))?;
        let names = |cell: &str| {
            let is_list = members.title.ends_with('s');
            let by = ["\n", ";", ",", "|"].into_iter().find(|by| cell.contains(by));
            if listed::is_missing(members.cells[row])
                || (by.is_some() != is_list
                    && cell.contains(['\n', ';', ',', '|', '/', ' '])
                    && (is_list || by.is_some()))
            {
                return Err(Error::input(
                    "expected one name, or under a title such as \"exams\" names with commas between them",
                ));
            }
            cells::cut(cell, by.unwrap_or("\n")).into_iter().map(|name| graph.topology.node(name)).collect()
        };
        let nodes: Vec<usize> = table.require(&members, row, names)?;
        all.extend(nodes.into_iter().map(|node| (group.clone(), node)));
    }
    all.into_iter().into_group_map().values().try_for_each(|members| graph.join(members))?;
    listed::finish(graph.topology, table.input)
}
