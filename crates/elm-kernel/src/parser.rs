//! elm/parser: the scanning of its source. An offset counts code units, and a column characters.

use runtime::{Letter, Native, Value, calling, pure};

use crate::characters::is_surrogate;
use crate::strings::find;
use crate::values::number;

const NO_MATCH: f64 = -1.0;
/// In place of the next offset, where the character that matched ends its line.
const MATCHED_LINE_END: f64 = -2.0;
const LINE_END: u16 = b'\n' as u16;

pub(crate) const NATIVES: &[Native] = &[
    pure!("Parser.isSubString", |part: &[u16],
                                 offset: f64,
                                 row: f64,
                                 column: f64,
                                 text: &[u16]| {
        let there = rest(text, offset).get(..part.len());
        let same = part.iter().zip(there.unwrap_or_default()).take_while(|(a, b)| a == b).count();
        match there {
            None => arrival(NO_MATCH, row, column, &[]),
            Some(_) if same == part.len() => arrival(offset + same as f64, row, column, part),
            Some(_) => arrival(NO_MATCH, row, column, &part[..same]),
        }
    }),
    pure!("Parser.findSubString", guard, |part: &[u16],
                                          offset: f64,
                                          row: f64,
                                          column: f64,
                                          text: &[u16]| {
        let rest = rest(text, offset);
        match find(guard, part, rest, 0)? {
            Some(at) => arrival(offset + at as f64, row, column, &rest[..at + part.len()]),
            None => arrival(NO_MATCH, row, column, rest),
        }
    }),
    calling!("Parser.isSubChar", host, |fits: &Value, offset: f64, text: &[u16]| {
        let rest = rest(text, offset);
        let width = if rest.first().copied().is_some_and(is_surrogate) { 2 } else { 1 };
        let next = &rest[..width.min(rest.len())];
        match !next.is_empty() && host.call(fits, &[Letter::new(next).into()])?.is_true() {
            false => NO_MATCH,
            true if next == [LINE_END] => MATCHED_LINE_END,
            true => offset + width as f64,
        }
    }),
    pure!("Parser.isAsciiCode", |code: f64, offset: f64, text: &[u16]| {
        rest(text, offset).first().is_some_and(|&unit| f64::from(unit) == code)
    }),
    pure!("Parser.chompBase10", |offset: f64, text: &[u16]| {
        offset + digits(10, rest(text, offset)).count() as f64
    }),
    pure!("Parser.consumeBase", |base: f64, offset: f64, text: &[u16]| {
        whole_number(base as u32, offset, text)
    }),
    pure!("Parser.consumeBase16", |offset: f64, text: &[u16]| whole_number(16, offset, text)),
];

fn rest(text: &[u16], offset: f64) -> &[u16] {
    text.get(offset as usize..).unwrap_or_default()
}

/// The offset, with the row and the column that are reached after `passed`.
fn arrival(offset: f64, mut row: f64, mut column: f64, passed: &[u16]) -> Value {
    let mut units = passed.iter();
    while let Some(&unit) = units.next() {
        (row, column) = if unit == LINE_END { (row + 1.0, 1.0) } else { (row, column + 1.0) };
        if is_surrogate(unit) {
            units.next();
        }
    }
    Value::tuple([offset, row, column].map(Value::from))
}

fn digits(base: u32, text: &[u16]) -> impl Iterator<Item = u32> {
    text.iter().map_while(move |&unit| char::from_u32(unit.into())?.to_digit(base.clamp(2, 36)))
}

/// The offset after the digits, and their value.
fn whole_number(base: u32, offset: f64, text: &[u16]) -> Value {
    let (end, total) = digits(base, rest(text, offset))
        .fold((offset as usize, 0.0), |(end, total), digit| {
            (end + 1, f64::from(base) * total + f64::from(digit))
        });
    Value::tuple([number(end), total.into()])
}
