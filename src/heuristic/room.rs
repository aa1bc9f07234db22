//! The limit on the memory that long numbers may take.

use checker::error::{Error, Result};
use formats::limits;

/// Refuses to hold `count` numbers of `bits` bits each when they would exhaust memory.
pub fn require_room(count: usize, bits: u64, what: &str) -> Result<()> {
    let limit = limits::FILE_BYTES as u64 * 8 / count.max(1) as u64;
    if bits > limit {
        return Err(Error::input(format!(
            "{what} would take {bits} bits a task: the limit for {count} tasks is {limit}"
        )));
    }
    Ok(())
}
