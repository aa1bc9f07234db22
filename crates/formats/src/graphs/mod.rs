//! The graph formats. Each fills in a `Topology`, which becomes a conflict graph or a network.

pub mod adjacency_list;
pub mod adjacency_matrix;
pub mod arrows;
pub mod counted;
pub mod dimacs;
pub mod dot;
pub mod dot_tokens;
pub mod edge_line;
pub mod edge_list;
pub mod edge_table;
pub mod gml;
pub mod graph6;
pub mod graphml;
pub mod intervals;
pub mod konect;
pub mod lgl;
pub mod listed;
pub mod matrix_market;
pub mod metis;
pub mod node_link;
pub mod pajek;
pub mod tgf;
pub mod toronto;
pub mod tuples;
pub mod unread;
