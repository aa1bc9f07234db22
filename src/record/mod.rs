//! The folder in which a batch or an audit records its rows, with everything that is needed to check them again.

mod cited;
mod folder;
mod mask;
mod paths;
mod results;
mod row;
mod seal;
mod store;
mod swap;
pub mod word;

pub use cited::narrow;
pub use folder::{Folder, MARK, ROWS, TABLE};
pub use mask::masked;
pub use paths::{Namer, is_secret, without_paths};
pub use results::{COLUMNS, Results, as_text, parameter_cell};
pub use row::{Cited, Files, Finding, Row, RowEvidence, RowStatus, setting};
pub use seal::{seal_name, sealed, unsealed};
pub use store::{ENTRIES, LOCK, SCRATCH, STORE, Staged, Store, beside, digest, instance_name, list};
pub use swap::Swap;
