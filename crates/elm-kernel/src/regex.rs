//! elm/regex, on `regress`, which has JavaScript's syntax. Matching is by code unit.

use std::sync::LazyLock;

use hir::Name;
use regress::{Flags, Match, Regex};
use runtime::{Failure, Guard, Head, Host, Native, Outcome, Text, Value, calling, pure};

use crate::strings::pieces;
use crate::values::{field, maybe, number};

pub(crate) const NATIVES: &[Native] = &[
    pure!("Regex.infinity", f64::INFINITY),
    pure!("Regex.never", {
        let pattern: Vec<u16> = ".^".encode_utf16().collect();
        compile(&pattern, Flags::default()).ok_or_else(Failure::wrong_operands)?
    }),
    pure!("Regex.fromStringWith", |options: &Value, pattern: &[u16]| {
        let icase = field(options, "caseInsensitive")?.is_true();
        let multiline = field(options, "multiline")?.is_true();
        maybe(compile(pattern, Flags { icase, multiline, ..Flags::default() }))
    }),
    pure!("Regex.contains", |regex: &Value, text: &[u16]| search(regex, text, 0)?.is_some()),
    pure!("Regex.findAtMost", guard, |most: f64, regex: &Value, text: &Text| {
        let mut found = successive(guard, regex, text, most as usize)?;
        // Elm stops at a match that ends where the one before it did.
        found.dedup_by_key(|found| found.end());
        Value::list(found.iter().enumerate().map(|(at, found)| describe(text, found, at + 1)))
    }),
    pure!("Regex.splitAtMost", guard, |most: f64, regex: &Value, text: &Text| {
        split(guard, regex, text, if most < 0.0 { usize::MAX } else { most as usize })?
    }),
    calling!("Regex.replaceAtMost", host, |most: f64,
                                           regex: &Value,
                                           replacer: &Value,
                                           text: &Text| {
        replace(host, regex, replacer, text, most as usize)?
    }),
];

fn compile(pattern: &[u16], flags: Flags) -> Option<Value> {
    const BYTES_PER_UNIT: usize = 64;
    let regex = Regex::from_unicode(pattern.iter().copied().map(u32::from), flags).ok()?;
    Some(Value::opaque(regex, pattern.len() * BYTES_PER_UNIT))
}

fn search(regex: &Value, text: &[u16], start: usize) -> Outcome<Option<Match>> {
    let regex: &Regex = regex.as_opaque().ok_or_else(Failure::wrong_operands)?;
    Ok((start <= text.len()).then(|| regex.find_from_ucs2(text, start).next()).flatten())
}

/// Each match is sought from the end of the last. After an empty one that would find it again for
/// ever, so the list ends there.
fn successive(guard: &Guard<'_>, regex: &Value, text: &[u16], most: usize) -> Outcome<Vec<Match>> {
    let mut all: Vec<Match> = Vec::new();
    while all.len() < most && all.last().is_none_or(|last| !last.range.is_empty()) {
        guard.step()?;
        guard.reserve_list(all.len())?;
        let Some(found) = search(regex, text, all.last().map_or(0, Match::end))? else { break };
        all.push(found);
    }
    Ok(all)
}

fn split(guard: &Guard<'_>, regex: &Value, text: &Text, most: usize) -> Outcome {
    let found = successive(guard, regex, text, most)?;
    // Elm splits at an empty match again and again, until it has enough pieces or no more memory.
    let empty = found.last().map(Match::range).filter(|last| last.is_empty());
    let repeats = if empty.is_some() { most - found.len() } else { 0 };
    guard.reserve_list(repeats)?;
    let again = std::iter::repeat_n(empty.unwrap_or_default(), repeats);
    pieces(guard, text, 0..text.length(), found.iter().map(Match::range).chain(again))
}

fn replace(
    host: &mut dyn Host,
    regex: &Value,
    replacer: &Value,
    text: &Text,
    most: usize,
) -> Outcome {
    let (mut replaced, mut copied, mut start) = (Vec::new(), 0, 0);
    for count in 1..=most {
        let Some(found) = search(regex, text, start)? else { break };
        let replacement = host.call(replacer, &[describe(text, &found, count)])?;
        replaced.extend_from_slice(&text[copied..found.start()]);
        replaced.extend_from_slice(replacement.to()?);
        host.guard().reserve_text(replaced.len())?;
        (copied, start) = (found.end(), found.end() + usize::from(found.range.is_empty()));
    }
    replaced.extend_from_slice(&text[copied..]);
    Ok(replaced.into())
}

/// A `Regex.Match`. A group that matched the empty string counts as one that did not match.
fn describe(text: &Text, found: &Match, count: usize) -> Value {
    static MATCH: LazyLock<Head> =
        LazyLock::new(|| Head::record(&["index", "match", "number", "submatches"].map(Name::new)));
    let groups = found.captures.iter().map(|group| {
        maybe(group.clone().filter(|range| !range.is_empty()).map(|range| text.slice(range)))
    });
    let whole = text.slice(found.range());
    Value::node(*MATCH, [number(found.start()), whole, number(count), Value::list(groups)])
}
