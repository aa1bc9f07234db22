//! Tests through the binaries and the public API. They form one program, which links the native solvers once.

mod calls_algorithms;
mod common;
mod fair_algorithms;
mod formats;
mod periodic_algorithms;
