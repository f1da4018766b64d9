//! `String`. Lengths and indexes count UTF-16 code units.

use std::ops::Range;
use std::rc::Rc;

use runtime::{Guard, Host, Letter, Native, Outcome, Text, Value, calling, pure};
use smallvec::SmallVec;

use crate::characters::{Letters, changed_case, is_blank};
use crate::numbers::{parse_float, parse_int};
use crate::values::{maybe, number, slice_range};

pub(crate) const NATIVES: &[Native] = &[
    pure!("String.length", |text: &Text| number(text.length())),
    pure!("String.cons", |first: Letter, rest: &Rc<Text>| {
        let first = Value::from(&*first.units().collect::<SmallVec<[u16; 4]>>());
        Text::join(first.to()?, rest)
    }),
    pure!("String.uncons", |text: &Text| {
        let mut letters = Letters(text);
        maybe(letters.next().map(|first| {
            Value::tuple([first.into(), text.slice(text.length() - letters.0.len()..text.length())])
        }))
    }),
    pure!("String.slice", |from: f64, to: f64, text: &Text| {
        text.slice(slice_range(from, to, text.length()))
    }),
    pure!("String.reverse", |text: &[u16]| {
        let letters: Vec<Letter> = Letters(text).collect();
        letters.into_iter().rev().flat_map(Letter::units).collect::<Vec<u16>>()
    }),
    pure!("String.split", guard, |separator: &[u16], text: &Text| split(guard, separator, text)?),
    pure!("String.join", guard, |separator: &[u16], list: &Value| join(guard, separator, list)?),
    pure!("String.words", guard, |text: &Text| words(guard, text)?),
    pure!("String.lines", guard, |text: &Text| lines(guard, text)?),
    pure!("String.trim", |text: &Text| text.slice(trimmed(text))),
    pure!("String.trimLeft", |text: &Text| text.slice(trimmed(text).start..text.length())),
    pure!("String.trimRight", |text: &Text| text.slice(0..trimmed_end(text))),
    pure!("String.toUpper", |text: &[u16]| changed_case(text, str::to_uppercase)),
    pure!("String.toLower", |text: &[u16]| changed_case(text, str::to_lowercase)),
    pure!("String.contains", guard, |part: &[u16], text: &[u16]| {
        find(guard, part, text, 0)?.is_some()
    }),
    pure!("String.startsWith", |part: &[u16], text: &[u16]| text.starts_with(part)),
    pure!("String.endsWith", |part: &[u16], text: &[u16]| text.ends_with(part)),
    pure!("String.indexes", guard, |part: &[u16], text: &[u16]| {
        Value::list(occurrences(guard, part, text)?.into_iter().map(|it| number(it.start)))
    }),
    pure!("String.fromNumber", |number: f64| ryu_js::Buffer::new().format(number)),
    pure!("String.toInt", |text: String| maybe(parse_int(&text))),
    pure!("String.toFloat", |text: String| maybe(parse_float(&text))),
    pure!("String.fromList", |letters: &Value| {
        let mut units = Vec::new();
        for letter in letters.items() {
            units.extend(letter.to::<Letter>()?.units());
        }
        units
    }),
    calling!("String.map", host, |change: &Value, text: &[u16]| {
        let mut units = Vec::with_capacity(text.len());
        for letter in Letters(text) {
            units.extend(host.call(change, &[letter.into()])?.to::<Letter>()?.units());
        }
        units
    }),
    calling!("String.filter", host, |passes: &Value, text: &[u16]| {
        let mut units = Vec::new();
        for letter in Letters(text) {
            if host.call(passes, &[letter.into()])?.is_true() {
                units.extend(letter.units());
            }
        }
        units
    }),
    calling!("String.foldl", host, |step: &Value, start: &Value, text: &[u16]| {
        crate::lists::fold(host, step, start, Letters(text).map(Value::from))?
    }),
    calling!("String.foldr", host, |step: &Value, start: &Value, text: &[u16]| {
        crate::lists::fold(host, step, start, Letters(text).rev().map(Value::from))?
    }),
    calling!("String.any", host, |test: &Value, text: &[u16]| has(host, test, true, text)?),
    calling!("String.all", host, |test: &Value, text: &[u16]| !has(host, test, false, text)?),
];

/// Whether the test gives `answer` for some character. Elm tries the last one first.
fn has(host: &mut dyn Host, test: &Value, answer: bool, text: &[u16]) -> Outcome<bool> {
    for letter in Letters(text).rev() {
        if host.call(test, &[letter.into()])?.is_true() == answer {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The first place of `part` in `text`, from `start` on.
pub(crate) fn find(
    guard: &Guard<'_>,
    part: &[u16],
    text: &[u16],
    mut start: usize,
) -> Outcome<Option<usize>> {
    let Some(first) = part.first() else { return Ok(Some(start.min(text.len()))) };
    while let Some(skipped) = text.get(start..).and_then(|it| it.iter().position(|it| it == first))
    {
        if text[start + skipped..].starts_with(part) {
            return Ok(Some(start + skipped));
        }
        // Text that nearly matches everywhere takes quadratic time.
        guard.step()?;
        start += skipped + 1;
    }
    Ok(None)
}

/// They do not overlap, and an empty part has none.
fn occurrences(guard: &Guard<'_>, part: &[u16], text: &[u16]) -> Outcome<Vec<Range<usize>>> {
    let (mut found, mut start) = (Vec::new(), 0);
    while let Some(at) = find(guard, part, text, start)?.filter(|_| !part.is_empty()) {
        guard.reserve_list(found.len())?;
        start = at + part.len();
        found.push(at..start);
    }
    Ok(found)
}

/// The list of the pieces of `whole` that lie around and between the separators.
pub(crate) fn pieces(
    guard: &Guard<'_>,
    text: &Text,
    whole: Range<usize>,
    separators: impl DoubleEndedIterator<Item = Range<usize>>,
) -> Outcome {
    let (mut list, mut end) = (Value::NIL, whole.end);
    for separator in separators.rev() {
        guard.reserve(0)?;
        (list, end) = (Value::cons(text.slice(separator.end..end), list), separator.start);
    }
    Ok(Value::cons(text.slice(whole.start..end), list))
}

fn split(guard: &Guard<'_>, separator: &[u16], text: &Text) -> Outcome {
    let whole = 0..text.length();
    match separator {
        [] if whole.is_empty() => Ok(Value::NIL),
        [] => pieces(guard, text, whole, (1..text.length()).map(|at| at..at)),
        _ => pieces(guard, text, whole, occurrences(guard, separator, text)?.into_iter()),
    }
}

fn words(guard: &Guard<'_>, text: &Text) -> Outcome {
    let (whole, mut gaps) = (trimmed(text), Vec::<Range<usize>>::new());
    for at in whole.clone().filter(|&at| is_blank(text[at])) {
        match gaps.last_mut() {
            Some(gap) if gap.end == at => gap.end += 1,
            _ => gaps.push(at..at + 1),
        }
    }
    pieces(guard, text, whole, gaps.into_iter())
}

fn lines(guard: &Guard<'_>, text: &Text) -> Outcome {
    const CR: u16 = b'\r' as u16;
    const LF: u16 = b'\n' as u16;
    let units: &[u16] = text;
    let ends = (0..units.len()).filter_map(|at| match (&units[..at], &units[at..]) {
        ([.., CR], [LF, ..]) => None,
        (_, [CR, LF, ..]) => Some(at..at + 2),
        (_, [CR | LF, ..]) => Some(at..at + 1),
        _ => None,
    });
    pieces(guard, text, 0..units.len(), ends)
}

fn trimmed_end(text: &[u16]) -> usize {
    text.iter().rposition(|&unit| !is_blank(unit)).map_or(0, |last| last + 1)
}

fn trimmed(text: &[u16]) -> Range<usize> {
    let start = text.iter().position(|&unit| !is_blank(unit)).unwrap_or(text.len());
    start..trimmed_end(text).max(start)
}

fn join(guard: &Guard<'_>, separator: &[u16], list: &Value) -> Outcome {
    let mut length = 0;
    for piece in list.items() {
        length += piece.to::<&Text>()?.length() + separator.len();
    }
    guard.reserve_text(length)?;
    let mut joined = Vec::with_capacity(length);
    for piece in list.items() {
        joined.extend_from_slice(piece.to()?);
        joined.extend_from_slice(separator);
    }
    Ok(Value::from(&joined[..length.saturating_sub(separator.len())]))
}
