//! `certiopt._native`, the thin layer between the Python package in `python/certiopt` and the commands of `certiopt`.
//!
//! It releases the GIL for all real work, lets Python handle its signals meanwhile, and turns errors and panics into
//! the package's exceptions. `python/certiopt/_native.pyi` lists what it offers.

mod arguments;
mod audits;
mod errors;
mod function;
mod handles;
mod network;
mod operand;
mod operations;
mod pages;
mod plan;
mod size;
mod tracing;
mod watch;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::audits::{audit, verify_folder};
    #[pymodule_export]
    use crate::handles::{Instance, Outcome, kind_of, parse_number};
    #[pymodule_export]
    use crate::network::Network;
    #[pymodule_export]
    use crate::operations::{
        check, export, export_proof, listing, names_of, problem_in, problem_of, reshape, rows, run, run_command,
        run_verifier, save, save_result, solve, state_of, verify, without_paths,
    };
    #[pymodule_export]
    use crate::pages::{report, report_folder, report_series, save_pdf};
    #[pymodule_export]
    use crate::plan::Plan;
    #[pymodule_export]
    use crate::size::Size;
    #[pymodule_export]
    use crate::watch::Watch;
    use pyo3::prelude::*;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
