//! Strings and characters, as UTF-16 code units.
//!
//! A string is a range of a shared buffer, so slicing copies nothing. Joining two long strings
//! copies nothing either: the result is a *rope* that holds both, and is laid out flat when it is
//! first read. A loop that adds to either end of a string thus takes linear time. See Boehm,
//! Atkinson and Plass, "Ropes: an Alternative to Strings", 1995.

use std::cell::{OnceCell, RefCell};
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::heap::{self, COUNTS_BYTES};
use crate::{Guard, Outcome, Value};

/// Below this many units, copying is cheaper than a rope.
const SHORTEST_ROPE: usize = 64;

pub struct Text {
    length: usize,
    form: Form,
}

enum Form {
    Slice { buffer: Buffer, start: usize },
    Rope(Box<Rope>),
}

struct Rope {
    /// Two strings, which are let go once `flat` is there.
    halves: RefCell<[Value; 2]>,
    flat: OnceCell<Buffer>,
}

#[derive(Clone)]
struct Buffer(Rc<[u16]>);

impl Buffer {
    fn new(units: Rc<[u16]>) -> Buffer {
        heap::allocated(COUNTS_BYTES + size_of_val(&*units));
        Buffer(units)
    }
}

impl Drop for Buffer {
    #[inline]
    fn drop(&mut self) {
        if Rc::strong_count(&self.0) == 1 {
            heap::freed(COUNTS_BYTES + size_of_val(&*self.0));
        }
    }
}

impl Text {
    #[inline]
    fn value(length: usize, form: Form) -> Value {
        let text = Text { length, form };
        heap::allocated(text.own_bytes());
        Value::Text(Rc::new(text))
    }

    fn whole(units: Rc<[u16]>) -> Value {
        Text::value(units.len(), Form::Slice { buffer: Buffer::new(units), start: 0 })
    }

    #[inline]
    fn own_bytes(&self) -> usize {
        let rope = if let Form::Rope(_) = self.form { size_of::<Rope>() } else { 0 };
        COUNTS_BYTES + size_of::<Text>() + rope
    }

    pub fn join(front: &Rc<Text>, back: &Rc<Text>) -> Value {
        let halves = || [front, back].map(|half| Value::Text(half.clone()));
        match front.length + back.length {
            length if length == front.length => Value::Text(front.clone()),
            length if length == back.length => Value::Text(back.clone()),
            length if length < SHORTEST_ROPE => {
                Text::whole(front.iter().chain(back.iter()).copied().collect())
            }
            length => {
                let rope = Rope { halves: RefCell::new(halves()), flat: OnceCell::new() };
                Text::value(length, Form::Rope(Box::new(rope)))
            }
        }
    }

    /// The number of code units, which is known without laying a rope out.
    #[inline]
    pub fn length(&self) -> usize {
        self.length
    }

    /// Its code units, for work that may read many strings at once. Reading a rope takes memory.
    #[inline]
    pub fn read(&self, guard: &Guard<'_>) -> Outcome<&[u16]> {
        if let Form::Rope(_) = self.form {
            guard.reserve(0)?;
        }
        Ok(self)
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Value {
        let (buffer, start) = self.in_buffer();
        Text::value(range.len(), Form::Slice { buffer: buffer.clone(), start: start + range.start })
    }

    /// Equal for a string and its slices.
    pub fn buffer_address(&self) -> usize {
        self.in_buffer().0.0.as_ptr().addr()
    }

    #[inline]
    fn in_buffer(&self) -> (&Buffer, usize) {
        match &self.form {
            Form::Slice { buffer, start } => (buffer, *start),
            Form::Rope(rope) => (rope.flat.get_or_init(|| rope.flatten(self.length)), 0),
        }
    }
}

impl Rope {
    #[cold]
    fn flatten(&self, length: usize) -> Buffer {
        let mut units = Vec::with_capacity(length);
        let [front, back] = self.halves.replace([Value::UNIT; 2]);
        let mut pending = vec![back, front];
        while let Some(Value::Text(piece)) = pending.pop() {
            match &piece.form {
                Form::Rope(rope) if rope.flat.get().is_none() => {
                    pending.extend(rope.halves.borrow().iter().rev().cloned());
                }
                _ => units.extend_from_slice(&piece),
            }
        }
        Buffer::new(units.into())
    }
}

impl Drop for Text {
    #[inline]
    fn drop(&mut self) {
        heap::freed(self.own_bytes());
        if let Form::Rope(rope) = &mut self.form {
            heap::release(rope.halves.get_mut());
        }
    }
}

impl std::ops::Deref for Text {
    type Target = [u16];

    #[inline]
    fn deref(&self) -> &[u16] {
        let (buffer, start) = self.in_buffer();
        &buffer.0[start..start + self.length]
    }
}

/// Half of a surrogate pair is shown as U+FFFD.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf16_lossy(self))
    }
}

impl From<&[u16]> for Value {
    fn from(units: &[u16]) -> Value {
        Text::whole(units.into())
    }
}

impl From<Vec<u16>> for Value {
    fn from(units: Vec<u16>) -> Value {
        Text::whole(units.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        if text.is_ascii() {
            return Text::whole(text.bytes().map(u16::from).collect());
        }
        Text::whole(text.encode_utf16().collect())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::from(text.as_str())
    }
}

/// A character: one code unit or a surrogate pair, or up to three units where a change of case has
/// made `ß` into `SS`. They lie from the highest bits down, so characters are ordered as strings are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(u64);

impl Letter {
    const MOST_UNITS: usize = 3;

    #[inline]
    pub fn new(units: &[u16]) -> Letter {
        let units = &units[..units.len().min(Letter::MOST_UNITS)];
        let placed = units.iter().zip([48, 32, 16]).map(|(&unit, shift)| u64::from(unit) << shift);
        Letter(placed.sum::<u64>() + units.len() as u64)
    }

    #[inline]
    pub fn units(self) -> impl Iterator<Item = u16> {
        (0..self.0 as u16).map(move |at| (self.0 >> (48 - 16 * at)) as u16)
    }

    /// Half of a surrogate pair is given as U+FFFD.
    pub fn chars(self) -> impl Iterator<Item = char> {
        char::decode_utf16(self.units()).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}

impl From<char> for Letter {
    fn from(character: char) -> Letter {
        Letter::new(character.encode_utf16(&mut [0; 2]))
    }
}
