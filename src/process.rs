//! Runs one job as a process, under limits.
