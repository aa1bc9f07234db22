//! Forged proofs.
