//! Hides what a folder needs for a while, or for its own use, from those with whom it is shared.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha20Rng;
use sha2::{Digest, Sha256};

/// Encrypts or decrypts with the stream cipher ChaCha20. A key must not be used for two different contents.
pub fn masked(key: &str, content: &[u8]) -> Vec<u8> {
    let mut stream = vec![0; content.len()];
    ChaCha20Rng::from_seed(Sha256::digest(key).into()).fill_bytes(&mut stream);
    stream.iter().zip(content).map(|(a, b)| a ^ b).collect()
}
