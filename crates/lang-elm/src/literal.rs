//! The spelling of Elm's numbers, strings and characters.

use syntax::ErrorKind;

use crate::kind::Kind;

pub(crate) struct ScannedNumber {
    pub length: usize,
    /// `Integer` or `Real`.
    pub kind: Result<Kind, ErrorKind>,
}

/// Reads the number that starts `text`.
pub(crate) fn scan_number(text: &str) -> ScannedNumber {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    let mut outcome = Ok(Kind::Integer);
    if let Some(rest) = text.strip_prefix("0x") {
        end = 2 + rest.bytes().take_while(u8::is_ascii_hexdigit).count();
        if end == 2 {
            outcome = Err(ErrorKind::NoHexadecimalDigits);
        }
    } else if text.starts_with('0') && end > 1 {
        outcome = Err(ErrorKind::LeadingZero);
    } else {
        if text[end..].starts_with('.') {
            outcome = if digits(end + 1) > end + 1 {
                Ok(Kind::Real)
            } else {
                Err(ErrorKind::NoFractionDigits)
            };
            end = digits(end + 1);
        }
        if &text[..end] != "0" && text[end..].starts_with(['e', 'E']) {
            let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
            if digits(exponent) > exponent {
                (end, outcome) = (digits(exponent), outcome.map(|_| Kind::Real));
            }
        }
    }
    let attached =
        text[end..].find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len() - end);
    if attached > 0 {
        return ScannedNumber { length: end + attached, kind: Err(ErrorKind::NotANumber) };
    }
    ScannedNumber { length: end, kind: outcome }
}

pub(crate) fn number(text: &str) -> Option<f64> {
    match text.strip_prefix("0x") {
        Some(hex) => hex
            .chars()
            .try_fold(0.0, |value, digit| Some(value * 16.0 + f64::from(digit.to_digit(16)?))),
        None => text.parse().ok(),
    }
}

/// How much of `rest`, which follows `quote`, belongs to the literal.
pub(crate) fn quoted_length(rest: &str, quote: &str) -> Option<usize> {
    let (bytes, mut at) = (rest.as_bytes(), 0);
    loop {
        match *bytes.get(at)? {
            b'\n' | b'\r' if quote.len() == 1 => return None,
            b'\\' if !matches!(bytes.get(at + 1), Some(b'\n' | b'\r')) => at += 2,
            b'"' | b'\'' if bytes[at..].starts_with(quote.as_bytes()) => {
                return Some(at + quote.len());
            }
            _ => at += 1,
        }
    }
}

pub(crate) fn unquote(literal: &str) -> Result<String, ErrorKind> {
    let quote = if literal.starts_with("\"\"\"") { 3 } else { 1 };
    let mut rest = literal.get(quote..literal.len().saturating_sub(quote)).unwrap_or_default();
    let mut value = String::new();
    // Two escapes may spell the halves of one character.
    let mut units: Vec<u16> = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        rest = escape.get(1..).unwrap_or_default();
        match escape.chars().next() {
            Some('n') => value.push('\n'),
            Some('r') => value.push('\r'),
            Some('t') => value.push('\t'),
            Some(same @ ('"' | '\'' | '\\')) => value.push(same),
            Some('u') => {
                let code;
                (code, rest) = code_point(rest).ok_or(ErrorKind::BadCodePoint)?;
                match char::from_u32(code) {
                    Some(character) => units.extend(character.encode_utf16(&mut [0; 2]).iter()),
                    None => units.push(code as u16),
                }
                if !rest.starts_with("\\u") {
                    value.push_str(&String::from_utf16_lossy(&std::mem::take(&mut units)));
                }
            }
            _ => {
                return Err(ErrorKind::UnknownEscape { known: r#"\n \r \t \" \' \\ and \u{...}"# });
            }
        }
    }
    Ok(value + rest)
}

/// The value of the `{00A0}` that starts `text`, and the text after it.
pub(crate) fn code_point(text: &str) -> Option<(u32, &str)> {
    let text = text.strip_prefix('{')?;
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count());
    let code = u32::from_str_radix(digits, 16).ok().filter(|&code| code <= 0x10_ffff)?;
    (4..=6).contains(&digits.len()).then_some((code, rest.strip_prefix('}')?))
}
