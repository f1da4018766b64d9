//! The syntax of patterns, as JavaScript reads them without the `u` flag.
//!
//! That is the lenient grammar of ECMA-262, Annex B: a `{` that starts no count is a plain
//! character, `\7` is an octal escape unless there is a seventh group, and so on.

use std::ops::Range;

use rustc_hash::FxHashMap;
use syntax::with_stack;

use super::class::{self, Class, Ranges};

pub(super) const DEEPEST: usize = 1_000;

pub(super) enum Node {
    Unit(Class),
    Assertion(Assertion),
    Sequence(Vec<Node>),
    Alternatives(Vec<Node>),
    /// A group that captures. They are numbered from 1, by their opening brackets.
    Group(usize, Box<Node>),
    BackReference(usize),
    Lookaround {
        is_behind: bool,
        is_negated: bool,
        inner: Box<Node>,
    },
    Repeat {
        count: Count,
        groups: Range<usize>,
        inner: Box<Node>,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Assertion {
    Start,
    End,
    WordBoundary,
    NoWordBoundary,
}

/// How often something is repeated.
#[derive(Clone, Copy)]
pub(super) struct Count {
    pub least: usize,
    pub most: usize,
    pub is_greedy: bool,
}

pub(super) enum Refusal {
    Malformed,
    TooDeep,
}

type Parsed<T = Node> = Result<T, Refusal>;

/// What stands in square brackets, or after a backslash.
enum Member {
    Unit(u16),
    Set(&'static Ranges),
}

#[derive(Default)]
struct Groups {
    count: usize,
    by_name: FxHashMap<String, usize>,
}

struct Parser<'p> {
    rest: &'p [u16],
    depth: usize,
    /// Those that have been opened so far.
    opened: Groups,
    /// Those of the whole pattern, once they are known.
    all: Groups,
}

/// The pattern, and how many groups it has.
pub(super) fn parse(pattern: &[u16]) -> Parsed<(Node, usize)> {
    let read = |all| {
        let mut parser = Parser { rest: pattern, depth: 0, opened: Groups::default(), all };
        let node = parser.alternatives()?;
        if parser.rest.is_empty() { Ok((node, parser.opened)) } else { Err(Refusal::Malformed) }
    };
    // What `\2` and `\k` mean depends on the groups after them too, which a first reading finds.
    let (_, groups) = read(Groups::default())?;
    let (node, groups) = read(groups)?;
    Ok((node, groups.count))
}

impl Parser<'_> {
    /// The next unit, with all that are not ASCII as one.
    fn peek(&self) -> Option<u8> {
        self.rest.first().map(|&unit| unit.min(0x80) as u8)
    }

    fn take(&mut self) -> Parsed<u16> {
        self.rest.split_off_first().copied().ok_or(Refusal::Malformed)
    }

    fn eat(&mut self, ascii: &str) -> bool {
        self.attempt(|this| {
            ascii
                .bytes()
                .all(|byte| this.take().is_ok_and(|unit| unit == byte.into()))
                .then_some(())
        })
        .is_some()
    }

    /// Reads something that may not be there, and consumes nothing if it is not.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.rest;
        let found = read(self);
        if found.is_none() {
            self.rest = before;
        }
        found
    }

    fn digit(&mut self, base: u32) -> Option<u32> {
        self.attempt(|this| char::from_u32(this.take().ok()?.into())?.to_digit(base))
    }

    fn decimal(&mut self) -> Option<usize> {
        let digits = std::iter::from_fn(|| self.digit(10)).map(|digit| digit as usize);
        digits.reduce(|total, digit| total.saturating_mul(10).saturating_add(digit))
    }

    fn hexadecimal(&mut self, digits: usize) -> Option<u16> {
        self.attempt(|this| {
            (0..digits).try_fold(0, |code, _| Some(code << 4 | this.digit(16)? as u16))
        })
    }

    /// Up to three digits, for as long as the result is one byte.
    fn octal(&mut self) -> Option<u16> {
        let first = self.digit(8)?;
        let later = std::iter::from_fn(|| self.digit(8)).take(if first < 4 { 2 } else { 1 });
        Some(later.fold(first, |code, digit| code << 3 | digit) as u16)
    }

    fn alternatives(&mut self) -> Parsed {
        let mut all = vec![self.sequence()?];
        while self.eat("|") {
            all.push(self.sequence()?);
        }
        Ok(if all.len() == 1 { all.remove(0) } else { Node::Alternatives(all) })
    }

    fn sequence(&mut self) -> Parsed {
        let mut terms = Vec::new();
        while !matches!(self.peek(), None | Some(b'|' | b')')) {
            terms.push(self.term()?);
        }
        Ok(Node::Sequence(terms))
    }

    fn term(&mut self) -> Parsed {
        let first_group = self.opened.count + 1;
        if self.count().is_some() {
            return Err(Refusal::Malformed);
        }
        let atom = self.atom()?;
        if let Node::Assertion(_) | Node::Lookaround { is_behind: true, .. } = atom {
            return Ok(atom);
        }
        match self.count() {
            None => Ok(atom),
            Some(count) if count.least > count.most => Err(Refusal::Malformed),
            Some(count) => {
                let groups = first_group..self.opened.count + 1;
                Ok(Node::Repeat { count, groups, inner: Box::new(atom) })
            }
        }
    }

    fn count(&mut self) -> Option<Count> {
        let (least, most) = match self.peek()? {
            _ if self.eat("*") => (0, usize::MAX),
            _ if self.eat("+") => (1, usize::MAX),
            _ if self.eat("?") => (0, 1),
            b'{' => self.attempt(|this| {
                this.eat("{");
                let least = this.decimal()?;
                let most = if this.eat(",") { this.decimal().unwrap_or(usize::MAX) } else { least };
                this.eat("}").then_some((least, most))
            })?,
            _ => return None,
        };
        Some(Count { least, most, is_greedy: !self.eat("?") })
    }

    fn atom(&mut self) -> Parsed {
        Ok(match self.peek() {
            _ if self.eat("^") => Node::Assertion(Assertion::Start),
            _ if self.eat("$") => Node::Assertion(Assertion::End),
            _ if self.eat("\\b") => Node::Assertion(Assertion::WordBoundary),
            _ if self.eat("\\B") => Node::Assertion(Assertion::NoWordBoundary),
            _ if self.eat(".") => Node::Unit(Class::all_but_line_ends()),
            _ if self.eat("[") => Node::Unit(self.class()?),
            _ if self.eat("(") => self.group()?,
            _ if self.eat("\\") => self.escape_outside_class()?,
            _ => Node::Unit(Class::only(self.take()?)),
        })
    }

    /// What follows an opening bracket.
    fn group(&mut self) -> Parsed {
        const LOOKAROUNDS: [(&str, bool, bool); 4] =
            [("?=", false, false), ("?!", false, true), ("?<=", true, false), ("?<!", true, true)];
        for (sign, is_behind, is_negated) in LOOKAROUNDS {
            if self.eat(sign) {
                return Ok(Node::Lookaround { is_behind, is_negated, inner: self.enclosed()? });
            }
        }
        if self.eat("?:") {
            return Ok(*self.enclosed()?);
        }
        self.opened.count += 1;
        let number = self.opened.count;
        if self.eat("?") {
            let name = self.name()?;
            if self.opened.by_name.insert(name, number).is_some() {
                return Err(Refusal::Malformed);
            }
        }
        Ok(Node::Group(number, self.enclosed()?))
    }

    /// The inside of a group, and its closing bracket.
    fn enclosed(&mut self) -> Parsed<Box<Node>> {
        if self.depth == DEEPEST {
            return Err(Refusal::TooDeep);
        }
        self.depth += 1;
        let inner = with_stack(|| self.alternatives())?;
        self.depth -= 1;
        if self.eat(")") { Ok(Box::new(inner)) } else { Err(Refusal::Malformed) }
    }

    /// `<name>`
    fn name(&mut self) -> Parsed<String> {
        if !self.eat("<") {
            return Err(Refusal::Malformed);
        }
        let mut units = Vec::new();
        while !self.eat(">") {
            units.push(self.take()?);
        }
        let name = String::from_utf16_lossy(&units);
        let is_identifier = name.starts_with(|first: char| !first.is_numeric())
            && name.chars().all(|letter| letter.is_alphanumeric() || "$_".contains(letter));
        if is_identifier { Ok(name) } else { Err(Refusal::Malformed) }
    }

    fn escape_outside_class(&mut self) -> Parsed {
        let is_group = |this: &mut Self| this.decimal().filter(|&number| number <= this.all.count);
        if matches!(self.peek(), Some(b'1'..=b'9'))
            && let Some(number) = self.attempt(is_group)
        {
            return Ok(Node::BackReference(number));
        }
        if !self.all.by_name.is_empty() && self.eat("k") {
            let name = self.name()?;
            return Ok(Node::BackReference(
                *self.all.by_name.get(&name).ok_or(Refusal::Malformed)?,
            ));
        }
        Ok(Node::Unit(match self.escape(u8::is_ascii_alphabetic)? {
            Member::Unit(unit) => Class::only(unit),
            Member::Set(ranges) => Class::new(ranges.clone(), false),
        }))
    }

    /// What follows a backslash. `\c` makes a control character of a letter that `is_control`.
    fn escape(&mut self, is_control: fn(&u8) -> bool) -> Parsed<Member> {
        if let Some(code) = self.octal() {
            return Ok(Member::Unit(code));
        }
        let (before, letter) = (self.rest, self.peek().ok_or(Refusal::Malformed)?);
        let unit = self.take()?;
        Ok(Member::Unit(match letter {
            _ if let Some(ranges) = class::escaped(letter) => return Ok(Member::Set(ranges)),
            b'b' => 0x08,
            b't' => 0x09,
            b'n' => 0x0A,
            b'v' => 0x0B,
            b'f' => 0x0C,
            b'r' => 0x0D,
            b'x' => self.hexadecimal(2).unwrap_or(unit),
            b'u' => self.hexadecimal(4).unwrap_or(unit),
            b'c' if self.peek().as_ref().is_some_and(is_control) => self.take()? % 32,
            // The backslash stands for itself, and the `c` is read again.
            b'c' => {
                self.rest = before;
                b'\\'.into()
            }
            b'k' if !self.all.by_name.is_empty() => return Err(Refusal::Malformed),
            _ => unit,
        }))
    }

    /// What follows an opening square bracket.
    fn class(&mut self) -> Parsed<Class> {
        let (is_negated, mut ranges) = (self.eat("^"), Ranges::new());
        while !self.eat("]") {
            let first = self.member()?;
            let is_range = |this: &mut Self| (this.eat("-") && this.peek()? != b']').then_some(());
            if self.attempt(is_range).is_none() {
                first.add_to(&mut ranges);
                continue;
            }
            match (first, self.member()?) {
                (Member::Unit(low), Member::Unit(high)) if low <= high => ranges.push(low..=high),
                (Member::Unit(_), Member::Unit(_)) => return Err(Refusal::Malformed),
                // A set cannot be the end of a range, so the hyphen stands for itself.
                (first, last) => {
                    for member in [first, Member::Unit(b'-'.into()), last] {
                        member.add_to(&mut ranges);
                    }
                }
            }
        }
        Ok(Class::new(ranges, is_negated))
    }

    fn member(&mut self) -> Parsed<Member> {
        if self.eat("\\") {
            return self.escape(|&letter| class::is_in_word(letter.into()));
        }
        Ok(Member::Unit(self.take()?))
    }
}

impl Member {
    fn add_to(self, ranges: &mut Ranges) {
        match self {
            Member::Unit(unit) => ranges.push(unit..=unit),
            Member::Set(more) => ranges.extend_from_slice(more),
        }
    }
}
