//! From a file's bytes to its text. Every input passes through here.

use crate::limits;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use checker::error::{Error, Result};
use encoding_rs::Encoding;
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The bytes of a file, or of standard input for `-`.
pub fn load(path: &Path) -> Result<Vec<u8>> {
    if path == Path::new("-") {
        return read_within_limit(io::stdin().lock(), 0, "cannot be read");
    }
    let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    let (size, file) = opened.map_err(|error| Error::input(format!("cannot be read: {error}")))?;
    limits::at_most(size, limits::FILE_BYTES as u64, "bytes for one file")?;
    read_within_limit(file, size as usize, "cannot be read")
}

fn read_within_limit(reader: impl Read, expected: usize, failure: &str) -> Result<Vec<u8>> {
    let failed = |error| Error::input(format!("{failure}: {error}"));
    let mut bytes = Vec::with_capacity(expected);
    let mut reader = reader.take(limits::FILE_BYTES as u64);
    reader.read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() == limits::FILE_BYTES && reader.into_inner().read(&mut [0]).map_err(failed)? > 0 {
        return Err(Error::input(format!("the content runs past the limit of {} bytes", limits::FILE_BYTES)));
    }
    Ok(bytes)
}

/// The bytes, decompressed if they are gzipped.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    /// Deflate cannot shrink anything by more than this factor.
    const BEST_RATIO: usize = 1032;
    limits::at_most(bytes.len(), limits::FILE_BYTES, "bytes for one file")?;
    let ([0x1F, 0x8B, ..], Some(trailer)) = (bytes, bytes.last_chunk()) else {
        return Ok(bytes.into());
    };
    let damaged = "the gzip data is damaged or cut short";
    // The last four bytes state the size, but in a file that is cut short they are noise.
    let stated = u32::from_le_bytes(*trailer) as usize;
    if stated > limits::FILE_BYTES && stated / BEST_RATIO <= bytes.len() {
        let limit = limits::FILE_BYTES;
        return Err(Error::input(format!("{damaged}, or unpacks to {stated} bytes: the limit is {limit}")));
    }
    read_within_limit(flate2::read::MultiGzDecoder::new(bytes), 0, damaged).map(Cow::Owned)
}

/// The text in the encoding of this name, or else in the one that chardetng finds.
pub fn decode<'a>(bytes: &'a [u8], name: Option<&str>) -> Result<Cow<'a, str>> {
    let unknown = |name| Error::input(format!("unknown encoding {name:?}: give one like windows-1250 or shift_jis"));
    let named = name.map(|name| Encoding::for_label(name.as_bytes()).ok_or_else(|| unknown(name))).transpose()?;
    let (text, encoding, is_damaged) = named.unwrap_or_else(|| likely_encoding(bytes)).decode(bytes);
    if let Some(offset) = text.find('\0') {
        let cause = "the file is not text, since it holds a zero byte: unpack it, save it as UTF-8, or give --encoding utf-16le";
        return Err(Error::input(cause).at(&text, offset));
    } else if is_damaged {
        let error = Error::input(format!("the text is not valid {}", encoding.name()));
        return Err(error.at(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default()));
    } else if text.trim_start().is_empty() {
        return Err(Error::input("the file is empty"));
    }
    require_modest_exponents(&text)?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text })
}

fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    /// The domain whose usual code page, windows-1252, is taken where a text shows little.
    const WESTERN: &[u8] = b"fr";
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()) {
        detector.feed(line, false);
    }
    detector.guess(Some(WESTERN), Utf8Detection::Allow)
}

/// `1e5000` stands for a thousand times its own length, so a small file of such numbers could fill the memory.
fn require_modest_exponents(text: &str) -> Result<()> {
    const BLOCK: usize = 256;
    let (bytes, mut total) = (text.as_bytes(), 0);
    let is_mark = |before: u8, letter: u8| (before.is_ascii_digit() | (before == b'.')) & (letter | 0x20 == b'e');
    // Testing a whole block without a branch lets the compiler use vector instructions.
    let blocks = bytes.chunks(BLOCK).zip(bytes[1..].chunks(BLOCK)).enumerate().filter(|(_, (before, letters))| {
        before.iter().zip(*letters).fold(false, |found, (&before, &letter)| found | is_mark(before, letter))
    });
    let offsets = blocks.flat_map(|(k, (_, letters))| (1..=letters.len()).map(move |within| k * BLOCK + within));
    for offset in offsets.filter(|&offset| is_mark(bytes[offset - 1], bytes[offset])) {
        let rest = text[offset + 1..].trim_start_matches(['+', '-']);
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
        // A larger one is refused on its own, if it is part of a number at all.
        total += digits.parse().ok().filter(|&exponent| exponent <= limits::EXPONENT).unwrap_or(0);
        limits::at_most(total, limits::EXPONENT_SUM, "digits for the exponents of one file to add")
            .map_err(|error| error.at(text, offset))?;
    }
    Ok(())
}
