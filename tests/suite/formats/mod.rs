//! Reading files: every format, the ways in which people save them, and the limits.

mod calls;
mod graphs;
mod limits;
mod saved;
mod solutions;

use crate::common::{Done, Scratch, root};
use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;

fn samples() -> PathBuf {
    root().join("tests/suite/formats/samples")
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(samples().join(name)).unwrap()
}

/// A scratch folder that holds the samples.
fn folder() -> Scratch {
    let scratch = Scratch::new();
    for entry in std::fs::read_dir(samples()).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), scratch.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    scratch
}

/// Writes the file that `arguments` name first, and converts it.
fn convert(arguments: &str, content: impl AsRef<[u8]>) -> Done {
    folder().write(arguments.split(' ').next().unwrap(), content).run(&format!("convert {arguments}"))
}

#[track_caller]
fn converted(arguments: &str) -> Value {
    folder().run(&format!("convert {arguments}")).exits(0).json()
}

/// Asserts that each file is refused with a message that names it and holds the given cause.
#[track_caller]
fn refuses(cases: &[(&str, &str, &str)]) {
    for (arguments, content, cause) in cases {
        convert(arguments, content).exits(2).says(arguments.split(' ').next().unwrap()).says(cause);
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
