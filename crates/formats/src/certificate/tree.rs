//! A decision tree as text, one node on each line. It is read as a stream, since it can be larger than the memory.

use crate::limits;
use checker::class::Node;
use checker::error::{Error, Result, shorten};
use checker::number::parse_number;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::str::FromStr;

/// The longest line: room for a long coefficient for each size.
const LINE_BYTES: u64 = 32 * limits::DIGITS as u64;

pub fn write_node(out: &mut impl Write, node: &Node) -> io::Result<()> {
    fn pairs(out: &mut impl Write, word: &str, pairs: &[(usize, impl Display)]) -> io::Result<()> {
        out.write_all(word.as_bytes())?;
        pairs.iter().try_for_each(|(place, number)| write!(out, " {place}:{number}"))
    }
    match node {
        Node::More => out.write_all(b"more"),
        Node::Compare { terms, is_above_first } => pairs(out, if *is_above_first { "if" } else { "unless" }, terms),
        Node::Empty(weights) => pairs(out, "empty", weights),
        Node::Output { starts, optimum } => {
            out.write_all(b"output")?;
            starts.iter().try_for_each(|start| write!(out, " {start}"))?;
            write!(out, " optimum {optimum}")
        }
        Node::Assign { machines, ratio } => {
            out.write_all(b"assign")?;
            machines.iter().try_for_each(|machine| write!(out, " {machine}"))?;
            write!(out, " ratio {ratio}")
        }
        Node::Place(call) => write!(out, "place {}", call + 1),
    }?;
    out.write_all(b"\n")
}

fn read_node(line: &str) -> Option<Node> {
    fn pair<T: FromStr + From<u8>>(word: &str) -> Option<(usize, T)> {
        let (place, number) = word.split_once(':').filter(|_| word.len() <= limits::DIGITS && !word.contains('_'))?;
        Some((place.parse().ok()?, if number == "1" { 1.into() } else { number.parse().ok()? }))
    }
    let mut words = line.split_ascii_whitespace();
    let node = match words.next()? {
        "more" => Node::More,
        word @ ("if" | "unless") => {
            Node::Compare { terms: words.by_ref().map(pair).collect::<Option<_>>()?, is_above_first: word == "if" }
        }
        "empty" => Node::Empty(words.by_ref().map(pair).collect::<Option<_>>()?),
        "output" => {
            let starts = words.by_ref().take_while(|&word| word != "optimum").map(|word| word.parse().ok());
            Node::Output { starts: starts.collect::<Option<_>>()?, optimum: words.next()?.parse().ok()? }
        }
        "assign" => {
            let machines = words.by_ref().take_while(|&word| word != "ratio").map(|word| word.parse().ok());
            let machines = machines.collect::<Option<_>>()?;
            Node::Assign {
                machines,
                ratio: parse_number(words.next().filter(|word| !word.contains(['e', 'E']))?).ok()?,
            }
        }
        "place" => Node::Place(words.next()?.parse::<usize>().ok()?.checked_sub(1)?),
        _ => return None,
    };
    words.next().is_none().then_some(node)
}

/// The nodes of a file in order.
pub fn nodes(path: &Path) -> Result<impl Iterator<Item = Result<Node>> + use<>> {
    let (name, mut line, mut number) = (path.display().to_string(), String::new(), 0u64);
    let file = File::open(path).map_err(|error| Error::input(format!("cannot be read: {error}")).in_file(&name))?;
    let mut reader = BufReader::new(file);
    Ok(std::iter::from_fn(move || {
        line.clear();
        number += 1;
        let node = match reader.by_ref().take(LINE_BYTES).read_line(&mut line) {
            Ok(0) => return None,
            Ok(length) if length as u64 == LINE_BYTES => Err(format!("it passes the limit of {LINE_BYTES} bytes")),
            Ok(_) => read_node(&line).ok_or_else(|| format!("{:?} is not a node", shorten(line.trim_end()))),
            Err(error) => Err(format!("cannot be read: {error}")),
        };
        Some(node.map_err(|cause| Error::input(format!("line {number}: {cause}")).in_file(&name)))
    }))
}
