//! Tests through the binaries and the public API. They form one program, which links the native solvers once.

mod audit;
mod batch;
mod bounds;
mod calls;
mod classes;
mod colouring;
mod commands;
mod common;
mod export;
mod fair;
mod formats;
mod independent_sets;
mod layers;
mod library;
mod linear;
mod long_fractions;
mod long_runs;
mod output;
mod packing;
mod periodic;
mod processes;
mod project;
mod released_api;
mod report;
mod solvers;
mod veripb;
