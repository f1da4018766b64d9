//! `Char`, and how a string falls into characters.

use runtime::{Letter, Native, pure};

pub(crate) const NATIVES: &[Native] = &[
    pure!("Char.toCode", |letter: Letter| code(letter)),
    pure!("Char.fromCode", |code: f64| from_code(code)),
    pure!("Char.toUpper", |letter: Letter| with_case(letter, str::to_uppercase)),
    pure!("Char.toLower", |letter: Letter| with_case(letter, str::to_lowercase)),
    pure!("Char.toLocaleUpper", |letter: Letter| with_case(letter, str::to_uppercase)),
    pure!("Char.toLocaleLower", |letter: Letter| with_case(letter, str::to_lowercase)),
];

pub(crate) fn is_high_surrogate(unit: u16) -> bool {
    (0xD800..=0xDBFF).contains(&unit)
}

pub(crate) fn is_low_surrogate(unit: u16) -> bool {
    (0xDC00..=0xDFFF).contains(&unit)
}

pub(crate) fn is_surrogate(unit: u16) -> bool {
    is_high_surrogate(unit) || is_low_surrogate(unit)
}

/// What JavaScript's `\s` matches.
pub(crate) fn is_blank(unit: u16) -> bool {
    matches!(unit, 0x09..=0x0D | 0x20 | 0xA0 | 0x1680 | 0x2000..=0x200A)
        || matches!(unit, 0x2028 | 0x2029 | 0x202F | 0x205F | 0x3000 | 0xFEFF)
}

/// The code point of a surrogate pair. Elm does not check that the second half is one.
pub(crate) fn paired(high: u16, low: u16) -> i32 {
    (i32::from(high) - 0xD800) * 0x400 + i32::from(low) - 0xDC00 + 0x10000
}

pub(crate) fn halves(code: u32) -> [u16; 2] {
    let offset = code.wrapping_sub(0x10000);
    [(0xD800 + (offset >> 10)) as u16, 0xDC00 + (offset & 0x3FF) as u16]
}

fn code(letter: Letter) -> f64 {
    let mut units = letter.units();
    match (units.next(), units.next()) {
        (Some(high), Some(low)) if is_high_surrogate(high) => paired(high, low).into(),
        (Some(unit), _) if !is_high_surrogate(unit) => unit.into(),
        _ => f64::NAN,
    }
}

fn from_code(code: f64) -> Letter {
    match code as u32 {
        _ if !(0.0..=f64::from(u32::from(char::MAX))).contains(&code) && !code.is_nan() => {
            char::REPLACEMENT_CHARACTER.into()
        }
        single @ ..=0xFFFF => Letter::new(&[single as u16]),
        double => Letter::new(&halves(double)),
    }
}

fn with_case(letter: Letter, change: fn(&str) -> String) -> Letter {
    Letter::new(&changed_case(&letter.units().collect::<Vec<u16>>(), change))
}

/// Half of a surrogate pair stays as it is.
pub(crate) fn changed_case(units: &[u16], change: fn(&str) -> String) -> Vec<u16> {
    let (mut changed, mut run) = (Vec::with_capacity(units.len()), String::new());
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded {
            Ok(character) => run.push(character),
            Err(half) => {
                changed.extend(change(&std::mem::take(&mut run)).encode_utf16());
                changed.push(half.unpaired_surrogate());
            }
        }
    }
    changed.extend(change(&run).encode_utf16());
    changed
}

/// The characters of a string, from either end.
pub(crate) struct Letters<'t>(pub &'t [u16]);

impl Iterator for Letters<'_> {
    type Item = Letter;

    #[inline]
    fn next(&mut self) -> Option<Letter> {
        let width = if is_high_surrogate(*self.0.first()?) { self.0.len().min(2) } else { 1 };
        self.0.split_off(..width).map(Letter::new)
    }
}

impl DoubleEndedIterator for Letters<'_> {
    fn next_back(&mut self) -> Option<Letter> {
        let width = if is_low_surrogate(*self.0.last()?) { 2 } else { 1 };
        self.0.split_off(self.0.len().saturating_sub(width)..).map(Letter::new)
    }
}
