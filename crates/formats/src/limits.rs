//! The largest files that are read, beside the checker's limits on what they hold. `docs/limits.md` lists them.

pub use checker::limits::*;

/// Sum of the sizes of all exponents in one file.
pub const EXPONENT_SUM: usize = 1_000_000_000;
/// Depth of brackets in a JSON or GML file.
pub const NESTING: usize = 20_000;
/// Items of one JSON list.
pub const LIST_ITEMS: usize = 50_000_000;
/// Depth of elements in an XML file, whose parser recurses.
pub const XML_NESTING: usize = 100;
/// Tags of an XML file, all of which are held in memory.
pub const XML_TAGS: usize = 20_000_000;
/// Attributes of one XML element.
pub const XML_ATTRIBUTES: usize = 200;
/// Bytes of a file once it is decompressed. This bounds proofs too.
pub const FILE_BYTES: usize = 1 << 30;
/// Slots of a cycle that is listed.
pub const LISTED_SLOTS: usize = 1_000_000;
/// Depth of brackets in DOT and in a graph that Python printed, whose parsers recurse.
pub const RECURSION: usize = 100;
/// Edges that a file stands for without listing them: the pairs of a student's exams, or between subgraphs in DOT.
pub const IMPLIED_EDGES: usize = 10_000_000;
