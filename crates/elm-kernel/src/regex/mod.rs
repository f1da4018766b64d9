//! elm/regex: JavaScript's regular expressions, matched by code unit.
//!
//! `parse` reads a pattern, `program` turns it into instructions, and `search` runs those. The crates
//! that have JavaScript's syntax cannot be stopped in the middle of a search, and one search may
//! take years or all memory.

mod class;
mod parse;
mod program;
mod search;

use std::sync::LazyLock;

use hir::Name;
use runtime::{Cause, Failure, Guard, Head, Host, Native, Outcome, Text, Value, calling, pure};

use self::class::Class;
use self::parse::{Node, Refusal};
use self::program::{Flags, Program};
use self::search::Match;
use crate::strings::pieces;
use crate::values::{field, maybe, number};

pub(crate) const NATIVES: &[Native] = &[
    pure!("Regex.infinity", f64::INFINITY),
    pure!("Regex.never", {
        let empty_class = Node::Unit(Class::new(Vec::new(), false));
        Value::opaque(Program::new(empty_class, 0, Flags::default()), 0)
    }),
    pure!("Regex.fromStringWith", guard, |options: &Value, pattern: &[u16]| {
        let ignores_case = field(options, "caseInsensitive")?.is_true();
        let is_multiline = field(options, "multiline")?.is_true();
        maybe(compile(guard, pattern, Flags { ignores_case, is_multiline })?)
    }),
    pure!("Regex.contains", guard, |regex: &Value, text: &[u16]| {
        search(guard, regex, text, 0)?.is_some()
    }),
    pure!("Regex.findAtMost", guard, |most: f64, regex: &Value, text: &Text| {
        let mut found = successive(guard, regex, text, most as usize)?;
        // Elm stops at a match that ends where the one before it did.
        found.dedup_by_key(|found| found.range.end);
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

/// `None` for a malformed pattern.
fn compile(guard: &Guard<'_>, pattern: &[u16], flags: Flags) -> Outcome<Option<Value>> {
    const BYTES_PER_UNIT: usize = 256;
    let bytes = pattern.len() * BYTES_PER_UNIT;
    // The parsed pattern takes about as much again, until the program is made.
    guard.reserve(2 * bytes)?;
    match parse::parse(pattern) {
        Ok((node, groups)) => Ok(Some(Value::opaque(Program::new(node, groups, flags), bytes))),
        Err(Refusal::Malformed) => Ok(None),
        Err(Refusal::TooDeep) => {
            let most = parse::DEEPEST;
            let message = format!("a regular expression has groups nested more than {most} deep");
            Err(Failure::new(Cause::Other, message))
        }
    }
}

fn search(guard: &Guard<'_>, regex: &Value, text: &[u16], start: usize) -> Outcome<Option<Match>> {
    regex.as_opaque::<Program>().ok_or_else(Failure::wrong_operands)?.search(guard, text, start)
}

/// Each match is sought from the end of the last. After an empty one that would find it again for
/// ever, so the list ends there.
fn successive(guard: &Guard<'_>, regex: &Value, text: &[u16], most: usize) -> Outcome<Vec<Match>> {
    let mut all: Vec<Match> = Vec::new();
    while all.len() < most && all.last().is_none_or(|last| !last.range.is_empty()) {
        let start = all.last().map_or(0, |last| last.range.end);
        let Some(found) = search(guard, regex, text, start)? else { break };
        // The match and each of its groups will be a string, in a `Just` or a record, in a list.
        guard.reserve_list(3 * all.len() * (1 + found.groups.len()))?;
        all.push(found);
    }
    Ok(all)
}

fn split(guard: &Guard<'_>, regex: &Value, text: &Text, most: usize) -> Outcome {
    let found = successive(guard, regex, text, most)?;
    // Elm splits at an empty match again and again, until it has enough pieces or no more memory.
    let ranges = found.iter().map(|found| found.range.clone());
    let empty = ranges.clone().next_back().filter(|last| last.is_empty());
    let repeats = if empty.is_some() { most - found.len() } else { 0 };
    guard.reserve_list(repeats)?;
    let again = std::iter::repeat_n(empty.unwrap_or_default(), repeats);
    pieces(guard, text, 0..text.length(), ranges.chain(again))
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
        let Some(found) = search(host.guard(), regex, text, start)? else { break };
        let replacement = host.call(replacer, &[describe(text, &found, count)])?;
        replaced.extend_from_slice(&text[copied..found.range.start]);
        replaced.extend_from_slice(replacement.to()?);
        host.guard().reserve_text(replaced.len())?;
        (copied, start) = (found.range.end, found.range.end + usize::from(found.range.is_empty()));
    }
    replaced.extend_from_slice(&text[copied..]);
    Ok(replaced.into())
}

/// A `Regex.Match`. A group that matched the empty string counts as one that did not match.
fn describe(text: &Text, found: &Match, count: usize) -> Value {
    static MATCH: LazyLock<Head> =
        LazyLock::new(|| Head::record(&["index", "match", "number", "submatches"].map(Name::new)));
    let groups = found.groups.iter().map(|group| {
        maybe(group.clone().filter(|range| !range.is_empty()).map(|range| text.slice(range)))
    });
    let whole = text.slice(found.range.clone());
    Value::node(*MATCH, [number(found.range.start), whole, number(count), Value::list(groups)])
}
