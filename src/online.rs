//! On-line call scheduling.
