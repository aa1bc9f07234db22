//! Not implemented.
