//! elm/bytes.
//!
//! `encode` reads an `Encoder` itself. The package's `write`, which changes bytes in place, is then
//! never reached, and the kernel functions that only it calls are not needed.

use std::ops::Range;
use std::rc::Rc;

use runtime::heap::Charge;
use runtime::{Cause, Failure, Guard, Native, Outcome, Value, calling, pure};

use crate::characters::{halves, is_high_surrogate, paired};
use crate::numbers::to_int32;
use crate::values::{constructor_name, maybe, number, parts};

/// A part of a shared buffer.
pub(crate) struct Bytes {
    buffer: Rc<(Vec<u8>, Charge)>,
    range: Range<usize>,
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer.0[self.range.clone()]
    }
}

fn bytes(value: &Value) -> Outcome<&Bytes> {
    value.as_opaque().ok_or_else(Failure::wrong_operands)
}

macro_rules! reader {
    ($name:literal, $type:ty) => {
        pure!($name, |is_little_endian: bool, input: &Value, offset: f64| {
            read(input, offset, is_little_endian, |bytes| <$type>::from_be_bytes(bytes).into())?
        })
    };
}

pub(crate) const NATIVES: &[Native] = &[
    pure!("Bytes.width", |input: &Value| number(bytes(input)?.len())),
    pure!("Bytes.getStringWidth", |text: &[u16]| number(utf8(text).len())),
    pure!("Bytes.encode", guard, |encoder: &Value| encode(guard, encoder)?),
    calling!("Bytes.decode", host, |decoder: &Value, input: &Value| {
        maybe(match host.call(decoder, &[input.clone(), number(0)]) {
            Ok(end_and_value) => Some(parts::<2>(&end_and_value)?[1].clone()),
            Err(failure) if failure.can_be_caught() => None,
            Err(failure) => return Err(failure),
        })
    }),
    pure!("Bytes.decodeFailure", |_input: &Value, _offset: f64| Outcome::<Value>::Err(unfit())?),
    pure!("Bytes.read_i8", |input: &Value, offset: f64| {
        read(input, offset, false, |bytes| i8::from_be_bytes(bytes).into())?
    }),
    pure!("Bytes.read_u8", |input: &Value, offset: f64| {
        read(input, offset, false, |[byte]| byte.into())?
    }),
    reader!("Bytes.read_i16", i16),
    reader!("Bytes.read_i32", i32),
    reader!("Bytes.read_u16", u16),
    reader!("Bytes.read_u32", u32),
    reader!("Bytes.read_f32", f32),
    reader!("Bytes.read_f64", f64),
    pure!("Bytes.read_bytes", |length: f64, input: &Value, offset: f64| {
        // As in Elm, it is the whole buffer that must be long enough, and not this part of it.
        let Bytes { buffer, range } = bytes(input)?;
        let start = range.start.saturating_add(offset as usize);
        let range = start..start.saturating_add(length as usize);
        if length < 0.0 || range.end > buffer.0.len() {
            return Err(unfit());
        }
        let part = Value::opaque(Bytes { buffer: buffer.clone(), range }, 0);
        Value::tuple([(offset + length).into(), part])
    }),
    pure!("Bytes.read_string", |length: f64, input: &Value, offset: f64| {
        let range = offset as usize..(offset + length) as usize;
        let (end, text) = from_utf8(bytes(input)?, range).ok_or_else(unfit)?;
        Value::tuple([number(end), text.into()])
    }),
];

/// `Bytes.decode` catches it.
fn unfit() -> Box<Failure> {
    Failure::new(Cause::Other, "the bytes do not fit the decoder")
}

/// The next offset and the number.
fn read<const N: usize>(
    input: &Value,
    offset: f64,
    is_little_endian: bool,
    from_big_endian: fn([u8; N]) -> f64,
) -> Outcome {
    let rest = bytes(input)?.get(offset as usize..);
    let mut found = *rest.and_then(<[u8]>::first_chunk).ok_or_else(unfit)?;
    if is_little_endian {
        found.reverse();
    }
    Ok(Value::tuple([offset + N as f64, from_big_endian(found)].map(Value::from)))
}

fn encode(guard: &Guard<'_>, encoder: &Value) -> Outcome {
    let (mut out, mut pending) = (Vec::new(), vec![encoder]);
    while let Some(next) = pending.pop() {
        guard.step()?;
        guard.reserve_buffer(out.len())?;
        match (constructor_name(next), next.fields()) {
            ("Seq", [_, encoders]) => {
                let first = pending.len();
                pending.extend(encoders.items());
                pending[first..].reverse();
            }
            ("Utf8", [_, text]) => out.extend(utf8(text.to()?)),
            ("Bytes", [inner]) => out.extend_from_slice(bytes(inner)?),
            (kind, [endianness @ .., number]) => {
                let (number, start): (f64, _) = (number.to()?, out.len());
                match kind {
                    "I8" | "U8" => out.push(to_int32(number) as u8),
                    "I16" | "U16" => out.extend((to_int32(number) as u16).to_be_bytes()),
                    "I32" | "U32" => out.extend(to_int32(number).to_be_bytes()),
                    "F32" => out.extend((number as f32).to_be_bytes()),
                    _ => out.extend(number.to_be_bytes()),
                }
                if endianness.first().is_some_and(|it| constructor_name(it) == "LE") {
                    out[start..].reverse();
                }
            }
            _ => return Err(Failure::wrong_operands()),
        }
    }
    guard.reserve_buffer(out.len())?;
    let (range, charge) = (0..out.len(), Charge::new(out.len()));
    Ok(Value::opaque(Bytes { buffer: Rc::new((out, charge)), range }, 0))
}

// Elm's UTF-8 checks nothing in either direction, so Rust's cannot stand in for it.

fn utf8(text: &[u16]) -> Vec<u8> {
    let (mut out, mut units) = (Vec::with_capacity(text.len()), text.iter().copied());
    while let Some(unit) = units.next() {
        let (code, marker, later) = match unit {
            ..0x80 => (unit.into(), 0x00, 0),
            0x80..0x800 => (unit.into(), 0xC0, 1),
            high if is_high_surrogate(high) => {
                (units.next().map_or(0, |low| paired(high, low)), 0xF0, 3)
            }
            _ => (unit.into(), 0xE0, 2),
        };
        out.push(marker | (code >> (6 * later)) as u8);
        out.extend((0..later).rev().map(|group| 0x80 | (code >> (6 * group)) as u8 & 0x3F));
    }
    out
}

/// The characters that start in `range`, and where the last one ends.
fn from_utf8(input: &[u8], range: Range<usize>) -> Option<(usize, Vec<u16>)> {
    let (mut at, mut text) = (range.start, Vec::new());
    while at < range.end {
        let (bits, later) = match *input.get(at)? {
            first @ ..0x80 => (first, 0),
            first @ 0xC0..0xE0 => (first & 0x1F, 1),
            first @ 0xE0..0xF0 => (first & 0x0F, 2),
            first => (first & 0x07, 3),
        };
        let rest = input.get(at + 1..at + 1 + later)?;
        let code =
            rest.iter().fold(u32::from(bits), |code, byte| code << 6 | u32::from(byte & 0x3F));
        if later == 3 {
            text.extend(halves(code))
        } else {
            text.push(code as u16)
        }
        at += 1 + later;
    }
    Some((at, text))
}
