//! elm/url: `encodeURIComponent` and `decodeURIComponent`.

use std::fmt::Write;

use runtime::{Cause, Failure, Native, pure};

use crate::values::maybe;

pub(crate) const NATIVES: &[Native] = &[
    pure!("Url.percentEncode", guard, |text: &[u16]| {
        let message = "half of a surrogate pair cannot be put in a URL";
        let text = String::from_utf16(text).map_err(|_| Failure::new(Cause::Other, message))?;
        let encoded = encode(&text);
        guard.reserve_text(encoded.len())?;
        encoded
    }),
    pure!("Url.percentDecode", |text: &[u16]| maybe(decode(text))),
];

fn encode(text: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.!~*'()".contains(&byte) {
            encoded.push(byte.into());
        } else {
            let _ = write!(encoded, "%{byte:02X}");
        }
    }
    encoded
}

/// `None` if a `%` starts no escape, or a run of escapes is not UTF-8.
fn decode(mut rest: &[u16]) -> Option<Vec<u16>> {
    const PERCENT: u16 = b'%' as u16;
    let digit = |unit: u16| char::from_u32(unit.into())?.to_digit(16);
    let mut decoded = Vec::new();
    loop {
        let mut bytes = Vec::new();
        while let &[PERCENT, high, low, ref later @ ..] = rest {
            bytes.push((digit(high)? << 4 | digit(low)?) as u8);
            rest = later;
        }
        decoded.extend(str::from_utf8(&bytes).ok()?.encode_utf16());
        match rest.split_off_first() {
            Some(&PERCENT) => return None,
            Some(&plain) => decoded.push(plain),
            None => return Some(decoded),
        }
    }
}
