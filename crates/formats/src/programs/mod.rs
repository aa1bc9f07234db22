//! The formats of linear and mixed-integer programs.

mod draft;
pub mod json;
pub mod lp;
pub mod mps;
