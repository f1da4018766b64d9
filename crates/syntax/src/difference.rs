//! How much two texts have in common at each end, in bytes of whole characters.

/// Slices are compared far faster than bytes, so whole chunks are skipped first.
const CHUNK: usize = 1024;

pub fn common_prefix(a: &str, b: &str) -> usize {
    let chunks = a.as_bytes().chunks_exact(CHUNK).zip(b.as_bytes().chunks_exact(CHUNK));
    let skipped = chunks.take_while(|(a, b)| a == b).count() * CHUNK;
    let bytes = a.as_bytes()[skipped..].iter().zip(&b.as_bytes()[skipped..]);
    a.floor_char_boundary(skipped + bytes.take_while(|(a, b)| a == b).count())
}

pub fn common_suffix(a: &str, b: &str) -> usize {
    let chunks = a.as_bytes().rchunks_exact(CHUNK).zip(b.as_bytes().rchunks_exact(CHUNK));
    let skipped = chunks.take_while(|(a, b)| a == b).count() * CHUNK;
    let bytes = a.bytes().rev().skip(skipped).zip(b.bytes().rev().skip(skipped));
    a.len() - a.ceil_char_boundary(a.len() - skipped - bytes.take_while(|(a, b)| a == b).count())
}
