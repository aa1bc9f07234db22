//! Vertices that a file names only by using them. Any word would become one, so each is looked at: it may stand for
//! a missing value, list several vertices, or be another spelling of a number.

use crate::content::Content;
use crate::text::cells::{self, is_digits};
use crate::text::input::Input;
use crate::topology::{Direction, Topology};
use checker::error::{Error, Result, shorten};
use checker::instance::Names;
use checker::number::{Rational, parse_number};
use itertools::Itertools;
use std::collections::HashSet;

/// What R, pandas, Python, databases and people write for "no value".
const MISSING: [&str; 12] = ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "None", "none", "null", "NULL", "-"];

pub fn is_missing(word: &str) -> bool {
    MISSING.contains(&word)
}

/// The refusal of such a word where it may be a name too.
pub fn missing_value(word: &str) -> Error {
    Error::input(format!("{word:?} may be a missing value or a name: delete it, or put a name in quotation marks"))
}

/// Whether the cell of a row that has no other may be a vertex without edges, and is no remark or unsplit row.
pub fn is_lone_vertex(name: &str, has_separator: bool) -> bool {
    name.contains(char::is_alphanumeric)
        && !name.contains([':', '='])
        && (has_separator || !name.contains([' ', '\t', ',', ';', '|']))
}

/// Refuses a word among numbers that no two edges have, as a line `total 12` would give, unless the `format` is named.
pub fn require_alike(topology: &Topology, input: &Input, format: &str) -> Result<()> {
    let is_word = |name: &String| !name.starts_with(char::is_numeric);
    let words = (0..topology.ids.len()).filter(|&node| is_word(&topology.ids.name(node))).collect_vec();
    if input.is_named() || words.is_empty() || 2 * words.len() > topology.ids.len() {
        return Ok(());
    }
    let (degrees, has_loose_names) = (topology.edges().flat_map(<[_; 2]>::from).counts(), format == "edgelist");
    let stray = words.into_iter().find(|node| !has_loose_names || degrees.get(node).is_none_or(|&degree| degree < 2));
    stray.map(|node| topology.ids.name(node)).map_or(Ok(()), |name| {
        let advice = format!("put # before its line, or if it is a vertex give {}", input.naming(format));
        Err(input.error(place(input, &name), format!("{:?} stands among numbers: {advice}", shorten(&name))))
    })
}

/// Where a name first stands.
pub fn place<'a>(input: &Input<'a>, name: &str) -> &'a str {
    input.lines().find_map(|line| Some(&line[line.find(name)?..])).unwrap_or(input.text)
}

/// Replaces each second end that lists vertices by those. Where the file `says_lists`, they need occur nowhere else.
/// `advice` tells how to say what a doubtful name is.
pub fn split_lists(topology: Topology, input: &Input, says_lists: bool, advice: &str) -> Result<Topology> {
    let ids = &topology.ids;
    let names = (0..ids.len()).map(|node| ids.name(node)).collect_vec();
    let seconds: HashSet<_> = topology.edges().map(|(_, v)| v).collect();
    let firsts: HashSet<_> =
        topology.edges().map(|(u, _)| u).chain((0..ids.len()).filter(|v| !seconds.contains(v))).collect();
    let separators = ["\n", ";", "|", ",", "/", " "]
        .into_iter()
        .filter(|by| firsts.iter().all(|&u| !names[u].contains(by)))
        .collect_vec();
    let is_known = |name: &&str| ids.position(name).is_some();
    let mut lists = Vec::new();
    for (node, name) in names.iter().enumerate() {
        let is_open = !firsts.contains(&node) && !name.starts_with('(');
        let by = separators.iter().find(|by| is_open && name.contains(**by));
        let parts = by.or(Some(&"\n").filter(|_| is_open && says_lists && name.starts_with('[')));
        let parts = parts.map_or_else(|| vec![&**name], |by| cells::cut(name, by));
        let is_list =
            parts != [&**name] && ((says_lists && !matches!(by, Some(&" " | &"/"))) || parts.iter().all(is_known));
        let gaps = || name.match_indices([' ', ',']).map(|(gap, _)| gap);
        let has_ends = gaps().any(|k| is_known(&&name[..k])) && gaps().any(|k| is_known(&&name[k + 1..]));
        let is_doubtful = is_open && (has_ends || (parts.len() > 1 && (says_lists || parts.iter().any(is_known))));
        let is_numbers = says_lists && parts.iter().all(|part| is_digits(part));
        if is_doubtful && !is_list && !is_numbers {
            let place = place(input, name);
            return Err(
                input.error(place, format!("{:?} may be one name or a list of neighbours: {advice}", shorten(name)))
            );
        }
        lists.push(if is_list || is_numbers { parts } else { vec![&**name] });
    }
    let is_changed = lists.iter().zip(&names).any(|(list, name)| *list != [name]);
    if !is_changed {
        return Ok(topology);
    } else if !topology.capacities.is_empty() {
        return Err(Error::input("a row with a capacity lists several neighbours: give each link a row"));
    }
    let mut split = Topology::directed_as(Direction::BothEnds);
    let nodes: Vec<Vec<usize>> =
        lists.iter().map(|list| list.iter().map(|name| split.node(name)).collect()).try_collect()?;
    topology.edges().try_for_each(|(u, v)| nodes[v].iter().try_for_each(|&v| split.add_edge(nodes[u][0], v)))?;
    split.weights = topology.weights.into_iter().map(|(node, weight)| (nodes[node][0], weight)).collect();
    Ok(split)
}

/// Finishes the file. If all names are whole numbers they are put in increasing order.
pub fn finish(mut topology: Topology, input: &Input) -> Result<Content> {
    if topology.ids.is_empty() {
        return Err(input.cut_short("the first edge"));
    }
    let mut names = (0..topology.ids.len()).map(|node| topology.ids.name(node)).collect_vec();
    unify_numbers(&mut names);
    require_one_spelling(input, &names)?;
    let numbers: Option<Vec<u64>> = names.iter().map(|name| name.parse().ok()).collect();
    let mut order = (0..names.len()).collect_vec();
    if let Some(numbers) = numbers {
        order.sort_by_key(|&node| numbers[node]);
    }
    let mut moved = vec![0; names.len()];
    topology.ids = Names::default();
    for node in order {
        moved[node] = topology.ids.intern(&names[node]) as u32;
    }
    for (u, v) in &mut topology.edges {
        (*u, *v) = (moved[*u as usize], moved[*v as usize]);
    }
    for (node, weight) in std::mem::take(&mut topology.weights) {
        topology.set_weight(moved[node] as usize, weight)?;
    }
    Ok(Content::Topology(topology))
}

/// A column that has passed through floats spells the vertex 2 as `2.0`. Where a file has a whole number in two such
/// spellings, all are respelt in plain digits.
fn unify_numbers(names: &mut [String]) {
    /// No float is printed with more characters, or a larger exponent.
    const LONGEST: usize = 40;
    let plain = |name: &String| {
        let is_float = name.len() <= LONGEST && name.contains('.') && name.starts_with(|c: char| c.is_ascii_digit());
        let number = is_float.then(|| parse_number(name).ok()).flatten().filter(Rational::is_integer);
        number.filter(|number| number.numer().bits() <= u64::BITS.into()).map(|number| number.to_string())
    };
    if names.iter().any(|name| plain(name).is_some()) {
        let respelt = names.iter().map(|name| plain(name).unwrap_or_else(|| name.clone())).collect_vec();
        if !respelt.iter().all_unique() {
            names.clone_from_slice(&respelt);
        }
    }
}

/// `01` beside `1` may be the same vertex, or a word of bits. In quotation marks it is a name of its own.
fn require_one_spelling(input: &Input, names: &[String]) -> Result<()> {
    let padded = names.iter().filter(|name| name.len() > 1 && name.starts_with('0') && is_digits(name));
    let mut spellings = padded.into_group_map_by(|name| format!("{:0>1}", name.trim_start_matches('0')));
    let twins = names.iter().filter_map(|name| Some((name, spellings.remove(name)?))).collect_vec();
    if twins.is_empty() {
        return Ok(());
    }
    let quoted: HashSet<_> = input.text.split(['"', '\'']).filter(|text| is_digits(text)).collect();
    for (name, others) in &twins {
        if let Some(other) = others.iter().find(|other| !quoted.contains(other.as_str())) {
            let [name, shown] = [name, other].map(|own| shorten(own));
            let advice = format!("spell them alike, or write \"{shown}\" in quotation marks if it is another vertex");
            let cause = format!("{name} and {shown} differ only in leading zeros: {advice}");
            return Err(input.error(place(input, other), cause));
        }
    }
    Ok(())
}
